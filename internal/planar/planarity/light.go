package planarity

import (
	"iter"
	"slices"
)

// Light finds a Kuratowski subgraph of low weight in a graph that is not planar, by deleting heavy paths first.
// The result has an edge for each of its nine or ten paths, and is valid until the next call.
// Work counts the edges of all the graphs that were tested.
func (s *Shrinker) Light(t *Tester, n int, edges []Edge, weights []int32) (kuratowski *Minor, work int) {
	s.begin(n, edges)
	for e, w := range weights {
		s.paths[e].weight = w
	}
	bad := func(m *Minor) bool {
		work += len(m.Edges)
		return !t.Planar(m.N, m.Edges)
	}
	for batch := len(edges) / 4; ; {
		s.reduce()
		if s.isKuratowski() {
			return &s.graph, work
		}
		spare := s.heaviestFirst()
		batch = max(1, min(batch, (len(s.paths)-s.graph.N-2)/2))
		for first := true; ; first = false {
			if s.tryDeleting(spare[:min(batch, len(spare))], bad) {
				if first {
					batch += (batch + 1) / 2
				}
				break
			}
			if batch == 1 {
				s.paths[spare[0]].needed = true
				spare = spare[1:]
			}
			batch = (batch + 1) / 2
		}
	}
}

// heaviestFirst lists the paths that may yet be deleted.
func (s *Shrinker) heaviestFirst() []int32 {
	s.keys, s.spare = s.keys[:0], s.spare[:0]
	for e, p := range s.paths {
		if !p.needed {
			s.keys = append(s.keys, int64(p.weight)<<32|int64(e))
		}
	}
	slices.Sort(s.keys) // several times as fast as sorting by a function
	for _, key := range slices.Backward(s.keys) {
		s.spare = append(s.spare, int32(key))
	}
	return s.spare
}

// isKuratowski reports whether the reduced graph, which is not planar, is too small to be more than K3,3 or K5.
func (s *Shrinker) isKuratowski() bool {
	return len(s.paths) == 9 || len(s.paths) == 10 && s.graph.N == 5
}

// Path yields the edges of the whole graph that make up edge i of the last result of Light.
func (s *Shrinker) Path(i int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for e := s.paths[i].head; e >= 0 && yield(e); e = s.next[e] {
		}
	}
}
