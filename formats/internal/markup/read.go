// Package markup reads and writes Graphviz's HTML-like labels. It also reads the simple HTML of yEd's labels.
package markup

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/geom"
	"icconv/internal/limits"
)

// ErrTooDeep means that elements nest beyond the limit.
var ErrTooDeep = errors.New("the label's elements nest too deeply")

// An element is a tag with its content, or, without a name, a text.
type element struct {
	name, text string
	attrs      []xml.Attr
	children   []*element
}

func (e *element) get(name string) string {
	for _, a := range e.attrs {
		if strings.EqualFold(a.Name.Local, name) {
			return a.Value
		}
	}
	return ""
}

func (e *element) number(name string, fallback float64) float64 {
	value, err := strconv.ParseFloat(strings.TrimSpace(e.get(name)), 64)
	if err != nil || !(value >= 0 && value <= 65535) {
		return fallback
	}
	return value
}

func (e *element) colour(name string) diagram.Color {
	first, _, _ := strings.Cut(e.get(name), ":")
	c, _ := colors.Parse(first)
	return c
}

func (e *element) align(name string, fallback diagram.Align) diagram.Align {
	switch strings.ToLower(e.get(name)) {
	case "left":
		return diagram.AlignLeft
	case "right":
		return diagram.AlignRight
	case "center":
		return diagram.AlignCentre
	}
	return fallback
}

// parse forgives what browsers do: any case, unquoted values, and tags that are never closed.
func parse(text string) (*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Strict, decoder.Entity = false, xml.HTMLEntity
	open := []*element{{}}
	for {
		token, err := decoder.RawToken()
		if err == io.EOF {
			return open[0], nil
		} else if err != nil {
			return nil, err
		}
		parent := open[len(open)-1]
		switch t := token.(type) {
		case xml.CharData:
			parent.children = append(parent.children, &element{text: string(t)})
		case xml.StartElement:
			e := &element{name: strings.ToLower(t.Name.Local), attrs: t.Attr}
			parent.children = append(parent.children, e)
			if e.name != "br" && e.name != "hr" && e.name != "vr" && e.name != "img" {
				if open = append(open, e); len(open) > limits.Depth {
					return nil, ErrTooDeep
				}
			}
		case xml.EndElement:
			for i := len(open) - 1; i > 0; i-- {
				if strings.EqualFold(open[i].name, t.Name.Local) {
					open = open[:i]
					break
				}
			}
		}
	}
}

// A Reader turns markup into labels.
type Reader struct {
	// Expand, if set, is applied to each text.
	Expand func(string) string
	// Images counts the pictures that were left out.
	Images int
}

// Label reads one label.
func (r *Reader) Label(text string) (diagram.Label, error) {
	root, err := parse(text)
	if err != nil {
		return diagram.Label{}, err
	}
	l := r.content(root, diagram.Font{}, diagram.AlignCentre)
	liftFont(&l)
	return l, nil
}

// liftFont makes a font that all spans share the label's own, which simpler formats can keep.
func liftFont(l *diagram.Label) {
	var fonts []diagram.Font
	for _, line := range l.Lines {
		for _, span := range line.Spans {
			fonts = append(fonts, span.Font)
		}
	}
	if fonts = slices.Compact(fonts); len(fonts) != 1 {
		return
	}
	for _, line := range l.Lines {
		for i := range line.Spans {
			line.Spans[i].Font = diagram.Font{}
		}
	}
	*l = diagram.LabelOf(l.Lines)
	l.Font = fonts[0]
}

// A flow collects lines of text, or a table.
type flow struct {
	lines []diagram.Line
	line  []diagram.Span
	table *diagram.Table
	align diagram.Align
}

func (f *flow) endLine(align diagram.Align) {
	if last := len(f.line) - 1; last >= 0 {
		f.line[last].Text = strings.TrimRight(f.line[last].Text, " ")
	}
	f.lines, f.line = append(f.lines, diagram.Line{Spans: f.line, Align: align}), nil
}

func (f *flow) endBlock() {
	if f.line != nil {
		f.endLine(f.align)
	}
}

func (r *Reader) content(e *element, font diagram.Font, align diagram.Align) diagram.Label {
	f := flow{align: align}
	r.walk(&f, e, font)
	f.endBlock()
	if f.table == nil {
		return diagram.LabelOf(f.lines)
	}
	if f.lines != nil { // text beside a table goes above it
		f.table = &diagram.Table{Rows: [][]diagram.Cell{{{Label: diagram.LabelOf(f.lines)}}, {{Label: diagram.Label{Table: f.table}}}}}
	}
	return diagram.Label{Text: f.table.Text(), Table: f.table}
}

func (r *Reader) walk(f *flow, parent *element, font diagram.Font) {
	for _, e := range parent.children {
		switch e.name {
		case "":
			r.addText(f, e.text, font)
		case "br":
			f.endLine(e.align("align", f.align))
		case "img":
			r.Images++
		case "head", "style", "script":
		case "table":
			if table := r.table(e, font); f.table == nil {
				f.table = table
			} else {
				f.table.Rows = append(f.table.Rows, table.Rows...)
			}
		case "p", "div", "li", "center", "hr", "h1", "h2", "h3", "h4":
			f.endBlock()
			r.walk(f, e, styled(e, font))
			f.endBlock()
		default:
			r.walk(f, e, styled(e, font))
		}
	}
}

func (r *Reader) addText(f *flow, text string, font diagram.Font) {
	if strings.ContainsAny(text, "\n\t") {
		text = strings.Join(strings.FieldsFunc("."+text+".", func(c rune) bool { return c <= ' ' }), " ")
		text = text[1 : len(text)-1]
	}
	if f.line == nil {
		text = strings.TrimLeft(text, " ")
	}
	if r.Expand != nil {
		text = r.Expand(text)
	}
	if text != "" {
		f.line = append(f.line, diagram.Span{Text: text, Font: font})
	}
}

func styled(e *element, font diagram.Font) diagram.Font {
	switch e.name {
	case "b", "strong", "th", "h1", "h2", "h3", "h4":
		font.Bold = true
	case "i", "em":
		font.Italic = true
	case "u":
		font.Underline = true
	case "s", "strike":
		font.Strike = true
	case "sub":
		font.Sub = true
	case "sup":
		font.Super = true
	case "font":
		font.Family, font.Size = cmp.Or(e.get("face"), font.Family), e.number("point-size", font.Size)
		font.Color = cmp.Or(e.colour("color"), font.Color)
	}
	return font
}

func (e *element) minSize() geom.Size {
	return geom.Size{W: e.number("width", 0), H: e.number("height", 0)}
}

func (r *Reader) table(e *element, font diagram.Font) *diagram.Table {
	table := &diagram.Table{Border: e.number("border", 1), Spacing: e.number("cellspacing", 2), Stroke: e.colour("color"),
		Fill: e.colour("bgcolor"), Rounded: strings.Contains(strings.ToLower(e.get("style")), "rounded"), MinSize: e.minSize()}
	for rows := e.children; len(rows) > 0; rows = rows[1:] {
		if rows[0].name != "tr" {
			rows = append(rows[:len(rows):len(rows)], rows[0].children...)
			continue
		}
		var row []diagram.Cell
		for _, c := range rows[0].children {
			if c.name != "td" && c.name != "th" {
				continue
			}
			cell := diagram.Cell{Label: r.content(c, styled(c, font), c.align("balign", diagram.AlignCentre)), Port: c.get("port"),
				ColSpan: int(c.number("colspan", 0)), RowSpan: int(c.number("rowspan", 0)), Align: c.align("align", diagram.AlignCentre),
				Border: c.number("border", e.number("cellborder", table.Border)), Padding: c.number("cellpadding", e.number("cellpadding", 2)),
				Stroke: cmp.Or(c.colour("color"), table.Stroke), Fill: c.colour("bgcolor"), MinSize: c.minSize()}
			link := diagram.Link{URL: cmp.Or(c.get("href"), e.get("href")), Tooltip: cmp.Or(c.get("tooltip"), c.get("title")), Target: c.get("target")}
			if link != (diagram.Link{}) {
				cell.Link = &link
			}
			row = append(row, cell)
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}
