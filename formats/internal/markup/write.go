package markup

import (
	"fmt"
	"math"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/geom"
	"icconv/internal/input/safeurl"
	"icconv/internal/words"
)

// Write returns l as markup. The label's own font is left to the caller, except for what only markup can say.
func Write(l *diagram.Label) string {
	var w writer
	w.label(l, diagram.Font{Bold: l.Font.Bold, Italic: l.Font.Italic, Underline: l.Font.Underline, Strike: l.Font.Strike,
		Overline: l.Font.Overline, Sub: l.Font.Sub, Super: l.Font.Super})
	return w.String()
}

type writer struct{ strings.Builder }

// Graphviz expands backslash escapes in markup too, before it looks at entities.
var escaper = strings.NewReplacer(`\`, "&#92;", "]", "&#93;")

func escape(text string) string { return escaper.Replace(words.EscapeXML(text)) }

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

var (
	alignments         = [...]string{diagram.AlignLeft: "left", diagram.AlignRight: "right"}
	verticalAlignments = [...]string{diagram.AlignTop: "top", diagram.AlignBottom: "bottom"}
	imageScales        = [...]string{diagram.ImageFit: "true", diagram.ImageFillWidth: "width", diagram.ImageFillHeight: "height", diagram.ImageFill: "both"}
)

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
	for i, on := range [...]bool{font.Bold, font.Italic, font.Underline, font.Strike, font.Sub, font.Super, font.Overline} {
		if tag := [...]string{"b>", "i>", "u>", "s>", "sub>", "sup>", "o>"}[i]; on {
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
	w.attr("port", t.Port)
	w.attr("align", alignments[t.Align])
	w.attr("valign", verticalAlignments[t.VAlign])
	w.frame(t.Frame, t.Fill, t.Rounded, t.MinSize)
	w.link(t.Link)
	w.WriteString(">")
	rows := t.Rows
	if len(rows) == 0 {
		rows = [][]diagram.Cell{nil}
	}
	for y, row := range rows {
		w.WriteString("<tr>")
		if len(row) == 0 {
			row = []diagram.Cell{{}}
		}
		ruled := false
		for i, c := range row {
			if t.Record && c.Label.Table == nil {
				c.Border, c.Padding, c.Align = 1, 3, c.Label.Align
			}
			w.cell(&c, font)
			if c.RuleRight && i+1 < len(row) {
				w.WriteString("<vr/>")
			}
			ruled = ruled || c.RuleBelow && c.RowSpan <= 1
		}
		w.WriteString("</tr>")
		if ruled && y+1 < len(rows) {
			w.WriteString("<hr/>")
		}
	}
	w.WriteString("</table>")
}

func (w *writer) frame(frame diagram.Frame, fill diagram.Color, rounded bool, least geom.Size) {
	var styles []string
	radial := frame.Blend != nil && frame.Blend.Kind == diagram.Radial
	for i, on := range [...]bool{rounded, radial, frame.Invisible, frame.Dash == diagram.Dashed, frame.Dash == diagram.Dotted} {
		if on {
			styles = append(styles, [...]string{"rounded", "radial", "invis", "dashed", "dotted"}[i])
		}
	}
	w.attr("style", strings.Join(styles, ","))
	if frame.Blend != nil {
		w.attr("bgcolor", colors.SpellList(frame.Blend.Bands))
		w.whole("gradientangle", frame.Blend.Angle, 0)
	} else {
		w.colour("bgcolor", fill)
	}
	sides := ""
	for bit, letter := range sideLetters {
		if frame.Open != 0 && frame.Open&(1<<bit) == 0 {
			sides += string(letter)
		}
	}
	w.attr("sides", sides)
	w.whole("width", least.W, 0)
	w.whole("height", least.H, 0)
	if frame.FixedSize {
		w.attr("fixedsize", "true")
	}
	w.attr("id", frame.Anchor)
}

func (w *writer) link(link *diagram.Link) {
	if link == nil {
		return
	}
	if safeurl.Allowed(link.URL) {
		w.attr("href", link.URL)
	}
	w.attr("tooltip", link.Tooltip)
	w.attr("target", link.Target)
}

func (w *writer) cell(c *diagram.Cell, font diagram.Font) {
	w.WriteString("<td")
	w.attr("port", c.Port)
	w.whole("colspan", float64(max(c.ColSpan, 1)), 1)
	w.whole("rowspan", float64(max(c.RowSpan, 1)), 1)
	if c.Align == diagram.AlignCentre && (c.SpreadLines || !c.Label.Tight && c.Label.Align != diagram.AlignCentre) {
		w.attr("align", "text")
	}
	w.attr("align", alignments[c.Align])
	w.attr("valign", verticalAlignments[c.VAlign])
	w.whole("border", c.Border, -1)
	w.whole("cellpadding", c.Padding, 2)
	w.colour("color", c.Stroke)
	w.frame(c.Frame, c.Fill, c.Rounded, c.MinSize)
	w.link(c.Link)
	w.WriteString(">")
	if c.Image != nil && c.Image.Name != "" {
		w.WriteString("<img")
		w.attr("src", c.Image.Name)
		w.attr("scale", imageScales[c.Image.Scale])
		w.WriteString("/>")
	} else {
		w.label(&c.Label, c.Label.Font.Over(font))
	}
	w.WriteString("</td>")
}
