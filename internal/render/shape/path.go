package shape

import (
	"math"

	"icconv/geom"
)

// A Path is a polyline or a chain of cubic Bézier curves.
type Path struct {
	Points []geom.Point
	// Curved says that Points are 3n+1 control points. A straight piece repeats its two ends.
	Curved bool
	Closed bool
}

// A Pen receives the pieces of a path.
type Pen interface {
	MoveTo(p geom.Point)
	LineTo(p geom.Point)
	CurveTo(control1, control2, p geom.Point)
	Close()
}

// Trace sends the path to pen.
func (p Path) Trace(pen Pen) {
	if len(p.Points) == 0 {
		return
	}
	pen.MoveTo(p.Points[0])
	if p.Curved {
		for c := p.Points; len(c) >= 4; c = c[3:] {
			if isStraight(c) {
				pen.LineTo(c[3])
			} else {
				pen.CurveTo(c[1], c[2], c[3])
			}
		}
	} else {
		for _, q := range p.Points[1:] {
			pen.LineTo(q)
		}
	}
	if p.Closed {
		pen.Close()
	}
}

func isStraight(c []geom.Point) bool { return c[0] == c[1] && c[2] == c[3] }

// Flatten returns a polyline that stays within about tolerance of the path.
// It is the path's own slice if there are no curves.
func (p Path) Flatten(tolerance float64) []geom.Point {
	if !p.Curved || len(p.Points) < 4 {
		return p.Points
	}
	line := append(make([]geom.Point, 0, 2*len(p.Points)), p.Points[0])
	for c := p.Points; len(c) >= 4; c = c[3:] {
		pieces := 1.0
		if !isStraight(c) {
			bend := max(c[0].Add(c[2]).Sub(c[1].Scale(2)).Len(), c[1].Add(c[3]).Sub(c[2].Scale(2)).Len())
			pieces = min(math.Ceil(math.Sqrt(0.75*bend/tolerance)), 200)
		}
		for i := 1.0; i < pieces; i++ {
			line = append(line, tail(c, i/pieces)[0])
		}
		line = append(line, c[3])
	}
	return line
}

// tail returns the part of the curve c[:4] from parameter t on.
func tail(c []geom.Point, t float64) [4]geom.Point {
	p, q, r := c[0].Lerp(c[1], t), c[1].Lerp(c[2], t), c[2].Lerp(c[3], t)
	s := q.Lerp(r, t)
	return [4]geom.Point{p.Lerp(q, t).Lerp(s, t), s, r, c[3]}
}

// Bounds returns the box around a path that has at least one point.
func (p Path) Bounds() geom.Rect {
	box := geom.Rect{Min: p.Points[0], Max: p.Points[0]}
	for _, q := range p.Flatten(0.1) {
		box = box.Union(geom.Rect{Min: q, Max: q})
	}
	return box
}

// Leave drops the start of an open path, up to where it first leaves f. It changes the points
// in place. A path that starts outside f or never leaves it stays whole.
func (p Path) Leave(f Figure) Path {
	region := f.region()
	if len(p.Points) < 2 || !region.contains(p.Points[0]) {
		return p
	}
	if !p.Curved {
		for c := p.Points; len(c) >= 2; c = c[1:] {
			if !region.contains(c[1]) {
				c[0] = region.exit(c[0], c[1])
				return Path{Points: c}
			}
		}
		return p
	}
	for c := p.Points; len(c) >= 4; c = c[3:] {
		if t, leaves := region.curveExit(c); leaves {
			rest := tail(c, t)
			if isStraight(c) {
				rest[1] = rest[0]
			}
			copy(c, rest[:])
			return Path{Points: c, Curved: true}
		}
	}
	return p
}

// Line returns the open polyline through points.
func Line(points ...geom.Point) Path { return Path{Points: points} }

// Polygon returns the closed polyline through points.
func Polygon(points ...geom.Point) Path { return Path{Points: points, Closed: true} }

// Rectangle returns the outline of box, counter-clockwise from its lower left corner.
func Rectangle(box geom.Rect) Path {
	return Polygon(box.Min, pt(box.Max.X, box.Min.Y), box.Max, pt(box.Min.X, box.Max.Y))
}

// kappa places the control points of a quarter circle.
const kappa = 0.5522847498

// Ellipse returns the ellipse that fills box, counter-clockwise from its rightmost point.
func Ellipse(box geom.Rect) Path {
	const k = kappa
	points := []geom.Point{
		pt(1, 0), pt(1, k), pt(k, 1), pt(0, 1), pt(-k, 1), pt(-1, k), pt(-1, 0),
		pt(-1, -k), pt(-k, -1), pt(0, -1), pt(k, -1), pt(1, -k), pt(1, 0),
	}
	return Path{Points: stretch(points, box), Curved: true, Closed: true}
}

// stretch maps points, in place, from the square between ±1 onto box.
func stretch(points []geom.Point, box geom.Rect) []geom.Point {
	centre, size := box.Centre(), box.Size()
	for i, p := range points {
		points[i] = pt(centre.X+p.X*size.W/2, centre.Y+p.Y*size.H/2)
	}
	return points
}

// Round replaces the corners of a polyline by arcs that start up to radius before them.
func (p Path) Round(radius float64) Path {
	n := len(p.Points)
	if p.Curved || n < 3 {
		return p
	}
	var points []geom.Point
	lineTo := func(q geom.Point) {
		if len(points) > 0 {
			points = append(points, points[len(points)-1], q)
		}
		points = append(points, q)
	}
	for i, corner := range p.Points {
		if !p.Closed && (i == 0 || i == n-1) {
			lineTo(corner)
			continue
		}
		back, ahead := p.Points[(i+n-1)%n].Sub(corner), p.Points[(i+1)%n].Sub(corner)
		r := min(radius, back.Len()/3, ahead.Len()/3)
		from, to := corner.Add(back.Unit().Scale(r)), corner.Add(ahead.Unit().Scale(r))
		lineTo(from)
		points = append(points, from.Lerp(corner, kappa), to.Lerp(corner, kappa), to)
	}
	return Path{Points: points, Curved: true, Closed: p.Closed}
}

func pt(x, y float64) geom.Point { return geom.Point{X: x, Y: y} }
