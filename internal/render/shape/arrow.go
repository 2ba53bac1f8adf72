package shape

import (
	"icconv/diagram"
	"icconv/geom"
)

// An Arrowhead is the mark at an edge's end. Its tip is the origin, and the edge arrives along
// the negative x axis.
type Arrowhead struct {
	Parts []ArrowPart
	// Length is how far back the mark reaches, and Gap how far before the tip the edge's own line stops.
	Length, Gap float64
}

// An ArrowPart is one path of an arrowhead, drawn with the edge's colour.
type ArrowPart struct {
	Path   Path
	Filled bool
}

// Arrow returns an arrowhead at its usual size. That of ArrowNone has no parts.
func Arrow(kind diagram.Arrow) Arrowhead {
	solid := func(p Path, length, gap float64) Arrowhead { return Arrowhead{[]ArrowPart{{p, true}}, length, gap} }
	hollow := func(of diagram.Arrow) Arrowhead {
		head := Arrow(of)
		head.Parts[0].Filled, head.Gap = false, head.Length
		return head
	}
	bar := func(x float64) ArrowPart { return ArrowPart{Path: Line(pt(x, -4.5), pt(x, 4.5))} }
	foot := func() ArrowPart { return ArrowPart{Path: Line(pt(0, -4.5), pt(-9, 0), pt(0, 4.5))} }
	withRing := func(part ArrowPart) Arrowhead {
		stem := ArrowPart{Path: Line(pt(-10, 0), pt(0, 0))}
		return Arrowhead{[]ArrowPart{part, stem, {Path: Disc(pt(-13, 0), 3).Outline()}}, 16, 16}
	}
	switch kind {
	case diagram.ArrowNormal:
		// The tip comes second, where PlantUML looks for it in SVG.
		return solid(Polygon(pt(-10, 3.5), pt(0, 0), pt(-10, -3.5)), 10, 9)
	case diagram.ArrowVee:
		return solid(Polygon(pt(0, 0), pt(-10, 4.5), pt(-6, 0), pt(-10, -4.5)), 10, 5)
	case diagram.ArrowInv:
		return solid(Polygon(pt(-10, 0), pt(0, -3.5), pt(0, 3.5)), 10, 5)
	case diagram.ArrowDiamond:
		return solid(Polygon(pt(0, 0), pt(-6, 4), pt(-12, 0), pt(-6, -4)), 12, 8)
	case diagram.ArrowDot:
		return solid(Disc(pt(-4, 0), 4).Outline(), 8, 6)
	case diagram.ArrowBox:
		return solid(Rectangle(geom.Rect{Min: pt(-8, -4), Max: pt(0, 4)}), 8, 6)
	case diagram.ArrowHollow:
		return hollow(diagram.ArrowNormal)
	case diagram.ArrowHollowInv:
		return hollow(diagram.ArrowInv)
	case diagram.ArrowHollowDiamond:
		return hollow(diagram.ArrowDiamond)
	case diagram.ArrowHollowDot:
		return hollow(diagram.ArrowDot)
	case diagram.ArrowHollowBox:
		return hollow(diagram.ArrowBox)
	case diagram.ArrowTee:
		return solid(Rectangle(geom.Rect{Min: pt(-4, -5), Max: pt(-3, 5)}), 4, 0)
	case diagram.ArrowCrow:
		return Arrowhead{[]ArrowPart{foot()}, 9, 0}
	case diagram.ArrowCrowTee:
		return Arrowhead{[]ArrowPart{foot(), bar(-11)}, 11, 0}
	case diagram.ArrowTeeTee:
		return Arrowhead{[]ArrowPart{bar(-5), bar(-9)}, 9, 0}
	case diagram.ArrowCrowDot:
		return withRing(foot())
	case diagram.ArrowTeeDot:
		return withRing(bar(-5))
	}
	return Arrowhead{}
}

// Place moves the arrowhead's own points so that its tip is at tip and its x axis is the vector ahead.
func (a Arrowhead) Place(tip, ahead geom.Point) {
	for _, part := range a.Parts {
		for i, p := range part.Path.Points {
			part.Path.Points[i] = tip.Add(ahead.Scale(p.X)).Add(ahead.Left().Scale(p.Y))
		}
	}
}
