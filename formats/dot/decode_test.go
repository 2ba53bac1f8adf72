package dot_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/testenv"
	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %+v, want %+v", what, got, want)
	}
}

func TestRecordsMayHoldMarkup(t *testing.T) {
	d := trial.Read(t, `digraph { a [shape=record, label=<{Order|id : <b>int</b><br ALIGN="LEFT"/>|x \| y<br ALIGN="LEFT"/>}>] }`)
	var fields []string
	for cell := range d.Nodes[0].Label.Cells() {
		if cell.Label.Table == nil {
			fields = append(fields, fmt.Sprint(cell.Label.Text, "/", cell.Label.Align == diagram.AlignLeft))
		}
	}
	expect(t, "fields", fields, []string{"Order/false", "id : int/true", "x | y/true"})
}

func TestUnevenBracesInARecord(t *testing.T) {
	d := trial.Read(t, `digraph { node [shape=record]; a [label="{x|y}}"]; b [label="{x|y"] }`)
	expect(t, "a brace too many", d.Nodes[0].Label.Text, "x\ny")
	expect(t, "a brace too few", d.Nodes[1].Label.Text, "{x|y")
	expect(t, "warnings", len(d.Warnings), 1)
}

func TestEscapes(t *testing.T) {
	d := trial.Read(t, `digraph G { a -> b [label=hello, tooltip="\L!", headlabel="\L", id="e_\T_\H"]
		a [label=A, xlabel="\L", URL="x/\L?p=1&amp;q=2&copyright;"]; b [URL="C:\\docs\\Name.html", label="x&#92;lyy&#92;l"] }`)
	extra := d.Edges[0].Extra
	expect(t, "edge", []string{extra.Link.Tooltip, extra.TargetLabel.Text, extra.Anchor}, []string{"hello!", "hello", "e_a_b"})
	expect(t, "a", []string{d.Nodes[0].Aside.Text, d.Nodes[0].Link.URL}, []string{"A", "x/A?p=1&q=2&copyright;"})
	expect(t, "b", []string{d.Nodes[1].Link.URL, d.Nodes[1].Text()}, []string{`C:\docs\Name.html`, "x\nyy"})
}

func TestEdgesThatAreNamedAgain(t *testing.T) {
	d := trial.Read(t, `digraph { a -> b [key=k]; a -> b:n [key=k, label=x]; a -> b [key=j]; b -> a [key=k]; a -> b }`)
	expect(t, "edges", len(d.Edges), 4)
	expect(t, "label", d.Edges[0].Label.Text, "x")
	expect(t, "port", d.Edges[0].Extra.TargetCompass, diagram.North)

	d = trial.Read(t, `strict graph { a -- b [label=x]; b:s -- a [label=y] }`)
	expect(t, "strict", []any{len(d.Edges), d.Edges[0].Label.Text, d.Edges[0].Extra.TargetCompass}, []any{1, "y", diagram.South})
}

func TestJoinedStrings(t *testing.T) {
	expect(t, "label", trial.Read(t, `digraph { a [label=<x>+<<y>> + "z"] }`).Nodes[0].Text(), "x<y>z")
	trial.Faults(t, map[string]string{`digraph { a [label=<x> + y] }`: "1:26: expected a quoted string", `digraph { a [label="x" + <y] }`: "never closed"})
}

func TestLayers(t *testing.T) {
	for selection, want := range map[string]string{"x": "a c a-c", "y": "b c b-c", "x:y": "a b c a-c b-c", "3,1": "a c d a-c cluster", "all": "a b c d a-c b-c cluster"} {
		d := trial.Read(t, `digraph { layers="x:y:z"; layerselect="`+selection+`"; a [layer=x]; b [layer=y]
			a -> c [layer=x]; b -> c [layer=y]; subgraph cluster { d [layer=z] } }`)
		var shown []string
		for _, n := range d.Nodes {
			if n.Style == nil || !n.Style.Invisible {
				shown = append(shown, n.ID)
			}
		}
		for _, e := range d.Edges {
			if e.Style == nil || !e.Style.Invisible {
				shown = append(shown, d.EndID(e.Source)+"-"+d.EndID(e.Target))
			}
		}
		if style := d.Groups[0].Style; style == nil || !style.Invisible {
			shown = append(shown, "cluster")
		}
		expect(t, selection, strings.Join(shown, " "), want)
	}
}

func TestColourLists(t *testing.T) {
	red, blue := diagram.RGB(255, 0, 0), diagram.RGB(0, 0, 255)
	d := trial.Read(t, `digraph { node [style=filled, fillcolor="red;0.3:blue", gradientangle=45]; a; b
		a -> b [color="red:blue"]; a -> b [color="red;0.5:blue"]; a -> b [color="red:nonsense"] }`)
	expect(t, "fill", *d.Nodes[0].Style.Blend, diagram.Blend{Bands: []diagram.Band{{Color: red, Share: 0.3}, {Color: blue}}, Angle: 45})
	expect(t, "shared", d.Nodes[0].Style == d.Nodes[1].Style, true)
	expect(t, "kinds", []diagram.BlendKind{d.Edges[0].Style.Blend.Kind, d.Edges[1].Style.Blend.Kind}, []diagram.BlendKind{diagram.Parallel, diagram.Striped})
	expect(t, "what is left of a faulty list", []any{d.Edges[2].Style.Pen.Color, len(d.Warnings)}, []any{red, 1})
}

func TestEachPartOfAnEdgeHasItsLink(t *testing.T) {
	extra := trial.Read(t, `digraph { a -> b [label=l, URL=all, edgeURL=line, target=top, headtooltip=h, taillabel=t] }`).Edges[0].Extra
	expect(t, "line", *extra.Link, diagram.Link{URL: "line", Target: "top"})
	expect(t, "label", *extra.LabelLink, diagram.Link{URL: "all", Target: "top"})
	expect(t, "head", *extra.TargetLink, diagram.Link{URL: "all", Target: "top", Tooltip: "h"})
	expect(t, "tail", extra.SourceLink.URL, "all")
}

func TestStatedSizes(t *testing.T) {
	for settings, side := range map[string]float64{
		"shape=point": 3.6, "shape=point width=0": 0.72, "shape=point width=1 height=0.5": 36, "shape=circle width=1": 72,
		"shape=doublecircle width=1": 80, `shape=doublecircle width=1 pos="0,0"`: 72,
	} {
		expect(t, settings, trial.Read(t, "graph { a ["+settings+"] }").Nodes[0].Size, geom.Size{W: side, H: side})
	}
}

func TestNonsenseIsWarnedAboutWithItsLine(t *testing.T) {
	for _, settings := range []string{"arrowhead=spear", "color=nope", "labelangle=x", `label=<<font color="nope">x</font>>`} {
		d := trial.Read(t, "digraph {\n a -> b ["+settings+"] }")
		if len(d.Warnings) != 1 || d.Warnings[0].Line != 2 {
			t.Errorf("%s: %v", settings, d.Warnings)
		}
	}
}

func TestPastedSpacesAndQuotesAreWarnedAbout(t *testing.T) {
	for statement, want := range map[string]string{
		"a\u00a0-> b; a -> c": "U+00A0",
		"\u3000a -> b":        "U+3000",
		"a [label=“yes”]":     "U+201C",
		"\"a\u00a0b\" -> é":   "",
	} {
		warnings := trial.Read(t, "digraph {\n"+statement+"\n}").Warnings
		if want == "" {
			expect(t, statement, len(warnings), 0)
		} else if len(warnings) != 1 || warnings[0].Line != 2 || !strings.Contains(warnings[0].Message, want) {
			t.Errorf("%q: got %v, want a warning of %s on line 2", statement, warnings, want)
		}
	}
}

func TestDeclaredCharset(t *testing.T) {
	expect(t, "label", trial.Read(t, "graph { charset=\"iso-8859-5\"; a [label=\"\xb6\"] }").Nodes[0].Text(), "Ж")
}

func TestGraphvizKeepsTheSizeOfSlantedNodes(t *testing.T) {
	const text = `graph { a [shape=polygon, skew=1.2, distortion=-0.8]; b [shape=egg]; c [shape=parallelogram, regular=true] }`
	d := trial.Lay(t, trial.Read(t, text), pipeline.Options{})
	written := trial.Write(t, d, "dot")
	unmarked := strings.ReplaceAll(written, "icconv_fixed", "comment") // so that Graphviz's sizes are read as they stand
	ours, theirs := trial.Read(t, written), trial.Read(t, testenv.Run(t, []byte(unmarked), testenv.Program(t, "dot"), "-Tdot"))
	for v, n := range d.Nodes {
		expect(t, n.ID, ours.Nodes[v].Size, n.Size)
		if growth := theirs.Nodes[v].Size.W / n.Size.W; growth < 0.98 || growth > 1.02 {
			t.Errorf("Graphviz makes %s %g times as wide", n.ID, growth)
		}
	}
}

func FuzzLooks(f *testing.F) {
	for _, seed := range []string{
		`shape=polygon sides=7 skew=2 distortion=-3 orientation=20 peripheries=3 regular=true`,
		`shape=star style="wedged,diagonals" fillcolor="red;0.2:blue:green" labelloc=b arrowhead=olboxnonecurve color="red:blue"`,
		`style=tapered penwidth=9 dir=both decorate=true label=x shape=promoter width=0 fixedsize=true`,
		`shape=record label=<{a|<b>b</b>}> rotate=90 pad=0 size="1!" bgcolor="red:blue"`,
		`label=<<table rows="*" style="radial" bgcolor="red:"><tr><td fixedsize="true" width="1" height="1" sides="l">x</td><vr/></tr></table>>`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, settings string) {
		d, err := trial.TryRead(fmt.Sprintf(`digraph { graph [%s] a [%[1]s pos="0,0"] b [pos="90,90"] a -> b [%[1]s] }`, settings))
		if err == nil && len(d.Nodes) == 2 && d.Placed() && !strings.Contains(settings, "pos") && !strings.Contains(settings, "lp") {
			trial.Write(t, trial.Lay(t, d, pipeline.Options{Layout: "keep"}), "svg")
		}
	})
}

func TestAnHTMLLikeNameIsShownAsSpelled(t *testing.T) {
	for _, attributes := range []string{"", "[shape=box]"} {
		if got := trial.Read(t, "graph { <a <b>b</b>> "+attributes+" }").Nodes[0].Text(); got != "a <b>b</b>" {
			t.Errorf("with %q it shows %q", attributes, got)
		}
	}
}
