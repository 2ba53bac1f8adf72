package ortho

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
)

const (
	// widestSpread is the most that the ends on one side are apart.
	widestSpread = 26
	// roomy is the distance at which a wire goes round things where it has the room.
	roomy = 14
	// sight is how far a segment looks for its neighbours, and so the most that it moves at once.
	sight = 120
)

// nudge spreads the ends on each side evenly, and centres the other segments between their neighbours. No segment
// passes another, so the crossings stay as they are.
func (r *Router) nudge(sweeps int) {
	places := r.endPlaces()
	for range sweeps {
		for w := range r.wires {
			if r.ctx.Err() == nil {
				r.nudgeWire(w, &places[w])
			}
		}
	}
}

// endPlaces returns, for both ends of each wire, the coordinate across its gate that an even spread gives it.
func (r *Router) endPlaces() [][2]float64 {
	type user struct {
		wire, end int
		at        float64
	}
	users := map[Gate][]user{}
	for w := range r.wires {
		wire := &r.wires[w]
		for k, at := range [2]vec{wire.path.points[0], wire.path.points[len(wire.path.points)-1]} {
			gate := wire.gate(k)
			users[*gate] = append(users[*gate], user{w, k, at[1-gate.axis()]})
		}
	}
	places := make([][2]float64, len(r.wires))
	for gate, list := range users {
		slices.SortStableFunc(list, func(a, b user) int { return cmp.Compare(a.at, b.at) })
		n := float64(len(list))
		step := min(widestSpread, max(2*gate.Play/n, Pitch), 2*gate.Play/max(n-1, 1))
		for i, u := range list {
			places[u.wire][u.end] = gate.middle() + step*(float64(i)-(n-1)/2)
		}
	}
	return places
}

func (w *wire) gate(end int) *Gate { return &w.ends[end].Gates[w.path.gates[end]] }

// nudgeWire moves each segment of a wire sideways. Without places, the ends aim at their gates' middles.
func (r *Router) nudgeWire(w int, places *[2]float64) {
	wire := &r.wires[w]
	if wire.ends[0].Crowded || wire.ends[1].Crowded { // it would leave those that it has merged with
		return
	}
	if places == nil {
		places = &[2]float64{wire.gate(0).middle(), wire.gate(1).middle()}
	}
	points := slices.Clone(wire.path.points)
	for i := range len(points) - 1 {
		across := 1 - axisOf(points[i], points[i+1])
		if to := r.nudged(w, points, i, places); math.Abs(to-points[i][across]) > slack {
			points[i][across], points[i+1][across] = to, to
		}
	}
	if !slices.Equal(points, wire.path.points) {
		r.lift(w)
		r.lay(w, path{points, wire.path.gates})
	}
}

// A wall bounds a segment's channel on one side.
type wall struct {
	at    float64
	berth float64 // the distance to keep from it, if the channel allows
}

// A channel is the room in which a segment can move.
type channel struct {
	at        float64 // where the segment is
	low, high wall
}

// narrow takes in something that covers the coordinates from low to high.
func (c *channel) narrow(low, high, berth float64) {
	switch {
	case high <= c.at && high+berth > c.low.at+c.low.berth:
		c.low = wall{max(high, c.low.at), high + berth - max(high, c.low.at)}
	case high <= c.at && high > c.low.at:
		c.low = wall{high, c.low.at + c.low.berth - high}
	case high <= c.at:
	case low >= c.at && low-berth < c.high.at-c.high.berth:
		c.high = wall{min(low, c.high.at), min(low, c.high.at) - low + berth}
	case low >= c.at && low < c.high.at:
		c.high = wall{low, low - c.high.at + c.high.berth}
	}
}

// nearest returns the place closest to wanted that keeps both berths, or else that which cuts them in proportion.
func (c *channel) nearest(wanted float64) float64 {
	if width, needed := c.high.at-c.low.at, c.low.berth+c.high.berth; width < needed {
		return c.low.at + width*c.low.berth/needed
	}
	return max(c.low.at+c.low.berth, min(wanted, c.high.at-c.high.berth))
}

// channelOf returns the channel of the segment i of the wire w, whose present course is points.
func (r *Router) channelOf(w int, points []vec, i int) channel {
	const glance = 2 * stub // enough in a crowd, where looking further is dear
	if c := r.channelWithin(w, points, i, glance); c.low.berth > 0 && c.high.berth > 0 {
		return c
	}
	return r.channelWithin(w, points, i, sight)
}

func (r *Router) channelWithin(w int, points []vec, i int, sight float64) channel {
	own := lineObstacle(points[i], points[i+1], track)
	axis, across := own.axis, 1-own.axis
	c := channel{at: own.low[across], low: wall{at: own.low[across] - sight}, high: wall{at: own.low[across] + sight}}
	// A bend drags the next segment along, so what lies just beyond it counts too.
	beyond := func(point int) float64 {
		if point == 0 || point == len(points)-1 {
			return -slack
		}
		return Pitch - 1
	}
	lowEnd, highEnd := i, i+1
	if points[i][axis] > points[i+1][axis] {
		lowEnd, highEnd = highEnd, lowEnd
	}
	from, to := own.low[axis]-beyond(lowEnd), own.high[axis]+beyond(highEnd)
	var low, high vec
	low[axis], high[axis], low[across], high[across] = from, to, c.low.at, c.high.at
	r.near(&r.wires[w], geom.Rect{Min: low.point(), Max: high.point()}, func(o *obstacle) {
		if o.wire != w && (!o.isLine() || o.axis == axis) {
			c.narrow(o.low[across], o.high[across], o.berth())
		}
	})
	for j := i % 2; j+1 < len(points); j += 2 {
		if o := lineObstacle(points[j], points[j+1], track); j != i && o.low[axis] <= to && from <= o.high[axis] {
			c.narrow(o.low[across], o.high[across], Pitch)
		}
	}
	if i == 1 {
		c.narrow(points[0][across], points[0][across], stub)
	}
	if last := len(points) - 1; i == last-2 {
		c.narrow(points[last][across], points[last][across], stub)
	}
	return c
}

// nudged returns the best coordinate for the segment i of the wire w.
func (r *Router) nudged(w int, points []vec, i int, places *[2]float64) float64 {
	c, last := r.channelOf(w, points, i), len(points)-2
	if i > 0 && i < last {
		across := 1 - axisOf(points[i], points[i+1])
		wanted := (c.low.at + c.high.at) / 2
		switch before, after := points[i-1][across], points[i+2][across]; {
		case before < c.at && after < c.at: // it goes round something, and stays close to that
			wanted = min(wanted, c.low.at+roomy)
		case before > c.at && after > c.at:
			wanted = max(wanted, c.high.at-roomy)
		}
		return c.nearest(wanted)
	}
	// A straight wire serves two gates, and mostly the one that minds more.
	low, high, sum, weight := math.Inf(-1), math.Inf(1), 0.0, 0.0
	for k, isEnd := range [2]bool{i == 0, i == last} {
		if gate := r.wires[w].gate(k); isEnd {
			low, high = max(low, gate.middle()-gate.Play), min(high, gate.middle()+gate.Play)
			minds := math.Pow((gate.Stiffness+slack)/(gate.Play+1), 2)
			sum, weight = sum+minds*places[k], weight+minds
		}
	}
	if low > high {
		return c.at
	}
	return max(low, min(c.nearest(sum/weight), high))
}
