package route_test

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/route"
)

var orthogonal = route.Options{Shape: diagram.EdgesOrtho}

func (w *drawing) checkSquare(t *testing.T) {
	t.Helper()
	for i, e := range w.Edges {
		for k := 1; k < len(e.Route.Points); k++ {
			if step := e.Route.Points[k].Sub(e.Route.Points[k-1]); min(math.Abs(step.X), math.Abs(step.Y)) > 1e-6 {
				t.Errorf("%s has the slanted segment %v", w.name(i), step)
			}
		}
	}
}

func TestOrthogonalRoutesAreSound(t *testing.T) {
	const edges, mostBendsEach = 45, 2.5
	for seed := range uint64(6) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			d := scattered(seed, 25, edges, 3)
			d.Edges[0].Target = d.Edges[0].Source
			w := draw(t, d, orthogonal)
			if piercing, overlaid := len(w.result.Piercing()), w.result.Overlaid(); piercing+overlaid > 0 {
				t.Errorf("%d edges are said to enter a box, and %d to lie on another", piercing, overlaid)
			}
			w.checkSquare(t)
			w.checkBoxes(t)
			w.checkApart(t)
			bends := 0
			for _, e := range w.Edges {
				bends += len(e.Route.Points) - 2
			}
			if float64(bends) > mostBendsEach*edges {
				t.Errorf("%d edges have %d bends", edges, bends)
			}
		})
	}
}

func TestOrthogonalRoutesAreTheSameEachTime(t *testing.T) {
	first, second := draw(t, scattered(1, 25, 50, 3), orthogonal), draw(t, scattered(1, 25, 50, 3), orthogonal)
	if !reflect.DeepEqual(first.Edges, second.Edges) {
		t.Error("two runs differ")
	}
}

func TestOrthogonalBendsAreTheFewest(t *testing.T) {
	for name, c := range map[string]struct {
		nodes string
		bends int
	}{
		"in line":        {`b [pos="200,0"]`, 0},
		"nearly in line": {`b [pos="200,12"]`, 0},
		"diagonal":       {`b [pos="200,150"]`, 1},
		"past a box":     {`b [pos="300,0"]; c [pos="150,0"]`, 2},
	} {
		w := draw(t, parse(t, `digraph { node [shape=box]; a [pos="0,0"]; `+c.nodes+`; a -> b }`), orthogonal)
		if r := w.Edges[0].Route; len(r.Points)-2 != c.bends || !r.Rounded {
			t.Errorf("%s: the route is %v, and should have %d rounded bends", name, r, c.bends)
		}
	}
}

func TestOrthogonalEndsAreSpreadAlongASide(t *testing.T) {
	w := draw(t, parse(t, `digraph { node [shape=box, width=1.5]; a [pos="0,150"]; b [pos="0,0"]; a -> b; a -> b; b -> a; a -> b }`), orthogonal)
	var places []float64
	for i := range w.Edges {
		places = append(places, w.tips(i)[0].X)
	}
	slices.Sort(places)
	for k := 1; k < len(places); k++ {
		if places[k]-places[k-1] < 15 || math.Abs(places[0]+places[3]) > 2 {
			t.Fatalf("the edges stand at %.1f", places)
		}
	}
}

func TestOrthogonalEdgesOfACrowdedNodeStayApart(t *testing.T) {
	text := `digraph { node [shape=box, label=""]; hub [pos="0,0"]`
	for k := range 24 {
		sin, cos := math.Sincos(float64(k) * math.Pi / 12)
		text += fmt.Sprintf("\nn%d [pos=\"%.0f,%.0f\"]; hub -> n%[1]d", k, 360*cos, 300*sin)
	}
	w := draw(t, parse(t, text+"}"), orthogonal)
	w.checkBoxes(t)
	w.checkApart(t)
	if count := w.result.Crossings(t.Context(), 0).Count; count > 0 {
		t.Errorf("a star has %d crossings", count)
	}
}

func TestEdgesMergeOnlyAtANodeWithNoRoomForThem(t *testing.T) {
	const leaves = 40
	text := `digraph { node [shape=box, label=""]; hub [pos="0,0", shape=point]; near [pos="44,0"]`
	for k := range leaves {
		text += fmt.Sprintf("\nn%d [pos=\"%d,%d\"]; n%[1]d -> hub", k, 90*(k/2-leaves/4), 200-400*(k%2))
	}
	w := draw(t, parse(t, text+"}"), orthogonal)
	w.checkSquare(t)
	w.checkBoxes(t)
	if count := w.result.Overlaid(); count > 0 {
		t.Errorf("%d edges are reported, though all share their head", count)
	}
}

func TestEdgesThatMustShareAGapAreReported(t *testing.T) {
	text := `digraph { node [shape=box, fixedsize=true, label="", width=1, height=80]; above [pos="0,2883"]; below [pos="0,-2883"]; node [height=0.3]`
	for k := range 8 {
		text += fmt.Sprintf("\na%d [pos=\"-200,%d\"]; b%[1]d [pos=\"200,%[2]d\"]; a%[1]d -> b%[1]d", k, 40*k-140)
	}
	w := draw(t, parse(t, text+"}"), orthogonal)
	w.checkBoxes(t)
	if w.result.Overlaid() == 0 {
		t.Error("eight edges are said to fit side by side into six points")
	}
}

func TestBentEdgesGoRoundAGroupThatIsNotTheirs(t *testing.T) {
	const text = `digraph { node [shape=box]; a [pos="0,0"]; b [pos="400,0"]
		subgraph cluster_g { label=between; c [pos="200,40"]; d [pos="200,-40"] }
		a -> b }`
	for _, shape := range []diagram.EdgeShape{diagram.EdgesOrtho, diagram.EdgesCurved, diagram.EdgesPolyline} {
		w := draw(t, parse(t, text), route.Options{Shape: shape})
		if gap := w.gap(0, w.picture.Frames[0]); gap < 2 {
			t.Errorf("%s: the edge is %.1f from the frame", shape, gap)
		}
	}
}

func TestEveryEdgeHasARouteWhenTimeIsUp(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	d := scattered(3, 16, 30, 3)
	if !route.Edges(ctx, d, newFonts(t), orthogonal).Hurried() {
		t.Error("the result does not say that it was hurried")
	}
	(&drawing{Diagram: d}).checkSquare(t)
}

// Hand-made files have boxes that overlap, coincide, have no size or lie far away.
func TestAwkwardBoxesGetFiniteRoutes(t *testing.T) {
	for _, shape := range everyShape {
		for seed := range uint64(12) {
			d := scattered(seed, 6, 12, 2)
			d.Edges = append(d.Edges, diagram.Edge{}, diagram.Edge{Extra: &diagram.EdgeExtra{SourceCompass: diagram.North, TargetCompass: diagram.SouthWest}},
				diagram.Edge{Target: 1, Extra: &diagram.EdgeExtra{SourceCompass: diagram.Compass(seed % 9), TargetCompass: diagram.East}})
			for i := 0; i < len(d.Edges); i += 2 {
				d.Edges[i].Label = &diagram.Label{Text: "label"}
			}
			switch a, b := &d.Nodes[0], &d.Nodes[1]; seed % 6 {
			case 0:
				a.Pos = b.Pos
			case 1:
				a.Pos, a.Size = b.Pos, b.Size
			case 2:
				a.Size, b.Size = geom.Size{}, geom.Size{}
			case 3:
				a.Size = geom.Size{W: 2000, H: 2000}
			case 4:
				a.Pos = geom.Point{X: 1e12, Y: -1e9}
			case 5:
				a.Pos, a.Size = b.Pos.Add(geom.Point{X: b.Size.W}), b.Size
			}
			w := draw(t, d, route.Options{Shape: shape})
			w.result.Crossings(t.Context(), 10)
			for i, e := range w.Edges {
				sum := geom.Length(w.traces[i])
				if e.Label != nil {
					sum += e.Label.At.Len()
				}
				if math.IsNaN(sum) || math.IsInf(sum, 0) {
					t.Errorf("%q, seed %d: %s is not finite", shape, seed, w.name(i))
				}
			}
		}
	}
}
