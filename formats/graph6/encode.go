package graph6

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"icconv/diagram"
	"icconv/formats/internal/simple"
	"icconv/internal/limits"
)

// Options control [Encode].
type Options struct {
	Sparse bool         // write sparse6, whose length grows with the edges, instead of graph6
	Warn   func(string) // is told what was left out; may be nil
}

// Encode writes the simple undirected graph under d as one line, numbering the nodes in order.
func Encode(w io.Writer, d *diagram.Diagram, opts Options) error {
	around := simple.Neighbours(d)
	format, encode := "sparse6", sparseLine
	if !opts.Sparse {
		format, encode = "graph6", matrixLine
		if matrixBytes(int64(len(around)), false) >= limits.FileBytes {
			return fmt.Errorf("%d vertices are too many for graph6; use sparse6", len(around))
		}
	}
	lost := simple.Losses(d, around)
	for v := range d.Nodes {
		if id := strconv.Itoa(v); d.Nodes[v].ID != id || d.Nodes[v].Text() != id {
			lost = append(lost, "vertex names")
			break
		}
	}
	simple.Report(opts.Warn, format, lost)
	_, err := w.Write(append(encode(around), '\n'))
	return err
}

type bitWriter struct {
	out    []byte
	buffer uint64
	held   int
}

func (w *bitWriter) write(value, width int) {
	w.buffer, w.held = w.buffer<<width|uint64(value), w.held+width
	for w.held >= byteBits {
		w.held -= byteBits
		w.out = append(w.out, bias+byte(w.buffer>>w.held&(1<<byteBits-1)))
	}
}

func (w *bitWriter) vertexCount(n int) {
	switch {
	case n < topByte-bias:
		w.write(n, byteBits)
	case n < (topByte-bias)<<(2*byteBits):
		w.out = append(w.out, topByte)
		w.write(n, 3*byteBits)
	default:
		w.out = append(w.out, topByte, topByte)
		w.write(n, 6*byteBits)
	}
}

func matrixLine(around [][]int) []byte {
	var w bitWriter
	w.vertexCount(len(around))
	matrix := slices.Repeat([]byte{bias}, int(matrixBytes(int64(len(around)), false)))
	for v := range around {
		for _, u := range around[v] {
			if cell := v*(v-1)/2 + u; u < v {
				matrix[cell/byteBits] += 1 << (byteBits - 1 - cell%byteBits)
			}
		}
	}
	return append(w.out, matrix...)
}

func sparseLine(around [][]int) []byte {
	w := bitWriter{out: []byte{':'}}
	n, k, current := len(around), vertexBits(len(around)), 0
	w.vertexCount(n)
	for v := range around {
		slices.Sort(around[v])
		for _, u := range around[v] {
			if u > v {
				break
			}
			if v > current+1 {
				w.write(1<<k|v, k+1)
				current = v
			}
			w.write((v-current)<<k|u, k+1)
			current = v
		}
	}
	if w.held > 0 {
		padding := byteBits - w.held
		ones := padding
		if n == 1<<k && current == n-2 && padding > k {
			ones-- // all ones would read as a loop at the last vertex
		}
		w.write(1<<ones-1, padding)
	}
	return w.out
}
