package scene_test

import (
	"math"
	"slices"
	"testing"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/scene"
	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

var red, blue = diagram.RGB(255, 0, 0), diagram.RGB(0, 0, 255)

// open paints statements about two nodes, a at the origin and b 200 points to its right.
func open(t *testing.T, statements string) *scene.Scene {
	t.Helper()
	d := trial.Read(t, `digraph { a [pos="0,0"]; b [pos="200,0"]; `+statements+`}`)
	s, err := scene.Open(trial.Lay(t, d, pipeline.Options{Layout: "keep"}), nil)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func near(a, b float64) bool { return math.Abs(a-b) < 0.3 }

func TestEdgesOfSeveralColours(t *testing.T) {
	s := open(t, `a -> b [color="red:invis:blue", dir=none]; a -> b [color="red;0.25:blue", fillcolor=red, pos="0,0 9,0 99,0 200,0"]`)
	if m := s.Edge(0).Marks; len(m) != 2 || m[0].Pen.Color != red || m[1].Pen.Color != blue || !near(m[1].Path.Points[0].Sub(m[0].Path.Points[0]).Len(), 4) {
		t.Errorf("not two lines 4 points apart: %+v", m)
	}
	m := s.Edge(1).Marks
	if !near(3*geom.Length(m[0].Path.Points), geom.Length(m[1].Path.Points)) || m[0].Pen.Color != red || m[2].Pen.Color != blue || m[2].Fill != red {
		t.Errorf("not a quarter in red, and a blue head filled in red: %+v", m)
	}
}

func TestTaperPointsTheWayOfTheEdge(t *testing.T) {
	for direction, wideAt := range map[string]float64{"forward": 27, "back": 173, "both": 100} {
		outline := open(t, `a -> b [style=tapered, penwidth=10, arrowhead=none, arrowtail=none, dir=`+direction+`]`).Edge(0).Marks[0].Path.Points
		widest := slices.MaxFunc(outline, func(p, q geom.Point) int { return int(100 * (p.Y - q.Y)) })
		if !near(widest.X, wideAt) || !near(widest.Y, 5) {
			t.Errorf("%s: widest at %v", direction, widest)
		}
	}
}

func TestFillsOfSeveralColours(t *testing.T) {
	s := open(t, `a [shape=box, style=striped, fillcolor="red;0.25:blue"]; b [style=filled, fillcolor="red:blue", gradientangle=90]`)
	if m := s.Node(0).Marks; !near(m[0].Path.Bounds().Max.X, -13.5) || m[0].Fill != red || !near(m[1].Path.Bounds().Max.X, 27) {
		t.Errorf("stripes: %+v", m)
	}
	g := s.Node(1).Marks[0].Gradient
	if g.ColorAt(g.OffsetAt(geom.Point{X: 200, Y: -19})) != red || g.ColorAt(g.OffsetAt(geom.Point{X: 210, Y: 19})) != blue {
		t.Errorf("the gradient does not run upwards: %+v", g)
	}
}

func TestPages(t *testing.T) {
	for settings, want := range map[string]geom.Size{
		"": {W: 263, H: 45}, "pad=1": {W: 399, H: 181}, `pad=0; margin="1,0"`: {W: 399, H: 37}, "rotate=90": {W: 45, H: 263},
		`size="10,10"`: {W: 263, H: 45}, `size="10,10!"`: {W: 720, H: 124},
	} {
		if got := open(t, settings).Size(); got != want {
			t.Errorf("%s: %v, want %v", settings, got, want)
		}
	}
}

func TestLabelsKeepToTheirSides(t *testing.T) {
	s := open(t, `label=caption; labeljust=r; labelloc=t; node [shape=box]; a [height=2, labelloc=t]; b [height=2, shape=box, labelloc=b]`)
	top, bottom, caption := s.Node(0).Labels[0].Box, s.Node(1).Labels[0].Box, s.Caption().Labels[0].Box
	if top.Min.Y < 40 || !s.Node(0).Figure.Contains(top.Max) || bottom.Min.Y > -68 || caption.Max.X < 227 || caption.Min.Y < 72 {
		t.Errorf("%v, %v and %v", top, bottom, caption)
	}
}

func TestRulesAndSidesOfCells(t *testing.T) {
	lines := func(table string) (count int) {
		for _, m := range open(t, "a [shape=plain, label=<"+table+">]").Node(0).Marks {
			if !m.Path.Closed {
				count++
			}
		}
		return count
	}
	const rows = `<tr><td>a</td><td>b</td></tr><tr><td>c</td><td>d</td></tr></table>`
	for table, want := range map[string]int{
		`<table rows="*" columns="*">` + rows: 4, `<table rows="*">` + rows: 2, `<table sides="tb">` + rows: 2, `<table rows="*" style="invis">` + rows: 0,
	} {
		if got := lines(table); got != want {
			t.Errorf("%s has %d lines, want %d", table, got, want)
		}
	}
}

func TestOrderOfPainting(t *testing.T) {
	for statements, want := range map[string]scene.Kind{"a -> b": scene.Node, "outputorder=nodesfirst; a -> b": scene.Edge, "a -> b [headclip=false]": scene.Edge} {
		if all := slices.Collect(open(t, statements).Elements()); len(all) != 3 || all[2].Kind != want {
			t.Errorf("%s: the last of %d is of kind %d", statements, len(all), all[len(all)-1].Kind)
		}
	}
}

func TestAMissingIconLeavesAFrame(t *testing.T) {
	s := open(t, `a [shape=none, image="gone.png", label=""]; b [shape=none, image="gone.png"]`)
	if bare, labelled := s.Node(0).Marks, s.Node(1).Marks; len(bare) != 1 || labelled != nil {
		t.Errorf("%+v and %+v", bare, labelled)
	}
}
