package verify

// A status is the segments that the sweep line meets, from the bottom up: a treap whose
// places are also linked in order. Place 0 is no place, and both ends of the linked ring.
type status struct {
	places []place
	root   int32
	free   []int32
	random uint32
}

type place struct {
	segment      int32
	below, above int32
	parent       int32
	child        [2]int32
	priority     uint32
}

func newStatus() status { return status{places: make([]place, 1), random: 0x9e3779b9} }

// lastWhere returns the highest place whose segment passes a test that holds up to some height.
func (s *status) lastWhere(test func(segment int32) bool) (last int32) {
	for at := s.root; at != 0; {
		if p := &s.places[at]; test(p.segment) {
			last, at = at, p.child[1]
		} else {
			at = p.child[0]
		}
	}
	return last
}

// insertAbove puts a segment directly above a place, or at the bottom if that is 0.
func (s *status) insertAbove(below, segment int32) int32 {
	at := int32(len(s.places))
	if n := len(s.free); n > 0 {
		at, s.free = s.free[n-1], s.free[:n-1]
	} else {
		s.places = append(s.places, place{})
	}
	s.random ^= s.random << 13
	s.random ^= s.random >> 17
	s.random ^= s.random << 5

	p, above := s.places, s.places[below].above
	p[at] = place{segment: segment, below: below, above: above, priority: s.random}
	p[below].above, p[above].below = at, at
	// Of two neighbours in a search tree, one has no child on the side between them.
	switch {
	case below != 0 && p[below].child[1] == 0:
		p[below].child[1], p[at].parent = at, below
	case above != 0:
		p[above].child[0], p[at].parent = at, above
	default:
		s.root = at
	}
	for p[at].parent != 0 && p[p[at].parent].priority < p[at].priority {
		s.lift(at)
	}
	return at
}

func (s *status) remove(at int32) {
	p := s.places
	for p[at].child[0] != 0 && p[at].child[1] != 0 {
		higher := p[at].child[0]
		if other := p[at].child[1]; p[other].priority > p[higher].priority {
			higher = other
		}
		s.lift(higher)
	}
	s.replace(at, p[at].child[0]|p[at].child[1])
	p[p[at].below].above, p[p[at].above].below = p[at].above, p[at].below
	s.free = append(s.free, at)
}

// replace hangs heir where old hangs.
func (s *status) replace(old, heir int32) {
	parent := s.places[old].parent
	s.places[heir].parent = parent
	if parent == 0 {
		s.root = heir
	} else {
		s.places[parent].child[s.sideOf(old)] = heir
	}
}

func (s *status) sideOf(at int32) int {
	if s.places[s.places[at].parent].child[1] == at {
		return 1
	}
	return 0
}

// lift rotates a place above its parent.
func (s *status) lift(at int32) {
	p := s.places
	parent, side := p[at].parent, s.sideOf(at)
	inner := p[at].child[1-side]
	s.replace(parent, at)
	p[parent].child[side], p[inner].parent = inner, parent
	p[at].child[1-side], p[parent].parent = parent, at
}
