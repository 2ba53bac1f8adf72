package order

import "slices"

// A pruning is a graph without the trees that hang on it. Ordering that first, and hanging the trees back, means that
// one more leaf does not rearrange the picture.
type pruning struct {
	core            Graph
	vertices, edges []int // the whole graph's index of each of the core's
	// cut lists the other vertices, each before the one that it hangs on.
	cut []int
}

// prune returns nil if there is nothing to cut, or nothing would be left.
func prune(p *problem) *pruning {
	if slices.ContainsFunc(p.Vertices, func(v Vertex) bool { return v.Anchored || v.OrderedBelow || v.OrderedAbove }) {
		return nil
	}
	n := len(p.Vertices)
	degree, members, isCut := make([]int, n), make([]int, len(p.Groups)+1), make([]bool, n)
	var leaves []int
	for v, vertex := range p.Vertices {
		members[vertex.Group+1]++
		degree[v] = len(p.edgesAt[v])
		if degree[v] == 1 {
			leaves = append(leaves, v)
		}
	}
	r := &pruning{}
	for k := 0; k < len(leaves); k++ {
		v := leaves[k]
		vertex := &p.Vertices[v]
		if degree[v] != 1 || vertex.KeepsRow || vertex.Group != NoGroup && members[vertex.Group+1] == 1 {
			continue
		}
		members[vertex.Group+1]--
		isCut[v], r.cut = true, append(r.cut, v)
		for _, i := range p.edgesAt[v] {
			if u := p.Edges[i].Top + p.Edges[i].Bottom - v; !isCut[u] {
				degree[u]--
				if degree[u] == 1 {
					leaves = append(leaves, u)
				}
			}
		}
	}
	if r.cut == nil || len(r.cut) >= n-1 {
		return nil
	}
	local := make([]int, n)
	for v, vertex := range p.Vertices {
		if !isCut[v] {
			local[v], r.vertices, r.core.Vertices = len(r.vertices), append(r.vertices, v), append(r.core.Vertices, vertex)
		}
	}
	first := slices.MinFunc(r.core.Vertices, func(u, v Vertex) int { return u.Row - v.Row }).Row
	for v := range r.core.Vertices {
		r.core.Vertices[v].Row -= first
	}
	for i, e := range p.Edges {
		if !isCut[e.Top] && !isCut[e.Bottom] {
			e.Top, e.Bottom = local[e.Top], local[e.Bottom]
			r.edges, r.core.Edges = append(r.edges, i), append(r.core.Edges, e)
		}
	}
	for _, f := range p.Flats {
		f.Left, f.Right = local[f.Left], local[f.Right]
		r.core.Flats = append(r.core.Flats, f)
	}
	r.core.Groups, r.core.RowLength = p.Groups, p.RowLength
	return r
}

// regrow returns the whole graph with its core as ordered and held, and each other vertex in its best place.
func (r *pruning) regrow(p *problem, core *state) *state {
	s := newState(p)
	placed := make([]bool, len(p.Vertices))
	for k, v := range r.vertices {
		s.row[v], s.held[v], placed[v] = core.row[k], true, true
	}
	stems := make([]int, len(p.Vertices))
	for _, v := range slices.Backward(r.cut) {
		at := slices.IndexFunc(p.edgesAt[v], func(i int) bool { return placed[p.Edges[i].Top+p.Edges[i].Bottom-v] })
		stems[v], placed[v] = p.edgesAt[v][at], true
		if e := &p.Edges[stems[v]]; e.Top == v {
			s.row[v] = s.row[e.Bottom] - e.MinRows
		} else {
			s.row[v] = s.row[e.Top] + e.MinRows
		}
		s.lifted[stems[v]] = true
	}
	first := slices.Min(s.row)
	for v := range s.row {
		s.row[v] -= first
	}
	s.measureRows()
	for _, b := range core.sequence {
		switch block := core.block(b); block.Kind {
		case VertexBlock:
			s.sequence = append(s.sequence, r.vertices[block.Index])
		case LineBlock:
			s.sequence = append(s.sequence, s.line(r.edges[block.Index]))
		default:
			s.sequence = append(s.sequence, s.leftSide(block.Index)+int(block.Kind-LeftSide))
		}
	}
	s.index()
	s.tidying = true
	for _, v := range slices.Backward(r.cut) {
		e, row := &p.Edges[stems[v]], s.row[v]
		t := s.vertexTariffs(v, span{row, row}, stems[v:v+1])[0]
		beside := s.at[e.Top+e.Bottom-v]
		s.insert(v, cheapestNear(t, beside, beside))
		s.placeLine(stems[v])
	}
	s.tidying = false
	return s
}
