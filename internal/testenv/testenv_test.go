package testenv

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// skips reports whether need skips a test on a machine with only the given shell scripts.
func skips(t *testing.T, scripts map[string]string, need func(*testing.T)) (skipped bool) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a shell")
	}
	folder := t.TempDir()
	for name, script := range scripts {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+script), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", folder)
	t.Run("", func(t *testing.T) {
		defer func() { skipped = t.Skipped() }()
		need(t)
	})
	return skipped
}

func TestIpeCountsOnlyWithTheLaTeXThatItNeeds(t *testing.T) {
	for _, c := range []struct {
		scripts map[string]string
		skipped bool
	}{
		{nil, true},
		{map[string]string{"ipetoipe": ""}, true},
		{map[string]string{"ipetoipe": "", "pdflatex": "", "kpsewhich": "exit 1"}, true},
		{map[string]string{"ipetoipe": "", "pdflatex": "", "kpsewhich": ""}, false},
	} {
		if got := skips(t, c.scripts, func(t *testing.T) { Program(t, "ipetoipe") }); got != c.skipped {
			t.Errorf("with %q, skipped is %t", c.scripts, got)
		}
	}
}
