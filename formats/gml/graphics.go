package gml

// This file reads the looks and the geometry of nodes and edges.

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/formats/internal/naming"
	"icconv/formats/internal/yed"
	"icconv/geom"
	"icconv/internal/limits"
)

// otherShapes are the names that OGDF, Graphlet and Graphviz have beside yEd's.
var otherShapes = naming.Table[diagram.Shape]{
	{"oval", diagram.ShapeEllipse}, {"circle", diagram.ShapeEllipse}, {"rect", diagram.ShapeRectangle}, {"box", diagram.ShapeRectangle},
	{"square", diagram.ShapeRectangle}, {"roundedrect", diagram.ShapeRectangle}, {"rhomb", diagram.ShapeDiamond}, {"rhombus", diagram.ShapeDiamond},
	{"pentagon", diagram.ShapePentagon}, {"trapeze", diagram.ShapeTrapezium}, {"trapezium", diagram.ShapeTrapezium},
	{"invtrapeze", diagram.ShapeInvTrapezium}, {"invtriangle", diagram.ShapeInvTriangle}, {"invparallelogram", diagram.ShapeParallelogram},
	{"plaintext", diagram.ShapeNone}, {"none", diagram.ShapeNone}, {"point", diagram.ShapePoint}, {"cylinder", diagram.ShapeCylinder},
}

// otherDashes are OGDF's.
var otherDashes = naming.Table[diagram.Dash]{{"dash", diagram.Dashed}, {"dot", diagram.Dotted}, {"dashdot", diagram.DashDotted}, {"dashdotdot", diagram.DashDotted}}

// arrowEnds says which of an edge's ends have the standard's plain arrow.
var arrowEnds = naming.Table[[2]bool]{{"none", [2]bool{}}, {"last", [2]bool{false, true}}, {"first", [2]bool{true, false}}, {"both", [2]bool{true, true}}}

func (r *reader) pen(color, style string, width float64) diagram.Pen {
	p := diagram.Pen{Color: yed.Color(color, true)}
	if dash, known := yed.Dashes.Lookup(style); known {
		p.Dash = dash
	} else {
		p.Dash, _ = otherDashes.Lookup(style)
	}
	if width != 1 {
		p.Width = yed.Length(r.d, width)
	}
	return p
}

func (r *reader) boxStyle(graphics *entry, usual diagram.Shape) diagram.NodeStyle {
	kind, configuration := graphics.text("type"), graphics.text("customconfiguration")
	style := yed.Outline(strings.ToLower(kind), configuration)
	_, known := yed.Shapes.Lookup(kind)
	if shape, found := otherShapes.Lookup(kind); found {
		style.Shape, style.Rounded = shape, strings.EqualFold(kind, "roundedrect")
	} else if kind == "" && configuration == "" {
		style.Shape = usual
	} else if !known && kind != "" && !strings.EqualFold(kind, "image") {
		r.d.NoteUnshown("unknown shapes")
	}
	style.Pen = r.pen(graphics.text("outline", "line"), graphics.text("outlineStyle", "stipple"), graphics.float("outlineWidth", "outline_width", "lineWidth", "width"))
	if !graphics.flag("hasOutline", true) {
		style.Pen.Color = diagram.Transparent()
	}
	if graphics.flag("hasFill", true) {
		style.Fill = yed.Color(graphics.text("fill"), false)
	}
	return style
}

func link(e *entry) *diagram.Link {
	l := diagram.Link{URL: strings.TrimSpace(e.text("url", "href")), Tooltip: e.text("description", "tooltip")}
	if l == (diagram.Link{}) {
		return nil
	}
	return new(l)
}

func hasPoint(e *entry) bool {
	_, hasX := e.scalar("x").number()
	_, hasY := e.scalar("y").number()
	return hasX && hasY
}

// farthest bounds coordinates that are kept only as floats, so that their squares stay finite.
const farthest = 1e100

// pointOf returns e's x and y, with y up.
func (s *source) pointOf(e *entry) geom.Point {
	within := func(key string) float64 { return max(-farthest, min(e.float(key), farthest)) }
	if s.byGraphviz {
		return geom.Point{X: within("x"), Y: within("y")}
	}
	return geom.Point{X: within("x"), Y: -within("y")}
}

func (r *reader) size(graphics *entry, width, height string) geom.Size {
	side := func(key string) float64 {
		given := graphics.scalar(key)
		length, isNumber := given.number()
		if given != nil && (!isNumber || length < 0 || length > limits.Length) {
			r.d.NoteUnshown("sizes that are negative, too large or not numbers")
			return 0
		}
		return length
	}
	return geom.Size{W: side(width), H: side(height)}
}

// plainCentre returns a node's own x and y, or else networkx's pair of pos, if those are a position. As in GraphML, y is up.
func (s *source) plainCentre(node *entry) []*entry {
	for _, keys := range [2][2]string{{"x", "y"}, {"pos", "pos"}} {
		var pair []*entry
		for _, item := range node.list() {
			if item.key == keys[0] || item.key == keys[1] {
				pair = append(pair, item)
			}
		}
		isNumber := func(e *entry) bool { _, ok := e.number(); return ok && e.value[0] != '"' }
		if len(pair) == 2 && pair[0].key != keys[0] {
			slices.Reverse(pair)
		}
		if !s.geographic && len(pair) == 2 && pair[0].key == keys[0] && pair[1].key == keys[1] && isNumber(pair[0]) && isNumber(pair[1]) {
			return pair
		}
	}
	return nil
}

// exact reads a point, or returns nil.
func (r *reader) exact(x, y *entry) *geom.ExactPoint {
	px, errX := r.numbers.Number(x.content(), 0, 0)
	py, errY := r.numbers.Number(y.content(), 0, 0)
	switch err := cmp.Or(errX, errY); {
	case err == nil:
		return &geom.ExactPoint{X: px, Y: py}
	case errors.Is(err, diagram.ErrLimit):
		r.fail(r.file.exceeded(x.at, "digits in a coordinate", limits.CoordinateDigits))
	}
	r.d.NoteUnshown("positions that are not finite numbers")
	return nil
}

// node leaves the ID to the caller.
func (r *reader) node(e *entry) diagram.Node {
	n, graphics := diagram.Node{Link: link(e)}, e.sublist("graphics")
	if x, y := graphics.scalar("x"), graphics.scalar("y"); x != nil && y != nil {
		n.Exact = r.exact(x, y)
		if n.Exact != nil && !r.byGraphviz {
			n.Exact.Y.Neg(n.Exact.Y)
		}
	} else if plain := r.plainCentre(e); plain != nil {
		n.Exact = r.exact(plain[0], plain[1])
	}
	if x := e.text(gridX); x != "" {
		r.grid = coords.AppendGridPoint(r.grid, x, e.text(gridY))
	}
	style := diagram.NodeStyle{Fill: yed.Color(e.text("color"), false)}
	if graphics != nil {
		usual := diagram.ShapeDefault
		if r.byYEd {
			usual = diagram.ShapeRectangle
		}
		style, n.Size = r.boxStyle(graphics, usual), r.size(graphics, "w", "h")
		n.FixedSize = n.Size.W > 0 && n.Size.H > 0
	}
	if name := graphics.text("image"); name != "" {
		n.Image = &diagram.Image{Name: name, Scale: diagram.ImageFill}
	}
	n.Style = r.nodeStyles.Of(style)
	r.nodeLabels(&n, e, geom.RectAround(r.pointOf(graphics), n.Size))
	if l := n.Label; l != nil && l.Font == (diagram.Font{}) && yed.IsDark(style.Fill) {
		l.Font.Color = diagram.RGB(255, 255, 255) // black would be lost on so dark a fill
	}
	return n
}

// edge fills in all but the ends, and returns the arrows.
func (r *reader) edge(edge *diagram.Edge, e *entry) [2]diagram.Arrow {
	graphics := e.sublist("graphics")
	if l := link(e); l != nil {
		edge.Extra = &diagram.EdgeExtra{Link: l}
	}
	pen := r.pen(cmp.Or(graphics.text("fill"), e.text("color")), graphics.text("style", "stipple"), graphics.float("width", "lineWidth"))
	edge.Style = r.edgeStyles.Of(diagram.EdgeStyle{Pen: pen, Invisible: !graphics.flag("visible", true)})
	boxes := r.boxes.Of(edge)
	course := r.course(e, boxes)
	if r.isPlaced(edge.Source) && r.isPlaced(edge.Target) {
		edge.Route = yed.Route(boxes, course)
		if controls := r.points(graphics); r.byGraphviz && len(controls) > 1 {
			edge.Route = curveOf(controls)
		}
	}
	for _, given := range r.labelsOf(e) {
		if given.label.Text != "" {
			given.label.At = r.freePlace(given)
			yed.AddEdgeLabel(r.d, edge, given.label, course)
		}
	}
	return r.arrows(e, graphics)
}

func (r *reader) isPlaced(end diagram.End) bool {
	if g, isGroup := end.Group(); isGroup {
		return r.d.Groups[g].Placed
	}
	return r.d.Nodes[end].Placed
}

func (r *reader) points(graphics *entry) (points []geom.Point) {
	for point := range graphics.sublist("Line").lists("point") {
		points = append(points, r.pointOf(point))
	}
	return points
}

// curveOf reads gv2gml's points: Bézier control points, and the tip of an arrow at either end.
func curveOf(points []geom.Point) *diagram.Route {
	tips := (len(points) - 1) % 3
	if last := len(points) - 1; tips > 0 {
		points = append(points[:last:last], points[last-1], points[last], points[last])
	}
	if tips > 1 {
		points = append([]geom.Point{points[0], points[0], points[1]}, points[1:]...)
	}
	return &diagram.Route{Points: points, Curved: true}
}

// course returns an edge's ports and bends. A Line starts and ends within the nodes, in yEd at their centres, or else
// lists only the bends. An edgeAnchor gives the ports as shares of half a box.
func (r *reader) course(e *entry, boxes [2]geom.Rect) []geom.Point {
	const rim = 1
	points, anchor := r.points(e.sublist("graphics")), e.sublist("edgeAnchor")
	for i, side := range [2]string{"Source", "Target"} {
		centre, size := boxes[i].Centre(), boxes[i].Size()
		share := func(axis string) float64 { return max(-limits.Length, min(anchor.float(axis+side), limits.Length)) }
		port := centre.Add(geom.Point{X: share("x") * size.W / 2, Y: -share("y") * size.H / 2})
		switch {
		case len(points) <= i || !r.byYEd && !boxes[i].Grow(rim).Contains(points[0]):
			points = slices.Insert(points, 0, port)
		case r.byYEd || anchor != nil || math.Abs(points[0].X-centre.X)+math.Abs(points[0].Y-centre.Y) < 0.01:
			points[0] = port
		}
		slices.Reverse(points)
	}
	return points
}

func (r *reader) arrows(e, graphics *entry) (arrows [2]diagram.Arrow) {
	// In yEd's files an edge with graphics has only the arrows that those name.
	plain, stated := arrowEnds.Lookup(graphics.text("arrow"))
	if !stated {
		plain[1] = e.flag("directed", r.d.Directed) && !(r.byYEd && graphics != nil)
	}
	for i, key := range [2]string{"sourceArrow", "targetArrow"} {
		arrows[i] = diagram.ArrowNone
		if name := graphics.text(key); name != "" {
			known, _ := yed.Arrows.Lookup(name)
			arrows[i] = cmp.Or(known, diagram.ArrowNormal)
		} else if plain[i] {
			arrows[i] = diagram.ArrowNormal
		}
	}
	return arrows
}
