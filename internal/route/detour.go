package route

import (
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
)

// mostBoxesAvoided keeps the visibility graph of one edge small.
const mostBoxesAvoided = 24

// detour gives an edge that pierces boxes the shortest way around them, if there is one.
func (r *router) detour(e *diagram.Edge) {
	straight := r.line(e)
	for _, margin := range [...]float64{7, 2} {
		var avoided []geom.Rect
		line := straight
		for line != nil && len(avoided) <= mostBoxesAvoided {
			pierced := r.pierced(e, line, avoided)
			if len(pierced) == 0 {
				if len(line) > 2 {
					e.Route = &diagram.Route{Points: line}
				}
				return
			}
			avoided = append(avoided, pierced...)
			line = shortestWay(straight[0], straight[1], avoided, margin)
			r.space.steps += 16 * len(avoided) * len(avoided) * len(avoided)
		}
	}
}

// pierced lists the boxes that line passes through, other than the known ones and the edge's own.
func (r *router) pierced(e *diagram.Edge, line []geom.Point, known []geom.Rect) []geom.Rect {
	source, target := r.Shown(e.Source), r.Shown(e.Target)
	var boxes []geom.Rect
	for i := 1; i < len(line); i++ {
		r.space.nearSegment(line[i-1], line[i], func(o *obstacle) {
			owner := diagram.End(o.owner)
			if o.kind != nodeBox || owner == source || owner == target || r.holds(source, owner) || r.holds(target, owner) {
				return
			}
			if _, _, hit := o.box.Clip(line[i-1], line[i]); hit && !slices.Contains(boxes, o.box) && !slices.Contains(known, o.box) {
				boxes = append(boxes, o.box)
			}
		})
	}
	return boxes
}

// shortestWay runs Dijkstra's algorithm over the corners of the boxes, grown by margin.
// It returns nil if the boxes wall one end off.
func shortestWay(from, to geom.Point, boxes []geom.Rect, margin float64) []geom.Point {
	const bendCost = 12
	stops := []geom.Point{from, to}
	for _, box := range boxes {
		corners := box.Grow(margin).Corners()
		stops = append(stops, corners[:]...)
	}
	blocked := func(a, b geom.Point) bool {
		return slices.ContainsFunc(boxes, func(box geom.Rect) bool {
			_, _, hit := box.Grow(margin/2).Clip(a, b)
			return hit
		})
	}
	distance, previous, done := slices.Repeat([]float64{math.Inf(1)}, len(stops)), make([]int, len(stops)), make([]bool, len(stops))
	distance[0] = 0
	for at := 0; at != 1; {
		done[at] = true
		next := -1
		for i, stop := range stops {
			if done[i] {
				continue
			}
			if via := distance[at] + stop.Sub(stops[at]).Len() + bendCost; via < distance[i] && !blocked(stops[at], stop) {
				distance[i], previous[i] = via, at
			}
			if next < 0 || distance[i] < distance[next] {
				next = i
			}
		}
		if math.IsInf(distance[next], 1) {
			return nil
		}
		at = next
	}
	way := []geom.Point{to}
	for at := 1; at != 0; at = previous[at] {
		way = append(way, stops[previous[at]])
	}
	slices.Reverse(way)
	return way
}
