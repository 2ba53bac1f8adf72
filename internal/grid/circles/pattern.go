// Package circles draws a completed skeleton with right-angled crossings, by a circle pattern.
//
// Each vertex is the centre of a circle. Neighbours' circles touch, except along a kite's sides, where they meet
// at right angles. A kite's four circles then pass through one point, in which its diagonals cross squarely.
// Kites share no vertex, so the pattern exists by the Andreev–Thurston theorem.
package circles

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"icconv/internal/grid/augment"
	"icconv/internal/numeric/sparse"
	"icconv/internal/planar/plane"
)

// ErrPrecision means that float64 did not suffice to find the pattern.
var ErrPrecision = errors.New("the circle pattern did not converge")

// A Pattern is the circle pattern of a skeleton in which the three outer circles have radius 1.
type Pattern struct {
	// LogRadius is the natural logarithm of each vertex's radius; radii themselves may be too small for float64.
	LogRadius []float64

	skeleton  *augment.Skeleton
	triangles []plane.Half
	angle     []float64 // by corner
	weight    []float64 // by edge
	excess    []float64 // by vertex
}

// Solve finds the pattern of s, which must be triangulated or filled, by Newton's method.
// The excess angles are the gradient of a convex function whose Hessian is a weighted Laplacian.
func Solve(ctx context.Context, s *augment.Skeleton) (*Pattern, error) {
	const maxSteps, perfect, adequate = 300, 1e-12, 1e-6
	n := s.Vertices()
	p := &Pattern{skeleton: s, LogRadius: make([]float64, n), excess: make([]float64, n),
		angle: make([]float64, s.Halves()), weight: make([]float64, s.Halves().Edge())}
	p.listTriangles()
	laplacian := newLaplacian(s)
	step, trial := make([]float64, n), make([]float64, n)
	p.measure(p.LogRadius)
	previous := math.Inf(1)
	for range maxSteps {
		worst := 0.0
		for _, excess := range p.excess {
			worst = max(worst, math.Abs(excess))
		}
		if worst < perfect || worst < adequate && worst > previous/2 {
			return p, nil
		}
		// Close to the solution the last factorisation still serves.
		if worst > 1e-3 || worst > previous/16 {
			if err := laplacian.factor(ctx, p.weight); err != nil {
				return nil, err
			}
		}
		previous = worst
		copy(step, p.excess)
		laplacian.system.Solve(step)
		p.advance(step, trial)
	}
	return nil, ErrPrecision
}

func (p *Pattern) listTriangles() {
	s := p.skeleton
	for face, length := range s.Faces() {
		inner := length == 3
		for h := range s.Face(face) {
			if inner = inner && h != s.Outer; s.InKite(h.Twin()) {
				face = h
			}
		}
		if inner {
			p.triangles = append(p.triangles, face)
		}
	}
}

// advance moves the radii along step, but not so far that the linear model fails or the minimum is far overshot.
func (p *Pattern) advance(step, trial []float64) {
	s, length := p.skeleton, 1.0
	for h := plane.Half(0); h < s.Halves(); h += 2 {
		u, v := s.From(h), s.To(h)
		// Radii that already differ widely hardly feel each other, so their gap may double.
		length = min(length, (2+math.Abs(p.LogRadius[u]-p.LogRadius[v]))/math.Abs(step[u]-step[v]))
	}
	descent := floats.Dot(p.excess, step)
	for range 8 {
		floats.AddScaledTo(trial, p.LogRadius, length, step)
		if p.measure(trial); floats.Dot(p.excess, step) > -descent/2 {
			break
		}
		length /= 2
	}
	copy(p.LogRadius, trial)
}

// A laplacian is the Hessian, with the rows of the outer vertices cut loose.
type laplacian struct {
	skeleton              *augment.Skeleton
	system                *sparse.System
	edges                 []int
	diagonal, offDiagonal []float64
}

func newLaplacian(s *augment.Skeleton) *laplacian {
	l := &laplacian{skeleton: s, diagonal: make([]float64, s.Vertices())}
	fixed := make([]bool, s.Vertices())
	for h := range s.Face(s.Outer) {
		fixed[s.From(h)] = true
	}
	var pairs [][2]int32
	for h := plane.Half(0); h < s.Halves(); h += 2 {
		if u, v := s.From(h), s.To(h); s.Attached(h) && !fixed[u] && !fixed[v] {
			pairs, l.edges = append(pairs, [2]int32{int32(u), int32(v)}), append(l.edges, h.Edge())
		}
	}
	l.system, l.offDiagonal = sparse.New(s.Vertices(), pairs), make([]float64, len(pairs))
	return l
}

func (l *laplacian) factor(ctx context.Context, weight []float64) error {
	clear(l.diagonal)
	for h := range l.skeleton.Halves() {
		l.diagonal[l.skeleton.From(h)] += weight[h.Edge()]
	}
	for i, edge := range l.edges {
		l.offDiagonal[i] = -weight[edge]
	}
	return l.system.Factor(ctx, l.diagonal, l.offDiagonal)
}
