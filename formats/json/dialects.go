package json

// This file finds the nodes and edges in the other shapes that networkx and d3 give a graph.

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/internal/input"
	"icconv/internal/limits"
)

// member returns an object's first member of that name.
func (v value) member(key string) value {
	if v.is('{') {
		for name, member := range v.members() {
			if name == key {
				return member
			}
		}
	}
	return value{}
}

// A naming says what tells the nodes apart, and how edges refer to them.
type naming struct {
	byName  bool // nodes have no id, and edges give their name
	byIndex bool // edges give a node's place in the list, as by default in d3
}

// findNaming goes by the first node and the first edge, and looks further only if those leave a doubt.
func findNaming(nodes, edges value) naming {
	node, edge := nodes.first(), edges.first()
	ends, isPair := edge.pair()
	if !isPair {
		ends = [2]value{edge.member("source"), edge.member("target")}
	}
	isIndex := func(end value) bool { return end.isNumber() || end.member("index").isNumber() }
	switch id := node.member("id"); {
	case !edge.present():
		return naming{}
	case node.is('"'), id.is('"'):
		return naming{byIndex: isIndex(ends[0]) && isIndex(ends[1]) && !anyNumbered(nodes)}
	case id.present():
		return naming{}
	}
	return naming{byName: isName(nodes, ends[0]) && isName(nodes, ends[1])}
}

// first returns the first element of an array, if there is one.
func (v value) first() value {
	if v.is('[') {
		for item := range v.items() {
			return item
		}
	}
	return value{}
}

// isName reports whether an edge's end is some node's name, and of the same type.
func isName(nodes, end value) bool {
	if end.is('{') && !end.member("index").present() {
		end = end.member("name")
	}
	if !nodes.is('[') || !end.present() {
		return false
	}
	for node := range nodes.items() {
		if name := node.member("name"); name.is('"') == end.is('"') && name.text() == end.text() {
			return true
		}
	}
	return false
}

// anyNumbered reports whether some node's id could be taken for an index.
func anyNumbered(nodes value) bool {
	for node := range nodes.items() {
		if _, err := strconv.Atoi(cmp.Or(node.member("id"), node).text()); err == nil {
			return true
		}
	}
	return false
}

// edgeEnd resolves a source or a target.
func (r *reader) edgeEnd(v value) diagram.End {
	if v.is('{') { // d3's simulation replaces the reference by the node
		for _, key := range [3]string{"id", "name", "index"} {
			if inner := v.member(key); inner.present() && (key != "name" || r.byName) && (key == "index" || !r.byIndex) {
				v = inner
				break
			}
		}
	}
	if !r.byIndex || !v.isNumber() {
		return r.end(v)
	}
	index, err := strconv.Atoi(strings.TrimSuffix(v.raw, ".0"))
	if err != nil || index < 0 || index >= len(r.d.Nodes) {
		r.failf(v, "there is no node number %.40s: they count from 0 to %d", v.raw, len(r.d.Nodes)-1)
		return 0
	}
	return diagram.End(index)
}

// adjacency reads networkx's adjacency_data: for each node, a list of its edges. An undirected edge is in two lists.
func (r *reader) adjacency(lists value) {
	if r.length(lists, "vertices", limits.Vertices) != len(r.d.Nodes) {
		r.failf(lists, "the adjacency needs one list for each node")
	}
	awaited := map[[2]diagram.End]int{}
	var f edgeFields
	slot := func(key string) *value {
		if key == "source" || key == "target" {
			return nil
		}
		return f.slot(key)
	}
	for u, list := range r.elements(lists, "adjacency") {
		for _, object := range r.elements(list, "a node's adjacency") {
			f = edgeFields{}
			r.fields(object, "a neighbour", slot)
			if !f.extra.id.present() {
				r.failf(object, "a neighbour needs an id")
			}
			source, target := diagram.End(u), r.end(f.extra.id)
			if back := [2]diagram.End{source, target}; awaited[back] > 0 {
				awaited[back]--
				r.kept = nil
				continue
			}
			if !r.d.Directed && source != target {
				awaited[[2]diagram.End{target, source}]++
			}
			f.extra.id = value{}
			r.addEdge(source, target, &f, object)
		}
	}
}

// tree reads networkx's tree_data or d3's hierarchy, where each node holds its children. Without ids, nodes are numbered.
func (r *reader) tree(root value) {
	r.d.Directed = true
	var f nodeFields
	var visit func(object value, parent int)
	visit = func(object value, parent int) {
		var children value
		f = nodeFields{}
		r.fields(object, "a node", slots(f.slot, map[string]*value{"children": &children}))
		v := len(r.d.Nodes)
		if v >= limits.Vertices {
			r.fail(object, input.Exceeded(0, 0, "vertices", limits.Vertices))
		}
		r.addNode(&f, object)
		if parent >= 0 {
			r.d.Edges = append(r.d.Edges, diagram.Edge{Source: diagram.End(parent), Target: diagram.End(v)})
		}
		for _, child := range r.elements(children, "children") {
			visit(child, v)
		}
	}
	visit(root, -1)
	r.placeNodes()
}

// cytoscape reads networkx's cytoscape_data, where each element's members are under "data".
func (r *reader) cytoscape(elements value) {
	unwrapped := func(what string, limit int, beside func(string, value)) iter.Seq[value] {
		list := elements.member(what)
		r.length(list, what, limit)
		return func(yield func(value) bool) {
			for _, element := range r.elements(list, what) {
				data := element.member("data")
				if !data.present() {
					r.failf(element, `an element needs its "data"`)
					return
				}
				for key, member := range element.members() {
					if key != "data" {
						beside(key, member)
					}
				}
				if !yield(data) {
					return
				}
			}
		}
	}
	// networkx writes ids as text, and edges' ends as they were: a number's text is the same.
	var node nodeFields
	for data := range unwrapped("nodes", limits.Vertices, r.ignore) {
		node = nodeFields{}
		var repeated value
		r.fields(data, "a node", slots(node.slot, map[string]*value{"value": &repeated}))
		if repeated.text() != node.id.text() {
			r.ignore("value", repeated)
		}
		r.addNode(&node, data)
	}
	r.placeNodes()
	r.edgesOf(unwrapped("edges", limits.Edges, r.ignore))
}

// graphAttributes reads networkx's "graph", an object or, from older versions, a list of pairs.
func (r *reader) graphAttributes(v value) (name value) {
	if v.raw == "" || v.compact() == "{}" || v.compact() == "[]" {
		return name
	}
	r.keep("graph", v, unrelated)
	attribute := v.member
	if v.is('[') {
		pairs := slices.Collect(v.items())
		attribute = func(key string) value {
			for _, item := range pairs {
				if both, ok := item.pair(); ok && both[0].text() == key {
					return both[1]
				}
			}
			return value{}
		}
	}
	r.geographic = attribute("crs").present()
	return attribute("name")
}
