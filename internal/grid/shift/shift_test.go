package shift

import (
	"slices"
	"testing"

	"icconv/geom"
	"icconv/internal/testenv/gridtest"
	"icconv/verify"
)

func TestDrawsWithinTheLinearGrid(t *testing.T) {
	for seed := range uint64(300) {
		e, s := gridtest.Skeleton(t, seed)
		s.Triangulate()
		points, order := Draw(s)
		grid := geom.NewGrid(points)
		gridtest.Judge(t, e, verify.Input{Grid: grid})
		if w, h := grid.Extent(); max(w.Int64(), h.Int64()) >= int64(s.Vertices()+len(s.Kites)) {
			t.Errorf("seed %d: %v × %v for %d vertices and %d kites", seed, w, h, s.Vertices(), len(s.Kites))
		}
		if len(slices.Compact(slices.Sorted(slices.Values(order)))) != s.Vertices() {
			t.Errorf("seed %d: the order is %v", seed, order)
		}
	}
}
