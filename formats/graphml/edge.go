package graphml

// This file writes the courses of edges and the places of their labels.

import (
	"slices"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/yed"
	"icconv/geom"
)

func (w *writer) updateEdge(e *etree.Element, i int) {
	edge := &w.d.Edges[i]
	var link *diagram.Link
	if edge.Extra != nil {
		link = edge.Extra.Link
	}
	w.describe(e, textOf(edge.Label), link)
	if !w.placed {
		return
	}
	realizer := child(w.data(e, "edgegraphics"), "")
	shift, carried := w.courses.Carried(i)
	switch {
	case w.html:
		if w.courses.Stale {
			w.setHTMLBends(e, edge)
		}
		return
	case realizer == nil:
		realizer = w.polyLineEdge(edge)
		w.graphicsData(e, "edgegraphics").AddChild(realizer)
	case !w.courses.Stale:
		return
	case carried: // ports and labels are told from the nodes, and have moved with them
		for bend := range children(child(realizer, "Path"), "Point") {
			set(bend, "x", spell(number(bend, "x")+shift.X), "y", spell(number(bend, "y")-shift.Y))
		}
		return
	}
	course, boxes := w.courses.Course(edge), w.courses.Of(edge)
	if w.courses.Routed {
		straighten(realizer, edge)
	}
	w.setPath(realizer, boxes, course)
	w.placeEdgeLabels(realizer, edge, yed.FirstVisible(boxes[0], course))
}

// straighten makes a polyline of a kind of edge that would not follow the route: an arc has a shape of its own, and the
// other curves cut corners.
func straighten(realizer *etree.Element, edge *diagram.Edge) {
	cornered := edge.Route != nil && !edge.Route.Curved && len(edge.Route.Points) > 2
	if realizer.Tag != "ArcEdge" && !(cornered && slices.Contains([]string{"SplineEdge", "BezierEdge", "QuadCurveEdge"}, realizer.Tag)) {
		return
	}
	realizer.Tag = "PolyLineEdge"
	realizer.RemoveAttr("straightness")
	if arc := child(realizer, "Arc"); arc != nil {
		remove(arc)
	}
}

func (w *writer) setPath(realizer *etree.Element, boxes [2]geom.Rect, course []geom.Point) {
	path := child(realizer, "Path")
	if path == nil {
		path = w.element(qualified(realizer, "Path"))
		realizer.InsertChildAt(0, path)
	}
	source, target := course[0].Sub(boxes[0].Centre()), course[len(course)-1].Sub(boxes[1].Centre())
	offsets := [4]float64{source.X, -source.Y, target.X, -target.Y}
	for i, name := range [4]string{"sx", "sy", "tx", "ty"} {
		if offset := spell(offsets[i]); offset != "0" {
			set(path, name, offset)
		} else if get(path, name) == "" || number(path, name) != 0 {
			set(path, name, "0.0")
		}
	}
	for _, bend := range slices.Backward(slices.Collect(children(path, "Point"))) {
		remove(bend)
	}
	if child(path, "") == nil {
		path.Child = path.Child[:0]
	}
	for _, p := range course[1 : len(course)-1] {
		path.AddChild(w.element(qualified(path, "Point"), "x", spell(p.X), "y", spell(-p.Y)))
	}
}

func (w *writer) placeEdgeLabels(realizer *etree.Element, edge *diagram.Edge, origin geom.Point) {
	labels := yed.EdgeLabels(edge)
	for _, e := range shownLabels(realizer, "EdgeLabel") {
		if l := yed.TakeLabel(&labels, text(e)); l != nil && l.At != nil {
			if w.courses.Routed {
				w.free(e, l)
			}
			if offset := l.At.Sub(origin); get(e, "width") != "" {
				set(e, "x", spell(offset.X-number(e, "width")/2), "y", spell(-offset.Y-number(e, "height")/2))
			}
		}
		// The segment that it stood on may be gone.
		if parameter := child(e, "ModelParameter", "SmartEdgeLabelModelParameter"); number(parameter, "segment") > 0 {
			set(parameter, "segment", "0", "ratio", "0.5")
		}
	}
}

// free makes an edge's label stand at its x and y. Under any other model, yEd works out a place by itself.
func (w *writer) free(e *etree.Element, l *diagram.Label) {
	set(e, "modelName", "free", "modelPosition", "anywhere")
	for _, tag := range [2]string{"LabelModel", "ModelParameter"} {
		if model := child(e, tag); model != nil {
			e.RemoveChild(model)
		}
	}
	// The space between the children has now joined the text.
	if len(e.Child) > 1 {
		for _, token := range slices.Backward(slices.Clone(e.Child[1:])) {
			if space, ok := token.(*etree.CharData); ok && !space.IsCData() && isBlank(space.Data) {
				e.RemoveChild(space)
			}
		}
	}
	if get(e, "width") == "" {
		size := w.scene.Fonts.Label(l)
		set(e, "width", spell(size.W), "height", spell(size.H))
	}
}

func (w *writer) setHTMLBends(e *etree.Element, edge *diagram.Edge) {
	if old := w.data(e, "edgegeometry"); old != nil {
		remove(old)
	}
	// Ports are shared between edges here, and stay at the centres. A bend within the node stands in for one.
	course, boxes := w.courses.Course(edge), w.courses.Of(edge)
	if course[0] == boxes[0].Centre() {
		course = course[1:]
	}
	if course[len(course)-1] == boxes[1].Centre() {
		course = course[:len(course)-1]
	}
	k := w.find("edge", "edgegeometry")
	if k == nil || len(course) == 0 {
		return
	}
	// Declared here, the namespaces hold whichever prefixes the file uses.
	data, list := w.element(qualified(e, "data"), "key", k.id), w.element("x:List",
		"xmlns:x", "http://www.yworks.com/xml/yfiles-common/markup/3.0", "xmlns:y", "http://www.yworks.com/xml/yfiles-common/3.0")
	for _, p := range course {
		list.AddChild(w.element("y:Bend", "Location", spell(p.X)+","+spell(-p.Y)))
	}
	data.AddChild(list)
	w.insert(e, data, "data")
}
