// Package untangle draws a connected graph of nested boxes with straight edges and few crossings.
//
// It anneals one energy that prices crossings, their angles, stress, contact between edges and
// boxes, and the size of groups and of the page. Boxes never overlap in the result, however
// early the search is stopped.
package untangle

import (
	"icconv/geom"
	"icconv/internal/place/arrange"
)

// A Graph is connected by its links and its groups together.
type Graph struct {
	Boxes []Box // in preorder: a group is followed by everything inside it
	Links []Link
	Flow  geom.Point // the unit vector along which directed links should point
}

// A Box is a leaf of fixed size, or a group that is fitted around the boxes that name it as parent.
type Box struct {
	Parent int           // -1 at the top level
	Size   geom.Size     // of a leaf
	Frame  arrange.Frame // of a group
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
