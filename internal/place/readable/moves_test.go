package readable

import (
	"math/rand/v2"
	"testing"

	"icconv/families"
)

func TestMovesKeepTheMapPlaneAndIC(t *testing.T) {
	for seed := range uint64(300) {
		e, _ := families.Random(20, 4, 0.3+float64(seed%7)/10, seed)
		for _, p := range split(problemOf(e)) {
			if p.n < 3 {
				continue
			}
			g, m := p.mapOf(&p.embedding), mover{rng: rand.New(rand.NewPCG(seed, 0)), free: p.free}
			var f faces
			check := func(step string) {
				used := map[int]bool{}
				for j := range g.crossings() {
					for _, v := range g.ends(j) {
						used[v] = true
					}
				}
				if f.trace(g); g.vertices()-len(g.tail)/2+f.count() != 2 || len(used) != 4*g.crossings() {
					t.Fatalf("seed %d: broken by %s", seed, step)
				}
			}
			check("mapOf")
			findBlocks(g).hang(g)
			check("hang")
			for range 200 {
				trial := g.clone()
				if mv := m.change(trial, &f, g.crossings()+1); mv.kind != movedNothing {
					g = trial
					check([]string{"", "a new outer face", "a flip", "rehanging", "rerouting"}[mv.kind])
				}
			}
		}
	}
}
