package ipe

import (
	"cmp"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/geom"
)

// A stroke is a path that runs from vertex to vertex. It may begin before the first and go on after the last.
type stroke struct {
	*object
	points []geom.Point // the path, with a point at every vertex
	legs   []leg
	closed bool
	// passes says that it meets some vertex where it has no corner.
	passes bool
}

// A leg is the part of a stroke between two vertices.
type leg struct {
	from, to stop
	edge     int // that it draws or follows, or noEdge
}

const noEdge = -1

// A stop is where a stroke meets a vertex.
type stop struct {
	at  int // in the stroke's points
	end diagram.End
}

func (s *stroke) course(l leg) []geom.Point { return s.points[l.from.at : l.to.at+1] }

// throughTolerance is how near to a vertex's centre a line must pass to be meant to.
func throughTolerance(vertex *object) float64 {
	return min(max(vertex.diameter()/4, snap/2.0), 1.5*snap)
}

func (r *recovery) findEdges() {
	var shading []*stroke
	for _, o := range r.objects {
		_, isRing := r.rings[o]
		if !isRing && (o.kind != openObject || o.tag.has("part") || o.tag.has("vertex") || o.tag.has("group")) {
			continue
		}
		switch s := r.trace(o); {
		case s == nil || len(s.legs) == 0:
			r.setAside(o)
		case !o.stroked() && o.tag == nil:
			r.remark(guessedShading, o)
			shading = append(shading, s)
		default:
			r.remarkOnGuesses(s)
			for i := range s.legs {
				s.legs[i].edge = r.addEdge(s, s.legs[i])
			}
			r.strokes = append(r.strokes, s)
		}
	}
	for _, s := range shading {
		r.follow(s)
	}
	// A sketch is directed if some edge has just one arrowhead.
	if len(r.edgeByTag) == 0 {
		r.d.Directed = slices.ContainsFunc(r.d.Edges, func(e diagram.Edge) bool {
			return e.Style.SourceArrow == diagram.ArrowNone && e.Style.TargetArrow != diagram.ArrowNone
		})
	}
}

// setAside has a path that is no edge move with the vertex that it starts or ends at, if there is one.
func (r *recovery) setAside(o *object) {
	r.remark(loosePaths, o)
	line := o.outline()
	for _, p := range [2]geom.Point{line[0], line[len(line)-1]} {
		if v, found := r.vertexAt(p, reach); found {
			r.vertices[v].riders = append(r.vertices[v].riders, o)
			return
		}
	}
	r.loose = append(r.loose, o)
}

func (r *recovery) remarkOnGuesses(s *stroke) {
	switch {
	case s.closed && len(s.legs) == 1:
		r.remark(guessedLoop, s.object)
	case s.closed && (s.curved || s.filled() || len(s.legs) < len(s.line)):
		r.remark(guessedCycle, s.object)
	case s.passes:
		r.remark(guessedThrough, s.object)
	}
}

// follow keeps a stroke that adds no edges, with each leg tied to the edge between its ends that it is most like.
func (r *recovery) follow(s *stroke) {
	for i := range s.legs {
		l := &s.legs[i]
		l.edge = noEdge
		for _, e := range r.edgesAt[pairOf(l.from.end, l.to.end)] {
			if l.edge == noEdge || r.retraces(s.course(*l), e) {
				l.edge = e
			}
		}
	}
	r.strokes = append(r.strokes, s)
}

func pairOf(a, b diagram.End) [2]diagram.End { return [2]diagram.End{min(a, b), max(a, b)} }

func (r *recovery) retraces(line []geom.Point, e int) bool {
	*r.work += 16 * (len(line) + len(r.edges[e].line))
	return !r.finder.exhausted() && follows(line, r.edges[e].line, snap/4.0)
}

// endAt trusts our own tag, unless the user has dragged that end to another vertex.
func (r *recovery) endAt(p geom.Point, t tag, name string) (diagram.End, bool) {
	tagged, known := r.byID[t[name]]
	known = known && t.has(name)
	// An edge may stop at a group's outline, or at a label, on its way.
	if known && (tagged < 0 || r.vertices[tagged].tag.has("in") || gap(r.d.EndBox(tagged), p) <= 5*reach) {
		return tagged, true
	}
	if end, found := r.vertexAt(p, reach); found {
		return end, true
	}
	return tagged, known
}

// trace follows a path past the vertices on it. It returns nil for a closed one that meets none.
func (r *recovery) trace(o *object) *stroke {
	line := o.outline()
	if len(line) == 0 {
		return nil
	}
	t := tracer{recovery: r, s: &stroke{object: o, closed: o.kind != openObject}}
	isCorner := make([]bool, len(line))
	for _, at := range o.corners {
		isCorner[at] = true
	}
	first, started := r.endAt(line[0], o.tag, "from")
	last, ended := r.endAt(line[len(line)-1], o.tag, "to")
	if t.s.closed {
		anchor, found := r.anchorOf(o, line)
		if !found {
			return nil
		}
		start, at := nearest(line, r.vertices[anchor].pos)
		line = slices.Concat([]geom.Point{start}, line[at+1:], line[1:at+1], []geom.Point{start})
		isCorner = slices.Concat([]bool{false}, isCorner[at+1:len(isCorner)-1], isCorner[:at+1], []bool{false})
		first, last, started, ended = anchor, anchor, true, true
	}
	for i, p := range line {
		if i > 0 && o.tag == nil {
			t.passBetween(line[i-1], p)
		}
		if n := len(t.s.points); n == 0 || t.s.points[n-1] != p {
			t.s.points = append(t.s.points, p)
		}
		switch {
		case i == 0 && started:
			t.arrive(first)
		case i == len(line)-1 && ended:
			t.finish(last)
		case isCorner[i] && o.tag == nil:
			if end, found := r.vertexAt(p, snap); found {
				t.arrive(end)
			}
		}
	}
	return t.s
}

// anchorOf returns a vertex on a closed path.
func (r *recovery) anchorOf(o *object, outline []geom.Point) (diagram.End, bool) {
	if p, isRing := r.rings[o]; isRing {
		return r.vertexAt(p, 0)
	}
	for _, at := range o.corners {
		if v, found := r.vertexAt(outline[at], snap); found {
			return v, true
		}
	}
	return 0, false
}

// A tracer cuts a stroke into legs as its points come.
type tracer struct {
	*recovery
	s       *stroke
	last    stop
	started bool
}

// passBetween stops at the vertices that lie on a segment, away from its ends.
func (t *tracer) passBetween(a, b geom.Point) {
	var passed []int
	for v := range t.finder.along(a, b, snap) {
		vertex := t.vertices[v]
		// A curve is many short segments, one of which has to count.
		atEnd := !t.s.curved && (gap(vertex.box, a) <= snap || gap(vertex.box, b) <= snap)
		if !atEnd && distance(foot(vertex.pos, a, b), vertex.pos) <= throughTolerance(vertex.object) {
			passed = append(passed, v)
		}
	}
	slices.SortFunc(passed, func(u, v int) int { return cmp.Compare(distance(a, t.vertices[u].pos), distance(a, t.vertices[v].pos)) })
	for _, v := range passed {
		*t.work += len(t.s.corners)
		t.s.passes = t.s.passes || !t.s.hasCornerAt(t.vertices[v].box)
		t.s.points = append(t.s.points, foot(t.vertices[v].pos, a, b))
		t.arrive(diagram.End(v))
	}
}

// hasCornerAt reports whether a path starts, ends or turns in a box.
func (o *object) hasCornerAt(box geom.Rect) bool {
	within := func(at int) bool { return gap(box, o.line[at%len(o.line)]) <= snap }
	return len(o.line) > 0 && (slices.ContainsFunc(o.corners, within) || within(len(o.line)-1))
}

// arrive notes that the latest point is at a vertex, and reports whether that ends a leg.
func (t *tracer) arrive(end diagram.End) bool {
	here := stop{len(t.s.points) - 1, end}
	if !t.started {
		t.last, t.started = here, true
		return false
	}
	if end == t.last.end && t.s.tag == nil {
		// A short stub that starts and ends at one vertex is a decoration, and no loop.
		way := t.s.points[t.last.at:]
		*t.work += len(way)
		if len(way) < 3 || t.finder.exhausted() || !slices.ContainsFunc(way, func(p geom.Point) bool { return gap(t.d.EndBox(end), p) > 2*snap }) {
			return false
		}
	}
	t.s.legs, t.last = append(t.s.legs, leg{from: t.last, to: here}), here
	return true
}

// finish is arrive at the path's end, to which the last leg then reaches.
func (t *tracer) finish(end diagram.End) {
	if !t.arrive(end) && len(t.s.legs) > 0 {
		t.s.legs[len(t.s.legs)-1].to.at = len(t.s.points) - 1
	}
}

func (o *object) arrow(name string) diagram.Arrow {
	if o.get(name) == "" {
		return diagram.ArrowNone
	}
	head, _, _ := strings.Cut(o.get(name), "/")
	known, _ := namedArrows.Lookup(head)
	return cmp.Or(known, diagram.ArrowNormal)
}

// addEdge returns the index of the edge that a leg draws: a new one, unless it is drawn over another.
func (r *recovery) addEdge(s *stroke, l leg) int {
	source, target, line := l.from.end, l.to.end, slices.Clone(s.course(l))
	style := diagram.EdgeStyle{Pen: r.pen(s.object), SourceArrow: s.arrow("rarrow"), TargetArrow: s.arrow("arrow")}
	if s.tag == nil && style.TargetArrow == diagram.ArrowNone && style.SourceArrow != diagram.ArrowNone {
		source, target, style.SourceArrow, style.TargetArrow = target, source, style.TargetArrow, style.SourceArrow
		slices.Reverse(line)
	}
	e := diagram.Edge{Source: source, Target: target, Style: r.edgeStyles.Of(style)}
	if s.tag == nil {
		if i, found := r.overdrawn(&e, line); found {
			r.remark(guessedOverdraw, s.object)
			return i
		}
	}
	// A straight line needs a route only if it runs beside the one between the centres.
	centres := []geom.Point{r.d.EndBox(source).Centre(), r.d.EndBox(target).Centre()}
	if len(line) > 2 || slices.ContainsFunc(line, func(p geom.Point) bool { return distance(p, foot(p, centres[0], centres[1])) > snap }) {
		e.Route = &diagram.Route{Points: slices.Clone(line)}
	}
	index, pair := len(r.edges), pairOf(source, target)
	if s.tag.has("edge") {
		r.edgeByTag[s.tag["edge"]], r.d.Directed = index, r.d.Directed || s.tag["directed"] == "true"
	}
	r.d.Edges, r.edgesAt[pair] = append(r.d.Edges, e), append(r.edgesAt[pair], index)
	r.edges = append(r.edges, &edge{source: source, target: target, line: line, style: style})
	return index
}

// overdrawn finds the edge that e only repeats, as a highlight or a casing does. Opposite arrows are two edges.
func (r *recovery) overdrawn(e *diagram.Edge, line []geom.Point) (index int, found bool) {
	for _, i := range r.edgesAt[pairOf(e.Source, e.Target)] {
		earlier := &r.d.Edges[i]
		plain, earlierPlain := e.Style.TargetArrow == diagram.ArrowNone, earlier.Style.TargetArrow == diagram.ArrowNone
		if !(plain || earlierPlain || e.Source == earlier.Source) || !r.retraces(line, i) {
			continue
		}
		// The edge itself is the one with the arrow, or else the thinner.
		if earlierPlain && (!plain || e.Style.Pen.Width < earlier.Style.Pen.Width) {
			read := r.edges[i]
			if e.Source != earlier.Source {
				slices.Reverse(read.line)
			}
			if earlier.Route != nil {
				earlier.Route.Points = slices.Clone(read.line)
			}
			earlier.Source, earlier.Target, earlier.Style = e.Source, e.Target, e.Style
			read.source, read.target, read.style = e.Source, e.Target, *e.Style
		}
		return i, true
	}
	return 0, false
}

func (r *recovery) edgeSegments() *finder {
	lines := make([][]geom.Point, len(r.edges))
	for i, e := range r.edges {
		lines[i] = e.line
	}
	return segmentsOf(lines, r.work)
}
