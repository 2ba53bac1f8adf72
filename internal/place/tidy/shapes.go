package tidy

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
)

// A shape is a condition on some points.
type shape interface {
	// impose moves the points about as little as will meet the condition.
	impose(points []geom.Point)
}

// coordinate returns p's x for axis 0, and its y for axis 1.
func coordinate(p *geom.Point, axis int) *float64 {
	if axis == 0 {
		return &p.X
	}
	return &p.Y
}

func angleOf(p geom.Point) float64 { return math.Atan2(p.Y, p.X) }

// turnBetween returns the counter-clockwise angle from a to b, from 0 up to 2π.
func turnBetween(a, b geom.Point) float64 {
	angle := math.Atan2(a.Cross(b), a.Dot(b))
	if angle < 0 {
		angle += 2 * math.Pi
	}
	return angle
}

func mean(points []geom.Point) (sum geom.Point) {
	for _, p := range points {
		sum = sum.Add(p)
	}
	return sum.Scale(1 / float64(len(points)))
}

// sortBy sorts stably, and computes each key once.
func sortBy[T any](items []T, key func(T) float64) {
	type keyed struct {
		key  float64
		item T
	}
	all := make([]keyed, len(items))
	for i, item := range items {
		all[i] = keyed{key(item), item}
	}
	slices.SortStableFunc(all, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	for i := range all {
		items[i] = all[i].item
	}
}

// inLine gives points one coordinate: a column for axis 0, and a row for axis 1.
type inLine struct{ axis int }

func (s inLine) impose(points []geom.Point) {
	centre := mean(points)
	for i := range points {
		*coordinate(&points[i], s.axis) = *coordinate(&centre, s.axis)
	}
}

// centred puts the first of three points midway between the others, along one axis.
type centred struct{ axis int }

func (s centred) impose(points []geom.Point) {
	middle, a, b := coordinate(&points[0], s.axis), coordinate(&points[1], s.axis), coordinate(&points[2], s.axis)
	off := (*middle - (*a+*b)/2) / 3
	*middle, *a, *b = *middle-2*off, *a+off, *b+off
}

// straight puts points on a line, spaced in proportion to stations whose mean is 0.
type straight struct{ stations []float64 }

func (s straight) impose(points []geom.Point) {
	centre, along, squares := mean(points), geom.Point{}, 0.0
	for i, t := range s.stations {
		along, squares = along.Add(points[i].Sub(centre).Scale(t)), squares+t*t
	}
	for i, t := range s.stations {
		points[i] = centre.Add(along.Scale(t / squares))
	}
}

// fan puts all points but the first equally far from it. They run counter-clockwise, and get equal angles if even is set:
// all the way round if whole is too.
type fan struct{ even, whole bool }

func (s fan) impose(points []geom.Point) {
	hub, leaves := points[0], points[1:]
	count := float64(len(leaves))
	var radius, angle, meanAngle, moment, squares float64
	for i, p := range leaves {
		if i == 0 {
			angle = angleOf(p.Sub(hub))
		} else {
			angle += turnBetween(leaves[i-1].Sub(hub), p.Sub(hub))
		}
		t := float64(i) - (count-1)/2
		radius, meanAngle, moment, squares = radius+p.Sub(hub).Len()/count, meanAngle+angle/count, moment+t*angle, squares+t*t
	}
	step := moment / squares
	if s.whole {
		step = 2 * math.Pi / count
	}
	for i, p := range leaves {
		out := p.Sub(hub).Unit()
		if s.even {
			out.Y, out.X = math.Sincos(meanAngle + (float64(i)-(count-1)/2)*step)
		}
		leaves[i] = hub.Add(out.Scale(radius))
	}
}

// squareCrossing makes the segment between the first two points square to that between the other two.
type squareCrossing struct{}

func (squareCrossing) impose(points []geom.Point) {
	// Newton's method on the dot product, which each step brings much nearer to 0.
	for range 3 {
		u, v := points[1].Sub(points[0]), points[3].Sub(points[2])
		k := u.Dot(v) / (2 * (u.Dot(u) + v.Dot(v)))
		points[0], points[1] = points[0].Add(v.Scale(k)), points[1].Sub(v.Scale(k))
		points[2], points[3] = points[2].Add(u.Scale(k)), points[3].Sub(u.Scale(k))
	}
}
