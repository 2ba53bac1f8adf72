package route

import (
	"math"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/shape"
)

const (
	loopDirections = 16
	loopHeight     = 22
	loopGrowth     = 9 // between nested loops
)

// drawLoops routes the given loops.
func (r *router) drawLoops(loops []int) {
	var ends []diagram.End
	ofEnd := map[diagram.End][]int{}
	var free []int
	for _, i := range loops {
		e := &r.d.Edges[i]
		if r.LoopSide == (geom.Point{}) && r.Shape != diagram.EdgesOrtho && !r.hasPorts(e) {
			free = append(free, i)
			continue
		}
		if ofEnd[e.Source] == nil {
			ends = append(ends, e.Source)
		}
		ofEnd[e.Source] = append(ofEnd[e.Source], i)
	}
	for _, end := range ends {
		side := r.LoopSide
		if side == (geom.Point{}) {
			side = cheapest(axes[:], func(out geom.Point) float64 { return r.sideCost(r.sideLoops(ofEnd[end], out), end) })
		}
		for _, loop := range r.sideLoops(ofEnd[end], side) {
			e := &r.d.Edges[loop.edge]
			r.setRoute(loop.edge, loop.route)
			if isLoose(e.Label) {
				e.Label.At = new(loop.label.Centre())
			}
		}
	}
	r.drawFreeLoops(free)
}

func (r *router) sideCost(loops []drawnLoop, end diagram.End) (cost float64) {
	for _, loop := range loops {
		cost += 2*r.space.lineCost(loop.route.Polyline(), end, end) + r.roomCost(loop.label)
	}
	return cost
}

// drawFreeLoops puts each loop where its node has the most room, around earlier loops once it has none left.
func (r *router) drawFreeLoops(loops []int) {
	directions := make([]int, loopDirections)
	for i := range directions {
		directions[i] = i
	}
	nested := map[diagram.End]*[loopDirections]int{}
	for _, i := range loops {
		e := &r.d.Edges[i]
		if nested[e.Source] == nil {
			nested[e.Source] = new([loopDirections]int)
		}
		depth := nested[e.Source]
		best := cheapest(directions, func(k int) float64 {
			// Straight out from a side looks tidier than from a corner.
			untidy := [4]float64{0, 0.2, 0.1, 0.2}[k%4]
			crowded := 2*float64(depth[(k+1)%loopDirections]+depth[(k+loopDirections-1)%loopDirections]) + 0.5*float64(depth[k])
			return untidy + crowded + r.loopCost(e, r.loop(e.Source, k, depth[k]))
		})
		r.setRoute(i, r.loop(e.Source, best, depth[best]))
		depth[best]++
	}
}

func (r *router) loopCost(e *diagram.Edge, loop *diagram.Route) float64 {
	line := loop.Polyline()
	cost := 2 * r.space.lineCost(line, e.Source, e.Source)
	tip := line[len(line)/2]
	out := tip.Sub(line[0].Lerp(line[len(line)-1], 0.5)).Unit()
	room := geom.Size{W: 16, H: 16}
	if e.Label != nil {
		room = r.fonts.Label(e.Label)
	}
	return cost + r.roomCost(geom.RectAround(tip.Add(out.Scale(reach(room, out)+labelGap)), room))
}

// loop returns the loop that leaves in the given one of the directions, around depth others.
func (r *router) loop(end diagram.End, direction, depth int) *diagram.Route {
	box := r.box(end)
	node := &diagram.Node{Pos: box.Centre(), Size: box.Size(), Style: &diagram.NodeStyle{Shape: diagram.ShapeRectangle}}
	if v, ok := end.Node(); ok && !r.d.Dots {
		node = &r.d.Nodes[v]
	}
	sin, cos := math.Sincos(2 * math.Pi * float64(direction) / loopDirections)
	out := geom.Point{X: cos * max(node.Size.W, 1), Y: sin * max(node.Size.H, 1)}.Unit()
	base := shape.Clip(node, node.Pos.Add(out.Scale(node.Size.W+node.Size.H+1)))
	// A box is widest across the direction in which it is flattest.
	side := geom.Point{X: cos * node.Size.H, Y: sin * node.Size.W}.Left().Unit()
	half := min(6+2.5*float64(depth), 0.7*reach(node.Size, side))
	foot := func(sign float64) geom.Point {
		toward := base.Add(side.Scale(sign * half)).Sub(node.Pos).Unit()
		return shape.Clip(node, node.Pos.Add(toward.Scale(node.Size.W+node.Size.H+1)))
	}
	a, b := foot(1), foot(-1)
	if chord := a.Sub(b).Unit(); chord != (geom.Point{}) {
		side, out = chord, chord.Left().Scale(-1)
	} else {
		side = out.Left()
	}
	height := loopHeight + loopGrowth*float64(depth)
	up, wide := out.Scale(height*4/3), side.Scale(height*0.55)
	return &diagram.Route{Curved: true, Points: []geom.Point{a, a.Add(up).Add(wide), b.Add(up).Sub(wide), b}}
}
