package readable

import (
	"math"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/numeric/parallel"
	"icconv/internal/place/arrange"
)

// crowdedFrom is the size from which a drawing is taken to be crowded without trying.
const crowdedFrom = 100

// finishAll finishes each finalist in its best two turns, and returns the results, best first.
func finishAll(workers [2]*worker, finalists []*candidate, upright bool, steps int) []*candidate {
	// handicap is the energy, for each vertex, by which a later choice must be better.
	const handicap = 0.01
	p := workers[0].part
	var results []*candidate
	var turns []geom.Point
	for _, c := range finalists {
		best := p.turns(c, upright)
		results, turns = append(results, c), append(turns, best[0])
		if best[1] != best[0] && p.n < crowdedFrom {
			results, turns = append(results, c), append(turns, best[1])
		}
	}
	parallel.Do(len(workers), func(number int) {
		for i := number; i < len(results); i += len(workers) {
			results[i] = workers[number].finish(results[i], turns[i], upright, steps)
		}
	})
	results[0].energy -= handicap * float64(p.n)
	slices.SortStableFunc(results, compare)
	return results
}

// finish turns a drawing and fits the true boxes into it. The result is in points.
func (w *worker) finish(c *candidate, by geom.Point, upright bool, steps int) *candidate {
	p, f := w.part, &w.field
	c = &candidate{g: c.g, at: slices.Clone(c.at), scale: c.scale, mirror: c.mirror.turned(by)}
	for v := range c.at {
		c.at[v] = turned(c.at[v], by)
		c.at[v].X *= p.stretch
	}
	c = p.inWrittenOrder(c)
	f.boxes, f.flow, f.tidiness = true, p.flow, p.style.axes
	if p.alignment(c.at, nil).X > latticeFrom {
		f.tidiness = latticePull
	}
	start := c.clone()
	f.crowded = p.n >= crowdedFrom
	if !w.fitBoxes(c, upright, steps) {
		c, f.crowded = start, true
		w.fitBoxes(c, upright, 2*steps)
	}
	w.firmUp(c, steps)
	square(c, upright)
	if p.class != icplanar.ClassIC {
		squareShared(c)
	}
	spread := w.spread(c)
	zoom(c.at, spread*p.unit)
	c.scale *= spread
	f.firmness, f.squareness, f.upright = 1, 0, 0
	return c
}

// fitBoxes makes clearances firmer and crossings squarer, round by round. A crowded drawing grows as a whole to make
// room. Any other grows only where it must, and fitBoxes reports false if it turns out to be crowded after all.
func (w *worker) fitBoxes(c *candidate, upright bool, steps int) bool {
	const (
		rounds                                    = 8
		lastFirmness, lastSquareness, lastUpright = 12, 150, 1000 // as multiples of the first
		// Shares of the wanted clearance: what will do, and what shows halfway through that pushing will not.
		enough, hopeless = 0.7, 0.42
	)
	f := &w.field
	for round := range rounds {
		done := float64(round) / (rounds - 1)
		f.firmness, f.squareness = math.Pow(lastFirmness, done), 2*math.Pow(lastSquareness, done)
		if upright {
			f.upright = 0.3 * math.Pow(lastUpright, done)
		}
		f.tether = append(f.tether[:0], c.at[:f.n]...)
		zoom(f.tether, 1/c.scale)
		w.settle(c, steps, 1e-5)
		if !f.crowded && round >= rounds/2 && f.tightest*math.Sqrt(f.stretch) < hopeless {
			return false
		}
		if growth := min(math.Pow(enough/f.tightest, 0.3+0.5*done), 4); growth > 1 && round < rounds-1 {
			zoom(c.at, growth)
			if f.crowded {
				c.scale *= growth
			}
		}
	}
	return true
}

// firmUp deals with the last tight spots and skewed crossings, which would otherwise cost the whole page.
func (w *worker) firmUp(c *candidate, steps int) {
	const (
		tries         = 4
		mostSpread    = 1.01
		mostOffSquare = 4e-3 // radians, which square can take out without harm
	)
	f := &w.field
	for try := 0; try < tries && w.ctx.Err() == nil; try++ {
		spread := w.spread(c)
		if spread < mostSpread {
			break
		}
		zoom(c.at, spread)
		f.firmness *= 4
		if f.offSquare > mostOffSquare {
			f.squareness *= 4
		}
		w.settle(c, 2*steps, 1e-5)
	}
	for try := 0; try < tries+2 && f.offSquare > mostOffSquare; try++ {
		f.squareness *= 8
		w.settle(c, 2*steps, 1e-6)
	}
}

// square turns each pair of crossing edges, which are all but square already, the rest of the way.
func square(c *candidate, upright bool) {
	for j := range c.g.crossings() {
		ends := c.g.ends(j)
		a, b, cc, d := c.at[ends[0]], c.at[ends[1]], c.at[ends[2]], c.at[ends[3]]
		u, v := cc.Sub(a), d.Sub(b).Left().Scale(-1)
		axis, centre := u.Scale(u.Len()).Add(v.Scale(v.Len())).Unit(), c.at[c.g.n+j]
		if upright {
			axis = direction(math.Pi / 2 * math.Round(math.Atan2(axis.Y, axis.X)/(math.Pi/2)))
		}
		for _, end := range ends {
			c.at[end], axis = centre.Add(axis.Scale(min(c.at[end].Sub(centre).Dot(axis), -1e-9))), axis.Left()
		}
	}
}

// spread returns the factor by which a drawing must grow for the hard margins to hold.
func (w *worker) spread(c *candidate) float64 {
	f := &w.field
	f.list(c.at)
	factor := 1.0
	for _, k := range f.contacts {
		if int(k.v) < f.n {
			factor = max(factor, geom.ClearingScale(c.at[k.a].Sub(c.at[k.v]), c.at[k.b].Sub(c.at[k.v]), f.reach(k.v, arrange.LeastEdgeMargin/f.unit)))
		}
	}
	for i, k := range f.neighbours {
		room, d := f.roomBetween(k.v, k.a, arrange.LeastBoxGap), c.at[k.a].Sub(c.at[k.v])
		if i < len(f.edges) {
			room = f.roomBetween(k.v, k.a, arrange.LeastEdgeShown)
		}
		factor = max(factor, min(room.W/math.Abs(d.X), room.H/math.Abs(d.Y)))
	}
	return factor
}
