package graphml

import (
	"cmp"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/yed"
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
	g.Closed = get(e, "yfiles.foldertype") == "folder" || get(child(shown, "State"), "closed") == "true"
	if g.Closed {
		size := g.Box.Size()
		g.ClosedSize = geom.Size{W: cmp.Or(size.W, yed.FolderSide), H: cmp.Or(size.H, yed.FolderSide)}
	}
	if child(shown, "NodeLabel") != nil {
		g.Label = nil
	}
	laneLabels := map[string]*diagram.Label{}
	for _, label := range shownLabels(shown, "NodeLabel") {
		if lane := laneOf(label); lane != "" {
			laneLabels[lane] = r.yedLabel(label)
		} else if g.Label == nil {
			yed.SetTitle(&g, r.yedLabel(label), get(label, "modelPosition"), get(label, "autoSizePolicy"))
		} else {
			r.d.NoteUnshown("further labels")
		}
	}
	if table := child(shown, "Table"); table != nil && g.Placed {
		g.Rigid = true
		for _, lane := range lanesOf(table, g.Box.Size()) {
			lane.Label = laneLabels[get(lane.element, "id")]
			g.Lanes = append(g.Lanes, lane.Lane)
		}
	}
	return g
}
