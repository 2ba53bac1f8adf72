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

func (j *job) problem() *boxing {
	b := j.newBoxing()
	if b.isPlain() {
		b.Embedding, b.KeepRotation = j.embedding, j.keepsRotation
		b.KeepCrossings, b.Hopeless = j.keepsRotation, j.embedding == nil
	}
	return b
}

func (j *job) readable() error {
	d := j.d
	if len(d.Nodes) > mostReadable && j.embedding != nil {
		if err := j.concede("drawn with -K rac: the readable layout takes at most %d vertices", mostReadable); err != nil {
			return err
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
		if err := j.concede("drawn with -K rac, because %v", err); err != nil {
			return err
		}
		return j.onGrid(RAC)
	} else if err != nil {
		return fault(d, err, "%v", err)
	}
	b.apply(result)
	d.Layout = Readable
	report, err := j.recordCrossings()
	if err != nil {
		return err
	}
	for _, note := range result.Notes {
		j.warnf("%s", note)
	}
	route.Edges(j.searching, d, j.fonts, route.Options{Detour: b.Embedding == nil})
	j.addOverlays(nil, nil)

	crossings := words.Counted(report.CrossingCount, "crossing")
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

// recordCrossings finds the crossings of the straight edges between d's nodes.
func (j *job) recordCrossings() (*verify.Report, error) {
	report, err := verify.Drawing(j.ctx, drawingOf(j.d, j.graph), verify.Options{CrossingsOnly: true, Tolerance: 0.1})
	if err != nil {
		return nil, fault(j.d, err, "%v", err)
	}
	if j.d.Crossings = nil; !report.Truncated && len(report.Crossings) == report.CrossingCount {
		j.d.Crossings = toDiagram(report.Crossings)
	}
	return report, nil
}
