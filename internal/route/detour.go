package route

import (
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/shape"
)

const (
	// mostBoxesAvoided keeps the visibility graph of one edge small.
	mostBoxesAvoided = 24
	// grazing is how near an edge may pass a node's outline without a detour.
	grazing = 1.5
	// turnStep parts the detours that bend at the same corner, up to mostTurns of them.
	turnStep, mostTurns = 5, 6
	// A bend and a crossing are worth this many points of a detour's length.
	detourBendCost, detourCrossingCost = 12, 40
)

// wayAround returns a short polyline for the edge i between two points that enters neither the boxes of others nor
// those kept out of. If there is none, it returns the straight segment.
func (r *router) wayAround(i int, ends [2]geom.Point, keepOut []geom.Rect) []geom.Point {
	for _, margin := range [...]float64{7, 2} {
		var avoided []geom.Rect
		way := ends[:]
		for way != nil && len(avoided) <= mostBoxesAvoided {
			more := r.pierced(i, way, keepOut)
			more = slices.DeleteFunc(more, func(box geom.Rect) bool {
				return slices.Contains(avoided, box) || box.Contains(ends[0]) || box.Contains(ends[1])
			})
			if len(more) == 0 {
				r.noteTurns(way, avoided, margin)
				return way
			}
			avoided = append(avoided, more...)
			way = r.shortestWay(i, ends, avoided, margin)
		}
	}
	return ends[:]
}

// pierced lists the boxes that the edge i must avoid and that line passes through.
func (r *router) pierced(i int, line []geom.Point, keepOut []geom.Rect) (boxes []geom.Rect) {
	e := &r.d.Edges[i]
	source, target := r.Shown(e.Source), r.Shown(e.Target)
	isOwn := func(owner diagram.End) bool {
		return owner == source || owner == target || r.holds(source, owner) || r.holds(target, owner)
	}
	for k := 1; k < len(line); k++ {
		a, b := line[k-1], line[k]
		meet := func(box geom.Rect) {
			if _, _, hit := box.Clip(a, b); hit && !slices.Contains(boxes, box) {
				boxes = append(boxes, box)
			}
		}
		for _, box := range keepOut {
			meet(box)
		}
		r.space.nearSegment(a, b, func(o *obstacle) {
			switch owner := diagram.End(o.owner); {
			case o.kind == nodeBox && !isOwn(owner):
				if _, _, hit := o.box.Clip(a, b); hit && r.grownFigure(owner, grazing).Meets(a, b) {
					meet(o.box)
				}
			case o.kind == textBox && r.bends() && !isOwn(owner):
				meet(o.box)
			case o.kind == border && r.bends() && !isOwn(owner) && !r.holds(owner, source) && !r.holds(owner, target):
				meet(r.box(owner))
			}
		})
	}
	return boxes
}

func (p *Picture) grownFigure(end diagram.End, by float64) shape.Figure {
	figure := p.body(end).outline
	figure.Box = figure.Box.Grow(by)
	return figure
}

// turningPoint returns where the next detour bends around one corner of a box.
func (r *router) turningPoint(box geom.Rect, corner int, margin float64) geom.Point {
	earlier := r.turns[box.Corners()[corner]] % mostTurns
	return box.Grow(margin + turnStep*float64(earlier)).Corners()[corner]
}

func (r *router) noteTurns(way []geom.Point, boxes []geom.Rect, margin float64) {
	for _, box := range boxes {
		for k, corner := range box.Corners() {
			if slices.Contains(way, r.turningPoint(box, k, margin)) {
				r.turns[corner]++
			}
		}
	}
}

// shortestWay runs Dijkstra's algorithm over the corners of the boxes, grown by margin.
// It returns nil if the boxes wall one end off.
func (r *router) shortestWay(edge int, ends [2]geom.Point, boxes []geom.Rect, margin float64) []geom.Point {
	const stepsPerCube = 16 // four corners of each box see four of each other, past every box
	r.space.Steps += stepsPerCube * len(boxes) * len(boxes) * len(boxes)
	stops := ends[:]
	walls := make([]geom.Rect, len(boxes))
	for i, box := range boxes {
		for corner := range len(axes) {
			stops = append(stops, r.turningPoint(box, corner, margin))
		}
		walls[i] = box.Grow(margin / 2)
		if walls[i].Contains(ends[0]) || walls[i].Contains(ends[1]) {
			walls[i] = box
		}
	}
	blocked := func(a, b geom.Point) bool {
		return slices.ContainsFunc(walls, func(wall geom.Rect) bool {
			_, _, hit := wall.Clip(a, b)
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
			if via := distance[at] + stop.Sub(stops[at]).Len() + detourBendCost; via < distance[i] && !blocked(stops[at], stop) {
				via += r.crossingsCost(edge, stops[at], stop)
				if via < distance[i] {
					distance[i], previous[i] = via, at
				}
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
	way := []geom.Point{ends[1]}
	for at := 1; at != 0; at = previous[at] {
		way = append(way, stops[previous[at]])
	}
	slices.Reverse(way)
	return way
}

// crossingsCost weighs the other edges that a segment crosses, in a picture small enough for each to be noticed.
func (r *router) crossingsCost(edge int, a, b geom.Point) (cost float64) {
	const mostEdges = 200
	if len(r.d.Edges) <= mostEdges {
		r.space.nearSegment(a, b, func(o *obstacle) {
			if o.kind == segment && o.owner != edge && segmentsCross(a, b, o.box.Min, o.box.Max) {
				cost += detourCrossingCost
			}
		})
	}
	return cost
}

// shapedAs returns a way of the edge i as a route of the wanted shape.
func (r *router) shapedAs(wanted diagram.EdgeShape, i int, way []geom.Point) *diagram.Route {
	if wanted != diagram.EdgesCurved || len(way) <= 2 {
		return &diagram.Route{Points: way}
	}
	unavoidable := len(r.pierced(i, way, nil))
	for _, slack := range [...]float64{0.4, 0.25, 0.12} {
		if route := splineThrough(way, slack); len(r.pierced(i, route.Polyline(), nil)) <= unavoidable {
			return route
		}
	}
	return smoothed(way)
}

// splineThrough returns a smooth curve through the points of a way. It swings outside the way's corners, so away from
// the boxes that those go round. Slack is the share of each leg that the tangents take.
func splineThrough(way []geom.Point, slack float64) *diagram.Route {
	const longestTangent = 150 // times the slack: a long leg stays nearly straight
	handle := func(at, toward int) geom.Point {
		leg := way[toward].Sub(way[at])
		direction := leg.Unit()
		if beyond := 2*at - toward; beyond >= 0 && beyond < len(way) {
			direction = direction.Add(way[at].Sub(way[beyond]).Unit()).Unit()
		}
		return way[at].Add(direction.Scale(slack * min(leg.Len(), longestTangent)))
	}
	points := []geom.Point{way[0]}
	for k := 1; k < len(way); k++ {
		points = append(points, handle(k-1, k), handle(k, k-1), way[k])
	}
	return &diagram.Route{Points: points, Curved: true}
}

// smoothed returns a polyline as curves, with wide corners.
func smoothed(line []geom.Point) *diagram.Route {
	path := shape.Line(line...).Round(portClearance)
	return &diagram.Route{Points: path.Points, Curved: path.Curved}
}
