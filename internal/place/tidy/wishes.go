package tidy

import (
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/planar/blocks"
)

// What counts as nearly in line.
const (
	edgeSlope   = 0.3  // of an edge against an axis
	rowSlope    = 0.35 // of the line between two vertices that no edge joins
	rowSpan     = 9    // the distance between those, in reaches
	chainBend   = 0.55 // radians, at a vertex with two edges
	throughBend = 0.15 // at a vertex with more
	evenRatio   = 1.3  // of the longest to the shortest edge in a chain that is to be even
)

// A wish is a shape that some vertices nearly have. The cheapest are granted first.
type wish struct {
	vertices []int
	shape    shape
	cost     float64
}

// The cost of a wish is the farthest that it moves a vertex, times one of these. People notice a slightly slanted
// edge most.
const (
	runCost      = 0.1 // a whole row or column of edges
	edgeCost     = 0.4
	chainCost    = 0.5
	fanCost      = 0.05
	arrowFanCost = 0.7 // those leaves look as good in a row
	rowCost      = 1
	centredCost  = 2
	spacingCost  = 3
)

type wishList struct {
	*drawing
	all []wish
}

// add files a wish unless it is out of reach.
func (l *wishList) add(s shape, price float64, vertices ...int) bool {
	l.scratch = l.scratch[:0]
	for _, v := range vertices {
		l.scratch = append(l.scratch, l.at[v])
	}
	s.impose(l.scratch)
	farthest := 0.0
	for i, v := range vertices {
		farthest = max(farthest, l.scratch[i].Sub(l.at[v]).Len())
	}
	if farthest < l.reach {
		l.all = append(l.all, wish{vertices, s, price * farthest})
	}
	return farthest < l.reach
}

// wishes returns batches of equal cost, cheapest first. Granting a batch at once keeps a symmetric drawing so.
func (d *drawing) wishes() (batches [][]wish) {
	const sameCost, largestBatch = 0.01, 8
	l := &wishList{drawing: d}
	for axis := range 2 {
		l.addEdges(axis)
		l.addRows(axis)
		l.addCentres(axis)
	}
	l.addChains()
	l.addFans()
	sortBy(l.all, func(w wish) float64 { return w.cost })
	for rest := l.all; len(rest) > 0; {
		size := 1
		for size < min(len(rest), largestBatch) && rest[size].cost-rest[0].cost < sameCost {
			size++
		}
		batches, rest = append(batches, rest[:size]), rest[size:]
	}
	return batches
}

// offsets returns how far v is from u on the given axis, and on the other.
func (d *drawing) offsets(u, v, axis int) (off, along float64) {
	between := d.at[v].Sub(d.at[u])
	return *coordinate(&between, axis), *coordinate(&between, 1-axis)
}

// halts reports whether putting u and v in line would stop an arrow between them that clearly advances along the flow.
func (d *drawing) halts(u, v, axis int) bool {
	const clearSlope = 0.1
	if len(d.around[u]) > len(d.around[v]) {
		u, v = v, u
	}
	off, along := d.offsets(u, v, axis)
	return slices.ContainsFunc(d.around[u], func(a arm) bool {
		return a.to == v && float64(senseFrom(d.Problem, a.edge, u))*off**coordinate(&d.Flow, axis) > clearSlope*math.Abs(along)
	})
}

// addEdges wishes the nearly upright or level edges exactly so, singly and in connected runs.
func (l *wishList) addEdges(axis int) {
	var near [][2]int
	for e, ends := range l.Graph.Edges {
		off, along := l.offsets(ends[0], ends[1], axis)
		ports := l.Needs(e).Ports
		if math.Abs(off) < edgeSlope*math.Abs(along) && !l.halts(ends[0], ends[1], axis) && math.Abs(*coordinate(&ports[0].At, axis)-*coordinate(&ports[1].At, axis)) < 1 {
			near = append(near, ends)
			l.add(inLine{axis}, edgeCost, ends[0], ends[1])
		}
	}
	for _, run := range blocks.Components(blocks.Neighbours(l.Graph.N, near)) {
		if len(run) > 2 {
			l.add(inLine{axis}, runCost, run...)
		}
	}
}

// addRows wishes each vertex in line with the next one on either side.
func (l *wishList) addRows(axis int) {
	const mostTried = 200
	order := make([]int, l.Graph.N)
	for v := range order {
		order[v] = v
	}
	sortBy(order, func(v int) float64 { return *coordinate(&l.at[v], axis) })
	next := make([][2]int, len(order)) // by vertex and side, plus 1
	offer := func(u, v int, along float64) {
		slot := &next[u][0]
		if along > 0 {
			slot = &next[u][1]
		}
		if _, known := l.offsets(u, max(*slot-1, 0), axis); *slot == 0 || math.Abs(along) < math.Abs(known) {
			*slot = v + 1
		}
	}
	for i, u := range order {
		for _, v := range order[i+1 : min(i+mostTried, len(order))] {
			off, along := l.offsets(u, v, axis)
			if off > 1.2*l.reach {
				break
			}
			if off < rowSlope*math.Abs(along) && math.Abs(along) < rowSpan*l.reach+l.Sizes[u].W+l.Sizes[v].W {
				offer(u, v, along)
				offer(v, u, -along)
			}
		}
	}
	for u, sides := range next {
		for side, slot := range sides {
			if v := slot - 1; v >= 0 && (u < v || next[v][1-side] != u+1) && !l.halts(u, v, axis) {
				l.add(inLine{axis}, rowCost, u, v)
			}
		}
	}
}

// addCentres wishes a vertex midway between the outer two of its neighbours on one side, if they are about in line.
func (l *wishList) addCentres(axis int) {
	for v, arms := range l.around {
		for _, sign := range [2]float64{1, -1} {
			var side []int
			for _, a := range arms {
				if _, along := l.offsets(v, a.to, axis); sign*along > l.reach {
					side = append(side, a.to)
				}
			}
			if len(side) != 2 && len(side) != 3 {
				continue
			}
			sortBy(side, func(u int) float64 { return *coordinate(&l.at[u], axis) })
			first, last := side[0], side[len(side)-1]
			if _, along := l.offsets(first, last, axis); math.Abs(along) < l.reach {
				l.add(centred{axis}, centredCost, v, first, last)
			}
		}
	}
}

// onward returns the arm by which a nearly straight line that reaches v from u goes on.
func (d *drawing) onward(u, v int) (arm, bool) {
	const mostArms = 6
	arms, bend := d.around[v], throughBend
	if len(arms) == 2 {
		bend = chainBend
	}
	heading := d.at[v].Sub(d.at[u]).Unit()
	best, straightest := arm{}, math.Cos(bend)
	for i := 0; i < len(arms) && len(arms) <= mostArms; i++ {
		if cos := d.at[arms[i].to].Sub(d.at[v]).Unit().Dot(heading); cos > straightest {
			best, straightest = arms[i], cos
		}
	}
	return best, straightest > math.Cos(bend)
}

// addChains follows each nearly straight path from one end. A ring has no end, and stays round.
func (l *wishList) addChains() {
	used := make([]bool, len(l.Graph.Edges))
	for v, arms := range l.around {
		for _, a := range arms {
			if _, continues := l.onward(a.to, v); continues {
				continue
			}
			path := []int{v}
			for more := true; more && !used[a.edge]; {
				used[a.edge], path = true, append(path, a.to)
				a, more = l.onward(path[len(path)-2], a.to)
			}
			l.addChain(path)
		}
	}
}

// addChain wishes a path straight and even. If that is out of reach, it is cut where it strays farthest.
func (l *wishList) addChain(path []int) {
	if len(path) < 3 {
		return
	}
	first, last := l.at[path[0]], l.at[path[len(path)-1]]
	stations, even := make([]float64, len(path)), make([]float64, len(path))
	shortest, longest, total := math.Inf(1), 0.0, 0.0
	cut, strayed := 1, 0.0
	for i := 1; i < len(path); i++ {
		length := l.at[path[i]].Sub(l.at[path[i-1]]).Len()
		stations[i], shortest, longest = stations[i-1]+length, min(shortest, length), max(longest, length)
		total += stations[i]
		if off := l.at[path[i]].DistanceToSegment(first, last); off > strayed && i < len(path)-1 {
			cut, strayed = i, off
		}
	}
	for i := range stations {
		stations[i], even[i] = stations[i]-total/float64(len(path)), float64(i)-float64(len(path)-1)/2
	}
	switch {
	case longest < evenRatio*shortest && l.add(straight{even}, l.chainPrice(path), path...):
	case l.add(straight{stations}, chainCost, path...):
	default:
		l.addChain(path[:cut+1])
		l.addChain(path[cut:])
	}
}

// chainPrice is higher for a path through junctions, whose vertices have other things to line up with.
func (d *drawing) chainPrice(path []int) float64 {
	if slices.ContainsFunc(path[1:len(path)-1], func(v int) bool { return len(d.around[v]) > 2 }) {
		return spacingCost
	}
	return chainCost
}

// addFans wishes equal edges for the equal leaves of a vertex, and equal angles if nothing lies between them.
func (l *wishList) addFans() {
	for v, arms := range l.around {
		isLeaf := func(a arm) bool { return len(l.around[a.to]) == 1 && l.Needs(a.edge).Length == 0 }
		start := slices.IndexFunc(arms, func(a arm) bool { return !isLeaf(a) })
		if start < 0 {
			start = widestGap(len(arms), func(i int) geom.Point { return l.at[arms[i].to].Sub(l.at[v]) })
		}
		vertices, runs, wasLeaf := []int{v}, 0, false
		for i := range arms {
			a := arms[(start+i)%len(arms)]
			equal := isLeaf(a) && (len(vertices) == 1 || similar(l.Sizes[a.to], l.Sizes[vertices[1]]))
			if equal {
				vertices = append(vertices, a.to)
			}
			if equal && !wasLeaf {
				runs++
			}
			wasLeaf = equal
		}
		if len(vertices) <= 2 {
			continue
		}
		price := fanCost
		if l.Needs(l.around[vertices[1]][0].edge).Sense() != 0 {
			price = arrowFanCost
		}
		switch {
		case len(vertices) > len(arms) && l.add(fan{even: true, whole: true}, price, vertices...):
		case runs == 1 && l.add(fan{even: true}, price, vertices...):
		default:
			l.add(fan{}, price, vertices...)
		}
	}
}

// widestGap returns which of some counter-clockwise directions comes after the widest angle.
func widestGap(count int, direction func(i int) geom.Point) (after int) {
	widest := 0.0
	for i := range count {
		if gap := turnBetween(direction((i+count-1)%count), direction(i)); gap > widest {
			after, widest = i, gap
		}
	}
	return after
}

func similar(a, b geom.Size) bool {
	const ratio = 1.5
	return max(a.W, b.W) <= ratio*min(a.W, b.W) && max(a.H, b.H) <= ratio*min(a.H, b.H)
}
