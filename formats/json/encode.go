// Package json reads and writes diagrams in networkx's node-link shape, one line for each graph.
// It also reads networkx's other shapes, and d3's. Optional keys carry the appearance.
// docs/yaml-json.md describes the format.
package json

import (
	"io"
	"math/big"
	"slices"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/geom"
	"icconv/internal/input/safeurl"
)

// Options control [Encode].
type Options struct {
	Warn func(string) // is told what was left out; may be nil
}

// Encode writes d as one line. If d has a Grid, positions are its integers, routes are in its
// units, and sizes and the places of labels and groups are left out. If d was read from JSON and
// still has the same elements, they keep the members that icconv does not use.
func Encode(w io.Writer, d *diagram.Diagram, opts Options) error {
	e := encoder{output: output{w: w}, d: d, onGrid: coords.OnGrid(d), source: sourceOf(d), displaced: map[string]string{}}
	e.buf = make([]byte, 0, min(flushAt, 128*(len(d.Nodes)+len(d.Edges)))+1024)
	e.quoteIDs()
	e.graph()
	e.flush()
	if opts.Warn == nil {
		return e.err
	}
	if e.scriptURLs {
		opts.Warn("links that would run a script are left out")
	}
	e.warnOfDisplaced(opts.Warn)
	return e.err
}

type encoder struct {
	output
	d          *diagram.Diagram
	onGrid     bool
	perPoint   *big.Rat // grid units; found when the first route needs it
	scriptURLs bool

	source    *source
	authors   []attribute       // of the object being written
	displaced map[string]string // the new keys of those that clashed

	// The nodes' quoted IDs lie end to end, which spares millions of edges a visit to their nodes.
	ids      []byte
	idStarts []int

	nodeStyles lastMember[diagram.NodeStyle]
	edgeStyles lastMember[diagram.EdgeStyle]
}

func (e *encoder) quoteIDs() {
	size := 0
	for v := range e.d.Nodes {
		size += len(e.d.Nodes[v].ID) + len(`""`)
	}
	e.ids, e.idStarts = make([]byte, 0, size), make([]int, len(e.d.Nodes)+1)
	for v := range e.d.Nodes {
		e.ids = appendString(e.ids, e.d.Nodes[v].ID)
		e.idStarts[v+1] = len(e.ids)
	}
}

func (e *encoder) id(end diagram.End) {
	if v, ok := end.Node(); ok {
		e.buf = append(e.buf, e.ids[e.idStarts[v]:e.idStarts[v+1]]...)
	} else {
		e.buf = appendString(e.buf, e.d.EndID(end))
	}
}

func (e *encoder) idList(nodes []int) {
	e.list(len(nodes), func(i int) { e.id(diagram.End(nodes[i])) })
}

func (e *encoder) graph() {
	d := e.d
	e.begin(e.source.graph)
	e.raw(`{"name": `)
	e.buf = appendString(e.buf, d.Name)
	e.text("layout", d.Layout)
	e.key("directed")
	if d.Directed {
		e.raw("true")
	} else {
		e.raw("false")
	}
	e.flag("multigraph", true)
	e.label(d.Label)
	if !e.respelt("style") {
		e.object("style", e.fromPage(d))
	}
	e.link(d.Link)
	graphKeys := append(slices.Clone(e.written), "groups")
	e.key("nodes")
	e.list(len(d.Nodes), e.node)
	e.key("edges")
	e.list(len(d.Edges), e.edge)
	e.key("groups")
	e.list(len(d.Groups), e.group)
	if d.Crossings != nil {
		graphKeys = append(graphKeys, "crossings")
		e.key("crossings")
		e.list(len(d.Crossings), func(i int) { e.pairs(d.Crossings[i][:]) })
	}
	// A drawing shows its rotation by itself.
	if r := d.Rotation; r != nil && d.Layout == "" && len(r.Order) == len(d.Nodes) {
		graphKeys = append(graphKeys, "embedding")
		e.rotation(r)
	}
	e.begin(e.source.graph)
	e.written = graphKeys
	e.end(nil)
	e.raw("\n")
}

func (e *encoder) pairs(pairs [][2]int) {
	e.list(len(pairs), func(i int) { e.idList(pairs[i][:]) })
}

func (e *encoder) rotation(r *diagram.Rotation) {
	e.raw(`, "embedding": {"rotation": `)
	e.list(len(r.Order), func(v int) { e.idList(r.Order[v]) })
	if r.Matching != nil {
		e.key("matching")
		e.pairs(r.Matching)
	}
	if len(r.Outer) > 0 {
		e.key("outer")
		e.idList(r.Outer)
	}
	e.raw("}")
}

func (e *encoder) node(v int) {
	n := &e.d.Nodes[v]
	e.begin(e.source.nodes.of(v))
	e.raw(`{"id": `)
	e.id(diagram.End(v))
	if n.Label != nil {
		e.label(n.Label)
	} else if !e.respelt("label") {
		e.key("label")
		e.id(diagram.End(v))
	}
	if e.onGrid || n.Placed {
		e.finite(n.Pos.X + n.Pos.Y)
		e.key("x")
		e.buf = coords.AppendX(e.buf, e.d, v)
		e.key("y")
		e.buf = coords.AppendY(e.buf, e.d, v)
	} else if e.d.Layout != "" {
		e.written = append(e.written, "x", "y") // a reader would take them for a position
	}
	switch {
	case e.onGrid:
	case n.FixedSize || e.d.Layout != "":
		e.size(n.Size)
	default:
		e.object("min_size", pair{n.Size.W, n.Size.H})
	}
	e.flag("pinned", n.Pinned)
	e.nodeStyle(n.Style)
	e.wholeLabel("aside", n.Aside)
	e.link(n.Link)
	if n.Image != nil {
		e.object("image", fromImage(n.Image))
	}
	e.text("anchor", n.Anchor)
	e.end(func() {
		e.buf = coords.AppendX(append(e.buf, '['), e.d, v)
		e.buf = append(coords.AppendY(append(e.buf, ", "...), e.d, v), ']')
	})
}

func (e *encoder) size(s geom.Size) {
	e.number("width", s.W)
	e.number("height", s.H)
}

func (e *encoder) nodeStyle(s *diagram.NodeStyle) {
	if !e.respelt("style") && s != nil {
		e.nodeStyles.write(&e.output, s, func() { e.object("style", fromNodeStyle(s)) })
	}
}

// label writes the plain text where any program finds it, and the rest apart.
func (e *encoder) label(l *diagram.Label) {
	if !e.respelt("label") && l != nil {
		e.key("label")
		e.buf = appendString(e.buf, l.Text)
	}
	if l == nil {
		return
	}
	if l.Font != (diagram.Font{}) || l.Align != 0 || l.VAlign != 0 || l.Tight || l.Side != 0 || l.Lines != nil || l.Table != nil || l.At != nil && !e.onGrid {
		format := e.fromLabel(l)
		format.Text = ""
		e.object("label_format", format)
	}
}

func (e *encoder) wholeLabel(key string, l *diagram.Label) {
	if l != nil {
		e.object(key, e.fromLabel(l))
	}
}

func (e *encoder) link(l *diagram.Link) {
	// A link that is unsafe is ours to write, without its URL.
	if l != nil && (l.URL != "" && !safeurl.Allowed(l.URL) || !e.respelt("link")) {
		e.object("link", e.fromLink(l))
	}
}

func (e *encoder) fromLink(l *diagram.Link) *link {
	if l == nil {
		return nil
	}
	out := link(*l)
	if out.URL != "" && !safeurl.Allowed(out.URL) {
		out.URL, e.scriptURLs = "", true
	}
	return &out
}

func (e *encoder) edge(i int) {
	edge := &e.d.Edges[i]
	e.begin(e.source.edges.of(i))
	e.written = append(e.written, "source", "target")
	e.raw(`{"source": `)
	e.id(edge.Source)
	e.raw(`, "target": `)
	e.id(edge.Target)
	if edge.Route != nil {
		e.route(edge)
	}
	e.label(edge.Label)
	if s := edge.Style; !e.respelt("style") && s != nil {
		e.edgeStyles.write(&e.output, s, func() { e.object("style", fromEdgeStyle(s)) })
	}
	if edge.Extra != nil {
		e.edgeExtra(edge.Extra)
	}
	e.end(nil)
}

func (e *encoder) edgeExtra(x *diagram.EdgeExtra) {
	if !e.respelt("id") {
		e.text("id", x.ID)
	}
	e.link(x.Link)
	e.wholeLabel("source_label", x.SourceLabel)
	e.wholeLabel("target_label", x.TargetLabel)
	e.text("source_port", x.SourcePort)
	e.text("target_port", x.TargetPort)
	e.text("source_compass", nameOf(compassNames, x.SourceCompass))
	e.text("target_compass", nameOf(compassNames, x.TargetCompass))
	e.wholeLabel("aside", x.Aside)
	e.text("anchor", x.Anchor)
	e.object("label_link", e.fromLink(x.LabelLink))
	e.object("source_link", e.fromLink(x.SourceLink))
	e.object("target_link", e.fromLink(x.TargetLink))
	if _, isGroup := x.SourceClip.Group(); isGroup {
		e.key("source_clip")
		e.id(x.SourceClip)
	}
	if _, isGroup := x.TargetClip.Group(); isGroup {
		e.key("target_clip")
		e.id(x.TargetClip)
	}
}

func (e *encoder) group(i int) {
	g := &e.d.Groups[i]
	e.begin(e.source.groups.of(i))
	e.raw(`{"id": `)
	e.id(diagram.GroupEnd(i))
	e.key("members")
	e.list(len(g.Nodes)+len(g.Groups), func(j int) {
		if j < len(g.Nodes) {
			e.id(diagram.End(g.Nodes[j]))
		} else {
			e.id(diagram.GroupEnd(g.Groups[j-len(g.Nodes)]))
		}
	})
	if g.Placed && !e.onGrid {
		e.number("x", tidy(g.Box.Centre().X))
		e.number("y", tidy(g.Box.Centre().Y))
		e.size(geom.Size{W: tidy(g.Box.Size().W), H: tidy(g.Box.Size().H)})
	}
	e.label(g.Label)
	e.nodeStyle(g.Style)
	e.link(g.Link)
	e.text("anchor", g.Anchor)
	f := frame{nameOf(alignNames, g.TitleAlign), g.TitleBelow, g.Rigid && !e.onGrid, g.Closed, pair{g.ClosedSize.W, g.ClosedSize.H}, nil, nil}
	if g.HasMargin {
		f.Margin = &g.Margin
	}
	for _, l := range g.Lanes {
		f.Lanes = append(f.Lanes, lane{fromPoint(l.Box.Min), fromPoint(l.Box.Max), l.Row, hex(l.Fill), e.fromLabel(l.Label)})
	}
	e.object("frame", f)
	e.end(nil)
}
