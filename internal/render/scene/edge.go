package scene

import (
	"cmp"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/shape"
)

func (s *Scene) edge(i int) *Element {
	edge := &s.d.Edges[i]
	style, extra := valueOf(edge.Style), valueOf(edge.Extra)
	joint := "--"
	if s.d.Directed {
		joint = "->"
	}
	e := &Element{Kind: Edge, Index: i, Title: s.d.EndID(edge.Source) + joint + s.d.EndID(edge.Target),
		Class: style.Class, Link: safe(extra.Link), Hidden: style.Invisible || s.picture.Folded(edge)}
	e.Course = s.picture.Course(i)

	pen, line := resolve(style.Pen), e.Course.Flatten(0.25)
	e.ArrowScale = cmp.Or(measure.Length(style.ArrowScale), 1) * max(1, 0.7+0.2*pen.Width)
	if node, ok := s.picture.Shown(edge.Source).Node(); ok && s.d.Dots {
		// Lines and arrowheads keep their proportion to the dots.
		side := s.d.Nodes[node].Size.W
		pen.Width *= min(1, max(side/5, 0.05))
		e.ArrowScale *= min(1, max(side/8, 0.05))
	}
	sourceArrow, targetArrow := s.d.Arrows(edge)
	e.addStroke([2]shape.Arrowhead{shape.Arrow(sourceArrow), shape.Arrow(targetArrow)}, pen, geom.Length(line))

	for _, label := range [3]*diagram.Label{edge.Label, extra.SourceLabel, extra.TargetLabel} {
		if label != nil && label.At != nil {
			placed := s.Fonts.At(label, nil)
			e.addLabel(&placed, resolve(diagram.Pen{}))
		}
	}
	return e
}

// addStroke paints the course, of the given length, and its two arrowheads. On a short edge those shrink to fit.
func (e *Element) addStroke(heads [2]shape.Arrowhead, pen diagram.Pen, length float64) {
	reach := heads[0].Length + heads[1].Length
	if reach == 0 {
		e.add(Mark{Path: e.Course, Pen: pen})
		return
	}
	e.ArrowScale = max(min(e.ArrowScale, 0.8*length/reach), 0.3*e.ArrowScale)
	// The outline of a head would reach past the tip.
	headPen := diagram.Pen{Color: pen.Color, Width: min(pen.Width, 1.5*e.ArrowScale)}
	path := e.Course
	path.Points = slices.Clone(path.Points)
	for _, head := range heads {
		if head.Length > 0 {
			tip := path.Points[0]
			base, _ := geom.Along(path.Flatten(0.05), (head.Length+0.5)*e.ArrowScale)
			ahead := tip.Sub(base).Unit()
			ahead = cmp.Or(ahead, geom.Point{X: 1})
			head.Place(tip.Sub(ahead.Scale(headPen.Width/2)), ahead.Scale(e.ArrowScale))
			if head.Gap > 0 {
				path = path.Leave(shape.Disc(tip, head.Gap*e.ArrowScale+headPen.Width/2))
			}
		}
		slices.Reverse(path.Points)
	}
	e.add(Mark{Path: path, Pen: pen})
	for _, head := range heads {
		for _, part := range head.Parts {
			m := Mark{Role: Arrowhead, Path: part.Path, Pen: headPen}
			if part.Filled {
				m.Fill = pen.Color
			}
			e.add(m)
		}
	}
}
