package graphml_test

import (
	"fmt"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

func edges(pairs ...string) (text string) {
	for _, pair := range pairs {
		text += fmt.Sprintf(`<edge source=%q target=%q/>`, pair[:1], pair[1:])
	}
	return text
}

var triangle = box("x", 900, 0, 60, 30) + box("y", 900, 500, 60, 30) + box("z", 1500, 0, 60, 30) + edges("xy", "yz", "zx")

// movedWithFirst lists the nodes that have kept their places relative to the first.
func movedWithFirst(before, after *diagram.Diagram) (ids string) {
	shift := after.Nodes[0].Pos.Sub(before.Nodes[0].Pos)
	for v, n := range after.Nodes {
		if n.Pos.Sub(before.Nodes[v].Pos).Sub(shift).Len() < 0.01 && n.Size == before.Nodes[v].Size {
			ids += n.ID
		}
	}
	return ids
}

func TestFramesMoveAsOnePiece(t *testing.T) {
	base, two := box("F", 0, 0, 400, 300), box("a", 20, 40, 60, 30)+box("b", 200, 150, 60, 30)
	group := func(id, content string) string {
		return strings.Replace(box(id, 10, 20, 420, 320), "</node>", "<graph>"+content+"</graph></node>", 1)
	}
	for what, c := range map[string]struct{ body, want string }{
		"a legend":           {base + two, "Fab"},
		"a frame with edges": {base + two + edges("ab", "ax", "Fy"), "Fab"},
		"nested frames":      {base + box("G", 10, 30, 300, 200) + two + edges("bx"), "FGab"},
		"within a group":     {group("g", base+two), "Fab"},
		"a caption":          {base + box("a", 100, 280, 60, 30) + edges("Fx"), "Fa"},
		"a heap":             {base + box("a", 0, 0, 60, 30) + box("b", 0, 0, 90, 30) + edges("ab", "ax"), "F"},
		"a centred heap":     {base + box("a", 170, 135, 60, 30) + box("b", 155, 135, 90, 30) + edges("ab", "ax"), "F"},
		"a crowded hub":      {base + two + edges("Fa", "Fb"), "F"},
		"a mere overlap":     {base + box("a", 360, 40, 60, 30) + edges("ax"), "F"},
	} {
		for _, layout := range trial.Layouts() {
			text := plain(graphicsKeys, c.body+triangle)
			before, after := trial.Read(t, text), trial.Read(t, trial.RoundTrip(t, text, layout, trial.Content))
			if got := movedWithFirst(before, after); got != c.want {
				t.Errorf("%s, %s: %s moved together, want %s", what, layout, got, c.want)
			}
			for _, n := range after.Nodes {
				if !strings.Contains(c.want, n.ID) && n.Box().Overlaps(after.Nodes[0].Box()) {
					t.Errorf("%s, %s: %s has come to lie on the frame", what, layout, n.ID)
				}
			}
		}
	}
}

func TestEdgesOnAFrameKeepTheirBends(t *testing.T) {
	text := plain(graphicsKeys, box("F", 0, 0, 400, 300)+box("a", 20, 40, 60, 30)+box("b", 200, 150, 60, 30)+triangle+
		`<edge source="a" target="b"><data key="e"><y:SplineEdge><y:Path sx="7.0" sy="0" tx="0" ty="0"><y:Point x="90" y="250"/></y:Path></y:SplineEdge></data></edge>`)
	for _, layout := range trial.Layouts() {
		out := trial.Convert(t, text, layout, "graphml")
		d := trial.Read(t, out)
		route := d.Edges[3].Route
		if route == nil || fmt.Sprintf("%.0f", route.Points[1].Sub(d.Nodes[1].Pos)) != "{40 -195}" || !strings.Contains(out, `<y:SplineEdge><y:Path sx="7.0"`) {
			t.Errorf("%s: the edge has changed:\n%s", layout, out)
		}
	}
}

func TestFrameAroundEverythingIsReported(t *testing.T) {
	var warnings string
	d := trial.Read(t, plain(graphicsKeys, box("F", -50, -50, 2000, 900)+triangle))
	trial.Lay(t, d, pipeline.Options{Warn: func(w diagram.Warning) { warnings += w.Message }})
	if !strings.Contains(warnings, `the whole graph lies on the node "F"`) {
		t.Errorf("the warnings are %q", warnings)
	}
}
