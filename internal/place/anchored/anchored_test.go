package anchored

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
	"icconv/internal/place/general"
)

var nodeSize = geom.Size{W: 54, H: 36}

func problem(n int, edges ...icplanar.Edge) *arrange.Problem {
	return &arrange.Problem{Graph: icplanar.Graph{N: n, Edges: edges}, Sizes: slices.Repeat([]geom.Size{nodeSize}, n), Effort: 0.1}
}

func held(hold Hold, x, y float64) Anchor {
	return Anchor{Hold: hold, At: geom.Point{X: x, Y: y}, Body: nodeSize}
}

func draw(ctx context.Context, tb testing.TB, p *arrange.Problem, given Given) *Result {
	tb.Helper()
	r, err := Draw(ctx, p, given, func() (*arrange.Result, error) { return general.Draw(ctx, p) })
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

// checkBoxes demands that pins hold, that groups enclose their members, and that siblings overlap only if it is reported.
func checkBoxes(t *testing.T, p *arrange.Problem, given Given, r *Result) {
	t.Helper()
	m := newModel(p, given)
	box := func(i int) geom.Rect {
		if i < p.Graph.N {
			return geom.RectAround(r.Positions[i], p.Sizes[i])
		}
		return r.Groups[i-p.Graph.N]
	}
	for a := range m.page {
		part := m.parts[a]
		if part.Hold == Pinned && r.Positions[a] != part.At {
			t.Errorf("%d is at %v, and pinned to %v", a, r.Positions[a], part.At)
		}
		if part.parent != m.page && !encloses(box(part.parent).Grow(rounding), box(a)) {
			t.Errorf("%d at %v is outside its group %v", a, box(a), box(part.parent))
		}
		for b := range a {
			reported := slices.Contains(r.Overlaps, [2]arrange.End{m.end(b), m.end(a)})
			if overlap := m.parts[b].parent == part.parent && gap(box(a), box(b)) < -rounding; overlap != reported {
				t.Errorf("%d at %v and %d at %v: overlap %v, reported %v", a, box(a), b, box(b), overlap, reported)
			}
			if reported && (part.firmest != Pinned || m.parts[b].firmest != Pinned) {
				t.Errorf("%d and %d overlap, though one could move", a, b)
			}
		}
	}
}

func randomCase(rng *rand.Rand) (*arrange.Problem, Given) {
	n := 2 + rng.IntN(16)
	p, given := problem(n), Given{Anchors: make([]Anchor, n)}
	p.Groups = make([]arrange.Group, rng.IntN(4))
	for g := range p.Groups {
		p.Groups[g] = arrange.Group{EmptySize: nodeSize, Title: geom.Size{W: 120 * rng.Float64(), H: 14}}
		if parent := rng.IntN(2*g + 1); parent < g {
			p.Groups[parent].Groups = append(p.Groups[parent].Groups, g)
		}
	}
	side := 50 + 500*rng.Float64()
	for v := range n {
		p.Sizes[v] = geom.Size{W: 10 + 90*rng.Float64(), H: 10 + 40*rng.Float64()}
		for u := range v {
			if rng.IntN(n) < 2 {
				p.Graph.Edges = append(p.Graph.Edges, icplanar.Edge{u, v})
			}
		}
		if g := rng.IntN(6); g < len(p.Groups) {
			p.Groups[g].Vertices = append(p.Groups[g].Vertices, v)
		}
		hold := []Hold{Kept, Pinned, Kept, Free, Free, Free}[rng.IntN(min(2+4*v, 6))]
		given.Anchors[v] = Anchor{Hold: hold, At: geom.Point{X: side * rng.Float64(), Y: side * rng.Float64()}, Body: p.Sizes[v]}
	}
	return p, given
}

func TestPinsHoldAndBoxesArePartedWhateverIsGiven(t *testing.T) {
	ended, end := context.WithCancel(t.Context())
	end()
	for seed := range uint64(80) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			p, given := randomCase(rand.New(rand.NewPCG(seed, 0)))
			r := draw(t.Context(), t, p, given)
			checkBoxes(t, p, given, r)
			checkBoxes(t, p, given, draw(ended, t, p, given))
			if seed%10 == 0 && !reflect.DeepEqual(r, draw(t.Context(), t, p, given)) {
				t.Error("a second run differs")
			}
		})
	}
}

func TestAGrownBoxPushesItsRowAndNoMore(t *testing.T) {
	p := problem(6)
	p.Sizes[1].W = 120
	given := Given{Anchors: []Anchor{held(Pinned, -110, 0), held(Kept, 0, 0), held(Kept, 70, 0), held(Kept, 140, 0), held(Kept, 400, 0), held(Kept, 70, 200)}}
	p.Sizes[1].H, p.Sizes[2].H = 200, 200
	for v := range given.Anchors {
		given.Anchors[v].Body = p.Sizes[v]
	}
	r := draw(t.Context(), t, p, given)
	checkBoxes(t, p, given, r)
	for v, want := range []float64{-110, 0, 103, 173, 400, 70} {
		if r.Positions[v] != (geom.Point{X: want, Y: given.Anchors[v].At.Y}) {
			t.Errorf("%d is at %v, want x = %g", v, r.Positions[v], want)
		}
	}
}

func TestANewVertexAvoidsAGivenCourse(t *testing.T) {
	p := problem(3, icplanar.Edge{0, 1}, icplanar.Edge{0, 2}, icplanar.Edge{1, 2})
	for _, side := range []float64{1, -1} {
		bend := geom.Point{X: 75, Y: 40 * side}
		given := Given{Anchors: []Anchor{held(Kept, 0, 0), held(Kept, 150, 0), {}}, Courses: []Course{{0, 1, []geom.Point{{}, bend, {X: 150}}}}}
		if at := draw(t.Context(), t, p, given).Positions[2]; at.Y*side > 0 {
			t.Errorf("the course bends at %v, and the new vertex is at %v", bend, at)
		}
	}
}

// BenchmarkOneMoreVertex adds a vertex to a grid of 10,000.
func BenchmarkOneMoreVertex(b *testing.B) {
	const side = 100
	p, given := problem(side*side+1, icplanar.Edge{side * side / 2, side * side}), Given{}
	for v := range side * side {
		given.Anchors = append(given.Anchors, held(Kept, float64(v%side*150), float64(v/side*120)))
		if v%side > 0 {
			p.Graph.Edges = append(p.Graph.Edges, icplanar.Edge{v - 1, v})
		}
		if v >= side {
			p.Graph.Edges = append(p.Graph.Edges, icplanar.Edge{v - side, v})
		}
	}
	given.Anchors, p.Effort = append(given.Anchors, Anchor{}), 1
	for b.Loop() {
		draw(b.Context(), b, p, given)
	}
}
