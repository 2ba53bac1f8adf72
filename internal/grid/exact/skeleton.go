package exact

import (
	"cmp"
	"errors"
	"fmt"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/grid/augment"
	"icconv/internal/numeric/parallel"
	"icconv/internal/planar/plane"
)

// An Angle is a demand on crossings.
type Angle int

// The demands, each stricter than the last.
const (
	Any   Angle = iota
	Right       // exactly square
	Axis        // one edge horizontal, the other vertical
)

// Skeleton checks that grid draws e with exactly its crossings, at the given angle, with no other contact
// between edges or vertices. It makes O(n) arithmetic operations.
//
// The completed skeleton s is only a certificate. If it is a sphere whose outer face is a clockwise triangle and
// whose other faces are strictly convex and counter-clockwise, those faces cover each point of the triangle once.
func Skeleton(e *icplanar.Embedding, s *augment.Skeleton, grid *geom.Grid, angle Angle) error {
	if grid.Len() != s.Vertices() || s.Vertices() < len(e.Rotation) {
		return errors.New("the points do not match the vertices")
	}
	p := newPoints(grid)
	var faces, covers error
	parallel.Both(grid.Len(), func() { faces = p.checkFaces(s) }, func() { covers = checkCovers(e, s) })
	return cmp.Or(faces, covers, p.checkAngles(e.Crossings, angle))
}

func (p *points) checkFaces(s *augment.Skeleton) error {
	faces, halves := 0, 0
	for start, length := range s.Faces() {
		faces, halves = faces+1, halves+length
		if length < 3 || length > 4 {
			return fmt.Errorf("a face at vertex %d has %d sides", s.From(start), length)
		}
		var corner [4]int
		want := 1
		for i, h := 0, start; i < length; i, h = i+1, s.FaceNext(h) {
			if corner[i] = s.To(h); h == s.Outer && length == 3 {
				want = -1
			}
		}
		a, b, c, d := corner[0], corner[1], corner[2], corner[3]
		if p.turn(a, b, c) != want || length == 4 && min(p.turn(b, c, d), p.turn(c, d, a), p.turn(d, a, b)) <= 0 {
			return fmt.Errorf("the face at vertices %d, %d and %d is flat, folded or not convex", a, b, c)
		}
	}
	// Each component needs a clockwise face, for its areas to sum to zero. So there is only one.
	if s.Vertices()-halves/2+faces != 2 {
		return errors.New("the faces do not form a sphere")
	}
	return nil
}

// checkCovers checks that each crossing is a quadrilateral's two diagonals, and every other edge is in the skeleton.
func checkCovers(e *icplanar.Embedding, s *augment.Skeleton) error {
	opposite := map[int]int{}
	for _, c := range e.Crossings {
		h := s.Find(c[0][0], c[1][0])
		for _, v := range [4]int{c[0][0], c[1][0], c[0][1], c[1][1]} {
			if h == plane.None || s.From(h) != v {
				return fmt.Errorf("the crossing %v has no kite", c)
			}
			h = s.FaceNext(h)
			opposite[v] = s.To(h)
		}
	}
	// Taking vertices in the order of their edges keeps the walk in cache.
	beside := make([]int32, s.Vertices())
	visited := 0
	for first := range s.Halves() {
		u := s.From(first)
		if s.First(u) != first {
			continue
		}
		if visited++; u >= len(e.Rotation) {
			continue
		}
		for h := range s.Around(u) {
			beside[s.To(h)] = int32(u + 1)
		}
		for _, v := range e.Rotation[u] {
			if beside[v] == int32(u+1) {
				continue
			}
			if w, crosses := opposite[u]; !crosses || w != v {
				return fmt.Errorf("the edge %d–%d is missing", u, v)
			}
		}
	}
	if visited != s.Vertices() {
		return errors.New("a vertex is in no face")
	}
	return nil
}

func (p *points) checkAngles(crossings []icplanar.Crossing, angle Angle) error {
	if angle == Any {
		return nil
	}
	for _, c := range crossings {
		if !p.scratch.Perpendicular(p.at(c[0][0]), p.at(c[0][1]), p.at(c[1][0]), p.at(c[1][1])) {
			return fmt.Errorf("the crossing %v is not square", c)
		}
		if angle == Axis && p.compare(c[0][0], c[0][1], 0) != 0 && p.compare(c[0][0], c[0][1], 1) != 0 {
			return fmt.Errorf("the crossing %v is tilted", c)
		}
	}
	return nil
}

// Angles checks only the angles of the given crossings.
func Angles(grid *geom.Grid, crossings []icplanar.Crossing, angle Angle) error {
	return newPoints(grid).checkAngles(crossings, angle)
}
