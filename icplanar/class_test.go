package icplanar_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"icconv/families"
	"icconv/formats/graph6"
	. "icconv/icplanar"
	"icconv/internal/planar/blocks"
	"icconv/internal/planar/planarity"
	"icconv/internal/planar/reroute"
	"icconv/internal/testenv"
	"icconv/pipeline"
)

var widerClasses = []Class{ClassNIC, ClassOnePlanar}

// compatible is the definition of the classes, for two crossings.
func compatible(class Class, a, b Crossing) bool {
	shared := 0
	for _, e := range a {
		for _, f := range b {
			if e == f {
				return false
			}
			for _, v := range e {
				if v == f[0] || v == f[1] {
					shared++
				}
			}
		}
	}
	return class == ClassOnePlanar || shared <= 1
}

// fewestByDefinition tries all sets of up to most crossings, and returns the size of the smallest that fits, or −1.
func fewestByDefinition(class Class, edges []Edge, most int, fits func([]Crossing) bool) int {
	var pairs []Crossing
	for i, e := range edges {
		for _, f := range edges[:i] {
			if !slices.Contains(e[:], f[0]) && !slices.Contains(e[:], f[1]) {
				pairs = append(pairs, Crossing{e, f})
			}
		}
	}
	var try func(pairs, chosen []Crossing, left int) bool
	try = func(pairs, chosen []Crossing, left int) bool {
		if left == 0 {
			return fits(chosen)
		}
		for i, c := range pairs {
			clashes := slices.ContainsFunc(chosen, func(d Crossing) bool { return !compatible(class, c, d) })
			if !clashes && try(pairs[i+1:], append(chosen, c), left-1) {
				return true
			}
		}
		return false
	}
	for k := range most + 1 {
		if try(pairs, nil, k) {
			return k
		}
	}
	return -1
}

// planarWith puts a bare vertex at each crossing. Edges that only touch there would need fewer crossings still.
func planarWith(g Graph) func([]Crossing) bool {
	var tester planarity.Tester
	var edges []planarity.Edge
	return func(crossings []Crossing) bool {
		edges = edges[:0]
		for _, e := range g.Edges {
			at := slices.IndexFunc(crossings, func(c Crossing) bool { return c[0] == e || c[1] == e })
			if u, v, x := int32(e[0]), int32(e[1]), int32(g.N+at); at < 0 {
				edges = append(edges, planarity.Edge{u, v})
			} else {
				edges = append(edges, planarity.Edge{u, x}, planarity.Edge{x, v})
			}
		}
		return tester.Planar(g.N+len(crossings), edges)
	}
}

// fewestIn returns the number of crossings that a minimised result proves, or −1 for a no.
func fewestIn(t *testing.T, class Class, r Result) int {
	t.Helper()
	if r.Verdict.No() && r.Reason != "" {
		return -1
	}
	if !r.Minimal || class.Validate(r.Embedding) != nil {
		t.Fatalf("not proved, or not valid: %+v", r)
	}
	return len(r.Embedding.Crossings)
}

func TestClassesAgreeWithBruteForce(t *testing.T) {
	// No four 4-sets of 8 vertices meet in single vertices, so this limit leaves out no NIC-planar drawing.
	const most = 3
	random := rand.New(rand.NewPCG(5, 5))
	seen := map[int]int{}
	for seed := range uint64(80) {
		n := 6 + random.IntN(3)
		g := randomGraph(random, n, min(2*n+random.IntN(6), n*(n-1)/2))
		for _, class := range widerClasses {
			want := fewestByDefinition(class, g.Edges, most, planarWith(g))
			seen[want]++
			for _, h := range []Graph{g, relabelled(random, g)} {
				got := fewestIn(t, class, must(Check(t.Context(), h, Options{Class: class, Minimize: true, Seed: seed})))
				if got != want && (want >= 0 || got <= most) {
					t.Fatalf("%v, %v: got %d, want %d", class, h, got, want)
				}
			}
		}
	}
	if min(seen[-1], seen[1], seen[2], seen[3]) < 5 {
		t.Errorf("the cases are one-sided: %v", seen)
	}
}

func TestClassesWithFixedRotationAgreeWithBruteForce(t *testing.T) {
	const most = 3
	random := rand.New(rand.NewPCG(6, 6))
	for seed := range uint64(100) {
		rotation := shaken(random, 5+random.IntN(3))
		edges := (&Embedding{Rotation: rotation}).Graph().Edges
		for _, class := range widerClasses {
			planar := planarWith(Graph{N: len(rotation), Edges: edges})
			want := fewestByDefinition(class, edges, most, func(c []Crossing) bool { return planar(c) && anySense(class, rotation, c) })
			result := must(CheckRotation(t.Context(), rotation, Options{Class: class, Minimize: true, Seed: seed}))
			got := fewestIn(t, class, result)
			if got != want && (want >= 0 || got <= most) {
				t.Fatalf("%v, %v: got %d, want %d", class, rotation, got, want)
			}
			if got > 0 {
				slices.Reverse(result.Embedding.Crossings[0][0][:])
				if _, err := class.EmbedRotation(rotation, result.Embedding.Crossings); err != nil {
					t.Fatalf("%v, %v: %v", class, rotation, err)
				}
			}
		}
	}
}

// subdivided puts a new vertex on each of the first count edges.
func subdivided(g Graph, count int) Graph {
	h := Graph{N: g.N + count, Edges: slices.Clone(g.Edges[count:])}
	for i, e := range g.Edges[:count] {
		h.Edges = append(h.Edges, Edge{e[0], g.N + i}, Edge{g.N + i, e[1]})
	}
	return h
}

// glued joins two copies of g at the vertex 0.
func glued(g Graph) Graph {
	h := Graph{N: 2*g.N - 1, Edges: slices.Clone(g.Edges)}
	for _, e := range g.Edges {
		for side, v := range e {
			if v > 0 {
				e[side] += g.N - 1
			}
		}
		h.Edges = append(h.Edges, e)
	}
	return h
}

func TestClassesOfNamedGraphs(t *testing.T) {
	complete := func(n int) Graph { return must(families.Complete(n)) }
	bipartite := func(a, b int) Graph { return must(families.Bipartite(a, b)) }
	for name, c := range map[string]struct {
		Graph
		want string
	}{
		"K4":                   {complete(4), "planar planar planar"},
		"K5":                   {complete(5), "ic-planar nic-planar 1-planar"},
		"K6":                   {complete(6), "not-ic-planar not-nic-planar 1-planar"},
		"K7":                   {complete(7), "not-ic-planar not-nic-planar not-1-planar"},
		"K3,6":                 {bipartite(3, 6), "not-ic-planar not-nic-planar 1-planar"},
		"K3,7":                 {bipartite(3, 7), "not-ic-planar not-nic-planar not-1-planar"},
		"K4,4":                 {bipartite(4, 4), "not-ic-planar not-nic-planar 1-planar"},
		"K4,5":                 {bipartite(4, 5), "not-ic-planar not-nic-planar not-1-planar"},
		"two K5 at one vertex": {glued(complete(5)), "ic-planar nic-planar 1-planar"},
		"two K6 at one vertex": {glued(complete(6)), "not-ic-planar not-nic-planar 1-planar"},
	} {
		var got []string
		for _, class := range []Class{ClassIC, ClassNIC, ClassOnePlanar} {
			got = append(got, must(Check(t.Context(), c.Graph, Options{Class: class})).Verdict.String())
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %v, want %s", name, got, c.want)
		}
	}
}

func TestPathsOfDegreeTwoCarrySeveralCrossings(t *testing.T) {
	g := subdivided(must(families.Complete(7)), 21)
	if r := must(Check(t.Context(), g, Options{Class: ClassOnePlanar})); r.Verdict != OnePlanar {
		t.Errorf("K7 with every edge subdivided: %+v", r)
	}
}

func TestBlocksDoNotCompeteInWiderClasses(t *testing.T) {
	for _, k := range readKnown("../testdata/data/cut-vertex.jsonl") {
		for _, class := range widerClasses {
			fewestOf := func(g Graph) int {
				return fewestIn(t, class, must(Check(t.Context(), g, Options{Class: class, Minimize: true})))
			}
			want := 0
			for _, b := range blocks.Split(k.N, k.Edges) {
				own := fewestOf(Graph{N: len(b.Vertices), Edges: b.Edges})
				if own < 0 {
					want = -1
					break
				}
				want += own
			}
			if got := fewestOf(k.Graph); got != want {
				t.Errorf("%s, %v: got %d, want %d", k.Name, class, got, want)
			}
		}
	}
}

func TestClassesNameFaultyCrossings(t *testing.T) {
	g := must(families.Complete(7))
	first := Crossing{{0, 1}, {2, 3}}
	for _, c := range []struct {
		class  Class
		second Crossing
		want   string
	}{
		{ClassIC, Crossing{{0, 4}, {5, 6}}, "share the vertex 0"},
		{ClassNIC, Crossing{{0, 4}, {2, 5}}, "share the vertices 0 and 2"},
		{ClassOnePlanar, Crossing{{4, 5}, {1, 0}}, "1–0 is crossed twice"},
		{ClassOnePlanar, Crossing{{0, 4}, {2, 5}}, "cannot be drawn with just these"},
		{7, first, "no class 7"},
	} {
		if _, err := c.class.Embed(g, []Crossing{first, c.second}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %q", c.class, err, c.want)
		}
	}
}

// eachClassCase yields the rows of a table of graphs with another solver's verdicts: yes, no or unknown.
func eachClassCase(tb testing.TB, visit func(g Graph, class Class, want string)) {
	for _, line := range lines(testenv.Corpus(tb, "data", "classes.tsv"))[1:] {
		fields := strings.Split(line, "\t")
		for d, err := range graph6.Decode(strings.NewReader(fields[0])) {
			for i, class := range widerClasses {
				visit(must(pipeline.Graph(must(d, err))), class, fields[1+i])
			}
		}
	}
}

func TestClassesAgreeWithOGDF(t *testing.T) {
	eachClassCase(t, func(g Graph, class Class, want string) {
		if want == "unknown" {
			return
		}
		if got := must(Check(t.Context(), g, Options{Class: class})).Verdict; got.Yes() != (want == "yes") || got == Unknown {
			t.Errorf("%v, %v: got %v, want %s", class, g, got, want)
		}
	})
}

// The local search shares no rule with the exhaustive one, so what it draws would expose a false no.
func TestNoNeverContradictsLocalSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	answers := map[bool]int{}
	for seed := range uint64(160) {
		class := widerClasses[seed%2]
		n := 8 + random.IntN(3)
		g := subdivided(randomGraph(random, n, 2*n+4*int(seed%2)+random.IntN(4)), random.IntN(5))
		if len(blocks.Split(g.N, g.Edges)[0].Vertices) < g.N {
			continue
		}
		_, drawn, _ := reroute.New(g.N, planarity.Narrow(g.Edges), class == ClassNIC, seed).Run(100_000)
		answers[drawn]++
		if drawn && !must(Check(t.Context(), g, Options{Class: class, Seed: seed})).Verdict.Yes() {
			t.Fatalf("%v, %v: there is a drawing", class, g)
		}
	}
	if min(answers[true], answers[false]) < 20 {
		t.Errorf("the cases are one-sided: %v", answers)
	}
}

// diagonalGrid has both diagonals in the cells for which crossed is true.
func diagonalGrid(width, height int, crossed func(x, y int) bool) Graph {
	g := Graph{N: width * height}
	for v := range g.N {
		x, y := v%width, v/width
		if x+1 < width {
			g.Edges = append(g.Edges, Edge{v, v + 1})
		}
		if y+1 < height {
			g.Edges = append(g.Edges, Edge{v, v + width})
		}
		if x+1 < width && y+1 < height && crossed(x, y) {
			g.Edges = append(g.Edges, Edge{v, v + width + 1}, Edge{v + 1, v + width})
		}
	}
	return g
}

func TestLargeGraphsOfWiderClasses(t *testing.T) {
	chequered := diagonalGrid(18, 16, func(x, y int) bool { return (x+y)%2 == 0 && x/6 == 1 && y/5 == 1 })
	king := diagonalGrid(18, 16, func(x, y int) bool { return x/4 == 2 && y/4 == 2 })
	for name, c := range map[string]struct {
		Graph
		class Class
		want  Verdict
	}{
		"chequered, IC":  {chequered, ClassIC, NotICPlanar},
		"chequered, NIC": {chequered, ClassNIC, NICPlanar},
		"king, NIC":      {king, ClassNIC, NotNICPlanar},
		"king, 1-planar": {king, ClassOnePlanar, OnePlanar},
	} {
		r := must(Check(t.Context(), c.Graph, Options{Class: c.class, Effort: 0.1}))
		if r.Verdict != c.want || r.Verdict.Yes() && c.class.Validate(r.Embedding) != nil {
			t.Errorf("%s: got %v, %s", name, r.Verdict, r.Reason)
		}
	}
}

func BenchmarkClasses(b *testing.B) {
	const halfASecond = 0.02 // of effort, on one core
	for _, wanted := range widerClasses {
		b.Run(wanted.String(), func(b *testing.B) {
			unknown := 0
			for b.Loop() {
				unknown = 0
				eachClassCase(b, func(g Graph, class Class, _ string) {
					if class == wanted && must(Check(b.Context(), g, Options{Class: class, Effort: halfASecond})).Verdict == Unknown {
						unknown++
					}
				})
			}
			b.ReportMetric(float64(unknown), "unknown")
		})
	}
}
