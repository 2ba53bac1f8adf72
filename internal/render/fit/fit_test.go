package fit

import (
	"math/big"
	"slices"
	"testing"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
)

var kite = [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}, {1, 3}}

func named(names ...string) *diagram.Diagram {
	d := &diagram.Diagram{}
	for _, name := range names {
		d.Nodes = append(d.Nodes, diagram.Node{ID: name})
	}
	return d
}

func checkClear(t *testing.T, d *diagram.Diagram) {
	t.Helper()
	for v, n := range d.Nodes {
		for _, e := range kite {
			if !slices.Contains(e[:], v) && n.Box().DistanceToSegment(d.Nodes[e[0]].Pos, d.Nodes[e[1]].Pos) < 1 {
				t.Errorf("the edge %v runs through %s", e, n.ID)
			}
		}
		if d.Dots || slices.ContainsFunc(d.Nodes[:v], func(other diagram.Node) bool { return other.Box().Overlaps(n.Box()) }) {
			t.Errorf("%s has no box of its own", n.ID)
		}
	}
}

func TestAPageClearsTheBoxesAndKeepsAnglesExact(t *testing.T) {
	d := named("a", "a rather long name", "c", "d")
	d.Grid = geom.NewGrid([][2]int64{{-3, -1}, {1, -3}, {6, 2}, {-1, 3}})
	m := Page(d, kite, measure.Default(), 0)
	checkClear(t, d)
	if product := d.Nodes[2].Pos.Sub(d.Nodes[0].Pos).Dot(d.Nodes[3].Pos.Sub(d.Nodes[1].Pos)); product != 0 {
		t.Errorf("the crossing is off square by %v", product)
	}
	if mapped := m.Point(big.NewFloat(6), big.NewFloat(2)); mapped.Sub(d.Nodes[2].Pos).Len() > 1e-9 {
		t.Errorf("a node's grid point maps to %v, and the node is at %v", mapped, d.Nodes[2].Pos)
	}
}

func TestAGridTooFineForBoxesGetsDots(t *testing.T) {
	d := named("a", "b", "c", "d")
	d.Grid = geom.NewGrid([][2]int64{{-1, 0}, {0, -1}, {1 << 40, 0}, {0, 1}})
	Page(d, kite, measure.Default(), 0)
	if !d.Dots || d.Nodes[2].Pos.X > largestPage || d.Nodes[0].Size.W >= d.Nodes[2].Size.W {
		t.Errorf("got %+v", d.Nodes)
	}
}

func TestSpreadScalesUpOnlyWhatWouldCollide(t *testing.T) {
	for _, unit := range []float64{0.01, 500} {
		d := named("a", "b", "c", "d")
		for v, p := range []geom.Point{{}, {X: unit}, {X: unit, Y: unit}, {Y: unit}} {
			d.Nodes[v].MoveTo(p)
		}
		Spread(d, kite, measure.Default())
		checkClear(t, d)
		if corner := d.Nodes[2].Pos; corner.X != corner.Y || unit > 1 && corner.X != unit {
			t.Errorf("a square of side %v reaches to %v", unit, corner)
		}
	}
}
