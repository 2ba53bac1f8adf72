package search

import "slices"

// A Class says which crossings may occur together. In each, an edge is crossed at most once.
type Class uint8

// The classes, each of which holds the one before.
const (
	IC        Class = iota // two crossings share no vertex
	NIC                    // they share at most one
	OnePlanar              // they share any number
)

// SetClass replaces the class IC. It must come before the first run.
func (s *Search) SetClass(class Class) {
	s.class = class
	if class != IC {
		s.claims, s.crossingsAt = newPairLevels(len(s.usedAt)), make([]int32, len(s.usedAt))
	}
}

// sparesSides reports whether the sides of a kite stay uncrossed. NIC-planarity demands it. A 1-planar drawing
// loses nothing by it if edges may be rerouted: a crossed side can move beside the arms, which saves a crossing.
func (s *state) sparesSides() bool { return s.class == NIC || !s.oriented }

// claim marks, or with the level never frees, what a crossing takes from later ones in a class other than IC:
// edges that cannot be crossed, and pairs of vertices that cannot be the side of a kite.
func (s *state) claim(c choice, level int32) {
	corners, own := s.corners(c), int32(len(s.chosen))
	mark := func(edge int32) {
		if s.deadAt[edge] >= own {
			s.deadAt[edge] = level
		}
	}
	for _, v := range corners {
		if level == never {
			s.crossingsAt[v]--
		} else {
			s.crossingsAt[v]++
		}
	}
	mark(c[0] >> 1)
	mark(c[1] >> 1)
	if !s.sparesSides() {
		return
	}
	s.claims.set(corners[0], corners[2], level)
	s.claims.set(corners[1], corners[3], level)
	for i, u := range corners {
		v := corners[(i+1)%4]
		if s.class == NIC {
			s.claims.set(u, v, level)
		}
		if side := s.edgeBetween(u, v); side >= 0 {
			mark(side)
		}
	}
}

// claimedAt returns the first level that has claimed a side of the kite of two edges, or never.
func (s *state) claimedAt(a, b dart) int32 {
	u, v, x, y := s.tail[a], s.tail[a^1], s.tail[b], s.tail[b^1]
	return min(s.claims.get(u, x), s.claims.get(u, y), s.claims.get(v, x), s.claims.get(v, y))
}

// isKite reports whether the graph has all four sides of c.
func (s *state) isKite(c choice) bool {
	corners := s.corners(c)
	for i, u := range corners {
		if s.edgeBetween(u, corners[(i+1)%4]) < 0 {
			return false
		}
	}
	return true
}

// edgeBetween returns −1 if there is none.
func (s *state) edgeBetween(u, v int32) int32 {
	if len(s.around[u]) > len(s.around[v]) {
		u, v = v, u
	}
	for _, d := range s.around[u] {
		if s.tail[d^1] == v {
			return d >> 1
		}
	}
	return -1
}

// pairLevels holds a level for each unordered pair of vertices, at first never.
type pairLevels struct {
	n      int32
	table  []int32 // nil for large graphs
	sparse map[[2]int32]int32
}

// mostTabled is the number of vertices up to which a table of all pairs stays in the processor's cache.
const mostTabled = 256

func newPairLevels(n int) pairLevels {
	if n > mostTabled {
		return pairLevels{sparse: map[[2]int32]int32{}}
	}
	return pairLevels{n: int32(n), table: slices.Repeat([]int32{never}, n*n)}
}

func (p *pairLevels) get(u, v int32) int32 {
	if p.table != nil {
		return p.table[u*p.n+v]
	}
	return never - p.sparse[[2]int32{min(u, v), max(u, v)}]
}

func (p *pairLevels) set(u, v, level int32) {
	switch key := [2]int32{min(u, v), max(u, v)}; {
	case p.table != nil:
		p.table[u*p.n+v], p.table[v*p.n+u] = level, level
	case level == never:
		delete(p.sparse, key)
	default:
		p.sparse[key] = never - level // so that a missing pair reads as never
	}
}
