package route

import (
	"cmp"
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
)

// portClearance is how far from its node an edge runs when it has to go round it.
const portClearance = 14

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

// openSides returns the sides of a cell that no other cell parts from the outline.
func (b *body) openSides(cell geom.Rect) []Exit {
	const playShare = 0.7 // of the side: an end on a rule between two cells would show neither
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
	if open == nil { // an inner cell: its row shows it best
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

// A portEnd is one end of an edge that has a port at one end at least.
type portEnd struct {
	box  geom.Rect
	exit *Exit      // nil if this end has no port
	goal geom.Point // where the edge heads from here
}

// way returns the edge's course from this end to a point that sees its goal.
func (end *portEnd) way() []geom.Point {
	if end.exit == nil {
		return []geom.Point{end.box.Centre()}
	}
	return roundTo(end.box, *end.exit, end.goal)
}

// routePorted routes the edges that have a port at one end at least.
func (r *router) routePorted(edges []int) {
	ends := make([][2]portEnd, len(edges))
	sharing := map[Exit][]*portEnd{}
	for n, i := range edges {
		ends[n] = r.chooseExits(&r.d.Edges[i])
		for k := range ends[n] {
			if end := &ends[n][k]; end.exit != nil && !r.Hidden(&r.d.Edges[i]) {
				sharing[*end.exit] = append(sharing[*end.exit], end)
			}
		}
	}
	for exit, users := range sharing {
		spreadOver(exit, users)
	}
	for n, i := range edges {
		r.setRoute(i, r.betweenPorts(i, ends[n]))
	}
}

func (r *router) chooseExits(e *diagram.Edge) [2]portEnd {
	exits, ends := r.ports(e), [2]portEnd{{box: r.box(e.Source)}, {box: r.box(e.Target)}}
	// Each end's way out depends on the other's, so the first is chosen again once the second is known.
	for _, k := range [3]int{0, 1, 0} {
		end, far := &ends[k], ends[1-k].way()
		end.goal = far[len(far)-1]
		if exits[k] != nil {
			end.exit = new(cheapest(exits[k], func(x Exit) float64 {
				way := roundTo(end.box, x, end.goal)
				return geom.Length(way) + end.goal.Sub(way[len(way)-1]).Len() + 2*portClearance*float64(len(way))
			}))
		}
	}
	return ends
}

// spreadOver parts the ends that share an exit as far as it allows, in the order of their goals.
func spreadOver(exit Exit, users []*portEnd) {
	along := exit.Out.Left()
	bearing := func(end *portEnd) float64 {
		toward := end.goal.Sub(exit.At)
		return math.Atan2(toward.Dot(along), toward.Dot(exit.Out))
	}
	slices.SortStableFunc(users, func(a, b *portEnd) int { return cmp.Compare(bearing(a), bearing(b)) })
	gaps := float64(len(users) - 1)
	step := min(endSpacing, 2*exit.Play/max(gaps, 1))
	for k, end := range users {
		end.exit.At = exit.At.Add(along.Scale(step * (float64(k) - gaps/2)))
	}
}

// betweenPorts returns the route of the edge i between its chosen exits.
func (r *router) betweenPorts(i int, ends [2]portEnd) *diagram.Route {
	first, last := ends[0].way(), ends[1].way()
	slices.Reverse(last)
	var own []geom.Rect
	for _, end := range ends {
		if end.exit != nil {
			own = append(own, end.box.Grow(-grazing))
		}
	}
	middle := []geom.Point{first[len(first)-1], last[0]}
	if r.Shape != diagram.EdgesStraight {
		middle = r.wayAround(i, [2]geom.Point(middle), own)
	}
	way := slices.Concat(first[:len(first)-1], middle, last[1:])
	if r.Shape == diagram.EdgesPolyline || r.Shape == diagram.EdgesStraight {
		return &diagram.Route{Points: way}
	}
	return smoothed(way)
}

// roundTo returns the way from an exit of box to a point that sees goal.
func roundTo(box geom.Rect, exit Exit, goal geom.Point) []geom.Point {
	if goal.Sub(exit.At).Unit().Dot(exit.Out) > 0.2 || box.Contains(goal) {
		return []geom.Point{exit.At}
	}
	out := nearestAxis(exit.Out)
	centre, size := box.Centre(), box.Size()
	beyond := func(p, direction geom.Point) geom.Point {
		return p.Add(direction.Scale(reach(size, direction) + portClearance - p.Sub(centre).Dot(direction)))
	}
	way := []geom.Point{exit.At, beyond(exit.At, out)}
	side := out.Left()
	if goal.Sub(centre).Dot(side) < 0 {
		side = side.Scale(-1)
	}
	for _, direction := range [2]geom.Point{side, out.Scale(-1)} {
		last := way[len(way)-1]
		if _, _, blocked := box.Grow(3).Clip(last, goal); !blocked {
			break
		}
		way = append(way, beyond(last, direction))
	}
	return way
}

// nearestAxis returns the one of the axes that is closest to a direction; of two, the upright one.
func nearestAxis(direction geom.Point) geom.Point {
	if math.Abs(direction.X) > math.Abs(direction.Y) {
		return geom.Point{X: math.Copysign(1, direction.X)}
	}
	return geom.Point{Y: math.Copysign(1, direction.Y)}
}
