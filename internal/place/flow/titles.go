package flow

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/numeric/tension"
	"icconv/internal/place/flow/order"
)

// titleClear is how near an edge may come to a title.
const titleClear = 4

// slotClear is how near the room that is kept for a title comes to an edge.
const slotClear = titleClear + 4

// A titleSlot is room that is kept for a title across the flow, between two things that enter its group.
type titleSlot struct {
	variable    int   // the title's left end
	left, right *item // nil at the frame's side
}

// placeTitles slides each title to where no edge meets it. Where there is no such place it makes room for the next
// round, and reports false.
func (d *drawing) placeTitles(routes []Route) (clear bool) {
	clear = true
	var lines [][]geom.Point
	var bounds []geom.Rect
	for g := range d.frames {
		f, title := &d.frames[g], &d.Groups[g].Title
		if title.Size.W == 0 {
			continue
		}
		if lines == nil {
			for i := range routes {
				lines = append(lines, routes[i].polyline())
				bounds = append(bounds, geom.Bounds(lines[i]...).Grow(1))
			}
		}
		axis := geom.Point{X: math.Abs(title.Side.Y), Y: math.Abs(title.Side.X)}
		length := axis.Dot(geom.Point{X: title.Size.W, Y: title.Size.H})
		play := geom.Point{X: (f.box.Size().W-title.Size.W)/2 - title.Inset.X, Y: (f.box.Size().H-title.Size.H)/2 - title.Inset.Y}
		middle, slide := f.box.Centre().Add(geom.Point{X: title.Side.X * play.X, Y: title.Side.Y * play.Y}), max(0, axis.Dot(play))
		strip := geom.RectAround(middle.Sub(axis.Scale(slide)), title.Size).Union(geom.RectAround(middle.Add(axis.Scale(slide)), title.Size)).Grow(1)
		var blocked [][2]float64 // for the title's centre, from middle
		for i, line := range lines {
			if d.Edges[i].Hidden || !bounds[i].Overlaps(strip) || d.isCutOutside(&d.Edges[i], g) {
				continue
			}
			for k := 1; k < len(line); k++ {
				if enter, leave, hit := strip.Clip(line[k-1], line[k]); hit {
					a, b := line[k-1].Lerp(line[k], enter).Sub(middle).Dot(axis), line[k-1].Lerp(line[k], leave).Sub(middle).Dot(axis)
					blocked = append(blocked, [2]float64{min(a, b) - length/2 - titleClear, max(a, b) + length/2 + titleClear})
				}
			}
		}
		offset, found := nearestFree(blocked, -slide, slide, (2*title.Along-1)*slide)
		f.title = middle.Add(axis.Scale(offset))
		if found || d.Shape == Straight {
			continue
		}
		clear = false
		if axis.X > 0 {
			d.chooseTitleSlot(g)
		} else {
			d.lengthenForTitle(f, blocked, slide)
		}
	}
	return clear
}

// isCutOutside reports whether an edge ends on a frame before it gets to a group's title.
func (d *drawing) isCutOutside(e *Edge, g int) bool {
	return e.From.Clip != NoGroup && d.holds(e.From.Clip, g) || e.To.Clip != NoGroup && d.holds(e.To.Clip, g)
}

// nearestFree returns the place from low to high that is nearest to wanted and in none of the blocked stretches.
func nearestFree(blocked [][2]float64, low, high, wanted float64) (place float64, found bool) {
	slices.SortFunc(blocked, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	place = wanted
	for _, b := range append(blocked, [2]float64{high, high}) {
		if end := min(b[0], high); end >= low-0.01 {
			if x := max(low, min(end, wanted)); !found || math.Abs(x-wanted) < math.Abs(place-wanted)-0.5 {
				place, found = x, true
			}
		}
		low = max(low, b[1])
	}
	return place, found
}

// lengthenForTitle adds to the end of a frame where a title along the flow lacks least.
func (d *drawing) lengthenForTitle(f *frame, blocked [][2]float64, slide float64) {
	before, after := -slide-blocked[0][0], 0.0
	for _, b := range blocked {
		after = max(after, b[1]-slide)
	}
	if before <= after {
		f.margins.Min.Y -= before + 1
	} else {
		f.margins.Max.Y += after + 1
	}
}

// titleRim returns the band and the rim that a title across the flow stands by.
func (d *drawing) titleRim(g int) (*band, int) {
	if d.Groups[g].Title.Side.Y > 0 {
		return d.frames[g].last, 1
	}
	return d.frames[g].first, 0
}

// entering returns the x's, from an item's own, at which edges pass a rim on their way to it or past it.
func (d *drawing) entering(it *item, rim, g int) (low, high float64, enters bool) {
	if it.kind == order.LineBlock {
		return 0, 0, !d.courses[it.index].Hidden
	}
	if !isNode(it) {
		return 0, 0, false
	}
	low, high = math.Inf(1), math.Inf(-1)
	for _, e := range d.boxes[it.index].ends[rim] {
		if !e.isArc && !d.isCutOutside(&d.Edges[e.edge], g) {
			play := 0.0
			if e.exit != nil {
				play = e.exit.Play
			}
			low, high, enters = min(low, e.anchor.X-play), max(high, e.anchor.X+play), true
		}
	}
	if ends := d.boxes[it.index].ends[rim]; !slices.ContainsFunc(ends, func(e *end) bool { return e.exit != nil }) {
		high = min(d.Nodes[it.index].Core.X, float64(len(ends)-1)*endPitch/2)
		low = -high
	}
	return low, high, enters
}

// chooseTitleSlot keeps the widest space between the edges that enter a group for its title.
func (d *drawing) chooseTitleSlot(g int) {
	f := &d.frames[g]
	if f.slot != nil {
		return
	}
	b, rim := d.titleRim(g)
	f.slot, f.margins.Min.X, f.margins.Max.X = &titleSlot{variable: d.variable()}, d.Groups[g].Margins.Min.X, d.Groups[g].Margins.Max.X
	var left *item
	from, widest := f.box.Min.X, math.Inf(-1)
	consider := func(right *item, to float64) {
		// The left end is where a title is looked for, so another place must be plainly better.
		const leftBonus = 8
		if width := to - from; width > widest+leftBonus {
			f.slot.left, f.slot.right, widest = left, right, width
		}
	}
	for _, it := range b.items {
		if low, high, enters := d.entering(it, rim, g); enters && f.box.Min.X < it.x && it.x < f.box.Max.X {
			consider(it, it.x+low)
			left, from = it, it.x+high
		}
	}
	consider(nil, f.box.Max.X)
}

func (d *drawing) reserveTitle(s *tension.System, g int) {
	f, title := &d.frames[g], &d.Groups[g].Title
	if f.slot == nil {
		return
	}
	_, rim := d.titleRim(g)
	d.require(s, bound{f.sides[0], f.slot.variable, title.Inset.X})
	d.require(s, bound{f.slot.variable, f.sides[1], title.Size.W + title.Inset.X})
	if it := f.slot.left; it != nil {
		_, high, _ := d.entering(it, rim, g)
		d.require(s, bound{it.variable, f.slot.variable, high + slotClear})
	}
	if it := f.slot.right; it != nil {
		low, _, _ := d.entering(it, rim, g)
		d.require(s, bound{f.slot.variable, it.variable, title.Size.W + slotClear - low})
	}
}

// besideTitles narrows the stretch in which edges may end on one side of a node to what no title stands over.
func (d *drawing) besideTitles(b *box, way, low, high float64) (float64, float64) {
	for g := d.Nodes[b.index].Group; g != NoGroup; g = d.Groups[g].Parent {
		slot := d.frames[g].slot
		if by, rim := d.titleRim(g); slot == nil || by != b.band || float64(2*rim-1) != way {
			continue
		}
		if start := d.xs[slot.variable] - b.x; slot.right == &b.item {
			low = min(high, max(low, start+d.Groups[g].Title.Size.W+slotClear))
		} else if slot.left == &b.item {
			high = max(low, min(high, start-slotClear))
		}
	}
	return low, high
}

// wallOffTitles keeps the points on a rim out of the room that is kept for titles.
func (d *drawing) wallOffTitles(b *band, rim int, points []*point) {
	for g := range d.frames {
		slot := d.frames[g].slot
		by, side := d.titleRim(g)
		if slot == nil || by != b {
			continue
		}
		low := d.xs[slot.variable]
		high := low + d.Groups[g].Title.Size.W
		for _, p := range points {
			if side != rim && p.twin == nil {
				continue
			}
			if p.home <= low {
				p.walls[1] = min(p.walls[1], low-titleClear)
			} else if p.home >= high {
				p.walls[0] = max(p.walls[0], high+titleClear)
			}
		}
	}
}
