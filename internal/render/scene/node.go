package scene

import (
	"cmp"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/shape"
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
	e := &Element{Kind: Node, Index: i, Title: n.ID, Class: style.Class, Link: safe(n.Link), Figure: s.figure(diagram.End(i))}
	e.Hidden = style.Invisible || s.groups.shown(diagram.End(i)) != diagram.End(i)
	if s.d.Dots {
		s.dot(e, n, style)
		return e
	}
	pen := resolve(style.Pen)
	e.addFigure(e.Figure, style)
	label, aside := s.Fonts.NodeLabel(n), s.Fonts.Aside(n)
	switch {
	case label.Outside:
		e.addPlate(&label, s.veil())
	case label.Overflows && e.Figure.Kind != diagram.ShapeNone:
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

// figure returns the outline that is drawn for a node or a group.
func (s *Scene) figure(end diagram.End) shape.Figure {
	if g, ok := end.Group(); ok {
		style := valueOf(s.d.Groups[g].Style)
		return shape.Figure{Kind: cmp.Or(style.Shape, diagram.ShapeRectangle), Box: s.groups.boxes[g], Rounded: style.Rounded}
	}
	if s.d.Dots {
		return shape.Figure{Kind: diagram.ShapePoint, Box: s.d.Nodes[end].Box()}
	}
	return shape.Of(&s.d.Nodes[end])
}

// An obstacle is what an edge must leave on its way from a node or a group.
type obstacle struct {
	outline shape.Figure
	label   *shape.Figure // one that would hide the edge's end
	ports   map[string]geom.Rect
}

func (s *Scene) obstacle(end diagram.End) obstacle {
	if special, ok := s.obstacles[end]; ok {
		return special
	}
	return obstacle{outline: s.figure(end)}
}

// findObstacles notes the nodes whose labels matter to their edges.
func (s *Scene) findObstacles() {
	s.obstacles = map[diagram.End]obstacle{}
	for i := range s.d.Nodes {
		n := &s.d.Nodes[i]
		plain := n.Label == nil || n.Label.Table == nil && n.Label.Side == diagram.Inside
		if s.d.Dots || plain && !n.FixedSize {
			continue
		}
		label, o := s.Fonts.NodeLabel(n), obstacle{outline: shape.Of(n)}
		if label.Table != nil {
			o.ports = label.Table.Ports(label.Box)
		}
		switch {
		case label.Empty():
			continue
		case label.Outside || label.Overflows:
			figure := plate(&label)
			o.label = &figure
		case label.Table == nil:
			continue
		case o.outline.Kind == diagram.ShapeNone && n.Style.Fill.A == 0:
			o.outline = shape.Box(label.Box)
		}
		s.obstacles[diagram.End(i)] = o
	}
}
