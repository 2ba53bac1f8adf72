package examples

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"icconv/internal/testenv"
)

// TestExamples builds each example with the real programs, and looks for signs of our drawing in what they made.
func TestExamples(t *testing.T) {
	icconv := testenv.Build(t)
	for _, example := range []struct {
		name  string
		needs []string
		wants map[string]string // text, by the pattern of a file in build/
	}{
		{"make", nil, map[string]string{"services.svg": `class="node"`, "order.pdf": "%PDF", "order.png": "PNG"}},
		{"sphinx", []string{"sphinx-build"}, map[string]string{"index.html": `href="#classes"`, "_images/inheritance-*.png": "PNG"}},
		{"doxygen", []string{"doxygen"}, map[string]string{"html/classKite__coll__graph*.svg": `stroke-linejoin="round"`}},
		{"latex", []string{"ipetoipe", "pdflatex"}, map[string]string{"k5.ipe": "$v_1$", "paper.pdf": "%PDF"}},
		{"yed", nil, map[string]string{"network.graphml": `<data key="d2">4</data>`, "before.png": "PNG"}},
	} {
		t.Run(example.name, func(t *testing.T) {
			t.Parallel()
			for _, program := range example.needs {
				testenv.Program(t, program)
			}
			folder := t.TempDir()
			if err := os.CopyFS(folder, os.DirFS(example.name)); err != nil {
				t.Fatal(err)
			}
			testenv.Run(t, nil, "make", "-B", "-C", folder, "ICCONV="+icconv)
			for pattern, want := range example.wants {
				paths, _ := filepath.Glob(filepath.Join(folder, "build", pattern))
				all := ""
				for _, path := range paths {
					text, _ := os.ReadFile(path)
					all += string(text)
				}
				if !strings.Contains(all, want) {
					t.Errorf("%s (%d files) lacks %q", pattern, len(paths), want)
				}
			}
		})
	}
}

func TestPydot(t *testing.T) {
	python, icconv := testenv.Python(t, "pydot"), testenv.Build(t)
	script := "import pydot, sys; sys.stdout.buffer.write(pydot.graph_from_edges([('a', 'b')]).create(prog=sys.argv[1], format='svg'))"
	if svg := string(testenv.Run(t, nil, python, "-c", script, icconv)); !strings.Contains(svg, "<title>a--b</title>") {
		t.Error(svg)
	}
}
