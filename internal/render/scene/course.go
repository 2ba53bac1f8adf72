package scene

import (
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/shape"
)

// course returns edge i from outline to outline. Its ends are those that the picture shows.
func (s *Scene) course(i int, source, target diagram.End) shape.Path {
	edge := &s.d.Edges[i]
	extra := valueOf(edge.Extra)
	ends := [2]obstacle{s.obstacle(source), s.obstacle(target)}
	// An edge to a group's own member ends on the group from within.
	encloses := [2]bool{s.groups.holds(source, target), s.groups.holds(target, source)}
	cut := [2]bool{!encloses[0], !encloses[1]}

	var path shape.Path
	switch {
	case s.usable(edge, source, target):
		route := edge.Route
		path = shape.Path{Points: slices.Clone(route.Points), Curved: route.Curved && len(route.Points)%3 == 1}
	case source == target:
		path = loop(ends[0].outline.Box, s.loops[i])
	case encloses[0] || encloses[1]:
		path = shape.Line(ends[0].outline.Box.Centre(), ends[1].outline.Box.Centre())
		for k := range ends {
			if encloses[k] {
				path.Points[k] = nearestExit(ends[k].outline, ends[1-k].outline.Box)
			}
		}
	default:
		var atPort [2]bool
		path, atPort = between(&ends, [2]string{extra.SourcePort, extra.TargetPort})
		cut = [2]bool{!atPort[0], !atPort[1]}
	}

	for k, clip := range [2]diagram.End{extra.SourceClip, extra.TargetClip} {
		if cut[k] {
			path = ends[k].leave(path)
		}
		if _, ok := clip.Group(); ok {
			if box := s.figure(clip); !box.Contains(ends[1-k].outline.Box.Centre()) {
				path = path.Leave(box)
			}
		}
		slices.Reverse(path.Points)
	}
	return path
}

// usable reports whether an edge has a route that leads between the ends that are shown.
func (s *Scene) usable(edge *diagram.Edge, source, target diagram.End) bool {
	if edge.Route == nil || len(edge.Route.Points) < 2 {
		return false
	}
	points := edge.Route.Points
	reaches := func(shown, real diagram.End, p geom.Point) bool {
		g, isGroup := shown.Group()
		return shown == real && !(isGroup && s.d.Groups[g].Closed) || s.groups.boxes[g].Grow(1).Contains(p)
	}
	return reaches(source, edge.Source, points[0]) && reaches(target, edge.Target, points[len(points)-1])
}

// holds reports whether outer is a group with inner somewhere inside it.
func (gs *groups) holds(outer, inner diagram.End) bool {
	g, ok := outer.Group()
	for parent := gs.parent(inner); ok && parent >= 0; parent = gs.ofGroup[parent] {
		if parent == g {
			return true
		}
	}
	return false
}

// leave drops the part of path that the obstacle would cover.
func (o *obstacle) leave(path shape.Path) shape.Path {
	path = path.Leave(o.outline)
	if o.label == nil {
		return path
	}
	// Step over the gap between a node and the label beside it.
	const gap = 5
	ahead := path
	ahead.Points = slices.Clone(path.Points)
	if !o.label.Contains(path.Points[0]) {
		ahead = ahead.Leave(shape.Disc(path.Points[0], gap))
	}
	if o.label.Contains(ahead.Points[0]) {
		return ahead.Leave(*o.label)
	}
	return path
}

func (s *Scene) countLoops() {
	s.loops = map[int]int{}
	seen := map[diagram.End]int{}
	for i := range s.d.Edges {
		if e := &s.d.Edges[i]; e.Source == e.Target && e.Route == nil {
			s.loops[i] = seen[e.Source]
			seen[e.Source]++
		}
	}
}

// loop returns the nth of the nested loops on the right of box.
func loop(box geom.Rect, nth int) shape.Path {
	centre, size := box.Centre(), box.Size()
	out, spread := size.W/2+22+12*float64(nth), min(size.H/4, 12)+4+5*float64(nth)
	at := func(x, y float64) geom.Point { return centre.Add(geom.Point{X: x, Y: y}) }
	return shape.Path{Curved: true, Points: []geom.Point{
		centre, at(out*0.6, spread*1.6), at(out, spread*1.2), at(out, 0), at(out, -spread*1.2), at(out*0.6, -spread*1.6), centre,
	}}
}

func compass() [4]geom.Point { return [4]geom.Point{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}} }

// nearestExit returns the point of a group's outline, straight out from a member, that is
// nearest to it among those that leave room for an arrowhead.
func nearestExit(group shape.Figure, member geom.Rect) geom.Point {
	best, least := group.Box.Max, math.Inf(1)
	for _, direction := range compass() {
		exit := group.Exit(member.Centre(), direction)
		gap := exit.Sub(member.Centre()).Len() - reach(member.Size(), direction)
		if gap < 14 {
			gap = 1e9 - gap
		}
		if gap < least {
			best, least = exit, gap
		}
	}
	return best
}

// between returns the course of an unrouted edge, and which of its ends already lie on an outline, beside a port.
func between(ends *[2]obstacle, ports [2]string) (path shape.Path, atPort [2]bool) {
	var cells [2]geom.Rect
	for k := range ends {
		if cells[k], atPort[k] = ends[k].ports[ports[k]]; !atPort[k] {
			cells[k] = ends[k].outline.Box
		}
	}
	if !atPort[0] && !atPort[1] {
		return shape.Line(cells[0].Centre(), cells[1].Centre()), atPort
	}
	halves := [2][]geom.Point{{cells[0].Centre()}, {cells[1].Centre()}}
	// Each end's way out depends on the other's, so the first is chosen again once the second is known.
	for _, k := range [3]int{0, 1, 0} {
		if other := halves[1-k]; atPort[k] {
			halves[k] = fromPort(ends[k].outline, cells[k], other[len(other)-1])
		}
	}
	slices.Reverse(halves[1])
	return shape.Line(append(halves[0], halves[1]...)...).Round(portClearance), atPort
}

// portClearance is how far from its node an edge runs when it has to go round it.
const portClearance = 14

// fromPort returns the points by which an edge leaves a node beside a cell, until it can head straight for goal.
func fromPort(outline shape.Figure, cell geom.Rect, goal geom.Point) []geom.Point {
	var exits [4]geom.Point
	var depths [4]float64 // from each side of the cell to the outline
	for i, direction := range compass() {
		exits[i] = outline.Exit(cell.Centre(), direction)
		depths[i] = exits[i].Sub(cell.Centre()).Len() - reach(cell.Size(), direction)
	}
	var best []geom.Point
	least := math.Inf(1)
	for i, direction := range compass() {
		if depths[i] > slices.Min(depths[:])+8 {
			continue // another cell lies in between
		}
		way := roundTo(outline.Box, exits[i], direction, goal)
		// A side that is the cell's alone shows best which cell is meant, and a straight way is better than a short one.
		cost := length(way) + goal.Sub(way[len(way)-1]).Len() + 2*portClearance*float64(len(way))
		if cost < least {
			best, least = way, cost
		}
	}
	if best == nil { // the geometry is not finite
		return []geom.Point{cell.Centre()}
	}
	return best
}

// roundTo returns the way from exit, on the side of box that faces out, to a point that sees goal.
func roundTo(box geom.Rect, exit, out, goal geom.Point) []geom.Point {
	if goal.Sub(exit).Unit().Dot(out) > 0.2 || box.Contains(goal) {
		return []geom.Point{exit}
	}
	centre, size := box.Centre(), box.Size()
	beyond := func(p, direction geom.Point) geom.Point {
		return p.Add(direction.Scale(reach(size, direction) + portClearance - p.Sub(centre).Dot(direction)))
	}
	way := []geom.Point{exit, beyond(exit, out)}
	side := out.Left()
	if goal.Sub(centre).Dot(side) < 0 {
		side = side.Scale(-1)
	}
	for _, direction := range [2]geom.Point{side, out.Scale(-1)} {
		last := way[len(way)-1]
		if _, _, blocked := box.Grow(3).Clip(last, goal); !blocked {
			break
		}
		way = append(way, beyond(last, direction))
	}
	return way
}
