package readable

import (
	"math/rand/v2"
	"slices"
)

// A freedom says what a search may change about an embedding.
type freedom struct{ outer, rotation, crossings bool }

type moveKind int

const (
	movedNothing moveKind = iota
	movedOuter            // another face is outside, or something else that no drawing can follow
	flipped               // the side between u and v is mirrored
	rehung                // the side hangs in another corner of u
	rerouted              // an edge runs through other faces
)

// A move describes a change of embedding well enough to carry a drawing along.
type move struct {
	kind        moveKind
	u, v        int
	side        []int // the vertices that moved; valid until the next move
	first, last int   // the darts at u that bound a rehung side
	mirrored    bool
}

// A mover makes random changes to embeddings, each of which leaves an IC-plane graph.
type mover struct {
	rng  *rand.Rand
	free freedom

	faces            faces
	seen, busy       []bool
	atU, atV         []int
	side, stack, fan []int
	options          []int
}

// change tries one move on g, whose faces are f, never going beyond the given number of
// crossings. If it reports movedNothing, g is spoilt.
func (m *mover) change(g *planeMap, f *faces, crossings int) move {
	g.outer = pick(m.rng, f.walk(f.of[g.outer]))
	switch r := m.rng.Float64(); {
	case m.free.outer && (r < 0.06 || !m.free.rotation):
		if d := m.rng.IntN(len(g.tail)); f.of[d] != f.of[g.outer] {
			g.outer = d
			return move{kind: movedOuter}
		}
	case !m.free.rotation:
	case m.free.crossings && g.crossings() > 0 && r < 0.45:
		if m.reroute(g, f, crossings) {
			return move{kind: rerouted}
		}
	default:
		for range 8 {
			if mv := m.turnSide(g, f); mv.kind != movedNothing {
				return mv
			}
		}
	}
	return move{}
}

func pick[T any](rng *rand.Rand, from []T) T { return from[rng.IntN(len(from))] }

// turnSide picks two corners of one vertex. If they are in one face, what lies between them
// hangs by that vertex alone. If their faces meet again, it hangs by two and can be flipped.
func (m *mover) turnSide(g *planeMap, f *faces) move {
	a := m.rng.IntN(len(g.tail))
	u := g.tail[a]
	m.fan = g.around(m.fan[:0], a, a)
	if u >= g.n || len(m.fan) < 3 {
		return move{}
	}
	b := pick(m.rng, m.fan[1:])
	if m.rng.IntN(2) == 0 {
		b = m.fan[1]
	}
	if f.of[a] == f.of[b] {
		return m.rehang(g, a, b)
	}
	m.atV = filled(m.atV, g.vertices(), -1)
	for _, d := range f.walk(f.of[a]) {
		m.atV[g.tail[d]] = d
	}
	m.options = m.options[:0]
	for _, d := range f.walk(f.of[b]) {
		if v := g.tail[d]; v != u && v < g.n && m.atV[v] >= 0 {
			m.options = append(m.options, d)
		}
	}
	if len(m.options) == 0 {
		return move{}
	}
	c := pick(m.rng, m.options)
	return m.flip(g, a, b, c, m.atV[g.tail[c]])
}

// flood appends to m.stack one dart of each vertex that the given darts reach without passing a
// vertex already seen, and the vertices to m.side.
func (m *mover) flood(g *planeMap, darts []int) {
	visit := func(d int) {
		if v := g.head(d); !m.seen[v] {
			m.seen[v] = true
			m.side, m.stack = append(m.side, v), append(m.stack, d^1)
		}
	}
	done := len(m.stack)
	for _, d := range darts {
		visit(d)
	}
	for ; done < len(m.stack); done++ {
		for first, d := m.stack[done], g.next[m.stack[done]]; d != first; d = g.next[d] {
			visit(d)
		}
	}
}

func (m *mover) beginSide(g *planeMap, u, v int) {
	m.seen = filled(m.seen, g.vertices(), false)
	m.seen[u], m.seen[v] = true, true
	m.side, m.stack = m.side[:0], m.stack[:0]
}

// holdsOuter reports whether the dart that marks the outer face is on the flooded side.
func (m *mover) holdsOuter(g *planeMap) bool {
	return slices.Contains(m.side, g.tail[g.outer]) || slices.Contains(m.side, g.head(g.outer))
}

func (m *mover) mirrorSide(g *planeMap) {
	for _, first := range m.stack {
		for d := first; ; {
			g.next[d], g.prev[d] = g.prev[d], g.next[d]
			d = g.prev[d]
			if d == first {
				break
			}
		}
	}
}

// insert puts darts, in order, into the corner after the given dart.
func (g *planeMap) insert(corner int, darts ...int) {
	after := g.next[corner]
	for _, d := range darts {
		g.link(corner, d)
		corner = d
	}
	g.link(corner, after)
}

// rehang moves what hangs between corners a and b to another corner, or mirrors it.
func (m *mover) rehang(g *planeMap, a, b int) move {
	u := g.tail[a]
	m.fan = g.around(m.fan[:0], g.next[a], g.next[b])
	m.options = g.around(m.options[:0], g.next[b], g.next[a])
	m.beginSide(g, u, u)
	m.flood(g, m.fan)
	mv := move{kind: rehung, u: u, side: m.side, mirrored: len(m.side) > 2 && m.rng.IntN(3) == 0}
	if m.holdsOuter(g) {
		mv.kind, mv.mirrored = movedOuter, false
	}
	corner := pick(m.rng, m.options)
	if corner == a && !mv.mirrored {
		return move{}
	}
	if mv.mirrored {
		m.mirrorSide(g)
		slices.Reverse(m.fan)
	}
	g.link(a, g.next[b])
	g.insert(corner, m.fan...)
	mv.first, mv.last = m.fan[0], m.fan[len(m.fan)-1]
	return mv
}

// flip mirrors what lies between corners a and b of one vertex and corners c and d of another.
func (m *mover) flip(g *planeMap, a, b, c, d int) move {
	u, v := g.tail[a], g.tail[c]
	m.fan = g.around(m.fan[:0], g.next[a], g.next[b])
	atU := len(m.fan)
	m.fan = g.around(m.fan, g.next[c], g.next[d])
	m.beginSide(g, u, v)
	m.flood(g, m.fan)
	isPath := len(m.fan) == 2 && !slices.ContainsFunc(m.stack, func(d int) bool { return g.next[d] != g.prev[d] })
	if isPath || m.holdsOuter(g) || slices.Contains(m.fan, g.outer) {
		return move{}
	}
	m.mirrorSide(g)
	g.link(a, g.next[b])
	g.link(c, g.next[d])
	slices.Reverse(m.fan[:atU])
	slices.Reverse(m.fan[atU:])
	g.insert(a, m.fan[:atU]...)
	g.insert(c, m.fan[atU:]...)
	return move{kind: flipped, u: u, v: v, side: m.side}
}

// reroute takes an edge out and puts it back by any way that crosses at most one other.
func (m *mover) reroute(g *planeMap, f *faces, crossings int) bool {
	e := m.rng.IntN(g.m)
	if m.rng.IntN(3) > 0 {
		e = pick(m.rng, g.whole)
	}
	if half := slices.Index(g.whole, e); half >= 0 {
		g.uncross(half / 2)
	} else if f.of[2*e] == f.of[2*e+1] {
		return false
	}
	if g.outer/2 == e {
		g.outer = g.prev[g.outer]
	}
	for _, d := range [2]int{2 * e, 2*e + 1} {
		if g.next[d] == d {
			return false
		}
		g.link(g.prev[d], g.next[d])
	}
	// Linked to themselves, the edge's darts form a face apart.
	g.link(2*e, 2*e)
	g.link(2*e+1, 2*e+1)
	m.faces.trace(g)
	m.findCorners(g, e)

	m.options = m.options[:0]
	for face := range m.faces.count() {
		if m.atU[face] >= 0 && m.atV[face] >= 0 {
			m.options = append(m.options, face)
		}
	}
	if len(m.options) > 0 && (g.crossings() >= crossings || len(g.tail) < len(f.of) || m.rng.IntN(4) == 0) {
		face := pick(m.rng, m.options)
		g.insert(m.atU[face], 2*e)
		g.insert(m.atV[face], 2*e+1)
		return m.isSphere(g)
	}
	m.findCrossable(g, e)
	if len(m.options) == 0 || g.crossings() >= crossings {
		return false
	}
	d := pick(m.rng, m.options)
	g.insert(m.atU[m.faces.of[d]], 2*e)
	g.insert(m.atV[m.faces.of[d^1]], 2*e+1)
	g.cross(2*e, d)
	return m.isSphere(g)
}

// isSphere checks Euler's formula, which fails if taking out an edge or a crossing has cut the map in two.
func (m *mover) isSphere(g *planeMap) bool {
	m.faces.trace(g)
	return g.vertices()-len(g.tail)/2+m.faces.count() == 2
}

// findCorners notes a corner of each face at either end of the absent edge e.
func (m *mover) findCorners(g *planeMap, e int) {
	m.atU, m.atV = filled(m.atU, m.faces.count(), -1), filled(m.atV, m.faces.count(), -1)
	for d, v := range g.tail {
		at := m.atU
		if v == g.tail[2*e+1] {
			at = m.atV
		} else if v != g.tail[2*e] {
			continue
		}
		if face := m.faces.of[d]; d/2 != e && (at[face] < 0 || m.rng.IntN(2) == 0) {
			at[face] = d
		}
	}
}

// findCrossable lists in m.options the darts that the absent edge e may cross from left to right.
func (m *mover) findCrossable(g *planeMap, e int) {
	m.options = m.options[:0]
	m.busy = filled(m.busy, g.vertices(), false)
	for j := range g.crossings() {
		m.busy[g.n+j] = true
		for _, v := range g.ends(j) {
			m.busy[v] = true
		}
	}
	u, v := g.tail[2*e], g.tail[2*e+1]
	if m.busy[u] || m.busy[v] {
		return
	}
	m.busy[u], m.busy[v] = true, true
	for d := range 2 * g.m {
		left, right := m.faces.of[d], m.faces.of[d^1]
		if m.atU[left] >= 0 && m.atV[right] >= 0 && left != right && !m.busy[g.tail[d]] && !m.busy[g.head(d)] {
			m.options = append(m.options, d)
		}
	}
}
