package cli

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"icconv/diagram"
	"icconv/internal/words"
	"icconv/pipeline"
)

type drawFlags struct {
	input    inputFlags
	output   outputFlags
	search   searchFlags
	graphviz graphvizFlags

	layout, render, ipeStyle, edges, images string
	show, fonts                             []string
	automatic, strict, keep, version, stats bool
	ipeMarks, rawLaTeX, incremental         bool
}

func (f *drawFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.output.register(cmd, pipeline.OutputFormats())
	flags.BoolVarP(&f.automatic, "auto-name", "O", false, "name each output after its input: a.dot.svg")
	flags.StringVarP(&f.layout, "layout", "K", "", "layout `NAME`: "+words.Listed(pipeline.Layouts())+"; the default suits the file")
	flags.StringVar(&f.edges, "edges", "", "draw edges in this `STYLE`: "+words.Listed(pipeline.EdgeShapes()))
	flags.BoolVar(&f.incremental, "incremental", false, "keep nodes that have positions about where they are")
	f.input.register(cmd)
	flags.StringArrayVarP(&f.input.graphAttrs, "graph-attr", "G", nil, "default graph attribute, as `NAME=VALUE`")
	flags.StringArrayVarP(&f.input.nodeAttrs, "node-attr", "N", nil, "default node attribute, as `NAME=VALUE`")
	flags.StringArrayVarP(&f.input.edgeAttrs, "edge-attr", "E", nil, "default edge attribute, as `NAME=VALUE`")
	flags.StringArrayVarP(&f.input.commonAttrs, "attr", "A", nil, "default attribute for all three, as `NAME=VALUE`")
	flags.StringVar(&f.images, "images", "", "load the images that a file names, from this `FOLDER` only")
	f.graphviz.register(cmd)
	flags.BoolVarP(&f.keep, "no-layout", "n", false, "the same as -K keep, as in neato")
	flags.BoolVar(&f.strict, "strict", false, "fail instead of falling back to a weaker promise")
	f.search.register(cmd)
	flags.StringSliceVar(&f.show, "show", nil, "overlay a `LIST` of "+words.Listed(pipeline.Overlays()))
	flags.StringArrayVar(&f.fonts, "font", nil, "a TrueType `FILE` for glyphs that the built-in fonts lack; repeatable")
	flags.StringVar(&f.render, "render", "icconv", "who measures and paints, by `NAME`: icconv or graphviz")
	flags.StringVar(&f.ipeStyle, "ipe-style", "", "add the Ipe stylesheet in `FILE`")
	flags.BoolVar(&f.ipeMarks, "ipe-marks", false, "draw vertices in Ipe as marks, not boxes")
	flags.BoolVar(&f.rawLaTeX, "raw-latex", false, "pass labels to Ipe as LaTeX, unescaped")
	flags.BoolVarP(&f.stats, "verbose", "v", false, "report each drawing's layout and crossings")
	flags.BoolVarP(&f.version, "version", "V", false, "print the version")
	completeWith(cmd, "layout", pipeline.Layouts())
	completeWith(cmd, "edges", pipeline.EdgeShapes())
	completeWith(cmd, "show", pipeline.Overlays())
	completeWith(cmd, "render", []string{"icconv", "graphviz"})
}

// configure turns the flags into the library's options.
func (j *drawJob) configure() error {
	f := j.flags
	if f.render != "icconv" && f.render != "graphviz" {
		return fmt.Errorf("unknown renderer %q: use icconv or graphviz", f.render)
	}
	if err := f.search.validate(); err != nil {
		return err
	}
	pinScale, err := f.graphviz.pinScale()
	if err != nil {
		return err
	}
	if j.images, err = j.imageFiles(); err != nil {
		return err
	}
	j.options = pipeline.Options{Layout: cmp.Or(layoutNamed(f.layout), pipeline.Auto), Engine: j.engine,
		Strict: f.strict, Budget: f.search.Budget, PinScale: pinScale,
		Edges: diagram.EdgeShape(f.edges), Incremental: f.incremental, Show: f.show, Graphviz: f.render == "graphviz", Warn: j.console.warn}
	if f.keep {
		j.options.Layout = pipeline.Keep
	}
	for _, path := range f.fonts {
		font, err := os.ReadFile(path)
		if err != nil {
			return fmt.Errorf("cannot read the font %s: %w", path, cause(err))
		}
		if err := (pipeline.Options{Fonts: [][]byte{font}}).Validate(); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		j.options.Fonts = append(j.options.Fonts, font)
	}
	j.writing = pipeline.WriteOptions{Fonts: j.options.Fonts, Graphviz: j.options.Graphviz,
		AsGraphviz: j.engine != "", InvertY: f.graphviz.invertY, IpeMarks: f.ipeMarks, RawLaTeX: f.rawLaTeX, Warn: j.console.warn}
	if f.ipeStyle != "" {
		if j.writing.IpeStyle, err = os.ReadFile(f.ipeStyle); err != nil {
			return fmt.Errorf("cannot read the stylesheet %s: %w", f.ipeStyle, cause(err))
		}
	}
	return j.options.Validate()
}

// imageFiles returns the files from which images may be loaded, or nil.
func (j *drawJob) imageFiles() (fs.FS, error) {
	switch {
	case j.flags.images != "":
		files, err := pipeline.ImagesIn(j.flags.images)
		if err != nil {
			return nil, fmt.Errorf("cannot open the folder of images %s: %w", j.flags.images, cause(err))
		}
		return files, nil
	case j.engine != "":
		return pipeline.GraphvizImages(os.Getenv), nil
	}
	return nil, nil
}
