// Package shape is the geometry of node outlines and arrowheads: their paths, the room they
// leave for a label, and where an edge meets them.
package shape

import (
	"math"

	"icconv/diagram"
	"icconv/geom"
)

// OutlineGap is the distance between the outlines of a double circle.
const OutlineGap = 4

// cornerRadius is that of rounded shapes.
const cornerRadius = 9

// A Figure is a shape fitted to a box.
type Figure struct {
	Kind    diagram.Shape // never ShapeDefault
	Box     geom.Rect
	Rounded bool
}

// Of returns a node's outermost outline.
func Of(n *diagram.Node) Figure {
	f := Figure{Box: n.Box()}
	if n.Style != nil {
		f.Kind, f.Rounded = n.Style.Shape, n.Style.Rounded
	}
	if f.Kind == diagram.ShapeDefault {
		f.Kind = diagram.ShapeEllipse
		if n.Label != nil && n.Label.Table != nil && n.Label.Table.Record {
			f.Kind = diagram.ShapeRectangle
		}
	}
	return f
}

// Box returns the rectangular figure of box.
func Box(box geom.Rect) Figure { return Figure{Kind: diagram.ShapeRectangle, Box: box} }

// Disc returns the circle with the given centre and radius.
func Disc(centre geom.Point, radius float64) Figure {
	return Figure{Kind: diagram.ShapeEllipse, Box: geom.Rect{Min: centre, Max: centre}.Grow(radius)}
}

// IsEllipse reports whether the outline is the ellipse that fills the box.
func (f Figure) IsEllipse() bool {
	return f.Kind == diagram.ShapeEllipse || f.Kind == diagram.ShapePoint
}

// Inset returns the figure that lies the given number of outlines further in.
func (f Figure) Inset(outlines int) Figure {
	size := f.Box.Size()
	f.Box = f.Box.Grow(-min(float64(max(outlines, 0))*OutlineGap, 0.4*min(size.W, size.H)))
	return f
}

// Outline returns the figure's closed outline. Shapes that draw none give their box.
func (f Figure) Outline() Path {
	if f.IsEllipse() {
		return Ellipse(f.Box)
	}
	if f.Kind == diagram.ShapeCylinder {
		return f.cylinder()
	}
	outline := f.polygon()
	if f.Rounded {
		return outline.Round(cornerRadius)
	}
	return outline
}

// detail is the size of folds, tabs and rims, which do not grow with the box.
func (f Figure) detail() float64 {
	size := f.Box.Size()
	return min(detailSize, size.W/4, size.H/4)
}

const detailSize = 6

func (f Figure) polygon() Path {
	if points := unitPolygon(f.Kind); points != nil {
		return Polygon(stretch(points, f.Box)...)
	}
	left, bottom, right, top := f.Box.Min.X, f.Box.Min.Y, f.Box.Max.X, f.Box.Max.Y
	d, size, middle := f.detail(), f.Box.Size(), f.Box.Centre().Y
	switch f.Kind {
	case diagram.ShapeNote:
		return Polygon(f.Box.Min, pt(right, bottom), pt(right, top-d), pt(right-d, top), pt(left, top))
	case diagram.ShapeTab:
		return Polygon(f.Box.Min, pt(right, bottom), pt(right, top-d*0.7), pt(left+2.5*d, top-d*0.7),
			pt(left+2.5*d, top), pt(left, top))
	case diagram.ShapeFolder:
		return Polygon(f.Box.Min, pt(right, bottom), pt(right, top-d*0.7), pt(right-d/2, top), pt(right-3.5*d, top),
			pt(right-4*d, top-d*0.7), pt(left, top-d*0.7))
	case diagram.ShapeBox3D:
		return Polygon(f.Box.Min, pt(right-d, bottom), pt(right, bottom+d), f.Box.Max, pt(left+d, top), pt(left, top-d))
	case diagram.ShapeComponent:
		points := []geom.Point{pt(left+d/2, bottom), pt(right, bottom), f.Box.Max, pt(left+d/2, top)}
		for _, y := range f.lugs() {
			points = append(points, pt(left+d/2, y+d/3), pt(left, y+d/3), pt(left, y-d/3), pt(left+d/2, y-d/3))
		}
		return Polygon(points...)
	case diagram.ShapeRightArrow, diagram.ShapeLeftArrow:
		neck := right - min(size.H/2, size.W/2)
		if f.Kind == diagram.ShapeLeftArrow {
			left, right, neck = right, left, left+right-neck
		}
		shaft := size.H * arrowShaft / 2
		return Polygon(pt(left, middle-shaft), pt(neck, middle-shaft), pt(neck, bottom), pt(right, middle),
			pt(neck, top), pt(neck, middle+shaft), pt(left, middle+shaft))
	}
	return Rectangle(f.Box)
}

// arrowShaft is the share of an arrow shape's height that its shaft takes.
const arrowShaft = 0.66

// lugs returns the heights of a component's two plugs, from the top.
func (f Figure) lugs() [2]float64 {
	return [2]float64{f.Box.Max.Lerp(f.Box.Min, 0.25).Y, f.Box.Max.Lerp(f.Box.Min, 0.75).Y}
}

// rim returns the half ellipse across a cylinder at height y, from x0 to x1, bulging upwards by rise.
func rim(x0, x1, y, rise float64) []geom.Point {
	middle, k := (x0+x1)/2, kappa*(x1-x0)/2
	return []geom.Point{pt(x0, y), pt(x0, y+kappa*rise), pt(middle-k, y+rise), pt(middle, y+rise),
		pt(middle+k, y+rise), pt(x1, y+kappa*rise), pt(x1, y)}
}

func (f Figure) cylinder() Path {
	d := f.detail() * 0.75
	base, lid := rim(f.Box.Min.X, f.Box.Max.X, f.Box.Min.Y+d, -d), rim(f.Box.Max.X, f.Box.Min.X, f.Box.Max.Y-d, d)
	return Path{Points: append(append(base, base[6], lid[0]), lid...), Curved: true, Closed: true}
}

// unitPolygon returns the corners, within ±1, of a shape that stretches with its box, or nil.
func unitPolygon(kind diagram.Shape) []geom.Point {
	switch kind {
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
		return halfTurn(unitPolygon(diagram.ShapeTriangle))
	case diagram.ShapeInvTrapezium:
		return halfTurn(unitPolygon(diagram.ShapeTrapezium))
	case diagram.ShapeInvHouse:
		return halfTurn(unitPolygon(diagram.ShapeHouse))
	case diagram.ShapePentagon:
		return regular(5, 1)
	case diagram.ShapeHexagon:
		return regular(6, 1)
	case diagram.ShapeSeptagon:
		return regular(7, 1)
	case diagram.ShapeOctagon:
		return regular(8, 1)
	case diagram.ShapeStar:
		return regular(10, 0.45)
	}
	return nil
}

func halfTurn(points []geom.Point) []geom.Point {
	for i, p := range points {
		points[i] = p.Scale(-1)
	}
	return points
}

// regular returns a polygon that stands on a side and fills the square between ±1.
// A dent below 1 pulls every second corner in, which makes a star that stands on two points.
func regular(corners int, dent float64) []geom.Point {
	points := make([]geom.Point, corners)
	step := 2 * math.Pi / float64(corners)
	for i := range points {
		angle, radius := step*(float64(i)+0.5), 1.0
		if dent < 1 {
			angle += step / 2
		}
		if i%2 == 1 {
			radius = dent
		}
		points[i] = pt(radius*math.Sin(angle), -radius*math.Cos(angle))
	}
	box := Polygon(points...).Bounds()
	centre, size := box.Centre(), box.Size()
	for i, p := range points {
		points[i] = pt(2*(p.X-centre.X)/size.W, 2*(p.Y-centre.Y)/size.H)
	}
	return points
}

// Details returns the open lines that are drawn besides the outline, such as a note's fold.
func (f Figure) Details() []Path {
	left, bottom, right, top := f.Box.Min.X, f.Box.Min.Y, f.Box.Max.X, f.Box.Max.Y
	d := f.detail()
	switch f.Kind {
	case diagram.ShapeCylinder:
		return []Path{{Points: rim(left, right, top-d*0.75, -d*0.75), Curved: true}}
	case diagram.ShapeNote:
		return []Path{Line(pt(right-d, top), pt(right-d, top-d), pt(right, top-d))}
	case diagram.ShapeTab:
		return []Path{Line(pt(left, top-d*0.7), pt(left+2.5*d, top-d*0.7))}
	case diagram.ShapeBox3D:
		corner := pt(right-d, top-d)
		return []Path{Line(pt(left, top-d), corner, pt(right-d, bottom)), Line(corner, f.Box.Max)}
	case diagram.ShapeComponent:
		var lines []Path
		for _, y := range f.lugs() {
			lines = append(lines, Line(pt(left+d/2, y+d/3), pt(left+1.2*d, y+d/3), pt(left+1.2*d, y-d/3), pt(left+d/2, y-d/3)))
		}
		return lines
	case diagram.ShapeUnderline:
		return []Path{Line(f.Box.Min, pt(right, bottom))}
	case diagram.ShapeCutDiamond, diagram.ShapeCutSquare:
		corners := f.polygon().Points
		var lines []Path
		for i, corner := range corners {
			back, ahead := corners[(i+3)%4].Sub(corner), corners[(i+1)%4].Sub(corner)
			cut := min(10, back.Len()/4, ahead.Len()/4)
			lines = append(lines, Line(corner.Add(back.Unit().Scale(cut)), corner.Add(ahead.Unit().Scale(cut))))
		}
		return lines
	}
	return nil
}
