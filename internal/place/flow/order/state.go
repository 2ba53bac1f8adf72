package order

import "slices"

// A problem is a graph with the tables that all searches on it share.
type problem struct {
	*Graph
	edgesAt, flatsAt [][]int
	written          []int // each vertex's place in the order that the author would expect
	depth            []int // of each group; the top level has 0
	fewestRows       int
}

func newProblem(g *Graph) *problem {
	p := &problem{Graph: g, edgesAt: make([][]int, len(g.Vertices)), flatsAt: make([][]int, len(g.Vertices)), depth: make([]int, len(g.Groups))}
	for i, e := range g.Edges {
		p.edgesAt[e.Top], p.edgesAt[e.Bottom] = append(p.edgesAt[e.Top], i), append(p.edgesAt[e.Bottom], i)
	}
	for i, f := range g.Flats {
		p.flatsAt[f.Left], p.flatsAt[f.Right] = append(p.flatsAt[f.Left], i), append(p.flatsAt[f.Right], i)
	}
	for i, group := range g.Groups {
		p.depth[i] = p.depthOf(group.Parent) + 1
	}
	keys := p.walk(false)
	for v, vertex := range g.Vertices {
		p.written, p.fewestRows = append(p.written, int(keys[v])), max(p.fewestRows, vertex.Row+1)
	}
	return p
}

func (p *problem) depthOf(group int) int {
	if group == NoGroup {
		return 0
	}
	return p.depth[group]
}

// commonGroup returns the innermost group that holds both.
func (p *problem) commonGroup(a, b int) int {
	for a != b {
		if p.depthOf(a) < p.depthOf(b) {
			a, b = b, a
		}
		a = p.Groups[a].Parent
	}
	return a
}

// Blocks are numbered: the vertices, then one line for each edge, then two sides for each group.
func (p *problem) line(edge int) int      { return len(p.Vertices) + edge }
func (p *problem) leftSide(group int) int { return len(p.Vertices) + len(p.Edges) + 2*group }
func (p *problem) blocks() int            { return p.leftSide(len(p.Groups)) }

func (p *problem) block(b int) Block {
	switch side := b - p.leftSide(0); {
	case b < len(p.Vertices):
		return Block{VertexBlock, b}
	case side < 0:
		return Block{LineBlock, b - len(p.Vertices)}
	default:
		return Block{LeftSide + Kind(side%2), side / 2}
	}
}

// A span is the first and last of some rows.
type span struct{ first, last int }

// An arrangement is what the search changes. Slot i is the room before sequence[i].
type arrangement struct {
	row      []int
	sequence []int
	spans    []span // the rows that each group's members may take
	rows     int
}

func (a *arrangement) copyFrom(b *arrangement) {
	a.row, a.sequence, a.spans, a.rows = append(a.row[:0], b.row...), append(a.sequence[:0], b.sequence...), append(a.spans[:0], b.spans...), b.rows
}

const absent = -1

// A state is an arrangement under search.
type state struct {
	*problem
	arrangement
	at     []int  // each block's index in the sequence, or absent
	lifted []bool // edges that count for nothing until they are put back
	held   []bool // vertices that keep their order among themselves
	// tidying adds a small price for vertices out of written order, which settles ties.
	tidying bool
	steps   int
	scratch
}

func newState(p *problem) *state {
	s := &state{problem: p, at: make([]int, p.blocks()), lifted: make([]bool, len(p.Edges)), held: make([]bool, len(p.Vertices))}
	s.row = make([]int, len(p.Vertices))
	for v, vertex := range p.Vertices {
		s.row[v], s.held[v] = vertex.Row, vertex.Anchored
	}
	s.measureRows()
	return s
}

// measureRows fits the number of rows and the groups' spans to the vertices.
func (s *state) measureRows() {
	s.rows, s.spans = slices.Max(s.row)+1, s.spans[:0]
	for range s.Groups {
		s.spans = append(s.spans, span{s.rows, -1})
	}
	for v, row := range s.row {
		for g := s.Vertices[v].Group; g != NoGroup; g = s.Groups[g].Parent {
			s.spans[g] = span{min(s.spans[g].first, row), max(s.spans[g].last, row)}
		}
	}
}

func (s *state) restore(a *arrangement) {
	s.copyFrom(a)
	s.index()
}

func (s *state) index() {
	for b := range s.at {
		s.at[b] = absent
	}
	s.renumber(0)
}

func (s *state) renumber(from int) {
	for i := from; i < len(s.sequence); i++ {
		s.at[s.sequence[i]] = i
	}
}

func (s *state) insert(b, slot int) {
	s.sequence = slices.Insert(s.sequence, slot, b)
	s.renumber(slot)
}

func (s *state) remove(b int) {
	if i := s.at[b]; i != absent {
		s.sequence, s.at[b] = slices.Delete(s.sequence, i, i+1), absent
		s.renumber(i)
	}
}

func (s *state) isLong(e *Edge) bool { return s.row[e.Bottom]-s.row[e.Top] > 1 }

// inRow reports whether a block shows in a row.
func (s *state) inRow(b, row int) bool {
	switch block := s.block(b); block.Kind {
	case VertexBlock:
		return s.row[b] == row
	case LineBlock:
		e := &s.Edges[block.Index]
		return s.row[e.Top] < row && row < s.row[e.Bottom]
	default:
		return s.spans[block.Index].first <= row && row <= s.spans[block.Index].last
	}
}

// holds reports whether a vertex is in a group, at any depth.
func (s *state) holds(group, v int) bool {
	g := s.Vertices[v].Group
	for s.depthOf(g) > s.depthOf(group) {
		g = s.Groups[g].Parent
	}
	return g == group
}

// slotGroups returns the group directly around each slot.
func (s *state) slotGroups() []int {
	s.around = append(s.around[:0], NoGroup)
	group, firstSide := NoGroup, s.leftSide(0)
	for _, b := range s.sequence {
		if side := b - firstSide; side >= 0 && side%2 == 0 {
			group = side / 2
		} else if side >= 0 {
			group = s.Groups[side/2].Parent
		}
		s.around = append(s.around, group)
	}
	return s.around
}

func (s *state) result() Result {
	r := Result{Rows: s.row, Sequence: make([]Block, len(s.sequence))}
	for i, b := range s.sequence {
		r.Sequence[i] = s.block(b)
	}
	return r
}
