// Package gridtest holds what the tests of the grid constructions share: seeded graphs, and a judge of their drawings.
package gridtest

import (
	"math/rand/v2"
	"testing"

	"icconv/families"
	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/grid/augment"
	"icconv/verify"
)

// Skeleton returns an IC-plane graph of 8 to 27 vertices with a crossing or more, and its bare skeleton.
func Skeleton(tb testing.TB, seed uint64) (*icplanar.Embedding, *augment.Skeleton) {
	tb.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	n := 8 + random.IntN(20)
	e, err := families.Random(n, 1+random.IntN(n/5), 0.3+0.7*random.Float64(), seed)
	if err != nil {
		tb.Fatal(err)
	}
	s, err := augment.New(e)
	if err != nil {
		tb.Fatal(err)
	}
	return e, s
}

// Judge demands a valid drawing with exactly e's crossings. It is a sweep, and shares nothing with the constructions.
func Judge(tb testing.TB, e *icplanar.Embedding, drawing verify.Input) *verify.Report {
	tb.Helper()
	drawing.Edges = e.Graph().Edges
	report, err := verify.Drawing(tb.Context(), drawing, verify.Options{})
	if err != nil || report.Valid != verify.Yes || !icplanar.SameCrossings(report.Crossings, e.Crossings) {
		tb.Fatalf("bad drawing of %+v: %+v, %v", e, report, err)
	}
	return report
}

// Upright reports whether each crossing has one horizontal and one vertical edge.
func Upright(grid *geom.Grid, crossings []icplanar.Crossing) bool {
	for _, c := range crossings {
		level, plumb := false, false
		for _, e := range c {
			x0, y0 := grid.At(e[0])
			x1, y1 := grid.At(e[1])
			level, plumb = level || y0.Cmp(y1) == 0, plumb || x0.Cmp(x1) == 0
		}
		if !level || !plumb {
			return false
		}
	}
	return true
}
