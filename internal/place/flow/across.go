package flow

import (
	"math"

	"icconv/internal/numeric/tension"
	"icconv/internal/place/flow/order"
)

// grain is the number of the solver's whole units in a point.
const grain = 4

func grains(length float64) int { return int(math.Ceil(length*grain - 1e-6)) }

const (
	leastLineSep, mostLineSep = 7, 14 // between two edges that pass a row
	leastLineGap              = 10    // between such an edge and a node
	leastSideGap              = 10    // between a frame and what is outside it
)

// chooseLineSep keeps long edges well apart where they are few, and close where they would widen the page.
func (d *drawing) chooseLineSep() {
	const roomForLines = 220 // points in the fullest row
	most := 1
	for _, b := range d.bands {
		lines := 0
		for _, it := range b.items {
			if it.kind == order.LineBlock && !b.ofLabels {
				lines++
			}
		}
		most = max(most, lines)
	}
	d.lineSep = max(leastLineSep, min(mostLineSep, d.NodeSep, roomForLines/float64(most)))
	d.lineGap = max(leastLineGap, min(d.NodeSep, d.lineSep+4))
}

// Weights of what x's are chosen for.
const (
	compactWeight = 1  // each row's width
	pageWeight    = 12 // the drawing's width: less than the slant of an edge of weight 1, so it only settles ties
	lineWeight    = 16 // a long edge's slant at either end
	shortWeight   = 32 // the slant of an edge between neighbouring rows
	frameWeight   = 64 // a group's width
	kinkFactor    = 2  // for a slant that bends an edge in its middle
	columnFactor  = 50 // for an edge between nodes of one column
)

// separation returns the least distance between the x's of two neighbours in a band.
func (d *drawing) separation(left, right *item) float64 {
	gap := d.NodeSep
	leftLine, rightLine := left.kind == order.LineBlock, right.kind == order.LineBlock
	switch {
	case right.joinsLeft:
		gap = 0
	case left.kind == order.LeftSide:
		gap = -d.frames[left.index].margins.Min.X
		if rightLine {
			gap = max(gap, leastLineGap)
		}
	case right.kind == order.RightSide:
		gap = d.frames[right.index].margins.Max.X
		if leftLine {
			gap = max(gap, leastLineGap)
		}
	case left.kind == order.RightSide && right.kind == order.LeftSide && d.Groups[left.index].Lane:
		gap = 0
	case left.kind == order.RightSide || right.kind == order.LeftSide:
		gap = max(leastSideGap, d.NodeSep/2)
	case leftLine && d.courses[left.index].Hidden || rightLine && d.courses[right.index].Hidden:
		gap = d.NodeSep / 2
	case leftLine && rightLine:
		gap = d.lineSep
	case leftLine || rightLine:
		gap = max(d.lineGap, d.NodeSep/2)
	}
	return left.right + gap + right.left
}

// weight returns how much it matters that a course is upright.
func (d *drawing) weight(c *course) int64 {
	weight := min(c.Weight, mostWeight)
	if column := d.Nodes[c.From.Node].Column; column != 0 && column == d.Nodes[c.To.Node].Column {
		weight = max(weight, 1) * columnFactor
	}
	if !c.isLong() {
		return max(2, int64(weight*shortWeight))
	}
	return max(2, int64(weight*lineWeight))
}

// offset returns where a piece meets one of its items, as far as that is known before the x's are.
func (d *drawing) offset(p *piece, side int) float64 {
	e := [2]*end{p.top, p.bottom}[side]
	if isNode(p.items[side]) && (e.exit != nil || d.Shape == Ortho && !isNode(p.items[1-side])) {
		return e.anchor.X
	}
	return 0
}

// solveAcross finds the x's with the least weighted slant, as Gansner et al. do.
func (d *drawing) solveAcross() {
	var s tension.System
	for range d.variables {
		s.Point()
	}
	d.furtherBounds = map[int][]bound{}
	d.separate(&s)
	d.narrow(&s)
	for _, c := range d.courses {
		if c == nil {
			continue
		}
		for _, p := range c.pieces {
			weight := d.weight(c)
			if !isNode(p.items[0]) && !isNode(p.items[1]) || !c.isLong() && len(c.passes) > 0 {
				weight *= kinkFactor
			}
			// What stands between a fan and a single node goes with the single one.
			for side, it := range p.items {
				if isNode(it) && len(d.boxes[it.index].ends[1-side]) == 1 {
					weight += 2 * compactWeight
				}
			}
			s.Pull(p.items[0].variable, p.items[1].variable, int(math.Round((d.offset(p, 0)-d.offset(p, 1)+p.lean)*grain)), weight)
		}
	}
	for _, f := range d.flats {
		d.spanFlat(&s, f)
	}
	for g := range d.frames {
		f := &d.frames[g]
		s.Require(f.sides[0], f.sides[1], grains(d.Groups[g].Least.W))
		s.Prefer(f.sides[1], f.sides[0], 0, frameWeight)
		d.reserveTitle(&s, g)
	}
	d.keepPlaces(&s)
	d.xs = d.xs[:0]
	for _, x := range s.Solve(d.ctx, solverSteps) {
		d.xs = append(d.xs, float64(x)/grain)
	}
	d.readXs()
}

func (d *drawing) readXs() {
	for _, b := range d.bands {
		for _, it := range b.items {
			it.x = d.xs[it.variable]
		}
	}
}

// separate keeps neighbours apart. Lines that are neighbours in many bands need one bound.
func (d *drawing) separate(s *tension.System) {
	type neighbour struct{ right, gap int }
	latest := make([]neighbour, d.variables)
	for _, b := range d.bands {
		for i := 1; i < len(b.items); i++ {
			left, right := b.items[i-1], b.items[i]
			next := neighbour{right.variable + 1, grains(d.separation(left, right))}
			if latest[left.variable] == next {
				continue
			}
			latest[left.variable] = next
			s.Require(left.variable, right.variable, next.gap)
			if right.joinsLeft || right.kind == order.LeftSide && d.Groups[right.index].Lane || left.kind == order.RightSide && d.Groups[left.index].Lane {
				s.Prefer(right.variable, left.variable, -next.gap, columnFactor*shortWeight)
			} else if isNode(right) && len(d.boxes[right.index].ends[0])+len(d.boxes[right.index].ends[1]) == 0 {
				s.Prefer(right.variable, left.variable, -next.gap, compactWeight)
			}
		}
	}
}

// narrow keeps each band, and the page, no wider than it needs to be.
func (d *drawing) narrow(s *tension.System) {
	pageLeft, pageRight := s.Point(), s.Point()
	s.Prefer(pageRight, pageLeft, 0, pageWeight)
	for _, b := range d.bands {
		if len(b.items) == 0 {
			continue
		}
		first, last := b.items[0], b.items[len(b.items)-1]
		s.Require(pageLeft, first.variable, grains(first.left))
		s.Require(last.variable, pageRight, grains(last.right))
		if first != last {
			s.Prefer(last.variable, first.variable, 0, compactWeight)
		}
	}
}

// spanFlat keeps a flat edge short, but long enough to see.
func (d *drawing) spanFlat(s *tension.System, f *flat) {
	left, right := &d.boxes[f.ends[0].Node], &d.boxes[f.ends[1].Node]
	s.Prefer(right.variable, left.variable, 0, max(1, int64(min(f.Weight, mostWeight)*shortWeight)))
	from, to, length := left.variable, right.variable, float64(f.MinRows)*d.NodeSep
	if !f.Hidden && f.way == 0 {
		length = max(length, leastFlatLength)
	}
	if g := f.ends[0].Clip; g != NoGroup {
		from = d.frames[g].sides[1]
	} else {
		length += d.Nodes[left.index].Size.W / 2
	}
	if g := f.ends[1].Clip; g != NoGroup {
		to = d.frames[g].sides[0]
	} else {
		length += d.Nodes[right.index].Size.W / 2
	}
	d.require(s, bound{from, to, length})
}

// A bound keeps two variables at least gap apart.
type bound struct {
	left, right int
	gap         float64
}

// require adds a bound that is not between neighbours in a band.
func (d *drawing) require(s *tension.System, b bound) {
	s.Require(b.left, b.right, grains(b.gap))
	d.furtherBounds[b.left], d.furtherBounds[b.right] = append(d.furtherBounds[b.left], b), append(d.furtherBounds[b.right], b)
}

// keepPlaces holds nodes near where an earlier drawing had them.
func (d *drawing) keepPlaces(s *tension.System) {
	origin := s.Point()
	for v, node := range d.Nodes {
		if node.Previous != nil {
			s.Pull(origin, d.boxes[v].variable, int(math.Round(node.Previous.X*grain)), 4*shortWeight)
		}
	}
}

// widenFrames centres the members of the groups that are wider than they need, and reports whether there were any.
func (d *drawing) widenFrames() (widened bool) {
	spare := make([][2]float64, len(d.frames))
	for g := range spare {
		spare[g] = [2]float64{math.Inf(1), math.Inf(1)}
	}
	for _, b := range d.bands {
		for i := 1; i < len(b.items); i++ {
			left, right := b.items[i-1], b.items[i]
			slack := right.x - left.x - d.separation(left, right)
			if left.kind == order.LeftSide && right.kind != order.RightSide {
				spare[left.index][0] = min(spare[left.index][0], slack)
			}
			if right.kind == order.RightSide && left.kind != order.LeftSide {
				spare[right.index][1] = min(spare[right.index][1], slack)
			}
		}
	}
	for g := range d.frames {
		if each := (spare[g][0] + spare[g][1]) / 2; each > 1 && !math.IsInf(each, 1) {
			f := &d.frames[g]
			f.margins.Min.X, f.margins.Max.X, widened = f.margins.Min.X-each, f.margins.Max.X+each, true
		}
	}
	return widened
}
