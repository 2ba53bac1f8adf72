package pdf

import (
	"image"
	"image/color"

	"icconv/geom"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

// gradient fills a path with a gradient.
func (p *painter) gradient(g *scene.Gradient, path shape.Path) {
	first, second := g.Colors[0], g.Colors[1]
	p.setAlpha(first.A)
	p.doc.RawWriteStr("q")
	p.paint("W n", path)
	bounds := path.Bounds()
	side := max(bounds.Size().W, bounds.Size().H)
	square := geom.RectAround(bounds.Centre(), geom.Size{W: side, H: side})
	switch {
	case g.Offsets[0] == g.Offsets[1]:
		p.step(g, square)
	case first.A != second.A: // a shading has one opacity
		p.pixels(sample(g, square), square)
	default:
		x, y := p.topLeft(square)
		from, to := g.From.Sub(square.Min).Scale(1/side), g.To.Sub(square.Min).Scale(1/side)
		if g.Radius == 0 {
			p.doc.LinearGradient(x, y, side, side, int(first.R), int(first.G), int(first.B), int(second.R), int(second.G), int(second.B),
				from.X, from.Y, to.X, to.Y)
		} else {
			p.doc.RadialGradient(x, y, side, side, int(first.R), int(first.G), int(first.B), int(second.R), int(second.G), int(second.B),
				from.X, from.Y, to.X, to.Y, g.Radius/side)
		}
	}
	p.doc.RawWriteStr("Q")
	p.alpha = first.A
}

// step paints the two colours of a gradient that has no passage between them.
func (p *painter) step(g *scene.Gradient, box geom.Rect) {
	at, whole := g.From.Lerp(g.To, g.Offsets[0]), shape.Rectangle(box)
	if g.Radius == 0 {
		p.fill(g.Colors[0], shape.Polygon(shape.HalfOf(whole.Points, at, g.From.Sub(g.To))...))
		p.fill(g.Colors[1], shape.Polygon(shape.HalfOf(whole.Points, at, g.To.Sub(g.From))...))
		return
	}
	disc := shape.Disc(at, g.Radius*g.Offsets[0]).Outline()
	p.fill(g.Colors[0], disc)
	p.setColour(g.Colors[1], "rg")
	p.paint("f*", whole, disc)
}

func sample(g *scene.Gradient, square geom.Rect) image.Image {
	const side = 96 // pixels; viewers smooth them
	pixels := image.NewNRGBA(image.Rect(0, 0, side, side))
	step := square.Size().W / side
	for y := range side {
		for x := range side {
			c := g.ColorAt(g.OffsetAt(geom.Point{X: square.Min.X + (float64(x)+0.5)*step, Y: square.Max.Y - (float64(y)+0.5)*step}))
			pixels.SetNRGBA(x, y, color.NRGBA{c.R, c.G, c.B, c.A})
		}
	}
	return pixels
}
