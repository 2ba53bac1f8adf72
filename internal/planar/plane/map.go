// Package plane stores a plane graph as half-edges, so that edges can be added and moved in constant time.
package plane

import (
	"iter"
	"slices"
)

// A Half is one direction of an edge. Edge i has the halves 2i and 2i+1.
// A half also stands for the face on its left, and for that face's corner at its start.
type Half int32

// None is the absence of a half-edge.
const None Half = -1

// Twin returns the other direction of h.
func (h Half) Twin() Half { return h ^ 1 }

// Edge returns the number of h's edge.
func (h Half) Edge() int { return int(h >> 1) }

type link struct {
	to         int32
	next, prev Half // around the start; None while detached
}

// A Map is a graph with a counter-clockwise order of the edges around each vertex.
type Map struct {
	links []link
	first []Half
}

// Clone returns a copy that shares nothing with m.
func (m *Map) Clone() *Map { return &Map{slices.Clone(m.links), slices.Clone(m.first)} }

// Vertices returns the number of vertices.
func (m *Map) Vertices() int { return len(m.first) }

// Halves returns the number of half-edges, detached ones included.
func (m *Map) Halves() Half { return Half(len(m.links)) }

// From returns the start of h.
func (m *Map) From(h Half) int { return int(m.links[h^1].to) }

// To returns the end of h.
func (m *Map) To(h Half) int { return int(m.links[h].to) }

// Next returns the half that follows h counter-clockwise around its start.
func (m *Map) Next(h Half) Half { return m.links[h].next }

// Prev returns the half that follows h clockwise around its start.
func (m *Map) Prev(h Half) Half { return m.links[h].prev }

// FaceNext returns the half that follows h around the face on its left.
func (m *Map) FaceNext(h Half) Half { return m.links[h^1].prev }

// FacePrev returns the half that precedes h around the face on its left.
func (m *Map) FacePrev(h Half) Half { return m.links[h].next ^ 1 }

// First returns a half that starts at v, or None.
func (m *Map) First(v int) Half { return m.first[v] }

// Attached reports whether h is in its start's order.
func (m *Map) Attached(h Half) bool { return m.links[h].next != None }

// Around yields the halves that start at v, counter-clockwise.
func (m *Map) Around(v int) iter.Seq[Half] {
	return func(yield func(Half) bool) {
		first := m.first[v]
		for h := first; h != None && yield(h); {
			if h = m.links[h].next; h == first {
				return
			}
		}
	}
}

// Face yields the halves around the face on the left of start.
func (m *Map) Face(start Half) iter.Seq[Half] {
	return func(yield func(Half) bool) {
		for h := start; yield(h); {
			if h = m.FaceNext(h); h == start {
				return
			}
		}
	}
}

// Faces yields one half of each face, with the face's length.
func (m *Map) Faces() iter.Seq2[Half, int] {
	return func(yield func(Half, int) bool) {
		seen := make([]uint64, len(m.links)/64+1)
		for start := range m.Halves() {
			if seen[start>>6]>>(start&63)&1 != 0 || !m.Attached(start) {
				continue
			}
			length := 0
			for h := range m.Face(start) {
				seen[h>>6] |= 1 << (h & 63)
				length++
			}
			if !yield(start, length) {
				return
			}
		}
	}
}

// Find returns the half from u to v, or None, in time proportional to u's degree.
func (m *Map) Find(u, v int) Half {
	for h := range m.Around(u) {
		if m.To(h) == v {
			return h
		}
	}
	return None
}

// AddVertex adds an isolated vertex.
func (m *Map) AddVertex() int {
	m.first = append(m.first, None)
	return len(m.first) - 1
}

// AddEdge adds a detached edge and returns its half from u to v.
func (m *Map) AddEdge(u, v int) Half {
	m.links = append(m.links, link{int32(v), None, None}, link{int32(u), None, None})
	return Half(len(m.links) - 2)
}

// Attach puts the detached half h next counter-clockwise from after, which is None if h's start has no edge yet.
func (m *Map) Attach(h, after Half) {
	if after == None {
		m.first[m.From(h)] = h
		m.links[h].next, m.links[h].prev = h, h
		return
	}
	before := m.links[after].next
	m.links[h].next, m.links[h].prev = before, after
	m.links[after].next, m.links[before].prev = h, h
}

// Detach takes both halves of h's edge out of their orders. The edge keeps its number and its ends.
func (m *Map) Detach(h Half) {
	for _, h := range [2]Half{h, h.Twin()} {
		next, prev := m.links[h].next, m.links[h].prev
		m.links[prev].next, m.links[next].prev = next, prev
		m.links[h].next, m.links[h].prev = None, None
		if v := m.From(h); next == h {
			m.first[v] = None
		} else if m.first[v] == h {
			m.first[v] = next
		}
	}
}

// Chord joins the corners g and h of one face. It returns the half from g's start to h's, which h follows.
func (m *Map) Chord(g, h Half) Half {
	chord := m.AddEdge(m.From(g), m.From(h))
	m.Attach(chord, g)
	m.Attach(chord.Twin(), h)
	return chord
}

// Spur hangs a new vertex in the corner h and returns the half that starts at it.
func (m *Map) Spur(h Half) Half {
	spur := m.AddEdge(m.AddVertex(), m.From(h))
	m.Attach(spur, None)
	m.Attach(spur.Twin(), h)
	return spur
}

// Flip replaces h, which lies between two triangles, by their other diagonal.
func (m *Map) Flip(h Half) {
	left, right := m.FacePrev(h), m.FacePrev(h.Twin())
	m.Detach(h)
	m.links[h].to, m.links[h.Twin()].to = int32(m.From(left)), int32(m.From(right))
	m.Attach(h, right)
	m.Attach(h.Twin(), left)
}

// Mirror reverses the order around v.
func (m *Map) Mirror(v int) {
	for _, h := range slices.Collect(m.Around(v)) {
		m.links[h].next, m.links[h].prev = m.links[h].prev, m.links[h].next
	}
}
