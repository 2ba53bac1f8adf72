package pipeline_test

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/geom"
	"icconv/pipeline"
	"icconv/verify"
)

var incremental = pipeline.Options{Incremental: true}

const petersen = "a--b--c--d--e--a; f--h--j--g--i--f; a--f; b--g; c--h; d--i; e--j;"

func centreOf(d *diagram.Diagram, id string) geom.Point {
	return d.Nodes[slices.IndexFunc(d.Nodes, func(n diagram.Node) bool { return n.ID == id })].Pos
}

// extended adds statements to the end of a DOT file.
func extended(dot []byte, statements string) string {
	return strings.TrimSuffix(strings.TrimSpace(string(dot)), "}") + "\n" + statements + "}"
}

func checkClear(t *testing.T, d *diagram.Diagram) {
	t.Helper()
	if report := judged(t, d, 0.1); report.BoxOverlapCount+report.PiercedCount > 0 {
		t.Errorf("boxes overlap at %v, and edges run through boxes at %v", report.BoxOverlaps, report.Pierced)
	}
}

func checkStayed(t *testing.T, before, after *diagram.Diagram) {
	t.Helper()
	for _, n := range before.Nodes {
		if at := centreOf(after, n.ID); at.Sub(n.Pos).Len() > 0.01 {
			t.Errorf("%s went from %v to %v", n.ID, n.Pos, at)
		}
	}
}

func TestPinsAreInGraphvizsUnits(t *testing.T) {
	for _, c := range []struct {
		text     string
		pinScale float64
	}{
		{text: `a [pos="1,0!"]; b [pos="3,2!"]`},
		{text: `node [pin=true]; a [pos="1,0"]; b [pos="3,2"]`},
		{text: `inputscale=72; a [pos="72,0!"]; b [pos="216,144!"]`},
		{text: `inputscale=2; a [pos="2,0!"]; b [pos="6,4!"]`},
		{text: `inputscale=2; a [pos="72,0!"]; b [pos="216,144!"]`, pinScale: 1},
		{text: `layout=nop2; a [pos="72,0!"]; b [pos="216,144!"]`},
	} {
		text := "graph { " + c.text + "; a -- b -- c -- a }"
		// Our own output must give the same again.
		for _, opts := range []pipeline.Options{{PinScale: c.pinScale}, {}, incremental} {
			d := parse(t, text)
			warnings := lay(t, d, opts)
			if a, b := centreOf(d, "a"), centreOf(d, "b"); a != (geom.Point{X: 72}) || b != (geom.Point{X: 216, Y: 144}) || warnings != "" || d.Unshown != nil {
				t.Errorf("%s\nputs a at %v and b at %v, and says %q %v", text, a, b, warnings, d.Unshown)
			}
			checkClear(t, d)
			text = string(write(t, d, "dot"))
		}
	}
}

func TestOnePinOnlyShiftsTheDrawing(t *testing.T) {
	free, pinned := laid(t, parse(t, "graph {"+petersen+"}"), pipeline.Readable), laid(t, parse(t, "graph {"+petersen+`a [pos="-2,5!"] }`), pipeline.Readable)
	by := geom.Point{X: -144, Y: 360}.Sub(centreOf(free, "a"))
	for v := range free.Nodes {
		free.Nodes[v].MoveTo(free.Nodes[v].Pos.Add(by))
	}
	checkStayed(t, free, pinned)
}

func TestPinsKeepTheGuaranteeWhereTheyAllowIt(t *testing.T) {
	var grid strings.Builder
	for i := range 20 {
		fmt.Fprintf(&grid, "n%d%d -- n%[1]d%[3]d; n%[2]d%[1]d -- n%[3]d%[1]d;", i/4, i%4, i%4+1)
	}
	for name, text := range map[string]string{
		"two pins":     petersen + `a [pos="0,0!"]; c [pos="4,3!"]`,
		"four corners": grid.String() + `n00 [pos="0,0!"]; n04 [pos="0,5!"]; n40 [pos="7,0!"]; n44 [pos="7,5!"]`,
		"components":   `a [pos="0,0!"]; x [pos="3,0!"]; a -- b -- c -- a; x -- y -- z -- x; p -- q -- r -- p; alone`,
		"groups":       `subgraph cluster_l { label=left; a [pos="0,0!"]; b; c } subgraph cluster_r { x [pos="4,0!"]; y } a -- b -- c -- y -- x -- a`,
	} {
		t.Run(name, func(t *testing.T) {
			given, d := parse(t, "graph {"+text+"}"), parse(t, "graph {"+text+"}")
			warnings := lay(t, d, pipeline.Options{Strict: true})
			if report := judged(t, d, 0.1); report.IC != verify.Yes || report.RightAngled != verify.Yes || warnings != "" {
				t.Errorf("IC %v, square %v, warned %q", report.IC, report.RightAngled, warnings)
			}
			for v, n := range given.Nodes {
				if n.Pinned && d.Nodes[v].Pos != n.Pos.Scale(72) {
					t.Errorf("%s is at %v", n.ID, d.Nodes[v].Pos)
				}
			}
			checkClear(t, d)
			checkGroups(t, d)
		})
	}
}

func TestWhatPinsCostIsSaid(t *testing.T) {
	for text, want := range map[string]string{
		`a [pos="0,0"]; b [pos="3,1"]; c [pos="3,0"]; d [pos="0,1"]; a -- b; c -- d`: "planar, but keeping the pinned positions cost that guarantee; drawn with 1 crossing",
		`a [pos="0,0"]; b [pos="4,0"]; c [pos="2,0.1"]; a -- b`:                      "cost that guarantee; drawn with 0 crossings",
		`a [pos="0,0"]; b [pos="0.2,0"]`:                                             `make boxes overlap: "a" and "b"`,
	} {
		text = "graph { node [pin=true]; " + text + " }"
		if warnings := lay(t, parse(t, text), pipeline.Options{}); !strings.Contains(warnings, want) {
			t.Errorf("%s warns %q, want %q", text, warnings, want)
		}
		if err := pipeline.Layout(t.Context(), parse(t, text), pipeline.Options{Strict: true}); !errors.Is(err, pipeline.ErrUndecided) {
			t.Errorf("%s, if strict, gives %v", text, err)
		}
	}
	if err := pipeline.Layout(t.Context(), parse(t, `graph { a [pos="1e12,0!"]; a -- b }`), pipeline.Options{}); !errors.Is(err, diagram.ErrLimit) {
		t.Errorf("a pin that is far out gives %v", err)
	}
}

const shop = `digraph { subgraph cluster_s { label=Store; cart; stock; till } door -> cart [label=take]; cart -> stock; cart -> till;
	stock -> till; till -> door; till -> door [label=again]; till -> till; stock -> depot; depot -> farm }`

func TestOneMoreNodeLeavesThePicture(t *testing.T) {
	for _, format := range []string{"dot", "graphml", "json", "ipe"} {
		t.Run(format, func(t *testing.T) {
			file := write(t, laid(t, parse(t, shop), pipeline.Readable), format)
			before, after := parse(t, file), parse(t, file)
			farm := slices.IndexFunc(after.Nodes, func(n diagram.Node) bool { return n.ID == "farm" })
			after.Edges = append(after.Edges, diagram.Edge{Source: diagram.End(farm), Target: diagram.End(len(after.Nodes))})
			after.Nodes = append(after.Nodes, diagram.Node{ID: "field"})
			lay(t, after, incremental)
			checkStayed(t, before, after)
			checkClear(t, after)
			for i, e := range before.Edges {
				now := after.Edges[i]
				if e.Route != nil && !reflect.DeepEqual(e.Route, now.Route) || e.Label != nil && e.Label.At != nil && *e.Label.At != *now.Label.At {
					t.Errorf("edge %d or its label has moved", i)
				}
			}
			if before.Groups[0].Box != after.Groups[0].Box {
				t.Errorf("the group went from %v to %v", before.Groups[0].Box, after.Groups[0].Box)
			}
			if length := centreOf(after, "field").Sub(centreOf(after, "farm")).Len(); length > 150 || len(after.Crossings) > 0 {
				t.Errorf("the new edge is %g long, and the crossings are %v", length, after.Crossings)
			}
		})
	}
}

func TestNewPartsAreFittedIn(t *testing.T) {
	file := write(t, laid(t, parse(t, shop), pipeline.Readable), "dot")
	for name, added := range map[string]string{
		"a subtree":   "farm -> {a b}; a -> {c d}; b -> {e f}",
		"components":  "x -> y -> z -> x; alone",
		"a new group": "subgraph cluster_n { label=New; a -> b } farm -> a",
		"a triangle":  "depot -> a -> farm",
	} {
		t.Run(name, func(t *testing.T) {
			d := parse(t, extended(file, added))
			if warnings := lay(t, d, incremental); warnings != "" || len(d.Crossings) > 0 {
				t.Errorf("warned %q, with the crossings %v", warnings, d.Crossings)
			}
			checkStayed(t, parse(t, file), d)
			checkClear(t, d)
			checkGroups(t, d)
		})
	}
}

func TestAForcedCrossingIsSquare(t *testing.T) {
	d := parse(t, `graph { node [shape=point]; a [pos="0,0"]; b [pos="40,0"]; c [pos="17,33"]; hub [pos="19,11"];
		a -- b -- c -- a; hub -- {a b c}; node [shape=box]; hub -- new }`)
	lay(t, d, incremental)
	if report := judged(t, d, 0.1); report.CrossingCount != 1 || report.RightAngled != verify.Yes {
		t.Errorf("%d crossings, the sharpest at %g°", report.CrossingCount, report.MinCrossingAngle)
	}
}

func TestRoomIsMadeOnlyWhereItIsNeeded(t *testing.T) {
	const row = `graph { node [shape=box]; subgraph cluster_a { bb="-35,-26,35,26"; a [pos="0,0"] %s }
		e [pos="80,0" %s]; w [pos="-80,0"]; n [pos="0,60"]; s [pos="0,-60"]; far [pos="300,300"] }`
	for name, text := range map[string]string{
		"a new member":   fmt.Sprintf(row, "; a -- new", ""),
		"a longer label": fmt.Sprintf(row, "", `, label="a much longer label"`),
	} {
		t.Run(name, func(t *testing.T) {
			before, d := parse(t, text), parse(t, text)
			lay(t, d, incremental)
			checkGroups(t, d)
			var moved []string
			for v, n := range before.Nodes {
				if n.Placed && n.Pos != d.Nodes[v].Pos {
					moved = append(moved, n.ID)
				}
				if n.Placed && n.ID != "a" && d.Nodes[v].Box().Overlaps(d.Groups[0].Box) {
					t.Errorf("%s lies on the group", n.ID)
				}
			}
			if len(moved) != 1 || moved[0] == "far" {
				t.Errorf("%v moved", moved)
			}
		})
	}
}

func TestStaleRoutesAreDrawnAnew(t *testing.T) {
	const text = `graph { a [pos="0,0"]; b [pos="%s"]; c [pos="%s"]; a -- b [pos="20,12 60,80 140,80 180,12"] }`
	for _, c := range []struct {
		b, c  string
		stays bool
	}{{"200,0", "100,-90", true}, {"200,-100", "100,160", false}, {"200,0", "100,63", false}} {
		file := fmt.Sprintf(text, c.b, c.c)
		d := parse(t, file)
		lay(t, d, incremental)
		if reflect.DeepEqual(d.Edges[0].Route, parse(t, file).Edges[0].Route) != c.stays {
			t.Errorf("%s gives the route %v", file, d.Edges[0].Route)
		}
	}
}

func TestPositionsWithoutAUnitKeepTheirShape(t *testing.T) {
	for _, text := range []string{
		`graph { a [pos="0,0"]; b [pos="2,0"]; c [pos="2,1"]; a -- b -- c -- d }`,
		`{"nodes": [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 0.2, "y": 0}, {"id": "c", "x": 0.2, "y": 0.1}, {"id": "d"}], "edges": [{"source": "c", "target": "d"}]}`,
	} {
		d := parse(t, text)
		lay(t, d, incremental)
		checkClear(t, d)
		if b, c := centreOf(d, "b"), centreOf(d, "c"); b.Y != 0 || c != (geom.Point{X: b.X, Y: b.X / 2}) || b.X > 150 {
			t.Errorf("%s puts b at %v and c at %v", text, b, c)
		}
	}
}

func TestAPileIsNoDrawing(t *testing.T) {
	d := parse(t, `graph { node [pos="0,0"];`+petersen+"}")
	lay(t, d, incremental)
	free := parse(t, "graph {"+petersen+"}")
	lay(t, free, pipeline.Options{})
	checkStayed(t, free, d)
}
