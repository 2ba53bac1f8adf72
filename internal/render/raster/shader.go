package raster

import (
	"image"
	"image/color"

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
