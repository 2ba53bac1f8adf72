// Package simple serves the formats that hold simple graphs and their embeddings: it reduces
// a diagram to one, says what that loses, and finds the structural faults of one that was read.
package simple

import (
	"fmt"
	"slices"

	"icconv/diagram"
)

// Neighbours returns each node's distinct neighbours in the order of d's edges.
// Loops and edges that end on groups are left out.
func Neighbours(d *diagram.Diagram) [][]int {
	degree := make([]int, len(d.Nodes))
	for i := range d.Edges {
		if e := &d.Edges[i]; joinsTwoNodes(e) {
			degree[e.Source]++
			degree[e.Target]++
		}
	}
	around := Lists(degree)
	for i := range d.Edges {
		if e := &d.Edges[i]; joinsTwoNodes(e) {
			around[e.Source] = append(around[e.Source], int(e.Target))
			around[e.Target] = append(around[e.Target], int(e.Source))
		}
	}
	seenFrom := make([]int, len(around))
	for u := range around {
		around[u] = slices.DeleteFunc(around[u], func(v int) bool {
			seen := seenFrom[v] == u+1
			seenFrom[v] = u + 1
			return seen
		})
	}
	return around
}

func joinsTwoNodes(e *diagram.Edge) bool {
	return e.Source >= 0 && e.Target >= 0 && e.Source != e.Target
}

// Lists returns empty lists of the given capacities, cut from one allocation.
func Lists(capacities []int) [][]int {
	total := 0
	for _, c := range capacities {
		total += c
	}
	store, lists := make([]int, total), make([][]int, len(capacities))
	for i, c := range capacities {
		lists[i], store = store[:0:c], store[c:]
	}
	return lists
}

// A Fault is a broken rule at item Index of list List, where the lists are those of a
// rotation, or the crossings or matching edges with their ends as items.
type Fault struct {
	List, Index int
	Message     string
}

func fault(list, index int, format string, args ...any) *Fault {
	return &Fault{list, index, fmt.Sprintf(format, args...)}
}

// RotationFault finds a loop, a repeated neighbour or an edge listed at one end only.
func RotationFault(nodes []diagram.Node, order [][]int) *Fault {
	mark, listedBy := make([]int, len(order)), make([]int, len(order))
	for u, around := range order {
		for i, v := range around {
			if v == u {
				return fault(u, i, "%.60q lists itself: a rotation cannot hold a loop", nodes[u].ID)
			}
			if mark[v] == u+1 {
				return fault(u, i, "%.60q lists %.60q twice: a rotation cannot hold parallel edges", nodes[u].ID, nodes[v].ID)
			}
			mark[v] = u + 1
			listedBy[v]++
		}
	}
	listers := Lists(listedBy)
	for u, around := range order {
		for _, v := range around {
			listers[v] = append(listers[v], u)
		}
	}
	clear(mark)
	for u, around := range order {
		for _, v := range listers[u] {
			mark[v] = u + 1
		}
		for i, v := range around {
			if mark[v] != u+1 {
				return fault(u, i, "one-sided rotation: %.60q lists %.60q, but %.60[2]q does not list %.60[1]q", nodes[u].ID, nodes[v].ID)
			}
		}
	}
	return nil
}

// MatchingFault finds a matching edge that is a loop, shares a vertex with another, or is in the rotation already.
func MatchingFault(nodes []diagram.Node, order [][]int, matching [][2]int) *Fault {
	matched := make([]bool, len(nodes))
	for i, e := range matching {
		if e[0] == e[1] {
			return fault(i, 1, "not a matching: an edge joins %.60q to itself", nodes[e[0]].ID)
		}
		for end, v := range e {
			if matched[v] {
				return fault(i, end, "not a matching: two of its edges share the vertex %.60q", nodes[v].ID)
			}
			matched[v] = true
		}
		if slices.Contains(order[e[0]], e[1]) {
			return fault(i, 0, "the matching edge %.60q -- %.60q is already in the rotation", nodes[e[0]].ID, nodes[e[1]].ID)
		}
	}
	return nil
}

// CrossingFault finds crossings that share a vertex, or that name an edge which is neither in around nor in matching.
func CrossingFault(nodes []diagram.Node, around [][]int, matching [][2]int, crossings []diagram.Crossing) *Fault {
	if len(crossings) == 0 {
		return nil
	}
	partner, usedBy := make([]int, len(nodes)), make([]int, len(nodes)) // both count from 1
	for _, e := range matching {
		partner[e[0]], partner[e[1]] = e[1]+1, e[0]+1
	}
	for i, c := range crossings {
		for j, e := range c {
			if partner[e[0]] != e[1]+1 && !slices.Contains(around[e[0]], e[1]) {
				return fault(i, 2*j, "the crossing names %.60q -- %.60q, which is not an edge", nodes[e[0]].ID, nodes[e[1]].ID)
			}
			for end, v := range e {
				if usedBy[v] == i+1 {
					return fault(i, 2*j+end, "the two edges of a crossing share the vertex %.60q", nodes[v].ID)
				}
				if usedBy[v] != 0 {
					return fault(i, 2*j+end, "crossings %d and %d share the vertex %.60q, so the drawing would not be IC-planar", usedBy[v], i+1, nodes[v].ID)
				}
				usedBy[v] = i + 1
			}
		}
	}
	return nil
}
