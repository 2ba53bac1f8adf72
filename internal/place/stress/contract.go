package stress

import (
	"context"
	"math"
	"slices"

	"icconv/geom"
)

// Contract shortens the edges of a drawing while all vertices repel each other. In a graph where everything is a few
// edges from everything else, that leaves a third of the crossings that low stress does. The result is scaled so that
// most vertices are at least room apart.
//
// An edge pulls with the root of its length, between a spring and Noack's LinLog, and a vertex repels by its degree
// (Noack, "Energy Models for Graph Clustering", 2007).
func (m *Model) Contract(ctx context.Context, at []geom.Point, room float64) {
	const (
		rounds   = 70
		momentum = 0.4 // more makes the hubs swing
		// looseness is the radius around the centre that holds half of n vertices, in rooms, over √n.
		looseness = 0.8
	)
	mass, total := make([]float64, len(at)), 0.0
	shrink := 1 / m.meanEdge(at)
	for v, arcs := range m.arcs {
		mass[v], at[v] = float64(len(arcs)+1), at[v].Scale(shrink)
		total += mass[v]
	}
	ownRoom := func() float64 { return medianRadius(at) / (looseness * math.Sqrt(float64(len(at)))) }
	var tree quadtree
	velocity := make([]geom.Point, len(at))
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		tree.build(at, mass)
		left := float64(rounds-round) / rounds
		cooling, apart := min(1, 3*left), 0.0
		if left < 0.5 {
			apart = ownRoom()
		}
		for _, v := range tree.order {
			force, shove := tree.repulsion(at[v], apart)
			force = force.Scale(mass[v] / total) // which keeps the mean edge near 1
			stiffness := 1e-9
			for _, arc := range m.arcs[v] {
				d := at[arc.To].Sub(at[v])
				weight := 1 / math.Sqrt(math.Sqrt(d.Dot(d)+1e-4))
				force, stiffness = force.Add(d.Scale(weight)), stiffness+weight
			}
			velocity[v] = velocity[v].Scale(momentum).Add(force.Scale(1 / stiffness)).Scale(cooling)
			at[v] = at[v].Add(velocity[v]).Add(shove)
		}
	}
	growth := room / ownRoom()
	for v := range at {
		at[v] = at[v].Scale(growth)
	}
}

// medianRadius estimates the median distance from the centre, from a sample.
func medianRadius(at []geom.Point) float64 {
	const samples = 500
	var centre geom.Point
	for _, p := range at {
		centre = centre.Add(p.Scale(1 / float64(len(at))))
	}
	var radii []float64
	for v := 0; v < len(at); v += 1 + len(at)/samples {
		radii = append(radii, at[v].Sub(centre).Len())
	}
	slices.Sort(radii)
	return radii[len(radii)/2] + 1e-9
}

func (m *Model) meanEdge(at []geom.Point) float64 {
	sum, count := 1e-9, 1e-9
	for v, arcs := range m.arcs {
		for _, arc := range arcs {
			sum, count = sum+at[v].Sub(at[arc.To]).Len(), count+1
		}
	}
	return sum / count
}
