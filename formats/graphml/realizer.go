package graphml

// This file makes yEd's graphics for elements that have none.

import (
	"cmp"
	"strconv"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/yed"
	"icconv/geom"
	"icconv/internal/render/scene"
)

func (w *writer) add(parent *etree.Element, tag string, namesAndValues ...string) *etree.Element {
	e := w.element(w.prefix+tag, namesAndValues...)
	parent.AddChild(e)
	return e
}

func (w *writer) addPen(parent *etree.Element, tag string, pen diagram.Pen, hidden bool) {
	e := w.add(parent, tag, "type", yed.Dashes.NameOf(pen.Dash), "width", spell(cmp.Or(pen.Width, 1)))
	if hidden && tag == "LineStyle" {
		set(e, "color", "#00000000")
	} else if hidden || pen.Color == diagram.Transparent() && tag != "LineStyle" {
		set(e, "hasColor", "false")
	} else {
		set(e, "color", yed.Hex(pen.Color))
	}
}

func (w *writer) addBox(realizer *etree.Element, box geom.Rect, style diagram.NodeStyle) {
	setBox(w.add(realizer, "Geometry"), box)
	if style.Shape == diagram.ShapePoint {
		style.Fill = cmp.Or(style.Fill, style.Pen.Color, diagram.RGB(0, 0, 0))
	}
	if style.Fill.A > 0 && !style.Invisible {
		w.add(realizer, "Fill", "color", yed.Hex(style.Fill), "transparent", "false")
	} else {
		w.add(realizer, "Fill", "hasColor", "false", "transparent", "false")
	}
	w.addPen(realizer, "BorderStyle", style.Pen, style.Invisible || style.Shape == diagram.ShapeNone)
}

func (w *writer) addShape(realizer *etree.Element, style diagram.NodeStyle) {
	name, faithful := yed.ShapeName(style)
	if !faithful {
		w.lost.NoteUnshown("shapes that yEd lacks")
	}
	w.add(realizer, "Shape", "type", name)
}

func (w *writer) addLabel(realizer *etree.Element, tag string, l *diagram.Label, invisible bool) (*etree.Element, geom.Size) {
	if l.Table != nil || l.Lines != nil {
		w.lost.NoteUnshown("tables and mixed styles in labels")
	}
	size := w.scene.Fonts.Label(l)
	e := w.add(realizer, tag, "alignment", yed.Alignments.NameOf(l.Align), "fontFamily", legal(cmp.Or(l.Font.Family, yed.DefaultFamily)),
		"fontSize", scene.Number(max(1, cmp.Or(l.Font.Size, 14)), 0), "fontStyle", yed.FontStyle(l.Font), "textColor", yed.Hex(l.Font.Color),
		"visible", strconv.FormatBool(!invisible), "width", spell(size.W), "height", spell(size.H), "xml:space", "preserve")
	if l.Font.Underline {
		set(e, "underlinedText", "true")
	}
	e.AddChild(w.tree.NewText(yed.Literal(legal(l.Text))))
	return e, size
}

func boolIndex(b bool) int {
	if b {
		return 1
	}
	return 0
}

func styleOf[T any](style *T) (plain T) {
	if style == nil {
		return plain
	}
	return *style
}

func (w *writer) shapeNode(n *diagram.Node) *etree.Element {
	realizer, style := w.element(w.prefix+"ShapeNode"), styleOf(n.Style)
	label := cmp.Or(n.Label, &diagram.Label{Text: n.ID})
	pictured := w.resourceIDs[n.Image] != ""
	if n.Image != nil && !pictured {
		w.lost.NoteUnshown("images")
	}
	if w.d.Dots {
		style.Shape = diagram.ShapePoint
	} else if label.Table != nil && (label.Table.Record || style.Shape == diagram.ShapeNone) {
		style.Shape = diagram.ShapeRectangle
	}
	w.addBox(realizer, n.Box(), style)
	for i, l := range [2]*diagram.Label{label, n.Aside} {
		if l == nil {
			continue
		}
		e, size := w.addLabel(realizer, "NodeLabel", l, style.Invisible)
		box := geom.RectAround(n.Pos, size)
		switch {
		case i == 1:
			box = w.scene.Fonts.Aside(n).Box
		case l.At != nil || l.Side != diagram.Inside:
			box = w.scene.Fonts.NodeLabel(n).Box
		case style.Shape == diagram.ShapePoint:
			box = geom.RectAround(n.Pos.Add(geom.Point{Y: (n.Size.H + size.H) / 2}), size)
		}
		set(e, "modelName", "internal", "modelPosition", "c")
		if box.Centre().Sub(n.Pos).Len() > 0.01 {
			set(e, "modelName", "free", "modelPosition", "anywhere")
		}
		set(e, "x", spell(box.Min.X-n.Box().Min.X), "y", spell(n.Box().Max.Y-box.Max.Y))
	}
	if pictured {
		w.addImage(realizer, n.Image)
	} else if configuration := yed.Configuration(style); configuration != "" {
		realizer.Tag = "GenericNode"
		set(realizer, "configuration", configuration)
	} else {
		w.addShape(realizer, style)
	}
	return realizer
}

// groupNode leaves the places to the caller.
func (w *writer) groupNode(g *diagram.Group) *etree.Element {
	proxy, style := w.element(w.prefix+"ProxyAutoBoundsNode"), styleOf(g.Style)
	style.Shape = cmp.Or(style.Shape, diagram.ShapeRectangle)
	both := w.add(proxy, "Realizers", "active", strconv.Itoa(boolIndex(g.Closed)))
	closedSize := cmp.Or(g.ClosedSize, geom.Size{W: 80, H: 50})
	if len(g.Lanes) > 0 {
		w.lost.NoteUnshown("swimlanes")
	}
	for _, closed := range [2]bool{false, true} {
		realizer := w.add(both, "GroupNode")
		w.addBox(realizer, geom.RectAround(geom.Point{}, closedSize), style)
		if g.Label != nil {
			e, _ := w.addLabel(realizer, "NodeLabel", g.Label, style.Invisible)
			set(e, "alignment", yed.Alignments.NameOf(g.TitleAlign), "autoSizePolicy", "node_width", "modelName", "internal",
				"modelPosition", [2]string{"t", "b"}[boolIndex(g.TitleBelow)])
		}
		w.addShape(realizer, style)
		w.add(realizer, "State", "closed", strconv.FormatBool(closed), "closedHeight", spell(closedSize.H),
			"closedWidth", spell(closedSize.W), "innerGraphDisplayEnabled", "false")
		w.add(realizer, "Insets", "bottom", "5", "left", "5", "right", "5", "top", "5")
		w.add(realizer, "BorderInsets", "bottom", "0", "left", "0", "right", "0", "top", "0")
	}
	return proxy
}

// polyLineEdge leaves the path and the places of labels to the caller.
func (w *writer) polyLineEdge(edge *diagram.Edge) *etree.Element {
	realizer, style := w.element(w.prefix+"PolyLineEdge"), styleOf(edge.Style)
	w.add(realizer, "Path")
	w.addPen(realizer, "LineStyle", style.Pen, style.Invisible)
	source, target := w.d.Arrows(edge)
	w.add(realizer, "Arrows", "source", yed.Arrows.NameOf(source), "target", yed.Arrows.NameOf(target))
	for _, l := range yed.EdgeLabels(edge) {
		e, _ := w.addLabel(realizer, "EdgeLabel", l, style.Invisible)
		set(e, "modelName", "free", "modelPosition", "anywhere")
		if l.At == nil {
			set(e, "modelName", "six_pos", "modelPosition", "tail")
		}
	}
	if edge.Route != nil && (edge.Route.Curved || edge.Route.Rounded) {
		w.add(realizer, "BendStyle", "smoothed", "true")
	}
	return realizer
}
