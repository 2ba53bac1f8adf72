package graphml

// This file reads the dialect of yFiles for HTML and yEd Live.

import (
	"cmp"
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/yed"
	"icconv/geom"
)

// property returns a value that is given as an attribute, a child named Owner.name, or a reference to shared data.
func (r *reader) property(e *etree.Element, name string) (value string, element *etree.Element) {
	if value = get(e, name); r.shared[value] != nil {
		return "", r.shared[value]
	}
	if e != nil && value == "" {
		holder := child(e, e.Tag+"."+name)
		return text(holder), r.resolve(child(holder, ""))
	}
	return value, nil
}

func (r *reader) resolve(e *etree.Element) *etree.Element {
	if e != nil && e.Tag == "GraphMLReference" {
		return r.shared["{y:GraphMLReference "+get(e, "ResourceKey")+"}"]
	}
	return e
}

// htmlColour reads #AARRGGBB, or a name such as DARK_ORANGE.
func (r *reader) htmlColour(e *etree.Element, name string) diagram.Color {
	value, element := r.property(e, name)
	value = cmp.Or(value, get(element, "value"), get(element, "color"))
	if len(value) == 9 && value[0] == '#' {
		value = "#" + value[3:] + value[1:3]
	}
	return yed.Color(strings.ReplaceAll(value, "_", ""), false)
}

func (r *reader) htmlPen(style *etree.Element) diagram.Pen {
	value, stroke := r.property(style, "stroke")
	if stroke == nil {
		if strings.Contains(value, "Null") {
			return diagram.Pen{Color: diagram.Transparent()}
		}
		return diagram.Pen{Color: r.htmlColour(style, "stroke")}
	}
	p := diagram.Pen{Color: r.htmlColour(stroke, "fill"), Width: yed.Length(r.d, number(stroke, "thickness"))}
	if dash := strings.ToLower(get(stroke, "dashStyle")); strings.Contains(dash, "dash") {
		p.Dash = diagram.Dashed
	} else if strings.Contains(dash, "dot") {
		p.Dash = diagram.Dotted
	}
	return p
}

func (r *reader) htmlLabel(e *etree.Element, key string) *diagram.Label {
	l := &diagram.Label{}
	for label := range children(child(r.data(e, key), "List"), "Label") {
		if l.Text != "" {
			r.d.NoteUnshown("further labels")
			continue
		}
		value, _ := r.property(label, "Text")
		_, style := r.property(label, "Style")
		_, font := r.property(style, "font")
		l.Text = r.spend(value)
		l.Font = diagram.Font{Size: yed.Length(r.d, cmp.Or(number(font, "fontSize"), number(style, "textSize"), 12)),
			Family: strings.Trim(get(font, "fontFamily"), "'"), Color: r.htmlColour(style, "textFill"),
			Bold: strings.EqualFold(get(font, "fontWeight"), "bold"), Italic: strings.EqualFold(get(font, "fontStyle"), "italic")}
	}
	return l
}

func (r *reader) htmlNode(n *diagram.Node, e *etree.Element) {
	n.Label, n.Style = r.htmlLabel(e, "nodelabels"), r.htmlNodeStyle(e)
	if given := r.resolve(child(r.data(e, "nodestyle"), "")); given != nil && strings.Contains(given.Tag, "Image") {
		url, shared := r.property(given, "image")
		var style diagram.NodeStyle
		n.Image, style = r.pictured(r.images.dataURL(cmp.Or(url, text(shared))))
		n.Style = r.nodeStyles.Of(style)
	}
}

func (r *reader) htmlNodeStyle(e *etree.Element) *diagram.NodeStyle {
	given := r.resolve(child(r.data(e, "nodestyle"), ""))
	name := strings.ReplaceAll(get(given, "shape"), "_", "")
	shape, _ := yed.Shapes.Lookup(name)
	style := diagram.NodeStyle{Shape: cmp.Or(shape, diagram.ShapeRectangle), Fill: r.htmlColour(given, "fill"), Pen: r.htmlPen(given),
		Rounded: strings.EqualFold(name, "roundrectangle") || given != nil && strings.HasPrefix(given.Tag, "ShinyPlate")}
	return r.nodeStyles.Of(style)
}

func (r *reader) htmlEdge(edge *diagram.Edge, arrows *[2]diagram.Arrow, e *etree.Element) {
	if label := r.htmlLabel(e, "edgelabels"); label.Text != "" {
		edge.Label = label
	}
	if style := r.resolve(child(r.data(e, "edgestyle"), "")); style != nil {
		edge.Style = r.edgeStyles.Of(diagram.EdgeStyle{Pen: r.htmlPen(style)})
		for i, name := range [2]string{"sourceArrow", "targetArrow"} {
			value, arrow := r.property(style, name)
			kind := cmp.Or(get(arrow, "type"), value)
			if kind == "" && arrow == nil {
				kind = "none"
			}
			known, _ := yed.Arrows.Lookup(kind)
			arrows[i] = cmp.Or(known, diagram.ArrowNormal)
		}
	}
	points := []geom.Point{r.d.EndBox(edge.Source).Centre()}
	for bend := range children(child(r.data(e, "edgegeometry"), "List"), "Bend") {
		x, y, _ := strings.Cut(get(bend, "Location"), ",")
		points = append(points, geom.Point{X: parseNumber(x), Y: -parseNumber(y)})
	}
	if len(points) > 1 {
		edge.Route = &diagram.Route{Points: append(points, r.d.EndBox(edge.Target).Centre())}
	}
}
