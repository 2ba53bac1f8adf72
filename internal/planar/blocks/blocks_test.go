package blocks

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func TestComponentsAreBreadthFirst(t *testing.T) {
	got := Components(Neighbours(7, [][2]int{{5, 0}, {5, 1}, {0, 6}, {4, 2}}))
	if want := [][]int{{0, 5, 6, 1}, {2, 4}, {3}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

// separable reports whether e and f come apart in the graph, as it is or without some one vertex.
func separable(n int, edges [][2]int, e, f [2]int) bool {
	for gone := -1; gone < n; gone++ {
		rest := slices.DeleteFunc(slices.Clone(edges), func(e [2]int) bool { return e[0] == gone || e[1] == gone })
		end := func(e [2]int) int { return e[slices.IndexFunc(e[:], func(v int) bool { return v != gone })] }
		for _, component := range Components(Neighbours(n, rest)) {
			if slices.Contains(component, end(e)) != slices.Contains(component, end(f)) {
				return true
			}
		}
	}
	return false
}

func TestSplitAgreesWithTheDefinition(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := 1 + random.IntN(10)
		var edges [][2]int
		for v := range n {
			for u := range v {
				if random.IntN(2*n) < 5 {
					edges = append(edges, [2]int{u, v})
				}
			}
		}
		blocks, blockOf, listed := Split(n, edges), map[[2]int]int{}, 0
		for i, b := range blocks {
			for _, e := range b.Edges {
				u, v := b.Vertices[e[0]], b.Vertices[e[1]]
				blockOf[[2]int{min(u, v), max(u, v)}] = i + 1
				listed++
			}
			for _, later := range blocks[i+1:] {
				if slices.ContainsFunc(b.Vertices[1:], func(v int) bool { return slices.Contains(later.Vertices, v) }) {
					t.Fatalf("seed %d: %v comes before %v, which hangs from it", seed, b, later)
				}
			}
		}
		for _, e := range edges {
			for _, f := range edges {
				if listed != len(edges) || blockOf[e] == 0 || (blockOf[e] != blockOf[f]) != separable(n, edges, e, f) {
					t.Fatalf("seed %d: %v and %v in %v", seed, e, f, blocks)
				}
			}
		}
	}
}
