package route

import (
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/route/spatial"
)

const (
	// labelGap separates a label from what it names.
	labelGap = 3
	// foreignGap parts a label from other edges. It is well over labelGap, so that the label reads as its own edge's.
	foreignGap = 8
	// farthestGap is the most that a label stands off its edge.
	farthestGap = 34
	// mostDotLabels is the number of dots beyond which no label could be read.
	mostDotLabels = 2000
)

// The places of an edge's labels in the result of labelsOf.
const (
	mainLabel = iota
	sourceLabel
	targetLabel
	asideLabel
)

// A looseLabel stands beside an edge or a node.
type looseLabel struct {
	*diagram.Label
	size       geom.Size
	edge       int // noEdge for a node's
	role, node int
	given      *geom.Point // where it stood before routing
	fixed      bool        // the file says where it stands
	optional   bool        // left out rather than printed over something
	filed      bool
	id         spatial.ID
}

func (l *looseLabel) box() geom.Rect { return geom.RectAround(*l.At, l.size) }

type spot struct {
	centre geom.Point
	cost   float64
}

// labelsOf returns an edge's labels, any of which may be nil.
func labelsOf(e *diagram.Edge) [4]*diagram.Label {
	if e.Extra == nil {
		return [4]*diagram.Label{mainLabel: e.Label}
	}
	return [4]*diagram.Label{mainLabel: e.Label, sourceLabel: e.Extra.SourceLabel, targetLabel: e.Extra.TargetLabel, asideLabel: e.Extra.Aside}
}

func shows(l *diagram.Label) bool {
	return l != nil && (l.Text != "" || l.Table != nil || l.Lines != nil)
}

// isLoose reports whether a label shows something and has no place yet.
func isLoose(l *diagram.Label) bool { return shows(l) && l.At == nil }

// looseLabels lists the labels of the edges that show, and those of nodes that need a place, by rising edge.
func (r *router) looseLabels() (labels []looseLabel) {
	for v := range r.d.Nodes {
		node := &r.d.Nodes[v]
		if r.d.Dots && !r.keepDotLabels && len(r.d.Nodes) <= mostDotLabels {
			if node.Label == nil {
				node.Label = &diagram.Label{Text: node.ID}
			}
			if isLoose(node.Label) {
				size := r.fonts.Label(&diagram.Label{Text: node.Label.Text, Font: node.Label.Font})
				labels = append(labels, looseLabel{Label: node.Label, size: size, edge: noEdge, node: v, optional: true})
			}
		}
		if isLoose(node.Aside) {
			labels = append(labels, looseLabel{Label: node.Aside, size: r.fonts.Label(node.Aside), edge: noEdge, node: v})
		}
	}
	for i := range r.d.Edges {
		e := &r.d.Edges[i]
		if e.Label == nil && e.Extra == nil || r.Hidden(e) {
			continue
		}
		for role, l := range labelsOf(e) {
			if shows(l) {
				labels = append(labels, looseLabel{Label: l, size: r.fonts.Label(l), edge: i, role: role, given: l.At, fixed: l.At != nil && !r.Amend})
			}
		}
	}
	return labels
}

// placeLabels places greedily, then lets each label choose again now that it sees the later ones. A label that has a
// place already keeps it if it is good. Last, room is made for those that found none.
func (r *router) placeLabels() {
	proposed := make([]bool, len(r.labels))
	for k := range r.labels {
		l := &r.labels[k]
		if l.At == nil {
			l.At = r.statedPlace(l)
			l.fixed = l.At != nil
		}
		proposed[k] = l.At != nil
		r.moveLabel(k, l.At)
	}
	const rounds = 3
	for round := range rounds {
		for k := range r.labels {
			l := &r.labels[k]
			if round > 0 && r.space.spent() {
				return
			}
			if !l.fixed && (!proposed[k] || r.flaw(k) >= middleDoubt) {
				r.place(k)
			}
		}
	}
	r.makeRoom()
}

// statedPlace returns the place of an end's label whose edge gives a distance and an angle for it, or nil.
func (r *router) statedPlace(l *looseLabel) *geom.Point {
	if l.role != sourceLabel && l.role != targetLabel {
		return nil
	}
	style := valueOf(r.d.Edges[l.edge].Style)
	if style.EndLabelDistance == 0 {
		return nil
	}
	line := slices.Clone(r.line(l.edge))
	if l.role == targetLabel {
		slices.Reverse(line)
	}
	_, ahead := geom.Along(line, 0)
	sin, cos := math.Sincos(style.EndLabelAngle * math.Pi / 180)
	return new(line[0].Add(ahead.Scale(cos).Add(ahead.Left().Scale(sin)).Scale(style.EndLabelDistance)))
}

// moveLabel puts the label k at a place, or nowhere.
func (r *router) moveLabel(k int, to *geom.Point) {
	if r.trial != nil {
		r.trial.notePlace(k)
	}
	l := &r.labels[k]
	if l.filed {
		r.space.Remove(l.id)
	}
	l.At, l.filed = to, to != nil
	if l.filed {
		l.id = r.space.addBox(l.box(), labelBox, k)
	}
}

// place moves the label k to its best spot.
func (r *router) place(k int) {
	l := &r.labels[k]
	if l.optional && r.space.spent() {
		return
	}
	line := r.ownLine(l)
	spots := r.spots(l, line)
	if l.At != nil && l.At == l.given { // a layout's choice yields only to a clearly better one
		spots = append(spots, spot{*l.At, 0})
	}
	best, overText := spot{spots[0].centre, math.Inf(1)}, false
	for _, s := range spots {
		if s.cost >= best.cost || r.space.spent() {
			continue
		}
		if v := r.judge(k, geom.RectAround(s.centre, l.size), line); s.cost+v.cost < best.cost {
			best, overText = spot{s.centre, s.cost + v.cost}, v.deepInText
		}
	}
	if l.optional && overText {
		r.moveLabel(k, nil)
	} else {
		r.moveLabel(k, &best.centre)
	}
}

// surroundings returns a box around all that bears on a label's place.
func (r *router) surroundings(l *looseLabel) geom.Rect {
	var centres []geom.Point
	for _, s := range r.spots(l, r.ownLine(l)) {
		centres = append(centres, s.centre)
	}
	if l.At != nil {
		centres = append(centres, *l.At)
	}
	return geom.Bounds(centres...).Grow(max(l.size.W, l.size.H)/2 + farthestGap + foreignGap)
}

func (r *router) ownLine(l *looseLabel) []geom.Point {
	if l.edge == noEdge {
		return nil
	}
	return r.line(l.edge)
}

func (r *router) spots(l *looseLabel, line []geom.Point) []spot {
	if l.edge == noEdge {
		return spotsAround(r.d.Nodes[l.node].Box(), l.size)
	}
	const usualPen = 1
	extra := max(0, measure.Length(valueOf(r.d.Edges[l.edge].Style).Pen.Width)-usualPen)
	spots := spotsAlong(line, l.role, geom.Size{W: l.size.W + extra, H: l.size.H + extra})
	// Between the edges of a bundle, the room is for those that have no outer side.
	if bundle := r.bundleOf[l.edge]; len(bundle) > 2 && (l.edge == bundle[0] || l.edge == bundle[len(bundle)-1]) {
		middle := func(i int) geom.Point {
			at, _ := geom.Along(r.line(i), geom.Length(r.line(i))/2)
			return at
		}
		own := middle(l.edge)
		inward := middle(bundle[0] + bundle[len(bundle)-1] - l.edge).Sub(own)
		for k := range spots {
			if spots[k].centre.Sub(own).Dot(inward) > 0 {
				spots[k].cost += nearLine
			}
		}
	}
	return spots
}

func spotsAround(box geom.Rect, size geom.Size) (spots []spot) {
	const directions, perRing, offDiagonal = 16, 5, 0.3
	for ring, gap := range [...]float64{1, foreignGap} {
		for k := range directions {
			sin, cos := math.Sincos(math.Pi/4 + 2*math.Pi*float64(k)/directions)
			out := geom.Point{X: cos, Y: sin}
			// Push out until the two boxes are apart on one axis.
			step := min((box.Size().W/2+size.W/2+gap)/math.Abs(cos), (box.Size().H/2+size.H/2+gap)/math.Abs(sin))
			spots = append(spots, spot{box.Centre().Add(out.Scale(step)), perRing*float64(ring) + offDiagonal*float64(k%2)})
		}
	}
	return spots
}

// A station is a distance along an edge, and what it costs to put a label there.
type station struct{ distance, cost float64 }

// stations lists places along an edge of the given length for a label in the given role, the best first.
func stations(length float64, role int) (list []station) {
	if role == sourceLabel || role == targetLabel {
		const steps, first, stride, perStep = 12, 10, 4, 0.12
		for step := range steps {
			inward := min(first+stride*float64(step), length/2)
			if role == targetLabel {
				inward = length - inward
			}
			list = append(list, station{inward, perStep * float64(step*step)})
		}
		return list
	}
	const steps, stride, perStep = 11, 0.04, 0.03 // to each side of the middle; the stride is a share of the length
	list = append(list, station{length / 2, 0})
	for step := 1.0; step <= steps; step++ {
		cost := perStep * step * step
		list = append(list, station{(0.5 - stride*step) * length, cost}, station{(0.5 + stride*step) * length, cost})
	}
	return list
}

// spotsAlong lists places on both sides of a line.
func spotsAlong(line []geom.Point, role int, size geom.Size) (spots []spot) {
	const perGap = 0.9
	list := stations(geom.Length(line), role)
	for _, gap := range [...]float64{labelGap, 6, 11, 20, farthestGap} {
		for _, s := range list {
			p, ahead := geom.Along(line, s.distance)
			for _, side := range [2]geom.Point{ahead.Left(), ahead.Left().Scale(-1)} {
				spots = append(spots, spot{p.Add(side.Scale(reach(size, side) + gap)), s.cost + perGap*(gap-labelGap)})
			}
		}
	}
	return spots
}
