// Package ortho routes wires of horizontal and vertical segments around boxes that stay where they are.
//
// Wires are laid one at a time, each by a shortest-path search over the lines that its surroundings suggest, so each sees the
// crossings and the crowding that it would cause. Those that came out badly are ripped up and laid again, alone and
// in pairs. Last, segments are nudged apart without changing what crosses what. The search and the nudging follow
// Wybrow, Marriott and Stuckey, "Orthogonal Connector Routing" (2009); ripping up is usual in circuit layout.
package ortho

import (
	"cmp"
	"context"
	"slices"

	"icconv/geom"
	"icconv/internal/route/spatial"
)

// Work is counted in grid points and obstacles handled; a hundred million take about a second. When the budget is spent,
// wires are no longer improved. Those that enter a box or lie on another are still repaired, up to repairBudgets of it.
const (
	leastBudget   = 45_000_000
	budgetPerWire = 30_000
	repairBudgets = 5
)

// A Gate is a stretch of a box's side where a wire may end.
type Gate struct {
	At  geom.Point // the best place
	Out geom.Point // the axis along which the wire leaves
	// Play is how far from At the wire may end, on either side, and Stiffness what each point of that costs.
	Play, Stiffness float64
}

// An End is what a wire starts or stops at.
type End struct {
	Box   geom.Rect
	Gates []Gate // at least one
	// Solid keeps this wire out of Box, though others may enter it.
	Solid bool
	// Crowded says that more wires end here than fit side by side. Those that all start or all stop here may merge.
	Crowded bool
}

type wire struct {
	ends  [2]End
	path  path
	filed []spatial.ID
}

// A path runs between two gates, and turns at each of its inner points.
type path struct {
	points []vec
	gates  [2]int
}

// A Router holds obstacles and wires. Wires are numbered from 0 in the order of their adding.
type Router struct {
	ctx   context.Context
	index *spatial.Index[obstacle]
	wires []wire
	grid  grid
	work  int
}

// New returns a router for about count boxes within bounds. Once ctx is done, it lays wires without searching.
func New(ctx context.Context, bounds geom.Rect, count int) *Router {
	return &Router{ctx: ctx, index: spatial.New[obstacle](bounds.Grow(firstMargin), count)}
}

// AddBox adds a box that wires must not enter.
func (r *Router) AddBox(box geom.Rect) { r.file(boxObstacle(box, solid)) }

// AddText adds a box that wires enter only if there is no other way.
func (r *Router) AddText(box geom.Rect) spatial.ID { return r.file(boxObstacle(box, text)) }

// RemoveText undoes [Router.AddText].
func (r *Router) RemoveText(id spatial.ID) { r.index.Remove(id) }

// AddFrame adds an outline that wires cross only to reach an end, and do not run along.
func (r *Router) AddFrame(frame geom.Rect) { r.addOutline(frame, &frame) }

// AddDivider adds an outline that wires cross freely, but do not run along.
func (r *Router) AddDivider(box geom.Rect) { r.addOutline(box, nil) }

func (r *Router) addOutline(box geom.Rect, frame *geom.Rect) {
	corners := box.Corners()
	for i, corner := range corners {
		side := lineObstacle(vecOf(corner), vecOf(corners[(i+1)%len(corners)]), border)
		side.frame = frame
		r.file(side)
	}
}

// AddLine adds the horizontal and vertical segments of a route that is settled already.
func (r *Router) AddLine(line []geom.Point) {
	for i := 1; i < len(line); i++ {
		if a, b := line[i-1], line[i]; (a.X == b.X) != (a.Y == b.Y) {
			r.file(lineObstacle(vecOf(a), vecOf(b), track))
		}
	}
}

// AddWire asks for a wire.
func (r *Router) AddWire(from, to End) { r.wires = append(r.wires, wire{ends: [2]End{from, to}}) }

func (r *Router) file(o obstacle) spatial.ID {
	return r.index.AddBox(geom.Rect{Min: o.low.point(), Max: o.high.point()}, o)
}

// Wire returns the course of a wire, and which gate of each end it takes.
func (r *Router) Wire(w int) (line []geom.Point, gates [2]int) {
	for _, p := range r.wires[w].path.points {
		line = append(line, p.point())
	}
	return line, r.wires[w].path.gates
}

// LiesOnAnother reports whether a wire shares a stretch with one that it may not merge with.
func (r *Router) LiesOnAnother(w int) bool {
	p := r.lift(w)
	defer r.lay(w, p)
	return r.price(&r.wires[w], p).liesOnWire
}

// Route lays all wires, the short ones first, since they have the fewest good ways.
func (r *Router) Route() {
	order := make([]int, len(r.wires))
	for w := range order {
		order[w] = w
	}
	slices.SortStableFunc(order, func(v, w int) int { return cmp.Compare(r.wires[v].span(), r.wires[w].span()) })
	for _, w := range order {
		p, _ := r.best(w, firstMargin)
		r.lay(w, p)
	}
	const rounds = 4
	for range rounds {
		r.nudge(1)
		if !r.improve(order) {
			break
		}
	}
	sweeps := 6 // enough to even out a channel of a dozen wires
	if r.hasSpent(2) {
		sweeps = 2
	}
	r.nudge(sweeps)
}

func (w *wire) span() float64 {
	return vecOf(w.ends[0].Box.Centre()).distance(vecOf(w.ends[1].Box.Centre()))
}

// Reroute lays a wire again around what has been added since, looking the given distance further than usual, and
// returns a function that undoes that.
func (r *Router) Reroute(w int, further float64) (undo func()) {
	old := r.lift(w)
	p, _ := r.best(w, widerMargin+further)
	r.lay(w, p)
	r.nudgeWire(w, nil)
	return func() {
		r.lift(w)
		r.lay(w, old)
	}
}

func (r *Router) spent() bool { return r.hasSpent(1) }

func (r *Router) hasSpent(budgets int) bool {
	return r.work > budgets*max(leastBudget, budgetPerWire*len(r.wires)) || r.ctx.Err() != nil
}

func (r *Router) lay(w int, p path) {
	wire := &r.wires[w]
	wire.path = p
	for i := 1; i < len(p.points); i++ {
		o := lineObstacle(p.points[i-1], p.points[i], track)
		o.wire = w
		wire.filed = append(wire.filed, r.file(o))
	}
}

// lift takes a wire out of the picture, and returns its path.
func (r *Router) lift(w int) path {
	wire := &r.wires[w]
	for _, id := range wire.filed {
		r.index.Remove(id)
	}
	wire.filed = wire.filed[:0]
	return wire.path
}

// best returns the cheapest path found for a wire that is lifted. It looks further and closer until one is sound.
func (r *Router) best(w int, margin float64) (path, price) {
	wire := &r.wires[w]
	if r.ctx.Err() != nil {
		return wire.blindPath(), price{}
	}
	// A wire that is laid again when the work is spent is unsound, and the coarse grid has failed it before.
	hurried := r.spent()
	p := r.search(wire, margin, hurried && wire.path.points != nil)
	cost := r.price(wire, p)
	for _, further := range [...]float64{1.5, 5} {
		if !cost.unsound || hurried && !cost.entersBox || r.hasSpent(repairBudgets) {
			break
		}
		other := r.search(wire, further*margin, true)
		if otherCost := r.price(wire, other); otherCost.total < cost.total {
			p, cost = other, otherCost
		}
	}
	return p, cost
}

// blindPath joins the two nearest gates with no regard for obstacles.
func (w *wire) blindPath() path {
	var p path
	at := func(gates [2]int) (from, to vec) {
		return vecOf(w.ends[0].Gates[gates[0]].At), vecOf(w.ends[1].Gates[gates[1]].At)
	}
	from, to := at(p.gates)
	for i := range w.ends[0].Gates {
		for j := range w.ends[1].Gates {
			if a, b := at([2]int{i, j}); a.distance(b) < from.distance(to) {
				from, to, p.gates = a, b, [2]int{i, j}
			}
		}
	}
	first, last := w.ends[0].Gates[p.gates[0]].axis(), w.ends[1].Gates[p.gates[1]].axis()
	leave, arrive := from, to
	leave[first] = to[first]
	if first == last {
		leave[first] = (from[first] + to[first]) / 2
		arrive[first] = leave[first]
	}
	p.points = corners([]vec{from, leave, arrive, to})
	return p
}

// corners drops the points of a line at which it does not turn. At least two remain.
func corners(line []vec) []vec {
	kept := []vec{line[0]}
	for i := 1; i < len(line)-1; i++ {
		before, after := kept[len(kept)-1], line[i+1]
		if before[0] != after[0] && before[1] != after[1] && line[i] != before && line[i] != after {
			kept = append(kept, line[i])
		}
	}
	return append(kept, line[len(line)-1])
}

// worthwhile is the least gain for which a wire is changed. Smaller ones are the nudging's business.
const worthwhile = 8

// improve lays the blemished wires again, and reports whether that helped.
func (r *Router) improve(order []int) (improved bool) {
	for _, w := range order {
		if r.hasSpent(repairBudgets) {
			return false
		}
		old := r.lift(w)
		cost := r.price(&r.wires[w], old)
		if cost.unsound || cost.blemished() && !r.spent() {
			if p, newCost := r.best(w, widerMargin); newCost.total < cost.total-worthwhile {
				old, improved = p, true
			}
		}
		r.lay(w, old)
	}
	// Two wires may each be in the other's way, so that neither can improve alone.
	const mostRivals = 4
	for _, w := range order {
		if r.spent() {
			break
		}
		rivals := r.price(&r.wires[w], r.lift(w)).rivals
		r.lay(w, r.wires[w].path)
		for _, v := range rivals[:min(len(rivals), mostRivals)] {
			improved = r.improvePair(w, v) || improved
		}
	}
	return improved
}

// improvePair gives the wire first the right of way over second, if the two together gain by it.
func (r *Router) improvePair(first, second int) bool {
	oldFirst, oldSecond := r.lift(first), r.lift(second)
	before := r.price(&r.wires[second], oldSecond).total
	r.lay(second, oldSecond)
	before += r.price(&r.wires[first], oldFirst).total
	r.lift(second)

	newFirst, firstCost := r.best(first, firstMargin)
	r.lay(first, newFirst)
	newSecond, secondCost := r.best(second, widerMargin)
	if firstCost.total+secondCost.total < before-worthwhile && r.ctx.Err() == nil {
		r.lay(second, newSecond)
		return true
	}
	r.lift(first)
	r.lay(first, oldFirst)
	r.lay(second, oldSecond)
	return false
}
