package svg

import (
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/internal/render/measure"
	"icconv/internal/render/scene"
)

func (p *painter) text(t *scene.Text) {
	x, y := p.place(t.At)
	rightToLeft := measure.RightToLeft(t.Spans)
	attributes := `text-anchor="end"`
	switch {
	case t.Align == diagram.AlignCentre:
		attributes = `text-anchor="middle"`
	case (t.Align == diagram.AlignRight) == rightToLeft:
		attributes = `text-anchor="start"`
	}
	if rightToLeft {
		attributes += ` direction="rtl"`
	}
	if t.Turned {
		attributes += ` transform="rotate(-90 ` + scene.Number(x, 2) + " " + scene.Number(y, 2) + `)"`
	}
	if len(t.Spans) > 1 || slices.ContainsFunc(t.Spans, hasLooseBlanks) {
		attributes += ` xml:space="preserve"`
	}
	if span := &t.Spans[0]; len(t.Spans) == 1 {
		p.canvas.Text(x, y-span.Rise, span.Text, attributes, p.font(&span.Style))
		return
	}
	// The spans flow in one text element, so they meet whichever font the viewer has.
	p.canvas.Textspan(x, y, "", attributes)
	rise := 0.0
	for i := range t.Spans {
		span := &t.Spans[i]
		if span.Text == "" {
			continue
		}
		attributes := p.font(&span.Style)
		if span.Rise != rise {
			attributes += ` dy="` + scene.Number(rise-span.Rise, 2) + `"`
			rise = span.Rise
		}
		p.canvas.Span(span.Text, attributes)
	}
	p.canvas.TextEnd()
}

// hasLooseBlanks reports whether a viewer would drop some of a span's blanks.
func hasLooseBlanks(span measure.Span) bool {
	return strings.Contains(span.Text, "  ") || strings.Trim(span.Text, " ") != span.Text
}

func (p *painter) font(style *measure.Style) string {
	attributes, known := p.fonts[*style]
	if !known {
		attributes = fontAttributes(style)
		p.fonts[*style] = attributes
	}
	return attributes
}

func fontAttributes(style *measure.Style) string {
	// Each list names fonts with the same widths as ours.
	families := "Helvetica,Arial,'Liberation Sans',sans-serif"
	switch style.Family.Class {
	case measure.Serif:
		families = "Times,'Times New Roman','Liberation Serif',serif"
	case measure.Mono:
		families = "'Courier New',Courier,'Liberation Mono',monospace"
	}
	if style.Family.Name != "" {
		families = "'" + style.Family.Name + "'," + families
	}
	text := `font-family="` + families + `" font-size="` + scene.Number(style.Size, 2) + `"`
	if style.Bold {
		text += ` font-weight="bold"`
	}
	if style.Italic {
		text += ` font-style="italic"`
	}
	var rules []string
	for i, wanted := range [...]bool{style.Underline, style.Strike, style.Overline} {
		if wanted {
			rules = append(rules, [...]string{"underline", "line-through", "overline"}[i])
		}
	}
	if rules != nil {
		text += ` text-decoration="` + strings.Join(rules, " ") + `"`
	}
	if style.Color != diagram.RGB(0, 0, 0) {
		text += " " + colour("fill", style.Color)
	}
	return text
}
