package families_test

import (
	"reflect"
	"testing"

	"icconv/families"
	"icconv/icplanar"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestDensestMeetsTheBound(t *testing.T) {
	for n := 5; n <= 100; n++ {
		e := must(families.Densest(n, uint64(n)))
		if g := e.Graph(); g.N != n || len(g.Edges) != 13*n/4-6 || e.Validate() != nil {
			t.Errorf("n = %d: %d vertices, %d edges, %v", n, g.N, len(g.Edges), e.Validate())
		}
	}
}

func TestSizes(t *testing.T) {
	for k := 1; k <= 12; k++ {
		for name, c := range map[string]struct {
			e            *icplanar.Embedding
			n, crossings int
		}{
			"exponential": {must(families.Exponential(k)), 8 * k, 2*k - 1},
			"quadratic":   {must(families.Quadratic(k)), 9*k - 3, 0},
			"mesh":        {must(families.Mesh(k, 3)), 6 * (2*k + 1), 3 * k},
		} {
			if err := c.e.Validate(); err != nil || len(c.e.Rotation) != c.n || len(c.e.Crossings) != c.crossings {
				t.Errorf("%s %d: %d vertices, %d crossings, %v", name, k, len(c.e.Rotation), len(c.e.Crossings), err)
			}
		}
	}
}

func TestRandomIsValidAndSeeded(t *testing.T) {
	for seed := range uint64(200) {
		n := 3 + int(seed)%40
		e := must(families.Random(n, n/4, float64(seed%11)/10, seed))
		if err := e.Validate(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if !reflect.DeepEqual(e, must(families.Random(n, n/4, float64(seed%11)/10, seed))) {
			t.Fatalf("seed %d gave two graphs", seed)
		}
	}
}

func TestReductionOfK6IsICPlanar(t *testing.T) {
	g := must(families.Reduction(must(families.Complete(6))))
	result := must(icplanar.Check(t.Context(), g, icplanar.Options{}))
	if g.N != 66 || len(g.Edges) != 105 || result.Verdict != icplanar.ICPlanar {
		t.Errorf("%d vertices, %d edges, %v", g.N, len(g.Edges), result.Verdict)
	}
}

func TestMeshRotationForcesItsCrossings(t *testing.T) {
	e := must(families.Mesh(3, 4))
	result := must(icplanar.CheckRotation(t.Context(), e.Rotation, icplanar.Options{Minimize: true}))
	if !result.Minimal || len(result.Embedding.Crossings) != 12 {
		t.Errorf("got %+v", result)
	}
}

func TestSizesOutOfRangeAreRefused(t *testing.T) {
	_, random := families.Random(10, 3, 1, 0)
	_, densest := families.Densest(4, 0)
	_, mesh := families.Mesh(1<<40, 1<<40)
	_, bipartite := families.Bipartite(900_000, 900_000)
	for i, err := range []error{random, densest, mesh, bipartite} {
		if err == nil {
			t.Errorf("case %d was accepted", i)
		}
	}
}
