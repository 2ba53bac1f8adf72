// Package sparse solves sparse symmetric positive definite systems by an LDLᵀ factorisation.
package sparse

import (
	"context"
	"errors"
	"slices"
)

// ErrSingular means that the matrix is not positive definite, as far as float64 can tell.
var ErrSingular = errors.New("the matrix is not positive definite")

// A System has a fixed pattern of entries, and can be factored again as their values change.
type System struct {
	order, rank []int32
	entries     [][]entry // by rank: the entries below the diagonal
	start       []int     // of each column of L in rows and values
	rows        []int32
	values      []float64
	pivots      []float64
	work        []float64
}

type entry struct{ other, pair int32 }

// New prepares an n × n system with off-diagonal entries at the given distinct pairs, each named once.
func New(n int, pairs [][2]int32) *System { return ordered(minimumDegree(neighbours(n, pairs)), pairs) }

func neighbours(n int, pairs [][2]int32) [][]int32 {
	around := make([][]int32, n)
	for _, p := range pairs {
		around[p[0]], around[p[1]] = append(around[p[0]], p[1]), append(around[p[1]], p[0])
	}
	return around
}

func ordered(order []int32, pairs [][2]int32) *System {
	n := len(order)
	s := &System{order: order, rank: make([]int32, n), entries: make([][]entry, n),
		pivots: make([]float64, n), work: make([]float64, n)}
	for i, v := range s.order {
		s.rank[v] = int32(i)
	}
	for k, p := range pairs {
		i, j := s.rank[p[0]], s.rank[p[1]]
		s.entries[min(i, j)] = append(s.entries[min(i, j)], entry{max(i, j), int32(k)})
	}
	s.analyse()
	return s
}

// analyse finds L's pattern: a column holds its own entries and those of its children in the elimination tree.
func (s *System) analyse() {
	n := len(s.order)
	s.start = make([]int, n+1)
	seen := make([]int32, n)
	child, sibling := slices.Repeat([]int32{-1}, n), make([]int32, n)
	for j := range int32(n) {
		add := func(i int32) {
			if seen[i] != j+1 {
				s.rows, seen[i] = append(s.rows, i), j+1
			}
		}
		for c := child[j]; c >= 0; c = sibling[c] {
			for _, i := range s.rows[s.start[c]+1 : s.start[c+1]] {
				add(i)
			}
		}
		for _, e := range s.entries[j] {
			add(e.other)
		}
		s.start[j+1] = len(s.rows)
		if column := s.rows[s.start[j]:]; len(column) > 0 {
			slices.Sort(column)
			sibling[j], child[column[0]] = child[column[0]], j
		}
	}
	s.values = make([]float64, len(s.rows))
}

// Factor sets the diagonal, and the off-diagonal entries in the order of New's pairs.
func (s *System) Factor(ctx context.Context, diagonal, offDiagonal []float64) error {
	n := len(s.order)
	// Each finished column waits in a list for the next row in which it has an entry.
	waiting, next, cursor := slices.Repeat([]int32{-1}, n), make([]int32, n), make([]int, n)
	wait := func(k int32, at int) {
		if cursor[k] = at; at < s.start[k+1] {
			next[k], waiting[s.rows[at]] = waiting[s.rows[at]], k
		}
	}
	work := s.work
	clear(work)
	for j := range int32(n) {
		if j%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		pivot := diagonal[s.order[j]]
		for _, e := range s.entries[j] {
			work[e.other] = offDiagonal[e.pair]
		}
		for k := waiting[j]; k >= 0; {
			at, end, following := cursor[k], s.start[k+1], next[k]
			factor := s.values[at] * s.pivots[k]
			pivot -= factor * s.values[at]
			rows, values := s.rows[at+1:end], s.values[at+1:end]
			for p, i := range rows {
				work[i] -= factor * values[p]
			}
			wait(k, at+1)
			k = following
		}
		if !(pivot > 0) {
			return ErrSingular
		}
		s.pivots[j] = pivot
		for p := s.start[j]; p < s.start[j+1]; p++ {
			s.values[p], work[s.rows[p]] = work[s.rows[p]]/pivot, 0
		}
		wait(j, s.start[j])
	}
	return nil
}

// Solve replaces b by the solution for the matrix last factored.
func (s *System) Solve(b []float64) {
	x := s.work
	for j, v := range s.order {
		x[j] = b[v]
	}
	for j, xj := range x {
		for p := s.start[j]; p < s.start[j+1]; p++ {
			x[s.rows[p]] -= s.values[p] * xj
		}
	}
	for j, v := range slices.Backward(s.order) {
		sum := x[j] / s.pivots[j]
		for p := s.start[j]; p < s.start[j+1]; p++ {
			sum -= s.values[p] * x[s.rows[p]]
		}
		x[j], b[v] = sum, sum
	}
}
