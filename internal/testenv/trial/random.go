package trial

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/pipeline"
)

// Texts are names and labels that some format must quote or escape.
var Texts = []string{"plain", "two words", "two\nlines", `say "hi"`, "a & b < c", "&amp;", `back\slash`, "café Жук", "010", "null", "1e3",
	"it's", "# no comment", "[x]", "{y|z}", "a: b", "50%", "<html>x", "-->", "]]>"}

// Rand returns the generator for a seed.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

// Pick returns one of the choices.
func Pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// Diagram returns a small diagram with awkward names, labels, styles, loops, repeated edges and nested groups.
func Diagram(seed int) *diagram.Diagram {
	r := Rand(seed)
	d := &diagram.Diagram{Name: fmt.Sprint("g", seed), Directed: r.IntN(2) == 0}
	label := func() *diagram.Label {
		if r.IntN(2) == 0 {
			return nil
		}
		return &diagram.Label{Text: Pick(r, Texts...)}
	}
	colour := func() diagram.Color { return diagram.RGB(uint8(128+r.IntN(128)), 200, uint8(r.IntN(256))) }
	for g := range r.IntN(3) {
		d.Groups = append(d.Groups, diagram.Group{ID: fmt.Sprint("cluster_", g), Label: label()})
		if g > 0 && r.IntN(2) == 0 {
			d.Groups[g-1].Groups = []int{g}
		}
	}
	for v, i := range r.Perm(len(Texts))[:3+r.IntN(6)] {
		shape := Pick(r, diagram.ShapeEllipse, diagram.ShapeRectangle, diagram.ShapeDiamond, diagram.ShapeHexagon, diagram.ShapeCylinder)
		d.Nodes = append(d.Nodes, diagram.Node{ID: Texts[i], Label: label(), Style: &diagram.NodeStyle{Shape: shape, Fill: colour()}})
		g := v // no group stays empty
		if g >= len(d.Groups) {
			g = r.IntN(6)
		}
		if g < len(d.Groups) {
			d.Groups[g].Nodes = append(d.Groups[g].Nodes, v)
		}
	}
	for range 1 + r.IntN(10) {
		style := &diagram.EdgeStyle{Pen: diagram.Pen{Color: colour(), Dash: Pick(r, diagram.Solid, diagram.Dashed, diagram.Dotted)}}
		d.Edges = append(d.Edges, diagram.Edge{Source: diagram.End(r.IntN(len(d.Nodes))), Target: diagram.End(r.IntN(len(d.Nodes))), Label: label(), Style: style})
	}
	return d
}

// Content spells out what d says, in no particular order and without its geometry.
func Content(d *diagram.Diagram) string {
	text := func(l *diagram.Label) string {
		if l == nil {
			return ""
		}
		return l.Text
	}
	var lines []string
	ofNode, ofGroup := d.Parents()
	within := func(g int) string {
		if g < 0 {
			return ""
		}
		return d.Groups[g].ID
	}
	for v, n := range d.Nodes {
		style := valueOf(n.Style)
		lines = append(lines, fmt.Sprintf("node %q in %q: %q %v %v", n.ID, within(ofNode[v]), n.Text(), max(style.Shape, diagram.ShapeEllipse), style.Fill))
	}
	for i, g := range d.Groups {
		lines = append(lines, fmt.Sprintf("group %q in %q: %q", g.ID, within(ofGroup[i]), text(g.Label)))
	}
	for _, e := range d.Edges {
		source, target := d.Arrows(&e)
		lines = append(lines, fmt.Sprintf("edge %q %q: %q %v %v %v", d.EndID(e.Source), d.EndID(e.Target), text(e.Label), source, target, valueOf(e.Style).Pen))
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

func valueOf[T any](p *T) (value T) {
	if p != nil {
		value = *p
	}
	return value
}

var crossingList = regexp.MustCompile(`"crossings": \[(\[.*"\]\])?\]`)

// RoundTrip lays a file out and writes it back in its own format. It checks that nothing is lost, as far as content
// tells; that the nodes read back where they were put; and that a second round, which keeps them there, changes nothing
// more. It returns the first round's output.
func RoundTrip(t *testing.T, text, layout string, content func(*diagram.Diagram) string) string {
	t.Helper()
	d := Read(t, text)
	want := content(d)
	once := Write(t, Lay(t, d, pipeline.Options{Layout: layout}), d.Format)
	again := Read(t, once)
	if got := content(again); got != want {
		t.Fatalf("%s\nreads back as\n%s\nfrom\n%s", want, got, once)
	}
	const rounding = 0.02
	for v, n := range again.Nodes {
		at := slices.IndexFunc(d.Nodes, func(o diagram.Node) bool { return o.ID == n.ID })
		if d.Grid == nil && (!n.Placed || n.Pos.Sub(d.Nodes[at].Pos).Len() > rounding) {
			t.Fatalf("node %d was put at %v and reads back at %v", v, d.Nodes[at].Pos, n.Pos)
		}
	}
	twice := Convert(t, once, pipeline.Keep, d.Format)
	// JSON names the layout that was used, and lists the crossings of routes only if that made them.
	a, b := strings.Replace(once, `"layout": "`+d.Layout, `"layout": "keep`, 1), twice
	if d.Format == "json" && layout == pipeline.Flow {
		a, b = crossingList.ReplaceAllString(a, ""), crossingList.ReplaceAllString(b, "")
	}
	if a != b {
		at := 0
		for at < min(len(a), len(b)) && a[at] == b[at] {
			at++
		}
		at = max(0, at-150)
		t.Fatalf("a second round changed\n%.300s\ninto\n%.300s", a[at:], b[at:])
	}
	if got := content(Read(t, Convert(t, once, layout, d.Format))); got != want {
		t.Fatalf("after a second layout\n%s\nreads back as\n%s", want, got)
	}
	return once
}

// Layouts returns the layouts that draw any graph.
func Layouts() []string {
	return slices.DeleteFunc(pipeline.Layouts(), func(name string) bool { return name != pipeline.Readable && name != pipeline.Flow })
}

// Seeded checks that random diagrams survive being written in a format, and then [RoundTrip].
func Seeded(t *testing.T, format string, seeds int, content func(*diagram.Diagram) string) {
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			layout := Layouts()[seed%len(Layouts())]
			d := Lay(t, Diagram(seed), pipeline.Options{Layout: layout})
			text := Write(t, d, format)
			if got, want := content(Read(t, text)), content(Diagram(seed)); got != want {
				t.Fatalf("%s\nreads back as\n%s", want, got)
			}
			RoundTrip(t, text, layout, content)
		})
	}
}
