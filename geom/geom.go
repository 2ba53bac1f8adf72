// Package geom holds the plane geometry that diagrams and layouts share.
// Throughout, y points up and lengths are in points (1/72 inch) unless they belong to a [Grid].
package geom

import "math"

// A Point is a position or a vector.
type Point struct{ X, Y float64 }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p − q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Scale returns p multiplied by k.
func (p Point) Scale(k float64) Point { return Point{p.X * k, p.Y * k} }

// Dot returns the scalar product of p and q.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// Cross is positive when q turns counter-clockwise from p.
func (p Point) Cross(q Point) float64 { return p.X*q.Y - p.Y*q.X }

// Len returns the length of p.
func (p Point) Len() float64 { return math.Sqrt(p.Dot(p)) }

// Left returns p turned a quarter counter-clockwise.
func (p Point) Left() Point { return Point{-p.Y, p.X} }

// Unit returns p scaled to length 1. The zero vector stays zero.
func (p Point) Unit() Point {
	if length := p.Len(); length > 0 {
		return p.Scale(1 / length)
	}
	return Point{}
}

// Lerp returns the point the fraction t of the way from p to q.
func (p Point) Lerp(q Point, t float64) Point { return p.Add(q.Sub(p).Scale(t)) }

// A Size is a width and a height.
type Size struct{ W, H float64 }

// A Rect is an axis-parallel box.
type Rect struct{ Min, Max Point }

// RectAround returns the box of the given size with the given centre.
func RectAround(centre Point, size Size) Rect {
	half := Point{size.W / 2, size.H / 2}
	return Rect{centre.Sub(half), centre.Add(half)}
}

// Bounds returns the smallest box that holds the points, or the zero box if there are none.
func Bounds(points ...Point) Rect {
	if len(points) == 0 {
		return Rect{}
	}
	box := Rect{points[0], points[0]}
	for _, p := range points[1:] {
		box = box.Union(Rect{p, p})
	}
	return box
}

// Centre returns the middle of r.
func (r Rect) Centre() Point { return r.Min.Lerp(r.Max, 0.5) }

// Size returns the width and height of r.
func (r Rect) Size() Size { return Size{r.Max.X - r.Min.X, r.Max.Y - r.Min.Y} }

// Grow returns r with a margin added on every side.
func (r Rect) Grow(margin float64) Rect {
	return Rect{r.Min.Sub(Point{margin, margin}), r.Max.Add(Point{margin, margin})}
}

// Union returns the smallest box that holds r and s.
func (r Rect) Union(s Rect) Rect {
	return Rect{
		Point{min(r.Min.X, s.Min.X), min(r.Min.Y, s.Min.Y)},
		Point{max(r.Max.X, s.Max.X), max(r.Max.Y, s.Max.Y)},
	}
}

// Contains reports whether p is inside r or on its outline.
func (r Rect) Contains(p Point) bool {
	return r.Min.X <= p.X && p.X <= r.Max.X && r.Min.Y <= p.Y && p.Y <= r.Max.Y
}

// Overlaps reports whether r and s share more than their outlines.
func (r Rect) Overlaps(s Rect) bool {
	return r.Min.X < s.Max.X && s.Min.X < r.Max.X && r.Min.Y < s.Max.Y && s.Min.Y < r.Max.Y
}

// Clip returns the part of the segment from a to b that is strictly inside r,
// as fractions of its length, and whether there is such a part.
func (r Rect) Clip(a, b Point) (enter, leave float64, hit bool) {
	enter, leave = 0, 1
	for _, axis := range [2][3]float64{
		{r.Min.X - a.X, r.Max.X - a.X, b.X - a.X},
		{r.Min.Y - a.Y, r.Max.Y - a.Y, b.Y - a.Y},
	} {
		low, high, step := axis[0], axis[1], axis[2]
		if step == 0 {
			if low >= 0 || high <= 0 {
				return 0, 0, false
			}
			continue
		}
		enter = max(enter, min(low/step, high/step))
		leave = min(leave, max(low/step, high/step))
	}
	return enter, leave, enter < leave
}

// ClearingScale returns the factor by which the segment ab must be scaled from the origin to clear a box there
// with the given half sides: the least at which one of the three axes that can separate them does.
func ClearingScale(a, b Point, half Size) float64 {
	normal := b.Sub(a).Left()
	scale := math.Inf(1)
	if distance := math.Abs(normal.Dot(a)); distance > 0 {
		scale = (math.Abs(normal.X)*half.W + math.Abs(normal.Y)*half.H) / distance
	}
	if a.X*b.X > 0 {
		scale = min(scale, half.W/min(math.Abs(a.X), math.Abs(b.X)))
	}
	if a.Y*b.Y > 0 {
		scale = min(scale, half.H/min(math.Abs(a.Y), math.Abs(b.Y)))
	}
	return scale
}
