package planarity

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// triangulation stacks vertices into random faces, and shuffles their names and the edges.
func triangulation(rng *rand.Rand, n int) [][2]int {
	name := rng.Perm(n)
	edges := [][2]int{{name[0], name[1]}, {name[1], name[2]}, {name[2], name[0]}}
	faces := [][3]int{{name[0], name[1], name[2]}, {name[2], name[1], name[0]}}
	for _, v := range name[3:] {
		i := rng.IntN(len(faces))
		f := faces[i]
		edges = append(edges, [2]int{v, f[0]}, [2]int{f[1], v}, [2]int{v, f[2]})
		faces[i] = [3]int{f[0], f[1], v}
		faces = append(faces, [3]int{f[1], f[2], v}, [3]int{f[2], f[0], v})
	}
	rng.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	return edges
}

func moebiusLadder(n int) (edges [][2]int) {
	for v := range n {
		edges = append(edges, [2]int{v, (v + 1) % n})
		if v < n/2 {
			edges = append(edges, [2]int{v, v + n/2})
		}
	}
	return edges
}

func torus(side int) (edges [][2]int) {
	for v := range side * side {
		edges = append(edges, [2]int{v, (v + side) % (side * side)}, [2]int{v, v - v%side + (v+1)%side})
	}
	return edges
}

// checkEmbedding applies Euler's formula to what the tester holds.
func checkEmbedding(t *testing.T, tester *Tester, n int, edges [][2]int) {
	t.Helper()
	next := make([]int32, 2*len(edges))
	parent := make([]int, n)
	for v := range parent {
		parent[v] = v
	}
	find := func(v int) int {
		for ; parent[v] != v; v = parent[v] {
			parent[v] = parent[parent[v]]
		}
		return v
	}
	for _, e := range edges {
		parent[find(e[0])] = find(e[1])
	}
	euler := 0
	unseen := make([]bool, len(next))
	for v := range n {
		around := tester.Around(int32(v))
		for i, arc := range around {
			if e := edges[arc.Dart>>1]; e[arc.Dart&1] != v || e[arc.Dart&1^1] != int(arc.To) || unseen[arc.Dart] {
				t.Fatalf("%v: wrong arc %v at %d", edges, arc, v)
			}
			unseen[arc.Dart] = true
			next[arc.Dart^1] = around[(i+1)%len(around)].Dart
		}
		if len(around) > 0 {
			euler += 2 - len(around)
			if find(v) == v {
				euler -= 4
			}
		}
	}
	for d := range unseen {
		if unseen[d] {
			euler += 2
		}
		for ; unseen[d]; d = int(next[d]) {
			unseen[d] = false
		}
	}
	if euler != 0 {
		t.Fatalf("%v: the rotation is not planar", edges)
	}
}

// checkKuratowski follows the paths between branch vertices, without any planarity test.
func checkKuratowski(t *testing.T, n int, edges [][2]int) {
	t.Helper()
	chosen := Kuratowski(n, edges)
	around := make([][]int, n)
	for _, i := range chosen {
		u, v := edges[i][0], edges[i][1]
		around[u], around[v] = append(around[u], v), append(around[v], u)
	}
	joined, walked := map[int][]int{}, 0
	for v := range n {
		if len(around[v]) == 2 {
			continue
		}
		for _, at := range around[v] {
			walked++
			for from := v; len(around[at]) == 2; walked++ {
				from, at = at, around[at][0]+around[at][1]-from
			}
			if at == v || slices.Contains(joined[v], at) {
				t.Fatalf("%v: a loop or parallel paths", edges)
			}
			joined[v] = append(joined[v], at)
		}
	}
	ok := walked == 2*len(chosen) && (len(joined) == 5 || len(joined) == 6)
	for _, others := range joined {
		ok = ok && len(others) == 9-len(joined)
		ok = ok && (len(joined) == 5 || !slices.Contains(joined[others[0]], others[1]) &&
			!slices.Contains(joined[others[0]], others[2]))
	}
	if !ok {
		t.Fatalf("not a Kuratowski subgraph: %v", joined)
	}
}

func TestEveryAnswerHasAProof(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var tester Tester
	planar := 0
	const trials = 10000
	for range trials {
		n := 3 + rng.IntN(3+rng.IntN(60))
		edges := triangulation(rng, n)
		edges = edges[rng.IntN(2*len(edges)/3):]
		for range rng.IntN(4) {
			edges = append(edges, [2]int{rng.IntN(n), rng.IntN(n)})
		}
		if tester.Embed(n, Narrow(edges)) {
			planar++
			checkEmbedding(t, &tester, n, edges)
		} else {
			checkKuratowski(t, n, edges)
		}
	}
	if planar < trials/10 || planar > trials*9/10 {
		t.Errorf("%d of %d graphs were planar", planar, trials)
	}
}

func TestDeepAndWideGraphs(t *testing.T) {
	const n = 40000
	var path, star [][2]int
	for v := 1; v < n; v++ {
		path, star = append(path, [2]int{v - 1, v}), append(star, [2]int{0, v})
	}
	var tester Tester
	for _, edges := range [][][2]int{nil, path, star, slices.Concat(path, star), triangulation(rand.New(rand.NewPCG(2, 2)), n)} {
		if !tester.Embed(n, Narrow(edges)) {
			t.Fatal("a planar graph was refused")
		}
		checkEmbedding(t, &tester, n, edges)
	}
	checkKuratowski(t, n, moebiusLadder(n))
	checkKuratowski(t, n/4, torus(100))
}

func TestEmptyGraph(t *testing.T) {
	if rotation, ok := Embed(0, nil); !ok || len(rotation) != 0 || Kuratowski(0, nil) != nil {
		t.Errorf("got %v, %v", rotation, ok)
	}
}

func TestReuseAllocatesNothing(t *testing.T) {
	edges := Narrow(triangulation(rand.New(rand.NewPCG(3, 3)), 200))
	var tester Tester
	tester.Embed(200, edges)
	if allocs := testing.AllocsPerRun(5, func() { tester.Embed(200, edges) }); allocs != 0 {
		t.Errorf("%v allocations", allocs)
	}
}

func BenchmarkEmbed(b *testing.B) {
	for _, n := range []int{50, 1000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			edges := triangulation(rand.New(rand.NewPCG(4, 4)), n)
			b.ReportAllocs()
			for b.Loop() {
				Embed(n, edges)
			}
		})
	}
}

func BenchmarkKuratowski(b *testing.B) {
	const n = 316 * 316
	for _, c := range []struct {
		name  string
		edges [][2]int
	}{
		{"ladder", moebiusLadder(n)},
		{"torus", torus(316)},
		{"triangulation", append(triangulation(rand.New(rand.NewPCG(5, 5)), n), [2]int{0, 1})},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				Kuratowski(n, c.edges)
			}
		})
	}
}
