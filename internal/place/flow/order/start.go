package order

import (
	"cmp"
	"slices"
)

// walk returns a key for each block: the order in which a depth-first walk meets it. For each vertex in written
// order, the walk starts from the top above it. It takes edges in written order, and goes up them too if it climbs.
func (p *problem) walk(climbs bool) []float64 {
	keys, seen, next := make([]float64, p.blocks()), make([]bool, p.blocks()), 0.0
	meet := func(b int) bool {
		if seen[b] {
			return false
		}
		seen[b], keys[b] = true, next
		next++
		return true
	}
	var visit func(v int)
	visit = func(v int) {
		if !meet(v) {
			return
		}
		edges := slices.Clone(p.edgesAt[v])
		slices.SortStableFunc(edges, func(i, j int) int { return cmp.Compare(p.portBelow(v, i), p.portBelow(v, j)) })
		for _, i := range edges {
			if e := &p.Edges[i]; e.Top == v && meet(p.line(i)) {
				visit(e.Bottom)
			}
		}
		for _, i := range edges {
			if e := &p.Edges[i]; climbs && e.Bottom == v && meet(p.line(i)) {
				visit(e.Top)
			}
		}
	}
	for v := range p.Vertices {
		for !seen[v] {
			at := slices.IndexFunc(p.edgesAt[v], func(i int) bool { return p.Edges[i].Bottom == v })
			if at < 0 {
				visit(v)
			} else {
				v = p.Edges[p.edgesAt[v][at]].Top
			}
		}
	}
	return keys
}

func (p *problem) portBelow(v, edge int) int {
	if e := &p.Edges[edge]; e.Top == v {
		return e.TopPort
	}
	return 0
}

func (s *state) presentKeys() []float64 {
	keys := make([]float64, s.blocks())
	for i, b := range s.sequence {
		keys[b] = float64(i)
	}
	return keys
}

func (s *state) rowByRow(downwards bool) []int {
	vertices := make([]int, len(s.Vertices))
	for v := range vertices {
		vertices[v] = v
	}
	slices.SortStableFunc(vertices, func(u, v int) int { return s.row[u] - s.row[v] })
	if !downwards {
		slices.Reverse(vertices)
	}
	return vertices
}

// ownShare is how much of its old key a vertex keeps, so that siblings keep their order.
const ownShare = 1e-3

// barycentres gives each vertex the mean key of its neighbours on one side, row by row (Sugiyama, Tagawa and Toda, 1981).
func (s *state) barycentres(downwards bool) []float64 {
	keys := s.presentKeys()
	for _, v := range s.rowByRow(downwards) {
		sum, weight := keys[v]*ownShare, ownShare
		for _, i := range s.edgesAt[v] {
			if e := &s.Edges[i]; (e.Bottom == v) == downwards {
				sum += keys[e.Top+e.Bottom-v]
				weight++
			}
		}
		keys[v] = sum / weight
	}
	s.centreLines(keys)
	return keys
}

// centreLines gives each line the key half way between its ends.
func (s *state) centreLines(keys []float64) {
	for i, e := range s.Edges {
		keys[s.line(i)] = (keys[e.Top] + keys[e.Bottom]) / 2
	}
}

// medians gives each vertex the median key of all its neighbours, and each line that of its end with fewer edges. Hubs
// then do not draw everything to the middle, which suits large graphs.
func (s *state) medians(downwards bool) []float64 {
	keys := s.presentKeys()
	var around []float64
	for _, v := range s.rowByRow(downwards) {
		around = around[:0]
		for _, i := range s.edgesAt[v] {
			around = append(around, keys[s.Edges[i].Top+s.Edges[i].Bottom-v])
		}
		if n := len(around); n > 0 {
			slices.Sort(around)
			keys[v] = (1-ownShare)*(around[n/2]+around[(n-1)/2])/2 + ownShare*keys[v]
		}
	}
	for i, e := range s.Edges {
		near, far := e.Top, e.Bottom
		if len(s.edgesAt[near]) > len(s.edgesAt[far]) {
			near, far = far, near
		}
		keys[s.line(i)] = keys[near] + ownShare*ownShare*(keys[far]-keys[near])
	}
	return keys
}

// arrange makes the sequence follow keys as far as groups, anchors and flat edges allow.
func (s *state) arrange(keys []float64) {
	s.keepAnchors(keys)
	s.keepFlats(keys)
	members, counts := make([][]int, len(s.Groups)+1), make([]float64, len(s.Groups))
	for g := range s.Groups {
		keys[s.leftSide(g)] = 0
		members[s.Groups[g].Parent+1] = append(members[s.Groups[g].Parent+1], s.leftSide(g))
	}
	for v, vertex := range s.Vertices {
		members[vertex.Group+1] = append(members[vertex.Group+1], v)
		for g := vertex.Group; g != NoGroup; g = s.Groups[g].Parent {
			counts[g]++
			keys[s.leftSide(g)] += (keys[v] - keys[s.leftSide(g)]) / counts[g]
		}
	}
	for i := range s.Edges {
		if e := &s.Edges[i]; s.isLong(e) {
			g := s.commonGroup(s.Vertices[e.Top].Group, s.Vertices[e.Bottom].Group)
			members[g+1] = append(members[g+1], s.line(i))
		}
	}
	s.sequence = s.sequence[:0]
	var emit func(g int)
	emit = func(g int) {
		blocks := members[g+1]
		var lanes []int
		for _, b := range blocks {
			if block := s.block(b); block.Kind == LeftSide && s.Groups[block.Index].Lane {
				lanes = append(lanes, b)
			}
		}
		shareOut(keys, lanes)
		slices.SortStableFunc(blocks, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
		for _, b := range blocks {
			s.sequence = append(s.sequence, b)
			if block := s.block(b); block.Kind == LeftSide {
				emit(block.Index)
				s.sequence = append(s.sequence, b+1)
			}
		}
	}
	emit(NoGroup)
	s.index()
}

// shareOut gives some blocks each other's keys, so that they stand in the order listed.
func shareOut(keys []float64, blocks []int) {
	sorted := make([]float64, len(blocks))
	for i, b := range blocks {
		sorted[i] = keys[b]
	}
	slices.Sort(sorted)
	const tieBreak = 1e-7
	for i, b := range blocks {
		keys[b] = sorted[i] + float64(i)*tieBreak
	}
}

func (s *state) keepAnchors(keys []float64) {
	var anchored []int
	for v, vertex := range s.Vertices {
		if vertex.Anchored {
			anchored = append(anchored, v)
		}
	}
	slices.SortStableFunc(anchored, func(u, v int) int { return cmp.Compare(s.Vertices[u].Place, s.Vertices[v].Place) })
	shareOut(keys, anchored)
}

// keepFlats puts the ends of strict flat edges in order.
func (s *state) keepFlats(keys []float64) {
	if len(s.Flats) == 0 {
		return
	}
	var ends []int
	for v, flats := range s.flatsAt {
		if len(flats) > 0 && !s.Vertices[v].Anchored {
			ends = append(ends, v)
		}
	}
	slices.SortStableFunc(ends, func(u, v int) int { return cmp.Compare(keys[u], keys[v]) })
	byRow, done := make([][]int, s.rows), make([]bool, len(s.Vertices))
	var emit func(v int)
	emit = func(v int) {
		if done[v] || s.Vertices[v].Anchored {
			return
		}
		done[v] = true
		for _, i := range s.flatsAt[v] {
			if f := &s.Flats[i]; f.Strict && f.Right == v {
				emit(f.Left)
			}
		}
		byRow[s.row[v]] = append(byRow[s.row[v]], v)
	}
	for _, v := range ends {
		emit(v)
	}
	for _, row := range byRow {
		shareOut(keys, row)
	}
}
