package scene

import (
	"cmp"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/shape"
)

// strandSpacing is the least distance between the middles of an edge's parallel lines, as in Graphviz.
const strandSpacing = 2

// addStroke paints the course, of the given length, and its two arrowheads. On a short edge those shrink to fit.
func (e *Element) addStroke(heads [2]shape.Arrowhead, style *diagram.EdgeStyle, pen diagram.Pen, length float64) {
	reach := heads[0].Length + heads[1].Length
	if reach == 0 {
		e.addLine(e.Course, style, pen)
		return
	}
	e.ArrowScale = max(min(e.ArrowScale, 0.8*length/reach), 0.3*e.ArrowScale)
	// The outline of a head would reach past the tip.
	headWidth := min(pen.Width, 1.5*e.ArrowScale)
	path := e.Course
	path.Points = slices.Clone(path.Points)
	for _, head := range heads {
		if head.Length > 0 {
			tip := path.Points[0]
			base, _ := geom.Along(path.Flatten(0.05), (head.Length+0.5)*e.ArrowScale)
			ahead := tip.Sub(base).Unit()
			ahead = cmp.Or(ahead, geom.Point{X: 1})
			head.Place(tip.Sub(ahead.Scale(headWidth/2)), ahead.Scale(e.ArrowScale))
			if head.Gap > 0 {
				path = path.Leave(shape.Disc(tip, head.Gap*e.ArrowScale+headWidth/2))
			}
		}
		slices.Reverse(path.Points)
	}
	e.addLine(path, style, pen)
	for end, colour := range headColours(style.Blend, pen.Color) {
		for _, part := range heads[end].Parts {
			m := Mark{Role: Arrowhead, Path: part.Path, Pen: diagram.Pen{Color: colour, Width: headWidth}}
			if part.Filled {
				m.Fill = cmp.Or(style.ArrowFill, colour)
			}
			e.add(m)
		}
	}
}

// headColours returns those at the source and at the target.
func headColours(blend *diagram.Blend, plain diagram.Color) [2]diagram.Color {
	if !blends(blend) {
		return [2]diagram.Color{plain, plain}
	}
	bands := blend.Bands
	if blend.Kind == diagram.Striped {
		return [2]diagram.Color{bands[0].Color, bands[len(bands)-1].Color}
	}
	// Graphviz would lose the tail's arrow of a double line such as black:invis:black.
	return [2]diagram.Color{cmp.Or(opaque(bands[1].Color), bands[0].Color), bands[0].Color}
}

func (e *Element) addLine(path shape.Path, style *diagram.EdgeStyle, pen diagram.Pen) {
	if !style.Tapered && !blends(style.Blend) || len(path.Points) < 2 {
		e.add(Mark{Path: path, Pen: pen})
		return
	}
	line := slices.Compact(slices.Clone(path.Flatten(0.03)))
	switch {
	case len(line) < 2:
	case style.Tapered:
		e.add(Mark{Path: taper(line, pen.Width, style.Taper), Fill: pen.Color})
	case style.Blend.Kind == diagram.Striped:
		length, start := geom.Length(line), 0.0
		for i, end := range bandEnds(style.Blend.Bands) {
			if end > start {
				pen.Color = style.Blend.Bands[i].Color
				e.add(Mark{Path: shape.Line(shape.Between(line, start*length, end*length)...), Pen: pen})
			}
			start = end
		}
	default:
		spacing, middle := max(strandSpacing, pen.Width), float64(len(style.Blend.Bands)-1)/2
		for i, band := range style.Blend.Bands {
			pen.Color = band.Color
			e.add(Mark{Path: shape.Line(shape.Beside(line, func(float64) float64 { return (float64(i) - middle) * spacing })...), Pen: pen})
		}
	}
}

// taper returns the outline of a line that has the given width except toward its pointed ends.
func taper(line []geom.Point, width float64, pointed [2]bool) shape.Path {
	half := geom.Length(line) / 2
	line = append(shape.Between(line, 0, half), shape.Between(line, half, 2*half)[1:]...)
	radius := func(share float64) float64 {
		switch {
		case pointed[0] && pointed[1]:
			return width * min(share, 1-share)
		case pointed[0]:
			return width / 2 * share
		case pointed[1]:
			return width / 2 * (1 - share)
		}
		return width / 2
	}
	right := shape.Beside(line, func(share float64) float64 { return -radius(share) })
	slices.Reverse(right)
	return shape.Polygon(append(shape.Beside(line, radius), right...)...)
}
