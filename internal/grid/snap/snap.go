// Package snap moves a drawing with nearly square crossings onto a coarse integer grid, where they are exactly square.
package snap

import (
	"context"
	"math"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/grid/exact"
	"icconv/verify"
)

// A Task is a drawing to put on a grid.
type Task struct {
	At        []geom.Point
	Edges     []icplanar.Edge
	Crossings []icplanar.Crossing
	Angle     exact.Angle
	// MaxSide, if not 0, bounds the width and the height.
	MaxSide int64
	// Accept, if set, may refuse a valid result.
	Accept func(points [][2]int64) bool
}

// Coarsest returns the first valid result on ever finer grids, or nil. It has exactly the task's crossings.
// No vertex ends up much closer to an edge than the closest was before.
func Coarsest(ctx context.Context, t Task) [][2]int64 {
	box := geom.Rect{Min: t.At[0], Max: t.At[0]}
	for _, p := range t.At {
		box = box.Union(geom.Rect{Min: p, Max: p})
	}
	extent := max(box.Size().W, box.Size().H)
	room := clearance(t.At, t.Edges)
	if !(room > extent/(1<<40)) {
		return nil
	}
	growth, offsets := 1.06, 6
	if len(t.At) > 150 {
		growth, offsets = 1.2, 1
	}
	// Among thousands of vertices, rounding always spoils some tight spot on the coarsest grids, and each try is dear.
	const many = 3000
	first := 0.5 / room
	if len(t.At) > many {
		first = 2 / room
	}
	scaled, points := make([]geom.Point, len(t.At)), make([][2]int64, len(t.At))
	for scale := first; scale < 400/room && ctx.Err() == nil; scale *= growth {
		if t.MaxSide > 0 && scale*extent > float64(t.MaxSide+1) {
			break
		}
		for try := range offsets {
			// Multiples of two irrational numbers spread the offsets evenly.
			offset := geom.Point{X: float64(try) * 0.7548776662, Y: float64(try) * 0.5698402910}
			for v, p := range t.At {
				scaled[v] = p.Sub(box.Min).Scale(scale).Add(offset)
			}
			t.round(scaled)
			for v, p := range scaled {
				points[v] = [2]int64{int64(p.X), int64(p.Y)}
			}
			if clearance(scaled, t.Edges) > 0.55*room*scale && t.valid(ctx, points) {
				return points
			}
		}
	}
	return nil
}

func nearest(p geom.Point) geom.Point { return geom.Point{X: math.Round(p.X), Y: math.Round(p.Y)} }

func (t *Task) round(at []geom.Point) {
	if t.Angle != exact.Any {
		for _, c := range t.Crossings {
			t.square(at, c)
		}
	}
	for v, p := range at {
		at[v] = nearest(p)
	}
}

// square makes one edge of c a multiple of a short integer vector, and the other a multiple of its perpendicular.
func (t *Task) square(at []geom.Point, c icplanar.Crossing) {
	u, v := at[c[0][1]].Sub(at[c[0][0]]), at[c[1][1]].Sub(at[c[1][0]])
	across := v.Left().Scale(math.Copysign(1, v.Left().Dot(u)))
	var best [2][2]geom.Point
	least := math.Inf(1)
	for vector := range exact.Approximations(u.Scale(u.Len()).Add(across.Scale(v.Len())).Unit()) {
		var ends [2][2]geom.Point
		moved := 0.0
		for i, e := range c {
			from, to := at[e[0]], at[e[1]]
			span := vector.Scale(math.Round(to.Sub(from).Dot(vector) / vector.Dot(vector)))
			ends[i][0] = nearest(from.Lerp(to, 0.5).Sub(span.Scale(0.5)))
			ends[i][1] = ends[i][0].Add(span)
			moved = max(moved, ends[i][0].Sub(from).Len(), ends[i][1].Sub(to).Len())
			vector = vector.Left()
		}
		if moved < least {
			best, least = ends, moved
		}
		if t.Angle == exact.Axis || vector.Len() > u.Len() {
			break
		}
	}
	for i, e := range c {
		at[e[0]], at[e[1]] = best[i][0], best[i][1]
	}
}

func (t *Task) valid(ctx context.Context, points [][2]int64) bool {
	grid := geom.NewGrid(points)
	if w, h := grid.Extent(); t.MaxSide > 0 && max(w.Int64(), h.Int64()) > t.MaxSide || exact.Angles(grid, t.Crossings, t.Angle) != nil {
		return false
	}
	report, err := verify.Drawing(ctx, verify.Input{Grid: grid, Edges: t.Edges}, verify.Options{CrossingsOnly: true})
	return err == nil && report.Valid == verify.Yes && icplanar.SameCrossings(report.Crossings, t.Crossings) &&
		(t.Accept == nil || t.Accept(points))
}

// clearance returns the least distance from a vertex to an edge that does not end on it, or the shortest edge's length.
func clearance(at []geom.Point, edges []icplanar.Edge) float64 {
	least := math.Inf(1)
	for _, e := range edges {
		least = min(least, at[e[0]].Sub(at[e[1]]).Len())
	}
	byX := make([]int, len(at))
	for v := range byX {
		byX[v] = v
	}
	compare := func(v int, x float64) int { return int(math.Copysign(1, at[v].X-x)) }
	slices.SortFunc(byX, func(u, v int) int { return compare(u, at[v].X) })
	for _, e := range edges {
		a, b := at[e[0]], at[e[1]]
		box := geom.Rect{Min: a, Max: a}.Union(geom.Rect{Min: b, Max: b}).Grow(least)
		first, _ := slices.BinarySearchFunc(byX, box.Min.X, compare)
		for _, v := range byX[first:] {
			if at[v].X > box.Max.X || least == 0 {
				break
			}
			if v != e[0] && v != e[1] && box.Contains(at[v]) {
				along := min(1, max(0, at[v].Sub(a).Dot(b.Sub(a))/b.Sub(a).Dot(b.Sub(a))))
				least = min(least, at[v].Sub(a.Lerp(b, along)).Len())
			}
		}
	}
	return least
}
