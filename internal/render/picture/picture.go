// Package picture reads the images in nodes and cells: their size, their pixels, and SVG that is safe to embed.
package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"

	"icconv/geom"
)

// The limits on images.
const (
	MostBytes      = 32 << 20  // of one file
	MostBytesInAll = 256 << 20 // of the files of one graph
	MostPixels     = 32 << 20  // of one image, which then takes 128 MB
)

// pointsPerPixel is that of CSS and Graphviz: 96 pixels an inch.
const pointsPerPixel = 0.75

// A Format is a kind of image file, named by its media type.
type Format string

// The formats.
const (
	PNG  Format = "image/png"
	JPEG Format = "image/jpeg"
	GIF  Format = "image/gif"
	SVG  Format = "image/svg+xml"
)

// A Picture is an image file that has been checked.
type Picture struct {
	Format Format
	Size   geom.Size // its own, in points
	// Data is the file. That of an SVG image has no scripts and refers to no other file.
	Data []byte
	// PixelSize is zero for SVG.
	PixelSize image.Point
	// PlainJPEG marks a JPEG in grey or in the usual three channels, which PDF can hold as it is.
	PlainJPEG bool

	decode  func(io.Reader) (image.Image, error)
	drawing *element
}

// Open checks an image file and reads its size, without decoding its pixels.
func Open(data []byte) (*Picture, error) {
	if len(data) > MostBytes {
		return nil, fmt.Errorf("it passes the limit of %d bytes", MostBytes)
	}
	p, err := openRaster(data)
	if err == errUnknownFormat {
		return openSVG(data)
	}
	return p, err
}

func openRaster(data []byte) (*Picture, error) {
	p := &Picture{Data: data}
	var readHeader func(io.Reader) (image.Config, error)
	switch {
	case bytes.HasPrefix(data, []byte("\x89PNG")):
		p.Format, readHeader, p.decode = PNG, png.DecodeConfig, png.Decode
	case bytes.HasPrefix(data, []byte("\xff\xd8")):
		p.Format, readHeader, p.decode = JPEG, jpeg.DecodeConfig, jpeg.Decode
	case bytes.HasPrefix(data, []byte("GIF8")):
		p.Format, readHeader, p.decode = GIF, gif.DecodeConfig, gif.Decode
	default:
		return nil, errUnknownFormat
	}
	header, err := readHeader(bytes.NewReader(data))
	switch {
	case err != nil:
		return nil, fmt.Errorf("it is damaged: %w", err)
	case header.Width <= 0 || header.Height <= 0:
		return nil, errors.New("it has no pixels")
	case int64(header.Width)*int64(header.Height) > MostPixels:
		return nil, fmt.Errorf("its %d × %d pixels pass the limit of %d", header.Width, header.Height, MostPixels)
	}
	p.PixelSize = image.Pt(header.Width, header.Height)
	p.PlainJPEG = p.Format == JPEG && (header.ColorModel == color.YCbCrModel || header.ColorModel == color.GrayModel)
	p.Size = geom.Size{W: float64(header.Width) * pointsPerPixel, H: float64(header.Height) * pointsPerPixel}
	return p, nil
}
