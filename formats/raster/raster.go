// Package raster writes the pixels of a diagram's PNG as JPEG or GIF.
package raster

import (
	"image/gif"
	"image/jpeg"
	"io"

	"icconv/diagram"
	"icconv/formats/png"
)

// Options adjust the encoders.
type Options = png.Options

// jpegQuality keeps the ringing around thin lines out of sight.
const jpegQuality = 92

// EncodeJPEG paints a diagram whose nodes have their sizes and positions. What is transparent becomes white.
func EncodeJPEG(w io.Writer, d *diagram.Diagram, opts Options) error {
	painted, err := png.Paint(d, opts)
	if err != nil {
		return err
	}
	for pixel := painted.Pix; len(pixel) > 0; pixel = pixel[4:] {
		overWhite(pixel)
	}
	return jpeg.Encode(w, painted, &jpeg.Options{Quality: jpegQuality})
}

// EncodeGIF paints a diagram whose nodes have their sizes and positions, in at most 256 colours.
// What is partly transparent is laid over white.
func EncodeGIF(w io.Writer, d *diagram.Diagram, opts Options) error {
	painted, err := png.Paint(d, opts)
	if err != nil {
		return err
	}
	for pixel := painted.Pix; len(pixel) > 0; pixel = pixel[4:] {
		if pixel[3] > 0 {
			overWhite(pixel)
		}
	}
	return gif.Encode(w, paletted(painted), nil)
}

// overWhite makes a premultiplied pixel opaque.
func overWhite(pixel []byte) {
	uncovered := 255 - pixel[3]
	for channel := range 4 {
		pixel[channel] += uncovered
	}
}
