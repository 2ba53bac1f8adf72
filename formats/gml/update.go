package gml

// This file writes geometry: the boxes of nodes and groups, the courses of edges and the places of labels.

import (
	"math"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/formats/internal/yed"
	"icconv/geom"
)

// groupInset is the room that yEd leaves within a group, before the group's own BorderInsets.
const groupInset = 15

func setPoint(e *entry, p geom.Point) {
	e.set("x", decimal(p.X))
	e.set("y", decimal(-p.Y))
}

// setLength leaves the spelling of a length that has not changed.
func setLength(e *entry, key string, length float64) {
	if e.scalar(key) == nil || math.Abs(e.float(key)-length) > 1e-3 {
		e.set(key, decimal(length))
	}
}

// graphicsOf returns an element's graphics and whether they are new, or nil if its author has that key for something else.
func (w *writer) graphicsOf(e *entry) (graphics *entry, isNew bool) {
	if graphics := e.sublist("graphics"); graphics != nil {
		return graphics, false
	}
	if item := e.scalar("graphics"); item != nil && item.key == "graphics" {
		w.lost.NoteUnshown(`the geometry of elements with an attribute called "graphics"`)
		return nil, false
	}
	return e.addList("graphics"), true
}

// free makes a label stand with its centre at a point.
func (w *writer) free(g givenLabel, centre geom.Point) {
	g.graphics.set("model", quote("free"))
	g.graphics.remove("position")
	setCorner(g, centre)
}

func setCorner(g givenLabel, centre geom.Point) {
	size := g.size()
	setPoint(g.graphics, centre.Add(geom.Point{X: -size.W / 2, Y: size.H / 2}))
}

// shiftLabels moves the labels that have places of their own.
func (w *writer) shiftLabels(e *entry, by geom.Point) {
	for graphics := range e.lists("LabelGraphics") {
		if hasPoint(graphics) {
			setPoint(graphics, w.pointOf(graphics).Add(by))
		}
	}
}

func (w *writer) updateNode(e *entry, v int) {
	n := &w.d.Nodes[v]
	w.updateLink(e, n.Link)
	if !w.placed && !w.fresh {
		return
	}
	graphics, isNew := w.graphicsOf(e)
	if w.placed {
		w.placeNode(e, graphics, v)
	}
	if isNew {
		w.addNodeLook(e, graphics, n)
	}
	if w.placed {
		w.setGridKey(e, gridX, func(dst []byte) []byte { return w.d.Grid.AppendX(dst, v) })
		w.setGridKey(e, gridY, func(dst []byte) []byte { return w.d.Grid.AppendY(dst, v) })
	}
}

func (w *writer) placeNode(e, graphics *entry, v int) {
	n := &w.d.Nodes[v]
	x, y, _ := strings.Cut(string(coords.AppendPagePoint(nil, w.d, v)), ",")
	if plain := w.plainCentre(e); plain != nil && w.moved {
		plain[0].respell(withPoint(x))
		plain[1].respell(withPoint(y))
	}
	if graphics == nil {
		return
	}
	sized := graphics.float("w") > 0 && graphics.float("h") > 0
	if w.moved || !hasPoint(graphics) || !sized && !w.byGraphviz {
		if hasPoint(graphics) {
			w.shiftLabels(e, n.Pos.Sub(w.pointOf(graphics)))
		}
		down, wasNegative := strings.CutPrefix(y, "-")
		if !wasNegative && y != "0" {
			down = "-" + y
		}
		graphics.set("x", withPoint(x))
		graphics.set("y", withPoint(down))
	}
	if !sized {
		setLength(graphics, "w", n.Size.W)
		setLength(graphics, "h", n.Size.H)
	}
}

func (w *writer) boxOf(g int) geom.Rect {
	if group := &w.d.Groups[g]; group.Placed {
		return group.Box
	}
	return w.scene.GroupBoxes()[g]
}

func (w *writer) updateGroup(e *entry, g int) {
	group := &w.d.Groups[g]
	w.updateLink(e, group.Link)
	if !w.placed && !w.fresh {
		return
	}
	graphics, isNew := w.graphicsOf(e)
	stale := w.placed && graphics != nil && (w.moved || !hasPoint(graphics))
	if stale {
		box := w.boxOf(g)
		if group.Closed && !w.fresh {
			box = geom.RectAround(box.Centre(), group.ClosedSize)
		}
		if hasPoint(graphics) { // labels keep to the top left corner
			old := w.pointOf(graphics).Add(geom.Point{X: -graphics.float("w") / 2, Y: graphics.float("h") / 2})
			w.shiftLabels(e, geom.Point{X: box.Min.X, Y: box.Max.Y}.Sub(old))
		}
		setPoint(graphics, box.Centre())
		setLength(graphics, "w", box.Size().W)
		setLength(graphics, "h", box.Size().H)
	}
	if isNew {
		w.addGroupLook(e, graphics, group)
	}
	if stale && (!group.Closed || w.fresh) {
		w.pad(graphics, g)
	}
}

// pad records the room between a group's members and its sides, so that yEd arrives at the same box.
func (w *writer) pad(graphics *entry, g int) {
	group, body := &w.d.Groups[g], w.boxOf(g)
	content, found := w.d.Content(g)
	if !found {
		return
	}
	if title := (givenLabel{label: group.Label}); group.Label != nil && group.TitleBelow {
		body.Min.Y += title.size().H
	} else if group.Label != nil {
		body.Max.Y -= title.size().H
	}
	gaps := [4]float64{body.Max.Y - content.Max.Y, content.Min.Y - body.Min.Y, content.Min.X - body.Min.X, body.Max.X - content.Max.X}
	for i, side := range [4]string{"top", "bottom", "left", "right"} {
		setLength(graphics, side+"BorderInset", max(0, gaps[i]-groupInset))
	}
}

func (w *writer) updateCluster(e *entry, g int) {
	e.list()
	if !w.placed || !w.moved && e.sublist("graphics").float("width") > 0 {
		return
	}
	box, graphics := w.boxOf(g), e.needList("graphics")
	setPoint(graphics, geom.Point{X: box.Min.X, Y: box.Max.Y})
	setLength(graphics, "width", box.Size().W)
	setLength(graphics, "height", box.Size().H)
}

func (w *writer) updateEdge(e *entry, i int) {
	edge := &w.d.Edges[i]
	if edge.Extra != nil {
		w.updateLink(e, edge.Extra.Link)
	}
	if !w.placed && !w.fresh {
		return
	}
	graphics, isNew := w.graphicsOf(e)
	if isNew {
		w.addEdgeLook(e, graphics, edge)
	}
	if !w.placed || graphics == nil || !isNew && !w.courses.Stale {
		return
	}
	if w.byGraphviz {
		if !w.moved {
			return
		}
		e.remove("lp")
	}
	if shift, carried := w.courses.Carried(i); carried && !isNew && !w.byGraphviz {
		for point := range graphics.sublist("Line").lists("point") {
			setPoint(point, w.pointOf(point).Add(shift))
		}
		w.shiftLabels(e, shift)
		return
	}
	w.setCourse(e, graphics, edge)
	if !isNew {
		w.placeEdgeLabels(e, edge)
	}
}

func (w *writer) setCourse(e, graphics *entry, edge *diagram.Edge) {
	course, boxes := w.courses.Course(edge), w.courses.Of(edge)
	last := len(course) - 1
	kind := strings.ToLower(graphics.text("type"))
	cornered := edge.Route != nil && !edge.Route.Curved && last > 1
	// An arc has a shape of its own, and the other curves cut corners.
	if w.courses.Routed && (kind == "arc" || cornered && slices.Contains([]string{"spline", "bezier", "quadcurve"}, kind)) {
		graphics.set("type", quote("line"))
	}
	ports := [2]geom.Point{course[0], course[last]}
	course[0], course[last] = boxes[0].Centre(), boxes[1].Centre()
	graphics.remove("Line")
	if last > 1 {
		line := graphics.addList("Line")
		for _, p := range course {
			point := line.addList("point")
			if !w.byYEd {
				point.gap, point.spacing, point.tail = " ", " ", " "
			}
			setPoint(point, p)
		}
	}
	e.remove("edgeAnchor")
	for i, side := range [2]string{"Source", "Target"} {
		offset, size := ports[i].Sub(boxes[i].Centre()), boxes[i].Size()
		for axis, share := range [2]float64{2 * offset.X / size.W, -2 * offset.Y / size.H} {
			// A share needs more digits than a length, since half a box multiplies it.
			share = math.Round(share*1e8) / 1e8
			if share != 0 && coords.Finite(share) {
				e.needList("edgeAnchor").add([2]string{"x", "y"}[axis]+side, withPoint(string(coords.AppendFloat(nil, share))))
			}
		}
	}
}

// placeEdgeLabels moves the labels that have places of their own. Along a route that a router chose, all get one.
func (w *writer) placeEdgeLabels(e *entry, edge *diagram.Edge) {
	labels := yed.EdgeLabels(edge)
	for _, given := range labelsOf(new(diagram.Diagram), e) {
		l := yed.TakeLabel(&labels, given.label.Text)
		switch {
		case l == nil || l.At == nil || given.graphics == nil:
		case w.courses.Routed:
			w.free(given, *l.At)
		case hasPoint(given.graphics):
			setCorner(given, *l.At)
		}
	}
}
