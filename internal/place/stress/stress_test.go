package stress

import (
	"math"
	"math/rand/v2"
	"testing"

	"icconv/geom"
	"icconv/internal/place/crossing"
)

func arcsOf(n int, edges [][2]int) [][]Arc {
	arcs := make([][]Arc, n)
	for _, e := range edges {
		arcs[e[0]], arcs[e[1]] = append(arcs[e[0]], Arc{e[1], 100}), append(arcs[e[1]], Arc{e[0], 100})
	}
	return arcs
}

func crossings(t *testing.T, at []geom.Point, edges [][2]int) int {
	whole := make([]geom.Point, len(at))
	for v, p := range at {
		whole[v] = geom.Point{X: math.Round(p.X), Y: math.Round(p.Y)}
	}
	tally, ok := crossing.Count(t.Context(), whole, edges, crossing.Limits{Counted: 1e9})
	if !ok {
		t.Fatal("the positions are not finite")
	}
	return tally.Count
}

func TestGridComesOutFlat(t *testing.T) {
	for _, side := range []int{6, 20} { // by all pairs, and by pivots
		var edges [][2]int
		for v := range side * side {
			if v%side > 0 {
				edges = append(edges, [2]int{v - 1, v})
			}
			if v >= side {
				edges = append(edges, [2]int{v - side, v})
			}
		}
		at := New(t.Context(), arcsOf(side*side, edges)).Layout(t.Context(), rand.New(rand.NewPCG(1, 1)))
		if width := at[0].Sub(at[side-1]).Len() / float64(side-1); crossings(t, at, edges) > 0 || width < 90 || width > 135 {
			t.Errorf("side %d: %d crossings, and edges of %.0f", side, crossings(t, at, edges), width)
		}
	}
}

func TestContractingUntanglesARandomGraph(t *testing.T) {
	const n = 600
	random := rand.New(rand.NewPCG(1, 1))
	edges := [][2]int{{0, 1}}
	for v := 2; v < n; v++ {
		u := random.IntN(v)
		edges = append(edges, [2]int{u, v}, [2]int{(u + 1 + random.IntN(v-1)) % v, v})
	}
	m := New(t.Context(), arcsOf(n, edges))
	at := m.Layout(t.Context(), random)
	before := crossings(t, at, edges)
	m.Contract(t.Context(), at, 60)
	if after := crossings(t, at, edges); 3*after > 2*before {
		t.Errorf("%d crossings became %d", before, after)
	}
}

func TestQuadtreeAgreesWithTheFullSum(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	at, mass := make([]geom.Point, 500), make([]float64, 500)
	for v := range at {
		at[v], mass[v] = geom.Point{X: random.Float64(), Y: random.Float64()}.Scale(100), 1+random.Float64()
	}
	at[1] = at[0]
	var tree quadtree
	tree.build(at, mass)
	for _, p := range []geom.Point{{X: 5, Y: 5}, {X: 90, Y: 40}, {X: -50}} {
		var want geom.Point
		for v, q := range at {
			want = want.Add(p.Sub(q).Scale(mass[v] / p.Sub(q).Dot(p.Sub(q))))
		}
		if got, _ := tree.repulsion(p, 0); got.Sub(want).Len() > 0.1*want.Len() {
			t.Errorf("at %v: %v, want %v", p, got, want)
		}
	}
}
