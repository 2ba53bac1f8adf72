package search

import "slices"

// An obstruction is a subgraph made of paths, such that in any drawing with the needed crossings
// an edge of one path crosses an edge of an opposed one.
type obstruction struct {
	darts   []dart  // in the order of their paths
	path    []uint8 // by place in darts
	opposed [10]uint16
	needs   []choice
}

func (o *obstruction) add(d dart, path int) {
	o.darts, o.path = append(o.darts, d), append(o.path, uint8(path))
}

// stands reports whether o's needs are chosen and no chosen crossing clears it.
func (s *state) stands(o *obstruction) bool {
	for _, c := range o.needs {
		if level := s.crossAt[c[0]>>1]; level == 0 || s.chosen[level-1] != c {
			return false
		}
	}
	for i, a := range o.darts {
		level := s.crossAt[a>>1]
		if level == 0 {
			continue
		}
		for j := i + 1; j < len(o.darts); j++ {
			if b := o.darts[j]; s.crossAt[b>>1] == level && o.opposed[o.path[i]]>>o.path[j]&1 != 0 &&
				s.normal(a, b) == s.chosen[level-1] {
				return false
			}
		}
	}
	return true
}

// meet reports whether two edges share an end. Paths of a Kuratowski subgraph that are opposed never do.
func (s *state) meet(a, b dart) bool {
	return s.tail[a] == s.tail[b] || s.tail[a] == s.tail[b^1] || s.tail[a^1] == s.tail[b] || s.tail[a^1] == s.tail[b^1]
}

// eachChoice yields the choices that are still open and would clear o.
func (s *state) eachChoice(o *obstruction, yield func(choice) bool) {
	live := s.scratch[:0]
	for i, d := range o.darts {
		if s.deadAt[d>>1] == never {
			live = append(live, int32(i))
		}
	}
	s.scratch = live
	for k, i := range live {
		a, opposed := o.darts[i], o.opposed[o.path[i]]
		for _, j := range live[k+1:] {
			if opposed>>o.path[j]&1 == 0 || s.oriented && s.meet(a, o.darts[j]) {
				continue
			}
			if s.class != IC && s.claimedAt(a, o.darts[j]) != never {
				continue
			}
			if c := s.normal(a, o.darts[j]); !s.isForbidden(c) && !yield(c) {
				return
			}
		}
	}
}

// count returns the number of open choices that would clear o, or enough if there are that many.
func (s *state) count(o *obstruction, enough int) (count int) {
	s.eachChoice(o, func(choice) bool {
		count++
		return count < enough
	})
	return count
}

// blame returns the levels that leave o standing with no open choice, sorted.
func (s *state) blame(o *obstruction) []int32 {
	var levels []int32
	add := func(level int32) {
		if at, known := slices.BinarySearch(levels, level); !known && level > 0 {
			levels = slices.Insert(levels, at, level)
		}
	}
	for _, c := range o.needs {
		add(s.crossAt[c[0]>>1])
	}
	for i, a := range o.darts {
		for j := i + 1; j < len(o.darts); j++ {
			b := o.darts[j]
			if o.opposed[o.path[i]]>>o.path[j]&1 == 0 || s.oriented && s.meet(a, b) {
				continue
			}
			level := min(s.deadAt[a>>1], s.deadAt[b>>1])
			if s.class != IC {
				level = min(level, s.claimedAt(a, b))
			}
			if level != never {
				add(level)
				continue
			}
			for _, level := range s.reasons[s.reasonOf(s.normal(a, b))] {
				add(level)
			}
		}
	}
	return levels
}
