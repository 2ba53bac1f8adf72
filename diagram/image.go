package diagram

import (
	"iter"

	"icconv/geom"
)

// An Image is a picture in a node or a cell: PNG, JPEG, GIF or SVG.
type Image struct {
	// Name is the path that the file gives, or is empty for an embedded image.
	Name string
	// Data is the image's file. It is nil until a named image is loaded.
	Data []byte
	// Size is the image's own, in points. If it is zero, it is read from Data whenever it is needed.
	Size  geom.Size
	Scale ImageScale
	// Position is the side or corner of its box that the image keeps to. CompassAny is the centre.
	Position Compass
}

// An ImageScale says how an image is fitted to its box.
type ImageScale uint8

// The ways to fit an image.
const (
	ImageNatural    ImageScale = iota // its own size, unless that is too large
	ImageFit                          // as large as fits, in proportion
	ImageFillWidth                    // stretched across
	ImageFillHeight                   // stretched from top to bottom
	ImageFill                         // stretched both ways
)

// Images yields the image of each node and each cell that has one.
func (d *Diagram) Images() iter.Seq[*Image] {
	return func(yield func(*Image) bool) {
		for i := range d.Nodes {
			if image := d.Nodes[i].Image; image != nil && !yield(image) {
				return
			}
		}
		for l := range d.Labels() {
			for cell := range l.Cells() {
				if cell.Image != nil && !yield(cell.Image) {
					return
				}
			}
		}
	}
}
