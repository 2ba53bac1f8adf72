package scene

import (
	"cmp"
	"math"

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
		Class: style.Class, Anchor: extra.Anchor, Link: safe(extra.Link), Hidden: s.picture.Hidden(edge), scene: s}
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
	heads := [2]shape.Arrowhead{shape.ArrowOf(sourceArrow, style.SourceArrowName), shape.ArrowOf(targetArrow, style.TargetArrowName)}
	e.addStroke(heads, &style, pen, geom.Length(line))

	for k, link := range [2]*diagram.Link{safe(extra.SourceLink), safe(extra.TargetLink)} {
		if link != nil && len(line) > 0 {
			const reach = 6 // of the spot at an end
			e.Areas = append(e.Areas, Area{Box: shape.Disc(line[k*(len(line)-1)], reach).Box, Link: link})
		}
	}
	links := [4]*diagram.Link{extra.LabelLink, extra.SourceLink, extra.TargetLink}
	for k, label := range [4]*diagram.Label{edge.Label, extra.SourceLabel, extra.TargetLabel, extra.Aside} {
		if label == nil || label.At == nil {
			continue
		}
		placed := s.Fonts.At(label, nil)
		if k == 0 && style.Leader {
			e.addLeader(placed.Box, line, diagram.Pen{Color: cmp.Or(label.Font.Color, black()), Width: 0.75})
		}
		e.addLinked(Area{Box: placed.Box, Link: links[k]}, func() { e.addLabel(&placed, diagram.Pen{Color: cmp.Or(opaque(pen.Color), black()), Width: 1}) })
	}
	return e
}

// addLeader underlines a label, and leads that line on to the nearest point of its edge.
func (e *Element) addLeader(label geom.Rect, line []geom.Point, pen diagram.Pen) {
	ends := [2]geom.Point{label.Min, {X: label.Max.X, Y: label.Min.Y}}
	var leader shape.Path
	shortest := math.Inf(1)
	for i := 1; i < len(line); i++ {
		a, step := line[i-1], line[i].Sub(line[i-1])
		for k, end := range ends {
			nearest := a.Add(step.Scale(min(max(end.Sub(a).Dot(step)/step.Dot(step), 0), 1)))
			if distance := nearest.Sub(end).Len(); distance < shortest {
				leader, shortest = shape.Line(ends[1-k], end, nearest), distance
			}
		}
	}
	e.add(Mark{Role: Leader, Path: leader, Pen: pen})
}
