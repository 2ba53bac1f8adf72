package pipeline

import (
	"cmp"

	"icconv/diagram"
	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
)

// A boxing states a diagram as a problem of boxes. A swimlane table or a closed folder is one box.
type boxing struct {
	arrange.Problem
	d       *diagram.Diagram
	ofNode  []arrange.End
	ofGroup []arrange.End
	solid   []int // the groups that are boxes, which come first among the vertices
}

func (j *job) newBoxing() *boxing {
	d := j.d
	j.fonts.SizeNodes(d)
	b := &boxing{d: d, ofNode: make([]arrange.End, len(d.Nodes)), ofGroup: make([]arrange.End, len(d.Groups))}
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
			b.ofNode[v], b.Sizes = arrange.End{Index: len(b.Sizes)}, append(b.Sizes, j.fonts.Room(&d.Nodes[v]))
			b.adopt(parentOfNode[v], b.ofNode[v])
		}
	}
	for g, parent := range parentOfGroup {
		b.adopt(parent, b.ofGroup[g])
	}
	b.addEdges(j)
	return b
}

func (b *boxing) adopt(parent int, child arrange.End) {
	if parent < 0 || !b.ofGroup[parent].Group {
		return
	}
	if group := &b.Groups[b.ofGroup[parent].Index]; child.Group {
		group.Groups = append(group.Groups, child.Index)
	} else {
		group.Vertices = append(group.Vertices, child.Index)
	}
}

func (b *boxing) end(e diagram.End) arrange.End {
	if g, isGroup := e.Group(); isGroup {
		return b.ofGroup[g]
	}
	return b.ofNode[e]
}

func (b *boxing) addEdges(j *job) {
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
		}
	}
}

// isPlain reports whether the problem's vertices are just the diagram's nodes.
func (b *boxing) isPlain() bool { return len(b.d.Groups) == 0 }

func (b *boxing) apply(result *arrange.Result) {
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
