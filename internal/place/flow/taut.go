package flow

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
)

// pullTaut shortens each edge that runs straight, like a string, between the boxes and the other edges.
func (d *drawing) pullTaut() {
	d.setLimits()
	if d.Shape == Ortho {
		return
	}
	var courses []*course
	for _, c := range d.courses {
		if c != nil && c.twin == nil && !c.Hidden {
			courses = append(courses, c)
		}
	}
	// An edge can only move once its neighbour has, so they are taken from each side in turn.
	slices.SortStableFunc(courses, func(a, b *course) int { return cmp.Compare(a.middle(), b.middle()) })
	d.pullAll(courses)
	winding := slices.DeleteFunc(slices.Clone(courses), func(c *course) bool { return !d.isBetterUpright(c) })
	if len(winding) == 0 {
		return
	}
	d.setLimits()
	for _, c := range winding {
		for _, it := range c.passes {
			if !it.band.ofLabels {
				it.points[0].limits, it.points[1].limits = [2]float64{it.x, it.x}, [2]float64{it.x, it.x}
			}
		}
	}
	d.pullAll(courses)
}

// isBetterUpright reports whether a taut course winds round several things, and has its line near enough to its ends.
// One long upright stretch is then calmer.
func (d *drawing) isBetterUpright(c *course) bool {
	const mostAside = 5 // rows' separations
	if !c.isLong() || len(d.Edges) > mostSweptEdges {
		return false
	}
	line := c.passes[len(c.passes)/2].x
	return max(math.Abs(line-c.top.gate.home), math.Abs(line-c.bottom.gate.home)) <= mostAside*d.RowSep && len(simplified(d.cornersOf(c))) > 3
}

func (d *drawing) pullAll(courses []*course) {
	const rounds = 4
	var gates []gate
	for round := range rounds {
		for _, c := range courses {
			gates = d.pull(c, gates[:0])
			if round == rounds-2 {
				c.steadyLabel()
			}
		}
		slices.Reverse(courses)
	}
}

func (c *course) middle() float64 {
	return c.pieces[len(c.pieces)/2].points[0].home + c.bottom.gate.home
}

// setLimits puts every point at home, and says how far it may go.
func (d *drawing) setLimits() {
	for _, b := range d.bands {
		for _, rim := range b.rims {
			for _, p := range rim {
				clear := d.lineGap
				if p.twin == nil {
					clear = wallClear
				}
				p.x, p.limits = p.home, [2]float64{min(p.home, p.walls[0]+clear+p.labelRoom(-1)), max(p.home, p.walls[1]-clear-p.labelRoom(1))}
				p.sep = d.lineSep
				if p.item.joinsLeft || p.right != nil && p.right.item.joinsLeft {
					p.limits = [2]float64{p.home, p.home}
				}
			}
		}
	}
	for _, b := range d.bands {
		for way, n := 0, len(b.tangles); way < 2; way++ {
			sign, fence := float64(1-2*way), math.Inf(-1)
			for k := range n {
				t := &b.tangles[[2]int{k, n - 1 - k}[way]]
				for _, piece := range t.pieces {
					for _, p := range piece.points {
						limit := min(sign*p.home, max(sign*p.limits[way], fence+d.lineSep))
						if t.tracked {
							limit = sign * p.home
						}
						p.limits[way] = sign * limit
					}
				}
				if t.tracked {
					fence = max(sign*t.low, sign*t.high)
				}
			}
		}
	}
}

// labelRoom returns the room that an edge's label takes on one side of it.
func (p *point) labelRoom(side float64) float64 {
	switch {
	case p.item.labelSide != side:
		return 0
	case side < 0:
		return p.item.left
	}
	return p.item.right
}

// edge returns how far a point reaches to one side, with its label.
func (p *point) edge(side float64) float64 {
	if room := p.labelRoom(side); room > 0 {
		return side * (max(side*p.x, side*p.twin.x) + room)
	}
	return p.x
}

// limit returns how far a point may go to one side, as things stand.
func (p *point) limit(side float64) float64 {
	k := max(0, int(side))
	limit := side * p.limits[k]
	keepOff := func(q *point) {
		if next := [2]*point{q.left, q.right}[k]; next != nil {
			// Edges that stand well apart at home do not close up into a bundle.
			const airySep = 30
			sep := max(q.sep, min(airySep, math.Abs(next.home-q.home)-q.labelRoom(side)-next.labelRoom(-side)))
			if next.twin == nil || q.twin == nil {
				sep = min(leastLineSep, math.Abs(next.home-q.home))
			}
			if next.item == q.item {
				sep = min(sep, leastEndPitch)
			}
			limit = min(limit, side*next.edge(-side)-sep-p.labelRoom(side))
		}
	}
	keepOff(p)
	if p.labelRoom(side) > 0 {
		keepOff(p.twin)
		limit = min(limit, side*p.twin.walls[k]-wallClear-p.labelRoom(side))
	}
	return side * max(limit, side*p.x)
}

// steadyLabel limits how much an edge slants beside a label that is long in its direction, whose middle would else be far
// from it.
func (c *course) steadyLabel() {
	const mostSlant = 24
	const half = mostSlant / 2
	if c.label == nil || c.Label.H <= max(mostSlant, c.Label.W) {
		return
	}
	points := &c.label.points
	middle := (points[0].x + points[1].x) / 2
	if math.Abs(points[0].x-middle) <= half {
		return
	}
	line := middle
	if c.isLong() { // the end towards its line stays, or the edge would have to climb a step from there
		line = c.passes[len(c.passes)/2].x
		kept := points[cheapest(0, 1, func(k int) float64 { return math.Abs(points[k].x - line) })].x
		middle = kept + math.Copysign(half, middle-kept)
	}
	for k := range points {
		p := &points[k]
		p.x = max(p.limit(-1), min(p.limit(1), middle+math.Copysign(half, p.x-middle)))
		p.limits = [2]float64{max(p.limits[0], min(p.x, middle-half, line)), min(p.limits[1], max(p.x, middle+half, line))}
	}
}

// A gate is the stretch of a rim that an edge may pass.
type gate struct {
	point        *point
	y, low, high float64
}

func (d *drawing) anchorOf(e *end) geom.Point { return d.boxes[e.Node].centre().Add(e.anchor) }

// pull moves a course's points onto the shortest line through their gates, by the funnel method.
func (d *drawing) pull(c *course, gates []gate) []gate {
	for _, piece := range c.pieces {
		for side, p := range piece.points {
			gates = append(gates, gate{p, piece.items[side].band.y[1-side], p.limit(-1), p.limit(1)})
		}
	}
	apex, goal := d.anchorOf(c.top), d.anchorOf(c.bottom)
	gates = append(gates, gate{&point{}, goal.Y, goal.X, goal.X})
	for rest := gates; len(rest) > 0; {
		slope := func(x, y float64) float64 { return (x - apex.X) / max(y-apex.Y, 1e-3) }
		low, high, lowAt, highAt := math.Inf(-1), math.Inf(1), 0, 0
		bend, next := len(rest)-1, goal
		for i, g := range rest {
			left, right := slope(g.low, g.y), slope(g.high, g.y)
			if left > high {
				bend, next = highAt, geom.Point{X: rest[highAt].high, Y: rest[highAt].y}
				break
			}
			if right < low {
				bend, next = lowAt, geom.Point{X: rest[lowAt].low, Y: rest[lowAt].y}
				break
			}
			if left >= low {
				low, lowAt = left, i
			}
			if right <= high {
				high, highAt = right, i
			}
		}
		for _, g := range rest[:bend+1] {
			g.point.x = max(g.low, min(g.high, apex.X+slope(next.X, next.Y)*max(g.y-apex.Y, 1e-3)))
		}
		apex, rest = next, rest[bend+1:]
	}
	return gates
}
