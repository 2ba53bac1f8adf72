package flow

import (
	"icconv/geom"
	"math"
	"slices"
)

// mostSweptEdges spares large drawings the search for wider curves, which nobody would see.
const mostSweptEdges = 400

// A spline is a rounded polyline.
type spline struct {
	points []geom.Point
	strain float64 // the bending energy of its free corners
	fits   bool
}

func (d *drawing) round(c *course, corners []corner) spline {
	s := spline{points: []geom.Point{corners[0].at}, fits: true}
	lineTo := func(p geom.Point, moved bool) {
		if from := s.points[len(s.points)-1]; p.Sub(from).Len() > 1e-6 {
			line := bezier{from, from.Lerp(p, 1.0/3), from.Lerp(p, 2.0/3), p}
			s.points, s.fits = append(s.points, line[1:]...), s.fits && (!moved || d.roundingFits(c, line))
		}
	}
	last := len(corners) - 1
	for i := 1; i < last; i++ {
		at := corners[i].at
		before, after := leg(corners, i, i-1), leg(corners, i, i+1)
		if corners[i].free {
			var fits bool
			before, after, fits = d.fitLegs(c, at, before, after)
			turn := before.Unit().Add(after.Unit())
			s.strain += turn.Dot(turn) / (before.Len() + after.Len())
			s.fits = s.fits && (fits || !corners[i-1].moved && !corners[i].moved && !corners[i+1].moved)
		}
		curve := rounding(at, before, after)
		lineTo(curve[0], corners[i-1].moved || corners[i].moved)
		s.points = append(s.points, curve[1:]...)
	}
	lineTo(corners[last].at, corners[last-1].moved)
	return s
}

// sweepOut moves a corner away from what it runs round, if that lets it be rounded more widely.
func (d *drawing) sweepOut(c *course, corners []corner, i int, best spline) spline {
	const widestSweep, leastSweep, leastGain = 28, 2, 0.9
	if !corners[i].free || corners[i-1].levelCut > 0 || corners[i+1].levelCut > 0 {
		return best
	}
	old, before, after := corners[i], leg(corners, i, i-1), leg(corners, i, i+1)
	inwards := rounding(old.at, before, after).atHeight(old.at.Y).X - old.at.X
	for sweep := min(widestSweep, math.Abs(inwards)); sweep >= leastSweep; sweep /= 2 {
		corners[i].at.X, corners[i].moved = old.at.X-math.Copysign(sweep, inwards), true
		if s := d.round(c, corners); s.fits && s.strain < leastGain*best.strain {
			return s
		}
	}
	corners[i] = old
	return best
}

// follow moves a course's points onto its curve, so that its neighbours see the room that is left.
func (c *course) follow(curve []geom.Point) {
	for _, piece := range c.pieces {
		for side, p := range piece.points {
			y := piece.items[side].band.y[1-side]
			for len(curve) > 4 && curve[3].Y < y {
				curve = curve[3:]
			}
			if piece.track == 0 && curve[0].Y <= y && y <= curve[3].Y {
				p.x = bezier(curve).atHeight(y).X
			}
		}
	}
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
func (d *drawing) fitLegs(c *course, at, before, after geom.Point) (a, b geom.Point, fits bool) {
	const mostUneven, shrink, leastLeg = 3, 0.8, 4
	reach := min(max(before.Len(), after.Len()), mostUneven*min(before.Len(), after.Len()))
	for ; ; reach *= shrink {
		a, b = before.Unit().Scale(min(reach, before.Len())), after.Unit().Scale(min(reach, after.Len()))
		fits = d.roundingFits(c, rounding(at, a, b))
		if fits || reach < leastLeg {
			return a, b, fits
		}
	}
}

// A bezier is the control points of a cubic curve.
type bezier [4]geom.Point

// rounding returns the curve that replaces a corner, given the ways from it to the curve's ends.
func rounding(at, before, after geom.Point) bezier {
	const handle = 0.62 // between a circle's 0.55 and a parabola's 0.67
	return bezier{at.Add(before), at.Add(before.Scale(1 - handle)), at.Add(after.Scale(1 - handle)), at.Add(after)}
}

func (c bezier) at(t float64) geom.Point {
	p, q, s := c[0].Lerp(c[1], t), c[1].Lerp(c[2], t), c[2].Lerp(c[3], t)
	return p.Lerp(q, t).Lerp(q.Lerp(s, t), t)
}

// atHeight returns the point of a falling curve at a y that it reaches.
func (c bezier) atHeight(y float64) geom.Point {
	t := 0.5
	for step := 0.25; step > 1e-4; step /= 2 {
		t += math.Copysign(step, y-c.at(t).Y)
	}
	return geom.Point{X: c.at(t).X, Y: y}
}

// roundingFits tries some points of a curve, and those at which it enters and leaves bands, where the boxes' corners are.
func (d *drawing) roundingFits(c *course, curve bezier) bool {
	const samples, inset = 6, 0.01
	for k := 1; k < samples; k++ {
		if !d.hasRoom(c, curve.at(float64(k)/samples)) {
			return false
		}
	}
	for _, b := range d.bands[d.boxes[c.top.Node].band.index:][:len(c.pieces)+1] {
		for _, y := range [2]float64{b.y[0] + inset, b.y[1] - inset} {
			if curve[0].Y < y && y < curve[3].Y && !d.hasRoom(c, curve.atHeight(y)) {
				return false
			}
		}
	}
	return true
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
	const neighbourShare, wallGap, far = 0.5, 5, 1e4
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
