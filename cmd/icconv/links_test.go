package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"icconv/internal/testenv"
)

// The scripts in testdata/links have only icconv on their PATH, under its own name and Graphviz's.
func TestUnderGraphvizsNames(t *testing.T) {
	needsUnix(t)
	folder := filepath.Dir(testenv.Build(t))
	for _, name := range []string{"dot", "neato"} {
		if err := os.Symlink("icconv", filepath.Join(folder, name)); err != nil {
			t.Fatal(err)
		}
	}
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "links"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", folder)
			return nil
		},
	})
}
