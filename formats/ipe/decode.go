package ipe

import (
	"cmp"
	"io"
	"iter"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/formats/internal/naming"
	"icconv/formats/internal/xmldoc"
	"icconv/geom"
	"icconv/internal/input"
	"icconv/internal/limits"
	"icconv/internal/render/shape"
)

// Sniff reports whether head, in UTF-8, starts like an Ipe XML file.
func Sniff(head []byte) bool { return xmldoc.RootTag(head) == "ipe" }

// Decode yields the graph that the first view of each page shows. Vertices are marks, circles, and closed shapes that
// hold a text or end a path; edges are paths between them; a text names the vertex that it stands in or beside, or else
// labels an edge. What attaches to nothing is reported in the diagram's warnings.
func Decode(r io.Reader) iter.Seq2[*diagram.Diagram, error] {
	return func(yield func(*diagram.Diagram, error) bool) {
		raw, err := input.ReadAll(r)
		var tree *xmldoc.Tree
		if err == nil {
			tree, err = xmldoc.Parse(raw)
		}
		if err == nil && (tree.Root.Tag != "ipe" || tree.Root.SelectElement("page") == nil) {
			err = tree.Malformed(tree.Root, "not an Ipe figure: there is no <page> in an <ipe>")
		}
		if err != nil {
			yield(nil, err)
			return
		}
		values, title := map[[2]string]string{}, ""
		for sheet := range tree.Root.SelectElementsSeq("ipestyle") {
			for e := range sheet.ChildElementsSeq() {
				if value := e.SelectAttrValue("value", ""); len(value) < 100 {
					values[[2]string{e.Tag, e.SelectAttrValue("name", "")}] = value
				}
			}
		}
		if info := tree.Root.SelectElement("info"); info != nil {
			title = info.SelectAttrValue("title", "")
		}
		for page := range tree.Root.SelectElementsSeq("page") {
			d := &diagram.Diagram{Name: cmp.Or(page.SelectAttrValue("title", ""), title), Format: "ipe", Source: ownLaTeX{}, Warnings: tree.Warnings}
			d.Line, _ = tree.Position(page)
			f := &figure{tree: tree, values: values, d: d}
			if f.readPage(page); f.err == nil {
				recoverGraph(f)
			}
			if tree.Warnings = nil; f.err != nil {
				d = nil
			}
			if !yield(d, f.err) {
				return
			}
		}
	}
}

// reach is how far, in points, a path's end may fall short of a vertex.
const reach = 5

type recovery struct {
	*figure
	finder     *finder
	vertices   []*object
	byID       map[string]diagram.End
	edgeByTag  map[string]int
	lines      [][]geom.Point // by edge
	grid       [][2]*big.Int
	loose      map[string][]*object
	nodeStyles naming.Shared[diagram.NodeStyle]
	edgeStyles naming.Shared[diagram.EdgeStyle]
}

func recoverGraph(f *figure) {
	r := recovery{figure: f, byID: map[string]diagram.End{}, edgeByTag: map[string]int{}, loose: map[string][]*object{},
		nodeStyles: naming.Shared[diagram.NodeStyle]{}, edgeStyles: naming.Shared[diagram.EdgeStyle]{}}
	r.findVertices()
	r.findGroups()
	for _, o := range f.objects {
		if o.kind == openObject && !o.tag.has("part") && !o.tag.has("vertex") {
			r.attachPath(o)
		}
	}
	r.settleDirection()
	r.attachTexts()
	r.nameVertices()
	if r.finder.exhausted() && f.err == nil {
		f.err = input.Exceeded(f.d.Line, 0, "objects on top of each other", mostComparisons)
	}
	for _, what := range [3]string{"paths that do not join two vertices", "texts that belong to no vertex or edge", "shapes that are not vertices"} {
		if objects := r.loose[what]; len(objects) > 0 {
			line, _ := f.tree.Position(objects[0].element)
			centre := objects[0].box.Centre()
			f.d.Warnf(line, "left out %s (%d); the first is near (%.0f, %.0f)", what, len(objects), centre.X, centre.Y)
		}
	}
}

func (r *recovery) pen(o *object) diagram.Pen {
	pen := diagram.Pen{Color: r.colour(o.get("stroke")), Width: r.value("pen", cmp.Or(o.get("pen"), "normal"), 0.4)}
	if pen.Dash, _ = namedDashes.Lookup(o.get("dash")); pen.Color == diagram.RGB(0, 0, 0) {
		pen.Color = diagram.Color{}
	}
	if pen.Width >= 0.4 && pen.Width <= 1 {
		pen.Width = 0
	}
	return pen
}

// findVertices takes the shapes that hold no other. Of shapes at one place, such as a double circle's, it takes the largest.
func (r *recovery) findVertices() {
	var shapes, texts, ends []*object
	for _, o := range r.objects {
		switch {
		case o.tag.has("part") || o.tag.has("group"):
		case o.kind == textObject:
			texts = append(texts, o)
		case o.kind == openObject:
			for _, p := range [2]geom.Point{o.line[0], o.line[len(o.line)-1]} {
				ends = append(ends, &object{box: geom.Rect{Min: p, Max: p}})
			}
		default:
			shapes = append(shapes, o)
		}
	}
	work := new(int)
	var others, hints *finder
	if slices.ContainsFunc(shapes, func(o *object) bool { return !o.tag.has("vertex") }) {
		others, hints = newFinder(shapes, work), newFinder(append(texts, ends...), work)
	}
	for i, o := range shapes {
		isVertex, duplicate := o.kind != closedObject, false
		if !o.tag.has("vertex") {
			for j := range hints.near(o.box.Grow(1)) {
				isVertex = isVertex || o.box.Grow(1).Contains(hints.objects[j].box.Centre())
			}
			for j := range others.near(o.box) {
				other := shapes[j]
				if other.box.Centre().Sub(o.box.Centre()).Len() < 0.15*min(other.box.Size().W, o.box.Size().W, 40) {
					duplicate = duplicate || other.tag.has("vertex") || cmp.Or(cmp.Compare(other.box.Size().W, o.box.Size().W), i-j) > 0 &&
						other.box.Size().W < 3*o.box.Size().W
				} else if o.kind != markObject && o.box.Contains(other.box.Min) && o.box.Contains(other.box.Max) {
					isVertex = false
					break
				}
			}
		}
		if o.tag.has("vertex") || isVertex && !duplicate {
			r.addVertex(o)
		} else if !duplicate {
			r.loose["shapes that are not vertices"] = append(r.loose["shapes that are not vertices"], o)
		}
	}
	r.finder = newFinder(r.vertices, work)
	if len(r.vertices) > 0 {
		coords.AdoptGrid(r.d, r.grid, r.vertices[0].tag["layout"])
	}
}

func (r *recovery) addVertex(o *object) {
	round := func(x float64) float64 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'f', 6, 64), 64)
		return rounded
	}
	centre := o.box.Centre()
	n := diagram.Node{Pos: geom.Point{X: round(centre.X), Y: round(centre.Y)}, Size: o.box.Size(), FixedSize: true, Placed: true, Label: &diagram.Label{}}
	style := diagram.NodeStyle{Shape: diagram.ShapeEllipse, Pen: r.pen(o), Fill: r.colour(o.get("fill"))}
	switch {
	case o.kind == markObject:
		style.Shape = diagram.ShapePoint
	case o.kind == closedObject && len(o.line) == 3:
		style.Shape = diagram.ShapeTriangle
	case o.kind == closedObject && len(o.line) == 4 && !slices.Contains(o.line, o.box.Min):
		style.Shape = diagram.ShapeDiamond
	case o.kind == closedObject:
		style.Shape, style.Rounded = diagram.ShapeRectangle, len(o.line) > 12
	}
	if o.get("opacity") == "1%" {
		style = diagram.NodeStyle{Shape: diagram.ShapeNone}
	}
	if _, copied := r.byID[o.tag["vertex"]]; o.tag.has("vertex") && !copied {
		n.ID, r.byID[o.tag["vertex"]] = o.tag["vertex"], diagram.End(len(r.vertices))
		r.grid = coords.AppendGridPoint(r.grid, o.tag["x"], o.tag["y"])
	} else {
		o.tag = nil
	}
	n.Style, n.Label.Text = r.nodeStyles.Of(style), strings.TrimPrefix(o.tag["text"], ".")
	r.d.Nodes, r.vertices = append(r.d.Nodes, n), append(r.vertices, o)
}

// findGroups reads only our own. They come outermost first.
func (r *recovery) findGroups() {
	d := r.d
	var depth []int
	parent := func(o *object) (int, bool) {
		g, isGroup := r.byID[o.tag["in"]].Group()
		return g, isGroup && o.tag.has("in")
	}
	for _, o := range r.objects {
		if _, taken := r.byID[o.tag["group"]]; !o.tag.has("group") || taken {
			continue
		}
		level := 0
		if g, inside := parent(o); inside && depth[g] < limits.Depth {
			d.Groups[g].Groups, level = append(d.Groups[g].Groups, len(d.Groups)), depth[g]+1
		}
		r.byID[o.tag["group"]], depth = diagram.GroupEnd(len(d.Groups)), append(depth, level)
		d.Groups = append(d.Groups, diagram.Group{ID: o.tag["group"], Box: o.box, Placed: true,
			Style: r.nodeStyles.Of(diagram.NodeStyle{Pen: r.pen(o), Fill: r.colour(o.get("fill"))})})
	}
	for v, o := range r.vertices {
		if g, inside := parent(o); inside {
			d.Groups[g].Nodes = append(d.Groups[g].Nodes, v)
		}
	}
}

// gap is how far p is outside a box.
func gap(box geom.Rect, p geom.Point) float64 {
	return geom.Point{X: max(box.Min.X-p.X, p.X-box.Max.X, 0), Y: max(box.Min.Y-p.Y, p.Y-box.Max.Y, 0)}.Len()
}

// vertexAt returns the vertex whose outline is nearest to p, if it is within the given distance.
func (r *recovery) vertexAt(p geom.Point, within float64) (end diagram.End, found bool) {
	least, nearest := within, 0.0
	for v := range r.finder.near(geom.Rect{Min: p, Max: p}.Grow(within)) {
		o := r.vertices[v]
		distance, fromCentre := gap(o.box, p), p.Sub(o.box.Centre()).Len()
		if o.kind == ellipseObject {
			distance = max(0, fromCentre-shape.Clip(&r.d.Nodes[v], p).Sub(o.box.Centre()).Len())
		}
		if distance < least || distance == least && (!found || fromCentre < nearest) {
			end, found, least, nearest = diagram.End(v), true, distance, fromCentre
		}
	}
	return end, found
}

// endAt trusts our own tag, unless the user has dragged that end to another vertex.
func (r *recovery) endAt(p geom.Point, t tag, name string) (diagram.End, bool) {
	tagged, known := r.byID[t[name]]
	known = known && t.has(name)
	// An edge may stop at a group's outline, or at a label, on its way.
	if known && (tagged < 0 || r.vertices[tagged].tag.has("in") || gap(r.d.EndBox(tagged), p) <= 5*reach) {
		return tagged, true
	}
	if end, found := r.vertexAt(p, reach); found {
		return end, true
	}
	return tagged, known
}

func (r *recovery) attachPath(o *object) {
	source, started := r.endAt(o.line[0], o.tag, "from")
	from, attached := 0, false
	stop := func(at int, end diagram.End) {
		// A short stub that starts and ends at one vertex is a decoration, and no loop.
		leaves := slices.ContainsFunc(o.line[from:at+1], func(p geom.Point) bool { return gap(r.d.EndBox(end), p) > 1 })
		if started && (source != end || o.tag != nil || at-from > 1 && leaves) {
			r.addEdge(o, source, end, o.line[from:at+1])
			attached = true
		}
		source, started, from = end, true, at
	}
	// One stroke may run through several vertices.
	for _, at := range o.corners {
		if end, found := r.vertexAt(o.line[at], 0); found && o.tag == nil && at > 0 && (!started || end != source) {
			stop(at, end)
		}
	}
	if end, found := r.endAt(o.line[len(o.line)-1], o.tag, "to"); found {
		stop(len(o.line)-1, end)
	}
	if !attached {
		r.loose["paths that do not join two vertices"] = append(r.loose["paths that do not join two vertices"], o)
	}
}

func (r *recovery) addEdge(o *object, source, target diagram.End, line []geom.Point) {
	arrow := func(name string) diagram.Arrow {
		if o.get(name) == "" {
			return diagram.ArrowNone
		}
		head, _, _ := strings.Cut(o.get(name), "/")
		known, _ := namedArrows.Lookup(head)
		return cmp.Or(known, diagram.ArrowNormal)
	}
	style := diagram.EdgeStyle{Pen: r.pen(o), SourceArrow: arrow("rarrow"), TargetArrow: arrow("arrow")}
	if line = slices.Compact(slices.Clone(line)); o.tag == nil && style.TargetArrow == diagram.ArrowNone && style.SourceArrow != diagram.ArrowNone {
		source, target, style.SourceArrow, style.TargetArrow = target, source, style.TargetArrow, style.SourceArrow
		slices.Reverse(line)
	}
	e := diagram.Edge{Source: source, Target: target, Style: r.edgeStyles.Of(style)}
	if len(line) > 2 {
		e.Route = &diagram.Route{Points: line}
	}
	if o.tag.has("edge") {
		r.edgeByTag[o.tag["edge"]], r.d.Directed = len(r.d.Edges), r.d.Directed || o.tag["directed"] == "true"
	}
	r.d.Edges, r.lines = append(r.d.Edges, e), append(r.lines, line)
}

// settleDirection calls a sketch directed if some edge has just one arrowhead.
func (r *recovery) settleDirection() {
	if len(r.edgeByTag) == 0 {
		r.d.Directed = slices.ContainsFunc(r.d.Edges, func(e diagram.Edge) bool {
			return e.Style.SourceArrow == diagram.ArrowNone && e.Style.TargetArrow != diagram.ArrowNone
		})
	}
}
