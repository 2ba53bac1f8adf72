package dot

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

const xdotVersion = "1.7"

// EncodeXDot writes a placed diagram as Graphviz's -Txdot does: [EncodeAttributed], with operations that paint each part.
// The operations are those of https://graphviz.org/docs/outputs/canon/#xdot.
func EncodeXDot(w io.Writer, d *diagram.Diagram, opts Options) error {
	g, err := placedGeometry(d, opts, painting)
	if err != nil {
		return err
	}
	return g.encodeCanon(w)
}

// A drawing is the value of one attribute such as _draw_. Each starts with a solid pen, one point wide, and plain text.
type drawing struct {
	*geometry
	ops       []byte
	pen       diagram.Pen
	textFlags int
}

// drawings are an element's drawing attributes, by name.
type drawings struct {
	*geometry
	byName map[string]*drawing
}

var drawingAttrs = []string{"_draw_", "_ldraw_", "_hdraw_", "_tdraw_", "_hldraw_", "_tldraw_"}

func (g *geometry) newDrawings() drawings { return drawings{g, map[string]*drawing{}} }

func (ds drawings) named(name string) *drawing {
	if ds.byName[name] == nil {
		ds.byName[name] = &drawing{geometry: ds.geometry, pen: diagram.Pen{Width: 1}}
	}
	return ds.byName[name]
}

func (ds drawings) list() (l list) {
	for _, name := range drawingAttrs {
		if d := ds.byName[name]; d != nil {
			l.add(name, string(d.ops))
		}
	}
	return l
}

// paintPage returns the attributes that paint the background, the overlays and the caption.
func (g *geometry) paintPage() list {
	ds := g.newDrawings()
	ds.named("_draw_").mark(new(g.scene.Backdrop(g.extent)))
	for i := range g.d.Overlays {
		ds.paint(g.scene.Overlay(i))
	}
	if caption := g.scene.Caption(); caption != nil {
		ds.paint(caption)
	}
	return append(ds.list(), "xdotversion="+xdotVersion)
}

// paint returns the attributes that paint an element, if any are wanted.
func (g *geometry) paint(e *scene.Element) list {
	if g.purpose != painting || e.Hidden {
		return nil
	}
	ds := g.newDrawings()
	ds.paint(e)
	return ds.list()
}

func (ds drawings) paint(e *scene.Element) {
	for i := range e.Marks {
		m := &e.Marks[i]
		label := slices.IndexFunc(e.Labels, func(l scene.LabelPlace) bool { return l.Marks[0] <= i && i < l.Marks[1] })
		switch {
		case m.Role == scene.Plate: // readers would outline it as they do the node
		case label >= 0:
			ds.named(ds.labelAttr(e, label)).mark(m)
		case m.Role == scene.Arrowhead:
			ds.named(arrowAttr(e.Course.Points, m.Path.Bounds().Centre())).mark(m)
		case e.Kind == scene.Edge && !m.Path.Closed: // readers look for a spline, even in a straight edge
			m.Path = shape.Path{Points: cubicControls(m.Path), Curved: true}
			ds.named("_draw_").mark(m)
		default:
			ds.named("_draw_").mark(m)
		}
	}
	for _, image := range e.Images {
		if image.Name != "" {
			ds.named("_draw_").image(image)
		}
	}
	for i := range e.Texts {
		label := slices.IndexFunc(e.Labels, func(l scene.LabelPlace) bool { return l.Texts[0] <= i && i < l.Texts[1] })
		ds.named(ds.labelAttr(e, label)).line(&e.Texts[i])
	}
}

func arrowAttr(course []geom.Point, at geom.Point) string {
	if len(course) > 0 && at.Sub(course[0]).Len() < at.Sub(course[len(course)-1]).Len() {
		return "_tdraw_"
	}
	return "_hdraw_"
}

// labelAttr returns the attribute that paints one of an element's Labels.
func (g *geometry) labelAttr(e *scene.Element, label int) string {
	if e.Kind != scene.Edge || label < 0 || g.d.Edges[e.Index].Extra == nil {
		return "_ldraw_"
	}
	standsThere := func(l *diagram.Label) bool {
		return l != nil && l.At != nil && l.At.Sub(e.Labels[label].Box.Centre()).Len() < 1e-3
	}
	switch extra := g.d.Edges[e.Index].Extra; {
	case standsThere(extra.SourceLabel):
		return "_tldraw_"
	case standsThere(extra.TargetLabel):
		return "_hldraw_"
	}
	return "_ldraw_"
}

func (d *drawing) op(name byte) { d.ops = append(d.ops, name, ' ') }

func (d *drawing) numbers(values ...float64) {
	for _, value := range values {
		d.ops = append(scene.AppendNumber(d.ops, value, d.scene.Decimals), ' ')
	}
}

func (d *drawing) at(p geom.Point) { d.ops = append(d.appendPoint(d.ops, p, ' '), ' ') }

// counted appends a string after its length in bytes.
func (d *drawing) counted(text string) {
	// DOT cannot quote a backslash that comes before a quote, so a word joiner parts them.
	text = strings.ReplaceAll(text, `\"`, "\\\u2060\"")
	d.ops = append(d.ops, strconv.Itoa(len(text))+" -"+text+" "...)
}

func (d *drawing) set(name byte, value string) {
	d.op(name)
	d.counted(value)
}

var dashStyles = [...]string{diagram.Solid: "solid", diagram.Dashed: "dashed", diagram.Dotted: "dotted", diagram.DashDotted: "dashed"}

func (d *drawing) mark(m *scene.Mark) {
	pen, filled := m.Pen, m.Fill.A > 0 || m.Gradient != nil
	if pen.Color.A == 0 {
		// Filled shapes always have an outline. In the fill's hue it does no harm where transparency is ignored.
		pen = d.pen
		pen.Color = diagram.Color{R: m.Fill.R, G: m.Fill.G, B: m.Fill.B}
	}
	if pen.Width != d.pen.Width {
		d.set('S', "setlinewidth("+number(pen.Width)+")")
	}
	if pen.Dash != d.pen.Dash {
		d.set('S', dashStyles[pen.Dash])
	}
	d.pen = pen
	d.set('c', colors.Hex(pen.Color))
	if filled {
		// Readers that know no gradients keep the flat colour.
		d.set('C', colors.Hex(m.Fill))
	}
	if m.Gradient != nil {
		d.set('C', d.gradient(m.Gradient))
	}
	either := func(ifFilled, otherwise byte) byte {
		if filled {
			return ifFilled
		}
		return otherwise
	}
	switch {
	case m.Ellipse != nil:
		d.op(either('E', 'e'))
		d.at(m.Ellipse.Centre())
		d.numbers(m.Ellipse.Size().W/2, m.Ellipse.Size().H/2)
	case m.Path.Curved:
		d.points(either('b', 'B'), spreadControls(cubicControls(closed(m.Path))))
	case m.Path.Closed || filled:
		d.points(either('P', 'p'), m.Path.Points)
	default:
		d.points('L', m.Path.Points)
	}
}

// closed returns a path that, if it is to be closed, ends where it starts.
func closed(path shape.Path) shape.Path {
	first, last := path.Points[0], path.Points[len(path.Points)-1]
	if path.Closed && path.Curved && first != last {
		path.Points = append(slices.Clip(path.Points), last, first, first)
	}
	return path
}

func (d *drawing) points(name byte, points []geom.Point) {
	d.op(name)
	d.numbers(float64(len(points)))
	for _, p := range points {
		d.at(p)
	}
}

func (d *drawing) gradient(g *scene.Gradient) string {
	spec, brackets := drawing{geometry: d.geometry}, "[]"
	if g.Radius > 0 {
		brackets = "()"
	}
	for i, p := range [2]geom.Point{g.From, g.To} {
		spec.at(p)
		if g.Radius > 0 {
			spec.numbers(float64(i) * g.Radius)
		}
	}
	spec.numbers(float64(len(g.Colors)))
	for i, colour := range g.Colors {
		spec.numbers(g.Offsets[i])
		spec.counted(colors.Hex(colour))
	}
	return brackets[:1] + strings.TrimSpace(string(spec.ops)) + brackets[1:]
}

func (d *drawing) image(image scene.Image) {
	d.op('I')
	d.at(image.Box.Min)
	d.numbers(image.Box.Size().W, image.Box.Size().H)
	d.counted(image.Name)
}

var justifications = [...]float64{diagram.AlignLeft: -1, diagram.AlignCentre: 0, diagram.AlignRight: 1}

func (d *drawing) line(t *scene.Text) {
	if len(t.Spans) == 1 {
		size := t.Box().Size()
		if t.Turned {
			size.W = size.H
		}
		d.text(&t.Spans[0], t.Place(0, t.Spans[0].Rise), t.Align, size.W)
		return
	}
	for _, run := range d.scene.Runs(t) {
		d.text(&measure.Span{Text: run.Characters(), Style: run.Style}, t.Place(run.X, run.Rise), diagram.AlignLeft, run.Width)
	}
}

var classFonts = [...]string{measure.Sans: "Helvetica", measure.Serif: "Times-Roman", measure.Mono: "Courier"}

func (d *drawing) text(span *measure.Span, at geom.Point, align diagram.Align, width float64) {
	d.op('F')
	d.numbers(span.Size)
	d.counted(cmp.Or(span.Family.Name, classFonts[span.Family.Class]))
	d.set('c', colors.Hex(span.Color))
	flags := 0
	// Bits 3 and 4 would raise and lower the text, which its place has done already.
	for bit, on := range [...]bool{0: span.Bold, 1: span.Italic, 2: span.Underline, 5: span.Strike, 6: span.Overline} {
		if on {
			flags |= 1 << bit
		}
	}
	if flags != d.textFlags {
		d.op('t')
		d.numbers(float64(flags))
		d.textFlags = flags
	}
	d.op('T')
	d.at(at)
	d.numbers(justifications[align], width)
	d.counted(span.Text)
}
