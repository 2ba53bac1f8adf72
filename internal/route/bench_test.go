package route_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/route"
)

// BenchmarkEdges routes pictures of one density, with two edges for each box. The time for an edge should stay level.
func BenchmarkEdges(b *testing.B) {
	for _, shape := range everyShape[1:4] {
		for _, labelled := range []bool{false, true} {
			for _, edges := range []int{250, 1000, 4000, 16000} {
				b.Run(fmt.Sprintf("%s/labelled=%v/%d", shape, labelled, edges), func(b *testing.B) {
					d := scattered(1, edges/2, edges, 2)
					for i := 0; labelled && i < edges; i += 2 {
						d.Edges[i].Label = &diagram.Label{Text: fmt.Sprint("e", i)}
					}
					measureRouting(b, d, route.Options{Shape: shape}, func() { route.Forget(d) })
				})
			}
		}
	}
}

// BenchmarkLongEdges is the hard case: edges between any two boxes, so that crossings grow with the square of their number.
func BenchmarkLongEdges(b *testing.B) {
	for _, shape := range everyShape[1:4] {
		b.Run(string(shape), func(b *testing.B) {
			d := scattered(1, 500, 1000, 23)
			measureRouting(b, d, route.Options{Shape: shape}, func() { route.Forget(d) })
		})
	}
}

// BenchmarkGivenRoutes is the work that is left when a layout has routed long curves between rows itself.
func BenchmarkGivenRoutes(b *testing.B) {
	rng, d := rand.New(rand.NewPCG(1, 1)), scattered(1, 6000, 15000, 12)
	for i := range d.Edges {
		e := &d.Edges[i]
		from, to := d.Nodes[e.Source].Pos, d.Nodes[e.Target].Pos
		e.Route = &diagram.Route{Curved: true, Points: []geom.Point{from}}
		for k := range 4 {
			a, b := e.Route.Points[3*k], from.Lerp(to, float64(k+1)/4).Add(geom.Point{X: float64(3-k) * 20 * rng.Float64()})
			middle := (a.Y + b.Y) / 2
			e.Route.Points = append(e.Route.Points, geom.Point{X: a.X, Y: middle}, geom.Point{X: b.X, Y: middle}, b)
		}
	}
	measureRouting(b, d, route.Options{Shape: diagram.EdgesCurved}, func() {})
}

func measureRouting(b *testing.B, d *diagram.Diagram, opts route.Options, reset func()) {
	fonts := newFonts(b)
	var result route.Result
	var crossings route.Crossings
	for b.Loop() {
		reset()
		result = route.Edges(b.Context(), d, fonts, opts)
		crossings = result.Crossings(b.Context(), 0)
	}
	clashing, _ := result.Clashes()
	b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(d.Edges)), "µs/edge")
	b.ReportMetric(float64(crossings.Count), "crossings")
	b.ReportMetric(float64(len(clashing)), "clashes")
	b.ReportMetric(float64(len(result.Piercing())), "piercing")
	b.ReportMetric(float64(result.Overlaid()), "overlaid")
}
