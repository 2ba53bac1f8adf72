package readable

import (
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/numeric/descent"
	"icconv/internal/place/arrange"
)

// nearby lists what could touch before any vertex has strayed far from where it was when the lists were made.
// Only things on a common face can touch first.
type nearby struct {
	faces             faces
	contacts          []contact // a vertex v and a segment from a to b
	neighbours        []contact // two vertices v and a
	anchor            []geom.Point
	stray, strayShare float64 // the second of the scale; less where the drawing is dense
	coupled           []int   // the tails of the darts that the coupling is for

	springs   [][2]float64 // by vertex: how stiffly all pairs hold it, and its edges
	degree    []float64
	corner    []float64 // by vertex: the least angle that it wants
	axisShare []float64 // by edge: how much of the pull towards an axis it feels
	labelled  []edge

	// work counts the pairs looked at. A few shapes, such as a huge star, make that quadratic, and then steps stop early.
	work, mostWork int64

	seen []int
	rim  rim
}

const usualStray = 0.4

type contact struct {
	v, a, b int32
	inverse geom.Point // of the room wanted, each way
}

// prepare readies the field for drawings of g.
func (f *field) prepare(g *planeMap, at []geom.Point) {
	if (g.n >= coupledFrom || f.boxes && f.crowded) && (f.coupling == nil || !slices.Equal(g.tail, f.coupled)) {
		f.coupling, f.coupled = newCoupling(g), slices.Clone(g.tail)
	}
	if f.coupling != nil {
		f.coupling.age = 0
	}
	f.g = g
	if f.springs == nil {
		f.strayShare = usualStray
		f.springs = make([][2]float64, f.n)
		for i, p := range f.pairs {
			kind := 0
			if i >= len(f.pairs)-len(f.edges) {
				kind = 1
			}
			f.springs[p.u][kind] += 1.5 * p.weight * p.inverse * p.inverse
			f.springs[p.v][kind] += 1.5 * p.weight * p.inverse * p.inverse
		}
		f.degree, f.corner = make([]float64, f.n), make([]float64, f.n)
		for _, e := range f.edges {
			for _, v := range e.ends {
				f.degree[v]++
			}
			if e.label.W > 0 && f.n <= 300 {
				f.labelled = append(f.labelled, e)
			}
		}
		for _, e := range f.edges {
			// Five edges at a vertex cannot all follow the axes, and four must all do so.
			degree := max(f.degree[e.ends[0]], f.degree[e.ends[1]])
			f.axisShare = append(f.axisShare, min(max(5-degree, 0)/2, 1))
		}
		for v, degree := range f.degree {
			f.corner[v] = min(openAngle, 2*math.Pi/degree)
		}
	}
	f.faces.trace(g)
	f.list(at)
}

func inverseOf(s geom.Size) geom.Point { return geom.Point{X: 1 / s.W, Y: 1 / s.H} }

func (f *field) roomBetween(u, v int32, gap float64) geom.Size {
	a, b := f.reach(u, gap/f.unit), f.reach(v, 0)
	return geom.Size{W: a.W + b.W, H: a.H + b.H}
}

// list makes the lists, for shorter steps if they would otherwise be very long.
func (f *field) list(at []geom.Point) {
	for !f.tryListing(at) {
		f.strayShare /= 8
	}
}

func (f *field) tryListing(at []geom.Point) bool {
	f.anchor, f.stray = append(f.anchor[:0], at...), f.strayShare*f.scale
	f.contacts, f.neighbours, f.seen = f.contacts[:0], f.neighbours[:0], filled(f.seen, len(at), -1)
	for _, e := range f.edges {
		u, v := int32(e.ends[0]), int32(e.ends[1])
		f.neighbours = append(f.neighbours, contact{v: u, a: v, inverse: inverseOf(f.roomBetween(u, v, arrange.EdgeShown))})
	}
	for face := range f.faces.count() {
		walk := f.faces.walk(face)
		widest := f.traceRim(at, face)
		for _, d := range walk {
			if d&1 == 0 || f.faces.of[d^1] != face {
				f.listContacts(at, d)
			}
			if len(f.contacts) > 100*len(at)+10_000 && f.stray > widest/8 {
				return false
			}
		}
		if len(walk) > 3 {
			f.listNeighbours()
		}
	}
	return true
}

// traceRim gathers the vertices of a face, and returns the most room that one of them wants.
func (f *field) traceRim(at []geom.Point, face int) (widest float64) {
	f.rim.vertices = f.rim.vertices[:0]
	margin := arrange.EdgeMargin / f.unit
	for _, d := range f.faces.walk(face) {
		if v := int32(f.g.tail[d]); f.seen[v] != face {
			half := f.reach(v, 0)
			far := half.W + margin
			if f.boxes {
				far = 1.05 * math.Sqrt(far*far+(half.H+margin)*(half.H+margin))
			}
			f.seen[v], widest = face, max(widest, far)
			f.rim.vertices = append(f.rim.vertices, rimVertex{at[v], half, far, v})
		}
	}
	f.rim.index(widest + 2*f.stray)
	return widest
}

// listContacts pairs a segment with the vertices of the current face that are near it.
func (f *field) listContacts(at []geom.Point, d int) {
	a, b := int32(f.g.tail[d]), int32(f.g.head(d))
	bundle := f.edges[f.g.edgeOf(d)].bundle
	margin, slack := arrange.EdgeMargin/f.unit+bundle, 2*f.stray+1.5*bundle
	from, along := at[a], at[b].Sub(at[a])
	inverse := 1 / along.Dot(along)
	for _, run := range f.rim.near(from, at[b], f.rim.within+1.5*bundle) {
		f.work += int64(len(run))
		for i := range run {
			r := &run[i]
			offset, far := r.at.Sub(from), r.far+slack
			// Clamped to the segment without a branch, which would be mispredicted half the time.
			t := offset.Dot(along) * inverse
			offset = offset.Sub(along.Scale((math.Abs(t) - math.Abs(t-1) + 1) / 2))
			if offset.Dot(offset) < far*far && r.v != a && r.v != b {
				f.contacts = append(f.contacts, contact{r.v, a, b, geom.Point{X: 1 / (r.half.W + margin), Y: 1 / (r.half.H + margin)}})
			}
		}
	}
}

func (f *field) listNeighbours() {
	gap, slack := arrange.BoxGap/f.unit, 2*f.stray
	for i := range f.rim.vertices {
		u := &f.rim.vertices[i]
		if int(u.v) >= f.n {
			continue
		}
		for _, run := range f.rim.after(i, f.rim.within+u.far) {
			f.work += int64(len(run))
			for j := range run {
				v := &run[j]
				room := geom.Size{W: u.half.W + v.half.W + gap, H: u.half.H + v.half.H + gap}
				if math.Abs(v.at.X-u.at.X) < room.W+slack && math.Abs(v.at.Y-u.at.Y) < room.H+slack && int(v.v) < f.n {
					f.neighbours = append(f.neighbours, contact{v: u.v, a: v.v, inverse: inverseOf(room)})
				}
			}
		}
	}
}

// Limit implements [descent.Objective]. It slows only the vertices that would collide, so that one tight spot does not
// hold up the whole drawing.
func (f *field) Limit(at, step []geom.Point) float64 {
	stale := false
	if crowd := len(f.contacts) / len(at); crowd > 24 && f.strayShare > 1e-3 {
		f.strayShare /= 2
		f.stray, stale = f.strayShare*f.scale, true
	} else if crowd < 10 {
		f.strayShare = min(max(usualStray, math.Sqrt(float64(f.n))/25), 1.2*f.strayShare)
	}
	f.mirror.impose(step)
	f.work += 4 * int64(len(f.contacts))
	if f.work > f.mostWork {
		clear(step)
		return 0
	}
	if f.capSteps(at, step) || stale {
		f.list(at)
		f.capSteps(at, step)
	}
	for pass := 0; ; pass++ {
		limit := 1.0
		for _, c := range f.contacts {
			a, b, da, db := at[c.a].Sub(at[c.v]), at[c.b].Sub(at[c.v]), step[c.a].Sub(step[c.v]), step[c.b].Sub(step[c.v])
			// The cross product is a quadratic in time; this bounds it cheaply.
			if math.Abs(a.Cross(b)) > 1.4*(math.Abs(a.Cross(db)+da.Cross(b))+math.Abs(da.Cross(db)))+1e-12 {
				continue
			}
			share := 0.75 * collision(a, da, b, db)
			if share >= 1 {
				continue
			}
			limit = min(limit, share)
			if pass < 4 && f.mirror == nil {
				for _, v := range [3]int32{c.v, c.a, c.b} {
					step[v] = step[v].Scale(0.9 * share)
				}
			}
		}
		if limit == 1 || pass == 4 || f.mirror != nil {
			return limit
		}
	}
}

// capSteps shortens steps to the stray, and reports whether some vertex would still leave the range of the lists.
func (f *field) capSteps(at, step []geom.Point) (stale bool) {
	for v, s := range step {
		if square := s.Dot(s); square > f.stray*f.stray {
			step[v] = s.Scale(f.stray / math.Sqrt(square))
		}
		offset := at[v].Add(step[v]).Sub(f.anchor[v])
		stale = stale || offset.Dot(offset) > f.stray*f.stray
	}
	return stale
}

// collision returns when the segment from a + t·da to b + t·db first meets the origin, or +Inf.
func collision(a, da, b, db geom.Point) float64 {
	first := math.Inf(1)
	for _, t := range descent.Zeros(a, da, b, db) {
		if t > 0 && t < first && a.Add(da.Scale(t)).Dot(b.Add(db.Scale(t))) <= 0 {
			first = t
		}
	}
	// A vertex in line with a segment can run into its end, with the cross product zero throughout.
	for _, end := range [2][2]geom.Point{{a, da}, {b, db}} {
		if closing := -end[0].Dot(end[1]); closing > 0 && math.Abs(end[0].Cross(end[1])) < 1e-3*closing {
			first = min(first, end[0].Dot(end[0])/closing)
		}
	}
	return first
}
