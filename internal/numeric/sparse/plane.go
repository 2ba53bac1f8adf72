package sparse

import (
	"context"

	"icconv/geom"
)

// A PlaneSystem is a system whose unknowns are points, so that each entry is a 2 × 2 block.
type PlaneSystem struct {
	system      *System
	pairs       [][2]int32
	diagonal    []float64 // by coordinate
	offDiagonal []float64 // four for each pair, and then one for each point
	column      []float64
}

// NewPlane prepares a system of n points that are coupled in the given distinct pairs.
func NewPlane(n int, pairs [][2]int32) *PlaneSystem {
	entries := make([][2]int32, 0, 4*len(pairs)+n)
	for _, p := range pairs {
		u, v := 2*p[0], 2*p[1]
		entries = append(entries, [2]int32{u, v}, [2]int32{u, v + 1}, [2]int32{u + 1, v}, [2]int32{u + 1, v + 1})
	}
	for v := range int32(n) {
		entries = append(entries, [2]int32{2 * v, 2*v + 1})
	}
	order := make([]int32, 0, 2*n)
	for _, v := range minimumDegree(neighbours(n, pairs)) {
		order = append(order, 2*v, 2*v+1)
	}
	return &PlaneSystem{ordered(order, entries), pairs, make([]float64, 2*n), make([]float64, len(entries)), make([]float64, 2*n)}
}

// Clear sets the matrix to zero.
func (s *PlaneSystem) Clear() {
	clear(s.diagonal)
	clear(s.offDiagonal)
}

// AddSpring adds weight × |p − q|² / 2 for the two points of a pair to the quadratic form.
func (s *PlaneSystem) AddSpring(pair int32, weight float64) {
	s.offDiagonal[4*pair] -= weight
	s.offDiagonal[4*pair+3] -= weight
	for _, v := range s.pairs[pair] {
		s.AddAnchor(v, weight)
	}
}

// AddAnchor adds weight × |p|² / 2 for one point.
func (s *PlaneSystem) AddAnchor(v int32, weight float64) {
	s.diagonal[2*v] += weight
	s.diagonal[2*v+1] += weight
}

// AddOwn adds weight × g gᵀ to the block of the point v.
func (s *PlaneSystem) AddOwn(v int32, weight float64, g geom.Point) {
	s.diagonal[2*v] += weight * g.X * g.X
	s.diagonal[2*v+1] += weight * g.Y * g.Y
	s.offDiagonal[4*len(s.pairs)+int(v)] += weight * g.X * g.Y
}

// AddMutual adds weight × g hᵀ to the block of a pair, where g belongs to its point v and h to the other.
func (s *PlaneSystem) AddMutual(pair, v int32, weight float64, g, h geom.Point) {
	if s.pairs[pair][0] != v {
		g, h = h, g
	}
	block := s.offDiagonal[4*pair:][:4]
	block[0] += weight * g.X * h.X
	block[1] += weight * g.X * h.Y
	block[2] += weight * g.Y * h.X
	block[3] += weight * g.Y * h.Y
}

// Factor prepares for Solve. It stiffens the diagonal by a trifle, so that rounding cannot make it singular.
func (s *PlaneSystem) Factor(ctx context.Context) error {
	for i := range s.diagonal {
		s.diagonal[i] *= 1 + 1e-12
	}
	return s.system.Factor(ctx, s.diagonal, s.offDiagonal)
}

// Solve replaces b by the solution.
func (s *PlaneSystem) Solve(b []geom.Point) {
	for v, p := range b {
		s.column[2*v], s.column[2*v+1] = p.X, p.Y
	}
	s.system.Solve(s.column)
	for v := range b {
		b[v] = geom.Point{X: s.column[2*v], Y: s.column[2*v+1]}
	}
}

// SolvePoints solves for the x and the y of b in turn, with column as scratch.
func (s *System) SolvePoints(b []geom.Point, column []float64) {
	for i, p := range b {
		column[i] = p.X
	}
	s.Solve(column)
	for i, p := range b {
		b[i].X, column[i] = column[i], p.Y
	}
	s.Solve(column)
	for i, y := range column {
		b[i].Y = y
	}
}
