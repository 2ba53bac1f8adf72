package flow

import (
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
	free bool
}

func (d *drawing) routes() []Route {
	routes := make([]Route, len(d.Edges))
	for _, f := range d.flats {
		corners, label := d.flatRoute(f)
		routes[f.index] = d.finish(f.Edge, corners, nil)
		if routes[f.index].Label = label; f.ends[0].End != &f.From {
			slices.Reverse(routes[f.index].Points)
		}
	}
	for i, c := range d.courses {
		if c == nil {
			continue
		}
		shown := c
		if c.twin != nil {
			shown = c.twin
		}
		routes[i] = d.finish(c.Edge, d.cornersOf(shown), shown)
		routes[i].Label = d.labelOf(c, &routes[i])
		if c.top.End != &c.From {
			slices.Reverse(routes[i].Points)
		}
	}
	return routes
}

// leave returns the corners from an end's port, or from within its node, to its anchor.
func (d *drawing) leave(e *end) (corners []corner) {
	for _, p := range e.lead {
		corners = append(corners, corner{at: d.boxes[e.Node].centre().Add(p), cut: tightCut})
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
	if corners = simplified(corners); d.Shape == Straight || e.Hidden {
		corners = []corner{corners[0], corners[len(corners)-1]}
	}
	if d.Shape != Curved || len(corners) == 2 {
		points := make([]geom.Point, len(corners))
		for i := range corners {
			points[i] = corners[i].at
		}
		return Route{Points: points}
	}
	points := []geom.Point{corners[0].at}
	lineTo := func(p geom.Point) {
		if from := points[len(points)-1]; p.Sub(from).Len() > 1e-6 {
			points = append(points, from.Lerp(p, 1.0/3), from.Lerp(p, 2.0/3), p)
		}
	}
	for i := 1; i < len(corners)-1; i++ {
		at := corners[i].at
		before, after := leg(corners, i, i-1), leg(corners, i, i+1)
		if corners[i].free {
			before, after = d.fitLegs(c, at, before, after)
		}
		from, to := at.Add(before), at.Add(after)
		const handle = 0.62 // between a circle's 0.55 and a parabola's 0.67
		lineTo(from)
		points = append(points, from.Lerp(at, handle), to.Lerp(at, handle), to)
	}
	lineTo(corners[len(corners)-1].at)
	return Route{Points: points, Curved: true}
}

// leg returns the way from corner i towards its neighbour j that its rounding may take.
func leg(corners []corner, i, j int) geom.Point {
	way := corners[j].at.Sub(corners[i].at)
	length, theirs := way.Len(), corners[j].cut
	if j == 0 || j == len(corners)-1 {
		theirs = 0
	}
	if way.Y == 0 && corners[i].levelCut > 0 {
		return way.Unit().Scale(min(corners[i].levelCut, length/2))
	}
	return way.Unit().Scale(min(corners[i].cut, max(length/2, length-theirs)))
}

// fitLegs shortens the legs of a corner until its rounding keeps clear of boxes and other edges.
func (d *drawing) fitLegs(c *course, at, before, after geom.Point) (geom.Point, geom.Point) {
	const mostUneven, shrink, leastLeg, samples = 3, 0.75, 4, 8
	reach := min(max(before.Len(), after.Len()), mostUneven*min(before.Len(), after.Len()))
	for ; ; reach *= shrink {
		a, b := before.Unit().Scale(min(reach, before.Len())), after.Unit().Scale(min(reach, after.Len()))
		fits := true
		for k := 1; k < samples && fits; k++ {
			t := float64(k) / samples
			fits = d.hasRoom(c, at.Add(a.Scale((1-t)*(1-t))).Add(b.Scale(t*t)))
		}
		if fits || reach < leastLeg {
			return a, b
		}
	}
}

// hasRoom reports whether a course may pass p instead of its polyline.
func (d *drawing) hasRoom(c *course, p geom.Point) bool {
	first := c.pieces[0].items[0].band.index
	k, _ := slices.BinarySearchFunc(d.bands[first+1:first+1+len(c.pieces)], p.Y, func(b *band, y float64) int { return int(math.Copysign(1, b.y[0]-y)) })
	var ends [2]geom.Point
	var points [2]*point
	inBand := true
	switch {
	case k == len(c.pieces):
		points, ends = [2]*point{&c.bottom.gate, &c.bottom.gate}, [2]geom.Point{{X: c.bottom.gate.x, Y: d.bands[first+k].y[0]}, d.anchorOf(c.bottom)}
	case p.Y >= d.bands[first+k].y[1]:
		piece := c.pieces[k]
		if piece.track > 0 {
			return min(math.Abs(p.X-piece.points[0].x), math.Abs(p.X-piece.points[1].x)) < clash/2
		}
		points, inBand = piece.points, false
		ends = [2]geom.Point{{X: points[0].x, Y: d.bands[first+k].y[1]}, {X: points[1].x, Y: d.bands[first+k+1].y[0]}}
	case k == 0:
		points, ends = [2]*point{&c.top.gate, &c.top.gate}, [2]geom.Point{d.anchorOf(c.top), {X: c.top.gate.x, Y: d.bands[first].y[1]}}
	default:
		it := c.passes[k-1]
		points, ends = [2]*point{&it.points[0], &it.points[1]}, [2]geom.Point{{X: it.points[0].x, Y: it.band.y[0]}, {X: it.points[1].x, Y: it.band.y[1]}}
	}
	t := max(0, min(1, (p.Y-ends[0].Y)/max(ends[1].Y-ends[0].Y, 1e-3)))
	off := p.X - ends[0].Lerp(ends[1], t).X
	side := math.Copysign(1, off)
	// The neighbour, if it bends too, bends away.
	const neighbourShare, wallGap, far = 0.6, 3.5, 1e4
	var rooms [2]float64
	for i, q := range points {
		rooms[i] = far
		if next := [2]*point{q.left, q.right}[max(0, int(side))]; next != nil {
			rooms[i] = neighbourShare * side * (next.x - q.x)
			// A label moves with its edge, so the room beside one is shared.
			const labelShare = 0.35
			if hasLabel := q.labelRoom(side)+next.labelRoom(-side) > 0; inBand && hasLabel &&
				side*(p.X-q.edge(side))+q.labelRoom(side) > labelShare*side*(next.edge(-side)-q.edge(side)) {
				return false
			}
		}
		if inBand && side*(q.walls[max(0, int(side))]-p.X)-q.labelRoom(side) < min(wallGap, side*(q.walls[max(0, int(side))]-q.x)-q.labelRoom(side)) {
			return false
		}
	}
	return math.Abs(off) <= rooms[0]+(rooms[1]-rooms[0])*t+0.1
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
			t := float64(i) / pieces
			p, q, s := c[0].Lerp(c[1], t), c[1].Lerp(c[2], t), c[2].Lerp(c[3], t)
			line = append(line, p.Lerp(q, t).Lerp(q.Lerp(s, t), t))
		}
	}
	return line
}
