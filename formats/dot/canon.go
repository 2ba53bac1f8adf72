package dot

import (
	"bufio"
	"io"
	"slices"
	"strings"

	"icconv/diagram"
)

// EncodeCanon writes d as Graphviz's -Tcanon does: evaluated, in a regular form, and with no new layout.
func EncodeCanon(w io.Writer, d *diagram.Diagram, opts Options) error {
	return (&geometry{Options: opts, d: d}).encodeCanon(w)
}

// EncodeAttributed writes a placed diagram as Graphviz's -Tdot does. Unlike [Encode] it keeps no comments, but the
// graph's attributes come first and each node has one statement, as simple readers expect.
func EncodeAttributed(w io.Writer, d *diagram.Diagram, opts Options) error {
	opts.AsGraphviz = true
	g, err := newGeometry(d, opts)
	if err != nil {
		return err
	}
	return g.encodeCanon(w)
}

// evaluate returns the graph that g's DOT text adds up to, with every attribute. All of Graphviz's text formats are
// made from it, so they agree, and carry the attributes that only their readers understand.
func (g *geometry) evaluate() (*document, error) {
	var text strings.Builder
	if err := g.encode(&text); err != nil {
		return nil, err
	}
	p := parser{lexer: lexer{text: text.String(), line: 1}, keepAll: true}
	p.next()
	doc := p.graph(Defaults{})
	if p.err != nil {
		return nil, p.err
	}
	return doc, nil
}

// nameAsLabel is the default that Graphviz spells out.
var nameAsLabel = attrs{{name: "label", value: `\N`}}

func (g *geometry) encodeCanon(w io.Writer) error {
	doc, err := g.evaluate()
	if err != nil {
		return err
	}
	c := canonWriter{Writer: bufio.NewWriterSize(w, 64<<10), document: doc,
		namedIn: make([]int, len(doc.nodes)), edgesIn: make([][]int, len(doc.subgraphs))}
	for i := range doc.edges {
		s := doc.edges[i].scope
		if onlyLists(s) {
			s = s.parent
		}
		c.edgesIn[s.index] = append(c.edgesIn[s.index], i)
	}
	if doc.strict {
		c.WriteString("strict ")
	}
	if doc.directed {
		c.WriteString("di")
	}
	root := doc.subgraphs[0]
	root.nodeAttrs = nameAsLabel.with(root.nodeAttrs)
	for v := range doc.nodes {
		root.mentions = append(root.mentions, int32(v))
	}
	c.writeSubgraph(scope{subgraph: root}, "graph ", "")
	return c.Flush()
}

type canonWriter struct {
	*bufio.Writer
	*document
	opened  int     // subgraphs so far
	namedIn []int   // by node: the count of opened subgraphs when it was last written
	edgesIn [][]int // by subgraph
}

// onlyLists reports whether a subgraph says nothing, like the braces in a -> {b c}.
func onlyLists(s *subgraph) bool {
	if s.parent == nil || s.name != "" || len(s.children)+len(s.nodeAttrs)+len(s.edgeAttrs) > 0 {
		return false
	}
	return !slices.ContainsFunc(s.graphAttrs, func(a attr) bool { return !sameValue(a, s.parent.graphAttrs.find(a.name)) })
}

func sameValue(a, b attr) bool { return a.value == b.value && a.html == b.html }

// writeSubgraph takes s with the defaults that hold around it.
func (c *canonWriter) writeSubgraph(s scope, keyword, indent string) {
	if s.name != "" {
		keyword += quote(s.name) + " "
	}
	c.WriteString(indent + keyword + "{\n")
	c.opened++
	start, inner, root := c.opened, indent+"\t", c.subgraphs[0]
	c.writeDefaults(s.subgraph, inner)
	s.nodes, s.edges = s.nodes.with(s.nodeAttrs), s.edges.with(s.edgeAttrs)

	members := slices.Clone(s.mentions)
	for _, child := range s.children {
		switch {
		case onlyLists(child):
			members = append(members, child.mentions...)
		case child.name == "":
			c.writeSubgraph(scope{child, s.nodes, s.edges}, "", inner)
		default:
			c.writeSubgraph(scope{child, s.nodes, s.edges}, "subgraph ", inner)
		}
	}
	slices.Sort(members)
	for _, v := range members {
		switch {
		case c.namedIn[v] == 0:
			c.WriteString(inner + c.nodeID(v) + differences(nameAsLabel.with(c.nodes[v].attrs), s.nodes, root.nodeAttrs).String() + ";\n")
		case c.namedIn[v] < start:
			c.WriteString(inner + c.nodeID(v) + ";\n")
		}
		c.namedIn[v] = c.opened
	}
	for _, i := range c.edgesIn[s.index] {
		c.WriteString(inner + c.edgeID(int32(i)) + differences(c.edges[i].attrs, s.edges, root.edgeAttrs).String() + ";\n")
	}
	c.WriteString(indent + "}\n")
}

func (c *canonWriter) writeDefaults(s *subgraph, indent string) {
	var inherited attrs
	if s.parent != nil {
		// Places are never inherited, so they need no undoing. Drawings do: dot2tex would paint them again.
		inherited = slices.DeleteFunc(slices.Clone(s.parent.graphAttrs), func(a attr) bool {
			return stale[a.name] && !slices.Contains(drawingAttrs, a.name) && s.graphAttrs.find(a.name) != a
		})
	}
	for i, l := range [...]list{differences(s.graphAttrs, inherited, inherited), spell(s.nodeAttrs), spell(s.edgeAttrs)} {
		if len(l) > 0 {
			c.WriteString(indent + [...]string{"graph", "node", "edge"}[i] + l.String() + ";\n")
		}
	}
}

// differences returns the settings that turn defaults into own. As in Graphviz, it repeats those of a subgraph's
// defaults that the whole graph does not share, for readers that know no scopes.
func differences(own, defaults, shared attrs) list {
	var changed attrs
	for _, a := range own {
		given := defaults.find(a.name)
		if given.name == "" || !sameValue(a, given) || !sameValue(a, shared.find(a.name)) {
			changed = append(changed, a)
		}
	}
	for _, a := range defaults {
		if a.value != "" && own.find(a.name).name == "" {
			changed = append(changed, attr{name: a.name})
		}
	}
	return spell(changed)
}

func byName(a attrs) attrs {
	return slices.SortedFunc(slices.Values(a), func(x, y attr) int { return strings.Compare(x.name, y.name) })
}

func spell(a attrs) (l list) {
	for _, at := range byName(a) {
		l = append(l, quote(at.name)+"="+spellValue(at))
	}
	return l
}

func spellValue(a attr) string {
	if a.html {
		return "<" + a.value + ">"
	}
	return quote(a.value)
}
