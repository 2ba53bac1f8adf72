// Package untangle draws a connected graph of nested boxes with straight edges and few crossings.
//
// It anneals one energy that prices crossings, their angles, stress, contact between edges and
// boxes, and the size of groups and of the page. Boxes never overlap in the result, however
// early the search is stopped.
package untangle

import (
	"icconv/geom"
)

// Room that every group's box leaves, in points.
const (
	groupPadding = 10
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
	Title  Title     // of a group
}

// A Title takes a strip along the top or bottom of a group's box.
type Title struct {
	Size  geom.Size
	Below bool
	Align float64 // from -1 at the left to 1 at the right
}

// Around returns the box of a group with this title and the given content.
func (t Title) Around(content geom.Rect) geom.Rect {
	box := content.Grow(groupPadding)
	if lack := t.Size.W + 2*titlePadding - box.Size().W; lack > 0 {
		box.Min.X -= lack / 2
		box.Max.X += lack / 2
	}
	if t.Below {
		box.Min.Y -= t.Size.H
	} else {
		box.Max.Y += t.Size.H
	}
	return box
}

// within returns where the title stands in its group's box.
func (t Title) within(group rect) rect {
	r := rect{group.x, group.y + group.h - t.Size.H/2, t.Size.W / 2, t.Size.H / 2}
	r.x += t.Align * (group.w - r.w - titlePadding)
	if t.Below {
		r.y = 2*group.y - r.y
	}
	return r
}

// A Link joins two different boxes.
type Link struct {
	From, To int
	Directed bool
	Count    int       // of edges drawn side by side; 0 means 1
	Label    geom.Size // the room that their labels need
}
