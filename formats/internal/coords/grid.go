package coords

import (
	"math"
	"math/big"
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/limits"
)

// AppendGridPoint appends a point if x and y are integers.
func AppendGridPoint(points [][2]*big.Int, x, y string) [][2]*big.Int {
	if max(len(x), len(y)) > limits.CoordinateDigits {
		return points
	}
	px, okX := new(big.Int).SetString(strings.TrimSpace(x), 10)
	py, okY := new(big.Int).SetString(strings.TrimSpace(y), 10)
	if !okX || !okY {
		return points
	}
	return append(points, [2]*big.Int{px, py})
}

// AdoptGrid sets d's Grid and Layout from the exact integers that a file holds beside its page positions, unless
// some are missing or a node has since been moved.
func AdoptGrid(d *diagram.Diagram, points [][2]*big.Int, layout string) {
	if len(points) == 0 || len(points) != len(d.Nodes) {
		return
	}
	grid := geom.NewBigGrid(points)
	page := geom.Rect{Min: d.Nodes[0].Pos, Max: d.Nodes[0].Pos}
	for i := range d.Nodes {
		page = page.Union(geom.Rect{Min: d.Nodes[i].Pos, Max: d.Nodes[i].Pos})
	}
	side := max(page.Size().W, page.Size().H)
	for v, share := range grid.InUnitSquare() {
		expected := page.Min.Add(share.Scale(side))
		if n := &d.Nodes[v]; !n.Placed || !(math.Abs(n.Pos.X-expected.X)+math.Abs(n.Pos.Y-expected.Y) < 0.05) {
			return
		}
	}
	d.Grid, d.Layout = grid, layout
}
