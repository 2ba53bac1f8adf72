package shift

import (
	"icconv/internal/grid/augment"
	"icconv/internal/planar/plane"
)

// A step of a canonical ordering sets one vertex, or a pair that closes a kite, on the contour between left and right.
type step struct {
	left, right int32
	first, last int32 // equal unless a pair
	under       int32 // the corner opposite a single vertex that closes a kite, or −1
	leftOpen    bool  // whether left has a neighbour still to come
}

// A peeler finds Kant's canonical ordering backwards, by taking vertices off the contour.
// The diagonals of a kite that is still whole count as chords.
type peeler struct {
	*augment.Skeleton
	nodes       []node
	left, right int
	ready       []int32 // vertices that may have become removable
	steps       []step
}

type node struct {
	toLeft, toRight plane.Half // along the contour
	chords          int32
	onContour       bool
	hasUpper        bool // a neighbour has been removed
	kiteOpen        bool
}

// order returns the steps, last first, that build s on the base edge from left to right.
func order(s *augment.Skeleton) (left, right int, reversed []step) {
	base := s.Outer // runs from right to left
	up := s.FaceNext(base)
	down := s.FaceNext(up)
	top := s.To(up)
	p := peeler{Skeleton: s, nodes: make([]node, s.Vertices()), left: s.To(base), right: s.From(base),
		steps: make([]step, 0, s.Vertices())}
	p.nodes[p.left] = node{toRight: up, onContour: true}
	p.nodes[top] = node{toLeft: up.Twin(), toRight: down, onContour: true, hasUpper: true}
	p.nodes[p.right] = node{toLeft: down.Twin(), onContour: true}
	for p.ready = []int32{int32(top)}; len(p.ready) > 0; {
		v := int(p.ready[len(p.ready)-1])
		p.ready = p.ready[:len(p.ready)-1]
		p.try(v)
	}
	return p.left, p.right, p.steps
}

func (p *peeler) try(v int) {
	n := &p.nodes[v]
	switch {
	case !n.onContour || v == p.left || v == p.right:
	case n.chords == 0 && n.hasUpper:
		p.remove(v, v)
	case !p.hasDegreeTwo(v):
	case p.hasDegreeTwo(p.To(n.toRight)):
		p.remove(v, p.To(n.toRight))
	case p.hasDegreeTwo(p.To(n.toLeft)):
		p.remove(p.To(n.toLeft), v)
	}
}

func (p *peeler) hasDegreeTwo(v int) bool {
	return v != p.left && v != p.right && p.Next(p.nodes[v].toLeft) == p.nodes[v].toRight
}

func (p *peeler) remove(first, last int) {
	in, out := p.nodes[first].toLeft, p.nodes[last].toRight
	l, r := p.To(in), p.To(out)
	st := step{int32(l), int32(r), int32(first), int32(last), -1, p.nodes[l].hasUpper}
	switch {
	case first != last: // two diagonals go, and the fourth side joins the contour
		p.nodes[l].chords -= 2
		p.nodes[r].chords -= 2
	case p.Next(in) == out:
		p.nodes[l].chords--
		p.nodes[r].chords--
	}
	if side := p.Side(first); side != plane.None && !p.nodes[first].kiteOpen {
		for h := range p.Face(side) {
			p.nodes[p.To(h)].kiteOpen = true
		}
		if first == last {
			st.under = int32(p.Opposite(first))
		}
	}
	p.steps = append(p.steps, st)
	p.nodes[first].onContour, p.nodes[last].onContour = false, false
	p.nodes[l].hasUpper, p.nodes[r].hasUpper = true, true
	p.ready = append(p.ready, int32(l), int32(r))

	for h := p.Prev(in.Twin()); ; {
		w := p.To(h)
		p.nodes[p.From(h)].toRight, p.nodes[w].toLeft = h, h.Twin()
		if w == r {
			return
		}
		if h = p.FaceNext(h); p.To(h) == first {
			h = p.Prev(h)
		}
		p.nodes[w].hasUpper = w != int(st.under)
		p.expose(w, h)
	}
}

// expose puts w on the contour and counts its chords, which lie between its two contour edges.
func (p *peeler) expose(w int, toRight plane.Half) {
	n := &p.nodes[w]
	count := func(v int) {
		if other := &p.nodes[v]; other.onContour {
			other.chords++
			n.chords++
		}
	}
	for h := p.Next(n.toLeft); h != toRight; h = p.Next(h) {
		count(p.To(h))
	}
	if v := p.Opposite(w); v >= 0 && !n.kiteOpen {
		count(v)
	}
	n.onContour = true
	p.ready = append(p.ready, int32(w))
}
