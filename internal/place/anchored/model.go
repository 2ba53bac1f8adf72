package anchored

import (
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
)

// A part is a vertex or, after those, a group. Vertices and empty groups are leaves, and have positions.
type part struct {
	Anchor
	size     geom.Size // of a leaf
	parent   int       // or the page
	children []int
	links    []int
	// firmest is the firmest hold of a leaf in or at this part.
	firmest Hold
}

func (p *part) isLeaf() bool { return len(p.children) == 0 }

// A link joins two parts.
type link struct {
	ends   [2]int
	needs  arrange.EdgeNeeds
	course []geom.Point // nil if it is straight
}

func (l *link) other(end int) int { return l.ends[0] + l.ends[1] - end }

// A model is what all attempts at a drawing share.
type model struct {
	*arrange.Problem
	given Given
	parts []part // the last is the page
	page  int
	links []link

	anchors []int // the leaves that have a place
	// patches are the sets of free leaves that hang together, and detached those that nothing joins to an anchor.
	patches, detached [][]int
	template          []geom.Point // by leaf: a drawing that ignores the anchors; or nil

	// These are measured on the given drawing, so that new edges look like its own.
	shown   float64    // an edge's usual length between two outlines
	flow    geom.Point // the mean direction of directed edges
	bounds  geom.Rect  // of the anchors
	hasKept bool
}

func newModel(p *arrange.Problem, given Given) *model {
	m := &model{Problem: p, given: given, page: p.Graph.N + len(p.Groups)}
	m.addParts()
	m.addLinks()
	m.measureGiven()
	m.findPatches()
	return m
}

func (m *model) index(e arrange.End) int {
	if e.Group {
		return m.Graph.N + e.Index
	}
	return e.Index
}

func (m *model) end(i int) arrange.End {
	if i >= m.Graph.N {
		return arrange.End{Index: i - m.Graph.N, Group: true}
	}
	return arrange.End{Index: i}
}

func (m *model) addParts() {
	n := m.Graph.N
	m.parts = make([]part, m.page+1)
	for i := range m.parts {
		m.parts[i].parent = m.page
	}
	for v, anchor := range m.given.Anchors {
		m.parts[v].Anchor, m.parts[v].size = anchor, m.Room(v)
		if anchor.Hold == Kept { // its loops have their courses
			m.parts[v].size = m.Sizes[v]
		}
	}
	for g, group := range m.Groups {
		for _, v := range group.Vertices {
			m.parts[v].parent = n + g
		}
		for _, inner := range group.Groups {
			m.parts[n+inner].parent = n + g
		}
		if len(group.Vertices)+len(group.Groups) > 0 {
			continue
		}
		empty := &m.parts[n+g]
		titled := group.Frame().Around(geom.Rect{}).Size()
		empty.size = geom.Size{W: max(group.EmptySize.W, titled.W), H: max(group.EmptySize.H, titled.H)}
		if m.given.Frames != nil && m.given.Frames[g] != (geom.Rect{}) {
			empty.size = m.given.Frames[g].Size()
			empty.Anchor = Anchor{Hold: Kept, At: m.given.Frames[g].Centre(), Body: empty.size, Backdrop: true}
		}
	}
	for i := range m.page {
		parent := &m.parts[m.parts[i].parent]
		parent.children = append(parent.children, i)
		hold := m.parts[i].Hold
		for up := i; up != m.page && m.parts[up].firmest < hold; up = m.parts[up].parent {
			m.parts[up].firmest = hold
		}
		if hold != Free {
			m.anchors = append(m.anchors, i)
		}
	}
}

func (m *model) addLinks() {
	add := func(l link) {
		m.parts[l.ends[0]].links = append(m.parts[l.ends[0]].links, len(m.links))
		if l.ends[0] != l.ends[1] {
			m.parts[l.ends[1]].links = append(m.parts[l.ends[1]].links, len(m.links))
		}
		m.links = append(m.links, l)
	}
	routed := map[[2]int]bool{}
	for _, c := range m.given.Courses {
		add(link{ends: [2]int{c.From, c.To}, course: c.Line})
		routed[[2]int{c.From, c.To}], routed[[2]int{c.To, c.From}] = true, true
	}
	for e, ends := range m.Graph.Edges {
		if !routed[ends] {
			add(link{ends: ends, needs: m.Needs(e)})
		}
	}
	for _, e := range m.GroupEdges {
		l := link{ends: [2]int{m.index(e.From), m.index(e.To)}, needs: arrange.EdgeNeeds{Label: e.Label}}
		if e.Directed {
			l.needs.Forward = 1
		}
		if !m.holds(l.ends[0], l.ends[1]) && !m.holds(l.ends[1], l.ends[0]) {
			add(l)
		}
	}
}

// holds reports whether inner is outer, or lies in it.
func (m *model) holds(outer, inner int) bool {
	for inner != outer && inner != m.page {
		inner = m.parts[inner].parent
	}
	return inner == outer
}

// within lists a part and all that is in it, each group before its members.
func (m *model) within(i int) []int {
	all := []int{i}
	for k := 0; k < len(all); k++ {
		all = append(all, m.parts[all[k]].children...)
	}
	return all
}

const usualShown = 1.2 * arrange.EdgeShown

func (m *model) measureGiven() {
	const (
		mostShown = 4 * arrange.EdgeShown
		// priorEdges is how many given edges the problem's own direction counts for.
		priorEdges = 1
	)
	first := &m.parts[m.anchors[0]]
	m.bounds = geom.RectAround(first.At, first.size)
	for _, v := range m.anchors {
		m.bounds = m.bounds.Union(geom.RectAround(m.parts[v].At, m.parts[v].size))
		m.hasKept = m.hasKept || m.parts[v].Hold == Kept
	}
	var lengths []float64
	sum, directed := m.Flow.Scale(priorEdges), float64(priorEdges)
	for e, ends := range m.Graph.Edges {
		from, to := &m.parts[ends[0]], &m.parts[ends[1]]
		if from.Hold == Free || to.Hold == Free {
			continue
		}
		way := to.At.Sub(from.At)
		lengths = append(lengths, way.Len()-reach(from.size, way.Unit())-reach(to.size, way.Unit()))
		if sense := m.Needs(e).Sense(); sense != 0 {
			sum, directed = sum.Add(way.Unit().Scale(float64(sense))), directed+1
		}
	}
	m.shown, m.flow = usualShown, sum.Scale(1/directed)
	if len(lengths) > 0 {
		slices.Sort(lengths)
		m.shown = min(max(lengths[(len(lengths)-1)/2], arrange.EdgeShown), mostShown)
	}
}

// findPatches joins free parts through their links, and through groups that hold no anchor. Those that hang on the
// same part, and on no other, are one patch.
func (m *model) findPatches() {
	seen, hangingOn := make([]bool, m.page), map[int]int{}
	for start := range m.page {
		if seen[start] || m.parts[start].firmest != Free {
			continue
		}
		seen[start] = true
		queue, held := []int{start}, []int{}
		for k := 0; k < len(queue); k++ {
			for _, next := range m.beside(queue[k]) {
				if m.parts[next].firmest != Free {
					held = append(held, next)
				} else if !seen[next] {
					seen[next], queue = true, append(queue, next)
				}
			}
		}
		leaves := slices.DeleteFunc(queue, func(i int) bool { return !m.parts[i].isLeaf() })
		if len(held) == 0 {
			m.detached = append(m.detached, leaves)
			continue
		}
		single := slices.Min(held) == slices.Max(held)
		if at, known := hangingOn[held[0]]; known && single {
			m.patches[at] = append(m.patches[at], leaves...)
			continue
		}
		if single {
			hangingOn[held[0]] = len(m.patches)
		}
		m.patches = append(m.patches, leaves)
	}
}

// beside lists the parts that one is linked to, lies directly in, or directly holds.
func (m *model) beside(i int) []int {
	p := &m.parts[i]
	all := slices.Clone(p.children)
	if p.parent != m.page {
		all = append(all, p.parent)
	}
	for _, e := range p.links {
		all = append(all, m.links[e].other(i))
	}
	return all
}

// leastDeformed is the size from which a patch has a shape of its own, which is worth drawing the whole graph for.
const leastDeformed = 5

func (m *model) needsTemplate() bool {
	return slices.ContainsFunc(m.patches, func(patch []int) bool { return len(patch) >= leastDeformed || !m.hasKept }) ||
		slices.ContainsFunc(m.detached, func(patch []int) bool { return len(patch) > 1 })
}

func (m *model) setTemplate(free *arrange.Result) {
	m.template = slices.Clone(free.Positions)
	for _, box := range free.Groups {
		m.template = append(m.template, box.Centre())
	}
	if !m.hasKept {
		m.shown = max(m.shown, usualShown*m.stretch())
	}
}

// mostStretch bounds how far pins blow up the drawing. Beyond it the boxes get lost on the page.
const mostStretch = 2.5

// stretch returns how much farther apart the pins are than in the template. Edges that are longer in proportion stay even.
func (m *model) stretch() float64 {
	var given, drawn []geom.Point
	for _, v := range m.anchors {
		given, drawn = append(given, m.parts[v].At), append(drawn, m.template[v])
	}
	diagonal := func(points []geom.Point) float64 {
		box := geom.Bounds(points...)
		return box.Max.Sub(box.Min).Len()
	}
	return min(diagonal(given)/max(diagonal(drawn), 1), mostStretch)
}
