package relax

import (
	"math"
	"slices"
	"testing"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/grid/circles"
	"icconv/internal/testenv/gridtest"
	"icconv/verify"
)

func started(t *testing.T, seed uint64) (*icplanar.Embedding, *Mesh, []geom.Point) {
	e, s := gridtest.Skeleton(t, seed)
	s.Fill()
	pattern, err := circles.Solve(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return e, New(s), Start(s, pattern)
}

func TestTheGradientIsThatOfTheEnergy(t *testing.T) {
	_, mesh, at := started(t, 1)
	mesh.thinWeight = largeThinWeight
	mesh.Square(t.Context(), at, 1)
	gradient, unused := make([]geom.Point, len(at)), make([]geom.Point, len(at))
	for v := range at { // off the minimum
		at[v].X += 0.01 * math.Sin(float64(v))
	}
	mesh.Evaluate(at, gradient)
	const h = 1e-6
	for v, p := range at {
		for _, step := range []geom.Point{{X: h}, {Y: h}} {
			at[v] = p.Add(step)
			ahead := mesh.Evaluate(at, unused)
			at[v] = p.Sub(step)
			got, want := gradient[v].Dot(step)/h, (ahead-mesh.Evaluate(at, unused))/(2*h)
			if !(math.Abs(got-want) < 1e-4*(1+math.Abs(want))) {
				t.Errorf("vertex %d along %v: %v, by differences %v", v, step, got, want)
			}
		}
		at[v] = p
	}
}

// spread is the longest edge over the shortest.
func spread(e *icplanar.Embedding, at []geom.Point) float64 {
	var lengths []float64
	for _, edge := range e.Graph().Edges {
		lengths = append(lengths, at[edge[0]].Sub(at[edge[1]]).Len())
	}
	return slices.Max(lengths) / slices.Min(lengths)
}

func TestSquareEvensOutAndStaysValid(t *testing.T) {
	for seed := range uint64(20) {
		e, mesh, at := started(t, seed)
		before := spread(e, at)
		mesh.Square(t.Context(), at, 20)
		if report := gridtest.Judge(t, e, verify.Input{Points: at}); report.MinCrossingAngle < 89 || spread(e, at) >= before {
			t.Errorf("seed %d: crossings down to %v°, spread %v from %v", seed, report.MinCrossingAngle, spread(e, at), before)
		}
	}
}

func TestAFlatKiteIsPulledSquareAsHardAsAnyOther(t *testing.T) {
	k := kite{corners: [4]int{0, 1, 2, 3}}
	for _, height := range []float64{1, 1e-6} {
		at := []geom.Point{{X: -1}, {X: -0.5, Y: -height}, {X: 1}, {X: 0.5, Y: height}}
		if pull := k.errors(at)[0].gradient[2].Len(); math.Abs(pull-0.5) > 1e-9 {
			t.Errorf("height %v: a pull of %v on a diagonal of length 2, want 0.5", height, pull)
		}
	}
}

func TestSquareLeavesRoomToMakeCrossingsExact(t *testing.T) {
	for seed := range uint64(20) {
		_, mesh, at := started(t, seed)
		mesh.Square(t.Context(), at, 1)
		if !mesh.hasRoomToSquare(at) {
			t.Errorf("seed %d: squaring would move a vertex too far", seed)
		}
	}
}
