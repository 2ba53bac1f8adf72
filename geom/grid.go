package geom

import (
	"math/big"
	"strconv"
)

// A Grid is an immutable list of points with exact integer coordinates of any length.
// It uses machine words while they suffice, so a million points cost 16 MB.
type Grid struct {
	small [][2]int64
	large [][2]*big.Int
}

// NewGrid returns a grid that takes over points, given as (x, y).
func NewGrid(points [][2]int64) *Grid { return &Grid{small: points} }

// NewBigGrid returns a grid that takes over points, given as (x, y).
func NewBigGrid(points [][2]*big.Int) *Grid {
	small := make([][2]int64, len(points))
	for i, p := range points {
		if !p[0].IsInt64() || !p[1].IsInt64() {
			return &Grid{large: points}
		}
		small[i] = [2]int64{p[0].Int64(), p[1].Int64()}
	}
	return &Grid{small: small}
}

// Len returns the number of points.
func (g *Grid) Len() int { return len(g.small) + len(g.large) }

// Int64s returns all points if every coordinate fits 64 bits. The caller must not change them.
func (g *Grid) Int64s() (points [][2]int64, ok bool) { return g.small, g.large == nil }

// At returns point i. The caller must not change the integers.
func (g *Grid) At(i int) (x, y *big.Int) {
	if g.large != nil {
		return g.large[i][0], g.large[i][1]
	}
	return big.NewInt(g.small[i][0]), big.NewInt(g.small[i][1])
}

// AppendX appends the decimal digits of point i's x to dst.
func (g *Grid) AppendX(dst []byte, i int) []byte { return g.appendCoordinate(dst, i, 0) }

// AppendY appends the decimal digits of point i's y to dst.
func (g *Grid) AppendY(dst []byte, i int) []byte { return g.appendCoordinate(dst, i, 1) }

func (g *Grid) appendCoordinate(dst []byte, i, axis int) []byte {
	if g.large != nil {
		return g.large[i][axis].Append(dst, 10)
	}
	return strconv.AppendInt(dst, g.small[i][axis], 10)
}

// Min returns the lower left corner of the smallest box around the points.
func (g *Grid) Min() (x, y *big.Int) {
	x, _ = g.span(0)
	y, _ = g.span(1)
	return x, y
}

// Extent returns the width and height of that box.
func (g *Grid) Extent() (width, height *big.Int) {
	left, right := g.span(0)
	bottom, top := g.span(1)
	return right.Sub(right, left), top.Sub(top, bottom)
}

func (g *Grid) span(axis int) (low, high *big.Int) {
	if g.Len() == 0 {
		return new(big.Int), new(big.Int)
	}
	if g.large == nil {
		low, high := g.small[0][axis], g.small[0][axis]
		for _, p := range g.small {
			low, high = min(low, p[axis]), max(high, p[axis])
		}
		return big.NewInt(low), big.NewInt(high)
	}
	low, high = g.large[0][axis], g.large[0][axis]
	for _, p := range g.large {
		if p[axis].Cmp(low) < 0 {
			low = p[axis]
		}
		if p[axis].Cmp(high) > 0 {
			high = p[axis]
		}
	}
	return new(big.Int).Set(low), new(big.Int).Set(high)
}

// An ExactPoint is a position with rational coordinates, as a file spelled it.
type ExactPoint struct{ X, Y *big.Rat }

// InUnitSquare returns the points moved to the origin and scaled, both axes alike, so that the longer side is 1.
func (g *Grid) InUnitSquare() []Point {
	left, bottom := g.Min()
	side, height := g.Extent()
	if height.Cmp(side) > 0 {
		side = height
	}
	drop := uint(max(0, side.BitLen()-62))
	length := float64(max(1, side.Rsh(side, drop).Int64()))
	points := make([]Point, g.Len())
	var offset big.Int
	for i := range points {
		if g.large == nil && drop == 0 {
			points[i] = Point{float64(g.small[i][0]-left.Int64()) / length, float64(g.small[i][1]-bottom.Int64()) / length}
			continue
		}
		x, y := g.At(i)
		points[i].X = float64(offset.Rsh(offset.Sub(x, left), drop).Int64()) / length
		points[i].Y = float64(offset.Rsh(offset.Sub(y, bottom), drop).Int64()) / length
	}
	return points
}
