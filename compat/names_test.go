// Package compat holds the tests of what a release promises: its names keep working, and its files keep opening.
package compat

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"icconv/internal/testenv"
)

var record = flag.Bool("record", false, "add what the code now offers to the lists of promises, as for a release")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func linesOf(text []byte) []string { return strings.Split(strings.TrimSpace(string(text)), "\n") }

// holdLines demands that each line of a file is among those present.
func holdLines(t *testing.T, file string, present []string) {
	t.Helper()
	promised := linesOf(must(os.ReadFile(file)))
	if *record {
		promised = slices.Compact(slices.Sorted(slices.Values(append(promised, present...))))
		promised = slices.DeleteFunc(promised, func(line string) bool { return line == "" })
		must(0, os.WriteFile(file, []byte(strings.Join(promised, "\n")+"\n"), 0o666))
	}
	for _, line := range promised {
		if !slices.Contains(present, line) {
			t.Errorf("released, and now gone or changed: %s", line)
		}
	}
}

func TestExportedNamesRemain(t *testing.T) {
	var lines []string
	for _, pkg := range publicPackages(t) {
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				for _, fact := range factsOf(object) {
					lines = append(lines, pkg.Path()+"."+name+" "+fact)
				}
			}
		}
	}
	holdLines(t, "testdata/names.txt", lines)
}

// publicPackages loads the compiler's export data, which the build cache already holds.
func publicPackages(t *testing.T) (packages []*types.Package) {
	const format = "{{if and .Export (ne .Name \"main\")}}{{.ImportPath}} {{.Export}}\n{{end}}"
	exports := map[string]string{}
	load := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	listed := testenv.Run(t, nil, "go", "list", "-C", testenv.Root(t), "-export", "-f", format, "./diagram", "./families", "./formats/...",
		"./geom", "./icplanar", "./layout", "./pipeline", "./verify")
	for _, line := range linesOf(listed) {
		path, file, _ := strings.Cut(line, " ")
		if !strings.Contains(path, "/internal/") {
			exports[path] = file
			packages = append(packages, must(load.Import(path)))
		}
	}
	return packages
}

// factsOf lists what a program may rely on about an exported name.
func factsOf(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{"const " + spell(object.Type()) + " = " + object.Val().ExactString()}
	case *types.Var:
		return []string{"var " + spell(object.Type())}
	case *types.TypeName:
		return factsOfType(object.Type())
	}
	return []string{spell(object.Type())}
}

func factsOfType(named types.Type) (facts []string) {
	if fields, ok := named.Underlying().(*types.Struct); ok {
		facts = append(facts, "struct")
		for field := range fields.Fields() {
			if field.Exported() {
				facts = append(facts, "field "+field.Name()+" "+spell(field.Type()))
			}
		}
	} else {
		// An interface is spelled whole, since a further method would break those who implement it.
		facts = append(facts, "type "+spell(named.Underlying()))
	}
	if types.Comparable(named) {
		facts = append(facts, "comparable")
	}
	for kind, receiver := range map[string]types.Type{"method": named, "pointer method": types.NewPointer(named)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				facts = append(facts, kind+" "+method.Obj().Name()+" "+spell(method.Type()))
			}
		}
	}
	return facts
}

// spell leaves out the names of a function's parameters, which callers do not see.
func spell(typ types.Type) string {
	signature, ok := typ.(*types.Signature)
	if !ok {
		return types.TypeString(typ, (*types.Package).Name)
	}
	list := func(tuple *types.Tuple, variadic bool) string {
		var spelled []string
		for v := range tuple.Variables() {
			spelled = append(spelled, spell(v.Type()))
		}
		if variadic {
			last := &spelled[len(spelled)-1]
			*last = "..." + strings.TrimPrefix(*last, "[]")
		}
		return strings.Join(spelled, ", ")
	}
	return fmt.Sprintf("func(%s) (%s)", list(signature.Params(), signature.Variadic()), list(signature.Results(), false))
}
