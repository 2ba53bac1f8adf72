package icplanar_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"icconv/families"
	. "icconv/icplanar"
	"icconv/internal/planar/search"
)

// meshWithPaths returns a small mesh with paths at random places, most of them between its free vertices.
func meshWithPaths(random *rand.Rand) [][]int {
	const columns = 3
	rotation := must(families.Mesh(1, columns)).Rotation
	link := func(u, v int) {
		for _, end := range [2]Edge{{u, v}, {v, u}} {
			at := len(rotation[end[0]])
			if random.IntN(12) == 0 {
				at = random.IntN(at + 1)
			}
			rotation[end[0]] = slices.Insert(rotation[end[0]], at, end[1])
		}
	}
	ends := []int{0, 1, 2, 3, 4, 5, 0, 2, 3, 5, 8}
	for range 3 + random.IntN(3) {
		from, to := ends[random.IntN(len(ends))], ends[random.IntN(len(ends))]
		for range random.IntN(4) {
			rotation = append(rotation, nil)
			link(from, len(rotation)-1)
			from = len(rotation) - 1
		}
		ends = append(ends, from)
		if from != to && !slices.Contains(rotation[from], to) {
			link(from, to)
		}
	}
	return rotation
}

// The bare search, which is tested against brute force, forces no kite and spares no edge.
func TestForcedKitesAndSparedEdgesChangeNoAnswer(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	answers := map[bool]int{}
	for seed := range uint64(900) {
		rotation, class := meshWithPaths(random), Class(max(0, int(seed%6)-3))
		bare, want := search.Fixed(rotation, &search.Budget{Context: t.Context(), Steps: 1 << 40}, seed), -1
		bare.SetClass(search.Class(class))
		for limit := search.NoLimit; ; limit = want - 1 {
			crossings, outcome := bare.Run(limit)
			if outcome != search.Found {
				break
			}
			want = len(crossings)
		}
		answers[want < 0]++
		if got := fewestIn(t, class, must(CheckRotation(t.Context(), rotation, Options{Class: class, Minimize: true, Seed: seed}))); got != want {
			t.Fatalf("%v, %v: got %d, want %d", class, rotation, got, want)
		}
	}
	if min(answers[true], answers[false]) < 100 {
		t.Errorf("the cases are one-sided: %v", answers)
	}
}
