package augment

import (
	"slices"

	"icconv/internal/planar/plane"
)

// hubSides is the length of the longest face that a single helper fills.
const hubSides = 8

// Fill divides every face but the kites into triangles by rings of helper vertices, each ring a fraction of the last.
// Unlike chords, rings add no short separating cycles, so a circle pattern stays as even as the graph allows.
func (s *Skeleton) Fill() {
	for span := 2; s.length(s.Outer) > 3; span = 3 {
		s.Outer = s.ring(s.Outer, span)
	}
	for _, h := range s.open {
		for span := 2; s.length(h) > 3; span = 3 {
			if length := s.length(h); length <= hubSides && s.distinctRun(h, length-1) == length-1 {
				s.cap(h, length-1)
				break
			}
			h = s.ring(h, span)
		}
	}
	s.open = nil
}

// ring lines h's face with a cycle of helpers, each beside up to span edges, and returns the face within it.
func (s *Skeleton) ring(h plane.Half, span int) plane.Half {
	left := s.length(h)
	var exits []plane.Half
	for helpers := max(3, (left+span-1)/span); left > 0; helpers = max(1, helpers-1) {
		edges := s.distinctRun(h, min(span, (left+helpers-1)/helpers))
		exit := s.cap(h, edges)
		exits, h, left = append(exits, exit), s.FaceNext(exit), left-edges
	}
	for _, exit := range exits {
		h = s.Chord(exit, s.FaceNext(s.FaceNext(exit)))
	}
	return h
}

// distinctRun counts the edges from h along its face, up to most, that repeat no vertex.
func (s *Skeleton) distinctRun(h plane.Half, most int) int {
	seen := append(make([]int, 0, hubSides), s.From(h))
	for ; len(seen) <= most && !slices.Contains(seen, s.To(h)); h = s.FaceNext(h) {
		seen = append(seen, s.To(h))
	}
	return len(seen) - 1
}

// cap joins a new helper to the ends of the given number of edges from h on, and returns its half to the last end.
func (s *Skeleton) cap(h plane.Half, edges int) plane.Half {
	exit := s.Spur(h)
	for range edges {
		h = s.FaceNext(h)
		exit = s.Chord(h, exit).Twin()
	}
	return exit
}

// Enclose sets the outer triangle inside another of three helpers, so that no kite touches the outside.
func (s *Skeleton) Enclose() { s.Outer = s.ring(s.Outer, 1) }
