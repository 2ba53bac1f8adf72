package pipeline

import (
	"cmp"
	"fmt"
	"strings"

	"icconv/diagram"
	"icconv/internal/route"
	"icconv/internal/words"
	"icconv/verify"
)

// mostListedCrossings bounds Diagram.Crossings where they are those of the routes.
const mostListedCrossings = 100_000

// route is the stage after placing: it gives every edge its course and every label its place, counts the crossings that
// show, and warns of what would mislead a reader.
func (j *job) route(opts route.Options) error {
	d := j.d
	shape := j.routedShape()
	opts.Shape = cmp.Or(opts.Shape, shape)
	if d.Wishes.Edges == diagram.EdgesNone { // painters read the wish, which may have been overruled
		d.Wishes.Edges = shape
	}
	if j.engine.keepsPlaces && j.Edges != "" {
		route.Forget(d)
	}
	routed := j.makeRoom(route.Edges(j.searching, d, j.fonts, opts), opts)
	j.countSeenCrossings(routed, opts.Shape)
	j.warnOfClashes(routed)
	return nil
}

// routedShape returns the shape for the edges that have no route yet.
func (j *job) routedShape() diagram.EdgeShape {
	switch {
	case j.engine.keepsPlaces && j.d.Wishes.Edges == diagram.EdgesOrtho:
		return cmp.Or(j.Edges, diagram.EdgesOrtho)
	case j.engine.keepsPlaces || j.d.Grid == nil:
		return j.edgeShape()
	case j.Edges != "":
		j.warnf("the edges are straight, as the %s layout takes no edge shape", j.d.Layout)
	}
	return ""
}

// recordCrossings finds the crossings of the straight edges between d's nodes.
func (j *job) recordCrossings() (*verify.Report, error) {
	report, err := j.straightCrossings()
	if err != nil {
		return nil, fault(j.d, err, "%v", err)
	}
	j.d.Crossings, j.d.SeenCrossings, j.d.MoreCrossings = nil, report.CrossingCount, report.Truncated
	if !report.Truncated && len(report.Crossings) == report.CrossingCount {
		j.d.Crossings = toDiagram(report.Crossings)
	}
	return report, nil
}

func (j *job) straightCrossings() (*verify.Report, error) {
	const squareWithin = 0.1 // degrees
	return verify.Drawing(j.ctx, drawingOf(j.d, j.graph), verify.Options{CrossingsOnly: true, Tolerance: squareWithin})
}

// countSeenCrossings sets SeenCrossings. Where the routes are the drawing, their crossings replace the straight edges'.
func (j *job) countSeenCrossings(routed route.Result, shape diagram.EdgeShape) {
	const mostRecounted = 30_000 // edges: beyond, loops and detours are lost in the mass, and the straight edges' count stands
	d := j.d
	isFlow := d.Layout == Flow
	if d.Grid != nil && !j.engine.keepsPlaces {
		d.SeenCrossings, d.MoreCrossings = len(d.Crossings), false
	}
	replaces := isFlow || j.Edges != "" || shape == diagram.EdgesOrtho
	if !replaces && (len(d.Edges) > mostRecounted || d.SeenCrossings > mostListedCrossings) || !isFlow && routed.IsPlain() {
		return
	}
	seen := routed.Crossings(j.ctx, mostListedCrossings)
	if seen.Partial && !isFlow {
		seen.Count = max(seen.Count, d.SeenCrossings)
	}
	d.SeenCrossings, d.MoreCrossings = seen.Count, seen.Partial
	if !replaces {
		return
	}
	d.Crossings = nil
	if seen.Pairs != nil {
		d.Crossings = make([]diagram.Crossing, 0, len(seen.Pairs))
	}
	for _, pair := range seen.Pairs {
		e, f := &d.Edges[pair[0]], &d.Edges[pair[1]]
		if min(e.Source, e.Target, f.Source, f.Target) >= 0 { // a Crossing cannot name a group
			d.Crossings = append(d.Crossings, diagram.Crossing{{int(e.Source), int(e.Target)}, {int(f.Source), int(f.Target)}})
		}
	}
	if d.Rotation != nil && !j.engine.keepsPlaces && shape == diagram.EdgesOrtho {
		d.Rotation = nil
		j.warnf("the rotation is given up: orthogonal edges leave a node in the order that suits their routes")
	}
}

// warnOfClashes names the labels that found no clear place, and the edges that found no way of their own.
func (j *job) warnOfClashes(routed route.Result) {
	var names []string
	labels, known := routed.Clashes()
	for _, l := range labels {
		names = append(names, fmt.Sprintf("%.40q", strings.Join(strings.Fields(l.Text), " ")))
	}
	switch {
	case routed.Hurried():
		j.warnf("the budget for routing ran out, so some edges may pass through nodes or labels")
		return
	case !known:
		j.warnf("the budget for placing labels ran out, so some may not be clear or by their own edges")
	case len(names) > 0:
		j.warnf("found no clear place for %s: %s", words.Counted(len(names), "label"), firstFew(names))
	}
	names = nil
	for _, e := range routed.Piercing() {
		names = append(names, fmt.Sprintf("%.40q to %.40q", j.d.EndID(e.Source), j.d.EndID(e.Target)))
	}
	if len(names) > 0 {
		j.warnf("found no way round other nodes for %s: %s", words.Counted(len(names), "edge"), firstFew(names))
	}
	if count := routed.Overlaid(); count > 0 {
		j.warnf("found no room between the nodes for %s, which partly run on top of each other", words.Counted(count, "edge"))
	}
}

func firstFew(names []string) string {
	const most = 3
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
