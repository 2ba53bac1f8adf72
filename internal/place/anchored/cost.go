package anchored

import (
	"math"

	"icconv/geom"
	"icconv/internal/place/arrange"
)

// Prices. They rank the faults: an overlap is worse than any detour, an edge through a box worse than a crossing, and a
// crossing worse than an edge of five times the usual length.
const (
	overlapPrice  = 60
	piercePrice   = 6
	trespassPrice = 7 // a group's box grows over something, which must then give way
	crossingPrice = 3
	slantPrice    = 1.5 // times the cosine at a crossing, whose kink at 90° makes it come out exactly square
	labelPrice    = 2   // for touching a given label
	stubPrice     = 6   // an edge too short to show its arrow and label
	nearPrice     = 1   // something within the wanted margin
	fanPrice      = 1.2 // two edges leave a vertex side by side
	lengthPrice   = 0.7
	wishPrice     = 8 // a length that the file asks for
	flowPrice     = 1
	portPrice     = 0.4
	crowdPrice    = 0.25
	growthPrice   = 0.25 // a group or the page grows by an edge's length
	obliquePrice  = 0.04 // an edge is neither level nor upright
)

// cost returns what an absent leaf would add to the drawing's faults. It may give up once that exceeds the bound.
func (d *drawing) cost(v int, at geom.Point, bound float64) float64 {
	d.steps += 4 + 2*len(d.parts[v].links)
	box := geom.RectAround(at, d.parts[v].size)
	sum := 0.0
	if d.hasKept {
		sum += growthPrice * growth(d.bounds, box) / d.shown
	}
	for _, e := range d.parts[v].links {
		if l := &d.links[e]; d.present[l.other(v)] {
			sum += d.springCost(v, at, l)
		}
	}
	if sum < bound {
		sum += d.boxCost(box)
	}
	if sum < bound && len(d.Groups) > 0 {
		sum += d.groupCost(v, box)
	}
	for k, e := range d.parts[v].links {
		if u := d.links[e].other(v); sum < bound && d.present[u] && d.parts[u].isLeaf() {
			sum += d.lineCost(v, at, u) + d.fanCost(v, at, k)
		}
	}
	return sum
}

// growth returns how much wider and higher a box gets by taking in another.
func growth(box, added geom.Rect) float64 {
	before, after := box.Size(), box.Union(added).Size()
	return after.W - before.W + after.H - before.H
}

// lengths returns the wanted and the least distance between the centres of a link's ends, if it runs along a unit vector.
func (d *drawing) lengths(l *link, v int, along geom.Point) (wanted, least float64) {
	hidden := reach(d.parts[v].size, along) + reach(d.box(l.other(v)).Size(), along)
	label := math.Abs(along.X)*l.needs.Label.W + math.Abs(along.Y)*l.needs.Label.H
	least = hidden + arrange.LeastEdgeShown + label
	if l.needs.Length > 0 {
		return max(l.needs.Length, least), least
	}
	return max(hidden+d.shown, least+arrange.LeastEdgeShown), least
}

// springCost prices a link's length and direction.
func (d *drawing) springCost(v int, at geom.Point, l *link) float64 {
	way := d.box(l.other(v)).Centre().Sub(at)
	length, along := way.Len(), way.Unit()
	if length < 1 {
		return overlapPrice
	}
	wanted, least := d.lengths(l, v, along)
	price := float64(lengthPrice)
	if l.needs.Length > 0 {
		price = wishPrice
	}
	// It grows only linearly, so that a far neighbour cannot drag a vertex across edges.
	sum := price * square(length-wanted) / (length * wanted)
	if length < least {
		sum += stubPrice * min((least-length)/arrange.LeastEdgeShown, 1)
	}
	if min(math.Abs(way.X), math.Abs(way.Y)) > 0.01 {
		sum += obliquePrice
	}
	if l.ends[0] != v {
		along = along.Scale(-1)
	}
	if sense := float64(l.needs.Sense()); sense != 0 {
		sum += flowPrice * (d.flow.Len() - sense*along.Dot(d.flow))
	}
	for end, port := range l.needs.Ports {
		if port.IsSet() {
			sum += portPrice * (1 - float64(1-2*end)*port.Out.Dot(along))
		}
	}
	return sum
}

// closeness prices a distance: nothing from the wanted one on, and the full price below the least.
func closeness(distance, least, wanted, price float64) float64 {
	switch {
	case distance >= wanted:
		return 0
	case distance >= least:
		return nearPrice * square((wanted-distance)/(wanted-least))
	}
	// The slope shows the way out.
	return nearPrice + price*(1+(least-distance)/(4*arrange.BoxGap))
}

// clearance returns the distance from a box to a segment, or minus the way that takes it off the segment's line.
func clearance(box geom.Rect, a, b geom.Point) float64 {
	if far := gap(box, geom.Bounds(a, b)); far >= arrange.EdgeMargin {
		return far
	}
	normal, size := b.Sub(a).Unit().Left(), box.Size()
	aside := math.Abs(normal.Dot(box.Centre().Sub(a))) - (math.Abs(normal.X)*size.W+math.Abs(normal.Y)*size.H)/2
	return max(aside, gap(box, geom.Bounds(a, b)))
}

func passingCost(box geom.Rect, a, b geom.Point) float64 {
	return closeness(clearance(box, a, b), arrange.LeastEdgeMargin, arrange.EdgeMargin, piercePrice)
}

// boxCost prices what a leaf's box comes near to.
func (d *drawing) boxCost(box geom.Rect) (sum float64) {
	d.obstacles.NearBox(box.Grow(d.shown), func(o *obstacle) {
		room := gap(box, o.box)
		if o.leaf == noLeaf {
			sum += closeness(room, 0, arrange.EdgeMargin, 2*labelPrice)
		} else if room < d.shown {
			sum += closeness(room, arrange.LeastBoxGap, arrange.BoxGap, overlapPrice) + crowdPrice*square(1-max(room, 0)/d.shown)
		}
	})
	d.segments.NearBox(box.Grow(arrange.EdgeMargin), func(s *segment) { sum += passingCost(box, s.a, s.b) })
	return sum
}

// lineCost prices what the edge from v to u meets.
func (d *drawing) lineCost(v int, at geom.Point, u int) (sum float64) {
	to := d.at[u]
	along := to.Sub(at).Unit()
	d.obstacles.NearSegment(at, to, func(o *obstacle) {
		if o.leaf == noLeaf {
			sum += closeness(clearance(o.box, at, to), 0, arrange.LeastEdgeMargin, labelPrice)
		} else if o.leaf != u {
			sum += passingCost(o.box, at, to)
		}
	})
	d.segments.NearSegment(at, to, func(s *segment) {
		if s.ends[0] == u || s.ends[1] == u {
			if s.a == to || s.b == to {
				sum += fan(along.Scale(-1), s.a.Add(s.b).Sub(to.Scale(2)).Unit())
			} else if crosses(at, to, s.a, s.b) {
				sum += crossingPrice
			}
		} else if crosses(at, to, s.a, s.b) {
			sum += crossingPrice + d.slantPrice*math.Abs(along.Dot(s.b.Sub(s.a).Unit()))
		}
	})
	return sum
}

func crosses(a, b, p, q geom.Point) bool {
	return (b.Sub(a).Cross(p.Sub(a)) > 0) != (b.Sub(a).Cross(q.Sub(a)) > 0) && (q.Sub(p).Cross(a.Sub(p)) > 0) != (q.Sub(p).Cross(b.Sub(p)) > 0)
}

// fanCost prices the angles at v between its k-th link and the few before.
func (d *drawing) fanCost(v int, at geom.Point, k int) (sum float64) {
	const mostCompared = 12 // a hub's edges are close whatever is done
	links := d.parts[v].links
	along := d.at[d.links[links[k]].other(v)].Sub(at).Unit()
	for _, e := range links[max(k-mostCompared, 0):k] {
		if u := d.links[e].other(v); d.present[u] && d.parts[u].isLeaf() {
			d.steps++
			sum += fan(along, d.at[u].Sub(at).Unit())
		}
	}
	return sum
}

// fan prices the angle between two unit vectors: steeply below 30°, and a little below 90°.
func fan(a, b geom.Point) float64 {
	const narrow, wideShare = 0.52, 0.15 // the chord of 30°
	chord := a.Sub(b).Len()
	return fanPrice * (square(max(1-chord/narrow, 0)) + wideShare*square(max(1-chord/math.Sqrt2, 0)))
}

// groupCost prices how a leaf's box, and those of the groups that grow around it, meet their siblings.
func (d *drawing) groupCost(v int, box geom.Rect) (sum float64) {
	for i := v; ; {
		g := d.parts[i].parent
		for _, sibling := range d.parts[g].children {
			if sibling != i && d.present[sibling] && (i != v || !d.parts[sibling].isLeaf()) {
				sum += d.siblingCost(i, box, sibling)
			}
		}
		d.steps += len(d.parts[g].children) / 4
		if g == d.page {
			return sum
		}
		i, box = g, d.frameWith(g, box)
		if d.present[g] && box == d.frames[g] {
			return sum
		}
		if d.present[g] {
			sum += growthPrice * growth(d.frames[g], box) / d.shown
		}
	}
}

// siblingCost prices what part i adds to its closeness to a sibling by taking the given box.
func (d *drawing) siblingCost(i int, box geom.Rect, sibling int) float64 {
	price := float64(trespassPrice)
	if d.parts[i].isLeaf() || d.parts[sibling].firmest != Kept && d.parts[i].firmest != Kept {
		price = overlapPrice
	}
	other := d.box(sibling)
	added := closeness(gap(box, other), arrange.LeastBoxGap, arrange.BoxGap, price)
	if d.present[i] && added > 0 {
		added -= closeness(gap(d.frames[i], other), arrange.LeastBoxGap, arrange.BoxGap, price)
	}
	return added
}
