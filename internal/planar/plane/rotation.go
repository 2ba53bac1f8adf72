package plane

import (
	"errors"
	"math"
)

// ErrRotation means that neighbour lists do not describe a simple undirected graph.
var ErrRotation = errors.New("the rotation is not that of a simple undirected graph")

// FromRotation builds the map with the given counter-clockwise neighbours, with room to triangulate it,
// and returns a vertex of each component. It numbers edges breadth first, which keeps a face's edges close in memory.
func FromRotation(rotation [][]int) (m *Map, roots []int, err error) {
	n, ends := len(rotation), 0
	for _, around := range rotation {
		ends += len(around)
	}
	if max(ends, 6*n) > math.MaxInt32/4 {
		return nil, nil, errors.New("the graph is too large")
	}
	b := builder{
		Map:    &Map{links: make([]link, 0, max(ends, 6*n+n/2)), first: make([]Half, n)},
		visits: make([]visit, n),
		queue:  make([]int32, 0, n),
	}
	for v := range b.visits {
		b.visits[v].half = None
	}
	for root := range rotation {
		if b.visits[root].state != unseen {
			continue
		}
		roots = append(roots, root)
		b.queue = append(b.queue[:0], int32(root))
		for i := 0; i < len(b.queue); i++ {
			if u := int(b.queue[i]); !b.place(u, rotation[u]) {
				return nil, nil, ErrRotation
			}
		}
	}
	return b.Map, roots, nil
}

const (
	unseen = iota
	queued
	placed
)

// A visit's half heads the list of halves that wait to be attached at a queued vertex.
// At a placed vertex it is the half that comes from the vertex being placed.
type visit struct {
	half  Half
	state int32
}

type builder struct {
	*Map
	visits []visit
	queue  []int32
}

// place attaches all of u's halves, making the edges to neighbours that are not placed yet.
func (b *builder) place(u int, around []int) bool {
	waiting := 0
	for h := b.visits[u].half; h != None; h = b.links[h].prev {
		b.visits[b.To(h)].half = h
		waiting++
	}
	b.visits[u], b.first[u] = visit{None, placed}, None
	last := None
	for _, v := range around {
		if v < 0 || v >= len(b.visits) || v == u {
			return false
		}
		other := &b.visits[v]
		h := other.half
		if other.state == placed {
			if h == None {
				return false
			}
			other.half = None
			waiting--
		} else {
			if h != None && b.To(h) == u {
				return false
			}
			if other.state == unseen {
				b.queue = append(b.queue, int32(v))
			}
			h = b.AddEdge(u, v)
			b.links[h.Twin()].prev = other.half
			*other = visit{h.Twin(), queued}
		}
		b.Attach(h, last)
		last = h
	}
	return waiting == 0
}

// Rotation lists each vertex's neighbours counter-clockwise.
func (m *Map) Rotation() [][]int {
	rotation := make([][]int, m.Vertices())
	all := make([]int, 0, len(m.links))
	for v := range rotation {
		start := len(all)
		for h := range m.Around(v) {
			all = append(all, m.To(h))
		}
		rotation[v] = all[start:len(all):len(all)]
	}
	return rotation
}
