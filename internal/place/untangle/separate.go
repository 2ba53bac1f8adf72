package untangle

import (
	"cmp"
	"context"
	"math"
	"slices"

	"icconv/geom"
)

// separate removes all overlaps, from the innermost groups outwards, and leaves a drawing
// without any as it is. With regroup, it first scales the content of every group to the
// room that it needs, which turns a drawing that ignored the groups into a fair start.
func (s *state) separate(ctx context.Context, regroup bool) {
	// With no time left to draw in a large start's stray boxes, rows keep the page small.
	const mostRegroupedLate = 1000
	part := func(boxes []int32) {
		if regroup && ctx.Err() != nil && len(s.leaves) > mostRegroupedLate {
			s.shelve(boxes)
			return
		}
		if regroup {
			s.fitRoom(boxes)
		}
		s.separateSiblings(ctx, boxes)
	}
	for _, g := range s.groups {
		part(s.children[g])
		s.boxes[g] = s.fitted(g)
	}
	part(s.topLevel())
	s.refresh()
}

// carry moves a box and everything in it.
func (s *state) carry(b int32, by geom.Point) {
	for i := b; i < s.items[b].end; i++ {
		s.put(i, s.at(i).Add(by))
	}
}

func (s *state) centroid(boxes []int32) geom.Point {
	var sum geom.Point
	for _, b := range boxes {
		sum = sum.Add(s.at(b))
	}
	return sum.Scale(1 / float64(len(boxes)))
}

// fitRoom scales the boxes' positions until they are spread like a square of the area they need.
func (s *state) fitRoom(boxes []int32) {
	centre := s.centroid(boxes)
	area, spread := 0.0, 1e-9
	for _, b := range boxes {
		area += (2*s.boxes[b].w + linkGap) * (2*s.boxes[b].h + linkGap)
		spread += square(s.at(b).Sub(centre).Len()) / float64(len(boxes))
	}
	growth := math.Sqrt(area/4/spread) - 1
	for _, b := range boxes {
		s.carry(b, s.at(b).Sub(centre).Scale(growth))
	}
}

// separateSiblings fixes boxes from the centre outwards. One that meets a fixed box slides
// away from the centre until it is free.
func (s *state) separateSiblings(ctx context.Context, boxes []int32) {
	// With no time left, a large heap is put in rows instead.
	const hurriedSlides = 20_000
	centre := s.centroid(boxes)
	order := slices.Clone(boxes)
	slices.SortStableFunc(order, func(a, b int32) int {
		return cmp.Compare(s.at(a).Sub(centre).Len(), s.at(b).Sub(centre).Len())
	})
	fixed := newOccupancy(s.boxes, boxes)
	late := 0 // slides since ctx ended
	for _, b := range order {
		if late > hurriedSlides {
			s.shelve(boxes)
			return
		}
		r := s.boxes[b].grown(boxClearance / 2.5)
		var away geom.Point
		for slides := 0; ; slides++ {
			blocker, blocked := fixed.meets(r)
			if !blocked {
				break
			}
			if ctx.Err() != nil {
				late++
			}
			if slides == 0 {
				away = r.centre().Sub(centre).Unit().Add(direction(2 * math.Pi * s.rng.Float64()).Scale(0.3)).Unit()
			}
			// Strides grow, so that a heap of boxes is crossed in few of them.
			stride := distanceToClear(r, blocker, away) + boxClearance + float64(slides*slides)
			r.x, r.y = r.x+stride*away.X, r.y+stride*away.Y
		}
		s.carry(b, r.centre().Sub(s.at(b)))
		fixed.add(r)
	}
}

// shelve sets boxes in rows on a square page, leaves apart from groups, each about where it was.
func (s *state) shelve(boxes []int32) {
	order := slices.Clone(boxes)
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.items[a].kind, s.items[b].kind), cmp.Compare(s.boxes[a].y, s.boxes[b].y), int(a-b))
	})
	area := 0.0
	for _, b := range boxes {
		area += (2*s.boxes[b].w + linkGap) * (2*s.boxes[b].h + linkGap)
	}
	corner := s.centroid(boxes).Sub(geom.Point{X: 1, Y: 1}.Scale(math.Sqrt(area) / 2))
	for len(order) > 0 {
		count, width, height := 0, 0.0, 0.0
		for ; count < len(order) && width*width <= area; count++ {
			box := &s.boxes[order[count]]
			width, height = width+2*box.w+linkGap, max(height, 2*box.h+linkGap)
		}
		slices.SortFunc(order[:count], func(a, b int32) int { return cmp.Or(cmp.Compare(s.boxes[a].x, s.boxes[b].x), int(a-b)) })
		x := corner.X
		for _, b := range order[:count] {
			s.carry(b, geom.Point{X: x + s.boxes[b].w, Y: corner.Y + height/2}.Sub(s.at(b)))
			x += 2*s.boxes[b].w + linkGap
		}
		order, corner.Y = order[count:], corner.Y+height
	}
}

// distanceToClear is how far r must go along the unit vector u to leave blocker.
func distanceToClear(r, blocker rect, u geom.Point) float64 {
	alongX := (r.w + blocker.w + math.Copysign(1, u.X)*(blocker.x-r.x)) / math.Abs(u.X)
	alongY := (r.h + blocker.h + math.Copysign(1, u.Y)*(blocker.y-r.y)) / math.Abs(u.Y)
	return min(alongX, alongY)
}

// An occupancy is a hashed grid of boxes.
type occupancy struct {
	w, h  float64 // of a cell
	cells map[[2]int64][]rect
}

// newOccupancy sizes cells so that the members together cover few of them, whatever their shapes.
func newOccupancy(boxes []rect, members []int32) *occupancy {
	var w2, h2 float64
	for _, b := range members {
		w2, h2 = w2+square(boxes[b].w), h2+square(boxes[b].h)
	}
	n := float64(len(members))
	return &occupancy{4*math.Sqrt(w2/n) + boxMargin, 4*math.Sqrt(h2/n) + boxMargin, make(map[[2]int64][]rect, len(members))}
}

func (o *occupancy) under(r rect, yield func(cell [2]int64) bool) {
	for x := int64(math.Floor((r.x - r.w) / o.w)); x <= int64(math.Floor((r.x+r.w)/o.w)); x++ {
		for y := int64(math.Floor((r.y - r.h) / o.h)); y <= int64(math.Floor((r.y+r.h)/o.h)); y++ {
			if !yield([2]int64{x, y}) {
				return
			}
		}
	}
}

func (o *occupancy) add(r rect) {
	o.under(r, func(cell [2]int64) bool {
		o.cells[cell] = append(o.cells[cell], r)
		return true
	})
}

func (o *occupancy) meets(r rect) (blocker rect, blocked bool) {
	o.under(r, func(cell [2]int64) bool {
		for _, other := range o.cells[cell] {
			if r.gap(&other) < 0 {
				blocker, blocked = other, true
				break
			}
		}
		return !blocked
	})
	return blocker, blocked
}
