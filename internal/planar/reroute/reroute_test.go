package reroute_test

import (
	"testing"

	"icconv/families"
	"icconv/icplanar"
	"icconv/internal/planar/planarity"
	"icconv/internal/planar/reroute"
)

// torus returns the product of two cycles.
func torus(rows, columns int) icplanar.Graph {
	g := icplanar.Graph{N: rows * columns}
	for v := range g.N {
		g.Edges = append(g.Edges, icplanar.Edge{v, (v + columns) % g.N}, icplanar.Edge{v, v/columns*columns + (v+1)%columns})
	}
	return g
}

func TestFindsDrawingsOfTheClassAndNoOthers(t *testing.T) {
	k6, _ := families.Complete(6)
	k7, _ := families.Complete(7)
	k44, _ := families.Bipartite(4, 4)
	planted, _ := families.Densest(16, 1)
	for name, c := range map[string]struct {
		icplanar.Graph
		class icplanar.Class
		want  bool
	}{
		"K6, 1-planar":      {k6, icplanar.ClassOnePlanar, true},
		"K6, NIC":           {k6, icplanar.ClassNIC, false},
		"K7, 1-planar":      {k7, icplanar.ClassOnePlanar, false},
		"K4,4, 1-planar":    {k44, icplanar.ClassOnePlanar, true},
		"C3 × C4, 1-planar": {torus(3, 4), icplanar.ClassOnePlanar, true},
		"planted, NIC":      {planted.Graph(), icplanar.ClassNIC, true},
	} {
		pairs, found, _ := reroute.New(c.N, planarity.Narrow(c.Edges), c.class == icplanar.ClassNIC, 1).Run(1_000_000)
		var crossings []icplanar.Crossing
		for _, pair := range pairs {
			crossings = append(crossings, icplanar.Crossing{c.Edges[pair[0]], c.Edges[pair[1]]})
		}
		if _, err := c.class.Embed(c.Graph, crossings); found != c.want || found && err != nil {
			t.Errorf("%s: found %v, %v", name, found, err)
		}
	}
}
