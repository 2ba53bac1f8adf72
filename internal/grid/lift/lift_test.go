package lift

import (
	"math/rand/v2"
	"testing"

	"icconv/geom"
	"icconv/internal/testenv/gridtest"
	"icconv/verify"
)

func TestAttemptsFailOrAreUpright(t *testing.T) {
	const graphs = 200
	drawn := 0
	for seed := range uint64(graphs) {
		e, s := gridtest.Skeleton(t, seed)
		s.Triangulate()
		s.Enclose()
		const budget = 1_000_000
		steps := int64(budget)
		points, order := Draw(t.Context(), s, rand.New(rand.NewPCG(seed, 0)), &steps)
		if points == nil {
			continue
		}
		drawn++
		grid := geom.NewBigGrid(points)
		gridtest.Judge(t, e, verify.Input{Grid: grid})
		if !gridtest.Upright(grid, e.Crossings) || len(order) != s.Vertices() || steps == budget {
			t.Errorf("seed %d: %v in the order %v, with %d steps left", seed, points, order, steps)
		}
	}
	if drawn < graphs/4 {
		t.Errorf("only %d first attempts succeed", drawn)
	}
}
