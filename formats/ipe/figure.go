package ipe

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/mathtext"
)

// farthest is the coordinate beyond which a float64 no longer holds tenths of a point.
const farthest = 1e15

// A figure collects the objects of one page.
type figure struct {
	*document
	pageIndex int
	d         *diagram.Diagram
	// objects are what the first view shows, and later what only the views after it add.
	objects, later []*object
	layers         map[*etree.Element]string // of the page's children
	layerCount     int
	count          int
	err            error
}

func (f *figure) points(e *etree.Element, fields []string, count int) []geom.Point {
	if (len(fields)%2 != 0 || count > 0 && len(fields) != 2*count) && f.err == nil {
		f.err = f.tree.Malformed(e, "<%s> has %d numbers where %d belong", e.Tag, len(fields), cmp.Or(2*count, len(fields)+1))
	}
	usable := func(field string) float64 {
		value := number(field)
		if !(math.Abs(value) < farthest) && f.err == nil {
			f.err = f.tree.Malformed(e, "%.40q is not a usable number", field)
		}
		return value
	}
	points := make([]geom.Point, max(count, len(fields)/2))
	for i := range len(fields) / 2 {
		points[i] = geom.Point{X: usable(fields[2*i]), Y: usable(fields[2*i+1])}
	}
	return points
}

// number returns NaN for what is none.
func number(field string) float64 {
	value, err := strconv.ParseFloat(field, 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

// matrix reads an element's own matrix.
func (f *figure) matrix(e *etree.Element) matrix {
	if own := e.SelectAttrValue("matrix", ""); own != "" {
		return matrix(f.points(e, strings.Fields(own), 3)[:3])
	}
	return translation(geom.Point{})
}

// readPage takes what the first view shows, and whatever we wrote ourselves.
func (f *figure) readPage(page *etree.Element) {
	views := page.SelectElements("view")
	shown, transforms := map[string]bool{}, map[string]matrix{}
	if len(views) > 0 {
		for layer := range strings.FieldsSeq(views[0].SelectAttrValue("layers", "")) {
			shown[layer] = true
		}
		for e := range views[0].SelectElementsSeq("transform") {
			transforms[e.SelectAttrValue("layer", "")] = f.matrix(e)
		}
	}
	shownLater := f.laterLayers(views, shown)
	f.layers = map[*etree.Element]string{}
	layer := ""
	for e := range page.ChildElementsSeq() {
		if e.Tag == "layer" {
			f.layerCount++
			layer = cmp.Or(layer, e.SelectAttrValue("name", ""))
		}
		// An object is on the layer of the one before it, unless it names another.
		layer = e.SelectAttrValue("layer", layer)
		f.layers[e] = layer
		m := cmp.Or(transforms[layer], translation(geom.Point{}))
		if len(views) == 0 || shown[layer] || readTag(e.SelectAttrValue("custom", "")) != nil {
			f.objects = f.read(f.objects, e, m, nil)
		} else if shownLater[layer] {
			f.later = f.read(f.later, e, m, nil)
		}
	}
}

// laterLayers returns the layers of the views that build on the first one.
func (f *figure) laterLayers(views []*etree.Element, first map[string]bool) map[string]bool {
	later := map[string]bool{}
	for _, view := range views[min(1, len(views)):] {
		f.d.NoteUnshown("views after the first")
		layers := strings.Fields(view.SelectAttrValue("layers", ""))
		if slices.ContainsFunc(layers, func(layer string) bool { return first[layer] }) {
			for _, layer := range layers {
				later[layer] = true
			}
		}
	}
	return later
}

// read appends an element's objects.
func (f *figure) read(objects []*object, e *etree.Element, parent matrix, within *object) []*object {
	o := &object{element: e, tagged: e, parent: parent, local: f.matrix(e)}
	o.own, o.tag = parent.after(o.local), readTag(o.get("custom"))
	if within != nil && within.tag != nil {
		o.tag, o.tagged = within.tag, within.tagged
	}
	position := func() geom.Point {
		o.anchor = f.points(e, strings.Fields(cmp.Or(o.get("pos"), "0 0")), 1)[0]
		return o.own.apply(o.anchor)
	}
	switch e.Tag {
	case "group":
		start, m := len(objects), restricted(o.own, o.get("transformations"))
		for member := range e.ChildElementsSeq() {
			objects = f.read(objects, member, m, o)
		}
		// The first member of one of our groups is its outline or its line.
		if o.tag != nil && len(objects) > start {
			objects[start].extras = append(objects[start].extras, objects[start+1:]...)
			objects = objects[:start+1]
		}
	case "use":
		side := markDiameter * f.cascade.length("symbolsize", o.get("size"), normalSymbolSize)
		o.kind, o.box = markObject, geom.RectAround(position(), geom.Size{W: side, H: side})
		objects = f.add(objects, o)
	case "text":
		o.kind, o.text = textObject, strings.TrimSpace(e.Text())
		if o.get("style") == "math" {
			o.text = "$" + o.text + "$"
		}
		o.box = f.textBox(o, position())
		objects = f.add(objects, o)
	case "path":
		o.own = restricted(o.own, o.get("transformations"))
		subpaths := f.readPath(o)
		if o.tag.has("text") && !o.tag.has("vertex") { // a line of text that was drawn as outlines
			o.kind, o.box = textObject, bounds(subpaths)
			subpaths = []*object{o}
		}
		for _, subpath := range subpaths {
			objects = f.add(objects, subpath)
		}
	case "image":
		f.d.NoteUnshown("images")
		if within != nil && within.tag != nil { // it moves with the node or group that it shows
			corners := f.points(e, strings.Fields(o.get("rect")), 2)
			o.kind, o.box = textObject, geom.Bounds(o.own.apply(corners[0]), o.own.apply(corners[1]))
			objects = f.add(objects, o)
		}
	}
	return objects
}

// restricted returns what is left of m for an object that allows only some transformations.
func restricted(m matrix, allowed string) matrix {
	switch allowed {
	case "translations":
		return translation(m[2])
	case "rigid":
		return matrix{m[0].Unit(), m[0].Unit().Left(), m[2]}
	}
	return m
}

func (f *figure) add(objects []*object, o *object) []*object {
	if size := o.box.Size(); !(size.W+size.H+o.box.Min.Len() < farthest) && f.err == nil {
		f.err = f.tree.Malformed(o.element, "this object lies too far out")
	}
	f.count++
	o.order = f.count
	return append(objects, o)
}

// textBox uses the size that Ipe has noted, or guesses it.
func (f *figure) textBox(o *object, at geom.Point) geom.Rect {
	const letterWidth, letterHeight = 0.5, 0.7 // in ems
	em := f.cascade.textSize(o.get("size"))
	width := length(o.get("width"), -1)
	if width < 0 {
		width = letterWidth * em * float64(utf8.RuneCountInString(mathtext.Plain(fromLaTeX(o.text))))
	}
	height, depth := length(o.get("height"), letterHeight*em), length(o.get("depth"), 0)
	switch o.get("halign") {
	case "center":
		at.X -= width / 2
	case "right":
		at.X -= width
	}
	switch vertical := o.get("valign"); {
	case vertical == "baseline":
		at.Y -= depth
	case vertical == "center":
		at.Y -= (height + depth) / 2
	case vertical == "top" || vertical == "" && o.get("type") == "minipage":
		at.Y -= height + depth
	}
	return geom.Rect{Min: at, Max: at.Add(geom.Point{X: width, Y: height + depth})}
}
