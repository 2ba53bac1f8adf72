package anchored

import (
	"math"
	"math/cmplx"
	"slices"

	"icconv/geom"
)

// A deformation bends the template so that its anchors come to their places. Each point follows the similarity that fits
// the anchors near it best: moving least squares (Schaefer, McPhail and Warren, "Image deformation using moving least
// squares", 2006). With two anchors that is one similarity for all, which keeps crossings and their angles.
type deformation struct {
	mirrored bool
	// stiff fits one similarity to all anchors. That suits those that would fold the template: only their own edges suffer.
	stiff bool
	// turn is the rotation and scale where the anchors leave them open.
	turn complex128
	// leastScale and mostScale keep pins that are very close or very far apart from crushing or blowing up the rest.
	leastScale, mostScale float64
}

// apply returns the positions of some leaves.
func (f deformation) apply(m *model, leaves, anchors []int) []geom.Point {
	source := func(v int) complex128 {
		if f.mirrored {
			return complex(-m.template[v].X, m.template[v].Y)
		}
		return complex(m.template[v].X, m.template[v].Y)
	}
	target := func(v int) complex128 { return complex(m.parts[v].At.X, m.parts[v].At.Y) }
	norm := func(z complex128) float64 { return square(real(z)) + square(imag(z)) }
	positions, weights := make([]geom.Point, len(leaves)), make([]complex128, len(anchors))
	for k, v := range leaves {
		var total, from, to, product, spread complex128
		for i, a := range anchors {
			weights[i] = 1
			if !f.stiff {
				weights[i] = complex(1/(norm(source(a)-source(v))+1), 0)
			}
			total, from, to = total+weights[i], from+weights[i]*source(a), to+weights[i]*target(a)
		}
		from, to = from/total, to/total
		for i, a := range anchors {
			product += weights[i] * cmplx.Conj(source(a)-from) * (target(a) - to)
			spread += weights[i] * complex(norm(source(a)-from), 0)
		}
		factor := f.turn
		if scale := cmplx.Abs(product / spread); len(anchors) > 1 && scale > 0 && !math.IsInf(scale, 0) {
			factor = product / spread * complex(min(max(scale, f.leastScale), f.mostScale)/scale, 0)
		}
		z := to + factor*(source(v)-from)
		positions[k] = rounded(geom.Point{X: real(z), Y: imag(z)})
	}
	return positions
}

// anchorsOf returns the anchors that a patch hangs on: its neighbours, or else those in the groups that it touches.
func (m *model) anchorsOf(patch []int) (anchors []int) {
	const most = 64 // more would slow the deformation and not change it much
	var groups []int
	seen := map[int]bool{}
	for queue := slices.Clone(patch); len(queue) > 0; queue = queue[1:] {
		for _, i := range m.beside(queue[0]) {
			switch p := &m.parts[i]; {
			case seen[i]:
			case p.Hold != Free:
				anchors = append(anchors, i)
			case p.firmest != Free:
				groups = append(groups, i)
			case !p.isLeaf():
				queue = append(queue, i)
			}
			seen[i] = true
		}
	}
	if len(anchors) == 0 {
		anchors = slices.DeleteFunc(m.within(groups[0]), func(i int) bool { return m.parts[i].Hold == Free })
	}
	return thinned(anchors, most)
}

// thinned returns at most so many of the items, evenly spread.
func thinned(items []int, most int) (some []int) {
	for k := 0; k < len(items); k += (len(items) + most - 1) / most {
		some = append(some, items[k])
	}
	return some
}

// putDeformed gives a patch the template's shape, turned and mirrored as suits the drawing best.
func (d *drawing) putDeformed(patch []int, f deformation, eitherHand bool) {
	anchors, turns := d.anchorsOf(patch), 1
	if len(anchors) == 1 && len(patch) <= mostInserted {
		turns = 8
	}
	hands := []bool{f.mirrored}
	if eitherHand {
		hands = append(hands, !f.mirrored)
	}
	var best []geom.Point
	least := math.Inf(1)
	for _, f.mirrored = range hands {
		for k := range turns {
			along := compass(k, turns)
			f.turn = complex(along.X, along.Y)
			at := f.apply(d.model, patch, anchors)
			if len(hands)*turns == 1 {
				best = at
				break
			}
			d.putAll(patch, at)
			if _, cost := d.liftAll(patch); best == nil || cost < least {
				best, least = at, cost
			}
		}
	}
	d.putAll(patch, best)
}
