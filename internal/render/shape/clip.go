package shape

import (
	"math"

	"icconv/diagram"
	"icconv/geom"
)

// Clip returns the point of n's outline on the ray from its centre through toward.
func Clip(n *diagram.Node, toward geom.Point) geom.Point {
	return Of(n).Exit(n.Pos, toward.Sub(n.Pos))
}

// Exit returns where the ray from a point inside f leaves it for good.
// From a point outside, or with no direction, it returns that point.
func (f Figure) Exit(from, direction geom.Point) geom.Point {
	region := f.region()
	if direction == (geom.Point{}) || !region.contains(from) {
		return from
	}
	return region.exit(from, from.Add(direction.Unit().Scale(2*f.Box.Max.Sub(f.Box.Min).Len())))
}

// Contains reports whether p is inside the outline.
func (f Figure) Contains(p geom.Point) bool {
	region := f.region()
	return region.contains(p)
}

// Meets reports whether some of the segment ab is inside the outline.
func (f Figure) Meets(a, b geom.Point) bool {
	if _, _, hit := f.Box.Clip(a, b); !hit {
		return false
	}
	r := f.region()
	if r.ellipse {
		return geom.Point{}.DistanceToSegment(r.unit(a), r.unit(b)) < 1
	}
	return r.corners == nil || r.contains(a) || r.anySide(func(c, d geom.Point) bool {
		ab, cd := b.Sub(a), d.Sub(c)
		return (ab.Cross(c.Sub(a)) > 0) != (ab.Cross(d.Sub(a)) > 0) && (cd.Cross(a.Sub(c)) > 0) != (cd.Cross(b.Sub(c)) > 0)
	})
}

// Overlaps reports whether some of box is inside the outline.
func (f Figure) Overlaps(box geom.Rect) bool {
	if !f.Box.Overlaps(box) {
		return false
	}
	r := f.region()
	if r.ellipse {
		return geom.Rect{Min: r.unit(box.Min), Max: r.unit(box.Max)}.DistanceToPoint(geom.Point{}) < 1
	}
	return r.corners == nil || r.contains(box.Centre()) || r.anySide(func(c, d geom.Point) bool {
		_, _, hit := box.Clip(c, d)
		return hit
	})
}

func (r *region) anySide(test func(a, b geom.Point) bool) bool {
	for i, corner := range r.corners {
		if test(corner, r.corners[(i+1)%len(r.corners)]) {
			return true
		}
	}
	return false
}

// A region is the inside of a figure, ready for many tests.
type region struct {
	box     geom.Rect
	ellipse bool
	corners []geom.Point // nil for an ellipse or a plain box
}

func (f Figure) region() region {
	r := region{box: f.Box, ellipse: f.IsEllipse()}
	if !r.ellipse && (f.Rounded || f.Kind != diagram.ShapeRectangle && f.Kind != diagram.ShapeNone) {
		r.corners = f.Outline().Flatten(0.05)
	}
	return r
}

// unit maps the box onto the square between ±1.
func (r *region) unit(p geom.Point) geom.Point {
	p, size := p.Sub(r.box.Centre()), r.box.Size()
	return pt(2*p.X/size.W, 2*p.Y/size.H)
}

func (r *region) contains(p geom.Point) bool {
	switch {
	case !r.box.Contains(p) || r.box.Min.X == r.box.Max.X || r.box.Min.Y == r.box.Max.Y:
		return false
	case r.ellipse:
		return r.unit(p).Len() <= 1
	case r.corners == nil:
		return true
	}
	inside, a := false, r.corners[len(r.corners)-1]
	for _, b := range r.corners {
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
		a = b
	}
	return inside
}

// exit returns the last point of the outline on the segment from in, inside, to out, outside.
func (r *region) exit(in, out geom.Point) geom.Point {
	if r.ellipse {
		p := r.unit(in)
		v := r.unit(out).Sub(p)
		along := p.Dot(v)
		return in.Lerp(out, (math.Sqrt(max(0, along*along+v.Dot(v)*(1-p.Dot(p))))-along)/v.Dot(v))
	}
	if r.corners == nil {
		if _, leave, hit := r.box.Clip(in, out); hit {
			return in.Lerp(out, leave)
		}
		return in
	}
	const slack = 1e-9 // so that a ray through a corner meets one of its sides
	last, step, a := 0.0, out.Sub(in), r.corners[len(r.corners)-1]
	for _, b := range r.corners {
		if turn := step.Cross(b.Sub(a)); turn != 0 {
			t, s := a.Sub(in).Cross(b.Sub(a))/turn, a.Sub(in).Cross(step)/turn
			if -slack <= s && s <= 1+slack && t <= 1+slack {
				last = max(last, t)
			}
		}
		a = b
	}
	return in.Lerp(out, last)
}

// curveExit returns the parameter at which the curve c[:4], which starts inside, first leaves.
func (r *region) curveExit(c []geom.Point) (t float64, leaves bool) {
	const samples = 16
	for i := 1.0; i <= samples; i++ {
		in, out := (i-1)/samples, i/samples
		if r.contains(tail(c, out)[0]) {
			continue
		}
		for range 24 {
			if middle := (in + out) / 2; r.contains(tail(c, middle)[0]) {
				in = middle
			} else {
				out = middle
			}
		}
		return out, true
	}
	return 0, false
}
