package anchored

import (
	"context"
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
	"icconv/verify"
)

func (m *model) mayPromise() bool { return m.Embedding != nil && len(m.given.Courses) == 0 }

// keepsPromise reports whether the straight edges are clear of the boxes and cross as in an IC-planar drawing, at right
// angles, and not at all in a planar graph.
func (d *drawing) keepsPromise(ctx context.Context) bool {
	const squareWithin = 0.1 // degrees
	if !d.mayPromise() {
		return false
	}
	in := verify.Input{}
	index := make([]int, d.Graph.N)
	for v := range index {
		index[v] = len(in.Points)
		if d.present[v] {
			in.Points, in.Sizes = append(in.Points, d.at[v]), append(in.Sizes, d.parts[v].Body)
		}
	}
	for _, e := range d.Graph.Edges {
		if d.present[e[0]] {
			in.Edges = append(in.Edges, [2]int{index[e[0]], index[e[1]]})
		}
	}
	report, err := verify.Drawing(ctx, in, verify.Options{Tolerance: squareWithin})
	return err == nil && report.IC == verify.Yes && report.RightAngled == verify.Yes && report.PiercedCount == 0 &&
		(report.CrossingCount == 0 || len(d.Embedding.Crossings) > 0)
}

// squared gives up some evenness for right angles, if that earns the promise.
func (d *drawing) squared(ctx context.Context, free []int, before attempt, budget int) attempt {
	const insistence = 10
	were := make([]geom.Point, len(free))
	for k, v := range free {
		were[k] = d.at[v]
	}
	d.slantPrice = insistence * slantPrice
	d.settle(ctx, free, fine, d.work()+budget)
	d.slantPrice = slantPrice
	if after := d.judge(ctx, free); after.promising && !slices.ContainsFunc(free, d.isCramped) {
		return after
	}
	d.liftAll(free)
	d.putAll(free, were)
	return before
}

// isCramped reports whether a leaf is too close to a box or to a group, or one of its edges too short for its label.
func (d *drawing) isCramped(v int) bool {
	d.lift(v)
	defer d.put(v, d.at[v])
	return d.boxCost(d.box(v))+d.groupCost(v, d.box(v)) >= piercePrice || slices.ContainsFunc(d.parts[v].links, func(e int) bool {
		l := &d.links[e]
		way := d.box(l.other(v)).Centre().Sub(d.at[v])
		_, least := d.lengths(l, v, way.Unit())
		return way.Len() < least-arrange.LeastEdgeShown/2
	})
}
