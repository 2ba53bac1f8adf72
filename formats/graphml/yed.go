package graphml

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/formats/internal/markup"
	"icconv/formats/internal/naming"
	"icconv/geom"
	"icconv/internal/render/measure"
)

// Later rows give the nearest name for what yEd lacks.
var shapes = naming.Table[diagram.Shape]{
	{"rectangle", diagram.ShapeRectangle}, {"roundrectangle", diagram.ShapeRectangle}, {"ellipse", diagram.ShapeEllipse},
	{"parallelogram", diagram.ShapeParallelogram}, {"parallelogram2", diagram.ShapeParallelogram},
	{"hexagon", diagram.ShapeHexagon}, {"triangle", diagram.ShapeTriangle}, {"triangle2", diagram.ShapeInvTriangle},
	{"rectangle3d", diagram.ShapeBox3D}, {"octagon", diagram.ShapeOctagon}, {"diamond", diagram.ShapeDiamond},
	{"trapezoid", diagram.ShapeTrapezium}, {"trapezoid2", diagram.ShapeInvTrapezium}, {"star5", diagram.ShapeStar},
	{"star6", diagram.ShapeStar}, {"star8", diagram.ShapeStar}, {"fatarrow", diagram.ShapeRightArrow}, {"fatarrow2", diagram.ShapeLeftArrow},

	{"ellipse", diagram.ShapeDefault}, {"ellipse", diagram.ShapePoint}, {"diamond", diagram.ShapeCutDiamond},
	{"hexagon", diagram.ShapePentagon}, {"octagon", diagram.ShapeSeptagon},
}

// genericShapes go by the last word of a configuration such as com.yworks.flowchart.decision.
var genericShapes = naming.Table[diagram.Shape]{
	{"decision", diagram.ShapeDiamond}, {"Gateway", diagram.ShapeDiamond}, {"relationship", diagram.ShapeDiamond},
	{"dataBase", diagram.ShapeCylinder}, {"directData", diagram.ShapeCylinder}, {"document", diagram.ShapeNote},
	{"data", diagram.ShapeParallelogram}, {"start1", diagram.ShapeEllipse}, {"start2", diagram.ShapeEllipse},
	{"Event", diagram.ShapeEllipse}, {"attribute", diagram.ShapeEllipse}, {"onPageReference", diagram.ShapeEllipse},
	{"cloud", diagram.ShapeEllipse}, {"preparation", diagram.ShapeHexagon}, {"manualOperation", diagram.ShapeInvTrapezium},
	{"offPageReference", diagram.ShapeInvHouse},
}

var arrowNames = naming.Table[diagram.Arrow]{
	{"none", diagram.ArrowNone}, {"standard", diagram.ArrowNormal}, {"delta", diagram.ArrowNormal}, {"short", diagram.ArrowNormal},
	{"white_delta", diagram.ArrowHollow}, {"plain", diagram.ArrowVee}, {"diamond", diagram.ArrowDiamond},
	{"white_diamond", diagram.ArrowHollowDiamond}, {"circle", diagram.ArrowDot}, {"transparent_circle", diagram.ArrowHollowDot},
	{"crows_foot_optional", diagram.ArrowHollowDot}, {"t_shape", diagram.ArrowTee}, {"dash", diagram.ArrowTee},
	{"skewed_dash", diagram.ArrowTee}, {"crows_foot_one", diagram.ArrowTee}, {"crows_foot_many", diagram.ArrowCrow},
	{"crows_foot_many_mandatory", diagram.ArrowCrowTee}, {"crows_foot_many_optional", diagram.ArrowCrowDot},
	{"crows_foot_one_mandatory", diagram.ArrowTeeTee}, {"crows_foot_one_optional", diagram.ArrowTeeDot},

	{"convex", diagram.ArrowInv}, {"concave", diagram.ArrowHollowInv}, {"diamond", diagram.ArrowBox}, {"white_diamond", diagram.ArrowHollowBox},
}

var dashes = naming.Table[diagram.Dash]{
	{"line", diagram.Solid}, {"dashed", diagram.Dashed}, {"dotted", diagram.Dotted}, {"dashed_dotted", diagram.DashDotted},
}

var alignments = naming.Table[diagram.Align]{{"center", diagram.AlignCentre}, {"left", diagram.AlignLeft}, {"right", diagram.AlignRight}}

// activeRealizer returns the one that a proxy shows, or e itself.
func activeRealizer(e *etree.Element) *etree.Element {
	choices := child(e, "Realizers")
	if all := slices.Collect(children(choices, "")); len(all) > 0 {
		return all[int(min(max(number(choices, "active"), 0), float64(len(all)-1)))]
	}
	return e
}

// colour takes black, the default of pens and text, as not stated.
func colour(value string, blackIsDefault bool) diagram.Color {
	if value == "" || blackIsDefault && value == "#000000" {
		return diagram.Color{}
	}
	c, _ := colors.Parse(value[:min(len(value), 100)])
	return c
}

func (r *reader) plainColour(e *etree.Element) diagram.Color {
	if red := r.value(e, "r"); red != "" && r.value(e, "g") != "" && r.value(e, "b") != "" {
		channel := func(name string) uint8 { return uint8(min(max(parseNumber(r.value(e, name)), 0), 255)) }
		return diagram.RGB(channel("r"), channel("g"), channel("b"))
	}
	return colour(strings.TrimSpace(r.value(e, "color")), false)
}

func pen(e *etree.Element) diagram.Pen {
	p := diagram.Pen{Color: colour(get(e, "color"), true)}
	if p.Dash, _ = dashes.Lookup(get(e, "type")); get(e, "hasColor") == "false" {
		p.Color = diagram.Transparent()
	}
	if width := measure.Length(number(e, "width")); width != 1 {
		p.Width = width
	}
	return p
}

func (r *reader) boxStyle(realizer *etree.Element) diagram.NodeStyle {
	style := diagram.NodeStyle{Shape: diagram.ShapeRectangle, Pen: pen(child(realizer, "BorderStyle"))}
	if fill := child(realizer, "Fill"); get(fill, "transparent") != "true" {
		style.Fill = colour(get(fill, "color"), false)
	}
	kind, configuration := get(child(realizer, "Shape"), "type"), get(realizer, "configuration")
	if shape, found := shapes.Lookup(kind); found {
		style.Shape = shape
	}
	for word := range strings.SplitSeq(configuration, ".") {
		if shape, found := genericShapes.Lookup(word); found {
			style.Shape = shape
		}
	}
	style.Rounded = kind == "roundrectangle" || strings.HasPrefix(configuration, "ShinyPlate") || strings.HasPrefix(configuration, "Bevel") ||
		strings.HasSuffix(configuration, ".terminator") || strings.Contains(configuration, ".Activity")
	switch realizer.Tag {
	case "UMLNoteNode":
		style.Shape = diagram.ShapeNote
	case "SVGNode", "ImageNode":
		r.d.NoteUnshown("images")
		style.Pen, style.Fill, style.Rounded = diagram.Pen{Color: diagram.RGB(160, 160, 160)}, diagram.RGB(240, 240, 240), true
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
	l := diagram.Label{Text: strings.TrimRight(text(e), "\n")}
	if child(e, "") != nil && get(e, "space") != "preserve" {
		l.Text = strings.TrimRight(l.Text, " \t\n")
	}
	l.Align, _ = alignments.Lookup(get(e, "alignment"))
	if len(l.Text) > 6 && strings.EqualFold(l.Text[:6], "<html>") {
		var html markup.Reader
		if marked, err := html.Label(l.Text); err == nil {
			l = marked
		}
		for range html.Images {
			r.d.NoteUnshown("images")
		}
	}
	style := get(e, "fontStyle")
	font := diagram.Font{Size: cmp.Or(measure.Length(number(e, "fontSize")), 12), Color: colour(get(e, "textColor"), true),
		Bold: strings.Contains(style, "bold"), Italic: strings.Contains(style, "italic"), Underline: get(e, "underlinedText") == "true"}
	if family := get(e, "fontFamily"); family != "Dialog" {
		font.Family = family
	}
	l.Font = l.Font.Over(font)
	return &l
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
	if title.At, title.Side = nil, diagram.Inside; len(rest) == 0 {
		return &title
	}
	table := &diagram.Table{Record: true, Rows: [][]diagram.Cell{{{Label: title}}}}
	for _, l := range rest {
		table.Rows = append(table.Rows, []diagram.Cell{{Label: l, Align: l.Align}})
	}
	return &diagram.Label{Text: table.Text(), Table: table}
}

func (r *reader) yedEdge(edge *diagram.Edge, arrows *[2]diagram.Arrow, realizer *etree.Element) {
	line := pen(child(realizer, "LineStyle"))
	edge.Style = r.edgeStyles.Of(diagram.EdgeStyle{Pen: line})
	if given := child(realizer, "Arrows"); given != nil {
		for i, name := range [2]string{"source", "target"} {
			arrow, _ := arrowNames.Lookup(cmp.Or(get(given, name), "none"))
			arrows[i] = cmp.Or(arrow, diagram.ArrowNormal)
		}
	}
	path, source := child(realizer, "Path"), r.d.EndBox(edge.Source)
	points := []geom.Point{source.Centre().Add(geom.Point{X: number(path, "sx"), Y: -number(path, "sy")})}
	for bend := range children(path, "Point") {
		points = append(points, geom.Point{X: number(bend, "x"), Y: -number(bend, "y")})
	}
	target := r.d.EndBox(edge.Target).Centre()
	points = append(points, target.Add(geom.Point{X: number(path, "tx"), Y: -number(path, "ty")}))
	if len(points) > 2 || points[0] != source.Centre() || points[1] != target {
		edge.Route = &diagram.Route{Points: points}
	}
	if child(realizer, "EdgeLabel") != nil {
		edge.Label = nil
	}
	for _, e := range shownLabels(realizer, "EdgeLabel") {
		l := r.yedLabel(e)
		l.At = labelCentre(e, firstVisible(source, points))
		if edge.Label == nil {
			edge.Label = l
			continue
		}
		edge.Extra = cmp.Or(edge.Extra, &diagram.EdgeExtra{})
		slots := [2]**diagram.Label{&edge.Extra.SourceLabel, &edge.Extra.TargetLabel}
		if l.At != nil && l.At.Sub(target).Len() < l.At.Sub(points[0]).Len() {
			slices.Reverse(slots[:])
		}
		if free := slices.IndexFunc(slots[:], func(slot **diagram.Label) bool { return *slot == nil }); free >= 0 {
			*slots[free] = l
		} else {
			r.d.NoteUnshown("further labels")
		}
	}
}

// firstVisible returns where an edge leaves its source, from which yEd places its labels.
func firstVisible(source geom.Rect, points []geom.Point) geom.Point {
	_, leave, _ := source.Clip(points[0], points[1])
	return points[0].Lerp(points[1], max(leave, 0))
}
