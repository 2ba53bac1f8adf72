package diagram

// An Image is a picture in a node or a cell: PNG, JPEG, GIF or SVG.
type Image struct {
	// Name is the path that the file gives, or is empty for an embedded image.
	Name string
	// Data is the image's file. It is nil until a named image is loaded.
	Data  []byte
	Scale ImageScale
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
