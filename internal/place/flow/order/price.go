package order

import "slices"

// A piece is the part of an edge between two neighbouring rows. Its ends are indices into the sequence; the top one is
// ends[0].
type piece struct {
	ends, ports [2]int
	weight      int
}

// pieceOf returns an edge's piece in the gap below a row that it reaches.
func (s *state) pieceOf(i, gap int) piece {
	e, line := &s.Edges[i], s.at[s.line(i)]
	p := piece{ends: [2]int{line, line}, weight: e.Weight}
	if gap == s.row[e.Top] {
		p.ends[0], p.ports[0] = s.at[e.Top], e.TopPort
	}
	if gap+1 == s.row[e.Bottom] {
		p.ends[1], p.ports[1] = s.at[e.Bottom], e.BottomPort
	}
	return p
}

// A way is the indices of an edge's three blocks. The loops over all edges use it, as it
// stays in registers and a piece does not.
type way struct{ top, line, bottom int }

// piece returns the ends of the piece in a gap, given whether that is the edge's first and its last.
func (w way) piece(isFirst, isLast bool) (top, bottom int) {
	top, bottom = w.line, w.line
	if isFirst {
		top = w.top
	}
	if isLast {
		bottom = w.bottom
	}
	return top, bottom
}

// pairPrice returns the price of two pieces in one gap.
func (s *state) pairPrice(p, q piece) int {
	above, below := p.ends[0]-q.ends[0], p.ends[1]-q.ends[1]
	price := p.weight * q.weight
	if above == 0 {
		above = p.ports[0] - q.ports[0]
		if above != 0 && s.Vertices[s.sequence[p.ends[0]]].OrderedBelow {
			price = disorderPrice(p.ports[0], q.ports[0])
		}
	}
	if below == 0 {
		below = p.ports[1] - q.ports[1]
		if below != 0 && s.Vertices[s.sequence[p.ends[1]]].OrderedAbove {
			price = disorderPrice(p.ports[1], q.ports[1])
		}
	}
	if above*below < 0 {
		return price
	}
	return 0
}

// disorderPrice returns the price of two edges of an ordered vertex running against their ports.
func disorderPrice(a, b int) int {
	if a == 0 || b == 0 {
		return 0
	}
	return forbidden
}

// sideWeight returns the weight of a group's sides for an edge that crosses one.
func (s *state) sideWeight(group int, e *Edge) int {
	if s.holds(group, e.Top) || s.holds(group, e.Bottom) {
		return ownSideWeight
	}
	return foreignSideWeight
}

// crossingPrice returns what an edge pays for crossing the edges that are not lifted, and groups' sides.
func (s *state) crossingPrice(i int) (price int) {
	e := &s.Edges[i]
	first, last := s.row[e.Top], s.row[e.Bottom]-1
	head, tail := s.pieceOf(i, first), s.pieceOf(i, last)
	lines := s.at[s.line(0):]
	line := lines[i]
	s.steps += len(s.Edges)
	for j := range s.Edges {
		f := &s.Edges[j]
		from, to := s.row[f.Top], s.row[f.Bottom]-1
		if to < first || from > last || s.lifted[j] || j == i {
			continue
		}
		w := way{s.at[f.Top], lines[j], s.at[f.Bottom]}
		if from <= first {
			if top, bottom := w.piece(from == first, to == first); top == head.ends[0] || bottom == head.ends[1] {
				price += s.pairPrice(head, s.pieceOf(j, first))
			} else if (top < head.ends[0]) != (bottom < head.ends[1]) {
				price += e.Weight * f.Weight
			}
		} else if from < last {
			if top, bottom := w.piece(true, to == from); (top < line) != (bottom < line) {
				price += e.Weight * f.Weight
			}
		}
		if first == last {
			continue
		}
		if to >= last {
			if top, bottom := w.piece(from == last, to == last); top == tail.ends[0] || bottom == tail.ends[1] {
				price += s.pairPrice(tail, s.pieceOf(j, last))
			} else if (top < tail.ends[0]) != (bottom < tail.ends[1]) {
				price += e.Weight * f.Weight
			}
		} else if to > first && to != from && (w.line < line) != (w.bottom < line) {
			price += e.Weight * f.Weight
		}
	}
	own, foreign := s.sidesPrice(e, head, tail)
	return price + own + foreign
}

// sidesPrice returns what an edge pays for crossing the sides of its own groups and of others, given its first and last piece.
func (s *state) sidesPrice(e *Edge, head, tail piece) (own, foreign int) {
	first, last := s.row[e.Top], s.row[e.Bottom]-1
	s.steps += len(s.spans)
	for g, rows := range s.spans {
		for side := s.leftSide(g); side <= s.leftSide(g)+1; side++ {
			crossed := 0
			if rows.first <= first && first < rows.last {
				crossed += head.over(s.at[side])
			}
			if rows.first <= last && last < rows.last && first != last {
				crossed += tail.over(s.at[side])
			}
			switch {
			case crossed == 0:
			case s.sideWeight(g, e) == ownSideWeight:
				own += crossed * ownSideWeight
			default:
				foreign += crossed * foreignSideWeight
			}
		}
	}
	return own, foreign
}

// over returns the piece's weight if it crosses an upright line, and else 0.
func (p piece) over(line int) int {
	if (p.ends[0] < line) != (p.ends[1] < line) {
		return p.weight
	}
	return 0
}

// edgesPrice returns all that some edges add to the price, and leaves them lifted.
func (s *state) edgesPrice(edges []int) (price int) {
	for _, i := range edges {
		e := &s.Edges[i]
		price += s.crossingPrice(i) + e.RowPrice*(s.row[e.Bottom]-s.row[e.Top])
		s.lifted[i] = true
	}
	return price
}

func (s *state) putBack(edges []int) {
	for _, i := range edges {
		s.lifted[i] = false
	}
}

func (p *problem) isLoose(v int) bool {
	return len(p.edgesAt[v]) == 0 && !p.Vertices[v].KeepsRow && !p.Vertices[v].Anchored
}

// filledSpans returns the rows that each group's members take, but for one and for the loose ones.
func (s *state) filledSpans(without int) []span {
	if len(s.Groups) == 0 {
		return nil
	}
	spans := slices.Repeat([]span{{s.rows, -1}}, len(s.Groups))
	for v, row := range s.row {
		for g := s.Vertices[v].Group; g != NoGroup && v != without && !s.isLoose(v); g = s.Groups[g].Parent {
			spans[g] = span{min(spans[g].first, row), max(spans[g].last, row)}
		}
	}
	s.steps += len(s.row)
	return spans
}

// stretchPrice returns what a vertex in a row adds to the length of its groups.
func (s *state) stretchPrice(v, row int) (price int) {
	for g := s.Vertices[v].Group; g != NoGroup && s.others != nil && !s.isLoose(v); g = s.Groups[g].Parent {
		if rows := s.others[g]; rows.last >= 0 {
			price += groupRowPrice * max(0, rows.first-row, row-rows.last)
		}
	}
	return price
}

// obstruction returns the weight of a block that stands between the ends of a flat edge.
func (s *state) obstruction(b int) int {
	switch block := s.block(b); block.Kind {
	case VertexBlock:
		return Visible * 3 / 4 // the edge becomes an arc, and may well cross that vertex's edges
	case LineBlock:
		return s.Edges[block.Index].Weight
	default:
		return Visible / 4
	}
}

func (s *state) flatsPrice() (price int) {
	for _, f := range s.Flats {
		left, right := s.at[f.Left], s.at[f.Right]
		if left > right && f.Strict {
			price += forbidden
		}
		between := s.sequence[min(left, right)+1 : max(left, right)]
		s.steps += len(between)
		for _, b := range between {
			if s.inRow(b, s.row[f.Left]) {
				price += f.Weight * s.obstruction(b)
			}
		}
	}
	return price
}
