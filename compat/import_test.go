package compat

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"icconv/internal/testenv"
)

// TestAnotherModuleImportsThisOne follows docs/library.md to the letter.
func TestAnotherModuleImportsThisOne(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs links")
	}
	manual := must(os.ReadFile(testenv.Root(t, "docs", "library.md")))
	block := func(language string) string {
		return string(regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindSubmatch(manual)[1])
	}
	folder := t.TempDir()
	must(0, os.Symlink(testenv.Root(t), filepath.Join(folder, "icconv")))
	must(0, os.Mkdir(filepath.Join(folder, "example"), 0o777))
	t.Chdir(filepath.Join(folder, "example"))
	must(0, os.WriteFile("main.go", []byte(block("go")), 0o666))
	// Building this test has put every dependency in the module cache.
	t.Setenv("GOPROXY", "off")
	t.Setenv("GOSUMDB", "off")
	t.Setenv("GOWORK", "off")
	var output []byte
	for line := range strings.Lines(block("sh")) {
		words := strings.Fields(line)
		output = testenv.Run(t, nil, words[0], words[1:]...)
	}
	if !strings.Contains(string(output), "<title>check-&gt;emit</title>") {
		t.Errorf("the program wrote:\n%s", output)
	}
}
