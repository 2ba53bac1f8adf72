package dot

import (
	"cmp"
	"fmt"
	"slices"

	"icconv/internal/input"
	"icconv/internal/limits"
)

// A parser evaluates statements as it reads them, with Graphviz's rules for scopes and defaults.
type parser struct {
	lexer
	*document
	nodeIndex map[string]int32
	edgeIndex map[edgeKey]int32 // the edges that a later statement may name again
	seen      []int32           // by node, for listing a subgraph's members
	stamp     int32
	work      int // spent on expanding subgraphs into edges
	depth     int
	keepAll   bool // attributes that mean nothing to a diagram are evaluated too
}

// A scope is an open subgraph with the defaults that hold in it.
type scope struct {
	*subgraph
	nodes, edges attrs
}

func (p *parser) unexpected(wanted string) {
	found := fmt.Sprintf("%.40q", p.lexer.text[p.token.start:p.token.end])
	if p.token.kind == endOfFile {
		found = "the end of the file"
	}
	p.failAt(p.token, "expected %s, but found %s", wanted, found)
}

func (p *parser) exceeded(what string, limit int) {
	if p.err == nil {
		p.stop(input.Exceeded(p.token.line, p.column(p.token.start), what, limit))
	}
}

func (p *parser) accept(text string) bool {
	found := p.token.is(text)
	if found {
		p.next()
	}
	return found
}

func (p *parser) id(wanted string) token {
	t := p.token
	if !t.isID() || t.isKeyword() {
		p.unexpected(wanted)
	}
	p.next()
	return t
}

// graph reads the next graph. It leaves the closing brace as the current token, so that a fault after it waits its turn.
func (p *parser) graph(defaults Defaults) *document {
	doc := &document{text: p.lexer.text, span: span{start: p.previous}, line: p.token.line, defaults: defaults}
	*p = parser{lexer: p.lexer, document: doc, nodeIndex: map[string]int32{}, edgeIndex: map[edgeKey]int32{}, keepAll: p.keepAll}
	if doc.strict = p.token.keyword("strict"); doc.strict {
		p.next()
	}
	if doc.directed = p.token.keyword("digraph"); !doc.directed && !p.token.keyword("graph") {
		p.unexpected("graph or digraph")
	}
	root := &subgraph{graphAttrs: known(defaults.Graph)}
	if p.next(); !p.token.is("{") {
		root.name = p.id("the graph's name or {").text
	}
	doc.subgraphs, doc.bodyStart = []*subgraph{root}, p.token.end
	p.body(&scope{root, known(defaults.Node), known(defaults.Edge)})
	doc.end = p.token.end
	return doc
}

func (p *parser) body(s *scope) {
	opening := p.token
	if !p.accept("{") {
		p.unexpected("{")
	}
	for !p.token.is("}") && p.err == nil {
		if p.token.kind == endOfFile {
			p.failAt(p.token, "the file is cut off: the { from line %d is never closed", opening.line)
		} else if !p.accept(";") {
			p.statement(s)
		}
	}
	if s.closing == 0 {
		s.closing = p.previous
	}
}

func (p *parser) statement(s *scope) {
	st := statement{span: span{start: p.previous}, atRoot: s.parent == nil, keepAll: p.keepAll}
	switch t := p.token; {
	case t.keyword("graph"):
		p.defaultsFor(&st, graphDefaults, p.defaults.Graph, &s.graphAttrs)
	case t.keyword("node"):
		p.defaultsFor(&st, nodeDefaults, p.defaults.Node, &s.nodeAttrs, &s.nodes)
	case t.keyword("edge"):
		p.defaultsFor(&st, edgeDefaults, p.defaults.Edge, &s.edgeAttrs, &s.edges)
	case t.is("{") || t.keyword("subgraph"):
		if first := (side{sub: p.subgraph(s)}); p.token.kind == edgeOp || p.token.is("[") {
			p.chain(s, &st, first)
		} else {
			return
		}
	default:
		if name := p.id("a statement"); p.accept("=") {
			st.kind, st.settings = assignment, []setting{p.setting(name)}
			s.graphAttrs = s.graphAttrs.with(st.attrs(p.defaults.Graph))
		} else {
			p.chain(s, &st, p.nodeList(s, name))
		}
	}
	p.accept(";")
	st.end = p.previous
	if len(p.statements) >= limits.Edges+limits.Vertices {
		p.exceeded("statements", limits.Edges+limits.Vertices)
	}
	p.statements = append(p.statements, st)
}

func (p *parser) defaultsFor(st *statement, kind statementKind, fixed []Attr, targets ...*attrs) {
	st.kind = kind
	if p.next(); !p.token.is("[") {
		p.unexpected("[ after the keyword; a node of that name needs quotes")
	}
	p.lists(st)
	for _, target := range targets {
		*target = target.with(st.attrs(fixed))
	}
}

// overridden reports whether the command line outranks a setting, as it does the defaults at a file's top level.
func (st *statement) overridden(name string, fixed []Attr) bool {
	return st.atRoot && slices.ContainsFunc(fixed, func(a Attr) bool { return a.Name == name })
}

func (st *statement) attrs(fixed []Attr) (list attrs) {
	for _, s := range st.settings {
		if (st.keepAll || understood[s.name]) && !st.overridden(s.name, fixed) {
			list = append(list, s.attr)
		}
	}
	if len(list) > 1 {
		return attrs{}.with(list)
	}
	return list
}

func (p *parser) lists(st *statement) {
	st.list.start = p.previous
	for p.accept("[") {
		for !p.accept("]") && p.err == nil {
			name := p.id("an attribute's name or ]")
			if !p.accept("=") {
				if p.token.kind == endOfFile {
					p.unexpected("=")
				}
				p.failAt(name, "the attribute %.40q has no value", name.text)
			}
			st.settings = append(st.settings, p.setting(name))
			_ = p.accept(",") || p.accept(";")
		}
	}
	st.list.end = p.previous
}

func (p *parser) setting(name token) setting {
	value := p.token
	if !value.isID() || value.isKeyword() {
		p.unexpected(fmt.Sprintf("a value for the attribute %.40q", name.text))
	}
	p.next()
	return setting{span{name.start, value.end}, attr{name.text, value.text, value.kind == angled, int32(value.line)}}
}

func (p *parser) subgraph(outer *scope) *subgraph {
	name := ""
	if p.token.keyword("subgraph") {
		if p.next(); !p.token.is("{") {
			name = p.id("the subgraph's name or {").text
		}
	}
	sub := outer.named[name]
	if sub == nil {
		sub = &subgraph{name: name, parent: outer.subgraph, index: len(p.subgraphs), graphAttrs: outer.graphAttrs}
		outer.children, p.subgraphs = append(outer.children, sub), append(p.subgraphs, sub)
		if name != "" {
			if outer.named == nil {
				outer.named = map[string]*subgraph{}
			}
			outer.named[name] = sub
		}
	}
	if p.depth++; p.depth > limits.Depth {
		p.exceeded("levels of nested subgraphs", limits.Depth)
	} else if len(p.subgraphs) > limits.Vertices {
		p.exceeded("subgraphs", limits.Vertices)
	} else {
		p.body(&scope{sub, outer.nodes.with(sub.nodeAttrs), outer.edges.with(sub.edgeAttrs)})
		p.next()
	}
	p.depth--
	return sub
}

// A side is what stands on one side of an edge operator.
type side struct {
	nodes []operand
	sub   *subgraph
}

func (p *parser) nodeList(s *scope, name token) (list side) {
	for {
		o := operand{node: p.mention(s, name)}
		if p.accept(":") {
			if o.port = p.id("a port").text; p.accept(":") {
				o.port += ":" + p.id("a compass point").text
			}
		}
		if list.nodes = append(list.nodes, o); len(list.nodes) > limits.Edges {
			p.exceeded("nodes in a list", limits.Edges)
		}
		if !p.accept(",") {
			return list
		}
		name = p.id("a node")
	}
}

func (p *parser) mention(s *scope, name token) int32 {
	v, known := p.nodeIndex[name.text]
	if !known {
		if v = int32(len(p.nodes)); v >= limits.Vertices {
			p.exceeded("vertices", limits.Vertices)
		}
		p.nodeIndex[name.text], p.nodes = v, append(p.nodes, node{name: name.text, html: name.kind == angled, attrs: s.nodes})
	}
	if s.parent != nil {
		s.mentions = append(s.mentions, v)
	}
	return v
}

// chain reads the rest of a node or edge statement.
func (p *parser) chain(s *scope, st *statement, first side) {
	var buffer [2]side
	sides := append(buffer[:0], first)
	var joint span
	for p.token.kind == edgeOp {
		if (p.token.text == "->") != p.directed {
			p.failAt(p.token, "%s cannot join nodes here: a digraph uses ->, and a graph --", p.token.text)
		}
		if len(sides) > 1 {
			st.joints = append(st.joints, joint)
		}
		if joint = (span{p.previous, p.token.end}); len(sides) > limits.Edges {
			p.exceeded("edges", limits.Edges)
		}
		if p.next(); p.token.is("{") || p.token.keyword("subgraph") {
			sides = append(sides, side{sub: p.subgraph(s)})
		} else {
			sides = append(sides, p.nodeList(s, p.id("a node or a subgraph")))
		}
	}
	if p.lists(st); p.err != nil {
		return
	}
	own := st.attrs(nil)
	if len(sides) == 1 {
		st.kind, st.first = nodeStatement, -1
		for _, o := range first.nodes {
			n := &p.nodes[o.node]
			if n.attrs = n.attrs.with(own); len(first.nodes) == 1 && n.home == 0 {
				n.home, st.first = int32(len(p.statements)+1), o.node
			}
		}
		return
	}
	st.kind, st.first = edgeStatement, int32(len(p.edges))
	p.connect(s.subgraph, sides, s.edges.with(own), own)
	if st.count = int32(len(p.edges)) - st.first; len(sides) > 2 || len(first.nodes) != 1 || len(sides[1].nodes) != 1 {
		st.joints = append(st.joints, joint)
	}
}

func (p *parser) connect(scope *subgraph, sides []side, all, own attrs) {
	tails := p.members(sides[0])
	for _, next := range sides[1:] {
		heads := p.members(next)
		if p.work += len(tails) * len(heads); len(p.edges)+len(tails)*len(heads) > limits.Edges || p.work > 8*limits.Edges {
			p.exceeded("edges", limits.Edges)
			return
		}
		for _, tail := range tails {
			for _, head := range heads {
				p.addEdge(edge{[2]operand{tail, head}, all, scope}, own)
			}
		}
		tails = heads
	}
}

// An edgeKey identifies an edge by its ends and its key. In a strict graph the ends suffice.
type edgeKey struct {
	ends [2]int32
	key  string
}

// addEdge makes an edge, or gives the statement's own attributes and ports to the one that it names again.
func (p *parser) addEdge(e edge, own attrs) {
	key := edgeKey{ends: [2]int32{e.ends[0].node, e.ends[1].node}}
	if !p.strict {
		key.key = own.get("key")
	}
	if !p.strict && key.key == "" {
		p.edges = append(p.edges, e)
		return
	}
	if !p.directed {
		slices.Sort(key.ends[:])
	}
	i, exists := p.edgeIndex[key]
	if !exists {
		p.edgeIndex[key], p.edges = int32(len(p.edges)), append(p.edges, e)
		return
	}
	old := &p.edges[i]
	old.attrs = old.attrs.with(own)
	if old.ends[0].node != e.ends[0].node {
		slices.Reverse(e.ends[:])
	}
	for k, end := range e.ends {
		old.ends[k].port = cmp.Or(end.port, old.ends[k].port)
	}
}

// members lists a side's nodes. Those of a subgraph come in the order in which the graph first named them.
func (p *parser) members(s side) []operand {
	if s.sub == nil {
		return s.nodes
	}
	p.stamp++
	p.seen = append(p.seen, make([]int32, len(p.nodes)-len(p.seen))...)
	var members []operand
	for stack := []*subgraph{s.sub}; len(stack) > 0; {
		sub := stack[len(stack)-1]
		stack = append(stack[:len(stack)-1], sub.children...)
		p.work += 1 + len(sub.mentions)
		for _, v := range sub.mentions {
			if p.seen[v] != p.stamp {
				p.seen[v], members = p.stamp, append(members, operand{node: v})
			}
		}
	}
	slices.SortFunc(members, func(a, b operand) int { return int(a.node - b.node) })
	return members
}
