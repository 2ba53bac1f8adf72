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
	mostSpotsTried  = 6   // for one label
	mostPushedAside = 3   // for one spot
	mostAttempts    = 150 // in one picture
)

// makeRoom gives each clashing label a spot from which the labels and edges in its way can be pushed aside.
func (r *router) makeRoom() {
	attempts := 0
	clashing := r.clashing()
	for _, k := range slices.Clone(clashing) {
		if attempts >= mostAttempts || r.space.spent() {
			return
		}
		if !slices.Contains(clashing, k) {
			continue
		}
		for _, centre := range r.clearableSpots(k) {
			attempts++
			undo := r.claim(k, centre)
			if now := r.clashing(); len(now) < len(clashing) && !r.space.spent() {
				clashing = now
				break
			}
			undo()
		}
	}
}

// clearableSpots returns a few well separated places for the label k where all that is in its way can move.
func (r *router) clearableSpots(k int) (centres []geom.Point) {
	l := &r.labels[k]
	line := r.ownLine(l)
	var spots []spot
	for _, s := range r.spots(l, line) {
		v := r.judge(k, geom.RectAround(s.centre, l.size), line)
		inTheWay := len(v.edges) + len(v.labels)
		if !v.blocked && inTheWay <= mostPushedAside && !slices.ContainsFunc(v.edges, r.isRigid) {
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
	return !isOpen || !r.bends() || e.Source == e.Target || r.wiring == nil && (r.hasPorts(e) || r.isNested(e))
}

// claim puts the label k at centre and moves what is in its way.
func (r *router) claim(k int, centre geom.Point) (undo func()) {
	places := make([]*geom.Point, len(r.labels))
	for j := range r.labels {
		places[j] = r.labels[j].At
	}
	l := &r.labels[k]
	r.moveLabel(k, &centre)
	v := r.judge(k, l.box(), r.ownLine(l))
	moving := slices.Clone(v.labels)
	for j := range r.labels {
		if other := &r.labels[j]; !other.fixed && slices.Contains(v.edges, other.edge) {
			moving = appendNew(moving, j)
		}
	}
	for _, j := range moving {
		r.moveLabel(j, nil)
	}
	var undos []func()
	for _, i := range v.edges {
		undos = append(undos, r.rerouteAroundLabels(i))
	}
	for _, j := range moving {
		r.place(j)
	}
	return func() {
		for _, undo := range slices.Backward(undos) {
			undo()
		}
		for j, at := range places {
			if r.labels[j].At != at {
				r.moveLabel(j, at)
			}
		}
	}
}

// rerouteAroundLabels gives the edge i a route that keeps its distance from all labels.
func (r *router) rerouteAroundLabels(i int) (undo func()) {
	e := &r.d.Edges[i]
	old := e.Route
	var keepOut []geom.Rect
	for k := range r.labels {
		if l := &r.labels[k]; l.At != nil {
			keepOut = append(keepOut, l.box().Grow(foreignGap-ortho.LeastPitch))
		}
	}
	w := r.wiring
	if w == nil {
		ends := r.centreLine(e)
		if old != nil {
			ends = [2]geom.Point{old.Points[0], old.Points[len(old.Points)-1]}
		}
		r.setRoute(i, r.shaped(i, r.wayAround(i, ends, keepOut)))
		return func() { r.setRoute(i, old) }
	}
	var texts []spatial.ID
	for _, box := range keepOut {
		texts = append(texts, w.AddText(box))
	}
	restore := w.Reroute(w.wireOf[i])
	for _, id := range texts {
		w.RemoveText(id)
	}
	r.setRoute(i, w.route(i))
	return func() {
		restore()
		r.setRoute(i, old)
	}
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
