package readable

import (
	"math"

	"icconv/geom"
)

// A field is the energy of drawings of one plane map, whose crossings are vertices with four right angles.
// It is infinite where a vertex touches an edge, and its steps stop short of that, so the embedding never changes.
type field struct {
	*part
	nearby
	g *planeMap

	scale      float64 // the length that a unit of graph distance should have
	boxes      bool    // the drawing is turned, so boxes count instead of discs
	crowded    bool    // it has corners that no page of sensible size can open
	firmness   float64 // of clearances
	squareness float64
	flow       geom.Point // where directed edges should point
	upright    float64    // the pull of crossing edges towards the axes
	tidiness   float64    // the pull of all edges towards the axes

	tether []geom.Point // where vertices are loosely held, at scale 1, so that a turned drawing stays so

	mirror   *reflection
	coupling *coupling

	shares    []float64 // scratch for the page
	curvature []float64 // by vertex
	heading   []float64 // by segment
	torque    []float64
	stiffness []float64
	offSquare float64 // the most by which a crossing is off square
	tightest  float64 // the least clearance, as a share of the soft margin
}

// The weights of the energy's terms.
const (
	stressWeight = 8    // for each vertex, over all pairs
	lengthWeight = 0.05 // for each edge
	clearWeight  = 0.5
	tetherWeight = 0.03
)

// Evaluate implements [descent.Objective].
func (f *field) Evaluate(at, gradient []geom.Point) float64 {
	clear(gradient)
	f.curvature, f.tightest = filled(f.curvature, len(at), 0.05/(f.scale*f.scale)), 1
	if f.coupling != nil {
		clear(f.coupling.springs)
	}
	energy := f.clearances(at, gradient)
	if f.boxes {
		energy += f.labelRoom(at, gradient) + f.page(at, gradient)
	}
	if f.boxes && f.hasPorts {
		energy += f.portSides(at, gradient)
	}
	if f.boxes && f.directed {
		energy += f.rows(at, gradient)
	}
	if f.directed {
		energy += f.directions(at, gradient)
	}
	energy += f.distances(at, gradient) + f.angles(at, gradient)
	if math.IsNaN(energy) {
		return math.Inf(1)
	}
	f.mirror.impose(gradient)
	return energy
}

func (f *field) distances(at, gradient []geom.Point) (energy float64) {
	squeeze, shrink, far, near := 1.0, 1/f.scale, 1.0, 1.0
	if f.boxes {
		squeeze, far, near = 1/(f.stretch*f.stretch), f.style.far, f.style.near
	}
	split := len(f.pairs) - len(f.edges)
	energy = stressOf(f.pairs[:split], at, gradient, squeeze, shrink, far) + stressOf(f.pairs[split:], at, gradient, squeeze, shrink, near)
	for v, k := range f.springs {
		f.curvature[v] += (far*k[0] + near*k[1]) * shrink * shrink
	}
	for v, home := range f.tether {
		d := at[v].Scale(shrink).Sub(home)
		energy += tetherWeight * d.Dot(d)
		gradient[v], f.curvature[v] = gradient[v].Add(d.Scale(2*tetherWeight*shrink)), f.curvature[v]+2*tetherWeight*shrink*shrink
	}
	return energy
}

// stressOf prices the pairs' distances, after x² is multiplied by squeeze and all lengths by shrink.
func stressOf(pairs []pair, at, gradient []geom.Point, squeeze, shrink, weight float64) (energy float64) {
	// Pairs come in runs with the same first vertex, whose force is summed in registers.
	for i := 0; i < len(pairs); {
		u := pairs[i].u
		here, total := at[u], geom.Point{}
		for ; i < len(pairs) && pairs[i].u == u; i++ {
			p := &pairs[i]
			d, inverse := here.Sub(at[p.v]), p.inverse*shrink
			length := math.Sqrt(d.X*d.X*squeeze + d.Y*d.Y)
			excess := length*inverse - 1
			pull := weight * p.weight * excess
			energy += pull * excess
			k := 2 * pull * inverse / length
			force := geom.Point{X: k * d.X * squeeze, Y: k * d.Y}
			total, gradient[p.v] = total.Add(force), gradient[p.v].Sub(force)
		}
		gradient[u] = gradient[u].Add(total)
	}
	return energy
}

// barrier prices a clearance s, given as a share of the wanted one, and returns its first two derivatives too.
func (f *field) barrier(s float64) (energy, slope, curvature float64) {
	f.tightest = min(f.tightest, s)
	weight, inverse := clearWeight*f.firmness, 1/s
	return weight * (1 - s) * (1 - s) * inverse, weight * (1 - inverse*inverse), 2 * weight * inverse * inverse * inverse
}

// reach returns the half sides of the room that v wants from other things.
func (f *field) reach(v int32, margin float64) geom.Size {
	switch {
	case int(v) >= f.n:
		return geom.Size{W: margin, H: margin}
	case f.boxes:
		return geom.Size{W: f.half[v].W + margin, H: f.half[v].H + margin}
	}
	return geom.Size{W: f.radius[v] + margin, H: f.radius[v] + margin}
}

// rounding is how much a box's corners are rounded in the energy. It also widens the box by its root.
const rounding = 0.005

// softAbs is |x|, rounded off near zero in proportion to a length whose square is given.
func softAbs(x, square float64) float64 { return math.Sqrt(x*x + rounding*square) }

// boxNorm measures an offset, in coordinates where the wanted room is the unit disc or square. It returns its gradient too.
func (f *field) boxNorm(q geom.Point) (s float64, gradient geom.Point) {
	square := q.Dot(q)
	if !f.boxes {
		s = math.Sqrt(square)
		return s, q.Scale(1 / s)
	}
	x, y := softAbs(q.X, square), softAbs(q.Y, square)
	s = square / (x + y)
	blend := rounding * (1/x + 1/y)
	return s, geom.Point{X: q.X * (2 - s*(1/x+blend)), Y: q.Y * (2 - s*(1/y+blend))}.Scale(1 / (x + y))
}

func (f *field) clearances(at, gradient []geom.Point) (energy float64) {
	limit := 1.0
	if f.boxes {
		limit = 2.1
	}
	for i := range f.contacts {
		c := &f.contacts[i]
		a, b := at[c.a].Sub(at[c.v]), at[c.b].Sub(at[c.a])
		a, b = geom.Point{X: a.X * c.inverse.X, Y: a.Y * c.inverse.Y}, geom.Point{X: b.X * c.inverse.X, Y: b.Y * c.inverse.Y}
		square := b.Dot(b)
		t := -a.Dot(b)
		interior := t > 0 && t < square
		switch {
		case interior:
			if cross := a.Cross(b); cross*cross >= limit*square {
				continue
			}
			t /= square
		case t > 0:
			t = 1
		default:
			t = 0
		}
		q := a.Add(b.Scale(t))
		if q.Dot(q) >= limit {
			continue
		}
		s, by := f.boxNorm(q)
		if s >= 1 {
			continue
		}
		e, slope, curvature := f.barrier(s)
		energy += e
		byA, byB := by.Scale(1-t), by.Scale(t)
		if interior { // q stays square to the segment as that turns
			along := b.Scale(by.Dot(b) / square)
			turn := q.Scale(by.Dot(b) / square)
			by = by.Sub(along)
			byA, byB = by.Scale(1-t).Add(turn), by.Scale(t).Sub(turn)
		}
		k := geom.Point{X: slope * c.inverse.X, Y: slope * c.inverse.Y}
		gradient[c.a] = gradient[c.a].Add(geom.Point{X: k.X * byA.X, Y: k.Y * byA.Y})
		gradient[c.b] = gradient[c.b].Add(geom.Point{X: k.X * byB.X, Y: k.Y * byB.Y})
		gradient[c.v] = gradient[c.v].Sub(geom.Point{X: k.X * by.X, Y: k.Y * by.Y})
		curvature *= c.inverse.X * c.inverse.Y
		f.tie(c.v, c.a, curvature*(1-t))
		f.tie(c.v, c.b, curvature*t)
	}
	for i := range f.neighbours {
		c := &f.neighbours[i]
		d := at[c.a].Sub(at[c.v])
		e, force, curvature := f.repel(d, c.inverse, limit)
		energy += e
		gradient[c.a], gradient[c.v] = gradient[c.a].Add(force), gradient[c.v].Sub(force)
		if curvature > 0 {
			f.tie(c.v, c.a, curvature)
		}
	}
	return energy
}

// repel keeps two boxes or discs apart, whose centres are d apart.
func (f *field) repel(d, inverse geom.Point, limit float64) (energy float64, force geom.Point, curvature float64) {
	q := geom.Point{X: d.X * inverse.X, Y: d.Y * inverse.Y}
	square := q.Dot(q)
	if square >= limit {
		return 0, force, 0
	}
	s := math.Sqrt(square)
	by := q.Scale(1 / s)
	if f.boxes { // the 8-norm is a square with its corners just rounded
		x, y := by.X*by.X*by.X, by.Y*by.Y*by.Y
		norm := x*x*by.X*by.X + y*y*by.Y*by.Y
		root := math.Sqrt(math.Sqrt(math.Sqrt(norm)))
		s, by = s*root, geom.Point{X: x * x * by.X, Y: y * y * by.Y}.Scale(root/norm)
	}
	if s >= 1 {
		return 0, force, 0
	}
	energy, slope, curvature := f.barrier(s)
	return energy, geom.Point{X: slope * by.X * inverse.X, Y: slope * by.Y * inverse.Y}, curvature * inverse.X * inverse.Y
}

// labelRoom keeps vertices and other labels away from the middle of a labelled edge. It may be overruled.
func (f *field) labelRoom(at, gradient []geom.Point) (energy float64) {
	const weight = 1.5
	push := func(d geom.Point, room geom.Size) geom.Point {
		q := geom.Point{X: d.X / room.W, Y: d.Y / room.H}
		lack := 1.5 - q.Dot(q)
		if lack <= 0 {
			return geom.Point{}
		}
		energy += weight * lack * lack / 8
		return geom.Point{X: q.X / room.W, Y: q.Y / room.H}.Scale(-weight * lack / 2)
	}
	for i, e := range f.labelled {
		middle, total := at[e.ends[0]].Lerp(at[e.ends[1]], 0.5), geom.Point{}
		for v, half := range f.half {
			force := push(middle.Sub(at[v]), geom.Size{W: half.W + e.label.W, H: half.H + 1.5*e.label.H})
			total, gradient[v] = total.Add(force), gradient[v].Sub(force)
		}
		for _, other := range f.labelled[:i] {
			force := push(middle.Sub(at[other.ends[0]].Lerp(at[other.ends[1]], 0.5)), geom.Size{W: other.label.W + e.label.W, H: other.label.H + e.label.H})
			total = total.Add(force)
			for _, v := range other.ends {
				gradient[v] = gradient[v].Sub(force.Scale(0.5))
			}
		}
		for _, v := range e.ends {
			gradient[v] = gradient[v].Add(total.Scale(0.5))
		}
	}
	return energy
}
