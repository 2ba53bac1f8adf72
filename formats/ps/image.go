package ps

import (
	"bytes"
	"compress/zlib"
	"encoding/ascii85"
	"fmt"
	"image"
	"math"
	"slices"

	"icconv/internal/render/picture"
	"icconv/internal/render/scene"
)

// printResolution, in pixels for each point, is 300 an inch. Finer images are scaled down to it.
const printResolution = 300.0 / 72

// maskColour is the colour that stands for a transparent pixel.
var maskColour = [3]byte{255, 0, 254}

func (p *painter) image(shown *scene.Image) {
	size := shown.Box.Size()
	width, height := math.Ceil(size.W*p.scene.Scale*printResolution), math.Ceil(size.H*p.scene.Scale*printResolution)
	shrink := min(1, math.Sqrt(picture.MostPixels/4/(width*height)))
	if own := shown.PixelSize; own.X > 0 {
		shrink = min(shrink, float64(max(own.X, own.Y))/max(width, height))
	}
	pixels := p.scene.Pixels(shown, max(1, int(width*shrink)), max(1, int(height*shrink)))
	if pixels == nil {
		return
	}
	fmt.Fprintf(p, "gsave %s translate %s scale /DeviceRGB setcolorspace\n", p.point(shown.Box.Min), numbers(p.scene.Decimals, size.W, size.H))
	fmt.Fprintf(p, "<< /ImageType 4 /MaskColor %d /BitsPerComponent 8 /Decode [0 1 0 1 0 1]\n", maskColour)
	fmt.Fprintf(p, "/Width %[1]d /Height %[2]d /ImageMatrix [%[1]d 0 0 -%[2]d 0 %[2]d] >> Image\n", pixels.Rect.Dx(), pixels.Rect.Dy())
	packed := p.pack(pixels)
	text := make([]byte, ascii85.MaxEncodedLen(len(packed)))
	const lineLength = 76
	for line := range slices.Chunk(text[:ascii85.Encode(text, packed)], lineLength) {
		fmt.Fprintf(p, " %s\n", line) // the blank keeps a line from looking like a comment
	}
	p.WriteString("~>\ngrestore\n")
}

// pack returns the compressed RGB rows. What is partly transparent is mixed with the background.
func (p *painter) pack(pixels *image.RGBA) []byte {
	var packed bytes.Buffer
	compressor, paper := zlib.NewWriter(&packed), p.paper()
	var row []byte
	for y := pixels.Rect.Min.Y; y < pixels.Rect.Max.Y; y++ {
		row = row[:0]
		for x := pixels.Rect.Min.X; x < pixels.Rect.Max.X; x++ {
			c := pixels.RGBAAt(x, y)
			over := func(top, under uint8) byte { return top + uint8(int(under)*int(255-c.A)/255) }
			rgb := [3]byte{over(c.R, paper.R), over(c.G, paper.G), over(c.B, paper.B)}
			if c.A == 0 {
				rgb = maskColour
			} else if rgb == maskColour {
				rgb[2]++
			}
			row = append(row, rgb[:]...)
		}
		compressor.Write(row) // a buffer does not fail
	}
	compressor.Close()
	return packed.Bytes()
}
