package pipeline

import (
	"context"

	"icconv/icplanar"
)

// embed looks for an embedding, and fails if there is none and the layout cannot do without.
func (j *job) embed() error {
	if err := j.recognise(); err != nil || j.embedding != nil || !j.engine.onGrid && !j.Strict {
		return err
	}
	kind := ErrNotICPlanar
	if j.answer.Verdict == icplanar.Unknown {
		kind = ErrUndecided
	}
	if j.engine.onGrid {
		return fault(j.d, kind, "%s; the readable layout draws any graph", j.whyNot())
	}
	return fault(j.d, kind, "%s, which a strict layout needs", j.whyNot())
}

func (j *job) whyNot() string {
	if j.answer.Verdict == icplanar.Unknown {
		return "not known to be IC-planar (" + j.answer.Reason + ")"
	}
	return "not IC-planar (" + j.answer.Reason + ")"
}

// searchOptions gives the readable layout, which can draw without an answer, only a short search.
func (j *job) searchOptions() icplanar.Options {
	opts := icplanar.Options{Seed: j.Seed, Effort: j.effort(), Minimize: true, MinimizeEffort: 0.002 * j.effort(),
		Progress: reporter(j.Progress, "looking for crossings")}
	if j.Layout == Readable && !j.Strict {
		opts.Effort *= min(0.02+float64(len(j.graph.Edges))/50_000, 0.05)
	}
	return opts
}

// recognise finds an embedding if it can: the file's own, one with the file's rotation, or any.
func (j *job) recognise() (err error) {
	d, r := j.d, j.d.Rotation
	if j.embedding, err = listedEmbedding(d, j.graph); err != nil {
		return err
	}
	searching := j.searching
	if j.Layout == Readable && !j.Strict {
		var stop context.CancelFunc
		searching, stop = j.until(recognisedBy)
		defer stop()
	}
	var fixed icplanar.Result
	if j.embedding == nil && r != nil {
		if len(r.Matching) == 0 {
			fixed, err = icplanar.CheckRotation(searching, r.Order, j.searchOptions())
		} else if fixed, err = icplanar.CheckMatching(searching, r.Order, r.Matching); err != nil && j.ctx.Err() == nil {
			fixed, err = icplanar.Result{Reason: "a matching can be routed only through a plane triangulation"}, nil
		}
		if j.embedding = fixed.Embedding; err != nil {
			return located(d, err)
		}
	}
	if j.keepsRotation = j.embedding != nil; j.keepsRotation {
		if len(r.Outer) > 0 && j.embedding.SetOuter(r.Outer) != nil {
			return j.fallBack("outer is ignored: that walk does not go around a face")
		}
		return nil
	}
	if j.answer, err = icplanar.Check(searching, j.graph, j.searchOptions()); err != nil {
		return located(d, err)
	}
	if j.embedding, j.rotationGivenUp = j.answer.Embedding, r != nil; r == nil || j.embedding == nil {
		return nil
	}
	if j.Strict && fixed.Verdict == icplanar.NotICPlanar {
		return fault(d, ErrNotICPlanar, "not IC-planar with this rotation (%s), which a strict layout must keep", fixed.Reason)
	}
	return j.fallBack("the rotation is given up: %s", fixed.Reason)
}
