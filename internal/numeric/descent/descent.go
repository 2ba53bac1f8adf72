// Package descent minimises a function of points by preconditioned L-BFGS, without leaving a feasible region.
package descent

import (
	"context"
	"math"
	"slices"

	"icconv/geom"
)

// An Objective is a function to minimise.
type Objective interface {
	// Evaluate returns the value and sets the gradient. Outside the feasible region it returns +Inf.
	Evaluate(at, gradient []geom.Point) float64
	// Precondition multiplies v by an estimate of the inverse Hessian.
	Precondition(v []geom.Point)
	// Limit returns the fraction of step, at most 1, that is safe to take. It may also shorten parts of step.
	Limit(at, step []geom.Point) float64
}

const memory = 6

// A Minimizer keeps its buffers between runs. The zero value is ready.
type Minimizer struct {
	gradient, trialGradient, trial, step []geom.Point
	history                              []update // oldest first
	spare                                []update
}

type update struct {
	moved, turned     []geom.Point // the change of position, and of gradient
	curvature, weight float64
}

func dot(a, b []geom.Point) (sum float64) {
	b = b[:len(a)]
	for i, p := range a {
		sum += p.X*b[i].X + p.Y*b[i].Y
	}
	return sum
}

func addScaled(to, a []geom.Point, k float64, b []geom.Point) {
	a, b = a[:len(to)], b[:len(to)]
	for i := range to {
		to[i] = geom.Point{X: a[i].X + k*b[i].X, Y: a[i].Y + k*b[i].Y}
	}
}

func resized(s []geom.Point, n int) []geom.Point { return slices.Grow(s[:0], n)[:n] }

// Run improves at, in place, for at most the given number of steps, and returns its value. It stops early once five
// steps together gain less than the fraction tolerance.
func (m *Minimizer) Run(ctx context.Context, f Objective, at []geom.Point, steps int, tolerance float64) float64 {
	n := len(at)
	m.gradient, m.trialGradient = resized(m.gradient, n), resized(m.trialGradient, n)
	m.trial, m.step = resized(m.trial, n), resized(m.step, n)
	m.forget()
	value := f.Evaluate(at, m.gradient)
	checkpoint := value
	for i := 1; i <= steps && !math.IsInf(value, 0) && ctx.Err() == nil; i++ {
		m.direct(f)
		next, ok := m.search(f, at, value)
		if !ok {
			if len(m.history) == 0 {
				break
			}
			m.forget()
			continue
		}
		m.learn(at)
		copy(at, m.trial)
		value, m.gradient, m.trialGradient = next, m.trialGradient, m.gradient
		if i%5 == 0 {
			if checkpoint-value < tolerance*math.Abs(value) {
				break
			}
			checkpoint = value
		}
	}
	return value
}

func (m *Minimizer) forget() { m.spare, m.history = append(m.spare, m.history...), m.history[:0] }

func (m *Minimizer) direct(f Objective) {
	for i, g := range m.gradient {
		m.step[i] = g.Scale(-1)
	}
	for i := len(m.history) - 1; i >= 0; i-- {
		u := &m.history[i]
		u.weight = dot(u.moved, m.step) / u.curvature
		addScaled(m.step, m.step, -u.weight, u.turned)
	}
	f.Precondition(m.step)
	for _, u := range m.history {
		addScaled(m.step, m.step, u.weight-dot(u.turned, m.step)/u.curvature, u.moved)
	}
}

// search backtracks along the step until the value falls enough.
func (m *Minimizer) search(f Objective, at []geom.Point, value float64) (next float64, ok bool) {
	length := f.Limit(at, m.step)
	slope := dot(m.gradient, m.step)
	for tries := 0; slope < 0 && tries < 12; tries++ {
		addScaled(m.trial, at, length, m.step)
		if next = f.Evaluate(m.trial, m.trialGradient); next <= value+1e-4*length*slope {
			return next, true
		}
		length *= 0.35
	}
	return value, false
}

func (m *Minimizer) learn(at []geom.Point) {
	var u update
	if last := len(m.spare) - 1; last >= 0 {
		u, m.spare = m.spare[last], m.spare[:last]
	}
	u.moved, u.turned = resized(u.moved, len(at)), resized(u.turned, len(at))
	addScaled(u.moved, m.trial, -1, at)
	addScaled(u.turned, m.trialGradient, -1, m.gradient)
	if u.curvature = dot(u.moved, u.turned); !(u.curvature > 0) {
		m.spare = append(m.spare, u)
		return
	}
	if m.history = append(m.history, u); len(m.history) > memory {
		m.spare = append(m.spare, m.history[0])
		m.history = slices.Delete(m.history, 0, 1)
	}
}

// Zeros returns the two times t at which the cross product of u + t·du and v + t·dv is zero. Either may be NaN or infinite.
func Zeros(u, du, v, dv geom.Point) [2]float64 {
	a, b, c := du.Cross(dv), u.Cross(dv)+du.Cross(v), u.Cross(v)
	q := -(b + math.Copysign(math.Sqrt(b*b-4*a*c), b)) / 2
	return [2]float64{q / a, c / q}
}
