package general

import (
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
)

// A part is a vertex, a group, the page, or a block of things that are already drawn.
type part struct {
	parent, depth int
	children      []int // none once the part is drawn and has become a plain box
	size          geom.Size
	loops         int
	border        arrange.Frame

	tied  bool   // a link leads from it, or from inside it, to its parent or beyond
	union int    // a sibling that links connect it with, as in union-find
	links []link // those that join it to a sibling or to its parent, from any depth

	frame  int        // the part that it was drawn in
	offset geom.Point // from the frame's centre
}

// A link is all the edges between two parts.
type link struct {
	ends [2]int
	arrange.EdgeNeeds
}

// A forest numbers the vertices first, then the groups, then the page.
type forest struct {
	parts  []part
	page   int
	scopes []int // the page and the groups, outermost first
	links  int
}

func newForest(p *arrange.Problem) *forest {
	n := p.Graph.N
	f := &forest{parts: make([]part, n+len(p.Groups)+1), page: n + len(p.Groups)}
	for i := range f.parts {
		f.parts[i] = part{parent: f.page, union: i}
	}
	for v := range n {
		f.parts[v].size = p.Sizes[v]
		if p.Loops != nil {
			f.parts[v].loops = p.Loops[v]
		}
	}
	for g, group := range p.Groups {
		f.parts[n+g].border, f.parts[n+g].size = group.Frame(), emptySize(group)
		for _, v := range group.Vertices {
			f.parts[v].parent = n + g
		}
		for _, inner := range group.Groups {
			f.parts[n+inner].parent = n + g
		}
	}
	for i := range f.page {
		parent := &f.parts[f.parts[i].parent]
		parent.children = append(parent.children, i)
	}
	f.scopes = []int{f.page}
	for i := 0; i < len(f.scopes); i++ {
		for _, child := range f.parts[f.scopes[i]].children {
			f.parts[child].depth = f.parts[f.scopes[i]].depth + 1
			if len(f.parts[child].children) > 0 {
				f.scopes = append(f.scopes, child)
			}
		}
	}
	f.sortChildren()
	for _, l := range linksOf(p) {
		f.addLink(l)
	}
	return f
}

// sortChildren puts groups among the vertices in written order, each where its first vertex is.
func (f *forest) sortChildren() {
	first := make([]int, len(f.parts))
	for i := range first {
		first[i] = i
	}
	for _, scope := range slices.Backward(f.scopes) {
		children := f.parts[scope].children
		slices.SortStableFunc(children, func(a, b int) int { return first[a] - first[b] })
		if len(children) > 0 {
			first[scope] = first[children[0]]
		}
	}
}

func emptySize(g arrange.Group) geom.Size {
	least := g.Frame().Around(geom.Rect{}).Size()
	return geom.Size{W: max(least.W, g.EmptySize.W), H: max(least.H, g.EmptySize.H)}
}

// linksOf lists the problem's edges, with those between the same two parts merged.
func linksOf(p *arrange.Problem) []link {
	links := make([]link, len(p.Graph.Edges))
	for e, ends := range p.Graph.Edges {
		links[e].ends = ends
		if p.Edges != nil {
			links[e].EdgeNeeds = p.Edges[e]
		}
	}
	partAt := func(end arrange.End) int {
		if end.Group {
			return p.Graph.N + end.Index
		}
		return end.Index
	}
	known := map[[2]int]int{}
	for _, e := range p.GroupEdges {
		from, to := partAt(e.From), partAt(e.To)
		if from == to {
			continue
		}
		ends := [2]int{min(from, to), max(from, to)}
		i, ok := known[ends]
		if !ok {
			i, known[ends] = len(links), len(links)
			links = append(links, link{ends: ends})
		}
		l := &links[i]
		l.Count++
		l.Label = geom.Size{W: max(l.Label.W, e.Label.W), H: l.Label.H + e.Label.H}
		if e.Directed && from < to {
			l.Forward++
		} else if e.Directed {
			l.Backward++
		}
	}
	return links
}

// addLink climbs from both ends to the group that holds them, and files the link there.
func (f *forest) addLink(l link) {
	f.links++
	a, b := l.ends[0], l.ends[1]
	for f.parts[a].parent != f.parts[b].parent {
		if f.parts[a].depth < f.parts[b].depth {
			a, b = b, a
		}
		f.parts[a].tied = true
		if f.parts[a].parent == b {
			f.parts[a].links = append(f.parts[a].links, l)
			return
		}
		a = f.parts[a].parent
	}
	f.parts[a].links = append(f.parts[a].links, l)
	f.parts[f.find(a)].union = f.find(b)
}

func (f *forest) find(i int) int {
	for f.parts[i].union != i {
		f.parts[i].union = f.parts[f.parts[i].union].union
		i = f.parts[i].union
	}
	return i
}

// split divides a scope's children into those that links tie to the outside, and the
// connected sets of the others, which can be drawn on their own.
func (f *forest) split(scope int) (tied []int, loose [][]int) {
	const isTied = -1
	slot := map[int]int{}
	for _, child := range f.parts[scope].children {
		if f.parts[child].tied {
			slot[f.find(child)] = isTied
		}
	}
	for _, child := range f.parts[scope].children {
		i, ok := slot[f.find(child)]
		if !ok {
			i, slot[f.find(child)] = len(loose), len(loose)
			loose = append(loose, nil)
		}
		if i == isTied {
			tied = append(tied, child)
		} else {
			loose[i] = append(loose[i], child)
		}
	}
	return tied, loose
}

// room is the size of a part's box with its loops.
func (p *part) room() geom.Size { return arrange.WithLoops(p.size, p.loops) }
