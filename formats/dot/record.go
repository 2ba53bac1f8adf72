package dot

import (
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/input"
	"icconv/internal/limits"
)

// record reads the label of a record node, whose outermost fields run across the flow of edges.
func (in *interpreter) record(a attrs, text attr, font diagram.Font, n names) *diagram.Label {
	if !in.spend(8*len(text.value), text.line) {
		return nil
	}
	r := recordReader{text: text.value, html: text.html, margin: in.fieldMargin, field: func(value string) diagram.Label {
		if !text.html {
			field := plainLabel(in.substitute(value, n))
			field.Tight = truth(a.get("nojustify"))
			return field
		}
		field := in.htmlLabel(a, attr{name: text.name, value: value, line: text.line}, n)
		field.Tight = false
		return field
	}}
	if margin, given := in.pair(a.find("margin"), inch); given {
		r.margin = statedMargin(margin)
	}
	table := r.fields(in.d.Flow == diagram.Down || in.d.Flow == diagram.Up, 0)
	if r.tooDeep {
		in.err = input.Exceeded(int(text.line), 0, "levels of nested record fields", limits.Depth)
	}
	// Graphviz stops at a closing brace too many.
	if r.pos > len(r.text) || strings.Trim(r.text[r.pos:], "} \t\r\n") != "" {
		in.ignore(attr{name: "the structure of the record label", value: text.value, line: text.line}, "its braces do not match")
		return in.labelFrom(a, text, font, n)
	}
	return &diagram.Label{Text: table.Text(), Table: table, Font: font}
}

func holdsTable(markup string) bool { return strings.Contains(strings.ToLower(markup), "<table") }

type recordReader struct {
	text    string
	html    bool // each field is markup, and so there are no ports
	margin  geom.Size
	field   func(string) diagram.Label
	pos     int // past the end after an error
	tooDeep bool
}

func (r *recordReader) accept(c byte) bool {
	for r.pos < len(r.text) && r.text[r.pos] <= ' ' {
		r.pos++
	}
	found := r.pos < len(r.text) && r.text[r.pos] == c
	if found {
		r.pos++
	}
	return found
}

func (r *recordReader) expect(c byte) {
	if !r.accept(c) {
		r.pos = len(r.text) + 1
	}
}

func (r *recordReader) fields(across bool, depth int) *diagram.Table {
	table := &diagram.Table{Record: true, FieldMargin: r.margin}
	if depth > limits.Depth {
		r.pos, r.tooDeep = len(r.text)+1, true
	}
	for more := true; more; more = r.accept('|') {
		var cell diagram.Cell
		if r.accept('{') {
			cell.Label.Table = r.fields(!across, depth+1)
			r.expect('}')
		} else {
			text := r.words()
			if r.accept('<') {
				cell.Port = r.words()
				r.expect('>')
				text += r.words()
			}
			cell.Label = r.field(text)
		}
		if !across || table.Rows == nil {
			table.Rows = append(table.Rows, nil)
		}
		last := len(table.Rows) - 1
		table.Rows[last] = append(table.Rows[last], cell)
	}
	return table
}

// words reads up to the next delimiter. Runs of blanks count as one. Escapes are left in, but for those of
// delimiters in markup.
func (r *recordReader) words() string {
	delimiters := "{}|<>"
	if r.html {
		delimiters = "{}|"
	}
	var out strings.Builder
	for blank := false; r.pos < len(r.text) && strings.IndexByte(delimiters, r.text[r.pos]) < 0; r.pos++ {
		c := r.text[r.pos]
		if c <= ' ' {
			blank = out.Len() > 0
			continue
		}
		if blank {
			out.WriteByte(' ')
		}
		blank = false
		if c == '\\' && r.pos+1 < len(r.text) {
			r.pos++
			c = r.text[r.pos]
			if !r.html || strings.IndexByte(delimiters, c) < 0 {
				out.WriteByte('\\')
			}
		}
		out.WriteByte(c)
	}
	return out.String()
}
