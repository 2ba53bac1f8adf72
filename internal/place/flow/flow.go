// Package flow draws a graph in rows along a direction, after Sugiyama, Tagawa and Toda (1981) and Gansner, Koutsofios,
// North and Vo (1993).
//
// Everything here is in the flow's own frame: y grows from the first row to the last, and x from left to right within a
// row. The caller turns that to the page.
package flow

import (
	"context"
	"slices"
	"time"

	"icconv/geom"
	"icconv/internal/place/flow/order"
)

// NoGroup stands for the top level.
const NoGroup = order.NoGroup

// A Problem is a diagram as boxes. Its lists are in written order.
type Problem struct {
	Nodes  []Node
	Edges  []Edge // no loops
	Groups []Group
	Ranks  []RankSet
	// LocalRanks ranks each group by its own edges before any others, as Graphviz does without newrank.
	LocalRanks bool

	NodeSep, RowSep float64
	EvenRows        bool
	Shape           Shape
	// Concentrate lets edges with a common end share their course.
	Concentrate bool
	// Page, if set, has the proportions to which wide rows of leaves are folded. If PageIsSize, a drawing that is
	// legible when scaled down to it is left alone.
	Page       geom.Size
	PageIsSize bool
	// Stretch, if set, returns the size to which a drawing of its natural size is spread out.
	Stretch func(natural geom.Size) geom.Size

	Seed     uint64
	Effort   float64
	Progress func(share float64)
}

// A Shape is a way to draw edges.
type Shape uint8

// The shapes.
const (
	Curved Shape = iota
	Ortho
	Polyline
	Straight
)

// A Node is a box. Its measures are relative to its centre.
type Node struct {
	Size geom.Size
	// Footprint holds the box, its outside labels and its loops.
	Footprint geom.Rect
	// Core is the corner of a centred box that lies within the outline. Edges aim at its top and bottom.
	Core geom.Point
	// Holds reports whether a point is within the outline.
	Holds func(geom.Point) bool
	Group int
	// Column, if not 0, names nodes whose edges should be straight.
	Column                int
	OrderedOut, OrderedIn bool
	// Tier, if not 0, puts the node after all those of its table with a lower one.
	Tier, Table int
	// Previous, if set, is where the node stood in a drawing whose rows and order are to be kept.
	Previous *geom.Point

	isColumn bool // of folded leaves
}

// An Edge asks that To be at least MinRows after From, unless it is Free.
type Edge struct {
	From, To End
	Weight   float64
	MinRows  int
	Free     bool
	Hidden   bool
	Label    geom.Size
}

// An End is where an edge meets a node.
type End struct {
	Node int
	// Exits, if any, are the places that show its port.
	Exits []Exit
	// Shared, if not 0, names ends that meet the node at one point.
	Shared int
	// Clip is a group around the node on whose frame the edge will be cut, or NoGroup.
	Clip int
	// Label is the size of a label by this end. It gets room, and the caller places it.
	Label geom.Size
}

// An Exit is a point relative to a node's centre, the direction in which to leave it, and how far it may slide.
type Exit struct {
	At, Out geom.Point
	Play    float64
}

// A Group is a frame around nodes and groups. It comes after its parent, and has a node at some depth.
type Group struct {
	Parent int
	// Margins reach from the members to the frame, title included: Min before and left of them, and Max after and right.
	Margins geom.Rect
	Least   geom.Size
	Title   Title
	// Lane groups keep their written order, touch each other, and are as long as their parent.
	Lane bool
}

// A Title stands along one side of a frame, and slides along it to stay clear of edges.
type Title struct {
	Size geom.Size
	// Side is the axis that points from the frame's centre to that side.
	Side geom.Point
	// Along is the wanted place, from 0 at the side's lower end to 1 at its upper.
	Along float64
	// Inset is its least distance from the frame, in x and in y.
	Inset geom.Point
}

// A RankSet is nodes that share a row.
type RankSet struct {
	Nodes []int
	// First and Last put it at that end of the group Within, and Alone keeps other nodes out of its row.
	First, Last, Alone bool
	Within             int
}

// A Result is a drawing.
type Result struct {
	Centres []geom.Point
	Frames  []geom.Rect
	Titles  []geom.Point
	Routes  []Route
	// Conflicts are the wishes that could not all be kept.
	Conflicts []Conflict
}

// A Route runs from within an edge's first node, or its port, to its second.
type Route struct {
	Points []geom.Point
	Curved bool // Points are those of cubic Bézier curves, and not a polyline
	Label  geom.Point
}

// A Conflict names wishes that contradict each other, by their indices.
type Conflict struct {
	Kind             ConflictKind
	Ranks            []int
	Node, Edge, More int
}

// A ConflictKind says which of a [Conflict]'s fields matter.
type ConflictKind uint8

// The kinds of conflict.
const (
	// FirstAndLast says that Ranks put Node in both the first row and the last. The first wins.
	FirstAndLast ConflictKind = iota
	// AgainstRanks says that Edge, and More others, lie on no cycle and yet point back, because of Ranks.
	AgainstRanks
	// OutOfOrder says that Node's edges cannot stand in written order.
	OutOfOrder
	// PointsLeft says that Edge, within a row, points against the order of that row.
	PointsLeft
)

// Layout draws p. Once ctx ends it finishes quickly, with a valid drawing. It returns nil if the edges would pass rows more
// than [MostPasses] times.
func Layout(ctx context.Context, p *Problem) *Result {
	if len(p.Nodes) == 0 {
		return &Result{}
	}
	ranked := rank(ctx, p)
	passes := slices.Max(ranked.row)
	for _, e := range p.Edges {
		rows := ranked.row[e.To.Node] - ranked.row[e.From.Node]
		passes += max(rows, -rows)
	}
	if passes > MostPasses {
		return nil
	}
	d, result := layOut(ctx, p, ranked)
	f := chooseFolding(ctx, p, result)
	if f == nil {
		return d.stretch(result)
	}
	d, folded := f.layOut(ctx)
	folded.Conflicts = result.Conflicts
	return f.unfold(d.stretch(folded))
}

// MostPasses bounds the memory: each row that an edge passes takes some hundred bytes.
const MostPasses = 2_000_000

func layOut(ctx context.Context, p *Problem, ranked *ranking) (*drawing, *Result) {
	searching := ctx
	if deadline, limited := ctx.Deadline(); limited { // a few more crossings hurt less than unsolved coordinates
		var stop context.CancelFunc
		searching, stop = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer stop()
	}
	d := &drawing{Problem: p, ctx: ctx, ordered: arrange(searching, p, ranked)}
	result := d.draw()
	result.Conflicts = append(ranked.conflicts, d.ordered.conflicts(p)...)
	return d, result
}

// holds reports whether a group is, or lies in, another.
func (p *Problem) holds(outer, inner int) bool {
	for inner > outer {
		inner = p.Groups[inner].Parent
	}
	return inner == outer
}

func (e *Edge) hasLabel() bool { return e.Label.W > 0 && e.Label.H > 0 }

// sets is a union-find structure whose roots are the least members.
type sets []int

func newSets(n int) sets {
	s := make(sets, n)
	for i := range s {
		s[i] = i
	}
	return s
}

func (s sets) find(i int) int {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

func (s sets) join(i, j int) {
	i, j = s.find(i), s.find(j)
	s[max(i, j)] = min(i, j)
}
