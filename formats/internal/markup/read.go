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
	// Graphviz reads blanks, lines and images as Graphviz does, and not as a browser.
	Graphviz bool
	// Expand, if set, is applied to each text, link and id.
	Expand func(string) string
	// Scheme is the colour scheme.
	Scheme string
	// Scale is that of images that state none.
	Scale diagram.ImageScale
	// Link is the one around the label. A cell with only a tooltip leads there too.
	Link diagram.Link

	// Images counts the pictures that were left out.
	Images int
	// UnknownColor is the first colour that could not be read.
	UnknownColor string
}

func (r *Reader) expand(text string) string {
	if r.Expand == nil {
		return text
	}
	return r.Expand(text)
}

// Label reads one label.
func (r *Reader) Label(text string) (diagram.Label, error) {
	root, err := parse(text)
	if err != nil {
		return diagram.Label{}, err
	}
	l, image := r.content(root, diagram.Font{}, diagram.AlignCentre)
	if image != nil {
		l = withImage(l, image)
	}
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
	tight := l.Tight
	*l = diagram.LabelOf(l.Lines)
	l.Font, l.Tight = fonts[0], tight
}

// A flow collects lines of text, or a table.
type flow struct {
	lines []diagram.Line
	line  []diagram.Span
	table *diagram.Table
	image *diagram.Image
	// exact keeps the blanks at the ends of lines.
	exact bool
	align diagram.Align
}

func (f *flow) endLine(align diagram.Align) {
	if last := len(f.line) - 1; last >= 0 && !f.exact {
		f.line[last].Text = strings.TrimRight(f.line[last].Text, " ")
	}
	f.lines, f.line = append(f.lines, diagram.Line{Spans: f.line, Align: align}), nil
}

func (f *flow) endBlock() {
	if f.line != nil {
		f.endLine(f.align)
	}
}

func (r *Reader) content(e *element, font diagram.Font, align diagram.Align) (diagram.Label, *diagram.Image) {
	f := flow{align: align, exact: r.Graphviz}
	r.walk(&f, e, font)
	// Blanks around a table or an image, or after the last break, only lay out the source.
	isText := func(span diagram.Span) bool { return strings.Trim(span.Text, " ") != "" }
	if slices.ContainsFunc(f.line, isText) || f.table == nil && f.image == nil && f.lines == nil {
		f.endBlock()
	}
	text := diagram.LabelOf(f.lines)
	text.Tight = r.Graphviz && slices.ContainsFunc(f.lines, func(line diagram.Line) bool { return line.Align != diagram.AlignCentre })
	if f.table == nil {
		return text, f.image
	}
	if f.lines != nil { // text beside a table goes above it
		f.table = &diagram.Table{Rows: [][]diagram.Cell{{{Label: text}}, {{Label: diagram.Label{Table: f.table}}}}}
	}
	return diagram.Label{Text: f.table.Text(), Table: f.table}, f.image
}

func (r *Reader) walk(f *flow, parent *element, font diagram.Font) {
	for _, e := range parent.children {
		switch e.name {
		case "":
			r.addText(f, e.text, font)
		case "br":
			f.endLine(e.align("align", f.align))
		case "img":
			if r.Graphviz && f.image == nil && e.get("src") != "" {
				f.image = &diagram.Image{Name: e.get("src"), Scale: r.Scale}
				if scale := e.get("scale"); scale != "" {
					f.image.Scale = ImageScale(scale)
				}
			} else {
				r.Images++
			}
		case "head", "style", "script":
		case "table":
			if table := r.table(e, font); f.table == nil {
				f.table = table
			} else {
				f.table.Rows = append(f.table.Rows, table.Rows...)
			}
		case "p", "div", "li", "center", "hr", "h1", "h2", "h3", "h4":
			f.endBlock()
			r.walk(f, e, r.styled(e, font))
			f.endBlock()
		default:
			r.walk(f, e, r.styled(e, font))
		}
	}
}

func (r *Reader) addText(f *flow, text string, font diagram.Font) {
	switch {
	case r.Graphviz:
		text = strings.Map(func(c rune) rune {
			if c < ' ' {
				return -1
			}
			return c
		}, text)
	case strings.ContainsAny(text, "\n\t"):
		text = strings.Join(strings.FieldsFunc("."+text+".", func(c rune) bool { return c <= ' ' }), " ")
		text = text[1 : len(text)-1]
	}
	if f.line == nil && !r.Graphviz {
		text = strings.TrimLeft(text, " ")
	}
	text = r.expand(text)
	if text != "" {
		f.line = append(f.line, diagram.Span{Text: text, Font: font})
	}
}

func (r *Reader) styled(e *element, font diagram.Font) diagram.Font {
	switch e.name {
	case "b", "strong", "th", "h1", "h2", "h3", "h4":
		font.Bold = true
	case "i", "em":
		font.Italic = true
	case "u":
		font.Underline = true
	case "o":
		font.Overline = true
	case "s", "strike":
		font.Strike = true
	case "sub":
		font.Sub = true
	case "sup":
		font.Super = true
	case "font":
		font.Family, font.Size = cmp.Or(e.get("face"), font.Family), e.number("point-size", font.Size)
		font.Color = cmp.Or(r.colour(e, "color"), font.Color)
	}
	return font
}
