// Package sat decides Boolean formulas by conflict-driven clause learning. It is small rather than fast, as planar
// formulas fall apart at small separators, and it is deterministic and can be cancelled.
package sat

import (
	"context"
	"errors"
	"slices"
)

// The ways in which Solve can fail, besides its context.
var (
	ErrUnsatisfiable = errors.New("no assignment satisfies the formula")
	ErrUndecided     = errors.New("the search for a satisfying assignment ran out of steps")
)

// A Literal is 2v for the variable v, and 2v+1 for its negation.
type Literal = int

type solver struct {
	watchers [][][]Literal // by literal: the clauses that have it in one of their first two places
	isTrue   []bool        // by literal
	level    []int         // by variable
	reason   [][]Literal   // by variable: the clause that forced it, which has its literal first
	activity []float64     // by variable: how much it took part in recent conflicts
	bump     float64

	trail      []Literal
	decisions  []int // places in trail
	propagated int   // how much of trail
}

// Solve returns a value for each variable. Clauses must not be empty or repeat a literal.
func Solve(ctx context.Context, variables int, clauses [][]Literal, conflicts int) ([]bool, error) {
	s := &solver{watchers: make([][][]Literal, 2*variables), isTrue: make([]bool, 2*variables), level: make([]int, variables),
		reason: make([][]Literal, variables), activity: make([]float64, variables), bump: 1}
	for _, clause := range clauses {
		switch {
		case len(clause) > 1:
			s.watch(slices.Clone(clause))
		case s.isTrue[clause[0]^1]:
			return nil, ErrUnsatisfiable
		case !s.isTrue[clause[0]]:
			s.assign(clause[0], nil)
		}
	}
	for ctx.Err() == nil {
		conflict := s.propagate()
		switch {
		case conflict == nil && len(s.trail) == variables:
			values := make([]bool, variables)
			for v := range values {
				values[v] = s.isTrue[2*v]
			}
			return values, nil
		case conflict == nil:
			s.decide()
		case len(s.decisions) == 0:
			return nil, ErrUnsatisfiable
		case conflicts <= 0:
			return nil, ErrUndecided
		default:
			conflicts--
			s.learn(s.analyse(conflict))
		}
	}
	return nil, ctx.Err()
}

func (s *solver) watch(clause []Literal) {
	for _, l := range clause[:2] {
		s.watchers[l] = append(s.watchers[l], clause)
	}
}

func (s *solver) assign(l Literal, reason []Literal) {
	s.isTrue[l], s.level[l/2], s.reason[l/2] = true, len(s.decisions), reason
	s.trail = append(s.trail, l)
}

func (s *solver) decide() {
	best := -1
	for v, activity := range s.activity {
		if !s.isTrue[2*v] && !s.isTrue[2*v+1] && (best < 0 || activity > s.activity[best]) {
			best = v
		}
	}
	s.decisions = append(s.decisions, len(s.trail))
	s.assign(2*best, nil)
}

// propagate assigns all that is forced, and returns a clause that has become false, or nil.
func (s *solver) propagate() (conflict []Literal) {
	for ; s.propagated < len(s.trail) && conflict == nil; s.propagated++ {
		lost := s.trail[s.propagated] ^ 1
		s.watchers[lost] = slices.DeleteFunc(s.watchers[lost], func(clause []Literal) (moved bool) {
			if clause[0] == lost {
				clause[0], clause[1] = clause[1], lost
			}
			if conflict != nil || s.isTrue[clause[0]] {
				return false
			}
			for i := 2; i < len(clause); i++ {
				if other := clause[i]; !s.isTrue[other^1] {
					clause[1], clause[i] = other, lost
					s.watchers[other] = append(s.watchers[other], clause)
					return true
				}
			}
			if s.isTrue[clause[0]^1] {
				conflict = clause
			} else {
				s.assign(clause[0], clause)
			}
			return false
		})
	}
	return conflict
}

// analyse resolves a conflict until one literal of the current level is left, and puts that first.
func (s *solver) analyse(conflict []Literal) []Literal {
	learned, seen, open := []Literal{0}, map[int]bool{}, 0
	for clause, at := conflict, len(s.trail); ; {
		for _, l := range clause {
			if v := l / 2; !seen[v] && s.level[v] > 0 {
				seen[v] = true
				s.activity[v] += s.bump
				if s.level[v] == len(s.decisions) {
					open++
				} else {
					learned = append(learned, l)
				}
			}
		}
		for at--; !seen[s.trail[at]/2]; {
			at--
		}
		if open == 1 {
			learned[0] = s.trail[at] ^ 1
			return learned
		}
		clause, open = s.reason[s.trail[at]/2], open-1
	}
}

// learn goes back to the level at which a new clause forces its first literal.
func (s *solver) learn(clause []Literal) {
	level := 0
	if len(clause) > 1 {
		slices.SortStableFunc(clause[1:], func(a, b Literal) int { return s.level[b/2] - s.level[a/2] })
		level = s.level[clause[1]/2]
		s.watch(clause)
	}
	s.propagated = s.decisions[level]
	for _, l := range s.trail[s.propagated:] {
		s.isTrue[l] = false
	}
	s.trail, s.decisions = s.trail[:s.propagated], s.decisions[:level]
	s.assign(clause[0], clause)

	// Raising the bump lets old conflicts fade. Scaling all down keeps it finite.
	const growth, ceiling = 1.05, 1e100
	s.bump *= growth
	if s.bump > ceiling {
		for v := range s.activity {
			s.activity[v] /= ceiling
		}
		s.bump /= ceiling
	}
}
