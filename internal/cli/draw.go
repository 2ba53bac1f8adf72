package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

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

// A drawJob lays out the graphs of its inputs and writes them.
type drawJob struct {
	*run
	flags   *drawFlags
	inputs  []string
	options pipeline.Options
	writing pipeline.WriteOptions
	images  fs.FS // nil if no image may be loaded
}

func (r *run) draw(ctx context.Context, f *drawFlags, args []string) error {
	if f.version {
		r.printVersion()
		return nil
	}
	if f.graphviz.configure || r.answerQuery(f) {
		return nil
	}
	fallback := "svg"
	if r.engine != "" {
		fallback, f.input.mayBeEmpty = "dot", true
		if f.automatic {
			f.output.paths = nil
		}
	}
	job := &drawJob{run: r, flags: f}
	if err := job.configure(); err != nil {
		return err
	}
	if f.automatic && len(f.output.paths) > 0 {
		return errors.New("-O and -o both name the output: use one of them")
	}
	targets, err := f.output.targets(fallback, job.writing)
	if err != nil {
		return err
	}
	if job.inputs, err = f.input.paths(args); err != nil {
		return err
	}
	if f.automatic {
		return job.drawBesideInputs(ctx, targets)
	}
	return job.drawInto(ctx, targets)
}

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

// drawInto sends the graphs of all inputs to the same outputs.
func (j *drawJob) drawInto(ctx context.Context, targets []target) error {
	outs, err := j.open(targets, j.writing)
	if err != nil {
		return err
	}
	defer outs.discard()
	for _, path := range j.inputs {
		j.console.setActivity(displayName(path) + ": reading")
		for d, err := range j.flags.input.graphs(path) {
			if err == nil {
				err = j.protectInput(outs, path, d)
			}
			takers := outs.offer()
			if err != nil {
				// A fault anywhere in the inputs keeps the old files, so that Make tries again.
				outs.spoil()
				j.console.fail(err)
			} else if err := j.drawOne(ctx, takers, d); err != nil {
				return err
			}
		}
		// As with dot, standard output takes a picture from each file.
		j.warnOfExtraGraphs(outs, path, true)
	}
	if err := j.protectUndrawnGraphs(outs); err != nil {
		return err
	}
	j.warnOfExtraGraphs(outs, j.inputs[0], false)
	return outs.commit()
}

// drawBesideInputs gives every graph its own files, as Graphviz's -O does.
func (j *drawJob) drawBesideInputs(ctx context.Context, formats []target) error {
	for _, path := range j.inputs {
		index := 0
		for d, err := range j.flags.input.graphs(path) {
			if index++; err == nil {
				targets := slices.Clone(formats)
				for i := range targets {
					targets[i].path = automaticName(path, index, targets[i].format)
				}
				err = j.drawAlone(ctx, targets, d)
			}
			if err != nil {
				j.console.fail(err)
			}
			if ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	return nil
}

func (j *drawJob) drawAlone(ctx context.Context, targets []target, d *diagram.Diagram) error {
	outs, err := j.open(targets, j.writing)
	if err != nil {
		return err
	}
	defer outs.discard()
	if err := j.drawOne(ctx, outs.offer(), d); err != nil {
		return err
	}
	return outs.commit()
}

// drawOne reports a graph's own faults itself. It returns an error only when going on is pointless.
func (j *drawJob) drawOne(ctx context.Context, takers outputs, d *diagram.Diagram) error {
	if len(takers) == 0 {
		return nil
	}
	if !j.needsLayout(takers) {
		j.console.warnAll(d.Warnings)
		j.warnOfUnshown(takers, d)
		return j.write(ctx, takers, d, j.writing)
	}
	pipeline.LoadImages(d, j.images)
	j.console.warnAll(d.Warnings)
	options := j.options
	options.Progress = j.console.progressOf(d)
	if err := pipeline.Layout(ctx, d, options); err != nil {
		takers.spoil()
		j.console.fail(err)
		return ctx.Err()
	}
	if j.flags.stats {
		j.console.println(fmt.Sprintf("%s: %s, %s, %s, %s", title(d), d.Layout,
			words.Counted(len(d.Nodes), "node"), words.Counted(len(d.Edges), "edge"), words.Counted(d.SeenCrossings, "crossing")))
	}
	// One summary of what is lost serves all the outputs.
	j.warnOfUnshown(takers, d)
	return j.write(ctx, takers, d, j.writing)
}

// needsLayout reports whether an output holds positions, or the flags ask what only a layout can tell: its crossings,
// or by the exit status whether it keeps its promise.
func (j *drawJob) needsLayout(takers outputs) bool {
	mayRefuse := j.options.Strict || slices.Contains([]string{pipeline.Straight, pipeline.RAC, pipeline.RACAxis}, j.options.Layout)
	return mayRefuse || j.flags.stats || slices.ContainsFunc(takers, func(out *output) bool { return out.Positions })
}

func (j *drawJob) warnOfUnshown(takers outputs, d *diagram.Diagram) {
	converts := slices.ContainsFunc(takers, func(out *output) bool {
		paintedByGraphviz := j.options.Graphviz && d.Format == "dot" && out.Picture && out.Name != "ipe"
		keepsAttributes := d.Format == "dot" && !out.Picture && slices.Contains([]string{"canon", "dot_json", "xdot_json"}, out.Name)
		return (out.Name != d.Format || d.Source == nil) && !paintedByGraphviz && !keepsAttributes
	})
	if summary := d.UnshownSummary(!converts); summary != "" {
		j.console.warn(diagram.Warning{File: d.File, Line: d.Line, Message: "not shown or honoured: " + summary})
	}
}

// warnOfExtraGraphs speaks for standard output, whose count then starts again, or for the files.
func (j *drawJob) warnOfExtraGraphs(outs outputs, path string, standard bool) {
	most := 0
	for _, out := range outs {
		if !out.Many && (out.file == nil) == standard {
			if !out.spoiled {
				most = max(most, out.graphs)
			}
			if standard {
				out.graphs = 0
			}
		}
	}
	if most > 1 {
		j.console.warn(diagram.Warning{File: displayName(path),
			Message: fmt.Sprintf("only the first of %d graphs was drawn; choose one with --graph, or draw all with -O", most)})
	}
}

// protectInput lets an output replace an input only with that same file, laid out afresh.
func (j *drawJob) protectInput(outs outputs, path string, d *diagram.Diagram) error {
	for _, out := range outs {
		if out.file == nil || out.isInput || !sameFile(path, out.path) {
			continue
		}
		if out.Name != d.Format || j.flags.input.graph != "" || len(j.inputs) > 1 {
			return errDestroysInput(out.path)
		}
		out.isInput = true
	}
	return nil
}

// protectUndrawnGraphs refuses to replace an input by fewer graphs than it has. The GraphML and GML writers keep the others.
func (j *drawJob) protectUndrawnGraphs(outs outputs) error {
	for _, out := range outs {
		if out.isInput && !out.Many && out.graphs > 1 && !isYEdFormat(out.Name) {
			return fmt.Errorf("%s holds %d graphs, and only the first would remain: choose another path with -o", out.path, out.graphs)
		}
	}
	return nil
}
