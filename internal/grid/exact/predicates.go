// Package exact checks grid drawings in integer arithmetic.
package exact

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"icconv/geom"
)

// A Point has integer coordinates of any length.
type Point = [2]*big.Int

// Scratch evaluates predicates on long integers without allocating. The zero value is ready.
type Scratch struct {
	u, v [2]big.Int
	p, q big.Int
}

func (s *Scratch) vectors(a, b, c, d Point) {
	for i := range 2 {
		s.u[i].Sub(b[i], a[i])
		s.v[i].Sub(d[i], c[i])
	}
}

// Turn is positive if a, b, c are counter-clockwise, negative if clockwise and zero if on a line.
func (s *Scratch) Turn(a, b, c Point) int {
	s.vectors(a, b, a, c)
	// Each leading part is wrong by under 2⁻⁵², so the determinant by under 2⁻⁴⁹.
	ux, uy := s.leading(&s.u)
	vx, vy := s.leading(&s.v)
	if det := ux*vy - uy*vx; math.Abs(det) > 0x1p-45 {
		return cmp.Compare(det, 0)
	}
	return s.p.Mul(&s.u[0], &s.v[1]).Cmp(s.q.Mul(&s.u[1], &s.v[0]))
}

// leading scales a vector by a power of two so that its longer coordinate is between ½ and 1.
func (s *Scratch) leading(v *[2]big.Int) (x, y float64) {
	length := max(v[0].BitLen(), v[1].BitLen())
	return s.Float(&v[0], length), s.Float(&v[1], length)
}

// Float returns x / 2^exponent, rounded, without reading more than the top of x.
func (s *Scratch) Float(x *big.Int, exponent int) float64 {
	drop := max(0, x.BitLen()-62)
	return math.Ldexp(float64(s.p.Rsh(x, uint(drop)).Int64()), drop-exponent)
}

// Perpendicular reports whether the line from a to b is square to that from c to d.
func (s *Scratch) Perpendicular(a, b, c, d Point) bool {
	s.vectors(a, b, c, d)
	return s.p.Add(s.p.Mul(&s.u[0], &s.v[0]), s.q.Mul(&s.u[1], &s.v[1])).Sign() == 0
}

// points evaluates predicates on a grid, in machine words if no difference can overflow.
type points struct {
	grid    *geom.Grid
	small   [][2]int64
	scratch Scratch
}

func newPoints(grid *geom.Grid) *points {
	const limit = 1 << 62
	small, _ := grid.Int64s()
	for _, p := range small {
		if min(p[0], p[1]) <= -limit || max(p[0], p[1]) >= limit {
			return &points{grid: grid}
		}
	}
	return &points{grid: grid, small: small}
}

func (p *points) at(v int) Point {
	x, y := p.grid.At(v)
	return Point{x, y}
}

func (p *points) turn(a, b, c int) int {
	if p.small == nil {
		return p.scratch.Turn(p.at(a), p.at(b), p.at(c))
	}
	o, u, v := p.small[a], p.small[b], p.small[c]
	return compareProducts(u[0]-o[0], v[1]-o[1], u[1]-o[1], v[0]-o[0])
}

// compareProducts compares a × b with c × d, in 128 bits.
func compareProducts(a, b, c, d int64) int {
	product := func(x, y int64) (high int64, low uint64) {
		unsigned, low := bits.Mul64(uint64(x), uint64(y))
		return int64(unsigned) - x>>63&y - y>>63&x, low
	}
	leftHigh, leftLow := product(a, b)
	rightHigh, rightLow := product(c, d)
	return cmp.Or(cmp.Compare(leftHigh, rightHigh), cmp.Compare(leftLow, rightLow))
}

func (p *points) compare(a, b, axis int) int {
	if p.small == nil {
		return p.at(a)[axis].Cmp(p.at(b)[axis])
	}
	return cmp.Compare(p.small[a][axis], p.small[b][axis])
}
