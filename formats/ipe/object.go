package ipe

import (
	"math"

	"github.com/beevik/etree"

	"icconv/geom"
)

// A matrix is an affine map: the images of the two unit vectors and of the origin.
type matrix [3]geom.Point

func translation(by geom.Point) matrix { return matrix{{X: 1}, {Y: 1}, by} }

func (m matrix) linear(p geom.Point) geom.Point { return m[0].Scale(p.X).Add(m[1].Scale(p.Y)) }
func (m matrix) apply(p geom.Point) geom.Point  { return m.linear(p).Add(m[2]) }
func (m matrix) after(n matrix) matrix          { return matrix{m.linear(n[0]), m.linear(n[1]), m.apply(n[2])} }

// invertible reports whether m leaves enough of the plane to be undone in floating point.
func (m matrix) invertible() bool { return math.Abs(m[0].Cross(m[1])) > 1e-12 }

func (m matrix) inverse() matrix {
	k := 1 / m[0].Cross(m[1])
	n := matrix{{X: k * m[1].Y, Y: -k * m[0].Y}, {X: -k * m[1].X, Y: k * m[0].X}}
	n[2] = n.linear(m[2]).Scale(-1)
	return n
}

type objectKind uint8

const (
	markObject objectKind = iota
	ellipseObject
	closedObject
	openObject
	textObject
)

// An object is one thing on a page, or one subpath of a path, in the page's coordinates.
type object struct {
	kind    objectKind
	element *etree.Element
	tag     tag
	tagged  *etree.Element // the element or the group that bears the tag
	order   int            // from back to front
	box     geom.Rect
	// parent and own take the coordinates of the element's parent, and its own, to the page.
	parent, own matrix
	local       matrix     // the element's matrix attribute
	anchor      geom.Point // the pos attribute of a mark or a text

	line    []geom.Point // of a path; a closed one does not repeat its first point
	corners []int        // where in line its straight and curved pieces meet
	curved  bool
	oval    matrix // takes the unit circle to an ellipse
	// subpaths are the words of each of the element's subpaths, of which this object is one.
	subpaths [][]string
	subpath  int

	text string
	// extras are the other members of one of our own groups, such as arrowheads.
	extras []*object
}

func (o *object) get(name string) string { return o.element.SelectAttrValue(name, "") }

func (o *object) isShape() bool { return o.kind <= closedObject }

// stroked reports whether a path has a line. One that states no paint at all has.
func (o *object) stroked() bool { return o.get("stroke") != "" || !o.filled() }
func (o *object) filled() bool  { return o.get("fill") != "" }

func (o *object) diameter() float64 { return max(o.box.Size().W, o.box.Size().H) }

// outline returns a path as a polyline that, if it is closed, ends where it starts.
func (o *object) outline() []geom.Point {
	const ellipseCorners = 64 // which stay within 0.12% of the radius
	switch o.kind {
	case ellipseObject:
		line := make([]geom.Point, ellipseCorners+1)
		for i := range line {
			sin, cos := math.Sincos(2 * math.Pi * float64(i%ellipseCorners) / ellipseCorners)
			line[i] = o.oval.apply(geom.Point{X: cos, Y: sin})
		}
		return line
	case closedObject:
		return append(o.line[:len(o.line):len(o.line)], o.line[0])
	}
	return o.line
}

// outside returns how far p is outside a shape. It is negative within.
func (o *object) outside(p geom.Point) float64 {
	fromCentre := p.Sub(o.box.Centre()).Len()
	switch {
	case o.kind == ellipseObject && o.oval.invertible():
		if share := o.oval.inverse().apply(p).Len(); share > 0 {
			return fromCentre - fromCentre/share
		}
		return -min(o.box.Size().W, o.box.Size().H) / 2
	case o.kind != closedObject:
		return fromCentre - o.diameter()/2
	}
	least, sign, a := math.Inf(1), 1.0, o.line[len(o.line)-1]
	for _, b := range o.line {
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			sign = -sign
		}
		least, a = min(least, distance(p, foot(p, a, b))), b
	}
	return sign * least
}

func distance(p, q geom.Point) float64 { return p.Sub(q).Len() }

// gap is how far p is outside a box.
func gap(box geom.Rect, p geom.Point) float64 { return box.DistanceToPoint(p) }

// foot returns the point of the segment ab that is nearest to p.
func foot(p, a, b geom.Point) geom.Point {
	along := b.Sub(a)
	if along.Dot(along) == 0 {
		return a
	}
	return a.Lerp(b, min(1, max(0, p.Sub(a).Dot(along)/along.Dot(along))))
}

// nearest returns the point of a polyline that is nearest to p, and the index at which its segment starts.
func nearest(line []geom.Point, p geom.Point) (best geom.Point, segment int) {
	best = line[0]
	for i := 1; i < len(line); i++ {
		if q := foot(p, line[i-1], line[i]); distance(p, q) < distance(p, best) {
			best, segment = q, i-1
		}
	}
	return best, segment
}

// follows reports whether every point of a lies within tolerance of b, and the other way round.
func follows(a, b []geom.Point, tolerance float64) bool {
	const samples = 16 // of a long line, so that the work stays linear
	for range 2 {
		for i := 0; i < len(a); i += 1 + len(a)/samples {
			if q, _ := nearest(b, a[i]); distance(q, a[i]) > tolerance {
				return false
			}
		}
		a, b = b, a
	}
	return true
}

func bounds(objects []*object) geom.Rect {
	var box geom.Rect
	for i, o := range objects {
		if i == 0 {
			box = o.box
		}
		box = box.Union(o.box)
	}
	return box
}
