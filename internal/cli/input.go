package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"regexp"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"icconv/diagram"
	"icconv/internal/words"
	"icconv/pipeline"
)

// standardStream is the file name that means standard input or output.
const standardStream = "-"

type inputFlags struct {
	from, graph                      string
	graphAttrs, nodeAttrs, edgeAttrs []string
	commonAttrs                      []string
	mayBeEmpty                       bool // an input without a graph is no fault, as in Graphviz
}

func (f *inputFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.from, "from", "", "input `FORMAT`: "+words.Listed(pipeline.InputFormats()))
	cmd.Flags().StringVar(&f.graph, "graph", "", "take one graph of a file, by `N` (from 1) or name")
	completeWith(cmd, "from", pipeline.InputFormats())
}

// paths returns the inputs that args name.
func (f *inputFlags) paths(args []string) ([]string, error) {
	if f.from != "" {
		if _, ok := pipeline.InputFormat(f.from); !ok {
			return nil, fmt.Errorf("unknown input format %q: use %s", f.from, words.Listed(pipeline.InputFormats()))
		}
	}
	if len(args) > 0 {
		return args, nil
	}
	if term.IsTerminal(int(os.Stdin.Fd())) {
		return nil, errors.New("no input: name a file, or - to type a graph; icconv --help has examples")
	}
	return []string{standardStream}, nil
}

func displayName(path string) string {
	if path == standardStream {
		return "<stdin>"
	}
	return path
}

// graphs yields the chosen graphs of one input.
func (f *inputFlags) graphs(path string) iter.Seq2[*diagram.Diagram, error] {
	return func(yield func(*diagram.Diagram, error) bool) {
		file := os.Stdin
		if path != standardStream {
			var err error
			if file, err = os.Open(path); err != nil {
				yield(nil, &diagram.Error{File: path, Message: "cannot read it: " + cause(err).Error(), Kind: err})
				return
			}
			defer file.Close()
		}
		text := bufio.NewReaderSize(file, bufferSize)
		if f.mayBeEmpty && holdsNoGraph(text) {
			return
		}
		defaults := func(own []string) []pipeline.Attr { return attributes(slices.Concat(f.commonAttrs, own)) }
		all := pipeline.Read(text, pipeline.ReadOptions{File: displayName(path), Format: f.from,
			GraphAttrs: defaults(f.graphAttrs), NodeAttrs: defaults(f.nodeAttrs), EdgeAttrs: defaults(f.edgeAttrs)})
		if f.graph == "" {
			all(yield)
			return
		}
		yield(chooseGraph(all, f.graph, displayName(path)))
	}
}

var blankDOT = regexp.MustCompile(`\A(\s|\x{feff}|(//|#).*(\n|\z)|/\*([^*]|\*+[^*/])*\*+/)*\z`)

// holdsNoGraph reports whether an input has only blanks and DOT's comments.
func holdsNoGraph(text *bufio.Reader) bool {
	whole, err := text.Peek(text.Size())
	return err == io.EOF && blankDOT.Match(whole)
}

// chooseGraph takes a number as a position if the file has that many graphs, and anything else as a name.
func chooseGraph(all iter.Seq2[*diagram.Diagram, error], wanted, file string) (*diagram.Diagram, error) {
	position, _ := strconv.Atoi(wanted)
	var named *diagram.Diagram
	var firstFault error
	count := 0
	for d, err := range all {
		count++
		if count == position {
			return d, err
		}
		switch {
		case err != nil && firstFault == nil:
			firstFault = err
		case err == nil && named == nil && d.Name == wanted:
			named = d
			if position < count {
				return named, nil
			}
		}
	}
	if named != nil {
		return named, nil
	}
	if firstFault != nil {
		return nil, firstFault
	}
	return nil, &diagram.Error{File: file, Message: fmt.Sprintf("there is no graph %q: give a name, or a number from 1 to %d", wanted, count)}
}

// cause strips the operation and path, which may be a temporary file's, from a system error.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}
