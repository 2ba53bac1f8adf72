package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"icconv/diagram"
	"icconv/formats/dot"
	"icconv/pipeline"
)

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
			index++
			if err == nil {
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
	if j.engine != "" && options.Layout == pipeline.Auto && !options.Strict && d.Placed() && dot.AsksToBeKept(d) {
		options.Layout = pipeline.Keep
	}
	options.Progress = j.console.progressOf(d)
	if err := pipeline.Layout(ctx, d, options); err != nil {
		takers.spoil()
		j.console.fail(err)
		return ctx.Err()
	}
	if j.flags.stats {
		j.console.println(statistics(d))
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
	summary := d.UnshownSummary(!converts)
	if converts && j.images == nil && slices.ContainsFunc(d.Unshown, func(u diagram.Unshown) bool { return u.What == "images" }) {
		summary += "; --images FOLDER lets images be loaded"
	}
	if summary != "" {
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
		if out.Name != d.Format || j.flags.input.graph != "" && out.Name != "ipe" || len(j.inputs) > 1 {
			return errDestroysInput(out.path)
		}
		out.isInput = true
	}
	return nil
}

// protectUndrawnGraphs refuses to replace an input by fewer graphs than it has. The GraphML, GML and Ipe writers
// keep the others.
func (j *drawJob) protectUndrawnGraphs(outs outputs) error {
	for _, out := range outs {
		if out.isInput && !out.Many && out.graphs > 1 && !isYEdFormat(out.Name) && out.Name != "ipe" {
			return fmt.Errorf("%s holds %d graphs, and only the first would remain: choose another path with -o", out.path, out.graphs)
		}
	}
	return nil
}
