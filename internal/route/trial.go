package route

import (
	"slices"

	"icconv/diagram"
	"icconv/geom"
)

// What a change to an edge costs, in the unit of labels' flaws.
const (
	// A straight drawing promises its crossings, so no label is worth one. A square crossing is easy to read.
	perCrossing, perSquareCrossing = clashFlaw + 0.1, 0.9
	perNodeEntered                 = 5 * clashFlaw
	perBend                        = 0.1
	perPoint                       = 0.002 // of length
)

// A trial is a change to routes and labels that can be weighed and taken back.
type trial struct {
	r     *router
	undos []func()
	// edges are those rerouted, and costBefore what they cost then.
	edges      []int
	costBefore float64
	labels     []int       // those moved
	touched    []geom.Rect // the boxes around all that has changed, before and after
}

// try makes a change and records it.
func (r *router) try(change func()) *trial {
	t := &trial{r: r}
	r.trial = t
	change()
	r.trial = nil
	return t
}

// noteRoute records the edge i before it is rerouted.
func (t *trial) noteRoute(i int) {
	if old := t.r.d.Edges[i].Route; !slices.Contains(t.edges, i) {
		t.edges, t.costBefore = append(t.edges, i), t.costBefore+t.r.edgeCost(i)
		t.touched = append(t.touched, geom.Bounds(t.r.line(i)...))
		t.undos = append(t.undos, func() { t.r.setRoute(i, old) })
	}
}

// notePlace records the label k before it is moved.
func (t *trial) notePlace(k int) {
	l := &t.r.labels[k]
	if old := l.At; !slices.Contains(t.labels, k) {
		t.labels = append(t.labels, k)
		if old != nil {
			t.touched = append(t.touched, l.box())
		}
		t.undos = append(t.undos, func() { t.r.moveLabel(k, old) })
	}
}

func (t *trial) takeBack() {
	for _, undo := range slices.Backward(t.undos) {
		undo()
	}
}

// labelsAffected returns the labels that have moved, or near which something has.
func (t *trial) labelsAffected() []int {
	r, labels, boxes := t.r, slices.Clone(t.labels), slices.Clone(t.touched)
	for _, i := range t.edges {
		boxes = append(boxes, geom.Bounds(r.line(i)...))
	}
	for _, k := range t.labels {
		if r.labels[k].At != nil {
			boxes = append(boxes, r.labels[k].box())
		}
	}
	for _, box := range boxes {
		box = box.Grow(farthestGap + foreignGap)
		r.space.nearBox(box, func(o *obstacle) {
			if o.kind == labelBox && o.box.Overlaps(box) {
				labels = append(labels, o.owner)
			}
		})
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

// gain returns how much better the picture has become, given each label's flaw before.
func (t *trial) gain(flaws []float64) float64 {
	gain := t.costBefore
	for _, i := range t.edges {
		gain -= t.r.edgeCost(i)
	}
	for _, k := range t.labelsAffected() {
		gain += flaws[k] - t.r.flaw(k)
	}
	return gain
}

func (r *router) edgeCost(i int) float64 {
	e, line := &r.d.Edges[i], r.line(i)
	cost, crossing := perPoint*geom.Length(line), perCrossing
	if r.Shape == diagram.EdgesOrtho {
		crossing = perSquareCrossing
	}
	switch {
	case e.Route == nil:
	case e.Route.Curved:
		cost += perBend * float64(len(e.Route.Points)/3)
	default:
		cost += perBend * float64(len(e.Route.Points)-2)
	}
	return cost + crossing*float64(r.crossingsOf(i)) + perNodeEntered*float64(len(r.pierced(i, line, nil)))
}

// crossingsOf counts the edges and borders that the edge i crosses.
func (r *router) crossingsOf(i int) (count int) {
	line := r.line(i)
	for k := 1; k < len(line); k++ {
		a, b := line[k-1], line[k]
		r.space.nearSegment(a, b, func(o *obstacle) {
			if o.isLine() && (o.kind == border || o.owner != i) && segmentsCross(a, b, o.box.Min, o.box.Max) {
				count++
			}
		})
	}
	return count
}
