package readable

import "slices"

// A planeMap is a connected plane graph in which each crossing is a vertex of degree four.
//
// Edge e has the darts 2e and 2e+1. Crossing j is vertex n+j; the two edges it cuts keep their
// first halves, and their second halves are the edges m+2j and m+2j+1. A dart also stands for
// the corner between itself and the next dart, which lies in the face on its left.
type planeMap struct {
	n, m       int
	tail       []int // by dart
	next, prev []int // by dart, counter-clockwise around its tail
	whole      []int // by second half, the edge it belongs to
	outer      int   // a dart with the outer face on its left
}

// newPlaneMap links the darts of p's edges in the given order around each vertex.
func newPlaneMap(p *part, rotation [][]int) *planeMap {
	darts := 2 * len(p.edges)
	g := &planeMap{n: p.n, m: len(p.edges), tail: make([]int, darts), next: make([]int, darts), prev: make([]int, darts)}
	for v, around := range rotation {
		for _, d := range around {
			g.tail[d] = v
		}
		g.ring(around)
	}
	return g
}

func (g *planeMap) crossings() int      { return len(g.whole) / 2 }
func (g *planeMap) vertices() int       { return g.n + g.crossings() }
func (g *planeMap) head(d int) int      { return g.tail[d^1] }
func (g *planeMap) alongFace(d int) int { return g.prev[d^1] }
func (g *planeMap) link(d, e int)       { g.next[d], g.prev[e] = e, d }

// edgeOf returns the whole edge that dart d runs along.
func (g *planeMap) edgeOf(d int) int {
	if d/2 < g.m {
		return d / 2
	}
	return g.whole[d/2-g.m]
}

// arm returns a dart that leaves crossing j.
func (g *planeMap) arm(j int) int { return 2 * (g.m + 2*j) }

// ends returns the vertices around crossing j, counter-clockwise.
func (g *planeMap) ends(j int) (ends [4]int) {
	d := g.arm(j)
	for i := range ends {
		ends[i], d = g.head(d), g.next[d]
	}
	return ends
}

func (g *planeMap) clone() *planeMap {
	c := new(planeMap)
	c.copyFrom(g)
	return c
}

func (g *planeMap) copyFrom(from *planeMap) {
	g.n, g.m, g.outer = from.n, from.m, from.outer
	g.tail = append(g.tail[:0], from.tail...)
	g.next = append(g.next[:0], from.next...)
	g.prev = append(g.prev[:0], from.prev...)
	g.whole = append(g.whole[:0], from.whole...)
}

// ring makes darts the whole rotation of their tail.
func (g *planeMap) ring(darts []int) {
	for i, d := range darts {
		g.link(d, darts[(i+1)%len(darts)])
	}
}

// around appends the darts from first up to, but without, stop; all of them if the two are equal.
func (g *planeMap) around(darts []int, first, stop int) []int {
	for d := first; ; {
		darts = append(darts, d)
		d = g.next[d]
		if d == stop {
			return darts
		}
	}
}

// substitute puts dart fresh where old is.
func (g *planeMap) substitute(old, fresh int) {
	g.tail[fresh] = g.tail[old]
	if before, after := g.prev[old], g.next[old]; after == old {
		g.link(fresh, fresh)
	} else {
		g.link(before, fresh)
		g.link(fresh, after)
	}
	if g.outer == old {
		g.outer = fresh
	}
}

// cross makes a crossing of two whole edges. The tail of d is on the left of e.
func (g *planeMap) cross(d, e int) {
	x, spare := g.vertices(), len(g.tail)
	g.tail = append(g.tail, 0, 0, 0, 0)
	g.next = append(g.next, 0, 0, 0, 0)
	g.prev = append(g.prev, 0, 0, 0, 0)
	var arms [4]int
	for i, dart := range [2]int{d, e} {
		back, onward := dart|1, spare+2*i
		g.whole = append(g.whole, dart/2)
		g.substitute(back, onward+1)
		g.tail[back], g.tail[onward] = x, x
		arms[i], arms[i+2] = onward, back
		if dart == back {
			arms[i], arms[i+2] = back, onward
		}
	}
	g.ring(arms[:])
}

// uncross makes whole edges of crossing j again, and gives its number to the last crossing.
func (g *planeMap) uncross(j int) {
	if g.tail[g.outer] == g.n+j {
		g.outer = g.alongFace(g.outer)
	}
	last := g.crossings() - 1
	for i := range 2 {
		g.substitute(g.arm(j)+2*i+1, 2*g.whole[2*j+i]+1)
	}
	if j != last {
		for i := range 4 {
			g.substitute(g.arm(last)+i, g.arm(j)+i)
		}
		for i, d := 0, g.arm(j); i < 4; i, d = i+1, g.next[d] {
			g.tail[d] = g.n + j
		}
		copy(g.whole[2*j:], g.whole[2*last:])
	}
	darts := g.arm(last)
	g.tail, g.next, g.prev, g.whole = g.tail[:darts], g.next[:darts], g.prev[:darts], g.whole[:2*last]
}

// faces lists the boundary walks of a planeMap.
type faces struct {
	of    []int // by dart
	darts []int // face after face
	start []int // into darts, with one entry past the last face
}

func (f *faces) count() int          { return len(f.start) - 1 }
func (f *faces) walk(face int) []int { return f.darts[f.start[face]:f.start[face+1]] }
func (f *faces) size(face int) int   { return f.start[face+1] - f.start[face] }

func (f *faces) trace(g *planeMap) {
	f.of = filled(f.of, len(g.tail), -1)
	f.darts, f.start = f.darts[:0], append(f.start[:0], 0)
	for first := range f.of {
		if f.of[first] >= 0 {
			continue
		}
		for d, face := first, f.count(); f.of[d] < 0; d = g.alongFace(d) {
			f.of[d] = face
			f.darts = append(f.darts, d)
		}
		f.start = append(f.start, len(f.darts))
	}
}

// resized returns a slice of length n with any contents, reusing s if it can.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// filled returns n copies of value, reusing s if it can.
func filled[T any](s []T, n int, value T) []T {
	s = resized(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}
