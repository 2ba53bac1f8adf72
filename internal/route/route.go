// Package route finishes a picture whose boxes are placed. It draws loops, spreads parallel
// edges, bends edges around boxes that they would pierce, and finds room for labels.
package route

import (
	"context"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
)

// Options select the work to do.
type Options struct {
	// Detour bends an edge around the boxes that it would pass through.
	Detour bool
	// Simple promises that there are no loops and no repeated edges, which saves looking.
	Simple bool
	// Shape is how edges without a route are drawn. Empty means straight, with curves for loops and repeated edges.
	Shape diagram.EdgeShape
	// LoopSide, if set, is the axis along which all loops without ports leave their nodes. See [LoopRoom].
	LoopSide geom.Point

	keepDotLabels bool // a dot's label without a place stays out
}

type router struct {
	*Picture
	Options
	space *space
}

// Edges sets the Route of every edge that is not one straight segment, and the place of every
// label that stands outside a box. It leaves alone those that are set. Once ctx is done it stops
// searching and takes the first choice for everything.
func Edges(ctx context.Context, d *diagram.Diagram, fonts *measure.Fonts, opts Options) {
	newPicture(d, fonts).route(ctx, opts)
}

func (p *Picture) route(ctx context.Context, opts Options) {
	r, d := &router{Picture: p, Options: opts}, p.d
	for i := range d.Edges {
		if e := &d.Edges[i]; e.Source != e.Target && !r.routed(e) && r.hasPorts(e) {
			e.Route = r.betweenPorts(e)
		}
	}
	var bundles [][]int
	var loops []int
	if !opts.Simple {
		bundles, loops = r.repeatedEdges()
	}
	labels := r.looseLabels()
	if !opts.Detour && len(d.Groups)+len(bundles)+len(loops)+len(labels) == 0 {
		return
	}
	r.space = newSpace(ctx, r.bounds(), len(d.Nodes))
	r.addBoxes()
	for i := range d.Edges {
		if e := &d.Edges[i]; !r.Folded(e) && e.Source != e.Target && e.Route == nil {
			if !r.routeNested(e) && opts.Detour {
				r.detour(e)
			}
		}
	}
	r.addLines(bundles)
	for _, bundle := range bundles {
		r.spread(bundle)
	}
	r.drawLoops(loops)
	r.placeLabels(r.looseLabels())
}

// line returns the edge's present course.
func (r *router) line(e *diagram.Edge) []geom.Point {
	if e.Route != nil {
		return e.Route.Polyline()
	}
	return []geom.Point{r.box(e.Source).Centre(), r.box(e.Target).Centre()}
}

func (r *router) bounds() geom.Rect {
	var all geom.Rect
	for i := range r.d.Nodes {
		if box := r.d.Nodes[i].Box(); i == 0 {
			all = box
		} else {
			all = all.Union(box)
		}
	}
	for i := range r.d.Groups {
		all = all.Union(r.Frames[i])
	}
	return all
}

func (r *router) addBoxes() {
	for v := range r.d.Nodes {
		end := diagram.End(v)
		if r.Shown(end) != end {
			continue
		}
		node := &r.d.Nodes[v]
		r.space.addBox(node.Box(), nodeBox, end)
		if footprint := r.fonts.Footprint(node); !r.d.Dots && footprint != node.Box() {
			r.space.addBox(footprint, textBox, end)
		}
	}
	for g := range r.d.Groups {
		group, end := &r.d.Groups[g], diagram.GroupEnd(g)
		switch {
		case r.Shown(end) != end:
		case group.Closed:
			r.space.addBox(r.box(end), nodeBox, end)
		default:
			corners := r.Frames[g].Corners()
			r.space.addLine(append(corners[:], corners[0]), noEdge)
			if group.Label != nil && group.Label.Text != "" {
				r.space.addBox(TitleBox(group, r.Frames[g], r.fonts.Label(group.Label)), textBox, end)
			}
		}
	}
}

// addLines records the edges whose course is final, which those of bundles and loops are not.
func (r *router) addLines(bundles [][]int) {
	if len(r.d.Edges) > mostTrackedEdges {
		return
	}
	bundled := map[int]bool{}
	for _, bundle := range bundles {
		for _, i := range bundle {
			bundled[i] = true
		}
	}
	for i := range r.d.Edges {
		if e := &r.d.Edges[i]; !r.Folded(e) && e.Source != e.Target && !bundled[i] {
			r.space.addLine(r.line(e), i)
		}
	}
}

// routeNested joins a group to something inside it by the clearest way out to its outline.
func (r *router) routeNested(e *diagram.Edge) bool {
	outer, inner := e.Source, e.Target
	if r.holds(inner, outer) {
		outer, inner = inner, outer
	} else if !r.holds(outer, inner) {
		return false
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
	e.Route = &diagram.Route{Points: []geom.Point{from, exit}}
	if outer == e.Source {
		e.Route.Points = []geom.Point{exit, from}
	}
	return true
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
