package layout

import (
	"context"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/grid/augment"
	"icconv/internal/grid/exact"
	"icconv/internal/grid/shift"
)

// Straight draws e in linear time on a grid whose sides are at most n + k, for n vertices and k crossings.
// This is Theorem 1 of Brandenburg et al., with a shift method that gives a smaller grid than theirs.
func Straight(ctx context.Context, e *icplanar.Embedding, opts Options) (*Drawing, error) {
	return draw(ctx, e, opts, exact.Any, byShifts)
}

func byShifts(_ context.Context, e *icplanar.Embedding, s *augment.Skeleton, _ Options) (*piece, error) {
	s.Triangulate()
	points, order := shift.Draw(s)
	return checked(e, &piece{skeleton: s, grid: geom.NewGrid(points), order: order}, exact.Any)
}
