package pipeline

import (
	"context"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/route"
)

// asDots returns a copy of a laid-out diagram with dots for boxes, and labels beside them.
func asDots(ctx context.Context, d *diagram.Diagram, fontFiles [][]byte) (*diagram.Diagram, error) {
	fonts, err := measure.New(fontFiles...)
	if err != nil {
		return nil, err
	}
	const dotSize = 6
	copyOf := func(l *diagram.Label) *diagram.Label {
		if l == nil {
			return nil
		}
		return &diagram.Label{Text: l.Text, Font: l.Font}
	}
	dots := *d
	dots.Dots, dots.Nodes, dots.Edges = true, slices.Clone(d.Nodes), slices.Clone(d.Edges)
	for v := range dots.Nodes {
		n := &dots.Nodes[v]
		n.Label, n.Aside, n.Size = copyOf(n.Label), nil, geom.Size{W: dotSize, H: dotSize}
	}
	for i := range dots.Edges {
		e := &dots.Edges[i]
		e.Route, e.Label = nil, copyOf(e.Label)
		if e.Extra != nil {
			e.Extra = &diagram.EdgeExtra{SourceLabel: copyOf(e.Extra.SourceLabel), TargetLabel: copyOf(e.Extra.TargetLabel)}
		}
	}
	route.Edges(ctx, &dots, fonts, route.Options{})
	return &dots, nil
}
