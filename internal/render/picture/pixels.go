package picture

import (
	"bytes"
	"fmt"
	"image"

	"golang.org/x/image/draw"
)

// Pixels returns the picture stretched to the given size, and the kinds of things in it that are not painted.
// set, which may be nil, outlines the text in an SVG image.
func (p *Picture) Pixels(width, height int, set Typesetter) (pixels *image.RGBA, unpainted []string, err error) {
	pixels = image.NewRGBA(image.Rect(0, 0, width, height))
	if p.drawing != nil {
		unpainted, err = paintSVG(pixels, p.drawing, set)
		return pixels, unpainted, err
	}
	source, err := p.decode(bytes.NewReader(p.Data))
	if err != nil {
		return nil, nil, fmt.Errorf("it is damaged: %w", err)
	}
	// The first frame of a GIF may be smaller than the image.
	whole := image.Rectangle{Max: p.PixelSize}
	if source.Bounds() != whole {
		framed := image.NewRGBA(whole)
		draw.Draw(framed, source.Bounds(), source, source.Bounds().Min, draw.Src)
		source = framed
	}
	if whole == pixels.Rect {
		draw.Draw(pixels, whole, source, image.Point{}, draw.Src)
	} else {
		draw.CatmullRom.Scale(pixels, pixels.Rect, source, whole, draw.Src, nil)
	}
	return pixels, nil, nil
}
