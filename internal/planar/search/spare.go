package search

import "slices"

// SpareEdges rules out crossings on edges that some drawing with the fewest crossings leaves alone. It is for a fixed
// rotation, after Force and before the first run.
func (s *Search) SpareEdges() {
	s.spareClosedFaces()
	if s.class == IC {
		s.packPaths()
	}
}

func (s *state) isLive(d dart) bool { return s.deadAt[d>>1] == never }

// spareClosedFaces spares the only crossable edge of a face that is a cycle. Whatever went in through it could not
// come out, so it would hang by that one edge, and could be shrunk back along it.
func (s *state) spareClosedFaces() {
	next, seen := make([]dart, len(s.tail)), make([]bool, len(s.tail))
	for _, around := range s.around {
		for i, d := range around {
			next[d] = around[(i+1)%len(around)]
		}
	}
	visitedBy := slices.Repeat([]dart{-1}, len(s.around))
	for start := range dart(len(s.tail)) {
		closed, open, size, gate := true, 0, 0, start
		for d := start; !seen[d]; d = next[d^1] {
			closed = closed && visitedBy[s.tail[d]] != start && s.crossAt[d>>1] == 0
			seen[d], visitedBy[s.tail[d]] = true, start
			size++
			if s.isLive(d) {
				open, gate = open+1, d
			}
		}
		if closed && open == 1 && size > 2 {
			s.deadAt[gate>>1] = 0
		}
	}
}

// packPaths spares every second edge of a path of degree 2 that begins at a vertex with no other crossable edge.
// The path's crossings can slide towards that vertex, which no other crossing wants, until they are as close as
// IC-planarity allows.
func (s *state) packPaths() {
	waiting := make([]int32, len(s.around))
	for v := range waiting {
		waiting[v] = int32(v)
	}
	packed := make([]bool, len(s.deadAt))
	for i := 0; i < len(waiting); i++ {
		d, alone := s.onlyLiveDart(waiting[i])
		if !alone || packed[d>>1] {
			continue
		}
		for spared := false; s.isLive(d) && !packed[d>>1]; spared = !spared {
			packed[d>>1] = true
			if spared {
				s.deadAt[d>>1] = 0
			}
			around := s.around[s.tail[d^1]]
			if len(around) != 2 {
				break
			}
			d = around[0] ^ around[1] ^ d ^ 1
		}
		waiting = append(waiting, s.tail[d^1])
	}
}

func (s *state) onlyLiveDart(v int32) (only dart, found bool) {
	for _, d := range s.around[v] {
		if s.isLive(d) {
			if found {
				return 0, false
			}
			only, found = d, true
		}
	}
	return only, found
}
