package planarity

import "slices"

// resolveSides turns relative sides into absolute ones, and orders each vertex's outgoing edges from left to right.
func (t *Tester) resolveSides() {
	edges := t.edges
	for e := range edges {
		chain := t.chain[:0]
		for at := int32(e); edges[at].ref != none; at = edges[at].ref {
			chain = append(chain, at)
		}
		for _, at := range slices.Backward(chain) {
			edges[at].left = edges[at].left != edges[edges[at].ref].left
			edges[at].ref = none
		}
		t.chain = chain
	}
	order := resized(t.sorted, len(edges))[:1]
	for v := range len(t.vertices) - 1 {
		first, end := t.vertices[v].first, t.vertices[v+1].first
		for e := end - 1; e >= first; e-- {
			if edges[e].left {
				order = append(order, e)
			}
		}
		for e := first; e < end; e++ {
			if !edges[e].left {
				order = append(order, e)
			}
		}
	}
	t.sorted = order
}

// A cursor follows the writing of one vertex's arcs.
type cursor struct {
	next  int32 // where the next arc goes
	child int32 // where the arcs that return from the current child begin
	lefts int32 // how many of those return on its left
}

// writeRotation walks the forest from left to right, and overwrites the arcs in their cyclic order.
func (t *Tester) writeRotation() {
	t.cursors = resized(t.cursors, len(t.vertices)-1)
	for v := range t.cursors {
		t.cursors[v] = cursor{next: t.start[t.vertices[v].input]}
	}
	for root := int32(0); int(root) < len(t.cursors); {
		root += t.writeTree(root)
	}
}

func (t *Tester) writeTree(root int32) (size int32) {
	vertices, cursors, path := t.vertices, t.cursors, t.frames
	write := func(from, to, dart int32) {
		t.arcs[cursors[from].next] = Arc{vertices[to].input, dart}
		cursors[from].next++
	}
	path[0] = frame{vertex: root, next: vertices[root].first, end: vertices[root+1].first}
	size = 1
	for depth := 0; ; {
		at := &path[depth]
		if at.next == at.end {
			if depth == 0 {
				return size
			}
			depth--
			// The walk met the left returns and then the right ones, each in reverse order.
			parent := path[depth].vertex
			write(parent, at.vertex, t.edges[at.entry].dart)
			c := cursors[parent]
			slices.Reverse(t.arcs[c.child : c.child+c.lefts])
			slices.Reverse(t.arcs[c.child+c.lefts : c.next])
			continue
		}
		index := t.sorted[at.next]
		e := t.edges[index]
		at.next++
		write(e.to, at.vertex, e.dart^1)
		if e.to > at.vertex {
			c := &cursors[at.vertex]
			c.child, c.lefts = c.next, 0
			depth++
			size++
			path[depth] = frame{vertex: e.to, next: vertices[e.to].first, end: vertices[e.to+1].first, entry: index}
			continue
		}
		write(at.vertex, e.to, e.dart)
		if e.left {
			cursors[e.to].lefts++
		}
	}
}
