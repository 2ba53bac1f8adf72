package descent

import (
	"context"
	"math"
	"slices"
	"testing"

	"icconv/geom"
)

// A function is an Objective whose optional parts may be nil.
type function struct {
	evaluate     func(at, gradient []geom.Point) float64
	precondition func(v []geom.Point)
	limit        func(at, step []geom.Point) float64
	calls        int
}

func (f *function) Evaluate(at, gradient []geom.Point) float64 {
	f.calls++
	return f.evaluate(at, gradient)
}

func (f *function) Precondition(v []geom.Point) {
	if f.precondition != nil {
		f.precondition(v)
	}
}

func (f *function) Limit(at, step []geom.Point) float64 {
	if f.limit == nil {
		return 1
	}
	return f.limit(at, step)
}

// rosenbrock has its least value, 0, at (1, 1), at the end of a curved valley.
func rosenbrock(at, gradient []geom.Point) float64 {
	x, y := at[0].X, at[0].Y
	gradient[0] = geom.Point{X: -2*(1-x) - 400*x*(y-x*x), Y: 200 * (y - x*x)}
	return (1-x)*(1-x) + 100*(y-x*x)*(y-x*x)
}

// Steepest descent needs thousands of steps here.
func TestFollowsRosenbrocksValley(t *testing.T) {
	at := []geom.Point{{X: -1.2, Y: 1}}
	value := new(Minimizer).Run(t.Context(), &function{evaluate: rosenbrock}, at, 100, 0)
	if at[0].Sub(geom.Point{X: 1, Y: 1}).Len() > 1e-6 || value != rosenbrock(at, make([]geom.Point, 1)) {
		t.Errorf("ended at %v with %v", at, value)
	}
}

func TestAnExactPreconditionerNeedsOneStep(t *testing.T) {
	stiffness := func(i int) float64 { return math.Pow(10, float64(i)) }
	bowl := &function{
		evaluate: func(at, gradient []geom.Point) (value float64) {
			for i, p := range at {
				gradient[i], value = p.Scale(stiffness(i)), value+stiffness(i)*p.Dot(p)/2
			}
			return value
		},
		precondition: func(v []geom.Point) {
			for i := range v {
				v[i] = v[i].Scale(1 / stiffness(i))
			}
		},
	}
	if value := new(Minimizer).Run(t.Context(), bowl, slices.Repeat([]geom.Point{{X: 3, Y: -4}}, 8), 1, 0); value > 1e-18 {
		t.Errorf("one step leaves %v", value)
	}
}

func TestStaysFeasible(t *testing.T) {
	// 20x − ln x + y² is least at (0.05, 0), and a full step from the start lands at a negative x.
	barrier := func(at, gradient []geom.Point) float64 {
		p := at[0]
		if p.X <= 0 {
			return math.Inf(1)
		}
		gradient[0] = geom.Point{X: 20 - 1/p.X, Y: 2 * p.Y}
		return 20*p.X - math.Log(p.X) + p.Y*p.Y
	}
	halfway := func(at, step []geom.Point) float64 { return min(1, at[0].X/2/max(-step[0].X, 0)) }
	for _, f := range []*function{{evaluate: barrier}, {limit: halfway, evaluate: func(at, gradient []geom.Point) float64 {
		if at[0].X <= 0 {
			t.Errorf("the step to %v passes the limit", at)
		}
		return barrier(at, gradient)
	}}} {
		at := []geom.Point{{X: 1, Y: 1}}
		if new(Minimizer).Run(t.Context(), f, at, 100, 0); at[0].Sub(geom.Point{X: 0.05}).Len() > 1e-5 {
			t.Errorf("ended at %v", at)
		}
	}
}

func TestStopsWhenToldOrWhenGainsAreSmall(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	calls := func(ctx context.Context, tolerance float64) int {
		f := &function{evaluate: rosenbrock}
		new(Minimizer).Run(ctx, f, []geom.Point{{X: -1.2, Y: 1}}, 100, tolerance)
		return f.calls
	}
	if none, few, all := calls(cancelled, 0), calls(t.Context(), 100), calls(t.Context(), 0); none != 1 || few <= none || few >= all {
		t.Errorf("%d evaluations when cancelled, %d with a tolerance, %d without", none, few, all)
	}
}

func TestARunOwesNothingToTheLast(t *testing.T) {
	var m Minimizer
	first, second := []geom.Point{{X: -1.2, Y: 1}}, []geom.Point{{X: -1.2, Y: 1}}
	m.Run(t.Context(), &function{evaluate: rosenbrock}, first, 12, 0)
	m.Run(t.Context(), &function{evaluate: rosenbrock}, second, 12, 0)
	if first[0] != second[0] {
		t.Errorf("%v, then %v", first, second)
	}
}

func TestZeros(t *testing.T) {
	// (t − 2, 0) × (0, t + 3) = (t − 2)(t + 3)
	got := Zeros(geom.Point{X: -2}, geom.Point{X: 1}, geom.Point{Y: 3}, geom.Point{Y: 1})
	if min(got[0], got[1]) != -3 || max(got[0], got[1]) != 2 {
		t.Errorf("got %v", got)
	}
	if got := Zeros(geom.Point{X: -2}, geom.Point{X: 1}, geom.Point{Y: 3}, geom.Point{}); !slices.Contains(got[:], 2) {
		t.Errorf("with one vector at rest, got %v", got)
	}
}
