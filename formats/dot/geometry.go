package dot

import (
	"errors"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

// geometry spells where a diagram's parts are, as its pictures show them.
type geometry struct {
	Options
	d       *diagram.Diagram
	placed  bool
	scene   *scene.Scene // nil unless the diagram is placed and its sizes are ours
	extent  geom.Rect
	purpose purpose
}

// A purpose says what is written besides positions and sizes.
type purpose uint8

const (
	steering  purpose = iota // the fonts and fixed sizes with which Graphviz paints our picture
	reporting                // nothing
	painting                 // xdot's drawing operations
)

// placedGeometry is for the formats that are only Graphviz's, and mean nothing without a layout.
func placedGeometry(d *diagram.Diagram, opts Options, p purpose) (*geometry, error) {
	if !d.Placed() {
		return nil, errors.New("the graph has no positions: lay it out first")
	}
	opts.AsGraphviz = true
	g := &geometry{Options: opts, d: d, placed: true, purpose: p}
	return g, g.openScene()
}

func evaluatePlaced(d *diagram.Diagram, opts Options, p purpose) (*geometry, *document, error) {
	g, err := placedGeometry(d, opts, p)
	if err != nil {
		return nil, nil, err
	}
	doc, err := g.evaluate()
	return g, doc, err
}

func newGeometry(d *diagram.Diagram, opts Options) (*geometry, error) {
	g := &geometry{Options: opts, d: d, placed: opts.ForMeasuring || d.Placed() && len(d.Nodes)+len(d.Layout) > 0}
	if !g.placed || opts.ForMeasuring {
		return g, nil
	}
	return g, g.openScene()
}

func (g *geometry) openScene() (err error) {
	g.scene, err = scene.Open(g.d, g.Fonts)
	if err == nil {
		g.d, g.extent = g.scene.Diagram(), g.scene.Extent()
	}
	return err
}

// onPage returns a point of the diagram as it is written.
func (g *geometry) onPage(p geom.Point) geom.Point {
	if g.InvertY {
		p.Y = g.extent.Min.Y + g.extent.Max.Y - p.Y
	}
	if g.AsGraphviz {
		p = p.Sub(g.extent.Min)
	}
	return p
}

func (g *geometry) appendPoint(dst []byte, p geom.Point, separator byte) []byte {
	p = g.onPage(p)
	return scene.AppendNumber(append(scene.AppendNumber(dst, p.X, g.scene.Decimals), separator), p.Y, g.scene.Decimals)
}

func (g *geometry) point(p geom.Point) string { return string(g.appendPoint(nil, p, ',')) }

func (g *geometry) box(r geom.Rect) string { return g.point(r.Min) + "," + g.point(r.Max) }

func (g *geometry) addPlace(l *list, name string, label *diagram.Label) {
	if g.scene != nil && label != nil && label.At != nil {
		l.add(name, g.point(*label.At))
	}
}

// addTitle gives the place of a graph's or a cluster's label.
func (g *geometry) addTitle(l *list, box geom.Rect) {
	if size := box.Size(); size.H > 0 {
		l.add("lp", g.point(box.Centre()))
		l.add("lwidth", scene.Number(size.W/inch, 2))
		l.add("lheight", scene.Number(size.H/inch, 2))
	}
}

// freezing reports whether the output tells plain dot to move nothing.
func (g *geometry) freezing() bool { return g.placed && !g.AsGraphviz }

// steering reports whether the output has the fonts and fixed sizes with which Graphviz paints our picture.
func (g *geometry) steering() bool { return g.placed && g.purpose == steering }

func (g *geometry) graph() (l list) {
	if g.freezing() {
		l = list{"layout=nop2", "notranslate=true"}
	}
	if g.ForMeasuring {
		l.add("splines", "none")
	}
	if g.scene == nil {
		return l
	}
	l.add("bb", g.box(g.extent))
	caption := g.scene.Caption()
	if caption != nil {
		g.addTitle(&l, caption.Labels[0].Box)
	}
	// Pins are in inches unless the file says otherwise.
	l.addIf(slices.ContainsFunc(g.d.Nodes, func(n diagram.Node) bool { return n.Pinned }), "inputscale", "72")
	if coords.OnGrid(g.d) {
		l.add(layoutAttr, g.d.Layout)
	}
	if g.purpose == painting {
		l = append(l, g.paintPage()...)
	}
	return l
}

func (g *geometry) node(v int) (l list) {
	if g.ForMeasuring {
		return list{`pos="0,0"`}
	}
	if !g.placed {
		return nil
	}
	n := &g.d.Nodes[v]
	if g.AsGraphviz || g.InvertY {
		l.add("pos", g.point(n.Pos))
	} else {
		l.add("pos", string(coords.AppendPagePoint(nil, g.d, v)))
	}
	l.addIf(n.Pinned, "pin", "true")
	size, fixed := n.Size, g.fixedSize(n)
	if fixed != "" && n.Style != nil && !isRecord(n) {
		rings, overhang := ringRoom(measure.Outlines(*n.Style)), shape.Of(n).Overhang()
		size = geom.Size{W: (size.W - rings) / overhang.W, H: (size.H - rings) / overhang.H}
	}
	l.add("width", scene.Number(size.W/inch, 5))
	l.add("height", scene.Number(size.H/inch, 5))
	l.add("fixedsize", fixed)
	l.add(fixedAttr, fixed)
	if n.Aside != nil && !g.d.Dots {
		l.add("xlp", g.point(g.scene.Fonts.Aside(n).Box.Centre()))
	}
	if coords.OnGrid(g.d) {
		l.add(gridAttr, string(g.d.Grid.AppendY(append(g.d.Grid.AppendX(nil, v), ','), v)))
	}
	if g.AsGraphviz && isRecord(n) && !g.d.Dots {
		label := g.scene.Fonts.NodeLabel(n)
		l.add("rects", strings.Join(g.appendFields(nil, label.Table, label.Box), " "))
	}
	if g.purpose == painting {
		l = append(l, g.paint(g.scene.Node(v))...)
	}
	return l
}

// appendFields appends the boxes of a record's innermost fields.
func (g *geometry) appendFields(boxes []string, record *measure.Table, box geom.Rect) []string {
	if record == nil {
		return append(boxes, g.box(box))
	}
	for cell, place := range record.Cells(box) {
		boxes = g.appendFields(boxes, cell.Content.Table, place)
	}
	return boxes
}

// fixedSize returns the value that keeps Graphviz, which is more generous, from growing a node. It is empty where
// there is no need.
func (g *geometry) fixedSize(n *diagram.Node) string {
	switch {
	case !g.steering() || n.FixedSize || g.d.Dots || shape.Of(n).Kind == diagram.ShapePoint:
		return ""
	case isRecord(n):
		return "true" // records know no other, and with it Graphviz warns of any other tight label
	}
	return "shape"
}

func isRecord(n *diagram.Node) bool {
	return n.Label != nil && n.Label.Table != nil && n.Label.Table.Record
}

// edge takes the name of the attribute that places the edge's Label.
func (g *geometry) edge(i int, labelPlace string) (l list) {
	if g.scene == nil {
		return nil
	}
	e, painted := &g.d.Edges[i], g.scene.Edge(i)
	if g.d.Wishes.Edges != diagram.EdgesNone {
		l.add("pos", g.spellSpline(g.splineOf(painted)))
	}
	g.addPlace(&l, labelPlace, e.Label)
	if e.Extra != nil {
		g.addPlace(&l, "xlp", e.Extra.Aside)
		g.addPlace(&l, "tail_lp", e.Extra.SourceLabel)
		g.addPlace(&l, "head_lp", e.Extra.TargetLabel)
	}
	return append(l, g.paint(painted)...)
}

func (g *geometry) group(i int) (l list) {
	if g.scene == nil {
		return nil
	}
	painted := g.scene.Group(i)
	l.add("bb", g.box(painted.Figure.Box))
	if len(painted.Labels) > 0 {
		g.addTitle(&l, painted.Labels[0].Box)
	}
	return append(l, g.paint(painted)...)
}
