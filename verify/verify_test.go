package verify

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"icconv/diagram"
	"icconv/geom"
)

func mustJudge(tb testing.TB, in Input, opts Options) *Report {
	tb.Helper()
	r, err := Drawing(context.Background(), in, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

// bruteForce tests all pairs. Its floats are exact on the small integers that it is given.
func bruteForce(at []geom.Point, all [][2]int, sizes []geom.Size) *Report {
	var edges [][2]int
	for u := range at {
		for v := u + 1; v < len(at); v++ {
			if slices.Contains(all, [2]int{u, v}) || slices.Contains(all, [2]int{v, u}) {
				edges = append(edges, [2]int{u, v})
			}
		}
	}
	r := &Report{MinCrossingAngle: 90, MinVertexAngle: 360}
	along := func(e [2]int) geom.Point { return at[e[1]].Sub(at[e[0]]) }
	side := func(e [2]int, v int) float64 { return along(e).Cross(at[v].Sub(at[e[0]])) }
	reach := func(e [2]int, v int) float64 { return along(e).Dot(at[v].Sub(at[e[0]])) }
	angle := func(p, q geom.Point) float64 { return degrees(math.Atan2(math.Abs(p.Cross(q)), p.Dot(q))) }
	crossed := make([]int, len(at))
	for i, e := range edges {
		for _, f := range edges[i+1:] {
			if side(e, f[0])*side(e, f[1]) < 0 && side(f, e[0])*side(f, e[1]) < 0 {
				r.Crossings = append(r.Crossings, [2][2]int{e, f})
				a := angle(along(e), along(f))
				r.MinCrossingAngle = min(r.MinCrossingAngle, a, 180-a)
				if along(e).Dot(along(f)) != 0 {
					r.ObliqueCount++
				}
				for _, v := range []int{e[0], e[1], f[0], f[1]} {
					crossed[v]++
				}
			}
			if p, q := reach(e, f[0]), reach(e, f[1]); side(e, f[0]) == 0 && side(e, f[1]) == 0 && max(min(p, q), 0) < min(max(p, q), reach(e, e[1])) {
				r.EdgeOverlaps = append(r.EdgeOverlaps, [2][2]int{e, f})
			}
			for _, v := range e {
				if slices.Contains(f[:], v) && along(e).Len()*along(f).Len() > 0 {
					r.MinVertexAngle = min(r.MinVertexAngle, angle(at[e[0]+e[1]-v].Sub(at[v]), at[f[0]+f[1]-v].Sub(at[v])))
				}
			}
		}
	}
	for v := range at {
		if first := slices.Index(at, at[v]); first < v {
			r.Coincident = append(r.Coincident, [2]int{first, v})
		}
		if crossed[v] > 1 {
			r.SharedVertices = append(r.SharedVertices, v)
		}
		box, solid := geom.RectAround(at[v], sizes[v]), sizes[v].W*sizes[v].H > 0
		for _, e := range edges {
			if side(e, v) == 0 && 0 < reach(e, v) && reach(e, v) < reach(e, e[1]) {
				r.Touches = append(r.Touches, Contact{v, e})
			}
			if _, _, hit := box.Clip(at[e[0]], at[e[1]]); hit && solid && v != e[0] && v != e[1] {
				r.Pierced = append(r.Pierced, Contact{v, e})
			}
		}
		for w := v + 1; w < len(at); w++ {
			if solid && sizes[w].W*sizes[w].H > 0 && box.Overlaps(geom.RectAround(at[w], sizes[w])) {
				r.BoxOverlaps = append(r.BoxOverlaps, [2]int{v, w})
			}
		}
	}
	slices.SortFunc(r.Coincident, comparePairs)
	return r
}

func agree(t *testing.T, what string, got, want *Report, boxes bool) {
	t.Helper()
	lists := func(r *Report) []any {
		all := []any{r.Crossings, r.SharedVertices, r.ObliqueCount, r.Coincident, r.Touches, r.EdgeOverlaps}
		if boxes {
			all = append(all, r.BoxOverlaps, r.Pierced)
		}
		return all
	}
	if !reflect.DeepEqual(lists(got), lists(want)) {
		t.Fatalf("%s:\n got %v\nwant %v", what, lists(got), lists(want))
	}
	if math.Abs(got.MinCrossingAngle-want.MinCrossingAngle)+math.Abs(got.MinVertexAngle-want.MinVertexAngle) > 1e-9 {
		t.Fatalf("%s: angles %v and %v, want %v and %v", what, got.MinCrossingAngle, got.MinVertexAngle, want.MinCrossingAngle, want.MinVertexAngle)
	}
	valid := want.Coincident == nil && want.Touches == nil
	answers := [4]bool{got.Valid == Yes, got.Planar == Yes, got.IC == Yes, got.RightAngled == Yes}
	if answers != [4]bool{valid, valid && want.Crossings == nil, valid && want.SharedVertices == nil, valid && want.ObliqueCount == 0} {
		t.Fatalf("%s: valid, planar, IC and right-angled are %v", what, answers)
	}
}

// magnified is the same drawing, far from the origin and in integers of about the given length.
func magnified(at []geom.Point, bits uint) *geom.Grid {
	factor := new(big.Int).Lsh(big.NewInt(1), bits)
	factor.Sub(factor, big.NewInt(12345))
	points := make([][2]*big.Int, len(at))
	for v, p := range at {
		x, y := big.NewInt(int64(p.X)+3), big.NewInt(int64(p.Y)-5)
		points[v] = [2]*big.Int{x.Mul(x, factor), y.Mul(y, factor)}
	}
	return geom.NewBigGrid(points)
}

// Tiny grids force coincident vertices, overlaps, vertical edges and many edges through a point.
func TestAgreesWithBruteForce(t *testing.T) {
	rounds := 4000
	if testing.Short() {
		rounds = 400
	}
	for seed := range uint64(rounds) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n, side := 1+rng.IntN(24), []int{2, 3, 5, 8, 20, 1000}[seed%6]
		at, thirds, sizes := make([]geom.Point, n), make([]geom.ExactPoint, n), make([]geom.Size, n)
		tenths, tenthSizes := make([]geom.Point, n), make([]geom.Size, n)
		for v := range at {
			x, y := rng.IntN(side)-side/2, rng.IntN(side)-side/2
			at[v], sizes[v] = geom.Point{X: float64(x), Y: float64(y)}, geom.Size{W: float64(rng.IntN(2 + side/3)), H: float64(rng.IntN(2 + side/3))}
			thirds[v] = geom.ExactPoint{X: big.NewRat(int64(x), 3), Y: big.NewRat(int64(y), 3)}
			unit := []float64{10, 1e7}[seed/6%2]
			tenths[v], tenthSizes[v] = geom.Point{X: at[v].X / unit, Y: at[v].Y / unit}, geom.Size{W: sizes[v].W / unit, H: sizes[v].H / unit}
		}
		edges := make([][2]int, rng.IntN(1+n<<rng.IntN(3)))
		for i := range edges {
			edges[i] = [2]int{rng.IntN(n), rng.IntN(n)}
		}
		want := bruteForce(at, edges, sizes)
		agree(t, "integers", mustJudge(t, Input{Points: at, Edges: edges, Sizes: sizes}, Options{}), want, true)
		agree(t, "decimals", mustJudge(t, Input{Points: tenths, Edges: edges, Sizes: tenthSizes}, Options{}), want, true)
		agree(t, "thirds", mustJudge(t, Input{Exact: thirds, Edges: edges}, Options{}), want, false)
		bits := []uint{50, 58, 60, 200, 1500}[seed%5]
		agree(t, "magnified", mustJudge(t, Input{Grid: magnified(at, bits), Edges: edges}, Options{}), want, false)
	}
}

var diagonals = [][2]int{{0, 2}, {1, 3}}

func TestOneUnitSpoilsARightAngle(t *testing.T) {
	for _, bits := range []uint{20, 55, 100, 5000} {
		square := magnified([]geom.Point{{X: -2, Y: -1}, {X: 1, Y: -2}, {X: 2, Y: 1}, {X: -1, Y: 2}}, bits)
		if r := mustJudge(t, Input{Grid: square, Edges: diagonals}, Options{}); r.RightAngled != Yes || r.IC != Yes || r.Planar != No || r.MinCrossingAngle != 90 {
			t.Errorf("%d bits: %+v", bits, r)
		}
		points := make([][2]*big.Int, 4)
		for v := range points {
			points[v][0], points[v][1] = square.At(v)
		}
		points[0][0] = new(big.Int).Add(points[0][0], big.NewInt(1))
		spoiled := Input{Grid: geom.NewBigGrid(points), Edges: diagonals}
		if r := mustJudge(t, spoiled, Options{}); r.RightAngled != No || r.IC != Yes || r.MinCrossingAngle >= 90 {
			t.Errorf("%d bits, spoiled: %+v", bits, r)
		}
		if r := mustJudge(t, spoiled, Options{Tolerance: 0.001}); r.RightAngled != Yes {
			t.Errorf("%d bits: the tolerance does not cover one unit", bits)
		}
	}
}

func TestExtentIsExact(t *testing.T) {
	r := mustJudge(t, Input{Points: []geom.Point{{X: 0.1, Y: -1}, {X: 0.3, Y: 2.5}}}, Options{})
	if got := []string{r.Width.String(), r.Height.String(), r.Area.String()}; !slices.Equal(got, []string{"1/5", "7/2", "7/10"}) {
		t.Errorf("width, height and area are %v", got)
	}
	if r := mustJudge(t, Input{}, Options{}); r.Planar != Yes || r.Area.Sign() != 0 {
		t.Errorf("the empty drawing: %+v", r)
	}
}

// lattice has side × side square crossings.
func lattice(side int64) Input {
	var points [][2]int64
	var edges [][2]int
	for i := int64(1); i <= side; i++ {
		v := len(points)
		points = append(points, [][2]int64{{0, i}, {side + 1, i}, {i, 0}, {i, side + 1}}...)
		edges = append(edges, [2]int{v, v + 1}, [2]int{v + 2, v + 3})
	}
	return Input{Grid: geom.NewGrid(points), Edges: edges}
}

func TestListsAreCapped(t *testing.T) {
	r := mustJudge(t, lattice(100), Options{MaxListed: 7})
	if len(r.Crossings) != 7 || r.CrossingCount != 10000 || r.Truncated || r.IC != No || r.RightAngled != Yes {
		t.Errorf("%+v", r)
	}
}

func TestGivingUpLeavesAnswersOpen(t *testing.T) {
	if testing.Short() {
		t.Skip("counts five million crossings")
	}
	r := mustJudge(t, lattice(20000), Options{MaxListed: 1, CrossingsOnly: true})
	if !r.Truncated || r.Planar != No || r.IC != No || r.RightAngled != Unknown || r.Valid != Unknown {
		t.Errorf("%+v", r)
	}
}

func TestRefusals(t *testing.T) {
	two := make([]geom.Point, 2)
	for name, in := range map[string]Input{
		"unknown end":      {Points: two, Edges: [][2]int{{0, 2}}},
		"NaN":              {Points: []geom.Point{{X: math.NaN()}}},
		"infinity":         {Points: []geom.Point{{Y: math.Inf(1)}}},
		"missing position": {Exact: make([]geom.ExactPoint, 1)},
		"too few sizes":    {Points: two, Sizes: make([]geom.Size, 1)},
		"negative size":    {Points: two, Sizes: []geom.Size{{}, {W: -1}}},
	} {
		if _, err := Drawing(context.Background(), in, Options{}); err == nil {
			t.Errorf("%s: no error", name)
		}
	}

	fine := slices.Repeat([]geom.ExactPoint{{X: new(big.Rat), Y: new(big.Rat)}}, 100000)
	fine[5].X, _ = new(big.Rat).SetString("1e-19000")
	if _, err := Drawing(context.Background(), Input{Exact: fine}, Options{}); !errors.Is(err, diagram.ErrLimit) {
		t.Errorf("one very fine coordinate among many: %v", err)
	}

	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := Drawing(ctx, lattice(20000), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
