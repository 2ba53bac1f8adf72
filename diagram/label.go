package diagram

import (
	"cmp"
	"iter"
	"strings"

	"icconv/geom"
	"icconv/internal/limits"
)

// A Label is text, plain or structured.
type Label struct {
	// Text is the plain text, with "\n" between lines. It is set even when Lines or Table is.
	Text  string
	Font  Font
	Align Align // of the lines of Text
	// Lines, if set, is shown instead of Text: lines with their own alignment and fonts.
	Lines []Line
	// Table, if set, is shown instead of either: a record, an HTML-like table or UML compartments.
	Table *Table
	// At is the label's centre. Nil means its usual place, such as the middle of its node.
	At *geom.Point
	// Side puts a node's label outside its box, as under an icon.
	Side Side
	// VAlign puts a label that is inside its node at the top or the bottom.
	VAlign VAlign
	// Tight aligns the lines with each other, and not with the sides of their node or field.
	Tight bool
}

// A Line is one line of a label.
type Line struct {
	Spans []Span
	Align Align
}

// A Span is a run of text in one font. The font's zero fields come from the label's.
type Span struct {
	Text string
	Font Font
}

// A Font describes text. Zero fields mean the default family, 14 points and black.
type Font struct {
	Family                  string
	Size                    float64
	Color                   Color
	Bold, Italic, Underline bool
	Strike, Sub, Super      bool
	Overline                bool
	// Math says that $…$ in a label's Text is a TeX formula.
	Math bool
}

// Align is horizontal alignment.
type Align uint8

// The alignments.
const (
	AlignCentre Align = iota
	AlignLeft
	AlignRight
)

// VAlign is vertical alignment.
type VAlign uint8

// The vertical alignments.
const (
	AlignMiddle VAlign = iota
	AlignTop
	AlignBottom
)

// A Side is where a label stands relative to its node.
type Side uint8

// The sides.
const (
	Inside Side = iota
	Below
	Above
	LeftOf
	RightOf
)

// A Table is a grid of cells, which may hold further tables.
type Table struct {
	Rows [][]Cell
	// Record tables stretch to fill their node or cell and draw only the rules between
	// cells; the fields from Border on do not apply to them.
	Record bool
	// FieldMargin is the room on each side of the text in a record's fields; 0 means the default.
	FieldMargin geom.Size

	Border, Spacing float64
	Stroke, Fill    Color
	Rounded         bool
	MinSize         geom.Size
	Frame           Frame
	Port            string
	Link            *Link
	// Align and VAlign place a table of fixed size within its cell.
	Align  Align
	VAlign VAlign
}

// A Cell is one field of a table.
type Cell struct {
	Label            Label
	Port             string
	ColSpan, RowSpan int   // 0 means 1
	Align            Align // of the content within the cell
	Border, Padding  float64
	Stroke, Fill     Color
	MinSize          geom.Size
	Link             *Link

	Frame   Frame
	Rounded bool
	Image   *Image // shown instead of Label
	VAlign  VAlign // of the content within the cell
	// SpreadLines aligns the lines of a centred text with the cell's sides, and not with each other.
	SpreadLines bool
	// RuleRight and RuleBelow draw a line between the cell and the next.
	RuleRight, RuleBelow bool
}

// A Frame is the rarer part of the look of a table or a cell.
type Frame struct {
	Blend     *Blend // painted instead of Fill
	Dash      Dash
	Open      Sides // where the border is left out
	Invisible bool  // it takes its room and shows nothing, nor does its content
	FixedSize bool  // MinSize is final, whatever the content needs
	Anchor    string
}

// Sides is a set of the sides of a box.
type Sides uint8

// The sides of a box.
const (
	LeftSide Sides = 1 << iota
	TopSide
	RightSide
	BottomSide

	AllSides = LeftSide | TopSide | RightSide | BottomSide
)

// Cells yields the cells of the label's table, if it has one, and those of the tables in them.
func (l *Label) Cells() iter.Seq[*Cell] {
	return func(yield func(*Cell) bool) { l.Table.eachCell(yield, 0) }
}

func (t *Table) eachCell(yield func(*Cell) bool, depth int) bool {
	if t == nil || depth > limits.Depth {
		return true
	}
	for _, row := range t.Rows {
		for i := range row {
			if !yield(&row[i]) || !row[i].Label.Table.eachCell(yield, depth+1) {
				return false
			}
		}
	}
	return true
}

// Labels yields the caption and the labels of all nodes, edges and groups.
func (d *Diagram) Labels() iter.Seq[*Label] {
	return func(yield func(*Label) bool) {
		more := true
		each := func(labels ...*Label) {
			for _, l := range labels {
				more = more && (l == nil || yield(l))
			}
		}
		each(d.Label)
		for i := range d.Nodes {
			each(d.Nodes[i].Label, d.Nodes[i].Aside)
		}
		for i := range d.Edges {
			each(d.Edges[i].Label)
			if extra := d.Edges[i].Extra; extra != nil {
				each(extra.SourceLabel, extra.TargetLabel, extra.Aside)
			}
		}
		for i := range d.Groups {
			each(d.Groups[i].Label)
		}
	}
}

// LabelOf returns the simplest label that shows lines.
func LabelOf(lines []Line) Label {
	var l Label
	var text strings.Builder
	for i, line := range lines {
		if i > 0 {
			text.WriteByte('\n')
		}
		for _, span := range line.Spans {
			text.WriteString(span.Text)
			if span.Font != (Font{}) {
				l.Lines = lines
			}
		}
		l.Align = lines[0].Align
		if line.Align != l.Align {
			l.Lines = lines
		}
	}
	l.Text = text.String()
	return l
}

// Text returns the table's plain text, with a line for each row and blanks between cells.
func (t *Table) Text() string {
	var rows []string
	for _, row := range t.Rows {
		var cells []string
		for i := range row {
			text := row[i].Label.Text
			if inner := row[i].Label.Table; inner != nil && text == "" {
				text = inner.Text()
			}
			if text != "" {
				cells = append(cells, text)
			}
		}
		if cells != nil {
			rows = append(rows, strings.Join(cells, " "))
		}
	}
	return strings.Join(rows, "\n")
}

// AllLines returns Lines, or else Text as lines.
func (l *Label) AllLines() []Line {
	lines := l.Lines
	if lines == nil {
		for text := range strings.SplitSeq(l.Text, "\n") {
			lines = append(lines, Line{Spans: []Span{{Text: text}}, Align: l.Align})
		}
	}
	return lines
}

// Over returns f with its zero fields taken from base.
func (f Font) Over(base Font) Font {
	return Font{cmp.Or(f.Family, base.Family), cmp.Or(f.Size, base.Size), cmp.Or(f.Color, base.Color),
		f.Bold || base.Bold, f.Italic || base.Italic, f.Underline || base.Underline,
		f.Strike || base.Strike, f.Sub || base.Sub, f.Super || base.Super, f.Overline || base.Overline, f.Math || base.Math}
}
