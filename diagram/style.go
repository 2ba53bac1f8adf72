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
)

// An EdgeStyle is the look of an edge.
type EdgeStyle struct {
	Pen                      Pen
	SourceArrow, TargetArrow Arrow
	ArrowScale               float64 // 0 means 1
	Invisible                bool
	Class                    string // for stylesheets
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
