package scene

import (
	"cmp"
	"iter"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/shape"
)

// A Kind says what an element shows.
type Kind uint8

// The kinds.
const (
	Group Kind = iota
	Edge
	Node
	Overlay
	Caption
)

// An Element is everything that is painted for one part of the diagram: its marks, its images, and then its texts.
type Element struct {
	Kind   Kind
	Index  int    // in the diagram's list of that kind
	Title  string // the ID, an edge's two IDs, or an overlay's layer
	Class  string
	Anchor string // its id, if the diagram gives one
	// Hidden elements are invisible or folded away. Their marks are not to be painted.
	Hidden bool

	Marks  []Mark
	Images []Image
	Texts  []Text
	// Labels are an edge's own, source, target and second labels, a node's own and second labels, or a group's title.
	// Those that a node or a group lacks are there and empty; those that an edge lacks are left out.
	Labels []LabelPlace

	Link  *diagram.Link // safe to write; nil for none
	Areas []Area        // the links of tables, cells and an edge's labels and ends, outermost first

	Figure shape.Figure // the outline of a node or a group
	// Course is an edge from tip to tip, for painters that have arrowheads of their own.
	Course     shape.Path
	ArrowScale float64

	scene *Scene
}

// A LabelPlace is where a label stands, and which of its element's Marks and Texts show it.
type LabelPlace struct {
	Box          geom.Rect
	Marks, Texts [2]int // from and up to
}

// A Role says what a mark is for.
type Role uint8

// The roles.
const (
	Body      Role = iota
	Arrowhead      // part of one
	Plate          // keeps lines from showing through a text
	Leader         // joins a label to its edge
)

// A Mark is a path that is filled and then stroked. A colour whose A is 0 paints nothing.
// Lines have butt ends and round joins.
type Mark struct {
	Role Role
	Path shape.Path
	// Ellipse is set if the path is the ellipse that fills this box.
	Ellipse *geom.Rect
	Fill    diagram.Color
	// Gradient, if set, fills the path. Fill is then the flat colour nearest to it.
	Gradient *Gradient
	Pen      diagram.Pen // with its colour and width resolved
}

// Dashes returns the lengths of a pen's dashes and gaps in turn, or nil if it is solid.
func Dashes(pen diagram.Pen) []float64 {
	unit := max(1, pen.Width*0.75)
	switch pen.Dash {
	case diagram.Dashed:
		return []float64{5 * unit, 3 * unit}
	case diagram.Dotted:
		return []float64{max(1.25, pen.Width), 2.75 * unit}
	case diagram.DashDotted:
		return []float64{6 * unit, 2.5 * unit, max(1.25, pen.Width), 2.5 * unit}
	}
	return nil
}

// A Text is one line of a label.
type Text struct {
	At    geom.Point // on the baseline: the start, the middle or the end, as Align says
	Align diagram.Align
	Spans []measure.Span
	// Turned text reads upwards: it is turned a quarter counter-clockwise about At.
	Turned bool

	width float64
}

// Place returns the point that is x along the text and y above it, counted from At.
func (t *Text) Place(x, y float64) geom.Point {
	if t.Turned {
		x, y = -y, x
	}
	return t.At.Add(geom.Point{X: x, Y: y})
}

// Start returns where a line of the given width starts, counted from At.
func (t *Text) Start(width float64) float64 {
	switch t.Align {
	case diagram.AlignCentre:
		return -width / 2
	case diagram.AlignRight:
		return -width
	}
	return 0
}

// Box returns the room that the text takes.
func (t *Text) Box() geom.Rect {
	var above, below float64
	for i := range t.Spans {
		span := &t.Spans[i]
		above, below = max(above, 0.9*span.Size+span.Rise), max(below, 0.25*span.Size-span.Rise)
	}
	start := t.Start(t.width)
	return shape.Line(t.Place(start, -below), t.Place(start+t.width, above)).Bounds()
}

// An Area is a box that is a link of its own.
type Area struct {
	Box    geom.Rect
	Link   *diagram.Link
	Anchor string // its id, if it has one of its own
	Texts  [2]int // those of the element that it holds: from and up to
}

func black() diagram.Color { return diagram.RGB(0, 0, 0) }

func resolve(pen diagram.Pen) diagram.Pen {
	pen.Color, pen.Width = cmp.Or(pen.Color, black()), cmp.Or(measure.Length(pen.Width), 1)
	return pen
}

func (e *Element) add(m Mark) {
	if len(m.Path.Points) > 0 && (m.Fill.A > 0 || m.Pen.Color.A > 0) {
		e.Marks = append(e.Marks, m)
	}
}

func outlineMark(f shape.Figure, fill diagram.Color, pen diagram.Pen) Mark {
	m := Mark{Path: f.Outline(), Fill: fill, Pen: pen}
	if f.IsEllipse() {
		m.Ellipse = new(f.Box)
	}
	return m
}

func (e *Element) addOutline(f shape.Figure, fill diagram.Color, pen diagram.Pen) {
	e.add(outlineMark(f, fill, pen))
}

// addFigure paints a node's or a group's shape. As in Graphviz, only the innermost outline is filled.
func (e *Element) addFigure(f shape.Figure, style diagram.NodeStyle) {
	pen, fill, rings := resolve(style.Pen), style.Fill, measure.Outlines(style)
	if f.Kind == diagram.ShapePoint {
		fill = cmp.Or(fill, pen.Color)
	}
	inner := f.Inset(rings)
	switch {
	case f.OnStrand():
		for _, part := range inner.Symbol() {
			m := Mark{Path: part, Pen: pen}
			if part.Closed {
				m.Fill = fill
			}
			e.add(m)
		}
	case f.Kind == diagram.ShapeNone || f.Kind == diagram.ShapeUnderline:
		e.addBlended(inner, fill, style.Blend, diagram.Pen{})
	default:
		e.addBlended(inner, fill, style.Blend, pen)
		for ring := range rings {
			e.addOutline(f.Inset(ring), diagram.Color{}, pen)
		}
	}
	for _, line := range inner.Details() {
		e.add(Mark{Path: line, Pen: pen})
	}
}

// Links yields the boxes that a page makes clickable: a node, or else the element's texts, and then its areas. A link may
// be nil.
func (e *Element) Links() iter.Seq2[geom.Rect, *diagram.Link] {
	return func(yield func(geom.Rect, *diagram.Link) bool) {
		if e.Kind == Node && !yield(e.Figure.Box, e.Link) {
			return
		}
		for i := 0; e.Kind != Node && i < len(e.Texts); i++ {
			if !yield(e.Texts[i].Box(), e.Link) {
				return
			}
		}
		for _, area := range e.Areas {
			if !yield(area.Box, area.Link) {
				return
			}
		}
	}
}
