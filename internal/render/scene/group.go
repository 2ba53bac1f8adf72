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
	e := &Element{Kind: Group, Index: i, Title: g.ID, Class: style.Class, Link: safe(g.Link), Figure: s.picture.Figure(end)}
	box, pen := e.Figure.Box, resolve(style.Pen)
	e.Hidden = style.Invisible || s.picture.Shown(end) != end || box == geom.Rect{}
	e.addFigure(e.Figure, style)
	label := g.Label
	if !g.Closed {
		for j := range g.Lanes {
			s.addLane(e, &g.Lanes[j], box.Min, pen)
		}
	} else if label != nil { // its At belongs to the open box
		label = &diagram.Label{Text: label.Text, Font: label.Font, Align: label.Align, Lines: label.Lines, Table: label.Table}
	}
	title := s.Fonts.At(label, func(size geom.Size) geom.Point { return route.TitleBox(g, box, size).Centre() })
	e.addLabel(&title, pen)
	return e
}

// addLane paints a lane. A row's label reads upwards along its left side.
func (s *Scene) addLane(e *Element, lane *diagram.Lane, origin geom.Point, pen diagram.Pen) {
	box := geom.Rect{Min: origin.Add(lane.Box.Min), Max: origin.Add(lane.Box.Max)}
	e.add(Mark{Path: shape.Rectangle(box), Fill: lane.Fill, Pen: diagram.Pen{Color: cmp.Or(opaque(pen.Color), black()), Width: 0.75}})
	if lane.Label == nil {
		return
	}
	block := s.Fonts.Block(lane.Label)
	centre := geom.Point{X: box.Centre().X, Y: box.Max.Y - route.TitleInsetY - block.Size.H/2}
	if lane.Label.At != nil {
		centre = origin.Add(*lane.Label.At)
	} else if lane.Row {
		centre = geom.Point{X: box.Min.X + route.TitleInsetY + block.Size.H/2, Y: box.Centre().Y}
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
