package pipeline_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"icconv/diagram"
	"icconv/families"
	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/testenv"
	"icconv/pipeline"
	"icconv/verify"
)

func crossingsOf(d *diagram.Diagram) (crossings []icplanar.Crossing) {
	for _, c := range d.Crossings {
		crossings = append(crossings, c)
	}
	return crossings
}

func TestListedCrossingsAreDrawn(t *testing.T) {
	// What drawcheck is to demand of each layout. Those with no flags promise nothing about crossings.
	flags := map[string][]string{
		pipeline.Straight: {"--grid"},
		pipeline.RAC:      {"--grid", "--rac"},
		pipeline.RACAxis:  {"--grid", "--rac", "--axis"},
		pipeline.Readable: {"--rac", "--readable"},
		pipeline.Keep:     nil,
		pipeline.Flow:     nil,
	}
	for _, layout := range pipeline.Layouts() {
		if demands, known := flags[layout]; !known {
			t.Errorf("say what the %s layout promises", layout)
		} else if demands == nil {
			continue
		}
		for _, path := range must(filepath.Glob("../testdata/cases/*.yaml")) {
			d := open(t, path)
			if d.Crossings == nil || len(d.Nodes) > 500 && layout != "straight" && layout != "rac" {
				continue
			}
			t.Run(filepath.Base(path)+"/"+layout, func(t *testing.T) {
				t.Parallel()
				listed := crossingsOf(d)
				warnings := lay(t, d, pipeline.Options{Layout: layout})
				if d.Layout != layout && !strings.Contains(warnings, "drawn with the rac layout") {
					t.Errorf("fell back to %s in silence", d.Layout)
				}
				r := judged(t, d, map[string]float64{"readable": 0.1, "straight": 90}[d.Layout])
				if r.IC != verify.Yes || r.RightAngled != verify.Yes || r.BoxOverlapCount+r.PiercedCount > 0 || !icplanar.SameCrossings(r.Crossings, listed) {
					t.Errorf("%+v", r)
				}
				if len(d.Nodes) <= 500 {
					drawcheck(t, d, flags[d.Layout]...)
				}
			})
		}
	}
}

func TestKnownRotationsAndMatchings(t *testing.T) {
	for _, name := range []string{"fixed-rotation", "matching"} {
		path := "../testdata/cases/" + name
		rows := strings.Split(strings.TrimSpace(string(must(os.ReadFile(path+".tsv")))), "\n")
		for i, d := range readAll(t, must(os.ReadFile(path+".yaml")), path) {
			a := must(pipeline.Check(t.Context(), d, pipeline.CheckOptions{FixedRotation: true, Minimize: true}))
			got := "-1"
			if name == "matching" {
				got = strconv.FormatBool(a.Embedding != nil)
			} else if a.Minimal {
				got = strconv.Itoa(len(a.Embedding.Crossings))
			}
			if rows[i] != d.Name+"\t"+got || a.Verdict == icplanar.Unknown {
				t.Errorf("%s: got %s", rows[i], got)
			}
			// A drawing keeps a rotation that can be kept, or says so; and what it writes opens again.
			if a.Embedding != nil && i%4 == 0 {
				order := d.Rotation.Order
				warnings := lay(t, d, pipeline.Options{Layout: "straight"})
				if again := parse(t, write(t, d, "yaml")); warnings == "" && !slices.EqualFunc(again.Rotation.Order, order, slices.Equal) {
					t.Errorf("%s: the rotation changed in silence", d.Name)
				} else {
					laid(t, again, "rac")
				}
			}
		}
	}
}

func TestReadableKeepsItsPromises(t *testing.T) {
	for seed := range uint64(80) {
		n := 3 + int(seed)%30
		e := must(families.Random(n, n/4*int(seed%3)/2, 0.25+float64(seed%8)/10, seed))
		d := pipeline.FromEmbedding("", e, nil)
		if seed%2 == 0 {
			d.Rotation, d.Crossings, d.Directed = nil, nil, seed%4 == 0
		}
		for v := range d.Nodes {
			d.Nodes[v].Label = &diagram.Label{Text: strings.Repeat("wide ", 1+v*int(seed)%5) + strings.Repeat("\nhigh", v%3)}
		}
		lay(t, d, pipeline.Options{Budget: pipeline.Budget{Seed: seed, Effort: 0.3}})
		if r := judged(t, d, 0.1); d.Layout != "readable" || r.IC != verify.Yes || r.RightAngled != verify.Yes || r.BoxOverlapCount+r.PiercedCount > 0 {
			t.Errorf("seed %d: %+v", seed, r)
		}
	}
}

func lengths(d *diagram.Diagram) (shortest, longest float64) {
	shortest = math.Inf(1)
	for _, e := range d.Edges {
		length := d.Nodes[e.Source].Pos.Sub(d.Nodes[e.Target].Pos).Len()
		shortest, longest = min(shortest, length), max(longest, length)
	}
	return shortest, longest
}

func TestFamiliarShapes(t *testing.T) {
	cycle := laid(t, parse(t, "graph { a--b--c--d--e--f--g--h--i--a }"), "")
	if shortest, longest := lengths(cycle); longest > 1.05*shortest || judged(t, cycle, 0).MinVertexAngle < 135 {
		t.Error("a cycle is no circle")
	}
	grid := laid(t, report(t, "05"), "")
	for _, e := range grid.Edges {
		if d := grid.Nodes[e.Source].Pos.Sub(grid.Nodes[e.Target].Pos).Unit(); min(math.Abs(d.X), math.Abs(d.Y)) > 0.1 {
			t.Errorf("an edge of the grid runs along %v", d)
		}
	}
	cube := report(t, "09")
	outer := cube.Rotation.Outer
	if warnings := lay(t, cube, pipeline.Options{}); warnings != "" || cube.Rotation == nil {
		t.Fatal(warnings)
	}
	frame := geom.Rect{Min: cube.Nodes[outer[0]].Pos, Max: cube.Nodes[outer[0]].Pos}.Union(geom.Rect{Min: cube.Nodes[outer[2]].Pos, Max: cube.Nodes[outer[2]].Pos})
	for v, n := range cube.Nodes {
		if off := n.Pos.Sub(frame.Centre()); math.Abs(math.Abs(off.X)-math.Abs(off.Y)) > 3 || frame.Grow(-5).Contains(n.Pos) == slices.Contains(outer, v) {
			t.Errorf("the cube is not two nested squares at %s", n.ID)
		}
	}
}

func TestEdgesFollowRankdir(t *testing.T) {
	for rankdir, flow := range map[string]geom.Point{"TB": {Y: -1}, "LR": {X: 1}, "BT": {Y: 1}, "RL": {X: -1}} {
		for _, body := range []string{"a->{b c} b->{d e}", "a->{b c}->d->e", "subgraph cluster {b c} a->{b c}->d"} {
			d := laid(t, parse(t, "digraph { rankdir="+rankdir+" "+body+" }"), "")
			along := 0.0
			for _, e := range d.Edges {
				along += d.Nodes[e.Target].Pos.Sub(d.Nodes[e.Source].Pos).Unit().Dot(flow) / float64(len(d.Edges))
			}
			if along < 0.5 {
				t.Errorf("%s %s: the mean cosine to the flow is %.2f", rankdir, body, along)
			}
		}
	}
}

// numerals returns "0", "1" and so on.
func numerals(count int) (texts []string) {
	for i := range count {
		texts = append(texts, strconv.Itoa(i))
	}
	return texts
}

func TestReports(t *testing.T) {
	for number, want := range map[string]struct {
		edges, crossings int
		labels           []string // of all nodes
	}{
		"01": {15, 2, numerals(10)},
		"02": {8, 0, []string{"ctl", "b1", "b2", "b3", "go", "inp", "out"}},
		"03": {30, 0, numerals(20)},
		"05": {60, 0, numerals(36)},
		"06": {8, 0, []string{"a", "b", "c", "d", "a1", "b1", "c1", "d1"}},
		"07": {6, 0, []string{"a", "b", "c"}},
		"08": {6, 0, numerals(4)},
		"09": {12, 0, numerals(8)},
		"10": {2, 0, []string{"app", "core library", "logging"}},
		"11": {1, 0, []string{"First", "Second"}},
		"12": {1, 0, []string{"linked", "alone", "outside"}},
		"13": {0, 0, []string{"Alpha"}},
		"14": {3, 0, []string{"read_file", "R&D 100%", "$v_1$", "α"}},
	} {
		d := report(t, number)
		warnings := lay(t, d, pipeline.Options{})
		if r := judged(t, d, 0.1); warnings != "" || r.CrossingCount != want.crossings || r.BoxOverlapCount+r.PiercedCount > 0 {
			t.Errorf("%s: %s%+v", number, warnings, r)
		}
		p := pictureOf(t, d)
		if p.count("node") != len(want.labels) || p.count("edge") != want.edges {
			t.Errorf("%s shows %d nodes and %d edges", number, p.count("node"), p.count("edge"))
		}
		for _, label := range want.labels {
			if !p.shows("node", label) {
				t.Errorf("%s does not show %q", number, label)
			}
		}
		if number == "02" && !p.shows("cluster", "buffer") {
			t.Error("02 does not show its group's title")
		}
		checkGroups(t, d)
	}
	for _, number := range []string{"15", "16", "17", "18", "19"} {
		d := laid(t, report(t, number), "")
		if out := write(t, d, "graphml"); bytes.Contains(out, []byte("DOCTYPE")) || structure(parse(t, out)) != structure(d) || len(d.Nodes) == 0 {
			t.Errorf("%s: %s", number, out)
		}
	}
	if ids := structure(report(t, "15")); strings.Count(ids, "node -4") != 1 {
		t.Error(ids)
	}
	if graphs := readAll(t, must(os.ReadFile("../testdata/reports/16-loop-two-graphs.dot")), ""); len(graphs) != 2 {
		t.Errorf("report 16 has %d graphs", len(graphs))
	}
	pinned := laid(t, report(t, "08"), "")
	const inch = 72 // the unit of a pin, as in neato
	if apart := pinned.Nodes[1].Pos.Sub(pinned.Nodes[0].Pos); apart != (geom.Point{X: 200 * inch}) || pinned.UnshownSummary(true) != "" {
		t.Errorf("report 08: the pins are %v apart, with the remark %q", apart, pinned.UnshownSummary(true))
	}
	repeated, middles := laid(t, report(t, "07"), ""), []geom.Point{}
	for _, e := range repeated.Edges {
		middle := repeated.Nodes[e.Source].Pos.Lerp(repeated.Nodes[e.Target].Pos, 0.5)
		if e.Route != nil && len(e.Route.Points) > 2 {
			middle = e.Route.Polyline()[len(e.Route.Polyline())/2]
		}
		if slices.ContainsFunc(middles, func(p geom.Point) bool { return p.Sub(middle).Len() < 6 }) {
			t.Errorf("report 07: an edge hides another at %v", middle)
		}
		middles = append(middles, middle)
	}
}

func TestNestedGroups(t *testing.T) {
	for seed := range uint64(12) {
		d := pipeline.FromGraph("", must(families.Random(24, 3, 0.5, seed)).Graph())
		d.Groups = []diagram.Group{{ID: "outer", Groups: []int{1, 2}}, {ID: "inner", Label: &diagram.Label{Text: "A rather long title"}}, {ID: "empty"}, {ID: "other"}}
		for v := range 15 {
			g := &d.Groups[[]int{0, 1, 3}[(v+int(seed))%3]]
			g.Nodes = append(g.Nodes, v)
		}
		d.Edges = append(d.Edges, diagram.Edge{Source: 20, Target: diagram.GroupEnd(1)}, diagram.Edge{Source: diagram.GroupEnd(0), Target: diagram.GroupEnd(2)})
		warnings := lay(t, d, pipeline.Options{Budget: pipeline.Budget{Effort: 0.1}})
		r := judged(t, d, 0.1)
		checkGroups(t, d)
		if r.BoxOverlapCount > 0 || (r.IC != verify.Yes || r.RightAngled != verify.Yes) && !strings.Contains(warnings, "groups") {
			t.Errorf("seed %d: %s%+v", seed, warnings, r)
		}
	}
}

func TestCorpus(t *testing.T) {
	rows := strings.Split(strings.TrimSpace(string(must(os.ReadFile(testenv.Corpus(t, "corpus", "COUNTS.tsv"))))), "\n")
	for _, row := range rows[1:] {
		fields := strings.Split(row, "\t")
		if fields[1] == "-" {
			continue
		}
		t.Run(fields[0], func(t *testing.T) {
			t.Parallel()
			d := open(t, testenv.Corpus(t, "corpus", fields[0]))
			if got := fmt.Sprint(len(d.Nodes), len(d.Edges), len(d.Groups)); got != fields[1]+" "+fields[2]+" "+strings.Replace(fields[4], "-", "0", 1) {
				t.Errorf("got %s: %s", got, row)
			}
			asRead := slices.Clone(d.Nodes)
			lay(t, d, pipeline.Options{Budget: pipeline.Budget{Effort: 0.1}})
			checkGroups(t, d)
			for _, pair := range judged(t, d, 0).BoxOverlaps {
				if !movedTogether(asRead, d, pair[0], pair[1]) {
					t.Errorf("%s and %s overlap", d.Nodes[pair[0]].ID, d.Nodes[pair[1]].ID)
				}
			}
			for _, format := range []string{"graphml", "json", "ipe", "dot"} {
				// DOT ends an edge to a group on a node.
				if again := parse(t, write(t, d, format)); structure(again) != structure(d) && (format != "dot" || len(d.Groups) == 0 || d.Format == "dot") {
					t.Errorf("%s reads back as\n%s", format, structure(again))
				}
			}
			testenv.Run(t, write(t, d, "svg"), "xmllint", "--noout", "-")
			testenv.Run(t, write(t, d, "dot"), "dot", "-Tsvg")
		})
	}
}

func TestCorpusFigures(t *testing.T) {
	for name, want := range map[string]string{"graph": "12 36", "graph-bfs": "12 36", "graph-dfs": "12 36", "graph-example2": "10 15", "24rb": "27 24", "rotation": "10 8"} {
		if d := open(t, testenv.Corpus(t, "corpus", "ipe", "ods-"+name+".ipe")); fmt.Sprint(len(d.Nodes), len(d.Edges)) != want {
			t.Errorf("%s: %d nodes and %d edges", name, len(d.Nodes), len(d.Edges))
		}
	}
}

func TestConcurrentCallsGiveTheSameBytes(t *testing.T) {
	draw := func(number, layout string) (all []byte) {
		d := laid(t, report(t, number), layout)
		for _, format := range pipeline.OutputFormats() {
			all = append(all, write(t, d, format)...)
		}
		return all
	}
	var wg sync.WaitGroup
	jobs := [][2]string{{"02", pipeline.Readable}, {"12", pipeline.RAC}, {"14", pipeline.Straight}}
	for _, layout := range pipeline.Layouts() {
		if layout == pipeline.Keep {
			jobs = append(jobs, [2]string{"11", layout}) // it has positions
		} else {
			jobs = append(jobs, [2]string{"01", layout})
		}
	}
	for _, job := range jobs {
		cores := runtime.GOMAXPROCS(1)
		want := draw(job[0], job[1])
		runtime.GOMAXPROCS(cores)
		for range 2 {
			wg.Go(func() {
				if !bytes.Equal(draw(job[0], job[1]), want) {
					t.Errorf("%v differs", job)
				}
			})
		}
	}
	wg.Wait()
}

func TestCancellationAndTimeout(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := pipeline.Layout(ctx, open(t, "../testdata/cases/dense-200.yaml"), pipeline.Options{Progress: func(string) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
	// Out of time, the readable layout still delivers.
	for _, d := range []*diagram.Diagram{open(t, "../testdata/cases/dense-40.yaml"), report(t, "02"), report(t, "01"), report(t, "05")} {
		lay(t, d, pipeline.Options{Budget: pipeline.Budget{Timeout: time.Nanosecond}})
		if d.Grid == nil && judged(t, d, 0.1).BoxOverlapCount > 0 {
			t.Errorf("%s: nodes overlap", d.File)
		}
	}
}

func TestInconsistentDiagramsAreRefused(t *testing.T) {
	for i, d := range []*diagram.Diagram{
		{Edges: []diagram.Edge{{Source: 0, Target: 1}}},
		{Groups: []diagram.Group{{Groups: []int{0}}}},
		{Nodes: []diagram.Node{{}}, Groups: []diagram.Group{{Nodes: []int{0, 0}}}},
		{Nodes: []diagram.Node{{}, {}}, Rotation: &diagram.Rotation{Order: [][]int{{7}, {}}}},
	} {
		if err := pipeline.Layout(t.Context(), d, pipeline.Options{}); !errors.Is(err, diagram.ErrMalformed) {
			t.Errorf("case %d: %v", i, err)
		}
	}
}
