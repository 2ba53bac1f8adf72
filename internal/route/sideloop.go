package route

import (
	"cmp"
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/shape"
)

const (
	loopFoot = 7 // half the distance between the feet of an innermost loop
	// A square loop that is wider than its feet goes straight for an arrowhead's length first, its neighbours a step further.
	loopNeck     = 13
	loopNeckStep = 4
)

// A drawnLoop is a loop's route and the place for its label.
type drawnLoop struct {
	edge  int
	route *diagram.Route
	label geom.Rect
}

func (l *drawnLoop) bounds() geom.Rect {
	box := geom.Bounds(l.route.Polyline()...)
	if l.label.Size().H > 0 {
		return box.Union(l.label)
	}
	return box
}

// LoopRoom returns how far the given loops of a sized node, and their labels, will reach beyond its box on each side when
// they are routed with opts, whose LoopSide must be set.
func LoopRoom(d *diagram.Diagram, loops []int, fonts *measure.Fonts, opts Options) Margins {
	if len(loops) == 0 {
		return Margins{}
	}
	end := d.Edges[loops[0]].Source
	node := &d.Nodes[end]
	r := &router{Picture: &Picture{d: d, fonts: fonts, bodies: map[diagram.End]body{end: bodyOf(node, fonts)}}, Options: opts}
	box := node.Box()
	all := box
	for _, loop := range r.sideLoops(loops, opts.LoopSide) {
		all = all.Union(loop.bounds())
	}
	return Margins{Left: box.Min.X - all.Min.X, Right: all.Max.X - box.Max.X, Bottom: box.Min.Y - all.Min.Y, Top: all.Max.Y - box.Max.Y}
}

// sideLoops draws the loops of one node: those with ports between their ports, and the others on the given side.
func (r *router) sideLoops(loops []int, out geom.Point) []drawnLoop {
	var plain, ported []int
	labelled := 0
	for _, i := range loops {
		if r.hasPorts(&r.d.Edges[i]) {
			ported = append(ported, i)
			continue
		}
		plain = append(plain, i)
		if r.labelSize(i).H > 0 {
			labelled++
		}
	}
	side := loopSide{r.body(r.d.Edges[loops[0]].Source).outline, out}
	var drawn []drawnLoop
	var taken geom.Point
	switch {
	case len(plain) == 0:
	case labelled > 1 && out.Y == 0:
		// A loop around a wide label would pass nearer to it than its own does.
		drawn, taken = r.stackedLoops(plain, side), out
	default:
		drawn, taken = r.nestedLoops(plain, side), out
	}
	return append(drawn, r.portLoops(ported, taken, drawn)...)
}

func (r *router) labelSize(edge int) geom.Size { return r.fonts.Label(r.d.Edges[edge].Label) }

// A loopSide is one side of a node. Heights count from its box, and offsets to the left of its middle.
type loopSide struct {
	outline shape.Figure
	out     geom.Point
}

func (s loopSide) at(height, offset float64) geom.Point {
	box := s.outline.Box
	return box.Centre().Add(s.out.Scale(reach(box.Size(), s.out) + height)).Add(s.out.Left().Scale(offset))
}

func (s loopSide) foot(offset float64) geom.Point {
	return s.outline.Exit(s.outline.Box.Centre().Add(s.out.Left().Scale(offset)), s.out)
}

func (s loopSide) labelBox(height, offset float64, size geom.Size) geom.Rect {
	return geom.RectAround(s.at(height+labelGap+reach(size, s.out), offset), size)
}

// An arm is one half of a loop: it stands at the offset foot, and from the height neck on runs at the offset body.
type arm struct{ foot, neck, body float64 }

func (s loopSide) polygon(arms [2]arm, height float64, square bool) []geom.Point {
	var halves [2][]geom.Point
	for k, a := range arms {
		halves[k] = []geom.Point{s.foot(a.foot)}
		if square {
			halves[k] = append(halves[k], s.at(a.neck, a.foot))
		}
		halves[k] = append(halves[k], s.at(a.neck, a.body), s.at(height, a.body))
	}
	slices.Reverse(halves[1])
	return withoutStraightJoints(append(halves[0], halves[1]...))
}

// petal returns the one curve between two feet whose tip is at the given height and offset.
func (s loopSide) petal(feet [2]float64, height, offset, flare float64) *diagram.Route {
	a, b := s.foot(feet[0]), s.foot(feet[1])
	// A cubic's middle is a quarter its ends' and three quarters its control points'.
	pull := s.at(height, offset).Scale(4).Sub(a.Lerp(b, 0.5)).Scale(1.0 / 3)
	wide := s.out.Left().Scale(flare)
	return &diagram.Route{Curved: true, Points: []geom.Point{a, pull.Add(wide), pull.Sub(wide), b}}
}

// nestedLoops draws each loop around the one before, and around its label.
func (r *router) nestedLoops(loops []int, side loopSide) (drawn []drawnLoop) {
	across := side.out.Left()
	slices.SortStableFunc(loops, func(i, j int) int { return cmp.Compare(reach(r.labelSize(i), across), reach(r.labelSize(j), across)) })
	n, play := float64(len(loops)), playOf(side.outline, side.out)
	height, body, aroundLabel := float64(loopHeight), 0.0, false
	if r.Shape == diagram.EdgesOrtho {
		height = max(height, loopNeck+loopNeckStep*n)
	}
	for at, i := range loops {
		k, size := float64(at), r.labelSize(i)
		foot := min(loopFoot*(k+1), play*(k+1)/n)
		if body < foot+1 {
			body = foot
		}
		var route *diagram.Route
		switch {
		case r.Shape == diagram.EdgesOrtho:
			neck := loopNeck + loopNeckStep*(n-1-k)
			route = &diagram.Route{Rounded: true, Points: side.polygon([2]arm{{foot, neck, body}, {-foot, neck, -body}}, height, true)}
		case aroundLabel:
			const neck = loopHeight - foreignGap
			route = smoothed(side.polygon([2]arm{{foot, neck, body}, {-foot, neck, -body}}, height, false))
		default:
			flare := foot + 0.55*height
			route = side.petal([2]float64{foot, -foot}, height, 0, flare)
			body = max(body, 0.6*flare)
		}
		drawn = append(drawn, drawnLoop{i, route, side.labelBox(height, 0, size)})
		body += loopNeckStep
		if size.H > 0 {
			height += labelGap + 2*reach(size, side.out)
			body, aroundLabel = max(body, reach(size, across)+foreignGap), true
		}
		height += loopGrowth
	}
	return drawn
}

// stackedLoops draws the loops next to each other, with each label at its loop's tip.
func (r *router) stackedLoops(loops []int, side loopSide) (drawn []drawnLoop) {
	const footShare = 0.27 // of a loop's slot on the node, on each side of the slot's middle
	pitch := 0.0
	for _, i := range loops {
		pitch = max(pitch, 2*reach(r.labelSize(i), side.out.Left())+labelGap)
	}
	n := float64(len(loops))
	slot := min(pitch, 2*playOf(side.outline, side.out)/(n-1+2*footShare))
	height := loopHeight + loopNeckStep*(n-1)
	for at, i := range loops {
		k := float64(at)
		rank := (n-1)/2 - k
		feet := [2]float64{slot * (rank + footShare), slot * (rank - footShare)}
		route := side.petal(feet, height, pitch*rank, 0.7*pitch)
		if r.Shape == diagram.EdgesOrtho {
			var arms [2]arm
			for j, sign := range [2]float64{1, -1} {
				nth := 2*k + float64(j)
				arms[j] = arm{feet[j], loopNeck + loopNeckStep*min(nth, 2*n-1-nth), pitch * (rank + sign*footShare)}
				if slot > 0.8*pitch { // near enough to its label without a jog
					arms[j].body = feet[j]
				}
			}
			route = &diagram.Route{Rounded: true, Points: side.polygon(arms, height, true)}
		}
		drawn = append(drawn, drawnLoop{i, route, side.labelBox(height, pitch*rank, r.labelSize(i))})
	}
	return drawn
}

// portLoops draws loops from port to port around their node, the shortest innermost, and clear of those drawn before.
// Where there is a choice they avoid the side taken.
func (r *router) portLoops(loops []int, taken geom.Point, before []drawnLoop) (drawn []drawnLoop) {
	if len(loops) == 0 {
		return nil
	}
	box := r.box(r.d.Edges[loops[0]].Source)
	chosen := map[int][2]Exit{}
	for _, i := range loops {
		chosen[i] = r.loopExits(&r.d.Edges[i], taken)
	}
	length := func(i int) float64 { return geom.Length(wayRound(box.Grow(1), chosen[i], taken)) }
	slices.SortStableFunc(loops, func(i, j int) int { return cmp.Compare(length(i), length(j)) })
	inner := make([]geom.Rect, 0, len(before)+len(loops))
	for _, loop := range before {
		inner = append(inner, loop.bounds())
	}
	for _, i := range loops {
		ring := box.Grow(portClearance + loopNeckStep)
		for _, other := range inner {
			if geom.Bounds(wayRound(ring, chosen[i], taken)...).Overlaps(other) {
				ring = ring.Union(other.Grow(foreignGap))
			}
		}
		way := wayRound(ring, chosen[i], taken)
		route := &diagram.Route{Points: way, Rounded: true}
		if r.Shape != diagram.EdgesOrtho {
			route = smoothed(way)
		}
		a, b := way[len(way)/2-1], way[len(way)/2]
		middle, out, size := a.Lerp(b, 0.5), b.Sub(a).Left().Unit(), r.labelSize(i)
		if out.Dot(middle.Sub(box.Centre())) < 0 {
			out = out.Scale(-1)
		}
		label := geom.RectAround(middle.Add(out.Scale(labelGap+reach(size, out))), size)
		loop := drawnLoop{i, route, label}
		drawn, inner = append(drawn, loop), append(inner, loop.bounds())
	}
	return drawn
}

// loopExits chooses where a loop with a port at one end at least leaves and returns.
func (r *router) loopExits(e *diagram.Edge, taken geom.Point) [2]Exit {
	exits, outline := r.ports(e), r.body(e.Source).outline
	slid := func(x Exit, by float64) Exit {
		inside := x.At.Sub(x.Out.Scale(reach(outline.Box.Size(), x.Out) / 2))
		x.At = outline.Exit(inside.Add(x.Out.Left().Scale(by)), x.Out)
		return x
	}
	for k := range exits {
		for j := range exits[k] {
			exits[k][j].Out = nearestAxis(exits[k][j].Out)
		}
	}
	for k := range exits {
		if exits[k] != nil {
			continue
		}
		for _, x := range exits[1-k] { // beside the other end, toward the middle of its side
			side := loopSide{outline, x.Out}
			offset := x.At.Sub(outline.Box.Centre()).Dot(x.Out.Left())
			exits[k] = append(exits[k], Exit{At: side.foot(offset - math.Copysign(min(2*loopFoot, playOf(outline, x.Out)), offset)), Out: x.Out})
		}
	}
	var pairs [][2]Exit
	for _, from := range exits[0] {
		for _, to := range exits[1] {
			pair := [2]Exit{from, to}
			if from.At.Sub(to.At).Len() < 1 {
				by := max(min(from.Play, loopFoot), loopNeckStep)
				pair = [2]Exit{slid(from, by), slid(to, -by)}
			}
			pairs = append(pairs, pair)
		}
	}
	return cheapest(pairs, func(pair [2]Exit) float64 {
		const crossingLength = 60
		way := wayRound(outline.Box.Grow(portClearance), pair, taken)
		cost := math.Round(geom.Length(way))
		if pair[0].Out == taken || pair[1].Out == taken {
			cost += crossingLength
		}
		if r.LoopSide == (geom.Point{}) {
			cost += crossingLength * r.space.lineCost(way, e.Source, e.Source)
		}
		return cost
	})
}

// wayRound returns the shorter way from one exit to the other along a ring around their node, or that which avoids a side.
func wayRound(ring geom.Rect, exits [2]Exit, avoided geom.Point) []geom.Point {
	way := func(turn float64) []geom.Point {
		out := exits[0].Out
		points := []geom.Point{exits[0].At, onSide(ring, exits[0].At, out)}
		for turns := 0; out != exits[1].Out && turns < len(axes); turns++ {
			out = out.Left().Scale(turn)
			points = append(points, onSide(ring, points[len(points)-1], out))
		}
		return append(points, onSide(ring, exits[1].At, exits[1].Out), exits[1].At)
	}
	return way(cheapest([]float64{-1, 1}, func(turn float64) float64 {
		if exits[0].Out.Left().Scale(turn) == avoided && exits[1].Out != avoided {
			return math.Inf(1)
		}
		return math.Round(geom.Length(way(turn)))
	}))
}

// playOf returns how far from the middle of a figure's side an edge may end and still meet the outline fairly squarely.
func playOf(f shape.Figure, out geom.Point) float64 {
	const cornerRoom, roundShare, pointedShare = 5, 0.65, 0.45
	half := reach(f.Box.Size(), out.Left())
	switch {
	case shape.Boxy(f.Kind) && f.Kind != diagram.ShapeCylinder:
		return max(half-cornerRoom, roundShare*half)
	case f.IsEllipse() || f.Kind == diagram.ShapeCylinder:
		return roundShare * half
	}
	return pointedShare * half
}

// withoutStraightJoints drops, in place, the points of a polyline at which it does not turn.
func withoutStraightJoints(line []geom.Point) []geom.Point {
	const tiny = 1e-6
	kept := line[:1]
	for i := 1; i < len(line)-1; i++ {
		back, ahead := line[i].Sub(kept[len(kept)-1]), line[i+1].Sub(line[i])
		if math.Abs(back.Cross(ahead)) > tiny*(back.Len()+ahead.Len()) {
			kept = append(kept, line[i])
		}
	}
	return append(kept, line[len(line)-1])
}
