package pipeline

import (
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/fit"
	"icconv/internal/route"
)

func errUnplaced(d *diagram.Diagram) error {
	v := slices.IndexFunc(d.Nodes, func(n diagram.Node) bool { return !n.Placed })
	return fault(d, diagram.ErrMalformed, "the node %.60q has no position; lay the graph out, with any layout but keep", d.Nodes[v].ID)
}

// keep only sizes the nodes, and routes what the file leaves open. A graph with no positions has no placement.
func (j *job) keep() (*placement, error) {
	d := j.d
	d.Unshown = slices.DeleteFunc(d.Unshown, func(u diagram.Unshown) bool { return u.Placement })
	if _, err := listedEmbedding(d, j.graph); err != nil {
		return nil, err
	}
	if !d.Placed() {
		d.Layout = Keep
		return nil, nil
	}
	// Positions that come with no sizes have no unit either.
	unitless := !d.Dots && !slices.ContainsFunc(d.Nodes, func(n diagram.Node) bool { return n.Size != geom.Size{} })
	var page *fit.Map
	switch {
	case unitless && d.Grid != nil:
		route.Forget(d)
		page = fit.Page(d, j.graph.Edges, j.fonts, 0)
	case unitless && len(d.Groups) == 0:
		fit.Spread(d, j.graph.Edges, j.fonts)
	case !d.Dots:
		j.fonts.SizeNodes(d)
	}
	d.Layout = Keep
	if len(d.Groups) > 0 && !slices.ContainsFunc(d.Groups, func(g diagram.Group) bool { return g.Placed }) {
		j.boxGroups()
	}
	listed := d.Crossings
	if _, err := j.recordCrossings(); err != nil {
		return nil, err
	}
	return &placement{page: page, conclude: func() error {
		if d.Rotation != nil { // the rotation system stays as given, whatever the positions show
			d.Crossings = listed
		}
		return nil
	}}, nil
}
