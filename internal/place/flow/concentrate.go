package flow

import (
	"slices"

	"icconv/internal/place/flow/order"
)

// concentrate makes trunks of long edges that reach a node side by side, or else leave one so. An edge joins only one
// trunk, since two would show connections that do not exist.
func (d *drawing) concentrate() {
	if !d.Concentrate {
		return
	}
	at, trunks := places(d.bands...), 0
	for _, atHead := range [2]bool{true, false} {
		joins := func(e *end) bool {
			c := d.courses[e.edge]
			return c.isBare() && c.isLong() && c.trunk() == 0 && (e.End == &c.To) == atHead
		}
		for v := range d.boxes {
			for _, ends := range d.boxes[v].ends {
				slices.SortStableFunc(ends, func(p, q *end) int { return at[p.toward] - at[q.toward] })
				for first, last := 0, 0; first < len(ends); first = max(first+1, last) {
					for last = first; last < len(ends) && joins(ends[last]); {
						last++
					}
					if last-first < 2 {
						continue
					}
					trunks++
					for _, e := range ends[first:last] {
						e.trunk = trunks
					}
				}
			}
		}
	}
	for _, b := range d.bands {
		for i := 1; i < len(b.items); i++ {
			if left, right := b.items[i-1], b.items[i]; left.kind == order.LineBlock && right.kind == order.LineBlock {
				trunk := d.courses[left.index].trunk()
				right.joinsLeft = trunk != 0 && trunk == d.courses[right.index].trunk()
			}
		}
	}
}

func (c *course) trunk() int { return max(c.top.trunk, c.bottom.trunk) }

// meetingTrunk returns the trunk whose node a piece reaches, or 0.
func (p *piece) meetingTrunk() int {
	for side, e := range [2]*end{p.top, p.bottom} {
		if e.trunk != 0 && isNode(p.items[side]) {
			return e.trunk
		}
	}
	return 0
}
