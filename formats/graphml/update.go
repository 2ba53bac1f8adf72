package graphml

import (
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/scene"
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

func textOf(l *diagram.Label) string {
	if l == nil {
		return ""
	}
	return l.Text
}

func (w *writer) updateNode(e *etree.Element, v int) {
	n := &w.d.Nodes[v]
	w.describe(e, n.Text(), n.Link)
	if !w.placed {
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
		w.graphicsData(e, "nodegraphics").AddChild(w.shapeNode(n))
	case child(graphics, "Realizers") != nil:
		for realizer := range children(child(graphics, "Realizers"), "") {
			move(w.geometryOf(realizer))
		}
	default:
		move(w.geometryOf(graphics))
	}
	w.setPosition(e, v)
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
	w.describe(e, textOf(group.Label), group.Link)
	if !w.placed {
		return
	}
	box := w.scene.GroupBoxes()[g]
	if group.Placed {
		box = group.Box
	}
	graphics := child(w.data(e, "nodegraphics"), "")
	switch {
	case w.html:
		w.centrePorts(e)
		if w.moved() {
			setBox(child(w.data(e, "nodegeometry"), "RectD"), box)
		}
		return
	case graphics == nil:
		graphics = w.groupNode(group)
		w.graphicsData(e, "nodegraphics").AddChild(graphics)
		// In an author's file the mark would change which nodes networkx reads.
		if w.fresh() {
			set(e, "yfiles.foldertype", [2]string{"group", "folder"}[boolIndex(group.Closed)])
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
	setBox(w.geometryOf(realizer), box)
	table := child(realizer, "Table")
	if table != nil && !w.resizeLanes(realizer, g, old, box) || table == nil && w.d.Groups[g].Rigid {
		return
	}
	title := 0.0
	for label := range children(realizer, "NodeLabel") {
		position := get(label, "modelPosition")
		switch {
		case laneOf(label) != "":
			continue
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
	if table == nil {
		box.Max.Y -= title
		w.pad(realizer, g, box)
	}
}

// pad records the room between a group's members and the sides of body, beyond the realizer's own insets.
func (w *writer) pad(realizer *etree.Element, g int, body geom.Rect) {
	content, found := w.d.Content(g)
	if !found {
		content = body
	}
	gaps := [4]float64{content.Min.Y - body.Min.Y, content.Min.X - body.Min.X, body.Max.X - content.Max.X, body.Max.Y - content.Max.Y}
	for i, side := range [4]string{"bottom", "left", "right", "top"} {
		extra := max(0, gaps[i]-number(child(realizer, "Insets"), side))
		set(child(realizer, "BorderInsets"), side, scene.Number(extra, 0), side+"F", scene.Number(extra, 2))
	}
}
