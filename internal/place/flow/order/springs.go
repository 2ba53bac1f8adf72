package order

import (
	"context"

	"icconv/internal/numeric/sparse"
)

// mostSprungVertices keeps the factor small, which on a tangled graph is nearly full.
const mostSprungVertices = 600

// springs returns keys at which edges are as upright as they can be while each strict flat edge steps to the right, by
// least squares. Flat edges tie whole columns together, which neither a walk down the edges nor a move of one vertex
// sees. It returns nil if the system cannot be solved.
func (s *state) springs(ctx context.Context) []float64 {
	// Where nothing else decides, a faint pull keeps written order.
	const faint = 1e-4
	n := len(s.Vertices)
	keys, diagonal := make([]float64, s.blocks()), make([]float64, n)
	for v := range n {
		diagonal[v], keys[v] = faint, faint*float64(s.written[v])/float64(n)
	}
	var pairs [][2]int32
	var couplings []float64
	known := map[[2]int32]int{}
	join := func(u, v int, stiffness float64) {
		pair := [2]int32{int32(min(u, v)), int32(max(u, v))}
		if _, found := known[pair]; !found {
			known[pair], pairs, couplings = len(pairs), append(pairs, pair), append(couplings, 0)
		}
		couplings[known[pair]] -= stiffness
		diagonal[u] += stiffness
		diagonal[v] += stiffness
	}
	for _, e := range s.Edges {
		join(e.Top, e.Bottom, 1/float64(s.row[e.Bottom]-s.row[e.Top]))
	}
	for _, f := range s.Flats {
		join(f.Left, f.Right, 1)
		if f.Strict {
			keys[f.Left]--
			keys[f.Right]++
		}
	}
	system := sparse.New(n, pairs)
	if system.Factor(ctx, diagonal, couplings) != nil {
		return nil
	}
	system.Solve(keys[:n])
	s.centreLines(keys)
	return keys
}
