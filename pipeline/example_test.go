package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"gonum.org/v1/gonum/graph/simple"

	"icconv/pipeline"
)

func Example() {
	ctx := context.Background()
	for d, err := range pipeline.Read(strings.NewReader("graph { a -- b }"), pipeline.ReadOptions{File: "pair.dot"}) {
		if err != nil {
			log.Fatal(err)
		}
		if err := pipeline.Layout(ctx, d, pipeline.Options{Layout: pipeline.Straight}); err != nil {
			log.Fatal(err)
		}
		if err := pipeline.Write(ctx, os.Stdout, d, "yaml", pipeline.WriteOptions{}); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// ---
	// rotation:
	//   a: [b]
	//   b: [a]
	// crossings: []
	// positions:
	//   a: [0, 0]
	//   b: [1, 0]
}

func ExampleFromGonum() {
	k5 := simple.NewUndirectedGraph()
	for u := range 5 {
		for v := range u {
			k5.SetEdge(k5.NewEdge(simple.Node(u), simple.Node(v)))
		}
	}
	d := pipeline.FromGonum(k5)
	if err := pipeline.Layout(context.Background(), d, pipeline.Options{Layout: pipeline.RAC}); err != nil {
		log.Fatal(err)
	}
	judgement, err := pipeline.Verify(context.Background(), d, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(judgement.CrossingCount, "crossing, exactly square:", judgement.RightAngled)
	// Output: 1 crossing, exactly square: yes
}

func ExampleCheck() {
	const graphs = "graph K33 { {a b c} -- {x y z} }  graph K34 { {a b c} -- {w x y z} }"
	for d, err := range pipeline.Read(strings.NewReader(graphs), pipeline.ReadOptions{}) {
		if err != nil {
			log.Fatal(err)
		}
		answer, err := pipeline.Check(context.Background(), d, pipeline.CheckOptions{Minimize: true})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(d.Name, answer.Verdict)
	}
	// Output:
	// K33 ic-planar
	// K34 not-ic-planar
}
