// Package tension places points on a line, given bounds and wishes on their differences.
//
// This is the minimum-cost tension problem. Its dual is a circulation with one arc for each bound or wish, which the
// network simplex method solves; the points are that method's potentials. See Ahuja, Magnanti and Orlin, Network Flows,
// chapter 11.
package tension

import (
	"context"
	"math"
)

// unbounded is the weight of a bound: more than all wishes together.
const unbounded = 1 << 50

// An arc asks that to − from ≥ gap, at a price of weight for each unit that is missing.
type arc struct {
	from, to          int32
	gap, weight, flow int64
}

// A System is a set of points with bounds and wishes. The zero value is empty.
type System struct {
	points int
	arcs   []arc
}

// Point adds a point and returns its index.
func (s *System) Point() int {
	s.points++
	return s.points - 1
}

// Require asks that to − from ≥ gap. Bounds must not form a cycle.
func (s *System) Require(from, to, gap int) { s.Prefer(from, to, gap, unbounded) }

// Prefer charges weight for each unit by which to − from falls short of gap.
func (s *System) Prefer(from, to, gap int, weight int64) {
	if from != to && weight > 0 {
		s.arcs = append(s.arcs, arc{from: int32(from), to: int32(to), gap: int64(gap), weight: weight})
	}
}

// Pull charges weight for each unit by which to − from differs from gap.
func (s *System) Pull(from, to, gap int, weight int64) {
	s.Prefer(from, to, gap, weight)
	s.Prefer(to, from, -gap, weight)
}

// Solve returns the cheapest positions that keep every bound. If ctx ends or the steps run out first, they still keep
// every bound.
func (s *System) Solve(ctx context.Context, steps int) []int {
	at := make([]int64, s.points+1)
	s.pushApart(at)
	tree := newSpanningTree(s.arcs, at)
	for pivots := 0; tree.steps < steps; pivots++ {
		entering := tree.entering()
		if entering < 0 || pivots%256 == 255 && ctx.Err() != nil {
			break
		}
		tree.pivot(entering)
	}
	s.pushApart(at)
	positions := make([]int, s.points)
	for p := range positions {
		positions[p] = int(at[p])
	}
	return positions
}

// pushApart raises points until the bounds hold.
func (s *System) pushApart(at []int64) {
	waiting, first, next := make([]int32, s.points), make([]int32, s.points), make([]int32, len(s.arcs)+1)
	for i, a := range s.arcs {
		if a.weight == unbounded {
			waiting[a.to]++
			next[i+1], first[a.from] = first[a.from], int32(i+1)
		}
	}
	var ready []int32
	for p, count := range waiting {
		if count == 0 {
			ready = append(ready, int32(p))
		}
	}
	for k := 0; k < len(ready); k++ {
		for i := first[ready[k]]; i != 0; i = next[i] {
			a := &s.arcs[i-1]
			at[a.to] = max(at[a.to], at[a.from]+a.gap)
			waiting[a.to]--
			if waiting[a.to] == 0 {
				ready = append(ready, a.to)
			}
		}
	}
}

const none = -1

// A spanningTree is a strongly feasible basis. Every point starts as a child of an extra root, by an arc that never
// carries flow and is forgotten once it leaves.
type spanningTree struct {
	arcs          []arc
	at            []int64
	nodes         []treeNode
	cursor, block int
	steps         int
	stack         []int32
}

type treeNode struct{ parent, arc, depth, child, next, previous int32 }

func newSpanningTree(arcs []arc, at []int64) *spanningTree {
	t := &spanningTree{arcs: arcs, at: at, nodes: make([]treeNode, len(at)), block: max(8, int(math.Sqrt(float64(len(arcs)))))}
	for i := range arcs {
		arcs[i].flow = 0
	}
	root := int32(len(at) - 1)
	t.nodes[root] = treeNode{none, none, 0, none, none, none}
	for p := range root {
		t.nodes[p] = treeNode{depth: 1, child: none}
		t.hang(p, root, none)
	}
	return t
}

func (t *spanningTree) shortfall(a *arc) int64 { return a.gap - t.at[a.to] + t.at[a.from] }

// entering returns the arc that gains most among the next block of arcs that has any gain, or none.
func (t *spanningTree) entering() int {
	best, most := none, int64(0)
	for seen := 1; seen <= len(t.arcs); seen++ {
		a := &t.arcs[t.cursor]
		gain := t.shortfall(a)
		if a.flow != 0 {
			gain = -gain
		}
		if gain > most {
			best, most = t.cursor, gain
		}
		t.cursor++
		if t.cursor == len(t.arcs) {
			t.cursor = 0
		}
		if best != none && seen >= t.block {
			t.steps += seen
			break
		}
	}
	return best
}

// room returns how much more can flow between p and its parent, upwards or downwards.
func (t *spanningTree) room(p int32, upwards bool) int64 {
	if t.nodes[p].arc == none {
		if upwards {
			return math.MaxInt64
		}
		return 0
	}
	a := &t.arcs[t.nodes[p].arc]
	if (a.from == p) == upwards {
		return a.weight - a.flow
	}
	return a.flow
}

func (t *spanningTree) send(from, join int32, upwards int64) {
	for p := from; p != join; p = t.nodes[p].parent {
		if a := &t.arcs[t.nodes[p].arc]; a.from == p {
			a.flow += upwards
		} else {
			a.flow -= upwards
		}
	}
}

// pivot sends flow round the cycle that an arc closes, and swaps it for the last arc to block.
func (t *spanningTree) pivot(entering int) {
	a := &t.arcs[entering]
	first, second, sign := a.from, a.to, int64(1)
	if a.flow != 0 {
		first, second, sign = second, first, -1
	}
	join := t.commonAncestor(first, second)
	amount, leaving, inner, outer := a.weight, int32(none), first, second
	for p := first; p != join; p = t.nodes[p].parent {
		if room := t.room(p, false); room < amount {
			amount, leaving = room, p
		}
	}
	for p := second; p != join; p = t.nodes[p].parent {
		if room := t.room(p, true); room <= amount {
			amount, leaving, inner, outer = room, p, second, first
		}
	}
	if amount > 0 {
		a.flow += sign * amount
		t.send(first, join, -amount)
		t.send(second, join, amount)
	}
	if leaving == none {
		return
	}
	for p, parent, by := inner, outer, int32(entering); ; {
		old := t.nodes[p]
		t.unhang(p)
		t.hang(p, parent, by)
		if p == leaving {
			break
		}
		p, parent, by = old.parent, p, old.arc
	}
	shift := t.shortfall(a)
	if inner == a.from {
		shift = -shift
	}
	t.shiftSubtree(inner, shift)
}

func (t *spanningTree) commonAncestor(p, q int32) int32 {
	for ; p != q; t.steps++ {
		if t.nodes[p].depth < t.nodes[q].depth {
			p, q = q, p
		}
		p = t.nodes[p].parent
	}
	return p
}

func (t *spanningTree) shiftSubtree(top int32, shift int64) {
	t.stack = append(t.stack[:0], top)
	for k := 0; k < len(t.stack); k++ {
		p := t.stack[k]
		t.at[p] += shift
		t.nodes[p].depth = t.nodes[t.nodes[p].parent].depth + 1
		for child := t.nodes[p].child; child != none; child = t.nodes[child].next {
			t.stack = append(t.stack, child)
		}
	}
	t.steps += len(t.stack)
}

func (t *spanningTree) hang(p, parent, by int32) {
	n := &t.nodes[p]
	n.parent, n.arc, n.previous, n.next = parent, by, none, t.nodes[parent].child
	if n.next != none {
		t.nodes[n.next].previous = p
	}
	t.nodes[parent].child = p
}

func (t *spanningTree) unhang(p int32) {
	n := &t.nodes[p]
	if n.previous == none {
		t.nodes[n.parent].child = n.next
	} else {
		t.nodes[n.previous].next = n.next
	}
	if n.next != none {
		t.nodes[n.next].previous = n.previous
	}
}
