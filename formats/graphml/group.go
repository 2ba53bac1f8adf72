package graphml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/geom"
)

// realizers returns how a group looks when open and when closed. Either may be nil.
func realizers(graphics *etree.Element) (open, closed *etree.Element) {
	if child(graphics, "Realizers") == nil {
		return graphics, nil
	}
	for e := range children(child(graphics, "Realizers"), "") {
		if get(child(e, "State"), "closed") == "true" {
			closed = cmp.Or(closed, e)
		} else {
			open = cmp.Or(open, e)
		}
	}
	return open, closed
}

func (r *reader) group(e *etree.Element, id string) diagram.Group {
	g := diagram.Group{ID: id, Label: r.plainLabel(e), Link: r.link(e)}
	graphics := child(r.data(e, "nodegraphics"), "")
	shown := activeRealizer(graphics)
	if shown == nil {
		if box := child(r.data(e, "nodegeometry"), "RectD"); box != nil {
			g.Box, g.Placed, g.Style = rectOf(box), true, r.htmlNodeStyle(e)
			if label := r.htmlLabel(e, "nodelabels"); label.Text != "" {
				g.Label = label
			}
		}
		return g
	}
	g.Style = r.nodeStyles.Of(r.boxStyle(shown))
	g.Box, g.Placed = rectOf(child(shown, "Geometry")), child(shown, "Geometry") != nil
	if g.Closed = get(e, "yfiles.foldertype") == "folder" || get(child(shown, "State"), "closed") == "true"; g.Closed {
		size := g.Box.Size()
		g.ClosedSize = geom.Size{W: cmp.Or(size.W, 50), H: cmp.Or(size.H, 50)}
	}
	if child(shown, "NodeLabel") != nil {
		g.Label = nil
	}
	laneLabels := map[string]*diagram.Label{}
	for _, label := range shownLabels(shown, "NodeLabel") {
		if lane := get(child(label, "ModelParameter", ""), "id"); lane != "" {
			laneLabels[lane] = r.yedLabel(label)
		} else if g.Label == nil {
			position := get(label, "modelPosition")
			g.Label, g.TitleBelow = r.yedLabel(label), strings.HasPrefix(position, "b") || position == "s"
			if get(label, "autoSizePolicy") == "node_width" {
				g.TitleAlign = g.Label.Align
			} else if strings.HasSuffix(position, "l") {
				g.TitleAlign = diagram.AlignLeft
			} else if strings.HasSuffix(position, "r") {
				g.TitleAlign = diagram.AlignRight
			}
		} else {
			r.d.NoteUnshown("further labels")
		}
	}
	if table := child(shown, "Table"); table != nil && g.Placed {
		g.Rigid = true
		size, insets := g.Box.Size(), child(table, "Insets")
		body := geom.Rect{Min: geom.Point{X: number(insets, "left"), Y: number(insets, "bottom")},
			Max: geom.Point{X: size.W - number(insets, "right"), Y: size.H - number(insets, "top")}}
		columns, rows := body, body
		columns.Min.X += number(child(table, "Rows", "Row", "Insets"), "left")
		rows.Max.Y -= number(child(table, "Columns", "Column", "Insets"), "top")
		g.Lanes = slices.Concat(lanes(child(table, "Columns"), columns, false, laneLabels), lanes(child(table, "Rows"), rows, true, laneLabels))
	}
	return g
}

// lanes cuts box into the columns or rows in parent, and those within them.
func lanes(parent *etree.Element, box geom.Rect, rows bool, labels map[string]*diagram.Label) (all []diagram.Lane) {
	tag := "Column"
	if rows {
		tag = "Row"
	}
	for e := range children(parent, tag) {
		lane := diagram.Lane{Box: box, Label: labels[get(e, "id")], Row: rows}
		inner := &lane.Box
		if rows {
			inner.Min.Y = max(box.Min.Y, box.Max.Y-number(e, "height"))
			box.Max.Y = inner.Min.Y
		} else {
			inner.Max.X = min(box.Max.X, box.Min.X+number(e, "width"))
			box.Min.X = inner.Max.X
		}
		all = append(all, lane)
		inner.Min.X += number(child(e, "Insets"), "left")
		inner.Max.Y -= number(child(e, "Insets"), "top")
		all = append(all, lanes(e, *inner, rows, labels)...)
	}
	return all
}

// settleFolders gives each closed folder a box that holds its members, who keep their places from when it was last
// open and so are moved, together, to where the folder now is.
func (r *reader) settleFolders() {
	const margin = 15
	d := r.d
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
