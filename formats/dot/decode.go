// Package dot reads and writes Graphviz's DOT language. A graph that was read from DOT is written back as its own
// text, with only the geometry changed.
package dot

import (
	"io"
	"iter"
	"regexp"

	"icconv/diagram"
	"icconv/internal/input"
	"icconv/internal/input/textenc"
)

// An Attr is an attribute, as Graphviz's -G, -N and -E give one.
type Attr struct{ Name, Value string }

// Defaults are attributes from outside the file. As in Graphviz, they outrank the file's top-level defaults,
// but not those of a subgraph or what a node or edge sets itself.
type Defaults struct{ Graph, Node, Edge []Attr }

func known(given []Attr) attrs {
	var list attrs
	for _, a := range given {
		if understood[a.Name] {
			list = list.with(attrs{{name: a.Name, value: a.Value}})
		}
	}
	return list
}

// Sniff reports whether head, in UTF-8, starts like a DOT file.
func Sniff(head []byte) bool {
	l := lexer{text: string(head)}
	if l.next(); l.token.keyword("strict") {
		l.next()
	}
	if !l.token.keyword("graph") && !l.token.keyword("digraph") {
		return false
	}
	l.next()
	return !l.token.is(":") // a YAML key
}

// Decode yields each graph of r. A syntax error ends the sequence.
func Decode(r io.Reader) iter.Seq2[*diagram.Diagram, error] { return DecodeWith(r, Defaults{}) }

var charsetPattern = regexp.MustCompile(`charset"?\s*=\s*"?([\w-]+)`)

// DecodeWith is [Decode] with default attributes.
func DecodeWith(r io.Reader, defaults Defaults) iter.Seq2[*diagram.Diagram, error] {
	return func(yield func(*diagram.Diagram, error) bool) {
		raw, err := input.ReadAll(r)
		if err != nil {
			yield(nil, err)
			return
		}
		charset := ""
		if match := charsetPattern.FindSubmatch(raw); match != nil {
			charset = string(match[1])
		}
		for _, a := range defaults.Graph {
			if a.Name == "charset" {
				charset = a.Value
			}
		}
		text, warnings, err := textenc.Decode(raw, charset)
		if err != nil {
			yield(nil, err)
			return
		}
		p := parser{lexer: lexer{text: string(text), line: 1}}
		if p.next(); p.token.kind == endOfFile {
			p.failAt(p.token, "the file is empty: it holds no graph")
		}
		for ; p.token.kind != endOfFile; p.next() {
			doc := p.graph(defaults)
			if p.err != nil {
				break
			}
			d, err := doc.interpret()
			if err == nil {
				d.Warnings, warnings = append(warnings, d.Warnings...), nil
				p.warnOfLookalike(d)
			}
			if !yield(d, err) {
				return
			}
		}
		if p.err != nil {
			yield(nil, p.err)
		}
	}
}

// Apply gives the defaults to a diagram from another format, wherever that states no style or font of its own.
func (defaults Defaults) Apply(d *diagram.Diagram) {
	in := newInterpreter(d)
	in.noteIgnored(defaults, nil)
	if len(defaults.Graph) > 0 {
		in.graph(known(defaults.Graph))
	}
	if a := known(defaults.Node); len(a) > 0 {
		for i := range d.Nodes {
			n := &d.Nodes[i]
			given := in.node(node{name: n.ID, attrs: a})
			if n.Style == nil {
				n.Style = given.Style
			}
			if n.Label == nil {
				n.Label = given.Label
			} else if n.Label.Font == (diagram.Font{}) {
				n.Label.Font = in.font(a, "font", diagram.Font{})
			}
			if n.Size.W == 0 && (a.get("width") != "" || a.get("height") != "") {
				n.Size, n.FixedSize = given.Size, given.FixedSize
			}
		}
	}
	if a := known(defaults.Edge); len(a) > 0 {
		for i := range d.Edges {
			e := &d.Edges[i]
			if e.Style == nil {
				e.Style = in.edgeStyle(a)
			}
			if e.Label != nil && e.Label.Font == (diagram.Font{}) {
				e.Label.Font = in.font(a, "font", diagram.Font{})
			}
		}
	}
}
