package cli

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"icconv/pipeline"
)

func isGraphvizEngine(name string) bool {
	return slices.Contains([]string{"dot", "neato", "fdp", "sfdp", "twopi", "circo", "osage", "patchwork"}, name)
}

// standsInForGraphviz reports whether the program was called through a link with an engine's
// name. It then has no subcommands, so that a file may be called "check".
func standsInForGraphviz(program string) bool {
	return isGraphvizEngine(strings.TrimSuffix(strings.ToLower(filepath.Base(program)), ".exe"))
}

// graphvizSpellings rewrites the flags to which Graphviz attaches an optional number.
func graphvizSpellings(args []string) []string {
	rewritten := slices.Clone(args)
	for i, arg := range args {
		if arg == "--" {
			break
		}
		switch flag := strings.TrimRight(arg, "0123456789"); flag {
		case "-n", "-q", "-v":
			rewritten[i] = flag
		case "-?":
			rewritten[i] = "--help"
		}
	}
	return rewritten
}

// layoutNamed maps Graphviz's engine names to ours.
func layoutNamed(name string) string {
	switch {
	case isGraphvizEngine(name):
		return pipeline.Readable
	case name == "nop" || name == "nop1" || name == "nop2":
		return pipeline.Keep
	}
	return name
}

// attributes reads the values of -G, -N or -E. As in Graphviz, a name alone means true.
func attributes(settings []string) []pipeline.Attr {
	var attrs []pipeline.Attr
	for _, setting := range settings {
		name, value, given := strings.Cut(setting, "=")
		if !given {
			value = "true"
		}
		attrs = append(attrs, pipeline.Attr{Name: name, Value: value})
	}
	return attrs
}

// automaticName is the output that -O gives the index-th graph (from 1) of an input, by Graphviz's rule.
func automaticName(input string, index int, format string) string {
	if input == standardStream {
		input = "noname.gv"
	}
	parts := strings.Split(format, ":")
	if index > 1 {
		parts = append(parts, strconv.Itoa(index))
	}
	slices.Reverse(parts)
	return input + "." + strings.Join(parts, ".")
}
