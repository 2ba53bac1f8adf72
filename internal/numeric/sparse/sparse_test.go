package sparse

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"icconv/geom"
)

// randomPairs returns a sparse graph, which for large n has a hub.
func randomPairs(random *rand.Rand, n int32) (pairs [][2]int32) {
	for u := range n {
		for v := range u {
			if v == 0 && n > 50 || random.Int32N(n) < 4 {
				pairs = append(pairs, [2][2]int32{{u, v}, {v, u}}[random.IntN(2)])
			}
		}
	}
	return pairs
}

func TestAgreesWithDenseCholesky(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := 1 + random.IntN(90)
		pairs := randomPairs(random, int32(n))
		s := New(n, pairs)
		for range 2 { // the pattern serves again
			diagonal, offDiagonal, b, dense := slices.Repeat([]float64{0.1}, n), make([]float64, len(pairs)), make([]float64, n), mat.NewSymDense(n, nil)
			for k, p := range pairs {
				offDiagonal[k] = random.NormFloat64()
				diagonal[p[0]] += math.Abs(offDiagonal[k])
				diagonal[p[1]] += math.Abs(offDiagonal[k])
				dense.SetSym(int(p[0]), int(p[1]), offDiagonal[k])
			}
			for i := range n {
				dense.SetSym(i, i, diagonal[i])
				b[i] = random.NormFloat64()
			}
			var cholesky mat.Cholesky
			var want mat.VecDense
			cholesky.Factorize(dense)
			if err := errors.Join(cholesky.SolveVecTo(&want, mat.NewVecDense(n, b)), s.Factor(t.Context(), diagonal, offDiagonal)); err != nil {
				t.Fatal(err)
			}
			points := make([]geom.Point, n)
			for i := range points {
				points[i] = geom.Point{X: b[i], Y: -2 * b[i]}
			}
			s.Solve(b)
			s.SolvePoints(points, make([]float64, n))
			for i, x := range b {
				if math.Abs(x-want.AtVec(i)) > 1e-9 || points[i] != (geom.Point{X: x, Y: -2 * x}) {
					t.Fatalf("seed %d: unknown %d is %v and %v, want %v", seed, i, x, points[i], want.AtVec(i))
				}
			}
		}
	}
}

func TestRefusesWhatIsNotPositiveDefinite(t *testing.T) {
	s := New(2, [][2]int32{{0, 1}})
	for _, offDiagonal := range []float64{1, -2, math.NaN()} {
		if err := s.Factor(t.Context(), []float64{1, 1}, []float64{offDiagonal}); !errors.Is(err, ErrSingular) {
			t.Errorf("%v: got %v", offDiagonal, err)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if err := s.Factor(cancelled, []float64{1, 1}, []float64{0}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestOrderingCausesLittleFill(t *testing.T) {
	const side = 40
	var tree, mesh [][2]int32
	for v := int32(1); v < side*side; v++ {
		tree = append(tree, [2]int32{v, (v - 1) / 3})
		if v%side > 0 {
			mesh = append(mesh, [2]int32{v, v - 1})
		}
		if v >= side {
			mesh = append(mesh, [2]int32{v, v - side})
		}
	}
	if entries := len(New(side*side, tree).rows); entries != len(tree) {
		t.Errorf("a tree of %d edges has %d entries", len(tree), entries)
	}
	// Row by row, a mesh fills its whole band of side³ entries.
	if entries := len(New(side*side, mesh).rows); entries > side*side*side/2 {
		t.Errorf("a mesh has %d entries", entries)
	}
}

func TestPlaneSystemSolvesItsQuadraticForm(t *testing.T) {
	const n = 30
	random := rand.New(rand.NewPCG(1, 0))
	point := func() geom.Point { return geom.Point{X: random.NormFloat64(), Y: random.NormFloat64()} }
	pairs := randomPairs(random, n)
	s, want, b := NewPlane(n, pairs), make([]geom.Point, n), make([]geom.Point, n)
	s.AddAnchor(0, 99)
	s.Clear()
	for v := range int32(n) {
		want[v] = point()
		b[v] = want[v].Scale(0.5)
		s.AddAnchor(v, 0.5)
	}
	for k, p := range pairs {
		// b is the gradient at want of |u − v|² + 3(g·u + h·v)²/2.
		u, v, g, h := p[k%2], p[1-k%2], point(), point()
		s.AddSpring(int32(k), 2)
		s.AddOwn(u, 3, g)
		s.AddOwn(v, 3, h)
		s.AddMutual(int32(k), u, 3, g, h)
		pull, residual := want[u].Sub(want[v]).Scale(2), 3*(g.Dot(want[u])+h.Dot(want[v]))
		b[u], b[v] = b[u].Add(pull).Add(g.Scale(residual)), b[v].Sub(pull).Add(h.Scale(residual))
	}
	if err := s.Factor(t.Context()); err != nil {
		t.Fatal(err)
	}
	s.Solve(b)
	for v := range b {
		if b[v].Sub(want[v]).Len() > 1e-8 {
			t.Errorf("point %d is %v, want %v", v, b[v], want[v])
		}
	}
}
