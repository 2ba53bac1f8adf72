package diagram

// A Color is an sRGB colour, not premultiplied. The zero value means the default.
type Color struct {
	R, G, B, A uint8
	Set        bool
}

// RGB returns an opaque colour.
func RGB(r, g, b uint8) Color { return Color{r, g, b, 255, true} }

// Transparent returns the colour that paints nothing, which differs from the default.
func Transparent() Color { return Color{Set: true} }

// A Blend is a paint of several colours. The plain colour beside it stands in where it cannot be shown.
type Blend struct {
	Kind  BlendKind
	Bands []Band
	Angle float64 // in degrees, counter-clockwise: where a linear gradient heads, or on which side a radial one starts
}

// A Band is one colour of a [Blend].
type Band struct {
	Color Color
	// Share is the part of the whole, up to 1, that the colour takes. Bands with none share what is left.
	// In a gradient, a share makes a sharp step of the passage between the colours.
	Share float64
}

// A BlendKind says how a blend's colours are laid out.
type BlendKind uint8

// The kinds of blend.
const (
	Linear   BlendKind = iota // a gradient between the first two colours
	Radial                    // the same, outwards
	Striped                   // one after another: across a box from the left, or along an edge from its source
	Wedged                    // slices around the centre
	Parallel                  // an edge's lines side by side
)

// A Pen draws outlines and edges. The zero value is solid black, one point wide.
type Pen struct {
	Color Color
	Width float64
	Dash  Dash
}

// A Dash is a line pattern.
type Dash uint8

// The line patterns.
const (
	Solid Dash = iota
	Dashed
	Dotted
	DashDotted
)

// A NodeStyle is the look of a node or a group's box.
type NodeStyle struct {
	Shape         Shape
	Pen           Pen
	Fill          Color
	Rounded       bool // corners
	Regular       bool // as wide as high
	ExtraOutlines int  // 1 for a double circle
	Invisible     bool // takes its room and shows nothing
	// MarginX and MarginY are the room on each side of the label; 0 means the default.
	MarginX, MarginY float64
	Class            string // for stylesheets

	Blend     *Blend // painted instead of Fill
	Diagonals bool   // short lines mark off the corners
	Polygon   Polygon
}

// A Polygon describes a node of ShapePolygon. Its Orientation turns the other shapes that have corners too.
type Polygon struct {
	Sides       int     // 0 means 4
	Skew        float64 // above 0, the top is moved to the right
	Distortion  float64 // above 0, the top is wider than the bottom
	Orientation float64 // in degrees, counter-clockwise
}

// A Shape is a node's outline, fitted to its box.
type Shape uint8

// The shapes. ShapeDefault is an ellipse for a node, and a rectangle for a group or a record.
const (
	ShapeDefault Shape = iota
	ShapeEllipse
	ShapeRectangle
	ShapeNone // only the label
	ShapePoint
	ShapeDiamond
	ShapeTriangle
	ShapeInvTriangle
	ShapeTrapezium
	ShapeInvTrapezium
	ShapeParallelogram
	ShapeHouse
	ShapeInvHouse
	ShapePentagon
	ShapeHexagon
	ShapeSeptagon
	ShapeOctagon
	ShapeStar
	ShapeCylinder
	ShapeNote
	ShapeTab
	ShapeFolder
	ShapeBox3D
	ShapeComponent
	ShapeUnderline
	ShapeRightArrow
	ShapeLeftArrow
	ShapeCutDiamond // a diamond with its corners marked off, as Graphviz's Mdiamond
	ShapeCutSquare  // likewise Msquare
	ShapeEgg
	ShapePolygon // as the style's Polygon says

	// The symbols of synthetic biology.
	ShapePromoter
	ShapeCDS
	ShapeTerminator
	ShapeUTR
	ShapePrimerSite
	ShapeRestrictionSite
	ShapeFivePrimeOverhang
	ShapeThreePrimeOverhang
	ShapeNoOverhang
	ShapeAssembly
	ShapeSignature
	ShapeInsulator
	ShapeRibosite
	ShapeRNAStability
	ShapeProteaseSite
	ShapeProteinStability
	ShapeRightPromoter
	ShapeLeftPromoter
)

// An EdgeStyle is the look of an edge.
type EdgeStyle struct {
	Pen                      Pen
	SourceArrow, TargetArrow Arrow
	ArrowScale               float64 // 0 means 1
	Invisible                bool
	Class                    string // for stylesheets

	// SourceArrowName and TargetArrowName, if set, are Graphviz's names for marks that SourceArrow and TargetArrow
	// only come near, such as "lteeoldiamond".
	SourceArrowName, TargetArrowName string
	ArrowFill                        Color   // of solid arrowheads, if not the pen's
	Blend                            *Blend  // Striped or Parallel; painted instead of the pen's colour
	Tapered                          bool    // the line narrows from the pen's width to nothing
	Taper                            [2]bool // whether it does so toward the source, and toward the target
	// SourceUnclipped and TargetUnclipped run the edge on to the centre of the node or its port.
	SourceUnclipped, TargetUnclipped bool
	Leader                           bool // a line joins the label to the edge
	// EndLabelDistance, if not 0, is how far from its end of the edge the centre of an end's label stands.
	// EndLabelAngle is then the angle from the edge to the label, in degrees, counter-clockwise.
	EndLabelDistance, EndLabelAngle float64
}

// An Arrow is the mark at an edge's end.
type Arrow uint8

// The arrows. ArrowDefault is ArrowNormal at the target in a directed diagram, else ArrowNone.
const (
	ArrowDefault Arrow = iota
	ArrowNone
	ArrowNormal
	ArrowHollow
	ArrowVee
	ArrowInv
	ArrowHollowInv
	ArrowDiamond
	ArrowHollowDiamond
	ArrowDot
	ArrowHollowDot
	ArrowBox
	ArrowHollowBox
	ArrowTee
	ArrowCrow
	ArrowCrowTee // one or many
	ArrowCrowDot // zero or many
	ArrowTeeTee  // exactly one
	ArrowTeeDot  // zero or one
)
