// Package icplanar decides whether graphs are IC-planar, and embeds those that are.
//
// A graph is IC-planar if it can be drawn so that each edge is crossed at most once and no
// two crossings share a vertex. The wider classes of NIC-planar and 1-planar graphs are decided too:
// see [Class]. Vertices are the integers from 0.
package icplanar

import (
	"cmp"
	"slices"
)

// An Edge is a pair of distinct vertices.
type Edge = [2]int

// A Crossing is a pair of edges with four distinct ends.
type Crossing = [2]Edge

// A Graph is a simple undirected graph: no loops, and no edge twice in either direction.
type Graph struct {
	N     int
	Edges []Edge
}

// An Embedding is a drawing up to deformation, leaving open only how its components nest. It is
// IC-plane unless it was asked for with another [Class].
type Embedding struct {
	// Rotation lists each vertex's neighbours counter-clockwise.
	Rotation [][]int
	// Crossings are oriented: in {{a, c}, {b, d}}, the arms to a, b, c and d leave the
	// crossing point in counter-clockwise order.
	Crossings []Crossing
	// Outer, if not empty, asks for an outer face. It walks around that face's vertices,
	// counter-clockwise in the drawing, so that the face is on the right of each step.
	Outer []int
}

// Graph returns the graph that e embeds.
func (e *Embedding) Graph() Graph {
	ends := 0
	for _, around := range e.Rotation {
		ends += len(around)
	}
	g := Graph{N: len(e.Rotation), Edges: make([]Edge, 0, ends/2)}
	for u, around := range e.Rotation {
		for _, v := range around {
			if u < v {
				g.Edges = append(g.Edges, Edge{u, v})
			}
		}
	}
	return g
}

// SameCrossings reports whether two lists hold the same pairs of edges, in whatever order.
func SameCrossings(a, b []Crossing) bool {
	normal := func(crossings []Crossing) []Crossing {
		crossings = slices.Clone(crossings)
		for i := range crossings {
			slices.Sort(crossings[i][0][:])
			slices.Sort(crossings[i][1][:])
			slices.SortFunc(crossings[i][:], compareEdges)
		}
		slices.SortFunc(crossings, func(c, d Crossing) int { return cmp.Or(compareEdges(c[0], d[0]), compareEdges(c[1], d[1])) })
		return crossings
	}
	return slices.Equal(normal(a), normal(b))
}
