package flow

import (
	"cmp"
	"icconv/internal/place/flow/order"
	"math"
	"slices"
)

// addLabelBands gives each label a place on its edge, and makes the list of bands.
func (d *drawing) addLabelBands(rows []*band, row []int, spans [][2]int) {
	// Level 2r is row r, and level 2r+1 the gap below it.
	thickness, levelOf := make([]float64, 2*len(rows)), map[*course]int{}
	for v, node := range d.Nodes {
		thickness[2*row[v]] = max(thickness[2*row[v]], node.Size.H)
	}
	labelled := slices.DeleteFunc(slices.Clone(d.courses), func(c *course) bool { return c == nil || !c.hasLabel() || c.Hidden })
	slices.SortStableFunc(labelled, func(a, b *course) int { return len(a.passes) - len(b.passes) })
	for _, c := range labelled {
		first, last := 2*row[c.top.Node]+1, 2*row[c.bottom.Node]-1
		if g := c.top.Clip; g != NoGroup {
			first = min(last, 2*spans[g][1]+1)
		}
		if g := c.bottom.Clip; g != NoGroup {
			last = max(first, 2*spans[g][0]-1)
		}
		levelOf[c] = cheapest(first, last, func(level int) float64 {
			const offCentrePrice = 4 // in points of added height, for each level
			return max(0, c.Label.H-thickness[level]) + offCentrePrice*math.Abs(float64(level)-float64(first+last)/2)
		})
		thickness[levelOf[c]] = max(thickness[levelOf[c]], c.Label.H)
	}
	crossing := make([][]*course, len(rows))
	for _, c := range d.courses {
		if c == nil || c.twin != nil {
			continue
		}
		for r := row[c.top.Node]; r < row[c.bottom.Node]; r++ {
			if thickness[2*r+1] > 0 {
				crossing[r] = append(crossing[r], c)
			}
		}
	}
	added := map[*course][]*item{}
	for r, b := range rows {
		d.bands = append(d.bands, b)
		if thickness[2*r+1] > 0 {
			labels := d.labelBand(b, rows[r+1], crossing[r], func(c *course) int { return r - row[c.top.Node] })
			d.bands = append(d.bands, labels)
			for _, it := range labels.items {
				if it.kind == order.LineBlock {
					added[d.courses[it.index]] = append(added[d.courses[it.index]], it)
				}
			}
		}
	}
	var atLevel []*band
	for i, b := range d.bands {
		b.index = i
		if !b.ofLabels && len(atLevel)%2 == 1 {
			atLevel = append(atLevel, nil)
		}
		atLevel = append(atLevel, b)
	}
	for c, passes := range added {
		c.passes = append(c.passes, passes...)
		slices.SortFunc(c.passes, func(a, b *item) int { return a.band.index - b.band.index })
	}
	for _, c := range labelled {
		c.label = c.passes[atLevel[levelOf[c]].index-c.passes[0].band.index]
	}
}

// labelBand returns a band between two rows, in an order that their edges have on the way. That adds no crossing.
func (d *drawing) labelBand(upper, lower *band, courses []*course, passed func(*course) int) *band {
	type strand struct {
		*item
		at, port, rank [2]int
	}
	at := places(upper, lower)
	var strands []*strand
	for _, c := range courses {
		k := passed(c)
		s := &strand{item: &item{kind: order.LineBlock, index: c.index}}
		if k == 0 {
			s.at[0], s.port[0] = at[&d.boxes[c.top.Node].item], d.portKey(c.index, c.top.End, 1)
		} else {
			s.at[0] = at[c.passes[k-1]]
		}
		if k == len(c.passes) {
			s.at[1], s.port[1] = at[&d.boxes[c.bottom.Node].item], d.portKey(c.index, c.bottom.End, -1)
		} else {
			s.at[1] = at[c.passes[k]]
		}
		if 0 < k && k < len(c.passes) && c.passes[k-1].variable == c.passes[k].variable {
			s.variable = c.passes[k].variable
		} else {
			s.variable = d.variable()
		}
		strands = append(strands, s)
	}
	sideBelow := map[int]int{}
	for i, it := range lower.items {
		sideBelow[it.variable] = i
	}
	for i, it := range upper.items {
		if below, goesOn := sideBelow[it.variable]; goesOn && it.kind >= order.LeftSide {
			strands = append(strands, &strand{item: &item{kind: it.kind, index: it.index, variable: it.variable}, at: [2]int{i, below}})
		}
	}
	for side := range 2 {
		slices.SortStableFunc(strands, func(a, b *strand) int {
			return cmp.Or(a.at[side]-b.at[side], a.port[side]-b.port[side], a.at[1-side]-b.at[1-side], a.port[1-side]-b.port[1-side], a.index-b.index)
		})
		for i, s := range strands {
			s.rank[side] = i
		}
	}
	sortAt := func(try int) {
		blend := [...][2]int{{1, 1}, {1, 0}, {0, 1}}[try] // half way, at the top, at the bottom
		slices.SortFunc(strands, func(a, b *strand) int {
			return cmp.Or(blend[0]*(a.rank[0]-b.rank[0])+blend[1]*(a.rank[1]-b.rank[1]), a.rank[0]-b.rank[0])
		})
	}
	// An edge that is only entering or leaving a group should not widen it.
	sortAt(cheapest(0, 2, func(try int) (widening float64) {
		sortAt(try)
		group := NoGroup
		for _, s := range strands {
			switch s.kind {
			case order.LeftSide:
				group = s.index
			case order.RightSide:
				group = d.Groups[s.index].Parent
			default:
				if c := d.courses[s.index]; !d.holds(group, d.Nodes[c.top.Node].Group) || !d.holds(group, d.Nodes[c.bottom.Node].Group) {
					widening += leastLineSep + c.Label.W
				}
			}
		}
		return widening
	}))
	labels := &band{ofLabels: true}
	for _, s := range strands {
		labels.add(s.item)
	}
	return labels
}

// chooseLabelSides puts labels on the right, unless that would part an edge from closer kin than it has on its left.
func (d *drawing) chooseLabelSides() {
	for _, b := range d.bands {
		for i, it := range b.items {
			if it.kind != order.LineBlock || d.courses[it.index].label != it {
				continue
			}
			c := d.courses[it.index]
			// kinship counts the ends that it shares with a neighbour.
			kinship := func(k int) (shared int) {
				if k < 0 || k == len(b.items) || b.items[k].kind != order.LineBlock {
					return 0
				}
				other := d.courses[b.items[k].index]
				if other.top.Node == c.top.Node {
					shared++
				}
				if other.bottom.Node == c.bottom.Node {
					shared++
				}
				return shared
			}
			// Two labels that face each other are easily swapped.
			facing := i > 0 && b.items[i-1].labelSide > 0
			if kinship(i+1) > kinship(i-1) && (!facing || kinship(i+1) == 2) {
				it.labelSide, it.left = -1, labelPad+c.Label.W+labelGuard
			} else {
				it.labelSide, it.right = 1, labelPad+c.Label.W+labelGuard
			}
		}
	}
}

// A label stands labelPad from its edge, and labelGuard further from the next one than edges do, so that it is plainly
// nearer its own.
const labelPad, labelGuard = 4, 3

// flipLabels moves a label to its edge's other side where the edge would else run round it, and reports whether any
// moved.
func (d *drawing) flipLabels() (flipped bool) {
	const leastGain = 40 // points of slant
	for _, c := range d.courses {
		if c == nil || c.label == nil {
			continue
		}
		it := c.label
		k := it.band.index - c.passes[0].band.index
		above, below, enough := c.pieces[k].items[0], c.pieces[k+1].items[1], float64(leastGain)
		if !it.band.ofLabels || above.variable == it.variable { // its whole line would move
			outer := slices.Index(it.band.items, it) - int(it.labelSide)
			if outer >= 0 && outer < len(it.band.items) && it.band.items[outer].kind == order.LineBlock {
				continue
			}
			above, below, enough = &d.boxes[c.top.Node].item, &d.boxes[c.bottom.Node].item, c.Label.W
		}
		slant := func(x float64) float64 { return math.Abs(x-above.x) + math.Abs(x-below.x) }
		if slant(it.x)-slant(it.x+it.right-it.left) > enough {
			it.labelSide, it.left, it.right, flipped = -it.labelSide, it.right, it.left, true
		}
	}
	return flipped
}
