package pipeline

import (
	"slices"

	"icconv/diagram"
	"icconv/geom"
)

// boxGroups draws each group tightly around its members, wherever those are. Empty ones stand beside their siblings.
func (j *job) boxGroups() {
	const margin = 8
	d := j.d
	var around func(nodes, groups []int) geom.Rect
	around = func(nodes, groups []int) (box geom.Rect) {
		found := false
		include := func(member geom.Rect) {
			if !found {
				box, found = member, true
			}
			box = box.Union(member)
		}
		for _, v := range nodes {
			include(j.fonts.Footprint(&d.Nodes[v]))
		}
		var empty []int
		for _, g := range groups {
			group := &d.Groups[g]
			content := around(group.Nodes, group.Groups)
			title := j.fonts.Label(group.Label)
			content = content.Grow(margin).Union(geom.RectAround(content.Centre(), geom.Size{W: title.W + 2*margin})).
				Union(geom.RectAround(content.Centre(), group.ClosedSize))
			if group.TitleBelow {
				content.Min.Y -= title.H
			} else {
				content.Max.Y += title.H
			}
			if group.Lanes != nil {
				d.NoteUnhonoured("swimlanes")
			}
			group.Box, group.Placed, group.Rigid, group.Lanes = content, true, false, nil
			if holdsNodes(d, g) {
				include(content)
			} else {
				empty = append(empty, g)
			}
		}
		for _, g := range empty {
			own := d.Groups[g].Box
			d.MoveGroup(g, geom.Point{X: box.Max.X + 4*margin - own.Min.X, Y: box.Centre().Y - own.Centre().Y})
			include(d.Groups[g].Box)
		}
		return box
	}
	topLevel := func(parents []int) (indices []int) {
		for i, parent := range parents {
			if parent < 0 {
				indices = append(indices, i)
			}
		}
		return indices
	}
	ofNode, ofGroup := d.Parents()
	around(topLevel(ofNode), topLevel(ofGroup))
}

func holdsNodes(d *diagram.Diagram, g int) bool {
	return len(d.Groups[g].Nodes) > 0 || slices.ContainsFunc(d.Groups[g].Groups, func(inner int) bool { return holdsNodes(d, inner) })
}

// groupsCollide reports whether the box of some group meets that of a sibling group or node. With very many, it assumes so.
func groupsCollide(d *diagram.Diagram) bool {
	if len(d.Groups)*(len(d.Groups)+len(d.Nodes)) > 1e7 {
		return true
	}
	ofNode, ofGroup := d.Parents()
	for g := range d.Groups {
		for v, parent := range ofNode {
			if parent == ofGroup[g] && d.Groups[g].Box.Overlaps(d.Nodes[v].Box()) {
				return true
			}
		}
		for h, parent := range ofGroup[:g] {
			if parent == ofGroup[g] && d.Groups[g].Box.Overlaps(d.Groups[h].Box) {
				return true
			}
		}
	}
	return false
}
