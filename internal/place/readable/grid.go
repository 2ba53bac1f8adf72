package readable

// This file has the starts that work for every IC-plane graph.

import (
	"context"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/grid/augment"
	"icconv/internal/grid/circles"
	"icconv/internal/grid/exact"
	"icconv/internal/grid/relax"
	"icconv/internal/place/arrange"
	"icconv/layout"
)

// firstEmbedding returns the part's embedding, with the sides of its kites moved beside their crossings
// unless its rotation is to be kept and can be.
func (c *part) firstEmbedding(w *worker) *icplanar.Embedding {
	e := &c.embedding
	if len(e.Crossings) == 0 {
		return e
	}
	if !c.free.rotation {
		g := c.mapOf(e)
		outers := []int{g.outer}
		if c.free.outer {
			outers = findBlocks(g).largestFaces(30)
		}
		for _, g.outer = range outers {
			if w.canBeStraight(g) {
				return e
			}
		}
	}
	moved := &icplanar.Embedding{Rotation: augment.WithEmptyKites(e), Crossings: e.Crossings}
	if moved.SetOuter(e.Outer) != nil {
		c.free.outer = true
	}
	return moved
}

// tightest returns c's least clearance, as a share of the wanted one.
func (w *worker) tightest(c *candidate) float64 {
	w.settle(c, 0, 0)
	return w.field.tightest
}

// keeps reports whether c has the rotation of other, and its outer face if that is fixed.
func (c *candidate) keeps(other *candidate, p *part) bool {
	var f faces
	f.trace(other.g)
	return slices.Equal(c.g.next, other.g.next) && (p.free.outer || f.of[c.g.outer] == f.of[other.g.outer])
}

// fromMesh returns an evened-out drawing of the part with all its faces filled with triangles, or nil.
func (w *worker) fromMesh() *candidate {
	p := w.part
	s, err := augment.New(&p.embedding)
	if err != nil {
		return nil
	}
	if len(p.embedding.Outer) == 0 {
		s.CentreOuter()
	}
	s.Fill()
	pattern, _ := circles.Solve(w.ctx, s) // there is another start without it
	at := relax.Start(s, pattern)
	relax.New(s).Square(w.ctx, at, relax.Rounds)
	box := geom.Bounds(at[:p.n]...)
	fine := (1 << 50) / max(box.Size().W, box.Size().H)
	points := make([][2]int64, p.n)
	for v := range points {
		q := at[v].Sub(box.Min).Scale(fine)
		points[v] = [2]int64{int64(q.X), int64(q.Y)}
	}
	return w.fromGrid(geom.NewGrid(points))
}

// fromGrid turns a valid drawing with the part's crossings into a candidate.
func (w *worker) fromGrid(grid *geom.Grid) *candidate {
	p := w.part
	drawn := icplanar.Embedding{Rotation: make([][]int, p.n)}
	for v, around := range p.embedding.Rotation {
		drawn.Rotation[v] = slices.Clone(around)
	}
	exact.SortAround(grid, drawn.Rotation)
	at := grid.InUnitSquare()
	for _, x := range p.embedding.Crossings {
		a, c, b, d := at[x[0][0]], at[x[0][1]], at[x[1][0]], at[x[1][1]]
		if c.Sub(a).Cross(d.Sub(b)) < 0 {
			x[1] = icplanar.Edge{x[1][1], x[1][0]}
		}
		drawn.Crossings, at = append(drawn.Crossings, x), append(at, a.Lerp(c, b.Sub(a).Cross(d.Sub(b))/c.Sub(a).Cross(d.Sub(b))))
	}
	g := p.mapOf(&drawn)
	// Outside the leftmost vertex is the left of its edge that points most upwards.
	leftmost := 0
	for v := range p.n {
		if at[v].X < at[leftmost].X || at[v].X == at[leftmost].X && at[v].Y < at[leftmost].Y {
			leftmost = v
		}
	}
	g.outer = slices.Index(g.tail, leftmost)
	for _, d := range g.around(nil, g.outer, g.outer) {
		if at[g.head(g.outer)].Sub(at[leftmost]).Cross(at[g.head(d)].Sub(at[leftmost])) > 0 {
			g.outer = d
		}
	}
	p.normalise(at)
	c := &candidate{g: g, at: at, scale: 1}
	if growth := min(0.1/w.tightest(c), float64(p.n)/10); growth > 1 {
		c.scale = growth
		zoom(at, growth)
	}
	return c
}

// lastResort only enlarges the even mesh, or else the exact right-angle drawing, until the boxes fit.
func (c *part) lastResort(ctx context.Context, p *arrange.Problem, w *worker, mesh *candidate) ([]geom.Point, error) {
	enlarged := func(start *candidate) []geom.Point {
		w.field.boxes, w.field.scale = true, start.scale
		w.field.prepare(start.g, start.at)
		for factor, tries := w.spread(start)*c.unit, 0; tries < 4; factor, tries = 4*factor, tries+1 {
			at := slices.Clone(start.at[:c.n])
			zoom(at, factor)
			if c.certify(p, at, start.g.crossings()) {
				return at
			}
		}
		return nil
	}
	if mesh != nil {
		square(mesh, false)
		if at := enlarged(mesh); at != nil {
			return at, nil
		}
	}
	deadline, _ := ctx.Deadline()
	drawing, err := layout.RAC(context.WithoutCancel(ctx), &c.embedding, layout.Options{Seed: p.Seed, Deadline: deadline})
	if err != nil {
		return nil, err
	}
	if width, height := drawing.Points.Extent(); max(width.BitLen(), height.BitLen()) <= 50 {
		if at := enlarged(w.fromGrid(drawing.Points)); at != nil {
			return at, nil
		}
	}
	return nil, ErrTooLarge
}
