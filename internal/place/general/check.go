package general

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
)

// slack is the least distance that check accepts between outlines. It is far above the
// rounding error of the sums involved, so what passes holds in exact arithmetic.
const slack = 0.25

var (
	errOverlap = errors.New("internal error: the layout made two boxes overlap")
	errEscape  = errors.New("internal error: the layout put a box outside its group or on its title")
)

// check confirms what Draw promises. Siblings that are apart, each inside its group, imply
// that no box meets any other but the groups around it.
func check(p *arrange.Problem, r *arrange.Result) error {
	boxes := make([]geom.Rect, p.Graph.N, p.Graph.N+len(r.Groups))
	for v := range boxes {
		boxes[v] = geom.RectAround(r.Positions[v], p.Sizes[v])
	}
	boxes = append(boxes, r.Groups...)
	grouped := make([]bool, len(boxes))
	for g, group := range p.Groups {
		room := r.Groups[g].Grow(-slack)
		if group.TitleBelow {
			room.Min.Y += group.Title.H
		} else {
			room.Max.Y -= group.Title.H
		}
		if room.Size().W < group.Title.W || room.Size().H < 0 {
			return errEscape
		}
		var inside []geom.Rect
		for _, member := range members(p, g) {
			if !room.Contains(boxes[member].Min) || !room.Contains(boxes[member].Max) {
				return errEscape
			}
			inside, grouped[member] = append(inside, boxes[member]), true
		}
		if !apart(inside) {
			return errOverlap
		}
	}
	var onPage []geom.Rect
	for i, box := range boxes {
		if !grouped[i] {
			onPage = append(onPage, box)
		}
	}
	if !apart(onPage) {
		return errOverlap
	}
	return nil
}

// apart reports whether all boxes are finite and keep their distance. It sweeps along the
// longer side of the page, and reorders boxes.
func apart(boxes []geom.Rect) bool {
	var all geom.Rect
	for _, box := range boxes {
		all = all.Union(box)
	}
	page := all.Size()
	if !(page.W+page.H < math.MaxInt64/(1<<20)) {
		return false
	}
	along := func(p geom.Point) float64 { return p.X }
	if page.H > page.W {
		along = func(p geom.Point) float64 { return p.Y }
	}
	slices.SortFunc(boxes, func(a, b geom.Rect) int { return cmp.Compare(along(a.Min), along(b.Min)) })
	for i, box := range boxes {
		box = box.Grow(slack)
		for _, next := range boxes[i+1:] {
			if along(next.Min) >= along(box.Max) {
				break
			}
			if box.Overlaps(next) {
				return false
			}
		}
	}
	return true
}
