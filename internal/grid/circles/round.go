package circles

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"icconv/geom"
	"icconv/internal/grid/exact"
	"icconv/internal/planar/plane"
)

// Round moves the centres to the coarsest integer grid it finds on which all faces stay strictly convex and all
// crossings are exactly square. It also returns the smallest radius in grid units, which is at least least.
func (p *Pattern) Round(ctx context.Context, least float64) (grid *geom.Grid, radius float64, err error) {
	r := rounder{Pattern: p, fine: p.fineCentres(), points: make([]exact.Point, len(p.LogRadius)),
		smallest: slices.Min(p.LogRadius)}
	faces := r.facesBySize()
	growth := 1.12
	if work := float64(len(faces)) * (p.Bits() + 64); work > 1e7 {
		growth = 2
	}
	for radius = least; radius < 1<<32; radius *= growth {
		r.setRadius(radius)
		valid := true
		// Small faces fail first, so a grid that is too coarse costs little.
		for i := 0; valid && i < len(faces); i++ {
			if i%256 == 0 && ctx.Err() != nil {
				return nil, 0, ctx.Err()
			}
			valid = r.convex(faces[i])
		}
		if valid {
			return geom.NewBigGrid(r.points), radius, nil
		}
	}
	return nil, 0, ErrPrecision
}

// A rounder rounds the centres to one grid, each when first needed.
type rounder struct {
	*Pattern
	fine, points []exact.Point
	smallest     float64 // log-radius
	radius       float64 // the smallest, in grid units
	factor, half big.Int // a grid point is (fine × factor + half) >> gridShift
	scratch      exact.Scratch
}

const gridShift = fineBits + 16

func (r *rounder) setRadius(radius float64) {
	clear(r.points)
	r.radius = radius
	r.factor.SetInt64(int64(math.Ldexp(radius, gridShift-fineBits)))
	r.half.Lsh(big.NewInt(1), gridShift-1)
}

func (r *rounder) facesBySize() []plane.Half {
	s := r.skeleton
	faces := slices.Clone(r.triangles)
	for _, kite := range s.Kites {
		faces = append(faces, s.Side(kite[0]))
	}
	size := make([]float64, s.Halves())
	for _, face := range faces {
		size[face] = math.Inf(1)
		for h := range s.Face(face) {
			size[face] = min(size[face], r.LogRadius[s.From(h)])
		}
	}
	slices.SortFunc(faces, func(g, h plane.Half) int { return cmp.Or(cmp.Compare(size[g], size[h]), cmp.Compare(g, h)) })
	return faces
}

func (r *rounder) convex(face plane.Half) bool {
	s := r.skeleton
	for h := range s.Face(face) {
		if r.scratch.Turn(r.at(s.From(h)), r.at(s.To(h)), r.at(s.To(s.FaceNext(h)))) <= 0 {
			return false
		}
		if !s.InKite(face) {
			break
		}
	}
	return true
}

func (r *rounder) at(v int) exact.Point {
	if r.points[v][0] == nil {
		if side := r.skeleton.Side(v); side != plane.None {
			r.squareKite(v, r.skeleton.To(side))
		} else {
			r.points[v] = r.nearest(v)
		}
	}
	return r.points[v]
}

func (r *rounder) nearest(v int) (point exact.Point) {
	for i := range point {
		x := new(big.Int).Mul(r.fine[v][i], &r.factor)
		point[i] = x.Rsh(x.Add(x, &r.half), gridShift)
	}
	return point
}

// squareKite makes one diagonal a multiple of a short integer vector and the other a multiple of its perpendicular.
// Kites share no vertex, so they do not disturb each other.
func (r *rounder) squareKite(a, b int) {
	c, d := r.skeleton.Opposite(a), r.skeleton.Opposite(b)
	dx, dy := new(big.Int).Sub(r.fine[c][0], r.fine[a][0]), new(big.Int).Sub(r.fine[c][1], r.fine[a][1])
	bits := max(dx.BitLen(), dy.BitLen())
	direction := geom.Point{X: r.scratch.Float(dx, bits), Y: r.scratch.Float(dy, bits)}.Unit()

	// The larger circle of each diagonal takes the error: half the vector along it, and the tilt across.
	moved := min(max(r.LogRadius[a], r.LogRadius[c]), max(r.LogRadius[b], r.LogRadius[d]))
	radius := r.radius * math.Exp(min(moved-r.smallest, 40))
	best, leastError := geom.Point{}, math.Inf(1)
	for vector := range exact.Approximations(direction) {
		if e := vector.Len()/(4*radius) + 2*math.Abs(vector.Unit().Cross(direction)); e < leastError {
			best, leastError = vector, e
		}
	}
	r.alignDiagonal(a, c, best)
	r.alignDiagonal(b, d, best.Left())
}

func (r *rounder) alignDiagonal(u, v int, vector geom.Point) {
	if r.LogRadius[u] > r.LogRadius[v] {
		u, v = v, u
	}
	from, to := r.nearest(u), r.nearest(v)
	step := exact.Point{big.NewInt(int64(vector.X)), big.NewInt(int64(vector.Y))}
	norm := int64(vector.Dot(vector))
	count := big.NewInt(norm / 2)
	for i, x := range to {
		count.Add(count, x.Mul(x.Sub(x, from[i]), step[i]))
	}
	count.Div(count, big.NewInt(norm))
	for i, x := range to {
		x.Add(from[i], x.Mul(count, step[i]))
	}
	r.points[u], r.points[v] = from, to
}
