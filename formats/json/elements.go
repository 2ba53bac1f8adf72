package json

import (
	"strconv"

	"icconv/diagram"
	"icconv/geom"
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
	id, x, y, width, height value
}

func (f *box) slot(key string) *value {
	switch key {
	case "id":
		return &f.id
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
	if !known {
		r.failf(id, "unknown id %.60q: it is not among the nodes or groups", id.text())
	}
	return end
}

type nodeFields struct {
	box
	pos, minSize, pinned, aside value
}

func (f *nodeFields) slot(key string) *value {
	switch key {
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
	r.d.Nodes = make([]diagram.Node, r.length(list, "vertices", limits.Vertices))
	r.ends = make(map[string]diagram.End, len(r.d.Nodes))
	var f nodeFields
	slot := f.slot
	for v, object := range r.elements(list, "nodes") {
		f = nodeFields{}
		r.fields(object, "a node", slot)
		n := &r.d.Nodes[v]
		if n.ID = r.text(f.id); !f.id.present() {
			n.ID = strconv.Itoa(v) // older node-link files refer to nodes by index
		}
		r.declare(n.ID, diagram.End(v), object)
		if f.labelFormat.present() || f.label.present() && f.label.text() != n.ID {
			if n.Label = r.label(f.label, f.labelFormat); n.Label != nil && !f.label.present() && n.Label.Text == "" {
				n.Label.Text = n.ID
			}
		}
		r.nodeGeometry(n, &f)
		n.Style = readStyle(r, f.style, r.nodeStyles, (*checker).nodeStyle)
		n.Aside, n.Link = readObject(r, "aside", f.aside, (*checker).label), r.link(f.link)
	}
	if r.err == nil {
		if r.scaled = r.positions.Place(r.d); !r.sized {
			r.d.Grid = r.positions.Grid(r.d)
		}
	}
}

func (r *reader) nodeGeometry(n *diagram.Node, f *nodeFields) {
	if both, ok := f.pos.pair(); ok && !f.x.present() && !f.y.present() {
		f.x, f.y = both[0], both[1] // networkx's own convention
	} else if f.pos.present() {
		r.ignore("pos", f.pos)
	}
	if f.x.present() != f.y.present() {
		r.failf(value{offset: max(f.x.offset, f.y.offset)}, "the node %.60q needs both x and y, or neither", n.ID)
	} else if f.x.present() {
		x, errX := r.positions.Number(f.x.text(), 0, 0)
		y, errY := r.positions.Number(f.y.text(), 0, 0)
		r.fail(f.x, errX)
		r.fail(f.y, errY)
		n.Exact = &geom.ExactPoint{X: x, Y: y}
	}
	n.Size, n.Pinned = r.size(&f.box), r.flag(f.pinned)
	n.FixedSize = n.Size.W > 0 && n.Size.H > 0
	r.sized = r.sized || f.width.present() || f.height.present()
	if f.minSize.present() && !n.FixedSize {
		n.Size = checked(r, f.minSize, func(c *checker) geom.Size { return c.size(r.pair(f.minSize)) })
	}
}

type edgeFields struct {
	looks
	source, target, key, points, bezier value
	extra                               extraFields
}

type extraFields struct {
	id, sourceLabel, targetLabel, sourcePort, targetPort, sourceClip, targetClip value
}

func (f *edgeFields) slot(key string) *value {
	switch key {
	case "source":
		return &f.source
	case "target":
		return &f.target
	case "key": // networkx numbers parallel edges
		return &f.key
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
	r.d.Edges = make([]diagram.Edge, r.length(list, "edges", limits.Edges))
	var f edgeFields
	slot := f.slot
	for i, object := range r.elements(list, "edges") {
		f = edgeFields{}
		r.fields(object, "an edge", slot)
		if !f.source.present() || !f.target.present() {
			r.failf(object, "an edge needs a source and a target")
		}
		r.d.Edges[i] = diagram.Edge{
			Source: r.end(f.source), Target: r.end(f.target), Label: r.label(f.label, f.labelFormat),
			Style: readStyle(r, f.style, r.edgeStyles, (*checker).edgeStyle), Route: r.route(&f),
		}
		if f.extra != (extraFields{}) || f.link.present() {
			r.d.Edges[i].Extra = r.edgeExtra(&f.extra, f.link)
		}
	}
}

func (r *reader) edgeExtra(f *extraFields, link value) *diagram.EdgeExtra {
	clip := func(id value) diagram.End {
		if !id.present() {
			return 0
		}
		end := r.end(id)
		if _, isGroup := end.Group(); !isGroup {
			r.failf(id, "an edge can be clipped at a group only, and %.60q is a node", id.text())
		}
		return end
	}
	return &diagram.EdgeExtra{
		ID: r.text(f.id), Link: r.link(link),
		SourceLabel: readObject(r, "source_label", f.sourceLabel, (*checker).label),
		TargetLabel: readObject(r, "target_label", f.targetLabel, (*checker).label),
		SourcePort:  r.text(f.sourcePort), TargetPort: r.text(f.targetPort),
		SourceClip: clip(f.sourceClip), TargetClip: clip(f.targetClip),
	}
}

func (r *reader) route(f *edgeFields) *diagram.Route {
	list, curved := f.points, f.bezier.present()
	if curved {
		list = f.bezier
	}
	if !list.present() || r.scaled {
		return nil
	}
	route := &diagram.Route{Curved: curved}
	for _, p := range r.elements(list, "a route") {
		route.Points = append(route.Points, checked(r, p, func(c *checker) geom.Point { return c.point(r.pair(p)) }))
	}
	switch n := len(route.Points); {
	case n == 0:
		return nil
	case n == 1:
		r.failf(list, "a route needs at least two points")
	case curved && n%3 != 1:
		r.failf(list, "bezier needs 3n+1 points, not %d", n)
	}
	return route
}
