package readable

import (
	"math"
	"slices"

	"icconv/geom"
)

// carry returns the drawing at as it roughly is after the move that led to g. It may be tangled.
func carry(g *planeMap, at []geom.Point, mv move) []geom.Point {
	hint := make([]geom.Point, g.vertices())
	copy(hint, at)
	pivot := hint[mv.u]
	switch mv.kind {
	case flipped:
		axis := hint[mv.v].Sub(pivot).Unit()
		for _, v := range mv.side {
			p := turned(hint[v].Sub(pivot), mirrored(axis))
			hint[v] = pivot.Add(turned(geom.Point{X: p.X, Y: -0.8 * p.Y}, axis))
		}
	case rehung:
		toward := func(d int) geom.Point { return hint[g.head(d)].Sub(pivot).Unit() }
		from := toward(mv.first).Add(toward(mv.last)).Unit()
		to := bisector(toward(g.prev[mv.first]), toward(g.next[mv.last]))
		for _, v := range mv.side {
			p := turned(hint[v].Sub(pivot), mirrored(from))
			if mv.mirrored {
				p = mirrored(p)
			}
			hint[v] = pivot.Add(turned(geom.Point{X: 0.6 * p.X, Y: 0.4 * p.Y}, to))
		}
	case rerouted:
		for j := range g.crossings() {
			ends := g.ends(j)
			hint[g.n+j] = nearCrossing(hint[ends[0]], hint[ends[2]], hint[ends[1]], hint[ends[3]])
		}
	}
	return hint
}

// bisector halves the counter-clockwise turn between two unit vectors.
func bisector(from, to geom.Point) geom.Point {
	if from == to {
		return from.Scale(-1)
	}
	return from.Sub(to).Left().Unit()
}

// nearCrossing returns where the segments ac and bd cross, or a point between them.
func nearCrossing(a, c, b, d geom.Point) geom.Point {
	u, v := c.Sub(a), d.Sub(b)
	s, t := 0.5, 0.5
	if det := u.Cross(v); det != 0 {
		s, t = b.Sub(a).Cross(v)/det, b.Sub(a).Cross(u)/det
	}
	return a.Lerp(c, min(max(s, 0.15), 0.85)).Lerp(b.Lerp(d, min(max(t, 0.15), 0.85)), 0.5)
}

// drawLike returns a valid drawing of g that follows hint wherever that is not tangled, or nil.
// Mean value weights reproduce a valid triangulation, and are positive for any other too.
// It takes time and memory quadratic in the size of g.
func (w *worker) drawLike(g *planeMap, hint []geom.Point) []geom.Point {
	f, m, n := &w.traced[0], &w.mesh, g.vertices()
	f.trace(g)
	m.reset(n, 3)
	copy(m.at, hint)
	w.joined = filled(w.joined, (n+3)*(n+3), false)
	for d, v := range g.tail {
		w.joined[v*len(m.at)+g.head(d)] = true
	}
	for face := range f.count() {
		w.polygon = w.polygon[:0]
		for _, d := range f.walk(face) {
			w.polygon = append(w.polygon, g.tail[d])
		}
		if face == f.of[g.outer] {
			w.addFrame(centroid(hint))
		}
		if !w.clipEars() {
			return nil
		}
	}
	for _, t := range m.triangles {
		for i, v := range t {
			b, c := t[(i+1)%3], t[(i+2)%3]
			toB, toC := m.at[b].Sub(m.at[v]), m.at[c].Sub(m.at[v])
			lenB, lenC := toB.Len()+1e-3, toC.Len()+1e-3
			tanHalf := min(max(math.Abs(toB.Cross(toC))/(lenB*lenC+toB.Dot(toC)), 0.03), 15)
			m.pull(v, b, tanHalf/lenB)
			m.pull(v, c, tanHalf/lenC)
		}
	}
	if !m.solve(w.ctx) {
		return nil
	}
	return slices.Clone(m.at[:n])
}

// addFrame pins a triangle round the drawing, and ties it into the outer walk in w.polygon.
func (w *worker) addFrame(centre geom.Point) {
	m, walk := &w.mesh, w.polygon
	tie, farthest := 0, -1.0
	for i, v := range walk {
		out := m.at[v].Sub(centre)
		before, after := m.at[walk[(i+len(walk)-1)%len(walk)]], m.at[walk[(i+1)%len(walk)]]
		reach := out.Len()
		if m.at[v].Sub(before).Cross(after.Sub(m.at[v])) <= 0 {
			reach *= 1.001 // of a vertex's corners, the reflex one looks outwards
		}
		if reach > farthest {
			tie, farthest = i, reach
		}
	}
	v, pin := walk[tie], m.free
	for i := range 3 {
		m.at[pin+i] = centre.Add(turned(m.at[v].Sub(centre), direction(2*math.Pi*float64(i)/3)).Scale(3.5))
		w.markJoined(pin+i, pin+(i+1)%3)
	}
	w.markJoined(v, pin)
	w.polygon = slices.Insert(walk, tie, v, pin, pin+1, pin+2, pin)
}

func (w *worker) markJoined(u, v int) {
	n := len(w.mesh.at)
	w.joined[u*n+v], w.joined[v*n+u] = true, true
}

// clipEars triangulates w.polygon, by short chords that lie inside it wherever there are any.
func (w *worker) clipEars() bool {
	m, polygon := &w.mesh, w.polygon
	corner := func(i int) [3]int {
		return [3]int{polygon[(i+len(polygon)-1)%len(polygon)], polygon[i], polygon[(i+1)%len(polygon)]}
	}
	w.earCosts = filled(w.earCosts, len(polygon), -1)
	costs := w.earCosts
	for len(polygon) > 3 {
		best := -1
		for i := range polygon {
			if costs[i] < 0 {
				costs[i] = earCost(m.at, polygon, corner(i))
			}
			if best < 0 || costs[i] < costs[best] {
				best = i
			}
		}
		ear := corner(best)
		if math.IsInf(costs[best], 1) {
			return false
		}
		if ear[0] == ear[2] || w.joined[ear[0]*len(m.at)+ear[2]] {
			costs[best] = math.Inf(1)
			continue
		}
		w.markJoined(ear[0], ear[2])
		m.triangles = append(m.triangles, ear)
		polygon, costs = slices.Delete(polygon, best, best+1), slices.Delete(costs, best, best+1)
		costs[best%len(costs)], costs[(best+len(costs)-1)%len(costs)] = -1, -1
	}
	m.triangles = append(m.triangles, corner(1))
	return true
}

func earCost(at []geom.Point, polygon []int, ear [3]int) float64 {
	const outside = 1e4
	a, b, c := at[ear[0]], at[ear[1]], at[ear[2]]
	ab, bc, ca := b.Sub(a), c.Sub(b), a.Sub(c)
	chord, area := ca.Dot(ca), ab.Cross(bc)
	if !(area > 0) {
		return outside + min(chord, outside)
	}
	for _, v := range polygon {
		p := at[v]
		if ca.Cross(p.Sub(c)) > -0.02*chord && ab.Cross(p.Sub(a)) > 0 && bc.Cross(p.Sub(b)) > 0 && v != ear[0] && v != ear[1] && v != ear[2] {
			return outside + min(chord, outside)
		}
	}
	return min(chord*(1+0.1*chord/area), outside)
}
