package json

import (
	"icconv/diagram"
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
}

type table struct {
	Rows    [][]cell `json:"rows,omitempty"`
	Record  bool     `json:"record,omitzero"`
	Spacing float64  `json:"spacing,omitzero"`
	Rounded bool     `json:"rounded,omitzero"`
	panel
}

type cell struct {
	Label   *label  `json:"label,omitzero"`
	Port    string  `json:"port,omitzero"`
	ColSpan int     `json:"col_span,omitzero"`
	RowSpan int     `json:"row_span,omitzero"`
	Align   string  `json:"align,omitzero"`
	Padding float64 `json:"padding,omitzero"`
	Link    *link   `json:"link,omitzero"`
	panel
}

// A panel is what tables and cells have in common.
type panel struct {
	Border  float64 `json:"border,omitzero"`
	Stroke  string  `json:"stroke,omitzero"`
	Fill    string  `json:"fill,omitzero"`
	MinSize pair    `json:"min_size,omitzero"`
}

func fromFont(f diagram.Font) font {
	return font{f.Family, f.Size, hex(f.Color), f.Bold, f.Italic, f.Underline, f.Strike, f.Sub, f.Super}
}

func (c *checker) font(f font) diagram.Font {
	return diagram.Font{Family: f.Family, Size: c.length(f.Size), Color: c.color(f.Color),
		Bold: f.Bold, Italic: f.Italic, Underline: f.Underline, Strike: f.Strike, Sub: f.Sub, Super: f.Super}
}

func (e *encoder) fromLabel(l *diagram.Label) *label {
	if l == nil {
		return nil
	}
	out := &label{Text: l.Text, Font: fromFont(l.Font), Align: nameOf(alignNames, l.Align), Side: nameOf(sideNames, l.Side)}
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
		Align: constant[diagram.Align](c, alignNames, l.Align), Side: constant[diagram.Side](c, sideNames, l.Side)}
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
	out := &table{Record: t.Record, Spacing: t.Spacing, Rounded: t.Rounded,
		panel: panel{t.Border, hex(t.Stroke), hex(t.Fill), pair{t.MinSize.W, t.MinSize.H}}}
	for _, row := range t.Rows {
		cells := make([]cell, len(row))
		for i := range row {
			c := &row[i]
			cells[i] = cell{e.fromLabel(&c.Label), c.Port, c.ColSpan, c.RowSpan, nameOf(alignNames, c.Align), c.Padding, e.fromLink(c.Link),
				panel{c.Border, hex(c.Stroke), hex(c.Fill), pair{c.MinSize.W, c.MinSize.H}}}
		}
		out.Rows = append(out.Rows, cells)
	}
	return out
}

func (c *checker) table(t *table) *diagram.Table {
	if c.depth++; c.depth > limits.Depth {
		c.err = input.Exceeded(0, 0, "levels of nested tables", limits.Depth)
		return nil
	}
	out := &diagram.Table{Record: t.Record, Spacing: c.length(t.Spacing), Rounded: t.Rounded,
		Border: c.length(t.Border), Stroke: c.color(t.Stroke), Fill: c.color(t.Fill), MinSize: c.size(t.MinSize)}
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
		Border: c.length(in.Border), Stroke: c.color(in.Stroke), Fill: c.color(in.Fill), MinSize: c.size(in.MinSize)}
	if in.Label != nil {
		out.Label = *c.label(in.Label)
	}
	return out
}
