package pipeline_test

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/route"
	"icconv/pipeline"
)

// flowed lays a diagram out, and fails on any fault or warning.
func flowed(t *testing.T, d *diagram.Diagram) *diagram.Diagram {
	t.Helper()
	if warnings := lay(t, d, pipeline.Options{Layout: pipeline.Flow}); warnings != "" {
		t.Errorf("warnings: %s", warnings)
	}
	if faults := flowFaults(d); faults != nil {
		t.Errorf("faults: %s", strings.Join(faults, "; "))
	}
	return d
}

func nodeNamed(d *diagram.Diagram, id string) *diagram.Node {
	return &d.Nodes[slices.IndexFunc(d.Nodes, func(n diagram.Node) bool { return n.ID == id })]
}

// rowsOf spells a drawing's rows in the order of reading, as "a / b c", without the given nodes.
func rowsOf(d *diagram.Diagram, without ...string) string {
	place := func(n diagram.Node) (along, across float64) {
		return [...]float64{diagram.Down: -n.Pos.Y, diagram.Up: n.Pos.Y, diagram.Right: n.Pos.X, diagram.Left: -n.Pos.X}[d.Flow],
			[...]float64{diagram.Down: n.Pos.X, diagram.Up: n.Pos.X, diagram.Right: -n.Pos.Y, diagram.Left: -n.Pos.Y}[d.Flow]
	}
	nodes := slices.DeleteFunc(slices.Clone(d.Nodes), func(n diagram.Node) bool { return slices.Contains(without, n.ID) })
	slices.SortFunc(nodes, func(a, b diagram.Node) int {
		aAlong, aAcross := place(a)
		bAlong, bAcross := place(b)
		return cmp.Or(cmp.Compare(aAlong, bAlong), cmp.Compare(aAcross, bAcross))
	})
	var words []string
	for i, n := range nodes {
		along, _ := place(n)
		if before, _ := place(nodes[max(0, i-1)]); along != before {
			words = append(words, "/")
		}
		words = append(words, n.ID)
	}
	return strings.Join(words, " ")
}

func TestFlowRowsAndOrder(t *testing.T) {
	for name, c := range map[string]struct{ text, rows string }{
		"siblings":          {`digraph { r -> {b a}; r -> c }`, "r / b a c"},
		"operands":          {`digraph { x -> minus; y -> minus }`, "x y / minus"},
		"left to right":     {`digraph { rankdir=LR; r -> a; r -> b }`, "r / a b"},
		"upwards":           {`digraph { rankdir=BT; r -> a; r -> b }`, "r / a b"},
		"right to left":     {`digraph { rankdir=RL; r -> a; r -> b }`, "r / a b"},
		"components":        {`digraph { a; b -> c; d; e -> f }`, "a b d e / c f"},
		"undirected":        {`graph { r -- a; r -- b; a -- c }`, "r / a b / c"},
		"way back":          {`digraph { a -> b -> c -> d; c -> a; d -> a }`, "a / b / c / d"},
		"late start":        {`digraph { b; a; a -> b -> c -> a; start -> a }`, "start / a / b / c"},
		"two-way ring":      {`digraph { a -> b -> c -> d -> a; b -> a; c -> b; d -> c; a -> d }`, "a / b d / c"},
		"same":              {`digraph { a -> b -> c; a -> d; {rank=same; c; d} }`, "a / b / c d"},
		"min":               {`digraph { a -> b -> c; d -> c; {rank=min; d} }`, "a d / b / c"},
		"max":               {`digraph { a -> b -> c; a -> d; {rank=max; d} }`, "a / b / c d"},
		"source":            {`digraph { a -> b; d -> b; {rank=source; d} }`, "d / a / b"},
		"sink":              {`digraph { a -> b; a -> d; {rank=sink; d} }`, "a / b / d"},
		"min of a cluster":  {`digraph { t -> a; subgraph cluster_0 { a -> b -> c; d -> c; {rank=min; d} } }`, "t / a d / b / c"},
		"newrank":           {`digraph { newrank=true; subgraph cluster_0 { a -> b } subgraph cluster_1 { c } {rank=same; b; c} }`, "a / b c"},
		"edge within a row": {`digraph { r -> {a b}; {rank=same; b -> a} }`, "r / b a"},
		"constraint":        {`digraph { a -> b; a -> c; b -> c [constraint=false] }`, "a / b c"},
		"minlen":            {`digraph { a -> b [minlen=2]; a -> c }`, "a / c / b"},
		"minlen 0":          {`digraph { a -> b [minlen=0] }`, "a b"},
		"weight":            {`digraph { a -> b -> c -> d; a -> e; e -> d [weight=5] }`, "a / b / c e / d"},
		"invisible":         {`digraph { a -> b [style=invis] }`, "a / b"},
		"ordering out":      {`digraph { ordering=out; r -> a; r -> b; r -> c; a -> x; c -> x; b -> y; {rank=same; x; y} {rank=same; a; b; c} }`, "r / a b c / x y"},
		"ordering in":       {`digraph { ordering=in; a; b; b -> r; a -> r }`, "b a / r"},
		"port order":        {`digraph { r [shape=record label="<p>p|<q>q"]; r:q -> a; r:p -> b }`, "r / b a"},
		"compass order":     {`digraph { r:se -> a; r:sw -> b }`, "r / b a"},
	} {
		t.Run(name, func(t *testing.T) {
			if got := rowsOf(flowed(t, parse(t, c.text))); got != c.rows {
				t.Errorf("the rows are %q, want %q", got, c.rows)
			}
		})
	}
}

func TestFlowHangsARotationSystemFromItsFirstVertex(t *testing.T) {
	d := parse(t, "rotation: {r: [a, b], c: [a], a: [c, r], b: [r]}")
	if warnings := lay(t, d, pipeline.Options{Layout: pipeline.Flow}); rowsOf(d) != "r / a b / c" || !strings.Contains(warnings, "rotation is given up") {
		t.Errorf("the rows are %q, with warnings %q", rowsOf(d), warnings)
	}
}

func TestFlowMeasures(t *testing.T) {
	type nodes func(string) geom.Rect
	x := func(at nodes, id string) float64 { return at(id).Centre().X }
	for name, c := range map[string]struct {
		text string
		got  func(nodes) float64
		want float64
	}{
		"nodesep": {`digraph { nodesep=1; r -> {a b} }`, func(at nodes) float64 { return at("b").Min.X - at("a").Max.X }, 72},
		"ranksep": {`digraph { ranksep=2; r -> a }`, func(at nodes) float64 { return at("r").Min.Y - at("a").Max.Y }, 144},
		"equally": {`digraph { ranksep="1 equally"; a -> b -> c; c [height=2] }`,
			func(at nodes) float64 { return at("a").Centre().Y - 2*at("b").Centre().Y + at("c").Centre().Y }, 0},
		"centred parent": {`digraph { t -> r -> {a b}; t -> u; a -> {c d e} }`, func(at nodes) float64 { return 2*x(at, "r") - x(at, "a") - x(at, "b") }, 0},
		"centred over labels": {`digraph { edge [label=yes]; t -> {r u}; r -> {a b}; a -> {c d}; d -> {e f}; b -> {g h}; g -> {i j}; h -> {k l} }`,
			func(at nodes) float64 { return 2*x(at, "r") - x(at, "a") - x(at, "b") }, 0},
		"straight chain":            {`digraph { a -> b -> c -> d; a -> d }`, func(at nodes) float64 { return math.Abs(x(at, "a")-x(at, "b")) + math.Abs(x(at, "c")-x(at, "d")) }, 0},
		"group":                     {`digraph { r [group=g]; c [group=g]; r -> {a b c} }`, func(at nodes) float64 { return x(at, "r") - x(at, "c") }, 0},
		"weight":                    {`digraph { r -> a [weight=9]; r -> {b c} }`, func(at nodes) float64 { return x(at, "r") - x(at, "a") }, 0},
		"note on an invisible edge": {`digraph { a -> b; a -> note [style=invis] }`, func(at nodes) float64 { return x(at, "a") - x(at, "b") }, 0},
		"invisible sibling":         {`digraph { a -> b; a -> c [style=invis]; c [style=invis] }`, func(at nodes) float64 { return x(at, "a") - x(at, "b") }, 36},
		"cluster margin":            {`digraph { subgraph cluster_0 { margin=30; a } }`, func(at nodes) float64 { return at("cluster_0").Size().W - at("a").Size().W }, 60},
		"centred in a wide title": {`digraph { subgraph cluster_0 { label="A title much wider than the node"; a } }`,
			func(at nodes) float64 { return x(at, "cluster_0") - x(at, "a") }, 0},
	} {
		t.Run(name, func(t *testing.T) {
			d := flowed(t, parse(t, c.text))
			got := c.got(func(id string) geom.Rect {
				if id == "cluster_0" {
					return d.Groups[0].Box
				}
				return nodeNamed(d, id).Box()
			})
			if math.Abs(got-c.want) > 1 {
				t.Errorf("got %.2f, want %v", got, c.want)
			}
		})
	}
}

func lastOf(s stroke) geom.Point { return s[len(s)-1] }

func TestFlowEndsAtCompassPoints(t *testing.T) {
	for _, direction := range []string{"TB", "LR", "BT", "RL"} {
		d := flowed(t, parse(t, `digraph { rankdir=`+direction+`; node [shape=box]; a:e -> b:w; a:n -> c:s; b:sw -> c:ne }`))
		for i, line := range courses(d) {
			e := &d.Edges[i]
			for _, end := range []struct {
				box     geom.Rect
				compass diagram.Compass
				at      geom.Point
			}{{d.EndBox(e.Source), e.Extra.SourceCompass, line[0]}, {d.EndBox(e.Target), e.Extra.TargetCompass, lastOf(line)}} {
				way, size := end.compass.Direction(), end.box.Size()
				if want := end.box.Centre().Add(geom.Point{X: way.X * size.W / 2, Y: way.Y * size.H / 2}); want.Sub(end.at).Len() > 1 {
					t.Errorf("%s: edge %d ends at %v, want %v", direction, i, end.at, want)
				}
			}
		}
	}
}

func TestFlowJoinsEndsOnRequest(t *testing.T) {
	for text, together := range map[string]bool{
		`digraph { {a b c} -> d }`:                                       false,
		`digraph { {a b c} -> d [samehead=h] }`:                          true,
		`digraph { concentrate=true; {a b c} -> d [minlen=3] }`:          true,
		`digraph { concentrate=true; a -> d; a -> d; a -> d }`:           true,
		`digraph { concentrate=true; a -> d [label=x]; a -> d; a -> d }`: false,
	} {
		lines := courses(laid(t, parse(t, text), pipeline.Flow))
		if spread := geom.Bounds(lastOf(lines[0]), lastOf(lines[1]), lastOf(lines[2])).Size(); (spread.W+spread.H < 2) != together {
			t.Errorf("%s: the heads are spread over %v", text, spread)
		}
	}
	lines := courses(flowed(t, parse(t, `digraph { d -> {a b} [sametail=t] }`)))
	if lines[0][0].Sub(lines[1][0]).Len() > 1.5 {
		t.Errorf("the tails are at %v and %v", lines[0][0], lines[1][0])
	}
}

// expectDirect fails on an edge that is longer than most times the distance between its ends.
func expectDirect(t *testing.T, d *diagram.Diagram, most float64) {
	t.Helper()
	for i, line := range courses(d) {
		if direct := lastOf(line).Sub(line[0]).Len(); geom.Length(line) > most*direct {
			t.Errorf("edge %d takes %.0f points for %.0f", i, geom.Length(line), direct)
		}
	}
}

func TestFlowFansOutFromASharedEnd(t *testing.T) {
	for _, text := range []string{`digraph { {a b c d e f g h i j k l m n} -> z [samehead=h] }`, `digraph { z:s -> {a b c d e f g h i j k l m n} }`} {
		// On tracks, an edge would go nearly half as far again as it needs to, and join the others early.
		t.Run(text, func(t *testing.T) { expectDirect(t, laid(t, parse(t, text), pipeline.Flow), 1.15) })
	}
}

func TestFlowLeadsAWayBackRoundTheFreeSide(t *testing.T) {
	d := flowed(t, parse(t, `digraph { node [shape=box width=1.5]; edge [tailport=s headport=n]
		a -> b -> {c d}; d -> {e f}; c -> g; e -> g; f -> g; c -> a [constraint=false] }`))
	c := nodeNamed(d, "c").Box()
	lines := courses(d)
	way := geom.Bounds(lines[len(lines)-1]...)
	if inwards := nodeNamed(d, "d").Pos.X - c.Centre().X; inwards > 0 && way.Max.X > c.Max.X && way.Min.X > c.Min.X || inwards < 0 && way.Min.X < c.Min.X && way.Max.X < c.Max.X {
		t.Errorf("the way back takes %v, and passes %v on the inside", way, c)
	}
}

func TestFlowKeepsLifelinesUpright(t *testing.T) {
	// Swapping b's lifeline with c's would save each message a crossing.
	d := flowed(t, parse(t, `digraph { {rank=same; a -> b -> c [style=invis]}
		a -> a1 -> a2 -> a3; b -> b1 -> b2 -> b3; c -> c1 -> c2 -> c3
		{rank=same; a1 -> c1; b1} {rank=same; a2 -> c2; b2} {rank=same; a3 -> c3; b3} }`))
	if got, want := rowsOf(d), "a b c / a1 b1 c1 / a2 b2 c2 / a3 b3 c3"; got != want {
		t.Errorf("the rows are %q, want %q", got, want)
	}
}

func TestFlowStacksTiersWhereShiftingGainsNothing(t *testing.T) {
	d := flowed(t, parse(t, `digraph { node [shape=box]
		subgraph cluster_a { {rank=same; a0 -> a1 -> a2} } subgraph cluster_b { {rank=same; b0 -> b1 -> b2} }
		subgraph cluster_c { {rank=same; c0 -> c1 -> c2} }
		a0 -> b1; a2 -> b0; b0 -> c2; b2 -> c1 }`))
	for _, g := range d.Groups[1:] {
		if shift := g.Box.Min.X - d.Groups[0].Box.Min.X; math.Abs(shift) > 1 {
			t.Errorf("%s is shifted by %.0f points", g.ID, shift)
		}
	}
}

func TestFlowDrawsAMeshWithoutTracks(t *testing.T) {
	d := flowed(t, parse(t, `digraph { node [shape=circle]; subgraph cluster_0 { a b c d e f } subgraph cluster_1 { x y z } {a b c d e f} -> {x y z} }`))
	expectDirect(t, d, 1.05)
}

func TestFlowKeepsEdgesAtOnePortApart(t *testing.T) {
	for _, text := range []string{
		`digraph { ranksep=5; nodesep=4; node [shape=box]; a -> {b c d}; c -> a:s; b -> a }`,
		`digraph { nodesep=3; a [shape=record label="{x|<p>p|y}"]; {rank=same; a:p -> b; a:p -> b} }`,
	} {
		flowed(t, parse(t, text))
	}
}

func TestFlowNamesContradictions(t *testing.T) {
	for text, want := range map[string]string{
		"digraph { a -> b\n{rank=min; a}\n{rank=max; a} }":                                          `rank=min on line 2 and rank=max on line 3 contradict each other: "a"`,
		"digraph { a -> b\n{rank=source; b} }":                                                      `the edge from "a" to "b" contradicts rank=source on line 2`,
		"digraph { a -> b -> c\n{rank=same; a; c} }":                                                `contradicts rank=same on line 2`,
		"digraph { ordering=out; r -> a; r -> b; {rank=same; b -> a} }":                             `contradicts a group`,
		"digraph { ordering=out; r -> {a b}; s -> b; s -> a; {rank=same; r; s} {rank=same; a; b} }": `the ordering of the edges of`,
	} {
		d := parse(t, text)
		if got := lay(t, d, pipeline.Options{Layout: pipeline.Flow}); !strings.Contains(got, want) || flowFaults(d) != nil {
			t.Errorf("%s: warnings %q, want %q; faults %v", text, got, want, flowFaults(d))
		}
	}
}

// orderOf lists the pairs that share a row, each from left to right.
func orderOf(d *diagram.Diagram) map[[2]string]bool {
	pairs := map[[2]string]bool{}
	for _, a := range d.Nodes {
		for _, b := range d.Nodes {
			if a.Pos.Y == b.Pos.Y && a.Pos.X < b.Pos.X {
				pairs[[2]string{a.ID, b.ID}] = true
			}
		}
	}
	return pairs
}

func TestFlowKeepsItsOrderWhenALeafIsAdded(t *testing.T) {
	const services = `digraph { web -> {cart search pay}; cart -> {prices stock}; search -> {index stock}; pay -> {bank prices}; index -> disk; stock -> disk; `
	text, _, _ := strings.Cut(string(must(os.ReadFile("../testdata/reports/28-stable-before.dot"))), "\n}")
	for _, text := range []string{services, text} {
		before := flowed(t, parse(t, text+"}"))
		for _, parent := range before.Nodes {
			after := orderOf(flowed(t, parse(t, fmt.Sprintf("%s %s -> leaf }", text, parent.ID))))
			for pair := range orderOf(before) {
				if after[[2]string{pair[1], pair[0]}] {
					t.Errorf("a leaf on %s swaps %s", parent.ID, pair)
				}
			}
		}
	}
}

func TestIncrementalFlowKeepsRowsAndOrder(t *testing.T) {
	// The file's own order and rows are not those that a fresh layout would choose.
	d := parse(t, `digraph { r [pos="100,300"]; a [pos="200,200"]; b [pos="100,100"]; c [pos="0,200"]; x [pos="0,0"]; r -> {a b c}; a -> x; c -> new -> x }`)
	lay(t, d, pipeline.Options{Layout: pipeline.Flow, Incremental: true})
	if got := rowsOf(d, "new"); got != "r / c a / b / x" || flowFaults(d) != nil {
		t.Errorf("the rows are %q, with faults %v", got, flowFaults(d))
	}
	if y := nodeNamed(d, "new").Pos.Y; y >= nodeNamed(d, "c").Pos.Y || y <= nodeNamed(d, "x").Pos.Y {
		t.Errorf("the new node is not between its neighbours: %s", rowsOf(d))
	}
}

func TestIncrementalFlowReadsInches(t *testing.T) {
	d := parse(t, `digraph { r [pos="1,2"]; a [pos="2,1"]; b [pos="0,1"]; r -> {a b}; a -> new }`)
	if lay(t, d, pipeline.Options{Layout: pipeline.Flow, Incremental: true}); rowsOf(d) != "r / b a / new" {
		t.Errorf("the rows are %q", rowsOf(d))
	}
}

func TestIncrementalFlowLeavesItsOwnDrawingAlone(t *testing.T) {
	for seed := range uint64(20) {
		first := laid(t, parse(t, randomDiagram(seed)), pipeline.Flow)
		second := parse(t, write(t, first, "dot"))
		if lay(t, second, pipeline.Options{Layout: pipeline.Flow, Incremental: true}); rowsOf(second) != rowsOf(first) {
			t.Errorf("seed %d: %q became %q", seed, rowsOf(first), rowsOf(second))
		}
	}
}

func TestFlowReportsProgress(t *testing.T) {
	var reports []string
	lay(t, dependencies(400), pipeline.Options{Layout: pipeline.Flow, Budget: pipeline.Budget{Effort: 0.1}, Progress: func(s string) { reports = append(reports, s) }})
	if len(reports) < 2 || !strings.HasPrefix(reports[0], "laying out") || reports[0] == reports[1] {
		t.Errorf("the reports are %q", reports)
	}
}

func TestFlowReports(t *testing.T) {
	t.Run("20 ranks", func(t *testing.T) {
		if got := rowsOf(flowed(t, report(t, "20"))); got != "uplink / core1 core2 / dist1 dist2 dist3 / desk1 desk2 desk3 desk4 desk5" {
			t.Error(got)
		}
	})
	t.Run("22 edges end on frames", func(t *testing.T) {
		d := flowed(t, report(t, "22"))
		for i, line := range courses(d) {
			e := &d.Edges[i]
			if e.Extra == nil {
				continue
			}
			for clip, at := range map[diagram.End]geom.Point{e.Extra.SourceClip: line[0], e.Extra.TargetClip: lastOf(line)} {
				if frame := d.EndBox(clip); clip < 0 && (frame.Grow(-1).Contains(at) || !frame.Grow(1).Contains(at)) {
					t.Errorf("edge %d ends at %v, off %v", i, at, frame)
				}
			}
			for _, group := range d.Groups {
				if e.Label != nil && group.Box.Overlaps(geom.RectAround(*e.Label.At, measure.Default().Label(e.Label))) {
					t.Errorf("the frame of %s meets %q", group.ID, e.Label.Text)
				}
			}
		}
	})
	t.Run("23 titles", func(t *testing.T) {
		if got := rowsOf(flowed(t, report(t, "23"))); got != "user / page / rules audit / table" {
			t.Error(got)
		}
	})
	t.Run("24 labels", func(t *testing.T) {
		d := flowed(t, report(t, "24"))
		lines := courses(d)
		for i, e := range d.Edges {
			for j := range lines {
				if e.Label != nil && lines[j].distance(*e.Label.At) < lines[i].distance(*e.Label.At) {
					t.Errorf("%q is nearer to edge %d", e.Label.Text, j)
				}
			}
		}
	})
	t.Run("25 ports", func(t *testing.T) {
		d := flowed(t, report(t, "25"))
		for i, line := range courses(d) {
			e := &d.Edges[i]
			for _, end := range []struct {
				node *diagram.Node
				port string
				y    float64
			}{{&d.Nodes[e.Source], e.Extra.SourcePort, line[0].Y}, {&d.Nodes[e.Target], e.Extra.TargetPort, lastOf(line).Y}} {
				if cell, _ := route.PortBox(end.node, end.port, measure.Default()); end.y-end.node.Pos.Y < cell.Min.Y+2 || end.y-end.node.Pos.Y > cell.Max.Y-2 {
					t.Errorf("edge %d misses the row %s:%s", i, end.node.ID, end.port)
				}
			}
		}
	})
	t.Run("26 ordering", func(t *testing.T) {
		for _, name := range []string{"26-child-order.dot", "26-child-order-swapped.dot"} {
			d := flowed(t, open(t, "../testdata/reports/"+name))
			for i := 1; i < len(d.Edges); i++ {
				if e, f := d.Edges[i-1], d.Edges[i]; e.Source == f.Source && d.Nodes[e.Target].Pos.X >= d.Nodes[f.Target].Pos.X {
					t.Errorf("%s: %s", name, rowsOf(d))
				}
			}
		}
	})
	t.Run("34 folding", func(t *testing.T) {
		d := flowed(t, report(t, "34"))
		page := nodesExtent(d)
		if size := 14 * min(d.MaxSize.W/page.W, d.MaxSize.H/page.H); size < 8 {
			t.Errorf("the text is shown at %.1f points", size)
		}
	})
}

func TestFlowKeepsMembersInTheirLanes(t *testing.T) {
	for _, direction := range []diagram.Flow{diagram.Down, diagram.Right, diagram.Up, diagram.Left} {
		d := parse(t, `digraph { a -> b -> c -> d -> a; b -> d [label=skip] }`)
		table := diagram.Group{ID: "table", Nodes: []int{0, 1, 2, 3}, Rigid: true, Placed: true, Box: geom.Rect{Max: geom.Point{X: 400, Y: 330}}}
		for lane := range 4 { // the third is empty
			table.Lanes = append(table.Lanes, diagram.Lane{Box: geom.Rect{Min: geom.Point{X: 100 * float64(lane)}, Max: geom.Point{X: 100 * float64(lane+1), Y: 300}}})
		}
		lanes := []int{3, 0, 1, 0}
		for v, lane := range lanes {
			d.Nodes[v].MoveTo(geom.Point{X: 50 + 100*float64(lane), Y: 50 + 60*float64(v)})
		}
		d.Groups, d.Flow = []diagram.Group{table}, direction
		table = flowed(t, d).Groups[0]
		for v, lane := range lanes {
			box := table.Lanes[lane].Box
			if box = (geom.Rect{Min: box.Min.Add(table.Box.Min), Max: box.Max.Add(table.Box.Min)}); box.Union(d.Nodes[v].Box()) != box {
				t.Errorf("direction %d: %s at %v has left its lane %v", direction, d.Nodes[v].ID, d.Nodes[v].Box(), box)
			}
		}
		for lane := 1; lane < len(table.Lanes); lane++ {
			if box := table.Lanes[lane].Box; math.Abs(box.Min.X-table.Lanes[lane-1].Box.Max.X) > 0.01 || box.Size().W < 20 {
				t.Errorf("direction %d: the lanes are %v", direction, table.Lanes)
			}
		}
	}
}

func TestFlowGivesWayWhereItWouldFillTheMemory(t *testing.T) {
	text := "digraph { 0"
	for v := 1; v < 70; v++ {
		text += fmt.Sprintf("; %d -> %d [minlen=1000]; 0 -> %[2]d", v-1, v)
	}
	d := parse(t, text+"}")
	warnings := lay(t, d, pipeline.Options{Layout: pipeline.Flow, Budget: pipeline.Budget{Effort: 0.05}})
	if d.Layout != pipeline.Readable || !d.Placed() || !strings.Contains(warnings, "the readable layout is used") {
		t.Errorf("the layout is %s, with warnings %q", d.Layout, warnings)
	}
}

func TestFlowIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var drawings [][]byte
	for _, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		drawings = append(drawings, write(t, laid(t, dependencies(40), pipeline.Flow), "svg"))
	}
	if !bytes.Equal(drawings[0], drawings[1]) {
		t.Error("the drawings differ")
	}
}

func TestFlowIsValidWhenTimeIsUp(t *testing.T) {
	for seed := range uint64(10) {
		d := parse(t, randomDiagram(seed))
		if err := pipeline.Layout(context.Background(), d, pipeline.Options{Layout: pipeline.Flow, Budget: pipeline.Budget{Timeout: time.Nanosecond}}); err != nil {
			t.Fatal(err)
		}
		for _, fault := range flowFaults(d) {
			if !strings.Contains(fault, "title") && !strings.Contains(fault, "label") {
				t.Errorf("seed %d: %s", seed, fault)
			}
		}
	}
}
