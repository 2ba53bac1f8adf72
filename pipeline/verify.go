package pipeline

import (
	"cmp"
	"context"
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/icplanar"
	"icconv/verify"
)

// A Judgement says what the drawing in a diagram shows. Its vertices are the indices of the nodes.
type Judgement struct {
	*verify.Report
	// Straightened counts the edges that the file draws with bends or curves. They were taken as straight.
	Straightened int
	// Boxes says whether the nodes have sizes, so that overlaps were looked for.
	Boxes bool
}

// drawingOf returns d's positions in the most exact form that it has.
func drawingOf(d *diagram.Diagram, g icplanar.Graph) verify.Input {
	in := verify.Input{Grid: d.Grid, Edges: g.Edges}
	switch {
	case d.Grid != nil:
	case len(d.Nodes) > 0 && !slices.ContainsFunc(d.Nodes, func(n diagram.Node) bool { return n.Exact == nil }):
		for v := range d.Nodes {
			in.Exact = append(in.Exact, *d.Nodes[v].Exact)
		}
	default:
		for v := range d.Nodes {
			in.Points = append(in.Points, d.Nodes[v].Pos)
		}
	}
	return in
}

// Verify judges the positions that d already has, in exact arithmetic. Crossings count as square within tolerance degrees.
func Verify(ctx context.Context, d *diagram.Diagram, tolerance float64) (*Judgement, error) {
	if err := validate(d); err != nil {
		return nil, err
	}
	if !d.Placed() {
		v := slices.IndexFunc(d.Nodes, func(n diagram.Node) bool { return !n.Placed })
		return nil, fault(d, diagram.ErrMalformed, "the node %.60q has no position, so there is no drawing to verify; check tests the graph", d.Nodes[v].ID)
	}
	j := &Judgement{Boxes: d.Grid == nil && slices.ContainsFunc(d.Nodes, func(n diagram.Node) bool { return n.Size != geom.Size{} })}
	in := drawingOf(d, simpleGraph(d))
	for v := 0; v < len(d.Nodes) && j.Boxes; v++ {
		in.Sizes = append(in.Sizes, d.Nodes[v].Size)
	}
	for i := range d.Edges {
		if e := &d.Edges[i]; e.Route != nil && e.Source != e.Target && len(e.Route.Points) > 2 && isBent(e.Route.Points) {
			j.Straightened++
		}
	}
	var err error
	if j.Report, err = verify.Drawing(ctx, in, verify.Options{Tolerance: tolerance}); err != nil {
		return nil, cmp.Or(ctx.Err(), error(fault(d, err, "%v", err)))
	}
	return j, nil
}

// isBent allows for the rounding with which other tools write a straight edge.
func isBent(points []geom.Point) bool {
	chord := points[len(points)-1].Sub(points[0])
	return slices.ContainsFunc(points, func(p geom.Point) bool {
		return math.Abs(p.Sub(points[0]).Cross(chord.Unit())) > 0.01*chord.Len()+1e-9
	})
}
