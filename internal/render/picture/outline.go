package picture

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"icconv/geom"
	"icconv/internal/limits"
	"icconv/internal/render/shape"
)

// outlines returns the paths of a basic shape. Percentages are of port.
func (e *element) outlines(port geom.Size) []shape.Path {
	across := func(name string) float64 { return length(e.get(name), port.W) }
	down := func(name string) float64 { return length(e.get(name), port.H) }
	at := func(x, y string) geom.Point { return geom.Point{X: across(x), Y: down(y)} }
	radii := geom.Point{X: cmp.Or(across("rx"), down("ry"), across("r")), Y: cmp.Or(down("ry"), across("rx"), across("r"))}
	switch e.name {
	case "path":
		return parsePath(e.get("d"))
	case "polyline":
		return parsePath("M" + e.get("points"))
	case "polygon":
		return parsePath("M" + e.get("points") + "Z")
	case "line":
		return []shape.Path{shape.Line(at("x1", "y1"), at("x2", "y2"))}
	case "circle", "ellipse":
		if radii.X > 0 && radii.Y > 0 {
			return []shape.Path{shape.Ellipse(geom.Bounds(at("cx", "cy").Sub(radii), at("cx", "cy").Add(radii)))}
		}
	case "rect":
		if size := at("width", "height"); size.X > 0 && size.Y > 0 {
			radii = geom.Point{X: min(radii.X, size.X/2), Y: min(radii.Y, size.Y/2)}
			return []shape.Path{roundedRectangle(geom.Bounds(at("x", "y"), at("x", "y").Add(size)), radii)}
		}
	}
	return nil
}

func roundedRectangle(box geom.Rect, radii geom.Point) shape.Path {
	corners := shape.Rectangle(box).Points
	if !(radii.X > 0 && radii.Y > 0) {
		return shape.Polygon(corners...)
	}
	var pen pathPen
	for i, corner := range corners {
		toward := func(other geom.Point) geom.Point {
			way := other.Sub(corner).Unit()
			return corner.Add(geom.Point{X: way.X * radii.X, Y: way.Y * radii.Y})
		}
		if i == 0 {
			pen.at = toward(corners[3])
		} else {
			pen.lineTo(toward(corners[i-1]))
		}
		pen.arcTo(toward(corners[(i+1)%4]), radii, 0, false, true)
	}
	return shape.Path{Points: pen.points, Curved: true, Closed: true}
}

// A scanner reads the numbers of a list or of path data, where a sign or a second point may part them.
type scanner struct {
	text   string
	failed bool
}

func (s *scanner) skip() { s.text = strings.TrimLeft(s.text, ", \t\r\n") }

func (s *scanner) number() float64 {
	s.skip()
	end := 0
	accept := func(set string) bool {
		found := end < len(s.text) && strings.IndexByte(set, s.text[end]) >= 0
		if found {
			end++
		}
		return found
	}
	digits := func() {
		for accept("0123456789") {
		}
	}
	accept("+-")
	digits()
	accept(".")
	digits()
	if mantissa := end; accept("eE") {
		accept("+-")
		if !accept("0123456789") {
			end = mantissa
		}
		digits()
	}
	value, err := strconv.ParseFloat(s.text[:end], 64)
	if err != nil || math.Abs(value) > limits.Length {
		s.failed = true
		return 0
	}
	s.text = s.text[end:]
	return value
}

func (s *scanner) point() geom.Point { return geom.Point{X: s.number(), Y: s.number()} }

// flag reads one digit, which needs nothing to part it from the next.
func (s *scanner) flag() bool {
	s.skip()
	if s.text == "" || s.text[0] != '0' && s.text[0] != '1' {
		s.failed = true
		return false
	}
	on := s.text[0] == '1'
	s.text = s.text[1:]
	return on
}

// numbers reads a list up to the first thing that is not a number. Units of pixels are skipped.
func numbers(text string) (values []float64) {
	s := scanner{text: strings.ReplaceAll(text, "px", " ")}
	for value := s.number(); !s.failed; value = s.number() {
		values = append(values, value)
	}
	return values
}

// A pathPen collects subpaths of cubic curves.
type pathPen struct {
	paths  []shape.Path
	points []geom.Point // of the open subpath
	at     geom.Point
}

func (p *pathPen) curveTo(a, b, to geom.Point) {
	if p.points == nil {
		p.points = []geom.Point{p.at}
	}
	p.points, p.at = append(p.points, a, b, to), to
}

func (p *pathPen) lineTo(to geom.Point) { p.curveTo(p.at, to, to) }

func (p *pathPen) finish(closed bool) {
	if p.points == nil {
		return
	}
	p.paths = append(p.paths, shape.Path{Points: p.points, Curved: true, Closed: closed})
	if closed {
		p.at = p.points[0]
	}
	p.points = nil
}

// arcTo follows the SVG 1.1 specification, appendix F.6, in the plane where the ellipse is a unit circle.
func (p *pathPen) arcTo(to, radii geom.Point, tilt float64, large, sweep bool) {
	ellipse := rotation(tilt).times(scaling(math.Abs(radii.X), math.Abs(radii.Y)))
	half := ellipse.inverse().vector(to.Sub(p.at)).Scale(0.5)
	reach := half.Len()
	if !(reach > 0) || math.IsInf(reach, 0) {
		p.lineTo(to)
		return
	}
	if reach > 1 {
		ellipse, half, reach = ellipse.times(scaling(reach, reach)), half.Scale(1/reach), 1
	}
	aside, turn := math.Sqrt(1-reach*reach), 2*math.Asin(reach)
	if large {
		turn = 2*math.Pi - turn
	}
	if large == sweep {
		aside = -aside
	}
	if !sweep {
		turn = -turn
	}
	radius := half.Add(half.Unit().Left().Scale(aside)).Scale(-1)
	ellipse.origin = p.at.Sub(ellipse.vector(radius))
	pieces := math.Ceil(math.Abs(turn) / (math.Pi / 2))
	step, handle := rotation(turn/pieces*180/math.Pi), 4.0/3*math.Tan(turn/pieces/4)
	for range int(pieces) {
		next := step.vector(radius)
		p.curveTo(ellipse.apply(radius.Add(radius.Left().Scale(handle))), ellipse.apply(next.Sub(next.Left().Scale(handle))), ellipse.apply(next))
		radius = next
	}
	p.at = to
}

// parsePath reads path data up to its first error, as viewers do.
func parsePath(data string) []shape.Path {
	var pen pathPen
	var command, previous byte
	var control geom.Point // the last of the previous curve
	for s := (scanner{text: data}); ; previous = command | 0x20 {
		s.skip()
		if s.text == "" {
			break
		}
		if c := s.text[0] | 0x20; c >= 'a' && c <= 'z' {
			command, s.text = s.text[0], s.text[1:]
		} else if previous == 'z' {
			break
		} else if previous == 'm' {
			command -= 'M' - 'L'
		}
		before := pen
		control = pen.follow(command, previous, control, &s)
		if s.failed {
			pen = before
			break
		}
	}
	pen.finish(false)
	return pen.paths
}

// follow draws one command, and returns its last control point.
func (p *pathPen) follow(command, previous byte, control geom.Point, s *scanner) geom.Point {
	var base geom.Point
	if command >= 'a' {
		base = p.at
	}
	point := func() geom.Point { return s.point().Add(base) }
	// first returns a curve's first control point: the one given, or the mirror image of the last.
	first := func(explicit, smooth byte) geom.Point {
		switch {
		case command|0x20 == explicit:
			return point()
		case previous == explicit || previous == smooth:
			return p.at.Scale(2).Sub(control)
		}
		return p.at
	}
	switch command | 0x20 {
	case 'm':
		p.finish(false)
		p.at = point()
	case 'z':
		p.finish(true)
	case 'l':
		p.lineTo(point())
	case 'h':
		p.lineTo(geom.Point{X: s.number() + base.X, Y: p.at.Y})
	case 'v':
		p.lineTo(geom.Point{X: p.at.X, Y: s.number() + base.Y})
	case 'c', 's':
		a := first('c', 's')
		control = point()
		p.curveTo(a, control, point())
	case 'q', 't':
		control = first('q', 't')
		to := point()
		p.curveTo(p.at.Lerp(control, 2.0/3), to.Lerp(control, 2.0/3), to)
	case 'a':
		radii, tilt, large, sweep := s.point(), s.number(), s.flag(), s.flag()
		p.arcTo(point(), radii, tilt, large, sweep)
	default:
		s.failed = true
	}
	return control
}
