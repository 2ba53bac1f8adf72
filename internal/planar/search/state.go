package search

import "slices"

// A dart is a directed edge: edge i runs from its first end as 2i, and back as 2i+1.
type dart = int32

// A choice is a crossing. Under a fixed rotation the second dart passes the first from right to left.
// In its normal form the first dart is even and has the lower edge, and with a free embedding both are even.
type choice [2]dart

const never = 1 << 30

// state is a graph with some crossings chosen. The i-th choice has level i+1; level 0 is what holds from the start.
type state struct {
	tail     []int32  // by dart
	around   [][]dart // by vertex
	oriented bool     // the order in around is fixed
	class    Class

	chosen      []choice
	usedAt      []int32    // by vertex: the level of its crossing, or never; kept for the class IC only
	deadAt      []int32    // by edge: the first level that keeps it from being crossed, or never
	crossAt     []int32    // by edge: the level at which it is crossed, or 0
	claims      pairLevels // the level that keeps two vertices from being a kite's side; unused for the class IC
	crossingsAt []int32    // by vertex: how many it has; unused for the class IC
	focus       int32      // a vertex near which to look next

	// Each forbidden choice has a reason: the levels that rule it out.
	reasons  [][]int32
	spare    []int32    // unused indices of reasons
	expiring [][]choice // by level: what is allowed again when that level is undone
	table    []int32    // by slot: index of the reason, from 1; nil for large graphs
	sparse   map[choice]int32

	ball    []int32
	inBall  []int32 // by vertex: its place in ball, from 1
	scratch []dart
}

func newState(n int, edges [][2]int, oriented bool) state {
	m := len(edges)
	s := state{tail: make([]int32, 2*m), around: make([][]dart, n), oriented: oriented,
		usedAt: slices.Repeat([]int32{never}, n), deadAt: slices.Repeat([]int32{never}, m), crossAt: make([]int32, m),
		reasons: [][]int32{nil}, expiring: [][]choice{nil}, inBall: make([]int32, n)}
	for i, e := range edges {
		for side, v := range e {
			s.tail[2*i+side], s.around[v] = int32(v), append(s.around[v], dart(2*i+side))
		}
	}
	if m <= 400 {
		s.table = make([]int32, 2*m*m)
	} else {
		s.sparse = map[choice]int32{}
	}
	return s
}

func newRotationState(rotation [][]int) state {
	var edges [][2]int
	for u, around := range rotation {
		for _, v := range around {
			if u < v {
				edges = append(edges, [2]int{u, v})
			}
		}
	}
	s := newState(len(rotation), edges, true)
	towards := make([]dart, len(rotation))
	for u, around := range rotation {
		for _, d := range s.around[u] {
			towards[s.tail[d^1]] = d
		}
		for i, v := range around {
			s.around[u][i] = towards[v]
		}
	}
	return s
}

func (s *state) normal(a, b dart) choice {
	if a > b {
		a, b = b, a^1
	}
	if !s.oriented {
		return choice{a &^ 1, b &^ 1}
	}
	return choice{a &^ 1, b ^ a&1}
}

// corners returns the ends of c in their order around the crossing.
func (s *state) corners(c choice) [4]int32 {
	return [4]int32{s.tail[c[0]], s.tail[c[1]], s.tail[c[0]^1], s.tail[c[1]^1]}
}

func (s *state) degreeSum(c choice) (sum int) {
	for _, v := range s.corners(c) {
		sum += len(s.around[v])
	}
	return sum
}

func (s *state) crossings(choices []choice) [][2][2]int {
	crossings := make([][2][2]int, len(choices))
	for i, c := range choices {
		k := s.corners(c)
		crossings[i] = [2][2]int{{int(k[0]), int(k[2])}, {int(k[1]), int(k[3])}}
	}
	return crossings
}

func (s *state) use(v, level int32) {
	s.usedAt[v] = level
	for _, d := range s.around[v] {
		s.deadAt[d>>1] = min(s.deadAt[d>>1], level)
	}
}

func (s *state) release(v int32) {
	for _, d := range s.around[v] {
		if s.deadAt[d>>1] == s.usedAt[v] {
			s.deadAt[d>>1] = never
		}
	}
	s.usedAt[v] = never
}

func (s *state) choose(c choice) {
	s.chosen, s.expiring = append(s.chosen, c), append(s.expiring, nil)
	level := int32(len(s.chosen))
	if s.class == IC {
		for _, v := range s.corners(c) {
			s.use(v, level)
		}
	} else {
		s.claim(c, level)
	}
	s.crossAt[c[0]>>1], s.crossAt[c[1]>>1], s.focus = level, level, s.tail[c[0]]
}

func (s *state) undo() {
	level := len(s.chosen)
	c := s.chosen[level-1]
	if s.class == IC {
		for _, v := range s.corners(c) {
			s.release(v)
		}
	} else {
		s.claim(c, never)
	}
	s.crossAt[c[0]>>1], s.crossAt[c[1]>>1] = 0, 0
	for _, allowed := range s.expiring[level] {
		s.spare = append(s.spare, s.reasonOf(allowed))
		s.setReason(allowed, 0)
	}
	s.chosen, s.expiring = s.chosen[:level-1], s.expiring[:level]
}

func (s *state) allLevels() []int32 {
	levels := make([]int32, len(s.chosen))
	for i := range levels {
		levels[i] = int32(i + 1)
	}
	return levels
}

func (s *state) slot(c choice) int { return int(c[0])*len(s.deadAt) + int(c[1]) }

func (s *state) reasonOf(c choice) int32 {
	if s.table != nil {
		return s.table[s.slot(c)]
	}
	return s.sparse[c]
}

func (s *state) setReason(c choice, index int32) {
	switch {
	case s.table != nil:
		s.table[s.slot(c)] = index
	case index == 0:
		delete(s.sparse, c)
	default:
		s.sparse[c] = index
	}
}

func (s *state) isForbidden(c choice) bool { return s.reasonOf(c) != 0 }

// forbid rules out c until the last of the given levels, which are sorted, is undone.
func (s *state) forbid(c choice, reason []int32) {
	index := int32(len(s.reasons))
	if last := len(s.spare) - 1; last >= 0 {
		index, s.spare = s.spare[last], s.spare[:last]
		s.reasons[index] = reason
	} else {
		s.reasons = append(s.reasons, reason)
	}
	s.setReason(c, index)
	if len(reason) > 0 {
		level := reason[len(reason)-1]
		s.expiring[level] = append(s.expiring[level], c)
	}
}

// growBall gathers about size vertices around centre, with all four ends of each crossing or none. With a free
// embedding and a class other than IC it may cut through crossings, as their chains would take in the whole graph.
// It reports whether that is the whole graph, which is connected.
func (s *state) growBall(centre int32, size int) (complete bool) {
	for _, v := range s.ball {
		s.inBall[v] = 0
	}
	s.ball = s.ball[:0]
	add := func(v int32) {
		s.ball = append(s.ball, v)
		s.inBall[v] = int32(len(s.ball))
	}
	reach := func(v int32) {
		first := len(s.ball)
		if level := s.usedAt[v]; level == never || level == 0 {
			add(v)
		} else {
			for _, w := range s.corners(s.chosen[level-1]) {
				add(w)
			}
		}
		// Crossings that share vertices bring each other in.
		for i := first; s.oriented && s.class != IC && i < len(s.ball); i++ {
			for _, d := range s.around[s.ball[i]] {
				if level := s.crossAt[d>>1]; level > 0 {
					for _, w := range s.corners(s.chosen[level-1]) {
						if s.inBall[w] == 0 {
							add(w)
						}
					}
				}
			}
		}
	}
	reach(centre)
	for i := 0; i < len(s.ball) && len(s.ball) < size; i++ {
		for _, d := range s.around[s.ball[i]] {
			if v := s.tail[d^1]; s.inBall[v] == 0 {
				reach(v)
			}
		}
	}
	return len(s.ball) == len(s.usedAt)
}

func (s *state) isInBall(c choice) bool {
	corners := s.corners(c)
	return !slices.ContainsFunc(corners[:], func(v int32) bool { return s.inBall[v] == 0 })
}

// farthest returns the vertex of o that joined the ball last.
func (s *state) farthest(o *obstruction) int32 {
	far := s.tail[o.darts[0]]
	for _, d := range o.darts {
		for _, v := range s.tail[d&^1:][:2] {
			if s.inBall[v] > s.inBall[far] {
				far = v
			}
		}
	}
	return far
}
