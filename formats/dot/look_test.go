package dot_test

import (
	"reflect"
	"testing"

	"icconv/internal/testenv/trial"
)

func TestLooksSurviveWithoutTheAuthorsText(t *testing.T) {
	before := trial.Read(t, `digraph {
		subgraph cluster_c { style=striped; fillcolor="red;0.25:blue"; id=frame; margin=20; a }
		a [shape=polygon, sides=5, skew=0.5, distortion=-0.2, orientation=15, style="radial,dashed", fillcolor="white:gold", id=first];
		b [shape=record, label="<p>x|y", style="rounded,diagonals", margin="0.25,0.5"];
		c [image="logo.png", imagescale=width, imagepos=tr, labelloc=b, style=filled, fillcolor="red:blue", gradientangle=45];
		a:n -> b:p:se [color="red:blue", dir=both, arrowhead=lteeoldiamond, arrowtail=odot, fillcolor=green, decorate=true, headclip=false,
			label=l, xlabel=x, headlabel=h, labeldistance=2, labelangle=40, headURL="h.html", labelURL="l.html"];
		b -> c [style=tapered, penwidth=5];
		graph [bgcolor="white:gray", pad=0.5, margin=1, rotate=90, size="4,4!", id=page, class=k, label=Title, labeljust=r, outputorder=nodesfirst];
	}`)
	before.Source = nil
	after := trial.Read(t, trial.Write(t, before, "dot"))
	same := func(what string, a, b any) {
		if !reflect.DeepEqual(a, b) {
			t.Errorf("%s was\n%+v, and is\n%+v", what, a, b)
		}
	}
	same("the page", before.Page, after.Page)
	same("the groups", before.Groups, after.Groups)
	for v, n := range before.Nodes {
		same(n.ID, n, after.Nodes[v])
	}
	for i, e := range before.Edges {
		same("an edge's style", e.Style, after.Edges[i].Style)
		same("the rest of an edge", e.Extra, after.Edges[i].Extra)
	}
}
