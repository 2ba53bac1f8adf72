package order

import (
	"math"
	"slices"
)

// barred is the price of a slot that a block may not take.
const barred = math.MaxInt / 4

// A tariff is a price for each slot. It is built as the differences between neighbours, and then summed.
type tariff []int

func (t *tariff) reset(slots int) {
	*t = slices.Grow((*t)[:0], slots+1)[:slots+1]
	clear(*t)
	*t = (*t)[:slots]
}

// leftOf and rightOf charge the slots on one side of the block with the given index.
func (t tariff) leftOf(index, price int) {
	t[0] += price
	t[index+1] -= price
}

func (t tariff) rightOf(index, price int) { t[index+1] += price }

func (t tariff) between(a, b, price int) {
	t[min(a, b)+1] += price
	t[max(a, b)+1] -= price
}

func (t tariff) sum() {
	total := 0
	for i, step := range t {
		total += step
		t[i] = total
	}
}

// scratch is memory that moves reuse.
type scratch struct {
	around               []int
	along, bent, upright tariff
	byRow                []tariff
	gaps                 [][]piece
	gapsKnown            []bool
	before               arrangement
	others               []span // filledSpans without the vertex that is being moved
}

// A pivot is the fixed end of a piece whose other end is being placed.
type pivot struct {
	edge        *Edge
	side        int // 0 if it is the top end
	index, port int
	// inSlot says that index is a slot and not a block.
	inSlot, ordered bool
}

func (s *state) pivotAt(e *Edge, side int) pivot {
	if side == 0 {
		return pivot{edge: e, index: s.at[e.Top], port: e.TopPort, ordered: s.Vertices[e.Top].OrderedBelow}
	}
	return pivot{edge: e, side: 1, index: s.at[e.Bottom], port: e.BottomPort, ordered: s.Vertices[e.Bottom].OrderedAbove}
}

// charge adds the price of crossing a piece, for each slot of the pivot's other end. The piece's near end, which has the
// given port if it is on a vertex, is in the pivot's row.
func (t tariff) charge(from *pivot, near, far, port, price int) {
	if near == from.index && !from.inSlot {
		if port == from.port {
			return
		}
		near += port - from.port
		if from.ordered {
			price = disorderPrice(port, from.port)
		}
	}
	if near < from.index {
		t[0] += price
		price = -price
	}
	t[far+1] += price
}

// chargeSides is charge for the sides of the groups that span a gap.
func (s *state) chargeSides(t tariff, from *pivot, gap int) {
	for g, rows := range s.spans {
		if rows.first <= gap && gap < rows.last {
			weight := s.sideWeight(g, from.edge)
			for _, side := range s.at[s.leftSide(g):][:2] {
				t.charge(from, side, side, 0, weight*from.edge.Weight)
			}
		}
	}
}

// chargeFlats charges a block of the given weight, which shows in some rows, for parting the ends of flat edges.
func (s *state) chargeFlats(t tariff, rows span, weight int) {
	for _, f := range s.Flats {
		left, right := s.at[f.Left], s.at[f.Right]
		if row := s.row[f.Left]; rows.first <= row && row <= rows.last && left != absent && right != absent {
			t.between(left, right, weight*f.Weight)
		}
	}
}

// lineTariff prices each slot for the line of a lifted edge.
func (s *state) lineTariff(i int) tariff {
	e := &s.Edges[i]
	s.along.reset(len(s.sequence) + 1)
	t, top, bottom := s.along, s.pivotAt(e, 0), s.pivotAt(e, 1)
	first, last := s.row[e.Top], s.row[e.Bottom]-1
	s.steps += len(s.Edges) + len(t)
	lines := s.at[s.line(0):]
	for j := range s.Edges {
		f := &s.Edges[j]
		from, to := s.row[f.Top], s.row[f.Bottom]-1
		if to < first || from > last || s.lifted[j] {
			continue
		}
		w, price := way{s.at[f.Top], lines[j], s.at[f.Bottom]}, e.Weight*f.Weight
		if from <= first {
			near, far := w.piece(from == first, to == first)
			t.charge(&top, near, far, f.TopPort, price)
		} else if from < last {
			a, b := w.piece(true, to == from)
			t.between(a, b, price)
		}
		if to >= last {
			far, near := w.piece(from == last, to == last)
			t.charge(&bottom, near, far, f.BottomPort, price)
		} else if to > first && to != from {
			t.between(w.line, w.bottom, price)
		}
	}
	s.chargeSides(t, &top, first)
	s.chargeSides(t, &bottom, last)
	s.chargeFlats(t, span{first + 1, last}, e.Weight)
	t.sum()
	s.barForLine(t, e)
	return t
}

// barForLine bars the slots in groups that an edge has no business in, and those outside the one that holds both ends.
func (s *state) barForLine(t tariff, e *Edge) {
	if len(s.Groups) == 0 {
		return
	}
	common := s.depthOf(s.commonGroup(s.Vertices[e.Top].Group, s.Vertices[e.Bottom].Group))
	known, allowed := NoGroup-1, false
	for slot, g := range s.slotGroups() {
		if g != known {
			known, allowed = g, s.depthOf(g) >= common && (s.holds(g, e.Top) || s.holds(g, e.Bottom))
		}
		if !allowed {
			t[slot] = barred
		}
	}
}

// piecesIn returns the pieces in a gap, of the edges that are not lifted.
func (s *state) piecesIn(gap int) []piece {
	if !s.gapsKnown[gap] {
		pieces := s.gaps[gap][:0]
		for j := range s.Edges {
			if f := &s.Edges[j]; s.row[f.Top] <= gap && gap < s.row[f.Bottom] && !s.lifted[j] {
				pieces = append(pieces, s.pieceOf(j, gap))
			}
		}
		s.gaps[gap], s.gapsKnown[gap] = pieces, true
		s.steps += len(s.Edges)
	}
	return s.gaps[gap]
}

func (s *state) chargeGap(t tariff, from *pivot, gap int) {
	pieces := s.piecesIn(gap)
	for k := range pieces {
		q := &pieces[k]
		t.charge(from, q.ends[from.side], q.ends[1-from.side], q.ports[from.side], q.weight*from.edge.Weight)
	}
	s.chargeSides(t, from, gap)
	s.steps += len(pieces)
}

// chargeUpright charges a line for the slanted pieces that it would cross in the gaps from first to last.
func (s *state) chargeUpright(t tariff, weight, first, last int) {
	if first > last {
		return
	}
	s.steps += len(s.Edges)
	for j := range s.Edges {
		f := &s.Edges[j]
		from, to := s.row[f.Top], s.row[f.Bottom]-1
		if first <= from && from <= last && !s.lifted[j] {
			a, b := way{s.at[f.Top], s.at[s.line(j)], s.at[f.Bottom]}.piece(true, to == from)
			t.between(a, b, weight*f.Weight)
		}
		if first <= to && to <= last && to != from && !s.lifted[j] {
			t.between(s.at[s.line(j)], s.at[f.Bottom], weight*f.Weight)
		}
	}
}

// vertexTariffs prices each slot of each of some rows, for a vertex that is out of the sequence with its edges lifted.
// It leaves out crossings among those edges.
func (s *state) vertexTariffs(v int, rows span, edges []int) []tariff {
	slots := len(s.sequence) + 1
	for len(s.gaps) < s.rows {
		s.gaps, s.gapsKnown, s.byRow = append(s.gaps, nil), append(s.gapsKnown, false), append(s.byRow, nil)
	}
	clear(s.gapsKnown)
	tariffs := s.byRow[:rows.last-rows.first+1]
	for k := range tariffs {
		tariffs[k].reset(slots)
		s.chargeRow(tariffs[k], v, rows.first+k)
	}
	for _, i := range edges {
		s.addEdge(tariffs, rows, &s.Edges[i], v)
	}
	if len(s.Groups) > 0 {
		for slot, g := range s.slotGroups() {
			for k := 0; k < len(tariffs) && g != s.Vertices[v].Group; k++ {
				tariffs[k][slot] = barred
			}
		}
	}
	return tariffs
}

// chargeRow fills t with all that a vertex pays in a row, apart from its edges' crossings.
func (s *state) chargeRow(t tariff, v, row int) {
	for _, i := range s.edgesAt[v] {
		if e := &s.Edges[i]; e.Top == v {
			t[0] += e.RowPrice * (s.row[e.Bottom] - row)
		} else {
			t[0] += e.RowPrice * (row - s.row[e.Top])
		}
	}
	t[0] += s.stretchPrice(v, row)
	s.chargeFlats(t, span{row, row}, s.obstruction(v))
	for _, i := range s.flatsAt[v] {
		f := &s.Flats[i]
		other := s.at[f.Left+f.Right-v]
		if f.Strict && f.Left == v {
			t.rightOf(other, forbidden)
		} else if f.Strict {
			t.leftOf(other, forbidden)
		}
		for index, b := range s.sequence {
			if index < other && s.inRow(b, row) {
				t.leftOf(index, f.Weight*s.obstruction(b))
			} else if index > other && s.inRow(b, row) {
				t.rightOf(index, f.Weight*s.obstruction(b))
			}
		}
		s.steps += len(t)
	}
	if s.tidying {
		t[0] += (row - s.Vertices[v].Row + s.rows) * lowerRowPrice
		for u, at := range s.at[:len(s.Vertices)] {
			if at == absent || s.row[u] != row {
				continue
			}
			if s.written[u] < s.written[v] {
				t.leftOf(at, 1)
			} else {
				t.rightOf(at, 1)
			}
		}
	}
	t.sum()
}

// lowerRowPrice settles a tie between rows for the upper one, where a vertex's siblings are.
const lowerRowPrice = 50

// addEdge adds the price of one edge of v. Its line either stands straight above or below v, or in the slot that is
// best for the rest of its way, with a last piece that slants.
func (s *state) addEdge(tariffs []tariff, rows span, e *Edge, v int) {
	slots := len(s.sequence) + 1
	// Walking from the edge's other end, gap(k) leads to row(k).
	from, step, start, nearest, furthest := s.pivotAt(e, 0), 1, s.row[e.Top], rows.first, rows.last
	if e.Top == v {
		from, step, start, nearest, furthest = s.pivotAt(e, 1), -1, s.row[e.Bottom], rows.last, rows.first
	}
	gapBefore := func(row int) int { return row - 1 + from.side }
	s.along.reset(slots)
	along, reached := s.along, start+step
	s.chargeGap(along, &from, gapBefore(reached))
	if reached != nearest {
		a, b := gapBefore(reached+step), gapBefore(nearest-step)
		reached = nearest - step
		if reached != start+step {
			s.chargeUpright(along, e.Weight, min(a, b), max(a, b))
		}
	}
	along.sum()
	if reached == nearest {
		for slot, price := range along {
			tariffs[reached-rows.first][slot] += price
		}
	}
	s.steps += 2 * slots
	for reached != furthest {
		reached += step
		line := cheapestNear(along, from.index, from.index)
		s.bent.reset(slots)
		s.upright.reset(slots)
		bent, upright, total := s.bent, s.upright, tariffs[reached-rows.first]
		s.chargeGap(bent, &pivot{edge: e, side: from.side, index: line, inSlot: true}, gapBefore(reached))
		for _, q := range s.piecesIn(gapBefore(reached)) {
			upright.between(q.ends[0], q.ends[1], e.Weight*q.weight)
		}
		slanting, straight := along[line], 0
		for slot := range along {
			slanting += bent[slot]
			straight += upright[slot]
			along[slot] += straight
			total[slot] += min(slanting, along[slot])
		}
		s.steps += 2 * slots
	}
}

// cheapestNear returns the cheapest slot; of several, the one nearest to the blocks a and b, and then to b.
func cheapestNear(t tariff, a, b int) int {
	least := slices.Min(t)
	best, nearest := 0, math.MaxInt
	for slot, price := range t {
		if price == least {
			if distance := 2*abs(2*slot-1-2*a) + 3*abs(2*slot-1-2*b); distance < nearest {
				best, nearest = slot, distance
			}
		}
	}
	return best
}

func abs(x int) int { return max(x, -x) }
