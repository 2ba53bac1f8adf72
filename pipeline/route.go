package pipeline

import (
	"icconv/internal/route"
	"icconv/verify"
)

// route is the stage after placing: it gives every edge its course and every label its place.
func (j *job) route(opts route.Options) error {
	route.Edges(j.searching, j.d, j.fonts, opts)
	return nil
}

// recordCrossings finds the crossings of the straight edges between d's nodes.
func (j *job) recordCrossings() (*verify.Report, error) {
	report, err := verify.Drawing(j.ctx, drawingOf(j.d, j.graph), verify.Options{CrossingsOnly: true, Tolerance: 0.1})
	if err != nil {
		return nil, fault(j.d, err, "%v", err)
	}
	j.d.Crossings = nil
	if !report.Truncated && len(report.Crossings) == report.CrossingCount {
		j.d.Crossings = toDiagram(report.Crossings)
	}
	return report, nil
}
