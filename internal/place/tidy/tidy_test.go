package tidy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
	"icconv/verify"
)

func problem(n int, edges ...icplanar.Edge) *arrange.Problem {
	return &arrange.Problem{Graph: icplanar.Graph{N: n, Edges: edges}, Sizes: slices.Repeat([]geom.Size{{W: 30, H: 20}}, n), Flow: geom.Point{Y: -1}}
}

func points(coordinates ...float64) (at []geom.Point) {
	for pair := range slices.Chunk(coordinates, 2) {
		at = append(at, geom.Point{X: pair[0], Y: pair[1]})
	}
	return at
}

func aligned(t *testing.T, p *arrange.Problem, at []geom.Point, opts Options) []geom.Point {
	r := &arrange.Result{Positions: slices.Clone(at)}
	Align(t.Context(), p, r, opts)
	return r.Positions
}

func lattice(columns, rows int, wobble float64) (*arrange.Problem, []geom.Point) {
	p, random := problem(columns*rows), rand.New(rand.NewPCG(1, 1))
	var at []geom.Point
	for v := range columns * rows {
		at = append(at, geom.Point{X: 100*float64(v%columns) + wobble*random.Float64(), Y: -100*float64(v/columns) + wobble*random.Float64()})
		if v%columns > 0 {
			p.Graph.Edges = append(p.Graph.Edges, icplanar.Edge{v - 1, v})
		}
		if v >= columns {
			p.Graph.Edges = append(p.Graph.Edges, icplanar.Edge{v - columns, v})
		}
	}
	return p, at
}

func TestWobblyLatticeBecomesExactAndEven(t *testing.T) {
	p, at := lattice(6, 5, 14)
	at = aligned(t, p, at, Options{})
	for v, q := range at {
		if q.X != at[v%6].X || q.Y != at[v/6*6].Y || math.Abs(q.X-at[0].X-float64(v%6)*(at[1].X-at[0].X)) > 0.1 {
			t.Errorf("vertex %d is at %v", v, q)
		}
	}
}

func TestSlantedChainBecomesStraight(t *testing.T) {
	at := aligned(t, problem(4, icplanar.Edge{0, 1}, icplanar.Edge{1, 2}, icplanar.Edge{2, 3}), points(0, 0, 78, 62, 135, 148, 210, 205), Options{})
	for v := 1; v < 3; v++ {
		if off := at[v].Sub(at[v-1].Lerp(at[v+1], 0.5)).Len(); off > 0.02 {
			t.Errorf("vertex %d is %.2f from the middle of its neighbours", v, off)
		}
	}
}

func TestEqualLeavesGetEqualEdges(t *testing.T) {
	p, at := problem(6), points(0, 0)
	for v, length := range []float64{100, 112, 95, 108, 99} {
		sin, cos := math.Sincos(0.4 + 2*math.Pi*float64(v)/5)
		p.Graph.Edges, at = append(p.Graph.Edges, icplanar.Edge{0, v + 1}), append(at, geom.Point{X: cos, Y: sin}.Scale(length))
	}
	at = aligned(t, p, at, Options{})
	for v := 2; v < len(at); v++ {
		if got, want := at[v].Sub(at[0]).Len(), at[1].Sub(at[0]).Len(); math.Abs(got-want) > 0.03 {
			t.Errorf("leaf %d has an edge of %.2f, and the first %.2f", v, got, want)
		}
	}
}

func TestStillVerticesAndWishedLengthsStay(t *testing.T) {
	p, at := lattice(3, 3, 14)
	still := make([]bool, 9)
	still[4], p.Edges = true, make([]arrange.EdgeNeeds, len(p.Graph.Edges))
	p.Edges[0].Length = 100
	after := aligned(t, p, at, Options{Still: still})
	if after[4].Sub(at[4]).Len() > 0.01 || math.Abs(after[0].Sub(after[1]).Len()/at[0].Sub(at[1]).Len()-1) > 0.05 {
		t.Errorf("%v became %v", at, after)
	}
}

func TestSquareCrossingStaysSquare(t *testing.T) {
	p := problem(5, icplanar.Edge{0, 1}, icplanar.Edge{2, 3}, icplanar.Edge{0, 4})
	at := aligned(t, p, points(-100, -60, 100, 60, -60, 100, 60, -100, -220, -75), Options{Square: []icplanar.Crossing{{{0, 1}, {2, 3}}}})
	if cos := at[1].Sub(at[0]).Unit().Dot(at[3].Sub(at[2]).Unit()); math.Abs(cos) > 2e-4 || at[0].Y != at[4].Y {
		t.Errorf("the cosine is %v in %v", cos, at)
	}
}

func TestNothingGetsWorse(t *testing.T) {
	moved := 0
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		_, at := lattice(5, 4, 0)
		p := problem(len(at))
		for v := range at {
			at[v] = at[v].Add(geom.Point{X: float64(random.IntN(64)), Y: float64(random.IntN(74))})
			if v > 0 {
				p.Graph.Edges = append(p.Graph.Edges, icplanar.Edge{max(0, v-1-random.IntN(7)), v})
			}
		}
		judge := func(at []geom.Point) *verify.Report {
			report, err := verify.Drawing(t.Context(), verify.Input{Points: at, Edges: p.Graph.Edges, Sizes: p.Sizes}, verify.Options{})
			if err != nil {
				t.Fatal(err)
			}
			return report
		}
		tidied := aligned(t, p, at, Options{})
		before, after := judge(at), judge(tidied)
		if before.Valid == verify.Yes && (!slices.Equal(before.Crossings, after.Crossings) || after.BoxOverlapCount > 0 ||
			after.PiercedCount > before.PiercedCount || after.MinVertexAngle < min(before.MinVertexAngle, 30)-0.1) {
			t.Errorf("seed %d: %+v became %+v", seed, before, after)
		}
		if !slices.Equal(at, tidied) {
			moved++
		}
	}
	if moved < 140 {
		t.Errorf("only %d drawings were tidied", moved)
	}
}

func arranged(p *arrange.Problem, at []geom.Point) []geom.Point {
	flip, place := Arrange(p, at, Freedom{Flips: Flips(p), Kinds: make([]uint64, len(at))})
	shown := make([]geom.Point, len(at))
	for v := range shown {
		shown[v] = Flip(at[place[v]], flip)
	}
	return shown
}

func TestLatticeReadsFromTheTopLeft(t *testing.T) {
	for _, columns := range []int{3, 4} {
		p, want := lattice(columns, 3, 0)
		for _, flip := range Flips(p) {
			at := make([]geom.Point, len(want))
			for v, q := range want {
				at[v] = Flip(q, flip)
				if columns == 3 { // a square one may also lie on its side
					at[v].X, at[v].Y = at[v].Y, at[v].X
				}
			}
			if got := arranged(p, at); got[1].X <= got[0].X || got[columns].Y >= got[0].Y {
				t.Errorf("%d columns, flipped by %v: %v", columns, flip, got)
			}
		}
	}
}

func TestLikeBranchesChangePlacesWhole(t *testing.T) {
	p := problem(7, icplanar.Edge{0, 1}, icplanar.Edge{0, 2}, icplanar.Edge{0, 3}, icplanar.Edge{1, 4}, icplanar.Edge{2, 5}, icplanar.Edge{3, 6})
	p.Edges = slices.Repeat([]arrange.EdgeNeeds{{Forward: 1}}, 6)
	got := arranged(p, points(0, 0, 0, -1, 1, -1, -1, -1, 0, -2, 1, -2, -1, -2))
	if want := points(0, 0, -1, -1, 0, -1, 1, -1, -1, -2, 0, -2, 1, -2); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPortsOutrankTheWrittenOrder(t *testing.T) {
	p := problem(3, icplanar.Edge{0, 1}, icplanar.Edge{0, 2})
	for _, x := range []float64{10, -10} {
		p.Edges = append(p.Edges, arrange.EdgeNeeds{Forward: 1, Ports: [2]arrange.Port{{At: geom.Point{X: x, Y: -10}, Out: geom.Point{Y: -1}}}})
	}
	if got := arranged(p, points(0, 0, -50, -80, 50, -80)); got[1].X < got[2].X {
		t.Errorf("the edges cross: %v", got)
	}
}

func TestExchangesAreAutomorphisms(t *testing.T) {
	exchanged := 0
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 0))
		p, at, joined := problem(4+random.IntN(8)), points(0, 0), map[icplanar.Edge]bool{}
		for v := 1; v < p.Graph.N; v++ {
			at = append(at, geom.Point{X: random.NormFloat64(), Y: random.NormFloat64()})
			for range 1 + seed%3 {
				if u := random.IntN(min(v, 4)); !joined[icplanar.Edge{u, v}] {
					joined[icplanar.Edge{u, v}], joined[icplanar.Edge{v, u}], p.Graph.Edges = true, true, append(p.Graph.Edges, icplanar.Edge{u, v})
				}
			}
		}
		_, place := Arrange(p, at, Freedom{Kinds: make([]uint64, len(at))})
		broken := slices.ContainsFunc(p.Graph.Edges, func(e icplanar.Edge) bool { return !joined[icplanar.Edge{place[e[0]], place[e[1]]}] })
		if broken || len(slices.Compact(slices.Sorted(slices.Values(place)))) != len(at) {
			t.Fatalf("seed %d: %v is no automorphism of %v", seed, place, p.Graph.Edges)
		}
		if !slices.IsSorted(place) {
			exchanged++
		}
	}
	if exchanged < 100 {
		t.Errorf("only %d graphs had an exchange", exchanged)
	}
}
