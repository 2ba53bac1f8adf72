package tidy

import (
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
)

// MostArranged is the number of vertices beyond which nobody follows the written order.
const MostArranged = 3000

// A Freedom says how [Arrange] may change a drawing.
type Freedom struct {
	// Flips lists the factors by which x and y may be multiplied, each 1 or −1, besides leaving them as they are.
	Flips []geom.Point
	// Kinds, unless nil, lets interchangeable parts change places. Two vertices can do so only if they are of one kind.
	Kinds []uint64
}

// Flips returns the mirror images that keep p's directed edges pointing along its flow.
func Flips(p *arrange.Problem) []geom.Point {
	switch {
	case !slices.ContainsFunc(p.Edges, func(e arrange.EdgeNeeds) bool { return e.Sense() != 0 }):
		return []geom.Point{{X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}}
	case p.Flow.X != 0:
		return []geom.Point{{X: 1, Y: -1}}
	}
	return []geom.Point{{X: -1, Y: 1}}
}

// Flip multiplies p's coordinates by those of flip.
func Flip(p, flip geom.Point) geom.Point { return geom.Point{X: p.X * flip.X, Y: p.Y * flip.Y} }

// Arrange finds how a connected drawing best follows its ports, and then the order in which vertices and edges were
// written: from the left and from the top. Vertex v is to stand at Flip(at[place[v]], flip). Since place is an
// automorphism, the drawing keeps its lines.
func Arrange(p *arrange.Problem, at []geom.Point, free Freedom) (flip geom.Point, place []int) {
	arms := armsOf(p)
	var families []family
	if free.Kinds != nil {
		families = findFamilies(p, arms, free.Kinds)
	}
	best := math.Inf(-1)
	shown := make([]geom.Point, len(at))
	for _, f := range append([]geom.Point{{X: 1, Y: 1}}, free.Flips...) {
		from := make([]int, len(at))
		for v := range at {
			from[v], shown[v] = v, Flip(at[v], f)
		}
		for _, siblings := range families {
			siblings.sort(shown, from)
		}
		if score := inOrder(p, arms, shown); score > best+1e-6 {
			best, flip, place = score, f, from
		}
	}
	return flip, place
}

// reading grows from left to right and from top to bottom. A line is finished before the next begins.
func reading(p geom.Point) float64 { return p.X - 1.2*p.Y }

// inOrder scores how well a drawing follows the ports and the written order.
func inOrder(p *arrange.Problem, arms [][]arm, at []geom.Point) float64 {
	// A port outweighs all siblings, and a pair of siblings outweighs the general trend.
	const portWeight, trendWeight, firstWeight = 20, 1, 2
	const undirectedWeight = 0.25 // there the edges themselves should read forwards
	score := 0.0
	for v, around := range arms {
		last := [3]int{-1, -1, -1} // by sense
		for _, a := range around {
			needs, out := p.Needs(a.edge), at[a.to].Sub(at[v]).Unit()
			if port := needs.Ports[endOf(p, a.edge, v)]; port.IsSet() {
				score += portWeight * out.Dot(PortDirection(port, p.Sizes[v]))
				continue
			}
			sense := senseFrom(p, a.edge, v)
			weight := 1.0
			if sense == 0 && a.to < v {
				continue
			} else if sense == 0 {
				weight = undirectedWeight
				score += 2 * weight * reading(out)
			}
			if before := last[sense+1]; before >= 0 {
				score += weight * reading(at[a.to].Sub(at[before]).Unit())
			}
			last[sense+1] = a.to
		}
	}
	centre, spread, trend := mean(at), 1e-9, 0.0
	for v, q := range at {
		spread += q.Sub(centre).Len() / float64(len(at))
		trend += (float64(v)/float64(len(at)) - 0.5) * reading(q.Sub(centre))
	}
	return score + (trendWeight*trend-firstWeight*reading(at[0].Sub(centre)))/spread
}

// PortDirection returns the direction in which an edge from a port is least in the way of those from other ports.
func PortDirection(port arrange.Port, box geom.Size) geom.Point {
	return port.Out.Add(geom.Point{X: 2 * port.At.X / max(box.W, 1), Y: 2 * port.At.Y / max(box.H, 1)}).Unit()
}

// endOf returns which end of edge e is v.
func endOf(p *arrange.Problem, e, v int) int { return slices.Index(p.Graph.Edges[e][:], v) }

// senseFrom is 1 if edge e points away from v, −1 if towards it, and otherwise 0.
func senseFrom(p *arrange.Problem, e, v int) int { return p.Needs(e).Sense() * (1 - 2*endOf(p, e, v)) }
