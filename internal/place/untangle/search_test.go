package untangle

import (
	"math/rand/v2"
	"testing"

	"icconv/geom"
)

func clique(n int) *Graph {
	g := &Graph{}
	for v := range n {
		g.Boxes = append(g.Boxes, Box{Parent: -1, Size: geom.Size{W: 30, H: 20}})
		for u := range v {
			g.Links = append(g.Links, Link{From: u, To: v})
		}
	}
	return g
}

// Pricing this drawing once in full takes several times the whole budget.
func TestDenseGraphKeepsToTheBudget(t *testing.T) {
	const budget = 20_000_000
	m := newModel(t.Context(), clique(150))
	s := newState(m, rand.New(rand.NewPCG(1, 1)))
	s.start(t.Context(), 0)
	for i, st := range m.stages() {
		before := s.steps
		s.anneal(t.Context(), st, budget)
		if used := s.steps - before; used < budget/2 || used > 10*budget {
			t.Errorf("stage %d took %d steps of %d", i, used, budget)
		}
	}
}

func TestTouchingCountsAsCrossing(t *testing.T) {
	level := segmentBetween(geom.Point{X: -50}, geom.Point{X: 50})
	for end, want := range map[float64]bool{-10: true, 0: true, 10: false} {
		upright := segmentBetween(geom.Point{Y: end}, geom.Point{Y: 80})
		if _, got := level.crosses(&upright); got != want {
			t.Errorf("a link that ends at height %v: crosses is %v, want %v", end, got, want)
		}
	}
}
