package scene

import (
	"cmp"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/shape"
	"icconv/internal/route"
)

func (s *Scene) group(i int) *Element {
	g, end := &s.d.Groups[i], diagram.GroupEnd(i)
	style := valueOf(g.Style)
	e := &Element{Kind: Group, Index: i, Title: g.ID, Class: style.Class, Anchor: g.Anchor, Link: safe(g.Link),
		Figure: s.picture.Figure(end), scene: s}
	box, pen := e.Figure.Box, resolve(style.Pen)
	e.Hidden = style.Invisible || s.picture.Shown(end) != end || box == geom.Rect{}
	e.addFigure(e.Figure, style)
	label := g.Label
	if !g.Closed {
		for j := range g.Lanes {
			s.addLane(e, j, pen)
		}
	} else if label != nil { // its At belongs to the open box
		label = &diagram.Label{Text: label.Text, Font: label.Font, Align: label.Align, Lines: label.Lines, Table: label.Table}
	}
	title := s.Fonts.At(label, func(size geom.Size) geom.Point { return route.TitleBox(g, box, size).Centre() })
	e.addLabel(&title, pen)
	return e
}

// addLane paints a lane. A row's label reads upwards along its left side.
func (s *Scene) addLane(e *Element, k int, pen diagram.Pen) {
	lane := &s.d.Groups[e.Index].Lanes[k]
	box, label := s.picture.Lane(e.Index, k)
	e.add(Mark{Path: shape.Rectangle(box), Fill: lane.Fill, Pen: diagram.Pen{Color: cmp.Or(opaque(pen.Color), black()), Width: 0.75}})
	if lane.Label == nil {
		return
	}
	block, centre := s.Fonts.Block(lane.Label), label.Centre()
	first := len(e.Texts)
	e.addBlock(&block, geom.RectAround(centre, block.Size), pen)
	if lane.Row && block.Table == nil {
		for i := first; i < len(e.Texts); i++ {
			text := &e.Texts[i]
			text.At, text.Turned = centre.Add(text.At.Sub(centre).Left()), true
		}
	}
}
