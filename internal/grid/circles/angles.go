package circles

import (
	"math"

	"icconv/internal/planar/plane"
)

// measure sets, for the given log-radii, each corner's angle, each edge's weight (the derivative of either end's
// angle sum by the other's log-radius), and by how much each free vertex's angles exceed a full turn.
func (p *Pattern) measure(logRadius []float64) {
	s := p.skeleton
	clear(p.weight)
	for _, h := range p.triangles {
		p.measureTriangle(h, logRadius)
	}
	for _, kite := range s.Kites {
		for _, v := range kite {
			p.angle[s.Side(v)] = 0
		}
		for _, v := range kite {
			h := s.Side(v)
			gap := logRadius[s.To(h)] - logRadius[v]
			part := math.Atan(math.Exp(gap))
			p.angle[h] += part
			p.angle[s.FaceNext(h)] += math.Pi/2 - part
			p.weight[h.Edge()] += 0.5 / math.Cosh(gap)
		}
	}
	for v := range p.excess {
		p.excess[v] = -2 * math.Pi
	}
	for h, angle := range p.angle {
		p.excess[s.From(plane.Half(h))] += angle
	}
	for h := range s.Face(s.Outer) {
		p.excess[s.From(h)] = 0
	}
}

// measureTriangle handles the face on the left of ab, which is the face's kite side if it has one.
func (p *Pattern) measureTriangle(ab plane.Half, logRadius []float64) {
	s := p.skeleton
	bc, ca := s.FaceNext(ab), s.FacePrev(ab)
	la, lb, lc := logRadius[s.From(ab)], logRadius[s.From(bc)], logRadius[s.From(ca)]
	// Beyond this ratio the angles no longer change, and products would leave float64's range.
	const saturated = 100
	middle := max(min(la, lb), min(max(la, lb), lc))
	radius := func(log float64) float64 {
		if log == middle {
			return 1
		}
		return math.Exp(max(-saturated, min(saturated, log-middle)))
	}
	a, b, c := radius(la), radius(lb), radius(lc)

	if !s.InKite(ab.Twin()) {
		inradius := math.Sqrt(a * b * c / (a + b + c))
		p.angle[ab], p.angle[bc], p.angle[ca] = 2*math.Atan(inradius/a), 2*math.Atan(inradius/b), 2*math.Atan(inradius/c)
		p.weight[ab.Edge()] += inradius / (a + b)
		p.weight[bc.Edge()] += inradius / (b + c)
		p.weight[ca.Edge()] += inradius / (c + a)
		return
	}
	apex := c * (a + b + c)
	twiceArea := math.Sqrt(a * b * (a*b + 2*apex))
	p.angle[ab] = math.Atan2(twiceArea, a*a+c*(a-b))
	p.angle[bc] = math.Atan2(twiceArea, b*b+c*(b-a))
	p.angle[ca] = math.Atan2(twiceArea, apex)
	p.weight[ab.Edge()] += a * b * (a*b + b*c + c*a) / (twiceArea * (a*a + b*b))
	p.weight[bc.Edge()] += a * b * c / (twiceArea * (b + c))
	p.weight[ca.Edge()] += a * b * c / (twiceArea * (c + a))
}

// logLength returns the logarithm of the distance between the centres at h's ends.
func (p *Pattern) logLength(h plane.Half) float64 {
	s := p.skeleton
	a, b := p.LogRadius[s.From(h)], p.LogRadius[s.To(h)]
	ratio := math.Exp(-math.Abs(a - b))
	if s.InKite(h) || s.InKite(h.Twin()) {
		return max(a, b) + math.Log1p(ratio*ratio)/2
	}
	return max(a, b) + math.Log1p(ratio)
}
