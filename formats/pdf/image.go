package pdf

import (
	"bytes"
	"image"
	"image/draw"
	"image/png"
	"math"
	"strconv"

	"codeberg.org/go-pdf/fpdf"

	"icconv/geom"
	"icconv/internal/render/picture"
	"icconv/internal/render/scene"
)

// printResolution, in pixels for each point, is 300 an inch. Finer images are scaled down to it.
const printResolution = 300.0 / 72

// An imageSet is the images that the document holds.
type imageSet struct {
	// widths is what each image is padded to. fpdf orders images by their width, and those of one width at random.
	widths map[image.Image]int
	taken  map[int]bool
	jpegs  map[*picture.Picture]bool // embedded as they are
}

func (p *painter) picture(shown *scene.Image) {
	if p.jpeg(shown) {
		return
	}
	size := shown.Box.Size()
	width, height := math.Ceil(size.W*p.scale*printResolution), math.Ceil(size.H*p.scale*printResolution)
	if own := shown.PixelSize; own.X > 0 && shown.Turned {
		width, height = min(width, float64(own.Y)), min(height, float64(own.X))
	} else if own.X > 0 {
		width, height = min(width, float64(own.X)), min(height, float64(own.Y))
	}
	shrink := min(1, math.Sqrt(picture.MostPixels/4/(width*height)))
	if pixels := p.scene.Pixels(shown, max(1, int(width*shrink)), max(1, int(height*shrink))); pixels != nil {
		p.pixels(pixels, shown.Box)
	}
}

// jpeg embeds a photograph without decoding it, if it can.
func (p *painter) jpeg(shown *scene.Image) bool {
	width := shown.PixelSize.X
	if !shown.PlainJPEG || shown.Turned {
		return false
	}
	if !p.images.jpegs[shown.Picture] {
		if p.images.taken[width] {
			return false
		}
		p.images.jpegs[shown.Picture], p.images.taken[width] = true, true
		p.doc.RegisterImageOptionsReader(strconv.Itoa(width), fpdf.ImageOptions{ImageType: "jpg"}, bytes.NewReader(shown.Data))
	}
	p.placeImage(width, shown.Box)
	return true
}

// pixels stretches an image over a box of the scene. The same image value is embedded once.
func (p *painter) pixels(pixels image.Image, box geom.Rect) {
	size := pixels.Bounds().Size()
	width, known := p.images.widths[pixels]
	if !known {
		width = size.X
		for p.images.taken[width] {
			width++
		}
		p.images.widths[pixels], p.images.taken[width] = width, true
		padded := image.NewNRGBA(image.Rect(0, 0, width, size.Y))
		draw.Draw(padded, padded.Rect, pixels, pixels.Bounds().Min, draw.Src)
		var file bytes.Buffer
		p.doc.SetError(png.Encode(&file, padded))
		p.doc.RegisterImageOptionsReader(strconv.Itoa(width), fpdf.ImageOptions{ImageType: "png"}, &file)
	}
	box.Max.X = box.Min.X + box.Size().W*float64(width)/float64(size.X)
	p.placeImage(width, box)
}

func (p *painter) placeImage(width int, box geom.Rect) {
	p.setAlpha(255)
	x, y := p.topLeft(box)
	p.doc.ImageOptions(strconv.Itoa(width), x, y, box.Size().W, box.Size().H, false, fpdf.ImageOptions{AllowNegativePosition: true}, 0, "")
}

// topLeft returns a box's corner as fpdf wants it.
func (p *painter) topLeft(box geom.Rect) (x, y float64) {
	return box.Min.X - p.scene.Box.Min.X, p.height - (box.Max.Y - p.scene.Box.Min.Y)
}
