package gml

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/formats/internal/yed"
	"icconv/internal/input/safeurl"
	"icconv/internal/render/scene"
)

// Options adjust [Encode].
type Options struct {
	// Fonts are the font files with which the nodes were sized.
	Fonts [][]byte
	// Warn, if set, is told what is left out.
	Warn func(string)
}

// Encode writes d with graphics and groups for yEd, labels that networkx can take as names, and a grid's exact integers.
// If d was read from GML and still has the same nodes, edges and groups, the output is that whole file with new
// geometry; to write changed labels or styles, clear d.Source.
func Encode(w io.Writer, d *diagram.Diagram, opts Options) error {
	wr := &writer{d: d, placed: d.Placed()}
	src, ok := d.Source.(*source)
	if ok && src.asRead.Match(d) {
		wr.source = src
	} else {
		wr.source, wr.fresh = skeleton(d), true
	}
	if wr.placed {
		var err error
		if wr.scene, err = scene.Open(d, opts.Fonts); err != nil {
			return err
		}
		wr.courses = yed.NewCourses(d, wr.routes)
		wr.moved = d.Layout != "keep" || wr.byGraphviz && wr.courses.Stale
	}
	out := bufio.NewWriterSize(w, 64<<10)
	root := wr.file.root()
	root.writeItems(out, wr.update)
	if !strings.HasSuffix(root.tail, "\n") {
		out.WriteByte('\n')
	}
	if len(wr.lost.Unshown) > 0 && opts.Warn != nil {
		opts.Warn("GML cannot show: " + wr.lost.UnshownSummary(false))
	}
	return out.Flush()
}

// A writer opens one node or edge at a time, changes it and writes it.
type writer struct {
	*source
	d       *diagram.Diagram
	scene   *scene.Scene
	courses *yed.Courses
	fresh   bool // the file is our own skeleton, and no author's
	placed  bool
	moved   bool            // the file's own geometry is out of date
	lost    diagram.Diagram // counts what is left out
}

func (w *writer) update(e *entry, write func()) {
	end, isElement := w.ends[e.at]
	edge, isEdge := slices.BinarySearch(w.edges, e.at)
	g, isGroup := end.Group()
	switch {
	case e.at == w.graph:
		w.updateGraph(e)
	case e.at == w.clusters:
		e.list()
	case isEdge:
		w.updateEdge(e, edge)
	case isGroup && e.is("cluster"):
		w.updateCluster(e, g)
	case isGroup:
		e.sublist("graph").list()
		w.updateGroup(e, g)
	case isElement:
		w.updateNode(e, int(end))
	}
	write()
	if isEdge || isElement {
		e.close()
	}
}

func (w *writer) updateGraph(e *entry) {
	e.list()
	if w.d.Label != nil {
		w.lost.NoteUnshown("captions")
	}
	if w.moved && w.byGraphviz {
		e.remove("bb")
	}
	w.setGridKey(e, layoutKey, func([]byte) []byte { return []byte(w.d.Layout) })
}

// setGridKey writes one of our exact keys, or removes what an earlier layout left. It is text, as GML's integers have 32 bits.
func (w *writer) setGridKey(e *entry, key string, value func([]byte) []byte) {
	if !coords.OnGrid(w.d) {
		e.remove(key)
	} else if text := string(value(nil)); e.scalar(key) == nil || w.d.Layout != "keep" {
		e.set(key, quote(text))
	}
}

func (w *writer) updateLink(e *entry, link *diagram.Link) {
	if link == nil {
		return
	}
	if !safeurl.Allowed(link.URL) {
		w.lost.NoteUnshown("links that could run a script")
		e.remove("url", "href")
	} else if w.fresh && link.URL != "" {
		e.add("url", quote(link.URL))
	}
	if w.fresh && link.Tooltip != "" {
		e.add("description", quote(link.Tooltip))
	}
}

func textOf(l *diagram.Label) string {
	if l == nil {
		return ""
	}
	return l.Text
}

// distinctLabels returns a label for each of the ends. It is the text that is shown unless others show that
// too, since networkx refuses a file in which two labels are equal.
func distinctLabels(d *diagram.Diagram, ends []diagram.End) []string {
	labels, count := make([]string, len(ends)), map[string]int{}
	for i, end := range ends {
		if g, isGroup := end.Group(); isGroup {
			labels[i] = textOf(d.Groups[g].Label)
		} else {
			labels[i] = d.Nodes[end].Text()
		}
		count[labels[i]]++
	}
	for i, end := range ends {
		if labels[i] != "" && count[labels[i]] == 1 {
			continue
		}
		label := d.EndID(end)
		if labels[i] != "" {
			label = labels[i] + " (" + label + ")"
		}
		for count[label] > 0 {
			label += "'"
		}
		labels[i], count[label] = label, 1
	}
	return labels
}

// skeleton returns a bare GML file of d, which the writer then fills in like any other.
func skeleton(d *diagram.Diagram) *source {
	src := &source{clusters: -1, ends: map[int]diagram.End{}}
	var text strings.Builder
	open := func(key string) int {
		text.WriteString("\n  " + key + " [")
		return text.Len() - 1
	}
	line := func(key, value string) { text.WriteString("\n    " + key + " " + value) }
	fmt.Fprintf(&text, "Creator %q\ngraph [", creator)
	src.graph = text.Len() - 1
	for _, flag := range []struct {
		key string
		set bool
	}{{"directed", d.Directed}, {"hierarchic", len(d.Groups) > 0}, {"multigraph", hasRepeatedEdges(d)}} {
		if flag.set {
			text.WriteString("\n  " + flag.key + " 1")
		} else if flag.key == "directed" { // OGDF's default differs from the standard's
			text.WriteString("\n  directed 0")
		}
	}
	if d.Name != "" {
		text.WriteString("\n  name " + quote(d.Name))
	}

	ofNode, ofGroup := d.Parents()
	number := func(end diagram.End) string {
		if g, isGroup := end.Group(); isGroup {
			return strconv.Itoa(len(d.Nodes) + g)
		}
		return strconv.Itoa(int(end))
	}
	var ends []diagram.End
	for v := range d.Nodes {
		ends = append(ends, diagram.End(v))
	}
	for g := range d.Groups {
		ends = append(ends, diagram.GroupEnd(g))
	}
	parents := slices.Concat(ofNode, ofGroup)
	for i, label := range distinctLabels(d, ends) {
		src.ends[open("node")] = ends[i]
		line("id", number(ends[i]))
		line("label", quote(label))
		if id := d.EndID(ends[i]); id != label {
			line("name", quote(id))
		}
		if ends[i] < 0 {
			line("isGroup", "1")
		}
		if parents[i] >= 0 {
			line("gid", number(diagram.GroupEnd(parents[i])))
		}
		text.WriteString("\n  ]")
	}
	for _, e := range d.Edges {
		src.edges = append(src.edges, open("edge"))
		line("source", number(e.Source))
		line("target", number(e.Target))
		if label := textOf(e.Label); label != "" {
			line("label", quote(label))
		}
		text.WriteString("\n  ]")
	}
	text.WriteString("\n]\n")
	src.file = &file{text: text.String()}
	_ = src.file.check() // to find the brackets; all text is quoted
	return src
}

func hasRepeatedEdges(d *diagram.Diagram) bool {
	seen := make(map[[2]diagram.End]bool, len(d.Edges))
	for _, e := range d.Edges {
		pair := [2]diagram.End{e.Source, e.Target}
		if !d.Directed {
			pair = [2]diagram.End{min(e.Source, e.Target), max(e.Source, e.Target)}
		}
		if seen[pair] {
			return true
		}
		seen[pair] = true
	}
	return false
}
