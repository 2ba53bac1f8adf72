package scene

import (
	"cmp"

	"icconv/diagram"
	"icconv/internal/render/measure"
)

func valueOf[T any](p *T) (value T) {
	if p != nil {
		value = *p
	}
	return value
}

func (s *Scene) node(i int) *Element {
	n := &s.d.Nodes[i]
	style := valueOf(n.Style)
	e := &Element{Kind: Node, Index: i, Title: n.ID, Class: style.Class, Anchor: n.Anchor, Link: safe(n.Link),
		Figure: s.picture.Figure(diagram.End(i)), scene: s}
	e.Hidden = style.Invisible || s.picture.Shown(diagram.End(i)) != diagram.End(i)
	if s.d.Dots {
		s.dot(e, n, style)
		return e
	}
	pen := resolve(style.Pen)
	e.addFigure(e.Figure, style)
	room := e.Figure.Inset(measure.Outlines(style)).Box
	if e.Figure.Kind != diagram.ShapeNone && pen.Color.A > 0 {
		room = room.Grow(-pen.Width / 2)
	}
	e.addImage(n.Image, room)
	if n.Image != nil && e.Images == nil && e.Marks == nil && (n.FixedSize || n.Text() == "") {
		e.addStandIn(room)
	}
	label, aside := s.Fonts.NodeLabel(n), s.Fonts.Aside(n)
	switch {
	case label.Outside:
		e.addPlate(&label, s.veil())
	case label.Overflows && e.Figure.Kind != diagram.ShapeNone && !e.Figure.OnStrand():
		// The text was meant to stand on the node's own colour.
		e.addPlate(&label, cmp.Or(style.Fill, s.Background))
	}
	e.addLabel(&label, pen)
	if !aside.Empty() && !aside.Box.Overlaps(e.Figure.Box) {
		e.addPlate(&aside, s.veil())
	}
	e.addLabel(&aside, pen)
	return e
}

// veil is the colour behind a label that edges may pass under: they stay faintly visible.
func (s *Scene) veil() diagram.Color {
	colour := s.Background
	colour.A -= colour.A / 4
	return colour
}

func (s *Scene) dot(e *Element, n *diagram.Node, style diagram.NodeStyle) {
	pen := diagram.Pen{Color: resolve(style.Pen).Color, Width: min(1, n.Size.W/6)}
	if style.Fill.A == 0 {
		e.addOutline(e.Figure, cmp.Or(opaque(pen.Color), black()), diagram.Pen{})
	} else {
		e.addOutline(e.Figure, style.Fill, pen)
	}
	if n.Label != nil && n.Label.At != nil {
		label := s.Fonts.At(&diagram.Label{Text: n.Label.Text, Font: n.Label.Font, At: n.Label.At}, nil)
		for _, line := range label.Lines {
			// A light text has lost the dark box that it stood on.
			if colour := &line.Spans[0].Color; style.Fill.A > 0 && !contrasts(*colour, s.Background) {
				*colour = black()
			}
		}
		e.addPlate(&label, s.veil())
		e.addLabel(&label, pen)
	}
}

// opaque returns c if it paints anything, and else the zero colour.
func opaque(c diagram.Color) diagram.Color {
	if c.A == 0 {
		return diagram.Color{}
	}
	return c
}

func contrasts(text, background diagram.Color) bool {
	lightness := func(c diagram.Color) int { return (3*int(c.R) + 6*int(c.G) + int(c.B)) / 10 }
	return lightness(text) < 170 || background.A > 0 && lightness(background) < 100
}
