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
