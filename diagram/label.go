package diagram

import (
	"cmp"
	"strings"

	"icconv/geom"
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
	// cells; the fields below do not apply to them.
	Record bool

	Border, Spacing float64
	Stroke, Fill    Color
	Rounded         bool
	MinSize         geom.Size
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
			if text.WriteString(span.Text); span.Font != (Font{}) {
				l.Lines = lines
			}
		}
		if l.Align = lines[0].Align; line.Align != l.Align {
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
		f.Strike || base.Strike, f.Sub || base.Sub, f.Super || base.Super, f.Math || base.Math}
}
