package icplanar_test

import (
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"icconv/families"
	"icconv/formats/graph6"
	. "icconv/icplanar"
	"icconv/internal/testenv"
	"icconv/pipeline"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fewest returns the number of crossings that a minimised result proves, or −1 for a no.
func fewest(t *testing.T, r Result) int {
	t.Helper()
	if r.Verdict == NotICPlanar && r.Reason != "" {
		return -1
	}
	if !r.Minimal || r.Embedding.Validate() != nil {
		t.Fatalf("not proved, or not valid: %+v", r)
	}
	return len(r.Embedding.Crossings)
}

func lines(path string) []string {
	return strings.Split(strings.TrimSpace(string(must(os.ReadFile(path)))), "\n")
}

func TestAllSmallGraphs(t *testing.T) {
	for _, line := range lines("../testdata/data/small.tsv")[1:] {
		fields := strings.Split(line, "\t")
		for d, err := range graph6.Decode(strings.NewReader(fields[0])) {
			g := must(pipeline.Graph(must(d, err)))
			if got := fewest(t, must(Check(t.Context(), g, Options{Minimize: true}))); strconv.Itoa(got) != fields[3] {
				t.Errorf("%s: got %d", line, got)
			}
		}
	}
}

type knownGraph struct {
	Name string
	Graph
	IC  bool
	Min int `json:"min_crossings"`
}

func readKnown(path string) (graphs []knownGraph) {
	for _, line := range lines(path) {
		var k knownGraph
		must(0, json.Unmarshal([]byte(line), &k))
		if graphs = append(graphs, k); !k.IC {
			graphs[len(graphs)-1].Min = -1
		}
	}
	return graphs
}

func testKnown(t *testing.T, path string) {
	for _, k := range readKnown(path) {
		if got := fewest(t, must(Check(t.Context(), k.Graph, Options{Minimize: true}))); got != k.Min {
			t.Errorf("%s: got %d, want %d", k.Name, got, k.Min)
		}
	}
}

func TestCutVertices(t *testing.T)     { testKnown(t, "../testdata/data/cut-vertex.jsonl") }
func TestBenchmarkGraphs(t *testing.T) { testKnown(t, testenv.Corpus(t, "data", "benchmark.jsonl")) }

// bruteForce returns the fewest vertex-disjoint crossings that fit, or −1.
func bruteForce(edges []Edge, fits func([]Crossing) bool) int {
	var try func(from, left, used int, chosen []Crossing) bool
	try = func(from, left, used int, chosen []Crossing) bool {
		if left == 0 {
			return fits(chosen)
		}
		for i := from; i < len(edges); i++ {
			for _, f := range edges[i+1:] {
				first, second := 1<<edges[i][0]|1<<edges[i][1], 1<<f[0]|1<<f[1]
				if first&second == 0 && (first|second)&used == 0 && try(i+1, left-1, used|first|second, append(chosen, Crossing{edges[i], f})) {
					return true
				}
			}
		}
		return false
	}
	for k := range 4 {
		if try(0, k, 0, nil) {
			return k
		}
	}
	return -1
}

// anySense tries both ways for each crossing, by Euler's formula alone.
func anySense(class Class, rotation [][]int, crossings []Crossing) bool {
	for senses := range 1 << len(crossings) {
		e := Embedding{Rotation: rotation, Crossings: slices.Clone(crossings)}
		for i := range crossings {
			if senses>>i&1 != 0 {
				slices.Reverse(e.Crossings[i][0][:])
			}
		}
		if class.Validate(&e) == nil {
			return true
		}
	}
	return false
}

func randomGraph(random *rand.Rand, n, m int) Graph {
	all := must(families.Complete(n)).Edges
	random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return Graph{N: n, Edges: all[:m]}
}

func relabelled(random *rand.Rand, g Graph) Graph {
	name, h := random.Perm(g.N), Graph{N: g.N}
	for _, i := range random.Perm(len(g.Edges)) {
		h.Edges = append(h.Edges, Edge{name[g.Edges[i][1]], name[g.Edges[i][0]]})
	}
	return h
}

func TestFreeAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(250) {
		n := 9 + random.IntN(3)
		g := randomGraph(random, n, n+6+random.IntN(9))
		want := bruteForce(g.Edges, func(c []Crossing) bool { _, err := Embed(g, c); return err == nil })
		for _, h := range []Graph{g, relabelled(random, g)} {
			if got := fewest(t, must(Check(t.Context(), h, Options{Minimize: true, Seed: seed}))); got != want {
				t.Fatalf("%v: got %d, want %d", h, got, want)
			}
		}
	}
}

// shaken returns the rotation of a random IC-plane graph with a few orders disturbed.
func shaken(random *rand.Rand, n int) [][]int {
	rotation := must(families.Random(n, n/4, 0.3+0.6*random.Float64(), random.Uint64())).Rotation
	for range random.IntN(3) {
		around := rotation[random.IntN(n)]
		random.Shuffle(len(around), func(i, j int) { around[i], around[j] = around[j], around[i] })
	}
	return rotation
}

func TestFixedRotationAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for seed := range uint64(300) {
		rotation := shaken(random, 6+random.IntN(6))
		want := bruteForce((&Embedding{Rotation: rotation}).Graph().Edges, func(c []Crossing) bool { return anySense(ClassIC, rotation, c) })
		name, renamed := random.Perm(len(rotation)), make([][]int, len(rotation))
		for u, around := range rotation {
			for _, v := range around {
				renamed[name[u]] = append(renamed[name[u]], name[v])
			}
		}
		for _, r := range [][][]int{rotation, renamed} {
			if got := fewest(t, must(CheckRotation(t.Context(), r, Options{Minimize: true, Seed: seed}))); got != want {
				t.Fatalf("%v: got %d, want %d", r, got, want)
			}
		}
	}
}

func TestEmbedRotationFindsTheSenses(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for seed := range uint64(3000) {
		n := 4 + random.IntN(28)
		e := must(families.Random(n, n/4, random.Float64(), seed))
		for i := range e.Crossings {
			if random.IntN(2) == 0 {
				slices.Reverse(e.Crossings[i][random.IntN(2)][:])
			}
		}
		if seed%3 == 0 {
			slices.Reverse(e.Rotation[random.IntN(n)])
		}
		found, err := EmbedRotation(e.Rotation, e.Crossings)
		if want := anySense(ClassIC, e.Rotation, e.Crossings); (err == nil) != want || want && found.Validate() != nil {
			t.Fatalf("%+v: %v", e, err)
		}
	}
}

// routable tries every choice of an edge to cross for each matching edge.
func routable(rotation [][]int, matching []Edge, used map[int]bool) bool {
	if len(matching) == 0 {
		return true
	}
	u, v := matching[0][0], matching[0][1]
	for i, a := range rotation[u] {
		b := rotation[u][(i+1)%len(rotation[u])]
		if at := slices.Index(rotation[v], b); at >= 0 && rotation[v][(at+1)%len(rotation[v])] == a && !used[a] && !used[b] {
			used[a], used[b] = true, true
			found := routable(rotation, matching[1:], used)
			if used[a], used[b] = false, false; found {
				return true
			}
		}
	}
	return false
}

// manyRoutes returns a triangulation grown by splitting edges, which gives pairs of vertices many routes, in a hierarchy.
func manyRoutes(random *rand.Rand, n int) (rotation [][]int, matching []Edge) {
	g, matched := must(families.Complete(4)), map[int]bool{}
	rotation = must(Embed(g, nil)).Rotation
	for g.N < n {
		u := random.IntN(g.N)
		i := random.IntN(len(rotation[u]))
		a, b := rotation[u][i], rotation[u][(i+1)%len(rotation[u])]
		v := rotation[a][(slices.Index(rotation[a], b)+len(rotation[a])-1)%len(rotation[a])]
		if !matched[u] && !matched[v] && !slices.Contains(rotation[u], v) && u != v {
			matched[u], matched[v], matching = true, true, append(matching, Edge{u, v})
		}
		g.Edges = slices.DeleteFunc(g.Edges, func(e Edge) bool { return e == Edge{a, b} || e == Edge{b, a} })
		for range 1 + random.IntN(4) {
			g.Edges, a, g.N = append(g.Edges, Edge{a, g.N}, Edge{u, g.N}, Edge{v, g.N}), g.N, g.N+1
		}
		g.Edges = append(g.Edges, Edge{a, b})
		rotation = must(Embed(g, nil)).Rotation
	}
	return rotation, matching
}

func TestMatchingAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	answers := map[bool]int{}
	for range 3000 {
		rotation, matching := manyRoutes(random, 8+random.IntN(30))
		random.Shuffle(len(matching), func(i, j int) { matching[i], matching[j] = matching[j], matching[i] })
		matching = matching[:random.IntN(len(matching)+1)]
		used := map[int]bool{}
		for _, e := range matching {
			used[e[0]], used[e[1]] = true, true
		}
		want := routable(rotation, matching, used)
		if answers[want]++; (fewest(t, must(CheckMatching(t.Context(), rotation, matching))) == len(matching)) != want {
			t.Fatalf("%v with %v: want %v", rotation, matching, want)
		}
	}
	if min(answers[true], answers[false]) < 200 {
		t.Errorf("the cases are one-sided: %v", answers)
	}
}

func TestMatchingNamesItsFaults(t *testing.T) {
	octahedron := [][]int{{1, 2, 3, 4}, {0, 4, 5, 2}, {0, 1, 5, 3}, {0, 2, 5, 4}, {0, 3, 5, 1}, {1, 4, 3, 2}}
	for want, c := range map[string]struct {
		rotation [][]int
		matching []Edge
	}{
		"has 4 sides":             {[][]int{{1, 3}, {0, 2}, {1, 3}, {2, 0}}, nil},
		"already in the rotation": {octahedron, []Edge{{0, 1}}},
		"share the vertex 0":      {octahedron, []Edge{{0, 5}, {0, 5}}},
		"1 does not list 0":       {[][]int{{1}, {}, {}}, nil},
	} {
		if _, err := CheckMatching(t.Context(), c.rotation, c.matching); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestExplainIsMinimal(t *testing.T) {
	for _, g := range []Graph{must(families.Complete(7)), must(families.Bipartite(5, 5))} {
		kept, minimal, err := Explain(t.Context(), g, Options{})
		if !minimal || err != nil {
			t.Fatal(minimal, err)
		}
		for skip := -1; skip < len(kept); skip++ {
			sub := Graph{N: g.N}
			for i, e := range kept {
				if i != skip {
					sub.Edges = append(sub.Edges, g.Edges[e])
				}
			}
			if got := must(Check(t.Context(), sub, Options{})).Verdict; (got == NotICPlanar) != (skip < 0) {
				t.Errorf("without edge %d of %v: %v", skip, kept, got)
			}
		}
	}
}

func TestOutOfBudgetIsUnknown(t *testing.T) {
	g := must(families.Reduction(must(families.Complete(7))))
	past, stop := context.WithDeadline(t.Context(), time.Unix(0, 0))
	defer stop()
	for _, r := range []Result{must(Check(t.Context(), g, Options{Effort: 1e-4})), must(Check(past, g, Options{}))} {
		if r.Verdict != Unknown || r.LowerBound < 1 || r.Reason == "" {
			t.Errorf("got %+v", r)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Check(cancelled, g, Options{}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestPlantedCrossingsAreFound(t *testing.T) {
	for seed, density := range []float64{1, 0.8, 0.6} {
		e := must(families.Random(400, 10, density, uint64(seed)))
		for _, r := range []Result{must(Check(t.Context(), e.Graph(), Options{})), must(CheckRotation(t.Context(), e.Rotation, Options{}))} {
			if r.Verdict != ICPlanar {
				t.Errorf("density %v: %+v", density, r)
			}
		}
	}
}

func BenchmarkKnownGraphs(b *testing.B) {
	graphs := readKnown(testenv.Corpus(b, "data", "benchmark.jsonl"))
	for b.Loop() {
		for _, k := range graphs {
			must(Check(b.Context(), k.Graph, Options{}))
		}
	}
}
