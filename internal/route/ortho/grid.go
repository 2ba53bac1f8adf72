package ortho

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
)

// A search sees this far beyond the box around a wire's ends: at first, and when it tries to do better.
const (
	firstMargin = 45
	widerMargin = 110
)

// The most lines along each axis, those at gates aside. They bound the work for a long wire.
const (
	mostLines     = 48
	mostFineLines = 110
)

// A grid is the graph that one search runs on. Its slices are kept from one search to the next.
type grid struct {
	// lines[a] are the rising coordinates on the axis a.
	lines [2][]float64
	// below[a] finds a coordinate among lines[a].
	below [2]ruler
	// step[a][p] is the cost of going from the point p to the next along the axis a, and turn[p] that of a bend at p.
	step [2][]float64
	turn []float64
	// cost[a][p] is that of the best path so far that reaches p along the axis a.
	cost [2][]float64
	// tolls[a] and rates[a] hold changes in the cost of a step along the axis a: the toll changes from one line to the
	// next, and the rate for each point of length from one step to the next. So an obstacle is charged in constant time.
	tolls, rates [2][]float64

	obstacles []obstacle
	taken     []bool
}

// stride returns the difference between the numbers of two neighbouring points along an axis.
func (g *grid) stride(axis int) int {
	if axis == 0 {
		return 1
	}
	return len(g.lines[0])
}

// between returns the range of the lines on an axis whose coordinates are from low to high.
func (g *grid) between(axis int, low, high float64) (first, end int) {
	return g.below[axis].count(low - slack), g.below[axis].count(high + slack)
}

// A ruler tells in about constant time how many of some rising marks are below a coordinate.
type ruler struct {
	marks []float64
	scale float64
	// before[k] is the number of marks before the k-th of some equal intervals from the first mark to the last.
	before []int32
}

func (r *ruler) set(marks []float64) {
	const intervalsPerMark = 4
	r.marks, r.before = marks, filled(r.before, intervalsPerMark*len(marks)+1, 0)
	r.scale = float64(len(r.before)-1) / max(marks[len(marks)-1]-marks[0], 1)
	count := 0
	for k := range r.before {
		for count < len(marks) && (marks[count]-marks[0])*r.scale < float64(k) {
			count++
		}
		r.before[k] = int32(count)
	}
}

func (r *ruler) count(limit float64) int {
	interval := (limit - r.marks[0]) * r.scale
	if !(interval > 0) {
		return 0
	}
	count := int(r.before[len(r.before)-1])
	if interval < float64(len(r.before)) {
		count = int(r.before[int(interval)])
	}
	for count < len(r.marks) && r.marks[count] < limit {
		count++
	}
	return count
}

// filled returns s with n elements of the given value, reusing its memory.
func filled[T any](s []T, n int, value T) []T {
	s = slices.Grow(s[:0], n)[:n]
	for i := range s {
		s[i] = value
	}
	return s
}

// build makes the grid for a wire. A fine grid has lines everywhere, to find the gaps that the obstacles do not suggest.
func (r *Router) build(w *wire, margin float64, fine bool) {
	g := &r.grid
	window := w.ends[0].Box.Union(w.ends[1].Box).Grow(margin)
	g.obstacles = g.obstacles[:0]
	r.near(w, window.Grow(clearance), func(o *obstacle) { g.obstacles = append(g.obstacles, *o) })
	for axis := range g.lines {
		g.lines[axis] = g.lines[axis][:0]
		g.addGateLines(w, axis)
		g.addOpenLines(axis, vecOf(window.Min)[axis], vecOf(window.Max)[axis], fine)
		slices.Sort(g.lines[axis])
		g.lines[axis] = slices.CompactFunc(g.lines[axis], func(a, b float64) bool { return math.Abs(a-b) < slack/2 })
		g.below[axis].set(g.lines[axis])
	}
	points := len(g.lines[0]) * len(g.lines[1])
	g.turn = filled(g.turn, points, bendCost)
	for axis := range g.lines {
		g.step[axis], g.tolls[axis], g.rates[axis] = filled(g.step[axis], points, 0), filled(g.tolls[axis], points, 0), filled(g.rates[axis], points, 0)
	}
	for i := range g.obstacles {
		for axis := range g.lines {
			if o := &g.obstacles[i]; o.isLine() && o.axis != axis {
				g.chargeCrossing(o, axis, w.toll(o))
			} else {
				g.chargePassing(o, axis)
			}
		}
	}
	g.sumCharges(0)
	g.sumCharges(1)
	for k := range w.ends {
		for i := range w.ends[k].Gates {
			g.chargeStub(&w.ends[k].Gates[i])
		}
	}
	const workPerPoint, workPerObstacle = 3, 16
	r.work += workPerPoint*points + workPerObstacle*len(g.obstacles)
}

// addGateLines adds the coordinates on an axis at which a wire may end or first turn.
func (g *grid) addGateLines(w *wire, axis int) {
	add := func(at ...float64) { g.lines[axis] = append(g.lines[axis], at...) }
	for k := range w.ends {
		for i := range w.ends[k].Gates {
			gate := &w.ends[k].Gates[i]
			at := vecOf(gate.At)[axis]
			add(at)
			if gate.axis() == axis {
				add(at + stub*vecOf(gate.Out)[axis])
				continue
			}
			g.addFreePlaces(gate)
			// A straight wire needs a line through both gates.
			for _, other := range w.ends[1-k].Gates {
				low, high := max(at-gate.Play, other.middle()-other.Play), min(at+gate.Play, other.middle()+other.Play)
				if k == 0 && other.Out == gate.Out.Scale(-1) && low <= high {
					add((low + high) / 2)
				}
			}
		}
	}
	from, to := w.ends[0].Box, w.ends[1].Box
	if low, high := min(vecOf(from.Max)[axis], vecOf(to.Max)[axis]), max(vecOf(from.Min)[axis], vecOf(to.Min)[axis]); low < high {
		add((low + high) / 2)
	}
}

// addFreePlaces adds a line in each of the widest gaps between the wires that pass a gate already.
func (g *grid) addFreePlaces(gate *Gate) {
	const mostGaps = 4
	axis := gate.axis()
	side, low, high := vecOf(gate.At)[axis], gate.middle()-gate.Play, gate.middle()+gate.Play
	var used []float64
	for i := range g.obstacles {
		o := &g.obstacles[i]
		if at := o.low[1-axis]; o.kind == track && o.axis == axis && low-Pitch < at && at < high+Pitch &&
			o.low[axis] <= side+overhang && side-overhang <= o.high[axis] {
			used = append(used, at)
		}
	}
	if used == nil {
		return
	}
	slices.Sort(used)
	add := func(at float64) { g.lines[1-axis] = append(g.lines[1-axis], max(low, min(at, high))) }
	add(used[0] - Pitch)
	add(used[len(used)-1] + Pitch)
	var gaps [][2]float64
	for i := 1; i < len(used); i++ {
		gaps = append(gaps, [2]float64{used[i-1], used[i]})
	}
	slices.SortStableFunc(gaps, func(a, b [2]float64) int { return cmp.Compare(b[1]-b[0], a[1]-a[0]) })
	for _, gap := range gaps[:min(len(gaps), mostGaps)] {
		add((gap[0] + gap[1]) / 2)
	}
}

// addOpenLines adds coordinates from low to high that pass the obstacles at their berth: at most one in each of a
// bounded number of strips, with boxes served first.
func (g *grid) addOpenLines(axis int, low, high float64, fine bool) {
	width := max((high-low)/mostLines, Pitch/2)
	if fine {
		width = max((high-low)/mostFineLines, LeastPitch)
	}
	g.taken = filled(g.taken, mostFineLines+1, false)
	add := func(at float64) {
		if strip := (at - low) / width; strip >= 0 && at <= high && strip < float64(len(g.taken)) && !g.taken[int(strip)] {
			g.taken[int(strip)] = true
			g.lines[axis] = append(g.lines[axis], at)
		}
	}
	for _, tracks := range [2]bool{false, true} {
		for i := range g.obstacles {
			if o := &g.obstacles[i]; (o.kind == track) == tracks && !(o.isLine() && o.axis == axis) {
				if o.mergeable {
					add(o.low[axis])
					continue
				}
				add(o.low[axis] - o.berth())
				add(o.high[axis] + o.berth())
			}
		}
	}
	for strip := 0; fine && strip < mostFineLines; strip++ {
		add(low + width*(float64(strip)+0.5))
	}
}

// chargeCrossing charges the steps along an axis that cross the line o.
func (g *grid) chargeCrossing(o *obstacle, axis int, toll float64) {
	step := g.below[axis].count(o.low[axis]) - 1
	first, end := g.between(1-axis, o.low[1-axis], o.high[1-axis])
	if step < 0 || first == end {
		return
	}
	tolls, stride := g.tolls[axis][step*g.stride(axis):], g.stride(1-axis)
	tolls[first*stride] += toll
	if end < len(g.lines[1-axis]) {
		tolls[end*stride] -= toll
	}
}

// chargePassing charges the steps along an axis that run in or beside o.
func (g *grid) chargePassing(o *obstacle, axis int) {
	first, end := g.between(1-axis, o.low[1-axis]-o.berth(), o.high[1-axis]+o.berth())
	if first == end {
		return
	}
	from, to := o.extent(axis)
	stops, stride := g.lines[axis], g.stride(axis)
	// The steps from the stop enter to the stop leave lie wholly beside o, and one more at each end does in part.
	enter, leave := g.below[axis].count(from), g.below[axis].count(to)-1
	if enter == len(stops) || leave < 0 {
		return
	}
	for line := first; line < end; line++ {
		start := line * g.stride(1-axis)
		rate, steps, rates := o.rate(axis, g.lines[1-axis][line]), g.step[axis][start:], g.rates[axis][start:]
		if enter > leave {
			steps[leave*stride] += rate * (to - from)
			continue
		}
		if enter > 0 {
			steps[(enter-1)*stride] += rate * (stops[enter] - from)
		}
		rates[enter*stride] += rate
		rates[leave*stride] -= rate
		steps[leave*stride] += rate * (to - stops[leave])
	}
}

// sumCharges completes the costs of the steps along an axis.
func (g *grid) sumCharges(axis int) {
	stops, along, across := g.lines[axis], g.stride(axis), g.stride(1-axis)
	steps, tolls, rates := g.step[axis], g.tolls[axis], g.rates[axis]
	for line := range g.lines[1-axis] {
		rate := 1.0
		for i, p := 0, line*across; i+1 < len(stops); i, p = i+1, p+along {
			if line > 0 {
				tolls[p] += tolls[p-across]
			}
			rate += rates[p]
			steps[p] += tolls[p] + rate*(stops[i+1]-stops[i])
		}
	}
}

// chargeStub charges the bends that are too close to a gate.
func (g *grid) chargeStub(gate *Gate) {
	aside := gate.Out.Left().Scale(gate.Play)
	zone := geom.Bounds(gate.At.Sub(aside), gate.At.Add(aside).Add(gate.Out.Scale(stub)))
	left, right := g.between(0, zone.Min.X, zone.Max.X)
	bottom, top := g.between(1, zone.Min.Y, zone.Max.Y)
	for row := bottom; row < top; row++ {
		for col := left; col < right; col++ {
			g.turn[row*g.stride(1)+col] += gate.stubCost(vec{g.lines[0][col], g.lines[1][row]})
		}
	}
}
