package route

import (
	"cmp"
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
)

// Neighbouring edges of a bundle are this far apart at their ends, which parts their arrowheads, and at their middles.
const endSpacing, middleSpacing = 11, 14

// repeatedEdges returns the sets of edges that share both ends, and have neither routes nor ports.
func (r *router) repeatedEdges() (bundles [][]int) {
	d := r.d
	// Bucketing by the lower end keeps this linear and small for millions of edges.
	slot := func(end diagram.End) int { return int(r.Shown(end)) + len(d.Groups) }
	slots := len(d.Nodes) + len(d.Groups)
	first, next := slices.Repeat([]int32{-1}, slots), make([]int32, len(d.Edges))
	for i := len(d.Edges) - 1; i >= 0; i-- {
		if e := &d.Edges[i]; e.Source != e.Target && !r.Hidden(e) && !r.routed(e) && !r.hasPorts(e) {
			low := min(slot(e.Source), slot(e.Target))
			first[low], next[i] = int32(i), first[low]
		}
	}
	type meeting struct{ low, edge, bundle int32 }
	met := slices.Repeat([]meeting{{low: -1}}, slots)
	for low := range int32(slots) {
		for i := first[low]; i >= 0; i = next[i] {
			m := &met[max(slot(d.Edges[i].Source), slot(d.Edges[i].Target))]
			if m.low != low {
				*m = meeting{low, i, -1}
				continue
			}
			if m.bundle < 0 {
				m.bundle = int32(len(bundles))
				bundles = append(bundles, []int{int(m.edge)})
			}
			bundles[m.bundle] = append(bundles[m.bundle], int(i))
		}
	}
	return bundles
}

// A fan is one way to spread a bundle.
type fan struct {
	squeeze  float64 // scales the distances between its edges
	lean     float64 // −1 or 1 keeps an outermost edge straight and puts the rest to one side
	bow      float64 // moves the middles of all its edges this far to the left
	reversed bool
}

// spread gives each edge of a bundle its own course beside the straight one.
func (r *router) spread(bundle []int) {
	lead := &r.d.Edges[bundle[0]]
	from, to := r.Shown(lead.Source), r.Shown(lead.Target)
	backward := func(i int) int {
		if r.Shown(r.d.Edges[i].Source) != from {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(bundle, func(i, j int) int { return cmp.Compare(backward(i), backward(j)) })
	for _, i := range bundle {
		r.bundleOf[i] = bundle
	}
	fans := []fan{{squeeze: 1}, {squeeze: 1, lean: 1}, {squeeze: 1, lean: -1},
		{squeeze: 0.6}, {squeeze: 0.6, lean: 1}, {squeeze: 0.6, lean: -1}, {squeeze: 0.35}}
	r.drawBundle(bundle, cheapest(fans, func(f fan) float64 {
		const perSqueeze, perLean = 3, 0.5 // in crossings
		cost, courses := perSqueeze*(1-f.squeeze)+perLean*math.Abs(f.lean), r.courses(bundle, f)
		for _, outermost := range [2]*diagram.Route{courses[0], courses[len(courses)-1]} {
			cost += r.space.lineCost(r.clipped(lead, outermost).Flatten(flatness), from, to)
		}
		return cost
	}))
}

// roomierFans returns the fans that might give a label of the given size more room beside a bundle.
func (r *router) roomierFans(bundle []int, label geom.Size) (fans []fan) {
	const mostEdges, steepestBow = 8, 0.25 // the latter is a share of the bundle's length
	if len(bundle) == 0 || len(bundle) > mostEdges {
		return nil
	}
	spine := r.spine(bundle)
	along := spine[1].Sub(spine[0])
	bows := []float64{0}
	if r.Shape != diagram.EdgesStraight {
		widest := min(reach(label, along.Left().Unit())+foreignGap, steepestBow*along.Len())
		bows = append(bows, widest/2, -widest/2, widest, -widest)
	}
	for _, bow := range bows {
		fans = append(fans, fan{squeeze: 1, bow: bow})
		if len(bundle) > 1 {
			fans = append(fans, fan{squeeze: 1, bow: bow, reversed: true})
		}
	}
	return fans
}

// spine returns the straight course of a bundle's first edge.
func (r *router) spine(bundle []int) [2]geom.Point {
	lead := &r.d.Edges[bundle[0]]
	if r.isNested(lead) {
		return [2]geom.Point(r.nestedRoute(lead).Points)
	}
	return r.centreLine(lead)
}

// courses returns a route for each edge of a bundle, all in the direction of the first.
func (r *router) courses(bundle []int, f fan) []*diagram.Route {
	const tightestEnds = 0.6
	lead, spine := &r.d.Edges[bundle[0]], r.spine(bundle)
	offsets, last, side := r.bundleOffsets(bundle, spine[1].Sub(spine[0])), len(bundle)-1, 1.0
	if f.reversed {
		side = -1
	}
	routes := make([]*diagram.Route, len(bundle))
	for k := range routes {
		offset := (offsets[k] + (f.lean-1)*offsets[last]/2) * f.squeeze
		endOffset := (float64(k) - float64(last)/2) * endSpacing * max(f.squeeze, tightestEnds)
		routes[k] = r.besideSpine(spine, side*offset+f.bow, side*endOffset, r.box(lead.Source), r.box(lead.Target))
	}
	return routes
}

func (r *router) drawBundle(bundle []int, f fan) {
	from, spine := r.Shown(r.d.Edges[bundle[0]].Source), r.spine(bundle)
	mayBend := r.detours() || r.Shape == "" && len(r.pierced(bundle[0], spine[:], nil)) == 0
	for k, route := range r.courses(bundle, f) {
		i := bundle[k]
		if r.Shown(r.d.Edges[i].Source) != from {
			slices.Reverse(route.Points)
		}
		if mayBend && len(r.pierced(i, route.Polyline(), nil)) > 0 {
			route = r.shapedAs(r.Shape, i, r.wayAround(i, [2]geom.Point{route.Points[0], route.Points[len(route.Points)-1]}, nil))
		}
		r.setRoute(i, route)
	}
}

// bundleOffsets returns rising offsets from 0. The outermost edges' labels go outside the bundle;
// the others' need room between the edges.
func (r *router) bundleOffsets(bundle []int, along geom.Point) []float64 {
	// A bundle is at most this share of its length wide, unless its edges would then be closer than leastSpacing.
	const widest, leastSpacing = 1.2, 4
	across := along.Left().Unit()
	offsets := make([]float64, len(bundle))
	for k := 1; k < len(bundle); k++ {
		gap := float64(middleSpacing)
		// Each label stands on the side of its edge that faces away from the bundle's middle, where the next edge bends away.
		inner := k
		if 2*k >= len(bundle) {
			inner = k - 1
		}
		served := 2*k == len(bundle)+1 // the middle one of an odd bundle has its room on the other side
		if size := r.labelSize(bundle[inner]); size.H > 0 && inner > 0 && inner < len(bundle)-1 && !served {
			gap = max(gap, 2*reach(size, across)+labelGap+foreignGap+reach(size, along.Unit())/4)
		}
		offsets[k] = offsets[k-1] + gap
	}
	if width, most := offsets[len(bundle)-1], max(widest*along.Len(), leastSpacing*float64(len(bundle))); width > most {
		for k := range offsets {
			offsets[k] *= most / width
		}
	}
	return offsets
}

// besideSpine returns a course whose middle is offset to the left of spine, and whose ends are
// offset by endOffset as far as their boxes allow.
func (r *router) besideSpine(spine [2]geom.Point, offset, endOffset float64, from, to geom.Rect) *diagram.Route {
	start, end := spine[0], spine[1]
	across := cmp.Or(end.Sub(start).Left().Unit(), geom.Point{Y: 1})
	shift := func(p geom.Point, box geom.Rect) geom.Point {
		if !box.Grow(-0.01).Contains(p) {
			return p.Add(across.Scale(endOffset))
		}
		// The largest diamond in the box is inside nearly every shape.
		size := box.Size()
		room := 0.4 / (math.Abs(across.X)/size.W + math.Abs(across.Y)/size.H)
		return p.Add(across.Scale(endOffset * min(1, room/(math.Abs(endOffset)+room/4))))
	}
	a, b := shift(start, from), shift(end, to)
	if offset == 0 && endOffset == 0 || r.Shape == diagram.EdgesStraight {
		return &diagram.Route{Points: []geom.Point{a, b}}
	}
	const shoulder = 0.3 // the share of the spine after which a course runs beside it
	beside := func(by float64) []geom.Point {
		pull := across.Scale(by)
		return []geom.Point{a, start.Lerp(end, shoulder).Add(pull), start.Lerp(end, 1-shoulder).Add(pull), b}
	}
	if r.Shape == diagram.EdgesPolyline {
		return &diagram.Route{Points: beside(offset)}
	}
	// A cubic's middle is a quarter its ends' and three quarters its control points'.
	ends := (a.Sub(start).Dot(across) + b.Sub(end).Dot(across)) / 2
	return &diagram.Route{Curved: true, Points: beside((4*offset - ends) / 3)}
}
