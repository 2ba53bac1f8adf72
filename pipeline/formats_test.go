package pipeline_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	gonumdot "gonum.org/v1/gonum/graph/formats/dot"

	"icconv/diagram"
	"icconv/internal/testenv"
	"icconv/pipeline"
	"icconv/verify"
)

const styled = `digraph "sample" {
	// A comment stays.
	rankdir=LR; ratio=fill; custom="kept"
	node [shape=box, style="filled,rounded", fillcolor=lightblue]
	subgraph cluster_a { label="Group"; a [label="two\llines\l", URL="https://example.org/?a&b"]; b }
	c [shape=diamond, color=red, penwidth=3, fontsize=20, fontname="Courier-Bold"]
	r [shape=record, label="{<p> x|y}|z"]
	h [shape=plain, style="", label=<<table><tr><td><b>bold</b></td><td>é</td></tr></table>>]
	a -> b -> c [style=dashed, arrowhead=odiamond, label="\T to \H"]
	c -> {r:p h} [color="#008000"]
	c -> c
}`

func TestAppearanceSurvivesConversion(t *testing.T) {
	d := laid(t, parse(t, styled), "")
	for _, route := range [][]string{{"json", "dot"}, {"graphml", "dot"}, {"dot", "json"}, {"graphml", "json", "graphml"}} {
		converted := d
		for _, format := range route {
			converted = laid(t, parse(t, write(t, converted, format)), "keep")
		}
		node := func(id string) diagram.Node {
			return converted.Nodes[slices.IndexFunc(converted.Nodes, func(n diagram.Node) bool { return n.ID == id })]
		}
		a, c, edge := node("a"), node("c"), converted.Edges[0]
		_, arrow := converted.Arrows(&edge)
		got := fmt.Sprintln(structure(converted) == structure(d), a.Pos == d.Nodes[0].Pos, a.Label.Text == "two\nlines", a.Label.Align, a.Link.URL,
			a.Style.Fill, a.Style.Rounded, c.Style.Shape == diagram.ShapeDiamond, c.Style.Pen, c.Label.Font.Size, c.Label.Font.Bold,
			edge.Label.Text, edge.Style.Pen.Dash, arrow == diagram.ArrowHollowDiamond, converted.Groups[0].Label.Text)
		if want := "true true true 1 https://example.org/?a&b {173 216 230 255 true} true true {{255 0 0 255 true} 3 0} 20 true a to b 1 true Group\n"; got != want {
			t.Errorf("%v:\n got %swant %s", route, got, want)
		}
	}
}

func TestDOTInPlace(t *testing.T) {
	once := write(t, laid(t, parse(t, styled), ""), "dot")
	for _, kept := range []string{"// A comment stays.", `custom="kept"`, "<b>bold</b>", "subgraph cluster_a", `label="\T to \H"`} {
		if !bytes.Contains(once, []byte(kept)) {
			t.Errorf("lost %s:\n%s", kept, once)
		}
	}
	twice := write(t, laid(t, parse(t, once), "keep"), "dot")
	if shape := regexp.MustCompile(`"[es,\d. -]+"|[\d.]+`); bytes.Contains(once, []byte("ratio")) || shape.ReplaceAllString(string(once), "") != shape.ReplaceAllString(string(twice), "") {
		t.Errorf("%s\nbecame\n%s", once, twice)
	}
}

func TestDOTSemantics(t *testing.T) {
	for text, want := range map[string]string{
		`digraph { a; x -> {a b} }`:                               "x->a x->b",
		`strict graph { a--b; b--a; "a"--b--c }`:                  "a->b b->c",
		`diGRAPH { {a, b} -> "c" + "d" } // no newline`:           "a->cd b->cd",
		`graph { subgraph s {a} subgraph s {b} -- c }`:            "a->c b->c",
		`graph { a:p:n -- b:s; -4 -- "-4"; 1.5 -- .5 }`:           "a->b -4->-4 1.5->.5",
		"# 1 \"cpp\"\ngraph { \"a\\\nb\" -- \"q\\\"\" /* -- */ }": `ab->q"`,
		`digraph { subgraph cluster_x {a} b -> cluster_x }`:       "b->cluster_x",
	} {
		d := parse(t, text)
		var edges []string
		for _, e := range d.Edges {
			edges = append(edges, d.Nodes[e.Source].ID+"->"+d.Nodes[e.Target].ID)
		}
		if got := strings.Join(edges, " "); got != want || len(d.Groups) > 0 && d.Groups[0].ID == "cluster_x" {
			t.Errorf("%s: got %s", text, got)
		}
	}
	d := parse(t, `graph { a; node [label="\N!"]; b; { node [label=inner] c; a } d }`)
	if got := fmt.Sprint(d.Nodes[0].Text(), d.Nodes[1].Text(), d.Nodes[2].Text(), d.Nodes[3].Text()); got != "ab!innerd!" {
		t.Errorf("defaults gave %s", got)
	}
}

// outline lists every token of an XML file but geometry and what lies in the keys that we add.
func outline(t *testing.T, text []byte) (tokens []string) {
	geometry := regexp.MustCompile(`^(x|y|X|Y|[st][xy]|segment|ratio|Ratio|(top|bottom|left|right)F?)$`)
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for inGroup := 0; ; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			if token.Name.Local == "GroupNode" {
				inGroup = 4 // its Geometry, and the label after the fill and the border
			} else {
				inGroup--
			}
			line := token.Name.Local
			for _, a := range token.Attr {
				if !geometry.MatchString(a.Name.Local) && (inGroup < 0 || a.Name.Local != "width" && a.Name.Local != "height") {
					line += " " + a.Name.Local + "=" + a.Value
				}
			}
			if token.Name.Local == "Point" || strings.Contains(line, "=icconv_") {
				decoder.Skip()
			} else {
				tokens = append(tokens, line)
			}
		case xml.CharData:
			if text := strings.TrimSpace(string(token)); text != "" {
				tokens = append(tokens, text)
			}
		case nil:
			if err != io.EOF {
				t.Fatal(err)
			}
			return tokens
		}
	}
}

func TestYEdInPlace(t *testing.T) {
	checkYEdInPlace(t, "../examples/yed/network.graphml")
}

func TestCorpusYEdInPlace(t *testing.T) {
	checkYEdInPlace(t, must(filepath.Glob(testenv.Corpus(t, "corpus", "graphml", "y*.graphml")))...)
}

func checkYEdInPlace(t *testing.T, paths ...string) {
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			original := must(os.ReadFile(path))
			asRead := parse(t, original).Nodes
			d := laid(t, parse(t, original), "")
			once := write(t, d, "graphml")
			before, after := outline(t, original), outline(t, once)
			for i := range max(len(before), len(after)) {
				if i >= min(len(before), len(after)) || before[i] != after[i] {
					t.Fatalf("%.200q\nbecame\n%.200q", before[min(i, len(before)-1)], after[min(i, len(after)-1)])
				}
			}
			again := parse(t, once)
			for v, n := range again.Nodes {
				if n.Pos.Sub(d.Nodes[v].Pos).Len() > 0.02 {
					t.Errorf("%s is at %v, not %v", n.ID, n.Pos, d.Nodes[v].Pos)
				}
			}
			twice := write(t, laid(t, again, ""), "graphml")
			if !slices.Equal(outline(t, twice), after) || bytes.Count(twice, []byte("icconv_")) != bytes.Count(once, []byte("icconv_")) {
				t.Error("a second layout added more")
			}
			carried := 0 // such edges keep their author's ports
			for _, e := range d.Edges {
				g, onGroup := e.Source.Group()
				if onGroup && e.Source == e.Target && d.Groups[g].Rigid ||
					min(e.Source, e.Target) >= 0 && e.Source != e.Target && movedTogether(asRead, d, int(e.Source), int(e.Target)) {
					carried++
				}
			}
			if offsets := regexp.MustCompile(`<[^<]* [st][xy]="-?(0\.0*)?[1-9]`).FindAll(once, -1); len(offsets) > carried {
				t.Errorf("%d edges have port offsets, and only %d were carried along", len(offsets), carried)
			}
		})
	}
}

func TestExactIntegersSurvive(t *testing.T) {
	for _, name := range []string{"dense-40", "nested-300"} {
		d := laid(t, open(t, "../testdata/cases/"+name+".yaml"), "rac")
		for _, format := range []string{"json", "yaml", "graphml", "dot", "ipe"} {
			if r := judged(t, parse(t, write(t, d, format)), 0); r.IC != verify.Yes || r.RightAngled != verify.Yes || r.CrossingCount != len(d.Crossings) {
				t.Errorf("%s as %s: %v, %v", name, format, r.IC, r.RightAngled)
			}
		}
	}
}

func TestRealProgramsAcceptOurOutput(t *testing.T) {
	d := laid(t, parse(t, styled), "")
	t.Run("svg", func(t *testing.T) {
		picture := must(png.Decode(bytes.NewReader(testenv.Run(t, write(t, d, "svg"), "rsvg-convert"))))
		ours := must(png.Decode(bytes.NewReader(write(t, d, "png"))))
		if off := picture.Bounds().Max.Sub(ours.Bounds().Max); off.X*off.X+off.Y*off.Y > 2 {
			t.Fatalf("the SVG is %v, and the PNG %v", picture.Bounds(), ours.Bounds())
		}
		differing, size := 0, ours.Bounds().Intersect(picture.Bounds()).Max
		for i := range size.X * size.Y {
			a, _, _, _ := picture.At(i%size.X, i/size.X).RGBA()
			if b, _, _, _ := ours.At(i%size.X, i/size.X).RGBA(); math.Abs(float64(a)-float64(b)) > 0x8000 {
				differing++
			}
		}
		if differing > size.X*size.Y/50 {
			t.Errorf("%d pixels differ", differing)
		}
	})
	t.Run("pdf", func(t *testing.T) {
		if text := string(testenv.Run(t, write(t, d, "pdf"), "pdftotext", "-", "-")); !strings.Contains(text, "Group") || !strings.Contains(text, "é") {
			t.Error(text)
		}
	})
	t.Run("ipe", func(t *testing.T) {
		for _, figure := range []*diagram.Diagram{d, laid(t, report(t, "14"), ""), laid(t, open(t, "../testdata/cases/gadgets-120.yaml"), "straight")} {
			path := saved(t, write(t, figure, "ipe"), "figure.ipe")
			testenv.Run(t, nil, "iperender", "-svg", path, path+".svg")
			// What Ipe saves again still reads back.
			if testenv.Run(t, nil, "ipetoipe", "-xml", path, path+".xml"); structure(open(t, path+".xml")) != structure(figure) {
				t.Error("the figure changed in Ipe")
			}
		}
	})
	t.Run("dot", func(t *testing.T) {
		fresh := *d
		fresh.Source = nil
		for _, text := range [][]byte{write(t, d, "dot"), write(t, &fresh, "dot")} {
			must(gonumdot.ParseBytes(text))
			for _, n := range parse(t, testenv.Run(t, text, "dot", "-Tdot")).Nodes {
				if ours := d.Nodes[slices.IndexFunc(d.Nodes, func(o diagram.Node) bool { return o.ID == n.ID })]; n.Pos.Sub(ours.Pos).Len() > 0.02 {
					t.Errorf("dot moved %s from %v to %v", n.ID, ours.Pos, n.Pos)
				}
			}
		}
	})
	t.Run("networkx", func(t *testing.T) {
		script := `import sys, json, networkx as nx
g, data = nx.read_graphml(sys.argv[1]), json.load(open(sys.argv[2]))
h = nx.node_link_graph({**data, "links": data["edges"]})
print(len(g), g.number_of_edges(), g.nodes["n1"]["label"], float(g.nodes["n1"]["y"]) == h.nodes["n1"]["y"], h.number_of_edges())`
		plain := laid(t, report(t, "10"), "")
		got := testenv.Run(t, nil, testenv.Python(t, "networkx"), "-c", script, saved(t, write(t, plain, "graphml"), "g"), saved(t, write(t, plain, "json"), "h"))
		if string(got) != "3 2 core library True 2\n" {
			t.Error(string(got))
		}
	})
}

var hostileTexts = []string{
	`"quoted" 'too'`, `<b>&amp;</b>]]>`, `back\slash\`, `\N \l \"`, `\input{/dev/null}`, `$\input{x}$ $a^b^c$ $}$`, `50% of #1_{x} ~^`,
	`cost $5 and $6`, "a  b -- c", `<html>x`, "Ünï ß α Жук", `a;b=c+d`, `{x|<y>}`, `null`, `-->`, `javascript:alert(1)`,
}

func hostileDiagram(texts []string) *diagram.Diagram {
	d := &diagram.Diagram{Name: `"><x`}
	for v, text := range texts {
		d.Nodes = append(d.Nodes, diagram.Node{ID: text, Link: &diagram.Link{URL: []string{" JaVa\tScript:alert(1)", `http://x/"><y`}[v%2], Tooltip: text},
			Label: &diagram.Label{Text: text, Font: diagram.Font{Family: `a"';</style>`}}, Style: &diagram.NodeStyle{Class: `x" onload="y`}})
		d.Edges = append(d.Edges, diagram.Edge{Source: diagram.End(v), Target: diagram.End(v / 2)})
	}
	return d
}

func xmlTexts(t *testing.T, document []byte) (texts []string) {
	for decoder := xml.NewDecoder(bytes.NewReader(document)); ; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.CharData:
			texts = append(texts, string(token))
		case xml.StartElement:
			for _, a := range token.Attr {
				if texts = append(texts, a.Value); a.Name.Local == "onload" || a.Name.Local == "href" && !strings.HasPrefix(a.Value, "http") {
					t.Errorf("wrote %v", a)
				}
			}
		case nil:
			if err != io.EOF {
				t.Fatal(err)
			}
			return texts
		}
	}
}

func TestTextStaysText(t *testing.T) {
	d := laid(t, hostileDiagram(hostileTexts), "")
	found := map[string]func(t *testing.T) []string{
		"svg":     func(t *testing.T) []string { return xmlTexts(t, write(t, d, "svg")) },
		"cmapx":   func(t *testing.T) []string { return xmlTexts(t, write(t, d, "cmapx")) },
		"graphml": func(t *testing.T) []string { return xmlTexts(t, write(t, d, "graphml")) },
		"dot": func(t *testing.T) []string {
			return xmlTexts(t, bytes.ReplaceAll(graphvizTexts(t, d), []byte("&#160;"), []byte(" ")))
		},
		"json": func(t *testing.T) (texts []string) {
			var drawing struct{ Nodes []struct{ Label string } }
			must(0, json.Unmarshal(write(t, d, "json"), &drawing))
			for _, n := range drawing.Nodes {
				texts = append(texts, n.Label)
			}
			return texts
		},
	}
	for format, texts := range found {
		t.Run(format, func(t *testing.T) {
			got := texts(t)
			for _, text := range hostileTexts {
				if !slices.Contains(got, text) {
					t.Errorf("lost %q", text)
				}
			}
		})
	}
	for _, format := range []string{"dot", "graphml", "json", "yaml", "ipe"} {
		out := write(t, d, format)
		for v, n := range parse(t, out).Nodes {
			if n.ID != hostileTexts[v] || n.Text() != hostileTexts[v] || bytes.Contains(out, []byte("Script:")) {
				t.Errorf("%s reads back as %q, labelled %q", format, n.ID, n.Text())
			}
		}
	}
	odd := laid(t, hostileDiagram(append([]string{"nul\x00 bell\a esc\x1b", "\xff\xfe", "a\nb\tc\r", "", "漢字 😀", `$\alpha_{i+1}^2 \frac{x}{y}'$`}, hostileTexts...)), "")
	for _, format := range pipeline.OutputFormats() {
		if out := write(t, odd, format); format == "svg" || format == "graphml" || format == "ipe" || format == "cmapx" {
			xmlTexts(t, out)
		}
	}
	path := saved(t, write(t, odd, "ipe"), "figure.ipe")
	testenv.Run(t, nil, "ipetoipe", "-pdf", "-export", path, path+".pdf")
	if text := testenv.Run(t, nil, "pdftotext", path+".pdf", "-"); bytes.Count(text, []byte("input")) != 2 {
		t.Errorf("LaTeX ran a label:\n%s", text)
	}
}

// graphvizTexts returns the text elements that dot paints for d.
func graphvizTexts(t *testing.T, d *diagram.Diagram) []byte {
	svg := testenv.Run(t, write(t, d, "dot"), "dot", "-Tsvg")
	var texts []byte
	for _, match := range regexp.MustCompile(`>([^<>]*)</text>`).FindAllSubmatch(svg, -1) {
		texts = fmt.Appendf(texts, "<t>%s</t>", match[1])
	}
	return texts
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	wide := func(text string, high, low int) []byte {
		var out []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			out = append(out, byte(unit>>high), byte(unit>>low))
		}
		return out
	}
	for _, clean := range []string{
		"graph {\n\tcafé -- b\n}\n",
		"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml><graph>\n<node id=\"café\"/><node id=\"b\"/><edge source=\"café\" target=\"b\"/></graph></graphml>\n",
		"café: [b]\nb: [café]\n",
		"{\"nodes\": [{\"id\": \"café\"}, {\"id\": \"b\"}],\n\"links\": [{\"source\": \"café\", \"target\": \"b\"}]}\n",
	} {
		for name, variant := range map[string][]byte{
			"BOM": []byte("\uFEFF" + clean), "CRLF": []byte(strings.ReplaceAll(clean, "\n", "\r\n")), "CR": []byte(strings.ReplaceAll(clean, "\n", "\r")),
			"Latin-1": []byte(strings.ReplaceAll(clean, "é", "\xe9")), "UTF-16LE": wide("\uFEFF"+clean, 0, 8), "UTF-16BE, no mark": wide(clean, 8, 0),
		} {
			if got := structure(readAll(t, variant, "GRAPH.TXT")[0]); got != "café -> b\nnode b\nnode café" {
				t.Errorf("%s of %.12q: %q", name, clean, got)
			}
		}
	}
}

func firstError(t *testing.T, name, text string) error {
	for d, err := range pipeline.Read(strings.NewReader(text), pipeline.ReadOptions{File: name}) {
		if err == nil {
			err = pipeline.Layout(t.Context(), d, pipeline.Options{Layout: "straight"})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func TestFaultsNameFileLineAndCause(t *testing.T) {
	const k4 = "rotation:\n  a: [b, c, d]\n  b: [a, d, c]\n  c: [a, b, d]\n  d: [a, c, b]\n"
	for text, want := range map[string]string{
		"a: [b]\nb: []\n":                              `^f:1:\d+: .*"b"`,
		"a: []\nb: []\na: []\n":                        `^f:3:1: duplicate key "a"`,
		k4 + "crossings:\n  - [[a, b], [a, c]]\n":      `^f:7:\d+: .*"a"`,
		k4 + "crossings:\n  - [[a, b], [c, d]]\n":      `^f:7: .*do not fit`,
		"rotation:\n  a: [b,\n":                        `^f:\d`,
		"graph {\n a -- b\n":                           `^f:2:\d+: the file is cut off`,
		"graph {\n a -> b }":                           `^f:2:4: -> cannot join`,
		"graph {\n a [center rankdir=LR] }":            `^f:2:5: the attribute "center" has no value`,
		"graph {\n a [label=\"x] }":                    `^f:2:11: this string is never closed`,
		"<graphml><graph>\n<node id='a'/>":             `^f:2:\d+: the file is cut off`,
		"<graphml><graph>\n<node/></graph></graphml>":  `^f:2:1: this node has no id`,
		"<ipe><page>\n<path>1 x m</path></page></ipe>": `^f:2:1: `,
		`{"nodes": [], "edges": [{"source": "a"}]}`:    `^f:1:`,
		"": `^f:1: the file is empty`,
		"<graphml><graph><edge/></graph></graphml>":       `^f:1:17: the source of this edge`,
		"this is just\nsome prose, and no graph at all\n": `^f:1: cannot tell the format`,
	} {
		if err := firstError(t, "f", text); err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	var side, aliases, entities strings.Builder
	for i := range 3000 {
		fmt.Fprint(&side, i, " ")
	}
	for i := range 3000 {
		fmt.Fprintf(&aliases, "v%d: *all\n", i)
	}
	for i := 1; i < 12; i++ {
		fmt.Fprintf(&entities, `<!ENTITY e%d "%s">`, i, strings.Repeat(fmt.Sprintf("&e%d;", i-1), 10))
	}
	deep := func(text string) string { return strings.Repeat(text, 100_000) }
	for name, text := range map[string]string{
		"subgraphs.dot":  "graph {" + deep("{"),
		"product.dot":    "graph { {" + side.String() + "} -- {" + side.String() + "} }",
		"record.dot":     `graph { a [shape=record, label="` + deep("{") + `"] }`,
		"markup.dot":     `graph { a [label=<` + deep("<b>") + `>] }`,
		"default.dot":    `graph { node [label="` + deep("x") + `"] ` + side.String() + "}",
		"digits.dot":     `graph { a [pos="1e999999999,0"] }`,
		"nested.graphml": "<graphml>" + deep("<graph><node>"),
		"laughs.graphml": `<!DOCTYPE graphml [<!ENTITY e0 "ha">` + entities.String() + `]><graphml>&e11;</graphml>`,
		"nested.yaml":    "a: " + deep("["),
		"aliases.yaml":   "x: &all [" + strings.Repeat("x, ", 20_000) + "]\n" + aliases.String(),
		"nested.json":    `{"nodes": [{"id": "a", "extra": ` + deep("["),
		"huge.s6":        ":~~~~~~~~\n",
	} {
		if err := firstError(t, name, text); !errors.Is(err, diagram.ErrLimit) || !strings.HasPrefix(err.Error(), name+":") {
			t.Errorf("%s: %.200v", name, err)
		}
	}
}

func TestSenselessSizesAreIgnored(t *testing.T) {
	d := parse(t, `graph { size="nan,-1"; dpi=inf; a [width=nan, height=-3, fontsize="1e99", penwidth=-1, pos="inf,0"]; a -- b [arrowsize=nan] }`)
	if len(d.Warnings) < 6 || laid(t, d, "").Nodes[0].Size != d.Nodes[1].Size || len(write(t, d, "png")) > 20_000 {
		t.Errorf("%v, %v", d.Warnings, d.Nodes[0].Size)
	}
}
