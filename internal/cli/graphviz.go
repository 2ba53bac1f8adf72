package cli

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"icconv/pipeline"
)

// imitatedVersion is the Graphviz whose output we are tested against. Clients choose their workarounds by it.
const imitatedVersion = "2.43.0"

// engineCalledAs returns the Graphviz engine, such as "dot", through whose name the program was called, or "".
func engineCalledAs(program string) string {
	name := strings.TrimSuffix(strings.ToLower(filepath.Base(program)), ".exe")
	if _, known := pipeline.GraphvizLayout(name); known {
		return name
	}
	return ""
}

// graphvizFlags are the flags that only Graphviz's callers know.
type graphvizFlags struct {
	inputScale float64
	invertY    bool
	libraries  []string
	configure  bool
}

func (f *graphvizFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Float64VarP(&f.inputScale, "input-scale", "s", 0, "pinned positions have `N` units to the inch, as in -s72")
	flags.Lookup("input-scale").NoOptDefVal = "72"
	flags.BoolVarP(&f.invertY, "invert-y", "y", false, "let y grow downwards in Graphviz's text formats")
	flags.StringArrayVarP(&f.libraries, "library", "l", nil, "accepted as in Graphviz, without effect")
	flags.BoolP("reduce", "x", false, "accepted as in neato, without effect")
	flags.StringArrayP("tuning", "L", nil, "accepted as in fdp, without effect")
	flags.BoolVarP(&f.configure, "configure", "c", false, "do nothing: there are no plugins to configure")
	for _, name := range []string{"library", "reduce", "tuning", "configure"} {
		flags.Lookup(name).Hidden = true
	}
}

// pinScale returns the points in one unit of a pinned position, or 0 to leave that to the file.
func (f *graphvizFlags) pinScale() (float64, error) {
	switch {
	case f.inputScale == 0:
		return 0, nil
	case !(f.inputScale >= 1e-6) || math.IsInf(f.inputScale, 0):
		return 0, errors.New("-s takes a positive number, as in -s72")
	}
	return 72 / f.inputScale, nil
}

var attachedScale = regexp.MustCompile(`^-s([-+.\d].*)$`)

// graphvizSpellings rewrites the flags to which Graphviz attaches an optional number.
func graphvizSpellings(args []string) []string {
	rewritten := slices.Clone(args)
	for i, arg := range args {
		if arg == "--" {
			break
		}
		flag := strings.TrimRight(arg, "0123456789")
		switch {
		case flag == "-n" || flag == "-q" || flag == "-v":
			rewritten[i] = flag
		case arg == "-?":
			rewritten[i] = "--help"
		case arg == "-s0":
			rewritten[i] = "-s"
		default:
			rewritten[i] = attachedScale.ReplaceAllString(arg, "--input-scale=$1")
		}
	}
	return rewritten
}

// layoutNamed maps Graphviz's engine names to ours.
func layoutNamed(name string) string {
	if layout, known := pipeline.GraphvizLayout(name); known {
		return layout
	}
	if name == "nop" || name == "nop1" || name == "nop2" {
		return pipeline.Keep
	}
	return name
}

// answerQuery answers -T? and -K?, in the words that Graphviz's clients look for, and reports whether one was asked.
func (r *run) answerQuery(f *drawFlags) bool {
	switch {
	case slices.Contains(f.output.formats, "?"):
		r.console.println(fmt.Sprintf(`Format: "?" not recognized. Use one of: %s`, strings.Join(pipeline.OutputNames(), " ")))
	case f.layout == "?":
		r.console.println("There is no layout engine support for \"?\"\nUse one of: circo dot fdp neato nop nop1 nop2 osage patchwork sfdp twopi " +
			strings.Join(pipeline.Layouts(), " "))
	default:
		return false
	}
	if r.engine != "" {
		r.console.record(exitNo) // Graphviz's 1
	} else {
		r.console.record(exitFailed)
	}
	return true
}

// attributes reads the values of -G, -N or -E. As in Graphviz, a name alone means true.
func attributes(settings []string) []pipeline.Attr {
	var attrs []pipeline.Attr
	for _, setting := range settings {
		name, value, given := strings.Cut(setting, "=")
		if !given {
			value = "true"
		}
		attrs = slices.DeleteFunc(attrs, func(earlier pipeline.Attr) bool { return earlier.Name == name })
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
