package verify

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// smallBits bounds machine-word coordinates, so that differences fit 63 bits and sums of their products 127.
const smallBits = 61

// A plane is a list of points with integer coordinates, and the exact predicates on them.
// Exactly one of small and large is in use.
type plane struct {
	small [][2]int64
	large [][2]*big.Int
	scale *big.Int // how many units make one of the input's

	work [8]big.Int
}

// pick returns the plane of the given points.
func (p *plane) pick(indices []int32) *plane {
	if p.large != nil {
		return &plane{large: pick(p.large, indices), scale: p.scale}
	}
	return &plane{small: pick(p.small, indices), scale: p.scale}
}

func pick[T any](all []T, indices []int32) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = all[index]
	}
	return picked
}

func (p *plane) compareOn(axis, a, b int) int {
	if p.large != nil {
		return p.large[a][axis].Cmp(p.large[b][axis])
	}
	return cmp.Compare(p.small[a][axis], p.small[b][axis])
}

// compare orders points by x, then y.
func (p *plane) compare(a, b int) int {
	if byX := p.compareOn(0, a, b); byX != 0 {
		return byX
	}
	return p.compareOn(1, a, b)
}

// coordinate returns a coordinate for reading; it may use spare to hold it.
func (p *plane) coordinate(spare *big.Int, axis, a int) *big.Int {
	if p.large != nil {
		return p.large[a][axis]
	}
	return spare.SetInt64(p.small[a][axis])
}

// step sets z to one coordinate of b − a.
func (p *plane) step(z *big.Int, axis, a, b int) *big.Int {
	if p.large != nil {
		return z.Sub(p.large[b][axis], p.large[a][axis])
	}
	return z.SetInt64(p.small[b][axis] - p.small[a][axis])
}

func (p *plane) smallSteps(a, b, c, d int) (ux, uy, vx, vy int64) {
	s := p.small
	return s[b][0] - s[a][0], s[b][1] - s[a][1], s[d][0] - s[c][0], s[d][1] - s[c][1]
}

// steps returns b − a and d − c in work[:4].
func (p *plane) steps(a, b, c, d int) (ux, uy, vx, vy *big.Int) {
	w := &p.work
	return p.step(&w[0], 0, a, b), p.step(&w[1], 1, a, b), p.step(&w[2], 0, c, d), p.step(&w[3], 1, c, d)
}

// turn is 1 if d − c points to the left of b − a, -1 if to the right, and 0 if they are parallel.
func (p *plane) turn(a, b, c, d int) int {
	if p.large == nil {
		ux, uy, vx, vy := p.smallSteps(a, b, c, d)
		return multiply(ux, vy).plus(multiply(-uy, vx)).sign()
	}
	ux, uy, vx, vy := p.steps(a, b, c, d)
	// Signs and lengths settle most cases without multiplying.
	left, right := ux.Sign()*vy.Sign(), uy.Sign()*vx.Sign()
	if left != right || left == 0 {
		return cmp.Compare(left, right)
	}
	if excess := ux.BitLen() + vy.BitLen() - uy.BitLen() - vx.BitLen(); excess > 1 || excess < -1 {
		return left * cmp.Compare(excess, 0)
	}
	return p.work[4].Mul(ux, vy).Cmp(p.work[5].Mul(uy, vx))
}

// side is 1 if q is to the left of the line from a to b, -1 if to the right, and 0 if on it.
func (p *plane) side(a, b, q int) int { return p.turn(a, b, a, q) }

// products returns the scalar and cross products of b − a and d − c, both times one positive
// factor and then rounded. Neither is 0 unless it is exactly 0.
func (p *plane) products(a, b, c, d int) (dot, cross float64) {
	if p.large == nil {
		ux, uy, vx, vy := p.smallSteps(a, b, c, d)
		return multiply(ux, vx).plus(multiply(uy, vy)).float(), multiply(ux, vy).plus(multiply(-uy, vx)).float()
	}
	ux, uy, vx, vy := p.steps(a, b, c, d)
	w := &p.work
	exactDot := w[6].Add(w[4].Mul(ux, vx), w[5].Mul(uy, vy))
	exactCross := w[7].Sub(w[4].Mul(ux, vy), w[5].Mul(uy, vx))
	length := max(exactDot.BitLen(), exactCross.BitLen())
	return shrink(exactDot, length), shrink(exactCross, length)
}

// shrink returns z divided by 2 to the power length, keeping its sign however small. It destroys z.
func shrink(z *big.Int, length int) float64 {
	sign, dropped := float64(z.Sign()), max(z.BitLen()-smallBits, 0)
	top := z.Rsh(z.Abs(z), uint(dropped)).Int64()
	return sign * max(math.Ldexp(float64(top), dropped-length), math.SmallestNonzeroFloat64)
}

// meeting finds the point where the lines ab and cd meet; d − c must turn right from b − a.
// It sets x to the point's x rounded up and, only if that needed no rounding, y likewise.
func (p *plane) meeting(x, y *big.Int, a, b, c, d int) (onIntegerX bool) {
	w := &p.work
	ux, uy, vx, vy := p.steps(a, b, c, d)
	// The point is a + u·along/whole.
	whole := w[6].Sub(w[4].Mul(uy, vx), w[5].Mul(ux, vy))
	w[4].Mul(p.step(x, 1, a, c), vx)
	along := w[7].Sub(&w[4], w[5].Mul(p.step(x, 0, a, c), vy))
	ceiling := func(z *big.Int, axis int, u *big.Int) (exact bool) {
		_, rest := z.QuoRem(w[4].Mul(u, along), whole, &w[5])
		if rest.Sign() > 0 {
			z.Add(z, w[4].SetInt64(1))
		}
		z.Add(z, p.coordinate(&w[4], axis, a))
		return rest.Sign() == 0
	}
	if !ceiling(x, 0, ux) {
		return false
	}
	ceiling(y, 1, uy)
	return true
}

// An int128 is in two's complement.
type int128 struct{ high, low uint64 }

func multiply(a, b int64) int128 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return int128{high - uint64(a>>63&b) - uint64(b>>63&a), low}
}

func (a int128) plus(b int128) int128 {
	low, carry := bits.Add64(a.low, b.low, 0)
	return int128{a.high + b.high + carry, low}
}

func (a int128) sign() int {
	switch {
	case int64(a.high) < 0:
		return -1
	case a.high|a.low == 0:
		return 0
	}
	return 1
}

func (a int128) float() float64 {
	if a.sign() < 0 {
		return -int128{^a.high, ^a.low}.plus(int128{0, 1}).float()
	}
	return float64(a.high)*(1<<64) + float64(a.low)
}
