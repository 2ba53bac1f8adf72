package pipeline_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/internal/testenv"
	"icconv/pipeline"
	"icconv/verify"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func readAll(t testing.TB, text []byte, name string) (graphs []*diagram.Diagram) {
	t.Helper()
	for d, err := range pipeline.Read(bytes.NewReader(text), pipeline.ReadOptions{File: name}) {
		if err != nil {
			t.Fatalf("%v\n%.2000s", err, text)
		}
		graphs = append(graphs, d)
	}
	return graphs
}

func parse[T string | []byte](t testing.TB, text T) *diagram.Diagram {
	t.Helper()
	return readAll(t, []byte(text), "input")[0]
}

func open(t testing.TB, path string) *diagram.Diagram {
	t.Helper()
	return readAll(t, must(os.ReadFile(path)), path)[0]
}

func report(t testing.TB, number string) *diagram.Diagram {
	t.Helper()
	return open(t, must(filepath.Glob("../testdata/reports/" + number + "-*"))[0])
}

// lay lays d out and returns the warnings.
func lay(t testing.TB, d *diagram.Diagram, opts pipeline.Options) (warnings string) {
	t.Helper()
	opts.Warn = func(w diagram.Warning) { warnings += w.Message + "\n" }
	if err := pipeline.Layout(t.Context(), d, opts); err != nil {
		t.Fatal(err)
	}
	return warnings
}

func laid(t testing.TB, d *diagram.Diagram, layout string) *diagram.Diagram {
	t.Helper()
	lay(t, d, pipeline.Options{Layout: layout, Budget: pipeline.Budget{Effort: 0.3}})
	return d
}

func write(t testing.TB, d *diagram.Diagram, format string) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := pipeline.Write(t.Context(), &out, d, format, pipeline.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func saved(t testing.TB, text []byte, name string) string {
	path := filepath.Join(t.TempDir(), name)
	must(0, os.WriteFile(path, text, 0o666))
	return path
}

// structure spells out the nodes, edges and groups in a way that does not depend on their order.
func structure(d *diagram.Diagram) string {
	var lines []string
	ofNode, _ := d.Parents()
	for v, n := range d.Nodes {
		lines = append(lines, "node "+n.ID)
		if ofNode[v] >= 0 {
			lines = append(lines, n.ID+" is in a group")
		}
	}
	for _, e := range d.Edges {
		lines = append(lines, d.EndID(e.Source)+" -> "+d.EndID(e.Target))
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

func judged(t testing.TB, d *diagram.Diagram, tolerance float64) *verify.Report {
	t.Helper()
	return must(pipeline.Verify(t.Context(), d, tolerance)).Report
}

// drawcheck has the independent judge look at d, in a subtest that skips without it.
func drawcheck(t *testing.T, d *diagram.Diagram, flags ...string) {
	t.Helper()
	t.Run("drawcheck", func(t *testing.T) {
		judge := testenv.Corpus(t, "tools", "drawcheck.py")
		testenv.Run(t, write(t, d, "json"), testenv.Python(t, "fractions"), append([]string{"-B", judge}, flags...)...)
	})
}

func checkGroups(t *testing.T, d *diagram.Diagram) {
	t.Helper()
	ofNode, ofGroup := d.Parents()
	for g, group := range d.Groups {
		for v := range d.Nodes {
			member := false
			for at := ofNode[v]; at >= 0; at = ofGroup[at] {
				member = member || at == g
			}
			box := d.Nodes[v].Box()
			if member && !(group.Box.Contains(box.Min) && group.Box.Contains(box.Max)) || !member && group.Box.Overlaps(box) {
				t.Errorf("the group %s is wrong about %s", group.ID, d.Nodes[v].ID)
			}
		}
		for h, other := range d.Groups[:g] {
			if ofGroup[g] == ofGroup[h] && group.Box.Overlaps(other.Box) {
				t.Errorf("the groups %s and %s overlap", group.ID, other.ID)
			}
		}
	}
}

// movedTogether reports whether two nodes stand as their author put them, as within a yEd drawing's frame or legend.
func movedTogether(asRead []diagram.Node, d *diagram.Diagram, u, v int) bool {
	before, after := asRead[v].Pos.Sub(asRead[u].Pos), d.Nodes[v].Pos.Sub(d.Nodes[u].Pos)
	return asRead[u].Placed && asRead[v].Placed && after.Sub(before).Len() < 0.02
}
