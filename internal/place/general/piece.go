package general

import (
	"context"
	"slices"
	"time"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
	"icconv/internal/place/pack"
	"icconv/internal/place/readable"
	"icconv/internal/place/untangle"
)

// A piece is a connected set of parts that is drawn as one.
type piece struct {
	parts   []int  // in preorder
	links   []link // between indices of parts
	graph   untangle.Graph
	grouped bool

	centres []geom.Point
	bounds  geom.Rect
}

func (d *drawer) newPiece(roots []int) *piece {
	p := &piece{graph: untangle.Graph{Flow: d.problem.Flow}}
	local := map[int]int{}
	var add func(id, parent int)
	add = func(id, parent int) {
		part := &d.parts[id]
		local[id] = len(p.parts)
		p.parts, p.links = append(p.parts, id), append(p.links, part.links...)
		p.graph.Boxes = append(p.graph.Boxes, untangle.Box{Parent: parent, Size: part.room(), Frame: part.border})
		for _, child := range part.children {
			p.grouped = true
			add(child, local[id])
		}
	}
	for _, root := range roots {
		add(root, -1)
	}
	for i := range p.links {
		l := &p.links[i]
		l.ends = [2]int{local[l.ends[0]], local[l.ends[1]]}
		from, to, ports := l.ends[0], l.ends[1], l.Ports
		if l.Backward > l.Forward {
			from, to, ports = to, from, [2]arrange.Port{ports[1], ports[0]}
		}
		p.graph.Links = append(p.graph.Links,
			untangle.Link{From: from, To: to, Directed: l.Forward != l.Backward, Count: l.Count, Label: l.Label, Length: l.Length, Ports: ports})
	}
	p.breakCycles()
	return p
}

// breakCycles turns round the links that close directed cycles, so that all others can follow the flow.
func (p *piece) breakCycles() {
	var arrows [][2]int
	var directed []*untangle.Link
	for i := range p.graph.Links {
		if l := &p.graph.Links[i]; l.Directed {
			arrows, directed = append(arrows, [2]int{l.From, l.To}), append(directed, l)
		}
	}
	for i, role := range arrange.Roles(len(p.parts), arrows) {
		if l := directed[i]; role == arrange.Closing {
			l.From, l.To, l.Ports = l.To, l.From, [2]arrange.Port{l.Ports[1], l.Ports[0]}
		}
	}
}

func (p *piece) setBoxes(boxes []geom.Rect) {
	p.bounds = boxes[0]
	for _, box := range boxes {
		p.centres, p.bounds = append(p.centres, box.Centre()), p.bounds.Union(box)
	}
}

func (d *drawer) drawPiece(ctx context.Context, p *piece) {
	size := len(p.parts) + len(p.links)
	defer func() { d.done += size }()
	if len(p.parts) == 1 {
		p.setBoxes([]geom.Rect{geom.RectAround(geom.Point{}, p.graph.Boxes[0].Size)})
		return
	}
	if !p.grouped && isHopelesslyLate(ctx, size) {
		p.pack()
		return
	}
	// Many pieces share the budget that one graph of their total size would get.
	usual := float64(untangle.Steps(len(p.parts), len(p.links), d.directed))
	effort := min(1, float64(untangle.Steps(d.page, d.forest.links, d.directed))*float64(size)/float64(d.size)/usual)
	if d.problem.Effort > 0 {
		effort *= d.problem.Effort
	}
	// A piece that is the whole graph has been found not to be IC-planar already. With no time left, so has most of it.
	if !p.grouped && (size < d.size && (ctx.Err() == nil || 2*size < d.size) || !d.problem.Hopeless) {
		if boxes := d.drawSquarely(ctx, p, effort); boxes != nil {
			p.setBoxes(boxes)
			d.markFinished(p)
			return
		}
	}
	opts := untangle.Options{Seed: d.problem.Seed, Steps: int(min(effort*usual, 1e15))}
	if report := d.problem.Progress; report != nil {
		opts.Progress = func(done float64) { report(min((float64(d.done)+done*float64(size))/float64(d.size), 1)) }
	}
	boxes := untangle.Layout(ctx, &p.graph, opts)
	if !p.grouped && len(p.parts) <= mostNIC {
		if at := improveByNIC(ctx, d.problemOf(p, effort), centres(boxes)); at != nil {
			boxes = p.boxesAt(at)
			d.markFinished(p)
		}
	}
	p.setBoxes(boxes)
}

// isHopelesslyLate reports whether a piece is so large that even a first layout would overrun the deadline noticeably.
func isHopelesslyLate(ctx context.Context, size int) bool {
	const each, noticeable = 2 * time.Microsecond, 200 * time.Millisecond // the first for each part and link
	deadline, limited := ctx.Deadline()
	return limited && time.Duration(size)*each > max(time.Until(deadline), noticeable)
}

// pack sets the boxes side by side, without regard to the links.
func (p *piece) pack() {
	sizes, boxes := make([]geom.Size, len(p.parts)), make([]geom.Rect, len(p.parts))
	for b, box := range p.graph.Boxes {
		sizes[b] = box.Size
	}
	for b, centre := range pack.Boxes(sizes, arrange.EdgeShown) {
		boxes[b] = geom.RectAround(centre, sizes[b])
	}
	p.setBoxes(boxes)
}

// markFinished notes that the piece's vertices, and those in its groups, must stay as they stand.
func (d *drawer) markFinished(p *piece) {
	for stack := slices.Clone(p.parts); len(stack) > 0; {
		id := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if id >= d.page || d.finished[id] {
			continue
		}
		d.finished[id] = true
		if n := d.problem.Graph.N; id >= n {
			stack = append(stack, members(d.problem, id-n)...)
		}
	}
}

// problemOf states a piece without groups as a problem of its own.
func (d *drawer) problemOf(p *piece, effort float64) *arrange.Problem {
	sub := &arrange.Problem{Graph: icplanar.Graph{N: len(p.parts)}, Flow: d.problem.Flow, Seed: d.problem.Seed, Effort: effort}
	for _, box := range p.graph.Boxes {
		sub.Sizes = append(sub.Sizes, box.Size)
	}
	for _, l := range p.links {
		sub.Graph.Edges, sub.Edges = append(sub.Graph.Edges, l.ends), append(sub.Edges, l.EdgeNeeds)
	}
	return sub
}

// drawSquarely draws a piece without groups with the guarantees of an IC-planar graph, or returns nil.
func (d *drawer) drawSquarely(ctx context.Context, p *piece, effort float64) []geom.Rect {
	sub := d.problemOf(p, effort)
	answer, err := icplanar.Check(ctx, sub.Graph, icplanar.Options{Seed: sub.Seed, Effort: 0.01 * effort, Minimize: true, MinimizeEffort: 0.002 * effort})
	sub.Embedding = answer.Embedding
	if err != nil || sub.Embedding == nil {
		return nil
	}
	result, err := readable.Draw(ctx, sub)
	if err != nil {
		return nil
	}
	return p.boxesAt(result.Positions)
}

func (p *piece) boxesAt(centres []geom.Point) []geom.Rect {
	boxes := make([]geom.Rect, len(p.parts))
	for i, centre := range centres {
		boxes[i] = geom.RectAround(centre, p.graph.Boxes[i].Size)
	}
	return boxes
}

func centres(boxes []geom.Rect) []geom.Point {
	at := make([]geom.Point, len(boxes))
	for i, box := range boxes {
		at[i] = box.Centre()
	}
	return at
}
