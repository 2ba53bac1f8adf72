package ipe

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/formats/internal/xmldoc"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/shape"
)

// A matrix is an affine map: the images of the two unit vectors and of the origin.
type matrix [3]geom.Point

func (m matrix) linear(p geom.Point) geom.Point { return m[0].Scale(p.X).Add(m[1].Scale(p.Y)) }
func (m matrix) apply(p geom.Point) geom.Point  { return m.linear(p).Add(m[2]) }
func (m matrix) after(n matrix) matrix          { return matrix{m.linear(n[0]), m.linear(n[1]), m.apply(n[2])} }

type objectKind uint8

const (
	markObject objectKind = iota
	ellipseObject
	closedObject
	openObject
	textObject
)

// An object is one thing on a page, in the page's coordinates.
type object struct {
	kind    objectKind
	element *etree.Element
	tag     tag
	box     geom.Rect
	line    []geom.Point // of a path
	corners []int        // where in line its straight and curved pieces meet
	text    string
}

func (o *object) get(name string) string { return o.element.SelectAttrValue(name, "") }

// A figure collects the objects of one page.
type figure struct {
	tree    *xmldoc.Tree
	values  map[[2]string]string // from the stylesheets, by kind and name
	objects []*object
	d       *diagram.Diagram
	err     error
}

func (f *figure) numbers(e *etree.Element, fields []string) []float64 {
	values := make([]float64, len(fields))
	for i, field := range fields {
		var err error
		if values[i], err = strconv.ParseFloat(field, 64); (err != nil || !(math.Abs(values[i]) < 1e15)) && f.err == nil {
			f.err = f.tree.Malformed(e, "%.40q is not a usable number", field)
		}
	}
	return values
}

func (f *figure) points(e *etree.Element, fields []string, count int) []geom.Point {
	if (len(fields)%2 != 0 || count > 0 && len(fields) != 2*count) && f.err == nil {
		f.err = f.tree.Malformed(e, "<%s> has %d numbers where %d belong", e.Tag, len(fields), max(2*count, len(fields)/2*2+2))
	}
	values, points := f.numbers(e, fields), make([]geom.Point, max(count, len(fields)/2))
	for i := range len(fields) / 2 {
		points[i] = geom.Point{X: values[2*i], Y: values[2*i+1]}
	}
	return points
}

// value looks a symbolic size up in the stylesheets.
func (f *figure) value(kind, name string, fallback float64) float64 {
	value, err := strconv.ParseFloat(cmp.Or(f.values[[2]string{kind, name}], name), 64)
	if err != nil || !coords.Finite(value) {
		return fallback
	}
	return measure.Length(value)
}

func (f *figure) colour(name string) diagram.Color {
	var channels []uint8
	for field := range strings.FieldsSeq(cmp.Or(f.values[[2]string{"color", name}], name)) {
		if value, err := strconv.ParseFloat(field, 64); err == nil && value >= 0 && value <= 1 {
			channels = append(channels, uint8(math.Round(255*value)))
		}
	}
	if len(channels) == 0 {
		c, _ := namedColours.Lookup(name)
		return c
	}
	return diagram.RGB(channels[0], channels[len(channels)/2], channels[len(channels)-1])
}

// readPage takes what the first view shows, and whatever we wrote ourselves.
func (f *figure) readPage(page *etree.Element) {
	var shown map[string]bool
	if views := page.SelectElements("view"); len(views) > 0 {
		shown = map[string]bool{}
		for layer := range strings.FieldsSeq(views[0].SelectAttrValue("layers", "")) {
			shown[layer] = true
		}
		for range views[1:] {
			f.d.NoteUnshown("views after the first")
		}
	}
	layer := ""
	for e := range page.ChildElementsSeq() {
		if e.Tag == "layer" {
			layer = cmp.Or(layer, e.SelectAttrValue("name", ""))
		}
		// An object is on the layer of the one before it, unless it names another.
		if layer = e.SelectAttrValue("layer", layer); shown == nil || shown[layer] || readTag(e.SelectAttrValue("custom", "")) != nil {
			f.read(e, matrix{{X: 1}, {Y: 1}, {}}, nil)
		}
	}
}

func (f *figure) read(e *etree.Element, m matrix, inherited tag) {
	if own := e.SelectAttrValue("matrix", ""); own != "" {
		m = m.after(matrix(f.points(e, strings.Fields(own), 3)[:3]))
	}
	o := &object{element: e, tag: readTag(e.SelectAttrValue("custom", ""))}
	if inherited != nil {
		o.tag = inherited
	}
	position := func() geom.Point { return m.apply(f.points(e, strings.Fields(cmp.Or(o.get("pos"), "0 0")), 1)[0]) }
	switch e.Tag {
	case "group":
		for member := range e.ChildElementsSeq() {
			// The first member of one of our groups is its outline or its line.
			if f.read(member, m, o.tag); o.tag != nil {
				break
			}
		}
	case "use":
		side := 1.2 * f.value("symbolsize", o.get("size"), 3)
		o.kind, o.box = markObject, geom.RectAround(position(), geom.Size{W: side, H: side})
		f.add(o)
	case "text":
		o.kind, o.text, o.box = textObject, strings.TrimSpace(e.Text()), f.textBox(o, position())
		if o.get("style") == "math" {
			o.text = "$" + o.text + "$"
		}
		f.add(o)
	case "path":
		f.readPath(o, m)
	case "image":
		f.d.NoteUnshown("images")
	}
}

func (f *figure) add(o *object) {
	if size := o.box.Size(); !(size.W+size.H+o.box.Min.Len() < 1e15) && f.err == nil {
		f.err = f.tree.Malformed(o.element, "this object lies too far out")
	}
	f.objects = append(f.objects, o)
}

// textBox uses the size that Ipe has noted, or guesses it.
func (f *figure) textBox(o *object, at geom.Point) geom.Rect {
	em := f.value("", o.get("size"), 10)
	width := f.value("", o.get("width"), 0.5*em*float64(len(strings.Trim(o.element.Text(), "$"))))
	height, depth := f.value("", o.get("height"), 0.7*em), f.value("", o.get("depth"), 0)
	at.X -= width * map[string]float64{"center": 0.5, "right": 1}[o.get("halign")]
	vertical := o.get("valign")
	if vertical == "" && o.get("type") == "minipage" {
		vertical = "top"
	}
	at.Y -= map[string]float64{"baseline": depth, "center": (height + depth) / 2, "top": height + depth}[vertical]
	return geom.Rect{Min: at, Max: at.Add(geom.Point{X: width, Y: height + depth})}
}

func (f *figure) readPath(template *object, m matrix) {
	e := template.element
	if template.tag.has("text") && !template.tag.has("vertex") { // a line of text that was drawn as outlines
		template.kind = textObject
		f.add(template)
		return
	}
	var line []geom.Point
	var corners []int
	finish := func(kind objectKind) {
		if line = slices.Clip(line); len(line) > 1 {
			f.add(&object{kind, e, template.tag, shape.Line(line...).Bounds(), line, corners, ""})
		}
		line, corners = nil, nil
	}
	var operands []string
	for field := range strings.FieldsSeq(e.Text()) {
		if len(field) > 1 || field[0] < 'A' && field != "*" {
			operands = append(operands, field)
			continue
		}
		if field == "C" || field == "L" { // a tension, or the ends of a clothoid's own control points
			operands = operands[:len(operands)/2*2]
		}
		given := f.points(e, operands, map[string]int{"m": 1, "l": 1, "e": 3, "a": 4}[field])
		points := slices.Clone(given)
		for i, p := range points {
			points[i] = m.apply(p)
		}
		if operands = operands[:0]; len(line) == 0 && !strings.Contains("meu", field) && f.err == nil {
			f.err = f.tree.Malformed(e, "this path does not start with a point")
		}
		switch {
		case f.err != nil:
			return
		case field == "m":
			finish(openObject)
			line = points
		case field == "e":
			finish(openObject)
			oval := m.after(matrix(given))
			size := geom.Size{W: 2 * math.Hypot(oval[0].X, oval[1].X), H: 2 * math.Hypot(oval[0].Y, oval[1].Y)}
			f.add(&object{kind: ellipseObject, element: e, tag: template.tag, box: geom.RectAround(oval[2], size)})
		case field == "h":
			finish(closedObject)
		case field == "u":
			finish(openObject)
			line = points
			finish(closedObject)
		case len(points) == 0:
		case field == "a":
			line = append(line, arc(m.after(matrix(given[:3])), line[len(line)-1], points[3])...)
		case field == "l":
			corners, line = append(corners, len(line)-1), append(line, points[0])
		default:
			corners, line = append(corners, len(line)-1), append(line, curve(append(line[len(line)-1:len(line):len(line)], points...))...)
		}
	}
	finish(openObject)
}

// arc follows the unit circle's image counter-clockwise.
func arc(oval matrix, from, to geom.Point) (line []geom.Point) {
	angle := func(p geom.Point) float64 {
		p, sign := p.Sub(oval[2]), math.Copysign(1, oval[0].Cross(oval[1]))
		return math.Atan2(sign*oval[0].Cross(p), sign*p.Cross(oval[1]))
	}
	start := angle(from)
	sweep := math.Mod(angle(to)-start+4*math.Pi, 2*math.Pi)
	for i := 1.0; i < 12; i++ {
		sin, cos := math.Sincos(start + sweep*i/12)
		line = append(line, oval.apply(geom.Point{X: cos, Y: sin}))
	}
	return append(line, to)
}

// curve is exact for a Bézier curve of up to four control points, and follows a longer spline's control points.
func curve(control []geom.Point) []geom.Point {
	switch len(control) {
	case 3:
		control = []geom.Point{control[0], control[0].Lerp(control[1], 2.0/3), control[2].Lerp(control[1], 2.0/3), control[2]}
		fallthrough
	case 4:
		return (&diagram.Route{Points: control, Curved: true}).Polyline()[1:]
	}
	return control[1:]
}
