package order

import (
	"math/rand/v2"
	"slices"
)

// rowReach is how many rows up or down one move looks.
const rowReach = 2

// placeLine puts a lifted edge back, with its line, if it has one, in the best slot.
func (s *state) placeLine(i int) {
	if e := &s.Edges[i]; s.isLong(e) {
		s.insert(s.line(i), cheapestNear(s.lineTariff(i), s.at[e.Top], s.at[e.Bottom]))
	}
	s.lifted[i] = false
}

// moveLine gives an edge's line a slot that costs at most tolerance more than the best, and returns the change in price.
func (s *state) moveLine(i, tolerance int, r *rand.Rand) int {
	e, old := &s.Edges[i], s.at[s.line(i)]
	if old == absent {
		return 0
	}
	s.remove(s.line(i))
	s.lifted[i] = true
	t := s.lineTariff(i)
	var slot int
	if r == nil {
		slot = cheapestNear(t, s.at[e.Top], s.at[e.Bottom])
	} else {
		_, slot = anyWithin([]tariff{t}, tolerance, r)
	}
	s.insert(s.line(i), slot)
	s.lifted[i] = false
	return t[slot] - t[old]
}

// anyWithin picks one of the slots that cost at most tolerance more than the best.
func anyWithin(tariffs []tariff, tolerance int, r *rand.Rand) (row, slot int) {
	limit := barred
	for _, t := range tariffs {
		limit = min(limit, slices.Min(t))
	}
	limit += tolerance
	count := 0
	for _, t := range tariffs {
		for _, price := range t {
			if price <= limit {
				count++
			}
		}
	}
	count = r.IntN(count)
	for row, t := range tariffs {
		for slot, price := range t {
			if price <= limit {
				if count == 0 {
					return row, slot
				}
				count--
			}
		}
	}
	return 0, 0
}

// rowsFor returns the rows that one move may give a vertex.
func (s *state) rowsFor(v int) span {
	row, vertex := s.row[v], &s.Vertices[v]
	if vertex.KeepsRow || vertex.Anchored {
		return span{row, row}
	}
	rows := span{max(0, row-rowReach), min(s.rows-1, row+rowReach)}
	if g := vertex.Group; g != NoGroup {
		rows = span{max(rows.first, s.spans[g].first), min(rows.last, s.spans[g].last)}
	}
	for _, fence := range s.Fences {
		if fence.Last {
			rows.last = min(rows.last, s.row[fence.Vertex]-fence.Gap)
		} else {
			rows.first = max(rows.first, s.row[fence.Vertex]+fence.Gap)
		}
	}
	for _, i := range s.edgesAt[v] {
		if e := &s.Edges[i]; e.Top == v {
			rows.last = min(rows.last, s.row[e.Bottom]-e.MinRows)
		} else {
			rows.first = max(rows.first, s.row[e.Top]+e.MinRows)
		}
	}
	return span{min(rows.first, row), max(rows.last, row)}
}

// moveVertex gives a vertex another row and slot, and its edges new lines, unless that raises the price by more than
// tolerance. It returns the change in price. Without r, it takes the best slot.
func (s *state) moveVertex(v, tolerance int, r *rand.Rand) int {
	edges, rows, oldRow := s.edgesAt[v], s.rowsFor(v), s.row[v]
	s.before.sequence = append(s.before.sequence[:0], s.sequence...)
	s.others = s.filledSpans(v)
	before := s.flatsPrice() + s.edgesPrice(edges) + s.stretchPrice(v, oldRow)
	for _, i := range edges {
		s.remove(s.line(i))
	}
	old := s.at[v]
	s.remove(v)
	tariffs := s.vertexTariffs(v, rows, edges)
	if s.held[v] {
		s.barPassing(tariffs, old)
	}
	row, slot := oldRow-rows.first, 0
	if r != nil {
		row, slot = anyWithin(tariffs, tolerance, r)
	} else {
		for k, t := range tariffs {
			if slices.Min(t) < slices.Min(tariffs[row]) {
				row = k
			}
		}
		slot = cheapestNear(tariffs[row], old, old)
	}
	s.row[v] = rows.first + row
	s.insert(v, slot)
	for _, i := range edges {
		s.lifted[i] = s.isLong(&s.Edges[i])
	}
	for _, i := range edges {
		s.placeLine(i)
	}
	change := s.flatsPrice() + s.edgesPrice(edges) + s.stretchPrice(v, s.row[v]) - before
	s.putBack(edges)
	if change > tolerance {
		s.row[v], s.sequence, s.before.sequence = oldRow, s.before.sequence, s.sequence
		s.index()
		return 0
	}
	return change
}

// barPassing bars the slots beyond the nearest held vertex on each side of a slot.
func (s *state) barPassing(tariffs []tariff, slot int) {
	isHeld := func(b int) bool { return b < len(s.held) && s.held[b] }
	first, last := slot, slot
	for first > 0 && !isHeld(s.sequence[first-1]) {
		first--
	}
	for last < len(s.sequence) && !isHeld(s.sequence[last]) {
		last++
	}
	for _, t := range tariffs {
		for k := range t {
			if k < first || k > last {
				t[k] = barred
			}
		}
	}
}

// moveGroup tries a group in another slot of its parent, or mirrored, and returns the change in price.
func (s *state) moveGroup(g, tolerance int, r *rand.Rand) int {
	left, right := s.at[s.leftSide(g)], s.at[s.leftSide(g)+1]
	inner := slices.Clone(s.sequence[left : right+1])
	if s.Groups[g].Lane || slices.ContainsFunc(inner, func(b int) bool { return b < len(s.held) && s.held[b] }) {
		return 0
	}
	s.before.sequence = append(s.before.sequence[:0], s.sequence...)
	before := s.score().crossings
	s.sequence = slices.Delete(s.sequence, left, right+1)
	var slots []int
	for slot, around := range s.slotGroups() {
		if around == s.Groups[g].Parent {
			slots = append(slots, slot)
		}
	}
	if r.IntN(2) == 0 && !s.hasLanes() {
		s.mirror(inner)
	}
	s.sequence = slices.Insert(s.sequence, slots[r.IntN(len(slots))], inner...)
	s.index()
	for i := range s.Edges {
		if e := &s.Edges[i]; s.holds(g, e.Top) != s.holds(g, e.Bottom) {
			s.moveLine(i, 0, nil)
		}
	}
	change := s.score().crossings - before
	if change > tolerance {
		s.sequence, s.before.sequence = s.before.sequence, s.sequence
		s.index()
		return 0
	}
	return change
}

func (p *problem) hasLanes() bool {
	return slices.ContainsFunc(p.Groups, func(g Group) bool { return g.Lane })
}

// mirror reverses a run of blocks in which every group is whole.
func (p *problem) mirror(blocks []int) {
	slices.Reverse(blocks)
	for i, b := range blocks {
		if side := b - p.leftSide(0); side >= 0 {
			blocks[i] = p.leftSide(0) + (side ^ 1)
		}
	}
}

// openRow adds an empty row before the given one.
func (s *state) openRow(row int) {
	s.renumberRows(func(r int) int {
		if r >= row {
			return r + 1
		}
		return r
	})
	s.rows++
	for i := range s.Edges {
		s.lifted[i] = s.isLong(&s.Edges[i]) && s.at[s.line(i)] == absent
	}
	for i, lifted := range s.lifted {
		if lifted {
			s.placeLine(i)
		}
	}
}

func (s *state) renumberRows(to func(int) int) {
	for v, row := range s.row {
		s.row[v] = to(row)
	}
	for g, rows := range s.spans {
		s.spans[g] = span{to(rows.first), to(rows.last)}
	}
}

// gatherLoose keeps the members that have no edge from stretching their group.
func (s *state) gatherLoose() {
	spans := s.filledSpans(absent)
	for v, vertex := range s.Vertices {
		if g := vertex.Group; g != NoGroup && s.isLoose(v) && spans[g].last >= 0 && s.Fences == nil {
			s.row[v] = max(spans[g].first, min(spans[g].last, s.row[v]))
		}
	}
}

// closeRows takes out the empty rows that no edge needs. That adds no crossing.
func (s *state) closeRows() {
	s.gatherLoose()
	used := make([]bool, s.rows)
	for _, row := range s.row {
		used[row] = true
	}
	for row := s.rows - 1; row >= 0; row-- {
		if used[row] || slices.ContainsFunc(s.Edges, func(e Edge) bool {
			return s.row[e.Top] < row && row < s.row[e.Bottom] && s.row[e.Bottom]-s.row[e.Top] <= e.MinRows
		}) {
			continue
		}
		s.renumberRows(func(r int) int {
			if r > row {
				return r - 1
			}
			return r
		})
	}
	s.sequence = slices.DeleteFunc(s.sequence, func(b int) bool {
		block := s.block(b)
		return block.Kind == LineBlock && !s.isLong(&s.Edges[block.Index])
	})
	s.index()
	s.measureRows()
}
