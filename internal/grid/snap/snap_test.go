package snap

import (
	"math"
	"testing"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/grid/exact"
	"icconv/internal/testenv/gridtest"
	"icconv/verify"
)

// kite is K4 with a tail, its crossing a little off square and turned by the given degrees.
func kite(degrees float64, angle exact.Angle) (*icplanar.Embedding, Task) {
	e := &icplanar.Embedding{Rotation: [][]int{{1, 2, 3, 4}, {2, 3, 0}, {3, 0, 1}, {0, 1, 2}, {0}}, Crossings: []icplanar.Crossing{{{0, 2}, {1, 3}}}}
	task := Task{Edges: e.Graph().Edges, Crossings: e.Crossings, Angle: angle}
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	for _, p := range []geom.Point{{X: 101}, {X: 1, Y: 87}, {X: -93}, {Y: -110}, {X: 190, Y: 70}} {
		task.At = append(task.At, p.Scale(cos).Add(p.Left().Scale(sin)))
	}
	return e, task
}

func TestCrossingsBecomeExactlySquareOnASmallGrid(t *testing.T) {
	for degrees := 0.0; degrees < 180; degrees += 7 {
		e, task := kite(degrees, exact.Right)
		grid := geom.NewGrid(Coarsest(t.Context(), task))
		w, h := grid.Extent()
		if gridtest.Judge(t, e, verify.Input{Grid: grid}).RightAngled != verify.Yes || max(w.Int64(), h.Int64()) > 20 {
			t.Errorf("%v°: %v", degrees, grid)
		}
	}
}

func TestANearlyUprightCrossingBecomesUpright(t *testing.T) {
	e, task := kite(3, exact.Axis)
	grid := geom.NewGrid(Coarsest(t.Context(), task))
	gridtest.Judge(t, e, verify.Input{Grid: grid})
	if !gridtest.Upright(grid, e.Crossings) {
		t.Error(grid)
	}
}

func TestLimitsAndRefusalsAreHeeded(t *testing.T) {
	_, narrow := kite(0, exact.Any)
	refused := narrow
	narrow.MaxSide, refused.Accept = 1, func([][2]int64) bool { return false }
	for _, task := range []Task{narrow, refused} {
		if points := Coarsest(t.Context(), task); points != nil {
			t.Errorf("got %v", points)
		}
	}
}
