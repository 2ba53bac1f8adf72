package anchored

import (
	"cmp"
	"context"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
)

// A spot is a position with its cost.
type spot struct {
	at   geom.Point
	cost float64
}

// The finest steps of a descent, in points: while searching, and at the end, when crossings are to become square.
const (
	coarse = 2
	fine   = 0.01
)

// descend is compass search (Kolda, Lewis and Torczon, "Optimization by direct search", 2003) for an absent leaf.
func (d *drawing) descend(v int, from spot, finest float64) spot {
	const directions, mostMoves = 8, 40
	for step, moves := d.shown/2, 0; step >= finest && moves < mostMoves; {
		start := from
		for k := range directions {
			from = d.better(v, from, start.at.Add(compass(k, directions).Scale(step)))
		}
		if from == start {
			step /= 2
		} else {
			moves++
		}
	}
	for _, e := range d.parts[v].links {
		if u := d.links[e].other(v); d.present[u] {
			level := d.box(u).Centre()
			from = d.better(v, from, geom.Point{X: level.X, Y: from.at.Y})
			from = d.better(v, from, geom.Point{X: from.at.X, Y: level.Y})
		}
	}
	return from
}

func (d *drawing) better(v int, best spot, at geom.Point) spot {
	const noise = 1e-7
	at = rounded(at)
	if cost := d.cost(v, at, best.cost); cost < best.cost-noise {
		return spot{at, cost}
	}
	return best
}

// bestSpot looks for an absent leaf's place around its neighbours, between them and in its group.
func (d *drawing) bestSpot(v int) spot {
	const descents = 3
	var best []spot
	for _, at := range d.candidates(v) {
		bound := math.Inf(1)
		if len(best) == descents {
			bound = best[descents-1].cost
		}
		at = rounded(at)
		if cost := d.cost(v, at, bound); cost < bound {
			best = append(best, spot{at, cost})
			slices.SortStableFunc(best, compareSpots)
			best = best[:min(len(best), descents)]
		}
	}
	for k := range best {
		best[k] = d.descend(v, best[k], coarse)
	}
	return slices.MinFunc(best, compareSpots)
}

func compareSpots(a, b spot) int { return cmp.Compare(a.cost, b.cost) }

func (d *drawing) candidates(v int) (all []geom.Point) {
	const (
		mostCentres = 4
		directions  = 16
		scattered   = 48
	)
	var near []geom.Rect
	for _, i := range d.beside(v) {
		if d.present[i] && !d.holds(i, v) {
			near = append(near, d.box(i))
		}
	}
	// The nearest group that is drawn already, with some of its members.
	for g := d.parts[v].parent; g != d.page; g = d.parts[g].parent {
		if d.present[g] {
			members := d.parts[g].children
			for range mostCentres {
				if i := members[d.rng.IntN(len(members))]; d.present[i] {
					all = d.appendAround(all, v, d.box(i), directions/2, 0.5, 1)
				}
			}
			all = d.appendScattered(all, d.frames[g].Grow(d.shown), scattered)
			break
		}
	}
	if len(near) == 0 && len(all) == 0 {
		near = append(near, d.bounds)
	}
	if len(near) == 0 {
		return all
	}
	span, mean := near[0], geom.Point{}
	for _, box := range near {
		span, mean = span.Union(box), mean.Add(box.Centre().Scale(1/float64(len(near))))
	}
	d.rng.Shuffle(len(near), func(i, j int) { near[i], near[j] = near[j], near[i] })
	for _, box := range near[:min(len(near), mostCentres)] {
		all = d.appendAround(all, v, box, directions, 1, 2, 4)
	}
	all = d.appendScattered(append(all, mean), span.Grow(2*d.shown+d.parts[v].size.W), scattered)
	return d.appendAround(all, v, span, directions, 2, 6)
}

// appendAround adds rings of positions, whose distances from a box are in edge lengths.
func (d *drawing) appendAround(all []geom.Point, v int, box geom.Rect, directions int, distances ...float64) []geom.Point {
	own, size := d.parts[v].size, box.Size()
	both := geom.Size{W: own.W + size.W, H: own.H + size.H}
	for _, distance := range distances {
		for k := range directions {
			along := compass(k, directions)
			all = append(all, box.Centre().Add(along.Scale(reach(both, along)+max(distance*d.shown, arrange.BoxGap))))
		}
	}
	return all
}

func (d *drawing) appendScattered(all []geom.Point, box geom.Rect, count int) []geom.Point {
	for range count {
		all = append(all, box.Min.Add(geom.Point{X: d.rng.Float64() * box.Size().W, Y: d.rng.Float64() * box.Size().H}))
	}
	return all
}

// insert puts absent leaves at their best spots, each time the one with the most neighbours drawn, and returns their cost.
func (d *drawing) insert(ctx context.Context, leaves []int) (sum float64) {
	for left := slices.Clone(leaves); len(left) > 0; {
		next, most := 0, -1
		for k, v := range left {
			drawn := 0
			for _, i := range d.beside(v) {
				if d.present[i] {
					drawn++
				}
			}
			if drawn > most {
				next, most = k, drawn
			}
		}
		d.steps += len(left)
		var best spot
		if ctx.Err() == nil {
			best = d.bestSpot(left[next])
		} else { // out of time: any place near by will do, as overlaps are removed later
			best.at = rounded(d.candidates(left[next])[0])
		}
		d.put(left[next], best.at)
		sum, left = sum+best.cost, slices.Delete(left, next, next+1)
	}
	return sum
}

// liftAll takes leaves away. It returns where they were, and what they cost.
func (d *drawing) liftAll(leaves []int) (were []geom.Point, sum float64) {
	for _, v := range leaves {
		d.lift(v)
		were, sum = append(were, d.at[v]), sum+d.cost(v, d.at[v], math.Inf(1))
	}
	return were, sum
}

func (d *drawing) putAll(leaves []int, at []geom.Point) {
	for k, v := range leaves {
		d.put(v, at[k])
	}
}

// sweep moves each leaf downhill, and those at fault to a better spot anywhere. It returns the gain.
func (d *drawing) sweep(ctx context.Context, leaves []int, finest float64, budget int) (gain float64) {
	for _, v := range leaves {
		if d.work() > budget || ctx.Err() != nil {
			break
		}
		d.lift(v)
		before := spot{d.at[v], d.cost(v, d.at[v], math.Inf(1))}
		best := d.descend(v, before, finest)
		if best.cost > crossingPrice && finest == coarse {
			best = slices.MinFunc([]spot{best, d.bestSpot(v)}, compareSpots)
		}
		d.put(v, best.at)
		gain += before.cost - best.cost
	}
	return gain
}

// settle sweeps until that gains little.
func (d *drawing) settle(ctx context.Context, leaves []int, finest float64, budget int) {
	const mostSweeps, leastGain = 12, 0.002 // for each leaf
	for range mostSweeps {
		if d.sweep(ctx, leaves, finest, budget) <= leastGain*float64(len(leaves)) {
			return
		}
	}
}

// rebuild takes a few neighbouring free leaves out and inserts them anew, if that is cheaper. This is "ruin and recreate"
// (Schrimpf et al., 2000), which gets out of traps that no single move leaves.
func (d *drawing) rebuild(ctx context.Context, start, budget int) {
	const mostRuined = 8
	ruined, size := []int{start}, 2+d.rng.IntN(mostRuined-1)
	for k := 0; k < len(ruined); k++ {
		beside := d.beside(ruined[k])
		d.rng.Shuffle(len(beside), func(i, j int) { beside[i], beside[j] = beside[j], beside[i] })
		for _, i := range beside {
			if len(ruined) < size && d.parts[i].isLeaf() && d.parts[i].Hold == Free && !slices.Contains(ruined, i) {
				ruined = append(ruined, i)
			}
		}
	}
	were, before := d.liftAll(ruined)
	d.rng.Shuffle(len(ruined), func(i, j int) {
		ruined[i], ruined[j], were[i], were[j] = ruined[j], ruined[i], were[j], were[i]
	})
	after := d.insert(ctx, ruined)
	if after-d.sweep(ctx, ruined, coarse, budget) >= before {
		for _, v := range ruined {
			d.lift(v)
		}
		d.putAll(ruined, were)
	}
}
