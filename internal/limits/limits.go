// Package limits states how large an input may be. Each limit is above any real file, and
// low enough that passing it is noticed within seconds.
package limits

import (
	"fmt"
	"io"

	"icconv/diagram"
)

const (
	FileBytes        = 256 << 20 // one file, or one line of a graph6 stream
	TextBytes        = 64 << 20  // of labels and links in one graph, after defaults are shared out
	Depth            = 200       // of subgraphs, elements, collections, records and tables
	Vertices         = 2_000_000 // in one graph
	Edges            = 8_000_000 // in one graph, after expansion
	CoordinateDigits = 20_000    // in one number, with its exponent written out
	Length           = 1e7       // points: a node's side, a font size or a pen
	ImagePixels      = 64 << 20
	ImageSide        = 32767 // pixels
)

// Exceeded returns the error for more of what (a plural) than limit allows.
func Exceeded(line, col int, what string, limit int) *diagram.Error {
	return &diagram.Error{Line: line, Col: col, Kind: diagram.ErrLimit,
		Message: fmt.Sprintf("too many %s: the limit is %d", what, limit)}
}

// ReadAll reads r to its end, unless it holds more than FileBytes.
func ReadAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, FileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > FileBytes {
		return nil, Exceeded(0, 0, "bytes in the file", FileBytes)
	}
	return data, nil
}
