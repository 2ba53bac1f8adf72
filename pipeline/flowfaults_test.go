package pipeline_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/shape"
	"icconv/internal/route"
	"icconv/pipeline"
)

// courses returns each visible edge as it is painted, and nil for the others.
func courses(d *diagram.Diagram) (lines []stroke) {
	d, p := route.Settle(d, measure.Default())
	for i, e := range d.Edges {
		lines = append(lines, nil)
		if e.Style == nil || !e.Style.Invisible {
			lines[i] = p.Course(i).Flatten(0.05)
		}
	}
	return lines
}

func (s stroke) enters(box geom.Rect) bool {
	for i := 1; i < len(s); i++ {
		if _, _, hit := box.Clip(s[i-1], s[i]); hit {
			return true
		}
	}
	return false
}

// samples returns points along a line, a step apart.
func (s stroke) samples(step float64) (points []geom.Point) {
	for at, length := 0.0, geom.Length(s); at < length; at += step {
		p, _ := geom.Along(s, at)
		points = append(points, p)
	}
	return points
}

// flowFaults lists all that would mislead the reader of a flow drawing.
func flowFaults(d *diagram.Diagram) (faults []string) {
	fault := func(format string, args ...any) { faults = append(faults, fmt.Sprintf(format, args...)) }
	name := func(i int) string { return d.EndID(d.Edges[i].Source) + "->" + d.EndID(d.Edges[i].Target) }
	fonts, lines := measure.Default(), courses(d)
	var texts []geom.Rect
	parentOfNode, parentOfGroup := d.Parents()
	for g := range d.Groups {
		group := &d.Groups[g]
		for v := range d.Nodes {
			around := parentOfNode[v]
			for around >= 0 && around != g {
				around = parentOfGroup[around]
			}
			if box := d.Nodes[v].Box().Grow(-0.1); around == g && group.Box.Union(box) != group.Box || around != g && group.Box.Overlaps(box) {
				fault("%s is on the wrong side of the frame of %s", d.Nodes[v].ID, group.ID)
			}
		}
		for h := range g {
			if parentOfGroup[g] == parentOfGroup[h] && group.Box.Overlaps(d.Groups[h].Box) {
				fault("%s overlaps %s", group.ID, d.Groups[h].ID)
			}
		}
		if title := fonts.At(group.Label, func(size geom.Size) geom.Point { return route.TitleBox(group, group.Box, size).Centre() }); !title.Empty() && group.Lanes == nil {
			texts = append(texts, title.Box)
			if group.Box.Union(title.Box.Grow(-0.1)) != group.Box {
				fault("the title of %s leaves its frame", group.ID)
			}
			for i, line := range lines {
				if line.enters(title.Box) {
					fault("%s meets the title of %s", name(i), group.ID)
				}
			}
		}
	}
	for v := range d.Nodes {
		n := &d.Nodes[v]
		for u := range v {
			if n.Box().Grow(-0.1).Overlaps(d.Nodes[u].Box()) {
				fault("%s overlaps %s", n.ID, d.Nodes[u].ID)
			}
		}
		outline := stroke(shape.Of(n).Outline().Flatten(0.05))
		for i, line := range lines {
			if line.enters(n.Box()) && append(outline, outline[0]).deepest(line) > 1.5 {
				fault("%s passes through %s", name(i), n.ID)
			}
		}
	}
	for i, e := range d.Edges {
		if e.Label == nil || e.Label.At == nil || lines[i] == nil {
			continue
		}
		box := geom.RectAround(*e.Label.At, fonts.Label(e.Label)).Grow(-1)
		if slices.ContainsFunc(texts, box.Overlaps) || slices.ContainsFunc(d.Nodes, func(n diagram.Node) bool { return shape.Of(&n).Overlaps(box) }) ||
			slices.ContainsFunc(lines, func(line stroke) bool { return line.enters(box) }) {
			fault("the label of %s clashes", name(i))
		}
		texts = append(texts, box)
		if !lines[i].enters(box.Grow(12)) {
			fault("the label of %s is far from it", name(i))
		}
	}
	for i, e := range d.Edges {
		const step, touching, mostSamples, byNode = 3, 0.8, 9, 30
		points := slices.DeleteFunc(lines[i].samples(step), func(p geom.Point) bool {
			return d.EndBox(e.Source).Grow(byNode).Contains(p) || d.EndBox(e.Target).Grow(byNode).Contains(p)
		})
		for j := 0; j < i && !d.Wishes.Concentrate && len(points) > mostSamples; j++ {
			if !geom.Bounds(lines[j]...).Grow(1).Overlaps(geom.Bounds(points...).Grow(1)) {
				continue
			}
			if len(slices.DeleteFunc(slices.Clone(points), func(p geom.Point) bool { return lines[j].distance(p) > touching })) > mostSamples {
				fault("%s runs together with %s", name(i), name(j))
			}
		}
		for k := 1; e.Route != nil && e.Route.Rounded && lines[i] != nil && k < len(e.Route.Points); k++ {
			if way := e.Route.Points[k].Sub(e.Route.Points[k-1]); min(math.Abs(way.X), math.Abs(way.Y)) > 0.05 {
				fault("%s has a slanted part", name(i))
			}
		}
	}
	return faults
}

// randomDiagram writes a small DOT file that uses a few of the things that the flow layout honours.
func randomDiagram(seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 12))
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	often := func() float64 { return []float64{0, 0, 0.2, 0.6}[r.IntN(4)] }
	labels, ports, compass, oddities := often(), often(), often()/3, often()/3
	var text strings.Builder
	fmt.Fprintf(&text, "digraph { compound=true; rankdir=%s; node [shape=%s]\n", pick("TB", "TB", "LR", "BT", "RL"), pick("ellipse", "box"))
	nodes, records, open := 4+r.IntN(10), map[int]bool{}, 0
	for v, grouped := 0, r.IntN(2) == 0; v < nodes; v++ {
		if grouped && open < 2 && r.IntN(4) == 0 {
			open++
			fmt.Fprintf(&text, "subgraph cluster_%d { label=%q; labelloc=%s\n", v, pick("", "A", "Some title", "A title of some length"), pick("t", "t", "b"))
		}
		records[v] = r.Float64() < ports
		if records[v] {
			fmt.Fprintf(&text, "n%d [shape=record label=%q]\n", v, pick("<a>a|<b>b|<c>c", "{<a>a|<b>b|<c>c}"))
		} else {
			fmt.Fprintf(&text, "n%d [%s]\n", v, pick("", "", "", `label="a longer name"`, `label="two\nlines"`, "shape=diamond", "shape=circle"))
		}
		if open > 0 && r.IntN(3) == 0 {
			open--
			text.WriteString("}\n")
		}
	}
	text.WriteString(strings.Repeat("}", open) + "\n")
	end := func(v int) string {
		if records[v] {
			return fmt.Sprintf("n%d:%s", v, pick("a", "b", "c"))
		} else if r.Float64() < compass {
			return fmt.Sprintf("n%d:%s", v, pick("n", "s", "e", "w"))
		}
		return fmt.Sprint("n", v)
	}
	for range nodes + r.IntN(nodes) {
		u, v, attributes := r.IntN(nodes), r.IntN(nodes), ""
		if r.Float64() < labels {
			attributes = fmt.Sprintf("label=%q ", pick("yes", "on timeout", "a"))
		}
		if r.Float64() < oddities {
			attributes += pick("constraint=false", "minlen=2", "minlen=0", "weight=9", "weight=0", "style=invis", "dir=both")
		}
		if u != v || !records[u] {
			fmt.Fprintf(&text, "%s -> %s [%s]\n", end(u), end(v), attributes)
		}
	}
	if r.IntN(3) == 0 {
		fmt.Fprintf(&text, "{rank=%s; n%d; n%d; n%d}\n", pick("same", "same", "min", "sink"), r.IntN(nodes), r.IntN(nodes), r.IntN(nodes))
	}
	return text.String() + "}\n"
}

func expectNoFlowFaults(t *testing.T, seed uint64, text string) {
	t.Helper()
	for _, edges := range []diagram.EdgeShape{diagram.EdgesCurved, diagram.EdgesOrtho} {
		d := parse(t, text)
		lay(t, d, pipeline.Options{Layout: pipeline.Flow, Edges: edges, Budget: pipeline.Budget{Effort: 0.2}})
		if faults := flowFaults(d); faults != nil {
			t.Errorf("seed %d, %s: %s\n%s", seed, edges, strings.Join(faults, "; "), text)
		}
	}
}

func TestFlowDrawsRandomDiagramsWithoutFaults(t *testing.T) {
	for seed := range uint64(80) {
		expectNoFlowFaults(t, seed, randomDiagram(seed))
	}
}
