package pipeline

import (
	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/route/spatial"
)

// freeSideLabels has the labels that stand beside an Ipe figure's vertices placed anew. Their side was chosen to suit the
// old drawing, so until restore is called they are second labels, for which routing finds room.
func (j *job) freeSideLabels() (restore func()) {
	d := j.d
	if d.Format != "ipe" || j.engine.keepsPlaces {
		return func() {}
	}
	mustMove := func(*diagram.Node) bool { return true }
	if j.Incremental && j.Layout == Readable {
		mustMove = j.struckLabels()
	}
	var freed []*diagram.Node
	for v := range d.Nodes {
		n := &d.Nodes[v]
		if !j.Incremental {
			n.MoveTo(geom.Point{}) // or rounding would let the old place show in the measured size, and so in the layout
		}
		if n.Label != nil && n.Label.At != nil && n.Aside == nil && mustMove(n) {
			n.Label.At = nil
			n.Label, n.Aside = &diagram.Label{}, n.Label
			freed = append(freed, n)
		}
	}
	return func() {
		for _, n := range freed {
			if n.Aside.At == nil { // the layout failed
				n.Aside.At = new(j.fonts.Aside(n).Box.Centre())
			}
			n.Label, n.Aside = n.Aside, nil
		}
	}
}

// struckLabels returns a test of whether an edge runs through a node's label, as the diagram stands.
func (j *job) struckLabels() func(*diagram.Node) bool {
	d := j.d
	segments := spatial.New[[2]geom.Point](nodeBounds(d), len(d.Edges))
	for i := range d.Edges {
		e := &d.Edges[i]
		line := []geom.Point{d.EndBox(e.Source).Centre(), d.EndBox(e.Target).Centre()}
		if e.Route != nil {
			line = lineOf(e.Route)
		}
		for k := 1; k < len(line); k++ {
			segments.AddSegment(line[k-1], line[k], [2]geom.Point{line[k-1], line[k]})
		}
	}
	return func(n *diagram.Node) (struck bool) {
		const inked = 0.5 // of a line's height and of its width, to be safe: LaTeX sets it in another font
		size := j.fonts.Label(n.Label)
		ink := geom.RectAround(*n.Label.At, geom.Size{W: inked * size.W, H: inked * size.H})
		segments.NearBox(ink, func(s *[2]geom.Point) {
			_, _, hit := ink.Clip(s[0], s[1])
			struck = struck || hit
		})
		return struck
	}
}
