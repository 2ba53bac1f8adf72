package exact

import (
	"iter"
	"math"

	"icconv/geom"
)

// Approximations yields ever longer integer vectors that point ever more nearly along direction: the convergents
// of its slope's continued fraction. They stay short enough for their squared length to be exact in float64.
func Approximations(direction geom.Point) iter.Seq[geom.Point] {
	return func(yield func(geom.Point) bool) {
		near, far := geom.Point{X: math.Copysign(1, direction.X)}, geom.Point{Y: math.Copysign(1, direction.Y)}
		if math.Abs(direction.X) < math.Abs(direction.Y) {
			near, far = far, near
		}
		for near.Len() < 1<<24 && yield(near) {
			times := math.Floor(math.Abs(far.Cross(direction) / near.Cross(direction)))
			near, far = far.Add(near.Scale(max(times, 1))), near
		}
	}
}
