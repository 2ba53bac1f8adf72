package flow

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"icconv/geom"
)

func boxes(r *rand.Rand, nodes, edges int) *Problem {
	p := &Problem{NodeSep: 18, RowSep: 36, Effort: 0.1}
	for range nodes {
		size := geom.Size{W: 54 + 40*r.Float64(), H: 36 + 20*r.Float64()}
		box := geom.RectAround(geom.Point{}, size)
		p.Nodes = append(p.Nodes, Node{Size: size, Footprint: box, Core: geom.Point{X: 0.4 * size.W, Y: size.H/2 - 18}, Holds: box.Contains, Group: NoGroup})
	}
	for len(p.Edges) < edges {
		if u, v := r.IntN(nodes), r.IntN(nodes); u < v {
			p.Edges = append(p.Edges, Edge{From: End{Node: u, Clip: NoGroup}, To: End{Node: v, Clip: NoGroup}, Weight: 1, MinRows: 1})
		}
	}
	return p
}

// crossingAngles returns the angles, in degrees, at which routes cross outside the nodes.
func crossingAngles(p *Problem, r *Result) (angles []float64) {
	for i := range r.Routes {
		first := r.Routes[i].polyline()
		for j := range i {
			second := r.Routes[j].polyline()
			for a := 1; a < len(first); a++ {
				for b := 1; b < len(second); b++ {
					u, v, w := first[a].Sub(first[a-1]), second[b].Sub(second[b-1]), second[b-1].Sub(first[a-1])
					s, t := w.Cross(v)/u.Cross(v), w.Cross(u)/u.Cross(v)
					if !(0 <= s && s < 1 && 0 <= t && t < 1) || math.Abs(u.Unit().Cross(v.Unit())) < 1e-6 {
						continue
					}
					at, inNode := first[a-1].Lerp(first[a], s), false
					for k, centre := range r.Centres {
						inNode = inNode || p.Nodes[k].Holds(at.Sub(centre))
					}
					if !inNode {
						angles = append(angles, math.Asin(min(1, math.Abs(u.Unit().Cross(v.Unit()))))*180/math.Pi)
					}
				}
			}
		}
	}
	return angles
}

// inversions counts the crossings that the order of the bands forces.
func inversions(d *drawing) (count int) {
	for _, b := range d.bands {
		for i, p := range b.pieces {
			for _, q := range b.pieces[:i] {
				if (p.items[0].x-q.items[0].x)*(p.items[1].x-q.items[1].x) < 0 {
					count++
				}
			}
		}
	}
	return count
}

func TestRoutesCrossOnlyWhereTheOrderMakesThem(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	var curved []float64
	for trial := range 40 {
		p := boxes(r, 12, 14+trial/2)
		a := arrange(t.Context(), p, rank(t.Context(), p))
		d := &drawing{Problem: p, ctx: t.Context()}
		d.buildBands(a)
		d.chooseLineSep()
		d.solveAcross()
		for _, p.Shape = range []Shape{Curved, Ortho, Polyline} {
			angles := crossingAngles(p, (&drawing{Problem: p, ctx: t.Context(), ordered: a}).draw())
			if len(angles) != inversions(d) {
				t.Errorf("trial %d, shape %d: %d crossings, and the order has %d", trial, p.Shape, len(angles), inversions(d))
			}
			if p.Shape == Curved {
				curved = append(curved, angles...)
			} else if p.Shape == Ortho && slices.ContainsFunc(angles, func(angle float64) bool { return angle < 89.9 }) {
				t.Errorf("trial %d: orthogonal edges cross at %v", trial, angles)
			}
		}
	}
	slices.Sort(curved)
	if curved[len(curved)/10] < 30 {
		t.Errorf("a tenth of %d crossings are at %.0f° or less", len(curved), curved[len(curved)/10])
	}
}

func TestSpacedKeepsAHeavyEndInPlace(t *testing.T) {
	got := spaced([]float64{0, 0, 1}, []float64{1, 1e6, 1}, 10, -50, 50)
	for i, want := range []float64{-10, 0, 10} {
		if math.Abs(got[i]-want) > 0.01 {
			t.Fatalf("got %v", got)
		}
	}
}

func TestNearestFree(t *testing.T) {
	if x, found := nearestFree([][2]float64{{2, 30}, {-8, 4}}, -20, 20, 0); !found || x != -8 {
		t.Errorf("got %v, %v", x, found)
	}
	if _, found := nearestFree([][2]float64{{-30, 1}, {0, 30}}, -20, 20, 0); found {
		t.Error("a place was found where all is blocked")
	}
}
