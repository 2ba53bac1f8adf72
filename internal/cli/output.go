package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"icconv/diagram"
	"icconv/internal/cli/safefile"
	"icconv/internal/words"
	"icconv/pipeline"
)

const bufferSize = 64 << 10

type outputFlags struct {
	paths, formats []string
}

func (f *outputFlags) register(cmd *cobra.Command, formats []string) {
	cmd.Flags().StringArrayVarP(&f.paths, "output", "o", nil, "write to `FILE`; repeatable")
	cmd.Flags().StringArrayVarP(&f.formats, "format", "T", nil, "`FORMAT` of the -o it pairs with: "+words.Listed(formats))
	completeWith(cmd, "format", formats)
}

// A target is one output that the flags ask for.
type target struct {
	path   string
	format string // as the user spelled it
}

// targets pairs each -o with its -T. Formats left over go to standard output.
func (f *outputFlags) targets(fallback string, opts pipeline.WriteOptions) ([]target, error) {
	targets := make([]target, max(len(f.paths), len(f.formats), 1))
	for i := range targets {
		t := target{standardStream, fallback}
		if i < len(f.paths) {
			t.path = f.paths[i]
		}
		if t.path == "" {
			return nil, errors.New("-o needs a file name")
		}
		extension := strings.TrimPrefix(filepath.Ext(t.path), ".")
		_, unknown := pipeline.OutputFormat(extension, opts)
		switch {
		case i < len(f.formats):
			t.format = f.formats[i]
		case opts.AsGraphviz && unknown != nil: // Graphviz writes DOT under any name
		case extension != "":
			t.format = extension
		case t.path != standardStream && !strings.HasPrefix(t.path, "/dev/"):
			return nil, fmt.Errorf("cannot tell the format of %s: give it an extension, or add -T FORMAT", t.path)
		}
		if _, err := pipeline.OutputFormat(t.format, opts); err != nil {
			if i >= len(f.formats) {
				return nil, fmt.Errorf("%s: %w; -T FORMAT overrides the extension", t.path, err)
			}
			return nil, err
		}
		if !isStandardOutput(t.path) && t.path != os.DevNull &&
			slices.ContainsFunc(targets[:i], func(u target) bool { return filepath.Clean(u.path) == filepath.Clean(t.path) }) {
			return nil, fmt.Errorf("%s is named as an output twice", t.path)
		}
		targets[i] = t
	}
	return targets, nil
}

func isYEdFormat(name string) bool { return name == "graphml" || name == "gml" }

func isStandardOutput(path string) bool {
	return path == standardStream || path == "/dev/stdout" || path == "/dev/fd/1"
}

// standardOutput buffers standard output and words its errors.
type standardOutput struct{ *bufio.Writer }

func newStandardOutput(file *os.File) *standardOutput {
	return &standardOutput{bufio.NewWriterSize(wordedWriter{file, "standard output"}, bufferSize)}
}

// wordedWriter turns a failed write into a writeError.
type wordedWriter struct {
	io.Writer
	name string
}

func (w wordedWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	if err != nil {
		return n, &writeError{w.name, cause(err)}
	}
	return n, nil
}

// A writeError says which output failed and what to do.
type writeError struct {
	name string
	err  error
}

func (e *writeError) Unwrap() error { return e.err }

func (e *writeError) Error() string {
	advice := "choose another path with -o"
	switch {
	case errors.Is(e.err, fs.ErrNotExist):
		advice = "create its folder first"
	case errors.Is(e.err, fs.ErrPermission):
		advice = "make it and its folder writable, or " + advice
	case errors.Is(e.err, syscall.ENOSPC):
		advice = "free some space, or " + advice
	}
	return fmt.Sprintf("cannot write %s: %v; %s", e.name, e.err, advice)
}

// An output is a target that is open.
type output struct {
	target
	pipeline.Format
	file    *safefile.File // nil for standard output
	buffer  *bufio.Writer
	isInput bool
	graphs  int  // how many it was offered
	spoiled bool // one of its graphs failed, so the old file stays
}

type outputs []*output

// open starts every target, so that an unwritable path shows before any work is done.
func (r *run) open(targets []target, opts pipeline.WriteOptions) (outputs, error) {
	var outs outputs
	for _, t := range targets {
		format, err := pipeline.OutputFormat(t.format, opts)
		if err != nil {
			outs.discard()
			return nil, err
		}
		out := &output{target: t, Format: format, buffer: r.stdout.Writer}
		if !isStandardOutput(t.path) {
			if out.file, err = r.files.Create(t.path); err != nil {
				outs.discard()
				return nil, &writeError{t.path, cause(err)}
			}
			out.buffer = bufio.NewWriterSize(wordedWriter{out.file, t.path}, bufferSize)
		}
		outs = append(outs, out)
	}
	return outs, nil
}

// offer counts one more graph and returns the outputs that take it.
func (outs outputs) offer() outputs {
	var takers outputs
	for _, out := range outs {
		out.graphs++
		if out.Many || out.graphs == 1 {
			takers = append(takers, out)
		}
	}
	return takers
}

func (outs outputs) spoil() {
	for _, out := range outs {
		out.spoiled = true
	}
}

// write gives d to each output. It returns an error only when going on is pointless.
func (r *run) write(ctx context.Context, outs outputs, d *diagram.Diagram, opts pipeline.WriteOptions) error {
	r.console.setActivity(d.File + ": writing")
	defer r.console.stopProgress()
	for _, out := range outs {
		if out.file == nil {
			r.console.stopProgress()
		}
		opts.InPlace = out.isInput
		err := pipeline.Write(ctx, out.buffer, d, out.format, opts)
		if flushErr := out.buffer.Flush(); flushErr != nil {
			return flushErr
		}
		if err != nil {
			out.spoiled = true
			r.console.fail(err)
		}
	}
	return ctx.Err()
}

// commit replaces the files whose graphs were all written. None is replaced until all are on disk.
func (outs outputs) commit() error {
	whole := slices.DeleteFunc(slices.Clone(outs), func(out *output) bool {
		return out.file == nil || out.spoiled || out.graphs == 0
	})
	for _, out := range whole {
		if err := out.file.Finish(out.isInput); err != nil {
			return &writeError{out.path, cause(err)}
		}
	}
	for _, out := range whole {
		if err := out.file.Commit(); err != nil {
			return &writeError{out.path, cause(err)}
		}
	}
	return nil
}

func (outs outputs) discard() {
	for _, out := range outs {
		if out.file != nil {
			out.file.Discard()
		}
	}
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if a == standardStream {
		first, err = os.Stdin.Stat()
	}
	if err != nil || !first.Mode().IsRegular() {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

// openApart opens the outputs of a graph that is not the input, and so may not replace it.
func (r *run) openApart(f *outputFlags, inputs []string) (outputs, error) {
	targets, err := f.targets("yaml", pipeline.WriteOptions{})
	if err != nil {
		return nil, err
	}
	for _, t := range targets {
		if slices.ContainsFunc(inputs, func(input string) bool { return sameFile(input, t.path) }) {
			return nil, errDestroysInput(t.path)
		}
	}
	return r.open(targets, pipeline.WriteOptions{})
}

func errDestroysInput(path string) error {
	return fmt.Errorf("%s is an input, and this output would destroy it: choose another path with -o", path)
}

// writeGraph writes a graph that has no positions, and lays it out for the outputs that need them.
func (r *run) writeGraph(ctx context.Context, outs outputs, d *diagram.Diagram, budget pipeline.Budget) error {
	var bare, drawn outputs
	for _, out := range outs {
		if out.Picture || isYEdFormat(out.Name) {
			drawn = append(drawn, out)
		} else {
			bare = append(bare, out)
		}
	}
	writing := pipeline.WriteOptions{Warn: r.console.warn}
	// That the other formats hold no embedding is no news.
	if err := r.write(ctx, bare, d, pipeline.WriteOptions{}); err != nil || len(drawn) == 0 {
		return err
	}
	if err := pipeline.Layout(ctx, d, pipeline.Options{Budget: budget, Progress: r.console.progressOf(d)}); err != nil {
		return err
	}
	return r.write(ctx, drawn, d, writing)
}
