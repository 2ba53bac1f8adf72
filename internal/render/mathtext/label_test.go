package mathtext

import (
	"testing"

	"icconv/diagram"
)

func TestOnlyLabelsThatAskAreSet(t *testing.T) {
	if text := (&diagram.Label{Text: "$v_1$"}); Set(text) != text {
		t.Error("dollars in plain text were taken for mathematics")
	}
	d := &diagram.Diagram{Nodes: []diagram.Node{{ID: "$v_1$"}, {ID: "$5"}}}
	Mark(d)
	if set := Set(d.Nodes[0].Label); len(set.Lines) != 1 || spelled(set.Lines[0].Spans) != "*v*_{1}" || d.Nodes[0].Label.Lines != nil {
		t.Errorf("got %+v", set)
	}
	if d.Nodes[1].Label != nil {
		t.Error("money became a formula")
	}
}
