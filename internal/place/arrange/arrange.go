// Package arrange states the task that the readable layouts solve: where to put boxes that
// are joined by straight edges. Lengths are points, y up.
package arrange

import (
	"icconv/geom"
	"icconv/icplanar"
)

// A Problem is a simple graph with a box for each vertex.
type Problem struct {
	Graph icplanar.Graph
	Sizes []geom.Size // by vertex
	Edges []EdgeNeeds // by edge of Graph; nil if no edge has any
	// Loops counts each vertex's loops, which want a free sector beside it; nil if there are none.
	Loops []int
	// Flow is the unit vector along which directed edges should mostly point.
	Flow geom.Point

	// Embedding shows that Graph is IC-planar. It is nil if that is false or not known.
	Embedding *icplanar.Embedding
	// Class is that of the embedding. One wider than IC comes with no guarantee.
	Class icplanar.Class
	// Hopeless says that a search for one has failed.
	Hopeless bool
	// KeepCrossings demands exactly the embedding's crossings.
	KeepCrossings bool
	// KeepRotation asks for the embedding's rotation and, if it names one, its outer face.
	KeepRotation bool
	// Upright asks that crossing edges be horizontal and vertical, as far as that comes easily.
	Upright bool

	Groups []Group
	// GroupEdges are edges with a group at one end or both.
	GroupEdges []GroupEdge

	Seed   uint64
	Effort float64 // multiplies step budgets; 1 is the default
	// Progress, if set, is told the fraction done, from any goroutine.
	Progress func(done float64)
}

// EdgeNeeds is what an edge of the simple graph stands for.
type EdgeNeeds struct {
	Forward, Backward int       // directed input edges from the first end to the second, and back
	Count             int       // all input edges, which are drawn side by side
	Label             geom.Size // the room that their labels need beside the edge
	// Length is the wished distance between the ends' centres; 0 means any.
	Length float64
	Ports  [2]Port // at the first end and at the second
}

// A Port is where an edge leaves a box. The zero value is anywhere.
type Port struct {
	At  geom.Point // from the box's centre
	Out geom.Point // the unit vector along which it leaves
}

// IsSet reports whether the edge is bound to one place.
func (p Port) IsSet() bool { return p.Out != geom.Point{} }

// A Group is a box that must hold its members and no other vertex. Groups form a forest.
type Group struct {
	Vertices []int // direct members
	Groups   []int // direct subgroups
	// Title needs a strip of its own inside the box, at the top unless TitleBelow.
	Title      geom.Size
	TitleBelow bool
	// TitleAt places the title in its strip: −1 left, 0 centred, 1 right.
	TitleAt float64
	// Padding is the room around the members; 0 means the default.
	Padding float64
	// EmptySize is the box's size if the group has no members.
	EmptySize geom.Size
}

// A GroupEdge runs straight between the centres of its ends and shows between their outlines.
type GroupEdge struct {
	From, To End
	Directed bool
	Label    geom.Size
}

// An End is a vertex or a group.
type End struct {
	Index int
	Group bool
}

// A Result places everything in a Problem.
type Result struct {
	Positions []geom.Point // centres, by vertex, in whole hundredths of a point
	Groups    []geom.Rect
	// Notes tell the user something about the picture, such as why it is large.
	Notes []string
}
