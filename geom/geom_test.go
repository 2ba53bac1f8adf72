package geom

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDistanceToASegmentStopsAtItsEnds(t *testing.T) {
	a, b := Point{0, 0}, Point{10, 0}
	for p, want := range map[Point]float64{{4, -2}: 2, {-3, 4}: 5, {13, 4}: 5, {7, 0}: 0} {
		if got := p.DistanceToSegment(a, b); got != want {
			t.Errorf("%v is %v away, want %v", p, got, want)
		}
	}
	if got := (Point{3, 4}).DistanceToSegment(a, a); got != 5 {
		t.Errorf("a point is %v away", got)
	}
}

func TestAlongFollowsBendsAndStopsAtTheEnd(t *testing.T) {
	line := []Point{{0, 0}, {0, 0}, {4, 0}, {4, 3}}
	for distance, want := range map[float64][2]Point{1: {{1, 0}, {1, 0}}, 5.5: {{4, 1.5}, {0, 1}}, 99: {{4, 3}, {0, 1}}} {
		if point, direction := Along(line, distance); [2]Point{point, direction} != want || Length(line) != 7 {
			t.Errorf("at %v: %v heading %v, want %v", distance, point, direction, want)
		}
	}
}

func TestAnOutlineIsNotTheInside(t *testing.T) {
	box := Rect{Point{0, 0}, Point{4, 2}}
	_, _, hit := box.Clip(Point{-1, 2}, Point{5, 2})
	if hit || box.Overlaps(Rect{Point{4, 0}, Point{5, 2}}) || !box.Overlaps(box.Grow(-0.5)) || !box.Contains(Point{4, 2}) {
		t.Error("touching counts as entering, or the reverse")
	}
}

func TestBoxesAndSegmentsAgreeWithSampling(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	point := func() Point { return Point{5 * random.NormFloat64(), 5 * random.NormFloat64()} }
	half := Size{3, 1}
	box := RectAround(Point{}, Size{2 * half.W, 2 * half.H})
	for range 500 {
		a, b := point(), point()
		enter, leave, hit := box.Clip(a, b)
		const samples = 1000
		nearest := math.Inf(1)
		for i := range samples + 1 {
			at := float64(i) / samples
			nearest = min(nearest, box.DistanceToPoint(a.Lerp(b, at)))
			if box.Contains(a.Lerp(b, at)) != (hit && enter <= at && at <= leave) {
				t.Fatalf("%v to %v is inside from %v to %v, but not so at %v", a, b, enter, leave, at)
			}
		}
		if got := box.DistanceToSegment(a, b); math.Abs(got-nearest) > b.Sub(a).Len()/samples {
			t.Errorf("%v to %v is %v away, by samples %v", a, b, got, nearest)
		}
		scale := ClearingScale(a, b, half)
		_, _, before := box.Clip(a.Scale(0.999*scale), b.Scale(0.999*scale))
		_, _, after := box.Clip(a.Scale(1.001*scale), b.Scale(1.001*scale))
		if !before || after {
			t.Errorf("%v to %v does not clear the box at the scale %v", a, b, scale)
		}
	}
}

func TestAGridSpansMoreThanItsWords(t *testing.T) {
	g := NewGrid([][2]int64{{math.MinInt64, 7}, {math.MaxInt64, 7}})
	if width, height := g.Extent(); width.String() != "18446744073709551615" || height.Sign() != 0 {
		t.Errorf("the extent is %v × %v", width, height)
	}
	if got := g.InUnitSquare(); !slices.Equal(got, []Point{{0, 0}, {1, 0}}) {
		t.Errorf("got %v", got)
	}
}

func TestAGridHoldsAnyLength(t *testing.T) {
	at := func(x, y int64) [2]*big.Int {
		return [2]*big.Int{new(big.Int).Lsh(big.NewInt(x), 2000), new(big.Int).Lsh(big.NewInt(y), 2000)}
	}
	g := NewBigGrid([][2]*big.Int{at(-1, 0), at(3, 1), at(0, 2)})
	if got := g.InUnitSquare(); !slices.Equal(got, []Point{{0, 0}, {1, 0.25}, {0.25, 0.5}}) {
		t.Errorf("got %v", got)
	}
	if _, fits := g.Int64s(); fits || string(g.AppendX(nil, 0)) != at(-1, 0)[0].String() {
		t.Errorf("x is %.20s…", g.AppendX(nil, 0))
	}
	if points, fits := NewBigGrid([][2]*big.Int{{big.NewInt(-5), big.NewInt(6)}}).Int64s(); !fits || points[0] != [2]int64{-5, 6} {
		t.Errorf("short integers come back as %v", points)
	}
}
