package pipeline

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/dot"
	"icconv/formats/gml"
	"icconv/formats/graph6"
	"icconv/formats/graphml"
	"icconv/formats/ipe"
	"icconv/formats/json"
	"icconv/formats/yaml"
	"icconv/internal/input/textenc"
	"icconv/internal/words"
)

type reader struct {
	name    string
	aliases []string // and extensions
	sniff   func(head []byte) bool
	decode  func(io.Reader) iter.Seq2[*diagram.Diagram, error]
}

// readers are in the order in which they get to recognise a file.
var readers = []reader{
	{"graphml", []string{"xml"}, graphml.Sniff, graphml.Decode},
	{"ipe", nil, ipe.Sniff, ipe.Decode},
	{"dot", []string{"gv"}, isDOT, dot.Decode},
	{"json", []string{"jsonl", "ndjson"}, json.Sniff, json.Decode},
	{"graph6", []string{"sparse6", "digraph6", "g6", "s6", "d6"}, graph6.Sniff, graph6.Decode},
	{"yaml", []string{"yml"}, yaml.Sniff, yaml.Decode},
	{"gml", nil, gml.Sniff, gml.Decode},
}

// isDOT leaves out GML, which may start with the same word.
func isDOT(head []byte) bool { return dot.Sniff(head) && !gml.Sniff(head) }

// InputFormats lists the formats that [Read] knows.
func InputFormats() (names []string) {
	for _, r := range readers {
		names = append(names, r.name)
	}
	return names
}

func readerNamed(name string) *reader {
	name = strings.ToLower(name)
	for i, r := range readers {
		if r.name == name || slices.Contains(r.aliases, name) {
			return &readers[i]
		}
	}
	return nil
}

// InputFormat returns the format that a name or an extension stands for.
func InputFormat(name string) (format string, known bool) {
	if r := readerNamed(name); r != nil {
		return r.name, true
	}
	return "", false
}

// An Attr is a Graphviz attribute.
type Attr = dot.Attr

// ReadOptions adjust [Read].
type ReadOptions struct {
	// File names the input in messages. Its extension counts if the content does not show the format.
	File string
	// Format is one of [InputFormats], or empty to recognise it.
	Format string
	// GraphAttrs, NodeAttrs and EdgeAttrs are defaults, as Graphviz's -G, -N and -E give them.
	GraphAttrs, NodeAttrs, EdgeAttrs []Attr
}

// Read yields the graphs of a file. A fault is yielded as a [*diagram.Error], after which reading goes on if it can.
func Read(r io.Reader, opts ReadOptions) iter.Seq2[*diagram.Diagram, error] {
	return func(yield func(*diagram.Diagram, error) bool) {
		buffered := bufio.NewReaderSize(r, 64<<10)
		format, err := chooseReader(buffered, opts)
		if err != nil {
			yield(nil, inFile(err, opts.File))
			return
		}
		defaults := dot.Defaults{Graph: opts.GraphAttrs, Node: opts.NodeAttrs, Edge: opts.EdgeAttrs}
		graphs := format.decode(buffered)
		if format.name == "dot" {
			graphs = dot.DecodeWith(buffered, defaults)
		}
		for d, err := range graphs {
			if err != nil {
				d, err = nil, inFile(err, opts.File)
			} else {
				if d.File, d.Format = opts.File, format.name; format.name != "dot" && len(defaults.Graph)+len(defaults.Node)+len(defaults.Edge) > 0 {
					defaults.Apply(d)
				}
				for i := range d.Warnings {
					d.Warnings[i].File = opts.File
				}
			}
			if !yield(d, err) {
				return
			}
		}
	}
}

// fromYEd reports whether d was drawn in yEd, whose users expect orthogonal edges between rows.
func fromYEd(d *diagram.Diagram) bool { return graphml.FromYEd(d) || gml.FromYEd(d) }

func inFile(err error, file string) error {
	if located, ok := errors.AsType[*diagram.Error](err); ok {
		located.File = file
		return located
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return &diagram.Error{File: file, Message: "cannot read it: " + err.Error(), Kind: err}
}

func chooseReader(r *bufio.Reader, opts ReadOptions) (*reader, error) {
	if opts.Format != "" {
		if format := readerNamed(opts.Format); format != nil {
			return format, nil
		}
		return nil, diagram.Unsupported(0, 0, "unknown input format %q: use %s", opts.Format, words.Listed(InputFormats()))
	}
	// A stream of graph6 lines must not wait for a full buffer.
	r.Peek(1)
	if head, _ := r.Peek(r.Buffered()); bytes.Contains(head, []byte("\n")) && !bytes.ContainsAny(head, " \t\"=;") && graph6.Sniff(head) && !json.Sniff(head) && !dot.Sniff(head) {
		return readerNamed("graph6"), nil
	}
	raw, err := r.Peek(r.Size())
	if err != nil && err != io.EOF {
		return nil, err
	}
	head, _, notText := textenc.Decode(raw, "")
	for i := range readers {
		if readers[i].sniff(head) {
			return &readers[i], nil
		}
	}
	if format := readerNamed(strings.TrimPrefix(filepath.Ext(opts.File), ".")); format != nil {
		return format, nil
	}
	if notText == nil && len(bytes.TrimSpace(head)) == 0 {
		return nil, diagram.Malformed(1, 0, "the file is empty: it holds no graph")
	}
	return nil, cmp.Or(notText, error(diagram.Unsupported(1, 0, "cannot tell the format: it does not start like %s", words.Listed(InputFormats()))))
}
