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
}

type router struct {
	d     *diagram.Diagram
	fonts *measure.Fonts
	space *space
	// shownAs maps nodes and groups inside a closed folder to that folder.
	shownAs map[diagram.End]diagram.End
	// parentOfNode and parentOfGroup are nil when there are no groups.
	parentOfNode, parentOfGroup []int
}

// Edges sets the Route of every edge that is not one straight segment, and the place of every
// label that stands outside a box. It leaves alone those that are set. Once ctx is done it stops
// searching and takes the first choice for everything.
func Edges(ctx context.Context, d *diagram.Diagram, fonts *measure.Fonts, opts Options) {
	r := &router{d: d, fonts: fonts}
	r.findFolders()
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
		if e := &d.Edges[i]; r.shows(e) && e.Source != e.Target && e.Route == nil {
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
	r.placeLabels(labels)
}

func (r *router) findFolders() {
	d := r.d
	if len(d.Groups) == 0 {
		return
	}
	r.parentOfNode, r.parentOfGroup = d.Parents()
	r.shownAs = map[diagram.End]diagram.End{}
	record := func(end diagram.End) {
		for g := r.parent(end); g >= 0; g = r.parentOfGroup[g] {
			if d.Groups[g].Closed {
				r.shownAs[end] = diagram.GroupEnd(g)
			}
		}
	}
	for v := range d.Nodes {
		record(diagram.End(v))
	}
	for g := range d.Groups {
		record(diagram.GroupEnd(g))
	}
}

func (r *router) parent(end diagram.End) int {
	if r.parentOfGroup == nil {
		return -1
	}
	if g, ok := end.Group(); ok {
		return r.parentOfGroup[g]
	}
	return r.parentOfNode[end]
}

// holds reports whether outer is a group somewhere around inner.
func (r *router) holds(outer, inner diagram.End) bool {
	for g := r.parent(inner); g >= 0; g = r.parentOfGroup[g] {
		if diagram.GroupEnd(g) == outer {
			return true
		}
	}
	return false
}

func (r *router) shown(end diagram.End) diagram.End {
	if folder, ok := r.shownAs[end]; ok {
		return folder
	}
	return end
}

// shows reports whether a picture has the edge: those inside a closed folder it has not.
func (r *router) shows(e *diagram.Edge) bool {
	_, sourceHidden := r.shownAs[e.Source]
	_, targetHidden := r.shownAs[e.Target]
	return !(sourceHidden || targetHidden) || r.shown(e.Source) != r.shown(e.Target)
}

// box returns the box that a picture shows for an edge's end.
func (r *router) box(end diagram.End) geom.Rect {
	end = r.shown(end)
	box := r.d.EndBox(end)
	if g, ok := end.Group(); ok && r.d.Groups[g].Closed {
		return geom.RectAround(box.Centre(), r.d.Groups[g].ClosedSize)
	}
	return box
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
		all = all.Union(r.d.Groups[i].Box)
	}
	return all
}

func (r *router) addBoxes() {
	for v := range r.d.Nodes {
		end := diagram.End(v)
		if r.shown(end) != end {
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
		case r.shown(end) != end:
		case group.Closed:
			r.space.addBox(r.box(end), nodeBox, end)
		default:
			corners := cornersOf(group.Box)
			r.space.addLine(append(corners[:], corners[0]), noEdge)
			if group.Label != nil && group.Label.Text != "" {
				r.space.addBox(titleBox(group, r.fonts.Label(group.Label)), textBox, end)
			}
		}
	}
}

// titleBox is where painters put a group's title, give or take their padding.
func titleBox(group *diagram.Group, title geom.Size) geom.Rect {
	const padding = 4
	box := group.Box.Grow(-padding)
	centre := geom.Point{X: box.Centre().X, Y: box.Max.Y - title.H/2}
	if group.TitleBelow {
		centre.Y = box.Min.Y + title.H/2
	}
	switch group.TitleAlign {
	case diagram.AlignLeft:
		centre.X = box.Min.X + title.W/2
	case diagram.AlignRight:
		centre.X = box.Max.X - title.W/2
	}
	return geom.RectAround(centre, title)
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
		if e := &r.d.Edges[i]; r.shows(e) && e.Source != e.Target && !bundled[i] {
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

func cornersOf(box geom.Rect) [4]geom.Point {
	return [4]geom.Point{box.Min, {X: box.Max.X, Y: box.Min.Y}, box.Max, {X: box.Min.X, Y: box.Max.Y}}
}
