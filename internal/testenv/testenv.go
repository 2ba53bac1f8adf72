// Package testenv finds the optional programs and data that some tests use, and skips those tests without them.
package testenv

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"
)

// Corpus returns a path below the folder that ICCONV_CORPUS names.
func Corpus(tb testing.TB, path ...string) string {
	tb.Helper()
	root := os.Getenv("ICCONV_CORPUS")
	if root == "" {
		tb.Skip("ICCONV_CORPUS is not set")
	}
	return filepath.Join(append([]string{root}, path...)...)
}

// latexUsers are the programs that are of no use to a test unless LaTeX can set Ipe's labels.
var latexUsers = []string{"iperender", "ipetoipe", "pdflatex"}

// Program returns the path of a program that is installed, together with what it needs to run.
func Program(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		tb.Skipf("%s is not installed", name)
	}
	if slices.Contains(latexUsers, name) {
		LaTeX(tb, "xcolor") // Ipe always loads it, and Debian's ipe does not depend on it
	}
	return path
}

// LaTeX skips the test unless pdflatex and the given packages are installed.
func LaTeX(tb testing.TB, packages ...string) {
	tb.Helper()
	if _, err := exec.LookPath("pdflatex"); err != nil {
		tb.Skip("pdflatex is not installed")
	}
	for _, name := range packages {
		if !succeeds("kpsewhich", name+".sty") {
			tb.Skipf("the LaTeX package %s is not installed", name)
		}
	}
}

var probes sync.Map // of func() bool, by command line

// succeeds runs a command the first time that it is asked about, and reports whether it exited with 0.
func succeeds(name string, args ...string) bool {
	probe, _ := probes.LoadOrStore(fmt.Sprintf("%q %q %q", os.Getenv("PATH"), name, args),
		sync.OnceValue(func() bool { return exec.Command(name, args...).Run() == nil }))
	return probe.(func() bool)()
}

// Python returns an interpreter that can import the given module.
func Python(tb testing.TB, module string) string {
	tb.Helper()
	// Distribution packages are seen only by the system's interpreter, which need not be first on the path.
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if succeeds(python, "-c", "import "+module) {
			return python
		}
	}
	tb.Skipf("no python3 with %s is installed", module)
	return ""
}

// Run gives input to an installed program and returns its standard output. A non-zero exit fails the test.
func Run(tb testing.TB, input []byte, name string, args ...string) []byte {
	tb.Helper()
	cmd := exec.Command(Program(tb, name), args...)
	var stderr bytes.Buffer
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &stderr
	out, err := cmd.Output()
	if err != nil {
		tb.Fatalf("%s %q: %v\n%s", name, args, err, &stderr)
	}
	return out
}

// Root returns the folder of the module, or a path below it.
func Root(tb testing.TB, path ...string) string {
	tb.Helper()
	folder, err := os.Getwd()
	for ; err == nil && folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			return filepath.Join(append([]string{folder}, path...)...)
		}
	}
	tb.Fatal("found no go.mod")
	return ""
}

// Build compiles the icconv command and returns its path.
func Build(tb testing.TB) string {
	tb.Helper()
	binary := filepath.Join(tb.TempDir(), "icconv")
	Run(tb, nil, "go", "build", "-o", binary, Root(tb, "cmd", "icconv"))
	return binary
}
