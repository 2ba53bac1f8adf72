package stress

import (
	"context"
	"math"
	"math/rand/v2"

	"icconv/geom"
)

// Layout returns positions of low stress. Different random numbers lead to different ones.
func (m *Model) Layout(ctx context.Context, rng *rand.Rand) []geom.Point {
	if m.pivots == nil {
		return m.descend(rng)
	}
	at := m.project(rng)
	for range min(max(10*sparseTerms/(len(at)*len(m.pivots)), 4), 60) {
		if ctx.Err() != nil {
			break
		}
		m.majorize(at)
	}
	return at
}

// descend is stochastic gradient descent over all pairs, from random positions.
func (m *Model) descend(rng *rand.Rand) []geom.Point {
	type pair struct {
		u, v int32
		dist float64
	}
	var pairs []pair
	shortest, longest := math.Inf(1), 1.0
	for v, terms := range m.Terms {
		for _, t := range terms {
			if dist := float64(t.Dist); int(t.Other) < v {
				pairs = append(pairs, pair{t.Other, int32(v), dist})
				shortest, longest = min(shortest, dist), max(longest, dist)
			}
		}
	}
	rng.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
	at := make([]geom.Point, len(m.Terms))
	for v := range at {
		at[v] = geom.Point{X: rng.Float64(), Y: rng.Float64()}.Scale(longest)
	}
	const rounds = 20
	rate := longest * longest
	decay := math.Pow(0.05*shortest*shortest/rate, 1.0/(rounds-1))
	for range rounds {
		for _, p := range pairs {
			delta := at[p.u].Sub(at[p.v])
			step := delta.Scale(min(rate/(p.dist*p.dist), 1) * (1 - p.dist/(delta.Len()+1e-9)) / 2)
			at[p.u], at[p.v] = at[p.u].Sub(step), at[p.v].Add(step)
		}
		rate *= decay
	}
	return at
}

// majorize moves each vertex to the weighted mean of where its terms want it.
func (m *Model) majorize(at []geom.Point) {
	for v, terms := range m.Terms {
		var sum geom.Point
		total := 0.0
		for _, t := range terms {
			dist, other := float64(t.Dist), at[t.Other]
			weight, delta := float64(t.Share)/(dist*dist), at[v].Sub(other)
			sum = sum.Add(other.Add(delta.Scale(dist / (delta.Len() + 1e-9))).Scale(weight))
			total += weight
		}
		if total > 0 {
			at[v] = sum.Scale(1 / total)
		}
	}
}

// project is pivot MDS: the two main axes of the doubly centred squared distances to the pivots.
func (m *Model) project(rng *rand.Rand) []geom.Point {
	n, k := len(m.Terms), len(m.pivots)
	means := make([]float64, k)
	for p, row := range m.pivots {
		for _, dist := range row {
			means[p] += float64(dist) * float64(dist) / float64(n)
		}
	}
	column := make([]float64, k)
	centre := func(v int) {
		mean := 0.0
		for p, row := range m.pivots {
			column[p] = float64(row[v])*float64(row[v]) - means[p]
			mean += column[p] / float64(k)
		}
		for p := range column {
			column[p] -= mean
		}
	}
	gram := make([]float64, k*k)
	for v := range n {
		centre(v)
		for p, a := range column {
			for q, b := range column {
				gram[p*k+q] += a * b
			}
		}
	}
	first := mainAxis(gram, make([]float64, k), rng)
	second := mainAxis(gram, first, rng)
	at := make([]geom.Point, n)
	for v := range at {
		centre(v)
		at[v] = geom.Point{X: dot(column, first), Y: dot(column, second)}
	}
	m.fitScale(at, rng)
	return at
}

// fitScale gives a projection the scale of the graph, and parts the vertices that it merged.
func (m *Model) fitScale(at []geom.Point, rng *rand.Rand) {
	drawn, wanted := 1e-9, 0.0
	for v, terms := range m.Terms {
		for _, t := range terms {
			drawn += at[v].Sub(at[t.Other]).Len()
			wanted += float64(t.Dist)
		}
	}
	for v, terms := range m.Terms {
		at[v] = at[v].Scale(wanted / drawn)
		if len(terms) > 0 {
			at[v] = at[v].Add(geom.Point{X: rng.NormFloat64(), Y: rng.NormFloat64()}.Scale(0.2 * float64(terms[0].Dist)))
		}
	}
}

// mainAxis finds by power iteration the leading eigenvector that is orthogonal to avoid.
func mainAxis(matrix, avoid []float64, rng *rand.Rand) []float64 {
	k := len(avoid)
	axis, next := make([]float64, k), make([]float64, k)
	for i := range axis {
		axis[i] = rng.NormFloat64()
	}
	for range 60 {
		for i := range next {
			next[i] = dot(matrix[i*k:(i+1)*k], axis)
		}
		along := dot(next, avoid)
		for i := range next {
			next[i] -= along * avoid[i]
		}
		length := math.Sqrt(dot(next, next))
		if length == 0 {
			break
		}
		for i := range axis {
			axis[i] = next[i] / length
		}
	}
	return axis
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}
