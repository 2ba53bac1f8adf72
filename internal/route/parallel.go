package route

import (
	"cmp"
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
)

// laneWidth keeps the arrowheads of neighbouring edges apart.
const laneWidth = 11

// repeatedEdges returns the sets of edges that share both ends, and the loops.
func (r *router) repeatedEdges() (bundles [][]int, loops []int) {
	d := r.d
	// Bucketing by the lower end keeps this linear and small for millions of edges.
	slot := func(end diagram.End) int { return int(r.Shown(end)) + len(d.Groups) }
	slots := len(d.Nodes) + len(d.Groups)
	first, next := slices.Repeat([]int32{-1}, slots), make([]int32, len(d.Edges))
	for i := len(d.Edges) - 1; i >= 0; i-- {
		switch e := &d.Edges[i]; {
		case r.Folded(e) || e.Route != nil:
		case e.Source == e.Target:
			loops = append(loops, i)
		default:
			low := min(slot(e.Source), slot(e.Target))
			first[low], next[i] = int32(i), first[low]
		}
	}
	slices.Reverse(loops)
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
	return bundles, loops
}

// A fan is one way to spread a bundle.
type fan struct {
	squeeze float64 // scales the lanes' widths
	lean    float64 // −1 or 1 keeps an outermost edge straight and puts the rest to one side
}

// spread gives each edge of a bundle its own lane beside the course of the first.
func (r *router) spread(bundle []int) {
	lead := &r.d.Edges[bundle[0]]
	from, to := r.Shown(lead.Source), r.Shown(lead.Target)
	spine := r.line(lead)
	backward := func(i int) bool { return r.Shown(r.d.Edges[i].Source) != from }
	rank := func(i int) int {
		if backward(i) {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(bundle, func(i, j int) int { return cmp.Compare(rank(i), rank(j)) })

	offsets := r.laneOffsets(bundle, spine[len(spine)-1].Sub(spine[0]))
	width := offsets[len(offsets)-1]
	lane := func(k int, f fan) *diagram.Route {
		offset := (offsets[k] + (f.lean-1)*width/2) * f.squeeze
		rank := float64(k)/float64(len(bundle)-1)*2 - 1
		return besideSpine(spine, offset, rank*laneWidth*float64(len(bundle)-1)/2*max(f.squeeze, 0.6), r.box(from), r.box(to))
	}
	best := cheapest([]fan{{1, 0}, {1, 1}, {1, -1}, {0.6, 0}, {0.6, 1}, {0.6, -1}, {0.35, 0}}, func(f fan) float64 {
		cost := 3*(1-f.squeeze) + math.Abs(f.lean)/2
		for _, k := range [2]int{0, len(bundle) - 1} {
			cost += r.space.lineCost(r.outside(lane(k, f).Polyline(), from, to), from, to)
		}
		return cost
	})
	for k, i := range bundle {
		route := lane(k, best)
		if backward(i) {
			slices.Reverse(route.Points)
		}
		r.d.Edges[i].Route = route
		r.space.addLine(route.Polyline(), i)
	}
}

// laneOffsets returns rising offsets from 0. The outermost edges' labels go outside the bundle;
// the others' need room between the lanes.
func (r *router) laneOffsets(bundle []int, along geom.Point) []float64 {
	across := along.Left().Unit()
	offsets := make([]float64, len(bundle))
	for k := 1; k < len(bundle); k++ {
		gap := float64(laneWidth + 3)
		if label := r.d.Edges[bundle[k]].Label; label != nil && k < len(bundle)-1 {
			gap = max(gap, 2*reach(r.fonts.Label(label), across)+2*labelGap)
		}
		offsets[k] = offsets[k-1] + gap
	}
	if width, most := offsets[len(bundle)-1], max(0.7*along.Len(), 4*float64(len(bundle))); width > most {
		for k := range offsets {
			offsets[k] *= most / width
		}
	}
	return offsets
}

// besideSpine returns a course whose middle is offset to the left of spine, and whose ends are
// offset by endOffset as far as their boxes allow.
func besideSpine(spine []geom.Point, offset, endOffset float64, from, to geom.Rect) *diagram.Route {
	start, end := spine[0], spine[len(spine)-1]
	across := end.Sub(start).Left().Unit()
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
	if len(spine) > 2 {
		points := []geom.Point{a}
		for _, bend := range spine[1 : len(spine)-1] {
			points = append(points, bend.Add(across.Scale(offset/2)))
		}
		return &diagram.Route{Points: append(points, b)}
	}
	if offset == 0 && endOffset == 0 {
		return &diagram.Route{Points: []geom.Point{a, b}}
	}
	// A cubic's middle is a quarter its ends' and three quarters its control points'.
	ends := (a.Sub(start).Dot(across) + b.Sub(end).Dot(across)) / 2
	pull := across.Scale((4*offset - ends) / 3)
	return &diagram.Route{Curved: true, Points: []geom.Point{a, start.Lerp(end, 0.3).Add(pull), start.Lerp(end, 0.7).Add(pull), b}}
}

// reach is how far a box of the given size extends from its centre along a unit vector.
func reach(size geom.Size, direction geom.Point) float64 {
	return (math.Abs(direction.X)*size.W + math.Abs(direction.Y)*size.H) / 2
}

// outside returns the part of line between the boxes of its ends, or all of it if there is none.
func (r *router) outside(line []geom.Point, from, to diagram.End) []geom.Point {
	visible := slices.Clone(line)
	for _, end := range [2]diagram.End{from, to} {
		box := r.box(end)
		if exit := slices.IndexFunc(visible, func(p geom.Point) bool { return !box.Contains(p) }); exit > 0 {
			_, leave, _ := box.Clip(visible[exit-1], visible[exit])
			visible[exit-1] = visible[exit-1].Lerp(visible[exit], leave)
			visible = visible[exit-1:]
		}
		slices.Reverse(visible)
	}
	return visible
}
