package json

import (
	"iter"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/input"
	"icconv/internal/limits"
)

// looks are the members that graphs, nodes, edges and groups all may have.
type looks struct{ label, labelFormat, style, link value }

func (f *looks) slot(key string) *value {
	switch key {
	case "label":
		return &f.label
	case "label_format":
		return &f.labelFormat
	case "style":
		return &f.style
	case "link":
		return &f.link
	}
	return nil
}

// A box is the members that nodes and groups both may have.
type box struct {
	looks
	id, x, y, width, height, anchor value
}

func (f *box) slot(key string) *value {
	switch key {
	case "id":
		return &f.id
	case "anchor":
		return &f.anchor
	case "x":
		return &f.x
	case "y":
		return &f.y
	case "width":
		return &f.width
	case "height":
		return &f.height
	}
	return f.looks.slot(key)
}

func (r *reader) size(f *box) geom.Size {
	side := func(v value) float64 {
		if !v.present() {
			return 0
		}
		return checked(r, v, func(c *checker) float64 { return c.length(r.float(v)) })
	}
	return geom.Size{W: side(f.width), H: side(f.height)}
}

func (r *reader) declare(id string, end diagram.End, at value) {
	if _, taken := r.ends[id]; taken {
		r.failf(at, "duplicate id %.60q", id)
	}
	r.ends[id] = end
}

func (r *reader) end(id value) diagram.End {
	end, known := r.ends[id.text()]
	if !known && id.isNumber() { // pandas turns a column of integers into floats, which Python takes as equal
		end, known = r.ends[strings.TrimSuffix(id.raw, ".0")]
	}
	if !known {
		r.failf(id, "unknown id %.60q: it is not among the nodes or groups", id.text())
	}
	return end
}

type nodeFields struct {
	box
	name, pos, minSize, pinned, aside, image value
}

func (f *nodeFields) slot(key string) *value {
	switch key {
	case "name":
		return &f.name
	case "image":
		return &f.image
	case "pos":
		return &f.pos
	case "min_size":
		return &f.minSize
	case "pinned":
		return &f.pinned
	case "aside":
		return &f.aside
	}
	return f.box.slot(key)
}

func (r *reader) nodes(list value) {
	count := r.length(list, "vertices", limits.Vertices)
	r.d.Nodes, r.ends = make([]diagram.Node, 0, count), make(map[string]diagram.End, count)
	var f nodeFields
	slot := f.slot
	for _, item := range r.elements(list, "nodes") {
		f = nodeFields{}
		if item.is('"') || item.isNumber() {
			f.id = item
		} else {
			r.fields(item, "a node", slot)
		}
		r.addNode(&f, item)
	}
	r.placeNodes()
}

func (r *reader) addNode(f *nodeFields, at value) {
	v := len(r.d.Nodes)
	r.d.Nodes = append(r.d.Nodes, diagram.Node{})
	n := &r.d.Nodes[v]
	switch {
	case f.id.present():
		n.ID = r.text(f.id)
	case r.byName && f.name.present():
		n.ID = r.text(f.name)
	default:
		n.ID = strconv.Itoa(v)
	}
	r.declare(n.ID, diagram.End(v), at)
	r.keep("name", f.name, unrelated)
	if f.labelFormat.present() || f.label.present() && (f.label.text() != n.ID || !f.label.is('"')) {
		n.Label = r.label(f.label, f.labelFormat)
	}
	if !f.label.hasText() {
		text := n.ID
		if f.name.hasText() {
			text = r.text(f.name)
		}
		if n.Label == nil && text != n.ID {
			n.Label = &diagram.Label{}
		}
		if n.Label != nil && n.Label.Text == "" {
			n.Label.Text = text
		}
	}
	r.nodePlace(n, f)
	r.nodeSize(n, f)
	r.optional("pinned", f.pinned, func() { n.Pinned = r.flag(f.pinned) })
	n.Style = readStyle(r, f.style, r.nodeStyles, (*checker).nodeStyle)
	n.Aside, n.Link = readObject(r, "aside", f.aside, (*checker).label), r.link(f.link)
	n.Image, n.Anchor = readObject(r, "image", f.image, (*checker).image), r.word("anchor", f.anchor)
	r.file(&r.source.nodes, v)
}

// word reads a member that is ours only if it is a string.
func (r *reader) word(key string, v value) string {
	if v.is('"') {
		return r.text(v)
	}
	r.ignore(key, v)
	return ""
}

func (r *reader) placeNodes() {
	if r.err != nil {
		return
	}
	r.scaled = r.positions.Place(r.d)
	if !r.sized {
		r.d.Grid = r.positions.Grid(r.d)
	}
}

func (r *reader) point(x, y value) *geom.ExactPoint {
	px, errX := r.positions.Number(x.text(), 0, 0)
	py, errY := r.positions.Number(y.text(), 0, 0)
	r.fail(x, errX)
	r.fail(y, errY)
	if r.err != nil {
		return nil
	}
	return &geom.ExactPoint{X: px, Y: py}
}

// nodePlace reads x and y, or else networkx's pos.
func (r *reader) nodePlace(n *diagram.Node, f *nodeFields) {
	read := func() {
		if f.x.present() != f.y.present() {
			r.failf(value{offset: max(f.x.offset, f.y.offset)}, "the node %.60q needs both x and y, or neither", n.ID)
		}
		n.Exact = r.point(f.x, f.y)
	}
	switch {
	case !f.x.present() && !f.y.present():
	case r.byIcconv:
		read()
	case r.geographic || !r.ours(read):
		r.ignore("x", f.x)
		r.ignore("y", f.y)
	}
	both, isPair := f.pos.pair()
	switch {
	case !isPair:
		r.ignore("pos", f.pos)
	case n.Exact == nil && r.ours(func() { n.Exact = r.point(both[0], both[1]) }), both[0].raw == f.x.raw && both[1].raw == f.y.raw && n.Exact != nil:
		r.keep("pos", f.pos, position)
	default:
		r.ignore("pos", f.pos)
	}
}

// nodeSize takes a width or a height only together with the other: alone, it measures what the node stands for.
func (r *reader) nodeSize(n *diagram.Node, f *nodeFields) {
	var size geom.Size
	if f.width.present() && f.height.present() && r.ours(func() { size = r.size(&f.box) }) {
		n.Size, n.FixedSize, r.sized = size, size.W > 0 && size.H > 0, true
	} else {
		r.ignore("width", f.width)
		r.ignore("height", f.height)
	}
	if !n.FixedSize && f.minSize.present() {
		if r.ours(func() { size = checked(r, f.minSize, func(c *checker) geom.Size { return c.size(r.pair(f.minSize)) }) }) {
			n.Size = size
			return
		}
	}
	r.ignore("min_size", f.minSize)
}

type edgeFields struct {
	looks
	source, target, points, bezier, rounded value
	extra                                   extraFields
}

type extraFields struct {
	id, sourceLabel, targetLabel, sourcePort, targetPort, sourceClip, targetClip   value
	sourceCompass, targetCompass, aside, anchor, labelLink, sourceLink, targetLink value
}

func (f *edgeFields) slot(key string) *value {
	switch key {
	case "source":
		return &f.source
	case "target":
		return &f.target
	case "rounded":
		return &f.rounded
	case "source_compass":
		return &f.extra.sourceCompass
	case "target_compass":
		return &f.extra.targetCompass
	case "aside":
		return &f.extra.aside
	case "anchor":
		return &f.extra.anchor
	case "label_link":
		return &f.extra.labelLink
	case "source_link":
		return &f.extra.sourceLink
	case "target_link":
		return &f.extra.targetLink
	case "points":
		return &f.points
	case "bezier":
		return &f.bezier
	case "id":
		return &f.extra.id
	case "source_label":
		return &f.extra.sourceLabel
	case "target_label":
		return &f.extra.targetLabel
	case "source_port":
		return &f.extra.sourcePort
	case "target_port":
		return &f.extra.targetPort
	case "source_clip":
		return &f.extra.sourceClip
	case "target_clip":
		return &f.extra.targetClip
	}
	return f.looks.slot(key)
}

func (r *reader) edges(list value) {
	r.d.Edges = make([]diagram.Edge, 0, r.length(list, "edges", limits.Edges))
	r.edgesOf(func(yield func(value) bool) {
		for _, item := range r.elements(list, "edges") {
			if !yield(item) {
				return
			}
		}
	})
}

func (r *reader) edgesOf(items iter.Seq[value]) {
	var f edgeFields
	slot := f.slot
	for item := range items {
		f = edgeFields{}
		if both, isPair := item.pair(); isPair {
			f.source, f.target = both[0], both[1]
		} else {
			r.fields(item, "an edge", slot)
		}
		if !f.source.present() || !f.target.present() {
			r.failf(item, "an edge needs a source and a target")
		}
		r.addEdge(r.edgeEnd(f.source), r.edgeEnd(f.target), &f, item)
	}
}

func (r *reader) addEdge(source, target diagram.End, f *edgeFields, at value) {
	if len(r.d.Edges) >= limits.Edges {
		r.fail(at, input.Exceeded(0, 0, "edges", limits.Edges))
	}
	e := diagram.Edge{Source: source, Target: target, Label: r.label(f.label, f.labelFormat),
		Style: readStyle(r, f.style, r.edgeStyles, (*checker).edgeStyle)}
	r.optional("bezier", f.bezier, func() { e.Route = r.route(f.bezier, true) })
	if e.Route == nil {
		r.optional("points", f.points, func() { e.Route = r.route(f.points, false) })
	}
	if e.Route != nil && f.rounded.is('t') {
		e.Route.Rounded = true
	} else {
		r.ignore("rounded", f.rounded)
	}
	if f.extra != (extraFields{}) || f.link.present() {
		e.Extra = r.edgeExtra(&f.extra, f.link)
	}
	r.file(&r.source.edges, len(r.d.Edges))
	r.d.Edges = append(r.d.Edges, e)
}

func (r *reader) edgeExtra(f *extraFields, link value) *diagram.EdgeExtra {
	clip := func(key string, id value) (group diagram.End) {
		r.optional(key, id, func() {
			if end := r.end(id); end < 0 {
				group = end
			} else {
				r.failf(id, "an edge can be clipped at a group only, and %.60q is a node", id.text())
			}
		})
		return group
	}
	compass := func(key string, name value) (point diagram.Compass) {
		r.optional(key, name, func() {
			point = checked(r, name, func(c *checker) diagram.Compass { return constant[diagram.Compass](c, compassNames, name.text()) })
		})
		return point
	}
	if f.id.present() && !f.id.is('"') {
		r.keep("id", f.id, respelling)
	}
	return &diagram.EdgeExtra{
		ID: r.text(f.id), Link: r.link(link), Anchor: r.word("anchor", f.anchor),
		SourceLabel: readObject(r, "source_label", f.sourceLabel, (*checker).label),
		TargetLabel: readObject(r, "target_label", f.targetLabel, (*checker).label),
		Aside:       readObject(r, "aside", f.aside, (*checker).label),
		SourcePort:  r.word("source_port", f.sourcePort), TargetPort: r.word("target_port", f.targetPort),
		SourceCompass: compass("source_compass", f.sourceCompass), TargetCompass: compass("target_compass", f.targetCompass),
		SourceClip: clip("source_clip", f.sourceClip), TargetClip: clip("target_clip", f.targetClip),
		LabelLink:  readObject(r, "label_link", f.labelLink, (*checker).link),
		SourceLink: readObject(r, "source_link", f.sourceLink, (*checker).link),
		TargetLink: readObject(r, "target_link", f.targetLink, (*checker).link),
	}
}

func (r *reader) route(list value, curved bool) *diagram.Route {
	route := &diagram.Route{Curved: curved}
	for _, p := range r.elements(list, "a route") {
		route.Points = append(route.Points, checked(r, p, func(c *checker) geom.Point { return c.point(r.pair(p)) }))
	}
	switch n := len(route.Points); {
	case n == 1:
		r.failf(list, "a route needs at least two points")
	case curved && n > 0 && n%3 != 1:
		r.failf(list, "bezier needs 3n+1 points, not %d", n)
	}
	if len(route.Points) == 0 || r.err != nil || r.scaled {
		return nil
	}
	return route
}
