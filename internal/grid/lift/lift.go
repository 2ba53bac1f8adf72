// Package lift is the paper's RAC-drawer (Theorem 2). It builds a drawing vertex by vertex on a contour, as de
// Fraysseix, Pach and Pollack do. The last corner d of a kite finds the others on the contour as b, a, c: it lifts
// b and c to one height and moves itself above a, so that one crossing edge is horizontal and the other vertical.
//
// An order that works need not exist, and a lift cannot always be repaired, so an attempt may fail.
package lift

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"icconv/internal/grid/augment"
	"icconv/internal/grid/exact"
	"icconv/internal/planar/plane"
)

// maxBits stops an attempt whose coordinates run away.
const maxBits = 1 << 14

var one = big.NewInt(1)

type drawer struct {
	s       *augment.Skeleton
	x, y    []*big.Int // nil until placed
	contour []int
	right   []int     // by vertex: its right neighbour on the contour, or −1
	faces   [][]*face // by vertex
	column  []int     // by vertex: the other end of its vertical crossing edge, or −1
	row     []int     // likewise horizontal
	order   []int
	steps   *int64

	seen  []int32
	stamp int32
	set   []int
}

// A face is a counter-clockwise triangle.
type face [3]int

// Draw makes one attempt on s, which must be triangulated or filled, with no kite on its outer triangle.
// It returns the points and the order in which they were placed, or nil. It counts down steps.
func Draw(ctx context.Context, s *augment.Skeleton, random *rand.Rand, steps *int64) (points []exact.Point, order []int) {
	n := s.Vertices()
	none := func() []int { return slices.Repeat([]int{-1}, n) }
	d := drawer{s: s, x: make([]*big.Int, n), y: make([]*big.Int, n), faces: make([][]*face, n),
		right: none(), column: none(), row: none(), seen: make([]int32, n), steps: steps}
	base := s.Outer
	for range random.IntN(3) {
		base = s.FaceNext(base)
	}
	left, right, apex := s.To(base), s.From(base), s.To(s.FaceNext(base))
	d.contour, d.order, d.right[left] = []int{left, right}, []int{left, right}, right
	d.x[left], d.y[left], d.x[right], d.y[right] = big.NewInt(0), big.NewInt(0), big.NewInt(1), big.NewInt(0)
	rank := random.Perm(n)
	for len(d.order) < n {
		v, fan := d.next(apex, rank)
		if v < 0 || *steps < 0 || ctx.Err() != nil || !d.place(v, fan) || d.y[v].BitLen() > maxBits {
			return nil, nil
		}
	}
	points = make([]exact.Point, n)
	for v := range points {
		points[v] = exact.Point{d.x[v], d.y[v]}
	}
	return points, d.order
}

func (d *drawer) placed(v int) bool { return d.x[v] != nil }

// next chooses a vertex that can go on the contour, and returns its neighbours there from left to right.
// It finishes kites before it starts new ones, as lifts go wrong when much is built beside them.
func (d *drawer) next(apex int, rank []int) (best int, fan []int) {
	best, bestScore := -1, -1
	for _, u := range d.contour[:len(d.contour)-1] {
		h := d.s.Find(u, d.right[u])
		v := d.s.To(d.s.Next(h))
		*d.steps -= 4
		if d.placed(v) || v == apex && len(d.order) < len(d.x)-1 {
			continue
		}
		if score := d.urgency(v)*len(rank) + rank[v]; score > bestScore {
			if below := d.fan(v); below != nil {
				best, bestScore, fan = v, score, below
			}
		}
	}
	return best, fan
}

func (d *drawer) urgency(v int) int {
	side := d.s.Side(v)
	if side == plane.None {
		return 1
	}
	corners := 0
	for h := range d.s.Face(side) {
		if d.placed(d.s.From(h)) {
			corners++
		}
	}
	return 2 * corners
}

// fan returns v's placed neighbours if they are a stretch of the contour, and nil otherwise. If v closes a kite,
// the opposite corner is among them: this is the paper's flip of the diagonal towards a kite's last corner.
func (d *drawer) fan(v int) []int {
	s := d.s
	covers := func(h plane.Half) bool { // whether the face on the left of h is ready to be closed
		from, to := s.To(h), s.To(s.Next(h))
		if s.InKite(h) {
			return d.right[from] == s.Opposite(v) && d.right[s.Opposite(v)] == to
		}
		return d.right[from] == to
	}
	start, neighbours := plane.None, 0
	for h := range s.Around(v) {
		if *d.steps--; d.placed(s.To(h)) {
			if neighbours++; !covers(s.Prev(h)) {
				start = h
			}
		}
	}
	if start == plane.None {
		return nil
	}
	fan := []int{s.To(start)}
	for h := start; covers(h); h = s.Next(h) {
		if s.InKite(h) {
			fan = append(fan, s.Opposite(v))
			neighbours++
		}
		fan = append(fan, s.To(s.Next(h)))
	}
	if len(fan) != neighbours || len(fan) < 2 {
		return nil
	}
	return fan
}

func (d *drawer) place(v int, fan []int) bool {
	l, r := fan[0], fan[len(fan)-1]
	under := slices.Index(fan, d.s.Opposite(v))
	if under >= 0 && (under == 0 || under == len(fan)-1 || !d.level(fan[under-1], fan[under], fan[under+1])) {
		return false
	}
	d.stretch(l, one)
	d.stretch(fan[len(fan)-2], one)
	x := new(big.Int)
	if under >= 0 {
		x.Set(d.x[fan[under]])
		d.column[v], d.column[fan[under]] = fan[under], v
	} else {
		// Where the lines of slope ±1 through l and r meet, as far as that is between them.
		x.Add(d.x[l], d.x[r]).Add(x, d.y[r]).Sub(x, d.y[l]).Rsh(x, 1)
		if x.Cmp(d.x[r]) >= 0 {
			x.Sub(d.x[r], one)
		}
		if x.Cmp(d.x[l]) <= 0 {
			x.Add(d.x[l], one)
		}
		if x.Cmp(d.x[r]) >= 0 {
			return false
		}
	}
	d.x[v], d.y[v] = x, d.lowestInSight(x, fan)
	for i, u := range fan[:len(fan)-1] {
		d.addFace(face{u, fan[i+1], v})
		d.right[u] = -1
	}
	if under >= 0 {
		d.addFace(face{fan[under-1], fan[under], fan[under+1]})
	}
	at := slices.Index(d.contour, l)
	d.contour = slices.Replace(d.contour, at+1, at+len(fan)-1, v)
	d.right[l], d.right[v], d.order = v, r, append(d.order, v)
	d.flatten(l)
	d.flatten(v)
	return true
}

func (d *drawer) addFace(f face) {
	for _, v := range f {
		d.faces[v] = append(d.faces[v], &f)
	}
}

// lowestInSight returns the least height at x that is above all of fan and above the line of each of its edges.
func (d *drawer) lowestInSight(x *big.Int, fan []int) *big.Int {
	lowest := new(big.Int).Set(d.y[fan[0]])
	var run, rise, line big.Int
	for i, u := range fan[:len(fan)-1] {
		w := fan[i+1]
		line.Mul(line.Sub(x, d.x[u]), rise.Sub(d.y[w], d.y[u]))
		line.Add(line.Div(&line, run.Sub(d.x[w], d.x[u])), d.y[u])
		for _, y := range [2]*big.Int{&line, d.y[w]} {
			if y.Cmp(lowest) > 0 {
				lowest.Set(y)
			}
		}
	}
	return lowest.Add(lowest, one)
}

// level lifts b and c to one height above a, and repairs the triangles that this turns over. That covers the paper's
// three cases: a may be the lowest, the middle or the highest of the three.
func (d *drawer) level(b, a, c int) bool {
	height := new(big.Int).Add(d.y[a], one)
	for _, v := range [2]int{b, c} {
		if d.y[v].Cmp(height) > 0 {
			height.Set(d.y[v])
		}
	}
	var lifted []int
	for _, v := range [2]int{b, c} {
		by := new(big.Int).Sub(height, d.y[v])
		if by.Sign() == 0 {
			continue
		}
		for _, u := range d.riders(v, v == b) {
			d.y[u].Add(d.y[u], by)
			lifted = append(lifted, u)
		}
	}
	if d.y[b].Cmp(d.y[c]) != 0 || d.y[a].Cmp(d.y[b]) >= 0 {
		return false
	}
	d.row[b], d.row[c] = c, b
	for _, u := range lifted {
		for _, f := range d.faces[u] {
			if !d.repair(f) {
				return false
			}
		}
	}
	for _, u := range lifted {
		if at := slices.Index(d.contour, u); at > 0 && at < len(d.contour)-1 {
			d.flatten(d.contour[at-1])
			d.flatten(u)
		}
	}
	return true
}

// riders returns v and what was built on top of it on one side, which the paper takes down and puts back after a lift.
func (d *drawer) riders(v int, leftSide bool) []int {
	d.begin(v)
	for i := 0; i < len(d.set); i++ {
		u := d.set[i]
		d.include(d.row[u])
		for _, f := range d.faces[u] {
			for _, w := range f {
				if d.y[w].Cmp(d.y[u]) > 0 && (u != v || d.x[w].Cmp(d.x[u]) < 0 == leftSide) {
					d.include(w)
				}
			}
		}
	}
	return d.set
}
