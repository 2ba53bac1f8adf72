package icplanar

import (
	"slices"

	"icconv/internal/planar/planarity"
)

// Embed returns an embedding of g with exactly the given crossings, whose ends may come in any order.
// It takes linear time. If there is no such embedding, the error is an [*InputError].
func Embed(g Graph, crossings []Crossing) (*Embedding, error) { return ClassIC.Embed(g, crossings) }

// Embed is the function [Embed] for crossings of the class c.
func (c Class) Embed(g Graph, crossings []Crossing) (*Embedding, error) {
	around, err := g.neighbours()
	if err != nil {
		return nil, err
	}
	if err := c.validateCrossings(around, crossings); err != nil {
		return nil, err
	}
	if e := embed(g, crossings); e != nil {
		return e, nil
	}
	return nil, invalid(PartCrossings, -1, "the graph cannot be drawn with just these crossings")
}

// embed tests the graph with a wheel in place of each crossing: the rim makes the two edges cross at the hub rather
// than touch. It returns nil if that graph is not planar.
func embed(g Graph, crossings []Crossing) *Embedding {
	edges := planarity.Narrow(g.Edges)
	var rims []planarity.Edge
	if len(crossings) > 0 {
		edges, rims = wheels(g.N, edges, crossings)
	}
	real := int32(2 * len(edges))
	var t planarity.Tester
	if !t.Embed(g.N+len(crossings), append(edges, rims...)) {
		return nil
	}
	e := &Embedding{Rotation: make([][]int, g.N), Crossings: make([]Crossing, len(crossings))}
	all := make([]int, 0, 2*len(g.Edges))
	for u := range e.Rotation {
		start := len(all)
		for _, arc := range t.Around(int32(u)) {
			if int(arc.To) >= g.N {
				ends := corners(crossings[int(arc.To)-g.N])
				all = append(all, ends[(slices.Index(ends[:], u)+2)%4])
			} else if arc.Dart < real {
				all = append(all, int(arc.To))
			}
		}
		e.Rotation[u] = all[start:len(all):len(all)]
	}
	for i := range crossings {
		arms := t.Around(int32(g.N + i))
		e.Crossings[i] = Crossing{{int(arms[0].To), int(arms[2].To)}, {int(arms[1].To), int(arms[3].To)}}
	}
	return e
}

// wheels replaces the crossing edges by arms, and lists the kite sides that the graph lacks.
func wheels(n int, edges []planarity.Edge, crossings []Crossing) (kept, rims []planarity.Edge) {
	index, hasSide := indexCorners(n, crossings), make([]bool, 4*len(crossings))
	kept = slices.DeleteFunc(edges, func(e planarity.Edge) bool { return index.crossingOf(int(e[0]), int(e[1])) >= 0 })
	for _, e := range kept {
		index.markSides(int(e[0]), int(e[1]), hasSide)
	}
	for corner := range int32(len(hasSide)) {
		v := int32(index.vertex(corner, 0))
		kept = append(kept, planarity.Edge{v, int32(n) + corner/4})
		if !hasSide[corner] {
			rims = append(rims, planarity.Edge{v, int32(index.vertex(corner, 1))})
		}
	}
	return kept, rims
}
