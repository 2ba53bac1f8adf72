// Package graphml reads and writes GraphML: plain, and as yEd, yFiles for HTML and Gephi use it.
// A graph that was read from GraphML is written back as its own file, with only the geometry changed.
package graphml

import (
	"cmp"
	"io"
	"iter"
	"math/big"
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/formats/internal/identity"
	"icconv/formats/internal/naming"
	"icconv/formats/internal/xmldoc"
	"icconv/formats/internal/yed"
	"icconv/geom"
	"icconv/internal/input"
	"icconv/internal/limits"
)

// Sniff reports whether head, in UTF-8, starts like a GraphML file.
func Sniff(head []byte) bool { return xmldoc.RootTag(head) == "graphml" }

// A source is one graph of a file, with what its node and edge elements stand for, in the file's order.
type source struct {
	file   *xmldoc.File
	graph  *xmldoc.Part
	ends   []diagram.End
	edges  []int
	asRead identity.Elements
	keys   keys
	centre centreKeys
	routes yed.Routes
}

func isPart(parent, tag string) bool {
	return parent == "" || tag == "graph" && (parent == "graphml" || parent == "node") || parent == "graph" && (tag == "node" || tag == "edge")
}

// Decode yields each top-level graph of r. A faulty graph yields an error, and reading goes on.
func Decode(r io.Reader) iter.Seq2[*diagram.Diagram, error] {
	return func(yield func(*diagram.Diagram, error) bool) {
		raw, err := input.ReadAll(r)
		var file *xmldoc.File
		if err == nil {
			file, err = xmldoc.Open(raw, isPart)
		}
		if err != nil {
			yield(nil, err)
			return
		}
		top, tree := file.Top.Parts[0], file.NewTree()
		tree.Load(top)
		if top.Tag != "graphml" {
			yield(nil, tree.Malformed(tree.Root, "not GraphML: the root element is <%.40s>", top.Tag))
			return
		}
		if len(top.Parts) == 0 {
			yield(nil, tree.Malformed(tree.Root, "the file holds no <graph>"))
			return
		}
		keys := keys{}.with(tree.Root)
		images, geographic := readImages(keys.data(tree.Root, "resources")), keys.value(tree.Root, "crs") != ""
		shared := map[string]*etree.Element{}
		for e := range children(child(keys.data(tree.Root, "shareddata"), ""), "") {
			shared["{y:GraphMLReference "+get(e, "Key")+"}"] = e
		}
		for i, graph := range top.Parts {
			r := reader{source: &source{file: file, graph: graph}, keys: keys, shared: shared, images: images, tree: file.NewTree(),
				index: map[string]diagram.End{}, nodeStyles: naming.Shared[diagram.NodeStyle]{}, edgeStyles: naming.Shared[diagram.EdgeStyle]{}}
			d, err := r.read(geographic)
			if err == nil && i == 0 {
				d.Warnings = append(d.Warnings, file.Warnings...)
			}
			if !yield(d, err) {
				return
			}
		}
	}
}

type reader struct {
	*source
	keys
	shared     map[string]*etree.Element // by the reference to it
	images     *images
	boxes      *yed.Boxes
	tree       *xmldoc.Tree
	d          *diagram.Diagram
	index      map[string]diagram.End
	pending    []pendingEdge
	grid       [][2]*big.Int
	numbers    coords.Reader
	nodeStyles naming.Shared[diagram.NodeStyle]
	edgeStyles naming.Shared[diagram.EdgeStyle]
	textBytes  int
	err        error
}

// Edges are read last, as they may name nodes that come later.
type pendingEdge struct {
	part     *xmldoc.Part
	directed bool
}

func (r *reader) read(geographic bool) (*diagram.Diagram, error) {
	d := &diagram.Diagram{Format: "graphml", Source: r.source}
	r.d = d
	d.Line, _ = r.file.PartPosition(r.graph)
	r.tree.Load(r.graph)
	if child(r.tree.Root, "key") != nil {
		r.keys = r.with(r.tree.Root)
	}
	r.source.keys, r.centre = r.keys, r.findCentreKeys(geographic || r.value(r.tree.Root, "crs") != "")
	d.Name = cmp.Or(r.value(r.tree.Root, "name"), get(r.tree.Root, "id"))
	layout := r.value(r.tree.Root, layoutKey)
	r.readGraph(r.graph, -1)
	if r.err != nil {
		return nil, r.err
	}
	r.numbers.Place(d)
	coords.AdoptGrid(d, r.grid, layout)
	yed.SettleFolders(d)
	yed.KeepEmptyGroups(d)
	r.boxes = yed.NewBoxes(d)

	d.Edges = make([]diagram.Edge, len(r.pending))
	r.edges = make([]int, len(r.pending))
	arrows := make([][2]diagram.Arrow, len(r.pending))
	for i, p := range r.pending {
		d.Edges[i], arrows[i] = r.readEdge(p)
		if r.err != nil {
			return nil, r.err
		}
		r.edges[i] = i
		// yEd calls every graph directed; what counts is whether an edge shows it.
		d.Directed = d.Directed && i > 0 || p.directed && arrows[i] != [2]diagram.Arrow{diagram.ArrowNone, diagram.ArrowNone}
	}
	for i := range d.Edges {
		yed.SetArrows(d, &d.Edges[i], arrows[i], r.edgeStyles)
	}
	r.asRead, r.routes = identity.Of(d), yed.RoutesOf(d)
	return d, nil
}

func (r *reader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = r.tree.Malformed(r.tree.Root, format, args...)
	}
}

func (r *reader) exceeded(what string, limit int) {
	line, col := r.tree.Position(r.tree.Root)
	r.err = input.Exceeded(line, col, what, limit)
}

// spend counts text against the limit, since a key's default can multiply it.
func (r *reader) spend(text string) string {
	r.textBytes += len(text)
	if r.textBytes > limits.TextBytes && r.err == nil {
		r.exceeded("bytes of text after defaults are shared out", limits.TextBytes)
	}
	return text
}

func (r *reader) readGraph(graph *xmldoc.Part, group int) {
	r.tree.Load(graph)
	directed := !strings.EqualFold(get(r.tree.Root, "edgedefault"), "undirected")
	if group < 0 {
		r.d.Directed = directed
	}
	for range children(r.tree.Root, "hyperedge") {
		r.d.NoteUnshown("hyperedges")
	}
	for range children(r.tree.Root, "locator") {
		r.d.NoteUnshown("graphs in other files")
	}
	for _, p := range graph.Parts {
		if r.err != nil {
			return
		}
		if p.Tag == "node" {
			r.readNode(p, group)
			continue
		}
		r.pending = append(r.pending, pendingEdge{p, directed})
		if len(r.pending) > limits.Edges {
			r.exceeded("edges", limits.Edges)
		}
	}
}

func (r *reader) readNode(p *xmldoc.Part, parent int) {
	r.tree.Load(p)
	d, e := r.d, r.tree.Root
	id := get(e, "id")
	if _, taken := r.index[id]; taken {
		r.fail("there are two nodes with the id %.40q", id)
	} else if e.SelectAttr("id") == nil {
		r.fail("this node has no id")
	} else if len(r.index) >= limits.Vertices {
		r.exceeded("vertices", limits.Vertices)
	}
	end := diagram.End(len(d.Nodes))
	if len(p.Parts) > 0 {
		end = diagram.GroupEnd(len(d.Groups))
	}
	r.index[id], r.ends = end, append(r.ends, end)
	g, isGroup := end.Group()
	switch {
	case parent < 0:
	case isGroup:
		d.Groups[parent].Groups = append(d.Groups[parent].Groups, g)
	default:
		d.Groups[parent].Nodes = append(d.Groups[parent].Nodes, int(end))
	}
	if !isGroup {
		d.Nodes = append(d.Nodes, r.node(e, id))
		return
	}
	d.Groups = append(d.Groups, r.group(e, id))
	for _, inner := range p.Parts {
		r.readGraph(inner, g)
	}
}

func (r *reader) plainLabel(e *etree.Element) *diagram.Label {
	for _, name := range [...]string{"label", "edge label", "name", "text"} {
		value := r.spend(r.value(e, name))
		if value == "" {
			continue
		}
		if data := r.data(e, name); get(data, "space") != "preserve" && !strings.HasPrefix(get(data, "key"), ownPrefix) {
			value = unindent(value)
		}
		return &diagram.Label{Text: value}
	}
	return nil
}

func (r *reader) link(e *etree.Element) *diagram.Link {
	link := diagram.Link{URL: strings.TrimSpace(r.spend(r.value(e, "url", "href"))), Tooltip: r.spend(r.value(e, "description", "tooltip"))}
	if link == (diagram.Link{}) {
		return nil
	}
	return new(link)
}

func (r *reader) node(e *etree.Element, id string) diagram.Node {
	n := diagram.Node{ID: id}
	if len(e.Child) == 0 && len(r.fallbacks) == 0 {
		return n
	}
	n.Label, n.Link = r.plainLabel(e), r.link(e)
	var box *etree.Element
	if shown := activeRealizer(child(r.data(e, "nodegraphics"), "")); shown != nil {
		box = child(shown, "Geometry")
		r.yedNode(&n, shown)
	} else if box = child(r.data(e, "nodegeometry"), "RectD"); box != nil {
		r.htmlNode(&n, e)
	} else {
		fill := r.plainColour(e)
		n.Style = r.nodeStyles.Of(diagram.NodeStyle{Fill: fill})
		if yed.IsDark(fill) {
			n.Label = cmp.Or(n.Label, &diagram.Label{Text: id})
			n.Label.Font.Color = diagram.RGB(255, 255, 255) // black would be lost on so dark a fill
		}
		n.Size = geom.Size{W: r.side(r.value(e, "width")), H: r.side(r.value(e, "height"))}
	}
	if x, y := r.spend(r.value(e, r.centre[0])), r.spend(r.value(e, r.centre[1])); x != "" && y != "" {
		n.Exact = r.exact(x, y)
	}
	if box != nil {
		r.place(&n, box)
	}
	if x := r.value(e, gridX); x != "" {
		r.grid = coords.AppendGridPoint(r.grid, r.spend(x), r.spend(r.value(e, gridY)))
	}
	return n
}

func (r *reader) side(text string) float64 {
	length := parseNumber(text)
	if text != "" && (length < 0 || length > limits.Length || length == 0 && strings.Trim(text, "0. ") != "") {
		r.d.NoteUnshown("sizes that are negative, too large or not numbers")
		return 0
	}
	return length
}

// exact reads a point, or returns nil.
func (r *reader) exact(x, y string) *geom.ExactPoint {
	px, errX := r.numbers.Number(x, 0, 0)
	py, errY := r.numbers.Number(y, 0, 0)
	if err, failed := cmp.Or(errX, errY).(*diagram.Error); !failed {
		return &geom.ExactPoint{X: px, Y: py}
	} else if err.Kind == diagram.ErrLimit {
		r.exceeded("digits in a coordinate", limits.CoordinateDigits)
	}
	r.d.NoteUnshown("positions that are not finite numbers")
	return nil
}

// boxAttrs names the left, top, width and height of a yEd Geometry or a yFiles RectD, where y points down.
func boxAttrs(box *etree.Element) [4]string {
	if box != nil && box.Tag == "RectD" {
		return [4]string{"X", "Y", "Width", "Height"}
	}
	return [4]string{"x", "y", "width", "height"}
}

func rectOf(box *etree.Element) geom.Rect {
	names := boxAttrs(box)
	left, top := number(box, names[0]), -number(box, names[1])
	within := func(name string) float64 { return min(max(number(box, name), 0), limits.Length) }
	return geom.Rect{Min: geom.Point{X: left, Y: top - within(names[3])}, Max: geom.Point{X: left + within(names[2]), Y: top}}
}

// place takes a node's size and centre from its box. Plain x and y that agree with it may be more exact, and stay.
func (r *reader) place(n *diagram.Node, box *etree.Element) {
	names := boxAttrs(box)
	n.Size = geom.Size{W: r.side(get(box, names[2])), H: r.side(get(box, names[3]))}
	n.FixedSize = n.Size.W > 0 && n.Size.H > 0
	if get(box, names[0]) == "" {
		return
	}
	if n.Exact != nil {
		x, _ := n.Exact.X.Float64()
		if y, _ := n.Exact.Y.Float64(); rectOf(box).Centre().Sub(geom.Point{X: x, Y: y}).Len() < 0.01 {
			return
		}
	}
	n.Exact = r.exact(get(box, names[0]), get(box, names[1]))
	if n.Exact != nil {
		if n.FixedSize {
			half := big.NewRat(1, 2)
			if size := r.exact(get(box, names[2]), get(box, names[3])); size != nil {
				n.Exact.X.Add(n.Exact.X, size.X.Mul(size.X, half))
				n.Exact.Y.Add(n.Exact.Y, size.Y.Mul(size.Y, half))
			}
		}
		n.Exact.Y.Neg(n.Exact.Y)
	}
}

func (r *reader) readEdge(p pendingEdge) (edge diagram.Edge, arrows [2]diagram.Arrow) {
	r.tree.Load(p.part)
	e := r.tree.Root
	for i, end := range [2]*diagram.End{&edge.Source, &edge.Target} {
		name, known := [2]string{"source", "target"}[i], false
		if *end, known = r.index[get(e, name)]; !known {
			r.fail("the %s of this edge, %.40q, is no node of the graph", name, get(e, name))
			return edge, arrows
		}
	}
	arrows = [2]diagram.Arrow{diagram.ArrowNone, diagram.ArrowNone}
	if directed := get(e, "directed"); directed == "true" || directed == "1" || directed == "" && p.directed {
		arrows[1] = diagram.ArrowNormal
	}
	if len(e.Child) == 0 && len(r.fallbacks) == 0 {
		return edge, arrows
	}
	if child(e, "graph") != nil {
		r.d.NoteUnshown("graphs inside edges")
	}
	edge.Label = r.plainLabel(e)
	if link := r.link(e); link != nil {
		edge.Extra = &diagram.EdgeExtra{Link: link}
	}
	if realizer := child(r.data(e, "edgegraphics"), ""); realizer != nil {
		r.yedEdge(&edge, &arrows, realizer)
	} else if r.data(e, "edgestyle", "edgegeometry", "edgelabels") != nil {
		r.htmlEdge(&edge, &arrows, e)
	} else {
		edge.Style = r.edgeStyles.Of(diagram.EdgeStyle{Pen: diagram.Pen{Color: r.plainColour(e)}})
	}
	return edge, arrows
}
