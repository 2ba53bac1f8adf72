package route_test

import (
	"slices"
	"testing"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/route"
)

func TestCrossingsAreThoseThatShow(t *testing.T) {
	// The first edge runs along y = 0 from x = 0 to 400.
	for name, c := range map[string]struct {
		way  []geom.Point
		want int
	}{
		"across":                {[]geom.Point{{X: 100, Y: 100}, {X: 100, Y: -100}}, 1},
		"there and back":        {[]geom.Point{{X: 100, Y: 100}, {X: 200, Y: -50}, {X: 300, Y: 100}}, 2},
		"at a bend":             {[]geom.Point{{X: 100, Y: 100}, {X: 200}, {X: 100, Y: -100}}, 1},
		"touching":              {[]geom.Point{{X: 100, Y: 100}, {X: 200}, {X: 300, Y: 100}}, 0},
		"round the end":         {[]geom.Point{{X: 100, Y: 100}, {X: -80}, {X: 100, Y: -100}}, 0},
		"where a node hides it": {[]geom.Point{{X: 10, Y: 100}, {X: 10, Y: -100}}, 0},
	} {
		d := parse(t, `graph { a [pos="0,0"]; b [pos="400,0"]; c; d; a -- b; c -- d }`)
		d.Nodes[2].MoveTo(c.way[0])
		d.Nodes[3].MoveTo(c.way[len(c.way)-1])
		d.Edges[1].Route = &diagram.Route{Points: c.way}
		if got := draw(t, d, route.Options{}).result.Crossings(t.Context(), 5); got.Count != c.want || len(got.Pairs) != c.want {
			t.Errorf("%s: %+v, want %d", name, got, c.want)
		}
	}
}

func TestInvisibleEdgesCrossNothing(t *testing.T) {
	d := parse(t, `graph { a [pos="0,0"]; b [pos="200,0"]; c [pos="100,90"]; d [pos="100,-90"]; a -- b; c -- d [style=invis] }`)
	if result := draw(t, d, route.Options{}).result; result.IsPlain() || result.Crossings(t.Context(), 5).Count != 0 {
		t.Error("the hidden edge counts")
	}
}

func TestCrossingsAgreeWithComparingAllPairs(t *testing.T) {
	for _, shape := range everyShape {
		for seed := range uint64(4) {
			w := draw(t, scattered(seed, 25, 50, 4), route.Options{Shape: shape})
			var want [][2]int
			for i := range w.Edges {
				for j := i + 1; j < len(w.Edges); j++ {
					if properCrossings(w.picture.Course(i).Flatten(0.3), w.picture.Course(j).Flatten(0.3))%2 == 1 {
						want = append(want, [2]int{i, j})
					}
				}
			}
			got := w.result.Crossings(t.Context(), 1000)
			for _, pair := range want {
				if !slices.Contains(got.Pairs, pair) && !w.tipsMeet(pair) {
					t.Errorf("%q, seed %d: %s crosses %s", shape, seed, w.name(pair[0]), w.name(pair[1]))
				}
			}
			for _, pair := range got.Pairs {
				if properCrossings(w.picture.Course(pair[0]).Flatten(0.3), w.picture.Course(pair[1]).Flatten(0.3)) == 0 {
					t.Errorf("%q, seed %d: %s does not cross %s", shape, seed, w.name(pair[0]), w.name(pair[1]))
				}
			}
		}
	}
}

// tipsMeet reports whether one of two edges ends on the other.
func (w *drawing) tipsMeet(pair [2]int) bool {
	for k, i := range pair {
		for _, tip := range w.tips(i) {
			if w.gap(pair[1-k], geom.Bounds(tip)) < 2.5 {
				return true
			}
		}
	}
	return false
}

func properCrossings(one, other []geom.Point) (count int) {
	isLeft := func(a, b, p geom.Point) bool { return b.Sub(a).Cross(p.Sub(a)) > 0 }
	for i := 1; i < len(one); i++ {
		for j := 1; j < len(other); j++ {
			a, b, c, d := one[i-1], one[i], other[j-1], other[j]
			if isLeft(a, b, c) != isLeft(a, b, d) && isLeft(c, d, a) != isLeft(c, d, b) {
				count++
			}
		}
	}
	return count
}
