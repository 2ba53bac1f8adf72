package augment

import "icconv/internal/planar/plane"

// CentreOuter moves the outer face to the middle of a deep nest of cycles, if that makes the nest much
// shallower. A right-angle drawing may need more digits for every level.
func (s *Skeleton) CentreOuter() {
	const shallow = 6
	depth, deepest, _ := s.peel(s.Outer)
	if depth <= shallow {
		return
	}
	diameter, end, parent := s.peel(deepest)
	for range diameter / 2 {
		end = parent[end]
	}
	if s.InKite(end) {
		end = end.Twin()
	}
	if centred, _, _ := s.peel(end); 10*centred < 7*depth {
		s.Outer = end
	}
}

// peel searches the faces breadth first through shared vertices. It returns the greatest distance from start,
// a face that far away, and for each face reached the face it was reached from.
func (s *Skeleton) peel(start plane.Half) (depth int, deepest plane.Half, parent []plane.Half) {
	parent = make([]plane.Half, s.Halves())
	faceSeen, vertexSeen := make([]bool, s.Halves()), make([]bool, s.Vertices())
	var next []plane.Half
	reach := func(face, from plane.Half) {
		for h := range s.Face(face) {
			faceSeen[h] = true
		}
		next, parent[face] = append(next, face), from
	}
	reach(start, start)
	for depth = -1; len(next) > 0; depth++ {
		level := next
		deepest, next = level[0], nil
		for _, face := range level {
			for corner := range s.Face(face) {
				v := s.From(corner)
				if vertexSeen[v] {
					continue
				}
				vertexSeen[v] = true
				for h := range s.Around(v) {
					if !faceSeen[h] {
						reach(h, face)
					}
				}
			}
		}
	}
	return depth, deepest, parent
}
