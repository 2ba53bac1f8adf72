package png

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"image"
	"io"
	"slices"
)

// Values from the PNG specification.
const (
	signature                  = "\x89PNG\r\n\x1a\n"
	truecolour, withAlpha byte = 2, 6
	filterNone, filterUp  byte = 0, 2
)

const (
	chunkSize = 256 << 10
	// compressionLevel gives diagrams files as small as the default does, in two thirds of the time.
	compressionLevel = 4
)

// writeImage encodes a picture as PNG. image/png tries five filters on each row, which suits photographs and takes
// most of the time of a small graph. In a diagram, a row either repeats the last or compresses well as it is.
func writeImage(w io.Writer, picture *image.RGBA) error {
	size, colourType, channels := picture.Rect.Size(), withAlpha, 4
	if picture.Opaque() {
		colourType, channels = truecolour, 3
	}
	out := bufio.NewWriter(w) // it keeps the first error for Flush
	out.WriteString(signature)
	header := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(size.X)), uint32(size.Y))
	chunks{out, "IHDR"}.Write(append(header, 8, colourType, 0, 0, 0))

	data := bufio.NewWriterSize(chunks{out, "IDAT"}, chunkSize)
	compressor, _ := zlib.NewWriterLevel(data, compressionLevel) // the level is valid
	row, repeat := make([]byte, 1+channels*size.X), make([]byte, 1+channels*size.X)
	row[0], repeat[0] = filterNone, filterUp
	var last []byte
	for y := range size.Y {
		pixels, filtered := picture.Pix[y*picture.Stride:][:4*size.X], repeat
		if !bytes.Equal(pixels, last) {
			convert(row[1:], pixels, channels)
			last, filtered = pixels, row
		}
		if _, err := compressor.Write(filtered); err != nil {
			return err
		}
	}
	compressor.Close()
	data.Flush()
	chunks{out, "IEND"}.Write(nil)
	return out.Flush()
}

// convert turns premultiplied pixels into PNG's, with 3 or 4 channels.
func convert(row, pixels []byte, channels int) {
	for ; len(pixels) >= 4; pixels, row = pixels[4:], row[channels:] {
		r, g, b, a := pixels[0], pixels[1], pixels[2], pixels[3]
		if a != 0 && a != 0xff {
			straight := func(c byte) byte { return byte(min(0xff, (int(c)*0xff+int(a)/2)/int(a))) }
			r, g, b = straight(r), straight(g), straight(b)
		}
		row[0], row[1], row[2] = r, g, b
		if channels == 4 {
			row[3] = a
		}
	}
}

// chunks writes each slice as one chunk of a kind.
type chunks struct {
	w    io.Writer
	kind string
}

func (c chunks) Write(content []byte) (int, error) {
	chunk := slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(content))), []byte(c.kind), content)
	_, err := c.w.Write(binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:])))
	return len(content), err
}
