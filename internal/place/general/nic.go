package general

import (
	"context"
	"math"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
	"icconv/internal/place/readable"
	"icconv/verify"
)

const (
	// mostNIC is the number of vertices beyond which a short search finds no NIC-planar embedding worth its time.
	mostNIC = 300
	// The shares of the usual budget for finding one and for saving crossings. Those that win have few, and come soon.
	nicEffort, nicMinimizeEffort = 0.002, 0.001
	// baseClutter keeps the first crossings from counting for everything. With it, going from three crossings to two
	// is worth edges that are a quarter longer.
	baseClutter = 2
	// leastGrowth is how much longer edges get, at the least, when their crossings are made square.
	leastGrowth = 1.1
)

// A picture is what matters in choosing between two drawings of one graph. Less is better in both.
type picture struct {
	// clutter counts a square crossing as 1, a very sharp one as 2, and an edge through a box as 2.
	clutter float64
	length  float64 // of all edges
}

func (p picture) cost() float64 { return (baseClutter + p.clutter) * p.length }

func judge(ctx context.Context, p *arrange.Problem, at []geom.Point) (picture, error) {
	report, err := verify.Drawing(ctx, verify.Input{Points: at, Edges: p.Graph.Edges, Sizes: p.Sizes}, verify.Options{})
	if err != nil {
		return picture{}, err
	}
	along := func(e icplanar.Edge) geom.Point { return at[e[1]].Sub(at[e[0]]) }
	judged := picture{clutter: float64(report.CrossingCount + 2*report.PiercedCount)}
	for _, c := range report.Crossings {
		judged.clutter += math.Abs(along(c[0]).Unit().Dot(along(c[1]).Unit()))
	}
	for _, e := range p.Graph.Edges {
		judged.length += along(e).Len()
	}
	return judged, nil
}

// improveByNIC draws a graph that just misses IC-planarity from a NIC-planar embedding, with all crossings square.
// It returns nil unless that gives a better picture than the annealed one.
func improveByNIC(ctx context.Context, p *arrange.Problem, annealed []geom.Point) []geom.Point {
	n := p.Graph.N
	if len(p.Graph.Edges) > 4*n {
		return nil
	}
	// A NIC-planar graph has a drawing with at most 0.6n crossings, and annealing comes near the fewest.
	rival, err := judge(ctx, p, annealed)
	if err != nil || rival.clutter > float64(n) {
		return nil
	}
	answer, err := icplanar.Check(ctx, p.Graph, icplanar.Options{Class: icplanar.ClassNIC, Seed: p.Seed, Effort: nicEffort * p.Effort,
		Minimize: true, MinimizeEffort: nicMinimizeEffort * p.Effort})
	if err != nil || answer.Embedding == nil {
		return nil
	}
	if hope := (picture{float64(len(answer.Embedding.Crossings)), leastGrowth * rival.length}); hope.cost() >= rival.cost() {
		return nil
	}
	p.Embedding, p.Class = answer.Embedding, icplanar.ClassNIC
	result, err := readable.Draw(ctx, p)
	if err != nil {
		return nil
	}
	if squared, err := judge(ctx, p, result.Positions); err != nil || squared.cost() >= rival.cost() {
		return nil
	}
	return result.Positions
}
