package augment

import "icconv/internal/planar/plane"

// Triangulate divides every face but the kites into triangles by chords that repeat no edge, crossing
// edges included. It cuts off every other corner in rounds, so that degrees stay low and nesting shallow.
func (s *Skeleton) Triangulate() {
	t := triangulator{Skeleton: s, known: map[[2]int]bool{}}
	s.Outer = t.clip(s.Outer)
	for _, h := range s.open {
		t.clip(h)
	}
	s.open = nil
}

type triangulator struct {
	*Skeleton
	known map[[2]int]bool // adjacent pairs that were slow to look up
}

// clip triangulates h's face and returns the middle triangle. Of any five corners in a row one can be cut off:
// two neighbouring corners are both barred only at a cut vertex or around a kite.
func (t *triangulator) clip(h plane.Half) plane.Half {
	for length := t.length(h); length > 3; {
		beyond := t.FaceNext(t.FaceNext(h))
		if t.canJoin(t.From(h), t.From(beyond)) {
			t.Chord(h, beyond)
			h, length = beyond, length-1
		} else {
			h = t.FaceNext(h)
		}
	}
	return h
}

// canJoin takes time proportional to the smaller degree, which sums to O(n) over the edges of a planar graph.
func (t *triangulator) canJoin(u, v int) bool {
	const slow = 16
	if u == v || t.Opposite(u) == v {
		return false
	}
	pair := [2]int{min(u, v), max(u, v)}
	g, h := t.First(u), t.First(v)
	for steps := 0; ; steps++ {
		if t.To(g) == v || t.To(h) == u || steps == slow && t.known[pair] {
			if steps > slow {
				t.known[pair] = true
			}
			return false
		}
		if g, h = t.Next(g), t.Next(h); g == t.First(u) || h == t.First(v) {
			return true
		}
	}
}

func (s *Skeleton) length(face plane.Half) int {
	length := 0
	for range s.Face(face) {
		length++
	}
	return length
}
