package families

import (
	"cmp"
	"math/rand/v2"

	"icconv/icplanar"
	"icconv/internal/limits"
)

// A builder collects a graph whose crossings determine its embedding.
type builder struct {
	icplanar.Graph
	crossings []icplanar.Crossing
}

func (b *builder) vertex() int {
	b.N++
	return b.N - 1
}

func (b *builder) four() [4]int { return [4]int{b.vertex(), b.vertex(), b.vertex(), b.vertex()} }

func (b *builder) path(vertices ...int) {
	for i := 1; i < len(vertices); i++ {
		b.Edges = append(b.Edges, icplanar.Edge{vertices[i-1], vertices[i]})
	}
}

func (b *builder) ring(r [4]int) { b.path(r[0], r[1], r[2], r[3], r[0]) }

func (b *builder) cross(r [4]int) {
	c := icplanar.Crossing{{r[0], r[2]}, {r[1], r[3]}}
	b.Edges, b.crossings = append(b.Edges, c[0], c[1]), append(b.crossings, c)
}

// antiprism triangulates the band between two 4-cycles, and returns its triangles.
func (b *builder) antiprism(inner, outer [4]int) (triangles [][3]int) {
	for i := range 4 {
		j := (i + 1) % 4
		b.path(inner[i], outer[i], inner[j])
		triangles = append(triangles, [3]int{inner[i], outer[i], inner[j]}, [3]int{outer[i], outer[j], inner[j]})
	}
	return triangles
}

func (b *builder) embed(outer ...int) (*icplanar.Embedding, error) {
	e, err := icplanar.Embed(b.Graph, b.crossings)
	if err != nil {
		return nil, err
	}
	return e, e.SetOuter(outer)
}

// Densest returns an IC-plane graph on n ≥ 5 vertices with ⌊13n/4⌋ − 6 edges, the most possible.
func Densest(n int, seed uint64) (*icplanar.Embedding, error) {
	if err := within("the number of vertices", n, 5, limits.Vertices); err != nil {
		return nil, err
	}
	var b builder
	kite := func() [4]int {
		k := b.four()
		b.ring(k)
		b.cross(k)
		return k
	}
	var faces [][3]int
	if first := kite(); n >= 8 {
		faces = b.antiprism(first, kite())
	} else {
		apex := b.vertex()
		for i, v := range first {
			b.path(apex, v)
			faces = append(faces, [3]int{apex, v, first[(i+1)%4]})
		}
	}
	for random := rand.New(rand.NewPCG(seed, 5)); b.N < n; {
		at := random.IntN(len(faces))
		u, v, w := faces[at][0], faces[at][1], faces[at][2]
		if n-b.N >= 4 {
			k := kite()
			b.path(k[0], u, k[1], v, k[2], w, k[3], u)
			faces[at] = [3]int{u, k[0], k[1]}
			faces = append(faces, [3]int{u, v, k[1]}, [3]int{v, k[1], k[2]}, [3]int{v, w, k[2]}, [3]int{w, k[2], k[3]},
				[3]int{w, u, k[3]}, [3]int{u, k[3], k[0]})
		} else {
			hub := b.vertex()
			b.path(u, hub, v)
			b.path(hub, w)
			faces[at] = [3]int{u, v, hub}
			faces = append(faces, [3]int{v, w, hub}, [3]int{w, u, hub})
		}
	}
	return b.embed()
}

// Quadratic returns k nested triangles with a path of two edges beside every edge, which keeps that edge from being
// crossed by another of its kind. Every IC-planar straight-line grid drawing of it needs quadratic area (Theorem 1).
func Quadratic(k int) (*icplanar.Embedding, error) {
	if err := within("the number of triangles", k, 1, limits.Vertices/9); err != nil {
		return nil, err
	}
	b := builder{Graph: icplanar.Graph{N: 3 * k}}
	doubled := func(u, v int) { b.path(u, v, b.vertex(), u) }
	for v := range 3 * k {
		if doubled(v, v/3*3+(v+1)%3); v >= 3 {
			doubled(v, v-3)
		}
	}
	return b.embed()
}

// Exponential returns G_k, which has 8k vertices. Its right-angle drawings need exponential area (Theorem 3).
func Exponential(k int) (*icplanar.Embedding, error) {
	if err := within("k", k, 1, limits.Vertices/8); err != nil {
		return nil, err
	}
	var b builder
	inner := b.four()
	b.ring(inner)
	b.cross(inner)
	for {
		outer := b.four()
		b.ring(outer)
		if b.antiprism(inner, outer); b.N == 8*k {
			return b.embed(outer[:]...)
		}
		// Two opposite sides each get a kite, and the next level turns by a quarter.
		old := [4]int{outer[1], outer[2], outer[3], outer[0]}
		inner = b.four()
		b.ring(inner)
		for i := range 4 {
			b.path(old[i], inner[i])
		}
		b.cross([4]int{old[0], old[3], inner[3], inner[0]})
		b.cross([4]int{old[1], old[2], inner[2], inner[1]})
		b.path(inner[0], old[1])
		b.path(inner[2], old[3])
	}
}

// Mesh returns a grid with rows × columns kites in every other cell, above a row of vertices that no crossing uses.
// Its rotation admits just these crossings (Theorem 5).
func Mesh(rows, columns int) (*icplanar.Embedding, error) {
	if err := within("the number of rows", rows, 1, limits.Vertices/6); err != nil {
		return nil, err
	}
	if err := within("the number of columns", columns, 1, limits.Vertices/(4*rows+2)); err != nil {
		return nil, err
	}
	width, height := 2*columns, 2*rows+1
	e := &icplanar.Embedding{Rotation: make([][]int, width*height)}
	for v := range e.Rotation {
		x, y := v%width, v/width
		if x%2 == 0 && y%2 == 1 {
			e.Crossings = append(e.Crossings, icplanar.Crossing{{v, v + width + 1}, {v + 1, v + width}})
		}
		for _, step := range [8][2]int{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}} {
			u, w := x+step[0], y+step[1]
			if u >= 0 && u < width && w >= 0 && w < height && (u == x || w == y || min(u, x)%2 == 0 && min(w, y)%2 == 1) {
				e.Rotation[v] = append(e.Rotation[v], w*width+u)
			}
		}
	}
	v := 0
	for _, side := range [4][2]int{{width - 1, 1}, {height - 1, width}, {width - 1, -1}, {height - 1, -width}} {
		for range side[0] {
			e.Outer, v = append(e.Outer, v), v+side[1]
		}
	}
	return e, e.Validate()
}

// Reduction returns a graph that is IC-planar exactly if g is 1-planar (Theorem 4). Each edge becomes a link between
// two triangles, one at each end. With n vertices in g, edge i adds the vertices n + 4i to n + 4i + 3: the link's end
// and the third corner at the edge's first end, and then at its second.
func Reduction(g icplanar.Graph) (icplanar.Graph, error) {
	if err := within("the number of vertices made", g.N+4*len(g.Edges), 0, limits.Vertices); err != nil {
		return icplanar.Graph{}, err
	}
	b := builder{Graph: icplanar.Graph{N: g.N}}
	for _, e := range g.Edges {
		added := b.four()
		b.path(added[0], added[1], e[0], added[0], added[2], added[3], e[1], added[2])
	}
	return b.Graph, nil
}

// Complete returns K_n.
func Complete(n int) (icplanar.Graph, error) {
	g := icplanar.Graph{N: n}
	if err := within("the number of vertices", n, 1, 4000); err != nil {
		return g, err
	}
	for v := range n {
		for u := range v {
			g.Edges = append(g.Edges, icplanar.Edge{u, v})
		}
	}
	return g, nil
}

// Bipartite returns K_{a,b}, with the a vertices first.
func Bipartite(a, b int) (icplanar.Graph, error) {
	g := icplanar.Graph{N: a + b}
	if err := cmp.Or(within("the first side", a, 1, limits.Vertices/2),
		within("the second side", b, 1, min(limits.Vertices/2, limits.Edges/max(a, 1)))); err != nil {
		return g, err
	}
	for u := range a {
		for v := range b {
			g.Edges = append(g.Edges, icplanar.Edge{u, a + v})
		}
	}
	return g, nil
}
