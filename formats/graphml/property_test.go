package graphml_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"icconv/geom"
	"icconv/internal/testenv"
	"icconv/internal/testenv/trial"
	"icconv/internal/words"
	"icconv/pipeline"
)

// generated returns a file as a script would write it, whose columns have the names that mean something to icconv, and
// the names of those that are positions.
func generated(seed int) (text string, moved []string) {
	r := trial.Rand(seed)
	type column struct{ id, domain, name, kind string }
	var columns []column
	var keys, body strings.Builder
	position := 0
	for _, choice := range [][]string{
		{"node", "x", "x", "x", "X"}, {"node", "y", "y", "y", "Y"}, {"node", "label", "Label"}, {"node", "name"}, {"node", "shape_type"},
		{"node", "width", "height"}, {"node", "color", "r"}, {"node", "description", "url"}, {"edge", "label", "name"}, {"edge", "x", "weight"},
		{"graph", "name", "name", "crs"},
	} {
		if r.IntN(4) == 0 {
			continue
		}
		c := column{fmt.Sprint("d", len(columns)), choice[0], trial.Pick(r, choice[1:]...), trial.Pick(r, "string", "long", "double", "double", "boolean")}
		columns = append(columns, c)
		fmt.Fprintf(&keys, "<key id=%q for=%q attr.name=%q attr.type=%q/>\n", c.id, c.domain, c.name, c.kind)
		if c.domain == "node" && (c.name == "x" || c.name == "y") && (c.kind == "long" || c.kind == "double") {
			position++
		} else if c.name == "crs" {
			position = 0
		}
	}
	data := func(domain string) {
		for _, i := range r.Perm(len(columns)) {
			if c := columns[i]; c.domain == domain && (r.IntN(5) > 0 || domain == "graph") {
				fmt.Fprintf(&body, "<data key=%q>%s</data>", c.id, map[string]string{"string": words.EscapeXML(trial.Pick(r, trial.Texts...)),
					"long": fmt.Sprint(r.IntN(99)), "double": fmt.Sprint(99 * r.Float64()), "boolean": "true"}[c.kind])
			}
		}
	}
	data("graph")
	nodes := 2 + r.IntN(6)
	for v := range nodes {
		fmt.Fprintf(&body, "\n<node id=\"n%d\">", v)
		data("node")
		if r.IntN(8) == 0 {
			fmt.Fprintf(&body, `<graph edgedefault="undirected"><node id="n%d::a"/></graph>`, v)
		}
		body.WriteString("</node>")
	}
	for range r.IntN(8) {
		fmt.Fprintf(&body, "\n<edge source=\"n%d\" target=\"n%d\">", r.IntN(nodes), r.IntN(nodes))
		data("edge")
		body.WriteString("</edge>")
	}
	if position == 2 {
		moved = []string{"x", "y"}
	}
	return fmt.Sprintf("<graphml%s>\n%s<graph edgedefault=%q>%s\n</graph></graphml>", trial.Pick(r, "", ` xmlns="http://graphml.graphdrawing.org/xmlns"`),
		&keys, trial.Pick(r, "directed", "undirected"), &body), moved
}

func TestPeersReadTheSameValues(t *testing.T) {
	var edits []trial.Edit
	for seed := range 120 {
		text, moved := generated(seed)
		once := trial.Convert(t, text, trial.Layouts()[seed%len(trial.Layouts())], "graphml")
		edits = append(edits, trial.Edit{Name: fmt.Sprint("seed ", seed), Before: text, After: once, Moved: moved})
	}
	for name, text := range map[string]string{"drawing": drawing, "swimlanes": swimlanes} {
		edits = append(edits, trial.Edit{Name: name, Before: text, After: trial.Convert(t, text, "", "graphml"), Moved: []string{"x", "y"}})
	}
	trial.Peers(t, "graphml", edits)
}

func TestPeersReadTheSameCorpus(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Corpus(t, "corpus", "graphml", "*.graphml"))
	var edits []trial.Edit
	for i, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		layout := trial.Layouts()[i%len(trial.Layouts())]
		edits = append(edits, trial.Edit{Name: filepath.Base(path), Before: string(text), After: trial.Convert(t, string(text), layout, "graphml"), Moved: []string{"x", "y"}})
	}
	trial.Peers(t, "graphml", edits)
}

func TestRoundTrip(t *testing.T) {
	trial.Seeded(t, "graphml", 30, trial.Content)
	for seed := range 30 {
		t.Run(fmt.Sprint("script ", seed), func(t *testing.T) {
			text, _ := generated(seed)
			trial.RoundTrip(t, text, pipeline.Readable, trial.Content)
		})
	}
	for _, layout := range trial.Layouts() {
		trial.RoundTrip(t, drawing, layout, trial.Content)
		trial.RoundTrip(t, swimlanes, layout, trial.Content)
	}
}

func TestCorpusRoundTrip(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Corpus(t, "corpus", "graphml", "*.graphml"))
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, layout := range trial.Layouts() {
			t.Run(filepath.Base(path)+" "+layout, func(t *testing.T) {
				trial.RoundTrip(t, string(text), layout, trial.Content)
			})
		}
	}
}

// What yEd shows of a flow drawing is its ports and bends, which must be those that were drawn.
func TestFlowGoesBackToYEd(t *testing.T) {
	for _, text := range []string{drawing, swimlanes} {
		d := trial.Lay(t, trial.Read(t, text), pipeline.Options{Layout: pipeline.Flow})
		again := trial.Read(t, trial.Write(t, d, "graphml"))
		for i, e := range again.Edges {
			course := []geom.Point{again.EndBox(e.Source).Centre(), again.EndBox(e.Target).Centre()}
			if e.Route != nil {
				course = e.Route.Points
			}
			for k, p := range course[1:] {
				if step := p.Sub(course[k]); min(math.Abs(step.X), math.Abs(step.Y)) > 0.01 {
					t.Errorf("edge %d slants: %v", i, course)
				}
			}
		}
		for _, table := range again.Groups {
			for lane, v := range table.Nodes { // one in each column
				box, node := table.Lanes[lane].Box, again.Nodes[v].Box()
				if !box.Contains(node.Min.Sub(table.Box.Min)) || !box.Contains(node.Max.Sub(table.Box.Min)) {
					t.Errorf("%s at %v has left its lane, %v of %v", again.Nodes[v].ID, node, box, table.Box)
				}
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	script, _ := generated(1)
	trial.Fuzz(f, "graphml", script, drawing, swimlanes)
}

func BenchmarkLattice(b *testing.B) { trial.Benchmark(b, "graphml") }
