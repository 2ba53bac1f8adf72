package ipe

import (
	"bytes"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/geom"
	"icconv/internal/render/scene"
)

// An editor brings the page that a diagram was read from up to date with the diagram.
type editor struct {
	revision
	read  *reading
	d     *diagram.Diagram
	scene *scene.Scene
	warn  func(string)
	// shift takes the diagram's positions to the page.
	shift geom.Point
	// edgeLabels are the new boxes of the edges' labels.
	edgeLabels []*object
}

// encodeInPlace writes the whole document that d was read from.
func encodeInPlace(w io.Writer, read *reading, p *painter, style string, warn func(string)) error {
	const leastDecimals = 3 // as Ipe keeps six digits
	e := &editor{read: read, d: p.d, scene: p.scene, warn: warn,
		revision: revision{read.document, map[*etree.Element]*change{}, max(leastDecimals, p.scene.Decimals)}}
	moved := e.choosePlace()
	p.path.Origin, p.onlyLayer = e.shift.Scale(-1), e.homeLayer()
	reason := e.whyRedraw()
	if reason == "" {
		e.moveVertices()
		e.moveGroups()
		e.moveEdges()
		e.moveSideLabels()
		if moved {
			e.moveParts()
		}
	} else {
		warn("the graph's objects are drawn anew, since " + reason)
		e.removeGraph()
	}
	if reason != "" || len(e.d.Overlays) > 0 {
		for element := range e.scene.Elements() {
			if reason != "" || element.Kind == scene.Overlay {
				p.element(element)
			}
		}
		e.addPainted(p)
	}
	if !strings.Contains(e.tree.Text(), style) {
		e.of(e.pages[0]).before += style
	}
	var out bytes.Buffer
	if err := e.writeTo(&out); err != nil {
		return err
	}
	if len(e.changes) > 0 {
		e.readBack(out.Bytes(), reason == "")
	}
	_, err := out.WriteTo(w)
	return err
}

// whyRedraw returns what keeps the author's objects from showing the diagram, or nothing.
func (e *editor) whyRedraw() string {
	d, read := e.d, e.read
	const changed = "more than their places changed"
	if len(d.Nodes) != len(read.vertices) || len(d.Edges) != len(read.edges) || len(d.Groups) != len(read.groups) {
		return changed
	}
	for v, vertex := range read.vertices {
		n := &d.Nodes[v]
		if n.Text() != vertex.label.text || n.Style == nil || *n.Style != vertex.style || n.Aside != nil {
			return changed
		}
		if d.Dots && vertex.kind != markObject {
			return "the vertices are to be marks"
		}
	}
	for i, edge := range read.edges {
		now, text := &d.Edges[i], ""
		if now.Label != nil {
			text = now.Label.Text
		}
		if now.Source != edge.source || now.Target != edge.target || text != edge.label.text || now.Style == nil || *now.Style != edge.style {
			return changed
		}
		for k, l := range furtherLabels(now) {
			if *l != nil && (*l).Text != edge.further[k].text {
				return changed
			}
		}
	}
	return ""
}

// travel returns how far a vertex goes on the page.
func (e *editor) travel(v diagram.End) geom.Point {
	return e.d.Nodes[v].Pos.Add(e.shift).Sub(e.read.vertices[v].pos)
}

func (e *editor) moveVertices() {
	for v, vertex := range e.read.vertices {
		by := e.travel(diagram.End(v))
		e.move(by, vertex.object)
		e.move(by, vertex.riders...)
		if !vertex.beside {
			e.moveLabel(&vertex.label, by)
		}
		e.noteGridPoint(v)
	}
}

// noteGridPoint keeps a grid layout's exact integers with a vertex, unless the author has a use for its custom attribute.
func (e *editor) noteGridPoint(v int) {
	o := e.read.vertices[v].object
	holder, prefix := o.element, gridPrefix
	if o.tag != nil {
		holder, prefix = o.tagged, tagPrefix
	}
	custom := holder.SelectAttrValue("custom", "")
	old, ours := strings.CutPrefix(custom, prefix)
	if !ours && custom != "" || o.tag == nil && len(o.subpaths) > 1 {
		return
	}
	fields := slices.DeleteFunc(strings.Split(old, ";"), func(field string) bool {
		name, _, _ := strings.Cut(field, "=")
		return name == "" || name == "x" || name == "y" || name == "layout"
	})
	if coords.OnGrid(e.d) {
		layout := e.d.Layout
		if e.d.Grid == e.read.grid {
			layout = gridTag(o)["layout"]
		}
		fields = append(fields, spellFields("x", string(e.d.Grid.AppendX(nil, v)), "y", string(e.d.Grid.AppendY(nil, v)), "layout", layout))
	}
	if len(fields) == 0 {
		prefix = ""
	}
	e.set(holder, "custom", prefix+strings.Join(fields, ";"))
}

func (e *editor) moveGroups() {
	for g, group := range e.read.groups {
		box := e.onPage(e.scene.GroupBoxes()[g])
		e.fit(group.object, box)
		// The title and the ornaments keep their place at the nearest corner or middle of a side.
		follow := func(held geom.Rect) geom.Point {
			third := func(at, from, to float64) float64 {
				return math.Round(2*min(max((at-from)/max(to-from, snap), 0), 1)) / 2
			}
			x, y := third(held.Centre().X, group.box.Min.X, group.box.Max.X), third(held.Centre().Y, group.box.Min.Y, group.box.Max.Y)
			low, high := box.Min.Sub(group.box.Min), box.Max.Sub(group.box.Max)
			return geom.Point{X: low.Lerp(high, x).X, Y: low.Lerp(high, y).Y}
		}
		e.moveLabel(&group.label, follow(bounds(group.texts)))
		for _, o := range group.extras {
			e.move(follow(o.box), o)
		}
	}
}

// moveParts sees to what we drew around the graph: the background, the caption, and overlays, which no longer hold.
func (e *editor) moveParts() {
	for _, o := range e.read.objects {
		switch o.tag["part"] {
		case "background":
			e.fit(o, e.onPage(e.scene.Box))
		case "note":
			e.remove(o.tagged)
		}
	}
	if caption := &e.read.caption; len(caption.texts) > 0 {
		const margin = 6
		page, old := e.onPage(e.scene.Box), bounds(caption.texts)
		e.moveLabel(caption, geom.Point{X: page.Centre().X - old.Centre().X, Y: page.Min.Y + margin - old.Min.Y})
	}
}

// readBack warns if the new document no longer shows the diagram's graph. Labels are compared if the texts were only moved.
func (e *editor) readBack(written []byte, textsMoved bool) {
	var again *diagram.Diagram
	doc, err := parseDocument(written)
	if err == nil {
		again, err = doc.graph(e.read.pageIndex)
	}
	const advice = "; keep the original, or try another layout"
	switch {
	case err != nil || len(again.Nodes) != len(e.d.Nodes) || !slices.Equal(sortedPairs(again), sortedPairs(e.d)):
		e.warn("some objects are so close that the figure would be read back as another graph" + advice)
	case textsMoved && !slices.EqualFunc(again.Nodes, e.d.Nodes, func(a, b diagram.Node) bool { return a.Text() == b.Text() }):
		e.warn("some objects are so close that a text would be read back as the label of something else" + advice)
	}
}

func sortedPairs(d *diagram.Diagram) (pairs [][2]diagram.End) {
	for i := range d.Edges {
		pairs = append(pairs, pairOf(d.Edges[i].Source, d.Edges[i].Target))
	}
	slices.SortFunc(pairs, func(a, b [2]diagram.End) int { return slices.Compare(a[:], b[:]) })
	return pairs
}
