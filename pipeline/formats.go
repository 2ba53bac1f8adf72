package pipeline

import (
	"compress/gzip"
	"fmt"
	"slices"
	"strings"

	"icconv/formats/cmapx"
	"icconv/formats/dot"
	"icconv/formats/gml"
	"icconv/formats/graph6"
	"icconv/formats/graphml"
	"icconv/formats/json"
	"icconv/formats/pdf"
	"icconv/formats/png"
	"icconv/formats/ps"
	"icconv/formats/raster"
	"icconv/formats/svg"
	"icconv/formats/yaml"
	"icconv/internal/graphviz"
	"icconv/internal/words"
)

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

// reportFormat is text that describes a finished drawing.
func reportFormat(name string) Format {
	return Format{Name: name, Many: true, Picture: true, Positions: true}
}

func isImageMap(name string) bool { return strings.Contains(name, "map") }

type writer struct {
	Format
	aliases []string
	encode  func(j writeJob) error
}

// writers is the table of formats. Programs know the released names by their index, so new ones go last.
var writers = []writer{
	{pictureFormat("svg"), nil, encodeSVG},
	{pictureFormat("png"), nil, func(j writeJob) error { return png.Encode(j.w, j.d, j.pngOptions()) }},
	{pictureFormat("pdf"), nil, func(j writeJob) error { return pdf.Encode(j.w, j.d, pdf.Options{Fonts: j.Fonts, Warn: j.warn}) }},
	{pictureFormat("ipe"), nil, encodeIpe},
	{pictureFormat("cmapx"), []string{"map"}, imageMap(cmapx.Options{})},
	{Format{Name: "graphml", Positions: true}, []string{"xml"}, func(j writeJob) error {
		return graphml.Encode(j.w, j.d, graphml.Options{Fonts: j.Fonts, Warn: j.warn})
	}},
	{Format{Name: "dot", Many: true, Positions: true}, []string{"gv"}, encodeDOT},
	{Format{Name: "yaml", Many: true, Positions: true}, []string{"yml"}, func(j writeJob) error {
		return yaml.Encode(j.w, withDrawnRotation(j.d), yaml.Options{Warn: j.warn})
	}},
	{Format{Name: "json", Many: true, Positions: true}, []string{"jsonl"}, func(j writeJob) error {
		return json.Encode(j.w, j.d, json.Options{Warn: j.warn})
	}},
	{Format{Name: "graph6", Many: true}, []string{"g6"}, func(j writeJob) error { return graph6.Encode(j.w, j.d, graph6.Options{Warn: j.warn}) }},
	{Format{Name: "sparse6", Many: true}, []string{"s6"}, func(j writeJob) error {
		return graph6.Encode(j.w, j.d, graph6.Options{Sparse: true, Warn: j.warn})
	}},

	{pictureFormat("svgz"), nil, encodeSVGZ},
	{pictureFormat("jpg"), []string{"jpeg", "jpe"}, func(j writeJob) error { return raster.EncodeJPEG(j.w, j.d, j.pngOptions()) }},
	{pictureFormat("gif"), nil, func(j writeJob) error { return raster.EncodeGIF(j.w, j.d, j.pngOptions()) }},
	{Format{Name: "ps", Many: true, Picture: true, Positions: true}, []string{"ps2"}, func(j writeJob) error {
		return ps.Encode(j.w, j.d, ps.Options{Fonts: j.Fonts, Warn: j.warn})
	}},
	{pictureFormat("eps"), nil, func(j writeJob) error {
		return ps.Encode(j.w, j.d, ps.Options{Fonts: j.Fonts, Encapsulated: true, Warn: j.warn})
	}},
	{pictureFormat("cmapx_np"), nil, imageMap(cmapx.Options{NoPolygons: true})},
	{pictureFormat("imap"), nil, imageMap(cmapx.Options{ServerSide: true})},
	{pictureFormat("imap_np"), nil, imageMap(cmapx.Options{ServerSide: true, NoPolygons: true})},
	{Format{Name: "canon", Many: true}, nil, func(j writeJob) error { return dot.EncodeCanon(j.w, j.d, j.dotOptions()) }},
	{reportFormat("xdot"), nil, func(j writeJob) error { return dot.EncodeXDot(j.w, j.d, j.dotOptions()) }},
	{reportFormat("plain"), nil, func(j writeJob) error { return dot.EncodePlain(j.w, j.d, false, j.dotOptions()) }},
	{reportFormat("plain-ext"), nil, func(j writeJob) error { return dot.EncodePlain(j.w, j.d, true, j.dotOptions()) }},
	{reportFormat("json0"), nil, graphvizJSON(dot.JSONLayout)},
	{Format{Name: "dot_json", Many: true}, nil, graphvizJSON(dot.JSONInput)},
	// Since our json is taken, this is the name of the JSON that paints.
	{reportFormat("xdot_json"), nil, graphvizJSON(dot.JSONDrawing)},
	{Format{Name: "gml", Positions: true}, nil, func(j writeJob) error {
		return gml.Encode(j.w, j.d, gml.Options{Fonts: j.Fonts, Warn: j.warn})
	}},
}

// graphvizWriters outrank the others under [WriteOptions.AsGraphviz].
var graphvizWriters = []writer{
	{reportFormat("json"), nil, graphvizJSON(dot.JSONDrawing)},
	{Format{Name: "xdot_json", Many: true}, nil, graphvizJSON(dot.JSONInputDrawing)},
}

func (j writeJob) pngOptions() png.Options { return png.Options{Fonts: j.Fonts, Warn: j.warn} }

func (j writeJob) dotOptions() dot.Options {
	return dot.Options{Fonts: j.Fonts, AsGraphviz: j.AsGraphviz, InvertY: j.InvertY, Warn: j.warn}
}

func encodeSVG(j writeJob) error {
	return svg.Encode(j.w, j.d, svg.Options{Fonts: j.Fonts, Warn: j.warn})
}

func encodeSVGZ(j writeJob) error {
	compressor := gzip.NewWriter(j.w)
	j.w = compressor
	if err := encodeSVG(j); err != nil {
		return err
	}
	return compressor.Close()
}

func encodeDOT(j writeJob) error {
	if j.AsGraphviz && !j.InPlace {
		return dot.EncodeAttributed(j.w, j.d, j.dotOptions())
	}
	return dot.Encode(j.w, j.d, j.dotOptions())
}

func imageMap(kind cmapx.Options) func(writeJob) error {
	return func(j writeJob) error {
		opts := kind
		opts.Fonts, opts.Warn = j.Fonts, j.warn
		return cmapx.Encode(j.w, j.d, opts)
	}
}

func graphvizJSON(content dot.JSONContent) func(writeJob) error {
	return func(j writeJob) error { return dot.EncodeJSON(j.w, j.d, content, j.dotOptions()) }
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
	table := writers
	if opts.AsGraphviz {
		table = slices.Concat(graphvizWriters, writers)
	}
	at := slices.IndexFunc(table, func(w writer) bool { return w.Name == base || slices.Contains(w.aliases, base) })
	switch {
	case at >= 0 && !(opts.Graphviz && table[at].Picture && base != "ipe"):
		return table[at], nil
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
