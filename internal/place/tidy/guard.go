package tidy

import (
	"context"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
)

const (
	// keptShare is the part of the usual room that tidying must leave, where there was that much.
	keptShare = 0.7
	// keptAngle is the same for the angle between two edges at a vertex, in radians.
	keptAngle = 0.55
	// lengthLeeway is the share by which an edge with a wished length may change.
	lengthLeeway = 0.03
	// mostLimits, for each vertex and edge, is where a drawing counts as too dense to tidy.
	mostLimits = 40
)

// A guard knows what is near what, and refuses moves that would make the drawing worse. Its boxes are the vertices,
// the groups, the groups' titles, and then the room for the edges' labels.
type guard struct {
	boxes    []geom.Rect
	parent   []int // by vertex and group: the box of the group around it, or -1
	labelled []int // by label: its edge
	label    []int // by edge: its label's box, or 0

	limits  []limit
	watched [][]int32 // limits, by box
	seen    []int     // by limit: the last trial that checked it
	trial   int
	changed []int
}

type limitKind uint8

const (
	boxGap     limitKind = iota // between the boxes a and b
	edgeMargin                  // between box a and the edge from b to c
	corner                      // at a, from b counter-clockwise to c
	shown                       // of the edge from a to b
	longest                     // the same, negated
)

// A limit is a measure that must not fall below least.
type limit struct {
	kind    limitKind
	a, b, c int32
	least   float64
}

func gapBetween(a, b geom.Rect) float64 {
	return max(a.Min.X-b.Max.X, b.Min.X-a.Max.X, a.Min.Y-b.Max.Y, b.Min.Y-a.Max.Y)
}

// margin is the distance between a box and a segment along the axis that parts them best; negative if they meet.
func margin(box geom.Rect, a, b geom.Point) float64 {
	along, size := b.Sub(a).Unit(), box.Size()
	beside := math.Abs(along.Cross(box.Centre().Sub(a))) - (size.W*math.Abs(along.Y)+size.H*math.Abs(along.X))/2
	return max(beside, gapBetween(box, geom.Rect{Min: a, Max: a}.Union(geom.Rect{Min: b, Max: b})))
}

// depth is the distance from a box's centre to its outline along a unit vector.
func depth(box geom.Rect, along geom.Point) float64 {
	size := box.Size()
	return min(size.W/(math.Abs(along.X)+1e-12), size.H/(math.Abs(along.Y)+1e-12)) / 2
}

func (g *guard) measure(l limit) float64 {
	a, b := g.boxes[l.a], g.boxes[l.b]
	switch l.kind {
	case boxGap:
		return gapBetween(a, b)
	case edgeMargin:
		return margin(a, b.Centre(), g.boxes[l.c].Centre())
	case corner:
		return turnBetween(b.Centre().Sub(a.Centre()), g.boxes[l.c].Centre().Sub(a.Centre()))
	}
	between := b.Centre().Sub(a.Centre())
	length := between.Len() - depth(a, between.Unit()) - depth(b, between.Unit())
	if l.kind == longest {
		return -length
	}
	return length
}

// watch adds a limit of wanted, or of the present measure if that is less.
func (g *guard) watch(kind limitKind, a, b, c int, wanted float64) {
	l := limit{kind: kind, a: int32(a), b: int32(b), c: int32(c)}
	l.least = min(wanted, g.measure(l)-precision)
	for _, box := range slices.Compact([]int{a, b, c}) {
		g.watched[box] = append(g.watched[box], int32(len(g.limits)))
	}
	g.limits = append(g.limits, l)
}

// holds reports whether box outer is inner, or a group around it.
func (g *guard) holds(outer, inner int) bool {
	for inner != outer && inner >= 0 && inner < len(g.parent) {
		inner = g.parent[inner]
	}
	return inner == outer
}

// refit derives a box from the positions, or from the boxes inside it.
func (g *guard) refit(d *drawing, box int) {
	n, groups := d.Graph.N, len(d.Groups)
	switch {
	case box < n:
		g.boxes[box] = geom.RectAround(d.at[box], d.Room(box))
	case box < n+groups:
		group := &d.Groups[box-n]
		content := geom.Rect{Min: geom.Point{X: math.Inf(1), Y: math.Inf(1)}, Max: geom.Point{X: math.Inf(-1), Y: math.Inf(-1)}}
		for _, v := range group.Vertices {
			content = content.Union(g.boxes[v])
		}
		for _, inner := range group.Groups {
			content = content.Union(g.boxes[n+inner])
		}
		if members := len(group.Vertices) + len(group.Groups); members > 0 {
			g.boxes[box], d.work = group.Frame().Around(content), d.work-members
		}
	case box < n+2*groups:
		g.boxes[box] = d.Groups[box-n-groups].Frame().TitleIn(g.boxes[box-groups])
	default:
		e := g.labelled[box-n-2*groups]
		ends := d.Graph.Edges[e]
		g.boxes[box] = geom.RectAround(d.at[ends[0]].Lerp(d.at[ends[1]], 0.5), d.Edges[e].Label)
	}
}

// survey sets the limits. It reports false if they are too many.
func (g *guard) survey(ctx context.Context, d *drawing, groups []geom.Rect) bool {
	n := d.Graph.N
	g.parent = slices.Repeat([]int{-1}, n+len(groups))
	for i, group := range d.Groups {
		for _, v := range group.Vertices {
			g.parent[v] = n + i
		}
		for _, inner := range group.Groups {
			g.parent[n+inner] = n + i
		}
	}
	g.label = make([]int, len(d.Graph.Edges))
	for e, needs := range d.Edges {
		if needs.Label.W > 0 {
			g.label[e], g.labelled = n+2*len(groups)+len(g.labelled), append(g.labelled, e)
		}
	}
	g.boxes = make([]geom.Rect, n+2*len(groups)+len(g.labelled))
	g.watched = make([][]int32, len(g.boxes))
	copy(g.boxes[n:], groups)
	for box := range g.boxes {
		if box < n || box >= len(g.parent) {
			g.refit(d, box)
		}
	}
	g.watchEdges(d)
	ok := g.watchContacts(ctx, d)
	g.seen = make([]int, len(g.limits))
	return ok
}

func (g *guard) watchEdges(d *drawing) {
	for e, ends := range d.Graph.Edges {
		u, v, needs := ends[0], ends[1], d.Needs(e)
		along := d.at[v].Sub(d.at[u])
		wanted := 0.9*arrange.EdgeShown + needs.Label.W*math.Abs(along.Unit().X) + needs.Label.H*math.Abs(along.Unit().Y)
		if needs.Length > 0 {
			now := g.measure(limit{kind: shown, a: int32(u), b: int32(v)})
			wanted = now - lengthLeeway*along.Len()
			g.watch(longest, u, v, v, -now-lengthLeeway*along.Len())
		}
		g.watch(shown, u, v, v, wanted)
	}
	for v, arms := range d.around {
		for i := 0; i < len(arms) && len(arms) > 1; i++ {
			// In a crowded fan the angles may be evened out.
			g.watch(corner, v, arms[i].to, arms[(i+1)%len(arms)].to, min(keptAngle, 1.5*math.Pi/float64(len(arms))))
		}
	}
}

// watchContacts finds the boxes near each box and edge, by a sweep from left to right.
func (g *guard) watchContacts(ctx context.Context, d *drawing) bool {
	type span struct {
		geom.Rect
		index  int
		isEdge bool
	}
	near := 2*d.reach + arrange.BoxGap
	var spans []span
	for i, box := range g.boxes {
		if box.Size().W > 0 {
			spans = append(spans, span{box, i, false})
		}
	}
	for e, ends := range d.Graph.Edges {
		spans = append(spans, span{geom.Bounds(d.at[ends[0]], d.at[ends[1]]).Grow(d.Needs(e).Bundle()), e, true})
	}
	sortBy(spans, func(s span) float64 { return s.Min.X })
	var open [2][]span // boxes and edges
	tried := 0
	for i, s := range spans {
		kinds := len(open)
		if s.isEdge {
			kinds = 1
		}
		for kind := range kinds {
			kept := open[kind][:0]
			for _, o := range open[kind] {
				if o.Max.X+near < s.Min.X {
					continue
				}
				kept = append(kept, o)
				switch {
				case o.Max.Y+near < s.Min.Y || s.Max.Y+near < o.Min.Y:
				case s.isEdge:
					g.watchMargin(d, o.index, s.index, near)
				case o.isEdge:
					g.watchMargin(d, s.index, o.index, near)
				default:
					g.watchGap(d, min(s.index, o.index), max(s.index, o.index))
				}
			}
			open[kind], tried = kept, tried+len(kept)
		}
		if s.isEdge {
			open[1] = append(open[1], s)
		} else {
			open[0] = append(open[0], s)
		}
		if len(g.limits) > mostLimits*len(spans) || tried > d.work || i%256 == 0 && ctx.Err() != nil {
			return false
		}
	}
	return true
}

// watchGap keeps the boxes a < b apart, if they are siblings, or if b is a label and a is no group.
func (g *guard) watchGap(d *drawing, a, b int) {
	labels := len(g.parent) + len(d.Groups)
	if b < len(g.parent) && g.parent[a] == g.parent[b] {
		g.watch(boxGap, a, b, b, keptShare*arrange.BoxGap)
	} else if b >= labels && (a < d.Graph.N || a >= labels) {
		g.watch(boxGap, a, b, b, arrange.LeastBoxGap)
	}
}

func (g *guard) watchMargin(d *drawing, box, e int, near float64) {
	u, v, bundle := d.Graph.Edges[e][0], d.Graph.Edges[e][1], d.Needs(e).Bundle()
	if g.holds(box, u) || g.holds(box, v) || box > 0 && box == g.label[e] {
		return
	}
	// An edge that goes through a group or a label anyway may do so in another place.
	if now := margin(g.boxes[box], d.at[u], d.at[v]); now < near+bundle && (now > 0 || box < d.Graph.N) {
		g.watch(edgeMargin, box, u, v, keptShare*arrange.EdgeMargin+bundle)
	}
}

// follow refits the boxes that depend on the moved vertices, and lists them in g.changed.
func (g *guard) follow(d *drawing, moved []int) {
	g.changed = append(g.changed[:0], moved...)
	for _, v := range moved {
		g.refit(d, v)
	}
	for _, v := range moved {
		for group := g.parent[v]; group >= 0; group = g.parent[group] {
			was := g.boxes[group]
			g.refit(d, group)
			if g.boxes[group] == was {
				break
			}
			g.refit(d, group+len(d.Groups))
			g.changed = append(g.changed, group, group+len(d.Groups))
		}
		for _, a := range d.around[v] {
			if label := g.label[a.edge]; label > 0 {
				g.refit(d, label)
				g.changed = append(g.changed, label)
			}
		}
	}
}

// broken returns the limits that the trial breaks, once follow has been called. They are mendable if they are few,
// and concern vertices only.
func (g *guard) broken(d *drawing) (limits []limit, mendable bool) {
	g.trial++
	for _, box := range g.changed {
		d.work -= len(g.watched[box])
		for _, i := range g.watched[box] {
			if g.seen[i] == g.trial {
				continue
			}
			g.seen[i] = g.trial
			l := g.limits[i]
			if jumped := d.jumped(l); jumped || !(g.measure(l) >= l.least) {
				limits = append(limits, l)
				if jumped || int(max(l.a, l.b, l.c)) >= d.Graph.N || len(limits) > 2*len(d.moved) {
					return limits, false
				}
			}
		}
	}
	return limits, true
}

// remedy returns steps for a limit's boxes a, b and c that mend it, along its numerical gradient.
func (g *guard) remedy(l limit) (steps [3]geom.Point) {
	const (
		probe = 0.01 // points
		// Rules take back part of a step, so it goes further than needed: by a factor, and by points.
		overshoot, beyond = 1.5, 0.3
	)
	now, squares := g.measure(l), 0.0
	if now >= l.least {
		return steps
	}
	for i, box := range slices.Compact([]int32{l.a, l.b, l.c}) {
		was := g.boxes[box]
		for axis := range 2 {
			*coordinate(&g.boxes[box].Min, axis) += probe
			*coordinate(&g.boxes[box].Max, axis) += probe
			*coordinate(&steps[i], axis) = (g.measure(l) - now) / probe
			g.boxes[box] = was
		}
		squares += steps[i].Dot(steps[i])
	}
	for i := range steps {
		steps[i] = steps[i].Scale(overshoot*(l.least-now)/(squares+1e-12) + beyond/math.Sqrt(squares+1e-12))
	}
	return steps
}

// jumped reports whether a limit looks kept only because a vertex has gone right across an edge.
func (d *drawing) jumped(l limit) bool {
	if l.kind != edgeMargin || int(l.a) >= d.Graph.N {
		return false
	}
	var sides [2]float64
	beside := false
	for i, at := range [2][]geom.Point{d.home, d.at} {
		along, offset := at[l.c].Sub(at[l.b]), at[l.a].Sub(at[l.b])
		sides[i], beside = along.Cross(offset), beside || along.Dot(offset) > 0 && along.Dot(offset) < along.Dot(along)
	}
	return beside && sides[0]*sides[1] <= 0
}
