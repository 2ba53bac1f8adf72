package tidy

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
)

// A family is neighbours of one vertex that can change places, each with all that hangs on it.
type family struct {
	hub int
	// members has a list for each sibling, in written order, which begins with that sibling. Exchanging two lists,
	// entry for entry, is an automorphism.
	members [][]int
}

const (
	largestMember = 256 // vertices
	// refinements is how far, in edges, two siblings must look alike before an exchange is tried.
	refinements = 4
)

// mix is the finaliser of SplitMix64.
func mix(h uint64) uint64 {
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

type matcher struct {
	*arrange.Problem
	arms   [][]arm
	kinds  []uint64
	colour []uint64
	edge   map[[2]int]uint64 // the kind of each edge, from either end
	work   int               // left
}

// findFamilies returns the families, those with larger members first.
func findFamilies(p *arrange.Problem, arms [][]arm, kinds []uint64) (families []family) {
	m := &matcher{Problem: p, arms: arms, kinds: kinds, edge: make(map[[2]int]uint64, 2*len(p.Graph.Edges)), work: 50 * (len(arms) + len(p.Graph.Edges))}
	m.refine()
	ordered := make([]bool, len(arms))
	for hub, around := range arms {
		alike := slices.DeleteFunc(slices.Clone(around), func(a arm) bool { return ordered[a.to] })
		key := func(a arm) uint64 { return m.colour[a.to] + m.edge[[2]int{hub, a.to}] }
		slices.SortStableFunc(alike, func(a, b arm) int { return cmp.Compare(key(a), key(b)) })
		for len(alike) > 0 {
			size := 1
			for size < len(alike) && key(alike[size]) == key(alike[0]) {
				size++
			}
			if f := m.gather(hub, alike[:size]); len(f.members) > 1 {
				families = append(families, f)
				for _, member := range f.members {
					ordered[member[0]] = true
				}
			}
			alike = alike[size:]
		}
	}
	slices.SortStableFunc(families, func(a, b family) int { return len(b.members[0]) - len(a.members[0]) })
	// A ring or a lattice has many symmetries, each of which would undo the order that the last one made.
	settled := make([]bool, len(arms))
	return slices.DeleteFunc(families, func(f family) bool {
		if slices.ContainsFunc(slices.Concat(f.members...), func(v int) bool { return settled[v] }) {
			return true
		}
		for _, member := range f.members {
			settled[member[0]] = true
		}
		settled[f.hub] = settled[f.hub] || len(f.members[0]) > 1
		return false
	})
}

// refine colours the vertices by their surroundings, as in the Weisfeiler–Leman test.
func (m *matcher) refine() {
	for v, around := range m.arms {
		for _, a := range around {
			needs := m.Needs(a.edge)
			kind := mix(uint64(3*needs.Count+senseFrom(m.Problem, a.edge, v)+2)) + math.Float64bits(needs.Length)
			if needs.Ports[0].IsSet() || needs.Ports[1].IsSet() {
				kind += mix(uint64(a.edge) + 1<<32)
			}
			m.edge[[2]int{v, a.to}] = kind
		}
	}
	m.colour = slices.Clone(m.kinds)
	for range refinements {
		next := make([]uint64, len(m.arms))
		for v, around := range m.arms {
			next[v] = mix(m.colour[v] + 1)
			for _, a := range around {
				next[v] += mix(m.colour[a.to] ^ m.edge[[2]int{v, a.to}])
			}
		}
		m.colour = next
	}
}

// gather returns the first of some siblings with those that can take its place.
func (m *matcher) gather(hub int, siblings []arm) family {
	f, taken := family{hub: hub}, map[int]bool{}
	for _, other := range siblings[1:] {
		own, theirs := m.exchange(hub, siblings[0].to, other.to)
		if own == nil || f.members != nil && !slices.Equal(own, f.members[0]) || slices.ContainsFunc(theirs, func(v int) bool { return taken[v] }) {
			continue
		}
		if f.members == nil {
			f.members = [][]int{own}
		}
		f.members = append(f.members, theirs)
		for _, v := range theirs {
			taken[v] = true
		}
	}
	return f
}

// exchange greedily extends the swap of u and w to an automorphism that keeps hub. It returns the vertices that
// change places, or nil.
func (m *matcher) exchange(hub, u, w int) (own, theirs []int) {
	image := map[int]int{hub: hub, u: w, w: u}
	own, theirs = []int{u}, []int{w}
	for i := 0; i < len(own); i++ {
		a, b := own[i], theirs[i]
		if m.work < 0 || len(own) > largestMember || m.kinds[a] != m.kinds[b] || len(m.arms[a]) != len(m.arms[b]) {
			return nil, nil
		}
		for _, next := range m.arms[a] {
			x, kind := next.to, m.edge[[2]int{a, next.to}]
			joined := func(v, to int) bool {
				m.work--
				found, ok := m.edge[[2]int{v, to}]
				return ok && found == kind
			}
			if y, known := image[x]; known {
				if !joined(b, y) {
					return nil, nil
				}
				continue
			}
			if joined(b, x) {
				image[x] = x
				continue
			}
			match := slices.IndexFunc(m.arms[b], func(y arm) bool {
				_, known := image[y.to]
				return !known && m.colour[y.to] == m.colour[x] && joined(b, y.to) && !joined(a, y.to)
			})
			if match < 0 {
				return nil, nil
			}
			y := m.arms[b][match].to
			image[x], image[y], own, theirs = y, x, append(own, x), append(theirs, y)
		}
	}
	return own, theirs
}

// sort puts the members in reading order, or clockwise from the top if they surround the hub. It permutes at and from alike.
func (f family) sort(at []geom.Point, from []int) {
	// Siblings with no wider gap between them than this, in radians, surround their hub.
	const surrounding = 2.2
	out := func(member []int) geom.Point { return at[member[0]].Sub(at[f.hub]).Unit() }
	slots := slices.Clone(f.members)
	justBeforeTop := geom.Point{X: -math.Sin(math.Pi / float64(len(slots)) * 1.01), Y: math.Cos(math.Pi / float64(len(slots)) * 1.01)}
	sortBy(slots, func(member []int) float64 { return turnBetween(justBeforeTop, out(member)) })
	start := widestGap(len(slots), func(i int) geom.Point { return out(slots[i]) })
	if turnBetween(out(slots[(start+len(slots)-1)%len(slots)]), out(slots[start])) < surrounding {
		slices.Reverse(slots)
	} else {
		slots = slices.Concat(slots[start:], slots[:start])
		if reading(out(slots[0])) > reading(out(slots[len(slots)-1])) {
			slices.Reverse(slots)
		}
	}
	var points []geom.Point
	var sources []int
	for _, v := range slices.Concat(slots...) {
		points, sources = append(points, at[v]), append(sources, from[v])
	}
	for i, v := range slices.Concat(f.members...) {
		at[v], from[v] = points[i], sources[i]
	}
}
