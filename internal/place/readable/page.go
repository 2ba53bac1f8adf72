package readable

import (
	"math"

	"icconv/geom"
)

// page prices the logarithm of the drawing's area. Its sides are soft maxima, so all boxes near one share the push.
func (f *field) page(at, gradient []geom.Point) (energy float64) {
	const (
		softness = 0.08 // in typical edges
		reach    = 8    // in softnesses; a box that much further in is not felt
		widest   = 2.5  // wide boxes waste more of the page, so the price grows with the stretch, up to this
	)
	soft, price := softness*f.scale, f.style.page*min(f.stretch, widest)*float64(f.n)
	f.shares = resized(f.shares, 2*f.n)
	for _, axis := range [2]geom.Point{{X: 1}, {Y: 1}} {
		var totals [2]float64
		extent := 0.0
		for side, sign := range [2]float64{1, -1} {
			shares, outermost := f.shares[side*f.n:][:f.n], math.Inf(-1)
			for v, half := range f.half {
				shares[v] = sign*at[v].Dot(axis) + half.W*axis.X + half.H*axis.Y
				if shares[v] > outermost {
					outermost = shares[v]
				}
			}
			for v, out := range shares {
				shares[v] = 0
				if depth := (outermost - out) / soft; depth < reach {
					shares[v] = math.Exp(-depth)
					totals[side] += shares[v]
				}
			}
			extent += outermost + soft*math.Log(totals[side])
		}
		// Without a border, flattening a thin drawing would gain without end.
		extent += f.scale
		energy += price * math.Log(extent)
		for v := range f.n {
			if high, low := f.shares[v]/totals[0], f.shares[f.n+v]/totals[1]; high+low > 0 {
				gradient[v] = gradient[v].Add(axis.Scale(price / extent * (high - low)))
				f.curvature[v] += price / extent * (high + low) / soft / 2
			}
		}
	}
	return energy
}
