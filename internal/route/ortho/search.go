package ortho

import (
	"math"
	"slices"
)

// unreached is the cost of a state that no path has come to.
const unreached = math.MaxFloat64

// A state is a point of the grid and the axis along which a path reached it.
type state struct{ point, axis int }

// A terminal is a state at which a path may start or stop.
type terminal struct {
	state
	gate int
	cost float64
}

func (g *grid) terminals(end *End) (found []terminal) {
	for i := range end.Gates {
		gate := &end.Gates[i]
		axis := gate.axis()
		side := vecOf(gate.At)[axis]
		along, _ := g.between(axis, side, side)
		first, stop := g.between(1-axis, gate.middle()-gate.Play, gate.middle()+gate.Play)
		for line := first; line < stop && along < len(g.lines[axis]); line++ {
			point := along*g.stride(axis) + line*g.stride(1-axis)
			found = append(found, terminal{state{point, axis}, i, gate.Stiffness * math.Abs(g.lines[1-axis][line]-gate.middle())})
			g.turn[point] += solidRate * stub // a wire must meet its gate head on
		}
	}
	return found
}

// search returns the cheapest path for a lifted wire on its grid. Obstacles only cost, so there always is one.
//
// It is Bellman and Ford's method, sweeping along all rows and then all columns. Each sweep settles the paths with one
// more bend, and good paths have few. That is several times faster than A*, whose estimate cannot foresee crossings.
func (r *Router) search(w *wire, margin float64, fine bool) path {
	const mostSweeps, hurriedSweeps = 14, 6
	r.build(w, margin, fine)
	g := &r.grid
	starts, goals := g.terminals(&w.ends[0]), g.terminals(&w.ends[1])
	for axis := range g.cost {
		g.cost[axis] = filled(g.cost[axis], len(g.turn), unreached)
	}
	for _, s := range starts {
		g.cost[s.axis][s.point] = min(g.cost[s.axis][s.point], s.cost)
	}
	var arrival terminal
	least := unreached
	for sweep := range mostSweeps {
		axis := sweep % 2
		if sweep == hurriedSweeps && !fine && r.spent() || !g.bendInto(axis, least) && sweep >= len(g.cost) {
			break
		}
		if axis == 0 {
			g.sweepRows()
		} else {
			g.sweepColumns()
		}
		r.work += len(g.turn)
		for _, goal := range goals {
			if cost := g.cost[goal.axis][goal.point] + goal.cost; cost < least {
				arrival, least = goal, cost
			}
		}
	}
	if least < unreached {
		if p, found := g.pathTo(arrival, starts); found {
			return p
		}
	}
	return w.blindPath() // the coordinates are beyond arithmetic
}

// bendInto lets the paths turn onto an axis, and reports whether that gave any a new cost below limit.
func (g *grid) bendInto(axis int, limit float64) (improved bool) {
	from, to := g.cost[1-axis][:len(g.turn)], g.cost[axis][:len(g.turn)]
	for p, turn := range g.turn {
		if cost := from[p] + turn; cost < to[p] && cost < limit {
			to[p], improved = cost, true
		}
	}
	return improved
}

func (g *grid) sweepRows() {
	cols := len(g.lines[0])
	for start := 0; start < len(g.turn); start += cols {
		cost, step := g.cost[0][start:start+cols], g.step[0][start:start+cols]
		for i := 1; i < len(cost); i++ {
			if via := cost[i-1] + step[i-1]; via < cost[i] {
				cost[i] = via
			}
		}
		for i := len(cost) - 2; i >= 0; i-- {
			if via := cost[i+1] + step[i]; via < cost[i] {
				cost[i] = via
			}
		}
	}
}

func (g *grid) sweepColumns() {
	cols := len(g.lines[0])
	relax := func(from, to, step []float64) {
		from, step = from[:len(to)], step[:len(to)]
		for i := range to {
			if via := from[i] + step[i]; via < to[i] {
				to[i] = via
			}
		}
	}
	cost := g.cost[1]
	for start := 0; start+cols < len(cost); start += cols {
		relax(cost[start:], cost[start+cols:start+2*cols], g.step[1][start:])
	}
	for start := len(cost) - 2*cols; start >= 0; start -= cols {
		relax(cost[start+cols:], cost[start:start+cols], g.step[1][start:])
	}
}

// pathTo follows the falling costs from an arrival back to a start.
func (g *grid) pathTo(arrival terminal, starts []terminal) (p path, found bool) {
	var line []vec
	for s := arrival.state; ; {
		at := [2]int{s.point % len(g.lines[0]), s.point / len(g.lines[0])}
		line = append(line, vec{g.lines[0][at[0]], g.lines[1][at[1]]})
		cost, stride := g.cost[s.axis], g.stride(s.axis)
		if k := slices.IndexFunc(starts, func(t terminal) bool { return t.state == s && t.cost <= cost[s.point] }); k >= 0 {
			slices.Reverse(line)
			return path{corners(line), [2]int{starts[k].gate, arrival.gate}}, true
		}
		previous, least := s, unreached
		offer := func(from state, step float64) {
			if before := g.cost[from.axis][from.point]; before < cost[s.point] && before+step < least {
				previous, least = from, before+step
			}
		}
		if at[s.axis] > 0 {
			offer(state{s.point - stride, s.axis}, g.step[s.axis][s.point-stride])
		}
		if at[s.axis]+1 < len(g.lines[s.axis]) {
			offer(state{s.point + stride, s.axis}, g.step[s.axis][s.point])
		}
		offer(state{s.point, 1 - s.axis}, g.turn[s.point])
		if previous == s {
			return path{}, false
		}
		s = previous
	}
}
