package readable

import (
	"context"
	"math"

	"icconv/geom"
)

// A mesh is a triangulation whose boundary is pinned to a convex polygon. If every other vertex
// is a weighted mean of its neighbours, whatever the positive weights, no triangle is turned
// over (Tutte's theorem, as extended by Floater).
type mesh struct {
	at        []geom.Point
	free      int      // the vertices from here on are pinned
	triangles [][3]int // counter-clockwise
	rows      []row

	slot, order, waiting []int
}

// A row says that a vertex is the weighted mean of other free vertices and one fixed point.
type row struct {
	links  []link
	anchor float64    // the fixed point's weight
	moment geom.Point // the fixed point times its weight
}

type link struct {
	to     int
	weight float64
}

func (m *mesh) reset(free, pinned int) {
	m.free, m.triangles = free, m.triangles[:0]
	m.at, m.rows = resized(m.at, free+pinned), resized(m.rows, free)
	m.clearWeights()
}

func (m *mesh) clearWeights() {
	for v := range m.rows {
		m.rows[v] = row{links: m.rows[v].links[:0]}
	}
}

// pull draws v towards w. Two free vertices must each be drawn towards the other, or neither.
func (m *mesh) pull(v, w int, weight float64) {
	if v >= m.free {
		return
	}
	if r := &m.rows[v]; w >= m.free {
		r.anchor += weight
		r.moment = r.moment.Add(m.at[w].Scale(weight))
	} else {
		r.links = append(r.links, link{w, weight})
	}
}

func (m *mesh) join(v, w int, weight float64) {
	m.pull(v, w, weight)
	m.pull(w, v, weight)
}

// solve places the free vertices by Gaussian elimination, lowest degrees first, and reports
// whether float64 was precise enough to give a valid drawing. It uses up the weights.
func (m *mesh) solve(ctx context.Context) bool {
	m.slot, m.order, m.waiting = filled(m.slot, m.free, -1), m.order[:0], m.waiting[:0]
	for v := range m.rows {
		m.absorb(v, -1)
		m.waiting = append(m.waiting, v)
	}
	for limit := 4; len(m.waiting) > 0; {
		left := m.waiting[:0]
		for _, v := range m.waiting {
			if len(m.rows[v].links) > limit {
				left = append(left, v)
				continue
			}
			if len(m.order)%256 == 255 && ctx.Err() != nil {
				return false
			}
			m.eliminate(v)
		}
		if len(left) > len(m.waiting)*19/20 {
			limit += 1 + limit/8
		}
		m.waiting = left
	}
	for i := len(m.order) - 1; i >= 0; i-- {
		r := &m.rows[m.order[i]]
		at := r.moment
		for _, l := range r.links {
			at = at.Add(m.at[l.to].Scale(l.weight))
		}
		m.at[m.order[i]] = at
	}
	return m.thinnest() > 1e-11
}

func (m *mesh) eliminate(v int) {
	r := &m.rows[v]
	total := r.anchor
	for _, l := range r.links {
		total += l.weight
	}
	r.anchor, r.moment = r.anchor/total, r.moment.Scale(1/total)
	for i := range r.links {
		r.links[i].weight /= total
	}
	for _, l := range r.links {
		m.absorb(l.to, v)
	}
	m.order = append(m.order, v)
}

// absorb merges repeated links in the row of v, and replaces the link to gone by gone's row.
func (m *mesh) absorb(v, gone int) {
	r := &m.rows[v]
	links, share := r.links[:0], 0.0
	for _, l := range r.links {
		if l.to == gone {
			share = l.weight
		} else if i := m.slot[l.to]; i >= 0 {
			links[i].weight += l.weight
		} else {
			m.slot[l.to], links = len(links), append(links, l)
		}
	}
	if gone >= 0 {
		from := &m.rows[gone]
		r.anchor += share * from.anchor
		r.moment = r.moment.Add(from.moment.Scale(share))
		for _, l := range from.links {
			if i := m.slot[l.to]; i >= 0 {
				links[i].weight += share * l.weight
			} else if l.to != v {
				links = append(links, link{l.to, share * l.weight})
			}
		}
	}
	for _, l := range links {
		m.slot[l.to] = -1
	}
	r.links = links
}

// thinnest returns roughly the least height of any triangle: not positive if one is turned over.
func (m *mesh) thinnest() float64 {
	least := math.Inf(1)
	for _, t := range m.triangles {
		u, v := m.at[t[1]].Sub(m.at[t[0]]), m.at[t[2]].Sub(m.at[t[0]])
		least = min(least, u.Cross(v)/(math.Abs(u.X)+math.Abs(u.Y)+math.Abs(v.X)+math.Abs(v.Y)))
	}
	return least
}
