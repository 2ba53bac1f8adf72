package flow

import (
	"icconv/internal/place/flow/order"
	"math"
)

// A point is where an edge passes the top or bottom rim of a band.
type point struct {
	x, home     float64
	sep         float64 // from its neighbours
	item        *item
	left, right *point // its neighbours on the rim
	// twin is where the edge passes the band's other rim, unless it ends in the band.
	twin *point
	// walls are the nearest boxes on its left and right, and limits how far it may go for those and other reasons.
	walls, limits [2]float64
}

// wallClear is how near an edge comes to a box beside the node that it leaves.
const wallClear = 9

// buildRims lists the points on each rim, each with its walls.
func (d *drawing) buildRims() {
	for _, b := range d.bands {
		for rim := range b.rims {
			b.rims[rim] = d.pointsOn(b, rim)
			for i, p := range b.rims[rim] {
				if i > 0 {
					p.left, b.rims[rim][i-1].right = b.rims[rim][i-1], p
				}
			}
		}
	}
}

func (d *drawing) pointsOn(b *band, rim int) []*point {
	points := b.rims[rim][:0]
	wall, open := math.Inf(-1), 0 // points[open:] have no wall on their right yet
	closeAt := func(x float64) {
		for _, p := range points[open:] {
			p.walls[1] = min(p.walls[1], x)
		}
		open = len(points)
	}
	for _, it := range b.items {
		if it.kind == order.LineBlock {
			if !d.courses[it.index].Hidden {
				it.points[rim] = point{home: it.x, item: it, twin: &it.points[1-rim], walls: [2]float64{wall, math.Inf(1)}}
				points = append(points, &it.points[rim])
			}
			continue
		}
		closeAt(it.x - it.left)
		if isNode(it) {
			points = d.appendGates(points, &d.boxes[it.index], rim, wall)
		}
		wall = it.x + it.right
	}
	if b.ofLabels && len(d.Groups) > 0 {
		d.openOwnSides(b, rim)
	}
	d.wallOffTitles(b, rim, points)
	return points
}

// openOwnSides lets an edge that enters or leaves a group cross its side within a band of labels, where it would else
// have to run upright.
func (d *drawing) openOwnSides(b *band, rim int) {
	for i, it := range b.items {
		if it.kind != order.LineBlock || it.labelSide != 0 {
			continue
		}
		c := d.courses[it.index]
		for k, step := range [2]int{-1, 1} {
			it.points[rim].walls[k] = math.Inf(step)
			for j := i + step; j >= 0 && j < len(b.items); j += step {
				side := b.items[j]
				if side.kind != order.LineBlock && d.holds(side.index, d.Nodes[c.top.Node].Group) == d.holds(side.index, d.Nodes[c.bottom.Node].Group) {
					it.points[rim].walls[k] = side.x
					break
				}
			}
		}
	}
}

// appendGates adds the points of a node's ends. They may slant out over its sides, unless something is there.
func (d *drawing) appendGates(points []*point, b *box, rim int, wall float64) []*point {
	half := d.Nodes[b.index].Size.W / 2
	walls := [2]float64{wall, math.Inf(1)}
	if b.left > half+1 {
		walls[0] = b.x - half - wallClear
	}
	if b.right > half+1 {
		walls[1] = b.x + half + wallClear
	}
	for _, e := range b.ends[rim] {
		if x := e.gate.home; e.isArc && e.toward.x < b.x {
			walls[0] = max(walls[0], x)
		} else if e.isArc {
			walls[1] = min(walls[1], x)
		}
	}
	for _, e := range b.ends[rim] {
		if e.isArc {
			continue
		}
		e.gate = point{home: e.gate.home, item: &b.item, walls: walls}
		if e.lead != nil && math.Abs(e.anchor.X) > half { // it runs along a side
			e.gate.walls = [2]float64{wall, e.gate.home + wallClear}
			if e.anchor.X > 0 {
				e.gate.walls = [2]float64{e.gate.home - wallClear, math.Inf(1)}
			}
		}
		points = append(points, &e.gate)
	}
	return points
}
