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
	return best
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
