package raster

import (
	"image"
	"image/color"
	"math"

	"icconv/geom"
)

// A Shader is a paint that gives the colour at each pixel's centre.
type Shader func(geom.Point) color.NRGBA

// ColorModel implements [image.Image].
func (Shader) ColorModel() color.Model { return color.NRGBAModel }

// Bounds implements [image.Image]. A shader has none to speak of.
func (Shader) Bounds() image.Rectangle { return image.Rect(-1e9, -1e9, 1e9, 1e9) }

// At implements [image.Image].
func (s Shader) At(x, y int) color.Color {
	return s(geom.Point{X: float64(x) + 0.5, Y: float64(y) + 0.5})
}

// GradientOffset returns how far through a gradient p lies. A linear one, whose radius is 0, has offset 0 at from and 1
// at to. A radial one has 0 at from and 1 on the circle around to, which must hold from.
func GradientOffset(p, from, to geom.Point, radius float64) float64 {
	p, axis := p.Sub(from), to.Sub(from)
	if radius == 0 {
		return p.Dot(axis) / axis.Dot(axis)
	}
	// The circle of offset t has its centre at t·axis and the radius t·radius.
	a, b := radius*radius-axis.Dot(axis), p.Dot(axis)
	return (math.Sqrt(b*b+a*p.Dot(p)) - b) / a
}

// Mix returns the colour that lies the share t of the way from a to b.
func Mix(a, b color.NRGBA, t float64) color.NRGBA {
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + t*(float64(b)-float64(a)) + 0.5) }
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), mix(a.A, b.A)}
}
