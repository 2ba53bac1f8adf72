package picture

import (
	"math"
	"strings"

	"icconv/geom"
)

// A matrix is an affine map: where it sends the two unit vectors, and the origin.
type matrix struct{ x, y, origin geom.Point }

var identity = scaling(1, 1)

func scaling(x, y float64) matrix { return matrix{x: geom.Point{X: x}, y: geom.Point{Y: y}} }

func translation(to geom.Point) matrix { return matrix{identity.x, identity.y, to} }

func rotation(degrees float64) matrix {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return matrix{x: geom.Point{X: cos, Y: sin}, y: geom.Point{X: -sin, Y: cos}}
}

// onto maps the unit square onto a box.
func onto(box geom.Rect) matrix {
	return translation(box.Min).times(scaling(box.Size().W, box.Size().H))
}

func (m matrix) vector(v geom.Point) geom.Point { return m.x.Scale(v.X).Add(m.y.Scale(v.Y)) }
func (m matrix) apply(p geom.Point) geom.Point  { return m.vector(p).Add(m.origin) }

// times returns the map that applies inner first.
func (m matrix) times(inner matrix) matrix {
	return matrix{m.vector(inner.x), m.vector(inner.y), m.apply(inner.origin)}
}

func (m matrix) inverse() matrix {
	k := 1 / m.x.Cross(m.y)
	inverse := matrix{x: geom.Point{X: m.y.Y * k, Y: -m.x.Y * k}, y: geom.Point{X: -m.y.X * k, Y: m.x.X * k}}
	inverse.origin = inverse.vector(m.origin).Scale(-1)
	return inverse
}

// stretch is the factor by which lengths grow, on average.
func (m matrix) stretch() float64 { return math.Sqrt(math.Abs(m.x.Cross(m.y))) }

// parseTransform reads a list such as "translate(1 2) scale(3)".
func parseTransform(text string) matrix {
	m := identity
	for item := range strings.SplitSeq(text, ")") {
		name, arguments, _ := strings.Cut(item, "(")
		given := numbers(arguments)
		var v [6]float64
		copy(v[:], given)
		switch strings.Trim(name, ", \t\r\n") {
		case "matrix":
			m = m.times(matrix{geom.Point{X: v[0], Y: v[1]}, geom.Point{X: v[2], Y: v[3]}, geom.Point{X: v[4], Y: v[5]}})
		case "translate":
			m = m.times(translation(geom.Point{X: v[0], Y: v[1]}))
		case "scale":
			if len(given) == 1 {
				v[1] = v[0]
			}
			m = m.times(scaling(v[0], v[1]))
		case "rotate":
			pivot := geom.Point{X: v[1], Y: v[2]}
			m = m.times(translation(pivot)).times(rotation(v[0])).times(translation(pivot.Scale(-1)))
		case "skewX":
			m = m.times(matrix{x: identity.x, y: geom.Point{X: math.Tan(v[0] * math.Pi / 180), Y: 1}})
		case "skewY":
			m = m.times(matrix{x: geom.Point{X: 1, Y: math.Tan(v[0] * math.Pi / 180)}, y: identity.y})
		}
	}
	return m
}
