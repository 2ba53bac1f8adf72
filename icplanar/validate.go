package icplanar

import (
	"errors"
	"math"
	"slices"

	"icconv/internal/planar/blocks"
	"icconv/internal/planar/plane"
)

var errTooLarge = errors.New("the graph is too large")

func (g Graph) validateEnds() error {
	if g.N < 0 || max(g.N, len(g.Edges)) > math.MaxInt32/32 {
		return errTooLarge
	}
	for i, e := range g.Edges {
		if min(e[0], e[1]) < 0 || max(e[0], e[1]) >= g.N {
			return invalid(PartEdges, i, "an edge ends on no vertex of the graph")
		}
		if e[0] == e[1] {
			return invalid(PartEdges, i, "there is a loop at %s", e[0])
		}
	}
	return nil
}

// validateRepeats checks that no vertex has a neighbour twice.
func validateRepeats(around [][]int, part Part) error {
	seenFrom := make([]int32, len(around))
	for u := range around {
		for _, v := range around[u] {
			if seenFrom[v] == int32(u+1) {
				index := u
				if part == PartEdges {
					index = -1
				}
				return invalid(part, index, "%s has %s as a neighbour twice", u, v)
			}
			seenFrom[v] = int32(u + 1)
		}
	}
	return nil
}

// neighbours validates g and lists each vertex's neighbours.
func (g Graph) neighbours() ([][]int, error) {
	if err := g.validateEnds(); err != nil {
		return nil, err
	}
	around := blocks.Neighbours(g.N, g.Edges)
	return around, validateRepeats(around, PartEdges)
}

// mapOf builds the half-edge form of a rotation, and returns a vertex of each component.
func mapOf(rotation [][]int) (*plane.Map, []int, error) {
	m, roots, err := plane.FromRotation(rotation)
	if !errors.Is(err, plane.ErrRotation) {
		return m, roots, err
	}
	var listed []Edge
	for u, around := range rotation {
		for _, v := range around {
			if v < 0 || v >= len(rotation) {
				return nil, nil, invalid(PartRotation, u, "a neighbour of %s is no vertex of the graph", u)
			}
			if u == v {
				return nil, nil, invalid(PartRotation, u, "%s lists itself", u)
			}
			listed = append(listed, Edge{u, v})
		}
	}
	if err := validateRepeats(rotation, PartRotation); err != nil {
		return nil, nil, err
	}
	inOrder := slices.SortedFunc(slices.Values(listed), compareEdges)
	for _, e := range listed {
		if _, found := slices.BinarySearchFunc(inOrder, Edge{e[1], e[0]}, compareEdges); !found {
			return nil, nil, invalid(PartRotation, e[0], "%[1]s lists %[2]s, but %[2]s does not list %[1]s", e[0], e[1])
		}
	}
	return nil, nil, err
}

func compareEdges(e, f Edge) int { return slices.Compare(e[:], f[:]) }

// corners returns the ends of c in their order around the crossing.
func corners(c Crossing) [4]int { return [4]int{c[0][0], c[1][0], c[0][1], c[1][1]} }

// validateCrossings checks that the crossings are pairs of edges, and share no more than the class allows.
func (c Class) validateCrossings(around [][]int, crossings []Crossing) error {
	if err := c.validate(); err != nil || len(crossings) == 0 {
		return err
	}
	usedBy := make([]int32, len(around))
	taken := map[Edge]bool{}
	for i, crossing := range crossings {
		ends := corners(crossing)
		for _, v := range ends {
			switch {
			case v < 0 || v >= len(around):
				return invalid(PartCrossings, i, "a crossing edge ends on no vertex of the graph")
			case usedBy[v] == int32(i+1):
				return invalid(PartCrossings, i, "the two edges of a crossing share the vertex %s", v)
			case usedBy[v] != 0 && c == ClassIC:
				return invalid(PartCrossings, i, "two crossings share the vertex %s", v)
			}
			usedBy[v] = int32(i + 1)
		}
		for _, e := range crossing {
			u, v := e[0], e[1]
			if len(around[u]) > len(around[v]) {
				u, v = v, u
			}
			if !slices.Contains(around[u], v) {
				return invalid(PartCrossings, i, "a crossing lists %s–%s, which is not an edge", e[0], e[1])
			}
		}
		if c == ClassIC {
			continue
		}
		pairs, fault := crossing[:], "the edge %s–%s is crossed twice"
		if c == ClassNIC {
			pairs = []Edge{crossing[0], crossing[1], {ends[0], ends[1]}, {ends[1], ends[2]}, {ends[2], ends[3]}, {ends[3], ends[0]}}
			fault = "two crossings share the vertices %s and %s"
		}
		for _, pair := range pairs {
			if taken[sorted(pair)] {
				return invalid(PartCrossings, i, fault, pair[0], pair[1])
			}
			taken[sorted(pair)] = true
		}
	}
	return nil
}

func sorted(e Edge) Edge { return Edge{min(e[0], e[1]), max(e[0], e[1])} }

// planarised returns the rotation with crossing i as the vertex n + i. It shares lists that do not change.
func (e *Embedding) planarised() [][]int {
	if len(e.Crossings) == 0 {
		return e.Rotation
	}
	n := len(e.Rotation)
	rotation := append(make([][]int, 0, n+len(e.Crossings)), e.Rotation...)
	index := indexCorners(n, e.Crossings)
	for u, around := range e.Rotation {
		if index.count(u) == 0 {
			continue
		}
		rotation[u] = slices.Clone(around)
		for i, v := range around {
			if crossing := index.crossingOf(u, v); crossing >= 0 {
				rotation[u][i] = n + crossing
			}
		}
	}
	for _, c := range e.Crossings {
		ends := corners(c)
		rotation = append(rotation, ends[:])
	}
	return rotation
}

// genus returns the number of handles that a surface needs for m to be drawn on it without crossings.
func genus(m *plane.Map, roots []int) int {
	faces := 0
	for range m.Faces() {
		faces++
	}
	for _, v := range roots {
		if m.First(v) == plane.None {
			faces++
		}
	}
	return (2*len(roots) - m.Vertices() + m.Halves().Edge() - faces) / 2
}

func errMisfit() error {
	return invalid(PartCrossings, -1, "the crossings do not fit the rotation: no drawing has both")
}

// Validate checks in linear time that e is an IC-plane graph, and that its outer walk, if any, is a face.
// Faults are reported as an [*InputError].
func (e *Embedding) Validate() error { return ClassIC.Validate(e) }

// Validate is [Embedding.Validate] for a drawing of the class c.
func (c Class) Validate(e *Embedding) error {
	m, roots, err := mapOf(e.Rotation)
	if err == nil && len(e.Crossings) > 0 {
		if err = c.validateCrossings(e.Rotation, e.Crossings); err == nil {
			m, roots, err = plane.FromRotation(e.planarised())
		}
	}
	switch {
	case err != nil:
		return err
	case genus(m, roots) != 0:
		return errMisfit()
	case len(e.Outer) > 0 && !isFace(m, len(e.Rotation), e.Outer):
		return errNoFace()
	}
	return nil
}
