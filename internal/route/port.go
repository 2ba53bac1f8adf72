package route

import (
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
)

// mostRim is the most that may lie between a cell and the outline, beyond the least on any side, without being another cell.
const mostRim = 8

// axes are the four ways out of a box, counter-clockwise from east.
var axes = [4]geom.Point{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}}

// An Exit is a place where an edge may leave a node.
type Exit struct {
	At  geom.Point // on the outline
	Out geom.Point // the unit vector along which to leave: an axis, or a diagonal at a corner's compass point
	// Play is how far At may slide to either side and still show the same port.
	Play float64
}

// PortBox returns the box of the cell that a port names, relative to the centre of a sized node.
func PortBox(n *diagram.Node, port string, fonts *measure.Fonts) (box geom.Rect, found bool) {
	box, found = bodyOf(n, fonts).cells[port]
	return geom.Rect{Min: box.Min.Sub(n.Pos), Max: box.Max.Sub(n.Pos)}, found
}

// PortExits returns the places, relative to the centre of a sized node, where an edge shows the given port and compass
// point. There are none if the node has no such cell and no compass point is given.
func PortExits(n *diagram.Node, port string, compass diagram.Compass, fonts *measure.Fonts) []Exit {
	b := bodyOf(n, fonts)
	exits := b.exits(port, compass)
	for i := range exits {
		exits[i].At = exits[i].At.Sub(n.Pos)
	}
	return exits
}

func (b *body) exits(port string, compass diagram.Compass) []Exit {
	toward := compass.Direction()
	cell, hasCell := b.cells[port]
	if !hasCell {
		if toward == (geom.Point{}) {
			return nil
		}
		size := b.outline.Box.Size()
		return []Exit{{At: b.outline.Exit(b.outline.Box.Centre(), geom.Point{X: toward.X * size.W, Y: toward.Y * size.H}), Out: toward.Unit()}}
	}
	if _, isInner := b.innerCell(port); isInner && toward == (geom.Point{}) {
		return b.offCentre(cell)
	}
	// A compass point on a side that other cells cover cannot be reached, so the nearest corner stands for it.
	const cornerInset = 2
	open := b.openSides(cell)
	facing := slices.DeleteFunc(slices.Clone(open), func(x Exit) bool { return x.Out.Dot(toward) <= 0 })
	if len(facing) > 0 {
		open = facing
	}
	for i := 0; i < len(open) && toward != (geom.Point{}); i++ {
		along := open[i].Out.Left()
		slide := along.Scale(along.Dot(toward) * max(0, reach(cell.Size(), along)-cornerInset))
		open[i].At, open[i].Play = b.outline.Exit(cell.Centre().Add(slide), open[i].Out), 0
	}
	return open
}

// innerCell returns the cell that a port names, if others surround it. An end on the outline would point at one of those.
func (b *body) innerCell(port string) (cell geom.Rect, isInner bool) {
	cell, found := b.cells[port]
	inside := b.table.Grow(-mostRim)
	return cell, found && inside.Contains(cell.Min) && inside.Contains(cell.Max)
}

// offCentre returns the exits of an inner cell. They pass the middle of the cells in between, where the text is.
func (b *body) offCentre(cell geom.Rect) []Exit {
	const offShare = 0.75 // of half the cell's side
	exits := b.openSides(cell)
	for i := range exits {
		x, along := &exits[i], exits[i].Out.Left()
		x.At, x.Play = b.outline.Exit(cell.Centre().Add(along.Scale(offShare*reach(cell.Size(), along))), x.Out), 0
	}
	return exits
}

// openSides returns the sides of a cell that no other cell parts from the outline.
func (b *body) openSides(cell geom.Rect) []Exit {
	const playShare = 0.55 // of the side: an end on a rule between two cells would show neither
	var all [4]Exit
	var depths, rims [4]float64
	var cells []geom.Point
	for _, other := range b.cells {
		cells = append(cells, other.Min, other.Max)
	}
	named := geom.Bounds(cells...)
	for i, out := range axes {
		all[i] = Exit{b.outline.Exit(cell.Centre(), out), out, playShare * reach(cell.Size(), out.Left())}
		depths[i] = all[i].At.Sub(cell.Centre()).Len() - reach(cell.Size(), out)
		rims[i] = named.Centre().Sub(cell.Centre()).Dot(out) + reach(named.Size(), out) - reach(cell.Size(), out)
	}
	var open []Exit
	for i := range all {
		if depths[i] <= slices.Min(depths[:])+mostRim && rims[i] <= mostRim {
			open = append(open, all[i])
		}
	}
	if open == nil { // an inner cell is reached along its row
		return []Exit{all[0], all[2]}
	}
	return open
}

// ports returns the exits that an edge's ports allow at its source and its target: none where it has no port.
func (p *Picture) ports(e *diagram.Edge) (exits [2][]Exit) {
	x := e.Extra
	if x == nil || p.d.Dots {
		return exits
	}
	at := func(end diagram.End, port string, compass diagram.Compass) []Exit {
		if p.Shown(end) != end {
			return nil
		}
		b := p.body(end)
		return b.exits(port, compass)
	}
	return [2][]Exit{at(e.Source, x.SourcePort, x.SourceCompass), at(e.Target, x.TargetPort, x.TargetCompass)}
}

func (p *Picture) hasPorts(e *diagram.Edge) bool {
	exits := p.ports(e)
	return exits[0] != nil || exits[1] != nil
}

// nearestAxis returns the one of the axes that is closest to a direction; of two, the upright one.
func nearestAxis(direction geom.Point) geom.Point {
	if math.Abs(direction.X) > math.Abs(direction.Y) {
		return geom.Point{X: math.Copysign(1, direction.X)}
	}
	return geom.Point{Y: math.Copysign(1, direction.Y)}
}
