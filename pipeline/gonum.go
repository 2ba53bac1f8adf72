package pipeline

import (
	"gonum.org/v1/gonum/graph"
	gonumdot "gonum.org/v1/gonum/graph/encoding/dot"

	"icconv/diagram"
	"icconv/formats/dot"
)

// FromGonum returns a diagram of g, with nodes in the order of their IDs. A node is named by its DOTID or String
// method if it has one, and else by its ID. Each line of a multigraph is an edge. Attributes, subgraphs and ports
// are kept, as [dot.FromGonum] describes.
func FromGonum(g graph.Graph) *diagram.Diagram { return dot.FromGonum(g) }

// ToGonum returns d as a graph for gonum's algorithms, which its dot.Marshal writes with d's look and positions. A
// node's ID is its index in d. It fails if d repeats an edge, which only [ToGonumMulti] can hold.
func ToGonum(d *diagram.Diagram, opts WriteOptions) (gonumdot.Graph, error) {
	return toGonum(d, opts, dot.ToGonum)
}

// ToGonumMulti is [ToGonum] for dot.MarshalMulti. A line's ID is the edge's index in d.
func ToGonumMulti(d *diagram.Diagram, opts WriteOptions) (gonumdot.Multigraph, error) {
	return toGonum(d, opts, dot.ToGonumMulti)
}

func toGonum[G any](d *diagram.Diagram, opts WriteOptions, convert func(*diagram.Diagram, dot.Options) (G, error)) (g G, err error) {
	if err := validate(d); err != nil {
		return g, err
	}
	warnf := warner(d, opts.Warn)
	g, err = convert(d, dot.Options{Fonts: opts.Fonts, Warn: func(message string) { warnf("%s", message) }})
	if err != nil {
		return g, fault(d, err, "%v", err)
	}
	return g, nil
}
