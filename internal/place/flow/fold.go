package flow

import (
	"context"
	"math"
	"slices"

	"icconv/geom"
)

// legibleScale is how far a drawing may be scaled down to its page before leaves are folded.
const legibleScale = 0.8

// A leafFan is leaves that may be stacked: those on one side of one node, or those with no edge.
type leafFan struct {
	leaves []int
	above  bool // the node that they hang on
}

func (p *Problem) leafFans() (fans []*leafFan) {
	const leastFolded = 3
	degree, stem := make([]int, len(p.Nodes)), make([]*Edge, len(p.Nodes))
	for i := range p.Edges {
		e := &p.Edges[i]
		for _, end := range [2]*End{&e.From, &e.To} {
			degree[end.Node]++
			stem[end.Node] = e
			if e.Free || e.MinRows != 1 || end.Exits != nil || end.Clip != NoGroup {
				degree[end.Node]++
			}
		}
	}
	for _, set := range p.Ranks {
		for _, v := range set.Nodes {
			degree[v] += 2
		}
	}
	type kind struct {
		hub, group, tier int
		above            bool
	}
	byKind := map[kind]*leafFan{}
	for v, node := range p.Nodes {
		if degree[v] > 1 || node.Previous != nil {
			continue
		}
		k := kind{hub: -1, group: node.Group, tier: node.Tier}
		if e := stem[v]; e != nil {
			k.hub, k.above = e.From.Node+e.To.Node-v, e.From.Node == v
		}
		if byKind[k] == nil {
			byKind[k] = &leafFan{above: k.above}
			fans = append(fans, byKind[k])
		}
		byKind[k].leaves = append(byKind[k].leaves, v)
	}
	return slices.DeleteFunc(fans, func(f *leafFan) bool { return len(f.leaves) < leastFolded })
}

// A folding is a problem in which each column of leaves is one node, with a port on its left for each leaf.
type folding struct {
	Problem
	nodeOf  []int
	offsets []geom.Point // of each of the original nodes, from the node that holds it
}

func (p *Problem) folded(fans []*leafFan, depth int) *folding {
	f := &folding{Problem: *p, nodeOf: make([]int, len(p.Nodes)), offsets: make([]geom.Point, len(p.Nodes))}
	f.Nodes, f.Edges, f.Ranks, f.Progress = nil, slices.Clone(p.Edges), slices.Clone(p.Ranks), nil
	columns, stacked := map[int]Node{}, make([]bool, len(p.Nodes))
	head := make([]int, len(p.Nodes))
	for _, fan := range fans {
		count := (len(fan.leaves) + depth - 1) / depth
		for k := range count {
			if leaves := fan.leaves[k*len(fan.leaves)/count : (k+1)*len(fan.leaves)/count]; len(leaves) > 1 {
				columns[leaves[0]] = f.stack(p, leaves, fan.above)
				for _, v := range leaves {
					stacked[v], head[v] = true, leaves[0]
				}
			}
		}
	}
	for v, node := range p.Nodes {
		if stacked[v] && head[v] != v {
			f.nodeOf[v] = f.nodeOf[head[v]]
			continue
		}
		if stacked[v] {
			node = columns[v]
		}
		f.nodeOf[v], f.Nodes = len(f.Nodes), append(f.Nodes, node)
	}
	for i := range f.Edges {
		for _, end := range [2]*End{&f.Edges[i].From, &f.Edges[i].To} {
			if v := end.Node; stacked[v] {
				end.Exits = []Exit{{At: f.offsets[v], Out: geom.Point{X: -1}}}
			}
			end.Node = f.nodeOf[end.Node]
		}
	}
	for i := range f.Ranks {
		set := &f.Ranks[i]
		set.Nodes = slices.Clone(set.Nodes)
		for k, v := range set.Nodes {
			set.Nodes[k] = f.nodeOf[v]
		}
	}
	return f
}

// stack returns the node for a column. Its row is that of the leaf nearest to their common neighbour.
func (f *folding) stack(p *Problem, leaves []int, above bool) Node {
	column := p.Nodes[leaves[0]]
	left, y := 0.0, 0.0
	for k, v := range leaves {
		leaf := &p.Nodes[v]
		if k > 0 {
			y += p.Nodes[leaves[k-1]].Footprint.Max.Y + min(p.NodeSep, p.RowSep)*2/3 - leaf.Footprint.Min.Y
		}
		f.offsets[v].Y, left = y, min(left, leaf.Footprint.Min.X)
	}
	column.Size.W, column.Footprint = -2*left, geom.Rect{}
	for _, v := range leaves {
		footprint := p.Nodes[v].Footprint
		f.offsets[v].X = left - footprint.Min.X
		if above {
			f.offsets[v].Y -= y
		}
		column.Footprint = column.Footprint.Union(geom.Rect{Min: footprint.Min.Add(f.offsets[v]), Max: footprint.Max.Add(f.offsets[v])})
	}
	column.isColumn = true
	return column
}

func (f *folding) layOut(ctx context.Context) (*drawing, *Result) {
	return layOut(ctx, &f.Problem, rank(ctx, &f.Problem))
}

// unfold turns a drawing of the columns into one of the original nodes.
func (f *folding) unfold(r *Result) *Result {
	centres := make([]geom.Point, len(f.nodeOf))
	for v, node := range f.nodeOf {
		centres[v] = r.Centres[node].Add(f.offsets[v])
	}
	r.Centres = centres
	return r
}

// chooseFolding tries ever deeper columns of leaves while that lets the drawing be shown larger on its page. It returns
// nil if none is worthwhile.
func chooseFolding(ctx context.Context, p *Problem, unfolded *Result) *folding {
	if p.Page == (geom.Size{}) {
		return nil
	}
	const worthwhile, growth = 1.2, 1.4
	const trialShare = 0.05 // of the effort: a trial only needs the drawing's size
	fans, largest := p.leafFans(), 0
	for _, fan := range fans {
		largest = max(largest, len(fan.leaves))
	}
	var chosen *folding
	size := unfolded.size(p)
	scale := min(p.Page.W/size.W, p.Page.H/size.H)
	needed := scale * worthwhile
	for depth := 1; depth < largest && ctx.Err() == nil; {
		if p.Page.W/size.W > p.Page.H/size.H || p.PageIsSize && scale >= legibleScale {
			break
		}
		depth = min(largest, int(math.Ceil(float64(depth)*growth)))
		f := p.folded(fans, depth)
		f.Effort *= trialShare
		_, trial := f.layOut(ctx)
		size = trial.size(&f.Problem)
		if s := min(p.Page.W/size.W, p.Page.H/size.H); s > max(scale, needed) {
			chosen, scale = f, s
		}
	}
	if chosen != nil {
		chosen.Effort = p.Effort
	}
	return chosen
}

func (r *Result) size(p *Problem) geom.Size {
	all := geom.Bounds(r.Centres[0])
	for v, centre := range r.Centres {
		all = all.Union(geom.Rect{Min: centre.Add(p.Nodes[v].Footprint.Min), Max: centre.Add(p.Nodes[v].Footprint.Max)})
	}
	for _, route := range r.Routes {
		all = all.Union(geom.Bounds(route.Points...))
	}
	return all.Grow(1).Size()
}
