package flow

import "icconv/internal/place/flow/order"

// concentrate makes trunks of the long edges that end on one node, or else start from one. An edge joins only one trunk,
// since two would show connections that do not exist.
func (d *drawing) concentrate() {
	if !d.Concentrate {
		return
	}
	trunk := map[*course]*End{}
	for _, head := range [2]bool{true, false} {
		for v := range d.boxes {
			for _, ends := range d.boxes[v].ends {
				var joining []*end
				for _, e := range ends {
					if c := d.courses[e.edge]; c.isBare() && c.isLong() && trunk[c] == nil && (e.End == &c.To) == head {
						joining = append(joining, e)
					}
				}
				for _, e := range joining {
					if len(joining) > 1 {
						e.inTrunk, trunk[d.courses[e.edge]] = true, joining[0].End
					}
				}
			}
		}
	}
	for _, b := range d.bands {
		for i := 1; i < len(b.items); i++ {
			left, right := b.items[i-1], b.items[i]
			if left.kind == order.LineBlock && right.kind == order.LineBlock {
				if t := trunk[d.courses[left.index]]; t != nil && t == trunk[d.courses[right.index]] {
					right.joinsLeft = true
				}
			}
		}
	}
}
