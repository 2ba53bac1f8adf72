package flow

import "slices"

// An arc is an edge between two classes of nodes that share a row.
type arc struct{ from, to, edge int }

// waysBack returns the arcs to turn so that no cycle is left. An author writes a diagram from its start onwards, so a
// way back leads to where a depth-first walk in written order has already been, and is written late. The smallest such
// set would often cut the way forward instead.
func waysBack(classes int, arcs []arc) []int {
	out, entered := make([][]int, classes), make([]bool, classes)
	var sources, written, tails []int
	for i, a := range arcs {
		out[a.from], entered[a.to], tails = append(out[a.from], i), true, append(tails, a.from)
	}
	for c := range classes {
		written = append(written, c)
		if !entered[c] {
			sources = append(sources, c)
		}
	}
	best := backArcs(arcs, out, append(sources, written...))
	if len(best) == 0 {
		return nil
	}
	// Graphviz takes a node's edges in the order of their heads.
	byHead := make([][]int, classes)
	for c := range out {
		byHead[c] = slices.Clone(out[c])
		slices.SortStableFunc(byHead[c], func(i, j int) int { return arcs[i].to - arcs[j].to })
	}
	lateness := func(back []int) (sum int) {
		for _, i := range back {
			sum += i
		}
		return sum
	}
	for _, other := range [][]int{backArcs(arcs, out, written), backArcs(arcs, out, tails), backArcs(arcs, byHead, written)} {
		if len(other) < len(best) || len(other) == len(best) && lateness(other) > lateness(best) {
			best = other
		}
	}
	if other := outwards(arcs, out, append(sources, tails...)); len(other) <= len(best) && depth(classes, arcs, other) < depth(classes, arcs, best) {
		return other
	}
	return best
}

// outwards is waysBack with each two-way pair pointing away from the start. Depth first, those would string all that they
// join into one long path.
func outwards(arcs []arc, out [][]int, starts []int) (back []int) {
	met, exists := make([]int, len(out)), make(map[[2]int]bool, len(arcs))
	for _, a := range arcs {
		exists[[2]int{a.from, a.to}] = true
	}
	count := 0
	for _, start := range starts {
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			if c := queue[0]; met[c] == 0 {
				count++
				met[c] = count
				for _, i := range out[c] {
					queue = append(queue, arcs[i].to)
				}
			}
		}
	}
	turned, turnedOut := slices.Clone(arcs), make([][]int, len(out))
	for i, a := range arcs {
		if exists[[2]int{a.to, a.from}] && met[a.to] < met[a.from] {
			turned[i].turn()
		}
		turnedOut[turned[i].from] = append(turnedOut[turned[i].from], i)
	}
	for _, i := range backArcs(turned, turnedOut, starts) {
		turned[i].turn()
	}
	for i := range arcs {
		if turned[i] != arcs[i] {
			back = append(back, i)
		}
	}
	return back
}

func (a *arc) turn() { a.from, a.to = a.to, a.from }

// depth returns the length of the longest path once some arcs are turned.
func depth(classes int, arcs []arc, back []int) int {
	arcs = slices.Clone(arcs)
	for _, i := range back {
		arcs[i].turn()
	}
	next, waiting, row := make([][]int, classes), make([]int, classes), make([]int, classes)
	for _, a := range arcs {
		next[a.from] = append(next[a.from], a.to)
		waiting[a.to]++
	}
	var ready []int
	for c, count := range waiting {
		if count == 0 {
			ready = append(ready, c)
		}
	}
	for ; len(ready) > 0; ready = ready[1:] {
		for _, c := range next[ready[0]] {
			row[c], waiting[c] = max(row[c], row[ready[0]]+1), waiting[c]-1
			if waiting[c] == 0 {
				ready = append(ready, c)
			}
		}
	}
	return slices.Max(row)
}

func backArcs(arcs []arc, out [][]int, starts []int) (back []int) {
	next, open, seen := make([]int, len(out)), make([]bool, len(out)), make([]bool, len(out))
	for _, start := range starts {
		if seen[start] {
			continue
		}
		seen[start], open[start] = true, true
		for path := []int{start}; len(path) > 0; {
			c := path[len(path)-1]
			if next[c] == len(out[c]) {
				open[c], path = false, path[:len(path)-1]
				continue
			}
			i := out[c][next[c]]
			next[c]++
			if to := arcs[i].to; open[to] {
				back = append(back, i)
			} else if !seen[to] {
				seen[to], open[to], path = true, true, append(path, to)
			}
		}
	}
	return back
}

// reaches reports whether directed edges lead from one node to another.
func reaches(successors [][]int, from, to int) bool {
	seen := map[int]bool{from: true}
	for queue := []int{from}; len(queue) > 0 && !seen[to]; queue = queue[1:] {
		for _, v := range successors[queue[0]] {
			if !seen[v] {
				seen[v], queue = true, append(queue, v)
			}
		}
	}
	return seen[to]
}
