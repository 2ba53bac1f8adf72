package dot

import (
	"bufio"
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/internal/input/safeurl"
)

// stale lists the attributes that describe an earlier layout, or would make Graphviz change ours.
var stale = setOf(`pos bb lp xlp head_lp tail_lp lwidth lheight rects vertices _draw_ _ldraw_ _hdraw_ _tdraw_ _hldraw_ _tldraw_
	xdotversion layout notranslate ratio inputscale ` + gridAttr + " " + layoutAttr + " " + engineAttr + " " + aspectAttr)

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
	if e.needsFont() {
		e.edits = append(e.edits, edit{span{doc.bodyStart, doc.bodyStart}, "\n\t" + fontLine + e.lineBreakAt(doc.bodyStart)})
	}
	for i, given := range [][]Attr{doc.defaults.Graph, doc.defaults.Node, doc.defaults.Edge} {
		var l list
		for _, a := range given {
			if !(stale[a.Name] && g.placed) && a.Name != "charset" {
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
			e.insert(doc.subgraphs[0].closing, e.nodeID(int32(v)), e.nodeGeometry(v))
		}
	}
	e.insert(doc.subgraphs[0].closing, "graph", e.graphGeometry())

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

// needsFont reports whether Graphviz would set some text in its own default font, which is not ours.
func (e *editor) needsFont() bool {
	if !e.steering() || e.subgraphs[0].graphAttrs.get(fontAttr) != "" {
		return false
	}
	unnamed := slices.ContainsFunc(e.d.Nodes, func(n diagram.Node) bool { return n.Label == nil })
	for label := range e.d.Labels() {
		unnamed = unnamed || label.Font.Family == ""
	}
	return unnamed
}

// lineBreakAt returns a line break unless the text has one at the given place.
func (e *editor) lineBreakAt(at int) string {
	if strings.HasPrefix(strings.TrimLeft(e.text[at:], " \t\r"), "\n") {
		return ""
	}
	return "\n"
}

// graphGeometry also holds the author's attributes that are dropped where they stood.
func (e *editor) graphGeometry() list {
	l := steadied(e.graph(), "bb", e.subgraphs[0].graphAttrs)
	if e.scene == nil {
		return l
	}
	for _, wish := range setAside {
		name := wish.name
		if e.freezing() {
			name = wish.alias
		}
		l.add(name, e.subgraphs[0].graphAttrs.get(wish.name))
	}
	asked := e.subgraphs[0].graphAttrs.find("splines")
	overruled := asked.name != "" && edgeShapes[strings.ToLower(asked.value)] == diagram.EdgesNone && e.d.Wishes.Edges != diagram.EdgesNone
	l.addIf(overruled, "splines", "true")
	if !l.sets("inputscale") && slices.ContainsFunc(e.nodes, func(n node) bool { return truth(n.attrs.get("pin")) }) {
		l.add("inputscale", "72")
	}
	return l
}

func (e *editor) edgeGeometry(i int32) list {
	// An xlabel is the Label of an edge that has no other.
	extra := e.d.Edges[i].Extra
	labelPlace := "lp"
	if e.edges[i].attrs.get("label") == "" && (extra == nil || extra.Aside == nil) {
		labelPlace = "xlp"
	}
	return steadied(e.edge(int(i), labelPlace), "pos", e.edges[i].attrs)
}

// steadied puts back the old coordinates in one attribute if the new ones differ only by rounding. Clipping a rounded
// spline again would otherwise change the file in every run.
func steadied(l list, name string, old attrs) list {
	const rounding = 0.05
	at, value := slices.IndexFunc(l, func(a string) bool { return list{a}.sets(name) }), old.get(name)
	if at < 0 || len(value) > 2*len(l[at]) {
		return l
	}
	fields := func(text string) []string {
		return strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' || r == '"' })
	}
	same := slices.EqualFunc(fields(value), fields(l[at][len(name)+1:]), func(a, b string) bool {
		x, errX := strconv.ParseFloat(a, 64)
		y, errY := strconv.ParseFloat(b, 64)
		return a == b || errX == nil && errY == nil && math.Abs(x-y) < rounding
	})
	if same {
		l[at] = name + "=" + quote(value)
	}
	return l
}

func (e *editor) nodeGeometry(v int) list {
	l := e.node(v)
	if e.d.Dots && l != nil {
		l = append(l, "shape=point")
		if n := &e.d.Nodes[v]; n.Label != nil && n.Label.At != nil {
			l.add("xlabel", escapeText(n.Text()))
			e.addPlace(&l, "xlp", n.Label)
		}
	}
	return l
}

func (e *editor) insert(at int, subject string, l list) {
	if len(l) > 0 {
		e.edits = append(e.edits, edit{span{at, at}, "\n\t" + subject + l.String() + ";"})
	}
}

func (doc *document) nodeID(v int32) string {
	return spellValue(attr{value: doc.nodes[v].name, html: doc.nodes[v].html})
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
		case e.outdated(st, s.attr), st.overridden(s.name, fixed):
		case s.name == "charset": // the text is UTF-8 now
		case replaced.sets(s.name):
		default:
			l = append(l, e.text[s.start:s.end])
		}
	}
	return l, len(l) == len(st.settings)
}

// outdated reports whether a setting would contradict the new geometry.
func (e *editor) outdated(st *statement, a attr) bool {
	switch {
	case !e.placed:
		return false
	case stale[a.name]:
		return true
	case a.name == "splines" || a.name == "overlap":
		return st.kind == graphDefaults && fromFirstRelease(st.attrs(nil))
	case st.kind != nodeStatement:
		return false
	case a.name == "fixedsize":
		return a.value == st.attrs(nil).get(fixedAttr) || !truth(a.value) && a.value != "shape"
	}
	return a.name == fixedAttr || (a.name == "width" || a.name == "height") && !e.ForMeasuring
}

func (e *editor) statement(st *statement) {
	var added list
	switch {
	case st.kind == nodeStatement && st.first >= 0:
		added = e.nodeGeometry(int(st.first))
	case st.kind == edgeStatement && st.joints == nil && st.count == 1:
		added = e.edgeGeometry(st.first)
	case st.kind == edgeStatement && st.count > 0 && e.scene != nil && e.merges(st):
		defer e.repeat(st)
	case st.kind == edgeStatement && st.count > 0 && e.scene != nil:
		e.split(st)
		return
	}
	kept, all := e.kept(st, added)
	switch {
	case all && added == nil:
	case len(kept) == 0 && st.kind <= edgeDefaults, added == nil && st.isRepeat(kept):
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

// isRepeat reports whether a statement only names again an edge or a node, once all but the kept attributes are gone.
func (st *statement) isRepeat(kept list) bool {
	if st.kind == nodeStatement {
		return st.atRoot && len(kept) == 0 && st.attrs(nil).get(fixedAttr) != ""
	}
	return st.kind == edgeStatement && st.count == 0 && st.joints == nil && (len(kept) == 0 || len(kept) == 1 && kept.sets("key"))
}

func (st *statement) key() string {
	if at := slices.IndexFunc(st.settings, func(s setting) bool { return s.name == "key" }); at >= 0 {
		return st.settings[at].value
	}
	return ""
}

// merges reports whether an edge statement may also change edges that exist.
func (e *editor) merges(st *statement) bool { return e.strict || st.key() != "" }

// repeat follows a statement that merges with one for each edge that it made, to carry the route.
func (e *editor) repeat(st *statement) {
	var key list
	key.add("key", st.key())
	for i := st.first; i < st.first+st.count; i++ {
		e.insert(st.end, e.edgeID(i), slices.Concat(key, e.edgeGeometry(i)))
	}
}

// split takes apart a statement that makes several edges, since each needs a route of its own.
func (e *editor) split(st *statement) {
	kept, _ := e.kept(st, nil)
	statements := make([]string, st.count)
	for k := range st.count {
		statements[k] = e.edgeID(st.first+k) + slices.Concat(kept, e.edgeGeometry(st.first+k)).String()
	}
	first := lexer{text: e.text, pos: st.start}
	first.skipSpace()
	// A chain of bare nodes is said in full by its edges. Subgraphs, lists and comments must stay.
	if int(st.count) == len(st.joints) && !strings.ContainsAny(e.text[first.pos:st.list.start], "{,/#") {
		e.edits = append(e.edits, edit{span{first.pos, st.list.end}, strings.Join(statements, ";\n\t")})
		return
	}
	for _, joint := range st.joints {
		e.edits = append(e.edits, edit{joint, ";"})
	}
	e.edits = append(e.edits, edit{st.list, ";\n\t" + strings.Join(statements, ";\n\t")})
}

func (doc *document) edgeID(i int32) string {
	ends := doc.edges[i].ends
	return doc.nodeID(ends[0].node) + spellPort(ends[0].port) + operator(doc.directed) + doc.nodeID(ends[1].node) + spellPort(ends[1].port)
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
