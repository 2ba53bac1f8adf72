package pipeline

import (
	"cmp"
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/place/flow"
	"icconv/internal/render/measure"
	"icconv/internal/render/shape"
	"icconv/internal/route"
)

// Graphviz's defaults, in points.
const usualNodeSep, usualRankSep = 18, 36

// filler stands in [layering.nodes] for a box that only keeps an empty lane open.
const filler = diagram.End(math.MinInt)

// A layering states a diagram as a flow problem. A group that is closed, rigid or empty is one node of it.
type layering struct {
	flow.Problem
	heading
	d       *diagram.Diagram
	fonts   *measure.Fonts
	routing route.Options

	nodes   []diagram.End // what each of the problem's nodes is
	edges   []layeredEdge
	ranks   []diagram.RankSet
	nodeOf  map[diagram.End]int // has no open groups
	frameOf []int               // each group's index in the problem
	tables  map[int]*laneTable
	names   map[string]int

	parentOfNode, parentOfGroup []int
}

// A layeredEdge is one of the diagram's edges. It is turned if the flow runs from its target to its source.
type layeredEdge struct {
	index  int
	turned bool
}

func (j *job) newLayering() *layering {
	d, wishes := j.d, &j.d.Wishes
	l := &layering{heading: headingOf(d.Flow), d: d, fonts: j.fonts, nodeOf: make(map[diagram.End]int, len(d.Nodes)), tables: map[int]*laneTable{}, names: map[string]int{"": 0}}
	l.parentOfNode, l.parentOfGroup = d.Parents()
	l.routing = route.Options{Shape: j.flowShape(), LoopSide: geom.Point{X: 1}, Amend: true}
	if l.isSideways() {
		l.routing.LoopSide = geom.Point{Y: 1}
	}
	l.Problem = flow.Problem{NodeSep: cmp.Or(wishes.NodeSep, usualNodeSep), RowSep: cmp.Or(wishes.RankSep, usualRankSep),
		EvenRows: wishes.EqualRankSep, Concentrate: wishes.Concentrate, LocalRanks: d.Format == "dot" && !wishes.GlobalRanks,
		Shape: map[diagram.EdgeShape]flow.Shape{diagram.EdgesOrtho: flow.Ortho, diagram.EdgesPolyline: flow.Polyline, diagram.EdgesStraight: flow.Straight}[l.routing.Shape],
		Seed:  j.Seed, Effort: j.effort(), Progress: reporter(j.Progress, "laying out")}
	l.addPage()
	l.addGroups()
	l.addNodes(j.Incremental)
	l.previousToPoints()
	l.addEdges()
	l.addRanks()
	return l
}

// named numbers names from 1; the empty one is 0.
func (l *layering) named(name string) int {
	if _, known := l.names[name]; !known {
		l.names[name] = len(l.names)
	}
	return l.names[name]
}

func (l *layering) parentOf(end diagram.End) int {
	if g, isGroup := end.Group(); isGroup {
		return l.parentOfGroup[g]
	}
	return l.parentOfNode[end]
}

// isSolid reports whether a group moves as one piece.
func (l *layering) isSolid(g int) bool {
	group := &l.d.Groups[g]
	return (group.Closed || group.Rigid && (group.Lanes == nil || len(group.Nodes)+len(group.Groups) == 0)) && group.Placed && l.d.PlacedWithin(g)
}

// shownAs returns the outermost solid group around an end, or the end itself.
func (l *layering) shownAs(end diagram.End) diagram.End {
	for g := l.parentOf(end); g >= 0; g = l.parentOfGroup[g] {
		if l.isSolid(g) {
			end = diagram.GroupEnd(g)
		}
	}
	return end
}

// frameAround returns the problem's group for a node or group, and its tier if that is in a table.
func (l *layering) frameAround(end diagram.End) int {
	g := l.parentOf(end)
	if g < 0 {
		return flow.NoGroup
	}
	if table := l.tables[g]; table != nil {
		return table.laneAt(l.in(l.d.EndBox(end).Centre()).X)
	}
	return l.frameOf[g]
}

func (l *layering) addGroups() {
	l.frameOf = slices.Repeat([]int{flow.NoGroup}, len(l.d.Groups))
	var visit func(g int)
	visit = func(g int) {
		group := &l.d.Groups[g]
		if l.isSolid(g) || len(group.Nodes)+len(group.Groups) == 0 {
			return
		}
		l.frameOf[g] = len(l.Groups)
		l.Groups = append(l.Groups, flow.Group{Parent: l.frameAround(diagram.GroupEnd(g))})
		if group.Lanes != nil && group.Placed && l.d.PlacedWithin(g) {
			l.tables[g] = l.addTable(g)
		} else {
			group.Rigid, group.Lanes = false, nil
			l.frame(&l.Groups[l.frameOf[g]], group)
		}
		for _, inner := range group.Groups {
			visit(inner)
		}
	}
	for g, parent := range l.parentOfGroup {
		if parent < 0 {
			visit(g)
		}
	}
}

func (l *layering) frame(f *flow.Group, group *diagram.Group) {
	margins, leastWidth := route.GroupMargins(group, l.fonts)
	f.Margins, f.Least = l.rectIn(margins.Around(geom.Rect{})), l.size(geom.Size{W: leastWidth})
	side, slide := geom.Point{Y: 1}, [...]float64{diagram.AlignLeft: -1, diagram.AlignRight: 1}[group.TitleAlign]
	if group.TitleBelow {
		side.Y = -1
	}
	inset, along := l.size(geom.Size{W: route.TitleInsetX, H: route.TitleInsetY}), l.in(geom.Point{X: slide})
	f.Title = flow.Title{Size: l.size(l.fonts.Label(group.Label)), Side: l.in(side), Along: (1 + along.X + along.Y) / 2, Inset: geom.Point{X: inset.W, Y: inset.H}}
}

func (l *layering) addNodes(incremental bool) {
	d := l.d
	loops := map[diagram.End][]int{}
	for i := range d.Edges {
		if e := &d.Edges[i]; e.Source == e.Target {
			loops[e.Source] = append(loops[e.Source], i)
		}
	}
	add := func(end diagram.End) {
		end = l.shownAs(end)
		if _, known := l.nodeOf[end]; known {
			return
		}
		var node flow.Node
		placed := false
		if g, isGroup := end.Group(); isGroup {
			node, placed = l.groupNode(&d.Groups[g], l.isSolid(g)), d.Groups[g].Placed
		} else {
			node, placed = l.node(&d.Nodes[end], loops[end]), d.Nodes[end].Placed
		}
		centre := l.in(d.EndBox(end).Centre())
		if incremental && placed {
			node.Previous = &centre
		}
		node.Group = l.frameAround(end)
		for inner := end; l.parentOf(inner) >= 0 && node.Tier == 0; inner = diagram.GroupEnd(l.parentOf(inner)) {
			if table := l.tables[l.parentOf(inner)]; table != nil {
				node.Table, node.Tier = table.frame, table.tierAt(l.in(d.EndBox(inner).Centre()).Y)
			}
		}
		l.nodeOf[end] = len(l.nodes)
		l.nodes, l.Nodes = append(l.nodes, end), append(l.Nodes, node)
	}
	for v := range d.Nodes {
		add(diagram.End(v))
	}
	for g := range d.Groups {
		if l.frameOf[g] == flow.NoGroup {
			add(diagram.GroupEnd(g))
		}
	}
	for g := range d.Groups {
		if table := l.tables[g]; table != nil {
			table.fill(l)
		}
	}
}

// previousToPoints takes positions for inches if they would else put all the nodes on one spot, as those
// that people write in DOT do.
func (l *layering) previousToPoints() {
	const pointsPerInch, leastSide = 72, 30
	var places []geom.Point
	for _, n := range l.Nodes {
		if n.Previous != nil {
			places = append(places, *n.Previous)
		}
	}
	if size := geom.Bounds(places...).Size(); max(size.W, size.H) >= leastSide {
		return
	}
	for _, n := range l.Nodes {
		if n.Previous != nil {
			*n.Previous = n.Previous.Scale(pointsPerInch)
		}
	}
}

func (l *layering) node(n *diagram.Node, loops []int) flow.Node {
	footprint := l.fonts.Footprint(n)
	if loops != nil {
		footprint = footprint.Union(route.LoopRoom(l.d, loops, l.fonts, l.routing).Around(n.Box()))
	}
	node := flow.Node{Size: l.size(n.Size), Footprint: l.rectIn(geom.Rect{Min: footprint.Min.Sub(n.Pos), Max: footprint.Max.Sub(n.Pos)})}
	l.outline(&node, shape.Of(n), n.Pos)
	ordering := l.d.Wishes.Ordering
	if n.Wishes != nil {
		node.Column, ordering = l.named(n.Wishes.Column), cmp.Or(ordering, n.Wishes.Ordering)
	}
	node.OrderedOut, node.OrderedIn = ordering == diagram.OrderingOut, ordering == diagram.OrderingIn
	return node
}

// outline tells a node what lies within it.
func (l *layering) outline(node *flow.Node, outline shape.Figure, centre geom.Point) {
	const (
		depth      = 18  // from the outline to where the edges seem to come from
		widthShare = 0.8 // of the outline's width there: corners may be round
	)
	reach := func(from, way geom.Point) float64 {
		from = centre.Add(l.out(from))
		return outline.Exit(from, l.out(way)).Sub(from).Len()
	}
	core := geom.Point{X: node.Size.W / 2, Y: max(0, min(reach(geom.Point{}, geom.Point{Y: 1}), reach(geom.Point{}, geom.Point{Y: -1}))-depth)}
	for _, y := range [2]float64{-core.Y, core.Y} {
		core.X = min(core.X, reach(geom.Point{Y: y}, geom.Point{X: 1}), reach(geom.Point{Y: y}, geom.Point{X: -1}))
	}
	core.X *= widthShare
	node.Core, node.Holds = core, func(p geom.Point) bool { return outline.Contains(centre.Add(l.out(p))) }
}

func (l *layering) groupNode(group *diagram.Group, solid bool) flow.Node {
	const emptyWidth, emptyHeight = 60, 36
	size := group.Box.Size()
	if group.Closed && group.ClosedSize.W > 0 {
		size = group.ClosedSize
	} else if !solid {
		title := l.fonts.Label(group.Label)
		size = geom.Size{W: max(cmp.Or(group.ClosedSize.W, emptyWidth), title.W+2*route.TitleInsetX), H: max(cmp.Or(group.ClosedSize.H, emptyHeight), title.H+2*route.TitleInsetY)}
	}
	box := geom.RectAround(geom.Point{}, size)
	node := flow.Node{Size: l.size(size), Footprint: l.rectIn(box)}
	l.outline(&node, shape.Box(box), geom.Point{})
	return node
}

// holds reports whether an end lies in a group, at any depth.
func (l *layering) holds(outer, end diagram.End) bool {
	g, isGroup := outer.Group()
	for p := l.parentOf(end); isGroup && p >= 0; p = l.parentOfGroup[p] {
		if p == g {
			return true
		}
	}
	return false
}

func (l *layering) addRanks() {
	for _, set := range l.d.Wishes.Ranks {
		ranks := flow.RankSet{Within: flow.NoGroup, First: set.Kind == diagram.RankMin || set.Kind == diagram.RankSource,
			Last: set.Kind == diagram.RankMax || set.Kind == diagram.RankSink, Alone: set.Kind == diagram.RankSource || set.Kind == diagram.RankSink}
		for _, v := range set.Nodes {
			ranks.Nodes = append(ranks.Nodes, l.nodeOf[l.shownAs(diagram.End(v))])
		}
		if ranks.Nodes == nil {
			continue
		}
		// Without newrank, first and last are those of the group that holds the set.
		for g := l.parentOfNode[set.Nodes[0]]; g >= 0 && ranks.Within == flow.NoGroup && !l.d.Wishes.GlobalRanks; g = l.parentOfGroup[g] {
			if !slices.ContainsFunc(set.Nodes, func(v int) bool { return !l.holds(diagram.GroupEnd(g), diagram.End(v)) }) {
				ranks.Within = l.frameOf[g]
			}
		}
		l.Ranks, l.ranks = append(l.Ranks, ranks), append(l.ranks, set)
	}
}
