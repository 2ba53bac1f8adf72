package main

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"icconv/internal/cli"
	"icconv/internal/testenv"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"icconv": main}) }

func exitCode(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", testenv.Root(t))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits STATUS ARG... runs icconv and demands that exit status.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := strconv.Itoa(exitCode(ts.Exec("icconv", args[1:]...))); got != args[0] {
					ts.Fatalf("exit status %s", got)
				}
			},
		},
	})
}

func needsUnix(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs signals and links")
	}
}

func oldOutput(t *testing.T) (path string, check func()) {
	path = filepath.Join(t.TempDir(), "out.json")
	if err := os.WriteFile(path, []byte("old"), 0o666); err != nil {
		t.Fatal(err)
	}
	return path, func() {
		text, _ := os.ReadFile(path)
		if files, _ := os.ReadDir(filepath.Dir(path)); string(text) != "old" || len(files) != 1 {
			t.Errorf("the old output became %.20q, among %v", text, files)
		}
	}
}

func TestInterruptKeepsTheOldOutput(t *testing.T) {
	needsUnix(t)
	path, check := oldOutput(t)
	cmd := exec.Command("icconv", "-o", path, "-Tjson", "-Tjson")
	in, _ := cmd.StdinPipe()
	out, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	// Once the first graph of the stream is out, the file is half written.
	in.Write([]byte("D~{\n"))
	if _, err := bufio.NewReader(out).ReadString('\n'); err != nil {
		t.Fatal(err)
	}
	cmd.Process.Signal(os.Interrupt)
	if status := exitCode(cmd.Wait()); status != 130 {
		t.Errorf("exit status %d", status)
	}
	check()
}

func TestClosedPipeAndFullDiskKeepTheOldOutput(t *testing.T) {
	needsUnix(t)
	path, check := oldOutput(t)
	input := testenv.Root(t, "testdata", "cases", "dense-200.yaml")
	reader, writer, _ := os.Pipe()
	reader.Close()
	var stderr strings.Builder
	cmd := exec.Command("icconv", "-K", "straight", input, "-o", path, "-Tjson", "-Tjson")
	cmd.Stdout, cmd.Stderr = writer, &stderr
	if status := exitCode(cmd.Run()); status != 2 || stderr.Len() > 0 {
		t.Errorf("exit status %d: %s", status, &stderr)
	}
	check()
	// A limit on file size fails a write just as a full disk does.
	said, err := exec.Command("sh", "-c", `trap '' XFSZ; ulimit -f 1; exec icconv -K straight "$0" -o "$1"`, input, path).CombinedOutput()
	if exitCode(err) != 2 || !strings.Contains(string(said), "cannot write "+path) {
		t.Errorf("%v: %s", err, said)
	}
	check()
}

func TestCheckAnswersBeforeItsInputEnds(t *testing.T) {
	cmd := exec.Command("icconv", "check")
	in, _ := cmd.StdinPipe()
	out, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	defer cmd.Wait()
	defer in.Close()
	defer time.AfterFunc(time.Minute, func() { in.Close() }).Stop()
	in.Write([]byte("D~{\n"))
	line, _ := bufio.NewReader(out).ReadString('\n')
	if _, err := in.Write([]byte("D~{\n")); err != nil || !strings.Contains(line, "ic-planar") {
		t.Errorf("%q, %v", line, err)
	}
}

func TestThroughALinkNamedDot(t *testing.T) {
	needsUnix(t)
	icconv, folder := testenv.Build(t), t.TempDir()
	link := filepath.Join(folder, "dot")
	if err := os.Symlink(icconv, link); err != nil {
		t.Fatal(err)
	}
	if svg := testenv.Run(t, []byte("digraph { a -> b }"), link, "-Kdot", "-Tsvg"); !strings.Contains(string(svg), `<g id="graph0"`) {
		t.Error(string(svg))
	}
	// With only itself on the path, it finds no Graphviz.
	cmd := exec.Command(link, "--render", "graphviz", "-Tps")
	cmd.Env = []string{"PATH=" + folder}
	if said, err := cmd.CombinedOutput(); exitCode(err) != 2 || !strings.Contains(string(said), "install it") {
		t.Errorf("%v: %s", err, said)
	}
}

func TestRunsFromAnArchiveAndFromAClone(t *testing.T) {
	needsUnix(t)
	root, folder := testenv.Root(t), t.TempDir()
	mainJob := func(icconv, from string) {
		input := filepath.Join(from, "examples", "yed", "network.graphml")
		testenv.Run(t, nil, icconv, "-K", "rac", input, "-o", folder+"/f.svg", "-o", folder+"/f.ipe", "-o", folder+"/f.graphml")
		testenv.Run(t, nil, icconv, "verify", "--require", "rac", folder+"/f.graphml")
	}
	platform := runtime.GOOS + "-" + runtime.GOARCH
	// A release's own flags would compile the standard library and every dependency a second time.
	testenv.Run(t, nil, "make", "-C", root, "dist", "PLATFORMS="+platform, "DIST="+folder, "RELEASE_BUILD=go build -ldflags=-s")
	unpacked := filepath.Join(folder, "icconv-"+cli.Version+"-"+platform)
	testenv.Run(t, nil, "tar", "-C", folder, "-xzf", unpacked+".tar.gz")
	for _, name := range []string{"man/icconv.1", "completions/_icconv", "ipelet/icconv.lua", "licenses/codeberg.org_go-fonts_liberation.txt"} {
		if info, err := os.Stat(filepath.Join(unpacked, name)); err != nil || info.Size() == 0 {
			t.Errorf("%s: %v", name, err)
		}
	}
	mainJob(unpacked+"/icconv", unpacked)

	if _, err := os.Stat(filepath.Join(root, ".git")); err != nil {
		t.Skip("this is no git checkout")
	}
	clone := filepath.Join(folder, "clone")
	testenv.Run(t, nil, "git", "clone", "-q", "file://"+root, clone)
	t.Setenv("GOBIN", folder)
	// In a new folder our own packages are compiled again, which is quicker without inlining.
	testenv.Run(t, nil, "go", "install", "-C", clone, "-ldflags=-s", "-gcflags=icconv/...=-l", "./cmd/icconv")
	mainJob(folder+"/icconv", clone)

	readme, _ := os.ReadFile(filepath.Join(clone, "README.md"))
	run := regexp.MustCompile(`go run \./cmd/icconv ([^#\n]+)`).FindSubmatch(readme)
	if run == nil {
		t.Fatal("the README has no command to run")
	}
	t.Chdir(clone)
	testenv.Run(t, nil, folder+"/icconv", strings.Fields(string(run[1]))...)
	if changed := testenv.Run(t, nil, "git", "status", "--porcelain"); len(changed) > 0 {
		t.Errorf("the README's command leaves behind:\n%s", changed)
	}
}
