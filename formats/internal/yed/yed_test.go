package yed

import (
	"slices"
	"testing"

	"icconv/diagram"
	"icconv/geom"
)

func TestShapesOfGenericNodes(t *testing.T) {
	for configuration, want := range map[string]diagram.NodeStyle{
		"com.yworks.flowchart.decision":      {Shape: diagram.ShapeDiamond},
		"com.yworks.flowchart.terminator":    {Shape: diagram.ShapeRectangle, Rounded: true},
		"com.yworks.bpmn.Event.withShadow":   {Shape: diagram.ShapeEllipse},
		"com.yworks.somethingYetToBeDevised": {Shape: diagram.ShapeRectangle},
	} {
		if got := Outline("", configuration); got != want {
			t.Errorf("%s: got %+v", configuration, got)
		}
	}
}

func TestAShapeThatYEdLacksIsSaidToBeUnfaithful(t *testing.T) {
	for shape, want := range map[diagram.Shape]bool{diagram.ShapeDefault: true, diagram.ShapeHexagon: true, diagram.ShapePentagon: false, diagram.ShapeCylinder: false} {
		if name, faithful := ShapeName(diagram.NodeStyle{Shape: shape}); name == "" || faithful != want {
			t.Errorf("shape %d is a %q, faithful: %t", shape, name, faithful)
		}
	}
}

func TestTextThatLooksLikeMarkupStaysText(t *testing.T) {
	for _, text := range []string{"a <b> c", "<html><b>x</b>", "<HTML>two\nlines &amp;"} {
		if got := Label(&diagram.Diagram{}, Literal(text), "center", diagram.Font{}); got.Text != text {
			t.Errorf("%q reads back as %q", text, got.Text)
		}
	}
}

func pair(layout string, route ...geom.Point) *diagram.Diagram {
	size := geom.Size{W: 20, H: 20}
	return &diagram.Diagram{Layout: layout, Nodes: []diagram.Node{{Size: size}, {Pos: geom.Point{X: 100, Y: 50}, Size: size}},
		Edges: []diagram.Edge{{Source: 0, Target: 1, Route: &diagram.Route{Points: route}}}}
}

func TestOnlyRoutedEdgesLeaveTheCentres(t *testing.T) {
	bend := geom.Point{X: 60, Y: 20}
	for layout, want := range map[string][]geom.Point{
		"flow":     {{X: 10, Y: -5}, bend, {X: 90, Y: 55}},
		"readable": {{}, bend, {X: 100, Y: 50}},
	} {
		d := pair(layout, geom.Point{X: 10, Y: -5}, bend, geom.Point{X: 90, Y: 55})
		if got := NewCourses(d, Routes{}).Course(&d.Edges[0]); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", layout, got, want)
		}
	}
}

func TestAnEdgeOutOfAClosedFolderStartsOnIt(t *testing.T) {
	d := pair("keep")
	d.Groups = []diagram.Group{{Nodes: []int{0}, Closed: true, Box: geom.RectAround(geom.Point{X: 5}, geom.Size{W: 80, H: 80}), ClosedSize: geom.Size{W: 6, H: 4}}}
	if boxes := NewBoxes(d).Of(&d.Edges[0]); boxes[0] != geom.RectAround(geom.Point{X: 5}, geom.Size{W: 6, H: 4}) || boxes[1] != d.Nodes[1].Box() {
		t.Errorf("got %v", boxes)
	}
}
