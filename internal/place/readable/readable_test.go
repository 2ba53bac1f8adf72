package readable

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"icconv/families"
	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
	"icconv/verify"
)

var usualBox = geom.Size{W: 54, H: 36}

func problemOf(e *icplanar.Embedding) *arrange.Problem {
	p := &arrange.Problem{Graph: e.Graph(), Embedding: e, Flow: geom.Point{Y: -1}}
	for v := range e.Rotation {
		p.Sizes = append(p.Sizes, geom.Size{W: usualBox.W + float64(v%3-1)*10, H: usualBox.H - float64(v%2)*10})
	}
	return p
}

func treeOf(n int, parent func(v int) int) *arrange.Problem {
	e := &icplanar.Embedding{Rotation: make([][]int, n)}
	for v := 1; v < n; v++ {
		u := parent(v)
		e.Rotation[u], e.Rotation[v] = append(e.Rotation[u], v), append(e.Rotation[v], u)
	}
	return problemOf(e)
}

// drawn returns the page's area over that of the boxes, and fails unless every promise holds.
func drawn(ctx context.Context, t *testing.T, p *arrange.Problem) float64 {
	t.Helper()
	r, err := Draw(ctx, p)
	if err != nil {
		t.Fatal(err)
	}
	report, err := verify.Drawing(t.Context(), verify.Input{Points: r.Positions, Edges: p.Graph.Edges, Sizes: p.Sizes}, verify.Options{Tolerance: 0.1})
	if err != nil || report.IC != verify.Yes || report.RightAngled != verify.Yes || report.BoxOverlapCount+report.PiercedCount > 0 {
		t.Fatalf("%v: %+v", err, report)
	}
	page := geom.Bounds(r.Positions...).Size()
	return (page.W + usualBox.W) * (page.H + usualBox.H) / (float64(p.Graph.N) * usualBox.W * usualBox.H)
}

func TestLargeTreesGetPagesInProportion(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for name, parent := range map[string]func(v int) int{
		"random":      random.IntN,
		"binary":      func(v int) int { return (v - 1) / 2 },
		"deep":        func(v int) int { return max(0, v-1-random.IntN(30)) },
		"caterpillar": func(v int) int { return (v - 1) / 4 * 4 },
	} {
		if waste := drawn(t.Context(), t, treeOf(10_000, parent)); waste > 25 {
			t.Errorf("%s: the page is %.0f times the boxes", name, waste)
		}
	}
}

func TestTiledTreeFollowsTheFlow(t *testing.T) {
	for _, flow := range []geom.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
		for _, needs := range []arrange.EdgeNeeds{{Forward: 1}, {Backward: 1}} {
			p := treeOf(3000, func(v int) int { return (v - 1) / 3 })
			p.Flow, p.Edges = flow, slices.Repeat([]arrange.EdgeNeeds{needs}, len(p.Graph.Edges))
			at := split(p)[0].tiled()
			if slices.ContainsFunc(p.Graph.Edges, func(e icplanar.Edge) bool { return float64(needs.Sense())*at[e[1]].Sub(at[e[0]]).Dot(flow) < 0 }) {
				t.Errorf("%+v: an edge points against %v", needs, flow)
			}
		}
	}
}

func TestCrowdedGraphsKeepThePromisesWithAndWithoutTime(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for seed, n := range []int{20, 60, 90, 400} {
		e, err := families.Random(n, n/10, 0.8, uint64(seed))
		if err != nil {
			t.Fatal(err)
		}
		p := problemOf(e)
		p.Effort = 0.3
		drawn(ended, t, p)
		if waste := drawn(t.Context(), t, p); waste > 1.5*float64(n) {
			t.Errorf("%d vertices: the page is %.0f times the boxes", n, waste)
		}
	}
}

func TestGradientMatchesTheEnergy(t *testing.T) {
	e, err := families.Random(14, 1, 0.6, 3)
	if err != nil {
		t.Fatal(err)
	}
	p := problemOf(e)
	p.Edges = slices.Repeat([]arrange.EdgeNeeds{{Forward: 1, Count: 1}}, len(p.Graph.Edges))
	p.Edges[0].Ports[0], p.Edges[1].Label = arrange.Port{At: geom.Point{X: 27}, Out: geom.Point{X: 1}}, geom.Size{W: 60, H: 14}
	c := slices.MaxFunc(split(p), func(a, b *part) int { return a.n - b.n })
	c.findPairs(t.Context())
	w := newWorker(t.Context(), c, 1, 0)
	start := search([2]*worker{w, newWorker(t.Context(), c, 1, 1)}, c.mapOf(c.firstEmbedding(w)), planFor(c, 0.1), func(float64) {})[0]
	f, at := &w.field, start.at
	f.boxes, f.tidiness = true, 0.2
	f.prepare(start.g, at)
	gradient, scratch := make([]geom.Point, len(at)), make([]geom.Point, len(at))
	f.Evaluate(at, gradient)
	for v, home := range at {
		const h = 1e-5
		step := direction(float64(v))
		at[v] = home.Add(step.Scale(h))
		ahead := f.Evaluate(at, scratch)
		at[v] = home.Sub(step.Scale(h))
		want := (ahead - f.Evaluate(at, scratch)) / (2 * h)
		at[v] = home
		if got := gradient[v].Dot(step); !(math.Abs(got-want) < 1e-3*(1+math.Abs(want))) {
			t.Errorf("vertex %d: the slope is %v, by differences %v", v, got, want)
		}
	}
}
