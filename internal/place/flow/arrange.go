package flow

import (
	"context"
	"math"
	"slices"

	"icconv/internal/place/flow/order"
)

// hiddenWeight is that of an invisible edge in crossings. Authors draw such edges to hold things in order, but nobody
// sees what a detour round one avoids.
const hiddenWeight = order.Visible / 12

// rowPricePerWeight is what an edge of weight 1 pays for each row: a crossing is worth ten.
const rowPricePerWeight = order.Crossing / 10

// An arrangement is the final rows, and all that stands in them from left to right.
type arrangement struct {
	row []int
	// sequence has a line for each edge that passes a row, by its index in the problem.
	sequence []order.Block
	// pointLeft lists the edges within a row that could not point right.
	pointLeft []int
}

// downwards returns an edge's ends, the upper one first.
func downwards(e *Edge, row []int) (top, bottom *End) {
	if row[e.From.Node] > row[e.To.Node] {
		return &e.To, &e.From
	}
	return &e.From, &e.To
}

// A part is nodes that have nothing to do with the others, as a graph to order.
type part struct {
	order.Graph
	nodes, groups []int
	flats         []int   // the edge that each of the graph's flats is
	strands       [][]int // for each of the graph's edges, the parallel ones that it stands for
}

// arrange orders each part alone, and puts the parts side by side in written order.
func arrange(ctx context.Context, p *Problem, r *ranking) *arrangement {
	a := &arrangement{row: slices.Clone(r.row)}
	done := 0
	for _, part := range split(p, r) {
		share := float64(len(part.nodes)) / float64(len(p.Nodes))
		opts := order.Options{Seed: p.Seed, Effort: p.Effort * math.Sqrt(share)}
		if before := float64(done) / float64(len(p.Nodes)); p.Progress != nil {
			opts.Progress = func(own float64) { p.Progress(before + own*share) }
		}
		result := order.Search(ctx, &part.Graph, opts)
		for i, v := range part.nodes {
			a.row[v] = result.Rows[i]
		}
		for _, b := range result.Sequence {
			switch b.Kind {
			case order.VertexBlock:
				a.sequence = append(a.sequence, order.Block{Kind: b.Kind, Index: part.nodes[b.Index]})
			case order.LineBlock:
				for _, i := range part.strands[b.Index] {
					a.sequence = append(a.sequence, order.Block{Kind: b.Kind, Index: i})
				}
			default:
				a.sequence = append(a.sequence, order.Block{Kind: b.Kind, Index: part.groups[b.Index]})
			}
		}
		a.pointLeft = append(a.pointLeft, part.flatsAgainst(result.Sequence)...)
		done += len(part.nodes)
	}
	return a
}

// connect joins the nodes that must be ordered together.
func connect(p *Problem, r *ranking) sets {
	n := len(p.Nodes)
	joined := newSets(n + len(p.Groups))
	for _, e := range p.Edges {
		joined.join(e.From.Node, e.To.Node)
	}
	for _, set := range p.Ranks {
		for _, v := range set.Nodes {
			joined.join(set.Nodes[0], v)
		}
	}
	for g, group := range p.Groups {
		if group.Parent != NoGroup {
			joined.join(n+g, n+group.Parent)
		}
	}
	for v, node := range p.Nodes {
		if node.Group != NoGroup {
			joined.join(v, n+node.Group)
		}
	}
	if len(r.fences) > 0 || p.keepsPlaces() {
		for v := range n {
			joined.join(0, v)
		}
	}
	return joined
}

func split(p *Problem, r *ranking) []*part {
	n, joined := len(p.Nodes), connect(p, r)
	var parts []*part
	partOf, local := make([]*part, n), make([]int, n+len(p.Groups))
	for v := range n {
		if root := joined.find(v); root == v {
			partOf[v] = &part{}
			parts = append(parts, partOf[v])
		} else {
			partOf[v] = partOf[root]
		}
	}
	localGroup := func(g int) int {
		if g == NoGroup {
			return NoGroup
		}
		return local[n+g]
	}
	for g, group := range p.Groups {
		part := partOf[joined.find(n+g)]
		local[n+g] = len(part.groups)
		part.groups, part.Groups = append(part.groups, g), append(part.Groups, order.Group{Parent: localGroup(group.Parent), Lane: group.Lane})
	}
	for v, node := range p.Nodes {
		part := partOf[v]
		vertex := order.Vertex{Row: r.row[v], Group: localGroup(node.Group), KeepsRow: r.keepsRow[v], OrderedBelow: node.OrderedOut, OrderedAbove: node.OrderedIn}
		if node.Previous != nil {
			vertex.Anchored, vertex.Place = true, node.Previous.X
		}
		local[v] = len(part.nodes)
		part.nodes, part.Vertices = append(part.nodes, v), append(part.Vertices, vertex)
	}
	parts[0].Fences = r.fences
	strands := map[[4]int]int{}
	for i := range p.Edges {
		e := &p.Edges[i]
		part := partOf[e.From.Node]
		top, bottom := downwards(e, r.row)
		weight := order.Visible
		if e.Hidden {
			weight = hiddenWeight
		}
		u, v, rows := local[top.Node], local[bottom.Node], r.row[bottom.Node]-r.row[top.Node]
		if rows == 0 || e.Hidden {
			part.Vertices[u].KeepsRow, part.Vertices[v].KeepsRow = true, true
		}
		if rows == 0 {
			part.flats = append(part.flats, i)
			part.Flats = append(part.Flats, order.Flat{Left: u, Right: v, Strict: !e.Free && !part.Vertices[u].Anchored, Weight: weight})
			continue
		}
		key := [4]int{top.Node, bottom.Node, p.portKey(i, top, 1), p.portKey(i, bottom, -1)}
		at, known := strands[key]
		if !known {
			at, strands[key] = len(part.Edges), len(part.Edges)
			part.Edges = append(part.Edges, order.Edge{Top: u, Bottom: v, TopPort: key[2], BottomPort: key[3], MinRows: 1})
			part.strands = append(part.strands, nil)
		}
		strand := &part.Edges[at]
		part.strands[at] = append(part.strands[at], i)
		strand.Weight += weight
		if !e.Free {
			strand.MinRows = max(strand.MinRows, min(rows, e.MinRows))
			strand.RowPrice += int(min(e.Weight, mostWeight) * rowPricePerWeight)
		}
	}
	for _, part := range parts {
		part.loosenFlatCycles()
		part.stiffenColumns()
		part.RowLength = p.rowLength(part.nodes)
	}
	return parts
}

// rowLength compares a row of the middling one of some nodes with a row at Graphviz's defaults.
func (p *Problem) rowLength(nodes []int) float64 {
	const usualLength = 72
	lengths := make([]float64, len(nodes))
	for i, v := range nodes {
		lengths[i] = p.Nodes[v].Size.H
	}
	slices.Sort(lengths)
	return (lengths[len(lengths)/2] + p.RowSep) / usualLength
}

// flatsAgainst returns the visible edges that should point right and do not.
func (p *part) flatsAgainst(sequence []order.Block) (edges []int) {
	at := make([]int, len(p.Vertices))
	for i, b := range sequence {
		if b.Kind == order.VertexBlock {
			at[b.Index] = i
		}
	}
	for k, f := range p.Flats {
		if f.Strict && f.Weight == order.Visible && at[f.Left] > at[f.Right] {
			edges = append(edges, p.flats[k])
		}
	}
	return edges
}

// loosenFlatCycles lets the way back of each cycle within a row point left.
func (p *part) loosenFlatCycles() {
	var arcs []arc
	for i, f := range p.Flats {
		if f.Strict {
			arcs = append(arcs, arc{f.Left, f.Right, i})
		}
	}
	if len(arcs) > 1 {
		for _, i := range waysBack(len(p.Vertices), arcs) {
			p.Flats[arcs[i].edge].Strict = false
		}
	}
}

// stiffenColumns keeps the columns of a sequence diagram or a grid from changing places half way down, which would spare
// the edges within rows some crossings. Such a part has those edges, and nearly all its others are links of chains.
func (p *part) stiffenColumns() {
	const leastShare, stiffness = 0.8, 10
	if len(p.Flats) == 0 {
		return
	}
	below, above := make([]int, len(p.Vertices)), make([]int, len(p.Vertices))
	for _, e := range p.Edges {
		below[e.Top]++
		above[e.Bottom]++
	}
	var links []int
	for i, e := range p.Edges {
		if below[e.Top] == 1 && above[e.Bottom] == 1 {
			links = append(links, i)
		}
	}
	if float64(len(links)) < leastShare*float64(len(p.Edges)) {
		return
	}
	for _, i := range links {
		p.Edges[i].Weight *= stiffness
	}
}

// portKey orders one end of an edge among those that leave its node the same way: 1 is down and −1 up.
func (p *Problem) portKey(edge int, end *End, way float64) int {
	node, e := &p.Nodes[end.Node], &p.Edges[edge]
	if way > 0 && node.OrderedOut || way < 0 && node.OrderedIn {
		if (end == &e.From) == (way > 0) {
			return edge + 1
		}
		return 0
	}
	left, right := bestExit(end.Exits, way, -1), bestExit(end.Exits, way, 1)
	if left == nil || left != right {
		return 0
	}
	return exitKey(node, left, way, 0)
}

// conflicts finds the orders that were asked for and could not be kept.
func (a *arrangement) conflicts(p *Problem) (found []Conflict) {
	for _, i := range a.pointLeft {
		found = append(found, Conflict{Kind: PointsLeft, Edge: i})
	}
	nodeAt, lineAt := make([]int, len(p.Nodes)), map[int]int{}
	for i, b := range a.sequence {
		if b.Kind == order.VertexBlock {
			nodeAt[b.Index] = i
		} else if b.Kind == order.LineBlock {
			lineAt[b.Index] = i
		}
	}
	latest, broken := make([][2]int, len(p.Nodes)), make([]bool, len(p.Nodes))
	met := map[[2]int]bool{}
	for i, e := range p.Edges {
		ends := [2]int{e.From.Node, e.To.Node}
		if a.row[ends[0]] >= a.row[ends[1]] || met[ends] {
			continue
		}
		met[ends] = true
		for side, v := range ends {
			next, long := lineAt[i]
			if !long {
				next = nodeAt[ends[1-side]]
			}
			if [2]bool{p.Nodes[v].OrderedOut, p.Nodes[v].OrderedIn}[side] && next < latest[v][side] && !broken[v] {
				broken[v], found = true, append(found, Conflict{Kind: OutOfOrder, Node: v})
			}
			latest[v][side] = next
		}
	}
	return found
}
