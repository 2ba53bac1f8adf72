package spatial

import (
	"math"
	"math/rand/v2"
	"testing"

	"icconv/geom"
)

func TestQueriesShowAllThatMeetThemOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// Some points lie outside the index's bounds.
	point := func() geom.Point { return geom.Point{X: 1400*random.Float64() - 200, Y: 1400*random.Float64() - 200} }
	box := func() geom.Rect { return geom.RectAround(point(), geom.Size{W: 90, H: 40}) }
	const n = 300
	index := New[int](geom.Rect{Max: geom.Point{X: 1000, Y: 1000}}, n)
	var boxes [n]geom.Rect
	var segments [n][2]geom.Point
	for i := range n {
		index.Remove(index.AddSegment(point(), point(), -1))
		boxes[i], segments[i] = box(), [2]geom.Point{point(), point()}
		index.AddBox(boxes[i], i)
		index.AddSegment(segments[i][0], segments[i][1], n+i)
	}
	shownInAll := 0
	for range 100 {
		place, a, b := box(), point(), point()
		byBox, bySegment := map[int]int{}, map[int]int{}
		index.NearBox(place, func(i *int) { byBox[*i]++ })
		index.NearSegment(a, b, func(i *int) { bySegment[*i]++ })
		shownInAll += len(byBox)
		if byBox[-1]+bySegment[-1] > 0 {
			t.Fatal("a removed value was shown")
		}
		for i := range n {
			_, _, entersPlace := place.Clip(segments[i][0], segments[i][1])
			_, _, entersBox := boxes[i].Clip(a, b)
			if boxes[i].Overlaps(place) && byBox[i] != 1 || entersPlace && byBox[n+i] != 1 || entersBox && bySegment[i] != 1 {
				t.Fatalf("box or segment %d was not shown exactly once", i)
			}
		}
	}
	if shownInAll > 100*2*n/4 {
		t.Errorf("small queries showed %d values: the grid sorts out too little", shownInAll)
	}
}

func TestWildCoordinatesAreHarmless(t *testing.T) {
	for _, wild := range []float64{math.NaN(), math.Inf(1), 1e300} {
		far := geom.Point{X: wild, Y: -wild}
		index := New[int](geom.Bounds(geom.Point{}, far), 10)
		index.AddSegment(geom.Point{}, far, 1)
		shown := 0
		index.NearSegment(geom.Point{}, far, func(*int) { shown++ })
		if shown != 1 {
			t.Errorf("%v: shown %d times", wild, shown)
		}
	}
}
