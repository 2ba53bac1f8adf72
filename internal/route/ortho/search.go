package ortho

import (
	"math"
	"slices"

	"icconv/geom"
)

// A state is a point of the grid and the axis along which a path reached it: twice the point's number, plus the axis.
type state = int32

// A frontier is what an A* search knows so far.
type frontier struct {
	cost []float32 // of the best path to each state; 0 if there is none yet, and negative once it is final
	// previous is the state before on that path, or for a path's first state the complement of its gate's index.
	previous []state
	heap     []candidate
	// left[a][i] is the distance from the line i on the axis a to the goal, along that axis.
	left [2][]float32
}

type candidate struct {
	estimate float32
	state    state
}

func (f *frontier) push(c candidate) {
	at := len(f.heap)
	f.heap = append(f.heap, c)
	for at > 0 && f.heap[(at-1)/2].estimate > c.estimate {
		f.heap[at] = f.heap[(at-1)/2]
		at = (at - 1) / 2
	}
	f.heap[at] = c
}

func (f *frontier) pop() candidate {
	top, last := f.heap[0], f.heap[len(f.heap)-1]
	f.heap = f.heap[:len(f.heap)-1]
	heap, at := f.heap, 0
	for child := 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child+1].estimate < heap[child].estimate {
			child++
		}
		if heap[child].estimate >= last.estimate {
			break
		}
		heap[at], at = heap[child], child
	}
	if at < len(heap) {
		heap[at] = last
	}
	return top
}

// A terminal is a state at which a path may start or stop.
type terminal struct {
	state state
	gate  int
	cost  float32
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
			// The 1 keeps every path's cost above 0.
			cost := 1 + gate.Stiffness*math.Abs(g.lines[1-axis][line]-gate.middle())
			found = append(found, terminal{state(2*point + axis), i, float32(cost)})
			g.turn[point] += solidRate * stub // a wire must meet its gate head on
		}
	}
	return found
}

// aim prepares the estimates for a search toward an end.
func (g *grid) aim(end *End) {
	var reach []geom.Point
	for _, gate := range end.Gates {
		aside := gate.Out.Left().Scale(gate.Play)
		reach = append(reach, gate.At.Sub(aside), gate.At.Add(aside))
	}
	goal := boxObstacle(geom.Bounds(reach...).Grow(slack), solid)
	// Among equal paths, this prefers the one that is further on.
	const eagerness = 1.001
	for axis, lines := range g.lines {
		g.left[axis] = g.left[axis][:0]
		for _, at := range lines {
			g.left[axis] = append(g.left[axis], float32(eagerness*max(goal.low[axis]-at, at-goal.high[axis], 0)))
		}
	}
}

// offer notes a path to the state s, which is at the given line on each axis.
func (g *grid) offer(s, previous state, at [2]int, cost float32) {
	if known := g.cost[s]; known != 0 && known <= cost {
		return
	}
	g.cost[s], g.previous[s] = cost, previous
	estimate := cost + g.left[0][at[0]] + g.left[1][at[1]]
	if across := 1 - s&1; g.left[across][at[across]] > 0 {
		estimate += bendCost
	}
	g.push(candidate{estimate, s})
}

func (g *grid) linesOf(s state) [2]int {
	cols := uint32(len(g.lines[0]))
	return [2]int{int(uint32(s>>1) % cols), int(uint32(s>>1) / cols)}
}

// search returns the cheapest path for a lifted wire on its grid. Obstacles only cost, so there always is one.
func (r *Router) search(w *wire, margin float64, fine bool) path {
	r.build(w, margin, fine)
	g := &r.grid
	starts, goals := g.terminals(&w.ends[0]), g.terminals(&w.ends[1])
	g.aim(&w.ends[1])
	g.cost, g.previous, g.heap = zeroed(g.cost, 2*len(g.turn)), zeroed(g.previous, 2*len(g.turn)), g.heap[:0]
	for _, start := range starts {
		g.offer(start.state, ^state(start.gate), g.linesOf(start.state), start.cost)
	}
	arrival := terminal{state: -1, cost: math.MaxFloat32}
	for len(g.heap) > 0 && g.heap[0].estimate < arrival.cost {
		s := g.pop().state
		cost := g.cost[s]
		if cost < 0 {
			continue
		}
		g.cost[s] = -1
		const workPerState = 8
		r.work += workPerState
		at, axis, point := g.linesOf(s), int(s&1), int(s>>1)
		if g.left[0][at[0]] == 0 && g.left[1][at[1]] == 0 {
			for _, goal := range goals {
				if goal.state == s && cost+goal.cost < arrival.cost {
					arrival = terminal{s, goal.gate, cost + goal.cost}
				}
			}
		}
		g.offer(s^1, s, at, cost+bendCost+g.turn[point])
		lines, stride, i := g.lines[axis], g.stride(axis), at[axis]
		if i+1 < len(lines) {
			at[axis] = i + 1
			g.offer(s+state(2*stride), s, at, cost+float32(lines[i+1]-lines[i])+g.extra[axis][point])
		}
		if i > 0 {
			at[axis] = i - 1
			g.offer(s-state(2*stride), s, at, cost+float32(lines[i]-lines[i-1])+g.extra[axis][point-stride])
		}
	}
	if arrival.state < 0 { // the coordinates are beyond arithmetic
		return w.blindPath()
	}
	return g.pathTo(arrival)
}

func (g *grid) pathTo(arrival terminal) path {
	var line []vec
	s := arrival.state
	for ; s >= 0; s = g.previous[s] {
		at := g.linesOf(s)
		line = append(line, vec{g.lines[0][at[0]], g.lines[1][at[1]]})
	}
	slices.Reverse(line)
	return path{corners(line), [2]int{int(^s), arrival.gate}}
}
