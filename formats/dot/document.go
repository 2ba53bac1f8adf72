package dot

import "slices"

// A document is one graph of a file: what its statements add up to, and where they stand in the text.
type document struct {
	text             string // of the whole file
	span                    // the graph, with the comments before it
	bodyStart        int
	line             int
	strict, directed bool
	defaults         Defaults

	subgraphs  []*subgraph // the first is the graph itself
	nodes      []node
	edges      []edge
	statements []statement // those that a new layout may have to change
}

type span struct{ start, end int }

type subgraph struct {
	name     string
	parent   *subgraph
	children []*subgraph
	named    map[string]*subgraph
	mentions []int32 // nodes, perhaps repeated
	closing  int     // where the last token before its first closing brace ends
	index    int

	graphAttrs, nodeAttrs, edgeAttrs attrs     // the last two hold only what the subgraph sets itself
	cluster                          *subgraph // the nearest around it, itself included
	group                            int       // of a cluster that is shown, from 1
}

type node struct {
	name  string
	html  bool
	attrs attrs
	home  int32 // its first statement of its own, from 1
}

type edge struct {
	ends  [2]operand
	attrs attrs
	scope *subgraph // whose statement made it
}

// An operand is a node as an edge statement names it.
type operand struct {
	node int32
	port string
}

type statementKind uint8

const (
	graphDefaults statementKind = iota
	assignment                  // of a graph attribute, without brackets
	nodeDefaults
	edgeDefaults
	nodeStatement
	edgeStatement
)

type statement struct {
	kind     statementKind
	atRoot   bool
	keepAll  bool // as the parser's
	span          // from the end of the previous token to that of its own last one, semicolon included
	list     span // its attribute lists, from the end of the token before them
	settings []setting
	// first and count give the edges that it made, or first is its only node.
	first, count int32
	joints       []span // the operators of an edge statement that does not simply make one edge
}

// A setting is one name=value in the text.
type setting struct {
	span
	attr
}

type attr struct {
	name, value string
	html        bool
	line        int32
}

// attrs is an immutable set of the attributes that we understand. Elements share it until they add to it.
type attrs []attr

func (a attrs) find(name string) attr {
	for _, at := range a {
		if at.name == name {
			return at
		}
	}
	return attr{}
}

func (a attrs) get(name string) string { return a.find(name).value }

func (a attrs) with(more attrs) attrs {
	if len(a) == 0 && len(more) <= 1 {
		return more
	}
	if len(more) > 0 {
		a = append(make(attrs, 0, len(a)+min(len(more), len(understood))), a...)
	}
	for _, at := range more {
		if i := slices.IndexFunc(a, func(old attr) bool { return old.name == at.name }); i >= 0 {
			a[i] = at
		} else {
			a = append(a, at)
		}
	}
	return a
}
