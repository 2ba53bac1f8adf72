package pipeline

import (
	"context"
	"errors"
	"io"

	"icconv/diagram"
	"icconv/formats/ipe"
	"icconv/internal/render/fit"
	"icconv/internal/words"
)

// WriteOptions adjust [Write].
type WriteOptions struct {
	// Fonts and Graphviz should be as they were for [Layout].
	Fonts    [][]byte
	Graphviz bool
	// AsGraphviz gives "dot" and "json" the shape that Graphviz gives them.
	AsGraphviz bool
	// InPlace says that the output replaces the input. DOT then keeps the author's text, even under AsGraphviz.
	InPlace bool
	// InvertY makes y grow downwards in DOT and Graphviz's other text formats.
	InvertY bool
	// IpeMarks draws vertices in Ipe as marks with their labels beside them.
	IpeMarks bool
	// RawLaTeX passes labels to Ipe unescaped.
	RawLaTeX bool
	// IpeStyle is a stylesheet to add to an Ipe figure.
	IpeStyle []byte
	// Warn, if set, is told what the format cannot hold.
	Warn func(diagram.Warning)
}

// A writeJob is what a writer needs.
type writeJob struct {
	WriteOptions
	ctx  context.Context
	w    io.Writer
	d    *diagram.Diagram
	warn func(string)
}

// Write writes d in the named format. Pictures need d to be laid out.
func Write(ctx context.Context, w io.Writer, d *diagram.Diagram, format string, opts WriteOptions) error {
	chosen, err := writerNamed(format, opts)
	if err != nil {
		return err
	}
	if err := validate(d); err != nil {
		return err
	}
	warnf := warner(d, opts.Warn)
	if chosen.Picture && !d.Placed() {
		return errUnplaced(d)
	}
	if chosen.Picture && d.Dots && !isImageMap(chosen.Name) {
		if finest := fit.FinestDetail(d); finest < 1 {
			warnf("some detail is too fine to see in %s: the shortest edge is under %.1g points long; JSON, YAML and GraphML hold it exactly", chosen.Name, max(2*finest, 1e-12))
		} else if bare := unlabelledDots(d); bare > 0 {
			warnf("the nodes are drawn as dots, with no room for %s", words.Counted(bare, "label"))
		}
	}
	err = chosen.encode(writeJob{opts, ctx, interruptible{ctx, w}, d, func(message string) { warnf("%s", message) }})
	if _, located := errors.AsType[*diagram.Error](err); err == nil || located || ctx.Err() != nil {
		return err
	}
	return fault(d, err, "%v", err)
}

func unlabelledDots(d *diagram.Diagram) (count int) {
	for v := range d.Nodes {
		if n := &d.Nodes[v]; n.Text() != "" && (n.Label == nil || n.Label.At == nil) {
			count++
		}
	}
	return count
}

type interruptible struct {
	ctx context.Context
	w   io.Writer
}

func (i interruptible) Write(p []byte) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.w.Write(p)
}

func encodeIpe(j writeJob) error {
	if j.IpeMarks && !j.d.Dots {
		var err error
		if j.d, err = asDots(j.ctx, j.d, j.Fonts); err != nil {
			return err
		}
	}
	return ipe.Encode(j.w, j.d, ipe.Options{RawLaTeX: j.RawLaTeX, Style: j.IpeStyle, Fonts: j.Fonts, Warn: j.warn})
}
