package ipe

import (
	"math"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/geom"
)

// isOperator tells a path's operators from its numbers. A star ends the curves that Ipe computed for a clothoid.
func isOperator(word string) bool { return len(word) == 1 && (word[0] >= 'A' || word == "*") }

// splitPath cuts a path's words into subpaths.
func splitPath(text string) (subpaths [][]string) {
	words := strings.Fields(text)
	start, operands := 0, 0
	for i, word := range words {
		if !isOperator(word) {
			continue
		}
		if strings.Contains("meu", word) && start < operands {
			subpaths, start = append(subpaths, words[start:operands]), operands
		}
		operands = i + 1
	}
	return append(subpaths, words[start:operands])
}

// readPath returns a copy of template for each subpath that shows.
func (f *figure) readPath(template *object) (objects []*object) {
	template.subpaths = splitPath(template.element.Text())
	for i, words := range template.subpaths {
		o := *template
		o.kind, o.subpath = openObject, i
		start, afterStar := 0, false
		for at, word := range words {
			if !isOperator(word) || f.err != nil {
				continue
			}
			// What follows a clothoid's star is the points that it was made from.
			if !afterStar {
				f.extend(&o, word, words[start:at])
			}
			start, afterStar = at+1, word == "*"
		}
		if o.kind == closedObject && len(o.line) > 2 && o.line[0] == o.line[len(o.line)-1] {
			o.line = o.line[:len(o.line)-1]
		}
		if o.kind != ellipseObject {
			o.box = geom.Bounds(o.line...)
		}
		if f.err == nil && (o.kind == ellipseObject || len(o.line) > 1) {
			objects = append(objects, &o)
		}
	}
	return objects
}

// extend applies one operator to a subpath.
func (f *figure) extend(o *object, operator string, operands []string) {
	count := 0
	switch operator {
	case "C": // the last number is the tension
		operands = operands[:len(operands)/2*2]
	case "m", "l":
		count = 1
	case "e":
		count = 3
	case "a":
		count = 4
	}
	given := f.points(o.element, operands, count)
	if len(o.line) == 0 && !strings.Contains("meu", operator) && f.err == nil {
		f.err = f.tree.Malformed(o.element, "this path does not start with a point")
	}
	if f.err != nil || len(given) == 0 && operator != "h" {
		return
	}
	points := make([]geom.Point, len(given))
	for i, p := range given {
		points[i] = o.own.apply(p)
	}
	last := len(o.line) - 1
	if last >= 0 {
		o.corners = append(o.corners, last)
	}
	o.curved = o.curved || !strings.Contains("mlh", operator)
	switch operator {
	case "m", "l":
		o.line = append(o.line, points...)
	case "h":
		o.kind = closedObject
	case "e":
		o.kind, o.oval = ellipseObject, o.own.after(matrix(given))
		o.box = geom.RectAround(o.oval[2], geom.Size{W: 2 * math.Hypot(o.oval[0].X, o.oval[1].X), H: 2 * math.Hypot(o.oval[0].Y, o.oval[1].Y)})
	case "u":
		o.kind, o.line = closedObject, spline(append(points, slices.Repeat(points[:min(3, len(points))], 3)[:3]...))
	case "a":
		o.line = append(o.line, arc(o.own.after(matrix(given[:3])), o.line[last], points[3])...)
	case "C", "L": // these run through their points
		for _, p := range points {
			o.corners, o.line = append(o.corners, len(o.line)-1), append(o.line, p)
		}
	default:
		o.line = append(o.line, curve(slices.Concat(o.line[last:], points), operator)[1:]...)
	}
}

// arc follows the unit circle's image counter-clockwise.
func arc(oval matrix, from, to geom.Point) (line []geom.Point) {
	const pieces = 32
	angle := func(p geom.Point) float64 {
		p, sign := p.Sub(oval[2]), math.Copysign(1, oval[0].Cross(oval[1]))
		return math.Atan2(sign*oval[0].Cross(p), sign*p.Cross(oval[1]))
	}
	start := angle(from)
	sweep := math.Mod(angle(to)-start+4*math.Pi, 2*math.Pi)
	for i := 1.0; i < pieces; i++ {
		sin, cos := math.Sincos(start + sweep*i/pieces)
		line = append(line, oval.apply(geom.Point{X: cos, Y: sin}))
	}
	return append(line, to)
}

func bezier(control []geom.Point) []geom.Point {
	return (&diagram.Route{Points: control, Curved: true}).Polyline()
}

// curve flattens a Bézier curve or an open spline. A long spline is approximated near its ends.
func curve(control []geom.Point, operator string) []geom.Point {
	first, last := control[0], control[len(control)-1]
	switch {
	case len(control) == 2:
		return control
	case len(control) == 3 && operator != "s":
		return bezier([]geom.Point{first, first.Lerp(control[1], 2.0/3), last.Lerp(control[1], 2.0/3), last})
	case len(control) == 4 && operator != "s", operator == "*" && len(control)%3 == 1:
		return bezier(control)
	}
	line := spline(slices.Concat([]geom.Point{first, first}, control, []geom.Point{last, last}))
	line[len(line)-1] = last
	return line
}

// spline flattens the uniform cubic B-spline of four or more control points.
func spline(control []geom.Point) []geom.Point {
	joint := func(c []geom.Point) geom.Point { return c[1].Lerp(c[0].Lerp(c[2], 0.5), 1.0/3) }
	points := []geom.Point{joint(control)}
	for c := control[1:]; len(c) >= 3; c = c[1:] {
		points = append(points, c[0].Lerp(c[1], 1.0/3), c[0].Lerp(c[1], 2.0/3), joint(c))
	}
	return bezier(points)
}
