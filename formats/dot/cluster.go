package dot

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/geom"
)

func (s *subgraph) isCluster() bool {
	return s.parent != nil && (strings.HasPrefix(strings.ToLower(s.name), "cluster") || truth(s.graphAttrs.get("cluster")))
}

// within reports whether the cluster s is outer or lies in it. Nil is the whole graph.
func (s *subgraph) within(outer *subgraph) bool {
	for s != nil && s != outer {
		s = s.parent.cluster
	}
	return s == outer
}

// groups makes a group of each cluster that holds a node. As in dot, a node stays with the first cluster that names it.
func (in *interpreter) groups(doc *document) {
	d := in.d
	mode := doc.subgraphs[0].graphAttrs.get("clusterrank")
	if len(doc.subgraphs) == 1 || mode == "none" || mode == "global" {
		return
	}
	home, torn := make([]*subgraph, len(doc.nodes)), make([]bool, len(doc.nodes))
	for _, s := range doc.subgraphs[1:] {
		if s.cluster = s.parent.cluster; s.isCluster() {
			s.cluster = s
		}
		for _, v := range s.mentions {
			if s.cluster.within(home[v]) {
				home[v] = s.cluster
			} else if !home[v].within(s.cluster) && !torn[v] {
				torn[v] = true
				d.NoteUnshown("memberships in a second cluster")
			}
		}
	}
	for _, s := range home {
		for ; s != nil && s.group == 0; s = s.parent.cluster {
			s.group = -1
		}
	}
	if !slices.ContainsFunc(doc.subgraphs, func(s *subgraph) bool { return s.group != 0 }) {
		return
	}
	taken := make(map[string]int, len(d.Nodes))
	for i := range d.Nodes {
		taken[d.Nodes[i].ID] = 1
	}
	for _, s := range doc.subgraphs {
		if s.group == 0 {
			continue
		}
		g := in.group(s)
		for base := g.ID; taken[g.ID] > 0; {
			taken[base]++
			g.ID = base + "_" + strconv.Itoa(taken[base])
		}
		if outer := s.parent.cluster; outer != nil {
			d.Groups[outer.group-1].Groups = append(d.Groups[outer.group-1].Groups, len(d.Groups))
		}
		if in.clusters != nil && s.name != "" {
			in.clusters[s.name] = len(d.Groups)
		}
		d.Groups = append(d.Groups, g)
		s.group, taken[g.ID] = len(d.Groups), 1
	}
	for v, s := range home {
		if s != nil {
			d.Groups[s.group-1].Nodes = append(d.Groups[s.group-1].Nodes, v)
		}
	}
}

func (in *interpreter) group(s *subgraph) diagram.Group {
	a, names := s.graphAttrs, names{graph: s.name}
	// Geometry is never inherited.
	own := func(name string) string {
		if at := a.find(name); at != s.parent.graphAttrs.find(name) {
			return at.value
		}
		return ""
	}
	g := diagram.Group{ID: cmp.Or(s.name, "cluster"), Style: in.clusterStyle(a),
		Label:      in.label(a, "label", in.font(a, "font", diagram.Font{}), names, own("lp")),
		TitleBelow: verticalSide(a) == diagram.AlignBottom, TitleAlign: justification(a)}
	names.label = valueOf(g.Label).Text
	g.Link = in.link(a, "", nil, names)
	if id := a.get("id"); own("id") != "" || strings.Contains(id, `\G`) { // ids must differ
		g.Anchor = in.expand(id, names)
	}
	if margin := a.find("margin"); margin != s.parent.graphAttrs.find("margin") || s.parent.parent != nil && margin != in.pageMargin {
		size, given := in.pair(margin, 1)
		g.Margin, g.HasMargin = size.W, given
	}
	if bb := floats(own("bb")); len(bb) == 4 {
		g.Box, g.Placed = geom.Rect{Min: geom.Point{X: bb[0], Y: min(bb[1], bb[3])}, Max: geom.Point{X: bb[2], Y: max(bb[1], bb[3])}}, true
	}
	return g
}
