package dot

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/shape"
)

// Some of what we write is there only so that Graphviz paints our picture. These attributes let a later run tell it
// from what the author wrote.
const (
	engineAttr = "icconv_engine" // the author's layout, for which nop2 stands
	aspectAttr = "icconv_aspect" // the author's ratio, by which Graphviz would stretch the picture
	fixedAttr  = "icconv_fixed"  // the fixedsize that keeps Graphviz from growing a node
	fontAttr   = "icconv_font"   // marks the line of defaults that gives Graphviz our font

	ownAttrs = engineAttr + " " + aspectAttr + " " + fixedAttr + " " + fontAttr + " notranslate overlap"

	// ourFont has the widths of the built-in font. For Helvetica, Graphviz takes a wider one on many systems.
	ourFont  = "Arial"
	fontLine = "graph [fontname=" + ourFont + ", " + fontAttr + "=true]; node [fontname=" + ourFont + "]; edge [fontname=" + ourFont + "];"
)

// setAside pairs the author's attributes that Graphviz must not see with the names under which they are kept.
var setAside = [...]struct{ name, alias string }{{"layout", engineAttr}, {"ratio", aspectAttr}}

// firstFieldMargin is the room around a record's fields for which version 0.1.0 sized its nodes.
var firstFieldMargin = geom.Size{W: 7, H: 3.5}

// straightTolerance, in points, covers the rounding of the coordinates that we and Graphviz write.
const straightTolerance = 0.02

// restoreAuthorship takes back what an earlier run wrote for Graphviz's sake. The text stays as it is.
func (doc *document) restoreAuthorship() {
	doc.restoreWishes()
	doc.restoreFonts()
	for v := range doc.nodes {
		doc.nodes[v].attrs = releaseSize(doc.nodes[v].attrs)
	}
	for i := range doc.edges {
		if e := &doc.edges[i]; doc.isPlainSegment(e) {
			e.attrs = without(e.attrs, "pos")
		}
	}
}

func without(a attrs, names ...string) attrs {
	return slices.DeleteFunc(slices.Clone(a), func(at attr) bool { return slices.Contains(names, at.name) })
}

// freezes reports whether graph attributes are those by which we tell Graphviz to move nothing.
func freezes(a attrs) bool { return a.get("layout") == "nop2" && a.get("notranslate") == "true" }

// fromFirstRelease reports whether graph attributes have the splines and overlap that version 0.1.0 added to all output.
func fromFirstRelease(a attrs) bool {
	return freezes(a) && a.get("overlap") == "true" && a.get("splines") == "false"
}

func (doc *document) restoreWishes() {
	root := doc.subgraphs[0]
	if !freezes(root.graphAttrs) {
		return
	}
	ours := []string{"layout", "notranslate"}
	if fromFirstRelease(root.graphAttrs) {
		ours = append(ours, "overlap", "splines")
	}
	a := without(root.graphAttrs, ours...)
	// Our statement comes last, and hides what the author has written above it since.
	for i := range doc.statements {
		if st := &doc.statements[i]; st.atRoot && st.kind <= assignment && !freezes(st.attrs(nil)) {
			a = a.with(slices.DeleteFunc(st.attrs(nil), func(at attr) bool { return !slices.Contains(ours, at.name) }))
		}
	}
	for _, wish := range setAside {
		if kept := a.find(wish.alias); kept.name != "" && a.find(wish.name).name == "" {
			kept.name = wish.name
			a = a.with(attrs{kept})
		}
	}
	root.graphAttrs = a
}

// restoreFonts leaves text whose author named no font without one.
func (doc *document) restoreFonts() {
	mark := doc.subgraphs[0].graphAttrs.find(fontAttr)
	if mark.name == "" {
		return
	}
	release := func(a *attrs) {
		if font := a.find("fontname"); font.value == ourFont && font.line == mark.line {
			*a = without(*a, "fontname")
		}
	}
	for _, s := range doc.subgraphs {
		release(&s.graphAttrs)
	}
	for v := range doc.nodes {
		release(&doc.nodes[v].attrs)
	}
	for i := range doc.edges {
		release(&doc.edges[i].attrs)
	}
}

// releaseSize lets a node that we fixed grow with its label again.
func releaseSize(a attrs) attrs {
	if fixed := a.get(fixedAttr); fixed == "" || fixed != a.get("fixedsize") {
		return a
	}
	a = without(a, "fixedsize")
	for i, at := range a {
		if side, err := strconv.ParseFloat(at.value, 64); err == nil && (at.name == "width" || at.name == "height") {
			a[i].value = strconv.FormatFloat(side+ringRoom(extraOutlines(a))/inch, 'f', -1, 64)
		}
	}
	return a
}

// restoreOverhang gives a slanted node the part of its size that we left for Graphviz to add.
func restoreOverhang(n *diagram.Node) {
	rings, overhang := ringRoom(measure.Outlines(valueOf(n.Style))), shape.Of(n).Overhang()
	restore := func(side, factor float64) float64 {
		if factor == 1 {
			return side
		}
		return math.Round(100*((side-rings)*factor+rings)) / 100 // or the last written digit would wander
	}
	n.Size = geom.Size{W: restore(n.Size.W, overhang.W), H: restore(n.Size.H, overhang.H)}
}

// ringRoom is what Graphviz adds to a node's width and height for its extra outlines.
func ringRoom(extraOutlines int) float64 { return 2 * shape.OutlineGap * float64(extraOutlines) }

func extraOutlines(a attrs) int {
	if a.get(fixedAttr) == "true" { // a record, to which Graphviz adds none
		return 0
	}
	if count, err := strconv.Atoi(a.get("peripheries")); err == nil {
		return max(count-1, 0)
	}
	switch kind := a.get("shape"); {
	case strings.HasPrefix(kind, "double"):
		return 1
	case strings.HasPrefix(kind, "triple"):
		return 2
	}
	return 0
}

// isPlainSegment reports whether an edge's pos says no more than that it runs straight between its nodes' centres.
// Such an edge has no route, and so follows a node that is moved.
func (doc *document) isPlainSegment(e *edge) bool {
	pos := e.attrs.get("pos")
	if pos == "" || e.ends[0].port != "" || e.ends[1].port != "" || e.attrs.get("tailport") != "" || e.attrs.get("headport") != "" {
		return false
	}
	const longestSegment = 400 // bytes; a default must not be parsed at length for every edge
	from, to := point(doc.nodes[e.ends[0].node].attrs.get("pos")), point(doc.nodes[e.ends[1].node].attrs.get("pos"))
	if len(pos) > longestSegment || from == nil || to == nil || *from == *to {
		return false
	}
	route, along := spline(pos), to.Sub(*from).Unit()
	return route != nil && !slices.ContainsFunc(route.Points, func(p geom.Point) bool {
		return math.Abs(p.Sub(*from).Cross(along)) > straightTolerance
	})
}

// AsksToBeKept reports whether d was read from DOT that tells Graphviz to move nothing, as what [Encode] writes does.
func AsksToBeKept(d *diagram.Diagram) bool {
	if d.Wishes.Engine == "nop" || d.Wishes.Engine == "nop1" || d.Wishes.Engine == "nop2" {
		return true
	}
	doc, _ := d.Source.(*document)
	return doc != nil && slices.ContainsFunc(doc.statements, func(st statement) bool { return st.atRoot && freezes(st.attrs(nil)) })
}
