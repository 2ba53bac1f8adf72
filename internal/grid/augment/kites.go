package augment

import (
	"slices"

	"icconv/icplanar"
	"icconv/internal/planar/plane"
)

// An arm is a crossing edge seen from one end.
type arm struct {
	half plane.Half
	next int // the following end, counter-clockwise around the crossing
}

// findArms fills in Kites and returns each vertex's arm, or nil if nothing crosses.
func (s *Skeleton) findArms(crossings []icplanar.Crossing) ([]arm, error) {
	if len(crossings) == 0 {
		return nil, nil
	}
	arms := slices.Repeat([]arm{{half: plane.None}}, s.Inputs)
	s.Kites = make([][4]int, len(crossings))
	for k, c := range crossings {
		kite := [4]int{c[0][0], c[1][0], c[0][1], c[1][1]}
		for i, v := range kite {
			if v < 0 || v >= s.Inputs || arms[v].half != plane.None {
				return nil, ErrCrossings
			}
			if arms[v] = (arm{s.Find(v, kite[(i+2)%4]), kite[(i+1)%4]}); arms[v].half == plane.None {
				return nil, ErrCrossings
			}
		}
		s.Kites[k] = kite
	}
	return arms, nil
}

// closeKites runs each kite's sides right beside its crossing, takes the crossing edges out,
// and returns the edges that it had to move.
func (s *Skeleton) closeKites(arms []arm) (moved map[int]bool) {
	s.side, moved = slices.Repeat([]plane.Half{plane.None}, len(arms)), map[int]bool{}
	for _, kite := range s.Kites {
		for _, a := range kite {
			b := arms[a].next
			side := s.Find(a, b)
			switch {
			case side == plane.None:
				side = s.AddEdge(a, b)
			case s.Next(side) != arms[a].half || s.Prev(side.Twin()) != arms[b].half:
				s.Detach(side)
				s.Rerouted, moved[side.Edge()] = append(s.Rerouted, icplanar.Edge{a, b}), true
			}
			if !s.Attached(side) {
				s.Attach(side, s.Prev(arms[a].half))
				s.Attach(side.Twin(), arms[b].half)
			}
			s.side[a] = side
		}
		s.Detach(arms[kite[0]].half)
		s.Detach(arms[kite[1]].half)
	}
	return moved
}

// findWalk returns the halves by which a walk with a face on its right leaves its vertices.
// The walk turns right at crossings.
func (s *Skeleton) findWalk(outer []int, arms []arm) ([]plane.Half, error) {
	if len(outer) == 0 {
		return nil, nil
	}
	if outer[0] < 0 || outer[0] >= s.Inputs {
		return nil, ErrOuter
	}
	if len(outer) == 1 && s.First(outer[0]) == plane.None {
		return nil, nil
	}
	var walk []plane.Half
	for start := range s.Around(outer[0]) {
		h := start
		for walk = walk[:0]; len(walk) < len(outer) && s.From(h) == outer[len(walk)]; {
			walk = append(walk, h)
			if v := s.From(h); arms != nil && arms[v].half == h {
				h = s.Next(arms[arms[v].next].half)
			} else {
				h = s.Next(h.Twin())
			}
		}
		if len(walk) == len(outer) && h == start {
			return walk, nil
		}
	}
	return nil, ErrOuter
}

// followWalk makes what is left of the walk's face the outer one.
func (s *Skeleton) followWalk(walk []plane.Half, moved map[int]bool) {
	for _, h := range walk {
		switch {
		case !s.Attached(h):
			s.Outer = s.side[s.From(h)].Twin()
		case moved[h.Edge()] || s.InKite(h.Twin()):
			s.OuterChanged = true
		default:
			s.Outer = h.Twin()
		}
	}
}

// WithEmptyKites returns the rotation of e, which must be NIC-plane, with each edge between two neighbouring ends of a
// crossing moved right beside that crossing.
func WithEmptyKites(e *icplanar.Embedding) [][]int {
	rotation := slices.Clone(e.Rotation)
	for _, c := range e.Crossings {
		kite := [4]int{c[0][0], c[1][0], c[0][1], c[1][1]}
		for i, v := range kite {
			before, across, after := kite[(i+1)%4], kite[(i+2)%4], kite[(i+3)%4]
			fan := slices.DeleteFunc([]int{before, across, after}, func(u int) bool { return !slices.Contains(rotation[v], u) })
			others := slices.DeleteFunc(slices.Clone(rotation[v]), func(u int) bool { return u == before || u == after })
			at := slices.Index(others, across)
			rotation[v] = slices.Replace(others, at, at+1, fan...)
		}
	}
	return rotation
}
