package order

import (
	"cmp"
	"slices"
)

// A score is the price of a whole arrangement, in two parts: what is worth a search, and what only detours cost.
type score struct{ crossings, length int }

func (c score) total() int { return c.crossings + c.length }

// rowPrice is paid for each row, beside what the edges that pass it pay.
const rowPrice = Crossing * 35 / 100

// groupRowPrice is paid for each row that a group spans, as its frame grows by a whole strip.
const groupRowPrice = Crossing * 3 / 10

func (s *state) score() score {
	c := score{crossings: s.flatsPrice() + s.orderingsPrice(), length: int(rowPrice*max(1, s.RowLength)) * s.rows}
	for _, rows := range s.filledSpans(absent) {
		c.length += groupRowPrice * max(0, rows.last-rows.first)
	}
	slanted := make([][]piece, s.rows)
	// A line is upright from the gap at which it starts to that at which it stops.
	type change struct{ line, weight int }
	changes := make([][]change, s.rows)
	for i := range s.Edges {
		e := &s.Edges[i]
		first, last := s.row[e.Top], s.row[e.Bottom]-1
		head, tail := s.pieceOf(i, first), s.pieceOf(i, last)
		own, foreign := s.sidesPrice(e, head, tail)
		c.crossings += foreign
		c.length += own + e.RowPrice*(last+1-first)
		slanted[first] = append(slanted[first], head)
		if line := s.at[s.line(i)]; first != last {
			slanted[last] = append(slanted[last], tail)
			changes[first+1] = append(changes[first+1], change{line, e.Weight})
			changes[last] = append(changes[last], change{line, -e.Weight})
		}
	}
	uprights := make(fenwick, len(s.sequence)+1)
	for gap, pieces := range slanted {
		for _, change := range changes[gap] {
			uprights.add(change.line, change.weight)
		}
		for _, p := range pieces {
			c.crossings += p.weight * abs(uprights.before(p.ends[0])-uprights.before(p.ends[1]))
		}
		c.crossings += inversions(pieces)
	}
	const stepsPerEdge = 40 // as long as this takes, in steps of a move
	s.steps += stepsPerEdge * len(s.Edges)
	return c
}

// inversions returns the price of the crossings among some pieces of one gap (Barth, Jünger and Mutzel, 2002).
func inversions(pieces []piece) (price int) {
	byEnd := func(side int) func(p, q piece) int {
		return func(p, q piece) int {
			return cmp.Or(p.ends[side]-q.ends[side], p.ports[side]-q.ports[side], p.ends[1-side]-q.ends[1-side], p.ports[1-side]-q.ports[1-side])
		}
	}
	slices.SortFunc(pieces, byEnd(1))
	for i := range pieces {
		pieces[i].ends[1], pieces[i].ports[1] = i, 0
	}
	slices.SortFunc(pieces, byEnd(0))
	met, total := make(fenwick, len(pieces)+1), 0
	for _, p := range pieces {
		price += p.weight * (total - met.before(p.ends[1]))
		met.add(p.ends[1], p.weight)
		total += p.weight
	}
	return price
}

// orderingsPrice returns what the edges of ordered vertices pay beyond ordinary crossings.
func (s *state) orderingsPrice() (price int) {
	for v, vertex := range s.Vertices {
		for side, ordered := range [2]bool{vertex.OrderedBelow, vertex.OrderedAbove} {
			if !ordered {
				continue
			}
			var pieces []piece
			for _, i := range s.edgesAt[v] {
				if (s.Edges[i].Top == v) == (side == 0) {
					pieces = append(pieces, s.pieceOf(i, s.row[v]-side))
				}
			}
			for k, p := range pieces {
				for _, q := range pieces[:k] {
					if (p.ports[side]-q.ports[side])*(p.ends[1-side]-q.ends[1-side]) < 0 {
						price += s.pairPrice(p, q) - p.weight*q.weight
					}
				}
			}
		}
	}
	return price
}

// A fenwick tree sums the weights before an index.
type fenwick []int

func (f fenwick) add(index, weight int) {
	for i := index + 1; i < len(f); i += i & -i {
		f[i] += weight
	}
}

func (f fenwick) before(index int) (sum int) {
	for i := index; i > 0; i -= i & -i {
		sum += f[i]
	}
	return sum
}
