package readable

import (
	"context"

	"icconv/geom"
	"icconv/internal/numeric/sparse"
)

// A coupling lets a stiff cluster of vertices move as one, which steps scaled vertex by vertex cannot.
// It models each segment as a spring that is as stiff as the angles and contacts beside it.
type coupling struct {
	system  *sparse.System
	segment map[[2]int32]int32 // by its ends, the lower first
	springs []float64
	column  []float64
	age     int
}

// coupledFrom is the size from which that pays.
const coupledFrom = 120

func newCoupling(g *planeMap) *coupling {
	c := &coupling{segment: map[[2]int32]int32{}, springs: make([]float64, len(g.tail)/2), column: make([]float64, g.vertices())}
	pairs := make([][2]int32, len(g.tail)/2)
	for i := range pairs {
		u, v := int32(g.tail[2*i]), int32(g.tail[2*i+1])
		pairs[i] = [2]int32{min(u, v), max(u, v)}
		c.segment[pairs[i]] = int32(i)
	}
	c.system = sparse.New(g.vertices(), pairs)
	return c
}

// tie stiffens the segment between u and v, or, if there is none, holds both in place.
func (f *field) tie(u, v int32, stiffness float64) {
	f.curvature[u] += stiffness
	f.curvature[v] += stiffness
	if c := f.coupling; c != nil && c.age == 0 {
		if i, joined := c.segment[[2]int32{min(u, v), max(u, v)}]; joined {
			c.springs[i] -= stiffness
		}
	}
}

// Precondition implements [descent.Objective].
func (f *field) Precondition(v []geom.Point) {
	const refreshEvery = 4
	c := f.coupling
	if c != nil && c.age == 0 {
		for i, k := range f.curvature {
			c.column[i] = k * (1 + 1e-11)
		}
		if c.system.Factor(context.Background(), c.column, c.springs) != nil {
			f.coupling, c = nil, nil
		}
	}
	if c == nil {
		for i := range v {
			v[i] = v[i].Scale(1 / f.curvature[i])
		}
		return
	}
	c.age = (c.age + 1) % refreshEvery
	c.system.SolvePoints(v, c.column)
}
