package graphml

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/yed"
	"icconv/geom"
)

// activeRealizer returns the one that a proxy shows, or e itself.
func activeRealizer(e *etree.Element) *etree.Element {
	choices := child(e, "Realizers")
	if all := slices.Collect(children(choices, "")); len(all) > 0 {
		return all[int(min(max(number(choices, "active"), 0), float64(len(all)-1)))]
	}
	return e
}

func (r *reader) plainColour(e *etree.Element) diagram.Color {
	if red := r.value(e, "r"); red != "" && r.value(e, "g") != "" && r.value(e, "b") != "" {
		channel := func(name string) uint8 { return uint8(min(max(parseNumber(r.value(e, name)), 0), 255)) }
		return diagram.RGB(channel("r"), channel("g"), channel("b"))
	}
	return yed.Color(strings.TrimSpace(r.value(e, "color")), false)
}

func (r *reader) pen(e *etree.Element) diagram.Pen {
	p := diagram.Pen{Color: yed.Color(get(e, "color"), true)}
	p.Dash, _ = yed.Dashes.Lookup(get(e, "type"))
	if get(e, "hasColor") == "false" {
		p.Color = diagram.Transparent()
	}
	if width := yed.Length(r.d, number(e, "width")); width != 1 {
		p.Width = width
	}
	return p
}

func (r *reader) boxStyle(realizer *etree.Element) diagram.NodeStyle {
	style := yed.Outline(get(child(realizer, "Shape"), "type"), get(realizer, "configuration"))
	style.Pen = r.pen(child(realizer, "BorderStyle"))
	if fill := child(realizer, "Fill"); get(fill, "transparent") != "true" {
		style.Fill = yed.Color(get(fill, "color"), false)
	}
	if realizer.Tag == "UMLNoteNode" {
		style.Shape = diagram.ShapeNote
	}
	return style
}

// shownLabels returns the labels that have something to show.
func shownLabels(realizer *etree.Element, tag string) (labels []*etree.Element) {
	for e := range children(realizer, tag) {
		if text(e) != "" && get(e, "visible") != "false" {
			labels = append(labels, e)
		}
	}
	return labels
}

func (r *reader) yedLabel(e *etree.Element) *diagram.Label {
	value := strings.TrimRight(text(e), "\n")
	if get(e, "space") != "preserve" {
		value = unindent(value)
		if child(e, "") != nil {
			value = strings.TrimRight(value, " \t\n")
		}
	}
	font := yed.Font(get(e, "fontFamily"), yed.Length(r.d, number(e, "fontSize")), get(e, "fontStyle"), get(e, "textColor"))
	font.Underline = get(e, "underlinedText") == "true"
	return yed.Label(r.d, value, get(e, "alignment"), font)
}

// labelCentre returns where a label stands that is placed from origin, if the file says.
func labelCentre(e *etree.Element, origin geom.Point) *geom.Point {
	if get(e, "x") == "" || get(e, "width") == "" {
		return nil
	}
	return new(origin.Add(rectOf(e).Centre()))
}

func topLeft(box geom.Rect) geom.Point { return geom.Point{X: box.Min.X, Y: box.Max.Y} }

func (r *reader) nodeLabel(e *etree.Element, box geom.Rect) *diagram.Label {
	l := r.yedLabel(e)
	at := labelCentre(e, topLeft(box))
	if at == nil {
		if model := get(e, "modelName"); model == "sandwich" || model == "sides" || model == "eight_pos" {
			l.Side = map[string]diagram.Side{"s": diagram.Below, "n": diagram.Above, "w": diagram.LeftOf, "e": diagram.RightOf}[get(e, "modelPosition")]
		}
		return l
	}
	switch off := at.Sub(box.Centre()); {
	case off.Len() < 3:
	case math.Abs(off.X) < 3 && at.Y < box.Min.Y:
		l.Side = diagram.Below
	case math.Abs(off.X) < 3 && at.Y > box.Max.Y:
		l.Side = diagram.Above
	default:
		l.At = at
	}
	return l
}

func (r *reader) yedNode(n *diagram.Node, realizer *etree.Element) {
	style, box := r.boxStyle(realizer), rectOf(child(realizer, "Geometry"))
	if realizer.Tag == "SVGNode" || realizer.Tag == "ImageNode" {
		n.Image, style = r.pictured(r.images.resource(get(cmp.Or(child(realizer, "SVGModel", "SVGContent"), child(realizer, "Image")), "refid")))
	}
	for label := range children(realizer, "NodeLabel") {
		if get(label, "iconData") != "" || get(label, "image") != "" {
			r.d.NoteUnshown("images in labels")
		}
	}
	n.Style = r.nodeStyles.Of(style)
	labels := shownLabels(realizer, "NodeLabel")
	if child(realizer, "NodeLabel") != nil {
		n.Label = &diagram.Label{}
	}
	if len(labels) == 0 {
		return
	}
	n.Label, labels = r.nodeLabel(labels[0], box), labels[1:]
	if uml := child(realizer, "UML"); uml != nil {
		if stereotype := get(uml, "stereotype"); stereotype != "" {
			n.Label.Text = "«" + stereotype + "»\n" + n.Label.Text
		}
		font := diagram.Font{Family: n.Label.Font.Family, Size: 12}
		var details []diagram.Label
		for _, tag := range [2]string{"AttributeLabel", "MethodLabel"} {
			if lines := strings.TrimRight(text(child(uml, tag)), "\n"); lines != "" && get(uml, "omitDetails") != "true" {
				details = append(details, diagram.Label{Text: lines, Font: font, Align: diagram.AlignLeft})
			}
		}
		n.Label = compartments(*n.Label, details...)
	} else if len(labels) > 0 && strings.HasSuffix(get(labels[0], "configuration"), ".label.attributes") {
		n.Label, labels = compartments(*n.Label, *r.yedLabel(labels[0])), labels[1:]
	}
	for i, e := range labels {
		if i == 0 {
			n.Aside = r.nodeLabel(e, box)
			n.Aside.At = labelCentre(e, topLeft(box))
		} else {
			r.d.NoteUnshown("further labels")
		}
	}
}

func compartments(title diagram.Label, rest ...diagram.Label) *diagram.Label {
	title.At, title.Side = nil, diagram.Inside
	if len(rest) == 0 {
		return &title
	}
	table := &diagram.Table{Record: true, Rows: [][]diagram.Cell{{{Label: title}}}}
	for _, l := range rest {
		table.Rows = append(table.Rows, []diagram.Cell{{Label: l, Align: l.Align}})
	}
	return &diagram.Label{Text: table.Text(), Table: table}
}

func (r *reader) yedEdge(edge *diagram.Edge, arrows *[2]diagram.Arrow, realizer *etree.Element) {
	line := r.pen(child(realizer, "LineStyle"))
	edge.Style = r.edgeStyles.Of(diagram.EdgeStyle{Pen: line})
	if given := child(realizer, "Arrows"); given != nil {
		for i, name := range [2]string{"source", "target"} {
			arrow, _ := yed.Arrows.Lookup(cmp.Or(get(given, name), "none"))
			arrows[i] = cmp.Or(arrow, diagram.ArrowNormal)
		}
	}
	path, boxes := child(realizer, "Path"), r.boxes.Of(edge)
	points := []geom.Point{boxes[0].Centre().Add(geom.Point{X: number(path, "sx"), Y: -number(path, "sy")})}
	for bend := range children(path, "Point") {
		points = append(points, geom.Point{X: number(bend, "x"), Y: -number(bend, "y")})
	}
	points = append(points, boxes[1].Centre().Add(geom.Point{X: number(path, "tx"), Y: -number(path, "ty")}))
	edge.Route = yed.Route(boxes, points)
	if child(realizer, "EdgeLabel") != nil {
		edge.Label = nil
	}
	for _, e := range shownLabels(realizer, "EdgeLabel") {
		l := r.yedLabel(e)
		l.At = labelCentre(e, yed.FirstVisible(boxes[0], points))
		yed.AddEdgeLabel(r.d, edge, l, points)
	}
}
