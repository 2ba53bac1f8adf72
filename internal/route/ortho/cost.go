package ortho

import (
	"math"
	"slices"

	"icconv/geom"
)

// Distances, in points.
const (
	// Pitch is the distance between wires side by side that keeps their arrowheads apart.
	Pitch = 10
	// LeastPitch is that at which two lines can still be told apart.
	LeastPitch = 3
	touching   = 1.5
	clearance  = 12 // between a wire and a box or a frame that it passes
	// stub is the straight piece at a wire's end: an arrowhead and a rounded corner.
	stub = 18
	// overhang lengthens a wire's segments for others, so that two corners do not meet and read as a crossing.
	overhang = 4
)

// Costs, in points of wire that they are worth.
const (
	bendCost     = 36
	crossingCost = 130
	frameCost    = 190 // for crossing a frame that does not part the wire's ends
	// shortStubCost is for a bend right at a wire's end. It falls to nothing over the length of a stub.
	shortStubCost = 160

	// These are for each point of length.
	solidRate   = 20_000
	overlapRate = 120
	textRate    = 40
	crampedRate = 5 // nearer than LeastPitch
	nearRate    = 2 // falls to nothing at the wanted distance
)

// A vec is a point whose coordinates can be chosen by axis: 0 is x and 1 is y.
type vec [2]float64

func vecOf(p geom.Point) vec { return vec{p.X, p.Y} }

func (v vec) point() geom.Point { return geom.Point{X: v[0], Y: v[1]} }

func (v vec) distance(u vec) float64 { return math.Abs(v[0]-u[0]) + math.Abs(v[1]-u[1]) }

// axisOf returns the axis along which the segment ab runs.
func axisOf(a, b vec) int {
	if a[1] == b[1] {
		return 0
	}
	return 1
}

func (g *Gate) axis() int { return axisOf(vec{}, vecOf(g.Out)) }

// middle returns the gate's best coordinate across its axis.
func (g *Gate) middle() float64 { return vecOf(g.At)[1-g.axis()] }

type kind uint8

const (
	solid kind = iota
	text
	border // a side of a frame
	track  // a segment of a wire
)

const noWire = -1

type obstacle struct {
	low, high vec
	kind      kind
	mergeable bool       // with the wire for which it was last looked up
	axis      int        // of a line
	wire      int        // of a track, or noWire
	frame     *geom.Rect // of a border, unless it is a divider
}

func boxObstacle(box geom.Rect, k kind) obstacle {
	return obstacle{low: vecOf(box.Min), high: vecOf(box.Max), kind: k, wire: noWire}
}

func lineObstacle(a, b vec, k kind) obstacle {
	o := boxObstacle(geom.Bounds(a.point(), b.point()), k)
	o.axis = axisOf(a, b)
	return o
}

func (o *obstacle) isLine() bool { return o.kind >= border }

// berth returns the distance that wires like to keep from o.
func (o *obstacle) berth() float64 {
	switch o.kind {
	case track:
		return Pitch
	case text:
		return LeastPitch
	}
	return clearance
}

// extent returns the stretch of an axis over which o is felt by a wire that runs along that axis.
func (o *obstacle) extent(axis int) (from, to float64) {
	if o.isLine() {
		return o.low[axis] - overhang, o.high[axis] + overhang
	}
	return o.low[axis], o.high[axis]
}

// rate returns what a point of wire costs that runs along an axis, at the given other coordinate, within o's extent.
func (o *obstacle) rate(axis int, across float64) float64 {
	gap, berth := max(o.low[1-axis]-across, across-o.high[1-axis]), o.berth()
	switch {
	case gap >= berth:
		return 0
	case o.kind == solid && gap < touching:
		return solidRate
	case o.kind == text && gap < 0:
		return textRate
	case o.mergeable && gap < slack:
		return 0
	case o.mergeable:
		return nearRate
	case o.isLine() && gap < touching:
		return overlapRate
	}
	lack := 1 - gap/berth
	if gap < LeastPitch && o.kind != text {
		return crampedRate + nearRate*lack*lack
	}
	return nearRate * lack * lack
}

// toll returns what it costs w to cross the line o.
func (w *wire) toll(o *obstacle) float64 {
	const neededFrame = 1 // not nothing, lest the wire weave in and out
	switch {
	case o.kind == track:
		return crossingCost
	case o.frame == nil || o.frame.Contains(w.ends[0].Box.Centre()) != o.frame.Contains(w.ends[1].Box.Centre()):
		return neededFrame
	}
	return frameCost
}

// stubCost returns the extra cost of a bend at p, if that is close to the gate and in front of it.
func (g *Gate) stubCost(p vec) float64 {
	axis := g.axis()
	ahead := (p[axis] - vecOf(g.At)[axis]) * vecOf(g.Out)[axis]
	if ahead < 0 || ahead >= stub || math.Abs(p[1-axis]-g.middle()) > g.Play+slack {
		return 0
	}
	return shortStubCost * (1 - ahead/stub)
}

// slack absorbs rounding where coordinates are compared.
const slack = 1e-6

// near visits the obstacles of w that meet a box. A box around one of its ends is a backdrop, and no obstacle.
func (r *Router) near(w *wire, box geom.Rect, visit func(*obstacle)) {
	before, mayMerge := r.index.Steps, w.ends[0].Crowded || w.ends[1].Crowded
	r.index.NearBox(box, func(o *obstacle) {
		if o.high[0] < box.Min.X || o.low[0] > box.Max.X || o.high[1] < box.Min.Y || o.low[1] > box.Max.Y {
			return
		}
		o.mergeable = mayMerge && o.wire != noWire && w.sharesCrowdedEnd(&r.wires[o.wire])
		if o.kind != solid || !o.surrounds(w.ends[0].Box) && !o.surrounds(w.ends[1].Box) {
			visit(o)
		}
	})
	r.work += r.index.Steps - before
	for k := range w.ends {
		if end := &w.ends[k]; end.Solid && end.Box.Overlaps(box) {
			visit(new(boxObstacle(end.Box, solid)))
		}
	}
}

func (w *wire) sharesCrowdedEnd(v *wire) bool {
	return w.ends[0].Crowded && w.ends[0].Box == v.ends[0].Box || w.ends[1].Crowded && w.ends[1].Box == v.ends[1].Box
}

func (o *obstacle) surrounds(box geom.Rect) bool {
	return o.low[0] < box.Min.X && o.low[1] < box.Min.Y && o.high[0] > box.Max.X && o.high[1] > box.Max.Y
}

// A price is what a path costs as the picture stands.
type price struct {
	total, length float64
	unsound       bool // it enters a box or a text, or lies on a line
	entersBox     bool
	liesOnWire    bool
	rivals        []int // the wires that it crosses or lies on
}

// blemished reports whether a path costs more than its length and one bend, by enough to look for a better one.
func (p *price) blemished() bool { return p.total > p.length+1.5*bendCost }

// price weighs a path for a wire that is lifted, as the search does.
func (r *Router) price(w *wire, p path) price {
	var cost price
	meet := func(o *obstacle) {
		if o.wire != noWire && !slices.Contains(cost.rivals, o.wire) {
			cost.rivals = append(cost.rivals, o.wire)
		}
	}
	for i := 1; i < len(p.points); i++ {
		own := lineObstacle(p.points[i-1], p.points[i], track)
		axis, across := own.axis, own.low[1-own.axis]
		cost.length += own.high[axis] - own.low[axis]
		r.near(w, geom.Rect{Min: own.low.point(), Max: own.high.point()}.Grow(clearance), func(o *obstacle) {
			if o.isLine() && o.axis != axis {
				if o.low[1-axis] <= across && across <= o.high[1-axis] && own.low[axis] < o.low[axis] && o.low[axis] < own.high[axis] {
					cost.total += w.toll(o)
					meet(o)
				}
				return
			}
			from, to := o.extent(axis)
			if shared := min(to, own.high[axis]) - max(from, own.low[axis]); shared > slack {
				rate := o.rate(axis, across)
				cost.total += shared * rate
				if rate >= textRate {
					cost.unsound, cost.entersBox = true, cost.entersBox || rate == solidRate
					cost.liesOnWire = cost.liesOnWire || o.kind == track && shared > 2*overhang
					meet(o)
				}
			}
		})
	}
	cost.total += cost.length + bendCost*float64(len(p.points)-2)
	for k, at := range [2]vec{p.points[0], p.points[len(p.points)-1]} {
		gate := &w.ends[k].Gates[p.gates[k]]
		cost.total += gate.Stiffness * math.Abs(at[1-gate.axis()]-gate.middle())
		for _, bend := range p.points[1 : len(p.points)-1] {
			cost.total += gate.stubCost(bend)
		}
	}
	return cost
}
