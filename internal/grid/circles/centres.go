package circles

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"icconv/geom"
	"icconv/internal/grid/exact"
	"icconv/internal/planar/plane"
)

// directions returns each half's direction, by adding up angles outward from the base, which is horizontal.
func (p *Pattern) directions() []float64 {
	s := p.skeleton
	direction, known := make([]float64, s.Halves()), make([]bool, s.Halves().Edge())
	outer := [3]plane.Half{s.Outer, s.FaceNext(s.Outer), s.FacePrev(s.Outer)}
	queue := make([]plane.Half, 0, s.Halves())
	set := func(h plane.Half, angle float64) {
		if angle > math.Pi {
			angle -= 2 * math.Pi
		}
		direction[h], direction[h.Twin()], known[h.Edge()] = angle, angle-math.Copysign(math.Pi, angle), true
		queue = append(queue, h, h.Twin())
	}
	set(s.Outer.Twin(), 0)
	for i := 0; i < len(queue); i++ {
		if h := queue[i]; !known[s.Next(h).Edge()] && !slices.Contains(outer[:], h) {
			set(s.Next(h), direction[h]+p.angle[h])
		}
	}
	return direction
}

// walk visits a minimum spanning tree from the smallest circle, which it returns. When positions are sums along
// this tree, the error between any two neighbours is small beside their distance.
func (p *Pattern) walk(visit func(from, to int, direction geom.Point, logLength float64)) (root int) {
	s := p.skeleton
	logLength := make([]float64, s.Halves().Edge())
	var edges []plane.Half
	for h := plane.Half(0); h < s.Halves(); h += 2 {
		if s.Attached(h) {
			edges, logLength[h.Edge()] = append(edges, h), p.logLength(h)
		}
	}
	slices.SortFunc(edges, func(g, h plane.Half) int {
		return cmp.Or(cmp.Compare(logLength[g.Edge()], logLength[h.Edge()]), cmp.Compare(g, h))
	})
	inTree, parts := make([]bool, len(logLength)), plane.NewParts(s.Vertices())
	for _, h := range edges {
		inTree[h.Edge()] = parts.Join(s.From(h), s.To(h))
	}

	direction := p.directions()
	root = slices.Index(p.LogRadius, slices.Min(p.LogRadius))
	for stack := []int{root}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for h := range s.Around(v) {
			if inTree[h.Edge()] {
				inTree[h.Edge()] = false
				sin, cos := math.Sincos(direction[h])
				visit(v, s.To(h), geom.Point{X: cos, Y: sin}, logLength[h.Edge()])
				stack = append(stack, s.To(h))
			}
		}
	}
	return root
}

// Bits returns the binary logarithm of the largest radius over the smallest.
func (p *Pattern) Bits() float64 {
	return (slices.Max(p.LogRadius) - slices.Min(p.LogRadius)) / math.Ln2
}

// Centres returns the centres in units of the smallest radius. Beyond about 40 [Pattern.Bits], float64 blurs some.
func (p *Pattern) Centres() []geom.Point {
	centres, unit := make([]geom.Point, len(p.LogRadius)), slices.Min(p.LogRadius)
	p.walk(func(from, to int, direction geom.Point, logLength float64) {
		centres[to] = centres[from].Add(direction.Scale(math.Exp(logLength - unit)))
	})
	return centres
}

// fineBits is the binary logarithm of the smallest radius in fineCentres' units.
const fineBits = 48

func (p *Pattern) fineCentres() []exact.Point {
	centres, unit := make([]exact.Point, len(p.LogRadius)), slices.Min(p.LogRadius)
	origin := exact.Point{new(big.Int), new(big.Int)}
	for v := range centres {
		centres[v] = origin
	}
	var offset big.Int
	p.walk(func(from, to int, direction geom.Point, logLength float64) {
		whole, fraction := math.Modf(max(0, logLength-unit) / math.Ln2)
		vector := direction.Scale(math.Exp2(fraction + fineBits))
		for i, x := range [2]float64{vector.X, vector.Y} {
			centres[to][i] = new(big.Int).Add(centres[from][i], offset.Lsh(offset.SetInt64(int64(x)), uint(whole)))
		}
	})
	return centres
}
