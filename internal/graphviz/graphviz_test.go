package graphviz

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/formats/dot"
	"icconv/geom"
	"icconv/internal/testenv"
)

func single() *diagram.Diagram {
	return &diagram.Diagram{Nodes: []diagram.Node{{ID: "a name that needs a wide box", Placed: true, Size: geom.Size{W: 54, H: 36}}}}
}

func TestGraphvizMeasuresNodes(t *testing.T) {
	d := single()
	if err := (&Program{path: testenv.Program(t, "dot")}).Measure(t.Context(), d); err != nil {
		t.Fatal(err)
	}
	if n := d.Nodes[0]; !n.FixedSize || n.Size.W < 150 || n.Size.H != 36 {
		t.Errorf("got %+v", n)
	}
}

// standIn returns a program that runs a shell script.
func standIn(t *testing.T, script string) *Program {
	if runtime.GOOS == "windows" {
		t.Skip("needs a shell")
	}
	path := filepath.Join(t.TempDir(), "dot")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script), 0o777); err != nil {
		t.Fatal(err)
	}
	return &Program{path: path}
}

func TestRemarksBecomeAWarning(t *testing.T) {
	var out strings.Builder
	var warning string
	p := standIn(t, `echo "$1 $`+calledVariable+`"; echo odd font >&2`)
	err := p.Render(t.Context(), &out, single(), "fig", dot.Options{Warn: func(message string) { warning = message }})
	if err != nil || out.String() != "-Tfig 1\n" || warning != "Graphviz says: odd font" {
		t.Errorf("got %q, %q, %v", &out, warning, err)
	}
}

func TestAFailureWritesNothingAndQuotesTheCause(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	err := standIn(t, "echo half; echo no such format >&2; exit 1").Render(t.Context(), w, single(), "fig", dot.Options{})
	if err == nil || errors.Is(err, io.ErrClosedPipe) || !strings.Contains(err.Error(), "no such format") {
		t.Errorf("got %v", err)
	}
}
