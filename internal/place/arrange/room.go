package arrange

import (
	"cmp"

	"icconv/geom"
)

// The room that the engines aim for, in points.
const (
	BoxGap      = 16 // between two boxes
	EdgeMargin  = 9  // between a box and an edge that passes it
	EdgeShown   = 30 // of an edge, between the boxes at its ends
	ParallelGap = 11 // between the edges of a bundle
	// ComponentGap is wider than any of these, so that components read as separate.
	ComponentGap = 32
)

// The least room, in points. An engine that promises clearance promises this much.
const (
	LeastBoxGap     = 8
	LeastEdgeMargin = 3
	LeastEdgeShown  = 16 // an arrowhead and a little of its shaft
)

// Room returns the size of v's box with its loops.
func (p *Problem) Room(v int) geom.Size {
	if p.Loops == nil {
		return p.Sizes[v]
	}
	return WithLoops(p.Sizes[v], p.Loops[v])
}

// WithLoops returns the size of a box with that many loops, whose side is not known yet.
func WithLoops(size geom.Size, loops int) geom.Size {
	const first, further, most = 26, 8, 80 // points, over both sides
	if loops == 0 {
		return size
	}
	room := min(first+further*float64(loops-1), most)
	return geom.Size{W: size.W + room, H: size.H + room}
}

// Needs returns what edge e stands for.
func (p *Problem) Needs(e int) EdgeNeeds {
	if p.Edges == nil {
		return EdgeNeeds{}
	}
	return p.Edges[e]
}

// Sense is 1 if the edge points to its second end, −1 if to its first, and 0 if to both or neither.
func (e EdgeNeeds) Sense() int { return min(e.Forward, 1) - min(e.Backward, 1) }

// Bundle returns half the width of the edges that are drawn side by side.
func (e EdgeNeeds) Bundle() float64 {
	const widest = 25 // edges; more are drawn closer together
	return ParallelGap * float64(min(max(e.Count, 1), widest)-1) / 2
}

// Room that a group's box leaves, in points.
const (
	usualPadding = 10
	titlePadding = 6
)

// A Frame is what a group's box adds to its content: padding, and a strip for the title along the top or bottom.
type Frame struct {
	Padding float64
	Title   geom.Size
	Below   bool
	Align   float64 // from -1 at the left to 1 at the right
}

// Frame returns the group's frame.
func (g *Group) Frame() Frame {
	return Frame{Padding: cmp.Or(g.Padding, usualPadding), Title: g.Title, Below: g.TitleBelow, Align: g.TitleAt}
}

// Around returns the box of a group with this frame and the given content.
func (f Frame) Around(content geom.Rect) geom.Rect {
	box := content.Grow(f.Padding)
	if lack := f.Title.W + 2*titlePadding - box.Size().W; lack > 0 {
		box.Min.X -= lack / 2
		box.Max.X += lack / 2
	}
	if f.Below {
		box.Min.Y -= f.Title.H
	} else {
		box.Max.Y += f.Title.H
	}
	return box
}

// TitleIn returns where the title stands in its group's box.
func (f Frame) TitleIn(box geom.Rect) geom.Rect {
	centre := geom.Point{X: box.Centre().X + f.Align*((box.Size().W-f.Title.W)/2-titlePadding), Y: box.Max.Y - f.Title.H/2}
	if f.Below {
		centre.Y = box.Min.Y + f.Title.H/2
	}
	return geom.RectAround(centre, f.Title)
}
