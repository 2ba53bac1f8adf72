package layout

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/grid/augment"
	"icconv/internal/grid/circles"
	"icconv/internal/grid/exact"
	"icconv/internal/grid/lift"
	"icconv/internal/planar/plane"
)

// RACAxis draws e so that each crossing has one horizontal and one vertical edge, or returns [ErrNoAxisDrawing].
// It tries the paper's RAC-drawer (Theorem 2), and also turning the crossings of a circle pattern upright,
// and keeps the smaller result.
func RACAxis(ctx context.Context, e *icplanar.Embedding, opts Options) (*Drawing, error) {
	return draw(ctx, e, opts, exact.Axis, byAxes)
}

func byAxes(ctx context.Context, e *icplanar.Embedding, s *augment.Skeleton, opts Options) (*piece, error) {
	if len(e.Crossings) == 0 && !opts.Construction {
		return byCircles(ctx, e, s, opts)
	}
	random := rand.New(rand.NewPCG(opts.Seed, 7))
	best := byLifts(ctx, e, s, opts, random)
	if best == nil || !opts.Construction {
		best = smaller(best, byTurning(ctx, e, s, opts, random))
	}
	if best == nil {
		return nil, ErrNoAxisDrawing
	}
	return best, nil
}

// byLifts tries the RAC-drawer with various outer faces, augmentations and orders.
func byLifts(ctx context.Context, e *icplanar.Embedding, bare *augment.Skeleton, opts Options, random *rand.Rand) (best *piece) {
	const enough = 3
	steps := int64(min(opts.effort(), 1e6) * 2e7)
	for try, found := 0, 0; found < enough && float64(try) < 60*opts.effort() && steps > 0 && ctx.Err() == nil; try++ {
		s := bare.Clone()
		steps -= int64(10 * s.Vertices())
		if try%3 == 2 {
			s.Fill()
		} else {
			s.Triangulate()
		}
		if len(e.Outer) == 0 && try > 2 {
			s.Outer = randomFace(s, random)
		}
		// This is the paper's dummy base edge: a corner of the outer triangle cannot be lifted.
		if slices.ContainsFunc(slices.Collect(s.Face(s.Outer)), func(h plane.Half) bool { return s.Opposite(s.From(h)) >= 0 }) {
			s.Enclose()
		}
		points, order := lift.Draw(ctx, s, random, &steps)
		if points == nil {
			continue
		}
		p := &piece{skeleton: s, grid: geom.NewBigGrid(points)}
		for _, v := range order {
			p.order = append(p.order, int32(v))
		}
		if p, err := checked(e, p, exact.Axis); err == nil {
			best, found = smaller(best, p), found+1
		}
	}
	return best
}

func randomFace(s *augment.Skeleton, random *rand.Rand) plane.Half {
	for {
		if h := plane.Half(random.IntN(int(s.Halves()))); s.Attached(h) && !s.InKite(h) {
			return h
		}
	}
}

// byTurning relaxes a circle pattern while it turns each crossing to the nearest axes. It needs no order,
// so it succeeds where the RAC-drawer is stuck.
func byTurning(ctx context.Context, e *icplanar.Embedding, bare *augment.Skeleton, opts Options, random *rand.Rand) *piece {
	tries := min(16, 1200/float64(bare.Vertices())) * opts.effort()
	for try := 0; float64(try) < tries && bare.Vertices() <= maxRelaxedPlanar; try++ {
		s, turn := bare.Clone(), 0.0
		if try > 0 {
			turn = random.Float64() * math.Pi / 2
		}
		if len(e.Outer) == 0 {
			if try > 0 {
				s.Outer = randomFace(s, random)
			}
			s.CentreOuter()
		}
		s.Fill()
		pattern, err := circles.Solve(ctx, s)
		if err != nil {
			return nil
		}
		if mesh, at := relaxed(ctx, s, pattern, Options{Effort: 0.5}); mesh != nil {
			mesh.Upright(ctx, at, relaxRounds(s, Options{}), turn)
			if p := snapped(ctx, e, s, at, exact.Axis); p != nil {
				return p
			}
		}
	}
	return nil
}
