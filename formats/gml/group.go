package gml

// This file reads groups: yEd's, which are nodes that others name as their gid, and OGDF's tree of clusters.

import (
	"cmp"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/yed"
	"icconv/geom"
	"icconv/internal/limits"
)

func (r *reader) group(e *entry, closed bool) diagram.Group {
	g := diagram.Group{Link: link(e), Closed: closed}
	graphics := e.sublist("graphics")
	if graphics != nil {
		g.Style = r.nodeStyles.Of(r.boxStyle(graphics, diagram.ShapeRectangle))
		size := r.size(graphics, "w", "h")
		g.Box, g.Placed = geom.RectAround(r.pointOf(graphics), size), hasPoint(graphics) && size.W > 0 && size.H > 0
		if closed {
			g.ClosedSize = size
		}
	}
	if closed {
		g.ClosedSize = geom.Size{W: cmp.Or(g.ClosedSize.W, yed.FolderSide), H: cmp.Or(g.ClosedSize.H, yed.FolderSide)}
	}
	for i, given := range r.labelsOf(e) {
		switch {
		case i > 0:
			r.d.NoteUnshown("further labels")
		case given.label.Text != "":
			yed.SetTitle(&g, given.label, given.graphics.text("anchor"), given.graphics.text("autoSizePolicy"))
		}
	}
	return g
}

func (r *reader) adopt(group int, member diagram.End) {
	g := &r.d.Groups[group]
	if inner, isGroup := member.Group(); isGroup {
		g.Groups = append(g.Groups, inner)
	} else {
		g.Nodes = append(g.Nodes, int(member))
	}
}

// nest fills the groups and makes sure that they form a forest.
func (r *reader) nest(clusters *entry) {
	d, held, warned := r.d, map[diagram.End]bool{}, false
	for _, el := range r.elements {
		group := el.within
		if g, isGroup := r.index[el.gid].Group(); isGroup && el.gid != "" {
			group = g
		} else if el.gid != "" && len(d.Groups) > 0 && !warned { // with no groups, gid is the author's own attribute
			line, _ := r.file.position(el.at)
			d.Warnf(line, "the gid of this node, %.40q, names no group", el.gid)
			warned = true
		}
		if group >= 0 {
			r.adopt(group, el.end)
			held[el.end] = true
		}
	}
	if clusters.isList() {
		r.clusters = clusters.at
		taken := map[string]bool{}
		for _, el := range r.elements {
			taken[d.EndID(el.end)] = true
		}
		r.cluster(clusters, -1, held, taken)
	}
	_, parent := d.Parents()
	for _, el := range r.elements {
		g, isGroup := el.end.Group()
		for above, depth := g, 0; isGroup && r.err == nil && parent[above] >= 0; above, depth = parent[above], depth+1 {
			if parent[above] == g {
				r.fail(r.file.malformed(el.at, "the group %.40q is inside itself", el.id))
			} else if depth == limits.Depth {
				r.fail(r.file.exceeded(el.at, "levels of nested groups", limits.Depth))
			}
		}
	}
}

// cluster reads the members of one of OGDF's clusters into a group, which is -1 for the root.
func (r *reader) cluster(e *entry, group int, held map[diagram.End]bool, taken map[string]bool) {
	d := r.d
	for _, item := range e.list() {
		switch {
		case r.err != nil:
		case item.is("cluster") && item.isList() && len(d.Groups) == limits.Vertices:
			r.fail(r.file.exceeded(item.at, "groups", limits.Vertices))
		case item.is("cluster") && item.isList():
			inner := len(d.Groups)
			id := "cluster" + cmp.Or(item.text("id"), strconv.Itoa(inner+1))
			for taken[id] {
				id += "_" + strconv.Itoa(inner+1)
			}
			taken[id], r.ends[item.at] = true, diagram.GroupEnd(inner)
			d.Groups = append(d.Groups, r.clusterGroup(item, id))
			if group >= 0 {
				r.adopt(group, diagram.GroupEnd(inner))
			}
			r.cluster(item, inner, held, taken)
		case item.is("vertex") || item.is("node"):
			v, known := r.index[idText(item)]
			if !known {
				v, known = r.index[strings.TrimPrefix(item.content(), "v")]
			}
			if !known || v < 0 {
				r.fail(r.file.malformed(item.at, "the vertex %.40q of this cluster is no node of the graph", item.content()))
			} else if held[v] {
				r.fail(r.file.malformed(item.at, "the vertex %.40q is in two clusters; clusters can nest but not overlap", item.content()))
			} else if group >= 0 {
				r.adopt(group, v)
			}
			held[v] = true
		}
	}
}

func (r *reader) clusterGroup(e *entry, id string) diagram.Group {
	g := diagram.Group{ID: id}
	if text := e.text("label"); text != "" {
		g.Label = &diagram.Label{Text: text}
	}
	if graphics := e.sublist("graphics"); graphics != nil {
		pen := r.pen(graphics.text("color"), "", graphics.float("lineWidth"))
		g.Style = r.nodeStyles.Of(diagram.NodeStyle{Pen: pen, Fill: yed.Color(graphics.text("fill"), false)})
		corner, size := r.pointOf(graphics), r.size(graphics, "width", "height")
		g.Box, g.Placed = geom.Bounds(corner, corner.Add(geom.Point{X: size.W, Y: -size.H})), size.W > 0 && size.H > 0
	}
	return g
}
