package search

import (
	"cmp"
	"slices"
	"sort"
)

// A cycleFinder finds two cycles that, by the fixed rotation, pass through each other just once. Closed curves in the
// plane pass through each other as often from left to right as back, so an edge of one crosses an edge of the other
// in the opposite sense. If no two fundamental cycles of a spanning tree do so, the rotation is planar.
type cycleFinder struct {
	// The ball with each crossing as a vertex. Arcs are grouped by their tail, counter-clockwise.
	start []int32
	arcs  []arc
	place []int32 // by dart: its arc

	entry    []int32 // by vertex: its arc towards the root
	distance []int32
	position []int32 // by arc: its turn in a walk around the tree
	chords   []int32
}

type arc struct {
	tail, twin int32
	dart       dart // which the arc runs along
	cost       int32
}

func (*cycleFinder) fresh() finder { return new(cycleFinder) }

func (c *cycleFinder) find(s *Search) *obstruction {
	c.planarise(s)
	c.growTree(int32(s.random.IntN(min(len(s.ball), 48))))
	s.budget.Steps -= int64(4 * len(c.arcs))
	if _, _, found := c.interlaced(c.chords); !found {
		return nil
	}
	length := func(a int32) int32 {
		return c.distance[c.arcs[a].tail] + c.arcs[a].cost + c.distance[c.head(a)]
	}
	slices.SortStableFunc(c.chords, func(a, b int32) int { return cmp.Compare(length(a), length(b)) })
	fewest := sort.Search(len(c.chords), func(count int) bool {
		s.budget.Steps -= int64(count)
		_, _, found := c.interlaced(c.chords[:count])
		return found
	})
	a, b, _ := c.interlaced(c.chords[:fewest])
	return c.describe(s, c.cycle(a), c.cycle(b))
}

func (c *cycleFinder) head(a int32) int32 { return c.arcs[c.arcs[a].twin].tail }

func (c *cycleFinder) planarise(s *Search) {
	if c.place == nil {
		c.place = make([]int32, len(s.tail))
	}
	c.start, c.arcs = c.start[:0], c.arcs[:0]
	var crossings []choice
	for u, vertex := range s.ball {
		c.start = append(c.start, int32(len(c.arcs)))
		for _, d := range s.around[vertex] {
			if s.inBall[s.tail[d^1]] == 0 {
				continue
			}
			cost := int32(1)
			if s.deadAt[d>>1] == never {
				cost = 8
			} else if level := s.crossAt[d>>1]; level > 0 && s.chosen[level-1][0] == d {
				crossings = append(crossings, s.chosen[level-1])
			}
			c.place[d], c.arcs = int32(len(c.arcs)), append(c.arcs, arc{tail: int32(u), dart: d, cost: cost})
		}
	}
	for a := range c.arcs {
		c.arcs[a].twin = c.place[c.arcs[a].dart^1]
	}
	for _, x := range crossings {
		c.start = append(c.start, int32(len(c.arcs)))
		for _, d := range [4]dart{x[0], x[1], x[0] ^ 1, x[1] ^ 1} {
			c.arcs[c.place[d]].twin = int32(len(c.arcs))
			c.arcs = append(c.arcs, arc{int32(len(c.start) - 1), c.place[d], d ^ 1, 1})
		}
	}
	c.start = append(c.start, int32(len(c.arcs)))
}

// growTree finds shortest paths from root, and walks around that tree to list the other edges as chords.
func (c *cycleFinder) growTree(root int32) {
	n := len(c.start) - 1
	c.entry, c.distance = slices.Repeat([]int32{-1}, n), slices.Repeat([]int32{never}, n)
	c.distance[root] = 0
	var buckets [9][]int32
	buckets[0] = []int32{root}
	for at, waiting := int32(0), 1; waiting > 0; at++ {
		for _, u := range buckets[at%9] {
			waiting--
			for a := c.start[u]; a < c.start[u+1] && c.distance[u] == at; a++ {
				if v, d := c.head(a), at+c.arcs[a].cost; d < c.distance[v] {
					c.distance[v], c.entry[v], buckets[d%9] = d, c.arcs[a].twin, append(buckets[d%9], v)
					waiting++
				}
			}
		}
		buckets[at%9] = buckets[at%9][:0]
	}
	c.position, c.chords = slices.Repeat([]int32{-1}, len(c.arcs)), c.chords[:0]
	for turn, a := int32(0), c.start[root]; int(turn) < len(c.arcs); turn++ {
		c.position[a] = turn
		if twin := c.arcs[a].twin; c.entry[c.arcs[a].tail] == a || c.entry[c.head(a)] == twin {
			a = twin
		} else if c.position[twin] < 0 {
			c.chords = append(c.chords, a)
		}
		if u := c.arcs[a].tail; a+1 == c.start[u+1] {
			a = c.start[u]
		} else {
			a++
		}
	}
}

// interlaced finds two chords whose ends alternate around the tree, a's first.
func (c *cycleFinder) interlaced(chords []int32) (a, b int32, found bool) {
	chords = slices.Clone(chords)
	slices.SortFunc(chords, func(a, b int32) int { return cmp.Compare(c.position[a], c.position[b]) })
	end := func(a int32) int32 { return c.position[c.arcs[a].twin] }
	open := chords[:0]
	for _, b := range chords {
		for len(open) > 0 && end(open[len(open)-1]) < c.position[b] {
			open = open[:len(open)-1]
		}
		if len(open) > 0 && end(open[len(open)-1]) < end(b) {
			return open[len(open)-1], b, true
		}
		open = append(open, b)
	}
	return 0, 0, false
}

// cycle returns the arcs of the cycle that a chord closes, all pointing the chord's way round.
func (c *cycleFinder) cycle(chord int32) []int32 {
	arcs := []int32{chord}
	for u, v := c.arcs[chord].tail, c.head(chord); u != v; {
		if c.distance[u] > c.distance[v] {
			arcs, u = append(arcs, c.arcs[c.entry[u]].twin), c.head(c.entry[u])
		} else {
			arcs, v = append(arcs, c.entry[v]), c.head(c.entry[v])
		}
	}
	return arcs
}

// describe makes an obstruction of two cycles, the second of which passes the first from right to left.
// Its paths are one cycle's own part, the shared part and the other's own part, so directed that an edge of a later
// path must pass an edge of an earlier one from right to left.
func (c *cycleFinder) describe(s *Search, first, second []int32) *obstruction {
	inFirst := map[int32]bool{}
	for _, a := range first {
		inFirst[a] = true
	}
	if slices.ContainsFunc(second, func(a int32) bool { return inFirst[a] }) {
		first, second = second, first
	} else {
		for i, a := range second {
			second[i] = c.arcs[a].twin
		}
	}
	membership := map[int32]int{}
	for _, a := range second {
		membership[a] = 2
	}
	for _, a := range first {
		membership[a] /= 2
	}
	all := append(first, slices.DeleteFunc(second, func(a int32) bool { return membership[a] == 1 })...)
	slices.SortStableFunc(all, func(a, b int32) int { return membership[a] - membership[b] })

	o := &obstruction{opposed: [10]uint16{0b110, 0b101, 0b011}}
	for _, a := range all {
		if d := c.arcs[a].dart; s.crossAt[d>>1] == 0 {
			o.add(d, membership[a])
		} else if x := s.chosen[s.crossAt[d>>1]-1]; !slices.Contains(o.needs, x) {
			o.needs = append(o.needs, x)
		}
	}
	return o
}
