package readable

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
	"icconv/internal/place/tidy"
)

// Gaps of a layered tree, in points.
const (
	siblingGap = 18
	layerGap   = 40
)

// A layering draws a rooted tree in layers across the flow, each parent midway over its children.
type layering struct {
	children [][]int
	across   []float64 // half of each box
	offset   []float64 // from the parent
}

// layered draws a tree whose edges all point away from one root, or all towards it, and returns positions in points.
// It returns nil for any other graph, and for a tree that would be far too wide that way.
func (p *part) layered(flow geom.Point) []geom.Point {
	if len(p.edges) != p.n-1 || !p.free.rotation || p.n > 2000 || slices.ContainsFunc(p.edges, func(e edge) bool { return e.sense == 0 }) {
		return nil
	}
	roots, outward := p.source, 1.0
	if slices.Contains(roots[slices.Index(roots, true)+1:], true) {
		roots, outward = p.sink, -1
	}
	root := slices.Index(roots, true)
	if slices.Contains(roots[root+1:], true) {
		return nil
	}
	extent := func(s geom.Size, axis geom.Point) float64 {
		return p.unit * (math.Abs(axis.X)*s.W + math.Abs(axis.Y)*s.H)
	}
	ahead, side := flow.Scale(outward), geom.Point{X: math.Abs(flow.Y), Y: -math.Abs(flow.X)}
	t := layering{children: make([][]int, p.n), across: make([]float64, p.n), offset: make([]float64, p.n)}
	label := make([]geom.Size, p.n)
	port := make([]float64, p.n) // by child: how far to the side its edge leaves the parent
	for _, e := range p.edges {
		parent, child, leaves := e.ends[0], e.ends[1], e.ports[0]
		if e.sense != outward {
			parent, child, leaves = child, parent, e.ports[1]
		}
		port[child] = tidy.PortDirection(leaves, p.problem.Sizes[parent]).Dot(side)
		t.children[parent], label[child] = append(t.children[parent], child), e.label
	}
	for v := range t.across {
		slices.SortStableFunc(t.children[v], func(a, b int) int { return cmp.Compare(port[a], port[b]) })
		t.across[v] = max(extent(p.half[v], side), extent(label[v], side))
	}
	t.outline(root)

	at, across := make([]geom.Point, p.n), make([]float64, p.n)
	along, width := 0.0, 0.0
	for layer := []int{root}; len(layer) > 0; {
		var next []int
		var here, there, room float64
		for _, v := range layer {
			at[v], here, width = ahead.Scale(along).Add(side.Scale(across[v])), max(here, extent(p.half[v], ahead)), max(width, 2*math.Abs(across[v]))
			for _, child := range t.children[v] {
				across[child], next = across[v]+t.offset[child], append(next, child)
				there, room = max(there, extent(p.half[child], ahead)), max(room, 2*extent(label[child], ahead))
			}
		}
		step := here + there + layerGap + room
		// A slanted edge must leave each layer before it reaches the next box in it.
		for _, v := range layer {
			for _, child := range t.children[v] {
				slant := math.Abs(t.offset[child])
				step = max(step, slant*(there+arrange.LeastEdgeMargin)/(t.across[child]+siblingGap-arrange.LeastEdgeMargin), slant/4)
				if len(layer) > 1 {
					step = max(step, slant*(here+arrange.LeastEdgeMargin)/(t.across[v]+siblingGap-arrange.LeastEdgeMargin))
				}
			}
		}
		layer = next
		if len(next) > 0 {
			along += step
		}
	}
	if typical := p.unit * math.Sqrt(float64(p.n)); width > 5*max(along, typical) || width*along > 10*typical*typical {
		return nil
	}
	return at
}

// outline places v's subtrees side by side, and returns how far the whole reaches left and right on each layer.
func (t *layering) outline(v int) [][2]float64 {
	var below [][2]float64
	for _, child := range t.children[v] {
		own, shift := t.outline(child), 0.0
		for depth := range min(len(own), len(below)) {
			shift = max(shift, below[depth][1]+siblingGap-own[depth][0])
		}
		for depth, reach := range own {
			if depth == len(below) {
				below = append(below, [2]float64{reach[0] + shift})
			}
			below[depth][1] = reach[1] + shift
		}
		t.offset[child] = shift
	}
	if children := t.children[v]; len(children) > 0 {
		middle := t.offset[children[len(children)-1]] / 2
		for _, child := range children {
			t.offset[child] -= middle
		}
		for depth := range below {
			below[depth] = [2]float64{below[depth][0] - middle, below[depth][1] - middle}
		}
	}
	return slices.Insert(below, 0, [2]float64{-t.across[v], t.across[v]})
}
