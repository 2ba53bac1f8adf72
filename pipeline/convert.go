package pipeline

import (
	"strconv"

	"icconv/diagram"
	"icconv/icplanar"
)

// FromGraph returns a diagram of g, with its vertices named 0, 1 and so on.
func FromGraph(name string, g icplanar.Graph) *diagram.Diagram {
	d := &diagram.Diagram{Name: name, Nodes: make([]diagram.Node, g.N), Edges: make([]diagram.Edge, len(g.Edges))}
	for v := range d.Nodes {
		d.Nodes[v].ID = strconv.Itoa(v)
	}
	for i, e := range g.Edges {
		d.Edges[i] = diagram.Edge{Source: diagram.End(e[0]), Target: diagram.End(e[1])}
	}
	return d
}

// FromEmbedding is [FromGraph] with e as the rotation system. If matching is not nil, those edges are added, and the
// crossings are left to be found.
func FromEmbedding(name string, e *icplanar.Embedding, matching []icplanar.Edge) *diagram.Diagram {
	g := e.Graph()
	g.Edges = append(g.Edges, matching...)
	d := FromGraph(name, g)
	d.Rotation = &diagram.Rotation{Order: e.Rotation, Outer: e.Outer, Matching: matching}
	if matching == nil {
		d.Crossings = toDiagram(e.Crossings)
	}
	return d
}

// Graph returns the simple graph under d: without loops, repeated edges and edges that end on groups.
func Graph(d *diagram.Diagram) (icplanar.Graph, error) {
	if err := validate(d); err != nil {
		return icplanar.Graph{}, err
	}
	return simpleGraph(d), nil
}
