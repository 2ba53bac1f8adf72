package route

import (
	"math"

	"icconv/diagram"
	"icconv/geom"
)

// labelGap separates a label from what it names.
const labelGap = 3

// mostDotLabels is the number of dots beyond which no label could be read.
const mostDotLabels = 2000

// A looseLabel stands beside an edge or a node.
type looseLabel struct {
	*diagram.Label
	edge     int     // or noEdge
	along    float64 // the preferred fraction of the edge
	node     int
	optional bool // left out rather than printed over something
	obstacle int
}

type spot struct {
	centre geom.Point
	cost   float64
}

// labelsOf returns an edge's labels, any of which may be nil: the main one, the source's and the target's.
func labelsOf(e *diagram.Edge) [3]*diagram.Label {
	if e.Extra == nil {
		return [3]*diagram.Label{e.Label}
	}
	return [3]*diagram.Label{e.Label, e.Extra.SourceLabel, e.Extra.TargetLabel}
}

// isLoose reports whether a label shows something and has no place yet.
func (p *Picture) isLoose(l *diagram.Label) bool {
	return l != nil && l.At == nil && (l.Text != "" || l.Table != nil || l.Lines != nil)
}

func (r *router) looseLabels() []looseLabel {
	var labels []looseLabel
	add := func(l looseLabel) {
		if r.isLoose(l.Label) {
			labels = append(labels, l)
		}
	}
	for v := range r.d.Nodes {
		node := &r.d.Nodes[v]
		if r.d.Dots && !r.keepDotLabels && len(r.d.Nodes) <= mostDotLabels {
			if node.Label == nil {
				node.Label = &diagram.Label{Text: node.ID}
			}
			add(looseLabel{Label: node.Label, edge: noEdge, node: v, optional: true})
		}
		if node.Aside != nil && node.Aside.At == nil {
			add(looseLabel{Label: node.Aside, edge: noEdge, node: v})
		}
	}
	for i := range r.d.Edges {
		e := &r.d.Edges[i]
		if e.Label == nil && e.Extra == nil || r.Folded(e) {
			continue
		}
		add(looseLabel{Label: e.Label, edge: i, along: 0.5})
		if e.Extra != nil {
			add(looseLabel{Label: e.Extra.SourceLabel, edge: i, along: 0})
			add(looseLabel{Label: e.Extra.TargetLabel, edge: i, along: 1})
		}
	}
	return labels
}

// placeLabels places greedily, then lets each label choose again now that it sees the later ones.
func (r *router) placeLabels(labels []looseLabel) {
	const rounds = 3
	for round := range rounds {
		for i := range labels {
			if round > 0 && r.space.spent() {
				return
			}
			r.place(&labels[i])
		}
	}
}

func (r *router) place(l *looseLabel) {
	if l.optional && r.space.spent() {
		return
	}
	if l.At != nil {
		r.space.obstacles[l.obstacle].kind = removed
	}
	size := r.fonts.Label(l.Label)
	if l.optional {
		size = r.fonts.Label(&diagram.Label{Text: l.Text, Font: l.Font})
	}
	var spots []spot
	if l.edge == noEdge {
		spots = spotsAround(r.d.Nodes[l.node].Box(), size)
	} else {
		e := &r.d.Edges[l.edge]
		spots = spotsAlong(r.outside(r.line(e), e.Source, e.Target), l.along, size)
	}
	best := spot{spots[0].centre, math.Inf(1)}
	for _, s := range spots {
		if s.cost >= best.cost || r.space.spent() {
			continue
		}
		if cost := s.cost + r.labelCost(geom.RectAround(s.centre, size), l.edge); cost < best.cost {
			best = spot{s.centre, cost}
		}
	}
	box := geom.RectAround(best.centre, size)
	if l.At = nil; l.optional && r.coversText(box) {
		return
	}
	l.At = &best.centre
	l.obstacle = r.space.addBox(box, textBox, 0)
}

func (r *router) coversText(box geom.Rect) bool {
	covers := false
	r.space.nearBox(box, func(o *obstacle) { covers = covers || o.kind == textBox && o.box.Overlaps(box.Grow(-2)) })
	return covers
}

// labelCost weighs what a label of the given edge would cover, against distance from its best place.
func (r *router) labelCost(box geom.Rect, edge int) float64 {
	const overNode, overText, overLine, nearLine, nearness = 100, 60, 14, 1.5, 7
	cost := 0.0
	halo := box.Grow(nearness)
	r.space.nearBox(halo, func(o *obstacle) {
		switch {
		case o.kind == segment:
			if enter, leave, hit := box.Clip(o.box.Min, o.box.Max); hit {
				// A curve is many segments, so count by length.
				cost += overLine * min(1, (leave-enter)*o.box.Max.Sub(o.box.Min).Len()/12+0.1)
			} else if enter, leave, near := halo.Clip(o.box.Min, o.box.Max); near && o.owner != edge {
				cost += nearLine * min(1, (leave-enter)*o.box.Max.Sub(o.box.Min).Len()/12)
			}
		case o.kind == nodeBox && o.box.Grow(1).Overlaps(box):
			cost += overNode * (0.5 + coveredShare(box, o.box))
		case o.kind == textBox && o.box.Grow(1).Overlaps(box):
			cost += overText * (0.5 + coveredShare(box, o.box))
		}
	})
	return cost
}

func coveredShare(box, by geom.Rect) float64 {
	w := min(box.Max.X, by.Max.X) - max(box.Min.X, by.Min.X)
	h := min(box.Max.Y, by.Max.Y) - max(box.Min.Y, by.Min.Y)
	size := box.Size()
	return max(w, 0) * max(h, 0) / max(size.W*size.H, 1)
}

func spotsAround(box geom.Rect, size geom.Size) []spot {
	var spots []spot
	for ring, gap := range [...]float64{1, 8} {
		for k := range 16 {
			sin, cos := math.Sincos(math.Pi/4 + 2*math.Pi*float64(k)/16)
			out := geom.Point{X: cos, Y: sin}
			// Push out until the two boxes are apart on one axis.
			step := min((box.Size().W/2+size.W/2+gap)/math.Abs(cos), (box.Size().H/2+size.H/2+gap)/math.Abs(sin))
			spots = append(spots, spot{box.Centre().Add(out.Scale(step)), 5*float64(ring) + 0.3*float64(k%2)})
		}
	}
	return spots
}

// spotsAlong lists places on both sides of a line, cheapest near the preferred fraction of its length.
func spotsAlong(line []geom.Point, preferred float64, size geom.Size) []spot {
	length := 0.0
	for i := 1; i < len(line); i++ {
		length += line[i].Sub(line[i-1]).Len()
	}
	atEnd := preferred != 0.5
	var spots []spot
	for _, gap := range [...]float64{labelGap, 9, 18, 32, 52} {
		for _, step := range [...]float64{0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5} {
			distance := (preferred + 0.08*step) * length
			if atEnd {
				inward := min(10+4*(step+5), length/2)
				distance = preferred*length + (1-2*preferred)*inward
				step += 5
			}
			p, ahead := pointAt(line, distance)
			for _, side := range [2]geom.Point{ahead.Left(), ahead.Left().Scale(-1)} {
				cost := 0.12*step*step + 0.9*(gap-labelGap)
				spots = append(spots, spot{p.Add(side.Scale(reach(size, side) + gap)), cost})
			}
		}
	}
	return spots
}

// pointAt returns the point at a distance along line, and the line's direction there.
func pointAt(line []geom.Point, distance float64) (p, direction geom.Point) {
	p, direction = line[0], geom.Point{X: 1}
	for i := 1; i < len(line); i++ {
		step := line[i].Sub(line[i-1])
		length := step.Len()
		if length == 0 {
			continue
		}
		p, direction = line[i-1].Add(step.Scale(min(1, distance/length))), step.Scale(1/length)
		if distance -= length; distance <= 0 {
			break
		}
	}
	return p, direction
}
