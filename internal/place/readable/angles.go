package readable

import (
	"math"

	"icconv/geom"
)

// A corner costs a little below openAngle, and much below sharpAngle, in radians.
const (
	openAngle, openWeight = 0.8, 0.08
	sharpAngle            = 0.49
	// The search only needs to know that a corner can be opened, and converges sooner with a soft price.
	sharpWeight, sharpWeightInSearch = 30.0, 1.0
)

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

// angles opens sharp corners at vertices, straightens chains, and squares those at crossings.
func (f *field) angles(at, gradient []geom.Point) (energy float64) {
	g, segments := f.g, len(f.g.tail)/2
	f.heading, f.torque, f.stiffness = resized(f.heading, segments), filled(f.torque, segments, 0), filled(f.stiffness, segments, 0)
	f.offSquare = 0
	narrowing, sharpness := 1.0, sharpWeightInSearch
	if f.boxes { // a widened drawing has flatter triangles
		narrowing, sharpness = math.Pow(f.stretch, -0.7), sharpWeight
	}
	if f.crowded {
		sharpness = 0
	}
	for i := range f.heading {
		d := at[g.tail[2*i+1]].Sub(at[g.tail[2*i]])
		f.heading[i] = heading(d)
		pull := f.tidiness * f.axisShare[g.edgeOf(2*i)]
		if f.upright > 0 && max(g.tail[2*i], g.tail[2*i+1]) >= g.n {
			pull = f.upright
		}
		if pull > 0 {
			twice := turned(d, d).Scale(1 / d.Dot(d))
			cos, sin := twice.X*twice.X-twice.Y*twice.Y, 2*twice.X*twice.Y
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
		} else if wanted := f.corner[v] * narrowing; angle < wanted {
			inverse := wanted / angle
			energy += openWeight * (inverse - 2 + angle/wanted)
			slope, curvature = openWeight*(1-inverse*inverse)/wanted, 2*openWeight*inverse*inverse/(angle*wanted)
			if lack := min(sharpAngle*narrowing, 0.7*wanted) - angle; lack > 0 {
				energy, slope, curvature = energy+sharpness*lack*lack, slope-2*sharpness*lack, curvature+2*sharpness
			}
		} else if f.boxes && g.next[next] == d && angle < math.Pi {
			bend, by, stiffness := roundedAbs(angle - math.Pi)
			energy, slope, curvature = energy+f.style.bend*bend, f.style.bend*by, f.style.bend*stiffness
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
