package shape

import (
	"cmp"
	"math"

	"icconv/diagram"
	"icconv/geom"
)

// mostSides is enough for any polygon to look round.
const mostSides = 120

// eggDistortion makes an egg's base wider than its top.
const eggDistortion = -0.3

// namedPolygon returns the parameters by which Graphviz defines a shape. Sides is 0 for one that it draws otherwise.
func namedPolygon(kind diagram.Shape) diagram.Polygon {
	switch kind {
	case diagram.ShapeEgg:
		return diagram.Polygon{Sides: mostSides, Distortion: eggDistortion}
	case diagram.ShapeTriangle:
		return diagram.Polygon{Sides: 3}
	case diagram.ShapeInvTriangle:
		return diagram.Polygon{Sides: 3, Orientation: 180}
	case diagram.ShapeRectangle, diagram.ShapeCutSquare:
		return diagram.Polygon{Sides: 4}
	case diagram.ShapeDiamond, diagram.ShapeCutDiamond:
		return diagram.Polygon{Sides: 4, Orientation: 45}
	case diagram.ShapeTrapezium:
		return diagram.Polygon{Sides: 4, Distortion: -0.4}
	case diagram.ShapeInvTrapezium:
		return diagram.Polygon{Sides: 4, Distortion: -0.4, Orientation: 180}
	case diagram.ShapeParallelogram:
		return diagram.Polygon{Sides: 4, Skew: 0.6}
	case diagram.ShapeHouse:
		return diagram.Polygon{Sides: 5, Distortion: -0.64}
	case diagram.ShapeInvHouse:
		return diagram.Polygon{Sides: 5, Distortion: -0.64, Orientation: 180}
	case diagram.ShapePentagon:
		return diagram.Polygon{Sides: 5}
	case diagram.ShapeHexagon:
		return diagram.Polygon{Sides: 6}
	case diagram.ShapeSeptagon:
		return diagram.Polygon{Sides: 7}
	case diagram.ShapeOctagon:
		return diagram.Polygon{Sides: 8}
	}
	return diagram.Polygon{}
}

// parameters returns those of the figure's polygon, named or not.
func (f Figure) parameters() diagram.Polygon {
	if f.Kind != diagram.ShapePolygon {
		return namedPolygon(f.Kind)
	}
	f.Polygon.Sides = cmp.Or(f.Polygon.Sides, 4)
	return f.Polygon
}

// resolvePolygon gives f the plainest kind that shows p. A named shape that is turned becomes a general polygon.
func (f *Figure) resolvePolygon(p diagram.Polygon) {
	const mostSlant = 100 // as in Graphviz
	bounded := func(x, most float64) float64 {
		if math.IsNaN(x) {
			return 0
		}
		return min(max(x, -most), most)
	}
	turn := math.Mod(bounded(p.Orientation, math.MaxFloat64), 360)
	if f.Kind == diagram.ShapePolygon {
		p = diagram.Polygon{Sides: min(cmp.Or(p.Sides, 4), mostSides), Skew: bounded(p.Skew, mostSlant), Distortion: bounded(p.Distortion, mostSlant)}
	} else if p = namedPolygon(f.Kind); p.Sides == 0 || turn == 0 {
		return
	}
	p.Orientation += turn
	even := p.Skew == 0 && p.Distortion == 0
	switch {
	case even && p.Sides < 3:
		f.Kind = diagram.ShapeEllipse
	case even && p.Sides == 4 && math.Mod(p.Orientation, 90) == 0:
		f.Kind = diagram.ShapeRectangle
	case p.Sides < 3:
		p.Sides = mostSides
		fallthrough
	default:
		f.Kind, f.Polygon = diagram.ShapePolygon, p
	}
}

// corners returns those of a polygon that starts out regular in a circle of radius ½, standing on a side.
// Skew and distortion mean what they do in Graphviz.
func corners(p diagram.Polygon) []geom.Point {
	sector := 2 * math.Pi / float64(p.Sides)
	widening := math.Hypot(math.Abs(p.Distortion)+math.Abs(p.Skew), 1)
	distortion := p.Distortion * math.Sqrt2 / math.Cos(sector/2)
	sin, cos := math.Sincos(p.Orientation * math.Pi / 180)
	points := make([]geom.Point, p.Sides)
	for i := range points {
		x, y := math.Sincos(sector * (float64(i) + 0.5))
		q := pt(x/2, -y/2)
		q.X = q.X*(widening+q.Y*distortion) + q.Y*p.Skew/2
		points[i] = q.Scale(cos).Add(q.Left().Scale(sin))
	}
	return points
}

// unitPolygon returns the corners, within ±1, of a shape that stretches with its box, or nil.
func (f Figure) unitPolygon() []geom.Point {
	if p := f.parameters(); f.Regular && p.Sides > 0 && !Boxy(f.Kind) {
		points := corners(p)
		box := geom.Bounds(points...)
		for i, q := range points {
			points[i] = q.Sub(box.Centre()).Scale(2 / max(box.Size().W, box.Size().H))
		}
		return points
	}
	switch f.Kind {
	case diagram.ShapeDiamond, diagram.ShapeCutDiamond:
		return []geom.Point{pt(0, -1), pt(1, 0), pt(0, 1), pt(-1, 0)}
	case diagram.ShapeTriangle:
		return []geom.Point{pt(-1, -1), pt(1, -1), pt(0, 1)}
	case diagram.ShapeTrapezium:
		return []geom.Point{pt(-1, -1), pt(1, -1), pt(0.65, 1), pt(-0.65, 1)}
	case diagram.ShapeParallelogram:
		return []geom.Point{pt(-1, -1), pt(0.65, -1), pt(1, 1), pt(-0.65, 1)}
	case diagram.ShapeHouse:
		return []geom.Point{pt(-1, -1), pt(1, -1), pt(1, 0.3), pt(0, 1), pt(-1, 0.3)}
	case diagram.ShapeInvTriangle:
		return halfTurn(diagram.ShapeTriangle)
	case diagram.ShapeInvTrapezium:
		return halfTurn(diagram.ShapeTrapezium)
	case diagram.ShapeInvHouse:
		return halfTurn(diagram.ShapeHouse)
	case diagram.ShapePentagon, diagram.ShapeHexagon, diagram.ShapeSeptagon, diagram.ShapeOctagon, diagram.ShapeEgg, diagram.ShapePolygon:
		return fillUnitSquare(corners(f.parameters()))
	case diagram.ShapeStar:
		const dent = 0.4 // of the radius, at every second corner
		points := corners(diagram.Polygon{Sides: 10, Orientation: 18})
		for i := 1; i < len(points); i += 2 {
			points[i] = points[i].Scale(dent)
		}
		return fillUnitSquare(points)
	}
	return nil
}

func halfTurn(kind diagram.Shape) []geom.Point {
	points := Figure{Kind: kind}.unitPolygon()
	for i, p := range points {
		points[i] = p.Scale(-1)
	}
	return points
}

// fillUnitSquare stretches points, in place, to fill the square between ±1.
func fillUnitSquare(points []geom.Point) []geom.Point {
	box := geom.Bounds(points...)
	centre, size := box.Centre(), box.Size()
	for i, p := range points {
		points[i] = pt(2*(p.X-centre.X)/size.W, 2*(p.Y-centre.Y)/size.H)
	}
	return points
}

// GraphvizSize returns the size that Graphviz gives the shape around content, which includes its margin.
// Unless the content is centred, a round shape cannot count on spare height.
func (f Figure) GraphvizSize(content, least geom.Size, square, centred bool) geom.Size {
	p, size := f.parameters(), content
	switch {
	case f.Kind == diagram.ShapeCylinder:
		const withRims = 1.375
		size.H *= withRims
	case f.Kind == diagram.ShapeStar:
		// A pentagram, with the content in the pentagon at its heart.
		sin18, cos18 := math.Sincos(math.Pi / 10)
		sin54 := math.Sin(3 * math.Pi / 10)
		radius := max(content.W/(2*cos18), content.H/(sin18+sin54)) * sin54 / sin18
		size = geom.Size{W: 2 * radius * cos18, H: radius * (1 + sin54)}
	case !Boxy(f.Kind):
		size = geom.Size{W: content.W * math.Sqrt2, H: content.H * math.Sqrt2}
		if least.H > size.H && centred {
			size = geom.Size{W: content.W / math.Sqrt(1-content.H*content.H/(least.H*least.H)), H: content.H}
		}
		if p.Sides > 2 {
			inradius := math.Cos(math.Pi / float64(p.Sides))
			size = geom.Size{W: size.W / inradius, H: size.H / inradius}
		}
	}
	if square {
		size = geom.Size{W: max(size.W, size.H), H: max(size.W, size.H)}
	}
	overhang := f.Overhang()
	return geom.Size{W: max(size.W*overhang.W, least.W), H: max(size.H*overhang.H, least.H)}
}

// Overhang returns the factors, 1 or more, by which Graphviz enlarges a node whose corners slant out of its box.
func (f Figure) Overhang() geom.Size {
	reach := geom.Size{W: 1, H: 1}
	if p := f.parameters(); !Boxy(f.Kind) && p.Sides > 2 {
		for _, q := range corners(p) {
			reach = geom.Size{W: max(reach.W, 2*math.Abs(q.X)), H: max(reach.H, 2*math.Abs(q.Y))}
		}
	}
	if f.Regular {
		return geom.Size{W: max(reach.W, reach.H), H: max(reach.W, reach.H)}
	}
	return reach
}
