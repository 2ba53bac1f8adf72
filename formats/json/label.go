package json

import (
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/input"
	"icconv/internal/limits"
)

type label struct {
	Text  string `json:"text,omitzero"`
	Font  font   `json:"font,omitzero"`
	Align string `json:"align,omitzero"`
	Side  string `json:"side,omitzero"`
	At    *pair  `json:"at,omitzero"`
	Lines []line `json:"lines,omitempty"`
	Table *table `json:"table,omitzero"`

	VAlign string `json:"valign,omitzero"`
	Tight  bool   `json:"tight,omitzero"`
}

type line struct {
	Spans []span `json:"spans,omitempty"`
	Align string `json:"align,omitzero"`
}

type span struct {
	Text string `json:"text"`
	Font font   `json:"font,omitzero"`
}

type font struct {
	Family    string  `json:"family,omitzero"`
	Size      float64 `json:"size,omitzero"`
	Color     string  `json:"color,omitzero"`
	Bold      bool    `json:"bold,omitzero"`
	Italic    bool    `json:"italic,omitzero"`
	Underline bool    `json:"underline,omitzero"`
	Strike    bool    `json:"strike,omitzero"`
	Sub       bool    `json:"sub,omitzero"`
	Super     bool    `json:"super,omitzero"`
	Overline  bool    `json:"overline,omitzero"`
	Math      bool    `json:"math,omitzero"`
}

type table struct {
	Rows        [][]cell `json:"rows,omitempty"`
	Record      bool     `json:"record,omitzero"`
	FieldMargin pair     `json:"field_margin,omitzero"`
	Spacing     float64  `json:"spacing,omitzero"`
	Rounded     bool     `json:"rounded,omitzero"`
	Port        string   `json:"port,omitzero"`
	Align       string   `json:"align,omitzero"`
	VAlign      string   `json:"valign,omitzero"`
	Link        *link    `json:"link,omitzero"`
	panel
}

type cell struct {
	Label       *label  `json:"label,omitzero"`
	Image       *image  `json:"image,omitzero"`
	Port        string  `json:"port,omitzero"`
	ColSpan     int     `json:"col_span,omitzero"`
	RowSpan     int     `json:"row_span,omitzero"`
	Align       string  `json:"align,omitzero"`
	VAlign      string  `json:"valign,omitzero"`
	Padding     float64 `json:"padding,omitzero"`
	Link        *link   `json:"link,omitzero"`
	Rounded     bool    `json:"rounded,omitzero"`
	SpreadLines bool    `json:"spread_lines,omitzero"`
	RuleRight   bool    `json:"rule_right,omitzero"`
	RuleBelow   bool    `json:"rule_below,omitzero"`
	panel
}

// A panel is what tables and cells have in common.
type panel struct {
	Border    float64 `json:"border,omitzero"`
	Stroke    string  `json:"stroke,omitzero"`
	Fill      string  `json:"fill,omitzero"`
	MinSize   pair    `json:"min_size,omitzero"`
	Blend     *blend  `json:"blend,omitzero"`
	Dash      string  `json:"dash,omitzero"`
	Open      string  `json:"open,omitzero"` // some of sideLetters
	Invisible bool    `json:"invisible,omitzero"`
	FixedSize bool    `json:"fixed_size,omitzero"`
	Anchor    string  `json:"anchor,omitzero"`
}

// sideLetters are in the order of the bits of [diagram.Sides].
const sideLetters = "ltrb"

func newPanel(border float64, stroke, fill diagram.Color, least geom.Size, f diagram.Frame) panel {
	p := panel{border, hex(stroke), hex(fill), pair{least.W, least.H}, fromBlend(f.Blend), nameOf(dashNames, f.Dash), "", f.Invisible, f.FixedSize, f.Anchor}
	for bit, letter := range sideLetters {
		if f.Open&(1<<bit) != 0 {
			p.Open += string(letter)
		}
	}
	return p
}

func (c *checker) panel(p *panel) diagram.Frame {
	f := diagram.Frame{Blend: c.blend(p.Blend), Dash: constant[diagram.Dash](c, dashNames, p.Dash), Invisible: p.Invisible, FixedSize: p.FixedSize, Anchor: p.Anchor}
	for bit, letter := range sideLetters {
		if strings.ContainsRune(p.Open, letter) {
			f.Open |= 1 << bit
		}
	}
	return f
}

func fromFont(f diagram.Font) font {
	return font{f.Family, f.Size, hex(f.Color), f.Bold, f.Italic, f.Underline, f.Strike, f.Sub, f.Super, f.Overline, f.Math}
}

func (c *checker) font(f font) diagram.Font {
	return diagram.Font{Family: f.Family, Size: c.length(f.Size), Color: c.color(f.Color),
		Bold: f.Bold, Italic: f.Italic, Underline: f.Underline, Strike: f.Strike, Sub: f.Sub, Super: f.Super, Overline: f.Overline, Math: f.Math}
}

func (e *encoder) fromLabel(l *diagram.Label) *label {
	if l == nil {
		return nil
	}
	out := &label{Text: l.Text, Font: fromFont(l.Font), Align: nameOf(alignNames, l.Align), Side: nameOf(sideNames, l.Side),
		VAlign: nameOf(vAlignNames, l.VAlign), Tight: l.Tight}
	if l.At != nil && !e.onGrid {
		out.At = new(fromPoint(*l.At))
	}
	for _, row := range l.Lines {
		spans := make([]span, len(row.Spans))
		for i, s := range row.Spans {
			spans[i] = span{s.Text, fromFont(s.Font)}
		}
		out.Lines = append(out.Lines, line{spans, nameOf(alignNames, row.Align)})
	}
	if l.Table != nil {
		out.Table = e.fromTable(l.Table)
	}
	return out
}

func (c *checker) label(l *label) *diagram.Label {
	if l == nil {
		return nil
	}
	out := &diagram.Label{Text: l.Text, Font: c.font(l.Font),
		Align: constant[diagram.Align](c, alignNames, l.Align), Side: constant[diagram.Side](c, sideNames, l.Side),
		VAlign: constant[diagram.VAlign](c, vAlignNames, l.VAlign), Tight: l.Tight}
	if l.At != nil {
		out.At = new(c.point(*l.At))
	}
	for _, row := range l.Lines {
		var spans []diagram.Span
		for _, s := range row.Spans {
			spans = append(spans, diagram.Span{Text: s.Text, Font: c.font(s.Font)})
		}
		out.Lines = append(out.Lines, diagram.Line{Spans: spans, Align: constant[diagram.Align](c, alignNames, row.Align)})
	}
	if l.Table != nil {
		out.Table = c.table(l.Table)
	}
	return out
}

func (e *encoder) fromTable(t *diagram.Table) *table {
	out := &table{nil, t.Record, pair{t.FieldMargin.W, t.FieldMargin.H}, t.Spacing, t.Rounded, t.Port, nameOf(alignNames, t.Align),
		nameOf(vAlignNames, t.VAlign), e.fromLink(t.Link), newPanel(t.Border, t.Stroke, t.Fill, t.MinSize, t.Frame)}
	for _, row := range t.Rows {
		cells := make([]cell, len(row))
		for i := range row {
			c := &row[i]
			cells[i] = cell{e.fromLabel(&c.Label), fromImage(c.Image), c.Port, c.ColSpan, c.RowSpan, nameOf(alignNames, c.Align),
				nameOf(vAlignNames, c.VAlign), c.Padding, e.fromLink(c.Link), c.Rounded, c.SpreadLines, c.RuleRight, c.RuleBelow,
				newPanel(c.Border, c.Stroke, c.Fill, c.MinSize, c.Frame)}
		}
		out.Rows = append(out.Rows, cells)
	}
	return out
}

func (c *checker) table(t *table) *diagram.Table {
	c.depth++
	if c.depth > limits.Depth {
		c.err = input.Exceeded(0, 0, "levels of nested tables", limits.Depth)
		return nil
	}
	out := &diagram.Table{Record: t.Record, Spacing: c.length(t.Spacing), Rounded: t.Rounded,
		Border: c.length(t.Border), Stroke: c.color(t.Stroke), Fill: c.color(t.Fill), MinSize: c.size(t.MinSize),
		FieldMargin: c.size(t.FieldMargin), Frame: c.panel(&t.panel), Port: t.Port, Link: c.link(t.Link),
		Align: constant[diagram.Align](c, alignNames, t.Align), VAlign: constant[diagram.VAlign](c, vAlignNames, t.VAlign)}
	for _, row := range t.Rows {
		var cells []diagram.Cell
		for i := range row {
			cells = append(cells, c.cell(&row[i]))
		}
		out.Rows = append(out.Rows, cells)
	}
	c.depth--
	return out
}

func (c *checker) cell(in *cell) diagram.Cell {
	const widestSpan = 65535
	out := diagram.Cell{Port: in.Port, ColSpan: c.count(in.ColSpan, widestSpan), RowSpan: c.count(in.RowSpan, widestSpan),
		Align: constant[diagram.Align](c, alignNames, in.Align), Padding: c.length(in.Padding), Link: c.link(in.Link),
		Border: c.length(in.Border), Stroke: c.color(in.Stroke), Fill: c.color(in.Fill), MinSize: c.size(in.MinSize),
		Frame: c.panel(&in.panel), Rounded: in.Rounded, Image: c.image(in.Image), VAlign: constant[diagram.VAlign](c, vAlignNames, in.VAlign),
		SpreadLines: in.SpreadLines, RuleRight: in.RuleRight, RuleBelow: in.RuleBelow}
	if in.Label != nil {
		out.Label = *c.label(in.Label)
	}
	return out
}
