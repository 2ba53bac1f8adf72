package flow

import (
	"cmp"
	"context"
	"math"
	"slices"

	"icconv/internal/numeric/tension"
	"icconv/internal/place/flow/order"
)

// Weights in the choice of rows, as multiples of one edge's.
const (
	compactGroupWeight = 4 // for each row that a group spans
	clearGroupWeight   = 8 // for each row that an edge lacks to clear the group on which it is cut
	// Under LocalRanks, members are drawn to their group's first row, and their own edges outweigh that.
	firstRowWeight, innerEdgeFactor = 3, 64
	keptRowWeight                   = 1000 // for each row by which a node misses its wished or earlier one
	mostWeight                      = 1000
)

// solverSteps ends a network simplex run after some seconds. Only graphs of many thousand nodes get that far.
const solverSteps = 400_000_000

// A ranking is a first row for each node, with short edges.
type ranking struct {
	row       []int
	keepsRow  []bool
	fences    []order.Fence
	conflicts []Conflict
}

type ranker struct {
	*Problem
	ranking
	class       sets
	first, last int // the classes at the drawing's ends, or -1
	system      tension.System
	unit        int64 // one edge's weight, which outweighs all ties together
}

func rank(ctx context.Context, p *Problem) *ranking {
	n := len(p.Nodes)
	r := &ranker{Problem: p, class: newSets(n), first: -1, last: -1, unit: 4 * int64(n)}
	r.keepsRow = make([]bool, n)
	for range n {
		r.system.Point()
	}
	r.joinClasses()
	r.addEdges()
	r.addGroups()
	r.addEnds()
	r.addPrevious()
	top := r.system.Point()
	for v := range n {
		if r.class.find(v) == v {
			r.system.Require(top, v, 0)
			r.system.Prefer(v, top, 0, 1) // ties go to the upper row, where the siblings are
		}
	}
	at := r.system.Solve(ctx, solverSteps)
	r.row = make([]int, n)
	for v := range n {
		r.row[v] = at[r.class.find(v)]
	}
	least := slices.Min(r.row)
	for v := range n {
		r.row[v] -= least
	}
	r.noteEdgesAgainstRanks()
	return &r.ranking
}

func (r *ranker) joinClasses() {
	for _, set := range r.Ranks {
		for _, v := range set.Nodes {
			r.class.join(set.Nodes[0], v)
			r.keepsRow[v] = true
		}
	}
	firstSet := -1
	for i, set := range r.Ranks {
		if set.First && set.Within == NoGroup {
			if firstSet < 0 {
				firstSet = i
			}
			r.class.join(r.Ranks[firstSet].Nodes[0], set.Nodes[0])
			r.first = r.class.find(set.Nodes[0])
		}
	}
	for i, set := range r.Ranks {
		switch v := set.Nodes[0]; {
		case !set.Last || set.Within != NoGroup:
		case r.class.find(v) == r.first:
			r.conflicts = append(r.conflicts, Conflict{Kind: FirstAndLast, Ranks: []int{firstSet, i}, Node: v})
		default:
			if r.last >= 0 {
				r.class.join(r.last, v)
			}
			r.last = r.class.find(v)
		}
	}
}

func (r *ranker) addEdges() {
	var arcs []arc
	for i := range r.Edges {
		e := &r.Edges[i]
		from, to := r.class.find(e.From.Node), r.class.find(e.To.Node)
		if to == r.first || from == r.last || r.leadsBack(&r.Nodes[e.From.Node], &r.Nodes[e.To.Node]) && from != r.first && to != r.last {
			from, to = to, from
		}
		if from != to && !e.Free {
			arcs = append(arcs, arc{from, to, i})
		}
	}
	for _, i := range waysBack(len(r.Nodes), arcs) {
		arcs[i].turn()
	}
	for _, a := range arcs {
		e := &r.Edges[a.edge]
		if from, to := r.Nodes[e.From.Node].Previous, r.Nodes[e.To.Node].Previous; from != nil && to != nil && math.Abs(from.Y-to.Y) <= r.sameRowPlay() {
			continue
		}
		r.system.Require(a.from, a.to, e.MinRows)
		weight := e.Weight
		if g := r.outermost(e.From.Node); r.LocalRanks && g != NoGroup && g == r.outermost(e.To.Node) {
			weight *= innerEdgeFactor
		}
		r.system.Prefer(a.to, a.from, -e.MinRows, int64(min(weight, mostWeight)*float64(r.unit)))
	}
}

// outermost returns the top-level group around a node.
func (p *Problem) outermost(v int) int {
	g := p.Nodes[v].Group
	for g != NoGroup && p.Groups[g].Parent != NoGroup {
		g = p.Groups[g].Parent
	}
	return g
}

// leadsBack reports whether something stronger than an edge puts its head before its tail.
func (r *ranker) leadsBack(from, to *Node) bool {
	if from.Previous != nil && to.Previous != nil {
		return to.Previous.Y < from.Previous.Y
	}
	return from.Table == to.Table && 0 < to.Tier && to.Tier < from.Tier
}

// addGroups keeps groups short, and edges that are cut at a frame long enough to show.
func (r *ranker) addGroups() {
	first, last := make([]int, len(r.Groups)), make([]int, len(r.Groups))
	for g, group := range r.Groups {
		first[g], last[g] = r.system.Point(), r.system.Point()
		if !group.Lane {
			r.system.Prefer(last[g], first[g], 0, compactGroupWeight*r.unit)
		}
		if group.Parent != NoGroup {
			r.system.Require(first[group.Parent], first[g], 0)
			r.system.Require(last[g], last[group.Parent], 0)
			if r.LocalRanks {
				r.system.Prefer(first[g], first[group.Parent], 0, firstRowWeight*r.unit)
			}
		}
	}
	type tier struct{ table, tier int }
	tierEnds := map[tier]int{}
	tierEnd := func(t tier) int {
		for k := t.tier; k >= 0 && tierEnds[tier{t.table, k}] == 0; k-- {
			tierEnds[tier{t.table, k}] = r.system.Point()
			if next := tierEnds[tier{t.table, k + 1}]; next != 0 {
				r.system.Require(tierEnds[tier{t.table, k}], next, 0)
			}
			if previous := tierEnds[tier{t.table, k - 1}]; previous != 0 {
				r.system.Require(previous, tierEnds[tier{t.table, k}], 0)
			}
		}
		return tierEnds[t]
	}
	for v, node := range r.Nodes {
		if node.Group != NoGroup {
			r.system.Require(first[node.Group], r.class.find(v), 0)
			r.system.Require(r.class.find(v), last[node.Group], 0)
		}
		if g := node.Group; g != NoGroup && r.LocalRanks {
			r.system.Prefer(r.class.find(v), first[g], 0, firstRowWeight*r.unit)
		}
		if node.Tier > 0 {
			r.system.Prefer(r.class.find(v), tierEnd(tier{node.Table, node.Tier}), 0, keptRowWeight*r.unit)
			r.system.Prefer(tierEnd(tier{node.Table, node.Tier - 1}), r.class.find(v), 1, keptRowWeight*r.unit)
			r.keepsRow[v] = true
		}
	}
	for _, e := range r.Edges {
		if e.Free || e.From.Clip == NoGroup && e.To.Clip == NoGroup || r.class.find(e.From.Node) == r.class.find(e.To.Node) {
			continue
		}
		from, to := r.class.find(e.From.Node), r.class.find(e.To.Node)
		if e.From.Clip != NoGroup {
			from = last[e.From.Clip]
		}
		if e.To.Clip != NoGroup {
			to = first[e.To.Clip]
		}
		r.system.Prefer(from, to, e.MinRows, clearGroupWeight*r.unit)
		r.keepsRow[e.From.Node], r.keepsRow[e.To.Node] = true, true
	}
}

// addEnds puts the sets that ask for it in the first or last row.
func (r *ranker) addEnds() {
	done := map[order.Fence]bool{}
	for _, set := range r.Ranks {
		c := r.class.find(set.Nodes[0])
		fence := order.Fence{Vertex: c, Last: set.Last}
		if set.Alone {
			fence.Gap = 1
		}
		if !set.First && !set.Last || set.Last && c == r.first || done[fence] {
			continue
		}
		done[fence] = true
		if set.Within == NoGroup {
			r.fences = append(r.fences, fence)
		}
		for v := range r.Nodes {
			from, to := c, r.class.find(v)
			if set.Last {
				from, to = to, from
			}
			if set.Within == NoGroup {
				r.system.Require(from, to, fence.Gap)
			} else if r.holds(set.Within, r.Nodes[v].Group) {
				r.system.Prefer(from, to, fence.Gap, keptRowWeight*r.unit)
				r.keepsRow[v] = true
			}
		}
	}
}

// sameRowPlay is how far apart two nodes of an earlier drawing may be and still count as one row.
func (r *ranker) sameRowPlay() float64 { return r.RowSep / 3 }

// addPrevious keeps the rows of an earlier drawing, with new ones between them where needed.
func (r *ranker) addPrevious() {
	var placed []int
	for v, node := range r.Nodes {
		if node.Previous != nil {
			placed = append(placed, v)
		}
	}
	slices.SortStableFunc(placed, func(u, v int) int { return cmp.Compare(r.Nodes[u].Previous.Y, r.Nodes[v].Previous.Y) })
	row, rowY := -1, math.Inf(-1)
	for _, v := range placed {
		if y := r.Nodes[v].Previous.Y; y-rowY > r.sameRowPlay() {
			next := r.system.Point()
			if row >= 0 {
				r.system.Require(row, next, 1)
			}
			row, rowY = next, y
		}
		r.system.Pull(row, r.class.find(v), 0, keptRowWeight*r.unit)
	}
}

func (r *ranker) noteEdgesAgainstRanks() {
	const mostTried = 50 // each try may walk the whole graph
	if len(r.Ranks) == 0 {
		return
	}
	successors := make([][]int, len(r.Nodes))
	for _, e := range r.Edges {
		successors[e.From.Node] = append(successors[e.From.Node], e.To.Node)
	}
	conflict, tried := Conflict{Kind: AgainstRanks, More: -1}, 0
	for i, e := range r.Edges {
		from, to := e.From.Node, e.To.Node
		if e.Free || e.Hidden || r.row[from] <= r.row[to] || tried == mostTried {
			continue
		}
		tried++
		var ranks []int
		for k, set := range r.Ranks {
			if slices.Contains(set.Nodes, from) || slices.Contains(set.Nodes, to) {
				ranks = append(ranks, k)
			}
		}
		if ranks == nil || reaches(successors, to, from) {
			continue
		}
		conflict.More++
		if conflict.More == 0 {
			conflict.Edge, conflict.Ranks = i, ranks
		}
	}
	if conflict.More >= 0 {
		r.conflicts = append(r.conflicts, conflict)
	}
}
