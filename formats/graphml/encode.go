package graphml

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/xmldoc"
	"icconv/formats/internal/yed"
	"icconv/internal/render/scene"
	"icconv/internal/words"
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
	if !ok || !src.asRead.Match(d) {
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
		wr.courses = yed.NewCourses(d, src.routes)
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
	src := &source{centre: plainCentre}
	var text bytes.Buffer
	id := func(end diagram.End) string { return words.EscapeXML(legal(d.EndID(end))) }
	direction := `edgedefault="undirected"`
	if d.Directed {
		direction = `edgedefault="directed"`
	}
	var writeNode func(end diagram.End, indent string)
	writeNode = func(end diagram.End, indent string) {
		src.ends = append(src.ends, end)
		g, isGroup := end.Group()
		text.WriteString(indent + `<node id="` + id(end) + `"`)
		if !isGroup {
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
		`  <graph id="` + words.EscapeXML(legal(cmp.Or(d.Name, "G"))) + `" ` + direction + ">")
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
	d           *diagram.Diagram
	scene       *scene.Scene
	courses     *yed.Courses
	resourceIDs map[*diagram.Image]string
	settings    *etree.WriteSettings
	placed      bool
	html        bool                 // the file is in the dialect of yFiles for HTML
	prefix      string               // of yEd's namespace, with its colon
	own         map[[2]string]string // the ids of the keys that we fill in, by domain and name
	lost        diagram.Diagram      // counts what is left out

	trees              []*xmldoc.Tree // by depth
	tree               *xmldoc.Tree
	depth              int
	indent             string // before the current part
	inGraph            bool
	nextNode, nextEdge int
}

// fresh reports whether the file is our own skeleton, and no author's.
func (w *writer) fresh() bool { return w.source != w.d.Source }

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
		if w.placed {
			w.widen(e, w.centre[0])
			w.widen(e, w.centre[1])
		}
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
		w.updateEdge(e, w.edges[w.nextEdge-1])
	}
	w.depth++
	e.WriteTo(out, w.settings)
	w.depth--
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

// remove takes e away with the space before it.
func remove(e *etree.Element) {
	parent, at := e.Parent(), e.Index()
	parent.RemoveChildAt(at)
	if at > 0 {
		if space, ok := parent.Child[at-1].(*etree.CharData); ok && isBlank(space.Data) {
			parent.RemoveChildAt(at - 1)
		}
	}
}
