package internal

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"
)

// flagInProse matches one of the command's flags among words, and not an argument for another program.
var flagInProse = regexp.MustCompile(`[ (](--[a-z]{3,}|-[KTGNEoO]\b)`)

// A program that uses the library has no such flags. The command adds its own advice.
func TestLibraryMessagesNameNoFlags(t *testing.T) {
	err := fs.WalkDir(os.DirFS(".."), ".", func(file string, entry fs.DirEntry, err error) error {
		switch layer := layerOf(path.Dir(file)); {
		case err != nil:
			return err
		case entry.Name() == "testdata" || file == ".git" || file == "dist":
			return skip(entry)
		case !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") || layer == "command" || layer == "tests":
			return nil
		}
		files := token.NewFileSet()
		parsed, err := parser.ParseFile(files, "../"+file, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(parsed) {
			// A message may quote the command line of Graphviz's dot.
			if text, ok := node.(*ast.BasicLit); ok && flagInProse.MatchString(strings.ReplaceAll(text.Value, "dot -T", "")) {
				t.Errorf("%s names a flag: %.100s", files.Position(text.Pos()), text.Value)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
