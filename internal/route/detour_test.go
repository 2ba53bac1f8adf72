package route_test

import (
	"fmt"
	"testing"

	"icconv/diagram"
	"icconv/internal/route"
)

func TestDetoursEnterNoBox(t *testing.T) {
	for _, opts := range []route.Options{{Detour: true}, {Shape: diagram.EdgesCurved}, {Shape: diagram.EdgesPolyline}} {
		for seed := range uint64(8) {
			t.Run(fmt.Sprint(opts.Shape, seed), func(t *testing.T) {
				w := draw(t, scattered(seed, 25, 45, 4), opts)
				w.checkBoxes(t)
				if edges := w.result.Piercing(); len(edges) > 0 {
					t.Errorf("%d edges are said to enter a box", len(edges))
				}
			})
		}
	}
}

func TestEachShapeIsWhatItIsCalled(t *testing.T) {
	const text = `digraph { node [shape=box]; a [pos="0,0"]; b [pos="150,5"]; c [pos="300,0"]; a -> c }`
	shaped := func(shape diagram.EdgeShape) *diagram.Route {
		return draw(t, parse(t, text), route.Options{Shape: shape, Detour: true}).Edges[0].Route
	}
	if r := shaped(diagram.EdgesCurved); r == nil || !r.Curved {
		t.Errorf("curved gives %v", r)
	}
	if r := shaped(diagram.EdgesPolyline); r == nil || r.Curved || r.Rounded || len(r.Points) < 3 {
		t.Errorf("polyline gives %v", r)
	}
	if r := shaped(diagram.EdgesStraight); r != nil {
		t.Errorf("straight gives %v", r)
	}
}

func TestAnEdgeThatIsWalledInIsReported(t *testing.T) {
	const text = `digraph { node [shape=box, fixedsize=true, label=""]; a [pos="0,0"]; b [pos="400,0"]
		node [width=3, height=0.5]; n [pos="0,90"]; s [pos="0,-90"]
		node [width=0.5, height=3]; e [pos="90,0"]; w [pos="-90,0"]
		a -> b }`
	for _, shape := range []diagram.EdgeShape{diagram.EdgesOrtho, diagram.EdgesCurved, diagram.EdgesPolyline} {
		if edges := draw(t, parse(t, text), route.Options{Shape: shape}).result.Piercing(); len(edges) != 1 {
			t.Errorf("%s: %d edges are reported", shape, len(edges))
		}
	}
}

func TestRepeatedEdgesAndLoopsShowOneByOne(t *testing.T) {
	const text = `digraph { node [shape=box, height=0.8]; a [pos="0,0"]; b [pos="220,30"]; a -> b; b -> a; a -> b; a -> a; a -> a; b -> b }`
	inEveryShape(t, text, func(t *testing.T, w *drawing) {
		w.checkBoxes(t)
		w.checkApart(t)
		if count := w.result.Crossings(t.Context(), 0).Count; count > 0 {
			t.Errorf("there are %d crossings", count)
		}
	})
}

func TestGivenRoutesAndPlacesStay(t *testing.T) {
	const text = `digraph { a [pos="0,0"]; b [pos="200,0"]; a -> b [label=x, lp="100,90", pos="20,10 60,80 140,80 180,10"]; b -> a }`
	inEveryShape(t, text, func(t *testing.T, w *drawing) {
		if e := w.Edges[0]; len(e.Route.Points) != 4 || e.Route.Points[1].Y != 80 || e.Label.At.Y != 90 {
			t.Errorf("the route is %v and the label at %v", e.Route, e.Label.At)
		}
	})
}
