package dot

import (
	"bufio"
	"cmp"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/internal/input/safeurl"
)

// stale lists the attributes that describe an earlier layout, or would make Graphviz change ours.
var stale = setOf(`pos bb lp xlp head_lp tail_lp lwidth lheight rects vertices _draw_ _ldraw_ _hdraw_ _tdraw_ _hldraw_ _tldraw_
	xdotversion layout notranslate overlap splines ratio ` + gridAttr + " " + layoutAttr)

// An edit replaces a stretch of the text.
type edit struct {
	span
	text string
}

type editor struct {
	*document
	*geometry
	edits   []edit
	scripts int // links that were dropped
}

// matches reports whether d still has the elements that doc gave it.
func (doc *document) matches(d *diagram.Diagram) bool {
	groups := 0
	for _, s := range doc.subgraphs {
		groups = max(groups, s.group)
	}
	return len(d.Groups) == groups &&
		slices.EqualFunc(doc.nodes, d.Nodes, func(a node, b diagram.Node) bool { return a.name == b.ID }) &&
		slices.EqualFunc(doc.edges, d.Edges, func(a edge, b diagram.Edge) bool {
			return diagram.End(a.ends[0].node) == b.Source && diagram.End(a.ends[1].node) == b.Target
		})
}

// rewrite writes the graph's own text with the new geometry, and returns the number of script links that it dropped.
func (doc *document) rewrite(w *bufio.Writer, g *geometry) int {
	e := editor{document: doc, geometry: g}
	for i, given := range [][]Attr{doc.defaults.Graph, doc.defaults.Node, doc.defaults.Edge} {
		var l list
		for _, a := range given {
			if !stale[a.Name] && a.Name != "charset" {
				l = append(l, quote(a.Name)+"="+quote(a.Value))
			}
		}
		e.insert(doc.bodyStart, [...]string{"graph", "node", "edge"}[i], l)
	}
	for i := range doc.statements {
		e.statement(&doc.statements[i])
	}
	for _, s := range doc.subgraphs {
		if s.group > 0 {
			e.insert(s.closing, "graph", g.group(s.group-1))
		}
	}
	for v, n := range doc.nodes {
		if n.home == 0 {
			e.insert(doc.subgraphs[0].closing, e.nodeName(int32(v)), e.nodeGeometry(v))
		}
	}
	e.insert(doc.subgraphs[0].closing, "graph", g.graph())

	slices.SortStableFunc(e.edits, func(a, b edit) int { return cmp.Compare(a.start, b.start) })
	at := doc.end - len(strings.TrimLeft(doc.text[doc.start:doc.end], " \t\n"))
	for _, change := range e.edits {
		w.WriteString(doc.text[at:change.start])
		w.WriteString(change.text)
		at = change.end
	}
	w.WriteString(doc.text[at:doc.end] + "\n")
	return e.scripts
}

func (e *editor) nodeGeometry(v int) list {
	l := e.node(v)
	if e.d.Dots && l != nil {
		l = append(l, "shape=point")
		if n := &e.d.Nodes[v]; n.Label != nil && n.Label.At != nil {
			l = slices.DeleteFunc(l, func(a string) bool { return strings.HasPrefix(a, "xlp=") })
			l.add("xlabel", escapeText(n.Text()))
			l.addPlace("xlp", n.Label)
		}
	}
	return l
}

func (e *editor) insert(at int, subject string, l list) {
	if len(l) > 0 {
		e.edits = append(e.edits, edit{span{at, at}, "\n\t" + subject + l.String() + ";"})
	}
}

func (e *editor) nodeName(v int32) string {
	if n := e.nodes[v]; n.html {
		return "<" + n.name + ">"
	}
	return quote(e.nodes[v].name)
}

// kept returns the text of the statement's attributes that still hold, and whether that is all of them.
func (e *editor) kept(st *statement, replaced list) (l list, all bool) {
	var fixed []Attr
	if st.kind <= edgeDefaults {
		fixed = [...][]Attr{e.defaults.Graph, e.defaults.Graph, e.defaults.Node, e.defaults.Edge}[st.kind]
	}
	for _, s := range st.settings {
		isLink := strings.HasSuffix(s.name, "URL") || strings.HasSuffix(s.name, "href")
		switch {
		case isLink && !safeurl.Allowed(s.value):
			e.scripts++
		case stale[s.name] && e.placed, st.overridden(s.name, fixed):
		case s.name == "charset": // the text is UTF-8 now
		case slices.ContainsFunc(replaced, func(a string) bool { return strings.HasPrefix(a, s.name+"=") }):
		default:
			l = append(l, e.text[s.start:s.end])
		}
	}
	return l, len(l) == len(st.settings)
}

func (e *editor) statement(st *statement) {
	var added list
	switch {
	case st.kind == nodeStatement && st.first >= 0:
		added = e.nodeGeometry(int(st.first))
	case st.kind == edgeStatement && st.joints == nil && st.count == 1:
		added = e.edge(int(st.first))
	case st.kind == edgeStatement && e.split(st):
		return
	}
	kept, all := e.kept(st, added)
	switch {
	case all && added == nil:
	case len(kept) == 0 && st.kind <= edgeDefaults:
		// Comments before the statement stay.
		before := lexer{text: e.text, pos: st.start}
		before.skipSpace()
		start := st.start + len(strings.TrimRight(e.text[st.start:before.pos], " \t\n"))
		if start > st.start {
			start = before.pos
		}
		e.edits = append(e.edits, edit{span{start, st.end}, ""})
	default:
		e.edits = append(e.edits, edit{st.list, append(kept, added...).String()})
	}
}

// split takes apart a statement that makes several edges, if one of them needs a route of its own.
func (e *editor) split(st *statement) bool {
	needed := false
	for i := range st.count {
		needed = needed || e.splines[int(st.first+i)] != ""
	}
	if !needed {
		return false
	}
	for _, joint := range st.joints {
		e.edits = append(e.edits, edit{joint, ";"})
	}
	kept, _ := e.kept(st, nil)
	var text strings.Builder
	for i := st.first; i < st.first+st.count; i++ {
		ends := e.edges[i].ends
		text.WriteString(";\n\t" + e.nodeName(ends[0].node) + spellPort(ends[0].port) + operator(e.directed) +
			e.nodeName(ends[1].node) + spellPort(ends[1].port) + slices.Concat(kept, e.edge(int(i))).String())
	}
	e.edits = append(e.edits, edit{st.list, text.String()})
	return true
}

func spellPort(port string) string {
	if name, compass, found := strings.Cut(port, ":"); found {
		return ":" + quote(name) + ":" + quote(compass)
	} else if port != "" {
		return ":" + quote(port)
	}
	return ""
}

func operator(directed bool) string {
	if directed {
		return " -> "
	}
	return " -- "
}
