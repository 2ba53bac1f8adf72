// Package png paints a diagram as an anti-aliased PNG image.
package png

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"io"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/limits"
	"icconv/internal/render/raster"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

// Options adjust [Encode].
type Options struct {
	// Fonts are the TrueType or OpenType files with which the nodes were sized.
	Fonts [][]byte
	// Warn, if set, is told what the picture cannot show.
	Warn func(string)
}

// Encode paints a diagram whose nodes have their sizes and positions, at its DPI or else at 96.
// An image that would pass the size limit is scaled down, with a warning.
func Encode(w io.Writer, d *diagram.Diagram, opts Options) error {
	pixels, err := Paint(d, opts)
	if err != nil {
		return err
	}
	return writeImage(w, pixels)
}

// Paint returns the pixels that [Encode] would write.
func Paint(d *diagram.Diagram, opts Options) (*image.RGBA, error) {
	s, err := scene.Open(d, opts.Fonts)
	if err != nil {
		return nil, err
	}
	scale, size, capped := s.Raster()
	if capped && opts.Warn != nil {
		opts.Warn(fmt.Sprintf("the image is scaled down to %.0f × %.0f pixels: the limit is %d a side and %d in all",
			size.W, size.H, limits.ImageSide, limits.ImagePixels))
	}
	p := painter{scene: s, scale: scale, Canvas: raster.Canvas{Image: image.NewRGBA(image.Rect(0, 0, int(size.W), int(size.H)))}}
	backdrop := s.Backdrop(s.Box)
	draw.Draw(p.Image, p.Image.Rect, p.paintOf(&backdrop), image.Point{}, draw.Src)
	for e := range s.Elements() {
		if !e.Hidden {
			p.element(e)
		}
	}
	s.WarnOfGlyphs(opts.Warn)
	s.WarnOfImages(opts.Warn)
	return p.Image, nil
}

func uniform(c diagram.Color) *image.Uniform {
	return image.NewUniform(color.NRGBA{c.R, c.G, c.B, c.A})
}

// thinnest, in pixels, keeps lines in sight when a large picture is scaled down.
const thinnest = 0.4

type painter struct {
	raster.Canvas
	scene *scene.Scene
	scale float64
}

func (p *painter) pixels(path shape.Path) []geom.Point {
	line := path.Flatten(0.04 / p.scale)
	points := make([]geom.Point, len(line), len(line)+1)
	for i, q := range line {
		points[i] = p.scene.PlaceOnPage(q, p.scale)
	}
	return points
}

func (p *painter) fillPaths(c diagram.Color, paths ...shape.Path) {
	if c.A > 0 {
		for _, path := range paths {
			p.AddPolygon(p.pixels(path)...)
		}
		p.Fill(uniform(c))
	}
}

// paintOf returns what fills a mark.
func (p *painter) paintOf(m *scene.Mark) image.Image {
	g, page := m.Gradient, p.scene.Box
	if g == nil {
		return uniform(m.Fill)
	}
	return raster.Shader(func(pixel geom.Point) color.NRGBA {
		c := g.ColorAt(g.OffsetAt(geom.Point{X: page.Min.X + pixel.X/p.scale, Y: page.Max.Y - pixel.Y/p.scale}))
		return color.NRGBA{c.R, c.G, c.B, c.A}
	})
}

func (p *painter) element(e *scene.Element) {
	for _, m := range e.Marks {
		if m.Fill.A > 0 {
			p.AddPolygon(p.pixels(m.Path)...)
			p.Fill(p.paintOf(&m))
		}
		if m.Pen.Color.A == 0 {
			continue
		}
		line, dashes := p.pixels(m.Path), scene.Dashes(m.Pen)
		for i := range dashes {
			dashes[i] *= p.scale
		}
		p.AddStroke(line, m.Path.Closed, max(m.Pen.Width*p.scale, thinnest), dashes)
		p.Fill(uniform(m.Pen.Color))
	}
	for i := range e.Images {
		p.picture(&e.Images[i])
	}
	for i := range e.Texts {
		t := &e.Texts[i]
		for _, run := range p.scene.ColourRuns(t) {
			p.fillPaths(run.Color, p.scene.Outlines(t, &run)...)
			p.fillPaths(run.Color, run.Rules(t)...)
			for _, emoji := range p.scene.Emoji(t, &run) {
				p.picture(&emoji)
			}
		}
	}
}
