package pipeline

// This file keeps whole what moves as one piece: a rigid group, or a frame with all that lies on it.

import (
	"slices"

	"icconv/diagram"
	"icconv/geom"
)

// pieces holds a diagram's rigid parts during a layout. Each frame stands as a rigid group meanwhile, so that no engine
// or router need know of frames.
type pieces struct {
	d       *diagram.Diagram
	groups  []diagram.Group // the diagram's own, with their members as read
	frames  []heldFrame     // one for each further group
	ends    [][2]diagram.End
	courses []innerCourse
}

// A heldFrame is a frame's node as it was read. A speck at its centre stands in for it.
type heldFrame struct {
	index int
	node  diagram.Node
}

// An innerCourse is an edge within a piece, as it was read.
type innerCourse struct {
	edge, piece int
	boxes       [3]geom.Rect // of the piece, the source and the target
	route       *diagram.Route
	labels      []*geom.Point // for each of edgeLabels
}

// holdPieces must come before the input's drawing is forgotten. The grid layouts and strict ones promise where every
// node is, and have no pieces.
func (j *job) holdPieces() *pieces {
	d := j.d
	p := &pieces{d: d}
	if !fromYEd(d) || j.engine.onGrid || j.Strict || d.Grid != nil {
		return p
	}
	frames := findFrames(d)
	for _, f := range frames {
		style := d.Nodes[f.node].Style
		d.Page.EdgesOnTop = d.Page.EdgesOnTop || style != nil && style.Fill.A > 0 // or the fill would hide the edges on it
	}
	if j.engine.keepsPlaces && j.Edges == "" {
		return p
	}
	if len(frames) > 0 {
		j.groupFrames(p, frames)
	}
	if j.Edges == "" {
		p.recordCourses()
	}
	return p
}

func (j *job) groupFrames(p *pieces, frames []frame) {
	d := j.d
	ofNode, _ := d.Parents()
	p.groups, d.Groups = d.Groups, slices.Clone(d.Groups)
	groupOf, linked := map[diagram.End]diagram.End{}, map[diagram.End]bool{}
	for _, e := range d.Edges {
		linked[e.Source], linked[e.Target] = true, true
		p.ends = append(p.ends, [2]diagram.End{e.Source, e.Target})
	}
	for _, f := range frames {
		n, end := &d.Nodes[f.node], diagram.End(f.node)
		group := diagram.Group{ID: n.ID, Nodes: []int{f.node}, Style: n.Style, Box: n.Box(), Placed: true, Rigid: true}
		if title := j.fonts.NodeLabel(n); n.Label != nil && !title.Empty() {
			group.Label = new(*n.Label)
			group.Label.At = new(title.Box.Centre())
		}
		for _, member := range f.content {
			if inner, isFrame := groupOf[member]; isFrame {
				member = inner
			}
			if g, isGroup := member.Group(); isGroup {
				group.Groups = append(group.Groups, g)
			} else {
				group.Nodes = append(group.Nodes, int(member))
			}
			if !linked[end] { // else the box must stay the node's, as edges end on it
				group.Box = group.Box.Union(d.EndBox(member)).Union(j.fonts.Footprint(n))
			}
		}
		if at := ofNode[f.node]; at >= 0 {
			parent := &d.Groups[at]
			parent.Nodes = slices.DeleteFunc(slices.Clone(parent.Nodes), func(v int) bool { return slices.Contains(group.Nodes, v) })
			parent.Groups = slices.DeleteFunc(slices.Clone(parent.Groups), func(g int) bool { return slices.Contains(group.Groups, g) })
			parent.Groups = append(parent.Groups, len(d.Groups))
		}
		groupOf[end] = diagram.GroupEnd(len(d.Groups))
		d.Groups, p.frames = append(d.Groups, group), append(p.frames, heldFrame{f.node, *n})
		const speck = 0.01
		*n = diagram.Node{ID: n.ID, Label: &diagram.Label{}, Style: &diagram.NodeStyle{Invisible: true}, Wishes: n.Wishes,
			Pos: n.Pos, Exact: n.Exact, Size: geom.Size{W: speck, H: speck}, FixedSize: true, Placed: true}
	}
	for i := range d.Edges {
		for _, end := range [2]*diagram.End{&d.Edges[i].Source, &d.Edges[i].Target} {
			if group, isFrame := groupOf[*end]; isFrame {
				*end = group
			}
		}
	}
	if last := len(d.Groups) - 1; !j.engine.keepsPlaces && len(d.Edges) > 0 && p.holdsAllEdges(last) {
		j.warnf("the whole graph lies on the node %.60q and moves with it as one piece; make that node a group to have the graph laid out", d.Groups[last].ID)
	}
}

// pieceOf returns a function that gives the outermost rigid group at or around an end, or -1.
func (p *pieces) pieceOf() func(diagram.End) int {
	ofNode, ofGroup := p.d.Parents()
	return func(end diagram.End) int {
		g, isGroup := end.Group()
		if !isGroup {
			g = ofNode[end]
		}
		piece := -1
		for ; g >= 0; g = ofGroup[g] {
			if p.d.Groups[g].Rigid && p.d.Groups[g].Placed {
				piece = g
			}
		}
		return piece
	}
}

func (p *pieces) holdsAllEdges(piece int) bool {
	pieceOf := p.pieceOf()
	return !slices.ContainsFunc(p.d.Edges, func(e diagram.Edge) bool { return pieceOf(e.Source) != piece || pieceOf(e.Target) != piece })
}

func edgeLabels(e *diagram.Edge) []*diagram.Label {
	labels := []*diagram.Label{e.Label}
	if e.Extra != nil {
		labels = append(labels, e.Extra.SourceLabel, e.Extra.TargetLabel, e.Extra.Aside)
	}
	return slices.DeleteFunc(labels, func(l *diagram.Label) bool { return l == nil })
}

func (p *pieces) boxesOf(piece int, e *diagram.Edge) [3]geom.Rect {
	return [3]geom.Rect{p.d.Groups[piece].Box, p.d.EndBox(e.Source), p.d.EndBox(e.Target)}
}

func (p *pieces) recordCourses() {
	pieceOf := p.pieceOf()
	for i := range p.d.Edges {
		e := &p.d.Edges[i]
		piece := pieceOf(e.Source)
		if piece < 0 || piece != pieceOf(e.Target) {
			continue
		}
		course := innerCourse{edge: i, piece: piece, boxes: p.boxesOf(piece, e), route: e.Route}
		for _, l := range edgeLabels(e) {
			course.labels = append(course.labels, l.At)
		}
		p.courses = append(p.courses, course)
	}
}

// carryCourses gives the edges within each piece their old routes and label places, moved along. An engine that has
// rearranged a piece, as flow does with swimlanes, keeps its own.
func (p *pieces) carryCourses() {
	const slack = 1e-6
	rearranged := map[int]bool{}
	shiftOf := func(c *innerCourse) geom.Point { return p.d.Groups[c.piece].Box.Min.Sub(c.boxes[0].Min) }
	for i := range p.courses {
		c := &p.courses[i]
		for k, box := range p.boxesOf(c.piece, &p.d.Edges[c.edge]) {
			if box.Max.Sub(c.boxes[k].Max).Sub(shiftOf(c)).Len() > slack {
				rearranged[c.piece] = true
			}
		}
	}
	for i := range p.courses {
		c := &p.courses[i]
		if rearranged[c.piece] {
			continue
		}
		e, shift := &p.d.Edges[c.edge], shiftOf(c)
		if c.route != nil {
			e.Route = &diagram.Route{Curved: c.route.Curved, Rounded: c.route.Rounded}
			for _, point := range c.route.Points {
				e.Route.Points = append(e.Route.Points, point.Add(shift))
			}
		} else if e.Source != e.Target {
			e.Route = &diagram.Route{Points: []geom.Point{p.d.EndBox(e.Source).Centre(), p.d.EndBox(e.Target).Centre()}}
		}
		for k, l := range edgeLabels(e) {
			if at := c.labels[k]; at != nil {
				l.At = new(at.Add(shift))
			}
		}
	}
}

// release makes nodes of the frames again.
func (p *pieces) release() {
	d := p.d
	if p.frames == nil {
		return
	}
	for _, f := range p.frames {
		if moved := d.Nodes[f.index].Pos; moved != f.node.Pos {
			f.node.MoveTo(moved)
		}
		d.Nodes[f.index] = f.node
	}
	for i, ends := range p.ends {
		d.Edges[i].Source, d.Edges[i].Target = ends[0], ends[1]
	}
	d.Groups = d.Groups[:len(p.groups)]
	for g := range d.Groups {
		d.Groups[g].Nodes, d.Groups[g].Groups = p.groups[g].Nodes, p.groups[g].Groups
	}
}
