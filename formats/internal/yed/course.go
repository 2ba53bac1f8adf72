package yed

import (
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/shape"
)

const (
	flatness = 1.5  // how far the bends that stand for a curve may stray from it
	rim      = 2    // a point this far inside a box is hidden by it
	slack    = 0.01 // lengths that differ by less are equal
)

// Boxes finds the boxes from whose centres yEd measures an edge's ports.
type Boxes struct {
	d *diagram.Diagram
	// folder holds the outermost closed group around each end that has one.
	folder map[diagram.End]int
}

// NewBoxes returns the boxes of d, whose groups must be complete.
func NewBoxes(d *diagram.Diagram) *Boxes {
	b := &Boxes{d: d, folder: map[diagram.End]int{}}
	var fold func(g, folder int)
	fold = func(g, folder int) {
		b.folder[diagram.GroupEnd(g)] = folder
		for _, v := range d.Groups[g].Nodes {
			b.folder[diagram.End(v)] = folder
		}
		for _, inner := range d.Groups[g].Groups {
			fold(inner, folder)
		}
	}
	for g := range d.Groups {
		if _, folded := b.folder[diagram.GroupEnd(g)]; d.Groups[g].Closed && !folded {
			fold(g, g)
		}
	}
	return b
}

// Of returns the boxes of e's source and target. For an edge that leaves a closed folder, that is the folder.
func (b *Boxes) Of(e *diagram.Edge) (boxes [2]geom.Rect) {
	ends := [2]diagram.End{e.Source, e.Target}
	for i, end := range ends {
		boxes[i] = b.d.EndBox(end)
		own, folded := b.folder[end]
		if other, both := b.folder[ends[1-i]]; folded && (!both || other != own) {
			boxes[i] = geom.RectAround(b.d.Groups[own].Box.Centre(), b.d.Groups[own].ClosedSize)
		}
	}
	return boxes
}

// Route returns the route along a course from port to port, or nil if that is one segment between the centres.
func Route(boxes [2]geom.Rect, course []geom.Point) *diagram.Route {
	if len(course) == 2 && course[0] == boxes[0].Centre() && course[1] == boxes[1].Centre() {
		return nil
	}
	return &diagram.Route{Points: course}
}

// FirstVisible returns where a course leaves its source, from which yEd places the edge's labels.
func FirstVisible(source geom.Rect, course []geom.Point) geom.Point {
	_, leave, _ := source.Clip(course[0], course[1])
	return course[0].Lerp(course[1], max(leave, 0))
}

// Routes are those of a diagram as it was read.
type Routes struct {
	points  map[int][]geom.Point  // by the index of the edge
	centres [][2]geom.Point       // of each edge's ends
	labels  map[int][]*geom.Point // the place of each of its EdgeLabels, or nil
}

// RoutesOf returns a copy of d's routes.
func RoutesOf(d *diagram.Diagram) Routes {
	routes := Routes{points: map[int][]geom.Point{}, labels: map[int][]*geom.Point{}, centres: make([][2]geom.Point, len(d.Edges))}
	for i := range d.Edges {
		e := &d.Edges[i]
		routes.centres[i] = centres(d, e)
		if e.Route != nil {
			routes.points[i] = slices.Clone(e.Route.Points)
		}
		for _, l := range EdgeLabels(e) {
			var at *geom.Point
			if l.At != nil {
				at = new(*l.At)
			}
			routes.labels[i] = append(routes.labels[i], at)
		}
	}
	return routes
}

// labelsFollow reports whether the labels of edge i, where they had places, have only been shifted.
func (r Routes) labelsFollow(i int, e *diagram.Edge, shift geom.Point) bool {
	for k, l := range EdgeLabels(e) {
		if old := r.labels[i]; k < len(old) && old[k] != nil && l.At != nil && l.At.Sub(*old[k]).Sub(shift).Len() > slack {
			return false
		}
	}
	return true
}

func centres(d *diagram.Diagram, e *diagram.Edge) [2]geom.Point {
	return [2]geom.Point{d.EndBox(e.Source).Centre(), d.EndBox(e.Target).Centre()}
}

// Carried reports whether edge i has only been shifted with its ends, as within a frame, and by how much.
func (c *Courses) Carried(i int) (shift geom.Point, carried bool) {
	e := &c.d.Edges[i]
	if i >= len(c.asRead.centres) || e.Route == nil {
		return shift, false
	}
	old, now := c.asRead.centres[i], centres(c.d, e)
	shift = now[0].Sub(old[0])
	follows := func(from, to geom.Point) bool { return to.Sub(from).Sub(shift).Len() < slack }
	points := c.asRead.points[i]
	if points == nil {
		points = old[:]
	}
	return shift, follows(old[1], now[1]) && slices.EqualFunc(points, e.Route.Points, follows) && c.asRead.labelsFollow(i, e, shift)
}

// Courses tells the edges of a placed diagram as yEd does: by a port at each end, and bends.
type Courses struct {
	*Boxes
	asRead Routes
	// Stale says that the file's own courses are out of date.
	Stale bool
	// Routed says that a router chose where edges meet their nodes, as under flow or with orthogonal edges. Otherwise
	// edges aim at the centres, so that they still look right when the author moves a node.
	Routed bool
}

// NewCourses returns the courses of d, which had the given routes in its file.
func NewCourses(d *diagram.Diagram, asRead Routes) *Courses {
	c := &Courses{Boxes: NewBoxes(d), asRead: asRead, Stale: d.Layout != "keep", Routed: d.Layout == "flow"}
	if !c.Stale && rerouted(d, asRead) {
		c.Stale, c.Routed = true, true
	}
	for i := 0; i < len(d.Edges) && !c.Routed; i++ {
		e := &d.Edges[i]
		_, carried := c.Carried(i)
		c.Routed = e.Route != nil && (d.Layout == "keep" || d.Layout == "" || e.Source != e.Target && !carried && IsOrthogonal(e.Route))
	}
	return c
}

// rerouted reports whether edges were routed anew. Routes for loops, repeated edges and groups' edges that the file
// left open do not count: every picture needs those.
func rerouted(d *diagram.Diagram, asRead Routes) bool {
	pair := func(e *diagram.Edge) [2]diagram.End {
		return [2]diagram.End{min(e.Source, e.Target), max(e.Source, e.Target)}
	}
	count := map[[2]diagram.End]int{}
	for i := range d.Edges {
		count[pair(&d.Edges[i])]++
	}
	for i := range d.Edges {
		e := &d.Edges[i]
		old, had := asRead.points[i]
		switch {
		case !asRead.labelsFollow(i, e, geom.Point{}):
			return true
		case had:
			if e.Route == nil || !slices.Equal(old, e.Route.Points) && e.Source != e.Target {
				return true
			}
		case e.Route != nil && e.Source != e.Target:
			if IsOrthogonal(e.Route) || count[pair(e)] == 1 && min(e.Source, e.Target) >= 0 {
				return true
			}
		}
	}
	return false
}

// IsOrthogonal reports whether a route has bends, and only level and upright segments.
func IsOrthogonal(r *diagram.Route) bool {
	if r == nil || r.Curved || len(r.Points) < 3 {
		return false
	}
	for i, p := range r.Points[1:] {
		if step := p.Sub(r.Points[i]); min(math.Abs(step.X), math.Abs(step.Y)) > slack {
			return false
		}
	}
	return true
}

// Course returns e as a polyline from its source's port, through its bends, to its target's port.
func (c *Courses) Course(e *diagram.Edge) []geom.Point {
	boxes := c.Of(e)
	if e.Route == nil || len(e.Route.Points) < 2 {
		return []geom.Point{boxes[0].Centre(), boxes[1].Centre()}
	}
	line := slices.Clone(shape.Path{Points: e.Route.Points, Curved: e.Route.Curved}.Flatten(flatness))
	x := e.Extra
	exact := c.Routed || x != nil && (x.SourcePort+x.TargetPort != "" || x.SourceCompass+x.TargetCompass != diagram.CompassAny)
	for i, end := range [2]diagram.End{e.Source, e.Target} {
		// A group hides nothing: an edge may run within it, to a member.
		for end >= 0 && len(line) > 2 && boxes[i].Grow(-rim).Contains(line[1]) {
			line = line[1:]
		}
		centre := boxes[i].Centre()
		switch {
		case !exact, line[0].DistanceToSegment(centre, line[1]) < slack && !boxes[i].Grow(-rim).Contains(line[1]) && line[0] != line[1]:
			line[0] = centre
		case !boxes[i].Grow(rim).Contains(line[0]):
			line = slices.Insert(line, 0, centre)
		}
		slices.Reverse(line)
	}
	bends := slices.Compact(line[1 : len(line)-1])
	return slices.Concat(line[:1], bends, line[len(line)-1:])
}
