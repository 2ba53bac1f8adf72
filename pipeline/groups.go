package pipeline

import (
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/route"
)

// boxGroups draws each group tightly around its members, wherever those are. Empty ones stand beside their siblings.
func (j *job) boxGroups() {
	const besideSiblings = 32
	d := j.d
	var around func(nodes, groups []int) geom.Rect
	around = func(nodes, groups []int) geom.Rect {
		var corners []geom.Point
		include := func(member geom.Rect) { corners = append(corners, member.Min, member.Max) }
		for _, v := range nodes {
			include(j.fonts.Footprint(&d.Nodes[v]))
		}
		var empty []int
		for _, g := range groups {
			group := &d.Groups[g]
			content := around(group.Nodes, group.Groups)
			if group.Lanes != nil {
				d.NoteUnhonoured("swimlanes")
			}
			group.Box = route.Frame(group, content, j.fonts).Union(geom.RectAround(content.Centre(), group.ClosedSize))
			group.Placed, group.Rigid, group.Lanes = true, false, nil
			if holdsNodes(d, g) {
				include(group.Box)
			} else {
				empty = append(empty, g)
			}
		}
		for _, g := range empty {
			own, others := d.Groups[g].Box, geom.Bounds(corners...)
			d.MoveGroup(g, geom.Point{X: others.Max.X + besideSiblings - own.Min.X, Y: others.Centre().Y - own.Centre().Y})
			include(d.Groups[g].Box)
		}
		return geom.Bounds(corners...)
	}
	ofNode, ofGroup := d.Parents()
	around(topLevel(ofNode), topLevel(ofGroup))
}

// topLevel returns the indices of the nodes or groups that have no parent.
func topLevel(parents []int) (indices []int) {
	for i, parent := range parents {
		if parent < 0 {
			indices = append(indices, i)
		}
	}
	return indices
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
