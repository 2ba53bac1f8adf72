package readable

import (
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
)

// breakCycles turns round the edges that close directed cycles, so that all others can follow the flow. A lone ring
// has no direction to show, and is drawn round.
func (c *part) breakCycles() {
	var arrows [][2]int
	var of []int
	for i, e := range c.edges {
		if e.sense > 0 {
			arrows, of = append(arrows, e.ends), append(of, i)
		} else if e.sense < 0 {
			arrows, of = append(arrows, [2]int{e.ends[1], e.ends[0]}), append(of, i)
		}
	}
	roles := arrange.Roles(c.n, arrows)
	isRing := len(arrows) == c.n && len(c.edges) == c.n && !slices.Contains(roles, arrange.OffCycle)
	for i, role := range roles {
		e, needs := &c.edges[of[i]], &c.problem.Edges[of[i]]
		if isRing {
			needs.Forward, needs.Backward = 0, 0
		} else if role == arrange.Closing {
			needs.Forward, needs.Backward = needs.Backward, needs.Forward
		}
		e.sense, e.cyclic = float64(needs.Sense()), role != arrange.OffCycle
	}
}

// pull adds a force at an edge's second end to the gradient, and its opposite at the first.
func (e *edge) pull(gradient []geom.Point, force geom.Point) {
	gradient[e.ends[1]], gradient[e.ends[0]] = gradient[e.ends[1]].Add(force), gradient[e.ends[0]].Sub(force)
}

// directions prices the directed edges that point further from the flow than a diagonal.
func (f *field) directions(at, gradient []geom.Point) (energy float64) {
	const weight, wanted = 2.5, 0.7 // the second is a cosine
	for i := range f.edges {
		e := &f.edges[i]
		if e.sense == 0 {
			continue
		}
		d := at[e.ends[1]].Sub(at[e.ends[0]])
		shrink := e.sense / d.Len()
		along := d.Dot(f.flow) * shrink
		if lack := wanted - along; lack > 0 {
			energy += weight * lack * lack
			e.pull(gradient, f.flow.Sub(d.Scale(along*shrink)).Scale(-2*weight*lack*shrink))
		}
	}
	return energy
}

// rows wants each directed edge to advance by a row, and those of chains to run straight along the flow.
func (f *field) rows(at, gradient []geom.Point) (energy float64) {
	const (
		rowGap                     = 36 // points
		advanceWeight, driftWeight = 1.5, 0.4
	)
	side := f.flow.Left()
	for i := range f.edges {
		e := &f.edges[i]
		if e.sense == 0 {
			continue
		}
		u, v := int32(e.ends[0]), int32(e.ends[1])
		room := f.roomBetween(u, v, rowGap)
		perRow := 1 / (math.Abs(f.flow.X)*room.W + math.Abs(f.flow.Y)*room.H)
		d := at[v].Sub(at[u]).Scale(e.sense * perRow)
		drift, slope, stiffness := roundedAbs(d.Dot(side))
		weight := driftWeight * f.axisShare[i]
		if e.cyclic { // a cycle should stay open, and look like one
			weight = 0
		}
		energy, stiffness = energy+weight*drift, weight*stiffness/2
		force := side.Scale(weight * slope)
		// The price grows ever more slowly, because the embedding may force an edge to point back.
		if lack := 1 - d.Dot(f.flow); lack > 0 {
			k := advanceWeight / (1 + lack*lack)
			energy, force, stiffness = energy+advanceWeight*math.Log1p(lack*lack), force.Sub(f.flow.Scale(2*k*lack)), stiffness+k
		}
		e.pull(gradient, force.Scale(e.sense*perRow))
		f.tie(u, v, stiffness*perRow*perRow)
	}
	return energy
}

// roundedAbs returns |x| with its corner rounded off, its slope, and a safe curvature. Unlike a square, it prefers a
// few large faults to many small ones.
func roundedAbs(x float64) (value, slope, curvature float64) {
	const radius = 0.1
	root := math.Sqrt(x*x + radius*radius)
	return root - radius, x / root, 1 / root
}

// portSides draws the far end of an edge towards its port, and in front of it.
func (f *field) portSides(at, gradient []geom.Point) (energy float64) {
	const turnWeight, lengthWeight = 1, 0.5
	for i := range f.edges {
		e := &f.edges[i]
		if !e.ports[0].IsSet() && !e.ports[1].IsSet() {
			continue
		}
		d := at[e.ends[1]].Sub(at[e.ends[0]]).Add(e.ports[1].At.Sub(e.ports[0].At).Scale(1 / f.unit))
		length, wanted := math.Sqrt(d.Dot(d)+0.01), e.ports[0].Out.Sub(e.ports[1].Out)
		along := d.Dot(wanted) / length
		energy += turnWeight*(wanted.Len()-along) + lengthWeight*length
		e.pull(gradient, wanted.Sub(d.Scale(along/length)).Scale(-turnWeight/length).Add(d.Scale(lengthWeight/length)))
		f.tie(int32(e.ends[0]), int32(e.ends[1]), (turnWeight/length+lengthWeight)/length)
	}
	return energy
}
