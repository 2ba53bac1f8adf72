package pipeline

import (
	"errors"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/general"
	"icconv/internal/place/readable"
	"icconv/internal/render/fit"
	"icconv/internal/render/shape"
	"icconv/internal/route"
	"icconv/layout"
	"icconv/verify"
)

// mostSketched is the size up to which a grid drawing is made to look like the readable one.
const mostSketched = 150

func (j *job) onGrid(name string) (*placement, error) {
	d := j.d
	opts := layout.Options{Seed: j.Seed, Effort: j.effort(), Construction: slices.ContainsFunc(j.Show, showsConstruction)}
	opts.Deadline, _ = j.searching.Deadline()
	var leastSide float64
	if len(d.Nodes) <= mostSketched && !opts.Construction && j.Layout != Readable {
		leastSide = j.sketch(&opts, name)
	}
	if j.Progress != nil {
		j.Progress("drawing on the grid")
	}
	var drawing *layout.Drawing
	var err error
	edges, simple := j.graph.Edges, len(j.graph.Edges) == len(d.Edges) && len(d.Groups) == 0
	if len(d.Nodes) > 100_000 { // dots are at their smallest anyway, and the layout needs the memory
		j.graph.Edges, edges = nil, nil
	}
	switch name {
	case Straight:
		drawing, err = layout.Straight(j.ctx, j.embedding, opts)
	case RACAxis:
		drawing, err = layout.RACAxis(j.searching, j.embedding, opts)
		if !errors.Is(err, layout.ErrNoAxisDrawing) && (err == nil || j.searching.Err() == nil) {
			break
		}
		if err := j.fallBack("drawn with the rac layout: %v", layout.ErrNoAxisDrawing); err != nil {
			return nil, err
		}
		name = RAC
		fallthrough
	default:
		drawing, err = layout.RAC(j.ctx, j.embedding, opts)
	}
	if err != nil {
		return nil, fault(d, err, "%v", err)
	}
	d.Grid, d.Layout, d.Crossings = drawing.Points, name, toDiagram(j.embedding.Crossings)
	page := fit.Page(d, edges, j.fonts, 1.2*leastSide)
	if len(d.Groups) > 0 {
		if j.boxGroups(); groupsCollide(d) {
			j.warnf("under the %s layout some groups' boxes take in more than their members; the readable layout keeps them apart", name)
		}
	}
	return &placement{routing: route.Options{Simple: simple}, construction: drawing.Construction, page: page, conclude: func() error {
		return j.compareRotation(drawing.OuterChanged && (opts.Sketch == nil || !j.outerIsDrawn()))
	}}, nil
}

// sketch finds a readable drawing for the grid layout to follow, with the groups if they cost no guarantee, and returns
// its side if it has them. Unless the file fixes the embedding, that becomes the sketch's.
func (j *job) sketch(opts *layout.Options, name string) (side float64) {
	plain := *j.d
	plain.Nodes = slices.Clone(plain.Nodes)
	sketcher := *j
	sketcher.d = &plain
	adopt := func(at []geom.Point, mostCrossings int) bool {
		report, err := verify.Drawing(j.ctx, verify.Input{Points: at, Edges: j.graph.Edges}, verify.Options{CrossingsOnly: true})
		if err != nil || report.IC != verify.Yes || report.CrossingCount > mostCrossings {
			return false
		}
		for v, p := range at {
			plain.Nodes[v].Pos = p
		}
		if e, err := icplanar.EmbedRotation(drawnOrder(&plain, j.embedding.Rotation), report.Crossings); err == nil && !j.keepsRotation {
			j.embedding = e
		}
		opts.Sketch = at
		return true
	}
	if len(plain.Groups) > 0 && len(plain.Nodes) > 0 {
		plain.Groups = slices.Clone(plain.Groups)
		for g := range plain.Groups {
			plain.Groups[g].Placed = false
		}
		if result, err := general.Draw(j.searching, &sketcher.problem().Problem); err == nil && adopt(result.Positions, len(j.embedding.Crossings)) {
			size := shape.Line(result.Positions...).Bounds().Size()
			return max(size.W, size.H)
		}
	}
	plain.Groups = nil
	plain.Edges = slices.DeleteFunc(slices.Clone(plain.Edges), func(e diagram.Edge) bool { return min(e.Source, e.Target) < 0 })
	b := sketcher.problem()
	b.Upright, b.Effort = name == RACAxis, b.Effort/2
	if result, err := readable.Draw(j.searching, &b.Problem); err == nil {
		adopt(result.Positions, len(j.embedding.Crossings))
	}
	return 0
}
