package diagram

import "icconv/geom"

// MoveTo places the node, and takes along the labels that have places of their own.
func (n *Node) MoveTo(to geom.Point) {
	n.Label.move(to.Sub(n.Pos))
	n.Aside.move(to.Sub(n.Pos))
	n.Pos, n.Exact, n.Placed = to, nil, true
}

func (l *Label) move(by geom.Point) {
	if l != nil && l.At != nil {
		l.At = new(l.At.Add(by))
	}
}

// MoveGroup shifts a group with everything in it.
func (d *Diagram) MoveGroup(g int, by geom.Point) {
	group := &d.Groups[g]
	group.Box = geom.Rect{Min: group.Box.Min.Add(by), Max: group.Box.Max.Add(by)}
	group.Label.move(by)
	for _, v := range group.Nodes {
		d.Nodes[v].MoveTo(d.Nodes[v].Pos.Add(by))
	}
	for _, inner := range group.Groups {
		d.MoveGroup(inner, by)
	}
}

// Content returns the box around a group's direct members, if it has any.
func (d *Diagram) Content(g int) (box geom.Rect, found bool) {
	include := func(member geom.Rect) {
		if !found {
			box, found = member, true
		}
		box = box.Union(member)
	}
	for _, v := range d.Groups[g].Nodes {
		include(d.Nodes[v].Box())
	}
	for _, inner := range d.Groups[g].Groups {
		include(d.Groups[inner].Box)
	}
	return box, found
}

// PlacedWithin reports whether everything in a group has a place.
func (d *Diagram) PlacedWithin(g int) bool {
	for _, v := range d.Groups[g].Nodes {
		if !d.Nodes[v].Placed {
			return false
		}
	}
	for _, inner := range d.Groups[g].Groups {
		if !d.Groups[inner].Placed || !d.PlacedWithin(inner) {
			return false
		}
	}
	return true
}
