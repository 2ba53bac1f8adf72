package ipe

import (
	"math"
	"slices"
	"sync"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

// flatness is how far, in points, the polyline that stands for a curve may stray from it.
const flatness = 0.1

// moveEdges redraws each path along the new courses of its edges.
func (e *editor) moveEdges() {
	stays, drawing := make([]bool, len(e.d.Edges)), sync.OnceValue(e.newDrawing)
	for i, edge := range e.read.edges {
		stays[i] = e.stays(edge.source) && e.stays(edge.target) && e.sameRoute(e.d.Edges[i].Route, edge.route)
		for k, l := range furtherLabels(&e.d.Edges[i]) {
			if read := &edge.further[k]; *l != nil && (*l).At != nil && len(read.texts) > 0 {
				e.moveLabel(read, (*l).At.Add(e.shift).Sub(bounds(read.texts).Centre()))
			}
		}
		if len(edge.texts)+len(edge.riders) > 0 {
			e.moveEdgeLabel(i, drawing(), stays[i])
		}
	}
	for _, s := range e.read.strokes {
		if slices.ContainsFunc(s.legs, func(l leg) bool {
			return !e.stays(l.from.end) || !e.stays(l.to.end) || l.edge != noEdge && !stays[l.edge]
		}) {
			e.redraw(s)
		}
	}
}

func (e *editor) stays(end diagram.End) bool {
	if g, isGroup := end.Group(); isGroup {
		now, old := e.onPage(e.scene.GroupBoxes()[g]), e.read.groups[g].box
		return distance(now.Min, old.Min)+distance(now.Max, old.Max) < 10*unmoved
	}
	return e.travel(end).Len() < unmoved
}

func (e *editor) sameRoute(now *diagram.Route, old []geom.Point) bool {
	if now == nil {
		return old == nil
	}
	return slices.EqualFunc(now.Points, old, func(p, q geom.Point) bool { return distance(p.Add(e.shift), q) < unmoved })
}

// course returns an edge's whole way on the page. It may start and end within its vertices.
func (e *editor) course(i int) shape.Path {
	edge := &e.d.Edges[i]
	path := shape.Line(e.d.EndBox(edge.Source).Centre(), e.d.EndBox(edge.Target).Centre())
	if route := edge.Route; edge.Source < 0 || edge.Target < 0 || edge.Source == edge.Target && route == nil {
		path = e.scene.Edge(i).Course
	} else if route != nil && len(route.Points) > 1 {
		path = shape.Path{Points: route.Points, Curved: route.Curved && len(route.Points)%3 == 1}
	}
	path.Points = slices.Clone(path.Points)
	for j := range path.Points {
		path.Points[j] = path.Points[j].Add(e.shift)
	}
	return path
}

// legCourse returns a leg's new way, from its first stop to its second.
func (e *editor) legCourse(l leg) shape.Path {
	if l.edge == noEdge {
		return shape.Line(e.d.EndBox(l.from.end).Centre().Add(e.shift), e.d.EndBox(l.to.end).Centre().Add(e.shift))
	}
	path := e.course(l.edge)
	if e.d.Edges[l.edge].Source != l.from.end {
		slices.Reverse(path.Points)
	}
	return path
}

// redraw replaces a stroke's geometry. What it draws before its first vertex and after its last moves with those.
func (e *editor) redraw(s *stroke) {
	if !s.own.invertible() {
		return
	}
	first, last := s.legs[0].from, s.legs[len(s.legs)-1].to
	var parts []shape.Path
	for i, l := range s.legs {
		path := e.legCourse(l)
		// A loop that was a circle has ends now.
		open := !s.closed || len(s.legs) == 1
		path = e.startAt(path, s, l.from, open && i == 0 && first.at == 0, "rarrow")
		slices.Reverse(path.Points)
		path = e.startAt(path, s, l.to, open && i == len(s.legs)-1 && last.at == len(s.points)-1, "arrow")
		slices.Reverse(path.Points)
		parts = append(parts, path)
	}
	if e.retraces(s, parts) {
		return
	}
	e.moveArrowheads(s, parts)
	stub := func(points []geom.Point, end diagram.End) shape.Path {
		path := shape.Line(slices.Clone(points)...)
		for i := range path.Points {
			path.Points[i] = path.Points[i].Add(e.travel(end))
		}
		return path
	}
	if !s.closed && first.at > 0 {
		parts = slices.Insert(parts, 0, stub(s.points[:first.at+1], first.end))
	}
	if !s.closed && last.at < len(s.points)-1 {
		parts = append(parts, stub(s.points[last.at:], last.end))
	}
	pen := joiningPen{Postfix: scene.Postfix{Decimals: e.decimals}, toLocal: s.own.inverse()}
	for _, part := range parts {
		part.Trace(&pen)
	}
	if s.closed && len(s.legs) > 1 {
		pen.Close()
	}
	e.setSubpath(s.object, string(pen.Bytes))
}

// retraces reports whether a stroke's new legs are its old ones, though perhaps with other control points.
func (e *editor) retraces(s *stroke, parts []shape.Path) bool {
	for i, l := range s.legs {
		if !e.stays(l.from.end) || !e.stays(l.to.end) || !follows(parts[i].Flatten(flatness), s.course(l), snap/2.0) {
			return false
		}
	}
	return true
}

// startAt has a path start at a vertex as the old one did: at its centre, at its outline, or a little short of that.
// Only an arrowhead keeps a path from ending on a mark.
func (e *editor) startAt(path shape.Path, s *stroke, at stop, isEnd bool, arrow string) shape.Path {
	if at.end < 0 {
		return path
	}
	vertex, by := e.read.vertices[at.end], e.travel(at.end)
	// Half points, so that rounding does not add up over many rounds.
	clearance := math.Round(2*vertex.outside(s.points[at.at])) / 2
	hasHead := s.get(arrow) != "" || len(s.extras) > 0
	if s.closed && vertex.kind != markObject {
		clearance = 0
	}
	if !isEnd || clearance < -snap || vertex.kind == markObject && !hasHead {
		path.Points[0] = innermost(path, vertex.pos.Add(by), func(p geom.Point) bool { return vertex.outside(p.Sub(by)) < 0 })
		return path
	}
	if len(s.extras) == 0 && clearance >= reach {
		clearance = 0
	}
	return leave(path, func(p geom.Point) bool { return vertex.outside(p.Sub(by)) < max(clearance, 0) })
}

// innermost returns a vertex's centre, or the point within it that is nearest to that and keeps a path's start level or upright.
func innermost(path shape.Path, centre geom.Point, inside func(geom.Point) bool) geom.Point {
	a, b := path.Points[0], path.Points[1]
	start := centre
	switch {
	case path.Curved:
	case a.X == b.X:
		start.X = a.X
	case a.Y == b.Y:
		start.Y = a.Y
	}
	if !inside(start) {
		return centre
	}
	return start
}

// leave drops the start of a path, up to where it first is outside. A path that never gets there stays whole.
func leave(path shape.Path, inside func(geom.Point) bool) shape.Path {
	const samples, halvings = 16, 30
	degree := 1
	if path.Curved {
		degree = 3
	}
	for rest := path.Points; len(rest) > degree && inside(rest[0]); rest = rest[degree:] {
		piece := rest[:degree+1]
		for i := 1.0; i <= samples; i++ {
			in, out := (i-1)/samples, i/samples
			if inside(after(piece, out)[0]) {
				continue
			}
			for range halvings {
				if middle := (in + out) / 2; inside(after(piece, middle)[0]) {
					in = middle
				} else {
					out = middle
				}
			}
			return shape.Path{Points: append(after(piece, out), rest[degree+1:]...), Curved: path.Curved}
		}
	}
	return path
}

// after returns the control points of a Bézier curve's part from t on, by de Casteljau's algorithm.
func after(control []geom.Point, t float64) []geom.Point {
	part := slices.Clone(control)
	for count := len(part) - 1; count > 0; count-- {
		for i := range count {
			part[i] = part[i].Lerp(part[i+1], t)
		}
	}
	return part
}

// moveArrowheads turns the heads that we drew as shapes with the ends that they sit on.
func (e *editor) moveArrowheads(s *stroke, parts []shape.Path) {
	if len(s.extras) == 0 || len(s.points) < 2 {
		return
	}
	frameAt := func(line []geom.Point, atEnd bool) matrix {
		if atEnd {
			line = slices.Clone(line)
			slices.Reverse(line)
		}
		const chord = 2 // in points: long enough to give a steady direction
		ahead, _ := geom.Along(line, chord)
		along := ahead.Sub(line[0]).Unit()
		return matrix{along, along.Left(), line[0]}
	}
	for _, o := range s.extras {
		atEnd := distance(o.box.Centre(), s.points[len(s.points)-1]) < distance(o.box.Centre(), s.points[0])
		from, to := frameAt(s.points, atEnd), frameAt(parts[0].Flatten(flatness/10), atEnd)
		if o.element.Tag == "path" && from.invertible() && to.invertible() {
			e.transform(o, to.after(from.inverse()))
		}
	}
}

// A joiningPen writes several paths as one subpath, in an object's own coordinates.
type joiningPen struct {
	scene.Postfix
	toLocal matrix
	at      geom.Point
}

func (p *joiningPen) MoveTo(q geom.Point) {
	if len(p.Bytes) == 0 {
		p.Postfix.MoveTo(p.toLocal.apply(q))
		p.at = q
	}
	p.LineTo(q)
}

func (p *joiningPen) LineTo(q geom.Point) {
	if distance(q, p.at) >= unmoved {
		p.Postfix.LineTo(p.toLocal.apply(q))
		p.at = q
	}
}

func (p *joiningPen) CurveTo(a, b, q geom.Point) {
	p.Postfix.CurveTo(p.toLocal.apply(a), p.toLocal.apply(b), p.toLocal.apply(q))
	p.at = q
}
