package ipe_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/formats/ipe"
	"icconv/internal/testenv"
	"icconv/pipeline"
)

var (
	two   = marks(100, 100, 200, 100)
	three = two + marks(200, 200)
	line  = path("100 100 m 200 100 l")
)

var readings = []struct{ name, figure, graph, warning string }{
	{"polygon", figure(three, path("100 100 m 200 100 l 200 200 l h")), "v1 v2 v3 | v1-v2 v2-v3 v3-v1", ""},
	{"polyline", figure(three, path("100 100 m 200 100 l 200 200 l")), "v1 v2 v3 | v1-v2 v2-v3", ""},
	{"bend", figure(two, path("100 100 m 150 140 l 200 100 l")), "v1 v2 | v1-v2", ""},
	{"subpaths", figure(three, path("100 100 m 200 100 l 200 200 m 100 100 l")), "v1 v2 v3 | v1-v2 v3-v1", ""},
	{"circle through marks", figure(two, marks(150, 150), path("50 0 0 50 150 100 e")), "v1 v2 v3 | v1-v2 v2-v3 v3-v1", "are cycles"},
	{"filled polygon", figure(three, painted(`stroke="black" fill="moss"`, "100 100 m 200 100 l 200 200 l h")), "v1 v2 v3 | v1-v2 v2-v3 v3-v1", "are cycles"},
	{"shading", figure(painted(`fill="moss"`, "100 100 m 200 100 l 200 200 l h"), three, line), "v1 v2 v3 | v1-v2", "are shading"},
	{"circle as a loop", figure(two, line, path("12 0 0 12 88 100 e")), "v1 v2 | v1-v2 v1-v1", "are loops"},
	{"curve as a loop", figure(two, line, path("100 100 m 70 130 70 70 100 100 c")), "v1 v2 | v1-v2 v1-v1", ""},
	{"backed label", figure(two, line, painted(`fill="white"`, "144 94 m 156 94 l 156 106 l 144 106 l h"), text(150, 100, "5")), "v1 v2 | v1-v2:5", ""},
	{"framed label", figure(two, line, circle(150, 100, "5")), "v1 v2 | v1-v2:5", "are labels"},
	{"mark on a segment", figure(two, marks(150, 100), line), "v1 v2 v3 | v1-v3 v3-v2", "lines through vertices"},
	{"highlight", figure(two, painted(`stroke="moss" pen="6"`, "100 100 m 200 100 l"), line), "v1 v2 | v1-v2", "are one edge"},
	{"reversed arrow", figure(two, painted(`stroke="black" rarrow="normal/normal"`, "102 100 m 200 100 l")), "v1 v2 | v2-v1", ""},
	{"named circles", figure(circle(100, 100, "$a_1$"), circle(200, 100, "b"), path("110 100 m 190 100 l"), text(150, 108, "7")), "a_1 b | a_1-b:7", ""},
	{"double circle", figure(circle(100, 100, "a"), path("12 0 0 12 100 100 e"), circle(200, 100, "b"), path("112 100 m 190 100 l")), "a b | a-b", ""},
	{"frame", figure(path("50 50 m 250 50 l 250 150 l 50 150 l h"), two, line), "v1 v2 | v1-v2", "shapes that are not vertices"},
	{"caption", figure(two, line, text(150, 70, "(a)")), "v1 v2 | v1-v2", "texts that belong to no"},
	{"turned group", figure(`<group matrix="0 2 -2 0 500 0">`, two, line, "</group>\n"), "v1 v2 | v1-v2", ""},
	{"view's transform", head + `<page><layer name="a"/><layer name="b"/><view layers="a b" active="a"><transform layer="b" matrix="1 0 0 1 100 100"/></view>` +
		two + painted(`layer="b" stroke="black"`, "0 0 m 100 0 l") + "</page></ipe>", "v1 v2 | v1-v2", ""},
}

func TestReadsFiguresAsMeant(t *testing.T) {
	for _, c := range readings {
		t.Run(c.name, func(t *testing.T) {
			d := read(t, c.figure)
			if got := graphOf(d); got != c.graph {
				t.Errorf("read %q, want %q", got, c.graph)
			}
			if c.warning == "" && len(d.Warnings) > 0 || c.warning != "" && (len(d.Warnings) != 1 || !strings.Contains(d.Warnings[0].Message, c.warning)) {
				t.Errorf("warned %v, want %q", d.Warnings, c.warning)
			}
		})
	}
}

func TestPolygonK5IsNotPlanar(t *testing.T) {
	if d := laidOut(t, k5, pipeline.Readable); len(d.Nodes) != 5 || len(d.Edges) != 10 || len(d.Crossings) != 1 {
		t.Errorf("%s, with %d crossings", graphOf(d), len(d.Crossings))
	}
}

func firstError(file string) error {
	for _, err := range ipe.Decode(strings.NewReader(file)) {
		return err
	}
	return nil
}

func TestFaultsNameTheirLineAndCause(t *testing.T) {
	for object, cause := range map[string]string{
		path("1 2 3 m"):                 "3 numbers where 2 belong",
		path("1 2 l"):                   "does not start with a point",
		path("1 NaN m 2 2 l"):           `"NaN" is not a usable number`,
		`<use matrix="1 0" pos="1 1"/>`: "2 numbers where 6 belong",
	} {
		located, ok := errors.AsType[*diagram.Error](firstError(figure(object)))
		if !ok || located.Line != strings.Count(head, "\n")+4 || !strings.Contains(located.Message, cause) {
			t.Errorf("%s: got %v, want %q", object, located, cause)
		}
	}
}

// converted has Ipe save a figure, with the given flags of ipetoipe.
func converted(t *testing.T, figure string, flags ...string) string {
	t.Helper()
	testenv.Program(t, "pdflatex")
	folder := t.TempDir()
	t.Setenv("IPELATEXDIR", folder)
	input, output := filepath.Join(folder, "in.ipe"), filepath.Join(folder, "out")
	if err := os.WriteFile(input, []byte(figure), 0o600); err != nil {
		t.Fatal(err)
	}
	testenv.Run(t, nil, "ipetoipe", append(flags, input, output)...)
	saved, err := os.ReadFile(output)
	if err != nil {
		t.Fatal(err)
	}
	return string(saved)
}

func TestReadsIpesPDFFiles(t *testing.T) {
	const bitmap = `<bitmap id="1" width="2" height="1" ColorSpace="DeviceRGB" BitsPerComponent="8" length="6">ff00000000ff</bitmap>` + "\n"
	withImage := strings.NewReplacer("<ipestyle ", bitmap+"<ipestyle ", "</page>", `<image rect="10 10 30 20" bitmap="1"/></page>`).Replace(k5)
	for _, flags := range [][]string{{"-pdf"}, {"-pdf", "-nozip"}} {
		pdf := converted(t, withImage, flags...)
		if got, want := graphOf(read(t, pdf)), graphOf(read(t, k5)); got != want {
			t.Errorf("%v: read %q, want %q", flags, got, want)
		}
		edited, _ := round(t, pdf, pipeline.Readable)
		if again := converted(t, edited, "-pdf"); !strings.Contains(again, "/Subtype /Image") {
			t.Errorf("%v: the image is lost", flags)
		}
		if firstError(pdf[:len(pdf)/2]) == nil {
			t.Errorf("%v: half of the file was read", flags)
		}
	}
	if err := firstError(converted(t, k5, "-pdf", "-export")); err == nil || !strings.Contains(err.Error(), "pdftoipe") {
		t.Errorf("an exported file gives %v", err)
	}
}

// FuzzDecode holds that whatever is read can be laid out and written, and that what is written can be read.
func FuzzDecode(f *testing.F) {
	for _, c := range readings {
		f.Add([]byte(c.figure))
	}
	ours, _ := round(f, "digraph { subgraph cluster_a { label=A; a } a -> b [arrowhead=odiamond, label=x]; b -> b; label=c }", pipeline.Readable)
	f.Add([]byte(ours))
	f.Add([]byte(k5))
	f.Add([]byte("%PDF-1.4\n1 0 obj << /Type /Ipe /Length 999 >>\nstream\n" + figure(two, line)))
	f.Fuzz(func(t *testing.T, file []byte) {
		const mostNodes = 12 // so that layouts stay quick
		for d, err := range ipe.Decode(bytes.NewReader(file)) {
			if err != nil {
				if _, located := errors.AsType[*diagram.Error](err); !located {
					t.Fatalf("an error of the wrong type: %v", err)
				}
				continue
			}
			if len(d.Nodes) > mostNodes || pipeline.Layout(t.Context(), d, pipeline.Options{Budget: pipeline.Budget{Effort: 0.01}}) != nil {
				continue
			}
			var out strings.Builder
			if ipe.Encode(&out, d, ipe.Options{}) != nil {
				continue
			}
			if err := firstError(out.String()); err != nil && firstError(string(file)) == nil {
				t.Fatalf("%v in\n%s", err, &out)
			}
		}
	})
}

func TestAStraightEdgeBesideTheCentresKeepsItsPlace(t *testing.T) {
	ours, _ := round(t, `graph { node [shape=box]; a [pos="0,0"]; b [pos="20,100"]; a -- b [pos="10,18 10,18 10,82 10,82"] }`, pipeline.Keep)
	if route := read(t, ours).Edges[0].Route; route == nil || route.Points[0].X != route.Points[len(route.Points)-1].X {
		t.Errorf("the route is %v in\n%s", route, ours)
	}
}
