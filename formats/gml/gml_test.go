package gml_test

import (
	"fmt"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/limits"
	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

// drawing is laid out as yEd writes.
var drawing = strings.NewReplacer("{", "\n\t\t[\n\t\t\t", "}", "\n\t\t]\n\t\t", "; ", "\n\t\t\t", "=", "\t").Replace(`Creator="yFiles"
Version="2.18"
graph
[
	hierarchic=1
	directed=1
	node
	[
		id=0 label="Back end" # the only group
		graphics{x=150.0; y=60.0; w=300.0; h=120.0; type="roundrectangle"; fill="#F5F5F5"; outlineStyle="dashed"; topBorderInset=9.0}LabelGraphics{text="Back end"; anchor="tl"}isGroup=1
	]
	node
	[
		id=1 label="Store"
		graphics{x=60.0; y=70.0; w=80.0; h=40.0; customconfiguration="com.yworks.flowchart.dataBase"; fill="#FFCC00"}LabelGraphics{text="Store"; fontSize=13; fontStyle="bold"; color="#0000FF"}gid=0
	]
	node
	[
		id=2 label="Queue&amp;cache"
		graphics{x=230.0; y=70.0; w=100.0; h=40.0; type="diamond"; hasFill=0; outline="#FF0000"; outlineWidth=2}gid=0
	]
	node
	[
		id=3
		graphics{x=230.0; y=250.0; w=30.0; h=30.0; type="ellipse"}LabelGraphics{text="User"; model="sandwich"; anchor="s"}LabelGraphics{text="old"; visible=0}
	]
	edge
	[
		source=1 target=3 label="rows"
		graphics{type="spline"; style="dashed"; sourceArrow="white_diamond"; targetArrow="standard"; Line [ point [ x 60 y 70 ] point [ x 80 y 250 ] point [ x 230 y 250 ] ]}edgeAnchor{xSource=0.5; ySource=1.0}LabelGraphics{text="rows"; model="free"; contentWidth=30; contentHeight=20; x=100.0; y=220.0}
	]
	edge
	[
		source=3 target=0
		graphics{fill="#000000"}
	]
	edge [ source 1 target 2 ]
]
`)

const clustered = `Creator "ogdf::GraphIO::writeGML"
graph [ directed 1
  node [ id 0 label "say \"a\"" graphics [ x 0.0 y 0.0 w 20.0 h 20.0 type "oval" fill "#000080" ] ]
  node [ id 1 label "b" graphics [ x 90.0 y 50.0 w 20.0 h 20.0 type "RoundedRect" ] ]
  edge [ source 0 target 1 graphics [ arrow "both" Line [ point [ x 0.0 y 50.0 ] ] ] ]
]
rootcluster [ vertex "1"
  cluster [ id 1 label "outer" graphics [ x -30.0 y -40.0 width 60.0 height 70.0 ]
    cluster [ id 2 vertex "v0" ] ] ]
`

const folded = `graph [ node [ id 1 label "F" graphics [ x 0 y 0 w 50 h 50 ] graph [
  node [ id 2 label "a" graphics [ x 500 y 0 w 30 h 30 ] ] node [ id 3 label "b" graphics [ x 600 y 0 w 30 h 30 ] ] edge [ source 2 target 3 ] ] ]
  node [ id 4 label "c" graphics [ x 0 y 200 w 30 h 30 ] ] edge [ source 4 target 1 ] ]`

func TestSpellings(t *testing.T) {
	const edge = ` edge [ source 1 target 2 ] ]`
	for text, want := range map[string]string{
		`graph [ node [ id 1 ] node [ id 2 ]` + edge:                                               "1 2: 1-2",
		`graph[edge[source 1 target 2]node[id 1 label"a"]node[id 2 label"b"]]`:                     "a b: a-b",
		"# note\nCreator \"x: y\"\nGraph\n[ Node [ ID +1 ] # ]\nnode [ id 2.0 ]" + edge:            "1 2: 1-2",
		`graph [ node [ id 1 label "a" ] node [ id 2 label "a" ]` + edge:                           "a a: 1-2",
		`graph [ node [ id 1 name "p" ] node [ id 2 name "q" ]` + edge:                             "p q: p-q",
		`graph [ node [ ID 7 id 1 label 5 name "p" ] node [ id 2 label 6 w NAN v -INF ]` + edge:    "5 6: 5-6",
		`graph [ node [ id A ] node [ id "B" label "#" ] edge [ source "A" target B ] ]`:           "A #: A-B",
		`graph [ node [ id 1 label "&#233;&#xE9;&eacute;&quot; R&D &notice; &amp;lt;" ] ]`:         `ééé" R&D &notice; &lt;:`,
		`graph [ node [ id 1 label "C:\" ] node [ id 2 label "\alpha" ] ]`:                         `C:\ \alpha:`,
		"graph [ node [ id 1 label \"caf\xe9\" ] ]":                                                "café:",
		"graph [ node [ id 1 label \"two\r\nlines\" ] ]":                                           "two\nlines:",
		`graph [ node [ id 1 LabelGraphics [ text "<html><b>bold</b>" ] gid 1000 ] ]`:              "bold:",
		"graph\u00a0[ node [ id\u00a01 ] ]":                                                        "1:",
		`graph [ node [ id 1 label "" name "n" ] node [ id 2 label "" ] node [ id 3 label "c" ] ]`: "n 2 c:",
		clustered: `say "a" b: say "a"-b`,
		folded:    "a b c: a-b c-F",
	} {
		for _, text := range []string{text, trial.Convert(t, text, "", "gml")} {
			if d := trial.Read(t, text); trial.Outline(d) != want || d.Format != "gml" {
				t.Errorf("%s\nreads as %s, want %s", text, trial.Outline(d), want)
			}
		}
	}
}

func TestYEdGraphics(t *testing.T) {
	d := trial.Read(t, drawing)
	store, queue, user, group, rows := d.Nodes[0], d.Nodes[1], d.Nodes[2], d.Groups[0], d.Edges[0]
	arrows := func(i int) string { return fmt.Sprint(d.Arrows(&d.Edges[i])) }
	for what, pair := range map[string][2]any{
		"the graph":     {trial.Outline(d), "Store Queue&cache User: 1-3 3-0 1-2"},
		"a box":         {store.Box(), geom.Rect{Min: geom.Point{X: 20, Y: -90}, Max: geom.Point{X: 100, Y: -50}}},
		"a fill":        {*store.Style, diagram.NodeStyle{Shape: diagram.ShapeCylinder, Fill: diagram.RGB(255, 204, 0)}},
		"a font":        {store.Label.Font, diagram.Font{Size: 13, Bold: true, Color: diagram.RGB(0, 0, 255)}},
		"an outline":    {*queue.Style, diagram.NodeStyle{Shape: diagram.ShapeDiamond, Pen: diagram.Pen{Color: diagram.RGB(255, 0, 0), Width: 2}}},
		"a label below": {[]any{user.Label.Side, user.Aside == nil}, []any{diagram.Below, true}},
		"the group":     {[]any{group.Nodes, group.Label.Text, group.TitleAlign, group.Style.Pen.Dash}, []any{[]int{0, 1}, "Back end", diagram.AlignLeft, diagram.Dashed}},
		"a route":       {rows.Route.Points, "[{80 -90} {80 -250} {230 -250}]"},
		"a free label":  {*rows.Label.At, "{115 -230}"},
		"two arrows":    {arrows(0), fmt.Sprint(diagram.ArrowHollowDiamond, diagram.ArrowNormal)},
		"no arrows":     {arrows(1), fmt.Sprint(diagram.ArrowNone, diagram.ArrowNone)},
		"no graphics":   {arrows(2), fmt.Sprint(diagram.ArrowNone, diagram.ArrowNormal)},
	} {
		if fmt.Sprint(pair[0]) != fmt.Sprint(pair[1]) {
			t.Errorf("%s: got %v, want %v", what, pair[0], pair[1])
		}
	}
}

func TestOGDFClusters(t *testing.T) {
	d := trial.Read(t, clustered)
	got := fmt.Sprint(d.Groups[0].Label.Text, d.Groups[0].Groups, d.Groups[1].Nodes, d.Groups[0].Box, d.Edges[0].Route.Points)
	if want := "outer[1] [0] {{-30 -30} {30 40}} [{0 0} {0 -50} {90 -50}]"; strings.ReplaceAll(got, "-0 ", "0 ") != want && strings.ReplaceAll(got, "-0}", "0}") != want {
		t.Errorf("got %s, want %s", got, want)
	}
	d = trial.Read(t, trial.Convert(t, clustered, "", "gml"))
	if inner := d.Groups[1]; !inner.Placed || !inner.Box.Contains(d.Nodes[0].Pos) || !d.Groups[0].Box.Contains(inner.Box.Min) {
		t.Errorf("the clusters are at %v and %v, the node at %v", d.Groups[0].Box, inner.Box, d.Nodes[0].Pos)
	}
}

func TestOnlyGeometryChanges(t *testing.T) {
	whole := strings.Replace(drawing, "edge [ source 1 target 2 ]", "# none", 1)
	if got := trial.Convert(t, whole, pipeline.Keep, "gml"); got != whole {
		t.Errorf("a mere conversion gives\n%s", got)
	}
	out := trial.Convert(t, drawing, "", "gml")
	for _, want := range []string{"# the only group\n", "customconfiguration\t\"com.yworks.flowchart.dataBase\"\n", "w\t80.0\n", "text\t\"old\"\n", "type\t\"spline\""} {
		if !strings.Contains(out, want) {
			t.Errorf("no %q in\n%s", want, out)
		}
	}
	if strings.Contains(out, "y 250 ]") || strings.Contains(out, "xSource") || strings.Contains(out, "y\t220.0") {
		t.Errorf("the old bend, port or label's place is still there:\n%s", out)
	}
}

func TestOrthogonalRouteIsWrittenAsDrawn(t *testing.T) {
	d := trial.Lay(t, trial.Read(t, drawing), pipeline.Options{Layout: pipeline.Keep})
	route := []geom.Point{{X: 40, Y: -90}, {X: 40, Y: -245}, {X: 215, Y: -245}}
	d.Edges[0].Route, d.Edges[0].Label.At = &diagram.Route{Points: route}, &geom.Point{X: 120, Y: -100}
	out := trial.Write(t, d, "gml")
	e := trial.Read(t, out).Edges[0]
	if fmt.Sprintf("%.3f", append(e.Route.Points, *e.Label.At)) != fmt.Sprintf("%.3f", append(route, geom.Point{X: 120, Y: -100})) || strings.Contains(out, "spline") {
		t.Errorf("reads back as %v, labelled at %v, from\n%s", e.Route.Points, *e.Label.At, out)
	}
}

func TestLatin1StaysReadableToYEd(t *testing.T) {
	text := "graph [ node [ id 1 label \"caf\xe9\" ] ]"
	if out := trial.Convert(t, text, "", "gml"); !strings.Contains(out, `label "caf&#233;"`) || len(trial.Read(t, text).Warnings) != 1 {
		t.Errorf("written as\n%s", out)
	}
}

func TestSeveralGraphs(t *testing.T) {
	text := "graph [ node [ id 1 ] ]\ngraph [ node [ ] ]\ngraph [ name \"third\" ]\n"
	var read []string
	for d, err := range pipeline.Read(strings.NewReader(text), pipeline.ReadOptions{File: "f"}) {
		if err != nil {
			read = append(read, err.Error())
		} else {
			read = append(read, fmt.Sprint(d.Line, d.Name))
		}
	}
	out := trial.Convert(t, text, "", "gml")
	if got := strings.Join(read, "; "); got != "1; f:2:14: this node has no id; 3third" || !strings.HasSuffix(out, text[strings.Index(text, "\n"):]) {
		t.Errorf("read %s; wrote\n%s", got, out)
	}
}

func TestFaults(t *testing.T) {
	var chain strings.Builder
	for g := range limits.Depth + 2 {
		fmt.Fprintf(&chain, "node [ id %d isGroup 1 gid %d ]\n", g, g+1)
	}
	trial.Faults(t, map[string]string{
		"graph [\n node [ id 1 ]":                                     `^f:1:7: the file is cut off: this '\[' is never closed`,
		"graph [\n node [ id 1 label \"a ] ]":                         `^f:2:20: this string is cut off`,
		"graph [\n node [ id ] ]":                                     `^f:2:9: the key "id" has no value`,
		"graph [ ]\n]":                                                `^f:2:1: this '\]' closes no list`,
		"graph [ node [ id 1 2 ] ]":                                   `^f:1:21: expected a key, not "2"`,
		"graph [ node [ id 1 ]\n node [ id 01 ] ]":                    `^f:2:12: there are two nodes with the id "1"`,
		"graph [ node [ id 1 ]\n edge [ source 1 target 2 ] ]":        `^f:2:25: the target of this edge, "2", is no node of the graph`,
		"graph [ node [ id 1 ]\n edge [ target 1 ] ]":                 `^f:2:7: this edge has no source`,
		"graph [\n node [ id 1 isGroup 1 gid 1 ] ]":                   `^f:2:7: the group "1" is inside itself`,
		"graph [ node [ id 1 ] ] rootcluster [ vertex 1\n vertex 1 ]": `^f:2:9: the vertex "1" is in two clusters`,
		"graph [ node [ id 1 ] ] rootcluster [\n vertex 2 ]":          `^f:2:9: the vertex "2" of this cluster is no node`,
		"graph [ node [ id 1 graphics [ x 1e99999 y 0 ] ] ]":          `^f:1:34: too many digits in a coordinate`,
		"graph [" + strings.Repeat(" a [", 100_000):                   `^f:1:\d+: too many levels of nesting: the limit is 200`,
		"graph [ " + chain.String() + "]":                             `^f:1:14: too many levels of nested groups`,
	})
}
