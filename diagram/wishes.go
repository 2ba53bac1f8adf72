package diagram

import "icconv/geom"

// Wishes are what a file asks of a layout. Each layout honours some, and warns of the rest.
type Wishes struct {
	// Engine is the Graphviz engine that the file names, such as "dot" or "neato".
	Engine string
	// Layered says that the file states a direction or a rank, so its author thinks in rows.
	Layered bool
	Ranks   []RankSet
	// GlobalRanks lets rank sets reach across groups, as Graphviz's newrank does.
	GlobalRanks bool
	Ordering    Ordering

	// NodeSep is the room between neighbours in a row and RankSep that between rows; 0 means the default.
	NodeSep, RankSep float64
	EqualRankSep     bool // the rows' centres are evenly spaced
	// Separation is extra room on each side of a node, where there are no rows.
	Separation geom.Size
	// Aspect is the page's wanted height over its width; 0 means any.
	Aspect float64
	// FillPage asks that the drawing be spread out to the proportions of the diagram's MaxSize.
	FillPage bool
	// ExpandPage asks that a drawing smaller than MaxSize be spread out evenly until it reaches it.
	ExpandPage bool

	Edges       EdgeShape
	Concentrate bool // edges with a common end may share their course
	// PinScale is the length in points of one unit of a pinned position; 0 means not stated.
	PinScale float64
}

// A RankSet is nodes that share a row.
type RankSet struct {
	Kind  RankKind
	Nodes []int // in written order
	Line  int   // for messages
}

// A RankKind says which row a [RankSet] takes.
type RankKind uint8

// The kinds of rank set.
const (
	RankSame   RankKind = iota // any
	RankMin                    // the first
	RankMax                    // the last
	RankSource                 // the first, alone
	RankSink                   // the last, alone
)

// An Ordering says which of a node's edges must run side by side in written order.
type Ordering uint8

// The orderings.
const (
	OrderingAny Ordering = iota
	OrderingOut
	OrderingIn
)

// An EdgeShape is a way to draw edges. The zero value leaves the choice to the layout.
type EdgeShape string

// The edge shapes.
const (
	EdgesCurved   EdgeShape = "curved"
	EdgesOrtho    EdgeShape = "ortho"
	EdgesPolyline EdgeShape = "polyline"
	EdgesStraight EdgeShape = "straight"
	EdgesNone     EdgeShape = "none" // they shape the layout and are not shown
)

// NodeWishes are what a file asks for one node.
type NodeWishes struct {
	// Column names a set of nodes whose edges should be straight, as Graphviz's group does.
	Column   string
	Ordering Ordering
}

// EdgeWishes are what a file asks for one edge.
type EdgeWishes struct {
	// Weight says how much it matters that the edge is short and straight. The default is 1.
	Weight    float64
	HasWeight bool
	// MinRows is the least number of rows that the edge advances. The default is 1.
	MinRows    int
	HasMinRows bool
	// Free edges have no say in their ends' rows.
	Free bool
	// Length is the wanted distance between the ends' centres, where there are no rows; 0 means any.
	Length float64
	// SameSource and SameTarget name sets of edges that meet their common node at one point.
	SameSource, SameTarget string
}

// A Compass is a point on the outline of a node or of one of its cells.
type Compass uint8

// The compass points. CompassAny leaves the choice to the layout.
const (
	CompassAny Compass = iota
	North
	NorthEast
	East
	SouthEast
	South
	SouthWest
	West
	NorthWest
)

// Direction returns the way from a box's centre to the point, with each coordinate −1, 0 or 1.
func (c Compass) Direction() geom.Point {
	if c > NorthWest {
		return geom.Point{}
	}
	return [...]geom.Point{North: {Y: 1}, NorthEast: {X: 1, Y: 1}, East: {X: 1}, SouthEast: {X: 1, Y: -1},
		South: {Y: -1}, SouthWest: {X: -1, Y: -1}, West: {X: -1}, NorthWest: {X: -1, Y: 1}}[c]
}
