package scene

import (
	"image"

	"icconv/diagram"
	"icconv/internal/render/picture"
	"icconv/internal/render/shape"
	"icconv/internal/words"
)

// The limits on the work and the memory that one scene spends on images, in pixels.
const (
	mostPixelsPainted = 1 << 30
	mostPixelsKept    = 64 << 20
)

// A pixelCache holds the images that have been scaled.
type pixelCache struct {
	scaled        map[pixelKey]*image.RGBA
	painted, kept int
}

type pixelKey struct {
	picture       *picture.Picture
	width, height int
	turned        bool
}

// Pixels returns an image as it lies on the page, in the given number of pixels. The caller must not change them.
// For one that cannot be painted it returns nil, and [Scene.WarnOfImages] says why.
func (s *Scene) Pixels(shown *Image, width, height int) *image.RGBA {
	cache, key := &s.pixels, pixelKey{shown.Picture, width, height, shown.Turned}
	if pixels, known := cache.scaled[key]; known {
		return pixels
	}
	cache.painted += width*height + shown.PixelSize.X*shown.PixelSize.Y
	if cache.painted > mostPixelsPainted {
		s.NoteImage(shown.Name, "is left out: the graph's images have too many pixels in all")
		return nil
	}
	if shown.Turned {
		width, height = height, width
	}
	pixels, unpainted, err := shown.Picture.Pixels(width, height, s.typeset)
	switch {
	case err != nil:
		s.NoteImage(shown.Name, "is left out: "+err.Error())
		pixels = nil
	case shown.Turned:
		pixels = turnedPixels(pixels)
	}
	if len(unpainted) > 0 {
		s.NoteImage(shown.Name, "is painted without its "+words.Listed(unpainted))
	}
	cache.kept += width * height
	if cache.scaled == nil || cache.kept > mostPixelsKept {
		cache.scaled, cache.kept = map[pixelKey]*image.RGBA{}, width*height
	}
	cache.scaled[key] = pixels
	return pixels
}

// typeset is the [picture.Typesetter] with the scene's fonts.
func (s *Scene) typeset(text string, font diagram.Font) (contours []shape.Path, width float64) {
	for _, line := range s.Fonts.Block(&diagram.Label{Text: text, Font: font}).Lines {
		t := Text{Align: diagram.AlignLeft, Spans: line.Spans}
		for _, run := range s.Runs(&t) {
			contours, width = append(contours, s.Outlines(&t, &run)...), width+run.Width
		}
	}
	return contours, width
}

func turnedPixels(upright *image.RGBA) *image.RGBA {
	size := upright.Rect.Size()
	turned := image.NewRGBA(image.Rect(0, 0, size.Y, size.X))
	for y := range size.Y {
		for x := range size.X {
			turned.SetRGBA(y, size.X-1-x, upright.RGBAAt(x, y))
		}
	}
	return turned
}
