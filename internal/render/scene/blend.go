package scene

import (
	"cmp"
	"image/color"
	"math"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/raster"
	"icconv/internal/render/shape"
)

// A Gradient passes from one colour to another.
type Gradient struct {
	Colors [2]diagram.Color
	// Offsets, from 0 to 1, are where the passage starts and ends. They are equal for a sharp step.
	Offsets [2]float64
	// A linear gradient has offset 0 at From and 1 at To. A radial one has 0 at From and 1 on the circle around To.
	From, To geom.Point
	Radius   float64 // 0 if it is linear
}

// OffsetAt returns the gradient's offset at a point, which may lie outside 0 to 1.
func (g *Gradient) OffsetAt(p geom.Point) float64 {
	return raster.GradientOffset(p, g.From, g.To, g.Radius)
}

// ColorAt returns the colour at an offset.
func (g *Gradient) ColorAt(offset float64) diagram.Color {
	switch {
	case offset >= g.Offsets[1]:
		return g.Colors[1]
	case !(offset > g.Offsets[0]):
		return g.Colors[0]
	}
	t := (offset - g.Offsets[0]) / (g.Offsets[1] - g.Offsets[0])
	a, b := g.Colors[0], g.Colors[1]
	mixed := raster.Mix(color.NRGBA{a.R, a.G, a.B, a.A}, color.NRGBA{b.R, b.G, b.B, b.A}, t)
	return diagram.Color{R: mixed.R, G: mixed.G, B: mixed.B, A: mixed.A, Set: true}
}

// gradientIn lays a blend of two colours at least over a box, as Graphviz does.
func gradientIn(blend *diagram.Blend, box geom.Rect) *Gradient {
	first, second := blend.Bands[0], blend.Bands[1]
	g := &Gradient{Colors: [2]diagram.Color{first.Color, second.Color}, Offsets: [2]float64{0, 1}}
	for i, c := range g.Colors {
		if other := g.Colors[1-i]; c.A == 0 { // fading out must not pass through black
			g.Colors[i] = diagram.Color{R: other.R, G: other.G, B: other.B, Set: true}
		}
	}
	if first.Share > 0 {
		g.Offsets = [2]float64{min(first.Share, 1), min(first.Share, 1)}
	} else if second.Share > 0 {
		g.Offsets = [2]float64{max(1-second.Share, 0), max(1-second.Share, 0)}
	}
	sin, cos := math.Sincos(blend.Angle * math.Pi / 180)
	centre, size := box.Centre(), box.Size()
	toward := geom.Point{X: cos * size.W / 2, Y: sin * size.H / 2}
	if blend.Kind != diagram.Radial {
		g.From, g.To = centre.Sub(toward), centre.Add(toward)
		return g
	}
	g.From, g.To, g.Radius = centre, centre, math.Hypot(size.W, size.H)/2
	if blend.Angle != 0 {
		const offCentre = 0.7 // keeps the focus well inside the outer circle
		g.From = centre.Add(toward.Scale(offCentre))
	}
	return g
}

// bandEnds returns where each band ends, from 0 to 1. The last takes what is left.
func bandEnds(bands []diagram.Band) []float64 {
	left, unstated := 1.0, 0.0
	for _, band := range bands {
		if band.Share > 0 {
			left -= band.Share
		} else {
			unstated++
		}
	}
	ends, end := make([]float64, len(bands)), 0.0
	for i, band := range bands {
		share := band.Share
		if !(share > 0) {
			share = max(left, 0) / unstated
		}
		end = min(end+share, 1)
		ends[i] = end
	}
	ends[len(ends)-1] = 1
	return ends
}

// blends reports whether a blend, which may be nil, has enough colours to be painted.
func blends(blend *diagram.Blend) bool { return blend != nil && len(blend.Bands) >= 2 }

// addBlended paints an outline. The blend, if there is one, outranks the fill.
func (e *Element) addBlended(f shape.Figure, fill diagram.Color, blend *diagram.Blend, pen diagram.Pen) {
	switch size := f.Box.Size(); {
	case !blends(blend) || !(size.W > 0 && size.H > 0):
		e.addOutline(f, fill, pen)
	case blend.Kind == diagram.Striped || blend.Kind == diagram.Wedged:
		outline, start := f.Outline().Flatten(0.02), 0.0
		for i, end := range bandEnds(blend.Bands) {
			if end > start && blend.Kind == diagram.Striped {
				e.add(Mark{Path: stripe(outline, f.Box, start, end), Fill: blend.Bands[i].Color})
			} else if end > start {
				e.add(Mark{Path: wedge(f, start, end), Fill: blend.Bands[i].Color})
			}
			start = end
		}
		e.addOutline(f, diagram.Color{}, pen)
	default:
		g := gradientIn(blend, f.Box)
		m := outlineMark(f, cmp.Or(opaque(g.Colors[0]), g.Colors[1]), pen)
		if g.Offsets[0] != g.Offsets[1] {
			m.Fill = g.ColorAt(0.5)
		}
		m.Gradient = g
		e.add(m)
	}
}

// stripe returns the part of an outline between two shares of its box's width.
func stripe(outline []geom.Point, box geom.Rect, from, to float64) shape.Path {
	left, right := box.Min.Lerp(box.Max, from), box.Min.Lerp(box.Max, to)
	return shape.Polygon(shape.HalfOf(shape.HalfOf(outline, left, geom.Point{X: 1}), right, geom.Point{X: -1})...)
}

// wedge returns the slice of a figure between two shares of a turn, counter-clockwise from the right.
func wedge(f shape.Figure, from, to float64) shape.Path {
	const stepsInTurn = 180
	centre, size := f.Box.Centre(), f.Box.Size()
	points := []geom.Point{centre}
	steps := math.Ceil((to - from) * stepsInTurn)
	for i := 0.0; i <= steps; i++ {
		sin, cos := math.Sincos(2 * math.Pi * (from + (to-from)*i/steps))
		points = append(points, f.Exit(centre, geom.Point{X: cos * size.W, Y: sin * size.H}))
	}
	return shape.Polygon(points...)
}
