package flow

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/flow/order"
)

const (
	endPitch      = 12  // between the ends on one side of a node, so that arrowheads stay apart
	leastEndPitch = 3.0 // where a side is too short for that, edges fan out to this before they turn
	detourClear   = 12  // from a node to the first edge that runs round it, which leaves room for an arrowhead
	detourPitch   = 7
	compassStub   = 6 // how far an edge keeps the direction of its compass point
)

// An end is where an edge leaves the top or the bottom of a node.
type end struct {
	*End
	edge int
	way  float64 // 1 if it leaves downwards, −1 if upwards
	// toward is the next item on its way. That is in the same band for an arc.
	toward *item
	isArc  bool
	trunk  int  // from 1, if it joins one here
	meets  bool // other ends at one point

	exit *Exit
	key  int // orders ends with different ports
	// lead runs from the port round the node. It and anchor, from which the edge heads off, are relative to the centre.
	lead   []geom.Point
	anchor geom.Point
	// slide is how far anchor may move to the left and the right.
	slide [2]float64
	gate  point // where it passes the band's rim
}

// reserveRoom sets how far each node reaches, with the edges that run round it, fan out from it or join it to its row.
func (d *drawing) reserveRoom() {
	for v := range d.boxes {
		b := &d.boxes[v]
		b.reach = d.Nodes[v].Footprint
		d.leadRound(v)
		for _, ends := range b.ends {
			half := float64(len(ends)-1) * d.leastPitch() / 2
			b.reach.Min.X, b.reach.Max.X = min(b.reach.Min.X, -half), max(b.reach.Max.X, half)
		}
	}
	d.reserveForFlats()
	for v := range d.boxes {
		b := &d.boxes[v]
		b.left, b.right = -b.reach.Min.X, b.reach.Max.X
	}
}

// heading orders the ends on one side of a node by where they go. Arcs go outside the others, the shortest outermost.
func (e *end) heading(from float64) float64 {
	if e.isArc {
		const far = 1e12
		return far / (e.toward.x - from)
	}
	return e.toward.x - from
}

// spreadEnds orders the ends on each side of each node, and gives each a place of its own.
func (d *drawing) spreadEnds() {
	for v := range d.boxes {
		b := &d.boxes[v]
		for _, ends := range b.ends {
			slices.SortStableFunc(ends, func(p, q *end) int {
				parallel := p.edge - q.edge
				if p.isArc && p.toward.x > b.x {
					parallel = -parallel
				}
				return cmp.Or(p.key-q.key, cmp.Compare(p.heading(b.x), q.heading(b.x)), d.farKey(p)-d.farKey(q), parallel)
			})
			for first := 0; first < len(ends); {
				last := first + 1
				for last < len(ends) && ends[last].key == ends[first].key {
					last++
				}
				d.spreadRun(v, ends, first, last)
				first = last
			}
		}
	}
	d.straighten()
	for v := range d.boxes {
		for _, ends := range d.boxes[v].ends {
			d.stagger(v, ends)
			d.shareEnds(ends)
			d.fanOut(&d.boxes[v], ends)
		}
	}
}

// stagger puts the anchors of shallow edges one above the other, as a side by side spread does not keep those apart.
func (d *drawing) stagger(v int, ends []*end) {
	const pitch, rim = 8, 3
	b, node := &d.boxes[v], &d.Nodes[v]
	for _, side := range [2]float64{-1, 1} {
		var shallow []*end
		for _, e := range ends {
			if e.exit == nil && !e.isArc && side*(e.toward.x-b.x-e.anchor.X) > d.RowSep {
				shallow = append(shallow, e)
			}
		}
		if side < 0 {
			slices.Reverse(shallow)
		}
		gaps := float64(len(shallow) - 1)
		nearest := min(node.Core.Y+gaps*pitch, node.Size.H/2-rim)
		for k, e := range shallow {
			at := geom.Point{X: e.anchor.X, Y: e.way * (nearest - float64(k)*min(pitch, nearest/max(1, gaps)))}
			for tries := 0; tries < 8 && !node.Holds(at); tries++ {
				at.Y = (at.Y + e.anchor.Y) / 2
			}
			if node.Holds(at) {
				e.anchor = at
			}
		}
	}
}

// farEnd returns the other end of an edge between neighbouring bands, or nil.
func (d *drawing) farEnd(e *end) *end {
	switch c := d.courses[e.edge]; {
	case c == nil || len(c.passes) > 0:
		return nil
	case e == c.top:
		return c.bottom
	default:
		return c.top
	}
}

func (d *drawing) farKey(e *end) int {
	if far := d.farEnd(e); far != nil {
		return far.key
	}
	return 0
}

// aim returns the x that an end heads for, as far as that is known before the ends are spread.
func (d *drawing) aim(e *end) float64 {
	if far := d.farEnd(e); far != nil && far.exit != nil {
		return e.toward.x + far.anchor.X
	}
	return e.toward.x
}

// spreadRun places ends[first:last], which have one port or none.
func (d *drawing) spreadRun(v int, ends []*end, first, last int) {
	b, node, run := &d.boxes[v], &d.Nodes[v], ends[first:last]
	low, high, y := -node.Core.X, node.Core.X, run[0].way*node.Core.Y
	if x := run[0].exit; x != nil && run[0].lead != nil {
		for _, e := range run {
			e.slide = [2]float64{}
		}
		if !slices.ContainsFunc(run, func(e *end) bool { return e.exit == nil }) {
			return
		}
	} else if x != nil {
		// Orthogonal edges that met in a point would lie on each other.
		play := cmp.Or(x.Play, float64(len(run)-1)*leastEndPitch)
		low, high = x.At.X-play, x.At.X+play
	} else {
		low, high = d.besideTitles(b, run[0].way, low, high)
		if first > 0 {
			low = max(low, min(0, ends[first-1].anchor.X+leastEndPitch))
		}
		if last < len(ends) {
			high = min(high, max(0, ends[last].anchor.X-leastEndPitch))
		}
	}
	middle, gaps := (low+high)/2, float64(len(run)-1)
	pitch := float64(endPitch)
	for _, e := range run {
		pitch = max(pitch, e.Label.W+2*labelPad)
	}
	pitch = min(pitch, (high-low)/max(1, gaps))
	// On a small node the ends stay together, so that edges seem to come from its centre.
	const smallHalfWidth = 24
	reach := min((high-low)/2, max(gaps*pitch/2, (high-low)/2-smallHalfWidth))
	if run[0].exit != nil {
		reach = gaps * pitch / 2
	}
	wanted, weights := make([]float64, len(run)), make([]float64, len(run))
	for i, e := range run {
		const uprightWeight = 1000
		offset := d.aim(e) - b.x - middle
		wanted[i], weights[i] = max(-reach, min(reach, offset)), 1
		if len(run) == 1 && !e.isArc {
			wanted[i] = 0
			if e.exit == nil {
				wanted[i] = -middle
			}
		} else if math.Abs(offset) < 0.5 {
			weights[i] = uprightWeight
		} else if e.toward.kind == order.VertexBlock && !e.isArc && d.farEnd(e).exit == nil && len(d.boxes[e.toward.index].ends[e.farSide()]) > 1 {
			wanted[i] = max(-reach, min(reach, offset/2)) // the other end comes half way
		}
		if e.isArc && len(run) == 1 {
			wanted[i] = math.Copysign((high-low)/4, offset)
		}
	}
	places := spaced(wanted, weights, pitch, (low-high)/2, (high-low)/2)
	if from, to := atCompassPoint(run); from < to { // those stay, so the others keep to either side
		at := run[from].anchor.X - middle
		left, right := min(pitch, (at+middle-low)/max(1, float64(from))), min(pitch, (high-middle-at)/max(1, float64(len(run)-to)))
		copy(places, spaced(wanted[:from], weights[:from], left, low-middle, at-left))
		copy(places[to:], spaced(wanted[to:], weights[to:], right, at+right, high-middle))
	}
	for i, x := range places {
		if e := run[i]; e.lead == nil {
			e.anchor, e.slide = geom.Point{X: middle + x, Y: y}, [2]float64{middle + x - low, high - middle - x}
			if e.exit != nil {
				e.anchor.Y = e.exit.At.Y - e.way/2
				for step := 0; step < int(node.Size.H/2) && !node.Holds(e.anchor); step++ {
					e.anchor.Y -= e.way
				}
			}
		}
	}
}

// atCompassPoint returns the range of the ends that a compass point holds, which is empty unless they stand together.
func atCompassPoint(run []*end) (from, to int) {
	isHeld := func(e *end) bool { return e.exit != nil && e.lead != nil }
	from = slices.IndexFunc(run, isHeld)
	if from < 0 {
		return 0, 0
	}
	for to = from; to < len(run) && isHeld(run[to]); {
		to++
	}
	if slices.ContainsFunc(run[to:], isHeld) {
		return 0, 0
	}
	return from, to
}

// farSide returns the side, 0 for the top, of the node that an end's edge runs to.
func (e *end) farSide() int {
	if e.way > 0 {
		return 0
	}
	return 1
}

// spaced returns the rising places from low to high, at least pitch apart, that are nearest the wanted ones. It pools
// adjacent violators, as in isotonic regression.
func spaced(wanted, weights []float64, pitch, low, high float64) []float64 {
	type pool struct {
		sum, weight float64
		count       int
	}
	var pools []pool
	for i, x := range wanted {
		p := pool{weights[i] * (x - float64(i)*pitch), weights[i], 1}
		for n := len(pools) - 1; n >= 0 && pools[n].sum/pools[n].weight > p.sum/p.weight; n-- {
			p, pools = pool{p.sum + pools[n].sum, p.weight + pools[n].weight, p.count + pools[n].count}, pools[:n]
		}
		pools = append(pools, p)
	}
	places := make([]float64, 0, len(wanted))
	for _, p := range pools {
		start := max(low, min(high-float64(len(wanted)-1)*pitch, p.sum/p.weight))
		for range p.count {
			places = append(places, start+float64(len(places))*pitch)
		}
	}
	return places
}

// straighten slides ends where that makes a piece upright.
func (d *drawing) straighten() {
	// Beyond these a slant reads as meant, and an only end is better left in the middle.
	const mostSlant, mostOffCentre = 4, 12
	for _, crowded := range [2]bool{true, false} {
		for v := range d.boxes {
			b := &d.boxes[v]
			for _, ends := range b.ends {
				for i, e := range ends {
					if e.isArc || crowded != (len(ends) > 1) {
						continue
					}
					x := d.farX(e) - b.x
					shift := x - e.anchor.X
					fits := -e.slide[0] <= shift && shift <= e.slide[1] &&
						(i == 0 || shift >= 0 || x-ends[i-1].anchor.X >= detourPitch) &&
						(i == len(ends)-1 || shift <= 0 || ends[i+1].anchor.X-x >= detourPitch)
					if fits && (math.Abs(shift) <= mostSlant || d.Shape == Ortho && (crowded || math.Abs(shift) <= mostOffCentre)) {
						e.anchor.X, e.slide = x, [2]float64{e.slide[0] + shift, e.slide[1] - shift}
					}
				}
			}
		}
	}
}

// farX returns where the piece that starts at an end arrives.
func (d *drawing) farX(e *end) float64 {
	if far := d.farEnd(e); far != nil {
		return e.toward.x + far.anchor.X
	}
	return e.toward.x
}

// sharedAs names the ends that meet at one point; 0 is none.
func (e *end) sharedAs() int {
	return cmp.Or(e.Shared, -e.trunk)
}

// shareEnds moves ends that are to meet to their middle.
func (d *drawing) shareEnds(ends []*end) {
	done := map[int]bool{0: true}
	for _, first := range ends {
		name := first.sharedAs()
		if done[name] {
			continue
		}
		done[name] = true
		sharing := slices.DeleteFunc(slices.Clone(ends), func(e *end) bool { return e.sharedAs() != name || e.exit != nil })
		if len(sharing) < 2 {
			continue
		}
		middle := (sharing[0].anchor.X + sharing[len(sharing)-1].anchor.X) / 2
		if len(sharing) == len(ends) {
			middle = 0
		}
		outline := d.Nodes[first.Node].Size.H / 2
		for _, e := range sharing {
			e.anchor.X = middle
			e.lead = []geom.Point{{X: middle, Y: e.anchor.Y}}
			e.anchor.Y = e.way * (outline - 0.1)
			e.meets, e.slide = true, [2]float64{}
		}
	}
	slices.SortStableFunc(ends, func(p, q *end) int { return cmp.Compare(p.anchor.X, q.anchor.X) })
}

// fanOut gives the ends their gates: straight on, unless they stand too close.
func (d *drawing) fanOut(b *box, ends []*end) {
	wanted, weights, meets := make([]float64, len(ends)), make([]float64, len(ends)), false
	for i, e := range ends {
		wanted[i], weights[i], meets = e.anchor.X, 1, meets || e.meets || e.lead != nil
	}
	if !meets && len(ends) > 1 {
		wanted = spaced(wanted, weights, d.leastPitch(), -b.left, b.right)
	}
	for i, e := range ends {
		e.gate.home = b.x + wanted[i]
	}
}

// leastPitch returns how close the edges of one node may leave its row.
func (d *drawing) leastPitch() float64 {
	const leastOrthoPitch = 1.25 // fanning out would slant them, so it waits until they would print as one
	if d.Shape == Ortho {
		return leastOrthoPitch
	}
	return leastEndPitch
}
