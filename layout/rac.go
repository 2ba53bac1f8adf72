package layout

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/grid/augment"
	"icconv/internal/grid/circles"
	"icconv/internal/grid/exact"
	"icconv/internal/grid/relax"
	"icconv/internal/grid/snap"
)

// RAC draws e with every crossing exactly square. It works for every IC-plane graph, by a circle pattern, which it
// then compacts. Some graphs need exponential area (Theorem 3), so coordinates can be of any length.
func RAC(ctx context.Context, e *icplanar.Embedding, opts Options) (*Drawing, error) {
	return draw(ctx, e, opts, exact.Right, byCircles)
}

// The most vertices, helpers included, that are worth relaxing at the usual effort. Without crossings, the
// shift method is a good alternative.
const maxRelaxed, maxRelaxedPlanar = 50_000, 3000

func byCircles(ctx context.Context, e *icplanar.Embedding, s *augment.Skeleton, opts Options) (*piece, error) {
	if len(e.Crossings) == 0 && s.Vertices() > maxRelaxedPlanar && !opts.Construction {
		return byShifts(ctx, e, s, opts)
	}
	plain := s.Clone()
	if len(e.Outer) == 0 {
		s.CentreOuter()
	}
	s.Fill()
	pattern, err := circles.Solve(ctx, s)
	if err != nil {
		return nil, err
	}
	least := 1.0
	if opts.Construction {
		least = 16 // or the circles would visibly fail to touch
	}
	grid, radius, err := pattern.Round(ctx, least)
	if err != nil {
		return nil, err
	}
	best, err := checked(e, &piece{skeleton: s, grid: grid}, exact.Right)
	if err != nil {
		return nil, err
	}
	if opts.Construction {
		best.radii = radii(pattern, radius)
		return best, nil
	}
	compacting := ctx
	if !opts.Deadline.IsZero() {
		var stop context.CancelFunc
		compacting, stop = context.WithDeadline(ctx, opts.Deadline)
		defer stop()
	}
	if mesh, at := relaxed(compacting, s, pattern, opts); mesh != nil && compacting.Err() == nil && mesh.IsSquare(at) {
		best = smaller(best, snapped(compacting, e, s, at, exact.Right))
	}
	if len(e.Crossings) == 0 && best.area().Cmp(big.NewInt(16*int64(s.Inputs)*int64(s.Inputs))) > 0 {
		return byShifts(ctx, e, plain, opts)
	}
	return best, nil
}

func radii(p *circles.Pattern, smallest float64) []*big.Float {
	radii, unit := make([]*big.Float, len(p.LogRadius)), slices.Min(p.LogRadius)
	for v, log := range p.LogRadius {
		whole, fraction := math.Modf((log - unit) / math.Ln2)
		radii[v] = new(big.Float).SetMantExp(big.NewFloat(smallest*math.Exp2(fraction)), int(whole))
	}
	return radii
}

func relaxRounds(s *augment.Skeleton, opts Options) int {
	return int(min(10+3*math.Sqrt(float64(s.Vertices())), 2e5/float64(s.Vertices())) * min(opts.effort(), 1000))
}

// relaxed returns an evened-out drawing of s, or nil if that is too large.
func relaxed(ctx context.Context, s *augment.Skeleton, p *circles.Pattern, opts Options) (*relax.Mesh, []geom.Point) {
	if float64(s.Vertices()) > maxRelaxed*max(1, opts.effort()) || ctx.Err() != nil {
		return nil, nil
	}
	mesh, at := relax.New(s), relax.Start(s, p)
	mesh.Square(ctx, at, int(relax.Rounds*min(opts.effort(), 1000)))
	return mesh, at
}

// snapped puts a drawing of s on a coarse grid, or returns nil.
func snapped(ctx context.Context, e *icplanar.Embedding, s *augment.Skeleton, at []geom.Point, angle exact.Angle) *piece {
	task := snap.Task{At: at[:s.Inputs], Edges: e.Graph().Edges, Crossings: e.Crossings, Angle: angle}
	// Rounding could slip a leaf past a neighbouring edge.
	task.Accept = func(points [][2]int64) bool { return len(s.Rerouted) > 0 || keepsRotation(e, geom.NewGrid(points)) }
	if points := snap.Coarsest(ctx, task); points != nil {
		return &piece{skeleton: s, grid: geom.NewGrid(points)}
	}
	return nil
}

func keepsRotation(e *icplanar.Embedding, grid *geom.Grid) bool {
	drawn := make([][]int, len(e.Rotation))
	for v, around := range e.Rotation {
		drawn[v] = slices.Clone(around)
	}
	exact.SortAround(grid, drawn)
	return slices.EqualFunc(drawn, e.Rotation, slices.Equal)
}

// checked returns p if its grid is a valid drawing of e.
func checked(e *icplanar.Embedding, p *piece, angle exact.Angle) (*piece, error) {
	if err := exact.Skeleton(e, p.skeleton, p.grid, angle); err != nil {
		return nil, errors.Join(errUnverified, err)
	}
	return p, nil
}

var errUnverified = errors.New("internal error: a drawing did not pass its exact check")
