package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding"
	"gonum.org/v1/gonum/graph/encoding/dot"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"icconv/pipeline"
)

// A service is a node as one would define it for dot.Marshal.
type service struct {
	simple.Node
	name, label string
}

func (s service) DOTID() string { return s.name }

func (s service) Attributes() []encoding.Attribute {
	return []encoding.Attribute{{Key: "label", Value: s.label}, {Key: "shape", Value: "box"}}
}

// A cluster is a named subgraph, and a system is a graph that has some.
type (
	cluster struct {
		*simple.DirectedGraph
		name string
	}
	system struct {
		*simple.DirectedGraph
		clusters []dot.Graph
	}
)

func (c cluster) DOTID() string         { return c.name }
func (s system) Structure() []dot.Graph { return s.clusters }

func ExampleFromGonum_attributes() {
	web, db := service{0, "web", "Web shop"}, service{1, "db", "Orders"}
	backend := cluster{simple.NewDirectedGraph(), "cluster_backend"}
	backend.AddNode(db)
	g := system{simple.NewDirectedGraph(), []dot.Graph{backend}}
	g.SetEdge(g.NewEdge(web, db))

	d := pipeline.FromGonum(g)
	fmt.Println(d.Nodes[0].ID, "shows", d.Nodes[0].Text())
	fmt.Println(d.Groups[0].ID, "holds", d.Nodes[d.Groups[0].Nodes[0]].ID)
	// Output:
	// web shows Web shop
	// cluster_backend holds db
}

func ExampleToGonum() {
	const file = `digraph { run [pos="0,0"]; build [pos="0,100"]; build -> run }`
	for d, err := range pipeline.Read(strings.NewReader(file), pipeline.ReadOptions{}) {
		if err != nil {
			log.Fatal(err)
		}
		if err := pipeline.Layout(context.Background(), d, pipeline.Options{Layout: pipeline.Keep}); err != nil {
			log.Fatal(err)
		}
		g, err := pipeline.ToGonum(d, pipeline.WriteOptions{})
		if err != nil {
			log.Fatal(err)
		}
		order, err := topo.Sort(g.(graph.Directed))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("first:", d.Nodes[order[0].ID()].ID)

		text, err := dot.Marshal(g, "", "", "")
		if err != nil {
			log.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			if strings.HasPrefix(line, "pos=") && !strings.Contains(line, " ") {
				fmt.Print(line)
			}
		}
	}
	// Output:
	// first: build
	// pos="0,0"
	// pos="0,100"
}
