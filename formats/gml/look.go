package gml

// This file writes the looks of elements that have no graphics. They go by yEd's names.

import (
	"cmp"

	"icconv/diagram"
	"icconv/formats/internal/yed"
	"icconv/internal/render/scene"
)

func styleOf[T any](style *T) (plain T) {
	if style == nil {
		return plain
	}
	return *style
}

func addPen(graphics *entry, pen diagram.Pen, color, width, style string) {
	graphics.add(color, quote(yed.Hex(pen.Color)))
	if pen.Width != 0 {
		graphics.add(width, scene.Number(pen.Width, 2)) // gml2gv takes only a whole one for an outline
	}
	if pen.Dash != diagram.Solid {
		graphics.add(style, quote(yed.Dashes.NameOf(pen.Dash)))
	}
}

func (w *writer) addBoxLook(graphics *entry, style diagram.NodeStyle) {
	name, faithful := yed.ShapeName(style)
	if configuration := yed.Configuration(style); configuration != "" {
		graphics.add("customconfiguration", quote(configuration))
	} else {
		graphics.add("type", quote(name))
		if !faithful {
			w.lost.NoteUnshown("shapes that yEd lacks")
		}
	}
	if style.Shape == diagram.ShapePoint {
		style.Fill = cmp.Or(style.Fill, style.Pen.Color, diagram.RGB(0, 0, 0))
	}
	if style.Fill.A > 0 && !style.Invisible {
		graphics.add("fill", quote(yed.Hex(style.Fill)))
	} else {
		graphics.add("hasFill", "0")
	}
	if style.Invisible || style.Shape == diagram.ShapeNone || style.Pen.Color == diagram.Transparent() {
		graphics.add("hasOutline", "0")
	} else {
		addPen(graphics, style.Pen, "outline", "outlineWidth", "outlineStyle")
	}
}

// addLabel returns the new LabelGraphics.
func (w *writer) addLabel(e *entry, l *diagram.Label, invisible bool) *entry {
	const usualSize = 14
	if l.Table != nil || l.Lines != nil {
		w.lost.NoteUnshown("tables and mixed styles in labels")
	}
	graphics := e.addList("LabelGraphics")
	graphics.add("text", quote(yed.Literal(l.Text)))
	graphics.add("fontSize", scene.Number(max(1, cmp.Or(l.Font.Size, usualSize)), 0))
	graphics.add("fontName", quote(cmp.Or(l.Font.Family, yed.DefaultFamily)))
	if l.Font.Bold || l.Font.Italic {
		graphics.add("fontStyle", quote(yed.FontStyle(l.Font)))
	}
	if l.Font.Color.Set {
		graphics.add("color", quote(yed.Hex(l.Font.Color)))
	}
	if l.Align != diagram.AlignCentre {
		graphics.add("alignment", quote(yed.Alignments.NameOf(l.Align)))
	}
	if invisible {
		graphics.add("visible", "0")
	}
	return graphics
}

func (w *writer) addNodeLook(e, graphics *entry, n *diagram.Node) {
	style, label := styleOf(n.Style), cmp.Or(n.Label, &diagram.Label{Text: n.ID})
	if w.d.Dots {
		style.Shape = diagram.ShapePoint
	} else if label.Table != nil && (label.Table.Record || style.Shape == diagram.ShapeNone) {
		style.Shape = diagram.ShapeRectangle
	}
	w.addBoxLook(graphics, style)
	if n.Image != nil && n.Image.Name != "" {
		graphics.add("image", quote(n.Image.Name))
	} else if n.Image != nil {
		w.lost.NoteUnshown("embedded images")
	}
	if e.sublist("LabelGraphics") != nil {
		return
	}
	for i, l := range [2]*diagram.Label{label, n.Aside} {
		if l == nil {
			continue
		}
		side := l.Side
		if side == diagram.Inside && (i > 0 || style.Shape == diagram.ShapePoint) {
			side = diagram.Above
		}
		added := w.addLabel(e, l, style.Invisible)
		switch {
		case l.At != nil:
			w.free(givenLabel{l, added}, *l.At)
		case side != diagram.Inside:
			added.add("model", quote("sides"))
			added.add("anchor", quote(outerSides.NameOf(side)))
		default:
			added.add("anchor", quote("c"))
		}
	}
}

func (w *writer) addGroupLook(e, graphics *entry, g *diagram.Group) {
	style := styleOf(g.Style)
	style.Shape = cmp.Or(style.Shape, diagram.ShapeRectangle)
	w.addBoxLook(graphics, style)
	if len(g.Lanes) > 0 {
		w.lost.NoteUnshown("swimlanes")
	}
	if g.Closed && w.fresh {
		w.lost.NoteUnshown("closed folders")
	}
	if e.sublist("LabelGraphics") != nil {
		return
	}
	anchor := "t"
	if g.TitleBelow {
		anchor = "b"
	}
	anchor += map[diagram.Align]string{diagram.AlignLeft: "l", diagram.AlignRight: "r"}[g.TitleAlign]
	w.addLabel(e, cmp.Or(g.Label, &diagram.Label{}), style.Invisible).add("anchor", quote(anchor))
}

func (w *writer) addEdgeLook(e, graphics *entry, edge *diagram.Edge) {
	style := styleOf(edge.Style)
	addPen(graphics, style.Pen, "fill", "width", "style")
	if style.Invisible {
		graphics.add("visible", "0")
	}
	source, target := w.d.Arrows(edge)
	graphics.add("arrow", quote(arrowEnds.NameOf([2]bool{source != diagram.ArrowNone, target != diagram.ArrowNone})))
	for i, arrow := range [2]diagram.Arrow{source, target} {
		if arrow != diagram.ArrowNone {
			graphics.add([2]string{"sourceArrow", "targetArrow"}[i], quote(yed.Arrows.NameOf(arrow)))
		}
	}
	if edge.Route != nil && (edge.Route.Curved || edge.Route.Rounded) {
		graphics.add("smoothBends", "1")
	}
	if e.sublist("LabelGraphics") != nil {
		return
	}
	for _, l := range yed.EdgeLabels(edge) {
		added := w.addLabel(e, l, style.Invisible)
		if l.At != nil {
			w.free(givenLabel{l, added}, *l.At)
		}
	}
}
