package dot

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding"
	gonumdot "gonum.org/v1/gonum/graph/encoding/dot"

	"icconv/diagram"
	"icconv/internal/input"
	"icconv/internal/limits"
)

// FromGonum returns a diagram of g, with g's nodes first, in the order of their IDs. A node is named by its DOTID or
// String method if it has one, and else by its ID. Each line of a multigraph is an edge.
//
// Attributes, defaults, subgraphs and ports are taken from the interfaces that gonum's dot.Marshal knows, and mean what
// they would in its output. A graph that has any is like one read from DOT: see [Encode]. If they cannot be read, the
// diagram has only the nodes and edges, and a warning.
func FromGonum(g graph.Graph) *diagram.Diagram {
	_, directed := g.(graph.Directed)
	b := gonumReader{d: &diagram.Diagram{Directed: directed}, byName: map[string]int{}, byIdentity: map[gonumIdentity]int{}, edgeIndex: map[gonumEdgeKey]int{}}
	if named, ok := g.(gonumdot.Node); ok {
		b.d.Name = gonumName(named.DOTID())
	}
	for _, n := range nodesByID(g.Nodes()) {
		if subgraphOf(n) == nil {
			b.addDistinct(n)
		}
	}
	b.walk(g, gonumScope{})
	if !b.styled {
		return b.d
	}
	for d, err := range Decode(strings.NewReader(b.text())) {
		if err = cmp.Or(b.err, err); err == nil {
			return d
		}
		b.d.Warnings = append(b.d.Warnings, diagram.Warning{Message: "the attributes are left out: " + err.Error()})
		break
	}
	return b.d
}

// A gonumGraph is what graphs and multigraphs share.
type gonumGraph interface {
	Nodes() graph.Nodes
	From(id int64) graph.Nodes
}

// A gonumLink is an edge or a line.
type gonumLink interface{ From() graph.Node }

// A gonumReader collects a graph's bare structure as a diagram, and the rest as pieces of DOT. It does not use
// dot.Marshal, which merges nodes of one name, ignores String methods and repeats the lines of a subgraph.
type gonumReader struct {
	d          *diagram.Diagram
	byName     map[string]int
	byIdentity map[gonumIdentity]int
	edgeIndex  map[gonumEdgeKey]int

	nodeLists []list // by node; nil until a graph lists it
	edgeLists []list
	defaults  strings.Builder // the top level's
	subgraphs strings.Builder
	styled    bool // there is more to say than the bare diagram holds
	err       error
}

type gonumIdentity struct {
	name string
	id   int64
}

// A gonumEdgeKey recognises an edge that both a subgraph and its parent hold.
type gonumEdgeKey struct {
	ends [2]int
	line int64
}

// A gonumScope holds the defaults that the enclosing subgraphs set.
type gonumScope struct {
	nodes, edges list
	depth        int
}

func nodesByID(nodes graph.Nodes) []graph.Node {
	return slices.SortedFunc(slices.Values(graph.NodesOf(nodes)), func(a, b graph.Node) int { return cmp.Compare(a.ID(), b.ID()) })
}

func identify(n graph.Node) gonumIdentity {
	switch named := n.(type) {
	case gonumdot.Node:
		return gonumIdentity{gonumName(named.DOTID()), n.ID()}
	case fmt.Stringer:
		return gonumIdentity{named.String(), n.ID()}
	}
	return gonumIdentity{strconv.FormatInt(n.ID(), 10), n.ID()}
}

// subgraphOf returns the subgraph that a node stands for, or nil.
func subgraphOf(n graph.Node) gonumGraph {
	switch n := n.(type) {
	case gonumdot.Subgrapher:
		return n.Subgraph()
	case gonumdot.MultiSubgrapher:
		return n.Subgraph()
	}
	return nil
}

// addDistinct adds a node. If its name is taken, it gets another and shows the first.
func (b *gonumReader) addDistinct(n graph.Node) int {
	identity := identify(n)
	node := diagram.Node{ID: identity.name}
	for _, taken := b.byName[node.ID]; taken; _, taken = b.byName[node.ID] {
		node.ID += "#" + strconv.FormatInt(n.ID(), 10)
		node.Label = &diagram.Label{Text: identity.name}
	}
	v := len(b.d.Nodes)
	b.byName[node.ID], b.byIdentity[identity] = v, v
	b.d.Nodes, b.nodeLists = append(b.d.Nodes, node), append(b.nodeLists, nil)
	return v
}

// index finds a node by name, since a subgraph may number its nodes afresh.
func (b *gonumReader) index(n graph.Node) int {
	identity := identify(n)
	if v, known := b.byIdentity[identity]; known {
		return v
	}
	if v, known := b.byName[identity.name]; known {
		return v
	}
	return b.addDistinct(n)
}

// walk reads a graph or a subgraph, and returns all the nodes in it.
func (b *gonumReader) walk(g gonumGraph, scope gonumScope) (members []int) {
	if attributers, ok := g.(gonumdot.Attributers); ok {
		own, nodes, edges := attributers.DOTAttributers()
		if scope.depth == 0 {
			fmt.Fprintf(&b.defaults, "graph [%s];\nnode [%s];\nedge [%s];\n", b.spell(own).joined(), b.spell(nodes).joined(), b.spell(edges).joined())
		} else {
			fmt.Fprintf(&b.subgraphs, "graph [%s];\n", b.spell(own).joined())
			scope.nodes, scope.edges = slices.Concat(scope.nodes, b.spell(nodes)), slices.Concat(scope.edges, b.spell(edges))
		}
	}
	switch g := g.(type) {
	case gonumdot.Structurer:
		for _, sub := range g.Structure() {
			members = append(members, b.walkSubgraph(sub, sub.DOTID(), scope)...)
		}
	case gonumdot.MultiStructurer:
		for _, sub := range g.Structure() {
			members = append(members, b.walkSubgraph(sub, sub.DOTID(), scope)...)
		}
	}
	nodes, standsFor := nodesByID(g.Nodes()), map[int64][]int{}
	for _, n := range nodes {
		standsFor[n.ID()] = b.walkNode(n, scope)
		members = append(members, standsFor[n.ID()]...)
	}
	for _, from := range nodes {
		for _, to := range nodesByID(g.From(from.ID())) {
			if b.d.Directed || from.ID() <= to.ID() {
				b.walkLinks(g, from.ID(), to.ID(), standsFor, scope)
			}
		}
	}
	slices.Sort(members)
	return slices.Compact(members)
}

func (b *gonumReader) walkSubgraph(g gonumGraph, name string, scope gonumScope) []int {
	b.styled = true
	scope.depth++
	if scope.depth > limits.Depth { // it may hold itself
		b.err = input.Exceeded(0, 0, "levels of nested subgraphs", limits.Depth)
	}
	if b.err != nil {
		return nil
	}
	if name != "" {
		name = quote(gonumName(name))
	}
	fmt.Fprintf(&b.subgraphs, "subgraph %s {\n", name)
	defer b.subgraphs.WriteString("}\n")
	return b.walk(g, scope)
}

// walkNode returns the nodes that n stands for: itself, or those of its subgraph.
func (b *gonumReader) walkNode(n graph.Node, scope gonumScope) []int {
	if sub := subgraphOf(n); sub != nil {
		name := identify(n).name
		if named, ok := sub.(gonumdot.Node); ok {
			name = named.DOTID()
		}
		return b.walkSubgraph(sub, name, scope)
	}
	v := b.index(n)
	if b.nodeLists[v] == nil { // as in DOT, a node has the defaults of the place that names it first
		b.nodeLists[v] = append(list{}, scope.nodes...)
		if label := b.d.Nodes[v].Label; label != nil {
			b.nodeLists[v] = append(b.nodeLists[v], "label="+quote(goEscapes.Replace(label.Text)))
		}
		if named, ok := n.(gonumdot.Node); ok && named.DOTID() == "<"+identify(n).name+">" {
			b.nodeLists[v], b.styled = append(b.nodeLists[v], "label="+named.DOTID()), true
		}
	}
	b.nodeLists[v] = b.nodeLists[v].then(b.spell(n))
	if scope.depth > 0 {
		b.subgraphs.WriteString(quote(b.d.Nodes[v].ID) + ";\n")
	}
	return []int{v}
}

func (b *gonumReader) walkLinks(g gonumGraph, from, to int64, standsFor map[int64][]int, scope gonumScope) {
	add := func(link gonumLink, id int64) {
		own := append(b.spell(link), b.ports(link, from)...)
		for _, tail := range standsFor[from] {
			for _, head := range standsFor[to] {
				b.addEdge(tail, head, id, scope.edges, own)
			}
		}
	}
	switch g := g.(type) {
	case graph.Multigraph:
		lines := graph.LinesOf(g.Lines(from, to))
		slices.SortFunc(lines, func(a, b graph.Line) int { return cmp.Compare(a.ID(), b.ID()) })
		for _, line := range lines {
			add(line, line.ID())
		}
	case graph.Graph:
		add(g.Edge(from, to), 0)
	}
}

func (b *gonumReader) addEdge(tail, head int, line int64, defaults, own list) {
	key := gonumEdgeKey{[2]int{tail, head}, line}
	if !b.d.Directed {
		slices.Sort(key.ends[:])
	}
	if i, known := b.edgeIndex[key]; known {
		b.edgeLists[i] = b.edgeLists[i].then(own)
		return
	}
	b.edgeIndex[key] = len(b.d.Edges)
	b.d.Edges = append(b.d.Edges, diagram.Edge{Source: diagram.End(tail), Target: diagram.End(head)})
	b.edgeLists = append(b.edgeLists, slices.Concat(defaults, own))
}

// ports returns the ports of a link that is written as leaving from.
func (b *gonumReader) ports(link gonumLink, from int64) (l list) {
	porter, ok := link.(gonumdot.Porter)
	if !ok {
		return nil
	}
	join := func(port, compass string) string { return strings.Trim(gonumName(port)+":"+compass, ":") }
	tail, head := join(porter.FromPort()), join(porter.ToPort())
	if link.From().ID() != from {
		tail, head = head, tail
	}
	l.add("tailport", tail)
	l.add("headport", head)
	b.styled = b.styled || len(l) > 0
	return l
}

// spell returns the attributes of anything that has some.
func (b *gonumReader) spell(element any) (l list) {
	if attributer, ok := element.(encoding.Attributer); ok {
		for _, a := range attributer.Attributes() {
			l = append(l, quote(gonumName(a.Key))+"="+gonumValue(a.Value))
			b.styled = true
		}
	}
	return l
}

func (l list) joined() string { return strings.Join(l, ", ") }

// then appends more, unless l ends with it already.
func (l list) then(more list) list {
	if len(l) >= len(more) && slices.Equal(l[len(l)-len(more):], more) {
		return l
	}
	return append(l, more...)
}

func (b *gonumReader) text() string {
	var out strings.Builder
	if b.d.Directed {
		out.WriteString("di")
	}
	out.WriteString("graph ")
	if b.d.Name != "" {
		out.WriteString(quote(b.d.Name))
	}
	out.WriteString(" {\n" + b.defaults.String())
	for v, l := range b.nodeLists {
		out.WriteString(quote(b.d.Nodes[v].ID) + l.String() + ";\n")
	}
	out.WriteString(b.subgraphs.String())
	for i, e := range b.d.Edges {
		out.WriteString(quote(b.d.EndID(e.Source)) + operator(b.d.Directed) + quote(b.d.EndID(e.Target)) + b.edgeLists[i].String() + ";\n")
	}
	return out.String() + "}\n"
}

// spelledToken returns the one quoted or HTML-like string that text is, if it is one.
func spelledToken(text string) (token, bool) {
	l := lexer{text: text}
	l.next()
	t := l.token
	return t, (t.kind == quoted || t.kind == angled) && t.start == 0 && t.end == len(text)
}

// gonumName removes the quotes or angle brackets that a DOTID may have.
func gonumName(id string) string {
	if t, ok := spelledToken(id); ok {
		return t.text
	}
	return id
}

// goEscapes are those of Go's, by which dot.Marshal quotes, that DOT understands too.
var goEscapes = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", `\r`)

// gonumValue spells an attribute's value. In gonum it is DOT if it has its own quotes or angle brackets, and else text.
func gonumValue(value string) string {
	if _, ok := spelledToken(value); ok {
		return value
	}
	return quote(goEscapes.Replace(value))
}
