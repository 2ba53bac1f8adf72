package graph6_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"icconv/icplanar"
	"icconv/internal/testenv"
	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

// random covers the sizes at which a count or a vertex number needs another byte or bit.
func random(seed int) icplanar.Graph {
	r := trial.Rand(seed)
	g := icplanar.Graph{N: trial.Pick(r, 1, 2, 3, 4, 5, 8, 9, 16, 17, 62, 63, 64, 65)}
	for v := range g.N {
		for u := range v {
			if r.IntN(g.N) < 2 {
				g.Edges = append(g.Edges, icplanar.Edge{u, v})
			}
		}
	}
	return g
}

func TestRoundTrip(t *testing.T) {
	for seed := range 200 {
		for _, format := range []string{"graph6", "sparse6"} {
			d := pipeline.FromGraph("", random(seed))
			once := trial.Write(t, d, format)
			again := trial.Read(t, once)
			if len(again.Nodes) != len(d.Nodes) || trial.SimpleEdges(again) != trial.SimpleEdges(d) || trial.Write(t, again, format) != once {
				t.Fatalf("seed %d: %s reads back as %s", seed, once, trial.Outline(again))
			}
		}
	}
}

func TestNetworkxAgrees(t *testing.T) {
	var lines, want strings.Builder
	for seed := range 60 {
		g := random(seed)
		lines.WriteString(trial.Write(t, pipeline.FromGraph("", g), [2]string{"graph6", "sparse6"}[seed%2]))
		fmt.Fprintln(&want, g.N, g.Edges)
	}
	script := `import sys, networkx as nx
for line in sys.stdin.buffer:
    g = (nx.from_sparse6_bytes if line.startswith(b":") else nx.from_graph6_bytes)(line.strip())
    print(len(g), str(sorted(map(sorted, g.edges()), key=lambda e: e[::-1])).replace(",", ""))`
	if got := string(testenv.Run(t, []byte(lines.String()), testenv.Python(t, "networkx"), "-c", script)); got != want.String() {
		t.Errorf("networkx reads\n%s\nwant\n%s", got, &want)
	}
}

func TestStreamYieldsEachLineAtOnce(t *testing.T) {
	from, to := io.Pipe()
	next, outlines := make(chan string, 1), []string{}
	go func() {
		for line := range next {
			io.WriteString(to, line)
		}
		to.Close()
	}()
	next <- "A_\n"
	pending := []string{"C\r\n", "&AO\n"}
	for d, err := range pipeline.Read(from, pipeline.ReadOptions{File: "f"}) {
		if err != nil {
			outlines = append(outlines, err.Error()[:4])
		} else {
			outlines = append(outlines, trial.Outline(d))
		}
		if len(pending) == 0 {
			close(next)
			continue
		}
		next <- pending[0]
		pending = pending[1:]
	}
	if got := strings.Join(outlines, "; "); got != "0 1: 0-1; f:2:; 0 1: 0-1" {
		t.Errorf("read %s", got)
	}
}

func FuzzDecode(f *testing.F) { trial.Fuzz(f, "graph6", "D~{\n", ">>sparse6<<:Fa@x^\n", "&DI?AO?\n") }
