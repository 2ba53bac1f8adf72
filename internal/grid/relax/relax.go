// Package relax evens out a drawing of a completed skeleton, so that it fits a smaller grid, and can turn its
// crossings to lie along the axes.
//
// It minimises, over all triangles, the squared sides plus the inverse squared heights. The first part keeps the
// drawing small, and the second keeps any triangle from collapsing, so the drawing stays valid throughout.
// In a large mesh, a small third part keeps triangles from being thin.
package relax

import (
	"context"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/grid/augment"
	"icconv/internal/grid/circles"
	"icconv/internal/grid/shift"
	"icconv/internal/numeric/descent"
	"icconv/internal/numeric/sparse"
)

// A Mesh is a skeleton ready to be relaxed.
type Mesh struct {
	triangles []triangle
	kites     []kite
	system    *sparse.PlaneSystem
	minimizer descent.Minimizer

	thinWeight float64
}

type triangle struct {
	corners, sides [3]int32
	base, weight   float64
}

type kite struct {
	corners   [4]int
	pairs     [4][4]int32
	stiffness float64
	level     geom.Point // the axis along which to lay the diagonal between corners 0 and 2; zero for any direction
}

// largeThinWeight prices thin triangles in a large mesh. Heights alone let a long triangle go all but flat, and the
// flattest one limits every step.
const largeThinWeight = 0.003

// New prepares s, which must be triangulated or filled.
func New(s *augment.Skeleton) *Mesh {
	m := &Mesh{}
	if s.Vertices() > patternsUpTo {
		m.thinWeight = largeThinWeight
	}
	var pairs [][2]int32
	known := map[[2]int32]int32{}
	pair := func(u, v int) int32 {
		key := [2]int32{int32(min(u, v)), int32(max(u, v))}
		if _, ok := known[key]; !ok {
			known[key], pairs = int32(len(pairs)), append(pairs, key)
		}
		return known[key]
	}
	add := func(a, b, c int, weight float64) {
		for _, v := range [3]int{a, b, c} {
			if v >= s.Inputs {
				weight *= 0.3 // nobody sees a helper
			}
		}
		m.triangles = append(m.triangles,
			triangle{[3]int32{int32(a), int32(b), int32(c)}, [3]int32{pair(a, b), pair(b, c), pair(c, a)}, weight, weight})
	}
	for h, length := range s.Faces() {
		if length == 3 && h != s.Outer && s.FaceNext(h) != s.Outer && s.FacePrev(h) != s.Outer {
			add(s.From(h), s.To(h), s.From(s.FacePrev(h)), 1)
		}
	}
	for _, k := range s.Kites {
		added := kite{corners: k}
		for i := range k {
			add(k[i], k[(i+1)%4], k[(i+2)%4], 0.5)
			for j := range i {
				added.pairs[i][j] = pair(k[i], k[j])
			}
		}
		m.kites = append(m.kites, added)
	}
	m.system = sparse.NewPlane(s.Vertices(), pairs)
	return m
}

// patternsUpTo is the number of vertices beyond which a circle pattern may be a poor start: its sizes can span more
// orders of magnitude than the shift method's, and each takes many rounds to even out.
const patternsUpTo = 300

// Start returns a valid drawing of s: its circle pattern, or the shift method's if that is nil or starts better.
func Start(s *augment.Skeleton, p *circles.Pattern) []geom.Point {
	const widestSpread = 42 // bits, for float64
	shiftSpread := 1.7 * math.Log2(float64(s.Vertices()))
	if p != nil && p.Bits() < widestSpread && (s.Vertices() <= patternsUpTo || p.Bits() < shiftSpread) {
		return p.Centres()
	}
	points, _ := shift.Draw(s)
	return geom.NewGrid(points).InUnitSquare()
}

// Rounds is the usual number of rounds of [Mesh.Square].
const Rounds = 13

// Square relaxes at, in place, and leaves its crossings nearly square. It takes more than the given rounds
// as long as they gain much.
func (m *Mesh) Square(ctx context.Context, at []geom.Point, rounds int) {
	mean := 0.0
	for _, t := range m.triangles {
		_, _, area := t.measure(at)
		mean += math.Log(area) / float64(len(m.triangles))
	}
	for v := range at {
		at[v] = at[v].Scale(math.Exp(-mean / 2))
	}
	// Sizes differ so widely at first that the extremes would crush all else. So triangles start with a near equal say.
	// Stiff crossings would hold up that work, so they are made square only towards the end.
	const (
		steps, squaringFrom           = 16, 0.7
		firstStiffness, lastStiffness = 2.0, 1000
		// While a round gains more than this share of the energy, the schedule runs at a slower pace.
		settled, slowPace, slowPaceInSquaring = 0.03, 0.25, 0.06
		// Crossings that start out skewed get only this share of the stiffness at first.
		softest, softUntil = 1e-3, 0.4
	)
	skewed := !m.IsSquare(at)
	for done := 0.0; done < 1 && ctx.Err() == nil; {
		squaring := max(0, done-squaringFrom) / (1 - squaringFrom)
		stiffness := firstStiffness * math.Pow(lastStiffness/firstStiffness, squaring)
		if skewed && done < softUntil {
			stiffness *= math.Pow(softest, 1-done/softUntil)
		}
		gain := m.round(ctx, at, 1-0.6*done, stiffness, steps)
		pace := 1.0
		// From the shift method's start, skewed crossings hold back the gains long before the work is done.
		busy := gain > settled || gain > settled/10 && !m.IsSquare(at)
		if busy && squaring > 0 {
			pace = slowPaceInSquaring
		} else if busy {
			pace = slowPace
		}
		done += pace / float64(max(rounds, 1))
	}
	// A long crossing that is a degree off square may still sweep over small triangles as it is turned the rest of the way.
	const stiffening, mostStiffness = 3, 1e8
	for stiffness := float64(lastStiffness); stiffness < mostStiffness && ctx.Err() == nil; stiffness *= stiffening {
		if m.hasRoomToSquare(at) {
			break
		}
		m.round(ctx, at, 0.4, stiffness, steps)
	}
}

// hasRoomToSquare reports whether making each crossing exactly square moves its ends by little beside the lowest triangle.
func (m *Mesh) hasRoomToSquare(at []geom.Point) bool {
	const mostShare = 0.25
	lowest := math.Inf(1)
	for _, t := range m.triangles {
		_, squares, area := t.measure(at)
		lowest = min(lowest, area/math.Sqrt(squares))
	}
	return !slices.ContainsFunc(m.kites, func(k kite) bool {
		u, v := k.diagonals(at)
		// The shorter edge does most of the turning, about its middle.
		return math.Abs(k.errors(at)[0].value)*min(u.Len(), v.Len())/2 > mostShare*lowest
	})
}

// IsSquare reports whether all crossings are within a few degrees of square.
func (m *Mesh) IsSquare(at []geom.Point) bool {
	const mostOff = 0.1 // radians
	return !slices.ContainsFunc(m.kites, func(k kite) bool { return math.Abs(k.errors(at)[0].value) > mostOff })
}

// Upright turns at by the given angle from where its crossings best line up with the axes, and relaxes it so that
// they do. It may fall short.
func (m *Mesh) Upright(ctx context.Context, at []geom.Point, rounds int, turn float64) {
	var mean geom.Point
	for _, k := range m.kites {
		d, _ := k.diagonals(at)
		sin, cos := math.Sincos(4 * math.Atan2(d.Y, d.X))
		mean = mean.Add(geom.Point{X: cos, Y: sin})
	}
	sin, cos := math.Sincos(turn - math.Atan2(mean.Y, mean.X)/4)
	for v, p := range at {
		at[v] = p.Scale(cos).Add(p.Left().Scale(sin))
	}
	for round := range rounds {
		// While the pull is gentle, a crossing may still change its mind about which axis is nearest.
		for i := range m.kites {
			if u, _ := m.kites[i].diagonals(at); math.Abs(u.X) > math.Abs(u.Y) {
				m.kites[i].level = geom.Point{X: 1}
			} else {
				m.kites[i].level = geom.Point{Y: 1}
			}
		}
		m.round(ctx, at, 0.4, 0.05*math.Pow(1e6, float64(round)/float64(rounds)), 8)
	}
}

// round takes a few Newton steps. Each triangle's energy is divided by its present value to the power equality.
// It returns the share of the energy that it removed.
func (m *Mesh) round(ctx context.Context, at []geom.Point, equality, stiffness float64, steps int) (gain float64) {
	m.system.Clear()
	pressure := make([]float64, len(at))
	for i := range m.triangles {
		t := &m.triangles[i]
		sides, squares, area := t.measure(at)
		barrier := unitArea / (area * area)
		thinness := m.thinWeight * squares / area
		t.weight = t.base * math.Pow(squares*(1+barrier+thinness), -equality)
		byArea := t.weight * squares * (6*barrier + 2*thinness) / (area * area)
		for i, v := range t.corners {
			pressure[v] += t.weight * squares * (1 + barrier + thinness)
			m.system.AddSpring(t.sides[i], 2*t.weight*(1+barrier+2*thinness))
			m.system.AddOwn(v, byArea, sides[i+1].Left())
			m.system.AddMutual(t.sides[i], v, byArea, sides[i+1].Left(), sides[(i+2)%3].Left())
		}
	}
	for i := range m.kites {
		k := &m.kites[i]
		k.stiffness = 0
		for _, v := range k.corners {
			k.stiffness += stiffness * pressure[v]
		}
		for _, e := range k.errors(at) {
			for i, g := range e.gradient {
				m.system.AddOwn(int32(k.corners[i]), 2*k.stiffness, g)
				for j, h := range e.gradient[:i] {
					m.system.AddMutual(k.pairs[i][j], int32(k.corners[i]), 2*k.stiffness, g, h)
				}
			}
		}
	}
	if m.system.Factor(ctx) != nil {
		return 0
	}
	before := m.minimizer.Run(ctx, m, at, 0, 0)
	return 1 - m.minimizer.Run(ctx, m, at, steps, 1e-4)/before
}

// unitArea is the squared cross product of two sides of the triangle with least energy, whose sides are 1.
const unitArea = 0.75

// measure returns the sides, the first one twice, the sum of their squares, and twice the area.
func (t *triangle) measure(at []geom.Point) (sides [4]geom.Point, squares, area float64) {
	a, b, c := at[t.corners[0]], at[t.corners[1]], at[t.corners[2]]
	sides = [4]geom.Point{b.Sub(a), c.Sub(b), a.Sub(c), b.Sub(a)}
	return sides, sides[0].Dot(sides[0]) + sides[1].Dot(sides[1]) + sides[2].Dot(sides[2]), sides[0].Cross(sides[1])
}

func (k *kite) diagonals(at []geom.Point) (u, v geom.Point) {
	return at[k.corners[2]].Sub(at[k.corners[0]]), at[k.corners[3]].Sub(at[k.corners[1]])
}

// A residual is an angle, or its sine, that should be zero.
type residual struct {
	value    float64
	gradient [4]geom.Point
}

func (k *kite) errors(at []geom.Point) [2]residual {
	u, v := k.diagonals(at)
	cosine := func(d, unit geom.Point) (float64, geom.Point) {
		along := d.Unit()
		return along.Dot(unit), unit.Sub(along.Scale(along.Dot(unit))).Scale(1 / d.Len())
	}
	if k.level == (geom.Point{}) {
		// The cosine would not do: it is flat where the diagonals are all but parallel, and such a kite would stay so.
		cross := u.Cross(v)
		sense := math.Copysign(1, cross)
		value := math.Atan2(u.Dot(v), sense*cross)
		byU, byV := u.Left().Scale(sense/u.Dot(u)), v.Left().Scale(-sense/v.Dot(v))
		return [2]residual{{value, [4]geom.Point{byU.Scale(-1), byV.Scale(-1), byU, byV}}}
	}
	first, byU := cosine(u, k.level.Left())
	second, byV := cosine(v, k.level)
	return [2]residual{{first, [4]geom.Point{0: byU.Scale(-1), 2: byU}}, {second, [4]geom.Point{1: byV.Scale(-1), 3: byV}}}
}

// Evaluate implements [descent.Objective].
func (m *Mesh) Evaluate(at, gradient []geom.Point) (energy float64) {
	clear(gradient)
	for i := range m.triangles {
		t := &m.triangles[i]
		sides, squares, area := t.measure(at)
		if !(area > 0) {
			return math.Inf(1)
		}
		barrier := unitArea / (area * area)
		thinness := m.thinWeight * squares / area
		energy += t.weight * squares * (1 + barrier + thinness)
		bySide, byArea := 2*t.weight*(1+barrier+2*thinness), -t.weight*squares*(2*barrier+thinness)/area
		for i, v := range t.corners {
			gradient[v] = gradient[v].Add(sides[(i+2)%3].Sub(sides[i]).Scale(bySide)).Add(sides[i+1].Left().Scale(byArea))
		}
	}
	for i := range m.kites {
		k := &m.kites[i]
		for _, e := range k.errors(at) {
			energy += k.stiffness * e.value * e.value
			for j, v := range k.corners {
				gradient[v] = gradient[v].Add(e.gradient[j].Scale(2 * k.stiffness * e.value))
			}
		}
	}
	return energy
}

// Precondition implements [descent.Objective].
func (m *Mesh) Precondition(v []geom.Point) { m.system.Solve(v) }

// Limit implements [descent.Objective].
func (m *Mesh) Limit(at, step []geom.Point) float64 {
	const safe = 0.6 // of the way to a flat triangle
	limit := 1.0
	for _, t := range m.triangles {
		a, b, c := t.corners[0], t.corners[1], t.corners[2]
		u, du, v, dv := at[b].Sub(at[a]), step[b].Sub(step[a]), at[c].Sub(at[a]), step[c].Sub(step[a])
		// The area is a quadratic in time, and most triangles are far from losing it.
		if t := limit / safe; t*(math.Abs(u.Cross(dv)+du.Cross(v))+t*math.Abs(du.Cross(dv))) < u.Cross(v) {
			continue
		}
		for _, flat := range descent.Zeros(u, du, v, dv) {
			if flat > 0 {
				limit = min(limit, safe*flat)
			}
		}
	}
	return limit
}
