package pipeline

import (
	"errors"
	"fmt"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
	"icconv/internal/place/crossing"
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
		if err := j.fallBack("drawn with the rac layout: the readable layout takes at most %d vertices", mostReadable); err != nil {
			return nil, err
		}
		return j.onGrid(RAC)
	}
	b := j.problem()
	result, err := j.drawFreely(b)
	if errors.Is(err, readable.ErrTooLarge) {
		if err := j.fallBack("drawn with the rac layout, because %v", err); err != nil {
			return nil, err
		}
		return j.onGrid(RAC)
	} else if err != nil {
		return nil, fault(d, err, "%v", err)
	}
	b.apply(result)
	d.Layout = Readable
	report, err := j.countCrossings()
	if err != nil {
		return nil, err
	}
	for _, note := range result.Notes {
		j.warnf("%s", note)
	}
	return &placement{routing: route.Options{Detour: b.Embedding == nil && !isHairball(report)}, conclude: func() error { return j.concludeReadable(b, report) }}, nil
}

func (j *job) drawFreely(b *boxProblem) (*arrange.Result, error) {
	placing, stop := j.until(placedBy)
	defer stop()
	if b.Embedding != nil {
		return readable.Draw(placing, &b.Problem)
	}
	return general.Draw(placing, &b.Problem)
}

// countCrossings is recordCrossings, but quicker and within the timeout if the drawing promises nothing about them.
// Its report then has only the counts.
func (j *job) countCrossings() (*verify.Report, error) {
	if j.embedding != nil {
		return j.recordCrossings()
	}
	counting, stop := j.until(countedBy)
	defer stop()
	at := make([]geom.Point, len(j.d.Nodes))
	for v := range at {
		at[v] = j.d.Nodes[v].Pos
	}
	tally, ok := crossing.Count(counting, at, j.graph.Edges, crossing.Limits{Listed: 1_000_000, Counted: 5_000_000})
	if !ok {
		return j.recordCrossings()
	}
	j.d.Crossings, j.d.SeenCrossings = nil, tally.Count
	if tally.Pairs != nil {
		j.d.Crossings = toDiagram(tally.Pairs)
	}
	return &verify.Report{Edges: len(j.graph.Edges), CrossingCount: tally.Count, Truncated: tally.Partial}, nil
}

// isHairball reports whether edges cross so often that no detour would help a reader to follow one.
func isHairball(report *verify.Report) bool {
	const fewest, perEdge = 10_000, 5
	return report.Truncated || report.CrossingCount > max(fewest, perEdge*report.Edges)
}

// concludeReadable says which of the layout's promises the drawing does not keep.
func (j *job) concludeReadable(b *boxProblem, report *verify.Report) error {
	d := j.d
	crossings := words.Counted(d.SeenCrossings, "crossing")
	if report.Truncated {
		crossings = fmt.Sprintf("over %d crossings", report.CrossingCount-1)
	}
	switch {
	case j.embedding == nil:
		d.Rotation = nil
		j.warnf("%s; drawn with %s", j.whyNot(), crossings)
	case b.Embedding != nil:
		return j.compareRotation(!j.outerIsDrawn())
	case report.CrossingCount == 0 && len(b.solid) > 0: // a node on an edge is then the author's own doing
	case report.IC != verify.Yes || report.RightAngled != verify.Yes || report.CrossingCount > 0 && j.answer.Verdict == icplanar.Planar:
		kind := "IC-planar"
		if j.answer.Verdict == icplanar.Planar {
			kind = "planar"
		}
		return j.fallBack("the graph is %s, but keeping its groups together cost that guarantee; drawn with %s", kind, crossings)
	}
	return nil
}
