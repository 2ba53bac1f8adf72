package pipeline

import (
	"cmp"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
	"icconv/internal/route"
)

// A boxProblem states a diagram as a problem of boxes. A swimlane table or a closed folder is one box.
type boxProblem struct {
	arrange.Problem
	d       *diagram.Diagram
	ofNode  []arrange.End
	ofGroup []arrange.End
	solid   []int // the groups that are boxes, which come first among the vertices
}

func (j *job) newBoxProblem() *boxProblem {
	d := j.d
	j.fonts.SizeNodes(d)
	b := &boxProblem{d: d, ofNode: make([]arrange.End, len(d.Nodes)), ofGroup: make([]arrange.End, len(d.Groups))}
	b.Seed, b.Effort, b.Progress = j.Seed, j.effort(), reporter(j.Progress, "laying out")
	b.Flow = [...]geom.Point{diagram.Down: {Y: -1}, diagram.Right: {X: 1}, diagram.Up: {Y: 1}, diagram.Left: {X: -1}}[d.Flow]
	parentOfNode, parentOfGroup := d.Parents()
	hidden := make([]bool, len(d.Nodes))
	var visit func(g int, within *arrange.End)
	visit = func(g int, within *arrange.End) {
		group := &d.Groups[g]
		if within == nil && (group.Rigid || group.Closed) && group.Placed && d.PlacedWithin(g) {
			within = &arrange.End{Index: len(b.Sizes)}
			size := group.Box.Size()
			b.solid, b.Sizes = append(b.solid, g), append(b.Sizes, geom.Size{W: max(size.W, group.ClosedSize.W), H: max(size.H, group.ClosedSize.H)})
		}
		if within != nil {
			b.ofGroup[g] = *within
			for _, v := range group.Nodes {
				b.ofNode[v], hidden[v] = *within, true
			}
		} else {
			group.Rigid, group.Lanes = false, nil
			b.ofGroup[g] = arrange.End{Index: len(b.Groups), Group: true}
			size := group.ClosedSize
			b.Groups = append(b.Groups, arrange.Group{Title: j.fonts.Label(group.Label), TitleBelow: group.TitleBelow,
				TitleAt:   [...]float64{diagram.AlignLeft: -1, diagram.AlignRight: 1}[group.TitleAlign],
				EmptySize: geom.Size{W: cmp.Or(size.W, 60), H: cmp.Or(size.H, 36)}})
			if group.HasMargin {
				b.Groups[len(b.Groups)-1].Padding = min(max(group.Margin, leastMargin), longestWish)
			}
		}
		for _, inner := range group.Groups {
			visit(inner, within)
		}
	}
	for g, parent := range parentOfGroup {
		if parent < 0 {
			visit(g, nil)
		}
	}
	for v := range d.Nodes {
		if !hidden[v] {
			b.ofNode[v], b.Sizes = arrange.End{Index: len(b.Sizes)}, append(b.Sizes, separated(j.fonts.Room(&d.Nodes[v]), d.Wishes.Separation))
			b.adopt(parentOfNode[v], b.ofNode[v])
		}
	}
	for g, parent := range parentOfGroup {
		b.adopt(parent, b.ofGroup[g])
	}
	b.addEdges(j)
	return b
}

// Bounds on what a file may wish, in points.
const (
	leastMargin = 1 // keeps a group's outline off its members'
	longestWish = 1e5
)

func separated(size, separation geom.Size) geom.Size {
	return geom.Size{W: size.W + 2*min(max(separation.W, 0), longestWish), H: size.H + 2*min(max(separation.H, 0), longestWish)}
}

func (b *boxProblem) adopt(parent int, child arrange.End) {
	if parent < 0 || !b.ofGroup[parent].Group {
		return
	}
	if group := &b.Groups[b.ofGroup[parent].Index]; child.Group {
		group.Groups = append(group.Groups, child.Index)
	} else {
		group.Vertices = append(group.Vertices, child.Index)
	}
}

func (b *boxProblem) end(e diagram.End) arrange.End {
	if g, isGroup := e.Group(); isGroup {
		return b.ofGroup[g]
	}
	return b.ofNode[e]
}

func (b *boxProblem) addEdges(j *job) {
	b.Graph.N = len(b.Sizes)
	index := make(map[icplanar.Edge]int, len(b.d.Edges))
	for i := range b.d.Edges {
		e := &b.d.Edges[i]
		from, to := b.end(e.Source), b.end(e.Target)
		// An edge that only shows an arrow at its tail is still ranked from tail to head in DOT.
		atSource, atTarget := b.d.Arrows(e)
		directed := (atSource == diagram.ArrowNone) != (atTarget == diagram.ArrowNone)
		if b.d.Format == "dot" && b.d.Directed {
			directed = true
		} else if directed && atTarget == diagram.ArrowNone {
			from, to = to, from
		}
		label := j.fonts.Label(e.Label)
		switch {
		case from.Group || to.Group:
			b.GroupEdges = append(b.GroupEdges, arrange.GroupEdge{From: from, To: to, Directed: directed, Label: label})
		case from == to && e.Source == e.Target:
			if b.Loops == nil {
				b.Loops = make([]int, b.Graph.N)
			}
			b.Loops[from.Index]++
		case from != to:
			key := icplanar.Edge{min(from.Index, to.Index), max(from.Index, to.Index)}
			at, known := index[key]
			if !known {
				at, index[key] = len(b.Edges), len(b.Edges)
				b.Graph.Edges, b.Edges = append(b.Graph.Edges, icplanar.Edge{from.Index, to.Index}), append(b.Edges, arrange.EdgeNeeds{})
			}
			needs := &b.Edges[at]
			needs.Count++
			needs.Label = geom.Size{W: max(needs.Label.W, label.W), H: needs.Label.H + label.H}
			if directed && b.Graph.Edges[at][0] == from.Index {
				needs.Forward++
			} else if directed {
				needs.Backward++
			}
			b.addMemberPort(at, e.Source)
			b.addMemberPort(at, e.Target)
			if e.Extra != nil {
				needs.Length = max(needs.Length, min(e.Extra.Wishes.Length, longestWish))
				b.addPort(j, at, e.Source, e.Extra.SourcePort, e.Extra.SourceCompass, 1)
				b.addPort(j, at, e.Target, e.Extra.TargetPort, e.Extra.TargetCompass, -1)
			}
		}
	}
}

// addMemberPort binds an edge to where its node stands in a solid group, unless a parallel edge is bound already.
func (b *boxProblem) addMemberPort(edge int, end diagram.End) {
	v, isNode := end.Node()
	if !isNode || b.ofNode[v].Index >= len(b.solid) {
		return
	}
	box, group := b.ofNode[v].Index, &b.d.Groups[b.solid[b.ofNode[v].Index]]
	port := &b.Edges[edge].Ports[slices.Index(b.Graph.Edges[edge][:], box)]
	if port.IsSet() || group.Closed {
		return
	}
	offset := b.d.Nodes[v].Pos.Sub(group.Box.Centre())
	*port = arrange.Port{At: offset, Out: geom.Point{X: offset.X / max(b.Sizes[box].W, 1), Y: offset.Y / max(b.Sizes[box].H, 1)}.Unit()}
}

// addPort notes where an edge leaves a node, unless a parallel edge has done so. Of a cell's open sides it takes the
// one that faces along the flow at a source, whose sense is 1, and against it at a target.
func (b *boxProblem) addPort(j *job, edge int, end diagram.End, name string, compass diagram.Compass, sense float64) {
	v, isNode := end.Node()
	if !isNode || b.ofNode[v].Index < len(b.solid) || name == "" && compass == diagram.CompassAny {
		return
	}
	port := &b.Edges[edge].Ports[slices.Index(b.Graph.Edges[edge][:], b.ofNode[v].Index)]
	if port.IsSet() {
		return
	}
	// Between sides that the flow does not tell apart, reading order decides.
	wanted := b.Flow.Scale(2).Add(geom.Point{X: 1, Y: -1}).Scale(sense)
	for _, exit := range route.PortExits(&b.d.Nodes[v], name, compass, j.fonts) {
		if !port.IsSet() || exit.Out.Dot(wanted) > port.Out.Dot(wanted) {
			*port = arrange.Port{At: exit.At, Out: exit.Out}
		}
	}
}

// isPlain reports whether the problem's vertices are just the diagram's nodes.
func (b *boxProblem) isPlain() bool { return len(b.d.Groups) == 0 }

func (b *boxProblem) apply(result *arrange.Result) {
	d := b.d
	for i, g := range b.solid {
		d.MoveGroup(g, result.Positions[i].Sub(d.Groups[g].Box.Centre()))
	}
	for v, end := range b.ofNode {
		if end.Index >= len(b.solid) {
			d.Nodes[v].MoveTo(result.Positions[end.Index])
		}
	}
	for g, end := range b.ofGroup {
		if end.Group {
			d.Groups[g].Box, d.Groups[g].Placed = result.Groups[end.Index], true
		}
	}
}
