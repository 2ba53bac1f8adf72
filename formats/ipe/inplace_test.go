package ipe_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/geom"
	"icconv/pipeline"
)

// checkRounds holds that a layout changes only geometry, keeps the graph, and has nothing to add in a second round.
func checkRounds(t *testing.T, original, layout string) (first string) {
	t.Helper()
	first, warnings := round(t, original, layout)
	if strings.Contains(warnings, "read back") {
		t.Errorf("warned: %s", warnings)
	}
	if got, want := graphOf(read(t, first)), graphOf(read(t, original)); got != want {
		t.Fatalf("the graph became\n%s\nand was\n%s\nin\n%s", got, want, first)
	}
	if !strings.Contains(warnings, "paper") && withoutGeometry(first) != withoutGeometry(original) {
		t.Errorf("more than geometry changed from\n%s\nto\n%s", original, first)
	}
	if second, _ := round(t, first, layout); second != first {
		t.Errorf("a second round changed\n%s\nto\n%s", first, second)
	}
	return first
}

func TestLayoutChangesOnlyGeometry(t *testing.T) {
	for _, c := range readings {
		t.Run(c.name, func(t *testing.T) {
			if kept, _ := round(t, c.figure, pipeline.Keep); kept != c.figure {
				t.Errorf("keeping the positions gives\n%s", kept)
			}
			if checkRounds(t, c.figure, pipeline.Readable) == c.figure {
				t.Error("nothing moved")
			}
		})
	}
}

var pathPoint = regexp.MustCompile(`(?m)^(\S+ \S+) [ml]$`)

func TestEdgesEndOnMarksAndLabelsStandClear(t *testing.T) {
	for _, layout := range []string{pipeline.Readable, pipeline.Straight, pipeline.RAC, pipeline.RACAxis} {
		edited := checkRounds(t, k5, layout)
		points := pathPoint.FindAllStringSubmatch(edited, -1)
		if len(points) < 15 {
			t.Fatalf("%s: the paths have %d points", layout, len(points))
		}
		for _, p := range points {
			if !strings.Contains(edited, `"mark/disk(sx)" pos="`+p[1]+`"`) {
				t.Errorf("%s: no mark is at %s", layout, p[1])
			}
		}
		d := read(t, edited)
		for _, n := range d.Nodes {
			for _, e := range d.Edges {
				if _, _, hit := geom.RectAround(*n.Label.At, geom.Size{W: 5, H: 7}).Clip(d.Nodes[e.Source].Pos, d.Nodes[e.Target].Pos); hit {
					t.Errorf("%s: an edge runs through the label %s", layout, n.ID)
				}
			}
		}
		if onGrid := layout != pipeline.Readable; (d.Grid != nil) != onGrid {
			t.Errorf("%s: the grid is %v", layout, d.Grid)
		}
	}
}

func TestTheEditedFigureCompiles(t *testing.T) {
	edited, _ := round(t, k5, pipeline.Readable)
	if got, want := graphOf(read(t, converted(t, edited, "-pdf"))), graphOf(read(t, k5)); got != want {
		t.Errorf("Ipe's PDF file holds %q, want %q", got, want)
	}
}

func TestOtherPagesAndObjectsStay(t *testing.T) {
	others := []string{text(150, 80, "a caption"), "<!-- a remark -->\n", painted(`stroke="moss" custom="mine"`, "400 400 m 420 440 l")}
	second := page(three, line)
	edited := checkRounds(t, head+page(three, line, path("200 100 m 200 200 l 100 100 l"), strings.Join(others, ""))+second+"</ipe>\n", pipeline.Straight)
	for _, kept := range append(others, head, second) {
		if !strings.Contains(edited, kept) {
			t.Errorf("lost %s", kept)
		}
	}
}

func TestLaterViewsFollowTheGraph(t *testing.T) {
	edited := checkRounds(t, head+`<page><layer name="a"/><layer name="b"/><view layers="a" active="a"/><view layers="a b" active="a"/>`+
		two+line+painted(`layer="b" stroke="moss"`, "100 100 m 200 100 l")+"</page></ipe>", pipeline.Readable)
	if p := pathPoint.FindAllString(edited, -1); len(p) != 4 || p[0] != p[2] || p[1] != p[3] {
		t.Errorf("the highlight has left its edge:\n%s", edited)
	}
}

func TestALargeDrawingGetsLargerPaper(t *testing.T) {
	small := strings.Replace(k5, "</ipestyle>", `<layout paper="60 60" origin="0 0" frame="60 60"/></ipestyle>`, 1)
	edited, warnings := round(t, small, pipeline.Readable)
	var paper geom.Point
	_, added, _ := strings.Cut(edited, "<ipestyle name=\"icconv-paper\">\n")
	if _, err := fmt.Sscanf(added, `<layout paper="%g %g"`, &paper.X, &paper.Y); err != nil || !strings.Contains(warnings, "paper") {
		t.Fatalf("%v; warned %q", err, warnings)
	}
	for _, n := range read(t, edited).Nodes {
		if !(geom.Rect{Max: paper}).Contains(n.Pos) {
			t.Errorf("%v is off the paper of %v", n.Pos, paper)
		}
	}
}

func TestAChangedGraphIsDrawnAnewInItsDocument(t *testing.T) {
	caption := text(500, 40, "a caption")
	d := read(t, strings.Replace(k5, "</page>", caption+"</page>", 1))
	d.Nodes, d.Edges = append(d.Nodes, diagram.Node{ID: "new"}), append(d.Edges, diagram.Edge{Source: 0, Target: 5})
	if err := pipeline.Layout(t.Context(), d, pipeline.Options{}); err != nil {
		t.Fatal(err)
	}
	edited, warnings := write(t, d, "ipe", pipeline.WriteOptions{})
	if got, want := graphOf(read(t, edited)), graphOf(d); got != want || !strings.Contains(warnings, "drawn anew") {
		t.Errorf("read %q, want %q; warned %q", got, want, warnings)
	}
	if !strings.Contains(edited, caption) || !strings.Contains(edited, `>$\Q$<`) {
		t.Errorf("the author's texts are lost in\n%s", edited)
	}
	converted(t, edited, "-pdf")
}

func TestOurOwnFiguresAreEditedToo(t *testing.T) {
	const source = `digraph { label=Title; subgraph cluster_a { label=A; a; b [shape=box] } a -> b [arrowhead=odiamond, label=x]; b -> c; c -> a; c -> c }`
	ours, _ := round(t, source, pipeline.Straight)
	ours = strings.Replace(ours, `stroke="black"`, `stroke="0.1 0.2 0.3"`, 1)
	edited, warnings := round(t, ours, pipeline.Readable)
	d := read(t, edited)
	if got, want := graphOf(d), graphOf(read(t, source)); got != want || warnings != "" || !strings.Contains(edited, `stroke="0.1 0.2 0.3"`) {
		t.Errorf("read %q, want %q; warned %q in\n%s", got, want, warnings, edited)
	}
	for v, n := range d.Nodes {
		if d.Groups[0].Box.Contains(n.Pos) != (v < 2) {
			t.Errorf("%s at %v is on the wrong side of the frame %v", n.ID, n.Pos, d.Groups[0].Box)
		}
	}
}

// sketch draws a random graph as people do: with marks or circles on a ring, polylines, arrows, labels, loops and matrices.
func sketch(rng *rand.Rand) string {
	n := 3 + rng.IntN(6)
	at := make([]geom.Point, n)
	circles, arrows := rng.IntN(3) == 0, rng.IntN(3) == 0
	var vertices, edges strings.Builder
	for v := range at {
		sin, cos := math.Sincos(2 * math.Pi * float64(v) / float64(n))
		at[v] = geom.Point{X: math.Round(300 + 150*cos), Y: math.Round(400 + 150*sin)}
		name := fmt.Sprintf("$u_%d$", v)
		if circles {
			vertices.WriteString(circle(at[v].X, at[v].Y, name))
			continue
		}
		fmt.Fprintf(&vertices, `<use matrix="2 0 0 2 8 8" name="mark/disk(sx)" pos="%g %g" size="%s" stroke="moss"/>`+"\n",
			at[v].X/2-4, at[v].Y/2-4, []string{"normal", "big"}[rng.IntN(2)])
		if rng.IntN(4) > 0 {
			vertices.WriteString(text(at[v].X+12*cos, at[v].Y+12*sin, name))
		}
	}
	for v := range at {
		for u := range v {
			if v-u > 1 && rng.IntN(n) > 1 {
				continue
			}
			paint, a, b := []string{`stroke="black"`, `stroke="moss" pen="bold"`}[rng.IntN(2)], at[u], at[v]
			if arrows {
				paint += ` arrow="normal/normal"`
			}
			along := b.Sub(a).Unit()
			if circles {
				a, b = a.Add(along.Scale(10)), b.Sub(along.Scale(10))
			}
			edges.WriteString(painted(paint, fmt.Sprintf("%.3f %.3f m %.3f %.3f l", a.X, a.Y, b.X, b.Y)))
			if place := a.Lerp(b, 0.5).Sub(along.Left().Scale(7)); v-u == 1 && rng.IntN(3) == 0 {
				edges.WriteString(text(place.X, place.Y, fmt.Sprint(v)))
			}
		}
	}
	if !circles && !arrows && rng.IntN(3) == 0 {
		edges.WriteString(path(fmt.Sprintf("%g %g m %g %g %g %g %[1]g %[2]g c", at[0].X, at[0].Y, at[0].X-10, at[0].Y+50, at[0].X+20, at[0].Y+50)))
	}
	if rng.IntN(2) == 0 {
		return figure(`<group matrix="1 0 0 1 -16 32">`, edges.String(), vertices.String(), "</group>\n")
	}
	return figure(vertices.String(), edges.String(), text(300, 215, "a caption"))
}

func TestASecondRoundChangesAndLosesNothing(t *testing.T) {
	for seed := range uint64(60) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			checkRounds(t, sketch(rand.New(rand.NewPCG(seed, 0))), []string{pipeline.Readable, pipeline.Readable, pipeline.Flow}[seed%3])
		})
	}
}

func TestAnIncrementalLayoutOnlyClearsUp(t *testing.T) {
	tidied := func(figure string) string {
		d := read(t, figure)
		if err := pipeline.Layout(t.Context(), d, pipeline.Options{Incremental: true}); err != nil {
			t.Fatal(err)
		}
		edited, _ := write(t, d, "ipe", pipeline.WriteOptions{})
		return edited
	}
	for _, c := range append(readings[:len(readings):len(readings)], struct{ name, figure, graph, warning string }{name: "K5", figure: k5}) {
		if edited := tidied(c.figure); edited != c.figure {
			t.Errorf("%s becomes\n%s", c.name, edited)
		}
	}
	// The author adds a vertex, whose edge runs through a label.
	struck, spared := text(240, 569, `$\Q$`), text(346, 496, "$v_2$")
	grown := strings.Replace(k5, "</page>", marks(240, 640)+path("240 560 m 240 640 l")+"</page>", 1)
	edited := tidied(grown)
	if strings.Contains(edited, struck) || !strings.Contains(edited, spared) || graphOf(read(t, edited)) != graphOf(read(t, grown)) {
		t.Errorf("the labels are wrong in\n%s", edited)
	}
	for v, n := range read(t, grown).Nodes {
		if at := read(t, edited).Nodes[v].Pos; at != n.Pos {
			t.Errorf("%s went from %v to %v", n.ID, n.Pos, at)
		}
	}
}

func TestLabelsAtAnEdgesEndsStayThere(t *testing.T) {
	ours, _ := round(t, `digraph { a -> b [label=x, taillabel=T, headlabel=H]; b -> c -> a }`, pipeline.Straight)
	for name, figure := range map[string]string{"tagged": ours, "without roles": regexp.MustCompile(`;role=\w+`).ReplaceAllString(ours, "")} {
		edited, _ := round(t, figure, pipeline.Readable)
		at := map[string]geom.Point{}
		for _, match := range regexp.MustCompile(`pos="(\S+) (\S+)"[^>]*>(\w)</text>`).FindAllStringSubmatch(edited, -1) {
			var p geom.Point
			fmt.Sscan(match[1]+" "+match[2], &p.X, &p.Y)
			at[match[3]] = p
		}
		for label, ends := range map[string][2]string{"T": {"a", "b"}, "H": {"b", "a"}} {
			if own, other := at[label].Sub(at[ends[0]]).Len(), at[label].Sub(at[ends[1]]).Len(); own > 60 || own >= other {
				t.Errorf("%s: %s is %.0f from its end and %.0f from the other", name, label, own, other)
			}
		}
	}
}

func TestOrthogonalEdgesStaySquareAtMarks(t *testing.T) {
	d := read(t, k5)
	if err := pipeline.Layout(t.Context(), d, pipeline.Options{Edges: diagram.EdgesOrtho}); err != nil {
		t.Fatal(err)
	}
	edited, _ := write(t, d, "ipe", pipeline.WriteOptions{})
	again := read(t, edited)
	if graphOf(again) != graphOf(d) {
		t.Fatalf("the graph became %s", graphOf(again))
	}
	for _, e := range again.Edges[5:] { // the first are one polygon, which turns within the marks
		for k := 1; e.Route != nil && k < len(e.Route.Points); k++ {
			if step := e.Route.Points[k].Sub(e.Route.Points[k-1]); min(math.Abs(step.X), math.Abs(step.Y)) > 0.01 {
				t.Errorf("the edge %v has a slanted piece", e.Route.Points)
			}
		}
	}
}

func TestOurFiguresNeedNoCustomAttributes(t *testing.T) {
	const source = "graph { a -- {b c d e}; b -- {c d e}; c -- {d e}; d -- e }"
	for _, asMarks := range []bool{false, true} {
		figure, _ := write(t, laidOut(t, source, pipeline.Readable), "ipe", pipeline.WriteOptions{IpeMarks: asMarks})
		for _, layout := range []string{pipeline.Readable, pipeline.RAC, pipeline.Straight, pipeline.Readable} {
			figure, _ = round(t, regexp.MustCompile(` custom="[^"]*"`).ReplaceAllString(figure, ""), layout)
			if got, want := graphOf(read(t, figure)), graphOf(read(t, source)); got != want {
				t.Fatalf("after %s the graph is %s", layout, got)
			}
		}
	}
}
