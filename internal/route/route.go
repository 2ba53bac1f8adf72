// Package route finishes a picture whose boxes are placed. It takes edges from their ports and around boxes, draws
// loops, spreads parallel edges and finds room for labels. Its [Picture] is the one place where edges are clipped and
// groups are framed.
package route

import (
	"context"
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/route/spatial"
)

// Options select the work to do.
type Options struct {
	// Detour bends an edge around the boxes that it would pass through. A Shape outranks it.
	Detour bool
	// Simple promises that there are no loops and no repeated edges, which saves looking.
	Simple bool
	// Shape is how edges without a route are drawn. Empty means straight, with curves for loops and repeated edges.
	Shape diagram.EdgeShape
	// LoopSide, if set, is the axis along which all loops without ports leave their nodes. See [LoopRoom].
	LoopSide geom.Point
	// Amend lets an edge's label that has a place move, if it would clash or could be misread there.
	Amend bool

	keepDotLabels bool // a dot's label without a place stays out
}

// bends reports whether the shape is one for which edges go around all that is not theirs.
func (o *Options) bends() bool {
	return o.Shape == diagram.EdgesCurved || o.Shape == diagram.EdgesPolyline || o.Shape == diagram.EdgesOrtho
}

func (o *Options) detours() bool { return o.bends() || o.Detour && o.Shape == "" }

type router struct {
	*Picture
	Options
	space  *space
	labels []looseLabel
	// open lists the edges that came without a route.
	open []int
	// turns counts the detours that bend at each corner of a box.
	turns map[geom.Point]int
	// bundleOf holds, for a repeated edge, all that share its ends, in their order from right to left.
	bundleOf map[int][]int
	// lines holds the edges that have been tracked, as they show.
	lines [][]geom.Point
	// trial is set while changes are recorded.
	trial *trial
	// wiring is set for orthogonal edges.
	wiring *wiring
}

// A Result is a finished routing.
type Result struct{ r *router }

// Edges sets the Route of every edge that is not one straight segment, and the place of every
// label that stands outside a box. It leaves alone those that are set. Once ctx is done it stops
// searching and takes the first choice for everything.
func Edges(ctx context.Context, d *diagram.Diagram, fonts *measure.Fonts, opts Options) Result {
	return Result{newPicture(d, fonts).route(ctx, opts)}
}

// Undo takes back the routes and the labels' places, so that the boxes can be moved and routed again.
func (res Result) Undo() {
	for _, i := range res.r.open {
		res.r.d.Edges[i].Route = nil
	}
	for _, l := range res.r.labels {
		l.At = l.given
	}
}

// Forget drops the routes of d's edges and the places of their labels.
func Forget(d *diagram.Diagram) {
	for i := range d.Edges {
		d.Edges[i].Route = nil
		for _, l := range labelsOf(&d.Edges[i]) {
			if l != nil {
				l.At = nil
			}
		}
	}
}

func (p *Picture) route(ctx context.Context, opts Options) *router {
	r, d := &router{Picture: p, Options: opts, turns: map[geom.Point]int{}, bundleOf: map[int][]int{}}, p.d
	r.labels = r.looseLabels()
	var ported, loops []int
	for i := range d.Edges {
		switch e := &d.Edges[i]; {
		case r.Folded(e) || r.routed(e):
		case e.Source == e.Target:
			loops = append(loops, i)
		case r.hasPorts(e) && !r.isNested(e):
			ported = append(ported, i)
		}
	}
	var bundles [][]int
	if !opts.Simple && opts.Shape != diagram.EdgesOrtho {
		bundles = r.repeatedEdges()
	}
	if !opts.detours() && len(d.Groups)+len(ported)+len(bundles)+len(loops)+len(r.labels) == 0 {
		return r
	}
	r.space = newSpace(ctx, r.bounds(), len(d.Nodes), len(d.Edges))
	r.lines = make([][]geom.Point, len(r.space.filed))
	r.fixtures(r.space.addFixture)
	for i := range d.Edges {
		if e := &d.Edges[i]; !r.Folded(e) && !r.routed(e) {
			e.Route = nil
			r.open = append(r.open, i)
		}
	}
	switch {
	case !slices.ContainsFunc(r.open, r.needsSearch):
		r.finishGiven(loops)
	case opts.Shape == diagram.EdgesOrtho:
		r.routeSquarely(ctx, loops)
	default:
		r.routeDirectly(ported, bundles, loops)
	}
	r.placeLabels()
	return r
}

// needsSearch reports whether the course of the open edge i depends on what else is in the picture.
func (r *router) needsSearch(i int) bool {
	e := &r.d.Edges[i]
	if e.Source == e.Target {
		return r.LoopSide == geom.Point{}
	}
	return !r.Hidden(e) || r.hasPorts(e) || r.isNested(e)
}

// finishGiven draws the loops of a picture whose other edges have their routes. Only labels will look at those, so the
// space is told of no more than passes near one.
func (r *router) finishGiven(loops []int) {
	r.drawLoops(loops)
	watched, isNeeded := spatial.New[geom.Rect](r.bounds(), len(r.d.Nodes)), false
	for k := range r.labels {
		if l := &r.labels[k]; !l.fixed {
			area := r.surroundings(l)
			watched.AddBox(area, area)
			isNeeded = true
		}
	}
	r.space.watched = watched
	for i := 0; i < len(r.d.Edges) && isNeeded; i++ {
		r.track(i)
	}
}

// routeDirectly routes the open edges as straight as their ports, their twins and the boxes allow.
func (r *router) routeDirectly(ported []int, bundles [][]int, loops []int) {
	later := make(map[int]bool, len(loops))
	for _, i := range loops {
		later[i] = true
	}
	for _, bundle := range bundles {
		for _, i := range bundle {
			later[i] = true
		}
	}
	for _, i := range ported {
		later[i] = true
	}
	if len(r.labels)+len(later)+len(r.d.Groups) > 0 || r.bends() { // else nothing would look at the edges
		for i := range r.d.Edges {
			if !later[i] {
				r.track(i)
			}
		}
	}
	for _, i := range r.open {
		switch e := &r.d.Edges[i]; {
		case later[i]:
		case r.isNested(e):
			r.setRoute(i, r.nestedRoute(e))
		case r.detours() && !r.Hidden(e):
			if way := r.wayAround(i, r.centreLine(e), nil); len(way) > 2 {
				r.setRoute(i, r.shapedAs(r.Shape, i, way))
			}
		}
	}
	r.routePorted(ported)
	for _, bundle := range bundles {
		r.spread(bundle)
	}
	r.drawLoops(loops)
}

func (r *router) setRoute(i int, route *diagram.Route) {
	if r.trial != nil {
		r.trial.noteRoute(i)
	}
	r.d.Edges[i].Route = route
	r.track(i)
}

// centreLine returns the segment between the centres of an edge's ends.
func (p *Picture) centreLine(e *diagram.Edge) [2]geom.Point {
	return [2]geom.Point{p.box(e.Source).Centre(), p.box(e.Target).Centre()}
}

func (p *Picture) bounds() geom.Rect {
	var all geom.Rect
	for i := range p.d.Nodes {
		if box := p.d.Nodes[i].Box(); i == 0 {
			all = box
		} else {
			all = all.Union(box)
		}
	}
	for _, frame := range p.Frames {
		all = all.Union(frame)
	}
	return all
}

// isNested reports whether an edge joins a group to something inside it.
func (p *Picture) isNested(e *diagram.Edge) bool {
	return p.holds(e.Source, e.Target) || p.holds(e.Target, e.Source)
}

// nestedRoute joins a group to something inside it by the clearest way out to its outline.
func (r *router) nestedRoute(e *diagram.Edge) *diagram.Route {
	outer, inner := e.Source, e.Target
	if r.holds(inner, outer) {
		outer, inner = inner, outer
	}
	frame, box := r.box(outer), r.box(inner)
	from := box.Centre()
	exits := []geom.Point{{X: frame.Min.X, Y: from.Y}, {X: frame.Max.X, Y: from.Y}, {X: from.X, Y: frame.Min.Y}, {X: from.X, Y: frame.Max.Y}}
	exit := cheapest(exits, func(exit geom.Point) float64 {
		const wanted = 30 // long enough for an arrowhead and some line
		_, leave, _ := box.Clip(from, exit)
		visible := exit.Sub(from).Len() * (1 - leave)
		return r.space.lineCost([]geom.Point{from, exit}, inner, inner) + max(visible-wanted, 4*(wanted-visible))/wanted
	})
	if outer == e.Source {
		return &diagram.Route{Points: []geom.Point{exit, from}}
	}
	return &diagram.Route{Points: []geom.Point{from, exit}}
}

// cheapest returns the first of the options with the least cost.
func cheapest[T any](options []T, cost func(T) float64) T {
	best, least := options[0], cost(options[0])
	for _, option := range options[1:] {
		if c := cost(option); c < least {
			best, least = option, c
		}
	}
	return best
}

// reach is how far a box of the given size extends from its centre along a unit vector.
func reach(size geom.Size, direction geom.Point) float64 {
	return (math.Abs(direction.X)*size.W + math.Abs(direction.Y)*size.H) / 2
}
