package pipeline

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"

	"icconv/diagram"
	"icconv/icplanar"
)

// FromGonum returns a diagram of g, with nodes in the order of their IDs. A node is named by its DOTID or String
// method if it has one, and else by its ID. Each line of a multigraph is an edge.
func FromGonum(g graph.Graph) *diagram.Diagram {
	_, directed := g.(graph.Directed)
	d := &diagram.Diagram{Directed: directed}
	sorted := func(nodes graph.Nodes) []graph.Node {
		return slices.SortedFunc(slices.Values(graph.NodesOf(nodes)), func(a, b graph.Node) int { return cmp.Compare(a.ID(), b.ID()) })
	}
	nodes, index, taken := sorted(g.Nodes()), map[int64]diagram.End{}, map[string]bool{}
	for v, n := range nodes {
		node := diagram.Node{ID: strconv.FormatInt(n.ID(), 10)}
		switch named := n.(type) {
		case interface{ DOTID() string }:
			node.ID = named.DOTID()
		case fmt.Stringer:
			node.ID = named.String()
		}
		for name := node.ID; taken[node.ID]; node.Label = (&diagram.Label{Text: name}) {
			node.ID += "#" + strconv.FormatInt(n.ID(), 10)
		}
		index[n.ID()], taken[node.ID], d.Nodes = diagram.End(v), true, append(d.Nodes, node)
	}
	for _, from := range nodes {
		for _, to := range sorted(g.From(from.ID())) {
			count := 1
			if multi, ok := g.(graph.Multigraph); ok {
				count = len(graph.LinesOf(multi.Lines(from.ID(), to.ID())))
			}
			if directed || from.ID() <= to.ID() {
				d.Edges = append(d.Edges, slices.Repeat([]diagram.Edge{{Source: index[from.ID()], Target: index[to.ID()]}}, count)...)
			}
		}
	}
	return d
}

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
	if d.Rotation = (&diagram.Rotation{Order: e.Rotation, Outer: e.Outer, Matching: matching}); matching == nil {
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
