// Package untangle draws a connected graph of nested boxes with straight edges and few crossings.
//
// It anneals one energy that prices crossings, their angles, stress, contact between edges and
// boxes, and the size of groups and of the page. Boxes never overlap in the result, however
// early the search is stopped.
package untangle

import (
	"cmp"

	"icconv/geom"
	"icconv/internal/place/arrange"
)

// Room that a group's box leaves, in points.
const (
	usualPadding = 10
	titlePadding = 6
)

// A Graph is connected by its links and its groups together.
type Graph struct {
	Boxes []Box // in preorder: a group is followed by everything inside it
	Links []Link
	Flow  geom.Point // the unit vector along which directed links should point
}

// A Box is a leaf of fixed size, or a group that is fitted around the boxes that name it as parent.
type Box struct {
	Parent int       // -1 at the top level
	Size   geom.Size // of a leaf
	Frame  Frame     // of a group
}

// A Frame is what a group's box adds to its content: padding, and a strip for the title along the top or bottom.
type Frame struct {
	Padding float64 // 0 means the default
	Title   geom.Size
	Below   bool
	Align   float64 // from -1 at the left to 1 at the right
}

func (f Frame) padding() float64 { return cmp.Or(f.Padding, usualPadding) }

// Around returns the box of a group with this frame and the given content.
func (f Frame) Around(content geom.Rect) geom.Rect {
	box := content.Grow(f.padding())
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

// titleIn returns where the title stands in its group's box.
func (f Frame) titleIn(group rect) rect {
	r := rect{group.x, group.y + group.h - f.Title.H/2, f.Title.W / 2, f.Title.H / 2}
	r.x += f.Align * (group.w - r.w - titlePadding)
	if f.Below {
		r.y = 2*group.y - r.y
	}
	return r
}

// A Link joins two different boxes.
type Link struct {
	From, To int
	Directed bool
	Count    int             // of edges drawn side by side; 0 means 1
	Label    geom.Size       // the room that their labels need
	Length   float64         // wished between the centres; 0 means any
	Ports    [2]arrange.Port // at From and at To
}
