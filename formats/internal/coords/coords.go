// Package coords reads and writes node positions as decimal text, with no loss and no exponent.
package coords

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/input"
)

// Finite reports whether f is a number that can be written.
func Finite(f float64) bool { return !math.IsNaN(f) && !math.IsInf(f, 0) }

// AppendFloat appends the shortest decimal that reads back as f, which must be finite.
func AppendFloat(dst []byte, f float64) []byte {
	if f == 0 {
		return append(dst, '0') // never -0
	}
	return strconv.AppendFloat(dst, f, 'f', -1, 64)
}

// OnGrid reports whether d's positions are to be written as its grid's integers.
func OnGrid(d *diagram.Diagram) bool { return d.Grid != nil && d.Grid.Len() == len(d.Nodes) }

// AppendX appends the most exact form of node v's x.
func AppendX(dst []byte, d *diagram.Diagram, v int) []byte {
	if OnGrid(d) {
		return d.Grid.AppendX(dst, v)
	}
	n := &d.Nodes[v]
	if n.Exact != nil {
		return appendExact(dst, n.Exact.X, n.Pos.X)
	}
	return AppendFloat(dst, n.Pos.X)
}

// AppendY appends the most exact form of node v's y.
func AppendY(dst []byte, d *diagram.Diagram, v int) []byte {
	if OnGrid(d) {
		return d.Grid.AppendY(dst, v)
	}
	n := &d.Nodes[v]
	if n.Exact != nil {
		return appendExact(dst, n.Exact.Y, n.Pos.Y)
	}
	return AppendFloat(dst, n.Pos.Y)
}

func appendExact(dst []byte, exact *big.Rat, rounded float64) []byte {
	if digits, terminates := exact.FloatPrec(); terminates {
		return append(dst, exact.FloatString(digits)...)
	}
	return AppendFloat(dst, rounded)
}

// A Reader collects the positions of one diagram.
type Reader struct{ fractional bool }

// Number reads one coordinate. Errors carry the given position.
func (r *Reader) Number(text string, line, col int) (*big.Rat, error) {
	r.fractional = r.fractional || strings.ContainsAny(text, ".eE")
	return input.Decimal(text, line, col)
}

// Place sets Pos and Placed for each node that has Exact. Positions too large to compute with
// in floating point are scaled down together, which is reported; Exact keeps their values.
func (r *Reader) Place(d *diagram.Diagram) (scaled bool) {
	const largestBits, scaledBits = 200, 40
	bits := 0
	for i := range d.Nodes {
		if p := d.Nodes[i].Exact; p != nil {
			bits = max(bits, magnitude(p.X), magnitude(p.Y))
		}
	}
	shift := 0
	if bits > largestBits {
		shift = bits - scaledBits
	}
	for i := range d.Nodes {
		if n := &d.Nodes[i]; n.Exact != nil {
			n.Pos, n.Placed = geom.Point{X: shifted(n.Exact.X, shift), Y: shifted(n.Exact.Y, shift)}, true
		}
	}
	return shift > 0
}

// Grid returns the positions as a grid if every node has one spelled in integers, else nil.
func (r *Reader) Grid(d *diagram.Diagram) *geom.Grid {
	if r.fractional || len(d.Nodes) == 0 || d.Nodes[0].Exact == nil {
		return nil
	}
	points := make([][2]*big.Int, len(d.Nodes))
	for i := range d.Nodes {
		p := d.Nodes[i].Exact
		if p == nil {
			return nil
		}
		points[i] = [2]*big.Int{p.X.Num(), p.Y.Num()}
	}
	return geom.NewBigGrid(points)
}

func magnitude(r *big.Rat) int {
	if r.IsInt() {
		return r.Num().BitLen()
	}
	return r.Num().BitLen() - r.Denom().BitLen()
}

// shifted returns r divided by 2 to the power shift.
func shifted(r *big.Rat, shift int) float64 {
	var f float64
	switch {
	case shift > 0:
		wide := new(big.Float).SetPrec(53).SetRat(r)
		f, _ = wide.SetMantExp(wide, -shift).Float64()
	case r.IsInt() && r.Num().IsInt64():
		f = float64(r.Num().Int64())
	default:
		f, _ = r.Float64()
	}
	return f
}

// AppendPagePoint appends node v's place on the page as x,y.
func AppendPagePoint(dst []byte, d *diagram.Diagram, v int) []byte {
	n := &d.Nodes[v]
	if n.Exact != nil && d.Grid == nil {
		return AppendY(append(AppendX(dst, d, v), ','), d, v)
	}
	return AppendFloat(append(AppendFloat(dst, n.Pos.X), ','), n.Pos.Y)
}
