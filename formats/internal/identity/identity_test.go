package identity

import (
	"testing"

	"icconv/diagram"
)

func TestOnlyElementsCount(t *testing.T) {
	fresh := func() *diagram.Diagram {
		return &diagram.Diagram{Nodes: []diagram.Node{{ID: "a"}, {ID: "b"}}, Groups: []diagram.Group{{ID: "g"}}, Edges: []diagram.Edge{{Target: 1}}}
	}
	for what, c := range map[string]struct {
		change func(*diagram.Diagram)
		same   bool
	}{
		"a moved node":    {func(d *diagram.Diagram) { d.Nodes[0].Pos.X = 1 }, true},
		"a renamed node":  {func(d *diagram.Diagram) { d.Nodes[0].ID = "c" }, false},
		"a lost group":    {func(d *diagram.Diagram) { d.Groups = nil }, false},
		"a reversed edge": {func(d *diagram.Diagram) { d.Edges[0] = diagram.Edge{Source: 1} }, false},
	} {
		d := fresh()
		asRead := Of(d)
		c.change(d)
		if asRead.Match(d) != c.same {
			t.Errorf("%s: want a match: %v", what, c.same)
		}
	}
}
