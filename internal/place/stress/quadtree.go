package stress

import (
	"math"

	"icconv/geom"
)

// A quadtree sums repulsion over many points in logarithmic time each (Barnes and Hut, 1986).
type quadtree struct {
	cells []cell  // in preorder
	order []int32 // the points, cell by cell
}

type cell struct {
	centre geom.Point // of mass
	mass   float64
	open   float64 // within the root of this distance, its parts count singly
	end    int32   // the first cell that is not inside it
}

func (t *quadtree) build(at []geom.Point, mass []float64) {
	for v := len(t.order); v < len(at); v++ {
		t.order = append(t.order, int32(v))
	}
	box := geom.Bounds(at...)
	t.cells = t.cells[:0]
	t.add(at, mass, t.order, box.Centre(), max(box.Size().W, box.Size().H), 0)
}

func (t *quadtree) add(at []geom.Point, mass []float64, points []int32, middle geom.Point, side float64, depth int) {
	const deepest = 30 // points that coincide are never parted
	own := len(t.cells)
	t.cells = append(t.cells, cell{})
	var c cell
	if len(points) == 1 || depth == deepest {
		for _, v := range points {
			c.centre, c.mass = at[v], c.mass+mass[v]
		}
	} else {
		left, right := split(points, func(v int32) bool { return at[v].X < middle.X })
		for i, half := range [2][]int32{left, right} {
			low, high := split(half, func(v int32) bool { return at[v].Y < middle.Y })
			for j, quarter := range [2][]int32{low, high} {
				if len(quarter) > 0 {
					inner := len(t.cells)
					t.add(at, mass, quarter, middle.Add(geom.Point{X: float64(i) - 0.5, Y: float64(j) - 0.5}.Scale(side/2)), side/2, depth+1)
					c.centre, c.mass = c.centre.Add(t.cells[inner].centre.Scale(t.cells[inner].mass)), c.mass+t.cells[inner].mass
				}
			}
		}
		c.centre, c.open = c.centre.Scale(1/c.mass), side*side
	}
	c.end = int32(len(t.cells))
	t.cells[own] = c
}

// split reorders points into those that pass a test and the rest.
func split(points []int32, test func(int32) bool) (yes, no []int32) {
	count := 0
	for i, v := range points {
		if test(v) {
			points[i], points[count] = points[count], v
			count++
		}
	}
	return points[:count], points[count:]
}

// repulsion returns the sum of mass over distance, directed away from each point. Each point that is closer than room
// also shoves p half of the way out.
func (t *quadtree) repulsion(p geom.Point, room float64) (sum, shove geom.Point) {
	const core = 1e-5 // softens the force between points that nearly coincide
	for i := int32(0); int(i) < len(t.cells); {
		c := &t.cells[i]
		d := p.Sub(c.centre)
		square := d.Dot(d)
		if square < c.open {
			i++
			continue
		}
		sum, i = sum.Add(d.Scale(c.mass/(square+core))), c.end
		if square < room*room && square > 0 {
			shove = shove.Add(d.Scale((room/math.Sqrt(square) - 1) / 2))
		}
	}
	return sum, shove
}
