package flow

import (
	"icconv/internal/place/flow/order"
	"math"
	"slices"
)

// A chain is items that stand one above the other and move as one.
type chain struct {
	items []*item // from the top down
	fans  [2][]*piece
}

// centreParents moves each parent to the middle of its children, and each node where edges meet to the middle of its
// parents, as far as there is room. The least slant alone leaves it over one of them.
func (d *drawing) centreParents() {
	if d.keepsPlaces() {
		return
	}
	fans := d.principalPieces()
	chains := d.chains(fans)
	at := places(d.bands...)
	for round := range 4 {
		for k := range chains {
			c := chains[k]
			if round%2 == 0 {
				c = chains[len(chains)-1-k]
			}
			if shift, wanted := d.wantedShift(c, fans); wanted {
				d.shift(c, shift, at)
			}
		}
	}
	d.readXs()
}

// principalPieces returns the heaviest pieces above and below each node, and in a band of labels each edge's own.
func (d *drawing) principalPieces() map[*item]*[2][]*piece {
	fans := map[*item]*[2][]*piece{}
	for _, b := range d.bands {
		for _, p := range b.pieces {
			for side, it := range p.items {
				if p.items[0].variable == p.items[1].variable {
					continue
				}
				if fans[it] == nil {
					fans[it] = new([2][]*piece)
				}
				fan := &fans[it][1-side]
				if len(*fan) > 0 && d.weight(p.course) > d.weight((*fan)[0].course) {
					*fan = nil
				}
				if len(*fan) == 0 || d.weight(p.course) == d.weight((*fan)[0].course) {
					*fan = append(*fan, p)
				}
			}
		}
	}
	return fans
}

func (d *drawing) slant(p *piece) float64 {
	return d.xs[p.items[1].variable] + d.offset(p, 1) - d.xs[p.items[0].variable] - d.offset(p, 0)
}

// isLink reports whether a fan leads to one item only.
func isLink(fan []*piece) bool {
	return len(fan) > 0 && !slices.ContainsFunc(fan, func(p *piece) bool { return p.items != fan[0].items })
}

// chains returns the chains that hold a node, by their first band.
func (d *drawing) chains(fans map[*item]*[2][]*piece) (chains []*chain) {
	taken := map[*item]bool{}
	for _, b := range d.bands {
		for _, it := range b.items {
			if fans[it] == nil || taken[it] || fans[it][0] == nil && !isNode(it) {
				continue
			}
			c := &chain{items: []*item{it}, fans: *fans[it]}
			for {
				if last := c.items[len(c.items)-1]; c.fans[1] == nil && !isNode(last) { // a line: go on to its end
					passes := d.courses[last.index].passes
					for k := last.band.index - passes[0].band.index + 1; k < len(passes) && passes[k].variable == last.variable; k++ {
						c.items, c.fans[1] = append(c.items, passes[k]), nil
					}
					c.fans[1] = fans[c.items[len(c.items)-1]][1]
				}
				if !isLink(c.fans[1]) {
					break
				}
				p := c.fans[1][0]
				next := p.items[1]
				if above := fans[next][0]; !isLink(above) || above[0].items != p.items || math.Abs(d.slant(p)) > 0.5 {
					break
				}
				c.items, c.fans[1], taken[next] = append(c.items, next), fans[next][1], true
			}
			if slices.ContainsFunc(c.items, isNode) {
				chains = append(chains, c)
			}
		}
	}
	return chains
}

// wantedShift returns how far a chain is from the middle of the fans at its ends.
func (d *drawing) wantedShift(c *chain, fans map[*item]*[2][]*piece) (shift float64, wanted bool) {
	count := 0.0
	for side, fan := range c.fans {
		if len(fan) < 2 || isLink(fan) {
			continue
		}
		middle, _ := d.middleOf(fan, side, fans)
		count++
		shift += (middle - shift) / count
	}
	return shift, count > 0
}

// middleOf returns how far the middle of a fan above (0) or below (1) a node is from that node, and whether the fan's
// far ends belong to it alone.
func (d *drawing) middleOf(fan []*piece, side int, fans map[*item]*[2][]*piece) (middle float64, own bool) {
	slants, own := make([]float64, len(fan)), true
	parallel := !slices.ContainsFunc(fan, func(p *piece) bool { return p.top.Node != fan[0].top.Node || p.bottom.Node != fan[0].bottom.Node })
	for i, p := range fan {
		far := p
		slants[i] = d.slant(p)
		if len(p.pieces) == 2 && !p.isLong() && !parallel { // it goes on through a band of labels
			far = p.pieces[side]
			slants[i] += d.slant(far)
		}
		slants[i] *= float64(2*side - 1)
		own = own && isLink(fans[far.items[side]][1-side])
	}
	slices.Sort(slants)
	n := len(slants)
	median, middle := (slants[(n-1)/2]+slants[n/2])/2, (slants[0]+slants[n-1])/2
	// One upright edge looks better than exact balance, unless it is far off.
	const nearShare = 0.15
	if own && (n%2 == 0 || math.Abs(median-middle) > nearShare*(slants[n-1]-slants[0])) {
		return middle, own
	}
	return median, own
}

// leanFans asks the next solution to keep each fan as it is, but centred, which moves all that hangs on it too. It
// returns how far they are off centre in all.
func (d *drawing) leanFans() (offCentre float64) {
	// In a large mesh few fans stand alone, and solving again takes long.
	if d.keepsPlaces() || len(d.Edges) > max(mostSweptEdges, len(d.Nodes)*3/2) {
		return 0
	}
	fans := d.principalPieces()
	for v := range d.boxes {
		for side := 0; side < 2 && fans[&d.boxes[v].item] != nil; side++ {
			fan := fans[&d.boxes[v].item][side]
			if len(fan) < 2 || isLink(fan) {
				continue
			}
			if middle, own := d.middleOf(fan, side, fans); own {
				offCentre += math.Abs(middle)
				for _, p := range fan {
					p.lean = d.slant(p) - middle*float64(2*side-1)
				}
			}
		}
	}
	return offCentre
}

// settleFans leans the fans again while centring those below pushes them off centre.
func (d *drawing) settleFans() {
	const mostSettlings, leastGain = 5, 0.9
	before := math.Inf(1)
	for try := 0; try < mostSettlings && len(d.Edges) <= mostSweptEdges && d.ctx.Err() == nil; try++ {
		offCentre := d.leanFans()
		if offCentre < 1 || offCentre > leastGain*before {
			return
		}
		d.solveAcross()
		before = offCentre
	}
}

func (p *Problem) keepsPlaces() bool {
	return slices.ContainsFunc(p.Nodes, func(n Node) bool { return n.Previous != nil })
}

// room returns how far an item, which is the i-th of its band, may move to the left and to the right.
func (d *drawing) room(it *item, i int) (left, right float64) {
	left, right = math.Inf(1), math.Inf(1)
	items, x := it.band.items, d.xs[it.variable]
	if i > 0 {
		left = x - d.xs[items[i-1].variable] - d.separation(items[i-1], it)
	}
	if i+1 < len(items) {
		right = d.xs[items[i+1].variable] - d.separation(it, items[i+1]) - x
	}
	for _, b := range d.furtherBounds[it.variable] {
		if slack := d.xs[b.right] - d.xs[b.left] - b.gap; b.left == it.variable {
			right = min(right, slack)
		} else {
			left = min(left, slack)
		}
	}
	return max(0, left), max(0, right)
}

func (d *drawing) shift(c *chain, shift float64, at map[*item]int) {
	for _, it := range c.items {
		left, right := d.room(it, at[it])
		shift = max(-left, min(right, shift))
	}
	for k, it := range c.items {
		if k == 0 || it.variable != c.items[k-1].variable {
			d.xs[it.variable] += shift
		}
	}
}

// alignPasses moves the edges in bands of labels back from detours that centring has left, and orthogonal ones into line
// with an end. It reports whether any moved.
func (d *drawing) alignPasses() (moved bool) {
	for _, b := range d.bands {
		for k := 0; b.ofLabels && k < 2*len(b.items); k++ {
			i := min(k, 2*len(b.items)-1-k) // there and back
			it := b.items[i]
			if it.kind != order.LineBlock || d.courses[it.index].Hidden {
				continue
			}
			c := d.courses[it.index]
			above, below := c.pieces[b.index-c.passes[0].band.index], c.pieces[b.index-c.passes[0].band.index+1]
			if above.items[0].variable == it.variable {
				continue // it is part of a line
			}
			ends := [2]float64{above.items[0].x, below.items[1].x}
			if isNode(above.items[0]) {
				ends[0] = c.top.gate.home
			}
			if isNode(below.items[1]) {
				ends[1] = c.bottom.gate.home
			}
			left, right := d.room(it, i)
			x := max(min(ends[0], ends[1]), min(max(ends[0], ends[1]), it.x))
			if d.Shape == Ortho {
				x = ends[cheapest(0, 1, func(side int) float64 { return math.Abs(ends[side] - it.x) })]
				if give := (d.lineSep - leastLineSep) / 2; it.x-left-give <= x && x <= it.x+right+give {
					left, right = left+give, right+give // a little less air beats a tiny jog
				}
			}
			x = max(it.x-left, min(it.x+right, x))
			moved = moved || math.Abs(x-it.x) > 0.01
			it.x, d.xs[it.variable] = x, x
		}
	}
	return moved
}
