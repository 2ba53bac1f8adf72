package flow

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
)

// How far before a corner its rounding may start.
const (
	tightCut = 9  // round a node from a port
	wideCut  = 18 // onto a track
	freeCut  = 150
)

// A corner is a point of a route's polyline.
type corner struct {
	at  geom.Point
	cut float64
	// levelCut, if set, is the cut along a track.
	levelCut float64
	// free corners are rounded as widely as the room allows.
	free, moved bool
}

func (d *drawing) routes() []Route {
	routes := make([]Route, len(d.Edges))
	for _, f := range d.flats {
		corners, label := d.flatRoute(f)
		routes[f.index] = d.finish(f.Edge, corners, nil)
		routes[f.index].Label = label
		if f.ends[0].End != &f.From {
			slices.Reverse(routes[f.index].Points)
		}
	}
	// The outer edge of a bundle goes first, and so makes room for the next.
	courses := slices.DeleteFunc(slices.Clone(d.courses), func(c *course) bool { return c == nil })
	slices.SortStableFunc(courses, func(a, b *course) int { return cmp.Compare(a.outwardness(), b.outwardness()) })
	for _, c := range courses {
		if r := &routes[c.index]; c.twin == nil {
			*r = d.finish(c.Edge, d.cornersOf(c), c)
			if r.Curved && len(d.Edges) <= mostSweptEdges {
				c.follow(r.Points)
			}
		}
	}
	for _, c := range courses {
		if r := &routes[c.index]; c.twin != nil {
			*r = Route{Points: slices.Clone(routes[c.twin.index].Points), Curved: routes[c.twin.index].Curved}
		}
	}
	for _, c := range courses {
		r := &routes[c.index]
		r.Label = d.labelOf(c, r)
		if c.top.End != &c.From {
			slices.Reverse(r.Points)
		}
	}
	return routes
}

// outwardness orders the courses that bulge left from the left, and those that bulge right from the right.
func (c *course) outwardness() float64 {
	if c.twin != nil {
		return 0
	}
	middle := c.pieces[len(c.pieces)/2].points[0].x
	if 2*middle > c.top.gate.x+c.bottom.gate.x {
		return -middle
	}
	return middle
}

// leave returns the corners from an end's port, or from within its node, to its anchor.
func (d *drawing) leave(e *end) (corners []corner) {
	for _, p := range e.lead {
		corners = append(corners, corner{at: d.boxes[e.Node].centre().Add(p), cut: tightCut})
	}
	if e.meets {
		return append(corners, corner{at: d.anchorOf(e)})
	}
	return append(corners, corner{at: d.anchorOf(e), cut: tightCut})
}

func (d *drawing) cornersOf(c *course) []corner {
	if c.Hidden {
		return []corner{{at: d.boxes[c.top.Node].centre()}, {at: d.boxes[c.bottom.Node].centre()}}
	}
	corners := d.leave(c.top)
	for _, p := range c.pieces {
		above, from, to := p.items[0].band, p.points[0].x, p.points[1].x
		corners = append(corners, corner{at: geom.Point{X: from, Y: above.y[1]}, cut: freeCut, free: true})
		if p.track > 0 {
			y := d.trackY(above, p.track)
			corners = append(corners, corner{at: geom.Point{X: from, Y: y}, cut: wideCut, levelCut: p.cut}, corner{at: geom.Point{X: to, Y: y}, cut: wideCut, levelCut: p.cut})
		}
		corners = append(corners, corner{at: geom.Point{X: to, Y: p.items[1].band.y[0]}, cut: freeCut, free: true})
	}
	arrival := d.leave(c.bottom)
	slices.Reverse(arrival)
	return append(corners, arrival...)
}

// simplified drops the corners at which a polyline goes straight on.
func simplified(corners []corner) []corner {
	const straight = 0.02 // points off the line
	kept := corners[:1]
	for i := 1; i < len(corners)-1; i++ {
		if corners[i].at.DistanceToSegment(kept[len(kept)-1].at, corners[i+1].at) > straight {
			kept = append(kept, corners[i])
		}
	}
	return append(kept, corners[len(corners)-1])
}

// finish gives a polyline the problem's shape.
func (d *drawing) finish(e *Edge, corners []corner, c *course) Route {
	corners = simplified(corners)
	if d.Shape == Straight || e.Hidden {
		corners = []corner{corners[0], corners[len(corners)-1]}
	}
	if d.Shape != Curved || len(corners) == 2 {
		points := make([]geom.Point, len(corners))
		for i := range corners {
			points[i] = corners[i].at
		}
		return Route{Points: points}
	}
	best := d.round(c, corners)
	for i := 1; i < len(corners)-1 && len(d.Edges) <= mostSweptEdges; i++ {
		best = d.sweepOut(c, corners, i, best)
	}
	return Route{Points: best.points, Curved: true}
}

// labelOf returns the centre of a course's label: beside the route, in its band.
func (d *drawing) labelOf(c *course, r *Route) geom.Point {
	if c.label == nil {
		return r.Points[0].Lerp(r.Points[len(r.Points)-1], 0.5)
	}
	y, side := c.label.band.centre, c.label.labelSide
	strip := geom.Rect{Min: geom.Point{X: -math.MaxFloat32, Y: y - c.Label.H/2}, Max: geom.Point{X: math.MaxFloat32, Y: y + c.Label.H/2}}
	reach, line := math.Inf(-1), r.polyline()
	for i := 1; i < len(line); i++ {
		if enter, leave, hit := strip.Clip(line[i-1], line[i]); hit {
			reach = max(reach, side*line[i-1].Lerp(line[i], enter).X, side*line[i-1].Lerp(line[i], leave).X)
		}
	}
	if math.IsInf(reach, -1) {
		reach = side * c.label.x
	}
	return geom.Point{X: side * (reach + labelPad + c.Label.W/2), Y: y}
}

func (r *Route) polyline() []geom.Point {
	if !r.Curved {
		return r.Points
	}
	const pieces = 6
	line := []geom.Point{r.Points[0]}
	for c := r.Points; len(c) >= 4; c = c[3:] {
		for i := 1; i <= pieces; i++ {
			line = append(line, bezier(c).at(float64(i)/pieces))
		}
	}
	return line
}
