package markup

import (
	"fmt"
	"math"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/formats/internal/xmldoc"
	"icconv/internal/input/safeurl"
)

// Write returns l as markup. The label's own font is left to the caller, except for what only markup can say.
func Write(l *diagram.Label) string {
	var w writer
	w.label(l, diagram.Font{Bold: l.Font.Bold, Italic: l.Font.Italic, Underline: l.Font.Underline, Strike: l.Font.Strike})
	return w.String()
}

type writer struct{ strings.Builder }

// Graphviz expands backslash escapes in markup too, before it looks at entities.
var escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", `\`, "&#92;", "]", "&#93;")

func escape(text string) string {
	return escaper.Replace(strings.Map(func(r rune) rune {
		if !xmldoc.Allowed(r) {
			return '\uFFFD'
		}
		return r
	}, text))
}

func (w *writer) attr(name, value string) {
	if value != "" {
		fmt.Fprintf(w, ` %s="%s"`, name, escape(value))
	}
}

func (w *writer) whole(name string, value, usual float64) {
	if value != usual {
		fmt.Fprintf(w, ` %s="%.0f"`, name, math.Ceil(value))
	}
}

func (w *writer) colour(name string, c diagram.Color) {
	if c.Set {
		w.attr(name, colors.Hex(c))
	}
}

var alignments = [...]string{diagram.AlignLeft: "left", diagram.AlignRight: "right"}

func (w *writer) label(l *diagram.Label, font diagram.Font) {
	if l.Table != nil {
		w.table(l.Table, font)
		return
	}
	lines := l.AllLines()
	for i, line := range lines {
		for _, span := range line.Spans {
			w.span(span.Text, span.Font.Over(font))
		}
		if i+1 < len(lines) || line.Align != diagram.AlignCentre {
			w.WriteString("<br")
			w.attr("align", alignments[line.Align])
			w.WriteString("/>")
		}
	}
}

func (w *writer) span(text string, font diagram.Font) {
	if text == "" {
		return
	}
	closing := ""
	if font.Family != "" || font.Size > 0 || font.Color.Set {
		w.WriteString("<font")
		w.attr("face", font.Family)
		w.whole("point-size", font.Size, 0)
		w.colour("color", font.Color)
		w.WriteString(">")
		closing = "</font>"
	}
	for i, on := range [...]bool{font.Bold, font.Italic, font.Underline, font.Strike, font.Sub, font.Super} {
		if tag := [...]string{"b>", "i>", "u>", "s>", "sub>", "sup>"}[i]; on {
			w.WriteString("<" + tag)
			closing = "</" + tag + closing
		}
	}
	w.WriteString(escape(text) + closing)
}

func (w *writer) table(t *diagram.Table, font diagram.Font) {
	w.WriteString("<table")
	w.whole("border", t.Border, 1)
	w.whole("cellspacing", t.Spacing, 2)
	w.colour("color", t.Stroke)
	w.colour("bgcolor", t.Fill)
	if t.Rounded {
		w.attr("style", "rounded")
	}
	w.WriteString(">")
	rows := t.Rows
	if len(rows) == 0 {
		rows = [][]diagram.Cell{nil}
	}
	for _, row := range rows {
		if w.WriteString("<tr>"); len(row) == 0 {
			row = []diagram.Cell{{}}
		}
		for _, c := range row {
			if t.Record && c.Label.Table == nil {
				c.Border, c.Padding, c.Align = 1, 3, c.Label.Align
			}
			w.cell(&c, font)
		}
		w.WriteString("</tr>")
	}
	w.WriteString("</table>")
}

func (w *writer) cell(c *diagram.Cell, font diagram.Font) {
	w.WriteString("<td")
	w.attr("port", c.Port)
	w.whole("colspan", float64(max(c.ColSpan, 1)), 1)
	w.whole("rowspan", float64(max(c.RowSpan, 1)), 1)
	w.attr("align", alignments[c.Align])
	w.whole("border", c.Border, -1)
	w.whole("cellpadding", c.Padding, 2)
	w.colour("color", c.Stroke)
	w.colour("bgcolor", c.Fill)
	w.whole("width", c.MinSize.W, 0)
	w.whole("height", c.MinSize.H, 0)
	if c.Link != nil {
		if safeurl.Allowed(c.Link.URL) {
			w.attr("href", c.Link.URL)
		}
		w.attr("tooltip", c.Link.Tooltip)
	}
	w.WriteString(">")
	w.label(&c.Label, c.Label.Font.Over(font))
	w.WriteString("</td>")
}
