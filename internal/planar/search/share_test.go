package search

import (
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"

	"icconv/internal/planar/blocks"
)

// ringWithChords returns a random 2-connected graph.
func ringWithChords(random *rand.Rand, n, chords int) [][2]int {
	var edges, others [][2]int
	for v := range n {
		for u := range v {
			if v-u == 1 || v-u == n-1 {
				edges = append(edges, [2]int{u, v})
			} else {
				others = append(others, [2]int{u, v})
			}
		}
	}
	random.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
	return append(edges, others[:chords]...)
}

func TestTeamAgreesWithOneWorker(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	outcomes := map[Outcome]int{}
	for seed := range uint64(360) {
		n, class, fixed := 8+random.IntN(3), Class(seed%3), seed%4 == 0
		edges := ringWithChords(random, n, 6+random.IntN(10))
		limit := [...]int{NoLimit, 2, 3}[random.IntN(3)]
		solve := func(teamSteps int64) Outcome {
			budget := &Budget{Context: t.Context(), Steps: 1 << 40}
			s := Free(n, edges, budget, seed)
			if fixed {
				s = Fixed(blocks.Neighbours(n, edges[:n+5]), budget, seed)
			}
			s.SetClass(class)
			s.limit, s.nodes = limit, math.MaxInt64
			// Teams that run out of steps must leave only true findings behind.
			for s.teamSteps = teamSteps; ; s.teamSteps *= 2 {
				if outcome, _ := s.solve(); outcome != Stopped {
					return outcome
				}
			}
		}
		want := solve(0)
		outcomes[want]++
		if got := solve(2000); got != want {
			t.Fatalf("class %d, limit %d, fixed %v, %v: got %d, want %d", class, limit, fixed, edges, got, want)
		}
	}
	if min(outcomes[Found], outcomes[Impossible]) < 60 {
		t.Errorf("the cases are one-sided: %v", outcomes)
	}
}

func TestTeamIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	random := rand.New(rand.NewPCG(2, 2))
	for seed := range uint64(12) {
		const n = 24
		edges := ringWithChords(random, n, 14+int(seed))
		solve := func(cores int) []any {
			runtime.GOMAXPROCS(cores)
			s := Free(n, edges, &Budget{Context: t.Context(), Steps: 1 << 40}, seed)
			s.SetClass(Class(seed % 3))
			s.AddLocalSearch()
			s.limit, s.nodes, s.teamSteps = NoLimit, math.MaxInt64, 200_000
			outcome, _ := s.solve()
			return []any{outcome, s.answer, s.budget.Steps, s.LowerBound(), s.random.Uint64()}
		}
		if one, four := solve(1), solve(4); !reflect.DeepEqual(one, four) {
			t.Errorf("seed %d: %v on one core, %v on four", seed, one, four)
		}
	}
}
