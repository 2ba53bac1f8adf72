// Package crossing counts the crossings of a drawing that has very many.
//
// It tries pairs of edges in 64-bit integers. Where crossings are dense, that is many times quicker than a sweep that
// keeps the edges in order, and just as exact.
package crossing

import (
	"cmp"
	"context"
	"math"
	"slices"

	"icconv/geom"
)

// A Tally is what [Count] found.
type Tally struct {
	Count int
	// Partial says that there may be more.
	Partial bool
	// Pairs lists the crossing edges by their ends, all in rising order. It is nil unless it is complete.
	Pairs [][2][2]int
}

// Limits bound the work of [Count].
type Limits struct{ Listed, Counted int }

// farthest, in hundredths, keeps cross products within 64 bits.
const farthest = 1 << 30

type segment struct {
	x, y, dx, dy int32 // dx is not negative
	edge         int32
}

// Count finds the pairs of distinct edges that meet in one point inside both. It stops early if ctx ends. It reports
// false unless the positions are whole hundredths of moderate size.
func Count(ctx context.Context, at []geom.Point, edges [][2]int, limits Limits) (Tally, bool) {
	points := make([][2]int32, len(at))
	for v, p := range at {
		x, y := math.Round(100*p.X), math.Round(100*p.Y)
		if x/100 != p.X || y/100 != p.Y || max(math.Abs(x), math.Abs(y)) >= farthest {
			return Tally{}, false
		}
		points[v] = [2]int32{int32(x), int32(y)}
	}
	sorted := make([][2]int, len(edges))
	for e, ends := range edges {
		sorted[e] = [2]int{min(ends[0], ends[1]), max(ends[0], ends[1])}
	}
	slices.SortFunc(sorted, func(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) })
	segments := make([]segment, len(edges))
	for e, ends := range sorted {
		a, b := points[ends[0]], points[ends[1]]
		if a[0] > b[0] {
			a, b = b, a
		}
		segments[e] = segment{a[0], a[1], b[0] - a[0], b[1] - a[1], int32(e)}
	}
	slices.SortFunc(segments, func(a, b segment) int { return cmp.Or(cmp.Compare(a.x, b.x), int(a.edge-b.edge)) })

	var t Tally
	var pairs []uint64
	hits := make([]int32, len(segments)+1)
	for i, s := range segments {
		if t.Count > limits.Counted || t.Count > 0 && i%16 == 0 && ctx.Err() != nil {
			t.Partial = true
			return t, true
		}
		found := s.crossed(segments[i+1:], hits)
		t.Count += len(found)
		for j := 0; j < len(found) && t.Count <= limits.Listed; j++ {
			pairs = append(pairs, uint64(min(s.edge, found[j]))<<32|uint64(max(s.edge, found[j])))
		}
	}
	if t.Count <= limits.Listed {
		slices.Sort(pairs)
		t.Pairs = make([][2][2]int, len(pairs))
		for i, pair := range pairs {
			t.Pairs[i] = [2][2]int{sorted[pair>>32], sorted[uint32(pair)]}
		}
	}
	return t, true
}

// crossed returns in hits the edges that s crosses, among segments that begin no further left, in order.
func (s segment) crossed(later []segment, hits []int32) []int32 {
	count, dx, dy := 0, int64(s.dx), int64(s.dy)
	for i := range later {
		t := &later[i]
		x, y := int64(t.x)-int64(s.x), int64(t.y)-int64(s.y)
		if x > dx {
			break
		}
		turn := dx*int64(t.dy) - dy*int64(t.dx)
		a, b := x*dy-y*dx, x*int64(t.dy)-y*int64(t.dx)
		// They cross if a and b both lie strictly between 0 and turn. A branch here would often be mispredicted.
		sign := turn >> 63
		a, b, turn = (a^sign)-sign, (b^sign)-sign, (turn^sign)-sign
		hits[count] = t.edge
		count += int(uint64(-a&(a-turn)&-b&(b-turn)) >> 63)
	}
	return hits[:count]
}
