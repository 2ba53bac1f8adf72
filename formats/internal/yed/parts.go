package yed

import (
	"cmp"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/naming"
	"icconv/geom"
)

// IsDark reports whether black text would be lost on a fill.
func IsDark(fill diagram.Color) bool {
	const darkest = 100 // luma, of 255
	return fill.A > 127 && 3*int(fill.R)+6*int(fill.G)+int(fill.B) < 10*darkest
}

// SetTitle gives g a title at one of yEd's label positions, such as "tl".
func SetTitle(g *diagram.Group, title *diagram.Label, position, autoSizePolicy string) {
	g.Label, g.TitleBelow = title, strings.HasPrefix(position, "b") || position == "s"
	switch {
	case autoSizePolicy == "node_width":
		g.TitleAlign = title.Align
	case strings.HasSuffix(position, "l"):
		g.TitleAlign = diagram.AlignLeft
	case strings.HasSuffix(position, "r"):
		g.TitleAlign = diagram.AlignRight
	}
}

// KeepEmptyGroups makes each placed group that has no members rigid. With nothing to fit around, its size is its author's.
func KeepEmptyGroups(d *diagram.Diagram) {
	for i := range d.Groups {
		g := &d.Groups[i]
		if size := g.Box.Size(); g.Placed && len(g.Nodes)+len(g.Groups) == 0 && size.W > 0 && size.H > 0 {
			g.Rigid = true
		}
	}
}

// FolderSide is that of a closed folder, unless the file says otherwise.
const FolderSide = 50

// SettleFolders gives each closed folder a box that holds its members, who keep their places from when it was last
// open and so are moved, together, to where the folder now is.
func SettleFolders(d *diagram.Diagram) {
	const margin = 15
	for g := len(d.Groups) - 1; g >= 0; g-- {
		group := &d.Groups[g]
		if content, found := d.Content(g); found && group.Closed && group.Placed && d.PlacedWithin(g) {
			centre, size := group.Box.Centre(), content.Grow(margin).Size()
			if shift := centre.Sub(content.Centre()); shift.Len() > 0.01 {
				d.MoveGroup(g, shift)
			}
			group.Box = geom.RectAround(centre, geom.Size{W: max(size.W, group.ClosedSize.W), H: max(size.H, group.ClosedSize.H)})
		}
	}
}

// SetArrows records the arrows at e's source and target if they differ from d's usual ones.
func SetArrows(d *diagram.Diagram, e *diagram.Edge, arrows [2]diagram.Arrow, styles naming.Shared[diagram.EdgeStyle]) {
	source, target := d.Arrows(e)
	if arrows == [2]diagram.Arrow{source, target} {
		return
	}
	var style diagram.EdgeStyle
	if e.Style != nil {
		style = *e.Style
	}
	style.SourceArrow, style.TargetArrow = arrows[0], arrows[1]
	e.Style = styles.Of(style)
}

// AddEdgeLabel makes l the edge's label or, if it has one, the label of the nearer end of its course.
func AddEdgeLabel(d *diagram.Diagram, e *diagram.Edge, l *diagram.Label, course []geom.Point) {
	if e.Label == nil {
		e.Label = l
		return
	}
	e.Extra = cmp.Or(e.Extra, &diagram.EdgeExtra{})
	slots := []**diagram.Label{&e.Extra.SourceLabel, &e.Extra.TargetLabel}
	if l.At != nil && l.At.Sub(course[len(course)-1]).Len() < l.At.Sub(course[0]).Len() {
		slices.Reverse(slots)
	}
	for _, slot := range append(slots, &e.Extra.Aside) {
		if *slot == nil {
			*slot = l
			return
		}
	}
	d.NoteUnshown("further labels")
}

// EdgeLabels returns the labels that e has.
func EdgeLabels(e *diagram.Edge) []*diagram.Label {
	labels := []*diagram.Label{e.Label}
	if e.Extra != nil {
		labels = append(labels, e.Extra.SourceLabel, e.Extra.TargetLabel, e.Extra.Aside)
	}
	return slices.DeleteFunc(labels, func(l *diagram.Label) bool { return l == nil })
}

// TakeLabel removes from labels the one with the given text, or else the first, and returns it. It returns nil if none is left.
func TakeLabel(labels *[]*diagram.Label, text string) *diagram.Label {
	if len(*labels) == 0 {
		return nil
	}
	at := max(0, slices.IndexFunc(*labels, func(l *diagram.Label) bool { return strings.TrimSpace(l.Text) == strings.TrimSpace(text) }))
	l := (*labels)[at]
	*labels = slices.Delete(*labels, at, at+1)
	return l
}
