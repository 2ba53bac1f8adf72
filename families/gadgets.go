package families

import (
	"fmt"
	"slices"

	"icconv/icplanar"
)

// The gadgets of Theorem 5 stand on the free vertices of a mesh, which is pictured below them. They work by counting:
// crossings share no vertex, so a path of 2c − 1 edges takes at most c, and then uses both its ends.

// A path lists vertices.
type path []int

func (p path) edge(i int) icplanar.Edge { return icplanar.Edge{p[i], p[i+1]} }

// slot returns the edge for a path's i-th crossing, when they are packed as tightly as can be.
func (p path) slot(i int) icplanar.Edge { return p.edge(2 * i) }

// lengths are the numbers of edges that the gadgets depend on. Tests vary them.
type lengths struct {
	clauseMembrane func(literals int) int
	localMembrane  int
	outerMembrane  func(occurrences int) int
	link           func(ropes int) int // by the number of its ends at which a rope begins
	rope           func(barrier int) int
}

var workingLengths = lengths{
	// Two crossings for each false literal and one for a true one: nine edges for three literals.
	clauseMembrane: func(literals int) int { return 4*literals - 3 },
	localMembrane:  7,
	outerMembrane:  func(occurrences int) int { return 2*occurrences + 1 },
	// The paper has two edges throughout. But a rope may need its own end, so between two ropes neither could be crossed.
	link: func(ropes int) int { return max(2, 1+ropes) },
	rope: func(barrier int) int { return 2*barrier + 3 },
}

// An assembly is a rotation system being put together from gadgets.
type assembly struct {
	lengths
	rotation  [][]int
	names     []string
	kites     []icplanar.Crossing // of the meshes
	primaries []*primary
}

// A base is the free vertices of a mesh, from left to right. Each carries one edge of a gadget or barrier.
type base struct {
	name string
	free []int
}

// A primary vertex is IN or OUT of its gadget's membrane. When it is OUT the membrane crosses its legs, and when it
// is IN, the other paths.
type primary struct {
	vertex            int
	legs              []path // from the mesh, left to right
	left, rope, right path   // any may be nil
}

// A cell is some primary vertices under one membrane: a clause gadget, or a literal or terminal gadget.
type cell struct {
	membrane  path
	primaries []*primary
}

// A variableGadget is a row of cells, each with the primary vertices x⁺ and x⁻, which links join.
type variableGadget struct {
	cells []cell // the terminal gadgets first and last
	outer path
	ends  []*primary // of the ropes, left to right
}

func (a *assembly) vertex(format string, args ...any) int {
	a.rotation, a.names = append(a.rotation, nil), append(a.names, fmt.Sprintf(format, args...))
	return len(a.names) - 1
}

func (a *assembly) freeVertex(b *base) int {
	v := a.vertex("%s.v%d", b.name, len(b.free)+1)
	b.free = append(b.free, v)
	return v
}

// join adds a path, whose inner vertices are named by the prefix and a number.
func (a *assembly) join(from, to, edges int, prefix string) path {
	p := path{from}
	for i := 1; i < edges; i++ {
		p = append(p, a.vertex("%s%d", prefix, i))
	}
	p = append(p, to)
	for i := range edges {
		a.rotation[p[i]], a.rotation[p[i+1]] = append(a.rotation[p[i]], p[i+1]), append(a.rotation[p[i+1]], p[i])
	}
	return p
}

// cell adds a primary vertex with so many legs for each of the suffixes.
func (a *assembly) cell(b *base, name string, membrane int, suffixes []string, legs []int) cell {
	var c cell
	first := a.freeVertex(b)
	for i, count := range legs {
		p := &primary{vertex: a.vertex("%s%s", name, suffixes[i])}
		for leg := range count {
			p.legs = append(p.legs, a.join(a.freeVertex(b), p.vertex, 2, fmt.Sprintf("%s.%c", a.names[p.vertex], 'a'+leg)))
		}
		c.primaries, a.primaries = append(c.primaries, p), append(a.primaries, p)
	}
	c.membrane = a.join(first, a.freeVertex(b), membrane, name+".m")
	return c
}

func (a *assembly) clause(b *base, name string, literals int) cell {
	return a.cell(b, name, a.clauseMembrane(literals), []string{".u1", ".u2", ".u3"}, slices.Repeat([]int{2}, literals))
}

// variable adds the gadget for occurrences in the given order, without their ropes.
func (a *assembly) variable(b *base, name string, negated []bool) variableGadget {
	var g variableGadget
	for i, mirrored := range slices.Concat([]bool{false}, negated, []bool{false}) {
		legs, end := []int{3, 2}, 0
		if mirrored {
			legs, end = []int{2, 3}, 1
		}
		c := a.cell(b, fmt.Sprintf("%s.%d", name, i), a.localMembrane, []string{"+", "-"}, legs)
		g.cells = append(g.cells, c)
		if i > 0 && i <= len(negated) {
			g.ends = append(g.ends, c.primaries[end])
		}
	}
	for i := range len(negated) + 1 {
		from, to := g.cells[i].primaries[1], g.cells[i+1].primaries[0]
		ropes := 0
		if i > 0 && negated[i-1] {
			ropes++
		}
		if i < len(negated) && !negated[i] {
			ropes++
		}
		from.right = a.join(from.vertex, to.vertex, a.link(ropes), fmt.Sprintf("%s.%d.l", name, i))
		to.left = from.right
	}
	first, last := g.cells[0].primaries[0], g.cells[len(negated)+1].primaries[1]
	g.outer = a.join(first.vertex, last.vertex, a.outerMembrane(len(negated)), name+".o")
	first.left, last.right = g.outer, g.outer
	return g
}

// mesh puts one row of kites under a base that is complete.
func (a *assembly) mesh(b *base) error {
	if len(b.free)%2 != 0 {
		a.freeVertex(b)
	}
	m, err := Mesh(1, len(b.free)/2)
	if err != nil {
		return err
	}
	// Mesh has its free vertices below, so it is turned over by half a circle.
	vertices := slices.Clone(b.free)
	slices.Reverse(vertices)
	for i := range len(m.Rotation) - len(b.free) {
		vertices = append(vertices, a.vertex("%s.k%d", b.name, i+1))
	}
	for u, around := range m.Rotation {
		for _, v := range around {
			a.rotation[vertices[u]] = append(a.rotation[vertices[u]], vertices[v])
		}
	}
	for _, c := range m.Crossings {
		a.kites = append(a.kites, icplanar.Crossing{{vertices[c[0][0]], vertices[c[0][1]]}, {vertices[c[1][0]], vertices[c[1][1]]}})
	}
	return nil
}

// orderPrimaries sets their rotations, once all paths are there. No other vertex of a gadget has more than two edges.
func (a *assembly) orderPrimaries() {
	for _, p := range a.primaries {
		var around []int
		for _, q := range append([]path{p.right, p.rope, p.left}, p.legs...) {
			switch {
			case q == nil:
			case q[0] == p.vertex:
				around = append(around, q[1])
			default:
				around = append(around, q[len(q)-2])
			}
		}
		a.rotation[p.vertex] = around
	}
}
