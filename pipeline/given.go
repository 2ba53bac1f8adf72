package pipeline

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/place/anchored"
	"icconv/internal/route/spatial"
)

const pointsPerInch = 72

// A givenDrawing is what a layout is to keep of the input's own drawing.
type givenDrawing struct {
	holds  []anchored.Hold // by node
	at     []geom.Point    // by node, in points
	frames []geom.Rect     // by group; zero where there is none
	titles []*geom.Point   // by group
	edges  []givenEdge     // nil if no edge has a drawing worth keeping
	// caption is the place of the diagram's label.
	caption *geom.Point
	sizes   []geom.Size // by node, before they are measured
	// backdrops are the nodes on which others, and edges, lie by design.
	backdrops []bool
}

// A givenEdge is an edge's route, and the places of its labels.
type givenEdge struct {
	route  *diagram.Route
	labels []*geom.Point
}

func placeOf(l *diagram.Label) *geom.Point {
	if l == nil {
		return nil
	}
	return l.At
}

// holds says how firmly each node has its place, or returns nil if none has one.
func (j *job) holds() []anchored.Hold {
	d := j.d
	if !j.Incremental && !slices.ContainsFunc(d.Nodes, func(n diagram.Node) bool { return n.Pinned }) {
		return nil
	}
	// Scripts leave their nodes in a pile, which is no drawing. yEd's files give the upper left corner.
	corner := func(n *diagram.Node) geom.Point { return n.Pos.Add(geom.Point{X: -n.Size.W / 2, Y: n.Size.H / 2}) }
	centres, corners := map[geom.Point]int{}, map[geom.Point]int{}
	for v := range d.Nodes {
		if n := &d.Nodes[v]; n.Placed {
			centres[n.Pos]++
			corners[corner(n)]++
		}
	}
	const leastPile = 3
	holds, taken := make([]anchored.Hold, len(d.Nodes)), map[geom.Point]bool{}
	for v := range d.Nodes {
		switch n := &d.Nodes[v]; {
		case !n.Placed:
		case n.Pinned:
			holds[v], taken[n.Pos] = anchored.Pinned, true
		case j.Incremental && !taken[n.Pos] && max(centres[n.Pos], corners[corner(n)]) < leastPile:
			holds[v], taken[n.Pos] = anchored.Kept, true
		}
	}
	if len(taken) == 0 {
		return nil
	}
	return holds
}

// givenDrawing notes the input's drawing before the layout forgets it. Its positions are still in the file's unit.
func (j *job) givenDrawing(holds []anchored.Hold) *givenDrawing {
	d := j.d
	given := &givenDrawing{holds: holds, frames: make([]geom.Rect, len(d.Groups)), titles: make([]*geom.Point, len(d.Groups))}
	for v := range d.Nodes {
		given.at, given.sizes = append(given.at, d.Nodes[v].Pos), append(given.sizes, d.Nodes[v].Size)
	}
	given.backdrops = make([]bool, len(d.Nodes))
	if !j.Incremental || d.Dots {
		return given
	}
	given.caption = placeOf(d.Label)
	for g, group := range d.Groups {
		if group.Placed {
			given.frames[g], given.titles[g] = group.Box, placeOf(group.Label)
		}
	}
	if j.Edges != "" || j.Strict {
		return given
	}
	given.edges = make([]givenEdge, len(d.Edges))
	for i := range d.Edges {
		given.edges[i].route = d.Edges[i].Route
		for _, l := range edgeLabels(&d.Edges[i]) {
			given.edges[i].labels = append(given.edges[i].labels, l.At)
		}
	}
	return given
}

// statedUnit returns the length in points of one unit of the input's positions, or 0 if nothing says it.
func (j *job) statedUnit() float64 {
	d := j.d
	// Graphviz writes points, and leaves inputscale in the file.
	laidOut := strings.HasPrefix(d.Wishes.Engine, "nop") || slices.ContainsFunc(d.Edges, func(e diagram.Edge) bool { return e.Route != nil })
	switch {
	case j.PinScale > 0:
		return j.PinScale
	case d.Format == "dot" && laidOut:
		return 1
	case d.Format == "dot":
		return max(d.Wishes.PinScale, 0)
	}
	return cmp.Or(max(d.Wishes.PinScale, 0), 1)
}

// toPoints brings the positions to a scale that suits the nodes, which have their sizes by now. It returns the factor by
// which it spread them beyond their unit.
func (g *givenDrawing) toPoints(d *diagram.Diagram, unit float64) (spread float64) {
	const (
		// Positions in inches, taken for points, put most nodes almost on top of another.
		inchesCrowding = 4
		leastSpread    = 4   // nodes; fewer are simply pushed apart
		room           = 1.6 // times the scale at which the boxes just touch
	)
	crowding := g.crowding(d)
	usual := crowding[len(crowding)/4]
	if unit == 0 {
		unit = 1
		if !slices.Contains(g.holds, anchored.Kept) || usual > inchesCrowding {
			unit = pointsPerInch
		}
	}
	spread = 1
	if usual > unit && g.mostHaveGrown(d) && (len(crowding) >= leastSpread || usual > inchesCrowding*unit) && !slices.Contains(g.holds, anchored.Pinned) {
		spread = math.Ceil(10*room*min(crowding[len(crowding)*9/10], inchesCrowding*usual)/unit) / 10
	}
	if scale := unit * spread; scale != 1 {
		const digits = 1e6 // hides the noise of the product
		for v, p := range g.at {
			g.at[v] = geom.Point{X: math.Round(p.X*scale*digits) / digits, Y: math.Round(p.Y*scale*digits) / digits}
		}
		clear(g.frames)
		g.edges, g.caption = nil, nil
	}
	return spread
}

func (g *givenDrawing) hasGrown(d *diagram.Diagram, v int) bool {
	const noticeable = 2 // points
	return d.Nodes[v].Size.W > g.sizes[v].W+noticeable || d.Nodes[v].Size.H > g.sizes[v].H+noticeable
}

// mostHaveGrown reports whether the positions were chosen for smaller boxes than these, or for none.
func (g *givenDrawing) mostHaveGrown(d *diagram.Diagram) bool {
	balance := 0
	for v, hold := range g.holds {
		if hold != anchored.Free && g.hasGrown(d, v) {
			balance++
		} else if hold != anchored.Free {
			balance--
		}
	}
	return balance >= 0
}

// findBackdrops takes the kept nodes that have no outline, and those that hold a much smaller one, unless they have grown.
func (g *givenDrawing) findBackdrops(d *diagram.Diagram) {
	const leastRatio = 3 // of the areas
	box := func(v int) geom.Rect { return geom.RectAround(g.at[v], d.Nodes[v].Size) }
	area := func(v int) float64 { return d.Nodes[v].Size.W * d.Nodes[v].Size.H }
	kept := spatial.New[int](geom.Bounds(g.at...), len(g.at))
	for v, hold := range g.holds {
		if hold == anchored.Kept {
			kept.AddBox(geom.Bounds(g.at[v]), v)
		}
	}
	for v, hold := range g.holds {
		if hold != anchored.Kept || g.hasGrown(d, v) {
			continue
		}
		g.backdrops[v] = hasNoOutline(&d.Nodes[v])
		kept.NearBox(box(v), func(u *int) {
			inner := box(*u)
			g.backdrops[v] = g.backdrops[v] || area(v) > leastRatio*area(*u) && box(v).Contains(inner.Min) && box(v).Contains(inner.Max) &&
				d.Format != "dot" // whose boxes are never meant to nest
		})
	}
}

func hasNoOutline(n *diagram.Node) bool {
	s := n.Style
	return s != nil && (s.Invisible || s.Shape == diagram.ShapeNone || s.Pen.Color.Set && s.Pen.Color.A == 0 && s.Fill.A == 0)
}

// crowding returns, sorted and for a sample of the held nodes, the scale at which each would just clear all others.
func (g *givenDrawing) crowding(d *diagram.Diagram) (scales []float64) {
	const sample = 200
	var held []int
	for v, hold := range g.holds {
		if hold != anchored.Free {
			held = append(held, v)
		}
	}
	for k := 0; k < len(held); k += len(held)/sample + 1 {
		v, most := held[k], 0.0
		for _, u := range held {
			if way, a, b := g.at[u].Sub(g.at[v]), d.Nodes[u].Size, d.Nodes[v].Size; way != (geom.Point{}) {
				most = max(most, min((a.W+b.W)/2/math.Abs(way.X), (a.H+b.H)/2/math.Abs(way.Y)))
			}
		}
		scales = append(scales, most)
	}
	slices.Sort(scales)
	return scales
}
