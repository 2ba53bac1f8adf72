package pipeline_test

import (
	"math"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/geom"
)

func nodesExtent(d *diagram.Diagram) geom.Size {
	all := d.Nodes[0].Box()
	for _, n := range d.Nodes {
		all = all.Union(n.Box())
	}
	return all.Size()
}

func TestFlowSpreadsOutToItsRatio(t *testing.T) {
	const edges = "a -> {b c}; {b c} -> d }" // 126 × 180 points by itself
	for attributes, want := range map[string]geom.Size{
		`ratio=2`:                           {W: 126, H: 252},
		`ratio=0.5`:                         {W: 360, H: 180},
		`ratio=0.5; rankdir=LR`:             {W: 234, H: 117},
		`ratio=fill; size="5,4"`:            {W: 360, H: 288},
		`ratio=fill; size="5,4" rankdir=LR`: {W: 360, H: 288},
		`ratio=fill; size="2,1"`:            {W: 360, H: 180}, // to be scaled down
		`ratio=fill`:                        {W: 126, H: 180},
		`ratio=expand; size="9,5"`:          {W: 252, H: 360},
		`ratio=expand; size="9,1"`:          {W: 126, H: 180},
		`size="5,4"`:                        {W: 126, H: 180},
		`ratio=1000`:                        {W: 126, H: 9100},
	} {
		d := flowed(t, parse(t, "digraph { "+attributes+"; "+edges))
		if got := nodesExtent(d); math.Abs(got.W-want.W) > 5 || math.Abs(got.H-want.H) > 5 {
			t.Errorf("%s: the nodes take %v, want %v", attributes, got, want)
		}
		if size := d.Nodes[0].Box().Size(); math.Abs(size.W-54)+math.Abs(size.H-36) > 0.01 {
			t.Errorf("%s: a node became %v", attributes, size)
		}
	}
}

func TestFlowStretchesRandomDiagramsWithoutFaults(t *testing.T) {
	for seed := range uint64(30) {
		text := strings.Replace(randomDiagram(seed), "{", []string{"{ ratio=0.4;", "{ ratio=2.5;", `{ ratio=fill; size="14,14";`}[seed%3], 1)
		expectNoFlowFaults(t, seed, text)
	}
}
