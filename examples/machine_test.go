package examples

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"icconv/internal/cli"
	"icconv/internal/testenv"
)

var names = []string{"icconv", "dot", "neato", "fdp", "sfdp", "twopi", "circo", "osage", "patchwork"}

// graphvizHelpers are the other programs of Graphviz's that a client might turn to.
var graphvizHelpers = []string{"dot_builtins", "unflatten", "gvpr", "gvpack", "ccomps", "tred", "acyclic", "nop"}

// programs is the whole PATH of a machine: icconv, its links, and all that is installed but Graphviz.
var programs string

// TestMain makes this program icconv too, so that the test cache sees a change to it.
func TestMain(m *testing.M) {
	if slices.Contains(names, filepath.Base(os.Args[0])) {
		os.Exit(cli.Main())
	}
	if runtime.GOOS == "windows" {
		fmt.Println("skipped: the examples need make and symbolic links")
		return
	}
	folder, err := os.MkdirTemp("", "icconv-examples")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	programs = folder
	self, err := os.Executable()
	if err != nil {
		panic(err)
	}
	for _, name := range names {
		if err := os.Symlink(self, filepath.Join(programs, name)); err != nil {
			panic(err)
		}
	}
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		entries, _ := os.ReadDir(folder)
		for _, entry := range entries {
			if !slices.Contains(graphvizHelpers, entry.Name()) {
				// This fails for a name that is taken, which leaves the first as a search would.
				_ = os.Symlink(filepath.Join(folder, entry.Name()), filepath.Join(programs, entry.Name()))
			}
		}
	}
	m.Run()
}

// A machine is a working folder in which icconv is the only Graphviz.
type machine struct {
	*testing.T
	folder string
}

// newMachine skips the test unless the programs that it needs are installed.
func newMachine(t *testing.T, needs ...string) *machine {
	t.Parallel()
	for _, program := range needs {
		testenv.Program(t, program)
	}
	return &machine{t, t.TempDir()}
}

// run returns a program's standard output. A failure, or a warning of icconv's, fails the test.
func (m *machine) run(program string, args ...string) string {
	m.Helper()
	if !filepath.IsAbs(program) {
		program = filepath.Join(programs, program)
	}
	cmd := exec.Command(program, args...)
	var stderr bytes.Buffer
	cmd.Dir, cmd.Env, cmd.Stderr = m.folder, append(os.Environ(), "PATH="+programs), &stderr
	out, err := cmd.Output()
	if err != nil || strings.Contains(stderr.String(), ": warning: ") {
		m.Fatalf("%s: %v\n%.2000s%s", program, err, out, &stderr)
	}
	return string(out)
}

func (m *machine) write(name, text string) {
	m.Helper()
	if err := os.WriteFile(filepath.Join(m.folder, name), []byte(text), 0o666); err != nil {
		m.Fatal(err)
	}
}

// read returns the text of all files that match a pattern.
func (m *machine) read(pattern string) string {
	m.Helper()
	paths, _ := filepath.Glob(filepath.Join(m.folder, pattern))
	if len(paths) == 0 {
		m.Fatalf("there is no %s", pattern)
	}
	var all []byte
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			m.Fatal(err)
		}
		all = append(all, text...)
	}
	return string(all)
}

func (m *machine) contains(text string, wants ...string) {
	m.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			m.Errorf("found no %q in %.1500q", want, text)
		}
	}
}

func (m *machine) holds(files string, wants ...string) {
	m.Helper()
	m.contains(m.read(files), wants...)
}

func (m *machine) matches(files, expression string) {
	m.Helper()
	if !regexp.MustCompile(expression).MatchString(m.read(files)) {
		m.Errorf("nothing in %s matches %s", files, expression)
	}
}
