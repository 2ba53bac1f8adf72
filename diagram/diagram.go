// Package diagram is what graph files mean: nodes, edges and groups with their labels,
// styles and positions. Every reader makes a [Diagram] and every writer takes one.
//
// Zero values mean "not stated", so a diagram with only node IDs and edge ends is complete.
// Positions are centres in points, y up. Styles may be shared between elements; labels may not.
package diagram

import "icconv/geom"

// A Diagram is one graph of a file.
type Diagram struct {
	Name     string
	Directed bool
	Nodes    []Node
	Edges    []Edge // every edge of the input, loops and repeats too
	Groups   []Group

	Label      *Label // a caption for the whole picture
	LabelOnTop bool   // the caption goes above the picture instead of below
	Background Color
	Link       *Link
	Flow       Flow      // where directed edges should mostly point
	DPI        float64   // pixels an inch for raster output; 0 means 96
	MaxSize    geom.Size // pictures larger than this are shown scaled down; zero means no cap
	Page       Page
	Wishes     Wishes
	// Roomy gives a node without a position at least the size that Graphviz would. Otherwise it fits its label closely.
	Roomy bool

	// Rotation is the combinatorial embedding that the file gave or the layout drew.
	Rotation *Rotation
	// Crossings are the pairs of edges that cross. Nil means not stated; empty means none.
	Crossings []Crossing
	// SeenCrossings counts the points where a reader sees two edges cross, detours and repeated edges included.
	// A layout sets it.
	SeenCrossings int
	// MoreCrossings says that counting was given up, after millions, so that SeenCrossings is too low.
	MoreCrossings bool

	// Layout names the layout that placed the nodes, or is empty.
	Layout string
	// Grid holds each node's exact integer position under a grid layout. Node.Pos is then
	// that position scaled onto a page.
	Grid *geom.Grid
	// Dots says that boxes did not fit the drawing: every node is a dot of its Size, and its
	// label's plain text stands at Label.At, or is left out where that is nil.
	Dots bool
	// Overlays are extra marks for pictures.
	Overlays []Overlay

	File   string // where the graph was read, for messages
	Line   int    // where it starts
	Format string // the file's format, such as "dot"
	// Source is the reader's own record of the document, which lets the writer of the same
	// format change it in place. Elements are matched by their index.
	Source any
	// Warnings are the reader's remarks on the input.
	Warnings []Warning
	// Unshown counts what the input holds and the diagram cannot.
	Unshown []Unshown
}

// A Page is how a picture is framed and named.
type Page struct {
	// Pad is the room on each side of the drawing, if HasPad. It is scaled with the drawing; Margin, outside it, is not.
	Pad    geom.Size
	HasPad bool
	Margin geom.Size

	Enlarge      bool   // a picture smaller than MaxSize is scaled up to it
	Landscape    bool   // the picture is turned a quarter counter-clockwise
	EdgesOnTop   bool   // edges are painted over nodes
	Blend        *Blend // painted instead of Background
	CaptionAlign Align

	Anchor, Class string // as for a node
	Stylesheet    string // the URL of one for SVG
	// ImagePath lists the folders in which named images are looked for, with the system's list separator between them.
	ImagePath string
}

// A Node is a vertex with its box.
type Node struct {
	ID     string
	Label  *Label // nil shows the ID
	Aside  *Label // a second label, outside the box
	Style  *NodeStyle
	Link   *Link
	Image  *Image
	Wishes *NodeWishes
	Anchor string // its id in SVG and image maps, if not the usual one

	Pos   geom.Point
	Exact *geom.ExactPoint // Pos as the file spelled it; a layout clears it
	Size  geom.Size        // the least size until the node is measured, unless FixedSize

	FixedSize bool // Size is final, whatever the label needs
	Placed    bool // Pos is meaningful
	Pinned    bool // the file asks that Pos be kept
}

// Text returns the plain text that the node shows.
func (n *Node) Text() string {
	if n.Label == nil {
		return n.ID
	}
	return n.Label.Text
}

// Box returns the node's bounding box.
func (n *Node) Box() geom.Rect { return geom.RectAround(n.Pos, n.Size) }

// A Group is a box around nodes and other groups. Groups form a forest, and none shares its ID with a node.
type Group struct {
	ID     string
	Nodes  []int  // direct members
	Groups []int  // direct subgroups
	Label  *Label // the title; nil for none
	Style  *NodeStyle
	Link   *Link
	Anchor string // as for a node

	Box    geom.Rect
	Placed bool // Box is meaningful

	// Margin is the room around the members, if HasMargin.
	Margin    float64
	HasMargin bool

	TitleAlign Align
	TitleBelow bool
	// Rigid groups, such as swimlane tables, move as one piece: Box's size and the members'
	// places within it stay as read.
	Rigid bool
	// Closed groups are folded shut: pictures show one box of ClosedSize, hide the members,
	// and end the members' outside edges on that box.
	Closed     bool
	ClosedSize geom.Size
	// Lanes divide a rigid group.
	Lanes []Lane
}

// A Lane is a row or column of a swimlane table.
type Lane struct {
	Box   geom.Rect // relative to the group's Box.Min
	Label *Label    // At, if set, is relative to the group's Box.Min too
	Row   bool
	Fill  Color
}

// Parents returns, for each node and each group, the index of the group directly around it, or -1.
func (d *Diagram) Parents() (ofNode, ofGroup []int) {
	ofNode, ofGroup = make([]int, len(d.Nodes)), make([]int, len(d.Groups))
	for i := range ofNode {
		ofNode[i] = -1
	}
	for i := range ofGroup {
		ofGroup[i] = -1
	}
	for g := range d.Groups {
		for _, v := range d.Groups[g].Nodes {
			ofNode[v] = g
		}
		for _, child := range d.Groups[g].Groups {
			ofGroup[child] = g
		}
	}
	return ofNode, ofGroup
}

// A Rotation gives the cyclic order of neighbours at each node. All values are node indices.
type Rotation struct {
	Order [][]int // each node's neighbours, counter-clockwise
	Outer []int   // a walk around the face to draw outermost; may be empty
	// Matching lists edges that are in Diagram.Edges but not in Order. Nil means not stated.
	Matching [][2]int

	// Source lines for messages; each may be missing.
	OrderLines, CrossingLines, MatchingLines []int
	OuterLine                                int
}

// A Crossing is two edges, each as a pair of node indices.
type Crossing [2][2]int

// A Flow is the direction in which edges should mostly point.
type Flow uint8

// The flows. The zero value points down.
const (
	Down Flow = iota
	Right
	Up
	Left
)

// A Link is a hyperlink and tooltip. Writers leave out URLs that would run a script.
type Link struct{ URL, Tooltip, Target string }

// An Overlay is a mark drawn with the graph: a path, a circle or a text.
type Overlay struct {
	Layer        string       // what it shows, such as "kites"
	Points       []geom.Point // a path, or one point for a circle or a text
	Closed       bool
	Radius       float64
	Text         string
	Stroke, Fill Color // the zero colour is not painted; Stroke colours Text
	Dash         Dash
	Front        bool // above the graph instead of behind it
}

// Placed reports whether every node has a position.
func (d *Diagram) Placed() bool {
	for i := range d.Nodes {
		if !d.Nodes[i].Placed {
			return false
		}
	}
	return true
}
