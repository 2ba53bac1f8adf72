package route_test

import (
	"math"
	"testing"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/route"
)

func TestEndsLieInTheirRows(t *testing.T) {
	for kind, node := range map[string]string{
		"record": `shape=record, label="{head|<p> one|<q> two|<r> three|foot}"`,
		"table": `shape=plain, label=<<table><tr><td>head</td></tr><tr><td port="p">one</td></tr><tr><td port="q">two</td></tr>
			<tr><td port="r">three</td></tr><tr><td>foot</td></tr></table>>`,
	} {
		text := `digraph { node [` + node + `]; a [pos="0,0"]; b [pos="220,40"]; c [pos="10,-220"]
			a:p -> b:r; a:q -> c:p; b:p -> b:q; c:r -> c:r; c:q -> b:r }`
		t.Run(kind, func(t *testing.T) {
			inEveryShape(t, text, func(t *testing.T, w *drawing) {
				for i, e := range w.Edges {
					for k, port := range [2]string{e.Extra.SourcePort, e.Extra.TargetPort} {
						node := &w.Nodes[[2]diagram.End{e.Source, e.Target}[k]]
						cell, found := route.PortBox(node, port, w.fonts)
						if tip := w.tips(i)[k].Sub(node.Pos); !found || tip.Y <= cell.Min.Y || tip.Y >= cell.Max.Y || cell.DistanceToPoint(tip) > 5 {
							t.Errorf("%s ends at %v, and its port %s is %v", w.name(i), tip, port, cell)
						}
					}
				}
				w.checkBoxes(t)
				w.checkApart(t)
			})
		})
	}
}

func TestEndsLieAtTheirCompassPoints(t *testing.T) {
	points := map[string]geom.Point{"n": {Y: 18}, "ne": {X: 27, Y: 18}, "e": {X: 27}, "se": {X: 27, Y: -18},
		"s": {Y: -18}, "sw": {X: -27, Y: -18}, "w": {X: -27}, "nw": {X: -27, Y: 18}}
	for name, want := range points {
		loopEnd := map[bool]string{true: "s", false: "n"}[name == "n"]
		for kind, edge := range map[string]string{"edge": "b", "loop": "a:" + loopEnd} {
			t.Run(name+" "+kind, func(t *testing.T) {
				inEveryShape(t, `digraph { node [shape=box]; a [pos="0,0"]; b [pos="200,60"]; a:`+name+` -> `+edge+` }`, func(t *testing.T, w *drawing) {
					if tip := w.tips(0)[0]; tip.Sub(want).Len() > 1.5 {
						t.Errorf("the edge starts at %v, not %v", tip, want)
					}
					w.checkBoxes(t)
				})
			})
		}
	}
}

func TestEdgesThatGoRoundOneNodeNest(t *testing.T) {
	const text = `digraph { a [pos="0,0", shape=record, label="<p> one|<q> two|<r> three"]; node [shape=box]
		x [pos="200,60"]; y [pos="280,40"]; z [pos="360,20"]; a:r:s -> x; a:q:s -> y; a:p:s -> z }`
	inEveryShape(t, text, func(t *testing.T, w *drawing) { w.checkApart(t) })
}

func TestLoopsStayInTheRoomThatTheyAskFor(t *testing.T) {
	const text = `digraph { a [pos="0,0", shape=box]; a -> a [label=short]; a -> a [label="a longer one"]; a:n -> a:w }`
	for _, shape := range []diagram.EdgeShape{diagram.EdgesCurved, diagram.EdgesOrtho} {
		for _, side := range []geom.Point{{X: 1}, {Y: -1}} {
			d, opts := parse(t, text), route.Options{Shape: shape, LoopSide: side}
			room := route.LoopRoom(d, []int{0, 1, 2}, newFonts(t), opts).Around(d.Nodes[0].Box())
			w := draw(t, d, opts)
			used := d.Nodes[0].Box()
			for i, e := range d.Edges {
				used = used.Union(geom.Bounds(w.traces[i]...))
				if e.Label != nil {
					used = used.Union(w.labelBox(e.Label))
				}
			}
			if off := math.Max(used.Min.Sub(room.Min).Len(), used.Max.Sub(room.Max).Len()); off > 1 {
				t.Errorf("%s toward %v: the loops asked for %v and take %v", shape, side, room, used)
			}
			w.checkLabels(t)
		}
	}
}

func TestEdgesStopAtTheFramesThatClipThem(t *testing.T) {
	const text = `digraph { compound=true; subgraph cluster_g { a [pos="0,0"]; b [pos="90,0"] } c [pos="300,80"]; a -> c [ltail=cluster_g] }`
	inEveryShape(t, text, func(t *testing.T, w *drawing) {
		if frame, tip := w.picture.Frames[0], w.tips(0)[0]; !frame.Grow(0.1).Contains(tip) || frame.Grow(-0.1).Contains(tip) {
			t.Errorf("the edge starts at %v, off the frame %v", tip, frame)
		}
	})
}

func TestRepeatedEdgesAtOneCompassPointShowOneByOne(t *testing.T) {
	const text = `digraph { node [shape=box]; a [pos="0,0"]; b [pos="60,-200"]; a:s -> b; a:s -> b; b -> a:s }`
	inEveryShape(t, text, func(t *testing.T, w *drawing) {
		for i := range w.Edges {
			if gap := w.gap((i+1)%3, geom.Bounds(w.traces[i][len(w.traces[i])/2])); gap < 3 {
				t.Errorf("the middle of %s is %.1f from the next", w.name(i), gap)
			}
		}
	})
}

func TestAnEdgeRunsOnToAnInnerCell(t *testing.T) {
	const text = `digraph { a [pos="0,0", shape=record, label="left|{top|<in> inner|bottom}|right"]; b [pos="200,120"]; b -> a:in }`
	inEveryShape(t, text, func(t *testing.T, w *drawing) {
		cell, _ := route.PortBox(&w.Nodes[0], "in", w.fonts)
		if tip := w.tips(0)[1]; cell.DistanceToPoint(tip) > 0.1 || cell.Grow(-0.1).Contains(tip) || !w.picture.EntersNode(&w.Edges[0]) {
			t.Errorf("the edge ends at %v, off the outline of %v", tip, cell)
		}
	})
}
