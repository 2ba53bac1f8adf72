package readable

import (
	"math"
	"slices"

	"icconv/geom"
)

func direction(angle float64) geom.Point {
	sin, cos := math.Sincos(angle)
	return geom.Point{X: cos, Y: sin}
}

// turned returns p rotated by the angle of by, and scaled by its length.
func turned(p, by geom.Point) geom.Point { return p.Scale(by.X).Add(p.Left().Scale(by.Y)) }

func mirrored(p geom.Point) geom.Point { return geom.Point{X: p.X, Y: -p.Y} }

func centroid(at []geom.Point) geom.Point {
	var sum geom.Point
	for _, p := range at {
		sum = sum.Add(p)
	}
	return sum.Scale(1 / float64(len(at)))
}

// drawAfresh returns a valid drawing of g, with edges bent at their crossings, or nil if
// float64 is too coarse for it. It is as symmetric as g.
func (w *worker) drawAfresh(g *planeMap) []geom.Point {
	f, m := &w.traced[0], &w.mesh
	f.trace(g)
	if f.count() == 1 {
		return drawTree(w.part, g)
	}
	outer := f.walk(f.of[g.outer])
	hub, hubs := g.vertices(), 0
	for face := range f.count() {
		if face != f.of[g.outer] && f.size(face) > 3 {
			hubs++
		}
	}
	m.reset(hub+hubs, len(outer))
	for d := 0; d < len(g.tail); d += 2 {
		m.join(g.tail[d], g.head(d), 1/g.share(d))
	}
	for i := range outer {
		m.at[m.free+i] = direction(-2 * math.Pi * float64(i) / float64(len(outer)))
	}
	for i, d := range outer {
		pin, nextPin := m.free+i, m.free+(i+1)%len(outer)
		m.pull(g.tail[d], pin, 1)
		m.pull(g.head(d), pin, 1)
		m.triangles = append(m.triangles, [3]int{g.tail[d], g.head(d), pin}, [3]int{g.head(d), nextPin, pin})
	}
	w.visits = filled(w.visits, g.vertices(), 0)
	for face := range f.count() {
		if walk := f.walk(face); face == f.of[g.outer] {
			continue
		} else if len(walk) == 3 {
			m.triangles = append(m.triangles, [3]int{g.tail[walk[0]], g.tail[walk[1]], g.tail[walk[2]]})
		} else {
			w.fillFace(g, walk, hub)
			hub++
		}
	}
	if !m.solve(w.ctx) {
		return nil
	}
	return slices.Clone(m.at[:g.vertices()])
}

// fillFace cuts off corners until no vertex is on the face twice, and joins the rest to a hub.
// The two neighbours of such a corner are in different blocks, so no chord repeats an edge.
func (w *worker) fillFace(g *planeMap, walk []int, hub int) {
	m := &w.mesh
	// Stronger springs would pull the middle of a long side into a single point.
	weight := 12 / float64(len(walk)*len(walk))
	for _, d := range walk {
		w.visits[g.tail[d]]++
	}
	rim := w.polygon[:0]
	before := g.tail[walk[len(walk)-1]]
	for _, d := range walk {
		v, after := g.tail[d], g.head(d)
		w.visits[v]--
		if w.visits[v] == 0 {
			rim, before = append(rim, v), v
			continue
		}
		m.join(before, after, weight)
		m.triangles = append(m.triangles, [3]int{before, v, after})
	}
	for i, v := range rim {
		m.join(v, hub, weight)
		m.triangles = append(m.triangles, [3]int{v, rim[(i+1)%len(rim)], hub})
	}
	w.polygon = rim
}

// descend lists the darts of a tree that lead away from the tail of first, parents before children.
func descend(g *planeMap, first int) []int {
	darts := g.around(make([]int, 0, g.m), first, first)
	for i := 0; i < len(darts); i++ {
		if back := darts[i] ^ 1; g.next[back] != back {
			darts = g.around(darts, g.next[back], back)
		}
	}
	return darts
}

// subtreeWeights adds up own over the subtrees of a tree.
func subtreeWeights(g *planeMap, darts []int, own func(d int) float64) []float64 {
	weights := make([]float64, g.n)
	for _, d := range slices.Backward(darts) {
		weights[g.head(d)] += own(d)
		weights[g.tail[d]] += weights[g.head(d)]
	}
	return weights
}

// drawTree gives each subtree a cone of its own, as wide as its share of the leaves.
func drawTree(p *part, g *planeMap) []geom.Point {
	leaf := func(d int) float64 {
		if g.next[d^1] == d^1 {
			return 1
		}
		return 0
	}
	// With at most half of the leaves in any branch of the root, the cones are convex.
	root := slices.IndexFunc(g.next, func(d int) bool { return g.next[d] != d })
	darts := descend(g, max(root, 0))
	leaves := subtreeWeights(g, darts, leaf)
	all, first := leaves[g.tail[darts[0]]], darts[0]
	for _, d := range darts {
		if leaves[g.head(d)] > all/2 {
			first = d ^ 1
		}
	}
	darts = descend(g, first)
	leaves = subtreeWeights(g, darts, leaf)
	perLeaf := 2 * math.Pi / leaves[g.tail[first]]

	at, from := make([]geom.Point, g.n), make([]float64, g.n)
	for _, d := range darts {
		u, v := g.tail[d], g.head(d)
		from[v] = from[u]
		from[u] += leaves[v] * perLeaf
		at[v] = at[u].Add(direction((from[v] + from[u]) / 2).Scale(p.edges[d/2].length))
	}
	return at
}
