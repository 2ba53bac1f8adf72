package json

import (
	"fmt"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/geom"
	"icconv/internal/limits"
)

// The names in files, by constant. A name, once written, must be read for ever.
var (
	shapeNames = []string{
		diagram.ShapeEllipse: "ellipse", diagram.ShapeRectangle: "rectangle", diagram.ShapeNone: "none",
		diagram.ShapePoint: "point", diagram.ShapeDiamond: "diamond", diagram.ShapeTriangle: "triangle",
		diagram.ShapeInvTriangle: "inv-triangle", diagram.ShapeTrapezium: "trapezium",
		diagram.ShapeInvTrapezium: "inv-trapezium", diagram.ShapeParallelogram: "parallelogram",
		diagram.ShapeHouse: "house", diagram.ShapeInvHouse: "inv-house", diagram.ShapePentagon: "pentagon",
		diagram.ShapeHexagon: "hexagon", diagram.ShapeSeptagon: "septagon", diagram.ShapeOctagon: "octagon",
		diagram.ShapeStar: "star", diagram.ShapeCylinder: "cylinder", diagram.ShapeNote: "note",
		diagram.ShapeTab: "tab", diagram.ShapeFolder: "folder", diagram.ShapeBox3D: "box3d",
		diagram.ShapeComponent: "component", diagram.ShapeUnderline: "underline",
		diagram.ShapeRightArrow: "right-arrow", diagram.ShapeLeftArrow: "left-arrow",
		diagram.ShapeCutDiamond: "cut-diamond", diagram.ShapeCutSquare: "cut-square",
		diagram.ShapeEgg: "egg", diagram.ShapePolygon: "polygon", diagram.ShapePromoter: "promoter", diagram.ShapeCDS: "cds",
		diagram.ShapeTerminator: "terminator", diagram.ShapeUTR: "utr", diagram.ShapePrimerSite: "primer-site",
		diagram.ShapeRestrictionSite: "restriction-site", diagram.ShapeFivePrimeOverhang: "five-prime-overhang",
		diagram.ShapeThreePrimeOverhang: "three-prime-overhang", diagram.ShapeNoOverhang: "no-overhang",
		diagram.ShapeAssembly: "assembly", diagram.ShapeSignature: "signature", diagram.ShapeInsulator: "insulator",
		diagram.ShapeRibosite: "ribosite", diagram.ShapeRNAStability: "rna-stability", diagram.ShapeProteaseSite: "protease-site",
		diagram.ShapeProteinStability: "protein-stability", diagram.ShapeRightPromoter: "right-promoter",
		diagram.ShapeLeftPromoter: "left-promoter",
	}
	arrowNames = []string{
		diagram.ArrowNone: "none", diagram.ArrowNormal: "normal", diagram.ArrowHollow: "hollow",
		diagram.ArrowVee: "vee", diagram.ArrowInv: "inv", diagram.ArrowHollowInv: "hollow-inv",
		diagram.ArrowDiamond: "diamond", diagram.ArrowHollowDiamond: "hollow-diamond", diagram.ArrowDot: "dot",
		diagram.ArrowHollowDot: "hollow-dot", diagram.ArrowBox: "box", diagram.ArrowHollowBox: "hollow-box",
		diagram.ArrowTee: "tee", diagram.ArrowCrow: "crow", diagram.ArrowCrowTee: "crow-tee",
		diagram.ArrowCrowDot: "crow-dot", diagram.ArrowTeeTee: "tee-tee", diagram.ArrowTeeDot: "tee-dot",
	}
	dashNames  = []string{diagram.Solid: "solid", diagram.Dashed: "dashed", diagram.Dotted: "dotted", diagram.DashDotted: "dash-dotted"}
	alignNames = []string{diagram.AlignCentre: "center", diagram.AlignLeft: "left", diagram.AlignRight: "right"}
	sideNames  = []string{diagram.Inside: "inside", diagram.Below: "below", diagram.Above: "above", diagram.LeftOf: "left", diagram.RightOf: "right"}
	flowNames  = []string{diagram.Down: "down", diagram.Right: "right", diagram.Up: "up", diagram.Left: "left"}

	vAlignNames  = []string{diagram.AlignMiddle: "middle", diagram.AlignTop: "top", diagram.AlignBottom: "bottom"}
	blendNames   = []string{diagram.Linear: "linear", diagram.Radial: "radial", diagram.Striped: "striped", diagram.Wedged: "wedged", diagram.Parallel: "parallel"}
	scaleNames   = []string{diagram.ImageNatural: "natural", diagram.ImageFit: "fit", diagram.ImageFillWidth: "width", diagram.ImageFillHeight: "height", diagram.ImageFill: "both"}
	compassNames = []string{
		diagram.North: "n", diagram.NorthEast: "ne", diagram.East: "e", diagram.SouthEast: "se",
		diagram.South: "s", diagram.SouthWest: "sw", diagram.West: "w", diagram.NorthWest: "nw",
	}
)

// nameOf gives "" for the default, which is never written.
func nameOf[T ~uint8](names []string, constant T) string {
	if constant == 0 || int(constant) >= len(names) {
		return ""
	}
	return names[constant]
}

// A checker turns what a file says into diagram values, and keeps the first fault.
type checker struct {
	err   error
	depth int
}

func (c *checker) failf(format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf(format, args...)
	}
}

func constant[T ~uint8](c *checker, names []string, name string) T {
	if name == "" {
		return 0
	}
	i := slices.Index(names, name)
	if i < 0 {
		c.failf("%.40q is not one of %s", name, strings.TrimPrefix(strings.Join(names, ", "), ", "))
	}
	return T(max(i, 0))
}

func (c *checker) color(text string) diagram.Color {
	if text == "" {
		return diagram.Color{}
	}
	color, ok := colors.Parse(text)
	if !ok {
		c.failf("%.40q is not a colour", text)
	}
	return color
}

func (c *checker) length(f float64) float64 {
	if f < 0 || f > limits.Length {
		c.failf("the length %g is not between 0 and the limit of %d", f, int(limits.Length))
	}
	return f
}

func (c *checker) signed(f float64) float64 {
	c.length(max(f, -f))
	return f
}

func (c *checker) count(n, most int) int {
	if n < 0 || n > most {
		c.failf("the count %d is not between 0 and the limit of %d", n, most)
	}
	return n
}

func (c *checker) size(s pair) geom.Size { return geom.Size{W: c.length(s[0]), H: c.length(s[1])} }

// A pair is [x, y] or [width, height].
type pair [2]float64

func hex(c diagram.Color) string {
	if !c.Set {
		return ""
	}
	return colors.Hex(c)
}

type pen struct {
	Stroke      string  `json:"stroke,omitzero"`
	StrokeWidth float64 `json:"stroke_width,omitzero"`
	Dash        string  `json:"dash,omitzero"`
}

func fromPen(p diagram.Pen) pen { return pen{hex(p.Color), p.Width, nameOf(dashNames, p.Dash)} }

func (c *checker) pen(p pen) diagram.Pen {
	return diagram.Pen{Color: c.color(p.Stroke), Width: c.length(p.StrokeWidth), Dash: constant[diagram.Dash](c, dashNames, p.Dash)}
}

type nodeStyle struct {
	Shape string `json:"shape,omitzero"`
	Fill  string `json:"fill,omitzero"`
	pen
	Rounded       bool   `json:"rounded,omitzero"`
	Regular       bool   `json:"regular,omitzero"`
	ExtraOutlines int    `json:"extra_outlines,omitzero"`
	Invisible     bool   `json:"invisible,omitzero"`
	Margin        pair   `json:"margin,omitzero"`
	Class         string `json:"class,omitzero"`

	Blend     *blend  `json:"blend,omitzero"`
	Diagonals bool    `json:"diagonals,omitzero"`
	Polygon   polygon `json:"polygon,omitzero"`
}

type polygon struct {
	Sides       int     `json:"sides,omitzero"`
	Skew        float64 `json:"skew,omitzero"`
	Distortion  float64 `json:"distortion,omitzero"`
	Orientation float64 `json:"orientation,omitzero"`
}

func fromNodeStyle(s *diagram.NodeStyle) nodeStyle {
	return nodeStyle{nameOf(shapeNames, s.Shape), hex(s.Fill), fromPen(s.Pen), s.Rounded, s.Regular,
		s.ExtraOutlines, s.Invisible, pair{s.MarginX, s.MarginY}, s.Class, fromBlend(s.Blend), s.Diagonals, polygon(s.Polygon)}
}

func (c *checker) nodeStyle(s *nodeStyle) *diagram.NodeStyle {
	const mostOutlines, mostSides = 1000, 1000
	return &diagram.NodeStyle{
		Shape: constant[diagram.Shape](c, shapeNames, s.Shape), Pen: c.pen(s.pen), Fill: c.color(s.Fill),
		Rounded: s.Rounded, Regular: s.Regular, ExtraOutlines: c.count(s.ExtraOutlines, mostOutlines), Invisible: s.Invisible,
		MarginX: c.length(s.Margin[0]), MarginY: c.length(s.Margin[1]), Class: s.Class,
		Blend: c.blend(s.Blend), Diagonals: s.Diagonals, Polygon: diagram.Polygon{Sides: c.count(s.Polygon.Sides, mostSides),
			Skew: c.signed(s.Polygon.Skew), Distortion: c.signed(s.Polygon.Distortion), Orientation: c.signed(s.Polygon.Orientation)},
	}
}

type edgeStyle struct {
	pen
	SourceArrow string  `json:"source_arrow,omitzero"`
	TargetArrow string  `json:"target_arrow,omitzero"`
	ArrowScale  float64 `json:"arrow_scale,omitzero"`
	Invisible   bool    `json:"invisible,omitzero"`
	Class       string  `json:"class,omitzero"`

	SourceArrowName  string  `json:"source_arrow_name,omitzero"`
	TargetArrowName  string  `json:"target_arrow_name,omitzero"`
	ArrowFill        string  `json:"arrow_fill,omitzero"`
	Blend            *blend  `json:"blend,omitzero"`
	Tapered          bool    `json:"tapered,omitzero"`
	Taper            [2]bool `json:"taper,omitzero"`
	SourceUnclipped  bool    `json:"source_unclipped,omitzero"`
	TargetUnclipped  bool    `json:"target_unclipped,omitzero"`
	Leader           bool    `json:"leader,omitzero"`
	EndLabelDistance float64 `json:"end_label_distance,omitzero"`
	EndLabelAngle    float64 `json:"end_label_angle,omitzero"`
}

func fromEdgeStyle(s *diagram.EdgeStyle) edgeStyle {
	return edgeStyle{fromPen(s.Pen), nameOf(arrowNames, s.SourceArrow), nameOf(arrowNames, s.TargetArrow), s.ArrowScale, s.Invisible, s.Class,
		s.SourceArrowName, s.TargetArrowName, hex(s.ArrowFill), fromBlend(s.Blend), s.Tapered, s.Taper, s.SourceUnclipped, s.TargetUnclipped, s.Leader,
		s.EndLabelDistance, s.EndLabelAngle}
}

func (c *checker) edgeStyle(s *edgeStyle) *diagram.EdgeStyle {
	return &diagram.EdgeStyle{
		Pen: c.pen(s.pen), ArrowScale: c.length(s.ArrowScale), Invisible: s.Invisible, Class: s.Class,
		SourceArrow: constant[diagram.Arrow](c, arrowNames, s.SourceArrow),
		TargetArrow: constant[diagram.Arrow](c, arrowNames, s.TargetArrow),

		SourceArrowName: s.SourceArrowName, TargetArrowName: s.TargetArrowName, ArrowFill: c.color(s.ArrowFill), Blend: c.blend(s.Blend),
		Tapered: s.Tapered, Taper: s.Taper, SourceUnclipped: s.SourceUnclipped, TargetUnclipped: s.TargetUnclipped, Leader: s.Leader,
		EndLabelDistance: c.length(s.EndLabelDistance), EndLabelAngle: c.signed(s.EndLabelAngle),
	}
}

type link struct {
	URL     string `json:"url,omitzero"`
	Tooltip string `json:"tooltip,omitzero"`
	Target  string `json:"target,omitzero"`
}

func (*checker) link(l *link) *diagram.Link { return (*diagram.Link)(l) }

// A frame is how a group holds its title and members.
type frame struct {
	TitleAlign string   `json:"title_align,omitzero"`
	TitleBelow bool     `json:"title_below,omitzero"`
	Rigid      bool     `json:"rigid,omitzero"`
	Closed     bool     `json:"closed,omitzero"`
	ClosedSize pair     `json:"closed_size,omitzero"`
	Lanes      []lane   `json:"lanes,omitempty"`
	Margin     *float64 `json:"margin,omitzero"`
}

type lane struct {
	Min   pair   `json:"min"`
	Max   pair   `json:"max"`
	Row   bool   `json:"row,omitzero"`
	Fill  string `json:"fill,omitzero"`
	Label *label `json:"label,omitzero"`
}

func fromPoint(p geom.Point) pair { return pair{p.X, p.Y} }

// farthest bounds coordinates that are kept only as floats, so that their squares stay finite.
const farthest = 1e100

func (c *checker) point(p pair) geom.Point {
	if max(p[0], -p[0], p[1], -p[1]) > farthest {
		c.failf("the point %g is beyond the limit of %g", p, farthest)
	}
	return geom.Point{X: p[0], Y: p[1]}
}

func (c *checker) frame(f *frame, g *diagram.Group) {
	g.TitleAlign, g.TitleBelow = constant[diagram.Align](c, alignNames, f.TitleAlign), f.TitleBelow
	g.Rigid, g.Closed, g.ClosedSize = f.Rigid, f.Closed, c.size(f.ClosedSize)
	if f.Margin != nil {
		g.Margin, g.HasMargin = c.length(*f.Margin), true
	}
	for _, l := range f.Lanes {
		g.Lanes = append(g.Lanes, diagram.Lane{
			Box: geom.Rect{Min: c.point(l.Min), Max: c.point(l.Max)}, Label: c.label(l.Label), Row: l.Row, Fill: c.color(l.Fill),
		})
	}
}
