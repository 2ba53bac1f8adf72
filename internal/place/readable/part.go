package readable

import (
	"cmp"
	"context"
	"math"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
	"icconv/internal/place/stress"
	"icconv/internal/planar/blocks"
)

// A part is one component of a problem. Its lengths are in units of its typical edge.
type part struct {
	n        int
	vertices []int            // of the problem
	problem  *arrange.Problem // the component alone, in points
	flow     geom.Point
	edges    []edge
	half     []geom.Size // of each vertex's box
	radius   []float64   // of the disc that stands for the box until the drawing is turned
	unit     float64     // in points
	stretch  float64     // how much wider than high distances should be

	class        icplanar.Class
	embedding    icplanar.Embedding
	free         freedom
	style        style
	directed     bool
	source, sink []bool
	pairs        []pair
	hasPorts     bool
	portedDarts  []int // one for each vertex with ports
}

type edge struct {
	ends   [2]int
	length float64
	wished bool // the file asks for that length
	cyclic bool // it lies on a directed cycle
	ports  [2]arrange.Port
	sense  float64   // 1 if it points to its second end, −1 to its first, else 0
	label  geom.Size // half of the room that its labels need
	bundle float64   // half the width of its bundle
}

// A pair asks for a distance between two vertices.
type pair struct {
	u, v            int32
	inverse, weight float64 // of the distance
}

// wideFrom is the shape from which boxes hold more than a name, and the graph is drawn as a diagram.
const wideFrom = 2.5

// split returns the components. Two that cross are one.
func split(p *arrange.Problem) []*part {
	e := p.Embedding
	links := slices.Clone(p.Graph.Edges)
	for _, c := range e.Crossings {
		links = append(links, icplanar.Edge{c[0][0], c[1][0]})
	}
	var parts []*part
	local, partOf := make([]int, p.Graph.N), make([]*part, p.Graph.N)
	for _, vertices := range blocks.Components(blocks.Neighbours(p.Graph.N, links)) {
		slices.Sort(vertices)
		c := &part{class: p.Class, n: len(vertices), vertices: vertices, free: freedom{true, !p.KeepRotation, !p.KeepRotation && !p.KeepCrossings}}
		c.flow = cmp.Or(p.Flow, geom.Point{Y: -1})
		c.problem = &arrange.Problem{Graph: icplanar.Graph{N: c.n}, Flow: c.flow}
		for i, v := range vertices {
			local[v], partOf[v] = i, c
			c.problem.Sizes = append(c.problem.Sizes, p.Sizes[v])
			if p.Loops != nil {
				c.problem.Loops = append(c.problem.Loops, p.Loops[v])
			}
		}
		parts = append(parts, c)
	}
	rename := func(vertices []int) []int {
		renamed := make([]int, len(vertices))
		for i, v := range vertices {
			renamed[i] = local[v]
		}
		return renamed
	}
	for v, around := range e.Rotation {
		partOf[v].embedding.Rotation = append(partOf[v].embedding.Rotation, rename(around))
	}
	for _, c := range e.Crossings {
		own := &partOf[c[0][0]].embedding
		own.Crossings = append(own.Crossings, icplanar.Crossing{icplanar.Edge(rename(c[0][:])), icplanar.Edge(rename(c[1][:]))})
	}
	if len(e.Outer) > 0 && p.KeepRotation {
		c := partOf[e.Outer[0]]
		c.embedding.Outer, c.free.outer = rename(e.Outer), false
	}
	for i, ends := range p.Graph.Edges {
		partOf[ends[0]].addEdge([2]int{local[ends[0]], local[ends[1]]}, p.Needs(i))
	}
	for _, c := range parts {
		c.breakCycles()
		c.measure()
		c.findPorts()
	}
	return parts
}

func (c *part) addEdge(ends [2]int, needs arrange.EdgeNeeds) {
	c.problem.Graph.Edges, c.problem.Edges = append(c.problem.Graph.Edges, ends), append(c.problem.Edges, needs)
	c.edges = append(c.edges, edge{ends: ends, length: needs.Length, wished: needs.Length > 0, ports: needs.Ports, sense: float64(needs.Sense()),
		label: geom.Size{W: needs.Label.W / 2, H: needs.Label.H / 2}, bundle: needs.Bundle()})
}

func (c *part) findPorts() {
	found := make([]bool, c.n)
	for i, e := range c.edges {
		for end, v := range e.ends {
			if e.ports[end].IsSet() && !found[v] {
				found[v], c.hasPorts, c.portedDarts = true, true, append(c.portedDarts, 2*i+end)
			}
		}
	}
}

// measure sets the sizes and lengths, and converts them from points.
func (c *part) measure() {
	var widths, heights []float64
	for v := range c.n {
		room := c.problem.Room(v)
		half := geom.Size{W: room.W / 2, H: room.H / 2}
		c.half, widths, heights = append(c.half, half), append(widths, half.W), append(heights, half.H)
	}
	slices.Sort(widths)
	slices.Sort(heights)
	typical := geom.Size{W: widths[c.n/2], H: heights[c.n/2]}
	directed := 0
	for _, e := range c.edges {
		if e.sense != 0 {
			directed++
		}
	}
	c.directed, c.style = 2*directed > len(c.edges), network
	if c.directed || typical.W > wideFrom*typical.H {
		c.style = diagram
	}
	// Small boxes, such as dots, need less edge between them.
	gap := c.style.shown * min(1, 0.4+min(typical.W, typical.H)/30)
	c.stretch = math.Pow((2*typical.W+gap)/(2*typical.H+gap), 0.9)
	if c.stretch < 1.35 {
		c.stretch = 1
	}
	for _, half := range c.half {
		w := half.W / c.stretch
		c.radius = append(c.radius, (w+half.H)/2*1.15)
	}
	c.source, c.sink = slices.Repeat([]bool{true}, c.n), slices.Repeat([]bool{true}, c.n)
	// ring is the radius of the circle on which a vertex's neighbours would just fit.
	ring := make([]float64, c.n)
	for _, e := range c.edges {
		for i, v := range e.ends {
			ring[v] += (2*c.radius[e.ends[1-i]] + arrange.BoxGap) / (2 * math.Pi)
		}
	}
	total := 0.0
	for i := range c.edges {
		e := &c.edges[i]
		label := (e.label.W/c.stretch + e.label.H) * 1.1
		hidden := c.depth(e.ends[0]) + c.depth(e.ends[1])
		if e.wished {
			e.length = max(e.length, hidden+arrange.EdgeShown)
		} else {
			e.length = max(hidden+max(gap, 0.35*gap+label)+e.bundle, max(ring[e.ends[0]], ring[e.ends[1]])/3)
		}
		total += e.length
		if e.sense != 0 {
			from, to := e.ends[0], e.ends[1]
			if e.sense < 0 {
				from, to = to, from
			}
			c.sink[from], c.source[to] = false, false
		}
	}
	c.unit = max(total/float64(max(len(c.edges), 1)), 1)
	for v := range c.half {
		c.half[v], c.radius[v] = geom.Size{W: c.half[v].W / c.unit, H: c.half[v].H / c.unit}, c.radius[v]/c.unit
	}
	for i := range c.edges {
		e := &c.edges[i]
		e.length, e.bundle, e.label = e.length/c.unit, e.bundle/c.unit, geom.Size{W: e.label.W / c.unit, H: e.label.H / c.unit}
	}
}

// depth is how much of an edge v's box hides. Edges tend to leave an oblong box by its long sides.
func (c *part) depth(v int) float64 {
	w, h := c.half[v].W/c.stretch, c.half[v].H
	return 0.75*min(w, h) + 0.25*max(w, h)
}

// findPairs lists the distances to show. Edges count once more, so that they stay even in a large graph.
func (c *part) findPairs(ctx context.Context) {
	arcs := make([][]stress.Arc, c.n)
	join := func(u, v int, length float64) {
		arcs[u], arcs[v] = append(arcs[u], stress.Arc{To: v, Len: length}), append(arcs[v], stress.Arc{To: u, Len: length})
	}
	for _, e := range c.edges {
		join(e.ends[0], e.ends[1], e.length)
	}
	if len(blocks.Components(c.embedding.Rotation)) > 1 {
		for _, x := range c.embedding.Crossings {
			join(x[0][0], x[1][0], 1)
		}
	}
	total := 0.0
	for u, terms := range stress.New(ctx, arcs).Terms {
		for _, t := range terms {
			if complete := len(terms) >= c.n-1 && c.n <= 200; int(t.Other) != u && (!complete || int(t.Other) > u) {
				c.pairs, total = append(c.pairs, pair{int32(u), t.Other, 1 / float64(t.Dist), float64(t.Share)}), total+float64(t.Share)
			}
		}
	}
	for i := range c.pairs {
		c.pairs[i].weight *= stressWeight * float64(c.n) / total
	}
	for _, e := range c.edges {
		c.pairs = append(c.pairs, pair{int32(e.ends[0]), int32(e.ends[1]), 1 / e.length, lengthWeight})
	}
}

// makeRoom lengthens the unit where too many vertices lie within a few edges of each other to fit a disc that small.
func (c *part) makeRoom() {
	var reach, weights, needed float64
	for _, p := range c.pairs[:len(c.pairs)-len(c.edges)] {
		reach, weights = reach+p.weight/p.inverse, weights+p.weight
	}
	for _, r := range c.radius {
		needed += math.Pow(2*r+arrange.BoxGap/c.unit, 2)
	}
	growth := max(1, math.Sqrt(needed)/(reach/weights))
	c.unit *= growth
	for v, half := range c.half {
		c.half[v], c.radius[v] = geom.Size{W: half.W / growth, H: half.H / growth}, c.radius[v]/growth
	}
	for i := range c.edges {
		e := &c.edges[i]
		e.bundle, e.label = e.bundle/growth, geom.Size{W: e.label.W / growth, H: e.label.H / growth}
	}
}

// mapOf returns the plane map of an embedding of c. Its outer face is the embedding's, if that names one.
func (c *part) mapOf(e *icplanar.Embedding) *planeMap {
	dart := make(map[[2]int]int, 2*len(c.edges))
	for i, e := range c.edges {
		dart[e.ends], dart[[2]int{e.ends[1], e.ends[0]}] = 2*i, 2*i+1
	}
	rotation := make([][]int, c.n)
	for u, around := range e.Rotation {
		for _, v := range around {
			rotation[u] = append(rotation[u], dart[[2]int{u, v}])
		}
	}
	g := newPlaneMap(c, rotation)
	for _, x := range e.Crossings {
		g.cross(dart[[2]int{x[1][1], x[1][0]}], dart[x[0]])
	}
	for d, v := range g.tail {
		if len(e.Outer) > 0 && v == e.Outer[0] && g.walksBack(d, e.Outer) {
			g.outer = d
		}
	}
	return g
}

// walksBack reports whether the face on the left of start meets the vertices of walk in reverse.
func (g *planeMap) walksBack(start int, walk []int) bool {
	d := start
	for i := range walk {
		if g.tail[d] != walk[(len(walk)-i)%len(walk)] {
			return false
		}
		d = g.alongFace(d)
		if g.tail[d] >= g.n {
			d = g.alongFace(d)
		}
	}
	return d == start
}
