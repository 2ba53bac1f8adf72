package layout

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/grid/augment"
	"icconv/internal/grid/exact"
	"icconv/internal/grid/snap"
	"icconv/internal/planar/blocks"
)

// A method draws a connected graph with at least three vertices, given its bare skeleton.
type method func(context.Context, *icplanar.Embedding, *augment.Skeleton, Options) (*piece, error)

// A piece is the drawing of one component.
type piece struct {
	vertices []int // of the whole graph; nil if they are the same
	skeleton *augment.Skeleton
	grid     *geom.Grid // the component's vertices, and then any helpers
	order    []int32
	radii    []*big.Float
}

func (p *piece) area() *big.Int {
	w, h := firstPoints(p.grid, p.skeleton.Inputs).Extent()
	return w.Mul(w.Add(w, big.NewInt(1)), h.Add(h, big.NewInt(1)))
}

// smaller returns the piece with less area. Either may be nil.
func smaller(p, q *piece) *piece {
	if p == nil || q != nil && q.area().Cmp(p.area()) < 0 {
		return q
	}
	return p
}

func firstPoints(grid *geom.Grid, n int) *geom.Grid {
	if points, ok := grid.Int64s(); ok {
		return geom.NewGrid(points[:n])
	}
	points := make([]exact.Point, n)
	for v := range points {
		points[v][0], points[v][1] = grid.At(v)
	}
	return geom.NewBigGrid(points)
}

func (o Options) effort() float64 { return cmp.Or(max(o.Effort, 0), 1) }

func draw(ctx context.Context, e *icplanar.Embedding, opts Options, angle exact.Angle, by method) (*Drawing, error) {
	// Building the skeleton of the whole validates e.
	s, err := augment.New(e)
	if err != nil {
		return nil, cmp.Or(e.Validate(), err)
	}
	if d := followSketch(ctx, e, opts, angle); d != nil {
		return d, nil
	}
	var pieces []*piece
	if s.Components == 1 {
		p, err := drawComponent(ctx, e, s, opts, by)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		pieces = append(pieces, p)
	} else if pieces, err = drawApart(ctx, e, opts, by); err != nil {
		return nil, err
	}
	d := assemble(len(e.Rotation), pieces, angle != exact.Any, opts.Construction)
	d.Rerouted, d.OuterChanged = s.Rerouted, s.OuterChanged
	d.RotationChanged = len(s.Rerouted) > 0 && !keepsRotation(e, d.Points)
	return d, nil
}

func followSketch(ctx context.Context, e *icplanar.Embedding, opts Options, angle exact.Angle) *Drawing {
	n := len(e.Rotation)
	if opts.Construction || len(opts.Sketch) != n || n > MaxSketch {
		return nil
	}
	task := snap.Task{At: opts.Sketch, Edges: e.Graph().Edges, Crossings: e.Crossings, Angle: angle}
	if len(task.Edges) == 0 {
		return nil
	}
	if angle == exact.Any {
		task.MaxSide = int64(n + len(e.Crossings))
	}
	points := snap.Coarsest(ctx, task)
	if points == nil {
		return nil
	}
	d := assemble(n, []*piece{{grid: geom.NewGrid(points)}}, false, false)
	d.RotationChanged, d.OuterChanged = !keepsRotation(e, d.Points), len(e.Outer) > 0
	return d
}

var (
	dot     = geom.NewGrid([][2]int64{{0, 0}})
	segment = geom.NewGrid([][2]int64{{0, 0}, {1, 0}})
)

func drawComponent(ctx context.Context, e *icplanar.Embedding, s *augment.Skeleton, opts Options, by method) (*piece, error) {
	switch n := len(e.Rotation); {
	case n == 1:
		return &piece{grid: dot}, nil
	case n == 2:
		return &piece{grid: segment}, nil
	case n == 4 && len(e.Crossings) == 1 && !opts.Construction:
		diamond := make([][2]int64, 4)
		for i, v := range s.Kites[0] {
			diamond[v] = [4][2]int64{{1, 0}, {2, 1}, {1, 2}, {0, 1}}[i]
		}
		return &piece{grid: geom.NewGrid(diamond)}, nil
	}
	return by(ctx, e, s, opts)
}

func drawApart(ctx context.Context, e *icplanar.Embedding, opts Options, by method) ([]*piece, error) {
	// Crossing edges keep their components together.
	linked := slices.Clone(e.Rotation)
	for _, c := range e.Crossings {
		u, v := c[0][0], c[1][0]
		linked[u], linked[v] = append(slices.Clip(linked[u]), v), append(slices.Clip(linked[v]), u)
	}
	components := blocks.Components(linked)
	parts := make([]icplanar.Embedding, len(components))
	local, partOf := make([]int, len(linked)), make([]int32, len(linked))
	for i, vertices := range components {
		for j, v := range vertices {
			local[v], partOf[v] = j, int32(i)
		}
	}
	rename := func(vertices []int) []int {
		renamed := make([]int, len(vertices))
		for i, v := range vertices {
			renamed[i] = local[v]
		}
		return renamed
	}
	for _, c := range e.Crossings {
		part := &parts[partOf[c[0][0]]]
		part.Crossings = append(part.Crossings, icplanar.Crossing{icplanar.Edge(rename(c[0][:])), icplanar.Edge(rename(c[1][:]))})
	}
	if len(e.Outer) > 0 {
		parts[partOf[e.Outer[0]]].Outer = rename(e.Outer)
	}
	effort := opts.effort()
	pieces := make([]*piece, len(components))
	for i, vertices := range components {
		// Many small components share one budget.
		opts.Effort = effort * min(1, float64(max(len(vertices), 2000))/float64(len(linked)+1))
		part := &parts[i]
		part.Rotation = make([][]int, len(vertices))
		for j, v := range vertices {
			part.Rotation[j] = rename(e.Rotation[v])
		}
		var s *augment.Skeleton
		var err error
		if len(vertices) > 2 {
			s, err = augment.New(part)
		}
		if err == nil {
			pieces[i], err = drawComponent(ctx, part, s, opts, by)
		}
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		pieces[i].vertices, *part = vertices, (icplanar.Embedding{})
		if !opts.Construction {
			pieces[i].grid, pieces[i].skeleton, pieces[i].order = firstPoints(pieces[i].grid, len(vertices)), nil, nil
		}
	}
	return pieces, nil
}
