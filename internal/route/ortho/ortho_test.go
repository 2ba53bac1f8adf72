package ortho

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"icconv/geom"
)

func boxEnd(x, y float64) End {
	end := End{Box: geom.RectAround(geom.Point{X: x, Y: y}, geom.Size{W: 40, H: 40})}
	for _, out := range []geom.Point{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}} {
		end.Gates = append(end.Gates, Gate{At: end.Box.Centre().Add(out.Scale(20)), Out: out, Play: 15, Stiffness: 0.2})
	}
	return end
}

func routerOf(t *testing.T, ends ...End) *Router {
	r := New(t.Context(), geom.Rect{Max: geom.Point{X: 600, Y: 600}}, len(ends))
	for _, end := range ends {
		r.AddBox(end.Box)
	}
	return r
}

// The search charges whole rows at once and the price goes obstacle by obstacle, so each checks the other.
func TestSearchAndPriceAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var ends []End
	for v := range 16 {
		ends = append(ends, boxEnd(float64(v%4*150+rng.IntN(50)), float64(v/4*150+rng.IntN(50))))
	}
	r := routerOf(t, ends...)
	for w := range 30 {
		pair := rng.Perm(len(ends))
		r.AddWire(ends[pair[0]], ends[pair[1]])
		wire := &r.wires[w]
		p := r.search(wire, widerMargin, false)
		searched := math.Inf(1)
		for _, goal := range r.grid.terminals(&wire.ends[1]) {
			searched = min(searched, r.grid.cost[goal.axis][goal.point]+goal.cost)
		}
		if priced := r.price(wire, p); math.Abs(priced.total-searched) > 0.01 || priced.unsound {
			t.Errorf("wire %d: the search says %.2f, and the price %+v", w, searched, priced)
		}
		r.lay(w, p)
	}
}

func TestAJogStandsMidwayBetweenItsBoxes(t *testing.T) {
	from, to := boxEnd(0, 0), boxEnd(200, 100)
	from.Gates, to.Gates = from.Gates[:1], to.Gates[2:3]
	r := routerOf(t, from, to)
	r.AddWire(from, to)
	r.Route()
	if line, _ := r.Wire(0); !slices.Equal(line, []geom.Point{{X: 20}, {X: 100}, {X: 100, Y: 100}, {X: 180, Y: 100}}) {
		t.Errorf("the wire is %v", line)
	}
}

func TestReroutingAvoidsATextAndCanBeUndone(t *testing.T) {
	from, to := boxEnd(0, 0), boxEnd(300, 0)
	r := routerOf(t, from, to)
	r.AddWire(from, to)
	r.Route()
	before, _ := r.Wire(0)
	text := geom.RectAround(geom.Point{X: 150}, geom.Size{W: 60, H: 50})
	r.AddText(text)
	undo := r.Reroute(0, 0)
	line, _ := r.Wire(0)
	for k := 1; k < len(line); k++ {
		if text.DistanceToSegment(line[k-1], line[k]) == 0 {
			t.Errorf("%v strikes the text", line)
		}
	}
	undo()
	if after, _ := r.Wire(0); !slices.Equal(before, after) {
		t.Errorf("the wire was %v and is %v", before, after)
	}
}

func TestRulerCountsAsASearchDoes(t *testing.T) {
	marks := []float64{-40, 0, 0.001, 0.002, 7, 300}
	var r ruler
	r.set(marks)
	for _, limit := range append([]float64{-1e9, -39, 0.0015, 299.9, 300.1, 1e9}, marks...) {
		if want, _ := slices.BinarySearch(marks, limit); r.count(limit) != want {
			t.Errorf("%d marks are below %v, not %d", want, limit, r.count(limit))
		}
	}
}
