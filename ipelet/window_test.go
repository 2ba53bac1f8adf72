package ipelet

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"icconv/internal/testenv"
)

// patience is how long Ipe may take for one step on a busy machine.
const patience = time.Minute

// start runs a program until the test ends.
func start(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		cmd.Process.Signal(os.Interrupt) // lets Xvfb remove its socket
		stubborn := time.AfterFunc(time.Second, func() { cmd.Process.Kill() })
		cmd.Wait()
		stubborn.Stop()
	})
}

// startDisplay starts an X server on a display that it finds free.
func startDisplay(t *testing.T) {
	// Without -noreset, the server restarts when xdotool leaves, and turns Ipe away if it comes just then.
	server := exec.Command(testenv.Program(t, "Xvfb"), "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1280x900x24")
	said, err := server.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	start(t, server)
	number, err := bufio.NewReader(said).ReadString('\n')
	if err != nil {
		t.Fatalf("Xvfb named no display: %v", err)
	}
	t.Setenv("DISPLAY", ":"+strings.TrimSpace(number))
}

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("no %s came; perhaps a dialog is open", what)
		}
	}
}

func TestTwiceInIpesWindow(t *testing.T) {
	for _, program := range []string{"ipe", "xdotool", "Xvfb", "pdflatex"} {
		testenv.Program(t, program)
	}
	icconv, folder := testenv.Build(t), t.TempDir()
	startDisplay(t)
	// Ipe saves its settings and runs LaTeX below the home folder.
	editor := exec.Command("ipe", testenv.Root(t, "ipelet", "testdata", "k5.ipe"))
	editor.Env = append(os.Environ(), "HOME="+folder, "IPELATEXDIR="+folder, "ICCONV="+icconv, "PROBE_FOLDER="+folder, "QT_QPA_PLATFORM=xcb",
		"IPELETPATH="+testenv.Root(t, "ipelet")+":"+probeFolder(t))
	editor.Stderr = t.Output()
	start(t, editor)
	var window string
	await(t, "window", func() bool {
		found, _ := exec.Command("xdotool", "search", "--onlyvisible", "--name", `k5\.ipe`).Output()
		window, _, _ = strings.Cut(string(found), "\n")
		return window != ""
	})

	// With no window manager, Ipe stays inactive after a dialog until the focus has been elsewhere.
	root := strings.TrimSpace(string(testenv.Run(t, nil, "xdotool", "search", "--maxdepth", "0", "--name", "")))
	press := func(key string) {
		testenv.Run(t, nil, "xdotool", "windowfocus", root, "sleep", "0.2", "windowfocus", "--sync", window, "sleep", "0.2",
			"mousemove", "--window", window, "400", "400", "key", key)
	}
	// after waits for the probe's copy of the document.
	after := func(action string, count int) (path string, page []byte) {
		path = filepath.Join(folder, fmt.Sprintf("%s-%d.ipe", action, count))
		await(t, filepath.Base(path), func() bool { return exists(path) })
		text, _ := os.ReadFile(path)
		_, page, _ = bytes.Cut(text, []byte("<page>"))
		return path, page
	}
	after("latex", 1) // until then a dialog takes the keys
	press("ctrl+a")
	_, original := after("select_all", 1)
	var rounds [2][]byte
	for i := range rounds {
		var path string
		press("alt+F9")
		path, rounds[i] = after("ipelet_1_icconv", i+1)
		if report := testenv.Run(t, nil, icconv, "verify", "--require", "rac", "--tolerance", "0.1", path); !bytes.Contains(report, []byte("5 nodes, 10 edges, 1 crossing\n")) {
			t.Fatalf("round %d: %s", i+1, report)
		}
		for _, own := range []string{`name="mark/disk(sx)"`, `pen="bold"`, `size="big"`, `stroke="moss"`, `\node{`} {
			if bytes.Count(rounds[i], []byte(own)) != bytes.Count(original, []byte(own)) {
				t.Errorf("round %d changed the number of objects with %s", i+1, own)
			}
		}
	}
	if !bytes.Equal(rounds[0], rounds[1]) {
		t.Errorf("the second round changed the page from\n%s\nto\n%s", rounds[0], rounds[1])
	}
	var undone []byte
	for i := range rounds {
		press("ctrl+z")
		_, undone = after("undo", i+1)
	}
	if !bytes.Equal(undone, original) {
		t.Errorf("two undos give\n%s\nand not\n%s", undone, original)
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// probeFolder holds the probe alone, since Ipe loads every Lua file of an ipelet folder.
func probeFolder(t *testing.T) string {
	folder := t.TempDir()
	if err := os.Symlink(testenv.Root(t, "ipelet", "testdata", "probe.lua"), filepath.Join(folder, "probe.lua")); err != nil {
		t.Fatal(err)
	}
	return folder
}
