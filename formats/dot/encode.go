package dot

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"icconv/diagram"
)

// Options adjust [Encode].
type Options struct {
	// Fonts are the font files with which the nodes were sized.
	Fonts [][]byte
	// ForMeasuring puts every node at the origin and leaves its size to Graphviz.
	ForMeasuring bool
	// AsGraphviz writes what dot -Tdot would: the drawing starts at the origin, and nothing tells a later dot to keep it.
	AsGraphviz bool
	// InvertY makes y grow downwards, as Graphviz's -y does.
	InvertY bool
	// Warn, if set, is told what is left out.
	Warn func(string)
}

// Encode writes d so that plain dot paints it as it stands. If d was read from DOT and still has the same nodes, edges
// and groups, the output is the input's text with new geometry; to write changed labels or styles, clear d.Source.
func Encode(w io.Writer, d *diagram.Diagram, opts Options) error {
	g, err := newGeometry(d, opts)
	if err != nil {
		return err
	}
	return g.encode(w)
}

func (g *geometry) encode(w io.Writer) error {
	out := bufio.NewWriterSize(w, 64<<10)
	var scripts, lost, unnamedImages int
	if doc, ok := g.d.Source.(*document); ok && doc.matches(g.d) {
		scripts = doc.rewrite(out, g)
	} else {
		e := encoder{Writer: out, geometry: g}
		e.write()
		scripts, lost, unnamedImages = e.scripts, e.lost, e.unnamedImages
	}
	if scripts > 0 && g.Warn != nil {
		g.Warn(fmt.Sprintf("links that could run a script are left out (%d)", scripts))
	}
	if lost > 0 && g.Warn != nil {
		g.Warn(fmt.Sprintf("DOT has no swimlanes or closed folders, so they are plain clusters (%d)", lost))
	}
	if unnamedImages > 0 && g.Warn != nil {
		g.Warn(fmt.Sprintf("DOT can only name image files, so embedded images are left out (%d)", unnamedImages))
	}
	return out.Flush()
}

type encoder struct {
	*bufio.Writer
	*geometry
	clusters                     []string // names, by group
	stand                        []string // by group: a node on which its edges end
	scripts, lost, unnamedImages int
}

func (e *encoder) line(depth int, subject string, l list) {
	e.WriteString(strings.Repeat("\t", depth) + subject + l.String() + ";\n")
}

func (e *encoder) write() {
	d := e.d
	if d.Directed {
		e.WriteString("di")
	}
	e.WriteString("graph ")
	if d.Name != "" {
		e.WriteString(quote(d.Name) + " ")
	}
	e.WriteString("{\n\t" + fontLine + "\n")
	for v := range d.Nodes {
		e.line(1, quote(d.Nodes[v].ID), append(e.nodeLook(&d.Nodes[v]), e.node(v)...))
	}
	e.writeGroups()
	for i := range d.Edges {
		e.writeEdge(i)
	}
	// Last, or the clusters would inherit the caption.
	if l := append(e.graphLook(), e.graph()...); len(l) > 0 {
		e.line(1, "graph", l)
	}
	e.WriteString("}\n")
}

func (e *encoder) writeGroups() {
	d := e.d
	if len(d.Groups) == 0 {
		return
	}
	taken := map[string]bool{}
	for v := range d.Nodes {
		taken[d.Nodes[v].ID] = true
	}
	fresh := func(name string) string {
		for base, n := name, 2; taken[name]; n++ {
			name = base + "_" + strconv.Itoa(n)
		}
		taken[name] = true
		return name
	}
	e.clusters, e.stand = make([]string, len(d.Groups)), make([]string, len(d.Groups))
	var write func(g, depth int)
	write = func(g, depth int) {
		group, indent := &d.Groups[g], strings.Repeat("\t", depth)
		e.clusters[g] = group.ID
		if !strings.HasPrefix(group.ID, "cluster") {
			e.clusters[g] = "cluster_" + group.ID
		}
		e.clusters[g] = fresh(e.clusters[g])
		e.WriteString(indent + "subgraph " + quote(e.clusters[g]) + " {\n")
		for _, v := range group.Nodes {
			e.stand[g] = d.Nodes[v].ID
			e.line(depth+1, quote(d.Nodes[v].ID), nil)
		}
		for _, inner := range group.Groups {
			write(inner, depth+1)
			e.stand[g] = e.stand[inner]
		}
		if len(group.Nodes)+len(group.Groups) == 0 { // Graphviz drops an empty cluster
			l := list{"shape=point", "style=invis"}
			e.stand[g] = fresh(group.ID)
			if e.scene != nil {
				l.add("pos", e.point(e.scene.GroupBoxes()[g].Centre()))
			} else if e.placed {
				l.add("pos", "0,0")
			}
			e.line(depth+1, quote(e.stand[g]), l)
		}
		if group.Closed || len(group.Lanes) > 0 {
			e.lost++
		}
		if l := append(e.groupLook(group), e.group(g)...); len(l) > 0 {
			e.line(depth+1, "graph", l)
		}
		e.WriteString(indent + "}\n")
	}
	_, parents := d.Parents()
	for g, parent := range parents {
		if parent < 0 {
			write(g, 1)
		}
	}
}

// writeEdge ends an edge to a group on a node inside it, and clips it at the cluster.
func (e *encoder) writeEdge(i int) {
	edge := &e.d.Edges[i]
	var extra diagram.EdgeExtra
	if edge.Extra != nil {
		extra = *edge.Extra
	}
	l := e.edgeLook(edge, &extra)
	name := func(end, clip diagram.End, port string, side diagram.Compass, attribute string) string {
		for point, c := range compassPoints { // at most one matches
			if c == side && point != port {
				port = strings.TrimPrefix(port+":"+point, ":")
			}
		}
		if end < 0 {
			clip = end
		}
		if g, isGroup := clip.Group(); isGroup {
			l.add(attribute, e.clusters[g])
			if end < 0 {
				return quote(e.stand[g])
			}
		}
		return quote(e.d.EndID(end)) + spellPort(port)
	}
	subject := name(edge.Source, extra.SourceClip, extra.SourcePort, extra.SourceCompass, "ltail") + operator(e.d.Directed) +
		name(edge.Target, extra.TargetClip, extra.TargetPort, extra.TargetCompass, "lhead")
	e.line(1, subject, append(l, e.edge(i, "lp")...))
}
