package search

import (
	"slices"

	"icconv/internal/planar/planarity"
)

// A kuratowskiFinder finds subdivisions of K5 and K3,3 with few crossable edges. In any drawing of one, two paths
// without a common end cross (Hanani and Tutte).
//
// It looks in the graph with each chosen crossing as a vertex, ringed by the four sides of its kite. Adding the sides
// is sound because they can be drawn right beside the crossing's arms, which nothing else crosses.
type kuratowskiFinder struct {
	tester   planarity.Tester
	shrinker planarity.Shrinker
	edges    []planarity.Edge
	weights  []int32
	origins  []origin
}

// An origin is an edge of the graph, an arm of a crossing, or a side of its kite.
type origin struct {
	dart  dart  // −1 for a side
	level int32 // 0 unless an arm or a side
}

func (*kuratowskiFinder) fresh() finder { return new(kuratowskiFinder) }

func (k *kuratowskiFinder) find(s *Search) *obstruction {
	n := k.planarise(s)
	s.budget.Steps -= int64(2 * len(k.edges))
	if k.tester.Planar(n, k.edges) {
		return nil
	}
	minor, work := k.shrinker.Light(&k.tester, n, k.edges, k.weights)
	s.budget.Steps -= int64(2 * work)

	o := new(obstruction)
	type piece struct {
		origin
		path int
	}
	var pieces []piece
	for i, e := range minor.Edges {
		for j, f := range minor.Edges {
			if e[0] != f[0] && e[0] != f[1] && e[1] != f[0] && e[1] != f[1] {
				o.opposed[i] |= 1 << j
			}
		}
		for edge := range k.shrinker.Path(i) {
			pieces = append(pieces, piece{k.origins[edge], i})
		}
	}
	for _, p := range pieces {
		if p.level == 0 {
			o.add(p.dart, p.path)
			continue
		}
		// A path that runs straight through a crossing just follows an edge, which needs no crossing.
		parts, along := 0, 0
		for _, q := range pieces {
			if q.level == p.level {
				if parts++; p.dart >= 0 && q.dart>>1 == p.dart>>1 {
					along++
				}
			}
		}
		if c := s.chosen[p.level-1]; parts != 2 || along != 2 {
			if !slices.Contains(o.needs, c) {
				o.needs = append(o.needs, c)
			}
		} else if p.dart&1 == 0 {
			o.add(p.dart, p.path)
		}
	}
	return o
}

// weight says how unwelcome a crossable edge is in an obstruction. It varies, so that each look finds something new.
// Outside the class IC an edge at a crossing stays crossable but has fewer partners, so it weighs less.
func (s *Search) weight(d dart) int32 {
	const unit = 64
	weight := unit + int32(s.random.Uint32()%unit)
	if s.class != IC {
		for _, v := range s.tail[d : d+2] {
			if s.crossingsAt[v] == 0 {
				weight += unit
			}
		}
	}
	return weight
}

// planarise lists the edges within the ball, and returns the number of vertices.
func (k *kuratowskiFinder) planarise(s *Search) int {
	k.edges, k.weights, k.origins = k.edges[:0], k.weights[:0], k.origins[:0]
	add := func(u, v, weight int32, from origin) {
		k.edges, k.weights, k.origins = append(k.edges, planarity.Edge{u, v}), append(k.weights, weight), append(k.origins, from)
	}
	n := int32(len(s.ball))
	for u, vertex := range s.ball {
		for _, d := range s.around[vertex] {
			v, level := s.inBall[s.tail[d^1]]-1, s.crossAt[d>>1]
			switch {
			case d&1 != 0 || v < 0:
			case level == 0 && s.deadAt[d>>1] == never:
				add(int32(u), v, s.weight(d), origin{d, 0})
			case level == 0:
				add(int32(u), v, 0, origin{d, 0})
			case s.chosen[level-1][0] == d && s.isInBall(s.chosen[level-1]):
				c := s.chosen[level-1]
				arms := [4]dart{c[0], c[1], c[0] ^ 1, c[1] ^ 1}
				for i, arm := range arms {
					corner := s.inBall[s.tail[arm]] - 1
					add(corner, n, 1, origin{arm, level})
					// Outside the class IC kites are dense, and it pays to leave out the sides that the graph has.
					next := s.tail[arms[(i+1)%4]]
					if s.class == IC || s.edgeBetween(s.tail[arm], next) < 0 {
						add(corner, s.inBall[next]-1, 2, origin{-1, level})
					}
				}
				n++
			}
		}
	}
	return int(n)
}
