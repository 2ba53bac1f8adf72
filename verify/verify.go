// Package verify judges a straight-line drawing from its coordinates alone.
//
// Every yes and no is decided in exact arithmetic, for any drawing, however degenerate.
// A sweep finds the k crossings of n vertices and edges in O((n + k) log n) steps.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"icconv/geom"
)

// An Input is a drawing. Positions come from the first of Grid, Exact and Points that is not nil.
// A float64 stands for the shortest decimal that rounds to it, which is what icconv writes.
type Input struct {
	Grid   *geom.Grid
	Exact  []geom.ExactPoint
	Points []geom.Point
	// Edges are pairs of vertices. Loops and repeats are ignored.
	Edges [][2]int
	// Sizes, if not nil, gives each vertex a box around its position, in the same units.
	Sizes []geom.Size
}

// Options control [Drawing]. The zero value is exact and measures everything.
type Options struct {
	// Tolerance is how many degrees a crossing may be off square and still count as
	// right-angled, for coordinates that were rounded.
	Tolerance float64
	// CrossingsOnly leaves out the angles at vertices, the extent and the boxes.
	CrossingsOnly bool
	// MaxListed caps each list in the report; 0 means a million. Counting goes on to
	// five million findings, or MaxListed if that is more.
	MaxListed int
}

// An Answer is a yes or no that may have been left open.
type Answer uint8

// The answers.
const (
	Unknown Answer = iota
	No
	Yes
)

// String returns "unknown", "no" or "yes".
func (a Answer) String() string { return [...]string{"unknown", "no", "yes"}[a] }

// A Contact is a vertex, or its box, and an edge that does not end on it.
type Contact struct {
	Vertex int
	Edge   [2]int
}

// A Report says what a drawing shows. An edge is its two vertices, the lower first.
// Lists are sorted; each holds at most [Options.MaxListed] of the items that its count counts.
type Report struct {
	Vertices, Edges int // of the simple graph

	// Valid means that no two vertices coincide and no vertex lies inside an edge.
	// The other three answers are No for a drawing that is not valid.
	Valid  Answer
	Planar Answer
	// IC means that no two crossings share a vertex, so no edge is crossed twice.
	IC Answer
	// RightAngled means that every crossing is square within the tolerance. It does not imply IC.
	RightAngled Answer

	// Crossings are the pairs of edges that meet in one point, inside both.
	Crossings     [][2][2]int
	CrossingCount int
	// SharedVertices are ends of more than one crossing.
	SharedVertices []int
	// ObliqueCount counts the crossings that are not square within the tolerance.
	ObliqueCount int
	// MinCrossingAngle is the angle of SharpestCrossing in degrees, or 90 if nothing crosses.
	MinCrossingAngle float64
	SharpestCrossing [2][2]int

	// Coincident pairs each vertex with the lowest other one at its position.
	Coincident      [][2]int
	CoincidentCount int
	// Touches are vertices that lie on an edge between its ends.
	Touches    []Contact
	TouchCount int
	// EdgeOverlaps are pairs of edges that share a stretch.
	EdgeOverlaps     [][2][2]int
	EdgeOverlapCount int
	// Truncated says that the sweep gave up, so that all the above covers only part of the drawing.
	Truncated bool

	// MinVertexAngle is the smallest angle in degrees between two edges at one vertex, which is
	// SharpestVertex. They are 360 and -1 if no two edges meet.
	MinVertexAngle float64
	SharpestVertex int
	// Width, Height and Area are those of the smallest rectangle around the positions.
	Width, Height, Area *big.Rat

	// BoxOverlaps are pairs of vertices whose boxes share more than their outlines.
	BoxOverlaps     [][2]int
	BoxOverlapCount int
	// Pierced are edges that pass through the inside of a box.
	Pierced      []Contact
	PiercedCount int
	// BoxesTruncated says that the two counts above are only lower bounds.
	BoxesTruncated bool
}

// Drawing judges a drawing. It fails if the input is inconsistent or not finite, or if ctx is cancelled.
func Drawing(ctx context.Context, in Input, opts Options) (*Report, error) {
	n := in.vertices()
	if err := in.validate(n); err != nil {
		return nil, err
	}
	if !(opts.Tolerance >= 0) || opts.MaxListed < 0 {
		return nil, errors.New("the tolerance and the length of lists cannot be negative")
	}
	if opts.CrossingsOnly {
		in.Sizes = nil
	}
	points, err := in.integers(n)
	if err != nil {
		return nil, err
	}
	j := judge{
		Report: Report{Vertices: n, MinCrossingAngle: 90, MinVertexAngle: 360, SharpestVertex: -1},
		ctx:    ctx, points: points, edges: simpleEdges(n, in.Edges), tolerance: opts.Tolerance,
		maxListed: cmp.Or(opts.MaxListed, 1_000_000), maxFindings: max(5_000_000, opts.MaxListed, n),
		crossed: make([]uint8, n),
	}
	j.Edges = len(j.edges)
	j.sweep()
	if !opts.CrossingsOnly {
		j.measureAngles()
		j.measureExtent()
	}
	if in.Sizes != nil {
		j.measureBoxes()
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	j.conclude()
	return new(j.Report), nil
}

func (in *Input) vertices() int {
	switch {
	case in.Grid != nil:
		return in.Grid.Len()
	case in.Exact != nil:
		return len(in.Exact)
	}
	return len(in.Points)
}

func (in *Input) validate(n int) error {
	for _, e := range in.Edges {
		if min(e[0], e[1]) < 0 || max(e[0], e[1]) >= n {
			return fmt.Errorf("the edge %v has an end that is not among the %d positions", e, n)
		}
	}
	if in.Sizes != nil && len(in.Sizes) != n {
		return fmt.Errorf("there are %d sizes for %d positions", len(in.Sizes), n)
	}
	return nil
}

// simpleEdges returns the distinct edges that are not loops, in order.
func simpleEdges(n int, edges [][2]int) [][2]int {
	upper := groupBy(n, len(edges), func(i int) (key, item int) {
		return min(edges[i][0], edges[i][1]), max(edges[i][0], edges[i][1])
	})
	simple := make([][2]int, 0, len(edges))
	for u := range n {
		slices.Sort(upper.of(u))
		for _, v := range slices.Compact(upper.of(u)) {
			if int(v) != u {
				simple = append(simple, [2]int{u, int(v)})
			}
		}
	}
	return simple
}

// groups are lists that lie end to end.
type groups struct{ starts, items []int32 }

func (g groups) of(key int) []int32 { return g.items[g.starts[key]:g.starts[key+1]] }

// groupBy sorts count entries by their keys, stably and in linear time.
func groupBy(keys, count int, entry func(i int) (key, item int)) groups {
	starts, items := make([]int32, keys+2), make([]int32, count)
	for i := range count {
		key, _ := entry(i)
		starts[key+2]++
	}
	for key := range keys {
		starts[key+2] += starts[key+1]
	}
	for i := range count {
		key, item := entry(i)
		items[starts[key+1]] = int32(item)
		starts[key+1]++
	}
	return groups{starts[:keys+1], items}
}
