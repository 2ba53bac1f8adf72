package route

import (
	"icconv/diagram"
	"icconv/geom"
)

// WidenFrames grows the groups whose frames cut the labels of their own edges, where nothing else is in the way, and
// reports whether any grew. The edges must then be routed again.
func (res Result) WidenFrames() (grew bool) {
	r := res.r
	for k := range r.labels {
		l := &r.labels[k]
		if l.edge == noEdge || r.flaw(k) < middleDoubt {
			continue
		}
		e := &r.d.Edges[l.edge]
		g := r.parent(r.Shown(e.Source))
		for g >= 0 && !r.holds(diagram.GroupEnd(g), e.Target) {
			g = r.ofGroup[g]
		}
		if g >= 0 && !r.space.spent() {
			grew = r.widenFor(k, g) || grew
		}
	}
	return grew
}

// widenFor grows the group g to hold the label k at the best spot that lacks nothing else.
func (r *router) widenFor(k, g int) bool {
	l := &r.labels[k]
	line := r.ownLine(l)
	for _, s := range r.spots(l, line) {
		box := geom.RectAround(s.centre, l.size)
		if s.cost > nearLine || r.Frames[g].Union(box) == r.Frames[g] {
			continue
		}
		if v := r.judge(k, box, line); !v.blocked && len(v.edges)+len(v.labels) == 0 && r.widen(g, box.Grow(labelGap+inkInset)) {
			return true
		}
	}
	return false
}

// widen grows the group g, and those around it, to hold a box, unless they would take in what is not theirs.
func (r *router) widen(g int, box geom.Rect) bool {
	frame := r.Frames[g].Union(box)
	if frame == r.Frames[g] {
		return true
	}
	group, end := &r.d.Groups[g], diagram.GroupEnd(g)
	isFree := !group.Rigid && group.Placed
	around := frame.Grow(groupPadding)
	for other, otherFrame := range r.Frames {
		if other != g && r.ofGroup[other] == r.ofGroup[g] && otherFrame.Overlaps(around) && !otherFrame.Overlaps(r.Frames[g]) {
			return false
		}
	}
	r.space.nearBox(around, func(o *obstacle) {
		if owner := diagram.End(o.owner); o.kind == nodeBox || o.kind == textBox {
			isFree = isFree && (owner == end || r.holds(end, owner) || !o.box.Overlaps(frame.Grow(labelGap)))
		}
	})
	if parent := r.ofGroup[g]; !isFree || parent >= 0 && !r.widen(parent, around) {
		return false
	}
	r.Frames[g], group.Box = frame, frame
	return true
}
