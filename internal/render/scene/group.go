package scene

import (
	"cmp"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/shape"
)

const (
	titleInsetX = 8
	titleInsetY = 3
	groupMargin = 8 // around the members of a group that has no box of its own
)

// groups is how a diagram's groups are shown.
type groups struct {
	outermostFirst []int
	boxes          []geom.Rect
	ofNode         []int // the group directly around each node; nil if there are no groups
	ofGroup        []int
	folder         []int // the outermost closed group that is or holds each group, or -1
}

func arrangeGroups(d *diagram.Diagram) groups {
	if len(d.Groups) == 0 {
		return groups{}
	}
	gs := groups{boxes: make([]geom.Rect, len(d.Groups)), folder: make([]int, len(d.Groups))}
	gs.ofNode, gs.ofGroup = d.Parents()
	for g, parent := range gs.ofGroup {
		if parent < 0 {
			gs.outermostFirst = append(gs.outermostFirst, g)
		}
	}
	for i := 0; i < len(gs.outermostFirst); i++ {
		g := gs.outermostFirst[i]
		gs.outermostFirst = append(gs.outermostFirst, d.Groups[g].Groups...)
		gs.folder[g] = -1
		if parent := gs.ofGroup[g]; parent >= 0 && gs.folder[parent] >= 0 {
			gs.folder[g] = gs.folder[parent]
		} else if d.Groups[g].Closed {
			gs.folder[g] = g
		}
	}
	for _, g := range slices.Backward(gs.outermostFirst) {
		gs.boxes[g] = gs.box(d, &d.Groups[g])
	}
	return gs
}

// box returns where a group is drawn, once its subgroups have their boxes.
func (gs *groups) box(d *diagram.Diagram, g *diagram.Group) geom.Rect {
	box := g.Box
	if !g.Placed && box == (geom.Rect{}) {
		var corners []geom.Point
		for _, v := range g.Nodes {
			corners = append(corners, d.Nodes[v].Box().Min, d.Nodes[v].Box().Max)
		}
		for _, child := range g.Groups {
			if inner := gs.boxes[child]; inner != (geom.Rect{}) {
				corners = append(corners, inner.Min, inner.Max)
			}
		}
		if corners != nil {
			box = shape.Line(corners...).Bounds().Grow(groupMargin)
		}
	}
	if g.Closed && g.ClosedSize.W > 0 && g.ClosedSize.H > 0 {
		return geom.RectAround(box.Centre(), g.ClosedSize)
	}
	return box
}

// parent returns the group directly around a node or a group, or -1.
func (gs *groups) parent(end diagram.End) int {
	if g, ok := end.Group(); ok {
		return gs.ofGroup[g]
	}
	if gs.ofNode == nil {
		return -1
	}
	return gs.ofNode[end]
}

// shown returns what stands for end in the picture: the closed group that hides it, or itself.
func (gs *groups) shown(end diagram.End) diagram.End {
	if parent := gs.parent(end); parent >= 0 && gs.folder[parent] >= 0 {
		return diagram.GroupEnd(gs.folder[parent])
	}
	return end
}

func (s *Scene) group(i int) *Element {
	g, end := &s.d.Groups[i], diagram.GroupEnd(i)
	style := valueOf(g.Style)
	e := &Element{Kind: Group, Index: i, Title: g.ID, Class: style.Class, Link: safe(g.Link), Figure: s.figure(end)}
	box, pen := e.Figure.Box, resolve(style.Pen)
	e.Hidden = style.Invisible || s.groups.shown(end) != end || box == geom.Rect{}
	e.addFigure(e.Figure, style)
	label := g.Label
	if !g.Closed {
		for j := range g.Lanes {
			s.addLane(e, &g.Lanes[j], box.Min, pen)
		}
	} else if label != nil { // its At belongs to the open box
		label = &diagram.Label{Text: label.Text, Font: label.Font, Align: label.Align, Lines: label.Lines, Table: label.Table}
	}
	title := s.Fonts.At(label, func(size geom.Size) geom.Point { return titleCentre(g, box, size) })
	e.addLabel(&title, pen)
	return e
}

func titleCentre(g *diagram.Group, box geom.Rect, size geom.Size) geom.Point {
	centre := box.Centre()
	if g.Closed {
		return centre
	}
	slide := max(0, (box.Size().W-size.W)/2-titleInsetX)
	switch g.TitleAlign {
	case diagram.AlignLeft:
		centre.X -= slide
	case diagram.AlignRight:
		centre.X += slide
	}
	centre.Y = box.Max.Y - titleInsetY - size.H/2
	if g.TitleBelow {
		centre.Y = box.Min.Y + titleInsetY + size.H/2
	}
	return centre
}

// addLane paints a lane. A row's label reads upwards along its left side.
func (s *Scene) addLane(e *Element, lane *diagram.Lane, origin geom.Point, pen diagram.Pen) {
	box := geom.Rect{Min: origin.Add(lane.Box.Min), Max: origin.Add(lane.Box.Max)}
	e.add(Mark{Path: shape.Rectangle(box), Fill: lane.Fill, Pen: diagram.Pen{Color: cmp.Or(opaque(pen.Color), black()), Width: 0.75}})
	if lane.Label == nil {
		return
	}
	block := s.Fonts.Block(lane.Label)
	centre := geom.Point{X: box.Centre().X, Y: box.Max.Y - titleInsetY - block.Size.H/2}
	if lane.Label.At != nil {
		centre = origin.Add(*lane.Label.At)
	} else if lane.Row {
		centre = geom.Point{X: box.Min.X + titleInsetY + block.Size.H/2, Y: box.Centre().Y}
	}
	first := len(e.Texts)
	e.addBlock(&block, geom.RectAround(centre, block.Size), pen)
	if lane.Row && block.Table == nil {
		for i := first; i < len(e.Texts); i++ {
			text := &e.Texts[i]
			text.At, text.Turned = centre.Add(text.At.Sub(centre).Left()), true
		}
	}
}
