package crossing

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"icconv/geom"
	"icconv/verify"
)

// scattered returns a complete graph on a coarse grid, where edges often touch and overlap.
func scattered(seed uint64, n int, cell float64) (at []geom.Point, edges [][2]int) {
	random := rand.New(rand.NewPCG(seed, 0))
	for v, spot := range random.Perm(64)[:n] {
		at = append(at, geom.Point{X: float64(spot%8-4) * cell, Y: float64(spot/8-4) * cell})
		for u := range v {
			edges = append(edges, [2]int{v, u})
		}
	}
	return at, edges
}

func TestAgreesWithTheSweep(t *testing.T) {
	for seed := range uint64(60) {
		at, edges := scattered(seed, 12, [...]float64{0.25, 30, 2.6e6}[seed%3])
		want, err := verify.Drawing(t.Context(), verify.Input{Points: at, Edges: edges}, verify.Options{CrossingsOnly: true})
		got, ok := Count(t.Context(), at, edges, Limits{Listed: 1e6, Counted: 1e6})
		if err != nil || !ok || got.Partial || got.Count != want.CrossingCount || !slices.Equal(got.Pairs, want.Crossings) {
			t.Fatalf("seed %d: counted %d (%v), want %d (%v)", seed, got.Count, ok, want.CrossingCount, err)
		}
	}
}

func TestLimits(t *testing.T) {
	at, edges := scattered(1, 30, 10)
	all, _ := Count(t.Context(), at, edges, Limits{Listed: 10, Counted: 1e6})
	if all.Partial || all.Pairs != nil {
		t.Errorf("too many to list: partial %v, %d pairs", all.Partial, len(all.Pairs))
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for ctx, most := range map[context.Context]int{t.Context(): 100, ended: 1e6} {
		if some, _ := Count(ctx, at, edges, Limits{Counted: most}); !some.Partial || some.Count == 0 || some.Count >= all.Count {
			t.Errorf("counted %d of %d, partial %v", some.Count, all.Count, some.Partial)
		}
	}
}

func TestRefusesWhatItCannotCountExactly(t *testing.T) {
	for _, x := range []float64{0.001, 2e7} {
		if _, ok := Count(t.Context(), []geom.Point{{}, {X: x}}, [][2]int{{0, 1}}, Limits{}); ok {
			t.Errorf("accepted x = %v", x)
		}
	}
}
