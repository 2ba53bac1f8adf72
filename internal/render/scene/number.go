package scene

import (
	"math"
	"strconv"

	"icconv/geom"
)

// AppendNumber appends x rounded to the given number of decimals, at most 9, without trailing
// zeros or an exponent. It is several times as fast as strconv, where painters spend their time.
func AppendNumber(dst []byte, x float64, decimals int) []byte {
	unit := math.Pow10(decimals)
	scaled := math.Round(x * unit)
	if !(math.Abs(scaled) < 1e18) {
		return strconv.AppendFloat(dst, x, 'f', 0, 64)
	}
	if scaled < 0 {
		dst = append(dst, '-')
	}
	digits, one := uint64(math.Abs(scaled)), uint64(unit)
	dst = strconv.AppendUint(dst, digits/one, 10)
	if digits%one == 0 {
		return dst
	}
	point := len(dst)
	dst = strconv.AppendUint(dst, one+digits%one, 10)
	dst[point] = '.'
	for dst[len(dst)-1] == '0' {
		dst = dst[:len(dst)-1]
	}
	return dst
}

// Number is AppendNumber as a string.
func Number(x float64, decimals int) string {
	return string(AppendNumber(make([]byte, 0, 24), x, decimals))
}

// A Postfix is a [shape.Pen] that writes paths as PDF and Ipe both spell them.
type Postfix struct {
	Bytes    []byte
	Origin   geom.Point
	Decimals int
}

// Operator appends points and then their operator.
func (p *Postfix) Operator(name string, points ...geom.Point) {
	for _, q := range points {
		p.Bytes = append(AppendNumber(p.Bytes, q.X-p.Origin.X, p.Decimals), ' ')
		p.Bytes = append(AppendNumber(p.Bytes, q.Y-p.Origin.Y, p.Decimals), ' ')
	}
	p.Bytes = append(append(p.Bytes, name...), '\n')
}

// MoveTo starts a path.
func (p *Postfix) MoveTo(q geom.Point) { p.Operator("m", q) }

// LineTo adds a segment.
func (p *Postfix) LineTo(q geom.Point) { p.Operator("l", q) }

// CurveTo adds a cubic curve.
func (p *Postfix) CurveTo(a, b, q geom.Point) { p.Operator("c", a, b, q) }

// Close closes the path.
func (p *Postfix) Close() { p.Operator("h") }
