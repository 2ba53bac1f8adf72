package compat

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/pflag"

	"icconv/internal/cli"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"icconv": func() { os.Exit(cli.Main()) }})
}

func TestFlagsRemain(t *testing.T) {
	var lines []string
	root := cli.Command()
	for _, command := range append(root.Commands(), root) {
		note := func(f *pflag.Flag) {
			lines = append(lines, fmt.Sprintf("%s --%s, needs a value: %t", command.Name(), f.Name, f.NoOptDefVal == ""))
			if f.Shorthand != "" {
				lines = append(lines, fmt.Sprintf("%s --%s is -%s", command.Name(), f.Name, f.Shorthand))
			}
		}
		command.LocalFlags().VisitAll(note)
		command.InheritedFlags().VisitAll(note)
	}
	holdLines(t, "testdata/flags.txt", lines)
}

func TestExitStatusAndJSONFieldsRemain(t *testing.T) {
	const (
		k5  = "D~{\n"
		k34 = "graph { {a b c} -- {w x y z} }"
		k33 = "graph { {a b c} -- {x y z} }"
	)
	var lines []string
	for _, call := range []struct{ args, input string }{
		{"-Tjson testdata/inputs/shop.dot", ""},
		{"-Tjson -K rac", k5},
		{"-Tjson -K straight", k34},
		{"-Tjson --strict", k34},
		{"-Tjson -K readable", k34},
		{"-Tjson -K keep", k5},
		{"-Tjson", "digraph { a -> }"},
		{"-Tjson -n testdata/written/yed.dot", ""},
		{"-Tjson missing.dot", ""},
		{"-Tnothing", k5},
		{"-V", ""},
		{"check --json --minimize", k33},
		{"check --json --explain", k34},
		{"check --json --fixed-rotation testdata/written/matching.yaml", ""},
		{"check --json --fixed-rotation", k5},
		{"verify --json --require rac testdata/written/huge.json", ""},
		{"verify --json --require planar testdata/written/k5-rac.graphml", ""},
		{"gen -Tjson matching 8", ""},
	} {
		cmd := exec.Command("icconv", strings.Fields(call.args)...)
		cmd.Stdin = strings.NewReader(call.input)
		out, _ := cmd.Output() // the status is what is tested
		lines = append(lines, fmt.Sprintf("%s: exit %d", call.args, cmd.ProcessState.ExitCode()))
		var value any
		if json.Unmarshal(out, &value) == nil {
			lines = appendFields(lines, call.args+": ", value)
		}
	}
	holdLines(t, "testdata/answers.txt", lines)
}

// appendFields appends the path and the type of each field in a JSON value.
func appendFields(lines []string, path string, value any) []string {
	switch value := value.(type) {
	case map[string]any:
		for key, field := range value {
			lines = appendFields(lines, path+"."+key, field)
		}
	case []any:
		for _, item := range value {
			lines = appendFields(lines, path+"[]", item)
		}
	case nil:
		lines = append(lines, path+" null")
	default:
		lines = append(lines, fmt.Sprintf("%s %T", path, value))
	}
	return lines
}
