package route

import (
	"cmp"
	"context"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/shape"
)

// bendRadius is that of the corners of a rounded polyline.
const bendRadius = 6

// A Picture is the geometry of a placed diagram, as every painter and writer shows it.
type Picture struct {
	Groups
	d     *diagram.Diagram
	fonts *measure.Fonts
	// bodies holds the few nodes that are more than their outline.
	bodies map[diagram.End]body
}

// A body is what an edge must leave on its way from a node or a group.
type body struct {
	outline shape.Figure
	label   *shape.Figure // one that would hide the edge's end
	cells   map[string]geom.Rect
	table   geom.Rect // around all cells, named or not
}

func newPicture(d *diagram.Diagram, fonts *measure.Fonts) *Picture {
	p := &Picture{Groups: arrangeGroups(d, fonts), d: d, fonts: fonts, bodies: map[diagram.End]body{}}
	for v := 0; v < len(d.Nodes) && !d.Dots; v++ {
		if b := bodyOf(&d.Nodes[v], fonts); b.label != nil || b.cells != nil {
			p.bodies[diagram.End(v)] = b
		}
	}
	return p
}

// Settle returns the picture of d. If [Edges] has not been run on d, it is run on a copy, which is returned in d's stead.
func Settle(d *diagram.Diagram, fonts *measure.Fonts) (*diagram.Diagram, *Picture) {
	p := newPicture(d, fonts)
	if d.Layout != "" && !slices.ContainsFunc(d.Edges, func(e diagram.Edge) bool { return p.unsettled(&e) }) {
		return d, p
	}
	p.d = withOwnEdges(d)
	p.route(context.Background(), Options{keepDotLabels: true})
	return p.d, p
}

// unsettled reports whether an edge lacks a route or a label's place that routing would have given it.
func (p *Picture) unsettled(e *diagram.Edge) bool {
	if p.Folded(e) {
		return false
	}
	labels := labelsOf(e)
	return !p.routed(e) && (e.Source == e.Target || p.hasPorts(e) || p.isNested(e)) ||
		!p.Hidden(e) && slices.ContainsFunc(labels[:], isLoose)
}

// Hidden reports whether nothing of an edge is painted.
func (p *Picture) Hidden(e *diagram.Edge) bool {
	return e.Style != nil && e.Style.Invisible || p.d.Wishes.Edges == diagram.EdgesNone || p.Folded(e)
}

// withOwnEdges returns a copy of d that routing can change while d stays as it is.
func withOwnEdges(d *diagram.Diagram) *diagram.Diagram {
	own := *d
	own.Nodes, own.Edges = slices.Clone(d.Nodes), slices.Clone(d.Edges)
	for v := range own.Nodes {
		own.Nodes[v].Aside = cloned(own.Nodes[v].Aside)
	}
	for i := range own.Edges {
		e := &own.Edges[i]
		e.Label, e.Extra = cloned(e.Label), cloned(e.Extra)
		if e.Extra != nil {
			e.Extra.SourceLabel, e.Extra.TargetLabel = cloned(e.Extra.SourceLabel), cloned(e.Extra.TargetLabel)
			e.Extra.Aside = cloned(e.Extra.Aside)
		}
	}
	return &own
}

func cloned[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

func valueOf[T any](p *T) (value T) {
	if p != nil {
		value = *p
	}
	return value
}

// Figure returns the outline that is drawn for a node or a group.
func (p *Picture) Figure(end diagram.End) shape.Figure {
	if g, ok := end.Group(); ok {
		style := valueOf(p.d.Groups[g].Style)
		return shape.Figure{Kind: cmp.Or(style.Shape, diagram.ShapeRectangle), Box: p.Frames[g], Rounded: style.Rounded}
	}
	if p.d.Dots {
		return shape.Figure{Kind: diagram.ShapePoint, Box: p.d.Nodes[end].Box()}
	}
	return shape.Of(&p.d.Nodes[end])
}

// box returns the box that the picture shows for an edge's end.
func (p *Picture) box(end diagram.End) geom.Rect {
	if g, ok := p.Shown(end).Group(); ok {
		return p.Frames[g]
	}
	return p.d.Nodes[end].Box()
}

func (p *Picture) body(end diagram.End) body {
	if special, ok := p.bodies[end]; ok {
		return special
	}
	return body{outline: p.Figure(end)}
}

func bodyOf(n *diagram.Node, fonts *measure.Fonts) body {
	b := body{outline: shape.Of(n)}
	if plain := n.Label == nil || n.Label.Table == nil && n.Label.Side == diagram.Inside; plain && !n.FixedSize {
		return b
	}
	label := fonts.NodeLabel(n)
	if label.Table != nil {
		b.cells, b.table = label.Table.Ports(label.Box), label.Box
	}
	switch {
	case label.Empty():
	case label.Outside || label.Overflows:
		b.label = new(Plate(&label))
	case label.Table != nil && b.outline.Kind == diagram.ShapeNone && n.Style.Fill.A == 0:
		b.outline = shape.Box(label.Box)
	}
	return b
}

// Plate returns the ground behind a label that stands apart from its node. Edges end on it.
func Plate(label *measure.Placed) shape.Figure {
	const sideRoom = 1
	return shape.Box(geom.RectAround(label.Box.Centre(), geom.Size{W: label.Size.W + 2*sideRoom, H: label.Size.H}))
}

// Course returns edge i as it is painted: from outline to outline, with its corners rounded if its route says so.
func (p *Picture) Course(i int) shape.Path {
	e := &p.d.Edges[i]
	path := p.clipped(e, e.Route)
	if e.Route != nil && e.Route.Rounded {
		return path.Round(bendRadius)
	}
	return path
}

// clipped returns what shows of an edge if it takes the given route, which may be nil.
func (p *Picture) clipped(e *diagram.Edge, route *diagram.Route) shape.Path {
	ends := [2]diagram.End{p.Shown(e.Source), p.Shown(e.Target)}
	if p.Folded(e) {
		ends = [2]diagram.End{e.Source, e.Target}
	}
	bodies := [2]body{p.body(ends[0]), p.body(ends[1])}
	var path shape.Path
	if p.leads(route, e, ends) {
		path = shape.Path{Points: slices.Clone(route.Points), Curved: route.Curved && len(route.Points)%3 == 1}
	} else {
		path = shape.Line(bodies[0].outline.Box.Centre(), bodies[1].outline.Box.Centre())
	}
	extra := valueOf(e.Extra)
	var unclipped [2]bool
	if e.Style != nil {
		unclipped = [2]bool{e.Style.SourceUnclipped, e.Style.TargetUnclipped}
	}
	for k, clip := range [2]diagram.End{extra.SourceClip, extra.TargetClip} {
		port := [2]string{extra.SourcePort, extra.TargetPort}[k]
		switch cell, isInner := bodies[k].innerCell(port); {
		case unclipped[k]:
			path = bodies[k].enter(path, port)
		case isInner:
			path = reachCell(path, cell)
		case !p.holds(ends[k], ends[1-k]): // an edge to a group's own member ends on the group from within
			path = bodies[k].leave(path)
		}
		if _, ok := clip.Group(); ok {
			if frame := p.Figure(clip); !frame.Contains(bodies[1-k].outline.Box.Centre()) {
				path = path.Leave(frame)
			}
		}
		slices.Reverse(path.Points)
	}
	return path
}

// routed reports whether an edge has a route that leads between the ends that are shown.
func (p *Picture) routed(e *diagram.Edge) bool {
	return e.Route != nil && p.leads(e.Route, e, [2]diagram.End{p.Shown(e.Source), p.Shown(e.Target)})
}

// leads is false for a route that was made for the members of a group that is now closed.
func (p *Picture) leads(route *diagram.Route, e *diagram.Edge, shown [2]diagram.End) bool {
	if route == nil || len(route.Points) < 2 {
		return false
	}
	reaches := func(shown, real diagram.End, at geom.Point) bool {
		g, isGroup := shown.Group()
		return shown == real && !(isGroup && p.d.Groups[g].Closed) || p.Frames[g].Grow(1).Contains(at)
	}
	return reaches(shown[0], e.Source, route.Points[0]) && reaches(shown[1], e.Target, route.Points[len(route.Points)-1])
}

// enter lengthens the start of path to the centre of the body, or of one of its cells.
func (b *body) enter(path shape.Path, port string) shape.Path {
	box, hasCell := b.cells[port]
	if !hasCell {
		box = b.outline.Box
	}
	return startingAt(path, box.Centre())
}

// reachCell makes path start on the outline of a cell.
func reachCell(path shape.Path, cell geom.Rect) shape.Path {
	start := path.Points[0]
	if cell.Contains(start) {
		return path.Leave(shape.Box(cell))
	}
	return startingAt(path, geom.Point{X: max(cell.Min.X, min(start.X, cell.Max.X)), Y: max(cell.Min.Y, min(start.Y, cell.Max.Y))})
}

func startingAt(path shape.Path, at geom.Point) shape.Path {
	switch start := path.Points[0]; {
	case at.Sub(start).Len() < degenerate:
	case path.Curved:
		path.Points = slices.Insert(path.Points, 0, at, at, start)
	default:
		path.Points = slices.Insert(path.Points, 0, at)
	}
	return path
}

// EntersNode reports whether an edge runs on inside one of its nodes, whose fill must then not hide it.
func (p *Picture) EntersNode(e *diagram.Edge) bool {
	if e.Style != nil && (e.Style.SourceUnclipped || e.Style.TargetUnclipped) {
		return true
	}
	if e.Extra == nil {
		return false
	}
	source, target := p.bodies[e.Source], p.bodies[e.Target]
	_, fromInner := source.innerCell(e.Extra.SourcePort)
	_, toInner := target.innerCell(e.Extra.TargetPort)
	return fromInner || toInner
}

// leave drops the part of path that the body would cover.
func (b *body) leave(path shape.Path) shape.Path {
	path = path.Leave(b.outline)
	if b.label == nil {
		return path
	}
	// Step over the gap between a node and the label beside it.
	const gap = 5
	ahead := path
	ahead.Points = slices.Clone(path.Points)
	if !b.label.Contains(path.Points[0]) {
		ahead = ahead.Leave(shape.Disc(path.Points[0], gap))
	}
	if b.label.Contains(ahead.Points[0]) {
		return ahead.Leave(*b.label)
	}
	return path
}
