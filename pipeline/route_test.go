package pipeline_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/pipeline"
)

// isOrthogonal reports whether every edge has a route of horizontal and vertical segments.
func isOrthogonal(d *diagram.Diagram) bool {
	for _, e := range d.Edges {
		if e.Route == nil || e.Route.Curved {
			return false
		}
		for k, p := range e.Route.Points[1:] {
			if step := p.Sub(e.Route.Points[k]); min(math.Abs(step.X), math.Abs(step.Y)) > 1e-6 {
				return false
			}
		}
	}
	return true
}

func TestWhoDecidesTheEdgesShape(t *testing.T) {
	const body = `a [pos="0,0"]; b [pos="150,90"]; c [pos="-40,200"]; a -> b -> c -> a }`
	for _, c := range []struct {
		splines string
		opts    pipeline.Options
		want    string
	}{
		{"true", pipeline.Options{Edges: diagram.EdgesOrtho}, "ortho"},
		{"true", pipeline.Options{Layout: pipeline.Keep, Edges: diagram.EdgesOrtho}, "ortho"},
		{"ortho", pipeline.Options{}, "ortho"},
		{"ortho", pipeline.Options{Layout: pipeline.Keep}, "ortho"},
		{"ortho", pipeline.Options{Edges: diagram.EdgesStraight}, "straight"},
		{"ortho", pipeline.Options{Strict: true}, "straight"},
		{"ortho", pipeline.Options{Layout: pipeline.RAC}, "straight"},
		{"none", pipeline.Options{}, "none"},
		{"none", pipeline.Options{Edges: diagram.EdgesOrtho}, "ortho"},
		{"none", pipeline.Options{Layout: pipeline.Straight}, "straight"},
	} {
		d := parse(t, "digraph { splines="+c.splines+"; "+body)
		lay(t, d, c.opts)
		got := "straight"
		if pictureOf(t, d).count("edge") == 0 {
			got = "none"
		} else if isOrthogonal(d) {
			got = "ortho"
		}
		if got != c.want {
			t.Errorf("splines=%s under %q with edges %q gives %s, not %s", c.splines, c.opts.Layout, c.opts.Edges, got, c.want)
		}
	}
}

func TestGridLayoutsRefuseAnEdgeShape(t *testing.T) {
	for _, layout := range []string{pipeline.Straight, pipeline.RAC, pipeline.RACAxis} {
		err := pipeline.Layout(t.Context(), parse(t, "graph { a -- b }"), pipeline.Options{Layout: layout, Edges: diagram.EdgesOrtho})
		if err == nil || !strings.Contains(err.Error(), "straight edges") {
			t.Errorf("%s: %v", layout, err)
		}
	}
}

func TestKeepReroutesOnlyWhenAsked(t *testing.T) {
	const text = `digraph { a [pos="0,0"]; b [pos="200,70"]; a -> b [label=x, lp="400,400", pos="20,10 60,180 140,180 190,88"] }`
	d := laid(t, parse(t, text), pipeline.Keep)
	if e := d.Edges[0]; !e.Route.Curved || e.Label.At.X != 400 {
		t.Errorf("the file's route and label are gone: %v, %v", e.Route, e.Label.At)
	}
	lay(t, d, pipeline.Options{Layout: pipeline.Keep, Edges: diagram.EdgesOrtho})
	if at := d.Edges[0].Label.At; !isOrthogonal(d) || at.X > 250 || d.Nodes[1].Pos.X != 200 || d.Nodes[1].Pos.Y != 70 {
		t.Errorf("the route is %v, the label at %v and b at %v", d.Edges[0].Route, at, d.Nodes[1].Pos)
	}
}

func TestCrossingsFollowTheRoutes(t *testing.T) {
	// The straight edges cross, and orthogonal ones need not.
	const square = `graph { node [shape=box]; a [pos="0,0"]; b [pos="400,400"]; c [pos="150,250"]; d [pos="250,150"]; a -- b; c -- d`
	for _, c := range []struct {
		more         string
		shape        diagram.EdgeShape
		listed, seen int
	}{{"", "", 1, 1}, {"; a -- b", "", 1, 2}, {"; a -- b", diagram.EdgesPolyline, 2, 2}, {"", diagram.EdgesOrtho, 0, 0}} {
		d := parse(t, square+c.more+"}")
		lay(t, d, pipeline.Options{Layout: pipeline.Keep, Edges: c.shape})
		if d.Crossings == nil || len(d.Crossings) != c.listed || d.SeenCrossings != c.seen {
			t.Errorf("%+v: %v are listed and %d seen", c, d.Crossings, d.SeenCrossings)
		}
	}
}

func TestALabelWithoutRoomIsNamed(t *testing.T) {
	const text = `digraph { node [shape=box, fixedsize=true, width=4, height=4]; a [pos="0,0"]; b [pos="310,0"]; a -> b [label="far too long for the gap"] }`
	if warnings := lay(t, parse(t, text), pipeline.Options{Layout: pipeline.Keep}); !strings.Contains(warnings, `1 label: "far too long for the gap"`) {
		t.Errorf("the warnings are %q", warnings)
	}
}

// wheelOfLabels returns a planar graph whose spokes and rim all have labels, two ways.
func wheelOfLabels(spokes int, around string) string {
	text := ""
	for k := range spokes {
		text += fmt.Sprintf("hub -> n%d [label=\"going out by %[1]d\"]; n%[1]d -> hub [label=\"coming back by %[1]d\"]; n%[1]d -> n%d [label=next]\n", k, (k+1)%spokes)
	}
	return fmt.Sprintf(around, text)
}

func TestReadableMakesRoomForLabels(t *testing.T) {
	for _, shape := range []diagram.EdgeShape{"", diagram.EdgesOrtho} {
		for _, text := range []string{
			wheelOfLabels(4, "digraph { %s }"),
			wheelOfLabels(3, "digraph { subgraph cluster_g { %s } out -> n0 }"),
			`digraph { subgraph cluster_g { a -> b [label="a label wider than its group"]; b -> c [label="and another one just as wide"] } x -> a }`,
		} {
			d := parse(t, text)
			if warnings := lay(t, d, pipeline.Options{Edges: shape}); warnings != "" {
				t.Errorf("%q: %s\n%s", shape, warnings, text)
			}
			checkGroups(t, d)
		}
	}
}

func TestGridLayoutsMakeRoomForLabels(t *testing.T) {
	for _, layout := range []string{pipeline.Straight, pipeline.RAC} {
		d := parse(t, `digraph { edge [label="one of six labels"]; a -> b -> c -> a; b -> a -> c -> b }`)
		if warnings := lay(t, d, pipeline.Options{Layout: layout}); warnings != "" {
			t.Errorf("%s: %s", layout, warnings)
		}
	}
}
