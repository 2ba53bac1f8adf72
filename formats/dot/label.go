package dot

import (
	"errors"
	"html"
	"regexp"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/markup"
	"icconv/internal/input"
	"icconv/internal/limits"
)

// names are what the escapes \G, \N, \T, \H and \E stand for.
type names struct{ graph, node, tail, head, joint string }

// spend counts text against the limit, since a default or an escape can multiply it.
func (in *interpreter) spend(bytes int, line int32) bool {
	if in.textBytes += bytes; in.textBytes > limits.TextBytes && in.err == nil {
		in.err = input.Exceeded(int(line), 0, "bytes of text after defaults and escapes are expanded", limits.TextBytes)
	}
	return in.err == nil
}

func (in *interpreter) substitute(text string, n names) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	var out strings.Builder
	for i := 0; i < len(text) && in.err == nil; i++ {
		part := text[i : i+1]
		if part == `\` && i+1 < len(text) {
			switch i++; {
			case text[i] == 'G':
				part = n.graph
			case text[i] == 'N' && n.joint == "":
				part = n.node
			case text[i] == 'T' && n.joint != "":
				part = n.tail
			case text[i] == 'H' && n.joint != "":
				part = n.head
			case text[i] == 'E' && n.joint != "":
				part = n.tail + n.joint + n.head
			default:
				part = text[i-1 : i+1]
			}
			in.spend(len(part), 0)
		}
		out.WriteString(part)
	}
	return out.String()
}

// label returns nil for an empty one.
func (in *interpreter) label(a attr, font diagram.Font, n names, at string) *diagram.Label {
	if a.value == "" || !in.spend(len(a.value), a.line) {
		return nil
	}
	var l diagram.Label
	if a.html {
		l = in.htmlLabel(a, n)
	} else {
		l = plainLabel(in.substitute(a.value, n))
	}
	l.Font, l.At = l.Font.Over(font), point(at)
	return &l
}

var entity = regexp.MustCompile(`&#?\w+;`)

func decodeEntities(text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	return entity.ReplaceAllStringFunc(text, html.UnescapeString)
}

// plainLabel splits text at \n, \l and \r, which end a centred, left-aligned and right-aligned line.
func plainLabel(text string) diagram.Label {
	if !strings.ContainsAny(text, "\\\n") {
		return diagram.Label{Text: decodeEntities(text)}
	}
	var lines []diagram.Line
	var line strings.Builder
	end := func(align diagram.Align) {
		lines = append(lines, diagram.Line{Spans: []diagram.Span{{Text: decodeEntities(line.String())}}, Align: align})
		line.Reset()
	}
	for i := 0; i < len(text); i++ {
		c, escaped := text[i], text[i] == '\\' && i+1 < len(text)
		if escaped {
			i++
			c = text[i]
		}
		switch {
		case c == '\n' || escaped && c == 'n':
			end(diagram.AlignCentre)
		case escaped && c == 'l':
			end(diagram.AlignLeft)
		case escaped && c == 'r':
			end(diagram.AlignRight)
		default:
			line.WriteByte(c)
		}
	}
	if line.Len() > 0 {
		end(diagram.AlignCentre)
	}
	return diagram.LabelOf(lines)
}

// record reads the label of a record node, whose outermost fields run across the flow of edges.
func (in *interpreter) record(a attr, font diagram.Font, n names) *diagram.Label {
	if !in.spend(8*len(a.value), a.line) {
		return nil
	}
	r := recordReader{text: a.value, expand: func(text string) string { return in.substitute(text, n) }}
	table := r.fields(in.d.Flow == diagram.Down || in.d.Flow == diagram.Up, 0)
	if r.tooDeep {
		in.err = input.Exceeded(int(a.line), 0, "levels of nested record fields", limits.Depth)
	}
	if r.pos != len(r.text) {
		in.ignore(attr{name: "the structure of the record label", value: a.value, line: a.line}, "its braces do not match")
		return in.label(a, font, n, "")
	}
	return &diagram.Label{Text: table.Text(), Table: table, Font: font}
}

type recordReader struct {
	text    string
	pos     int // past the end after an error
	tooDeep bool
	expand  func(string) string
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

func (r *recordReader) fields(across bool, depth int) *diagram.Table {
	table := &diagram.Table{Record: true}
	if depth > limits.Depth {
		r.pos, r.tooDeep = len(r.text)+1, true
	}
	for more := true; more; more = r.accept('|') {
		var cell diagram.Cell
		if r.accept('{') {
			if cell.Label.Table = r.fields(!across, depth+1); !r.accept('}') {
				r.pos = len(r.text) + 1
			}
		} else {
			text := r.words()
			if r.accept('<') {
				if cell.Port = r.words(); !r.accept('>') {
					r.pos = len(r.text) + 1
				}
				text += r.words()
			}
			cell.Label = plainLabel(r.expand(text))
		}
		if !across || table.Rows == nil {
			table.Rows = append(table.Rows, nil)
		}
		last := len(table.Rows) - 1
		table.Rows[last] = append(table.Rows[last], cell)
	}
	return table
}

// words reads up to the next delimiter. Runs of blanks count as one, and escapes are left in.
func (r *recordReader) words() string {
	var out strings.Builder
	for blank := false; r.pos < len(r.text) && strings.IndexByte("{}|<>", r.text[r.pos]) < 0; r.pos++ {
		c := r.text[r.pos]
		if c <= ' ' {
			blank = out.Len() > 0
			continue
		}
		if blank {
			out.WriteByte(' ')
		}
		if out.WriteByte(c); c == '\\' && r.pos+1 < len(r.text) {
			r.pos++
			out.WriteByte(r.text[r.pos])
		}
		blank = false
	}
	return out.String()
}

func (in *interpreter) htmlLabel(a attr, n names) diagram.Label {
	r := markup.Reader{}
	if strings.Contains(a.value, `\`) {
		r.Expand = func(text string) string { return in.substitute(text, n) }
	}
	l, err := r.Label(a.value)
	switch {
	case errors.Is(err, markup.ErrTooDeep):
		in.err = input.Exceeded(int(a.line), 0, "levels of nested elements in a label", limits.Depth)
	case err != nil:
		in.ignore(attr{name: "the markup of the " + a.name, value: a.value, line: a.line}, err.Error())
		return diagram.Label{Text: a.value}
	}
	for range r.Images {
		in.d.NoteUnshown("images")
	}
	return l
}
