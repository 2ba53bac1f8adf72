package flow

import (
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
	for i, p := range fan {
		slants[i] = d.slant(p) * float64(2*side-1)
		own = own && isLink(fans[p.items[side]][1-side])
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
// reports whether any was off centre.
func (d *drawing) leanFans() (leaning bool) {
	if d.keepsPlaces() {
		return false
	}
	fans := d.principalPieces()
	for v := range d.boxes {
		for side := 0; side < 2 && fans[&d.boxes[v].item] != nil; side++ {
			fan := fans[&d.boxes[v].item][side]
			if len(fan) < 2 || isLink(fan) {
				continue
			}
			if middle, own := d.middleOf(fan, side, fans); own {
				leaning = leaning || math.Abs(middle) > 0.5
				for _, p := range fan {
					p.lean = d.slant(p) - middle*float64(2*side-1)
				}
			}
		}
	}
	return leaning
}

func (p *Problem) keepsPlaces() bool {
	return slices.ContainsFunc(p.Nodes, func(n Node) bool { return n.Previous != nil })
}

func (d *drawing) shift(c *chain, shift float64, at map[*item]int) {
	low, high := math.Inf(-1), math.Inf(1)
	for _, it := range c.items {
		items, i, x := it.band.items, at[it], d.xs[it.variable]
		if i > 0 {
			low = max(low, d.xs[items[i-1].variable]+d.separation(items[i-1], it)-x)
		}
		if i+1 < len(items) {
			high = min(high, d.xs[items[i+1].variable]-d.separation(it, items[i+1])-x)
		}
		for _, b := range d.furtherBounds[it.variable] {
			if slack := d.xs[b.right] - d.xs[b.left] - b.gap; b.left == it.variable {
				high = min(high, slack)
			} else {
				low = max(low, -slack)
			}
		}
	}
	shift = max(min(low, 0), min(max(high, 0), shift))
	for k, it := range c.items {
		if k == 0 || it.variable != c.items[k-1].variable {
			d.xs[it.variable] += shift
		}
	}
}
