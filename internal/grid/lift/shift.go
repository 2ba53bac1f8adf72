package lift

import "math/big"

func (d *drawer) begin(v int) {
	d.stamp++
	d.set = d.set[:0]
	d.include(v)
}

func (d *drawer) has(v int) bool { return d.seen[v] == d.stamp }

func (d *drawer) include(v int) {
	if v >= 0 && !d.has(v) {
		d.seen[v], d.set = d.stamp, append(d.set, v)
	}
}

// gain is the sign of the change in f's area as its corner i moves right.
func (d *drawer) gain(f *face, i int) int { return d.y[f[(i+1)%3]].Cmp(d.y[f[(i+2)%3]]) }

// gather finds what must move right with v so that no triangle shrinks, vertical crossing edges stay so, and the
// contour keeps its order. A corner that would shrink its triangle drags along those that widen it.
func (d *drawer) gather(v int) {
	d.begin(v)
	for i := 0; i < len(d.set); i++ {
		u := d.set[i]
		d.include(d.column[u])
		d.include(d.right[u])
		*d.steps -= int64(len(d.faces[u]))
		for _, f := range d.faces[u] {
			for corner, w := range f {
				if w != u || d.gain(f, corner) >= 0 {
					continue
				}
				for other, dragged := range f {
					if !d.has(dragged) && d.gain(f, other) > 0 {
						d.include(dragged)
					}
				}
			}
		}
	}
}

func (d *drawer) shift(by *big.Int) {
	for _, v := range d.set {
		d.x[v].Add(d.x[v], by)
	}
}

// stretch widens the contour edge right of u, if its ends can move apart.
func (d *drawer) stretch(u int, by *big.Int) {
	if d.gather(d.right[u]); !d.has(u) {
		d.shift(by)
	}
}

// flatten stretches the contour edge right of u to a slope of at most 1, which keeps later vertices low.
func (d *drawer) flatten(u int) {
	w := d.right[u]
	lack := new(big.Int).Sub(d.y[w], d.y[u])
	if lack.Abs(lack).Sub(lack, d.x[w]).Add(lack, d.x[u]); lack.Sign() > 0 {
		d.stretch(u, lack)
	}
}

// repair shifts until f is counter-clockwise, and reports whether some shift does that.
func (d *drawer) repair(f *face) bool {
	var area, term big.Int
	var slopes [3]big.Int
	for i, v := range f {
		area.Add(&area, term.Mul(d.x[v], slopes[i].Sub(d.y[f[(i+1)%3]], d.y[f[(i+2)%3]])))
	}
	if area.Sign() > 0 {
		return true
	}
	var best big.Int
	from := -1
	for i, v := range f {
		if slopes[i].Sign() <= 0 {
			continue
		}
		d.gather(v)
		term.SetInt64(0)
		for j, w := range f {
			if d.has(w) {
				term.Add(&term, &slopes[j])
			}
		}
		if term.Cmp(&best) > 0 {
			best.Set(&term)
			from = v
		}
	}
	if from < 0 {
		return false
	}
	d.gather(from)
	d.shift(area.Add(area.Div(area.Neg(&area), &best), one))
	return true
}
