package readable

// This file starts from the grid layouts, which draw every IC-plane graph.

import (
	"context"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/arrange"
	"icconv/internal/augment"
	"icconv/internal/exact"
	"icconv/layout"
)

// firstEmbedding returns the part's embedding, with the sides of its kites moved beside their crossings
// unless its rotation is to be kept and can be.
func (c *part) firstEmbedding(l *lane) *icplanar.Embedding {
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
			if l.canBeStraight(g) {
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

func (l *lane) isCramped(c *candidate) bool {
	l.settle(c, 0, 0)
	return l.field.tightest < 0.2
}

// keeps reports whether c has the rotation of other, and its outer face if that is fixed.
func (c *candidate) keeps(other *candidate, p *part) bool {
	var f faces
	f.trace(other.g)
	return slices.Equal(c.g.next, other.g.next) && (p.free.outer || f.of[c.g.outer] == f.of[other.g.outer])
}

// fromGrid returns the right-angle grid drawing as a candidate, or nil if float64 cannot hold it.
func (l *lane) fromGrid(seed uint64) (*candidate, error) {
	p := l.part
	drawing, err := layout.RAC(context.WithoutCancel(l.ctx), &p.embedding, layout.Options{Seed: seed})
	if err != nil {
		return nil, err
	}
	if w, h := drawing.Points.Extent(); max(w.BitLen(), h.BitLen()) > 50 {
		return nil, nil
	}
	drawn := icplanar.Embedding{Rotation: make([][]int, p.n)}
	for v, around := range p.embedding.Rotation {
		drawn.Rotation[v] = slices.Clone(around)
	}
	exact.SortAround(drawing.Points, drawn.Rotation)
	at := drawing.Points.InUnitSquare()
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
	return &candidate{g: g, at: at}, nil
}

// lastResort only enlarges the grid drawing until the boxes fit.
func (c *part) lastResort(ctx context.Context, p *arrange.Problem, l *lane) ([]geom.Point, error) {
	start, err := l.fromGrid(p.Seed)
	if err != nil {
		return nil, err
	}
	if start != nil {
		l.field.boxes, l.field.scale = true, 1
		l.field.prepare(start.g, start.at)
		for factor := l.spread(start) * c.unit; factor < farthest; factor *= 4 {
			at := slices.Clone(start.at[:c.n])
			if zoom(at, factor); c.certify(p, at, start.g.crossings()) {
				return at, nil
			}
		}
	}
	return nil, ErrTooLarge
}
