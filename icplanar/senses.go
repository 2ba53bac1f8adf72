package icplanar

import (
	"slices"

	"icconv/internal/planar/planarity"
	"icconv/internal/planar/plane"
)

// EmbedRotation returns the embedding with the given rotation and exactly the given crossings, whose ends may come
// in any order. It takes linear time. If there is no such embedding, the error is an [*InputError].
// The result shares the rotation.
func EmbedRotation(rotation [][]int, crossings []Crossing) (*Embedding, error) {
	return ClassIC.EmbedRotation(rotation, crossings)
}

// EmbedRotation is the function [EmbedRotation] for crossings of the class c.
func (c Class) EmbedRotation(rotation [][]int, crossings []Crossing) (*Embedding, error) {
	if _, _, err := mapOf(rotation); err != nil {
		return nil, err
	}
	if err := c.validateCrossings(rotation, crossings); err != nil {
		return nil, err
	}
	e := &Embedding{Rotation: rotation, Crossings: slices.Clone(crossings)}
	m, roots, err := plane.FromRotation(e.planarised())
	if err != nil {
		return nil, err
	}
	if genus(m, roots) == 0 {
		return e, nil
	}
	mirrored := mirrorings(m)
	if mirrored == nil {
		return nil, errMisfit()
	}
	// The vertices of one 3-edge-connected class can only be mirrored together, and each class on its own.
	// So a crossing is mirrored as much as any true vertex of its class.
	for v, reverse := range mirrored {
		if reverse {
			m.Mirror(v)
		}
	}
	classes, classMirrored := rigidClasses(m), make([]bool, m.Vertices())
	for v := range rotation {
		classMirrored[classes.Root(v)] = mirrored[v]
	}
	for i, pair := range e.Crossings {
		if x := len(rotation) + i; mirrored[x] != classMirrored[classes.Root(x)] {
			e.Crossings[i][1] = Edge{pair[1][1], pair[1][0]}
		}
	}
	if err := c.Validate(e); err != nil {
		return nil, err
	}
	return e, nil
}

// mirrorings finds a set of vertices whose orders, when reversed, make m planar, or returns nil.
// It embeds the graph with a wheel for each vertex, which admits only an order and its reverse.
func mirrorings(m *plane.Map) []bool {
	n := m.Vertices()
	port := make([]int32, m.Halves())
	vertices := int32(n)
	var edges []planarity.Edge
	var ring []plane.Half
	for v := range n {
		ring = slices.AppendSeq(ring[:0], m.Around(v))
		for i, h := range ring {
			if port[h] = int32(v); len(ring) > 3 {
				port[h] = vertices + int32(i)
				edges = append(edges, planarity.Edge{int32(v), port[h]}, planarity.Edge{port[h], vertices + int32((i+1)%len(ring))})
			}
		}
		if len(ring) > 3 {
			vertices += int32(len(ring))
		}
	}
	for h := plane.Half(0); h < m.Halves(); h += 2 {
		edges = append(edges, planarity.Edge{port[h], port[h.Twin()]})
	}
	var t planarity.Tester
	if !t.Embed(int(vertices), edges) {
		return nil
	}
	mirrored := make([]bool, n)
	for v := range mirrored {
		arcs := t.Around(int32(v))
		if len(arcs) < 3 {
			continue
		}
		h, g := m.First(v), m.Next(m.First(v))
		if len(arcs) == 3 {
			h, g = h.Twin(), g.Twin()
		}
		at := slices.IndexFunc(arcs, func(a planarity.Arc) bool { return a.To == port[h] })
		mirrored[v] = arcs[(at+1)%len(arcs)].To != port[g]
	}
	return mirrored
}

// rigidClasses returns the 3-edge-connected classes of a plane graph. Edges that lie between the same two faces cut
// it into a ring of pieces, and the two ends that each piece has on that ring belong together.
func rigidClasses(m *plane.Map) plane.Parts {
	face := make([]plane.Half, m.Halves())
	for start := range m.Faces() {
		for h := range m.Face(start) {
			face[h] = start
		}
	}
	classes := plane.NewParts(m.Vertices())
	latest := make([]plane.Half, m.Halves()) // by the face across
	for start := range m.Faces() {
		for h := range m.Face(start) {
			latest[face[h.Twin()]] = h
		}
		for h := range m.Face(start) {
			if across := face[h.Twin()]; across != start {
				classes.Join(m.To(latest[across]), m.From(h))
				latest[across] = h
			}
		}
	}
	return classes
}
