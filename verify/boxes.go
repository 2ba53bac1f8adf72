package verify

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"icconv/geom"
)

const (
	lowerLeft, upperRight = 0, 2 // in cornerSigns
	leafBoxes             = 4
	// slack is far more than rounding can move a point of a boxTree, or a cross product of two.
	slack = 1e-14
)

// A boxTree finds the boxes near a rectangle or an edge. It works in floating point, scaled
// to within ±1, and errs only towards finding too many; exact tests follow.
type boxTree struct {
	at     []geom.Point // the judge's points
	order  []int32      // vertices; each tree node covers a range of them
	bounds []geom.Rect  // by tree node; the children of i are 2i and 2i+1
	steps  int
}

func (j *judge) measureBoxes() {
	t := j.newBoxTree()
	if len(t.order) == 0 {
		return
	}
	mostSteps := 100_000_000 + 300*(len(t.order)+len(j.edges))
	goOn := func() bool {
		j.BoxesTruncated = j.BoxesTruncated || t.steps > mostSteps || j.BoxOverlapCount+j.PiercedCount > j.maxFindings || j.cancelled()
		return !j.BoxesTruncated
	}
	for i := 0; i < len(t.order) && goOn(); i++ {
		u := int(t.order[i])
		t.search(1, t.order, &query{within: t.box(j, u), found: func(v int) {
			if u < v && j.boxMeets(v, j.corner(u, lowerLeft), j.corner(u, upperRight)) {
				note(j, &j.BoxOverlaps, &j.BoxOverlapCount, [2]int{u, v})
			}
		}})
	}
	for i := 0; i < len(j.edges) && goOn(); i++ {
		e := j.edges[i]
		a, b := t.at[e[0]], t.at[e[1]]
		within := geom.Rect{Min: a, Max: a}.Union(geom.Rect{Min: b, Max: b})
		t.search(1, t.order, &query{within: within, origin: a, along: b.Sub(a), found: func(v int) {
			if v != e[0] && v != e[1] && j.pierces(e, v) {
				note(j, &j.Pierced, &j.PiercedCount, Contact{v, e})
			}
		}})
	}
}

// boxMeets reports whether the inside of v's box meets the rectangle with opposite corners a and b.
func (j *judge) boxMeets(v, a, b int) bool {
	low, high := j.corner(v, lowerLeft), j.corner(v, upperRight)
	for axis := range 2 {
		if j.points.compareOn(axis, a, b) > 0 {
			a, b = b, a
		}
		if j.points.compareOn(axis, a, high) >= 0 || j.points.compareOn(axis, b, low) <= 0 {
			return false
		}
	}
	return true
}

func (j *judge) pierces(e [2]int, v int) bool {
	if !j.boxMeets(v, e[0], e[1]) {
		return false
	}
	var left, right bool
	for which := range cornerSigns {
		side := j.points.side(e[0], e[1], j.corner(v, which))
		left, right = left || side > 0, right || side < 0
	}
	return left == right // neither if the edge has no length
}

func (j *judge) newBoxTree() *boxTree {
	p, count := j.points, j.corner(j.Vertices, 0)
	t := &boxTree{at: make([]geom.Point, count)}
	var z big.Int
	length := 0
	for i := range count {
		length = max(length, p.step(&z, 0, 0, i).BitLen())
		length = max(length, p.step(&z, 1, 0, i).BitLen())
	}
	for i := range t.at {
		t.at[i].X = shrink(p.step(&z, 0, 0, i), length)
		t.at[i].Y = shrink(p.step(&z, 1, 0, i), length)
	}
	for v := range j.Vertices {
		if low, high := j.corner(v, lowerLeft), j.corner(v, upperRight); p.compareOn(0, low, high) < 0 && p.compareOn(1, low, high) < 0 {
			t.order = append(t.order, int32(v))
		}
	}
	if len(t.order) > 0 {
		t.bounds = make([]geom.Rect, 2*len(t.order))
		t.build(j, 1, t.order)
	}
	return t
}

func (t *boxTree) box(j *judge, v int) geom.Rect {
	return geom.Rect{Min: t.at[j.corner(v, lowerLeft)], Max: t.at[j.corner(v, upperRight)]}
}

func (t *boxTree) build(j *judge, node int, vertices []int32) {
	bounds := t.box(j, int(vertices[0]))
	for _, v := range vertices {
		bounds = bounds.Union(t.box(j, int(v)))
	}
	t.bounds[node] = bounds.Grow(slack)
	if len(vertices) <= leafBoxes {
		return
	}
	if size := bounds.Size(); size.W >= size.H {
		slices.SortFunc(vertices, func(a, b int32) int { return cmp.Compare(t.at[a].X, t.at[b].X) })
	} else {
		slices.SortFunc(vertices, func(a, b int32) int { return cmp.Compare(t.at[a].Y, t.at[b].Y) })
	}
	t.build(j, 2*node, vertices[:len(vertices)/2])
	t.build(j, 2*node+1, vertices[len(vertices)/2:])
}

// A query asks for the boxes within a rectangle and, unless along is zero, on a line.
type query struct {
	within        geom.Rect
	origin, along geom.Point
	found         func(vertex int)
}

func (t *boxTree) search(node int, vertices []int32, q *query) {
	t.steps++
	b := &t.bounds[node]
	if !b.Overlaps(q.within) {
		return
	}
	size := b.Size()
	if reach := math.Abs(q.along.X)*size.H + math.Abs(q.along.Y)*size.W; math.Abs(q.along.Cross(b.Centre().Sub(q.origin))) > reach/2+slack {
		return
	}
	if len(vertices) > leafBoxes {
		t.search(2*node, vertices[:len(vertices)/2], q)
		t.search(2*node+1, vertices[len(vertices)/2:], q)
		return
	}
	t.steps += len(vertices)
	for _, v := range vertices {
		q.found(int(v))
	}
}
