package pack

import (
	"math/rand/v2"
	"testing"

	"icconv/geom"
)

func TestBoxesKeepTheirGapOnALandscapePage(t *testing.T) {
	const gap = 10
	rng := rand.New(rand.NewPCG(1, 2))
	for n := range 80 {
		sizes := make([]geom.Size, n)
		var area float64
		for i := range sizes {
			sizes[i] = geom.Size{W: float64(rng.IntN(6) * 30), H: float64(rng.IntN(6) * 20)}
			area += (sizes[i].W + gap) * (sizes[i].H + gap)
		}
		centres := Boxes(sizes, gap)
		var page geom.Rect
		for i, c := range centres {
			box := geom.RectAround(c, sizes[i])
			page = page.Union(box)
			for j := range i {
				if box.Grow(gap - 1e-6).Overlaps(geom.RectAround(centres[j], sizes[j])) {
					t.Fatalf("of %d boxes, %d and %d are too close", n, i, j)
				}
			}
		}
		if s := page.Size(); n >= 20 && (s.W < s.H || s.W > 2.5*s.H || s.W*s.H > 1.4*area) {
			t.Errorf("%d boxes of area %v take a page of %v", n, area, s)
		}
	}
}
