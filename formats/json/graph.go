package json

import (
	"slices"

	"icconv/diagram"
	"icconv/formats/internal/simple"
	"icconv/geom"
	"icconv/internal/input"
	"icconv/internal/limits"
)

func readGraph(object value, places *locator) (*diagram.Diagram, error) {
	d := new(diagram.Diagram)
	d.Line, _ = places.locate(object.offset)
	r := reader{d: d, places: places, nodeStyles: map[string]*diagram.NodeStyle{}, edgeStyles: map[string]*diagram.EdgeStyle{},
		unshown: map[string]string{}, remarked: map[string]bool{}, ends: map[string]diagram.End{}}
	r.graph(object)
	if r.err != nil {
		return nil, r.err
	}
	r.source.attach(d)
	return d, nil
}

func (r *reader) graph(object value) {
	d := r.d
	var common looks
	var name, layout, directed, multigraph, attributes, nodes, edges, adjacency, elements, groups, crossings, embedding value
	r.fields(object, "a graph", slots(common.slot, map[string]*value{
		"name": &name, "layout": &layout, "directed": &directed, "multigraph": &multigraph, "graph": &attributes,
		"nodes": &nodes, "edges": &edges, "links": &edges, "adjacency": &adjacency, "elements": &elements,
		"groups": &groups, "crossings": &crossings, "embedding": &embedding,
	}))
	isCytoscape := !nodes.present() && elements.member("nodes").present()
	if isCytoscape {
		attributes, r.kept, d.Unshown = object.member("data"), slices.DeleteFunc(r.kept, func(a attribute) bool { return a.key == "data" }), nil
	} else if !nodes.present() && object.member("children").is('[') {
		r.kept, d.Unshown = nil, nil
		r.tree(object)
		return
	} else if !nodes.present() {
		r.failf(object, `a graph needs a list of "nodes"`)
	}
	r.byIcconv = layout.is('"') && multigraph.present() && groups.present()
	if !layout.is('"') {
		r.ignore("layout", layout)
	}
	if inner := r.graphAttributes(attributes); !name.present() {
		name = inner
	}
	d.Name, d.Directed = r.text(name), r.flag(directed)
	d.Label, d.Link = r.label(common.label, common.labelFormat), r.link(common.link)
	readObject(r, "style", common.style, func(c *checker, p *page) *page { c.page(p, d); return p })
	if !holdsGroups(groups) {
		r.ignore("groups", groups)
		groups = value{}
	}
	if !crossings.is('[') {
		r.ignore("crossings", crossings)
	}
	if !embedding.member("rotation").present() {
		r.ignore("embedding", embedding)
		embedding = value{}
	}
	if !isCytoscape {
		r.ignore("elements", elements)
	}
	if edges.present() {
		r.ignore("adjacency", adjacency)
	}
	r.source.graph = slices.Clone(r.takeKept())

	if isCytoscape {
		r.cytoscape(elements)
		return
	}
	r.naming = findNaming(nodes, edges)
	r.nodes(nodes)
	r.groups(groups)
	if adjacency.present() && !edges.present() {
		r.adjacency(adjacency)
	} else {
		r.edges(edges)
	}
	if embedding.present() && r.err == nil {
		r.embedding(embedding)
	}
	if crossings.is('[') && r.err == nil {
		r.crossings(crossings)
	}
}

// holdsGroups tells our groups from a list of the same name, such as the names for d3's colours.
func holdsGroups(list value) bool {
	first := list.first()
	return list.is('[') && (first.raw == "" || first.member("members").present() || first.member("id").present())
}

// slots looks a key up in named and then, unless it is nil, in others.
func slots(others func(string) *value, named map[string]*value) func(string) *value {
	return func(key string) *value {
		if slot := named[key]; slot != nil || others == nil {
			return slot
		}
		return others(key)
	}
}

func (r *reader) groups(list value) {
	count := r.length(list, "groups", limits.Vertices)
	if count > 0 {
		r.d.Groups = make([]diagram.Group, count)
	}
	memberLists := make([]value, count)
	var f box
	var members, frameValue value
	slot := slots(f.slot, map[string]*value{"members": &members, "frame": &frameValue})
	for i, object := range r.elements(list, "groups") {
		f, members, frameValue = box{}, value{}, value{}
		r.fields(object, "a group", slot)
		if !f.id.present() {
			r.failf(object, "a group needs an id")
		}
		g := &r.d.Groups[i]
		g.ID, g.Label, g.Link = r.text(f.id), r.label(f.label, f.labelFormat), r.link(f.link)
		g.Anchor = r.word("anchor", f.anchor)
		r.declare(g.ID, diagram.GroupEnd(i), object)
		g.Style = readStyle(r, f.style, r.nodeStyles, (*checker).nodeStyle)
		readObject(r, "frame", frameValue, func(c *checker, f *frame) *frame { c.frame(f, g); return f })
		g.Placed = f.x.present() && f.y.present() && f.width.present() && f.height.present()
		if g.Placed {
			g.Box = r.groupBox(&f)
		}
		memberLists[i] = members
		r.file(&r.source.groups, i)
	}
	if count > 0 && r.err == nil {
		r.nest(memberLists)
	}
}

func (r *reader) groupBox(f *box) geom.Rect {
	centre := checked(r, f.x, func(c *checker) geom.Point { return c.point(pair{r.float(f.x), r.float(f.y)}) })
	size := checked(r, f.width, func(c *checker) geom.Point { return c.point(pair{r.float(f.width), r.float(f.height)}) })
	if size.X < 0 || size.Y < 0 {
		r.failf(f.width, "a group's size cannot be negative")
	}
	return geom.RectAround(centre, geom.Size{W: size.X, H: size.Y})
}

// nest fills the groups and makes sure that they form a forest.
func (r *reader) nest(memberLists []value) {
	taken := map[diagram.End]bool{}
	for i, list := range memberLists {
		g := &r.d.Groups[i]
		for _, id := range r.elements(list, "members") {
			member := r.end(id)
			if taken[member] {
				r.failf(id, "%.60q is listed as a member twice; groups can nest but not overlap", id.text())
			}
			taken[member] = true
			if child, isGroup := member.Group(); isGroup {
				g.Groups = append(g.Groups, child)
			} else {
				g.Nodes = append(g.Nodes, int(member))
			}
		}
	}
	_, parent := r.d.Parents()
	for g := 0; g < len(parent) && r.err == nil; g++ {
		for above, depth := parent[g], 1; above >= 0 && r.err == nil; above, depth = parent[above], depth+1 {
			if above == g {
				r.failf(memberLists[g], "the group %.60q is inside itself", r.d.Groups[g].ID)
			} else if depth > limits.Depth {
				r.fail(memberLists[above], input.Exceeded(0, 0, "levels of nested groups", limits.Depth))
			}
		}
	}
}

func (r *reader) node(id value) int {
	v, isNode := r.end(id).Node()
	if !isNode {
		r.failf(id, "%.60q is a group, where a node is needed", id.text())
	}
	return v
}

func (r *reader) nodeList(list value, what string) (nodes []int) {
	for _, id := range r.elements(list, what) {
		nodes = append(nodes, r.node(id))
	}
	return nodes
}

func (r *reader) nodePair(v value) [2]int {
	both, ok := v.pair()
	if !ok {
		r.failf(v, `expected an edge, such as ["a", "b"]`)
		return [2]int{}
	}
	return [2]int{r.node(both[0]), r.node(both[1])}
}

// blame reports a fault in one of the lists that list holds.
func (r *reader) blame(list value, f *simple.Fault) {
	if f == nil {
		return
	}
	for i, item := range r.elements(list, "") {
		if i == f.List {
			r.failf(item, "%s", f.Message)
		}
	}
}

func (r *reader) embedding(object value) {
	var order, matching, outer value
	r.fields(object, "embedding", slots(nil, map[string]*value{"rotation": &order, "matching": &matching, "outer": &outer}))
	rotation := &diagram.Rotation{Outer: r.nodeList(outer, "outer"), Order: [][]int{}}
	if r.length(order, "vertices", limits.Vertices) != len(r.d.Nodes) {
		r.failf(object, "the rotation needs one list for each node")
	}
	for _, around := range r.elements(order, "rotation") {
		rotation.Order = append(rotation.Order, r.nodeList(around, "a node's rotation"))
	}
	if matching.present() {
		rotation.Matching = [][2]int{}
	}
	for _, edge := range r.elements(matching, "matching") {
		rotation.Matching = append(rotation.Matching, r.nodePair(edge))
	}
	if r.err == nil {
		r.blame(order, simple.RotationFault(r.d.Nodes, rotation.Order))
		r.blame(matching, simple.MatchingFault(r.d.Nodes, rotation.Order, rotation.Matching))
	}
	if r.err == nil {
		r.d.Rotation = rotation
		r.compareWithEdges(order)
	}
}

func (r *reader) compareWithEdges(order value) {
	partner := map[int]int{}
	for _, e := range r.d.Rotation.Matching {
		partner[e[0]], partner[e[1]] = e[1], e[0]
	}
	var listed []int
	for v, around := range simple.Neighbours(r.d) {
		listed = append(listed[:0], r.d.Rotation.Order[v]...)
		if w, matched := partner[v]; matched {
			listed = append(listed, w)
		}
		slices.Sort(listed)
		slices.Sort(around)
		if !slices.Equal(listed, around) {
			r.blame(order, &simple.Fault{List: v, Message: "this node's rotation does not list exactly its neighbours in the edges"})
			return
		}
	}
}

func (r *reader) crossings(list value) {
	crossings, used, disjoint := []diagram.Crossing{}, make([]bool, len(r.d.Nodes)), true
	for _, item := range r.elements(list, "crossings") {
		both, ok := item.pair()
		if !ok {
			r.failf(item, `a crossing must be two edges, such as [["a", "c"], ["b", "d"]]`)
			return
		}
		c := diagram.Crossing{r.nodePair(both[0]), r.nodePair(both[1])}
		if r.err != nil {
			return
		}
		for _, v := range [4]int{c[0][0], c[0][1], c[1][0], c[1][1]} {
			disjoint, used[v] = disjoint && !used[v], true
		}
		if disjoint || r.d.Rotation != nil {
			crossings = append(crossings, c)
		}
	}
	if r.err == nil && (disjoint || r.d.Rotation != nil) {
		r.d.Crossings = crossings
		if len(crossings) > 0 {
			r.blame(list, simple.CrossingFault(r.d.Nodes, simple.Neighbours(r.d), nil, crossings))
		}
	}
}
