package graphml

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/geom"
	"icconv/internal/input/safeurl"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

func spell(x float64) string { return scene.Number(x, 4) }

// moved reports whether the file's own geometry is out of date.
func (w *writer) moved() bool { return w.placed && w.d.Layout != "keep" }

// setBox moves a Geometry or a RectD, and leaves the spelling of a size that has not changed.
func setBox(e *etree.Element, box geom.Rect) {
	names, old := boxAttrs(e), rectOf(e).Size()
	set(e, names[0], spell(box.Min.X), names[1], spell(-box.Max.Y))
	if size := box.Size(); (geom.Point{X: size.W - old.W, Y: size.H - old.H}).Len() > 1e-3 {
		set(e, names[2], spell(size.W), names[3], spell(size.H))
	}
}

// describe writes the plain label, unless the file has one of its own, and the link.
func (w *writer) describe(e *etree.Element, label string, link *diagram.Link) {
	if old := w.data(e, "label"); old == nil && label != "" || strings.HasPrefix(get(old, "key"), "icconv_") {
		w.setData(e, "label", label)
	}
	if link == nil {
		return
	}
	if !safeurl.Allowed(link.URL) {
		w.lost.NoteUnshown("links that could run a script")
		if old := w.data(e, "url", "href"); old != nil {
			remove(old)
		}
	} else if w.source != w.d.Source && link.URL != "" {
		w.setData(e, "url", link.URL)
	}
	if w.source != w.d.Source && link.Tooltip != "" {
		w.setData(e, "description", link.Tooltip)
	}
}

func textOf(l *diagram.Label) string {
	if l == nil {
		return ""
	}
	return l.Text
}

func (w *writer) updateNode(e *etree.Element, v int) {
	n := &w.d.Nodes[v]
	if w.describe(e, n.Text(), n.Link); !w.placed {
		return
	}
	move := func(box *etree.Element) {
		size := rectOf(box).Size()
		if size.W <= 0 || size.H <= 0 {
			size = n.Size
		} else if !w.moved() {
			return
		}
		setBox(box, geom.RectAround(n.Pos, size))
	}
	graphics := child(w.data(e, "nodegraphics"), "")
	switch {
	case w.html:
		move(child(w.data(e, "nodegeometry"), "RectD"))
		w.centrePorts(e)
	case graphics == nil:
		w.ownData(e, "nodegraphics").AddChild(w.shapeNode(n))
	case child(graphics, "Realizers") != nil:
		for realizer := range children(child(graphics, "Realizers"), "") {
			move(w.geometryOf(realizer))
		}
	default:
		move(w.geometryOf(graphics))
	}
	// These come last, or networkx would take the corner of yEd's box for x and y.
	x, y, _ := strings.Cut(string(coords.AppendPagePoint(nil, w.d, v)), ",")
	w.setData(e, "x", x)
	w.setData(e, "y", y)
	w.setGridData(e, gridX, func(dst []byte) []byte { return w.d.Grid.AppendX(dst, v) })
	w.setGridData(e, gridY, func(dst []byte) []byte { return w.d.Grid.AppendY(dst, v) })
}

func (w *writer) geometryOf(realizer *etree.Element) *etree.Element {
	if child(realizer, "Geometry") == nil {
		realizer.InsertChildAt(0, w.element(qualified(realizer, "Geometry")))
	}
	return child(realizer, "Geometry")
}

func (w *writer) centrePorts(e *etree.Element) {
	for port := range children(e, "port") {
		if place := child(w.data(port, "portlocationparameter"), ""); w.moved() && get(place, "Ratio") != "" {
			set(place, "Ratio", "0.5,0.5")
			place.RemoveAttr("Offset")
		}
	}
}

func (w *writer) updateGroup(e *etree.Element, g int) {
	group := &w.d.Groups[g]
	if w.describe(e, textOf(group.Label), group.Link); !w.placed {
		return
	}
	box := w.scene.GroupBoxes()[g]
	if group.Placed {
		box = group.Box
	}
	graphics := child(w.data(e, "nodegraphics"), "")
	switch {
	case w.html:
		if w.centrePorts(e); w.moved() {
			setBox(child(w.data(e, "nodegeometry"), "RectD"), box)
		}
		return
	case graphics == nil:
		graphics = w.groupNode(group)
		w.ownData(e, "nodegraphics").AddChild(graphics)
		if set(e, "yfiles.foldertype", "group"); group.Closed {
			set(e, "yfiles.foldertype", "folder")
		}
	case !w.moved():
		return
	}
	open, closed := realizers(graphics)
	if closed != nil {
		setBox(w.geometryOf(closed), geom.RectAround(box.Centre(), rectOf(w.geometryOf(closed)).Size()))
	}
	if open != nil {
		w.refit(open, g, box)
	}
}

// refit gives an open group its box, moves its labels with the sides, and pads it so that yEd arrives at that box too.
func (w *writer) refit(realizer *etree.Element, g int, box geom.Rect) {
	old, size := rectOf(w.geometryOf(realizer)).Size(), box.Size()
	if setBox(w.geometryOf(realizer), box); w.d.Groups[g].Rigid {
		return
	}
	title := 0.0
	for label := range children(realizer, "NodeLabel") {
		position := get(label, "modelPosition")
		switch {
		case get(label, "autoSizePolicy") == "node_width":
			set(label, "x", "0", "width", spell(size.W))
		case strings.HasSuffix(position, "l") || get(label, "x") == "" || spell(old.W) == spell(size.W):
		case strings.HasSuffix(position, "r"):
			set(label, "x", spell(number(label, "x")+size.W-old.W))
		default:
			set(label, "x", spell((size.W-number(label, "width"))/2))
		}
		if strings.HasPrefix(position, "t") {
			title = max(title, number(label, "height"))
		} else if (strings.HasPrefix(position, "b") || position == "s") && get(label, "y") != "" && spell(old.H) != spell(size.H) {
			set(label, "y", spell(number(label, "y")+size.H-old.H))
		}
	}
	content, found := w.d.Content(g)
	if !found {
		content = box
	}
	gaps := [4]float64{content.Min.Y - box.Min.Y, content.Min.X - box.Min.X, box.Max.X - content.Max.X, box.Max.Y - content.Max.Y - title}
	for i, side := range [4]string{"bottom", "left", "right", "top"} {
		extra := max(0, gaps[i]-number(child(realizer, "Insets"), side))
		set(child(realizer, "BorderInsets"), side, scene.Number(extra, 0), side+"F", scene.Number(extra, 2))
	}
}

// course returns the edge as a polyline from centre to centre.
func (w *writer) course(edge *diagram.Edge) []geom.Point {
	from, to := w.d.EndBox(edge.Source), w.d.EndBox(edge.Target)
	points := []geom.Point{from.Centre()}
	if edge.Route != nil {
		line := shape.Path{Points: edge.Route.Points, Curved: edge.Route.Curved}.Flatten(1.5)
		for i, p := range line {
			hidden := edge.Source >= 0 && from.Grow(-2).Contains(p) || edge.Target >= 0 && to.Grow(-2).Contains(p)
			if i > 0 && i < len(line)-1 && !hidden && p != points[len(points)-1] {
				points = append(points, p)
			}
		}
	}
	return append(points, to.Centre())
}

func (w *writer) updateEdge(e *etree.Element, edge *diagram.Edge) {
	var link *diagram.Link
	if edge.Extra != nil {
		link = edge.Extra.Link
	}
	if w.describe(e, textOf(edge.Label), link); !w.placed {
		return
	}
	realizer := child(w.data(e, "edgegraphics"), "")
	switch {
	case w.html:
		if w.moved() {
			w.setHTMLBends(e, w.course(edge))
		}
		return
	case realizer == nil:
		realizer = w.polyLineEdge(edge)
		w.ownData(e, "edgegraphics").AddChild(realizer)
	case !w.moved():
		return
	}
	points, path := w.course(edge), child(realizer, "Path")
	if path == nil {
		path = w.element(qualified(realizer, "Path"))
		realizer.InsertChildAt(0, path)
	}
	for _, offset := range [4]string{"sx", "sy", "tx", "ty"} {
		if get(path, offset) == "" || number(path, offset) != 0 {
			set(path, offset, "0.0")
		}
	}
	for _, bend := range slices.Backward(slices.Collect(children(path, "Point"))) {
		remove(bend)
	}
	if child(path, "") == nil {
		path.Child = path.Child[:0]
	}
	for _, p := range points[1 : len(points)-1] {
		path.AddChild(w.element(qualified(path, "Point"), "x", spell(p.X), "y", spell(-p.Y)))
	}
	w.placeEdgeLabels(realizer, edge, points)
}

func edgeLabels(edge *diagram.Edge) []*diagram.Label {
	labels := []*diagram.Label{edge.Label}
	if edge.Extra != nil {
		labels = append(labels, edge.Extra.SourceLabel, edge.Extra.TargetLabel)
	}
	return slices.DeleteFunc(labels, func(l *diagram.Label) bool { return l == nil })
}

func (w *writer) placeEdgeLabels(realizer *etree.Element, edge *diagram.Edge, points []geom.Point) {
	labels := edgeLabels(edge)
	for _, e := range shownLabels(realizer, "EdgeLabel") {
		at := slices.IndexFunc(labels, func(l *diagram.Label) bool { return strings.TrimSpace(l.Text) == strings.TrimSpace(text(e)) })
		if at = max(at, 0); at < len(labels) {
			if centre := labels[at].At; centre != nil && get(e, "width") != "" {
				offset := centre.Sub(firstVisible(w.d.EndBox(edge.Source), points))
				set(e, "x", spell(offset.X-number(e, "width")/2), "y", spell(-offset.Y-number(e, "height")/2))
			}
			labels = slices.Delete(labels, at, at+1)
		}
		// The segment that it stood on may be gone.
		if parameter := child(e, "ModelParameter", "SmartEdgeLabelModelParameter"); number(parameter, "segment") > 0 {
			set(parameter, "segment", "0", "ratio", "0.5")
		}
	}
}

func (w *writer) setHTMLBends(e *etree.Element, points []geom.Point) {
	if old := w.data(e, "edgegeometry"); old != nil {
		remove(old)
	}
	k := w.find("edge", "edgegeometry")
	if k == nil || len(points) == 2 {
		return
	}
	// Declared here, the namespaces hold whichever prefixes the file uses.
	data, list := w.element(qualified(e, "data"), "key", k.id), w.element("x:List",
		"xmlns:x", "http://www.yworks.com/xml/yfiles-common/markup/3.0", "xmlns:y", "http://www.yworks.com/xml/yfiles-common/3.0")
	for _, p := range points[1 : len(points)-1] {
		list.AddChild(w.element("y:Bend", "Location", spell(p.X)+","+spell(-p.Y)))
	}
	data.AddChild(list)
	w.insert(e, data, "data")
}
