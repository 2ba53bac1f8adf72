package pipeline

import (
	"fmt"
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/anchored"
	"icconv/internal/place/arrange"
	"icconv/internal/place/general"
	"icconv/internal/place/readable"
	"icconv/internal/render/shape"
	"icconv/internal/route"
	"icconv/internal/words"
	"icconv/verify"
)

// farthestAnchor, in points, leaves a float64 ample digits for hundredths.
const farthestAnchor = 1e9

// anchor has the readable layout work around the positions that it must keep, if there are any. It must see the
// diagram's final groups, and its drawing before that is forgotten.
func (j *job) anchor() {
	if j.engine.name != Readable {
		return
	}
	holds := j.holds()
	if holds == nil {
		return
	}
	given, unit := j.givenDrawing(holds), j.statedUnit()
	j.engine.place = func(j *job) (*placement, error) { return j.placeAround(given, unit) }
}

func (j *job) placeAround(given *givenDrawing, unit float64) (*placement, error) {
	d := j.d
	hadSizes := slices.ContainsFunc(given.sizes, func(size geom.Size) bool { return size != geom.Size{} })
	b := j.problem()
	if spread := given.toPoints(d, unit); spread != 1 && hadSizes {
		j.warnf("the given positions are too close for the boxes, and are spread to %g times their distances", spread)
	}
	for v, hold := range given.holds {
		if at := given.at[v]; hold != anchored.Free && !(max(math.Abs(at.X), math.Abs(at.Y)) < farthestAnchor) {
			return nil, fault(d, diagram.ErrLimit, "the node %.60q lies over %g points out, too far to keep its position", d.Nodes[v].ID, farthestAnchor)
		}
	}
	given.findBackdrops(d)
	result, err := anchored.Draw(j.searching, &b.Problem, j.anchorsFor(b, given), func() (*arrange.Result, error) {
		if b.Embedding != nil && len(d.Nodes) <= mostReadable {
			if free, err := readable.Draw(j.searching, &b.Problem); err == nil {
				return free, nil
			}
		}
		return general.Draw(j.searching, &b.Problem) // which takes any graph
	})
	if err != nil {
		return nil, fault(d, err, "%v", err)
	}
	b.apply(&result.Result)
	d.Layout = Readable
	j.restore(given)
	if _, err := j.recordCrossings(); err != nil {
		return nil, err
	}
	bent := bentByAuthor(d)
	return &placement{routing: route.Options{Detour: true},
		conclude: func() error { return j.concludeAnchored(b, given, result.Overlaps, bent) }}, nil
}

// bentByAuthor returns the edges of the simple graph that have bends, but not those that any layout gives to loops, to
// repeated edges and to ports.
func bentByAuthor(d *diagram.Diagram) map[icplanar.Edge]bool {
	bent, seen := map[icplanar.Edge]bool{}, map[icplanar.Edge]bool{}
	for i := range d.Edges {
		e := &d.Edges[i]
		ends := icplanar.Edge{int(min(e.Source, e.Target)), int(max(e.Source, e.Target))}
		ported := e.Extra != nil && (e.Extra.SourcePort+e.Extra.TargetPort != "" ||
			e.Extra.SourceCompass != diagram.CompassAny || e.Extra.TargetCompass != diagram.CompassAny)
		if seen[ends] {
			delete(bent, ends)
		} else if e.Source != e.Target && !ported && e.Route != nil && len(e.Route.Points) > 2 && isBent(e.Route.Points) {
			bent[ends] = true
		}
		seen[ends] = true
	}
	return bent
}

// anchorsFor states the given drawing in the problem's terms.
func (j *job) anchorsFor(b *boxProblem, given *givenDrawing) anchored.Given {
	d := j.d
	out := anchored.Given{Anchors: make([]anchored.Anchor, b.Graph.N), Frames: make([]geom.Rect, len(b.Groups))}
	for i, g := range b.solid {
		out.Anchors[i] = anchored.Anchor{At: d.Groups[g].Box.Centre(), Body: b.Sizes[i]}
		if group := &d.Groups[g]; group.Closed && group.ClosedSize != (geom.Size{}) {
			out.Anchors[i].Body = group.ClosedSize
		}
		if j.Incremental {
			out.Anchors[i].Hold = anchored.Kept
		}
	}
	for v, end := range b.ofNode {
		anchor, n := &out.Anchors[end.Index], &d.Nodes[v]
		if end.Index >= len(b.solid) {
			kind := shape.Of(n).Kind
			*anchor = anchored.Anchor{At: given.at[v], Body: n.Size, Backdrop: given.backdrops[v],
				Round: kind == diagram.ShapeEllipse || kind == diagram.ShapePoint}
		}
		anchor.Hold = max(anchor.Hold, given.holds[v])
	}
	for g, end := range b.ofGroup {
		if !end.Group || given.frames[g] == (geom.Rect{}) || !given.holdsAnyIn(d, g) {
			continue
		}
		out.Frames[end.Index] = given.frames[g]
		if title := b.Groups[end.Index].Title; title.W > 0 {
			out.Labels = append(out.Labels, route.TitleBox(&d.Groups[g], given.frames[g], title))
		}
	}
	for i, edge := range given.edges {
		e := &d.Edges[i]
		if e.Source < 0 || e.Target < 0 || given.holds[e.Source] == anchored.Free || given.holds[e.Target] == anchored.Free {
			continue
		}
		if edge.route != nil && len(edge.route.Points) > 1 && (e.Source == e.Target || isBent(edge.route.Points)) {
			out.Courses = append(out.Courses, anchored.Course{From: b.ofNode[e.Source].Index, To: b.ofNode[e.Target].Index, Line: lineOf(edge.route)})
		}
		for k, l := range edgeLabels(e) {
			if edge.labels[k] != nil {
				out.Labels = append(out.Labels, geom.RectAround(*edge.labels[k], j.fonts.Label(l)))
			}
		}
	}
	return out
}

// holdsAnyIn reports whether a group has a node that stays, or no node at all.
func (g *givenDrawing) holdsAnyIn(d *diagram.Diagram, group int) bool {
	return !holdsNodes(d, group) || slices.ContainsFunc(d.Groups[group].Nodes, func(v int) bool { return g.holds[v] != anchored.Free }) ||
		slices.ContainsFunc(d.Groups[group].Groups, func(inner int) bool { return holdsNodes(d, inner) && g.holdsAnyIn(d, inner) })
}

func lineOf(r *diagram.Route) []geom.Point {
	const flatness = 1 // point
	return shape.Path{Points: r.Points, Curved: r.Curved && len(r.Points)%3 == 1}.Flatten(flatness)
}

// concludeAnchored says which of the layout's promises the given positions cost. The edges in bent kept their author's bends.
func (j *job) concludeAnchored(b *boxProblem, given *givenDrawing, overlaps [][2]arrange.End, bent map[icplanar.Edge]bool) error {
	d := j.d
	if len(overlaps) > 0 {
		var names []string
		nameOf := b.names()
		for _, pair := range overlaps {
			names = append(names, fmt.Sprintf("%.40q and %.40q", nameOf[pair[0]], nameOf[pair[1]]))
		}
		if err := j.fallBack("pinned positions make boxes overlap: %s", firstFew(names)); err != nil {
			return err
		}
	}
	crossings := words.Counted(d.SeenCrossings, "crossing")
	if j.embedding == nil {
		d.Rotation = nil
		j.warnf("%s; drawn with %s", j.whyNot(), crossings)
		return nil
	}
	kind, cause := "IC-planar", "the given positions"
	if len(j.embedding.Crossings) == 0 {
		kind = "planar"
	}
	if !slices.Contains(given.holds, anchored.Kept) {
		cause = "the pinned positions"
	}
	kept, err := j.keepsGuarantee(kind == "planar", bent)
	switch {
	case err != nil:
		return err
	case !kept:
		d.Rotation = nil
		return j.fallBack("the graph is %s, but keeping %s cost that guarantee; drawn with %s", kind, cause, crossings)
	case d.Rotation != nil && !(slices.EqualFunc(drawnOrder(d, d.Rotation.Order), d.Rotation.Order, slices.Equal) && j.outerIsDrawn()):
		d.Rotation = nil
		if !j.rotationGivenUp {
			return j.fallBack("the rotation is given up: %s show another", cause)
		}
	}
	return nil
}

// keepsGuarantee judges the straight edges. Those that their author bent count only by the crossings that show.
func (j *job) keepsGuarantee(planar bool, bent map[icplanar.Edge]bool) (bool, error) {
	const squareWithin = 0.1 // degrees
	d := j.d
	in := drawingOf(d, j.graph)
	in.Edges = slices.DeleteFunc(slices.Clone(in.Edges), func(e icplanar.Edge) bool { return bent[icplanar.Edge{min(e[0], e[1]), max(e[0], e[1])}] })
	for v := range d.Nodes {
		in.Sizes = append(in.Sizes, d.Nodes[v].Size)
	}
	report, err := verify.Drawing(j.ctx, in, verify.Options{Tolerance: squareWithin})
	if err != nil {
		return false, fault(d, err, "%v", err)
	}
	return report.IC == verify.Yes && report.RightAngled == verify.Yes && report.PiercedCount == 0 &&
		(!planar || report.CrossingCount == 0) && (len(bent) == 0 || d.SeenCrossings <= report.CrossingCount), nil
}

// names returns the name of each box and group.
func (b *boxProblem) names() map[arrange.End]string {
	names := map[arrange.End]string{}
	for v, end := range b.ofNode {
		names[end] = b.d.Nodes[v].ID
	}
	for g, end := range b.ofGroup {
		if end.Group {
			names[end] = b.d.Groups[g].ID
		}
	}
	for i, g := range b.solid {
		names[arrange.End{Index: i}] = b.d.Groups[g].ID
	}
	return names
}
