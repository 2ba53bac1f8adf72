package route_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/formats/dot"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/route"
)

var everyShape = []diagram.EdgeShape{"", diagram.EdgesCurved, diagram.EdgesOrtho, diagram.EdgesPolyline, diagram.EdgesStraight}

// A drawing is a routed diagram. Its measures work on points a step apart, and share no code with the router's.
type drawing struct {
	*diagram.Diagram
	result  route.Result
	picture *route.Picture
	fonts   *measure.Fonts
	traces  [][]geom.Point
}

const step = 0.5

func newFonts(t testing.TB) *measure.Fonts {
	fonts, err := measure.New()
	if err != nil {
		t.Fatal(err)
	}
	return fonts
}

func parse(t testing.TB, text string) *diagram.Diagram {
	t.Helper()
	for d, err := range dot.Decode(strings.NewReader(text)) {
		if err != nil {
			t.Fatal(err)
		}
		newFonts(t).SizeNodes(d)
		return d
	}
	t.Fatal("no graph")
	return nil
}

func draw(t testing.TB, d *diagram.Diagram, opts route.Options) *drawing {
	w := &drawing{Diagram: d, fonts: newFonts(t)}
	d.Layout = "keep"
	w.result = route.Edges(t.Context(), d, w.fonts, opts)
	_, w.picture = route.Settle(d, w.fonts)
	for i := range d.Edges {
		line := w.picture.Course(i).Flatten(0.05)
		trace := []geom.Point{line[0]}
		for k := 1; k < len(line); k++ {
			pieces := min(math.Ceil(line[k].Sub(line[k-1]).Len()/step), 2000)
			for n := 1.0; n <= pieces; n++ {
				trace = append(trace, line[k-1].Lerp(line[k], n/pieces))
			}
		}
		w.traces = append(w.traces, trace)
	}
	return w
}

func inEveryShape(t *testing.T, text string, check func(*testing.T, *drawing)) {
	for _, shape := range everyShape {
		t.Run(string(shape), func(t *testing.T) { check(t, draw(t, parse(t, text), route.Options{Shape: shape})) })
	}
}

func (w *drawing) name(i int) string {
	return fmt.Sprintf("edge %d (%s to %s)", i, w.EndID(w.Edges[i].Source), w.EndID(w.Edges[i].Target))
}

func (w *drawing) tips(i int) [2]geom.Point {
	return [2]geom.Point{w.traces[i][0], w.traces[i][len(w.traces[i])-1]}
}

// gap returns how near the edge i comes to a box.
func (w *drawing) gap(i int, box geom.Rect) float64 {
	least := math.Inf(1)
	for _, p := range w.traces[i] {
		least = min(least, math.Hypot(max(box.Min.X-p.X, p.X-box.Max.X, 0), max(box.Min.Y-p.Y, p.Y-box.Max.Y, 0)))
	}
	return least
}

func (w *drawing) labelBox(l *diagram.Label) geom.Rect {
	return geom.RectAround(*l.At, w.fonts.Label(l))
}

// checkBoxes wants each edge to end on its own boxes and enter none.
func (w *drawing) checkBoxes(t *testing.T) {
	t.Helper()
	for i, e := range w.Edges {
		for k, end := range [2]diagram.End{e.Source, e.Target} {
			if tip := w.tips(i)[k]; !w.EndBox(end).Grow(0.1).Contains(tip) {
				t.Errorf("%s ends at %v, off its node", w.name(i), tip)
			}
		}
		for _, n := range w.Nodes {
			if w.gap(i, n.Box().Grow(-1)) == 0 {
				t.Errorf("%s enters %s", w.name(i), n.ID)
			}
		}
	}
}

// checkApart wants no two edges to share a stretch longer than a crossing.
func (w *drawing) checkApart(t *testing.T) {
	t.Helper()
	const longest = 8
	cells, shared := map[[2]int]int{}, map[[2]int]float64{}
	for i, trace := range w.traces {
		for _, p := range trace {
			cell := [2]int{int(math.Floor(p.X)), int(math.Floor(p.Y))}
			if j, taken := cells[cell]; taken && j != i {
				shared[[2]int{j, i}]++
			}
			cells[cell] = i
		}
	}
	for pair, length := range shared {
		if length > longest {
			t.Errorf("%s lies on %s for %.0f points", w.name(pair[0]), w.name(pair[1]), length)
		}
	}
}

// labelFault says what is wrong with the place of a label of the edge i, or nothing.
func (w *drawing) labelFault(i int, l *diagram.Label) string {
	ink := w.labelBox(l).Grow(-1.5)
	own := w.gap(i, ink)
	if own == 0 || own > 40 {
		return fmt.Sprintf("is %.1f from its edge", own)
	}
	for j, e := range w.Edges {
		if j != i && w.gap(j, ink) < own-step {
			return "is nearer to " + w.name(j)
		}
		if e.Label != nil && e.Label != l && w.labelBox(e.Label).Overlaps(ink) {
			return "touches the label of " + w.name(j)
		}
	}
	for v, n := range w.Nodes {
		for _, corner := range ink.Corners() {
			if w.picture.Figure(diagram.End(v)).Contains(corner) {
				return "touches " + n.ID
			}
		}
	}
	for g, frame := range w.picture.Frames {
		if frame.Overlaps(ink) && !(frame.Contains(ink.Min) && frame.Contains(ink.Max)) {
			return "is cut by " + w.Groups[g].ID
		}
	}
	return ""
}

func (w *drawing) checkLabels(t *testing.T) {
	t.Helper()
	for i, e := range w.Edges {
		if e.Label == nil {
			continue
		}
		if fault := w.labelFault(i, e.Label); fault != "" {
			t.Errorf("the label %q %s", e.Label.Text, fault)
		}
	}
	if clashing, known := w.result.Clashes(); len(clashing) > 0 || !known {
		t.Errorf("%d labels are said to clash", len(clashing))
	}
}

// scattered returns boxes of many sizes on a jittered grid, with edges between those at most span cells apart.
func scattered(seed uint64, nodes, edges, span int) *diagram.Diagram {
	rng := rand.New(rand.NewPCG(seed, 1))
	d := &diagram.Diagram{Directed: true}
	cols := int(math.Ceil(math.Sqrt(float64(nodes))))
	for v := range nodes {
		d.Nodes = append(d.Nodes, diagram.Node{ID: fmt.Sprint(v), Placed: true, FixedSize: true,
			Style: &diagram.NodeStyle{Shape: diagram.ShapeRectangle},
			Pos:   geom.Point{X: float64(160*(v%cols) + rng.IntN(40)), Y: float64(120*(v/cols) + rng.IntN(30))},
			Size:  geom.Size{W: float64(50 + rng.IntN(40)), H: float64(30 + rng.IntN(20))}})
	}
	for len(d.Edges) < edges {
		from := rng.IntN(nodes)
		col, row := from%cols+rng.IntN(2*span+1)-span, from/cols+rng.IntN(2*span+1)-span
		if to := row*cols + col; col >= 0 && col < cols && to >= 0 && to < nodes && to != from {
			d.Edges = append(d.Edges, diagram.Edge{Source: diagram.End(from), Target: diagram.End(to)})
		}
	}
	return d
}
