package pipeline_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"icconv/diagram"
	"icconv/pipeline"
)

// dependencies returns a graph in which each package needs up to four earlier ones, the much-needed more often.
func dependencies(nodes int) *diagram.Diagram {
	r, needed := rand.New(rand.NewPCG(1, 1)), []int{0}
	d := &diagram.Diagram{Directed: true, Nodes: []diagram.Node{{ID: "p0"}}}
	for v := 1; v < nodes; v++ {
		d.Nodes = append(d.Nodes, diagram.Node{ID: fmt.Sprint("p", v)})
		for range 1 + r.IntN(4) {
			u := [2]int{needed[r.IntN(len(needed))], r.IntN(v)}[r.IntN(2)] % v
			d.Edges, needed = append(d.Edges, diagram.Edge{Source: diagram.End(v), Target: diagram.End(u)}), append(needed, u)
		}
		needed = append(needed, v)
	}
	return d
}

func BenchmarkFlow(b *testing.B) {
	for _, nodes := range []int{20, 600, 6000} {
		b.Run(fmt.Sprint(nodes), func(b *testing.B) {
			for b.Loop() {
				d := dependencies(nodes)
				if err := pipeline.Layout(b.Context(), d, pipeline.Options{Layout: pipeline.Flow}); err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(d.SeenCrossings), "crossings")
			}
		})
	}
}
