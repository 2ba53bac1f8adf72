package icplanar

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"icconv/internal/numeric/parallel"
	"icconv/internal/planar/search"
	"icconv/internal/words"
)

// A Verdict answers whether a graph is in a [Class].
type Verdict uint8

// The verdicts.
const (
	Unknown     Verdict = iota // the budget ran out
	Planar                     // no crossing is needed
	ICPlanar                   // but not planar
	NotICPlanar                // proved

	// The same two answers for the other classes.
	NICPlanar
	NotNICPlanar
	OnePlanar
	NotOnePlanar
)

// String returns "unknown", "planar", "ic-planar", "nic-planar", "1-planar", or one of the last three after "not-".
func (v Verdict) String() string {
	return [...]string{"unknown", "planar", "ic-planar", "not-ic-planar", "nic-planar", "not-nic-planar", "1-planar", "not-1-planar"}[v]
}

// Yes reports whether the graph is in the class that was asked about, as a planar graph always is.
func (v Verdict) Yes() bool { return v != Unknown && !v.No() }

// No reports whether the graph is proved to be outside the class that was asked about.
func (v Verdict) No() bool { return v == NotICPlanar || v == NotNICPlanar || v == NotOnePlanar }

// Options control a search. The zero value is the default.
type Options struct {
	// Seed varies the order of the search. It never changes a yes or a no.
	Seed uint64
	// Effort multiplies the budget of steps; 0 means 1, which lasts some tens of seconds.
	Effort float64
	// Minimize goes on to the fewest crossings, as far as the budget allows.
	Minimize bool
	// MinimizeEffort, if not 0, is a budget of its own for that part.
	MinimizeEffort float64
	// Start, if set, is an embedding of the graph from which to minimize.
	Start *Embedding
	// Progress, if set, is told now and then which fraction of the budget is spent.
	Progress func(spent float64)
	// Class is the class to ask about.
	Class Class
}

const defaultSteps = 600_000_000

func steps(effort float64) int64 { return int64(min(cmp.Or(effort, 1)*defaultSteps, 1<<62)) }

func (o Options) budget(ctx context.Context) *search.Budget {
	total := steps(o.Effort)
	b := &search.Budget{Context: ctx, Steps: total}
	if o.Progress != nil {
		b.Progress = func(left int64) { o.Progress(1 - float64(max(left, 0))/float64(total)) }
	}
	return b
}

// A Result is a verdict with its evidence.
type Result struct {
	Verdict Verdict
	// Embedding is set for a yes. Only one of [ClassIC] suits the layouts.
	Embedding *Embedding
	// Minimal says that fewer crossings are proved impossible.
	Minimal bool
	// LowerBound is a number of crossings that every drawing in the class has.
	LowerBound int
	// Reason explains a no or an unknown.
	Reason string
}

func (c Class) yes(e *Embedding, lowerBound int) Result {
	if len(e.Crossings) == 0 {
		return Result{Verdict: Planar, Embedding: e, Minimal: true}
	}
	return Result{Verdict: classes[c].yes, Embedding: e, Minimal: len(e.Crossings) <= lowerBound, LowerBound: lowerBound}
}

func (c Class) no(format string, args ...any) Result {
	return Result{Verdict: classes[c].no, Reason: fmt.Sprintf(format, args...)}
}

func unknown(ctx context.Context, lowerBound int) Result {
	spent := "the search ran out of steps"
	if ctx.Err() != nil {
		spent = "the search ran out of time"
	}
	return Result{LowerBound: lowerBound, Reason: fmt.Sprintf("%s; any drawing has at least %s", spent, words.Counted(lowerBound, "crossing"))}
}

// cancelled returns ctx's error, unless it is only a deadline, which ends a search as the budget does.
func cancelled(ctx context.Context) error {
	if err := ctx.Err(); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return nil
}

var errUnverified = errors.New("internal error: the crossings found did not pass their check")

// Check decides whether g is IC-planar, or in another class that opts names. The question is NP-hard, but a planar
// graph takes linear time.
//
// When the budget or ctx's deadline runs out, the result is the best one so far, which may be Unknown.
// Cancelling ctx gives its error.
func Check(ctx context.Context, g Graph, opts Options) (Result, error) {
	class := opts.Class
	if err := cmp.Or(class.validate(), g.validateEnds()); err != nil {
		return Result{}, err
	}
	var around [][]int
	var planar *Embedding
	var err error
	parallel.Both(len(g.Edges), func() { around, err = g.neighbours() }, func() {
		if len(g.Edges) <= max(3*g.N-6, 3) {
			planar = embed(g, nil)
		}
	})
	if err != nil {
		return Result{}, err
	}
	if opts.Start != nil {
		if err := class.validateCrossings(around, opts.Start.Crossings); err != nil {
			return Result{}, err
		}
	}
	if planar != nil {
		return class.yes(planar, 0), nil
	}
	if n, m := class.densePart(around); n > 0 {
		return class.no("%d vertices have %d edges among them, and %s %s graph has at most %d",
			n, m, classes[class].article, classes[class].adjective, class.maxEdges(n)), nil
	}
	f := newFreeSolver(g, class, opts.budget(ctx), opts.Seed)
	result := Result{Verdict: classes[class].yes}
	if opts.Start != nil {
		f.adopt(opts.Start.Crossings)
	} else {
		result = f.decide()
	}
	if result.Verdict.Yes() {
		if opts.Minimize {
			if opts.MinimizeEffort != 0 {
				f.budget.Steps = steps(opts.MinimizeEffort)
			}
			f.minimize()
		}
		e := embed(g, f.crossings())
		if e == nil || class.validateCrossings(around, e.Crossings) != nil {
			return Result{}, errUnverified
		}
		result = class.yes(e, f.lowerBound())
	}
	return result, cancelled(ctx)
}
