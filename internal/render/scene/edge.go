package scene

import (
	"cmp"
	"math"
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
		Class: style.Class, Link: safe(extra.Link), Hidden: style.Invisible}
	source, target := s.groups.shown(edge.Source), s.groups.shown(edge.Target)
	if source == target && (source != edge.Source || target != edge.Target) {
		e.Hidden, source, target = true, edge.Source, edge.Target
	}
	e.Course = s.course(i, source, target)

	pen, line := resolve(style.Pen), e.Course.Flatten(0.25)
	e.ArrowScale = cmp.Or(measure.Length(style.ArrowScale), 1) * max(1, 0.7+0.2*pen.Width)
	if node, ok := source.Node(); ok && s.d.Dots {
		// Lines and arrowheads keep their proportion to the dots.
		side := s.d.Nodes[node].Size.W
		pen.Width *= min(1, max(side/5, 0.05))
		e.ArrowScale *= min(1, max(side/8, 0.05))
	}
	sourceArrow, targetArrow := s.d.Arrows(edge)
	e.addStroke([2]shape.Arrowhead{shape.Arrow(sourceArrow), shape.Arrow(targetArrow)}, pen, length(line))

	for _, l := range [3]struct {
		label *diagram.Label
		place func([]geom.Point, geom.Size) geom.Point
	}{{edge.Label, besideMiddle}, {extra.SourceLabel, besideStart}, {extra.TargetLabel, besideEnd}} {
		if l.label != nil {
			placed := s.Fonts.At(l.label, func(size geom.Size) geom.Point { return l.place(line, size) })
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
			ahead := tip.Sub(pointAt(path, (head.Length+0.5)*e.ArrowScale)).Unit()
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

// pointAt returns the point that lies the given distance along the path.
func pointAt(path shape.Path, distance float64) geom.Point {
	point, _ := walk(path.Flatten(0.05), distance)
	return point
}

func length(line []geom.Point) float64 {
	sum := 0.0
	for i := 1; i < len(line); i++ {
		sum += line[i].Sub(line[i-1]).Len()
	}
	return sum
}

// walk returns the point at a distance along a polyline, or its end, and the direction there.
func walk(line []geom.Point, distance float64) (point, direction geom.Point) {
	direction = geom.Point{X: 1}
	for i := 1; i < len(line); i++ {
		step := line[i].Sub(line[i-1])
		direction = cmp.Or(step.Unit(), direction)
		if distance <= step.Len() {
			return line[i-1].Add(direction.Scale(distance)), direction
		}
		distance -= step.Len()
	}
	return line[len(line)-1], direction
}

// reach returns how far a box of the given size extends from its centre along a unit vector.
func reach(size geom.Size, along geom.Point) float64 {
	return (size.W*math.Abs(along.X) + size.H*math.Abs(along.Y)) / 2
}

// beside returns the centre of a label that stands just clear of a line, to its right or above it.
func beside(point, direction geom.Point, size geom.Size) geom.Point {
	out := direction.Left()
	if out.X+out.Y/2 < 0 {
		out = out.Scale(-1)
	}
	return point.Add(out.Scale(reach(size, out) + 4))
}

func besideMiddle(line []geom.Point, size geom.Size) geom.Point {
	point, direction := walk(line, length(line)/2)
	return beside(point, direction, size)
}

func besideStart(line []geom.Point, size geom.Size) geom.Point {
	_, direction := walk(line, 0)
	point, direction := walk(line, min(4+reach(size, direction), length(line)/3))
	return beside(point, direction, size)
}

func besideEnd(line []geom.Point, size geom.Size) geom.Point {
	line = slices.Clone(line)
	slices.Reverse(line)
	return besideStart(line, size)
}
