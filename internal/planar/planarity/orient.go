package planarity

// A vertex is a node of the depth-first forest.
type vertex struct {
	input int32 // its name in the input
	first int32 // its outgoing edges run from here to the next vertex's first
}

// A foundEdge points down the tree or back to an ancestor.
type foundEdge struct {
	from, to, dart int32
	// nesting is twice the lowest ancestor that the edge leads back to, plus one if it
	// leads to a second one below its tail.
	nesting int32
}

// A visit is a vertex on the path of the orienting search.
type visit struct {
	number, next, end int32
	entry             int32 // the dart that led here
	low, low2         int32 // the two lowest ancestors reached so far
}

func (v *visit) reach(low, low2 int32) {
	switch {
	case low < v.low:
		v.low, v.low2 = low, min(v.low, low2)
	case low > v.low:
		v.low2 = min(v.low2, low)
	default:
		v.low2 = min(v.low2, low2)
	}
}

// orient numbers the vertices depth first, and directs the edges.
func (t *Tester) orient() {
	n := len(t.start) - 1
	t.number = resized(t.number, n)
	for v := range t.number {
		t.number[v] = -1
	}
	t.vertices = resized(t.vertices, n+2)[:0]
	t.found = resized(t.found, len(t.arcs)/2)[:0]
	t.visits = resized(t.visits, n)
	for root := range t.number {
		if t.number[root] < 0 {
			t.orientTree(int32(root))
		}
	}
}

func (t *Tester) orientTree(root int32) {
	number, arcs, found, path := t.number, t.arcs, t.found, t.visits
	enter := func(v, entry, parent int32) visit {
		number[v] = int32(len(t.vertices))
		t.vertices = append(t.vertices, vertex{input: v})
		return visit{number[v], t.start[v], t.start[v+1], entry, parent, parent}
	}
	path[0] = enter(root, -1, -1)
	for depth := 0; ; {
		at := &path[depth]
		if at.next < at.end {
			arc := arcs[at.next]
			at.next++
			if to := number[arc.To]; to < 0 {
				depth++
				path[depth] = enter(arc.To, arc.Dart, at.number)
			} else if to < at.number && arc.Dart^1 != at.entry {
				found = append(found, foundEdge{at.number, to, arc.Dart, 2 * to})
				at.reach(to, at.number)
			}
			continue
		}
		if depth == 0 {
			break
		}
		depth--
		parent := &path[depth]
		nesting := 2 * at.low
		if at.low2 < parent.number {
			nesting++
		}
		found = append(found, foundEdge{parent.number, at.number, at.entry, nesting})
		parent.reach(at.low, at.low2)
	}
	t.found = found
}

// sortByNesting lays out each vertex's outgoing edges, outermost first, by two counting sorts.
func (t *Tester) sortByNesting() {
	n := len(t.vertices)
	vertices := append(t.vertices, vertex{})
	buckets := zeroed(t.buckets, 2*n+1)
	for _, e := range t.found {
		buckets[e.nesting]++
		vertices[e.from].first++
	}
	sum := int32(0)
	for i, count := range buckets {
		sum += count
		buckets[i] = sum
	}
	sum = 1
	for v := range vertices {
		sum += vertices[v].first
		vertices[v].first = sum
	}
	descending := resized(t.sorted, len(t.found))
	for i, e := range t.found {
		descending[int32(len(descending))-buckets[e.nesting]] = int32(i)
		buckets[e.nesting]--
	}
	edges := resized(t.edges, len(t.found)+1)
	edges[none] = orientedEdge{to: -1, low: -1}
	for _, i := range descending {
		e := t.found[i]
		vertices[e.from].first--
		edges[vertices[e.from].first] = orientedEdge{to: e.to, low: e.nesting >> 1, dart: e.dart}
	}
	t.vertices, t.buckets, t.sorted, t.edges = vertices, buckets, descending, edges
}
