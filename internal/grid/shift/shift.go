// Package shift draws a triangulated skeleton on a small grid in linear time, with strictly convex kites.
// It is the shift method of Chrobak and Kant, with the offsets of Chrobak and Payne.
package shift

import (
	"slices"

	"icconv/internal/grid/augment"
)

// A spot holds x as an offset: from the vertex to its left while on the contour, and then from the one it rides with.
type spot struct {
	dx, y int32
	link  int32 // the next vertex on the contour, or the one it rides with
}

type drawer struct {
	spots   []spot
	covered []int32 // in the order they left the contour
}

// Draw returns a point for each vertex of s, which must be triangulated, and the order in which they were placed.
// With n vertices and k kites, width and height are below n + k. The base is the edge s.Outer.
func Draw(s *augment.Skeleton) (points [][2]int64, placed []int32) {
	n := s.Vertices()
	left, right, reversed := order(s)
	d := drawer{spots: make([]spot, n), covered: make([]int32, 0, n)}
	d.spots[left].link, d.spots[right] = int32(right), spot{dx: 1, link: -1}
	placed = append(make([]int32, 0, n), int32(left), int32(right))
	for _, st := range slices.Backward(reversed) {
		if placed = append(placed, st.first); st.first == st.last {
			d.single(st)
		} else {
			d.pair(st)
			placed = append(placed, st.last)
		}
	}

	points = make([][2]int64, n)
	x := int64(0)
	for v := int32(left); v >= 0; v = d.spots[v].link {
		x += int64(d.spots[v].dx)
		points[v] = [2]int64{x, int64(d.spots[v].y)}
	}
	for _, v := range slices.Backward(d.covered) {
		at := d.spots[v]
		points[v] = [2]int64{points[at.link][0] + int64(at.dx), int64(at.y)}
	}
	return points, placed
}

// indent is how far right of its left neighbour a step starts. A vertical edge would hide that neighbour from later ones.
func (st step) indent() int32 {
	if st.leftOpen {
		return 1
	}
	return 0
}

func (d *drawer) pair(st step) {
	l, r := &d.spots[st.left], &d.spots[st.right]
	width := r.dx + 2
	if r.y < l.y {
		width++
	}
	r.dx = width - st.indent() - 1
	l.link = st.first
	d.spots[st.first] = spot{st.indent(), r.y + r.dx, st.last}
	d.spots[st.last] = spot{1, r.y + r.dx, st.right}
}

// single sets a vertex on the line of slope −1 through its right neighbour.
func (d *drawer) single(st step) {
	l, r, indent := &d.spots[st.left], &d.spots[st.right], st.indent()
	r.dx++
	carrier := st.first
	if st.under >= 0 {
		carrier = d.keepConvex(st)
	}
	x := int32(0)
	for w := l.link; w != st.right; {
		at := &d.spots[w]
		next := at.link
		x += at.dx
		switch {
		case w != st.under || carrier == st.first:
			at.dx, at.link = x-indent, st.first
		case carrier == st.left:
			at.dx, at.link = x, carrier
		default:
			at.dx, at.link = -r.dx, carrier
		}
		d.covered, w = append(d.covered, w), next
	}
	r.dx += x - indent
	l.link = st.first
	d.spots[st.first] = spot{indent, r.y + r.dx, st.right}
}

// keepConvex shifts the contour so that the corner a, between b and c, of the kite that st closes is strictly
// convex, and returns the vertex with which a must ride to stay so.
func (d *drawer) keepConvex(st step) (carrier int32) {
	before := st.left
	for d.spots[before].link != st.under {
		before = d.spots[before].link
	}
	b, a := &d.spots[before], &d.spots[st.under]
	c := &d.spots[a.link]
	carrier = st.first
	switch {
	case b.y <= a.y && a.y < c.y && a.link == st.right:
		carrier = st.right
		a.dx++
		c.dx--
	case b.y > a.y && a.y >= c.y:
		if a.link != st.right {
			c.dx++
		}
		if before == st.left {
			carrier = st.left
		}
	}
	if before == st.left && a.dx == st.indent() && c.dx == 0 {
		a.dx++
	}
	return carrier
}
