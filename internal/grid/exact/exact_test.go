package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/grid/shift"
	"icconv/internal/testenv/gridtest"
	"icconv/verify"
)

// far returns 2^bits × (x, y), moved to the right by nudge.
func far(bits uint, x, y, nudge int64) Point {
	p := Point{new(big.Int).Lsh(big.NewInt(x), bits), new(big.Int).Lsh(big.NewInt(y), bits)}
	p[0].Add(p[0], big.NewInt(nudge))
	return p
}

func TestOneUnitCountsAtAnyLength(t *testing.T) {
	var s Scratch
	for _, bits := range []uint{0, 28, 31, 58, 62, 300} {
		for nudge := int64(-1); nudge <= 1; nudge++ {
			if got := s.Turn(far(bits, -3, -5, 0), far(bits, 0, 0, 0), far(bits, 6, 10, nudge)); got != int(-nudge) {
				t.Errorf("%d bits, nudged by %d: the turn is %d", bits, nudge, got)
			}
			grid := geom.NewBigGrid([]Point{far(bits, -3, -5, 0), far(bits, 3, 5, 0), far(bits, 5, -3, 0), far(bits, -5, 3, nudge)})
			crossing := []icplanar.Crossing{{{0, 1}, {2, 3}}}
			if square := Angles(grid, crossing, Right) == nil; square != (nudge == 0) || Angles(grid, crossing, Axis) == nil {
				t.Errorf("%d bits, nudged by %d: square is %t", bits, nudge, square)
			}
		}
	}
}

func TestTheCertificatePassesNoBadDrawing(t *testing.T) {
	passed, refused := 0, 0
	for seed := range uint64(100) {
		e, s := gridtest.Skeleton(t, seed)
		s.Triangulate()
		points, _ := shift.Draw(s)
		if err := Skeleton(e, s, geom.NewGrid(points), Any); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		random := rand.New(rand.NewPCG(seed, 1))
		for range 20 {
			moved := slices.Clone(points)
			moved[random.IntN(len(moved))][random.IntN(2)] += random.Int64N(7) - 3
			if Skeleton(e, s, geom.NewGrid(moved), Any) != nil {
				refused++
				continue
			}
			passed++
			gridtest.Judge(t, e, verify.Input{Grid: geom.NewGrid(moved)})
		}
	}
	if min(passed, refused) < 200 {
		t.Errorf("%d moves passed and %d were refused", passed, refused)
	}
}

func TestApproximationsAreConvergents(t *testing.T) {
	got := slices.Collect(Approximations(geom.Point{X: -math.Pi, Y: 1}))
	at := slices.Index(got, geom.Point{X: -22, Y: 7})
	if at < 0 || got[at+1] != (geom.Point{X: -333, Y: 106}) || got[at+2] != (geom.Point{X: -355, Y: 113}) {
		t.Errorf("got %v", got)
	}
}

func TestSortAround(t *testing.T) {
	around := [][]int{{3, 1, 2, 4}, {0}, {0}, {0}, {0}}
	SortAround(geom.NewGrid([][2]int64{{0, 0}, {2, 0}, {-1, 5}, {-3, 0}, {1, -1}}), around)
	if !slices.Equal(around[0], []int{3, 4, 1, 2}) {
		t.Errorf("got %v", around[0])
	}
}
