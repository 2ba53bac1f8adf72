package gml_test

import (
	"fmt"
	"strings"
	"testing"

	"icconv/internal/testenv"
	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

// generated returns a file as networkx would write it, whose attributes have the names that mean something to icconv,
// and the names of those that are positions.
func generated(seed int) (text string, moved []string) {
	r := trial.Rand(seed)
	type column struct{ name, kind string }
	columns := func(names ...string) (chosen []column) {
		for _, name := range names {
			if r.IntN(3) > 0 {
				chosen = append(chosen, column{name, trial.Pick(r, "text", "integer", "real", "real", "list")})
			}
		}
		return chosen
	}
	var out strings.Builder
	attributes := func(columns []column) {
		for _, c := range columns {
			fmt.Fprintf(&out, "    %s %s\n", c.name, map[string]string{"text": trial.Pick(r, `"red"`, `"&#233;&#34;"`, `"7"`), "integer": fmt.Sprint(r.IntN(9)),
				"real": fmt.Sprintf("%.3f", 99*r.Float64()), "list": "[ a 1 ]"}[c.kind])
		}
	}
	ofNodes, ofEdges := columns("x", "y", "name", "color", "gid", "w", "url"), columns("label", "weight", "name", "color")
	geographic := r.IntN(4) == 0
	fmt.Fprintf(&out, "graph [\n  directed %d\n  multigraph 1\n", r.IntN(2))
	if geographic {
		out.WriteString("  crs \"epsg:4326\"\n")
	}
	nodes := 2 + r.IntN(6)
	for v := range nodes {
		fmt.Fprintf(&out, "  node [\n    id %d\n    label \"n%[1]d\"\n", v)
		attributes(ofNodes)
		out.WriteString("  ]\n")
	}
	for range r.IntN(8) {
		fmt.Fprintf(&out, "  edge [\n    source %d\n    target %d\n", r.IntN(nodes), r.IntN(nodes))
		attributes(ofEdges)
		out.WriteString("  ]\n")
	}
	numeric := func(c column, name string) bool { return c.name == name && (c.kind == "integer" || c.kind == "real") }
	if len(ofNodes) > 1 && numeric(ofNodes[0], "x") && numeric(ofNodes[1], "y") && !geographic {
		moved = []string{"x", "y"}
	}
	return out.String() + "]\n", moved
}

func TestPeersReadTheSameValues(t *testing.T) {
	var edits []trial.Edit
	for seed := range 100 {
		text, moved := generated(seed)
		once := trial.Convert(t, text, trial.Layouts()[seed%len(trial.Layouts())], "gml")
		edits = append(edits, trial.Edit{Name: fmt.Sprint("seed ", seed), Before: text, After: once, Moved: moved})
	}
	trial.Peers(t, "gml", append(edits, trial.Edit{Name: "drawing", Before: drawing, After: trial.Convert(t, drawing, "", "gml")}))
}

func TestPeersReadNewFiles(t *testing.T) {
	for peer, script := range map[string]string{
		"networkx": `g = networkx.read_gml(path); print(len(g), g.number_of_edges(), int(g.is_directed()), len(networkx.get_node_attributes(g, "graphics")))`,
		"igraph":   `g = igraph.Graph.Read_GML(path); print(g.vcount(), g.ecount(), int(g.is_directed()), len(set(g.vs["label"])))`,
	} {
		t.Run(peer, func(t *testing.T) {
			var files []string
			var want strings.Builder
			for seed := range 30 {
				d := trial.Lay(t, trial.Diagram(seed), pipeline.Options{})
				files = append(files, trial.Write(t, d, "gml"))
				fmt.Fprintln(&want, len(d.Nodes)+len(d.Groups), len(d.Edges), map[bool]int{true: 1}[d.Directed], len(d.Nodes)+len(d.Groups))
			}
			script = fmt.Sprintf("import sys, %s\npath = sys.argv[1]\nfor text in sys.stdin.read().split('\\f'):\n  with open(path, 'w') as f: f.write(text)\n  %s", peer, script)
			if got := testenv.Run(t, []byte(strings.Join(files, "\f")), testenv.Python(t, peer), "-c", script, t.TempDir()+"/g.gml"); string(got) != want.String() {
				t.Errorf("read\n%s\nwant\n%s", got, &want)
			}
		})
	}
}

func TestGraphvizConverters(t *testing.T) {
	laid := testenv.Run(t, []byte(`digraph { a [shape=box, label="Top"]; a -> b [label=x]; a -> c; b -> c }`), "dot")
	text := string(testenv.Run(t, laid, "gv2gml"))
	d := trial.Read(t, text)
	if trial.Outline(d) != "Top b c: a-b a-c b-c" || d.Nodes[0].Pos.Y <= d.Nodes[1].Pos.Y || d.Nodes[0].Size.H != 36 || len(d.Edges[1].Route.Points)%3 != 1 {
		t.Errorf("%s\nreads as %s, with %+v", text, trial.Outline(d), d.Nodes)
	}
	trial.RoundTrip(t, text, pipeline.Readable, trial.Content)
	once := trial.Convert(t, `digraph { a [penwidth=2]; a -> b [label=x]; a -> b; b -> c }`, "", "gml")
	if back := trial.Read(t, testenv.Run(t, []byte(once), "gml2gv")); trial.Outline(back) != "a b c: 0-1 0-1 1-2" {
		t.Errorf("gml2gv finds %s in\n%s", trial.Outline(back), once)
	}
}

func TestRoundTrip(t *testing.T) {
	trial.Seeded(t, "gml", 40, trial.Content)
	for seed := range 30 {
		t.Run(fmt.Sprint("script ", seed), func(t *testing.T) {
			text, _ := generated(seed)
			trial.RoundTrip(t, text, pipeline.Readable, trial.Content)
		})
	}
	for _, layout := range trial.Layouts() {
		for _, text := range []string{drawing, clustered, folded} {
			trial.RoundTrip(t, text, layout, trial.Content)
		}
	}
}

func TestGridStaysExact(t *testing.T) {
	for seed := range 10 {
		d := trial.Lay(t, trial.Diagram(seed), pipeline.Options{Layout: pipeline.RAC})
		text := trial.Write(t, d, "gml")
		again := trial.Read(t, text)
		for v := range d.Nodes {
			if again.Grid == nil || string(again.Grid.AppendY(again.Grid.AppendX(nil, v), v)) != string(d.Grid.AppendY(d.Grid.AppendX(nil, v), v)) {
				t.Fatalf("node %d has lost its place on the grid in\n%s", v, text)
			}
		}
		if out := trial.Convert(t, text, "", "gml"); strings.Contains(out, "icconvX") || strings.Contains(out, "icconvLayout") {
			t.Fatalf("the old grid is still in\n%s", out)
		}
	}
}

func FuzzDecode(f *testing.F) {
	script, _ := generated(1)
	trial.Fuzz(f, "gml", script, drawing, clustered, folded, `graph [ version 2 bb "0" node [ id 0 graphics [ x 1 y 2 H 3 ] ] edge [ source 0 target 0 ] ]`)
}

func BenchmarkLattice(b *testing.B) { trial.Benchmark(b, "gml") }
