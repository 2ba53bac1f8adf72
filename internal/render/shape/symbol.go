package shape

import (
	"icconv/diagram"
	"icconv/geom"
)

// symbolUnit is the thickness of a symbol's strokes in a node of the usual height, which is twelve units.
const symbolUnit = 3

// OnStrand reports whether the shape is a symbol of synthetic biology that sits on a strand of DNA.
// Its outline is its box, which is not drawn.
func (f Figure) OnStrand() bool {
	return f.Kind >= diagram.ShapePromoter && f.Kind <= diagram.ShapeProteinStability &&
		f.Kind != diagram.ShapeCDS && f.Kind != diagram.ShapeSignature
}

// Symbol returns the parts of a shape on a strand. The closed ones take the node's fill.
func (f Figure) Symbol() []Path {
	size := f.Box.Size()
	unit := min(symbolUnit, size.H/12, size.W/12)
	end := 0.0
	if unit > 0 {
		end = size.W / 2 / unit
	}
	parts := symbolParts(f.Kind, end)
	for _, part := range parts {
		for i, p := range part.Points {
			part.Points[i] = f.Box.Centre().Add(p.Scale(unit))
		}
	}
	return parts
}

// symbolParts draws around the origin, on a strand that runs from -end to end.
func symbolParts(kind diagram.Shape, end float64) []Path {
	polygon := func(xy ...float64) Path {
		points := make([]geom.Point, len(xy)/2)
		for i := range points {
			points[i] = pt(xy[2*i], xy[2*i+1])
		}
		return Polygon(points...)
	}
	bar := func(left, bottom, right, top float64) Path {
		return Rectangle(geom.Rect{Min: pt(left, bottom), Max: pt(right, top)})
	}
	strand := func(from, to float64) Path { return Line(pt(from, 0), pt(to, 0)) }
	whole := strand(-end, end)
	apart := func(gap float64, parts ...Path) []Path { return append(parts, strand(-end, -gap), strand(gap, end)) }
	cross := polygon(0, 3, 1, 2, 1.6, 2.6, 0.6, 3.6, 1.6, 4.6, 1, 5.2, 0, 4.2, -1, 5.2, -1.6, 4.6, -0.6, 3.6, -1.6, 2.6, -1, 2)
	ball := Disc(pt(0, 3.8), 1.3).Outline()
	stem := func(top float64) Path { return Line(pt(0, 0), pt(0, top)) }
	// A broken stem marks what acts on RNA.
	brokenStem := func(top float64, head Path) []Path {
		return []Path{head, stem(0.35 * top), Line(pt(0, 0.65*top), pt(0, top)), whole}
	}
	switch kind {
	case diagram.ShapePromoter:
		return []Path{polygon(-5, 0, -3.5, 0, -3.5, 3.2, 2, 3.2, 2, 2, 5.5, 4, 2, 6, 2, 4.8, -5, 4.8), whole}
	case diagram.ShapeTerminator:
		return []Path{polygon(-1, 0, 1, 0, 1, 2, 3, 2, 3, 4, -3, 4, -3, 2, -1, 2), whole}
	case diagram.ShapeUTR:
		return []Path{polygon(-3, 0, 3, 0, 3, 1.2, 1.2, 3, -1.2, 3, -3, 1.2), whole}
	case diagram.ShapePrimerSite:
		return []Path{polygon(-5, 1, 4, 1, 0, 5, 0, 3, -5, 3), whole}
	case diagram.ShapeRestrictionSite:
		return apart(5, polygon(-5, -1, 3, -1, 3, -3, 5, -3, 5, 1, -3, 1, -3, 3, -5, 3))
	case diagram.ShapeFivePrimeOverhang:
		return []Path{bar(-end, 0.5, 8-end, 2.5), bar(4-end, -2.5, 8-end, -0.5), strand(8-end, end)}
	case diagram.ShapeThreePrimeOverhang:
		return []Path{bar(end-8, 0.5, end, 2.5), bar(end-8, -2.5, end-4, -0.5), strand(-end, end-8)}
	case diagram.ShapeNoOverhang:
		return apart(4.5, bar(-4.5, 0.5, -0.5, 2.5), bar(-4.5, -2.5, -0.5, -0.5), bar(0.5, 0.5, 4.5, 2.5), bar(0.5, -2.5, 4.5, -0.5))
	case diagram.ShapeAssembly:
		return apart(4, bar(-4, 0.5, 4, 2.5), bar(-4, -2.5, 4, -0.5))
	case diagram.ShapeInsulator:
		return apart(3, bar(-2, -2, 2, 2), Line(pt(3, 0), pt(3, 3), pt(-3, 3), pt(-3, -3), pt(3, -3), pt(3, 0)))
	case diagram.ShapeRibosite:
		return brokenStem(3, cross)
	case diagram.ShapeRNAStability:
		return brokenStem(2.5, ball)
	case diagram.ShapeProteaseSite:
		return []Path{cross, stem(3), whole}
	case diagram.ShapeProteinStability:
		return []Path{ball, stem(2.5), whole}
	}
	return nil
}
