package pipeline_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding"
	"gonum.org/v1/gonum/graph/encoding/dot"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"

	"icconv/diagram"
	"icconv/internal/testenv"
	"icconv/pipeline"
)

func gonumAttributes(pairs ...string) *encoding.Attributes {
	var attributes encoding.Attributes
	for pair := range slices.Chunk(pairs, 2) {
		attributes = append(attributes, encoding.Attribute{Key: pair[0], Value: pair[1]})
	}
	return &attributes
}

type gonumNode struct {
	simple.Node
	encoding.Attributer
	name string
}

func (n gonumNode) DOTID() string { return n.name }

type gonumEdge struct {
	simple.Edge
	encoding.Attributer
	from, to [2]string
}

func (e gonumEdge) FromPort() (port, compass string) { return e.from[0], e.from[1] }
func (e gonumEdge) ToPort() (port, compass string)   { return e.to[0], e.to[1] }

type gonumGraph struct {
	*simple.DirectedGraph
	name              string
	own, nodes, edges encoding.Attributer
	subgraphs         []dot.Graph
}

func (g *gonumGraph) DOTID() string          { return g.name }
func (g *gonumGraph) Structure() []dot.Graph { return g.subgraphs }
func (g *gonumGraph) DOTAttributers() (own, nodes, edges encoding.Attributer) {
	return g.own, g.nodes, g.edges
}

type gonumSubgraphNode struct {
	simple.Node
	subgraph graph.Graph
}

func (n gonumSubgraphNode) Subgraph() graph.Graph { return n.subgraph }

// meaning lists what a diagram shows, whatever the order of its elements.
func meaning(d *diagram.Diagram) string {
	label := func(l *diagram.Label) string {
		if l == nil {
			return ""
		}
		return fmt.Sprintf("%q aligned %d table %t", l.Text, l.Align, l.Table != nil)
	}
	lines := []string{fmt.Sprintln("graph", d.Name, d.Directed, d.Flow, label(d.Label))}
	parents, _ := d.Parents()
	for v, n := range d.Nodes {
		var style diagram.NodeStyle
		if n.Style != nil {
			style = *n.Style
		}
		group := ""
		if parents[v] >= 0 {
			group = d.Groups[parents[v]].ID
		}
		if n.Label == nil {
			n.Label = &diagram.Label{Text: n.ID}
		}
		lines = append(lines, fmt.Sprintf("node %q %s %v %v %v in %q\n", n.ID, label(n.Label), style.Shape, style.Fill, style.Pen, group))
	}
	for _, g := range d.Groups {
		lines = append(lines, fmt.Sprintln("group", g.ID, label(g.Label), len(g.Groups)))
	}
	for _, e := range d.Edges {
		var extra diagram.EdgeExtra
		if e.Extra != nil {
			extra = *e.Extra
		}
		var pen diagram.Pen
		if e.Style != nil {
			pen = e.Style.Pen
		}
		tail, head := d.Arrows(&e)
		ends := []string{fmt.Sprintf("%q %q %v %v %s", d.EndID(e.Source), extra.SourcePort, extra.SourceCompass, tail, label(extra.SourceLabel)),
			fmt.Sprintf("%q %q %v %v %s", d.EndID(e.Target), extra.TargetPort, extra.TargetCompass, head, label(extra.TargetLabel))}
		if !d.Directed {
			slices.Sort(ends)
		}
		lines = append(lines, fmt.Sprintln("edge", ends, label(e.Label), pen))
	}
	slices.Sort(lines)
	return strings.Join(lines, "")
}

func TestFromGonumMeansWhatMarshalWrites(t *testing.T) {
	node := func(id int, name string, pairs ...string) gonumNode {
		return gonumNode{simple.Node(id), gonumAttributes(pairs...), name}
	}
	record := node(0, "record", "shape", "record", "label", "a|<out> b", "owner", "me")
	spaced := node(1, `"two words"`, "label", "first\n\"second\" C:\\new")
	table := node(2, "node", "label", `<<table><tr><td port="in">x</td></tr></table>>`)
	inner := &gonumGraph{DirectedGraph: simple.NewDirectedGraph(), name: "cluster_inner", own: gonumAttributes("label", "Inner")}
	inner.AddNode(node(7, "node"))
	outer := &gonumGraph{simple.NewDirectedGraph(), "cluster outer", gonumAttributes("label", "Outer"),
		gonumAttributes("color", "red"), gonumAttributes("style", "dashed"), []dot.Graph{inner}}
	outer.SetEdge(simple.Edge{F: spaced, T: table})
	pair := simple.NewDirectedGraph()
	pair.AddNode(node(0, "p"))
	pair.AddNode(node(1, "q"))
	g := &gonumGraph{simple.NewDirectedGraph(), "whole", gonumAttributes("rankdir", "LR"), gonumAttributes("shape", "box"), nil, []dot.Graph{outer}}
	g.SetEdge(gonumEdge{simple.Edge{F: record, T: table}, gonumAttributes("label", "uses"), [2]string{"out", "e"}, [2]string{"in", ""}})
	g.SetEdge(gonumEdge{Edge: simple.Edge{F: spaced, T: table}, Attributer: gonumAttributes("color", "blue")})
	g.SetEdge(simple.Edge{F: gonumSubgraphNode{3, pair}, T: record})

	d := pipeline.FromGonum(g)
	if got, want := meaning(d), meaning(parse(t, must(dot.Marshal(g, "", "", "")))); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if d.Nodes[0].ID != "record" || d.Nodes[1].Text() != "first\n\"second\" C:\\new" || len(d.Edges) != 4 || len(d.Groups) != 2 {
		t.Errorf("got\n%s", meaning(d))
	}
	if text := string(write(t, laid(t, d, ""), "dot")); !strings.Contains(text, "owner=me") {
		t.Errorf("an attribute of the author's own is lost:\n%s", text)
	}
}

type gonumNamed struct {
	simple.Node
	name string
}

func (n gonumNamed) String() string { return n.name }

func TestFromGonumKeepsNamesakesAndLines(t *testing.T) {
	g := multi.NewUndirectedGraph()
	a, b := gonumNamed{5, "twin"}, gonumNamed{9, "twin"}
	for _, ends := range [][2]graph.Node{{b, a}, {a, b}, {a, a}} {
		g.SetLine(g.NewLine(ends[0], ends[1]))
	}
	d := pipeline.FromGonum(g)
	if d.Directed || len(d.Edges) != 3 || d.Nodes[0].ID != "twin" || d.Nodes[1].ID != "twin#9" || d.Nodes[1].Text() != "twin" {
		t.Errorf("got\n%s", meaning(d))
	}
	d.Nodes[0].Label = &diagram.Label{Text: "renamed"}
	if text := string(write(t, d, "dot")); !strings.Contains(text, "renamed") {
		t.Errorf("a label set after the conversion is lost:\n%s", text)
	}
}

func TestFromGonumSurvivesASubgraphThatHoldsItself(t *testing.T) {
	g := &gonumGraph{DirectedGraph: simple.NewDirectedGraph()}
	g.SetEdge(simple.Edge{F: simple.Node(0), T: simple.Node(1)})
	g.subgraphs = []dot.Graph{g, g}
	if d := pipeline.FromGonum(g); len(d.Nodes) != 2 || len(d.Edges) != 1 || len(d.Warnings) != 1 {
		t.Errorf("got %v and\n%s", d.Warnings, meaning(d))
	}
}

var gonumRoundTrips = map[string]string{
	"styled":                    styled,
	"caption after the cluster": `digraph { subgraph cluster_a { subgraph cluster_b { label=B; a } b } a -> b; a -> b; label="All of \G" }`,
	"undirected and backwards": `graph { a; b; c [shape=record, label="<p> x|y"]
		c:p:s -- a [dir=forward, arrowhead=diamond, headlabel=H]; b -- a; b -- a [taillabel=T] }`,
	"awkward text": "digraph { \"a\\lb\\-c\" -> \"<x>\" -> \"q\\\"r\" -> \"s\\\\t\" -> graph_ [label=\"no\u00a0break\"]; \"<x>\" [label=\"<\\N>\"]" +
		`; r [shape=record, label="<f> a\|b|<g>"]; w [label="\"C:\\new\""] }`,
}

func TestToGonumKeepsThePicture(t *testing.T) {
	for name, text := range gonumRoundTrips {
		t.Run(name, func(t *testing.T) {
			d := laid(t, parse(t, text), "")
			g := must(pipeline.ToGonumMulti(d, pipeline.WriteOptions{}))
			marshalled := must(dot.MarshalMulti(g, "", "", "\t"))
			back := parse(t, marshalled)
			for _, other := range []*diagram.Diagram{back, pipeline.FromGonum(g.(graph.Graph))} {
				if got, want := meaning(other), meaning(d); got != want {
					t.Errorf("got\n%swant\n%sfrom\n%s", got, want, marshalled)
				}
			}
			samePlaces := func(other *diagram.Diagram) {
				for _, n := range other.Nodes {
					ours := d.Nodes[slices.IndexFunc(d.Nodes, func(o diagram.Node) bool { return o.ID == n.ID })]
					if !n.Placed || n.Pos.Sub(ours.Pos).Len() > 0.02 {
						t.Errorf("%s has moved from %v to %v", n.ID, ours.Pos, n.Pos)
					}
				}
			}
			samePlaces(back)
			for _, e := range back.Edges {
				if e.Route != nil && !back.EndBox(e.Source).Grow(2).Contains(e.Route.Points[0]) {
					t.Errorf("the route from %s starts at %v", back.EndID(e.Source), e.Route.Points[0])
				}
			}
			t.Run("dot", func(t *testing.T) { samePlaces(parse(t, testenv.Run(t, marshalled, "dot", "-Tdot"))) })
		})
	}
}

func TestToGonumIsSimpleOrRefuses(t *testing.T) {
	d := laid(t, parse(t, `graph { a; b -- a [dir=forward]; b -- b; subgraph cluster_c { b } }`), "")
	g := must(pipeline.ToGonum(d, pipeline.WriteOptions{}))
	if _, undirected := g.(graph.Undirected); !undirected {
		t.Errorf("%T is not undirected", g)
	}
	if got, want := meaning(parse(t, must(dot.Marshal(g, "", "", "")))), meaning(d); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if _, err := pipeline.ToGonum(parse(t, `graph { a -- b; b -- a }`), pipeline.WriteOptions{}); err == nil || !strings.Contains(err.Error(), "repeated") {
		t.Errorf("a repeated edge gave %v", err)
	}
}
