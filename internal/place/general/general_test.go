package general

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
)

func grouped(seed uint64, n, groups int) *arrange.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &arrange.Problem{Graph: icplanar.Graph{N: n}, Flow: geom.Point{Y: -1}, Seed: seed, Effort: 0.05, Hopeless: true, Groups: make([]arrange.Group, groups)}
	for g := range p.Groups {
		p.Groups[g].Title, p.Groups[g].Padding = geom.Size{W: float64(random.IntN(200)), H: 14}, float64(random.IntN(3)*12)
		if g > 0 && random.IntN(2) == 0 {
			outer := &p.Groups[random.IntN(g)]
			outer.Groups = append(outer.Groups, g)
		}
	}
	for v := range n {
		p.Sizes = append(p.Sizes, geom.Size{W: float64(30 + random.IntN(2)*90), H: 30})
		if g := random.IntN(groups + 1); g < groups {
			p.Groups[g].Vertices = append(p.Groups[g].Vertices, v)
		}
		for _, u := range slices.Compact([]int{random.IntN(n), random.IntN(n)}) {
			if u < v {
				p.Graph.Edges = append(p.Graph.Edges, icplanar.Edge{u, v})
			}
		}
	}
	return p
}

func TestGroupsHoldTheirMembersAndNothingElse(t *testing.T) {
	for seed := range uint64(40) {
		p := grouped(seed, 16, 4)
		r, err := Draw(t.Context(), p)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		var holds func(g, v int) bool
		holds = func(g, v int) bool {
			return slices.Contains(p.Groups[g].Vertices, v) || slices.ContainsFunc(p.Groups[g].Groups, func(inner int) bool { return holds(inner, v) })
		}
		for v, centre := range r.Positions {
			box := geom.RectAround(centre, p.Sizes[v])
			for g, frame := range r.Groups {
				padded := box.Grow(p.Groups[g].Frame().Padding - 1e-6)
				if holds(g, v) && frame.Union(padded) != frame || !holds(g, v) && frame.Overlaps(box) {
					t.Errorf("seed %d: vertex %d at %v, group %d at %v", seed, v, box, g, frame)
				}
			}
		}
	}
}

func TestNoTimeStillGivesAValidCompactDrawing(t *testing.T) {
	ended, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	for _, p := range []*arrange.Problem{grouped(1, 30, 4), grouped(2, 8000, 0), grouped(3, 3000, 20), grouped(4, 70_000, 0)} {
		r, err := Draw(ended, p) // which checks that nothing overlaps
		if err != nil {
			t.Fatal(err)
		}
		page := geom.Bounds(r.Positions...).Size()
		if each := page.W * page.H / float64(p.Graph.N); each > 100*75*30 {
			t.Errorf("%d vertices take %.0f square points each", p.Graph.N, each)
		}
	}
}

func TestCheckFindsFaults(t *testing.T) {
	p := &arrange.Problem{Graph: icplanar.Graph{N: 2}, Sizes: []geom.Size{{W: 10, H: 10}, {W: 10, H: 10}}, Groups: []arrange.Group{{Vertices: []int{0}}}}
	frame := []geom.Rect{geom.RectAround(geom.Point{}, geom.Size{W: 30, H: 30})}
	for at, want := range map[[2]geom.Point]error{{{}, {X: 50}}: nil, {{}, {X: 18}}: errOverlap, {{X: 12}, {X: 50}}: errEscape} {
		if got := check(p, &arrange.Result{Positions: at[:], Groups: frame}); got != want {
			t.Errorf("%v: got %v, want %v", at, got, want)
		}
	}
}
