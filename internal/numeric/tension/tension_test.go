package tension

import (
	"math"
	"math/rand/v2"
	"testing"
)

func (s *System) price(at []int) (sum int64) {
	for _, a := range s.arcs {
		sum += a.weight * max(0, a.gap-int64(at[a.to]-at[a.from]))
	}
	return sum
}

func randomSystem(r *rand.Rand, points, wishes int) *System {
	s := &System{points: points}
	for range wishes {
		p, q := r.IntN(points), r.IntN(points)
		switch r.IntN(3) {
		case 0:
			s.Require(min(p, q), max(p, q), r.IntN(3))
		case 1:
			s.Prefer(p, q, r.IntN(5)-2, r.Int64N(5))
		default:
			s.Pull(p, q, r.IntN(5)-2, r.Int64N(5))
		}
	}
	return s
}

func TestSolveMatchesBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 300 {
		s := randomSystem(r, 4, 8)
		least := int64(math.MaxInt64)
		for code := range 13 * 13 * 13 {
			least = min(least, s.price([]int{6, code % 13, code / 13 % 13, code / 169}))
		}
		if got := s.price(s.Solve(t.Context(), math.MaxInt)); got != least {
			t.Fatalf("trial %d costs %d, and %d is possible", trial, got, least)
		}
	}
}

func TestBoundsHoldWhenStepsRunOut(t *testing.T) {
	s := randomSystem(rand.New(rand.NewPCG(3, 4)), 200, 900)
	for _, steps := range []int{0, 500, 5000} {
		if s.price(s.Solve(t.Context(), steps)) >= unbounded {
			t.Errorf("a bound is broken after %d steps", steps)
		}
	}
}
