package planarity

import "slices"

// Kuratowski returns the indices, in increasing order, of edges that form a subdivision of K5 or K3,3.
// It returns nil if the graph is planar. It costs as much as some tens of planarity tests on most graphs.
func Kuratowski(n int, edges [][2]int) []int {
	var t Tester
	narrow := Narrow(edges)
	if t.Planar(n, narrow) {
		return nil
	}
	var s Shrinker
	var indices []int
	for _, e := range s.Shrink(n, narrow, func(m *Minor) bool { return !t.Planar(m.N, m.Edges) }) {
		indices = append(indices, int(e))
	}
	slices.Sort(indices)
	return indices
}
