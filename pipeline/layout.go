package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"icconv/diagram"
	"icconv/icplanar"
	"icconv/internal/graphviz"
	"icconv/internal/limits"
	"icconv/internal/render/measure"
	"icconv/internal/words"
)

// Options control [Layout]. The zero value is the default.
type Options struct {
	// Layout is one of [Layouts], or [Auto]; empty means [Readable].
	Layout string
	// Engine is the Graphviz engine, such as "dot", that [Auto] assumes for a file that names none.
	Engine string
	// Edges, if set, outranks the file's own wish. The grid layouts take none.
	Edges diagram.EdgeShape
	// Incremental keeps the nodes that have positions about where they are, and fits the others in.
	Incremental bool
	// PinScale, if set, outranks the file's [diagram.Wishes.PinScale].
	PinScale float64
	// Strict fails instead of falling back to a weaker promise.
	Strict bool
	Budget
	// Show lists [Overlays] for pictures.
	Show []string
	// Graphviz lets an installed Graphviz measure the nodes.
	Graphviz bool
	// Fonts are TrueType or OpenType files. The first sets text that names no font, and all supply missing glyphs.
	Fonts [][]byte
	// Warn, if set, is told of each fallback.
	Warn func(diagram.Warning)
	// Progress, if set, is told now and then what is being done, perhaps from another goroutine.
	Progress func(activity string)
}

// EdgeShapes lists the values of [Options.Edges].
func EdgeShapes() []string {
	return []string{string(diagram.EdgesCurved), string(diagram.EdgesOrtho), string(diagram.EdgesPolyline), string(diagram.EdgesStraight)}
}

// Validate reports what is wrong with the options, as [Layout] would.
func (o Options) Validate() error {
	chosen, known := engineNamed(o.Layout)
	switch {
	case !known && o.Layout != "" && o.Layout != Auto:
		return fmt.Errorf("unknown layout %q: use %s", o.Layout, words.Listed(Layouts()))
	case o.Edges != "" && !slices.Contains(EdgeShapes(), string(o.Edges)):
		return fmt.Errorf("unknown edge shape %q: use %s", o.Edges, words.Listed(EdgeShapes()))
	case chosen.onGrid && o.Edges != "":
		return fmt.Errorf("the %s layout takes no edge shape: its promise is about straight edges", o.Layout)
	case chosen.onGrid && o.Incremental:
		return fmt.Errorf("the %s layout cannot be incremental: its construction decides every position", o.Layout)
	}
	for _, name := range o.Show {
		if !slices.Contains(Overlays(), name) {
			return fmt.Errorf("unknown overlay %q: use %s", name, words.Listed(Overlays()))
		}
	}
	if o.Graphviz {
		if _, err := graphviz.Find(); err != nil {
			return err
		}
	}
	_, err := measure.New(o.Fonts...)
	return err
}

// A job is one layout under way.
type job struct {
	Options
	engine    engine
	ctx       context.Context // ends only if the caller gives up
	searching context.Context // also ends at the timeout
	d         *diagram.Diagram
	fonts     *measure.Fonts
	warnf     func(format string, args ...any)

	graph           icplanar.Graph
	answer          icplanar.Result
	embedding       *icplanar.Embedding // nil unless the graph is known to be IC-planar
	keepsRotation   bool
	rotationGivenUp bool
}

// Layout places d's nodes and groups, routes its loops and parallel edges, and records its crossings and the layout
// that was used. On an error, d may be partly changed.
func Layout(ctx context.Context, d *diagram.Diagram, opts Options) error {
	if err := cmp.Or(ctx.Err(), opts.Validate(), validate(d)); err != nil {
		return err
	}
	opts.Layout = opts.Choose(d)
	j := &job{Options: opts, ctx: ctx, d: d, warnf: warner(d, opts.Warn), graph: simpleGraph(d)}
	j.engine, _ = engineNamed(opts.Layout)  // validated
	j.fonts, _ = measure.New(opts.Fonts...) // validated
	var stop context.CancelFunc
	j.searching, stop = opts.limit(ctx)
	defer stop()
	err := j.run()
	return cmp.Or(ctx.Err(), err)
}

func (j *job) run() error {
	if j.Graphviz {
		program, _ := graphviz.Find() // validated
		if err := program.Measure(j.ctx, j.d); err != nil {
			return fault(j.d, err, "%v", err)
		}
	}
	if j.engine.embeds {
		if err := j.embed(); err != nil {
			return err
		}
	}
	defer j.freeSideLabels()()
	noteUnhonoured(j.d, j.engine.honours)
	pieces := j.holdPieces()
	defer pieces.release()
	j.anchor()
	if !j.engine.keepsPlaces {
		forgetLayout(j.d)
	}
	placed, err := j.engine.place(j)
	if placed == nil {
		return err
	}
	pieces.carryCourses()
	if err := j.route(placed.routing); err != nil {
		return err
	}
	j.addOverlays(placed.construction, placed.page)
	if placed.conclude != nil {
		return placed.conclude()
	}
	return nil
}

// edgeShape returns how edges are to be drawn, or nothing if that is up to the layout.
func (j *job) edgeShape() diagram.EdgeShape {
	asked := j.d.Wishes.Edges
	switch {
	case j.Edges != "":
		return j.Edges
	case j.Layout == Flow, j.Layout == Keep && asked == diagram.EdgesNone:
		return asked
	case j.Layout == Readable && !j.Strict && (asked == diagram.EdgesOrtho || asked == diagram.EdgesNone):
		return asked
	}
	return ""
}

// fallBack warns of a fallback to a weaker promise, or fails if that is not allowed.
func (j *job) fallBack(format string, args ...any) error {
	if j.Strict {
		return fault(j.d, ErrUndecided, format+"; a strict layout allows no fallback", args...)
	}
	j.warnf(format, args...)
	return nil
}

// forgetLayout drops all that belongs to the input's own drawing.
func forgetLayout(d *diagram.Diagram) {
	d.Grid, d.Overlays, d.Layout = nil, nil, ""
	unplace := func(l *diagram.Label) {
		if l != nil {
			l.At = nil
		}
	}
	unplace(d.Label)
	for v := range d.Nodes {
		n := &d.Nodes[v]
		for _, l := range [2]*diagram.Label{n.Label, n.Aside} {
			if l != nil && l.At != nil && !(l.At.Sub(n.Pos).Len() <= limits.Length) { // no layout has room for that
				unplace(l)
			}
		}
		if d.Dots {
			n.Size.W, n.Size.H = 0, 0
			unplace(n.Label)
		}
	}
	d.Dots = false
	for g := range d.Groups {
		if !d.Groups[g].Rigid {
			unplace(d.Groups[g].Label)
		}
	}
	for i := range d.Edges {
		e := &d.Edges[i]
		e.Route = nil
		if e.Extra != nil {
			unplace(e.Extra.SourceLabel)
			unplace(e.Extra.TargetLabel)
		}
		unplace(e.Label)
	}
}
