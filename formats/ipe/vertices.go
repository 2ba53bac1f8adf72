package ipe

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/geom"
	"icconv/internal/limits"
)

const (
	// snap is how far apart two points may be that the author meant to be one.
	snap = 1
	// mostRingRatio is how much wider than a shape another at the same place may be, and still be part of one vertex.
	mostRingRatio = 3
)

// A survey holds what is needed to tell vertices from the other shapes.
type survey struct {
	*recovery
	shapes, texts, ends, segments *finder
}

func (r *recovery) survey(shapes []*object) *survey {
	var texts, ends []*object
	var lines [][]geom.Point
	s := &survey{recovery: r, shapes: newFinder(shapes, r.work)}
	for _, o := range r.objects {
		switch {
		case o.tag.has("part") || o.tag.has("group"):
		case o.kind == textObject:
			texts = append(texts, o)
		case o.kind == openObject:
			for _, p := range [2]geom.Point{o.line[0], o.line[len(o.line)-1]} {
				ends = append(ends, &object{box: geom.Rect{Min: p, Max: p}})
			}
			lines = append(lines, o.line)
		}
	}
	s.texts, s.ends, s.segments = newFinder(texts, r.work), newFinder(ends, r.work), segmentsOf(lines, r.work)
	return s
}

// findVertices takes the shapes that hold no other. Of shapes at one place, such as a double circle's, it takes the largest.
func (r *recovery) findVertices() {
	var shapes []*object
	for _, o := range r.objects {
		if o.isShape() && !o.tag.has("part") && !o.tag.has("group") {
			shapes = append(shapes, o)
		}
	}
	var s *survey
	if slices.ContainsFunc(shapes, func(o *object) bool { return !o.tag.has("vertex") }) {
		s = r.survey(shapes)
		shapes = slices.DeleteFunc(slices.Clone(shapes), func(o *object) bool {
			return o.kind != markObject && o.tag == nil && (s.takeRing(o) || s.takeBacking(o))
		})
		s.shapes = newFinder(shapes, r.work)
	}
	var found, others []*object
	for _, o := range shapes {
		if o.tag.has("vertex") || s.isVertex(o) {
			r.addVertex(o)
			found = append(found, o)
		} else {
			others = append(others, o)
		}
	}
	r.finder = newFinder(found, r.work)
	for _, o := range others {
		if v, found := r.host(o); found {
			v.riders = append(v.riders, o)
		} else {
			r.loose = append(r.loose, o)
			r.remark(looseShapes, o)
		}
	}
	if len(found) > 0 {
		coords.AdoptGrid(r.d, r.gridPoints, gridTag(found[0])["layout"])
		r.grid = r.d.Grid
	}
}

func concentric(o, other *object) bool {
	const share, largest = 0.15, 40
	return distance(other.box.Centre(), o.box.Centre()) < max(share*min(other.box.Size().W, o.box.Size().W, largest), snap/2.0)
}

func (s *survey) isVertex(o *object) bool {
	for j := range s.shapes.near(o.box) {
		other := s.shapes.objects[j]
		width, otherWidth := o.box.Size().W, other.box.Size().W
		if concentric(o, other) {
			larger := cmp.Or(cmp.Compare(otherWidth, width), o.order-other.order) > 0
			// A wide halo is no part of the vertex that it surrounds.
			if other.tag.has("vertex") || larger && otherWidth < mostRingRatio*width || width >= mostRingRatio*otherWidth {
				return false
			}
		} else if o.kind != markObject && o.box.Contains(other.box.Min) && o.box.Contains(other.box.Max) {
			return false
		}
	}
	return o.kind != closedObject || s.textIn(o) != nil || s.endsPath(o, nil)
}

// textIn returns the first text that stands in a shape, if any.
func (s *survey) textIn(o *object) (first *object) {
	for i := range s.texts.near(o.box) {
		if text := s.texts.objects[i]; o.box.Grow(snap).Contains(text.box.Centre()) && (first == nil || text.order < first.order) {
			first = text
		}
	}
	return first
}

// endsPath reports whether a path ends at a shape, not counting those that end at one of its rivals.
func (s *survey) endsPath(o *object, rivals []*object) bool {
	for i := range s.ends.near(o.box.Grow(snap)) {
		end := s.ends.objects[i].box.Min
		*s.work += len(rivals) + len(o.line)
		if (rivals == nil || o.outside(end) <= snap) && !slices.ContainsFunc(rivals, func(rival *object) bool { return gap(rival.box, end) <= reach }) {
			return true
		}
	}
	return false
}

// takeRing reports whether a closed shape is a cycle or a loop, or shades the area between some vertices.
func (s *survey) takeRing(o *object) bool {
	var touched, overlapped []*object
	var outline []geom.Point
	onCorners := 0
	for i := range s.shapes.near(o.box.Grow(snap)) {
		other := s.shapes.objects[i]
		if other == o || concentric(o, other) {
			continue
		}
		if outline == nil {
			outline = o.outline()
		}
		*s.work += len(outline)
		centre := other.box.Centre()
		closest, _ := nearest(outline, centre)
		small := 2*other.diameter() <= o.diameter()
		switch {
		case small && slices.ContainsFunc(o.corners, func(at int) bool { return gap(other.box, outline[at]) <= snap }):
			onCorners++
			touched = append(touched, other)
		case small && distance(closest, centre) <= throughTolerance(other),
			other.kind == markObject && o.curved && other.outside(closest) <= snap && !s.endsPath(o, []*object{other}):
			touched = append(touched, other)
		case other.kind != markObject && other.outside(closest) <= snap && s.textIn(other) != nil:
			overlapped = append(overlapped, other)
		}
	}
	isRing := onCorners >= 2
	if !isRing && o.curved && !o.filled() && len(touched) > 0 {
		// With a text in its middle it is a vertex, and the marks are its ports.
		text := s.textIn(o)
		isRing = !s.endsPath(o, touched) && (text == nil || distance(text.box.Centre(), o.box.Centre()) > o.diameter()/8)
	} else if !isRing && o.curved && !o.filled() && len(overlapped) == 1 {
		touched, isRing = overlapped, s.textIn(o) == nil && !s.endsPath(o, overlapped)
	}
	if isRing {
		s.rings[o] = slices.MinFunc(touched, func(a, b *object) int { return a.order - b.order }).box.Centre()
	}
	return isRing
}

// takeBacking reports whether a shape only keeps lines from showing through a text.
func (s *survey) takeBacking(o *object) bool {
	text := s.textIn(o)
	if text == nil || !o.filled() {
		return false
	}
	marks := []*object{}
	for i := range s.shapes.near(o.box.Grow(reach)) {
		if other := s.shapes.objects[i]; other.kind == markObject {
			marks = append(marks, other)
		} else if other != o && o.box.Contains(other.box.Centre()) {
			return false
		}
	}
	const mostMargin = 4 * reach // a larger shape is a region with a name
	if s.endsPath(o, marks) || o.box.Size().H > text.box.Size().H+mostMargin {
		return false
	}
	white := diagram.RGB(255, 255, 255)
	unseen := s.cascade.colour(o.get("fill")) == white && (!o.stroked() || s.cascade.colour(o.get("stroke")) == white)
	if !unseen {
		if !s.liesBetweenMarks(o) {
			return false
		}
		s.remark(guessedFrame, o)
	}
	s.backings[text] = append(s.backings[text], o)
	return true
}

// liesBetweenMarks reports whether a shape covers part of a segment whose ends are marks or, if the shape is a box, circles.
func (s *survey) liesBetweenMarks(o *object) bool {
	isOtherKind := func(p geom.Point) bool {
		for i := range s.shapes.near(geom.Rect{Min: p, Max: p}.Grow(reach)) {
			if s.shapes.objects[i].kind < o.kind {
				return true
			}
		}
		return false
	}
	for i := range s.segments.near(o.box) {
		line := s.segments.objects[i].line
		if _, _, hit := o.box.Clip(line[0], line[1]); hit && isOtherKind(line[0]) && isOtherKind(line[1]) {
			return true
		}
	}
	return false
}

// host returns the vertex that a shape adorns: one at the same place, or the only one in it.
func (r *recovery) host(o *object) (host *vertex, found bool) {
	count := 0
	for v := range r.finder.near(o.box) {
		host, count = r.vertices[v], count+1
		if count > 1 {
			return nil, false
		}
	}
	return host, count == 1 && o.isShape() && (concentric(o, host.object) || o.diameter() < host.diameter()+4*reach)
}

func (r *recovery) addVertex(o *object) {
	// Matrices leave noise in the last digits, which would spoil exact right angles.
	round := func(x float64) float64 { return math.Round(x*1e6) / 1e6 }
	centre := o.box.Centre()
	n := diagram.Node{Pos: geom.Point{X: round(centre.X), Y: round(centre.Y)}, FixedSize: true, Placed: true, Label: &diagram.Label{},
		Size: geom.Size{W: math.Round(o.box.Size().W*1e3) / 1e3, H: math.Round(o.box.Size().H*1e3) / 1e3}}
	style := diagram.NodeStyle{Shape: diagram.ShapeEllipse, Pen: r.pen(o), Fill: r.cascade.colour(o.get("fill"))}
	isCorner := func(p geom.Point) bool { return distance(p, o.box.Min) < touching }
	switch {
	case o.kind == markObject:
		style.Shape = diagram.ShapePoint
		if name := o.get("name"); strings.HasPrefix(name, "mark/circle") || strings.HasPrefix(name, "mark/box") {
			style.Fill = diagram.RGB(255, 255, 255)
		}
	case o.kind == closedObject && len(o.line) == 3:
		style.Shape = diagram.ShapeTriangle
	case o.kind == closedObject && len(o.line) == 4 && !slices.ContainsFunc(o.line, isCorner):
		style.Shape = diagram.ShapeDiamond
	case o.kind == closedObject:
		style.Shape, style.Rounded = diagram.ShapeRectangle, o.curved
	}
	if o.get("opacity") == "1%" {
		style = diagram.NodeStyle{Shape: diagram.ShapeNone}
	}
	if _, copied := r.byID[o.tag["vertex"]]; o.tag.has("vertex") && !copied {
		n.ID, r.byID[o.tag["vertex"]] = o.tag["vertex"], diagram.End(len(r.vertices))
	} else {
		o.tag = nil
	}
	if exact := gridTag(o); exact.has("x") {
		r.gridPoints = coords.AppendGridPoint(r.gridPoints, exact["x"], exact["y"])
	}
	n.Style, n.Label.Text = r.nodeStyles.Of(style), strings.TrimPrefix(o.tag["text"], ".")
	r.d.Nodes = append(r.d.Nodes, n)
	r.vertices = append(r.vertices, &vertex{object: o, pos: n.Pos, style: style, riders: o.extras})
}

// findGroups reads only our own. They come outermost first.
func (r *recovery) findGroups() {
	d := r.d
	var depth []int
	parent := func(o *object) (int, bool) {
		g, isGroup := r.byID[o.tag["in"]].Group()
		return g, isGroup && o.tag.has("in")
	}
	for _, o := range r.objects {
		if _, taken := r.byID[o.tag["group"]]; !o.tag.has("group") || taken {
			continue
		}
		level := 0
		if g, inside := parent(o); inside && depth[g] < limits.Depth {
			d.Groups[g].Groups, level = append(d.Groups[g].Groups, len(d.Groups)), depth[g]+1
		}
		r.byID[o.tag["group"]], depth = diagram.GroupEnd(len(d.Groups)), append(depth, level)
		d.Groups = append(d.Groups, diagram.Group{ID: o.tag["group"], Box: o.box, Placed: true,
			Style: r.nodeStyles.Of(diagram.NodeStyle{Pen: r.pen(o), Fill: r.cascade.colour(o.get("fill"))})})
		r.groups = append(r.groups, &group{object: o})
	}
	for v, vertex := range r.vertices {
		if g, inside := parent(vertex.object); inside {
			d.Groups[g].Nodes = append(d.Groups[g].Nodes, v)
		}
	}
}

// vertexAt returns the vertex whose outline is nearest to p, if it is within the given distance.
func (r *recovery) vertexAt(p geom.Point, within float64) (end diagram.End, found bool) {
	least, nearest := within, 0.0
	for v := range r.finder.near(geom.Rect{Min: p, Max: p}.Grow(within)) {
		o := r.vertices[v].object
		apart, fromCentre := gap(o.box, p), distance(p, o.box.Centre())
		if o.kind == ellipseObject {
			apart = max(0, o.outside(p))
		}
		if apart < least || apart == least && (!found || fromCentre < nearest) {
			end, found, least, nearest = diagram.End(v), true, apart, fromCentre
		}
	}
	return end, found
}
