package ipelet

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"icconv/internal/testenv"
)

func drive(t *testing.T, input, method string) (said, output string) {
	t.Setenv("IPESCRIPTS", "testdata")
	output = filepath.Join(t.TempDir(), "out.ipe")
	return string(testenv.Run(t, nil, "ipescript", "drive", "icconv.lua", input, output, method)), output
}

func TestLaysOutTheSelection(t *testing.T) {
	testenv.Program(t, "ipescript")
	icconv := testenv.Build(t)
	t.Setenv("ICCONV", icconv)
	for _, method := range []string{"1", "2", "3", "4"} {
		said, output := drive(t, "testdata/sketch.ipe", method)
		if said != "undefined names: 0\nundo restores: true\n" {
			t.Fatalf("method %s: %s", method, said)
		}
		// The sketch is K4 with a crossing. Now it has none.
		if report := testenv.Run(t, nil, icconv, "verify", "--require", "planar", output); !bytes.Contains(report, []byte("4 nodes, 6 edges, 0 crossings")) {
			t.Errorf("method %s: %s", method, report)
		}
		text, _ := os.ReadFile(output)
		for _, own := range []string{`>\mathbf{b}<`, `<group`, `stroke="red"/>`, `<path stroke="red">`} {
			if bytes.Count(text, []byte(own)) != 1 {
				t.Errorf("method %s lost or repeated the author's %s", method, own)
			}
		}
	}
}

func TestReportsAMissingProgram(t *testing.T) {
	t.Setenv("ICCONV", filepath.Join(t.TempDir(), "it's missing"))
	if said, _ := drive(t, "testdata/sketch.ipe", "1"); !strings.Contains(said, "could not lay out") || !strings.Contains(said, "it's missing") {
		t.Error(said)
	}
}
