package graphml

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/formats/internal/xmldoc"
	"icconv/internal/render/scene"
)

// Options adjust [Encode].
type Options struct {
	// Fonts are the font files with which the nodes were sized.
	Fonts [][]byte
	// Warn, if set, is told what is left out.
	Warn func(string)
}

// Encode writes d with graphics for yEd, plain x, y and label keys for Gephi and networkx, and a grid's exact integers.
// If d was read from GraphML and still has the same nodes, edges and groups, the output is that whole file with new
// geometry; to write changed labels or styles, clear d.Source.
func Encode(w io.Writer, d *diagram.Diagram, opts Options) error {
	src, ok := d.Source.(*source)
	if !ok || !src.matches(d) {
		var err error
		if src, err = skeleton(d); err != nil {
			return err
		}
	}
	wr := &writer{source: src, d: d, settings: xmldoc.WriteSettings(), placed: d.Placed(), own: map[[2]string]string{}}
	if wr.placed {
		var err error
		if wr.scene, err = scene.Open(d, opts.Fonts); err != nil {
			return err
		}
	}
	out := bufio.NewWriterSize(w, 64<<10)
	out.WriteString(`<?xml version="1.0" encoding="UTF-8" standalone="no"?>` + "\n")
	tree := src.file.NewTree()
	tree.WritePart = wr.writePart
	for _, token := range tree.Load(src.file.Top).Child {
		if _, isSpace := token.(*etree.CharData); !isSpace {
			token.WriteTo(out, wr.settings)
			out.WriteByte('\n')
		}
	}
	if len(wr.lost.Unshown) > 0 && opts.Warn != nil {
		opts.Warn("GraphML cannot show: " + wr.lost.UnshownSummary(false))
	}
	return out.Flush()
}

func (s *source) matches(d *diagram.Diagram) bool {
	for i, end := range s.ends {
		if g, isGroup := end.Group(); isGroup && g >= len(d.Groups) || int(end) >= len(d.Nodes) || d.EndID(end) != s.ids[i] {
			return false
		}
	}
	return len(s.ends) == len(d.Nodes)+len(d.Groups) &&
		slices.EqualFunc(s.pairs, d.Edges, func(p [2]diagram.End, e diagram.Edge) bool { return p == [2]diagram.End{e.Source, e.Target} })
}

// legal spells out the characters that XML cannot hold, so that distinct names stay distinct.
func legal(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r == '\uFFFD' || !xmldoc.Allowed(r) }) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		if xmldoc.Allowed(r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "_x%04X_", r)
		}
	}
	return out.String()
}

// skeleton returns a bare GraphML file of d, which the writer then fills in like any other.
func skeleton(d *diagram.Diagram) (*source, error) {
	src := &source{}
	var text bytes.Buffer
	id := func(end diagram.End) string { return scene.EscapeXML(legal(d.EndID(end))) }
	direction := `edgedefault="undirected"`
	if d.Directed {
		direction = `edgedefault="directed"`
	}
	var writeNode func(end diagram.End, indent string)
	writeNode = func(end diagram.End, indent string) {
		src.ends = append(src.ends, end)
		g, isGroup := end.Group()
		if text.WriteString(indent + `<node id="` + id(end) + `"`); !isGroup {
			text.WriteString("/>")
			return
		}
		text.WriteString(">" + indent + `  <graph id="` + id(end) + `:" ` + direction + ">")
		for _, v := range d.Groups[g].Nodes {
			writeNode(diagram.End(v), indent+"    ")
		}
		for _, inner := range d.Groups[g].Groups {
			writeNode(diagram.GroupEnd(inner), indent+"    ")
		}
		text.WriteString(indent + "  </graph>" + indent + "</node>")
	}
	text.WriteString(`<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n" +
		`  <graph id="` + scene.EscapeXML(legal(cmp.Or(d.Name, "G"))) + `" ` + direction + ">")
	ofNode, ofGroup := d.Parents()
	for v, parent := range ofNode {
		if parent < 0 {
			writeNode(diagram.End(v), "\n    ")
		}
	}
	for g, parent := range ofGroup {
		if parent < 0 {
			writeNode(diagram.GroupEnd(g), "\n    ")
		}
	}
	for i, e := range d.Edges {
		src.edges = append(src.edges, i)
		text.WriteString("\n    " + `<edge source="` + id(e.Source) + `" target="` + id(e.Target) + `"/>`)
	}
	text.WriteString("\n  </graph>\n</graphml>")
	var err error
	if src.file, err = xmldoc.Open(text.Bytes(), isPart); err != nil {
		return nil, fmt.Errorf("cannot write this graph as GraphML: %s", err.(*diagram.Error).Message)
	}
	src.graph = src.file.Top.Parts[0].Parts[0]
	return src, nil
}

// A writer loads one part of the file at a time, changes it and writes it.
type writer struct {
	*source
	keys
	d        *diagram.Diagram
	scene    *scene.Scene
	settings *etree.WriteSettings
	placed   bool
	html     bool                 // the file is in the dialect of yFiles for HTML
	prefix   string               // of yEd's namespace, with its colon
	own      map[[2]string]string // the ids of the keys that we fill in, by domain and name
	lost     diagram.Diagram      // counts what is left out

	trees              []*xmldoc.Tree // by depth
	tree               *xmldoc.Tree
	depth              int
	indent             string // before the current part
	inGraph            bool
	nextNode, nextEdge int
}

func (w *writer) writePart(out etree.Writer, p *xmldoc.Part) {
	if w.depth == len(w.trees) {
		w.trees = append(w.trees, w.file.NewTree())
		w.trees[w.depth].WritePart = w.writePart
	}
	w.tree, w.indent = w.trees[w.depth], w.file.SpaceBefore(p)
	if line := strings.LastIndexByte(w.indent, '\n'); line >= 0 && len(w.indent)-line < 100 {
		w.indent = w.indent[line:]
	} else {
		w.indent = "\n"
	}
	w.tree.Load(p)
	e := w.tree.Root
	switch {
	case w.depth == 0:
		w.declare(e)
	case p == w.graph:
		w.inGraph = true
		defer func() { w.inGraph = false }()
		w.setGridData(e, layoutKey, func([]byte) []byte { return []byte(w.d.Layout) })
		if w.d.Label != nil {
			w.lost.NoteUnshown("captions")
		}
	case w.inGraph && p.Tag == "node":
		w.nextNode++
		if g, isGroup := w.ends[w.nextNode-1].Group(); isGroup {
			w.updateGroup(e, g)
		} else {
			w.updateNode(e, int(w.ends[w.nextNode-1]))
		}
	case w.inGraph && p.Tag == "edge":
		w.nextEdge++
		w.updateEdge(e, &w.d.Edges[w.edges[w.nextEdge-1]])
	}
	w.depth++
	e.WriteTo(out, w.settings)
	w.depth--
}

const yedNamespace = "http://www.yworks.com/xml/graphml"

// declare adds the namespace and the keys that the file lacks.
func (w *writer) declare(root *etree.Element) {
	d := w.d
	w.keys = readKeys(root)
	if w.html = w.find("node", "nodegeometry") != nil; !w.html && w.placed {
		w.bindPrefix(root)
		w.need(root, "node", "nodegraphics", "")
		w.need(root, "edge", "edgegraphics", "")
	}
	w.need(root, "node", "label", "string")
	if w.placed {
		w.need(root, "node", "x", "double")
		w.need(root, "node", "y", "double")
	}
	if coords.OnGrid(d) {
		w.need(root, "graph", layoutKey, "string")
		w.need(root, "node", gridX, "string")
		w.need(root, "node", gridY, "string")
	}
	if slices.ContainsFunc(d.Edges, func(e diagram.Edge) bool { return e.Label != nil }) {
		w.need(root, "edge", "label", "string")
	}
	if w.source != d.Source {
		for _, domain := range [2]string{"node", "edge"} {
			w.need(root, domain, "url", "string")
			w.need(root, domain, "description", "string")
		}
	}
}

func (w *writer) bindPrefix(root *etree.Element) {
	for _, a := range root.Attr {
		if a.Space == "xmlns" && a.Value == yedNamespace {
			w.prefix = a.Key + ":"
			return
		}
	}
	prefix := "y"
	for root.SelectAttr("xmlns:"+prefix) != nil {
		prefix += "y"
	}
	root.CreateAttr("xmlns:"+prefix, yedNamespace)
	w.prefix = prefix + ":"
}

// need makes sure of a key. Without a type it is one of yEd's.
func (w *writer) need(root *etree.Element, domain, name, kind string) {
	k := w.find(domain, name)
	if k == nil {
		k = &key{id: "icconv_" + domain + "_" + strings.TrimPrefix(name, "icconv_"), domain: domain, name: name}
		if strings.HasPrefix(name, "icconv_") {
			k.id += "_exact"
		}
		for w.byID[k.id] != nil {
			k.id += "_"
		}
		w.byID[k.id], w.list = k, append(w.list, k)
		e := w.element(qualified(root, "key"), "for", domain, "id", k.id)
		if kind == "" {
			set(e, "yfiles.type", name)
		} else {
			set(e, "attr.name", name, "attr.type", kind)
		}
		w.insert(root, e, "key")
	}
	for e := range children(root, "key") {
		if old := get(e, "attr.type"); get(e, "id") == k.id && kind == "double" && (old == "int" || old == "long") {
			set(e, "attr.type", kind)
		}
	}
	w.own[[2]string{domain, name}] = k.id
}

// qualified gives a GraphML tag the prefix that e has.
func qualified(e *etree.Element, tag string) string {
	if e.Space == "" {
		return tag
	}
	return e.Space + ":" + tag
}

func set(e *etree.Element, namesAndValues ...string) {
	for ; e != nil && len(namesAndValues) > 0; namesAndValues = namesAndValues[2:] {
		if namesAndValues[1] != "" {
			e.CreateAttr(namesAndValues[0], namesAndValues[1])
		}
	}
}

func (w *writer) element(tag string, namesAndValues ...string) *etree.Element {
	e := w.tree.NewElement(tag)
	set(e, namesAndValues...)
	return e
}

// insert puts e on a line of its own, after parent's description and its children with the given tag.
func (w *writer) insert(parent, e *etree.Element, after string) {
	if len(parent.Child) == 0 {
		parent.AddChild(w.tree.NewText(w.indent))
	}
	at := 0
	for i, token := range parent.Child {
		if c, ok := token.(*etree.Element); ok && (c.Tag == after || c.Tag == "desc") {
			at = i + 1
		}
	}
	parent.InsertChildAt(at, w.tree.NewText(w.indent+"  "))
	parent.InsertChildAt(at+1, e)
}

// ownData returns e's data for one of the keys that we fill in, and makes it if need be.
func (w *writer) ownData(e *etree.Element, name string) *etree.Element {
	data := w.data(e, name)
	if data == nil {
		data = w.element(qualified(e, "data"), "key", w.own[[2]string{e.Tag, name}])
		w.insert(e, data, "data")
	}
	return data
}

func (w *writer) setData(e *etree.Element, name, value string) {
	if data := w.ownData(e, name); len(data.Child) == 0 {
		data.AddChild(w.tree.NewText(legal(value)))
	} else {
		data.SetText(legal(value))
	}
}

// setGridData writes one of our exact keys, or removes what an earlier layout left.
func (w *writer) setGridData(e *etree.Element, name string, value func([]byte) []byte) {
	if coords.OnGrid(w.d) {
		w.setData(e, name, string(value(nil)))
	} else if stale := w.data(e, name); stale != nil {
		remove(stale)
	}
}

// remove takes e away with the space before it.
func remove(e *etree.Element) {
	parent, at := e.Parent(), e.Index()
	if parent.RemoveChildAt(at); at > 0 {
		if space, ok := parent.Child[at-1].(*etree.CharData); ok && strings.TrimSpace(space.Data) == "" {
			parent.RemoveChildAt(at - 1)
		}
	}
}
