package readable

import (
	"math"

	"icconv/geom"
)

// Margins in points. The soft ones are aimed at, and the hard ones are promised.
const (
	softEdgeMargin, hardEdgeMargin = 12, 3
	softBoxGap, hardBoxGap         = 20, 8
	softEdgeGap, hardEdgeGap       = 34, 16 // between the boxes at the ends of an edge
)

// A field is the energy of drawings of one plane map, whose crossings are vertices with four right angles.
// It is infinite where a vertex touches an edge, and its steps stop short of that, so the embedding never changes.
type field struct {
	*part
	nearby
	g *planeMap

	scale      float64 // the length that a unit of graph distance should have
	boxes      bool    // the drawing is turned, so boxes count instead of discs
	firmness   float64 // of clearances
	squareness float64
	flow       geom.Point // where directed edges should point
	upright    float64    // the pull of crossing edges towards the axes
	tidiness   float64    // the pull of all edges towards the axes

	tether []geom.Point // where vertices are loosely held, at scale 1, so that a turned drawing stays so

	mirror   *reflection
	coupling *coupling

	curvature []float64 // by vertex
	heading   []float64 // by segment
	torque    []float64
	stiffness []float64
	offSquare float64 // the most by which a crossing is off square
	tightest  float64 // the least clearance, as a share of the soft margin
}

// The weights of the energy's terms, and the angle in radians below which a corner starts to cost.
const (
	stressWeight = 8
	lengthWeight = 0.1
	angleWeight  = 0.08
	angleWanted  = 0.8
	clearWeight  = 0.5
	flowWeight   = 2.5
	tetherWeight = 0.1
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
		energy += f.labelRoom(at, gradient)
	}
	if energy += f.distances(at, gradient) + f.angles(at, gradient); math.IsNaN(energy) {
		return math.Inf(1)
	}
	f.mirror.impose(gradient)
	return energy
}

func (f *field) distances(at, gradient []geom.Point) (energy float64) {
	squeeze, shrink := 1.0, 1/f.scale
	if f.boxes {
		squeeze = 1 / (f.stretch * f.stretch)
	}
	// Pairs come in runs with the same first vertex, whose force is summed in registers.
	for pairs, i := f.pairs, 0; i < len(pairs); {
		u := pairs[i].u
		here, total := at[u], geom.Point{}
		for ; i < len(pairs) && pairs[i].u == u; i++ {
			p := &pairs[i]
			d, inverse := here.Sub(at[p.v]), p.inverse*shrink
			length := math.Sqrt(d.X*d.X*squeeze + d.Y*d.Y)
			excess := length*inverse - 1
			pull := p.weight * excess
			energy += pull * excess
			k := 2 * pull * inverse / length
			force := geom.Point{X: k * d.X * squeeze, Y: k * d.Y}
			total, gradient[p.v] = total.Add(force), gradient[p.v].Sub(force)
		}
		gradient[u] = gradient[u].Add(total)
	}
	for v, k := range f.springs {
		f.curvature[v] += k * shrink * shrink
	}
	for v, home := range f.tether {
		d := at[v].Scale(shrink).Sub(home)
		energy += tetherWeight * d.Dot(d)
		gradient[v], f.curvature[v] = gradient[v].Add(d.Scale(2*tetherWeight*shrink)), f.curvature[v]+2*tetherWeight*shrink*shrink
	}
	if f.flow == (geom.Point{}) {
		return energy
	}
	for _, e := range f.edges {
		if e.sense != 0 {
			d := at[e.ends[1]].Sub(at[e.ends[0]]).Scale(e.sense)
			along := d.Unit().Dot(f.flow)
			if lack := 0.7 - along; lack > 0 {
				energy += flowWeight * lack * lack
				force := f.flow.Sub(d.Unit().Scale(along)).Scale(-2 * flowWeight * lack * e.sense / d.Len())
				gradient[e.ends[1]], gradient[e.ends[0]] = gradient[e.ends[1]].Add(force), gradient[e.ends[0]].Sub(force)
			}
		}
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

// softAbs is |x|, rounded off near zero in proportion to a length whose square is given.
func softAbs(x, square float64) float64 { return math.Sqrt(x*x + 0.02*square) }

// boxNorm measures an offset, in coordinates where the wanted room is the unit disc or square. It returns its gradient too.
func (f *field) boxNorm(q geom.Point) (s float64, gradient geom.Point) {
	square := q.Dot(q)
	if !f.boxes {
		s = math.Sqrt(square)
		return s, q.Scale(1 / s)
	}
	x, y := softAbs(q.X, square), softAbs(q.Y, square)
	s = square / (x + y)
	blend := 0.02 * (1/x + 1/y)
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

// heading is math.Atan2(d.Y, d.X) to within 2e-8, in a third of the time. The polynomial is Abramowitz and Stegun's 4.4.49.
func heading(d geom.Point) float64 {
	x, y := math.Abs(d.X), math.Abs(d.Y)
	// This is the tangent of the angle from the diagonal, so it lies between −1 and 1.
	t := (y - x) / (y + x)
	s := t * t
	s2 := s * s
	low := 1 - 0.3333314528*s + s2*(0.1999355085-0.1420889944*s)
	high := 0.1065626393 - 0.0752896400*s + s2*(0.0429096138-0.0161657367*s+0.0028662257*s2)
	angle := math.Pi/4 + t*(low+s2*s2*high)
	return math.Copysign(math.Pi/2-math.Copysign(math.Pi/2-angle, d.X), d.Y)
}

// angles opens sharp corners at vertices, and squares those at crossings.
func (f *field) angles(at, gradient []geom.Point) (energy float64) {
	g, segments := f.g, len(f.g.tail)/2
	f.heading, f.torque, f.stiffness = resized(f.heading, segments), filled(f.torque, segments, 0), filled(f.stiffness, segments, 0)
	f.offSquare = 0
	for i := range f.heading {
		d := at[g.tail[2*i+1]].Sub(at[g.tail[2*i]])
		f.heading[i] = heading(d)
		pull := f.tidiness
		if f.upright > 0 && max(g.tail[2*i], g.tail[2*i+1]) >= g.n {
			pull = f.upright
		}
		if pull > 0 {
			sin, cos := math.Sincos(4 * f.heading[i])
			energy += pull * (1 - cos) / 8
			f.torque[i], f.stiffness[i] = pull*sin/2, 2*pull
		}
	}
	for d, next := range g.next {
		if d == next {
			continue
		}
		angle := f.heading[next/2] - f.heading[d/2] + math.Pi*float64(next&1-d&1)
		angle -= 2 * math.Pi * math.Floor(angle*(1/(2*math.Pi)))
		var slope, curvature float64
		if v := g.tail[d]; v >= g.n {
			off := angle - math.Pi/2
			energy, f.offSquare = energy+f.squareness*off*off, max(f.offSquare, off)
			slope, curvature = 2*f.squareness*off, 2*f.squareness
		} else if wanted := f.corner[v]; angle < wanted {
			inverse := wanted / angle
			energy += angleWeight * (inverse - 2 + angle/wanted) * 4
			slope, curvature = 4*angleWeight*(1-inverse*inverse)/wanted, 8*angleWeight*inverse*inverse/(angle*wanted)
		} else {
			continue
		}
		f.torque[next/2] += slope
		f.torque[d/2] -= slope
		f.stiffness[next/2] += curvature
		f.stiffness[d/2] += curvature
	}
	for i, torque := range f.torque {
		if f.stiffness[i] > 0 {
			u, v := g.tail[2*i], g.tail[2*i+1]
			d := at[v].Sub(at[u])
			inverse := 1 / d.Dot(d)
			force := d.Left().Scale(torque * inverse)
			gradient[v], gradient[u] = gradient[v].Add(force), gradient[u].Sub(force)
			f.tie(int32(u), int32(v), f.stiffness[i]*inverse)
		}
	}
	return energy
}
