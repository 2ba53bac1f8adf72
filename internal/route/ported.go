package route

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
)

const (
	// portClearance is how far from its node an edge runs when it has to go round it.
	portClearance = 14
	// leastLeaving is the sine of the flattest angle at which an edge leaves its port straight for its goal.
	leastLeaving = 0.2
)

// A portEnd is one end of an edge that has a port at one end at least.
type portEnd struct {
	box  geom.Rect
	exit *Exit      // nil if this end has no port
	goal geom.Point // where the edge heads from here
	// farSide sends the edge round its node on the side away from the goal.
	farSide bool
	// ring counts the other edges that go round the node inside this one.
	ring int
}

// turn returns 1 if the edge goes round its node to the left of the exit, −1 if to the right, and 0 if it need not.
func (end *portEnd) turn() float64 {
	switch {
	case end.exit == nil || end.goal.Sub(end.exit.At).Unit().Dot(end.exit.Out) > leastLeaving || end.box.Contains(end.goal):
		return 0
	case end.goal.Sub(end.box.Centre()).Dot(nearestAxis(end.exit.Out).Left()) < 0 != end.farSide:
		return -1
	}
	return 1
}

// way returns the edge's course from this end to a point that sees its goal.
func (end *portEnd) way() []geom.Point {
	if end.exit == nil {
		return []geom.Point{end.box.Centre()}
	}
	way, turn := []geom.Point{end.exit.At}, end.turn()
	ring, out := end.box.Grow(portClearance+turnStep*float64(end.ring)), nearestAxis(end.exit.Out)
	for turn != 0 && len(way) <= len(axes) {
		way = append(way, onSide(ring, way[len(way)-1], out))
		if _, _, blocked := end.box.Grow(2*grazing).Clip(way[len(way)-1], end.goal); !blocked {
			break
		}
		out = out.Left().Scale(turn)
	}
	return way
}

// aim gives each end of an edge the other's last point for its goal. Each depends on the other, so the first is aimed twice.
func aim(ends *[2]portEnd, then func(k int)) {
	for _, k := range [3]int{0, 1, 0} {
		far := ends[1-k].way()
		ends[k].goal = far[len(far)-1]
		if then != nil {
			then(k)
		}
	}
}

// routePorted routes the edges that have a port at one end at least.
func (r *router) routePorted(edges []int) {
	ends, turns := make([][2]portEnd, len(edges)), maps.Clone(r.turns)
	for n, i := range edges {
		ends[n] = r.nearestExits(&r.d.Edges[i])
		r.setRoute(i, r.betweenPorts(i, ends[n]))
	}
	const rounds = 2
	for range rounds {
		for n, i := range edges {
			r.untangle(i, &ends[n])
		}
	}
	sharing, circling := map[Exit][]*portEnd{}, map[geom.Rect][]*portEnd{}
	for n, i := range edges {
		for k := range ends[n] {
			if end := &ends[n][k]; end.exit != nil && !r.Hidden(&r.d.Edges[i]) {
				sharing[*end.exit] = append(sharing[*end.exit], end)
				if end.turn() != 0 {
					circling[end.box] = append(circling[end.box], end)
				}
			}
		}
	}
	for exit, users := range sharing {
		spreadOver(exit, users)
	}
	for _, users := range circling {
		nest(users)
	}
	r.turns = turns
	for n, i := range edges {
		r.setRoute(i, r.betweenPorts(i, ends[n]))
	}
	r.partTwins(edges, ends)
}

// partTwins bows apart the edges that run straight between the same two points.
func (r *router) partTwins(edges []int, ends [][2]portEnd) {
	spineOf := func(n int) (spine [2]geom.Point, backward bool) {
		a, b := ends[n][0].way()[0], ends[n][1].way()[0]
		if cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) > 0 {
			return [2]geom.Point{b, a}, true
		}
		return [2]geom.Point{a, b}, false
	}
	twins := map[[2]geom.Point][]int{}
	for n, i := range edges {
		if spine, _ := spineOf(n); ends[n][0].turn() == 0 && ends[n][1].turn() == 0 && !r.Hidden(&r.d.Edges[i]) {
			twins[spine] = append(twins[spine], n)
		}
	}
	for n, i := range edges {
		spine, backward := spineOf(n)
		rank := slices.Index(twins[spine], n)
		if rank < 0 || len(twins[spine]) == 1 {
			continue
		}
		aside := float64(rank) - float64(len(twins[spine])-1)/2
		if backward {
			spine, aside = [2]geom.Point{spine[1], spine[0]}, -aside
		}
		route := r.besideSpine(spine, aside*middleSpacing, aside*endSpacing, ends[n][0].box, ends[n][1].box)
		for k, at := range [2]int{0, len(route.Points) - 1} {
			if ends[n][k].exit != nil {
				route.Points[at] = spine[k]
			}
		}
		if len(r.pierced(i, route.Polyline(), nil)) == 0 {
			r.setRoute(i, route)
		}
	}
}

func (r *router) nearestExits(e *diagram.Edge) [2]portEnd {
	exits, ends := r.ports(e), [2]portEnd{{box: r.box(e.Source)}, {box: r.box(e.Target)}}
	aim(&ends, func(k int) {
		if exits[k] == nil {
			return
		}
		ends[k].exit = new(cheapest(exits[k], func(x Exit) float64 {
			end := ends[k]
			end.exit = &x
			way := end.way()
			return geom.Length(way) + end.goal.Sub(way[len(way)-1]).Len() + 2*portClearance*float64(len(way))
		}))
	})
	return ends
}

// untangle tries the other exits and the other ways round for an edge that crosses something.
func (r *router) untangle(i int, ends *[2]portEnd) {
	const lengthWeight = 10 // beside edgeCost's own: no label is at stake, so a long way round must save more
	e := &r.d.Edges[i]
	if r.Hidden(e) || r.space.filed == nil || r.space.spent() {
		return
	}
	cost := func() float64 { return r.edgeCost(i) + lengthWeight*perPoint*geom.Length(r.line(i)) }
	least, best := cost(), e.Route
	for k, exits := range r.ports(e) {
		for n := 0; n < 2*len(exits) && r.crossingsOf(i) > 0; n++ {
			other := *ends
			other[k].exit, other[k].farSide = new(exits[n/2]), n%2 == 1
			aim(&other, nil)
			r.setRoute(i, r.betweenPorts(i, other))
			if now := cost(); now < least {
				*ends, least, best = other, now, e.Route
			}
			r.setRoute(i, best)
		}
	}
}

// spreadOver parts the ends that share an exit as far as it allows, in the order of their goals.
func spreadOver(exit Exit, users []*portEnd) {
	along := exit.Out.Left()
	bearing := func(end *portEnd) float64 {
		toward := end.goal.Sub(exit.At)
		angle := math.Atan2(toward.Dot(along), toward.Dot(exit.Out))
		if turn := end.turn(); turn*angle < 0 {
			angle += 2 * math.Pi * turn
		}
		return angle
	}
	slices.SortStableFunc(users, func(a, b *portEnd) int { return cmp.Compare(bearing(a), bearing(b)) })
	gaps := float64(len(users) - 1)
	step := min(endSpacing, 2*exit.Play/max(gaps, 1))
	for k, end := range users {
		end.exit.At = exit.At.Add(along.Scale(step * (float64(k) - gaps/2)))
	}
}

// nest gives the ends that go round one node their rings: the nearer its exit to the corner ahead, the further in.
func nest(ends []*portEnd) {
	toCorner := func(end *portEnd) float64 {
		ahead := nearestAxis(end.exit.Out).Left().Scale(end.turn())
		return onSide(end.box, end.exit.At, ahead).Sub(end.exit.At).Len()
	}
	slices.SortStableFunc(ends, func(a, b *portEnd) int { return cmp.Compare(toCorner(a), toCorner(b)) })
	var swept []geom.Rect
	for _, end := range ends {
		// An edge that turns once runs on along its side, toward its goal.
		own := end.way()
		own = append(own, own[len(own)-1].Lerp(end.goal, 0.5))
		box := geom.Bounds(own...).Grow(1)
		for n, inner := range swept {
			if inner.Overlaps(box) {
				end.ring = min(max(end.ring, ends[n].ring+1), mostTurns)
			}
		}
		swept = append(swept, box)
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
	switch {
	case r.Shape == diagram.EdgesPolyline || r.Shape == diagram.EdgesStraight:
		return &diagram.Route{Points: way}
	case r.Shape == diagram.EdgesCurved && len(way) == 2:
		if route := headOn(ends); len(r.pierced(i, route.Polyline(), own)) == 0 {
			return route
		}
	}
	return smoothed(way)
}

// headOn returns the one curve between two ends that meets their exits squarely.
func headOn(ends [2]portEnd) *diagram.Route {
	const tangentShare = 0.5 // of the way that the edge makes along the exit's direction
	at, handles := [2]geom.Point{ends[0].way()[0], ends[1].way()[0]}, [2]geom.Point{}
	for k, end := range ends {
		handles[k] = at[k].Lerp(at[1-k], 1.0/3)
		if end.exit != nil {
			handles[k] = at[k].Add(end.exit.Out.Scale(max(portClearance, tangentShare*at[1-k].Sub(at[k]).Dot(end.exit.Out))))
		}
	}
	return &diagram.Route{Points: []geom.Point{at[0], handles[0], handles[1], at[1]}, Curved: true}
}
