package pipeline_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"icconv/geom"
	"icconv/pipeline"
)

// These tests measure the SVG. Unlike the goldens, they cannot be rewritten to agree with a fault.

// touching is how far, in points, ink may be from an outline that it meets: a line's width, and an arrow's mitre.
const touching = 1.5

// inEveryLayout draws a DOT text, which must have positions for keep, and hands over each picture.
func inEveryLayout(t *testing.T, text string, check func(*testing.T, picture)) {
	for _, layout := range pipeline.Layouts() {
		t.Run(layout, func(t *testing.T) { check(t, pictureOf(t, laid(t, parse(t, text), layout))) })
	}
}

func TestEdgesEndOnOutlines(t *testing.T) {
	shapes := []string{"box", "ellipse", "circle", "diamond", "triangle", "hexagon", "parallelogram", "house"}
	for _, dir := range []string{"none", "forward", "both"} {
		text := `digraph { edge [dir=` + dir + `]; hub [shape=diamond, pos="0,0"]; hub -> hub`
		for i, shape := range shapes {
			sin, cos := math.Sincos(0.3 + 2*math.Pi*float64(i)/float64(len(shapes)))
			text += fmt.Sprintf("\n%s [shape=%[1]s, label=x, pos=\"%.1f,%.1f\"]; hub -> %[1]s", shape, 200*cos, 200*sin)
		}
		t.Run(dir, func(t *testing.T) {
			inEveryLayout(t, text+"}", func(t *testing.T, p picture) {
				for _, target := range append(shapes, "hub") {
					edge := p.only(t, "edge hub->"+target)
					for _, end := range []string{"hub", target} {
						outline := p.only(t, "node "+end).strokes[0]
						if gap := outline.gap(edge.strokes...); gap > touching {
							t.Errorf("hub->%s stops %.1f short of %s", target, gap, end)
						}
						for _, ink := range edge.strokes {
							// The side of an arrowhead may dip into an outline that it meets at a slant.
							if depth := outline.deepest(ink); depth > 2*touching {
								t.Errorf("hub->%s runs %.1f into %s", target, depth, end)
							}
						}
					}
				}
			})
		})
	}
}

func TestArrowheadsAreAtHeads(t *testing.T) {
	const text = `digraph {
		a [pos="0,0"]; b [pos="120,0"]; c [pos="120,120"]; d [pos="0,120"]; e [pos="240,60"]
		a -> b; b -> c [dir=back]; c -> d [dir=both]; d -> a [dir=none]; e -> b; c -> e
	}`
	inEveryLayout(t, text, func(t *testing.T, p picture) {
		for name, want := range map[string]string{"a->b": "b", "b->c": "b", "c->d": "cd", "d->a": "", "e->b": "b", "c->e": "e"} {
			edge := p.only(t, "edge "+name)
			var pointedAt []string
			for _, head := range edge.strokes[1:] {
				// The tip is the corner farthest from the line, which ends at the base.
				tip := slices.MaxFunc(head, func(p, q geom.Point) int {
					return int(100 * (edge.strokes[0].distance(p) - edge.strokes[0].distance(q)))
				})
				for end := range strings.SplitSeq(name, "->") {
					if p.only(t, "node "+end).strokes[0].distance(tip) <= touching {
						pointedAt = append(pointedAt, end)
					}
				}
			}
			slices.Sort(pointedAt)
			if got := strings.Join(pointedAt, ""); got != want || len(edge.strokes) != 1+len(want) {
				t.Errorf("%s has %d arrowheads, and they point at %q instead of %q", name, len(edge.strokes)-1, got, want)
			}
		}
	})
}

func TestShapesAreWhatTheyAreCalled(t *testing.T) {
	// Each shape fills its own share of its box, and has its own corners.
	for shape, want := range map[string]struct {
		share  float64
		corner geom.Point // on the outline, in shares of the box from its upper left
	}{
		"box":         {1, geom.Point{}},
		"ellipse":     {math.Pi / 4, geom.Point{X: 0.5 + math.Sqrt2/4, Y: 0.5 + math.Sqrt2/4}},
		"diamond":     {0.5, geom.Point{X: 0.25, Y: 0.75}},
		"triangle":    {0.5, geom.Point{X: 0.25, Y: 0.5}},
		"invtriangle": {0.5, geom.Point{X: 0.75, Y: 0.5}},
	} {
		node := pictureOf(t, laid(t, parse(t, `graph { n [pos="0,0", label="some words", shape=`+shape+`] }`), pipeline.Keep)).only(t, "node n")
		outline := node.strokes[0]
		box := geom.Bounds(outline...)
		size := box.Size()
		if share := outline.area() / (size.W * size.H); math.Abs(share-want.share) > 0.01 {
			t.Errorf("a %s fills %.2f of its box, not %.2f", shape, share, want.share)
		}
		if off := outline.distance(box.Min.Add(geom.Point{X: want.corner.X * size.W, Y: want.corner.Y * size.H})); off > 0.5 {
			t.Errorf("a %s passes %.1f from %v of its box", shape, off, want.corner)
		}
		if outline.depth(node.texts["some words"]) < 7 {
			t.Errorf("the label is not inside the %s", shape)
		}
	}
}

func TestLabelsAreByTheirEdges(t *testing.T) {
	const text = `digraph {
		a [pos="0,0"]; b [pos="200,0"]; c [pos="200,160"]; d [pos="0,160"]
		a -> b [label=ab]; b -> c [label=bc]; c -> d [label=cd]; a -> d [label=ad]; a -> c [label=ac]; d -> d [label=dd]
	}`
	const farthest = 22 // half a label's diagonal, and a gap
	edges := []string{"a->b", "b->c", "c->d", "a->d", "a->c", "d->d"}
	inEveryLayout(t, text, func(t *testing.T, p picture) {
		for _, name := range edges {
			edge := p.only(t, "edge "+name)
			label, found := edge.texts[strings.Replace(name, "->", "", 1)]
			own := edge.strokes[0].distance(label)
			if !found || own > farthest {
				t.Errorf("the label of %s is %.1f from it", name, own)
			}
			for _, other := range edges {
				if distance := p.only(t, "edge "+other).strokes[0].distance(label); distance < own {
					t.Errorf("the label of %s is %.1f from it, and %.1f from %s", name, own, distance, other)
				}
			}
			for _, node := range "abcd" {
				if p.only(t, "node "+string(node)).strokes[0].depth(label) > 0 {
					t.Errorf("the label of %s is on %c", name, node)
				}
			}
		}
	})
}

func TestEdgesGoAroundOtherNodes(t *testing.T) {
	// The graph is so dense that its boxes cannot all stand clear of straight edges.
	const n = 26
	text := "graph { node [shape=box]\n"
	for u := range n {
		for v := range u {
			if (u*v+u+v)%3 != 0 {
				text += fmt.Sprintf("service%d -- service%d\n", u, v)
			}
		}
	}
	d := laid(t, parse(t, text+"}"), pipeline.Readable)
	p, inTheWay := pictureOf(t, d), 0
	for _, e := range d.Edges {
		name := d.EndID(e.Source) + "--" + d.EndID(e.Target)
		for v, node := range d.Nodes {
			if v == int(e.Source) || v == int(e.Target) {
				continue
			}
			if _, _, hit := node.Box().Grow(-touching).Clip(d.Nodes[e.Source].Pos, d.Nodes[e.Target].Pos); hit {
				inTheWay++
			}
			if depth := p.only(t, "node "+node.ID).strokes[0].deepest(p.only(t, "edge "+name).strokes[0]); depth > touching {
				t.Errorf("%s runs %.1f into %s", name, depth, node.ID)
			}
		}
	}
	if inTheWay == 0 {
		t.Error("no box is in the way of a straight edge, so this test needs a denser graph")
	}
}
