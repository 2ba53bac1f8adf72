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

// names are what the escapes \G, \N, \T, \H, \E and \L stand for.
type names struct {
	graph, node, tail, head, joint, label string
	// plain text has no further escapes, so a doubled backslash stands for one.
	plain bool
}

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
			case text[i] == 'L' && n.plain:
				part = n.label
			case text[i] == 'L' && n.label != "":
				part = escapeText(n.label)
			case text[i] == '\\' && n.plain:
			default:
				part = text[i-1 : i+1]
			}
			in.spend(len(part), 0)
		}
		out.WriteString(part)
	}
	return out.String()
}

// label reads the named attribute. It returns nil for an empty one.
func (in *interpreter) label(a attrs, name string, font diagram.Font, n names, at string) *diagram.Label {
	l := in.labelFrom(a, a.find(name), font, n)
	if l != nil {
		l.At = point(at)
	}
	return l
}

func (in *interpreter) labelFrom(a attrs, text attr, font diagram.Font, n names) *diagram.Label {
	if text.value == "" || !in.spend(len(text.value), text.line) {
		return nil
	}
	var l diagram.Label
	if text.html {
		l = in.htmlLabel(a, text, n)
	} else {
		l = plainLabel(in.substitute(text.value, n))
		l.Tight = truth(a.get("nojustify"))
	}
	l.Font = l.Font.Over(font)
	return &l
}

var entity = regexp.MustCompile(`&#?\w+;`)

func decodeEntities(text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	return entity.ReplaceAllStringFunc(text, func(reference string) string {
		// Browsers would read the start of &copyright; as an entity.
		if decoded := html.UnescapeString(reference); decoded == ";" || !strings.HasSuffix(decoded, ";") {
			return decoded
		}
		return reference
	})
}

// plainLabel splits text at \n, \l and \r, which end a centred, left-aligned and right-aligned line.
func plainLabel(text string) diagram.Label {
	text = decodeEntities(text)
	if !strings.ContainsAny(text, "\\\n") {
		return diagram.Label{Text: text}
	}
	var lines []diagram.Line
	var line strings.Builder
	end := func(align diagram.Align) {
		lines = append(lines, diagram.Line{Spans: []diagram.Span{{Text: line.String()}}, Align: align})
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

func (in *interpreter) htmlLabel(owner attrs, a attr, n names) diagram.Label {
	r := markup.Reader{Graphviz: true, Scheme: owner.get("colorscheme"), Scale: markup.ImageScale(owner.get("imagescale"))}
	if link := in.link(owner, "", nil, n); link != nil {
		r.Link = *link
	}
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
		in.d.NoteUnshown("further images in a cell")
	}
	if r.UnknownColor != "" {
		in.ignore(attr{name: "a colour in the " + a.name, value: r.UnknownColor, line: a.line}, "it is not a known colour")
	}
	return l
}
