package compat

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"icconv/internal/testenv"
)

// TestAnotherModuleImportsThisOne follows docs/library.md, with this folder as the clone.
func TestAnotherModuleImportsThisOne(t *testing.T) {
	root := testenv.Root(t)
	manual := must(os.ReadFile(testenv.Root(t, "docs", "library.md")))
	block := func(language string) string {
		return string(regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindSubmatch(manual)[1])
	}
	// A build caches only the modules that it compiles; go get also reads the go.mod of all that those require.
	t.Chdir(root)
	if out, err := exec.Command("go", "mod", "graph").CombinedOutput(); err != nil {
		t.Skipf("the module graph cannot be fetched: %v\n%s", err, out)
	}
	t.Chdir(t.TempDir())
	must(0, os.WriteFile("main.go", []byte(block("go")), 0o666))
	t.Setenv("GOPROXY", "off")
	t.Setenv("GOSUMDB", "off")
	t.Setenv("GOWORK", "off")
	var output []byte
	for line := range strings.Lines(block("sh")) {
		words := strings.Fields(line)
		for i := range words {
			words[i] = strings.Replace(words[i], "../icconv", root, 1)
		}
		output = testenv.Run(t, nil, words[0], words[1:]...)
	}
	if !strings.Contains(string(output), "<title>check-&gt;emit</title>") {
		t.Errorf("the program wrote:\n%s", output)
	}
}
