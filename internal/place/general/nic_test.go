package general

import (
	"math"
	"slices"
	"testing"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
	"icconv/verify"
)

// chequerboard is a grid of side × side vertices with both diagonals in every other cell. Those kites meet at their
// corners, so it is NIC-planar. On the lattice all its crossings are square.
func chequerboard(side int) (p *arrange.Problem, lattice []geom.Point) {
	const spacing = 90
	p = &arrange.Problem{Graph: icplanar.Graph{N: side * side}, Effort: 1, Sizes: slices.Repeat([]geom.Size{{W: 30, H: 30}}, side*side)}
	for v := range p.Graph.N {
		x, y := v%side, v/side
		lattice = append(lattice, geom.Point{X: spacing * float64(x), Y: spacing * float64(y)})
		if x+1 < side {
			p.Graph.Edges = append(p.Graph.Edges, icplanar.Edge{v, v + 1})
		}
		if y+1 < side {
			p.Graph.Edges = append(p.Graph.Edges, icplanar.Edge{v, v + side})
		}
		if x+1 < side && y+1 < side && (x+y)%2 != 0 {
			p.Graph.Edges = append(p.Graph.Edges, icplanar.Edge{v, v + side + 1}, icplanar.Edge{v + 1, v + side})
		}
	}
	return p, lattice
}

func TestNICStartReplacesAWorsePicture(t *testing.T) {
	p, stretched := chequerboard(5)
	for v := range stretched {
		stretched[v].X *= 8
	}
	at := improveByNIC(t.Context(), p, stretched)
	if at == nil {
		t.Fatal("the stretched lattice was kept")
	}
	report, err := verify.Drawing(t.Context(), verify.Input{Points: at, Edges: p.Graph.Edges, Sizes: p.Sizes}, verify.Options{Tolerance: 0.1})
	if err != nil || report.RightAngled != verify.Yes || len(report.SharedVertices) == 0 || report.BoxOverlapCount+report.PiercedCount > 0 {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestNICStartLeavesABetterPicture(t *testing.T) {
	p, compact := chequerboard(5)
	for v := range compact {
		compact[v] = geom.Point{X: math.Round(0.6 * compact[v].X), Y: math.Round(0.5 * compact[v].Y)}
	}
	if improveByNIC(t.Context(), p, compact) != nil {
		t.Error("a compact lattice with nearly square crossings was replaced")
	}
}
