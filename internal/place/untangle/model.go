package untangle

import (
	"context"
	"math"

	"icconv/geom"
	"icconv/internal/place/arrange"
	"icconv/internal/place/stress"
)

const (
	linkGap      = 34 // the length of a link that shows between two boxes, ideally
	widestBundle = 24 // half the breadth that is kept free for parallel edges; more are drawn closer together
)

type kind uint8

const (
	leaf kind = iota
	group
	title
	label
)

// An item is anything that takes up a box: first the graph's boxes, then titles and link labels.
type item struct {
	kind   kind
	parent int32 // the group around it; for a label, its link
	end    int32 // the items from this one up to end are inside it
	title  int32 // a group's title, or 0
}

type link struct {
	from, to int32
	label    int32 // its item, or 0
	directed bool
	plain    bool    // both ends are leaves
	hanging  bool    // it belongs to a tree that hangs from the rest
	width    float64 // half the breadth of its bundle of edges
	wished   bool    // the file asks for its length
	ported   bool
	ports    [2]arrange.Port
	meeting  set     // the links that share an end with it; nil in a large graph
	length   float64 // between its ends' centres, ideally
}

// A spring is a term of the stress.
type spring struct {
	other           int32
	dist, stiffness float32
}

// A model is all that stays fixed during a search. Searches share it.
type model struct {
	*Graph
	items    []item
	sizes    []rect // by item; those of groups are estimates
	links    []link
	incident [][]int32 // links, by box
	children [][]int32 // by box; the last entry lists the top level
	leaves   []int32
	groups   []int32
	hanging  [][]int32 // by leaf: the roots of the trees that hang from it
	stem     []int32   // by leaf: the box that it hangs from, or -1

	// stretch widens the drawing, since wide boxes need more room beside than above each other.
	stretch  float64
	unit     float64 // a typical link's length
	leafArea float64
	stress   *stress.Model
	springs  [][]spring

	plain *arrange.Problem // the boxes and links without their nesting
}

func newModel(ctx context.Context, g *Graph) *model {
	m := &model{Graph: g}
	m.addBoxes()
	m.addLinks()
	m.findMeetings()
	m.findTrees()
	m.stress = stress.New(ctx, m.idealLengths())
	m.addSprings()
	m.describe()
	return m
}

func (m *model) holds(outer, inner int32) bool { return outer <= inner && inner < m.items[outer].end }

func (l *link) other(end int32) int32 { return l.from + l.to - end }

func (m *model) topLevel() []int32 { return m.children[len(m.Boxes)] }

// siblings lists the boxes in the same group as b, and b.
func (m *model) siblings(b int32) []int32 {
	if parent := m.items[b].parent; parent >= 0 {
		return m.children[parent]
	}
	return m.topLevel()
}

func (m *model) addItem(k kind, parent int32, size geom.Size) int32 {
	i := int32(len(m.items))
	m.items = append(m.items, item{kind: k, parent: parent, end: i + 1})
	m.sizes = append(m.sizes, rect{w: size.W / 2, h: size.H / 2})
	return i
}

func (m *model) addBoxes() {
	n := len(m.Boxes)
	m.children = make([][]int32, n+1)
	for _, box := range m.Boxes {
		i := m.addItem(leaf, int32(box.Parent), box.Size)
		slot := (box.Parent + n + 1) % (n + 1)
		m.children[slot] = append(m.children[slot], i)
	}
	for b := int32(n - 1); b >= 0; b-- {
		inside := m.children[b]
		if len(inside) == 0 {
			continue
		}
		m.items[b].kind, m.items[b].end = group, m.items[inside[len(inside)-1]].end
		half := math.Sqrt(m.roomFor(inside))/2 + m.Boxes[b].Frame.Padding
		m.sizes[b] = rect{w: half, h: half}
		m.groups = append(m.groups, b)
		if size := m.Boxes[b].Frame.Title; size.W > 0 && size.H > 0 {
			t := m.addItem(title, b, size)
			m.items[b].title = t
		}
	}
	var width, height float64
	for b, size := range m.sizes[:n] {
		if m.items[b].kind == leaf {
			m.leaves = append(m.leaves, int32(b))
			width, height = width+2*size.w+linkGap, height+2*size.h+linkGap
			m.leafArea += (2*size.w + boxMargin) * (2*size.h + boxMargin)
		}
	}
	m.stretch = min(max(math.Pow(width/height, 0.7), 0.7), 3)
}

// roomFor estimates the area that boxes need with links between them.
func (m *model) roomFor(boxes []int32) float64 {
	area := 0.0
	for _, b := range boxes {
		area += (2*m.sizes[b].w + linkGap) * (2*m.sizes[b].h + linkGap)
	}
	return area
}

func (m *model) addLinks() {
	m.incident = make([][]int32, len(m.Boxes))
	for i, given := range m.Links {
		l := link{from: int32(given.From), to: int32(given.To), directed: given.Directed, ports: given.Ports}
		l.ported = given.Ports[0].IsSet() || given.Ports[1].IsSet()
		l.plain = m.items[l.from].kind == leaf && m.items[l.to].kind == leaf
		l.width = min(arrange.EdgeNeeds{Count: given.Count}.Bundle(), widestBundle)
		if given.Label.W > 0 && given.Label.H > 0 {
			l.label = m.addItem(label, int32(i), given.Label)
		}
		m.links = append(m.links, l)
		m.incident[l.from] = append(m.incident[l.from], int32(i))
		m.incident[l.to] = append(m.incident[l.to], int32(i))
	}
}

// findMeetings lets the search for crossings pass over the links that are near only because they share an end.
func (m *model) findMeetings() {
	const mostLinks = 4096 // the sets take quadratic memory
	for e := 0; e < len(m.links) && len(m.links) <= mostLinks; e++ {
		l := &m.links[e]
		l.meeting = newSet(len(m.links))
		for _, end := range [2]int32{l.from, l.to} {
			for _, f := range m.incident[end] {
				if l.meets(&m.links[f]) && !l.meeting.has(f) {
					l.meeting.flip(f)
				}
			}
		}
	}
}

// findTrees peels off leaves of degree one until none is left.
func (m *model) findTrees() {
	m.hanging, m.stem = make([][]int32, len(m.Boxes)), make([]int32, len(m.Boxes))
	degree := make([]int, len(m.Boxes))
	for b := range degree {
		degree[b], m.stem[b] = len(m.incident[b]), -1
	}
	queue := append([]int32(nil), m.leaves...)
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		if degree[v] != 1 {
			continue
		}
		for _, e := range m.incident[v] {
			l := &m.links[e]
			if u := l.other(v); !l.hanging && l.plain && m.items[u].parent == m.items[v].parent {
				l.hanging, m.stem[v], m.hanging[u] = true, u, append(m.hanging[u], v)
				degree[v]--
				degree[u]--
				if degree[u] == 1 {
					queue = append(queue, u)
				}
			}
		}
	}
}

// radius is a box's mean distance from centre to outline, before the drawing is stretched.
func (m *model) radius(b int32) float64 { return 0.55 * (m.sizes[b].w/m.stretch + m.sizes[b].h) }

// idealLengths returns the graph whose distances the drawing should show. Each group is a
// vertex too, which keeps its members together.
func (m *model) idealLengths() [][]stress.Arc {
	arcs := make([][]stress.Arc, len(m.Boxes))
	join := func(a, b int32, length float64) {
		arcs[a] = append(arcs[a], stress.Arc{To: int(b), Len: length})
		arcs[b] = append(arcs[b], stress.Arc{To: int(a), Len: length})
	}
	// ring is the radius of the circle on which a box's neighbours would just fit.
	ring := make([]float64, len(m.Boxes))
	for _, l := range m.links {
		ring[l.from] += (2*m.radius(l.to) + boxMargin) / (2 * math.Pi)
		ring[l.to] += (2*m.radius(l.from) + boxMargin) / (2 * math.Pi)
	}
	total := 0.0
	for i := range m.links {
		l := &m.links[i]
		l.length = m.radius(l.from) + m.radius(l.to) + linkGap + l.width
		if l.label != 0 {
			l.length += 1.5 * m.radius(l.label)
		}
		l.length = max(l.length, math.Sqrt(l.length*max(ring[l.from], ring[l.to])))
		if wished := m.Links[i].Length; wished > 0 {
			l.wished, l.length = true, max(wished, m.radius(l.from)+m.radius(l.to)+shortestLink)
		}
		total += l.length
		if !m.holds(l.from, l.to) && !m.holds(l.to, l.from) {
			if !l.wished {
				l.length += m.wallsBetween(l.from, l.to) + m.wallsBetween(l.to, l.from)
			}
			join(l.from, l.to, l.length)
		}
	}
	m.unit = max(total/float64(max(len(m.links), 1)), linkGap)
	for _, g := range m.groups {
		for _, b := range m.children[g] {
			join(g, b, max(0.7*m.radius(g), m.radius(b)+linkGap/2))
		}
	}
	return arcs
}

// wallsBetween is the length that a link gains by leaving the groups that hold a but not b.
func (m *model) wallsBetween(a, b int32) float64 {
	length := 0.0
	for g := m.items[a].parent; g >= 0 && !m.holds(g, b); g = m.items[g].parent {
		length += m.Boxes[g].Frame.Padding + m.Boxes[g].Frame.Title.H/2 + 0.1*m.radius(g)
	}
	return length
}

// addSprings weighs the stress so that every leaf feels about the same pull from afar,
// whatever the size of the graph, and an extra pull from its surroundings.
func (m *model) addSprings() {
	m.springs = make([][]spring, len(m.Boxes))
	far, near := 3/float64(len(m.leaves)), 0.08
	for _, v := range m.leaves {
		m.springs[v] = make([]spring, 0, len(m.stress.Terms[v]))
		for _, t := range m.stress.Terms[v] {
			if m.items[t.Other].kind == leaf {
				dist := float64(t.Dist)
				weight := far*float64(t.Share) + near*min(square(m.unit/dist), 1)
				m.springs[v] = append(m.springs[v], spring{t.Other, t.Dist, float32(weight / (dist * dist))})
			}
		}
	}
}
