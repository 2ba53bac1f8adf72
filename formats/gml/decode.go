// Package gml reads and writes the Graph Modelling Language (Himsolt, "GML: A portable Graph File Format"): plain, and
// as yEd, OGDF, Gephi, networkx, igraph and gv2gml use it.
// A graph that was read from GML is written back as its own file, with only the geometry changed.
package gml

import (
	"cmp"
	"io"
	"iter"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/formats/internal/identity"
	"icconv/formats/internal/naming"
	"icconv/formats/internal/yed"
	"icconv/internal/input"
	"icconv/internal/input/textenc"
	"icconv/internal/limits"
)

// Our own keys. The standard allows no underscore.
const (
	creator   = "icconv"
	gridX     = "icconvX"
	gridY     = "icconvY"
	layoutKey = "icconvLayout"
)

// A source is one graph of a file. Its elements are known by the offsets of their lists.
type source struct {
	file     *file
	graph    int
	clusters int // the offset of OGDF's rootcluster, or -1
	ends     map[int]diagram.End
	edges    []int // the offset of each, in order
	asRead   identity.Elements
	routes   yed.Routes

	byYEd      bool
	byGraphviz bool // y points up, and an edge's points are those of Bézier curves
	geographic bool // plain x and y are a longitude and a latitude
}

// FromYEd reports whether d was read from a file that yEd or yFiles wrote.
func FromYEd(d *diagram.Diagram) bool {
	src, ok := d.Source.(*source)
	return ok && src.byYEd
}

// Decode yields each graph of r. A faulty graph yields an error, and reading goes on; a syntax error ends the sequence.
func Decode(r io.Reader) iter.Seq2[*diagram.Diagram, error] {
	return func(yield func(*diagram.Diagram, error) bool) {
		f, warnings, err := readFile(r)
		if err != nil {
			yield(nil, err)
			return
		}
		root := f.root()
		if root.sublist("graph") == nil {
			yield(nil, diagram.Malformed(1, 0, "the file holds no graph [ … ]"))
			return
		}
		author := root.text("Creator")
		for i, graph := range root.items {
			if !graph.isList() || !graph.is("graph") {
				continue
			}
			var clusters *entry
			if i+1 < len(root.items) && root.items[i+1].is("rootcluster") {
				clusters = root.items[i+1]
			}
			d, err := readGraph(graph, clusters, author)
			if err == nil {
				d.Warnings, warnings = append(warnings, d.Warnings...), nil
			}
			graph.close()
			if !yield(d, err) {
				return
			}
		}
	}
}

func readFile(r io.Reader) (*file, []diagram.Warning, error) {
	raw, err := input.ReadAll(r)
	if err != nil {
		return nil, nil, err
	}
	text, warnings, err := textenc.Decode(raw, "")
	if err != nil {
		return nil, nil, err
	}
	f, err := openFile(string(text))
	if err == nil && !utf8.Valid(raw) {
		f, err = openFile(asciiStrings(f))
	}
	return f, warnings, err
}

// An element is a node or a group, until all are known.
type element struct {
	at              int
	end             diagram.End
	id, label, name string
	gid             string // the id of its group
	within          int    // the group whose own graph holds it, or -1
}

type reader struct {
	*source
	d          *diagram.Diagram
	elements   []element
	index      map[string]diagram.End // by GML's id
	pending    []*entry               // edges are read last, as they may name nodes that come later
	boxes      *yed.Boxes
	grid       [][2]*big.Int
	numbers    coords.Reader
	nodeStyles naming.Shared[diagram.NodeStyle]
	edgeStyles naming.Shared[diagram.EdgeStyle]
	err        error
}

func readGraph(graph, clusters *entry, author string) (*diagram.Diagram, error) {
	src := &source{file: graph.file, graph: graph.at, clusters: -1, ends: map[int]diagram.End{},
		byYEd:      strings.HasPrefix(author, "yFiles") || strings.HasPrefix(author, "yEd"),
		byGraphviz: author == "" && graph.text("version") == "2" && graph.text("bb") != "",
		geographic: graph.text("crs") != ""}
	d := &diagram.Diagram{Format: "gml", Source: src, Name: cmp.Or(graph.text("name"), graph.text("label")), Directed: graph.flag("directed", false)}
	d.Line, _ = src.file.position(graph.at - len(graph.gap))
	r := reader{source: src, d: d, index: map[string]diagram.End{},
		nodeStyles: naming.Shared[diagram.NodeStyle]{}, edgeStyles: naming.Shared[diagram.EdgeStyle]{}}
	r.readElements(graph, -1)
	if r.err == nil {
		r.name(author == creator || graph.text("version") == "2")
		r.nest(clusters)
	}
	if r.err != nil {
		return nil, r.err
	}
	r.numbers.Place(d)
	coords.AdoptGrid(d, r.grid, graph.text(layoutKey))
	yed.SettleFolders(d)
	yed.KeepEmptyGroups(d)
	r.readEdges()
	if r.err != nil {
		return nil, r.err
	}
	src.asRead, src.routes = identity.Of(d), yed.RoutesOf(d)
	return d, nil
}

func (r *reader) fail(err error) { r.err = cmp.Or(r.err, err) }

func (r *reader) readElements(graph *entry, within int) {
	for _, item := range graph.list() {
		switch {
		case r.err != nil:
			return
		case !item.isList():
		case item.is("node"):
			r.readElement(item, within)
			item.close()
		case item.is("edge") && len(r.pending) == limits.Edges:
			r.fail(r.file.exceeded(item.at, "edges", limits.Edges))
		case item.is("edge"):
			r.pending = append(r.pending, item)
		}
	}
}

func (r *reader) readElement(e *entry, within int) {
	d := r.d
	el := element{at: e.at, end: diagram.End(len(d.Nodes)), id: idText(e.scalar("id")), label: e.text("label"), name: e.text("name"),
		gid: idText(e.scalar("gid")), within: within}
	_, taken := r.index[el.id]
	switch {
	case e.scalar("id") == nil:
		r.fail(r.file.malformed(e.at, "this node has no id"))
	case taken:
		r.fail(r.file.malformed(e.scalar("id").at, "there are two nodes with the id %.40q", el.id))
	case len(r.elements) == limits.Vertices:
		r.fail(r.file.exceeded(e.at, "vertices", limits.Vertices))
	}
	inner := e.sublist("graph")
	isFolder := inner.sublist("node") != nil
	if isFolder || e.flag("isGroup", false) {
		el.end = diagram.GroupEnd(len(d.Groups))
		d.Groups = append(d.Groups, r.group(e, isFolder && !e.flag("isGroup", false)))
	} else {
		d.Nodes = append(d.Nodes, r.node(e))
	}
	r.index[el.id], r.ends[e.at], r.elements = el.end, el.end, append(r.elements, el)
	if isFolder {
		r.readElements(inner, len(d.Groups)-1)
	}
}

// idText spells alike the numbers that are equal, such as 7, +7 and 7.0.
func idText(e *entry) string {
	text := e.content()
	if e == nil || e.value[0] == '"' {
		return text
	}
	if digits := strings.TrimSuffix(strings.TrimPrefix(text, "+"), ".0"); digits != "" && strings.Trim(digits, "0123456789") == "" {
		return cmp.Or(strings.TrimLeft(digits, "0"), "0")
	}
	return text
}

// name gives the nodes and groups their IDs. GML's own are mere numbers: networkx keeps a node's name in its label,
// and igraph and gv2gml in its name. In yEd, labels are only text.
func (r *reader) name(namesFirst bool) {
	label, name := func(el *element) string { return el.label }, func(el *element) string { return el.name }
	choices := []func(*element) string{label, name}
	if namesFirst {
		choices = []func(*element) string{func(el *element) string { return cmp.Or(el.name, el.label) }, label}
	}
	id := func(el *element) string { return el.id }
	if at := slices.IndexFunc(choices, r.tellsApart); at >= 0 && !r.byYEd {
		id = choices[at]
	}
	for i := range r.elements {
		el := &r.elements[i]
		if g, isGroup := el.end.Group(); isGroup {
			r.d.Groups[g].ID = strings.Clone(id(el))
			continue
		}
		n := &r.d.Nodes[el.end]
		n.ID = strings.Clone(id(el))
		if l := n.Label; l != nil && l.Text == n.ID && l.Font == (diagram.Font{}) {
			n.Label = nil
		} else if l == nil && n.Style != nil && yed.IsDark(n.Style.Fill) {
			n.Label = &diagram.Label{Text: n.ID, Font: diagram.Font{Color: diagram.RGB(255, 255, 255)}}
		}
	}
}

func (r *reader) tellsApart(name func(*element) string) bool {
	seen := map[string]bool{"": true}
	for i := range r.elements {
		if seen[name(&r.elements[i])] {
			return false
		}
		seen[name(&r.elements[i])] = true
	}
	return true
}

func (r *reader) readEdges() {
	d := r.d
	r.boxes, d.Edges = yed.NewBoxes(d), make([]diagram.Edge, len(r.pending))
	arrows := make([][2]diagram.Arrow, len(r.pending))
	for i, e := range r.pending {
		r.edges = append(r.edges, e.at)
		d.Edges[i].Source, d.Edges[i].Target = r.end(e, "source"), r.end(e, "target")
		if r.err != nil {
			return
		}
		arrows[i] = r.edge(&d.Edges[i], e)
		e.close()
	}
	// yEd calls every graph directed; what counts is whether each edge shows it.
	if r.byYEd && slices.Contains(arrows, [2]diagram.Arrow{diagram.ArrowNone, diagram.ArrowNone}) {
		d.Directed = false
	}
	for i := range d.Edges {
		yed.SetArrows(d, &d.Edges[i], arrows[i], r.edgeStyles)
	}
}

func (r *reader) end(edge *entry, key string) diagram.End {
	id := edge.scalar(key)
	end, known := r.index[idText(id)]
	if id == nil {
		r.fail(r.file.malformed(edge.at, "this edge has no %s", key))
	} else if !known {
		r.fail(r.file.malformed(id.at, "the %s of this edge, %.40q, is no node of the graph", key, id.content()))
	}
	return end
}
