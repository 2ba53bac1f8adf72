package search

import (
	"cmp"
	"math"
	"slices"
)

const poolSize = 1000

// A pool keeps the obstructions that were last useful. Looking through them costs far less than finding a new one.
type pool struct {
	known    []*obstruction // the most recently useful last
	standing []*obstruction // at the last call of tightest, and those found since
	marks    []mark         // by edge
	stamp    int32
}

type mark struct {
	stamp int32
	place int32 // in the marked obstruction's darts
}

func (p *pool) remember(o *obstruction) {
	if len(p.known) >= poolSize+len(p.marks)/8 {
		p.known = slices.Delete(p.known, 0, len(p.known)/8)
	}
	p.known, p.standing = append(p.known, o), append(p.standing, o)
}

// tightest returns the standing obstruction with the fewest open choices, and their number.
func (s *Search) tightest() (best *obstruction, fewest int) {
	if s.marks == nil {
		s.marks = make([]mark, len(s.deadAt))
	}
	fewest, s.standing = math.MaxInt, s.standing[:0]
	at := -1
	for i := len(s.known) - 1; i >= 0 && fewest > 0; i-- {
		s.budget.Steps--
		if o := s.known[i]; s.stands(o) {
			s.standing = append(s.standing, o)
			if count := s.count(o, fewest); count < fewest {
				best, fewest, at = o, count, i
			}
		}
	}
	if best != nil {
		s.known = append(slices.Delete(s.known, at, at+1), best)
	}
	return best, fewest
}

func (p *pool) markPaths(o *obstruction) {
	p.stamp++
	for i, d := range o.darts {
		p.marks[d>>1] = mark{p.stamp, int32(i)}
	}
}

func (s *Search) clearsMarked(o *obstruction, c choice) bool {
	a, b := s.marks[c[0]>>1], s.marks[c[1]>>1]
	if a.stamp != s.stamp || b.stamp != s.stamp {
		return false
	}
	i, j := min(a.place, b.place), max(a.place, b.place)
	return o.opposed[o.path[i]]>>o.path[j]&1 != 0 && s.normal(o.darts[i], o.darts[j]) == c
}

// LowerBound returns a number of further crossings that any answer needs. A crossing clears only obstructions that
// hold both its edges, so obstructions that share at most one crossable edge, pairwise, need one each.
func (s *Search) LowerBound() int {
	if len(s.chosen) == s.forced {
		s.tightest()
	}
	slices.SortStableFunc(s.standing, func(a, b *obstruction) int { return cmp.Compare(len(a.darts), len(b.darts)) })
	s.stamp++
	bound := 0
	for _, o := range s.standing {
		shared := 0
		for _, d := range o.darts {
			if s.deadAt[d>>1] == never && s.marks[d>>1].stamp == s.stamp {
				shared++
			}
		}
		if shared <= 1 {
			bound++
			for _, d := range o.darts {
				s.marks[d>>1].stamp = s.stamp
			}
		}
	}
	s.budget.Steps -= int64(len(s.standing))
	return bound
}
