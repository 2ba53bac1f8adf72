package flow

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
)

// bestExit returns the exit that suits an edge that goes down (1) or up (−1), and to the left (−1) or right (1).
func bestExit(exits []Exit, way, side float64) *Exit {
	if len(exits) == 0 {
		return nil
	}
	return &exits[cheapest(0, len(exits)-1, func(i int) float64 {
		const sideShare = 0.4 // an exit that faces the edge's way beats one on the right side
		return -exits[i].Out.Y*way - sideShare*exits[i].Out.X*side
	})]
}

// detourSide returns the side of the node round which an edge from an exit must go, or 0.
func detourSide(x *Exit, way, side float64) float64 {
	switch {
	case x.Out.Y*way > 0.5:
		return 0
	case math.Abs(x.Out.X) > 0.5:
		return math.Copysign(1, x.Out.X)
	case math.Abs(x.At.X) > 1:
		return math.Copysign(1, x.At.X)
	}
	return side
}

// exitKey orders exits from left to right as their edges leave the node: the longer the way round, the further out.
func exitKey(n *Node, x *Exit, way, side float64) int {
	round := detourSide(x, way, side)
	if round == 0 && x.Out.Y*way > 0.5 {
		return int(math.Round(x.At.X))
	}
	size := n.Footprint.Size()
	if n.isColumn { // its ports are the leaves' centres
		return int(round * (2*size.W + size.H - x.At.Y*way))
	}
	return int(round * (2*size.W + size.H - x.At.Y*way - x.At.X*round))
}

// chooseExits gives each end with a port the exit that suits where its edge goes, and reports whether any changed.
func (d *drawing) chooseExits() (changed bool) {
	for v := range d.boxes {
		b := &d.boxes[v]
		for _, e := range slices.Concat(b.ends[0], b.ends[1]) {
			if len(e.Exits) == 0 {
				continue
			}
			side := 1.0
			if e.toward.x < b.x || e.isArc && d.xs == nil && e.toward.variable < b.variable {
				side = -1
			}
			e.exit = bestExit(e.Exits, e.way, side)
			if detourSide(e.exit, e.way, -1) != detourSide(e.exit, e.way, 1) && !e.isArc {
				side = b.freerSide(e, side)
			}
			key := exitKey(&d.Nodes[v], e.exit, e.way, side)
			changed, e.key = changed || key != e.key, key
		}
	}
	return changed
}

// freerSide returns the side on which an edge that may go either way round its node crosses fewer of the node's other
// edges, and else the one that it heads for.
func (b *box) freerSide(e *end, heading float64) float64 {
	excess := 0 // of the edges on its right over those on its left
	for _, other := range b.ends[max(0, int(e.way))] {
		if !other.isArc {
			excess += cmp.Compare(other.toward.x, e.toward.x)
		}
	}
	if excess == 0 {
		return heading
	}
	return -math.Copysign(1, float64(excess))
}

// leadRound gives the ends with ports their anchors.
func (d *drawing) leadRound(v int) {
	b, footprint := &d.boxes[v], d.Nodes[v].Footprint
	var lanes [2][2]float64 // taken so far, by way and side
	for k, ends := range b.ends {
		for _, e := range ends {
			e.lead, e.meets = nil, false
		}
		ends = slices.DeleteFunc(slices.Clone(ends), func(e *end) bool { return e.exit == nil })
		slices.SortStableFunc(ends, func(p, q *end) int {
			return cmp.Or(max(p.key, -p.key)-max(q.key, -q.key), p.key-q.key, cmp.Compare(float64(p.key)*p.toward.x, float64(q.key)*q.toward.x))
		})
		for i, e := range ends {
			x := e.exit
			e.anchor = x.At
			if x.Out.Y*e.way > 0.5 {
				if x.Play == 0 && d.Shape != Ortho {
					e.lead, e.anchor = []geom.Point{x.At}, x.At.Add(x.Out.Scale(compassStub))
					b.reach = b.reach.Union(geom.Bounds(e.anchor))
				}
				continue
			}
			side, edge := 1, footprint.Max.X
			if e.key < 0 {
				side, edge = 0, -footprint.Min.X
			}
			// Edges that leave the other way keep to lanes of their own.
			offset := detourClear + (lanes[0][side]+lanes[1][side])*detourPitch
			lanes[k][side]++
			e.lead = []geom.Point{x.At}
			e.anchor.X = math.Copysign(edge+offset, float64(e.key))
			if math.Abs(x.Out.X) <= 0.5 {
				e.anchor.Y = -e.way * (d.Nodes[v].Size.H/2 + offset)
				e.lead = append(e.lead, geom.Point{X: x.At.X, Y: e.anchor.Y})
			} else if sharing := countBefore(ends[:i], e.key); sharing > 0 && x.Play > 0 {
				e.anchor.Y -= e.way * min(x.Play, float64(sharing)*leastEndPitch)
				e.lead[0].Y = e.anchor.Y
			}
			b.reach = b.reach.Union(geom.Bounds(e.anchor).Grow(1))
		}
	}
}

func countBefore(ends []*end, key int) (count int) {
	for i := len(ends) - 1; i >= 0 && ends[i].key == key; i-- {
		count++
	}
	return count
}
