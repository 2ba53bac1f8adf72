package icplanar

import (
	"slices"

	"icconv/internal/planar/plane"
)

func errNoFace() error { return invalid(PartOuter, -1, "the outer walk does not go around a face") }

// SetOuter asks for the face around which walk goes to be the outer one. The walk should be counter-clockwise; a
// clockwise one is reversed. It leaves out crossing points, and may repeat its first vertex at the end.
func (e *Embedding) SetOuter(walk []int) error {
	if err := (&Embedding{Rotation: e.Rotation, Crossings: e.Crossings}).Validate(); err != nil {
		return err
	}
	m, _, err := plane.FromRotation(e.planarised())
	if err != nil {
		return err
	}
	if walk = slices.Clone(walk); len(walk) > 1 && walk[0] == walk[len(walk)-1] {
		walk = walk[:len(walk)-1]
	}
	for range 2 {
		if len(walk) == 0 || isFace(m, len(e.Rotation), walk) {
			e.Outer = walk
			return nil
		}
		slices.Reverse(walk)
	}
	return errNoFace()
}

// isFace reports whether walk has a face on its right all the way round. Vertices from n on are crossings.
func isFace(m *plane.Map, n int, walk []int) bool {
	if walk[0] < 0 || walk[0] >= n {
		return false
	}
	for start := range m.Around(walk[0]) {
		h, steps := start, 0
		for ; steps < len(walk) && m.From(h) == walk[steps] && (steps == 0 || h != start); steps++ {
			if h = m.Next(h.Twin()); m.From(h) >= n {
				h = m.Next(h.Twin())
			}
		}
		if steps == len(walk) && h == start {
			return true
		}
	}
	return len(walk) == 1 && m.First(walk[0]) == plane.None
}
