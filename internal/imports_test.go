package internal

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A layer is a set of packages, each named with all below it, and the other layers that it may import.
type layer struct{ folders, uses string }

// What files mean and what graphs are meet only in pipeline. Since base imports neither half, they cannot meet
// through it.
var layers = map[string]layer{
	"base": {"geom internal/limits internal/words internal/route/spatial", ""},

	"numeric":  {"internal/numeric", "base"},
	"planar":   {"internal/planar", "base numeric"},
	"icplanar": {"icplanar", "base numeric planar"},
	"verify":   {"verify", "base"},
	"families": {"families", "base planar icplanar"},
	"grid":     {"layout internal/grid", "base numeric planar icplanar verify"},
	"place":    {"internal/place", "base numeric planar icplanar verify grid"},

	"diagram": {"diagram", "base"},
	"input":   {"internal/input", "base diagram"},
	"measure": {"internal/render", "base diagram input"},
	"route":   {"internal/route", "base numeric diagram measure"},
	"scene":   {"internal/render/scene", "base diagram input measure route"},
	"formats": {"formats internal/graphviz", "base diagram input measure route scene"},

	"pipeline": {"pipeline", "base numeric planar icplanar verify grid place diagram input measure route scene formats"},
	"command":  {"cmd internal/cli", "base icplanar verify families diagram input formats pipeline"},
	"tests":    {"internal/testenv", "base icplanar verify families grid diagram pipeline"},
}

// layerOf returns the layer of the nearest folder at or above a package, or "".
func layerOf(pkg string) string {
	for ; pkg != "."; pkg = path.Dir(pkg) {
		for name, l := range layers {
			if slices.Contains(strings.Fields(l.folders), pkg) {
				return name
			}
		}
	}
	return ""
}

func TestImportsFollowTheLayers(t *testing.T) {
	module := os.DirFS("..")
	err := fs.WalkDir(module, ".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "testdata" || file == ".git" || file == "dist":
			return skip(entry)
		case !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go"):
			return nil
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), "../"+file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		own := layerOf(path.Dir(file))
		if own == "" {
			t.Errorf("%s is in no layer", file)
		}
		for _, spec := range parsed.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
			pkg, ours := strings.CutPrefix(imported, "icconv/")
			if other := layerOf(pkg); ours && other != own && !slices.Contains(strings.Fields(layers[own].uses), other) {
				t.Errorf("%s imports %s, but the layer %q may not use %q", file, pkg, own, other)
			}
			if imported == "C" || imported == "net" || imported == "net/http" {
				t.Errorf("%s imports %s, but icconv needs no C compiler and opens no connection", file, imported)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

// skip passes over a folder. In a linked worktree .git is a file, for which SkipDir would end the whole walk.
func skip(entry fs.DirEntry) error {
	if entry.IsDir() {
		return fs.SkipDir
	}
	return nil
}
