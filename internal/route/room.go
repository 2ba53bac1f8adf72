package route

import (
	"cmp"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/route/ortho"
	"icconv/internal/route/spatial"
)

// These bound the work of making room.
const (
	mostSpotsTried  = 6 // for one label
	mostPushedAside = 3 // for one spot
	// A picture has a trial for every few labels, and at least leastTrials.
	leastTrials, labelsPerTrial = 200, 3
)

// makeRoom tries, for each label that clashes or could be misread, to push aside what is in its way or to bow its own
// edge.
func (r *router) makeRoom() {
	flaws := make([]float64, len(r.labels))
	for k := range flaws {
		flaws[k] = r.flaw(k)
	}
	trialsLeft := max(leastTrials, len(r.labels)/labelsPerTrial)
	for _, leastFlaw := range [...]float64{clashFlaw, middleDoubt} {
		for k := range r.labels {
			if flaws[k] < leastFlaw || trialsLeft <= 0 || r.space.spent() {
				continue
			}
			kept, trials := r.cure(k, flaws)
			trialsLeft -= trials
			if kept != nil {
				for _, j := range kept.labelsAffected() {
					flaws[j] = r.flaw(j)
				}
			}
		}
	}
}

// cure makes the first change that nearly removes the flaw of the label k, or else the best, or none.
func (r *router) cure(k int, flaws []float64) (kept *trial, trials int) {
	const leastGain, enough = 0.1, 0.7 // the latter is a share of the flaw
	var best func()
	most := leastGain
	for _, change := range r.remedies(k, flaws[k] == clashFlaw) {
		trials++
		t := r.try(change)
		if gain := t.gain(flaws); gain > most && !r.space.spent() {
			if gain > enough*flaws[k] {
				return t, trials
			}
			best, most = change, gain
		}
		t.takeBack()
	}
	if best == nil {
		return nil, trials
	}
	return r.try(best), trials
}

// remedies lists the changes that might help the label k.
func (r *router) remedies(k int, clashes bool) (changes []func()) {
	l := &r.labels[k]
	if clashes {
		for _, centre := range r.clearableSpots(k) {
			changes = append(changes, func() { r.claim(k, centre, false) })
			if r.wiring != nil && l.edge != noEdge {
				changes = append(changes, func() { r.claim(k, centre, true) })
			}
		}
	}
	bundle := r.bundleOf[l.edge]
	if bundle == nil && clashes && l.edge != noEdge && r.wiring == nil && !r.isRigid(l.edge) {
		bundle = []int{l.edge}
	}
	for _, f := range r.roomierFans(bundle, l.size) {
		changes = append(changes, func() {
			moving := r.liftLabels(bundle, nil)
			r.drawBundle(bundle, f)
			r.placeAgain(moving)
		})
	}
	return changes
}

// clearableSpots returns a few well separated places for the label k where all that is in its way can move.
func (r *router) clearableSpots(k int) (centres []geom.Point) {
	l := &r.labels[k]
	line := r.ownLine(l)
	var spots []spot
	for _, s := range r.spots(l, line) {
		v := r.judge(k, geom.RectAround(s.centre, l.size), line)
		inTheWay := len(v.edges) + len(v.labels)
		if !v.blocked && !v.onBorder && inTheWay <= mostPushedAside && !slices.ContainsFunc(v.edges, r.isRigid) {
			spots = append(spots, spot{s.centre, s.cost + foreignGap*float64(inTheWay+len(v.edges))})
		}
	}
	slices.SortStableFunc(spots, func(a, b spot) int { return cmp.Compare(a.cost, b.cost) })
	for _, s := range spots {
		isNew := !slices.ContainsFunc(centres, func(c geom.Point) bool { return c.Sub(s.centre).Len() < l.size.H })
		if isNew && len(centres) < mostSpotsTried {
			centres = append(centres, s.centre)
		}
	}
	return centres
}

// isRigid reports whether the edge i may not be rerouted for a label's sake.
func (r *router) isRigid(i int) bool {
	e := &r.d.Edges[i]
	_, isOpen := slices.BinarySearch(r.open, i)
	return !isOpen || !r.detours() || e.Source == e.Target || r.wiring == nil && (r.hasPorts(e) || r.isNested(e))
}

// claim puts the label k at centre and moves what is in its way. With bothSides, the edges that it displaces do not
// slip past on the other side of its own, where their labels would find no room.
func (r *router) claim(k int, centre geom.Point, bothSides bool) {
	l := &r.labels[k]
	r.moveLabel(k, &centre)
	v := r.judge(k, l.box(), r.ownLine(l))
	moving := r.liftLabels(v.edges, v.labels)
	var keepOut []geom.Rect
	if bothSides {
		keepOut = append(keepOut, l.box().Grow(labelGap+2*ortho.Pitch))
	}
	for _, i := range v.edges {
		r.rerouteAroundLabels(i, slices.Clone(keepOut))
	}
	r.placeAgain(moving)
	r.place(k) // the room that was made may hold a better spot
}

// liftLabels takes the given labels, and those of the given edges, out of the picture, and returns them all.
func (r *router) liftLabels(edges, labels []int) []int {
	for _, i := range edges {
		first, _ := slices.BinarySearchFunc(r.labels, i, func(l looseLabel, edge int) int { return cmp.Compare(l.edge, edge) })
		for k := first; k < len(r.labels) && r.labels[k].edge == i; k++ {
			if !r.labels[k].fixed {
				labels = appendNew(labels, k)
			}
		}
	}
	for _, k := range labels {
		r.moveLabel(k, nil)
	}
	return labels
}

// placeAgain places lifted labels, the largest first.
func (r *router) placeAgain(labels []int) {
	area := func(k int) float64 { return r.labels[k].size.W * r.labels[k].size.H }
	slices.SortStableFunc(labels, func(j, k int) int { return cmp.Compare(area(k), area(j)) })
	for _, k := range labels {
		r.place(k)
	}
}

// rerouteAroundLabels gives the edge i a route that keeps its distance from the labels, and out of the given boxes.
func (r *router) rerouteAroundLabels(i int, keepOut []geom.Rect) {
	const sight = 200 // a detour seldom strays further
	line, widest := r.line(i), 0.0
	r.space.nearBox(geom.Bounds(line...).Grow(sight), func(o *obstacle) {
		if o.kind == labelBox {
			keepOut = append(keepOut, o.box.Grow(foreignGap-ortho.LeastPitch))
			widest = max(widest, o.box.Size().W)
		}
	})
	w := r.wiring
	if w == nil {
		ends := r.centreLine(&r.d.Edges[i])
		if old := r.d.Edges[i].Route; old != nil {
			ends = [2]geom.Point{old.Points[0], old.Points[len(old.Points)-1]}
		}
		r.setRoute(i, r.shapedAs(cmp.Or(r.Shape, diagram.EdgesCurved), i, r.wayAround(i, ends, keepOut)))
		return
	}
	var texts []spatial.ID
	for _, box := range keepOut {
		texts = append(texts, w.AddText(box))
	}
	r.trial.undos = append(r.trial.undos, w.Reroute(w.wireOf[i], widest))
	for _, id := range texts {
		w.RemoveText(id)
	}
	r.setRoute(i, w.route(i))
}
