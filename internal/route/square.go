package route

import (
	"context"
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/shape"
	"icconv/internal/route/ortho"
)

// What it costs, in points of length, to end an edge one point away from the best place on a side.
const (
	frameStiffness   = 0.05
	boxStiffness     = 0.2
	roundStiffness   = 0.7
	pointedStiffness = 2.5
)

// Edges that are too many to end on a node side by side part at least forkDepth from it, and at most deepestFork.
const forkDepth, deepestFork = 16, 60

// wiring states a diagram's edges as the wires of an orthogonal router.
type wiring struct {
	*ortho.Router
	wireOf map[int]int // by edge
	ends   [][2]wireEnd
	// degree counts the edges at each node that may end anywhere on it, and sharing those at each exit.
	degree  map[diagram.End]int
	sharing map[geom.Point]int
}

type wireEnd struct {
	ortho.End
	outline shape.Figure
	forked  bool
}

// routeSquarely gives the open edges orthogonal routes.
func (r *router) routeSquarely(ctx context.Context, loops []int) {
	// Loops go first, and take the straight edges as a forecast of which sides will be busy.
	for i := 0; i < len(r.d.Edges) && len(loops) > 0; i++ {
		if e := &r.d.Edges[i]; e.Source != e.Target || e.Route != nil {
			r.track(i)
		}
	}
	r.drawLoops(loops)
	w := &wiring{Router: ortho.New(ctx, r.bounds(), len(r.d.Nodes)+len(r.open)),
		wireOf: map[int]int{}, degree: map[diagram.End]int{}, sharing: map[geom.Point]int{}}
	r.wiring = w
	var edges []int
	for i := range r.d.Edges {
		e := &r.d.Edges[i]
		switch {
		case r.Hidden(e):
			continue
		case e.Route != nil:
			w.AddLine(e.Route.Points)
		default:
			edges = append(edges, i)
		}
		r.countEnds(e)
	}
	r.fixtures(func(f fixture) {
		switch f.kind {
		case nodeBox:
			room, _ := r.forkRoom(f.owner)
			w.AddBox(f.box.Grow(room))
		case textBox:
			w.AddText(f.box)
		case border:
			if f.box == r.box(f.owner) {
				w.AddFrame(f.box)
			} else { // a lane
				w.AddDivider(f.box)
			}
		}
	})
	for _, l := range r.labels {
		if l.At != nil {
			w.AddText(l.box().Grow(foreignGap - ortho.LeastPitch))
		}
	}
	for _, i := range edges {
		ends := r.wireEnds(&r.d.Edges[i])
		w.wireOf[i], w.ends = len(w.ends), append(w.ends, ends)
		w.AddWire(ends[0].End, ends[1].End)
	}
	w.Route()
	for _, i := range edges {
		r.d.Edges[i].Route = w.route(i)
	}
	for i := 0; i < len(r.d.Edges) && len(r.labels)+len(loops) > 0; i++ { // also replaces the forecast
		r.track(i)
	}
}

func (r *router) countEnds(e *diagram.Edge) {
	exits := r.ports(e)
	for k, end := range r.stops(e) {
		if exits[k] == nil {
			r.wiring.degree[end]++
		}
		for _, x := range exits[k] {
			r.wiring.sharing[x.At]++
		}
	}
}

// stops returns what an edge is seen to end on: its ends, the closed groups that hide them, or the frames that clip it.
func (p *Picture) stops(e *diagram.Edge) [2]diagram.End {
	ends := [2]diagram.End{p.Shown(e.Source), p.Shown(e.Target)}
	stops, extra := ends, valueOf(e.Extra)
	for k, clip := range [2]diagram.End{extra.SourceClip, extra.TargetClip} {
		if p.holds(clip, ends[k]) && !p.holds(clip, ends[1-k]) && clip != ends[1-k] {
			stops[k] = clip
		}
	}
	return stops
}

// crowdedPlay is playOf for a node with the given number of edges, which may push ends closer to its corners.
func crowdedPlay(outline shape.Figure, out geom.Point, degree int) float64 {
	const fullest = 0.9 // of half a side
	size := outline.Box.Size()
	half := reach(size, out.Left())
	wanted := float64(degree) * ortho.Pitch * half / (2 * (size.W + size.H))
	return max(playOf(outline, out), min(wanted, fullest*half))
}

// forkRoom returns 0 if a node's edges fit on its outline, and else how far out they do. If that is too far, or there
// are other boxes, the node is crowded.
func (r *router) forkRoom(end diagram.End) (room float64, crowded bool) {
	const tightest = ortho.LeastPitch + 1
	outline, degree := r.body(end).outline, r.wiring.degree[end]
	fitting := 0
	for _, out := range axes {
		fitting += 1 + int(min(2*crowdedPlay(outline, out, degree)/tightest, float64(degree)))
	}
	if degree <= fitting {
		return 0, false
	}
	size := outline.Box.Size()
	const sides = 4
	room = max(forkDepth, (float64(degree+sides)*(tightest+1)-2*(size.W+size.H))/(2*sides))
	zone := outline.Box.Grow(room + ortho.LeastPitch)
	crowded = room > deepestFork
	r.space.NearBox(zone, func(o *obstacle) {
		crowded = crowded || o.kind == nodeBox && o.owner != int(end) && o.box.Overlaps(zone) && o.box.Union(outline.Box) != o.box
	})
	if crowded {
		return 0, true
	}
	return room, false
}

func (r *router) wireEnds(e *diagram.Edge) (ends [2]wireEnd) {
	stops, exits := r.stops(e), r.ports(e)
	for k, stop := range stops {
		b := r.body(stop)
		g, isGroup := stop.Group()
		room, crowded := r.forkRoom(stop)
		end := wireEnd{End: ortho.End{Box: b.outline.Box, Crowded: crowded}, outline: b.outline}
		switch {
		case isGroup && !r.d.Groups[g].Closed:
			end.Solid = !r.holds(stop, stops[1-k])
			end.Gates = frameGates(end.Box, !end.Solid)
		case exits[k] != nil && !isGroup:
			end.Gates = r.portGates(end.Box.Grow(room), exits[k])
		case room > 0:
			end.forked, end.Box = true, end.Box.Grow(room)
			end.Gates = sideGates(shape.Box(end.Box), 0)
		default:
			end.Gates = sideGates(b.outline, r.wiring.degree[stop])
		}
		if b.label != nil {
			passCaption(end.Gates, b.label.Box)
		}
		ends[k] = end
	}
	return ends
}

// onSide returns p moved along an axis onto that side of box.
func onSide(box geom.Rect, p, out geom.Point) geom.Point {
	switch {
	case out.X > 0:
		p.X = box.Max.X
	case out.X < 0:
		p.X = box.Min.X
	case out.Y > 0:
		p.Y = box.Max.Y
	default:
		p.Y = box.Min.Y
	}
	return p
}

func sideGates(outline shape.Figure, degree int) (gates []ortho.Gate) {
	stiffness := pointedStiffness
	if shape.Boxy(outline.Kind) {
		stiffness = boxStiffness
	} else if outline.IsEllipse() {
		stiffness = roundStiffness
	}
	for _, out := range axes {
		gates = append(gates, ortho.Gate{At: onSide(outline.Box, outline.Box.Centre(), out), Out: out,
			Play: crowdedPlay(outline, out, degree), Stiffness: stiffness})
	}
	return gates
}

func frameGates(frame geom.Rect, fromWithin bool) []ortho.Gate {
	gates := sideGates(shape.Box(frame), 0)
	for i := range gates {
		gates[i].Stiffness = frameStiffness
		if fromWithin {
			gates[i].Out = gates[i].Out.Scale(-1)
		}
	}
	return gates
}

// portGates turns exits into gates. One at a corner opens to both sides, and one that edges share widens to hold them.
func (r *router) portGates(box geom.Rect, exits []Exit) (gates []ortho.Gate) {
	const sharedPitch, cornerInset = 7, 1
	for _, x := range exits {
		for _, out := range axes {
			if x.Out.Dot(out) <= 0 {
				continue
			}
			along, half := out.Left(), max(0, reach(box.Size(), out.Left())-cornerInset)
			play := x.Play
			if play == 0 {
				play = min(sharedPitch*float64(r.wiring.sharing[x.At]-1)/2, half)
			}
			offset := x.At.Sub(box.Centre()).Dot(along)
			inward := math.Copysign(max(0, math.Abs(offset)+play-half), -offset)
			gates = append(gates, ortho.Gate{At: onSide(box, x.At.Add(along.Scale(inward)), out), Out: out, Play: play, Stiffness: pointedStiffness})
		}
	}
	return gates
}

// passCaption moves the gates that a node's label stands in front of to that label's far side, where their edges will end.
func passCaption(gates []ortho.Gate, caption geom.Rect) {
	for i := range gates {
		gate := &gates[i]
		far := onSide(caption, gate.At, gate.Out)
		if far.Sub(gate.At).Dot(gate.Out) > 0 && caption.Contains(far) {
			along := gate.Out.Left()
			gate.At = far
			gate.Play = min(gate.Play, reach(caption.Size(), along)-math.Abs(far.Sub(caption.Centre()).Dot(along)))
		}
	}
}

// Overlaid counts the orthogonal edges that found no room of their own, and run on top of others.
func (res Result) Overlaid() (count int) {
	if w := res.r.wiring; w != nil {
		for wire := range w.ends {
			if w.LiesOnAnother(wire) {
				count++
			}
		}
	}
	return count
}

// route returns the present route of the edge i, from outline to outline.
func (w *wiring) route(i int) *diagram.Route {
	line, gates := w.Wire(w.wireOf[i])
	for k, end := range w.ends[w.wireOf[i]] {
		gate := end.Gates[gates[k]]
		if end.forked {
			line = append([]geom.Point{gate.At, gate.At}, line...)
		}
		line[0] = footOn(end.outline, line[0], gate.Out)
		slices.Reverse(line)
	}
	return &diagram.Route{Points: withoutStraightJoints(line), Rounded: true}
}

// footOn returns where a line that comes to p against an axis meets the outline, or else its box.
func footOn(outline shape.Figure, p, out geom.Point) geom.Point {
	near, far := onSide(outline.Box, p, out), onSide(outline.Box, p, out.Scale(-1))
	if p == far { // it comes from within
		return p
	}
	for _, depth := range [...]float64{0.5, 0.25, 0.75, 0.05, 0.95} {
		if inside := near.Lerp(far, depth); outline.Contains(inside) {
			return outline.Exit(inside, out)
		}
	}
	return near
}
