// Package trial holds what the formats' tests share: reading, laying out and writing through the pipeline, seeded
// diagrams, the properties that every format must have, and the comparison with networkx and igraph.
package trial

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/icplanar"
	"icconv/internal/testenv"
	"icconv/pipeline"
)

// Read returns the first graph of a text, whose format is recognised by its content.
func Read[T string | []byte](tb testing.TB, text T) *diagram.Diagram {
	tb.Helper()
	d, err := TryRead(text)
	if err != nil {
		tb.Fatalf("%v\n%.3000s", err, text)
	}
	return d
}

// TryRead is [Read] for a text that may be faulty. Messages call the file f.
func TryRead[T string | []byte](text T) (*diagram.Diagram, error) {
	for d, err := range pipeline.Read(bytes.NewReader([]byte(text)), pipeline.ReadOptions{File: "f"}) {
		return d, err
	}
	return nil, errors.New("neither a graph nor an error")
}

// Faults checks that each text is refused with a message that matches its pattern.
func Faults(t *testing.T, patterns map[string]string) {
	t.Helper()
	for text, pattern := range patterns {
		if _, err := TryRead(text); err == nil || !regexp.MustCompile(pattern).MatchString(err.Error()) {
			t.Errorf("%.300s\ngives %v, want %s", text, err, pattern)
		}
	}
}

// Outline spells a graph as its nodes' texts and its edges' ids: "A B: a-b".
func Outline(d *diagram.Diagram) string {
	var texts []string
	for v := range d.Nodes {
		texts = append(texts, d.Nodes[v].Text())
	}
	outline := strings.Join(texts, " ") + ":"
	for _, e := range d.Edges {
		outline += " " + d.EndID(e.Source) + "-" + d.EndID(e.Target)
	}
	return outline
}

// SimpleEdges lists the pairs of distinct nodes that have an edge, in order.
func SimpleEdges(d *diagram.Diagram) string {
	var pairs []string
	for _, e := range d.Edges {
		if a, b := d.EndID(e.Source), d.EndID(e.Target); a != b {
			pairs = append(pairs, fmt.Sprintf("%q-%q", min(a, b), max(a, b)))
		}
	}
	slices.Sort(pairs)
	return strings.Join(slices.Compact(pairs), " ")
}

// Lay lays d out, with little effort, and returns it.
func Lay(tb testing.TB, d *diagram.Diagram, opts pipeline.Options) *diagram.Diagram {
	tb.Helper()
	opts.Effort = 0.02
	if err := pipeline.Layout(tb.Context(), d, opts); err != nil {
		tb.Fatal(err)
	}
	return d
}

// Write returns d in the given format.
func Write(tb testing.TB, d *diagram.Diagram, format string) string {
	tb.Helper()
	var out strings.Builder
	if err := pipeline.Write(tb.Context(), &out, d, format, pipeline.WriteOptions{}); err != nil {
		tb.Fatal(err)
	}
	return out.String()
}

// Convert reads a text, lays it out and writes it in the given format.
func Convert(tb testing.TB, text, layout, format string) string {
	tb.Helper()
	return Write(tb, Lay(tb, Read(tb, text), pipeline.Options{Layout: layout}), format)
}

// Fuzz checks that a reader gives either a located error or a consistent diagram, which can be written and read again.
func Fuzz(f *testing.F, format string, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	const mostNodes = 1000 // a few bytes can ask for millions
	f.Fuzz(func(t *testing.T, text []byte) {
		for d, err := range pipeline.Read(bytes.NewReader(text), pipeline.ReadOptions{File: "f", Format: format}) {
			if _, located := errors.AsType[*diagram.Error](err); err != nil && !located {
				t.Fatal(err)
			}
			if err != nil || len(d.Nodes) > mostNodes {
				continue
			}
			if _, err := pipeline.Graph(d); err != nil {
				t.Fatal(err)
			}
			var out bytes.Buffer
			if pipeline.Write(t.Context(), &out, d, format, pipeline.WriteOptions{}) != nil {
				continue
			}
			// An edited file keeps its other graphs, faulty ones too, but this one must be there.
			written, found := out.String(), false
			for again, err := range pipeline.Read(&out, pipeline.ReadOptions{Format: format}) {
				found = found || err == nil && len(again.Nodes) == len(d.Nodes)
			}
			if !found {
				t.Fatalf("cannot read back:\n%s", written)
			}
		}
	})
}

// Benchmark times reading, and writing back, a laid-out lattice of 10,000 vertices.
func Benchmark(b *testing.B, format string) {
	const side = 100
	g := icplanar.Graph{N: side * side}
	for v := range g.N - side {
		g.Edges = append(g.Edges, icplanar.Edge{v, v + side})
		if (v+1)%side > 0 {
			g.Edges = append(g.Edges, icplanar.Edge{v, v + 1}, icplanar.Edge{v, v + side + 1})
		}
	}
	text := Write(b, Lay(b, pipeline.FromGraph("", g), pipeline.Options{Layout: pipeline.Straight}), format)
	b.Run("read", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			Read(b, text)
		}
	})
	b.Run("write", func(b *testing.B) {
		d := Read(b, text)
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			Write(b, d, format)
		}
	})
}

// An Edit is a file before and after icconv has laid it out.
type Edit struct {
	Name          string
	Before, After string
	// Moved names the attributes of nodes that are positions.
	Moved []string
}

//go:embed peers.py
var peers string

// Peers checks that networkx and igraph read from each edit's output all that they read from its input.
func Peers(t *testing.T, format string, edits []Edit) {
	folder := t.TempDir()
	save := func(name, text string) string {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		return path
	}
	var cases []map[string]any
	for i, e := range edits {
		cases = append(cases, map[string]any{"name": e.Name, "format": format, "moved": e.Moved,
			"before": save(fmt.Sprint(i, "-before"), e.Before), "after": save(fmt.Sprint(i, "-after"), e.After)})
	}
	request, _ := json.Marshal(cases) // strings and lists of them
	for _, peer := range []string{"networkx", "igraph"} {
		t.Run(peer, func(t *testing.T) {
			report := string(testenv.Run(t, request, testenv.Python(t, peer), "-c", peers, peer))
			var compared, unreadable int
			if _, err := fmt.Sscanln(report, &compared, &unreadable); err != nil || compared <= unreadable {
				t.Error(report)
			}
			t.Logf("%d files compared; %d could not be read in the first place", compared, unreadable)
		})
	}
}
