package circles

import (
	"math"
	"slices"
	"testing"

	"icconv/icplanar"
	"icconv/internal/grid/augment"
	"icconv/internal/planar/plane"
	"icconv/internal/testenv/gridtest"
	"icconv/verify"
)

func solved(t *testing.T, s *augment.Skeleton) *Pattern {
	t.Helper()
	s.Fill()
	p, err := Solve(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// By Descartes' theorem, the circle between three unit circles has the curvature 3 + 2√3.
func TestTheCircleBetweenThree(t *testing.T) {
	s, err := augment.New(&icplanar.Embedding{Rotation: [][]int{{1, 3, 2}, {2, 3, 0}, {0, 3, 1}, {0, 1, 2}}})
	if err != nil {
		t.Fatal(err)
	}
	if got := math.Exp2(solved(t, s).Bits()); math.Abs(got-3-2*math.Sqrt(3)) > 1e-6 {
		t.Errorf("the curvature is %v", got)
	}
}

func TestCirclesTouchOrMeetSquarely(t *testing.T) {
	for seed := range uint64(50) {
		_, s := gridtest.Skeleton(t, seed)
		p := solved(t, s)
		centres, unit := p.Centres(), slices.Min(p.LogRadius)
		for h := range s.Halves() {
			if !s.Attached(h) {
				continue
			}
			r, q := math.Exp(p.LogRadius[s.From(h)]-unit), math.Exp(p.LogRadius[s.To(h)]-unit)
			want := r + q
			if slices.ContainsFunc([]plane.Half{h, h.Twin()}, s.InKite) {
				want = math.Hypot(r, q)
			}
			if got := centres[s.From(h)].Sub(centres[s.To(h)]).Len(); math.Abs(got/want-1) > 1e-4 {
				t.Fatalf("seed %d: circles of radii %v and %v are %v apart, want %v", seed, r, q, got, want)
			}
		}
	}
}

func TestRoundingKeepsCrossingsExactlySquare(t *testing.T) {
	for seed := range uint64(50) {
		e, s := gridtest.Skeleton(t, seed)
		grid, radius, err := solved(t, s).Round(t.Context(), 3)
		if err != nil || radius < 3 {
			t.Fatalf("seed %d: radius %v, %v", seed, radius, err)
		}
		if report := gridtest.Judge(t, e, verify.Input{Grid: grid}); report.RightAngled != verify.Yes {
			t.Errorf("seed %d: a crossing has %v°", seed, report.MinCrossingAngle)
		}
	}
}
