package readable

import "math"

// An estimator judges embeddings without drawing them.
type estimator struct {
	part         *part
	depth, order []int
	entry        []int // by face: a dart with it on the right and a face nearer the outside on the left
	load         []float64
}

// crowding estimates how much an embedding squeezes into short cycles. Each inner face needs
// room in proportion to its length, and passes that need outwards through its sides, together
// with the needs of the faces it encloses. The cost is the sum of the squares of what the
// edges carry.
func (c *estimator) crowding(g *planeMap, f *faces) float64 {
	outer := f.of[g.outer]
	c.depth, c.load = filled(c.depth, f.count(), -1), filled(c.load, f.count(), 0)
	c.entry = resized(c.entry, f.count())
	c.depth[outer], c.order = 0, append(c.order[:0], outer)
	for i := 0; i < len(c.order); i++ {
		for _, d := range f.walk(c.order[i]) {
			if beyond := f.of[d^1]; c.depth[beyond] < 0 {
				c.depth[beyond], c.entry[beyond] = c.depth[c.order[i]]+1, d
				c.order = append(c.order, beyond)
			}
		}
	}
	var cost float64
	for i := len(c.order) - 1; i > 0; i-- {
		face := c.order[i]
		exits, load := 0.0, c.load[face]-2
		for _, d := range f.walk(face) {
			load += g.share(d)
			if c.depth[f.of[d^1]] < c.depth[face] {
				exits += g.share(d)
			}
		}
		load = max(load, c.load[face]+0.3)
		cost += load * load / exits
		for _, d := range f.walk(face) {
			if beyond := f.of[d^1]; c.depth[beyond] < c.depth[face] {
				c.load[beyond] += load / exits * g.share(d)
			}
		}
	}
	return math.Log(cost+float64(g.n)) + c.againstFlow(g, f) + portCost*c.part.againstPorts(g) + bentCost*float64(c.bent(g, f))
}

// portCost is that of one edge out of the order of its ports: as much as a quite crowded embedding.
const portCost = 0.5

// bentCost outweighs any crowding.
const bentCost = 100

// bent counts the edges that cannot be straight: an edge between two neighbouring ends of a crossing forms a triangle
// with the crossing, and the corner between those ends must lie inside it.
func (c *estimator) bent(g *planeMap, f *faces) (count int) {
	for j := range g.crossings() {
		for arm, i := g.arm(j), 0; i < 4; arm, i = g.next[arm], i+1 {
			side := g.next[arm^1]
			for side != arm^1 && g.head(side) != g.head(g.next[arm]) {
				side = g.next[side]
			}
			inside := side == arm^1
			for face := f.of[arm]; c.depth[face] > 0 && side != arm^1; face = f.of[c.entry[face]] {
				if e := c.entry[face] / 2; e == side/2 || e == arm/2 || e == g.next[arm]/2 {
					inside = !inside
				}
			}
			if !inside {
				count++
			}
		}
	}
	return count
}

// share is the part of an edge that dart d covers.
func (g *planeMap) share(d int) float64 {
	if g.tail[d] >= g.n || g.head(d) >= g.n {
		return 0.6
	}
	return 1
}

// againstFlow counts what no upward drawing has: vertices at which incoming and outgoing edges
// alternate.
func (c *estimator) againstFlow(g *planeMap, f *faces) float64 {
	if !c.part.directed {
		return 0
	}
	var turns, sourceOutside, sinkOutside float64
	for d := range g.tail {
		if c.part.outward(g, d)*c.part.outward(g, g.next[d]) < 0 {
			turns++
		}
	}
	for _, d := range f.walk(f.of[g.outer]) {
		if v := g.tail[d]; v < g.n && c.part.source[v] {
			sourceOutside = 1
		} else if v < g.n && c.part.sink[v] {
			sinkOutside = 1
		}
	}
	return turns*2/float64(g.n) - 0.3*(sourceOutside+sinkOutside)
}

// anneal returns the least crowded embedding, among those with the fewest crossings, on a
// random walk from start that cools from the given temperature.
func (w *worker) anneal(start *planeMap, steps int, heat float64) (*planeMap, float64) {
	const crossingCost = 0.25
	best, now, trial := start.clone(), start.clone(), new(planeMap)
	nowFaces, trialFaces := &w.traced[0], &w.traced[1]
	nowFaces.trace(now)
	cost := w.estimator.crowding(now, nowFaces)
	bestCost := cost
	for step := range steps {
		if step%16 == 0 && w.ctx.Err() != nil {
			break
		}
		trial.copyFrom(now)
		if w.mover.change(trial, nowFaces, best.crossings()+1).kind == movedNothing {
			continue
		}
		trialFaces.trace(trial)
		trialCost := w.estimator.crowding(trial, trialFaces)
		rise := trialCost - cost + crossingCost*float64(trial.crossings()-now.crossings())
		if trial.crossings() >= best.crossings() && rise > w.rng.ExpFloat64()*heat*float64(steps-step)/float64(steps) {
			continue
		}
		now, trial, nowFaces, trialFaces, cost = trial, now, trialFaces, nowFaces, trialCost
		if now.crossings() < best.crossings() || now.crossings() == best.crossings() && cost <= bestCost {
			best.copyFrom(now)
			bestCost = cost
		}
	}
	return best, bestCost
}
