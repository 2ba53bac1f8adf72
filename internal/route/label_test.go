package route_test

import (
	"fmt"
	"slices"
	"testing"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/route"
)

func TestLabelsOfOppositeEdgesAreNotSwapped(t *testing.T) {
	for _, place := range []string{"300,0", "0,200", "240,180", "-260,120"} {
		t.Run(place, func(t *testing.T) {
			inEveryShape(t, `digraph { a [pos="0,0"]; b [pos="`+place+`"]; a -> b [label="there we go"]; b -> a [label="and back again"] }`,
				func(t *testing.T, w *drawing) { w.checkLabels(t) })
		})
	}
}

func TestLabelsKeepOffBordersAndLoops(t *testing.T) {
	const text = `digraph { a [pos="0,0"]; subgraph cluster_g { label=group; b [pos="190,0"]; c [pos="260,-140"] }
		a -> b [label="way in"]; b -> c [label=down]; a -> a [label=first]; a -> a [label=second] }`
	inEveryShape(t, text, func(t *testing.T, w *drawing) { w.checkLabels(t) })
}

// Whatever the picture, a label is either well placed or reported.
func TestEveryBadLabelIsReported(t *testing.T) {
	const edges, seeds = 24, 5
	for _, shape := range everyShape {
		reported := 0
		for seed := range uint64(seeds) {
			d := scattered(seed, 16, edges, 1)
			for i := range d.Edges {
				d.Edges[i].Label = &diagram.Label{Text: fmt.Sprint("label ", i)}
			}
			w := draw(t, d, route.Options{Shape: shape})
			clashing, _ := w.result.Clashes()
			reported += len(clashing)
			for i, e := range d.Edges {
				if fault := w.labelFault(i, e.Label); fault != "" && !slices.Contains(clashing, e.Label) {
					t.Errorf("%q, seed %d: %s %s", shape, seed, e.Label.Text, fault)
				}
			}
		}
		t.Logf("%q: %d of %d labels clash", shape, reported, edges*seeds)
		if shape == diagram.EdgesOrtho && reported > 2 {
			t.Errorf("orthogonal edges leave %d labels without room", reported)
		}
	}
}

func TestEdgesMakeRoomForALabel(t *testing.T) {
	const text = `digraph { node [shape=box]; a [pos="0,220"]; b [pos="0,0"]
		a -> b [label="the first way"]; a -> b [label="the second way"]; a -> b [label="the third way"] }`
	for _, shape := range everyShape[:4] {
		t.Run(string(shape), func(t *testing.T) {
			w := draw(t, parse(t, text), route.Options{Shape: shape})
			w.checkLabels(t)
			w.checkBoxes(t)
		})
	}
}

func TestEndLabelsStandByTheirEnds(t *testing.T) {
	const text = `digraph { node [shape=box]; a [pos="0,0"]; b [pos="260,90"]; a -> b [taillabel=1, headlabel="0..n", label=has, xlabel=note] }`
	inEveryShape(t, text, func(t *testing.T, w *drawing) {
		extra := w.Edges[0].Extra
		for k, l := range [3]*diagram.Label{extra.SourceLabel, extra.TargetLabel, extra.Aside} {
			if l == nil {
				continue
			}
			if fault := w.labelFault(0, l); fault != "" {
				t.Errorf("%s %s", l.Text, fault)
			}
			if k < 2 && w.labelBox(l).DistanceToPoint(w.tips(0)[k]) > 20 {
				t.Errorf("%s is at %v, far from %v", l.Text, l.At, w.tips(0)[k])
			}
		}
	})
}

func TestAProposedPlaceYieldsOnlyIfItIsBad(t *testing.T) {
	for proposed, stays := range map[geom.Point]bool{{X: 70, Y: 14}: true, {X: 200}: false} {
		d := parse(t, `digraph { a [pos="0,0"]; b [pos="200,0"]; a -> b [label=x] }`)
		d.Edges[0].Label.At = &proposed
		draw(t, d, route.Options{Amend: true}).checkLabels(t)
		if at := *d.Edges[0].Label.At; (at == proposed) != stays {
			t.Errorf("a label proposed at %v stands at %v", proposed, at)
		}
	}
}
