package measure

import (
	"cmp"
	"strings"
	"unicode"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/limits"
	"icconv/internal/render/mathtext"
)

// Measures of text, the first in points and the others in ems.
const (
	defaultSize = 14
	lineHeight  = 1.2
	ascent      = 0.93 // from the top of a line to its baseline
	scriptSize  = 0.7  // of subscripts and superscripts
)

// A Style is a font with its defaults resolved.
type Style struct {
	Family                          *Family
	Named                           bool // the file named the family
	Size                            float64
	Rise                            float64 // of the baseline, in points
	Color                           diagram.Color
	Bold, Italic, Underline, Strike bool
	Overline                        bool
}

// A Span is printable text in one style.
type Span struct {
	Text string
	Style
}

// A Line is one measured line of a label.
type Line struct {
	Spans []Span
	Align diagram.Align
	Width float64
	Drop  float64 // from the top of the block to the baseline
}

// A Block is a measured label: lines of text, or a table.
type Block struct {
	Size  geom.Size
	Lines []Line
	Table *Table

	tight bool // as the label's
}

// Label returns the room that a label needs, with no margin. A nil or empty label needs none.
func (f *Fonts) Label(l *diagram.Label) geom.Size { return f.Block(l).Size }

// Block measures a label, which may be nil.
func (f *Fonts) Block(l *diagram.Label) Block {
	if l == nil {
		return Block{}
	}
	return f.block(l, diagram.Font{}, 1, 0)
}

// block measures l at the given scale. Its font's zero fields come from outer.
func (f *Fonts) block(l *diagram.Label, outer diagram.Font, scale float64, depth int) Block {
	l = mathtext.Set(l)
	font := inherit(l.Font, outer)
	b := Block{tight: l.Tight}
	switch {
	case l.Table != nil && depth <= limits.Depth:
		b.Table = f.table(l.Table, font, scale, depth)
		b.Size = b.Table.size
	case len(l.Lines) > 0:
		for _, line := range l.Lines {
			var spans []Span
			for _, span := range line.Spans {
				spans = append(spans, Span{printable(span.Text), f.style(inherit(span.Font, font), scale)})
			}
			if spans == nil {
				spans = []Span{{Style: f.style(font, scale)}}
			}
			f.addLine(&b, spans, line.Align)
		}
	case l.Text != "":
		style := f.style(font, scale)
		for text := range strings.SplitSeq(l.Text, "\n") {
			f.addLine(&b, []Span{{printable(text), style}}, l.Align)
		}
	}
	return b
}

func (f *Fonts) addLine(b *Block, spans []Span, align diagram.Align) {
	line := Line{Spans: spans, Align: align}
	var above, below float64
	for i := range spans {
		span := &spans[i]
		line.Width += f.width(span)
		above, below = max(above, ascent*span.Size+span.Rise), max(below, (lineHeight-ascent)*span.Size-span.Rise)
	}
	line.Drop = b.Size.H + above
	b.Lines = append(b.Lines, line)
	b.Size = geom.Size{W: max(b.Size.W, line.Width), H: line.Drop + below}
}

func inherit(font, outer diagram.Font) diagram.Font {
	font.Size = Length(font.Size)
	return font.Over(outer)
}

func (f *Fonts) style(font diagram.Font, scale float64) Style {
	family := f.family(font.Family)
	style := Style{
		Family: family, Named: font.Family != "", Size: cmp.Or(font.Size, defaultSize) * scale, Color: cmp.Or(font.Color, diagram.RGB(0, 0, 0)),
		Bold: font.Bold || family.bold, Italic: font.Italic || family.italic, Underline: font.Underline, Strike: font.Strike, Overline: font.Overline,
	}
	switch {
	case font.Super:
		style.Rise, style.Size = 0.35*style.Size, scriptSize*style.Size
	case font.Sub:
		style.Rise, style.Size = -0.18*style.Size, scriptSize*style.Size
	}
	return style
}

// Length returns a length from a file within sense: 0 if it is negative or not a number, and
// at most limits.Length.
func Length(x float64) float64 {
	if x > 0 {
		return min(x, limits.Length)
	}
	return 0
}

// printable turns tabs into blanks, and other control characters and broken UTF-8 into U+FFFD.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\r':
			return -1
		case r == '\n' || r == '\u2028' || r == '\u2029':
			return ' '
		case unicode.IsControl(r) || r == 0xfffe || r == 0xffff:
			return unicode.ReplacementChar
		}
		return r
	}, strings.ReplaceAll(text, "\t", "    "))
}
