// Package planarity tests graphs for planarity, and gives either an embedding or a Kuratowski subgraph.
//
// The test is the left-right criterion of de Fraysseix and Rosenstiehl. It takes linear time and uses no
// recursion. Parallel edges are allowed, and loops are ignored.
package planarity

// An Edge is a pair of vertices. Edge i has two darts: 2i leaves its first end and 2i+1 its second.
type Edge = [2]int32

// An Arc is an edge as seen from one of its ends.
type Arc struct {
	To   int32 // the other end
	Dart int32
}

// A Tester keeps its memory between tests, so that it allocates only for a graph larger than any before.
// The zero value is ready for use, by one goroutine at a time.
type Tester struct {
	start []int32 // by vertex: where its arcs begin
	arcs  []Arc

	// From here on vertices go by their depth-first number, which keeps neighbours close in memory.
	number   []int32 // by vertex of the input
	vertices []vertex
	found    []foundEdge
	buckets  []int32
	sorted   []int32
	edges    []orientedEdge // grouped by tail; edges[0] stands for no edge
	visits   []visit
	frames   []frame
	pairs    []conflictPair
	chain    []int32
	cursors  []cursor
}

// Planar reports whether the graph on vertices 0 to n-1 is planar.
func (t *Tester) Planar(n int, edges []Edge) bool {
	t.load(n, edges)
	t.orient()
	t.sortByNesting()
	return t.partition()
}

// Embed is like Planar, and on success puts the arcs of Around in the order of a planar embedding.
func (t *Tester) Embed(n int, edges []Edge) bool {
	if !t.Planar(n, edges) {
		return false
	}
	t.resolveSides()
	t.writeRotation()
	return true
}

// Around returns the arcs at v in the graph last tested. They are valid until the next test.
func (t *Tester) Around(v int32) []Arc {
	return t.arcs[t.start[v]:t.start[v+1]]
}

// Rotation returns the neighbours of every vertex in the order of Around, in one new backing array.
func (t *Tester) Rotation() [][]int {
	all := make([]int, len(t.arcs))
	for i, arc := range t.arcs {
		all[i] = int(arc.To)
	}
	rotation := make([][]int, len(t.start)-1)
	for v := range rotation {
		rotation[v] = all[t.start[v]:t.start[v+1]:t.start[v+1]]
	}
	return rotation
}

// Embed returns each vertex's neighbours in the cyclic order of a planar embedding, if there is one.
func Embed(n int, edges [][2]int) (rotation [][]int, ok bool) {
	var t Tester
	if !t.Embed(n, Narrow(edges)) {
		return nil, false
	}
	return t.Rotation(), true
}

// Narrow converts edges to the type that a Tester takes.
func Narrow(edges [][2]int) []Edge {
	narrow := make([]Edge, len(edges))
	for i, e := range edges {
		narrow[i] = Edge{int32(e[0]), int32(e[1])}
	}
	return narrow
}

func (t *Tester) load(n int, edges []Edge) {
	start := zeroed(t.start, n+2)
	for _, e := range edges {
		if e[0] != e[1] {
			start[e[0]+2]++
			start[e[1]+2]++
		}
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	arcs := resized(t.arcs, int(start[n+1]))
	for i, e := range edges {
		if u, v := e[0], e[1]; u != v {
			arcs[start[u+1]] = Arc{v, int32(2 * i)}
			start[u+1]++
			arcs[start[v+1]] = Arc{u, int32(2*i + 1)}
			start[v+1]++
		}
	}
	t.start, t.arcs = start[:n+1], arcs
}

// resized returns a slice of length n with arbitrary contents, in the memory of s if that is enough.
func resized[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n, max(n, 2*cap(s)))
}

func zeroed[T any](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}
