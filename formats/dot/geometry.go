package dot

import (
	"slices"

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
	d      *diagram.Diagram
	placed bool
	scene  *scene.Scene // nil unless the diagram is placed and its sizes are ours
	extent geom.Rect
	// painting adds xdot's drawing operations. Nothing is then written for the sake of Graphviz's own painting.
	painting bool
}

func newGeometry(d *diagram.Diagram, opts Options) (*geometry, error) {
	g := &geometry{Options: opts, d: d, placed: opts.ForMeasuring || d.Placed() && len(d.Nodes)+len(d.Layout) > 0}
	if !g.placed || opts.ForMeasuring {
		return g, nil
	}
	var err error
	if g.scene, err = scene.Open(d, opts.Fonts); err != nil {
		return nil, err
	}
	g.d, g.extent = g.scene.Diagram(), g.scene.Extent()
	return g, nil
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
func (g *geometry) steering() bool { return g.placed && !g.painting }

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
		rings := ringRoom(measure.Outlines(*n.Style))
		size = geom.Size{W: size.W - rings, H: size.H - rings}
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
	return l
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
	e := &g.d.Edges[i]
	l.add("pos", g.spellSpline(g.splineOf(g.scene.Edge(i))))
	g.addPlace(&l, labelPlace, e.Label)
	if e.Extra != nil {
		g.addPlace(&l, "xlp", e.Extra.Aside)
		g.addPlace(&l, "tail_lp", e.Extra.SourceLabel)
		g.addPlace(&l, "head_lp", e.Extra.TargetLabel)
	}
	return l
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
	return l
}
