package dot

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding"
	gonumdot "gonum.org/v1/gonum/graph/encoding/dot"
	"gonum.org/v1/gonum/graph/multi"

	"icconv/diagram"
)

// ToGonum returns what [Encode] writes as a graph for gonum's algorithms and its dot.Marshal. It is a [graph.Directed]
// or a [graph.Undirected], as d is, and a node's ID is its index in d. The graph, its nodes and its edges give their
// names, attributes, subgraphs and ports through the interfaces that dot.Marshal knows. It fails if d repeats an edge,
// which only [ToGonumMulti] can hold.
func ToGonum(d *diagram.Diagram, opts Options) (gonumdot.Graph, error) {
	doc, err := reread(d, opts)
	if err != nil {
		return nil, err
	}
	root := doc.gonumRoot()
	for _, e := range doc.edges {
		if tail, head := e.ends[0].node, e.ends[1].node; root.lines.Lines(int64(tail), int64(head)).Len() > 1 {
			return nil, fmt.Errorf("the edge %.40q%s%.40q is repeated, so the graph must be converted to a multigraph",
				doc.nodes[tail].name, operator(doc.directed), doc.nodes[head].name)
		}
	}
	return root.simple(), nil
}

// ToGonumMulti is [ToGonum] for dot.MarshalMulti. A line's ID is the edge's index in d.
func ToGonumMulti(d *diagram.Diagram, opts Options) (gonumdot.Multigraph, error) {
	doc, err := reread(d, opts)
	if err != nil {
		return nil, err
	}
	return doc.gonumRoot().multi(), nil
}

// reread writes d and evaluates the text, so that each element has all its attributes.
func reread(d *diagram.Diagram, opts Options) (*document, error) {
	g, err := newGeometry(d, opts)
	if err != nil {
		return nil, err
	}
	return g.evaluate()
}

// A gonumPart is a graph or a subgraph. gonum tells directed from undirected and simple from multi by a graph's
// methods, so four types show it.
type gonumPart struct {
	lines interface {
		graph.Multigraph
		graph.MultigraphBuilder
	}
	name       string
	attributes encoding.Attributes
	children   []*gonumPart
}

func (doc *document) gonumRoot() *gonumPart {
	root := doc.gonumPart(doc.subgraphs[0])
	nodes := make([]graph.Node, len(doc.nodes))
	for v, n := range doc.nodes {
		if n.attrs.find("label").name == "" && (n.html || strings.Contains(n.name, `\`)) { // the DOTID may show otherwise
			n.attrs = n.attrs.with(attrs{{name: "label", value: n.name}})
		}
		nodes[v] = &gonumNode{int64(v), n.name, gonumAttributes(n.attrs, names{graph: root.name, node: n.name})}
		root.lines.AddNode(nodes[v])
	}
	for i, e := range doc.edges {
		tail, head := e.ends[0], e.ends[1]
		n := names{graph: root.name, tail: doc.nodes[tail.node].name, head: doc.nodes[head.node].name, joint: strings.TrimSpace(operator(doc.directed))}
		root.lines.SetLine(&gonumLine{int64(i), [2]graph.Node{nodes[tail.node], nodes[head.node]}, [2]string{tail.port, head.port}, gonumAttributes(e.attrs, n)})
	}
	return root
}

func (doc *document) gonumPart(s *subgraph) *gonumPart {
	part := &gonumPart{lines: multi.NewUndirectedGraph(), name: s.name, attributes: gonumAttributes(s.graphAttrs, names{graph: s.name})}
	if doc.directed {
		part.lines = multi.NewDirectedGraph()
	}
	if s.parent != nil {
		// dot.Marshal writes a graph's attributes before its subgraphs, which would inherit them all.
		for _, at := range s.parent.graphAttrs {
			if s.graphAttrs.find(at.name).name == "" {
				part.attributes = append(part.attributes, encoding.Attribute{Key: at.name})
			}
		}
	}
	for _, v := range s.mentions {
		if part.lines.Node(int64(v)) == nil {
			part.lines.AddNode(&gonumNode{id: int64(v), name: doc.nodes[v].name})
		}
	}
	for _, child := range s.children {
		part.children = append(part.children, doc.gonumPart(child))
	}
	return part
}

func (p *gonumPart) DOTID() string { return gonumID(p.name) }

func (p *gonumPart) DOTAttributers() (own, nodes, edges encoding.Attributer) {
	return &p.attributes, &encoding.Attributes{}, &encoding.Attributes{}
}

type (
	simplePart struct{ *gonumPart }
	multiPart  struct{ *gonumPart }

	directedSimple struct {
		graph.Directed
		simplePart
	}
	undirectedSimple struct {
		graph.Undirected
		simplePart
	}
	directedMulti struct {
		*multi.DirectedGraph
		multiPart
	}
	undirectedMulti struct {
		*multi.UndirectedGraph
		multiPart
	}
)

func (p *gonumPart) simple() gonumdot.Graph {
	if directed, ok := p.lines.(*multi.DirectedGraph); ok {
		return directedSimple{directed, simplePart{p}}
	}
	return undirectedSimple{p.lines.(*multi.UndirectedGraph), simplePart{p}}
}

func (p *gonumPart) multi() gonumdot.Multigraph {
	if directed, ok := p.lines.(*multi.DirectedGraph); ok {
		return directedMulti{directed, multiPart{p}}
	}
	return undirectedMulti{p.lines.(*multi.UndirectedGraph), multiPart{p}}
}

func (p simplePart) Structure() (subgraphs []gonumdot.Graph) {
	for _, child := range p.children {
		subgraphs = append(subgraphs, child.simple())
	}
	return subgraphs
}

func (p multiPart) Structure() (subgraphs []gonumdot.Multigraph) {
	for _, child := range p.children {
		subgraphs = append(subgraphs, child.multi())
	}
	return subgraphs
}

// onlyEdge returns the line between two nodes, or nil.
func (p simplePart) onlyEdge(from, to int64) graph.Edge {
	lines := p.lines.Lines(from, to)
	if !lines.Next() {
		return nil
	}
	return lines.Line().(*gonumLine)
}

func (g directedSimple) Edge(from, to int64) graph.Edge          { return g.onlyEdge(from, to) }
func (g undirectedSimple) Edge(from, to int64) graph.Edge        { return g.onlyEdge(from, to) }
func (g undirectedSimple) EdgeBetween(from, to int64) graph.Edge { return g.onlyEdge(from, to) }

type gonumNode struct {
	id         int64
	name       string
	attributes []encoding.Attribute
}

func (n *gonumNode) ID() int64                        { return n.id }
func (n *gonumNode) DOTID() string                    { return gonumID(n.name) }
func (n *gonumNode) Attributes() []encoding.Attribute { return n.attributes }

// A gonumLine serves as an edge too.
type gonumLine struct {
	id         int64
	ends       [2]graph.Node
	ports      [2]string
	attributes []encoding.Attribute
}

func (l *gonumLine) ID() int64                        { return l.id }
func (l *gonumLine) From() graph.Node                 { return l.ends[0] }
func (l *gonumLine) To() graph.Node                   { return l.ends[1] }
func (l *gonumLine) FromPort() (port, compass string) { return gonumPort(l.ports[0]) }
func (l *gonumLine) ToPort() (port, compass string)   { return gonumPort(l.ports[1]) }
func (l *gonumLine) Attributes() []encoding.Attribute { return l.attributes }
func (l *gonumLine) ReversedEdge() graph.Edge         { return l.reversed() }
func (l *gonumLine) ReversedLine() graph.Line         { return l.reversed() }

func gonumPort(spelled string) (port, compass string) {
	port, compass, _ = strings.Cut(spelled, ":")
	if port != "" {
		port = gonumID(port)
	}
	return port, compass
}

// reversed returns the same picture of an edge, told from its other end. dot.Marshal writes an undirected edge from
// the end with the lower ID.
func (l *gonumLine) reversed() *gonumLine {
	r := &gonumLine{l.id, [2]graph.Node{l.ends[1], l.ends[0]}, [2]string{l.ports[1], l.ports[0]}, slices.Clone(l.attributes)}
	otherEnd := strings.NewReplacer("head", "tail", "tail", "head")
	otherWay := strings.NewReplacer("forward", "back", "back", "forward")
	for i := range r.attributes {
		switch a := &r.attributes[i]; {
		case a.Key == "pos":
			a.Value = reversedSpline(a.Value)
		case a.Key == "dir":
			a.Value = otherWay.Replace(a.Value)
		case endAttributes[a.Key]:
			a.Key = otherEnd.Replace(a.Key)
		}
	}
	return r
}

var endAttributes = setOf(`arrowhead arrowtail lhead ltail samehead sametail headlabel taillabel head_lp tail_lp headport tailport
	headclip tailclip headURL tailURL headhref tailhref headtarget tailtarget headtooltip tailtooltip`)

func reversedSpline(pos string) string {
	var tips, controls []string
	for _, point := range slices.Backward(strings.Fields(pos)) {
		switch point[0] {
		case 's':
			tips = append(tips, "e"+point[1:])
		case 'e':
			tips = append(tips, "s"+point[1:])
		default:
			controls = append(controls, point)
		}
	}
	return strings.Join(append(tips, controls...), " ")
}

func gonumAttributes(a attrs, n names) (attributes []encoding.Attribute) {
	for _, at := range a {
		value := "<" + at.value + ">"
		if !at.html {
			value = protected(unescaped(at, n))
		}
		attributes = append(attributes, encoding.Attribute{Key: at.name, Value: value})
	}
	return attributes
}

// unescaped turns a DOT string into the text from which dot.Marshal makes an equal one. That quotes by Go's rules, which
// know only the escapes \\, \n and \r. The others become what they stand for, or entities.
func unescaped(at attr, n names) string {
	value := at.value
	if strings.Contains(value, `\`) {
		value = newInterpreter(&diagram.Diagram{}).substitute(value, n)
	}
	var text strings.Builder
	for i := 0; i < len(value); i++ {
		if value[i] != '\\' || i+1 == len(value) {
			text.WriteByte(value[i])
			continue
		}
		i++
		switch c := value[i]; {
		case c == 'n':
			text.WriteByte('\n')
		case c == 'r':
			text.WriteByte('\r')
		case c != '\\' && !strings.HasSuffix(at.name, "label"):
			text.WriteString(value[i-1 : i+1])
		case c == 'l':
			text.WriteString("&#92;l")
		case strings.IndexByte("{}|<> ", c) >= 0: // these mean something in a record
			fmt.Fprintf(&text, "&#%d;", c)
		default:
			text.WriteByte(c)
		}
	}
	return text.String()
}

// protected quotes the text that dot.Marshal would take for DOT, or would spell with escapes that only Go knows.
func protected(text string) string {
	unprintable := func(r rune) bool { return !strconv.IsPrint(r) && r != '\n' && r != '\r' }
	if strings.HasPrefix(text, "<") || strings.HasPrefix(text, `"`) || strings.ContainsFunc(text, unprintable) {
		return `"` + strings.ReplaceAll(goEscapes.Replace(text), `"`, `\"`) + `"`
	}
	return text
}

// gonumID returns a name as a DOTID. Its backslashes are DOT's already, and dot.Marshal would double them.
func gonumID(name string) string {
	if !strings.Contains(name, `\`) {
		return protected(name)
	}
	spelled := quote(name)
	if _, err := strconv.Unquote(spelled); err != nil && !strings.ContainsAny(name, "<>") {
		return "<" + name + ">"
	}
	return spelled
}
