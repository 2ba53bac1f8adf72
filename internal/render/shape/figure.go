// Package shape is the geometry of node outlines and arrowheads: their paths, the room they
// leave for a label, and where an edge meets them.
package shape

import (
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
)

// OutlineGap is the distance between the outlines of a double circle.
const OutlineGap = 4

// cornerRadius is that of rounded shapes.
const cornerRadius = 12

// A Figure is a shape fitted to a box.
type Figure struct {
	Kind    diagram.Shape // never ShapeDefault
	Box     geom.Rect
	Rounded bool
	// Diagonals mark off the corners.
	Diagonals bool
	Regular   bool            // a polygon keeps its proportions in a square box
	Polygon   diagram.Polygon // of ShapePolygon
}

// Of returns a node's outermost outline.
func Of(n *diagram.Node) Figure {
	f := Figure{Box: n.Box()}
	if n.Style != nil {
		f.Kind, f.Rounded, f.Regular = n.Style.Shape, n.Style.Rounded, n.Style.Regular
		f.Diagonals = n.Style.Diagonals || f.Kind == diagram.ShapeCutDiamond || f.Kind == diagram.ShapeCutSquare
		f.resolvePolygon(n.Style.Polygon)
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
	if outlines <= 0 {
		return f
	}
	const mostShare = 0.4 // of the box, from each side
	size, gap := f.Box.Size(), float64(outlines)*OutlineGap
	corners := f.unitPolygon()
	if corners == nil || f.Kind == diagram.ShapeStar {
		f.Box = f.Box.Grow(-min(gap, mostShare*min(size.W, size.H)))
		return f
	}
	// A sharp corner must give way by more than the gap.
	inner := stretch(slices.Clone(corners), f.Box)
	outer := slices.Clone(inner)
	for i, p := range outer {
		inward := outer[(i+1)%len(outer)].Sub(p).Unit().Left()
		inner = HalfOf(inner, p.Add(inward.Scale(gap)), inward)
	}
	whole, kept := geom.Bounds(outer...), geom.Bounds(inner...)
	if !(kept.Size().W > (1-2*mostShare)*size.W && kept.Size().H > (1-2*mostShare)*size.H) {
		f.Box = f.Box.Grow(-min(gap, mostShare*min(size.W, size.H)))
		return f
	}
	// A regular polygon does not fill its box.
	f.Box = geom.RectAround(kept.Centre(), geom.Size{W: size.W * kept.Size().W / whole.Size().W, H: size.H * kept.Size().H / whole.Size().H})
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
	if points := f.unitPolygon(); points != nil {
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
	case diagram.ShapeCDS:
		neck, rim := right-min(size.H/3, size.W/2), size.H*(1-arrowShaft)/2
		return Polygon(pt(left, bottom+rim), pt(neck, bottom+rim), pt(right, middle), pt(neck, top-rim), pt(left, top-rim))
	case diagram.ShapeRightArrow, diagram.ShapeLeftArrow, diagram.ShapeRightPromoter, diagram.ShapeLeftPromoter:
		return f.arrow()
	}
	return Rectangle(f.Box)
}

// arrow returns a block arrow. That of a promoter has a foot at its back.
func (f Figure) arrow() Path {
	size, middle := f.Box.Size(), f.Box.Centre().Y
	back, tip, head := f.Box.Min.X, f.Box.Max.X, min(size.H/2, size.W/2)
	if f.Kind == diagram.ShapeLeftArrow || f.Kind == diagram.ShapeLeftPromoter {
		back, tip, head = tip, back, -head
	}
	neck, shaft, bottom := tip-head, size.H*arrowShaft/2, f.Box.Min.Y
	points := []geom.Point{pt(back, middle-shaft)}
	if f.Kind == diagram.ShapeRightPromoter || f.Kind == diagram.ShapeLeftPromoter {
		points = []geom.Point{pt(back, bottom), pt(back+0.8*head, bottom), pt(back+0.8*head, middle-shaft)}
	}
	return Polygon(append(points, pt(neck, middle-shaft), pt(neck, bottom), pt(tip, middle),
		pt(neck, f.Box.Max.Y), pt(neck, middle+shaft), pt(back, middle+shaft))...)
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
	case diagram.ShapeSignature:
		x, y := left+0.8*d, f.Box.Centre().Y
		return []Path{Line(pt(x-d/4, y-d/4), pt(x+d/4, y+d/4)), Line(pt(x-d/4, y+d/4), pt(x+d/4, y-d/4)),
			Line(pt(left+d/2, bottom+d), pt(right-d/2, bottom+d))}
	}
	if f.Diagonals && f.Kind != diagram.ShapeNone && !f.OnStrand() {
		return f.diagonals()
	}
	return nil
}

// diagonals cut off a polygon's corners, or an ellipse's top and bottom.
func (f Figure) diagonals() (lines []Path) {
	if f.IsEllipse() {
		const height = 0.75 // of the chords, in radii
		reach := math.Sqrt(1 - height*height)
		return []Path{Line(stretch([]geom.Point{pt(-reach, height), pt(reach, height)}, f.Box)...),
			Line(stretch([]geom.Point{pt(-reach, -height), pt(reach, -height)}, f.Box)...)}
	}
	corners := f.polygon().Points
	for i, corner := range corners {
		back, ahead := corners[(i+len(corners)-1)%len(corners)].Sub(corner), corners[(i+1)%len(corners)].Sub(corner)
		cut := min(10, back.Len()/4, ahead.Len()/4)
		lines = append(lines, Line(corner.Add(back.Unit().Scale(cut)), corner.Add(ahead.Unit().Scale(cut))))
	}
	return lines
}
