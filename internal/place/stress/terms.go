// Package stress places the vertices of a connected graph so that distances in the plane
// follow distances in the graph. Small graphs use every pair of vertices; large ones use each
// vertex's surroundings and a few pivots, so that memory stays linear.
package stress

import (
	"context"
	"math"
)

const (
	// AllPairsUpTo is the number of vertices beyond which a model is sparse.
	AllPairsUpTo = 200
	sparseTerms  = 3_000_000 // of each kind, over the whole graph
)

// An Arc is one direction of an edge with a positive length.
type Arc struct {
	To  int
	Len float64
}

// A Term asks that its vertex be Dist away from Other, which stands for Share vertices.
type Term struct {
	Other       int32
	Dist, Share float32
}

// A Model holds the distances that a layout should show.
type Model struct {
	Terms  [][]Term    // by vertex
	pivots [][]float32 // distances from each pivot; nil if Terms has all pairs
	arcs   [][]Arc
}

// IsSparse reports whether the graph is too large for all pairs to count.
func (m *Model) IsSparse() bool { return m.pivots != nil }

// New measures a connected graph. If ctx ends first, some distances are left out.
func New(ctx context.Context, arcs [][]Arc) *Model {
	n := len(arcs)
	m := &Model{Terms: make([][]Term, n), arcs: arcs}
	search := newSearch(arcs)
	near, pivots := n, 0
	if n > AllPairsUpTo {
		near, pivots = min(max(sparseTerms/n, 4), 20), min(max(sparseTerms/n, 8), 30)
	}
	for v := range n {
		if v%1024 == 1023 && ctx.Err() != nil {
			break
		}
		m.Terms[v] = make([]Term, 0, near+pivots)
		search.nearest(v, near, func(u int, dist float64) {
			m.Terms[v] = append(m.Terms[v], Term{int32(u), float32(dist), 1})
		})
	}
	if pivots > 0 {
		m.addPivots(ctx, search, pivots)
	}
	return m
}

// addPivots picks each pivot as far as possible from the earlier ones. A pivot stands for the
// vertices that are nearer to it than to any other.
func (m *Model) addPivots(ctx context.Context, search *search, count int) {
	n := len(m.Terms)
	closest, owner := make([]float32, n), make([]int, n)
	for v := range closest {
		closest[v] = math.MaxFloat32
	}
	var chosen []int
	for next := 0; len(chosen) < count && (len(chosen) < 3 || ctx.Err() == nil); {
		row := make([]float32, n)
		search.nearest(next, n, func(u int, dist float64) { row[u] = float32(dist) })
		chosen, m.pivots = append(chosen, next), append(m.pivots, row)
		for v, dist := range row {
			if dist < closest[v] {
				closest[v], owner[v] = dist, len(chosen)-1
			}
		}
		for v := range n {
			if closest[v] > closest[next] {
				next = v
			}
		}
	}
	share := make([]float32, len(chosen))
	for _, p := range owner {
		share[p]++
	}
	for v := range n {
		for p, pivot := range chosen {
			// A nearby pivot cannot stand for a region that surrounds v.
			if dist := m.pivots[p][v]; pivot != v && owner[v] != p {
				m.Terms[v] = append(m.Terms[v], Term{int32(pivot), dist, share[p]})
			}
		}
	}
}
