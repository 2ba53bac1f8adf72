package route

import (
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
)

// What a label's surroundings cost, in points of distance from its edge.
const (
	overNode   = 150
	overText   = 90
	overLine   = 45 // for each edge or border that strikes it
	misleading = 35 // another edge is nearer than its own
	doubtful   = 9  // another edge is nearer to its middle
	rivalLine  = 14 // another edge is as near as its own; it falls to nothing over foreignGap
	nearLine   = 4  // it almost touches something
)

// Flaws weigh what is wrong with a placed label: a clash, or what makes a reader hesitate over one that is clear.
const (
	clashFlaw     = 2.5
	middleDoubt   = 0.4  // another edge is nearer to its middle
	rivalDoubt    = 0.6  // another edge is as near as its own
	distanceDoubt = 0.03 // for each point by which it stands further off than others' edges may
)

// inkInset is the blank rim of a label's box, into which things may reach without touching the letters.
const inkInset = 1

// A verdict is what is wrong with one place for a label.
type verdict struct {
	cost float64
	// blocked says that it touches a node, its own edge or a text that cannot move.
	blocked    bool
	onBorder   bool
	deepInText bool
	// doubt is the flaw of a clear place that is far from its edge or close to another.
	doubt float64
	// edges are the others that strike it or are nearer than its own, and labels those that it touches.
	edges, labels []int
}

func (v *verdict) clashes() bool { return v.blocked || v.onBorder || len(v.edges)+len(v.labels) > 0 }

// judge weighs box as the place of the label k, whose edge runs along line. For a label yet to be made, k is negative.
func (r *router) judge(k int, box geom.Rect, line []geom.Point) (v verdict) {
	const deep = 2
	edge, ink, centre := noEdge, box.Grow(-inkInset), box.Centre()
	ownGap, ownFromCentre := 0.0, 0.0
	if line != nil {
		edge, ownGap, ownFromCentre = r.labels[k].edge, gapTo(ink, line), gapTo(geom.Bounds(centre), line)
		if ownGap == 0 {
			v.cost, v.blocked = overLine, true
		}
		v.cost += nearLine * max(0, labelGap-ownGap) // another stretch of its own edge grazes it
	}
	halo := ink.Grow(ownGap + foreignGap).Union(geom.Bounds(centre).Grow(ownFromCentre))
	foreignNearest, foreignFromCentre := math.Inf(1), math.Inf(1)
	var striking []int
	r.space.nearBox(halo, func(o *obstacle) {
		switch {
		case o.kind == border:
			_, _, hit := box.Clip(o.box.Min, o.box.Max)
			v.onBorder = v.onBorder || hit
		case o.kind == segment:
			if _, _, near := halo.Clip(o.box.Min, o.box.Max); !near || o.owner == edge {
				return
			}
			gap := ink.DistanceToSegment(o.box.Min, o.box.Max)
			foreignNearest = min(foreignNearest, gap)
			foreignFromCentre = min(foreignFromCentre, centre.DistanceToSegment(o.box.Min, o.box.Max))
			if gap == 0 {
				striking = appendNew(striking, o.owner)
			}
			if gap <= ownGap {
				v.edges = appendNew(v.edges, o.owner)
			}
		case !o.box.Overlaps(box.Grow(1)) || o.kind == labelBox && o.owner == k:
		case o.kind == arrowhead:
			if o.box.Overlaps(ink) {
				v.cost += doubtful
			}
		case o.kind == nodeBox:
			if figure := r.body(diagram.End(o.owner)).outline; o.box.Size().W > 0 && !isBackdrop(o.box, line) {
				if figure.Overlaps(ink) {
					v.cost, v.blocked = v.cost+overNode*(1+coveredShare(box, o.box)), true
				} else if figure.Overlaps(box.Grow(1)) {
					v.cost += nearLine
				}
			}
		case !o.box.Overlaps(ink):
			v.cost += doubtful // two texts that abut read as one
		default:
			v.cost += overText * (1 + coveredShare(box, o.box))
			v.deepInText = v.deepInText || o.box.Overlaps(box.Grow(-deep))
			if o.kind == labelBox && !r.labels[o.owner].fixed {
				v.labels = append(v.labels, o.owner)
			} else {
				v.blocked = true
			}
		}
	})
	if v.onBorder {
		v.cost += overLine
	}
	v.cost += overLine*float64(len(striking)) + rivalLine*max(0, 1-max(0, foreignNearest-ownGap)/foreignGap)
	if line != nil && foreignNearest <= ownGap {
		v.cost += misleading
	}
	if foreignFromCentre < ownFromCentre {
		v.cost += doubtful * (2 - foreignFromCentre/ownFromCentre)
		v.doubt += middleDoubt
	}
	if line != nil {
		v.doubt += rivalDoubt*max(0, 1-(foreignNearest-ownGap)/(foreignGap-labelGap)) + distanceDoubt*max(0, ownGap-foreignGap)
	}
	return v
}

// isBackdrop reports whether a node is so large that a whole edge runs on it. Editors use such nodes as frames.
func isBackdrop(node geom.Rect, line []geom.Point) bool {
	inside := node.Grow(-1)
	return line != nil && inside.Contains(line[0]) && inside.Contains(line[len(line)-1])
}

// roomCost weighs what lies in a box that a loop's label would take.
func (r *router) roomCost(box geom.Rect) float64 {
	if box.Size().H == 0 {
		return 0
	}
	return r.judge(-1, box, nil).cost / overLine
}

// flaw returns clashFlaw if the label k touches something or is nearer to another edge than to its own, and else its doubt.
func (r *router) flaw(k int) float64 {
	const mostDoubt = 0.8
	l := &r.labels[k]
	if l.At == nil || l.fixed || l.optional {
		return 0
	}
	v := r.judge(k, l.box(), r.ownLine(l))
	if v.clashes() {
		return clashFlaw
	}
	return min(v.doubt, mostDoubt)
}

func (r *router) clashes(k int) bool { return r.flaw(k) == clashFlaw }

// Flaws weighs what more room would cure: the labels' flaws, and the edges through a node or on another as clashes.
func (res Result) Flaws() float64 {
	sum := clashFlaw * float64(len(res.Piercing())+res.Overlaid())
	for k := range res.r.labels {
		sum += res.r.flaw(k)
	}
	return sum
}

func (r *router) clashing() (labels []int) {
	for k := range r.labels {
		if r.clashes(k) {
			labels = append(labels, k)
		}
	}
	return labels
}

// Clashes returns the labels that routing placed and that touch a node, a label, an edge or a group's border, or are
// nearer to another edge than to their own. If the picture was too large to search, they are unknown.
func (res Result) Clashes() (labels []*diagram.Label, known bool) {
	r := res.r
	if !slices.ContainsFunc(r.labels, func(l looseLabel) bool { return !l.fixed && !l.optional }) {
		return nil, true
	}
	for _, k := range r.clashing() {
		labels = append(labels, r.labels[k].Label)
	}
	return labels, !r.space.spent() && r.space.filed != nil
}

func gapTo(box geom.Rect, line []geom.Point) float64 {
	least := math.Inf(1)
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		if far := box.Grow(least); (a.X < far.Min.X && b.X < far.Min.X) || (a.X > far.Max.X && b.X > far.Max.X) ||
			(a.Y < far.Min.Y && b.Y < far.Min.Y) || (a.Y > far.Max.Y && b.Y > far.Max.Y) {
			continue
		}
		least = min(least, box.DistanceToSegment(a, b))
	}
	return least
}

func coveredShare(box, by geom.Rect) float64 {
	w := min(box.Max.X, by.Max.X) - max(box.Min.X, by.Min.X)
	h := min(box.Max.Y, by.Max.Y) - max(box.Min.Y, by.Min.Y)
	size := box.Size()
	return max(w, 0) * max(h, 0) / max(size.W*size.H, 1)
}

func appendNew(list []int, n int) []int {
	if slices.Contains(list, n) {
		return list
	}
	return append(list, n)
}

// Hurried reports whether edges that were to go round the nodes may not, because the steps or the time ran out.
func (res Result) Hurried() bool {
	r := res.r
	return r.bends() && slices.ContainsFunc(r.open, r.needsSearch) && (r.space.spent() || r.space.ctx.Err() != nil)
}

// Piercing returns the edges that routing drew and that pass through a node that is not theirs.
func (res Result) Piercing() (edges []*diagram.Edge) {
	r := res.r
	for _, i := range r.open {
		e := &r.d.Edges[i]
		if r.Hidden(e) || e.Route == nil && !r.detours() {
			continue
		}
		line, found := r.line(i), false
		for k := 1; k < len(line); k++ {
			r.space.nearSegment(line[k-1], line[k], func(o *obstacle) {
				if owner := diagram.End(o.owner); o.kind == nodeBox && owner != r.Shown(e.Source) && owner != r.Shown(e.Target) {
					_, _, hit := o.box.Clip(line[k-1], line[k])
					covers := o.box.Contains(line[0]) || o.box.Contains(line[len(line)-1])
					found = found || hit && !covers && r.grownFigure(owner, -inkInset).Meets(line[k-1], line[k])
				}
			})
		}
		if found {
			edges = append(edges, e)
		}
	}
	return edges
}
