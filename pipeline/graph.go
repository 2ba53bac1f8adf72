package pipeline

import (
	"slices"

	"icconv/diagram"
	"icconv/icplanar"
	"icconv/internal/grid/exact"
	"icconv/internal/limits"
)

// validate checks the indices of a diagram that a caller may have built by hand.
func validate(d *diagram.Diagram) error {
	bad := func(what string) error {
		return fault(d, diagram.ErrMalformed, "the diagram is inconsistent: %s", what)
	}
	isNode := func(v int) bool { return v >= 0 && v < len(d.Nodes) }
	for i := range d.Edges {
		if e := &d.Edges[i]; int(max(e.Source, e.Target)) >= len(d.Nodes) || int(min(e.Source, e.Target)) < -len(d.Groups) {
			return bad("an edge ends on no node or group")
		}
	}
	if d.Grid != nil && d.Grid.Len() != len(d.Nodes) || d.Rotation != nil && len(d.Rotation.Order) != len(d.Nodes) {
		return bad("the grid or the rotation does not match the nodes")
	}
	for _, c := range d.Crossings {
		if !isNode(c[0][0]) || !isNode(c[0][1]) || !isNode(c[1][0]) || !isNode(c[1][1]) {
			return bad("a crossing names no node")
		}
	}
	if len(d.Groups) == 0 {
		return nil
	}
	held := make([]bool, len(d.Nodes)+len(d.Groups))
	for _, g := range d.Groups {
		for i, member := range slices.Concat(g.Nodes, g.Groups) {
			if i >= len(g.Nodes) && member >= 0 {
				member += len(d.Nodes)
			} else if !isNode(member) {
				member = -1
			}
			if member < 0 || member >= len(held) || held[member] {
				return bad("a group's member does not exist, or is in two groups")
			}
			held[member] = true
		}
	}
	_, parents := d.Parents()
	for g := range parents {
		for depth := 0; g >= 0; depth, g = depth+1, parents[g] {
			if depth > limits.Depth {
				return bad("groups nest in a circle, or too deeply")
			}
		}
	}
	return nil
}

// simpleGraph drops loops, repeats and edges that end on groups, in linear time. Edges keep their order.
func simpleGraph(d *diagram.Diagram) icplanar.Graph {
	n := len(d.Nodes)
	// Edges are bucketed by one end. Taking the end that the file is sorted by keeps that in cache.
	byHigher := slices.IsSortedFunc(d.Edges, func(e, f diagram.Edge) int { return int(max(e.Source, e.Target) - max(f.Source, f.Target)) })
	ends := func(i int32) (bucket, other diagram.End) {
		e := &d.Edges[i]
		if e.Source > e.Target == byHigher {
			return e.Source, e.Target
		}
		return e.Target, e.Source
	}
	first, next := slices.Repeat([]int32{-1}, n), make([]int32, len(d.Edges))
	const dropped = -2
	for i := int32(len(d.Edges)) - 1; i >= 0; i-- {
		if bucket, other := ends(i); min(bucket, other) < 0 || bucket == other {
			next[i] = dropped
		} else {
			first[bucket], next[i] = i, first[bucket]
		}
	}
	seenFrom := make([]int32, n)
	for bucket := range int32(n) {
		for i := first[bucket]; i >= 0; {
			at := i
			_, other := ends(i)
			if i = next[i]; seenFrom[other] == bucket+1 {
				next[at] = dropped
			}
			seenFrom[other] = bucket + 1
		}
	}
	g := icplanar.Graph{N: n, Edges: make([]icplanar.Edge, 0, len(d.Edges))}
	for i := range d.Edges {
		if next[i] != dropped {
			g.Edges = append(g.Edges, icplanar.Edge{int(d.Edges[i].Source), int(d.Edges[i].Target)})
		}
	}
	return g
}

func toDiagram(crossings []icplanar.Crossing) []diagram.Crossing {
	converted := make([]diagram.Crossing, len(crossings))
	for i, c := range crossings {
		converted[i] = c
	}
	return converted
}

func fromDiagram(crossings []diagram.Crossing) []icplanar.Crossing {
	converted := make([]icplanar.Crossing, len(crossings))
	for i, c := range crossings {
		converted[i] = c
	}
	return converted
}

// drawnOrder returns lists of neighbours in their order in the drawing, each starting as it did.
func drawnOrder(d *diagram.Diagram, around [][]int) [][]int {
	sorted := make([][]int, len(around))
	for v := range around {
		sorted[v] = slices.Clone(around[v])
	}
	exact.SortAround(gridOf(d), sorted)
	return sorted
}
