package cli

import (
	"bufio"
	"strings"
	"testing"
)

func TestGraphvizSpellings(t *testing.T) {
	for given, want := range map[string]string{
		"-n2 -q1 -v3 -? -s0": "-n -q -v --help -s",
		"-s -s72 -s.5":       "-s --input-scale=72 --input-scale=.5",
		"--seed 3 -Tps2 n2":  "--seed 3 -Tps2 n2",
		"-n1 -- -n2 -s72":    "-n -- -n2 -s72",
	} {
		if got := strings.Join(graphvizSpellings(strings.Fields(given)), " "); got != want {
			t.Errorf("%s became %s, want %s", given, got, want)
		}
	}
}

func TestEngineCalledAs(t *testing.T) {
	for program, want := range map[string]string{"/usr/bin/dot": "dot", "NEATO.EXE": "neato", "dot/icconv": "", "xdot": ""} {
		if got := engineCalledAs(program); got != want {
			t.Errorf("%s is taken for %q", program, got)
		}
	}
}

func TestHoldsNoGraph(t *testing.T) {
	for text, want := range map[string]bool{
		"": true, "\ufeff \r\n": true, "# a\n// b": true, "/* a **/ /**/": true,
		"/* a */ graph {} /* b */": false, "/* cut off": false, "// a\ngraph {}": false,
		strings.Repeat(" ", bufferSize) + "graph {}": false,
	} {
		if got := holdsNoGraph(bufio.NewReaderSize(strings.NewReader(text), bufferSize)); got != want {
			t.Errorf("%.40q: got %t", text, got)
		}
	}
}

func TestAutomaticName(t *testing.T) {
	if got := automaticName(standardStream, 2, "png:cairo:gd"); got != "noname.gv.2.gd.cairo.png" {
		t.Error(got)
	}
}
