package readable

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
)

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
