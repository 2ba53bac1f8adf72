package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/cmapx"
	"icconv/formats/dot"
	"icconv/formats/graph6"
	"icconv/formats/graphml"
	"icconv/formats/ipe"
	"icconv/formats/json"
	"icconv/formats/pdf"
	"icconv/formats/png"
	"icconv/formats/svg"
	"icconv/formats/yaml"
	"icconv/internal/graphviz"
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

// A Format is an output format.
type Format struct {
	Name string
	// Many says that graphs can follow each other in one file.
	Many bool
	// Picture says that the diagram must be laid out.
	Picture bool
	// Positions says that a layout shows in the output.
	Positions bool
}

func pictureFormat(name string) Format { return Format{Name: name, Picture: true, Positions: true} }

// A writeJob is what a writer needs.
type writeJob struct {
	WriteOptions
	ctx  context.Context
	w    io.Writer
	d    *diagram.Diagram
	warn func(string)
}

type writer struct {
	Format
	aliases []string
	encode  func(j writeJob) error
}

var writers = []writer{
	{pictureFormat("svg"), nil, func(j writeJob) error { return svg.Encode(j.w, j.d, svg.Options{Fonts: j.Fonts, Warn: j.warn}) }},
	{pictureFormat("png"), nil, func(j writeJob) error { return png.Encode(j.w, j.d, png.Options{Fonts: j.Fonts, Warn: j.warn}) }},
	{pictureFormat("pdf"), nil, func(j writeJob) error { return pdf.Encode(j.w, j.d, pdf.Options{Fonts: j.Fonts, Warn: j.warn}) }},
	{pictureFormat("ipe"), nil, encodeIpe},
	{pictureFormat("cmapx"), []string{"cmapx_np", "map"}, func(j writeJob) error {
		return cmapx.Encode(j.w, j.d, cmapx.Options{Fonts: j.Fonts, Warn: j.warn})
	}},
	{Format{Name: "graphml", Positions: true}, []string{"xml"}, func(j writeJob) error {
		return graphml.Encode(j.w, j.d, graphml.Options{Fonts: j.Fonts, Warn: j.warn})
	}},
	{Format{Name: "dot", Many: true, Positions: true}, []string{"gv"}, func(j writeJob) error {
		return dot.Encode(j.w, j.d, dot.Options{Fonts: j.Fonts, AsGraphviz: j.AsGraphviz, InvertY: j.InvertY, Warn: j.warn})
	}},
	{Format{Name: "yaml", Many: true, Positions: true}, []string{"yml"}, func(j writeJob) error { return yaml.Encode(j.w, withDrawnRotation(j.d), yaml.Options{Warn: j.warn}) }},
	{Format{Name: "json", Many: true, Positions: true}, []string{"jsonl"}, func(j writeJob) error { return json.Encode(j.w, j.d, json.Options{Warn: j.warn}) }},
	{Format{Name: "graph6", Many: true}, []string{"g6"}, func(j writeJob) error { return graph6.Encode(j.w, j.d, graph6.Options{Warn: j.warn}) }},
	{Format{Name: "sparse6", Many: true}, []string{"s6"}, func(j writeJob) error {
		return graph6.Encode(j.w, j.d, graph6.Options{Sparse: true, Warn: j.warn})
	}},
}

// OutputFormats lists the formats that [Write] knows without Graphviz.
func OutputFormats() (names []string) {
	for _, w := range writers {
		names = append(names, w.Name)
	}
	return names
}

// OutputNames lists those formats and their other names, in alphabetical order.
func OutputNames() []string {
	names := OutputFormats()
	for _, w := range writers {
		names = append(names, w.aliases...)
	}
	slices.Sort(names)
	return names
}

func writerNamed(name string, opts WriteOptions) (writer, error) {
	name = strings.ToLower(name)
	base, _, _ := strings.Cut(name, ":") // Graphviz's png:cairo
	at := slices.IndexFunc(writers, func(w writer) bool { return w.Name == base || slices.Contains(w.aliases, base) })
	switch {
	case at >= 0 && !(opts.Graphviz && writers[at].Picture && base != "ipe"):
		return writers[at], nil
	case !opts.Graphviz:
		return writer{}, fmt.Errorf("unknown output format %q: use %s", name, words.Listed(OutputFormats()))
	case base == "map":
		name = "cmapx"
	case base == "" || strings.Trim(name, "abcdefghijklmnopqrstuvwxyz0123456789_.:-") != "":
		return writer{}, fmt.Errorf("%q is not the name of a format", name)
	}
	return writer{Format: pictureFormat(base), encode: func(j writeJob) error {
		program, err := graphviz.Find()
		if err != nil {
			return err
		}
		return program.Render(j.ctx, j.w, j.d, name, dot.Options{Fonts: j.Fonts, Warn: j.warn})
	}}, nil
}

// OutputFormat returns the format that a name or an extension stands for, or an error that lists the choices.
func OutputFormat(name string, opts WriteOptions) (Format, error) {
	w, err := writerNamed(name, opts)
	return w.Format, err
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
	if chosen.Picture && d.Dots && chosen.Name != "cmapx" {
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
