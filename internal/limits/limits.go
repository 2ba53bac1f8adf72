// Package limits states how large an input may be. Each limit is above any real file, and
// low enough that passing it is noticed within seconds.
package limits

import "errors"

// ErrExceeded is the kind of every error about a limit.
var ErrExceeded = errors.New("input past a limit")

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
