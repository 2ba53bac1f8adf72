package verify

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"icconv/geom"
	"icconv/internal/limits"
)

// cornerSigns run counter-clockwise from a box's lower left.
var cornerSigns = [4][2]int64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}

// corner returns the index of one corner of v's box among the points.
func (j *judge) corner(v, which int) int { return j.Vertices + 4*v + which }

// integers scales the n positions, and the corners of their boxes, by one factor that makes them all integers.
func (in *Input) integers(n int) (*plane, error) {
	for v, s := range in.Sizes {
		if !(s.W >= 0 && s.H >= 0) || math.IsInf(s.W+s.H, 0) {
			return nil, fmt.Errorf("the size of vertex %d is negative or not finite", v)
		}
	}
	if in.Grid != nil && in.Sizes == nil {
		if points, ok := in.Grid.Int64s(); ok && !slices.ContainsFunc(points, tooLarge) {
			return &plane{small: points, scale: big.NewInt(1)}, nil
		}
	}
	if in.Grid == nil && in.Exact == nil {
		if p := in.shortDecimals(); p != nil {
			return p, nil
		}
	}
	values, err := in.rationals(n)
	if err != nil {
		return nil, err
	}
	return scaleToIntegers(values, n)
}

func tooLarge(p [2]int64) bool {
	return max(p[0], p[1]) >= 1<<smallBits || min(p[0], p[1]) <= -1<<smallBits
}

// shortDecimals handles the usual case of Points and Sizes with at most four decimals, or gives nil.
func (in *Input) shortDecimals() *plane {
	const unit, largest = 1e4, 1e10 // so a value has at most 15 digits, and only one such decimal rounds to it
	short := true
	scaled := func(f float64) int64 {
		whole := math.Round(f * unit)
		short = short && math.Abs(f) < largest && whole/unit == f
		return int64(whole)
	}
	points := make([][2]int64, 0, len(in.Points)+4*len(in.Sizes))
	for _, p := range in.Points {
		points = append(points, [2]int64{2 * scaled(p.X), 2 * scaled(p.Y)})
	}
	for v, s := range in.Sizes {
		for _, sign := range cornerSigns {
			points = append(points, [2]int64{points[v][0] + sign[0]*scaled(s.W), points[v][1] + sign[1]*scaled(s.H)})
		}
	}
	if !short {
		return nil
	}
	return &plane{small: points, scale: big.NewInt(2 * unit)}
}

// rationals returns the positions followed by half the sizes.
func (in *Input) rationals(n int) ([]geom.ExactPoint, error) {
	values := make([]geom.ExactPoint, n, n+len(in.Sizes))
	for v := range values {
		switch {
		case in.Grid != nil:
			x, y := in.Grid.At(v)
			values[v] = geom.ExactPoint{X: new(big.Rat).SetInt(x), Y: new(big.Rat).SetInt(y)}
		case in.Exact != nil:
			values[v] = in.Exact[v]
		default:
			values[v] = geom.ExactPoint{X: decimal(in.Points[v].X), Y: decimal(in.Points[v].Y)}
		}
		if values[v].X == nil || values[v].Y == nil {
			return nil, fmt.Errorf("the position of vertex %d is missing or not finite", v)
		}
	}
	half := big.NewRat(1, 2)
	for v, s := range in.Sizes {
		if v > 0 && s == in.Sizes[v-1] {
			values = append(values, values[len(values)-1])
			continue
		}
		w, h := decimal(s.W), decimal(s.H)
		values = append(values, geom.ExactPoint{X: w.Mul(w, half), Y: h.Mul(h, half)})
	}
	return values, nil
}

// decimal gives nil if f is not finite.
func decimal(f float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(f, 'g', -1, 64))
	return r
}

// commonDenominator fails if one very fine coordinate would make all the others too long to hold.
func commonDenominator(values []geom.ExactPoint) (*big.Int, error) {
	const mostBits = 1 << 29 // added to all the points together
	scale := big.NewInt(1)
	var quotient, rest big.Int
	for _, p := range values {
		for _, r := range [2]*big.Rat{p.X, p.Y} {
			if r.IsInt() {
				continue
			}
			if quotient.QuoRem(scale, r.Denom(), &rest); rest.Sign() != 0 {
				scale.Mul(scale, quotient.Quo(r.Denom(), rest.GCD(nil, nil, scale, r.Denom())))
			}
			if most := mostBits / len(values); scale.BitLen() > most {
				return nil, fmt.Errorf("%w: too many decimal places for a drawing of this size: the limit is %d", limits.ErrExceeded, most*3/10)
			}
		}
	}
	return scale, nil
}

// scaleToIntegers takes n positions, perhaps followed by n half sizes.
func scaleToIntegers(values []geom.ExactPoint, n int) (*plane, error) {
	scale, err := commonDenominator(values)
	if err != nil {
		return nil, err
	}
	var factor big.Int
	scaled := func(r *big.Rat) *big.Int {
		if r.IsInt() {
			return new(big.Int).Mul(r.Num(), scale)
		}
		return new(big.Int).Mul(r.Num(), factor.Quo(scale, r.Denom()))
	}
	points := make([][2]*big.Int, n, n+4*(len(values)-n))
	for v := range points {
		points[v] = [2]*big.Int{scaled(values[v].X), scaled(values[v].Y)}
	}
	for v, half := range values[n:] {
		x, y, w, h := points[v][0], points[v][1], scaled(half.X), scaled(half.Y)
		left, bottom := new(big.Int).Sub(x, w), new(big.Int).Sub(y, h)
		right, top := w.Add(x, w), h.Add(y, h)
		points = append(points, [][2]*big.Int{{left, bottom}, {right, bottom}, {right, top}, {left, top}}...)
	}
	if small, ok := geom.NewBigGrid(points).Int64s(); ok && !slices.ContainsFunc(small, tooLarge) {
		return &plane{small: small, scale: scale}, nil
	}
	return &plane{large: points, scale: scale}, nil
}
