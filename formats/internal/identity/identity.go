// Package identity tells whether a diagram still has the elements that were read, so that its file can be written back.
package identity

import (
	"slices"

	"icconv/diagram"
)

// Elements are a diagram's nodes, groups and edges, in their order.
type Elements struct {
	nodes, groups []string
	edges         [][2]diagram.End
}

// Of returns d's elements.
func Of(d *diagram.Diagram) Elements {
	all := Elements{make([]string, len(d.Nodes)), make([]string, len(d.Groups)), make([][2]diagram.End, len(d.Edges))}
	for v := range d.Nodes {
		all.nodes[v] = d.Nodes[v].ID
	}
	for g := range d.Groups {
		all.groups[g] = d.Groups[g].ID
	}
	for i := range d.Edges {
		all.edges[i] = [2]diagram.End{d.Edges[i].Source, d.Edges[i].Target}
	}
	return all
}

// Match reports whether d has just these elements.
func (all Elements) Match(d *diagram.Diagram) bool {
	return slices.EqualFunc(all.nodes, d.Nodes, func(id string, n diagram.Node) bool { return id == n.ID }) &&
		slices.EqualFunc(all.groups, d.Groups, func(id string, g diagram.Group) bool { return id == g.ID }) &&
		slices.EqualFunc(all.edges, d.Edges, func(ends [2]diagram.End, e diagram.Edge) bool { return ends == [2]diagram.End{e.Source, e.Target} })
}
