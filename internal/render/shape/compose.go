package shape

import (
	"strings"

	"icconv/diagram"
	"icconv/geom"
)

// mostArrowPieces is how many shapes Graphviz strings together at one end.
const mostArrowPieces = 4

// An arrowPiece is one of the shapes in the name of an arrow, with its modifiers.
type arrowPiece struct {
	name string
	open bool
	side float64 // 1 keeps only the left half, -1 only the right
}

var (
	arrowPieceNames = []string{"normal", "none", "inv", "vee", "crow", "tee", "box", "diamond", "dot", "curve", "icurve"}
	olderArrowNames = strings.NewReplacer("invempty", "oinv", "halfopen", "lvee", "empty", "onormal", "open", "vee", "ediamond", "odiamond")
)

// ArrowOf returns the arrowhead that Graphviz calls name, or that of kind if there is none of that name.
func ArrowOf(kind diagram.Arrow, name string) Arrowhead {
	if name != "" && kind != diagram.ArrowNone {
		if head, known := NamedArrow(name); known {
			return head
		}
	}
	return Arrow(kind)
}

// NamedArrow composes an arrowhead from a name such as "lteeoldiamond". The first shape is at the tip.
func NamedArrow(name string) (head Arrowhead, known bool) {
	pieces, known := parseArrow(name)
	for _, piece := range pieces {
		part := piece.draw()
		part.Place(pt(-head.Length, 0), pt(1, 0))
		head.Parts, head.Length = append(head.Parts, part.Parts...), head.Length+part.Length
	}
	head.Gap = head.Length
	return head, known
}

func parseArrow(name string) (pieces []arrowPiece, known bool) {
	const longestName = 100
	rest := olderArrowNames.Replace(name[:min(len(name), longestName)])
	for rest != "" && len(pieces) < mostArrowPieces {
		var piece arrowPiece
		for ; rest != "" && strings.IndexByte("olr", rest[0]) >= 0; rest = rest[1:] {
			switch rest[0] {
			case 'o':
				piece.open = true
			case 'l':
				piece.side = 1
			case 'r':
				piece.side = -1
			}
		}
		for _, candidate := range arrowPieceNames {
			if strings.HasPrefix(rest, candidate) {
				piece.name = candidate
			}
		}
		piece.open = piece.open && piece.name != "crow" && piece.name != "vee" // too thin to be hollow
		if piece.name == "" {
			return nil, false
		}
		pieces, rest = append(pieces, piece), rest[len(piece.name):]
	}
	return pieces, pieces != nil
}

// draw includes the stretch of the edge's line that shows beside the shape.
func (a arrowPiece) draw() Arrowhead {
	// half flattens the other side onto the axis.
	half := func(path Path) Path {
		for i, p := range path.Points {
			if p.Y*a.side < 0 {
				path.Points[i].Y = 0
			}
		}
		return path
	}
	solid := func(points ...geom.Point) ArrowPart { return ArrowPart{half(Polygon(points...)), !a.open} }
	stem := func(from, to float64) ArrowPart { return ArrowPart{Path: Line(pt(-from, 0), pt(-to, 0))} }
	piece := func(length float64, parts ...ArrowPart) Arrowhead { return Arrowhead{Parts: parts, Length: length} }
	bow := func(ends, middle float64) Arrowhead {
		control := ends + (middle-ends)*kappa
		points := []geom.Point{pt(-ends, 5), pt(-control, 5), pt(-middle, 5*kappa), pt(-middle, 0), pt(-middle, -5*kappa), pt(-control, -5), pt(-ends, -5)}
		if a.side > 0 {
			points = points[:4]
		} else if a.side < 0 {
			points = points[3:]
		}
		return piece(10, ArrowPart{Path: Path{Points: points, Curved: true}}, stem(0, 10))
	}
	switch a.name {
	case "normal":
		return piece(10, solid(pt(-10, 3.5), pt(0, 0), pt(-10, -3.5)))
	case "inv":
		return piece(10, solid(pt(-10, 0), pt(0, -3.5), pt(0, 3.5)))
	case "vee":
		return piece(10, solid(pt(0, 0), pt(-10, 4.5), pt(-6, 0), pt(-10, -4.5)), stem(6, 10))
	case "crow":
		return piece(10, solid(pt(-10, 0), pt(0, -4.5), pt(-5, 0), pt(0, 4.5)), stem(0, 5))
	case "tee":
		return piece(5, solid(pt(-1.5, -5), pt(-1.5, 5), pt(-3, 5), pt(-3, -5)), stem(0, 5))
	case "box":
		return piece(10, solid(pt(0, -4), pt(0, 4), pt(-8, 4), pt(-8, -4)), stem(8, 10))
	case "diamond":
		return piece(12, solid(pt(0, 0), pt(-6, 4), pt(-12, 0), pt(-6, -4)))
	case "dot":
		return piece(8, ArrowPart{Disc(pt(-4, 0), 4).Outline(), !a.open})
	case "curve":
		return bow(6, 1)
	case "icurve":
		return bow(1, 6)
	}
	return piece(5, stem(0, 5))
}
