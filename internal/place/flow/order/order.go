// Package order chooses the rows of a layered drawing and the order within them, together, for few crossings.
//
// There are no dummy vertices. An edge that passes rows is one upright line, and vertices, lines and the two sides of
// each group stand in a single sequence from left to right, of which each row shows a part. A move takes one of them
// out and prices every place for it at once. This is grid sifting (Bachmaier, Brunner and Gleißner, 2011), here with a
// temperature.
package order

import "context"

// Prices, in one unit for all that the search weighs.
const (
	// Visible is the Weight of one edge that is drawn. A crossing costs the product of the two weights.
	Visible = 100
	// Crossing is the price of two such edges crossing.
	Crossing = Visible * Visible
	// forbidden is the price of breaking an order that was asked for.
	forbidden = 1000 * Crossing
	// An edge had better leave its own group by an end than by a side, and should not run through another.
	ownSideWeight, foreignSideWeight = Visible / 20, Visible * 3 / 2
)

// NoGroup is the Group of a vertex, or the Parent of a group, at the top level.
const NoGroup = -1

// A Graph is a drawing's vertices on rows that keep all constraints. Its lists are in written order.
type Graph struct {
	Vertices []Vertex
	Edges    []Edge
	Flats    []Flat
	Groups   []Group
	Fences   []Fence
	// RowLength is how long a row makes the drawing, as a multiple of a row of default nodes. Less than 1 counts as 1.
	RowLength float64
}

// A Fence keeps every other vertex that may move at least Gap rows below a vertex, or above it.
type Fence struct {
	Vertex, Gap int
	Last        bool
}

// A Vertex is a node.
type Vertex struct {
	Row, Group int
	KeepsRow   bool
	// OrderedBelow and OrderedAbove say that the edges on that side must follow their ports' order. Port 0 is then free.
	OrderedBelow, OrderedAbove bool
	// Anchored vertices keep the order of their Places among themselves, and their rows.
	Anchored bool
	Place    float64
}

// An Edge goes down from Top to Bottom.
type Edge struct {
	Top, Bottom int
	// TopPort and BottomPort order the ends at one vertex from left to right. Ends with equal ports take any order.
	TopPort, BottomPort int
	Weight              int
	// RowPrice is paid for each row that the edge advances, which is at least MinRows.
	RowPrice, MinRows int
}

// A Flat is an edge within a row. Its ends must keep their row.
type Flat struct {
	Left, Right int
	Strict      bool // Left must be on the left
	Weight      int
}

// A Group keeps its members together. It comes after its parent, and has members.
type Group struct {
	Parent int
	// Lane groups keep their written order among their siblings.
	Lane bool
}

// A Kind is what a block stands for.
type Kind uint8

// The kinds of block.
const (
	VertexBlock Kind = iota
	LineBlock        // an edge that passes rows
	LeftSide         // of a group
	RightSide
)

// A Block is an entry of the sequence.
type Block struct {
	Kind  Kind
	Index int
}

// A Result is each vertex's row, and the sequence from left to right.
type Result struct {
	Rows     []int
	Sequence []Block
}

// Options control [Search].
type Options struct {
	Seed   uint64
	Effort float64 // 1 is the usual
	// Progress, if set, is told the share of the work that is done.
	Progress func(share float64)
}

// Search returns the best arrangement that it finds. Once ctx ends it finishes quickly.
func Search(ctx context.Context, g *Graph, opts Options) Result {
	return search(ctx, g, opts).result()
}
