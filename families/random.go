// Package families generates the graphs of "Recognizing and Drawing IC-planar Graphs", and random ones.
// The same arguments give the same graph.
package families

import (
	"fmt"
	"math/rand/v2"

	"icconv/icplanar"
	"icconv/internal/limits"
	"icconv/internal/planar/plane"
)

func within(what string, value, least, most int) error {
	if value < least || value > most {
		return fmt.Errorf("%s must be between %d and %d, not %d", what, least, most, value)
	}
	return nil
}

// triangulation returns a random maximal planar graph: vertices dropped into faces, and then mixed by flips.
func triangulation(n int, random *rand.Rand) *plane.Map {
	m, _, _ := plane.FromRotation([][]int{{1, 2}, {2, 0}, {0, 1}})
	for m.Vertices() < n {
		h := plane.Half(random.IntN(int(m.Halves())))
		second, third := m.FaceNext(h), m.FacePrev(h)
		m.Chord(third, m.Chord(second, m.Spur(h)).Twin())
	}
	for range 4 * n {
		if h := plane.Half(random.IntN(int(m.Halves()))); canCross(m, h) {
			m.Flip(h)
		}
	}
	return m
}

// canCross reports whether the two triangles beside h lack their other diagonal.
func canCross(m *plane.Map, h plane.Half) bool {
	left, right := m.From(m.FacePrev(h)), m.From(m.FacePrev(h.Twin()))
	return left != right && m.Find(left, right) == plane.None
}

// addCrossings crosses up to k random edges of a triangulation. The second edge of each crossing is the new one.
func addCrossings(m *plane.Map, k int, random *rand.Rand) []icplanar.Crossing {
	var crossings []icplanar.Crossing
	if k == 0 {
		return nil
	}
	used := make([]bool, m.Vertices())
	for _, edge := range random.Perm(m.Halves().Edge()) {
		h := plane.Half(2 * edge)
		left, right := m.FacePrev(h), m.FacePrev(h.Twin())
		a, c, b, d := m.From(h), m.To(h), m.From(right), m.From(left)
		if len(crossings) < k && !used[a] && !used[b] && !used[c] && !used[d] && canCross(m, h) {
			used[a], used[b], used[c], used[d] = true, true, true, true
			m.Chord(left, right)
			crossings = append(crossings, icplanar.Crossing{{a, c}, {b, d}})
		}
	}
	return crossings
}

// Random returns an IC-plane graph on n vertices: a random triangulation with up to k edges added across others, of
// which each uncrossed edge is kept with probability density. Low densities give many components and cut vertices.
func Random(n, k int, density float64, seed uint64) (*icplanar.Embedding, error) {
	if err := within("the number of vertices", n, 3, limits.Vertices); err != nil {
		return nil, err
	}
	if err := within("the number of crossings", k, 0, n/4); err != nil {
		return nil, err
	}
	if !(density >= 0 && density <= 1) {
		return nil, fmt.Errorf("the density must be between 0 and 1, not %v", density)
	}
	random := rand.New(rand.NewPCG(seed, 3))
	m := triangulation(n, random)
	crossings := addCrossings(m, k, random)
	opposite := make([]int, n)
	for _, c := range crossings {
		for _, e := range c {
			opposite[e[0]], opposite[e[1]] = e[1]+1, e[0]+1
		}
	}
	for h := plane.Half(0); h < m.Halves(); h += 2 {
		if opposite[m.From(h)] != m.To(h)+1 && random.Float64() >= density {
			m.Detach(h)
		}
	}
	return &icplanar.Embedding{Rotation: m.Rotation(), Crossings: crossings}, nil
}

// Matching returns a random plane triangulation on n vertices, and a matching of up to k further edges that can be
// routed through it (Theorem 6).
func Matching(n, k int, seed uint64) (rotation [][]int, matching []icplanar.Edge, err error) {
	if err := within("the number of vertices", n, 3, limits.Vertices); err != nil {
		return nil, nil, err
	}
	if err := within("the number of matching edges", k, 0, n/4); err != nil {
		return nil, nil, err
	}
	random := rand.New(rand.NewPCG(seed, 4))
	m := triangulation(n, random)
	rotation, matching = m.Rotation(), []icplanar.Edge{}
	for _, c := range addCrossings(m, k, random) {
		matching = append(matching, c[1])
	}
	return rotation, matching, nil
}
