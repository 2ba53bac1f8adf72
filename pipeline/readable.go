package pipeline

import (
	"errors"
	"fmt"

	"icconv/icplanar"
	"icconv/internal/place/arrange"
	"icconv/internal/place/general"
	"icconv/internal/place/readable"
	"icconv/internal/route"
	"icconv/internal/words"
	"icconv/verify"
)

// mostReadable is the number of vertices beyond which boxes take too long and help nobody.
const mostReadable = 30_000

// readableWishes are those that the readable layout honours.
const readableWishes = pinWishes

func (j *job) problem() *boxProblem {
	b := j.newBoxProblem()
	if b.isPlain() {
		b.Embedding, b.KeepRotation = j.embedding, j.keepsRotation
		b.KeepCrossings, b.Hopeless = j.keepsRotation, j.embedding == nil
	}
	return b
}

func (j *job) readable() (*placement, error) {
	d := j.d
	if len(d.Nodes) > mostReadable && j.embedding != nil {
		if err := j.concede("drawn with the rac layout: the readable layout takes at most %d vertices", mostReadable); err != nil {
			return nil, err
		}
		return j.onGrid(RAC)
	}
	b := j.problem()
	var result *arrange.Result
	var err error
	if b.Embedding != nil {
		result, err = readable.Draw(j.searching, &b.Problem)
	} else {
		result, err = general.Draw(j.searching, &b.Problem)
	}
	if errors.Is(err, readable.ErrTooLarge) {
		if err := j.concede("drawn with the rac layout, because %v", err); err != nil {
			return nil, err
		}
		return j.onGrid(RAC)
	} else if err != nil {
		return nil, fault(d, err, "%v", err)
	}
	b.apply(result)
	d.Layout = Readable
	report, err := j.recordCrossings()
	if err != nil {
		return nil, err
	}
	for _, note := range result.Notes {
		j.warnf("%s", note)
	}
	return &placement{routing: route.Options{Detour: b.Embedding == nil}, conclude: func() error { return j.concludeReadable(b, report) }}, nil
}

// concludeReadable says which of the layout's promises the drawing does not keep.
func (j *job) concludeReadable(b *boxProblem, report *verify.Report) error {
	d := j.d
	crossings := words.Counted(d.SeenCrossings, "crossing")
	if report.Truncated {
		crossings = fmt.Sprintf("over %d crossings", report.CrossingCount)
	}
	switch {
	case j.embedding == nil:
		d.Rotation = nil
		j.warnf("%s; drawn with %s", j.whyNot(), crossings)
	case b.Embedding != nil:
		return j.compareRotation(!j.outerIsDrawn())
	case report.IC != verify.Yes || report.RightAngled != verify.Yes || report.CrossingCount > 0 && j.answer.Verdict == icplanar.Planar:
		kind := "IC-planar"
		if j.answer.Verdict == icplanar.Planar {
			kind = "planar"
		}
		return j.concede("the graph is %s, but keeping its groups together cost that guarantee; drawn with %s", kind, crossings)
	}
	return nil
}
