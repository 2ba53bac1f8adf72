package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"icconv/diagram"
	"icconv/icplanar"
	"icconv/internal/graphviz"
	"icconv/internal/render/measure"
	"icconv/internal/words"
)

// The layouts.
const (
	// Readable sizes boxes to their labels and keeps them clear. It draws any graph, and an IC-planar one with
	// straight edges, no two crossings at a vertex, and crossings within 0.1° of square.
	Readable = "readable"
	// Straight uses an integer grid with sides of at most n + k.
	Straight = "straight"
	// RAC uses an integer grid, with crossings exactly square.
	RAC = "rac"
	// RACAxis is RAC with one edge of each crossing horizontal.
	RACAxis = "rac-axis"
	// Keep uses the input's own positions.
	Keep = "keep"
)

// Layouts lists the layouts.
func Layouts() []string { return []string{Readable, Straight, RAC, RACAxis, Keep} }

// Options control [Layout]. The zero value is the default.
type Options struct {
	// Layout is one of [Layouts]; empty means [Readable].
	Layout string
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

// Validate reports what is wrong with the options, as [Layout] would.
func (o Options) Validate() error {
	if o.Layout != "" && !slices.Contains(Layouts(), o.Layout) {
		return fmt.Errorf("unknown layout %q: use %s", o.Layout, words.Listed(Layouts()))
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
	opts.Layout = cmp.Or(opts.Layout, Readable)
	j := &job{Options: opts, ctx: ctx, d: d, warnf: warner(d, opts.Warn), graph: simpleGraph(d)}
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
	if j.Layout == Keep {
		return j.keep()
	}
	if err := j.recognise(); err != nil {
		return err
	}
	if j.embedding == nil && (j.Layout != Readable || j.Strict) {
		kind := ErrNotICPlanar
		if j.answer.Verdict == icplanar.Unknown {
			kind = ErrUndecided
		}
		advice := "; -K readable draws any graph"
		if j.Layout == Readable {
			advice = "; without --strict it is drawn with few crossings"
		}
		return fault(j.d, kind, "%s%s", j.whyNot(), advice)
	}
	forgetLayout(j.d)
	if j.Layout == Readable {
		return j.readable()
	}
	return j.onGrid(j.Layout)
}

func (j *job) whyNot() string {
	if j.answer.Verdict == icplanar.Unknown {
		return "not known to be IC-planar (" + j.answer.Reason + "; --effort searches longer)"
	}
	return "not IC-planar (" + j.answer.Reason + ")"
}

// concede warns of a fallback to a weaker promise, or fails if that is not allowed.
func (j *job) concede(format string, args ...any) error {
	if j.Strict {
		return fault(j.d, ErrUndecided, format+"; --strict allows no fallback", args...)
	}
	j.warnf(format, args...)
	return nil
}

// searchOptions gives the readable layout, which can draw without an answer, only a short search.
func (j *job) searchOptions() icplanar.Options {
	opts := icplanar.Options{Seed: j.Seed, Effort: j.effort(), Minimize: true, MinimizeEffort: 0.002 * j.effort(),
		Progress: reporter(j.Progress, "looking for crossings")}
	if j.Layout == Readable && !j.Strict {
		opts.Effort *= min(0.02+float64(len(j.graph.Edges))/50_000, 0.1)
	}
	return opts
}

// recognise finds an embedding if it can: the file's own, one with the file's rotation, or any.
func (j *job) recognise() (err error) {
	d, r := j.d, j.d.Rotation
	if j.embedding, err = listedEmbedding(d, j.graph); err != nil {
		return err
	}
	var fixed icplanar.Result
	if j.embedding == nil && r != nil {
		if len(r.Matching) == 0 {
			fixed, err = icplanar.CheckRotation(j.searching, r.Order, j.searchOptions())
		} else if fixed, err = icplanar.CheckMatching(j.searching, r.Order, r.Matching); err != nil && j.ctx.Err() == nil {
			fixed, err = icplanar.Result{Reason: "a matching can be routed only through a plane triangulation"}, nil
		}
		if j.embedding = fixed.Embedding; err != nil {
			return located(d, err)
		}
	}
	if j.keepsRotation = j.embedding != nil; j.keepsRotation {
		if len(r.Outer) > 0 && j.embedding.SetOuter(r.Outer) != nil {
			return j.concede("outer is ignored: that walk does not go around a face")
		}
		return nil
	}
	if j.answer, err = icplanar.Check(j.searching, j.graph, j.searchOptions()); err != nil {
		return located(d, err)
	}
	if j.embedding, j.rotationGivenUp = j.answer.Embedding, r != nil; r == nil || j.embedding == nil {
		return nil
	}
	if j.Strict && fixed.Verdict == icplanar.NotICPlanar {
		return fault(d, ErrNotICPlanar, "not IC-planar with this rotation (%s); without --strict it is drawn with another", fixed.Reason)
	}
	return j.concede("the rotation is given up: %s", fixed.Reason)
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
		if n.Pinned {
			d.NoteUnhonoured("pinned positions")
		}
		if d.Dots {
			n.Size.W, n.Size.H = 0, 0
			unplace(n.Label)
		}
		n.Pinned = false
	}
	d.Dots = false
	for g := range d.Groups {
		if !d.Groups[g].Rigid {
			unplace(d.Groups[g].Label)
		}
	}
	for i := range d.Edges {
		e := &d.Edges[i]
		if e.Route = nil; e.Extra != nil {
			unplace(e.Extra.SourceLabel)
			unplace(e.Extra.TargetLabel)
		}
		unplace(e.Label)
	}
}
