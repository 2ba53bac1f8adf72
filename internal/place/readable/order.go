package readable

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
	"icconv/internal/place/tidy"
)

// farEnd returns the vertex at the other end of the whole edge that leaves a true vertex by dart d.
func (p *part) farEnd(g *planeMap, d int) int {
	ends := p.edges[g.edgeOf(d)].ends
	return ends[0] + ends[1] - g.tail[d]
}

// outward is 1 if the edge of dart d points along it, −1 if against it, and otherwise 0.
func (p *part) outward(g *planeMap, d int) float64 {
	return p.edges[g.edgeOf(d)].sense * float64(1-d&1*2)
}

// portAngle returns the direction of the port by which dart d leaves its vertex, if it has one.
func (p *part) portAngle(g *planeMap, d int) (angle float64, set bool) {
	if !p.hasPorts || g.tail[d] >= g.n {
		return 0, false
	}
	port := p.edges[g.edgeOf(d)].ports[d&1]
	out := tidy.PortDirection(port, p.problem.Sizes[g.tail[d]])
	return heading(out), port.IsSet()
}

// sortFans puts neighbouring bridges that point the same way in the order of their ports, or else as they were written.
// That order reads from the left once the drawing is turned to the flow.
func (p *part) sortFans(g *planeMap, f *faces) {
	f.trace(g)
	kind := func(d int) float64 {
		if f.of[d] != f.of[d^1] || g.head(d) >= g.n {
			return math.NaN()
		}
		return p.outward(g, d)
	}
	// Below a vertex, left to right is counter-clockwise. To the right of it, top to bottom is clockwise.
	downwards := -p.flow.X - p.flow.Y
	done := make([]bool, g.n)
	var ring []int
	for first, v := range g.tail {
		if v >= g.n || done[v] {
			continue
		}
		done[v], ring = true, g.around(ring[:0], first, first)
		if start := slices.IndexFunc(ring, func(d int) bool { return kind(d) != kind(g.prev[d]) }); start > 0 {
			ring = g.around(ring[:0], ring[start], ring[start])
		}
		for rest := ring; len(rest) > 0; {
			size := 1
			for size < len(rest) && kind(rest[size]) == kind(rest[0]) {
				size++
			}
			sense := cmp.Or(p.outward(g, rest[0])*downwards, -1)
			slices.SortFunc(rest[:size], func(d, e int) int { return int(sense) * (d - e) })
			p.sortByPorts(g, rest[:size])
			rest = rest[size:]
		}
		g.ring(ring)
	}
}

// sortByPorts orders those of some darts that have ports counter-clockwise, starting opposite their mean direction.
func (p *part) sortByPorts(g *planeMap, darts []int) {
	var ported, slots []int
	var mean geom.Point
	for i, d := range darts {
		if angle, set := p.portAngle(g, d); set {
			ported, slots, mean = append(ported, d), append(slots, i), mean.Add(direction(angle))
		}
	}
	fromMean := func(d int) float64 {
		angle, _ := p.portAngle(g, d)
		return math.Remainder(angle-math.Atan2(mean.Y, mean.X), 2*math.Pi)
	}
	slices.SortStableFunc(ported, func(d, e int) int { return cmp.Compare(fromMean(d), fromMean(e)) })
	for i, slot := range slots {
		darts[slot] = ported[i]
	}
}

// againstPorts counts the extra turns that the ports make around their vertices, taken in g's rotation. Each means a
// crossing beside a box. Ports all on one side are cut by the other edges too, so those count as leaving opposite them.
func (p *part) againstPorts(g *planeMap) (turns float64) {
	for _, first := range p.portedDarts {
		first = g.dartAt(first)
		last, _ := p.portAngle(g, first)
		for d := g.next[first]; ; d = g.next[d] {
			angle, set := p.portAngle(g, d)
			if sense := p.outward(g, d); !set && sense != 0 {
				angle, set = heading(p.flow.Scale(sense)), sense != p.outward(g, first)
			}
			if set {
				if angle < last {
					turns++
				}
				last = angle
			}
			if d == first {
				break
			}
		}
	}
	return max(0, turns-float64(len(p.portedDarts)))
}

// dartAt returns the dart that leaves a true vertex along an edge, given the dart that would if the edge were not crossed.
func (g *planeMap) dartAt(d int) int {
	if g.tail[d] < g.n {
		return d
	}
	return 2*(g.m+slices.Index(g.whole, d/2)) + 1
}

// inWrittenOrder mirrors a turned drawing, and exchanges its like parts, to follow the ports and the written order.
func (p *part) inWrittenOrder(c *candidate) *candidate {
	if p.n > tidy.MostArranged {
		return c
	}
	free := tidy.Freedom{Flips: tidy.Flips(p.problem)}
	if p.free.rotation {
		free.Kinds = make([]uint64, p.n)
	} else {
		free.Flips = slices.DeleteFunc(free.Flips, func(flip geom.Point) bool { return flip.X != flip.Y })
	}
	flip, place := tidy.Arrange(p.problem, c.at[:p.n], free)
	name := make([]int, len(c.at)) // the inverse of place
	for v := range name {
		if v < p.n {
			name[place[v]] = v
		} else {
			name[v] = v
		}
	}
	next := &candidate{g: p.renamed(c.g, name, flip.X != flip.Y), at: make([]geom.Point, len(c.at)), scale: c.scale, mirror: c.mirror.renamed(name, flip)}
	for v, q := range c.at {
		next.at[name[v]] = tidy.Flip(q, flip)
	}
	return next
}

// renamed returns the image of g under an automorphism of the graph, mirrored if asked. Crossings keep their numbers.
func (p *part) renamed(g *planeMap, name []int, mirror bool) *planeMap {
	e := &icplanar.Embedding{Rotation: make([][]int, g.n)}
	for first, v := range g.tail {
		if v < g.n && e.Rotation[name[v]] == nil {
			for _, d := range g.around(nil, first, first) {
				e.Rotation[name[v]] = append(e.Rotation[name[v]], name[p.farEnd(g, d)])
			}
		}
	}
	for j := range g.crossings() {
		ends := g.ends(j)
		e.Crossings = append(e.Crossings, icplanar.Crossing{{name[ends[0]], name[ends[2]]}, {name[ends[1]], name[ends[3]]}})
	}
	h := p.mapOf(e)
	for d, v := range h.tail {
		if v == name[g.tail[g.outer]] && h.head(d) == name[g.head(g.outer)] {
			h.outer = d
		}
	}
	if mirror {
		h.next, h.prev, h.outer = h.prev, h.next, h.outer^1
	}
	return h
}

// tangledReach is for a network with crossings. It has few true rows, and forcing more would falsify its distances.
const tangledReach = 0.15

// sparsestTidied is the scale beyond which boxes are specks, and nobody would see them aligned.
const sparsestTidied = 4

// aligned returns a finished drawing with its near rows, columns and chains made exact, or nil.
func (w *worker) aligned(c *candidate, at []geom.Point) []geom.Point {
	p := w.part
	// A regular figure is as tidy as it can be, unless it is a lattice.
	regular := c.mirror != nil && (c.mirror.second != nil || slices.Min(w.field.degree) == slices.Max(w.field.degree))
	if regular && p.alignment(at, nil).X < latticeFrom {
		return nil
	}
	if c.scale > sparsestTidied {
		return nil
	}
	var crossings []icplanar.Crossing
	for j := range c.g.crossings() {
		ends := c.g.ends(j)
		crossings = append(crossings, icplanar.Crossing{{ends[0], ends[2]}, {ends[1], ends[3]}})
	}
	result := &arrange.Result{Positions: slices.Clone(at)}
	opts := tidy.Options{Square: crossings}
	if p.style == network && len(crossings) > 0 {
		opts.Reach = tangledReach
	}
	tidy.Align(w.ctx, p.problem, result, opts)
	return result.Positions
}
