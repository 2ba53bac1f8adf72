package readable

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
)

// crowdedFrom is the size from which a drawing may have corners that no page of sensible size can open, and tight spots
// that are too many to push open one by one.
const crowdedFrom = 100

// latticeFrom is the alignment from which a drawing counts as a lattice, whose edges should all follow the axes.
const latticeFrom, latticePull = 0.8, 2

// alignment is a vector of length up to 1 that is long if the edges follow two square directions, at four times their angle.
func (p *part) alignment(at []geom.Point, crossingOnly *planeMap) (mean geom.Point) {
	count := 0.0
	for i, e := range p.edges {
		if crossingOnly == nil || crossingOnly.tail[2*i+1] >= p.n {
			d := at[e.ends[1]].Sub(at[e.ends[0]]).Unit()
			mean, count = mean.Add(turned(turned(d, d), turned(d, d))), count+1
		}
	}
	return mean.Scale(1 / max(count, 1))
}

// turns returns the best two ways to turn a drawing: along the flow, square to the page, and lying on its side.
func (p *part) turns(c *candidate, upright bool) [2]geom.Point {
	drift, grain := p.drift(c.at).Scale(1/float64(len(p.edges))), p.alignment(c.at, nil)
	if upright {
		grain = p.alignment(c.at, c.g).Scale(3)
	}
	sample := c.at[:p.n]
	cost := func(by geom.Point) float64 {
		box := geom.Rect{Min: turned(sample[0], by), Max: turned(sample[0], by)}
		for _, q := range sample {
			q = turned(q, by)
			box = box.Union(geom.Rect{Min: q, Max: q})
		}
		size := box.Grow(0.4 * c.scale).Size()
		size.W *= p.stretch
		cost := math.Log(size.W*size.H) + 0.6*math.Log(max(size.W, 1.5*size.H))
		cost -= 0.6 * grain.Len() * turned(grain, turned(turned(by, by), turned(by, by))).X
		if p.directed {
			cost -= 8 * turned(drift, by).Dot(p.flow)
		}
		return cost
	}
	type option struct {
		by   geom.Point
		cost float64
	}
	var options []option
	consider := func(angle float64) { options = append(options, option{direction(angle), cost(direction(angle))}) }
	for i := range 4 {
		consider((2*math.Pi*float64(i) - math.Atan2(grain.Y, grain.X)) / 4)
	}
	for i := range 120 {
		consider(2 * math.Pi * float64(i) / 120)
	}
	if p.n <= 12 { // a small figure looks best standing on an edge
		for _, e := range p.edges {
			d := c.at[e.ends[1]].Sub(c.at[e.ends[0]])
			for i := range 4 {
				consider(math.Pi/2*float64(i) - math.Atan2(d.Y, d.X))
				options[len(options)-1].cost -= 0.05
			}
		}
	}
	if c.mirror != nil { // its axis must be upright or level
		options = nil
		for i := range 4 {
			consider(math.Pi/2*float64(i) - math.Atan2(c.mirror.axis.Y, c.mirror.axis.X))
			options[i].cost -= 0.1 * float64(i%2)
		}
	}
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(math.Round(a.cost*1e4), math.Round(b.cost*1e4)) })
	second := slices.IndexFunc(options, func(o option) bool {
		return math.Abs(o.by.Cross(options[0].by)) > 0.25 && o.cost < options[0].cost+0.1
	})
	return [2]geom.Point{options[0].by, options[max(second, 0)].by}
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
	const rounds = 8
	for round := range rounds {
		done := float64(round) / (rounds - 1)
		f.firmness, f.squareness = math.Pow(12, done), 2*math.Pow(150, done)
		if upright {
			f.upright = 0.3 * math.Pow(1000, done)
		}
		f.tether = append(f.tether[:0], c.at[:p.n]...)
		zoom(f.tether, 1/c.scale)
		w.settle(c, steps, 1e-5)
		// Where boxes cannot find room by pushing, everything spreads out.
		if growth := math.Pow(0.7/f.tightest, 0.3+0.5*done); growth > 1 && round < rounds-1 {
			growth = min(growth, 4)
			if p.n >= crowdedFrom {
				c.scale *= growth
			}
			zoom(c.at, growth)
		}
	}
	// One tight spot should not cost the whole page, so the rest is drawn in again around firmer clearances.
	for extra := 0; extra < 4 && w.ctx.Err() == nil; extra++ {
		spread := w.spread(c)
		if spread < 1.01 {
			break
		}
		zoom(c.at, spread)
		f.firmness *= 4
		w.settle(c, 2*steps, 1e-5)
	}
	// In a crowded drawing, other forces may still hold a crossing off square.
	for extra := 0; extra < 6 && f.offSquare > 4e-3; extra++ {
		f.squareness *= 8
		w.settle(c, 2*steps, 1e-6)
	}
	square(c, upright)
	if p.class != icplanar.ClassIC {
		squareShared(c)
	}
	spread := w.spread(c)
	zoom(c.at, spread*p.unit)
	f.firmness, f.squareness, f.upright = 1, 0, 0
	c.scale *= spread
	return c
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
