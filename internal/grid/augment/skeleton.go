// Package augment completes an IC-plane graph, in linear time, to one that is easy to draw
// (Lemma 1 of Brandenburg et al., "Recognizing and Drawing IC-planar Graphs").
//
// A kite is the four ends of a crossing with the four sides that join them. [New] gives each
// crossing an empty kite; [Skeleton.Triangulate] or [Skeleton.Fill] then divides all other faces into triangles.
package augment

import (
	"errors"
	"slices"

	"icconv/icplanar"
	"icconv/internal/planar/plane"
)

// Faults of an embedding, beside [plane.ErrRotation].
var (
	ErrCrossings = errors.New("the crossings are not vertex-disjoint pairs of edges")
	ErrNotPlane  = errors.New("the rotation and crossings do not fit in the plane")
	ErrOuter     = errors.New("the outer walk is not a face")
)

// A Skeleton is a connected plane graph: the input without its crossing edges, each pair of which is now a
// quadrilateral face. Once its other faces are triangles, it is 3-connected or a single triangle.
type Skeleton struct {
	*plane.Map
	// Inputs and InputEdges count the input's vertices and edges, which come first. Crossing edges are detached.
	Inputs, InputEdges int
	// Components counts the input's components. Two that cross count as one.
	Components int
	// Kites lists each crossing's ends counter-clockwise.
	Kites [][4]int
	// Outer has the outer face on its left. That face is never a kite.
	Outer plane.Half
	// Rerouted lists the input edges that left their place in the rotation to become kite sides.
	Rerouted []icplanar.Edge
	// OuterChanged is set if the input asked for an outer face that did not survive.
	OuterChanged bool

	side []plane.Half // by input vertex: the side that starts there and has the kite on its left
	open []plane.Half // a half of each face that is neither a kite nor a triangle
}

// New returns e's skeleton. The outer face is the one e asks for, or else a longest one; further components go
// into it. Graphs too small to have an outer triangle gain helper vertices.
func New(e *icplanar.Embedding) (*Skeleton, error) {
	m, roots, err := plane.FromRotation(e.Rotation)
	if err != nil {
		return nil, err
	}
	s := &Skeleton{Map: m, Inputs: m.Vertices(), InputEdges: m.Halves().Edge(), Outer: plane.None}
	arms, err := s.findArms(e.Crossings)
	if err != nil {
		return nil, err
	}
	walk, err := s.findWalk(e.Outer, arms)
	if err != nil {
		return nil, err
	}
	moved := s.closeKites(arms)
	s.followWalk(walk, moved)
	if len(roots) > 1 && len(s.Kites) > 0 {
		roots = s.roots()
	}
	s.Components = len(roots)
	if s.Inputs < 3 || s.Inputs == 4 && len(s.Kites) == 1 {
		for roots = append(roots, s.AddVertex()); s.Vertices() < 3; {
			roots = append(roots, s.AddVertex())
		}
	}
	if len(roots) > 1 {
		s.join(roots)
	}
	return s, s.survey()
}

// Clone returns a copy that can be completed on its own.
func (s *Skeleton) Clone() *Skeleton {
	clone := *s
	clone.Map, clone.open = s.Map.Clone(), slices.Clone(s.open)
	return &clone
}

// Side returns the kite side that starts at v and has the kite on its left, or None.
func (s *Skeleton) Side(v int) plane.Half {
	if v >= len(s.side) {
		return plane.None
	}
	return s.side[v]
}

// InKite reports whether the face on h's left is a kite.
func (s *Skeleton) InKite(h plane.Half) bool { return s.Side(s.From(h)) == h }

// Opposite returns the other end of v's crossing edge, or −1.
func (s *Skeleton) Opposite(v int) int {
	if side := s.Side(v); side != plane.None {
		return s.To(s.FaceNext(side))
	}
	return -1
}

// Added lists the edges that the input lacks.
func (s *Skeleton) Added() []icplanar.Edge {
	var added []icplanar.Edge
	for h := plane.Half(2 * s.InputEdges); h < s.Halves(); h += 2 {
		added = append(added, icplanar.Edge{s.From(h), s.To(h)})
	}
	return added
}

// corner returns a corner at v that is outside any kite, or None if v is isolated.
func (s *Skeleton) corner(v int) plane.Half {
	h := s.First(v)
	if h != plane.None && s.InKite(h) {
		return s.Next(h)
	}
	return h
}

// roots returns a vertex of each component.
func (s *Skeleton) roots() (roots []int) {
	parts := plane.NewParts(s.Vertices())
	for h := plane.Half(0); h < s.Halves(); h += 2 {
		parts.Join(s.From(h), s.To(h))
	}
	for v := range s.Vertices() {
		if parts.Root(v) == v {
			roots = append(roots, v)
		}
	}
	return roots
}

// join links the components in a chain that starts in the outer face.
func (s *Skeleton) join(roots []int) {
	from, at := roots[0], s.corner(roots[0])
	if s.Outer != plane.None {
		from, at = s.From(s.Outer), s.Outer
	}
	reached := s.component(from)
	for _, root := range roots {
		if reached[root] {
			continue
		}
		bridge := s.AddEdge(from, root)
		s.Attach(bridge, at)
		s.Attach(bridge.Twin(), s.corner(root))
		from, at = root, bridge.Twin()
	}
	s.Outer = at
}

func (s *Skeleton) component(root int) []bool {
	reached := make([]bool, s.Vertices())
	reached[root] = true
	for stack := []int{root}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for h := range s.Around(v) {
			if w := s.To(h); !reached[w] {
				reached[w] = true
				stack = append(stack, w)
			}
		}
	}
	return reached
}

// survey lists the open faces, settles the outer face and checks Euler's formula.
func (s *Skeleton) survey() error {
	faces, longest, outer := 0, 0, plane.None
	for h, length := range s.Faces() {
		faces++
		if length == 4 && s.InKite(h) {
			continue
		}
		if length > 3 {
			s.open = append(s.open, h)
		}
		if length > longest {
			longest, outer = length, h
		}
	}
	if s.Outer == plane.None {
		s.Outer = outer
	}
	if edges := s.Halves().Edge() - 2*len(s.Kites); s.Vertices()-edges+faces != 2 {
		return ErrNotPlane
	}
	return nil
}
