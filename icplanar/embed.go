package icplanar

import (
	"slices"

	"icconv/internal/planar/planarity"
)

// Embed returns an embedding of g with exactly the given crossings, whose ends may come in any order.
// It takes linear time. If there is no such embedding, the error is an [*InputError].
func Embed(g Graph, crossings []Crossing) (*Embedding, error) {
	around, err := g.neighbours()
	if err != nil {
		return nil, err
	}
	if err := validateCrossings(around, crossings); err != nil {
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
	var opposite []int32
	var rims []planarity.Edge
	if len(crossings) > 0 {
		edges, rims, opposite = wheels(g.N, edges, crossings)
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
				all = append(all, int(opposite[u]))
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
func wheels(n int, edges []planarity.Edge, crossings []Crossing) (kept, rims []planarity.Edge, opposite []int32) {
	opposite, next := slices.Repeat([]int32{-1}, n), slices.Repeat([]int32{-1}, n)
	for _, c := range crossings {
		ends := corners(c)
		for i, v := range ends {
			next[v], opposite[v] = int32(ends[(i+1)%4]), int32(ends[(i+2)%4])
		}
	}
	kept = slices.DeleteFunc(edges, func(e planarity.Edge) bool { return opposite[e[0]] == e[1] })
	for _, e := range kept {
		for side, v := range e {
			if next[v] == e[1-side] {
				next[v] = -1
			}
		}
	}
	for i, c := range crossings {
		for _, v := range corners(c) {
			if kept = append(kept, planarity.Edge{int32(v), int32(n + i)}); next[v] >= 0 {
				rims = append(rims, planarity.Edge{int32(v), next[v]})
			}
		}
	}
	return kept, rims, opposite
}
