package untangle

import (
	"math"

	"icconv/geom"
)

// A rect is a box by its centre and half its sides.
type rect struct{ x, y, w, h float64 }

func rectOf(r geom.Rect) rect {
	c, size := r.Centre(), r.Size()
	return rect{c.X, c.Y, size.W / 2, size.H / 2}
}

func (r *rect) centre() geom.Point { return geom.Point{X: r.x, Y: r.y} }

func (r *rect) corners() geom.Rect {
	return geom.Rect{Min: geom.Point{X: r.x - r.w, Y: r.y - r.h}, Max: geom.Point{X: r.x + r.w, Y: r.y + r.h}}
}

func (r rect) grown(margin float64) rect { return rect{r.x, r.y, r.w + margin, r.h + margin} }

// gap is the distance between two boxes along the axis that parts them best; negative if they overlap.
func (r *rect) gap(s *rect) float64 {
	return larger(math.Abs(r.x-s.x)-r.w-s.w, math.Abs(r.y-s.y)-r.h-s.h)
}

// exit is the distance from r's centre to its outline along the unit vector (ux, uy).
func (r *rect) exit(ux, uy float64) float64 {
	ux, uy = math.Abs(ux), math.Abs(uy)
	if r.w*uy < r.h*ux {
		return r.w / ux
	}
	return r.h / (uy + 1e-12)
}

// A segment is given by its bounding box, unit direction and half its length.
type segment struct {
	rect
	ux, uy, half float64
}

func segmentBetween(a, b geom.Point) segment {
	dx, dy := (b.X-a.X)/2+1e-9, (b.Y-a.Y)/2
	half := math.Sqrt(dx*dx+dy*dy) + 1e-100
	return segment{rect{a.X + dx, a.Y + dy, math.Abs(dx), math.Abs(dy)}, dx / half, dy / half, half}
}

// crosses reports whether two segments cross, and the squared sine of their angle. Touching counts,
// or the search would hide crossings by putting a box's centre exactly on a link.
func (s *segment) crosses(t *segment) (sin2 float64, yes bool) {
	const touch = 0.2
	dx, dy := t.x-s.x, t.y-s.y
	sin := s.ux*t.uy - s.uy*t.ux
	alongS, alongT := dx*t.uy-dy*t.ux, dx*s.uy-dy*s.ux
	reachS, reachT := (s.half+touch)*sin, (t.half+touch)*sin
	// Joining the two sign bits leaves one branch, which is rarely taken.
	signs := math.Float64bits(alongS*alongS-reachS*reachS) & math.Float64bits(alongT*alongT-reachT*reachT)
	return sin * sin, signs>>63 != 0
}

// beside is the distance from the line through s to r; negative if the line cuts r.
func (s *segment) beside(r *rect) float64 {
	return math.Abs((r.x-s.x)*s.uy-(r.y-s.y)*s.ux) - r.w*math.Abs(s.uy) - r.h*math.Abs(s.ux)
}

// larger is max without its care for NaN, which the inner loops cannot afford.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func square(x float64) float64 { return x * x }

// turn rotates p by the angle of the unit vector by.
func turn(p, by geom.Point) geom.Point { return by.Scale(p.X).Add(by.Left().Scale(p.Y)) }

func direction(angle float64) geom.Point {
	sin, cos := math.Sincos(angle)
	return geom.Point{X: cos, Y: sin}
}
