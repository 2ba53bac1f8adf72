package exact

import (
	"slices"

	"icconv/geom"
)

// SortAround puts each vertex's neighbours in their counter-clockwise order in the drawing, starting with the same one.
func SortAround(grid *geom.Grid, around [][]int) {
	p := newPoints(grid)
	for v, neighbours := range around {
		if len(neighbours) < 3 {
			continue
		}
		half := func(w int) int {
			if dy := p.compare(w, v, 1); dy > 0 || dy == 0 && p.compare(w, v, 0) > 0 {
				return 0
			}
			return 1
		}
		first := neighbours[0]
		slices.SortStableFunc(neighbours, func(a, b int) int {
			if order := half(a) - half(b); order != 0 {
				return order
			}
			return -p.turn(v, a, b)
		})
		at := slices.Index(neighbours, first)
		copy(neighbours, slices.Concat(neighbours[at:], neighbours[:at]))
	}
}
