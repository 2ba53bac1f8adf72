package pipeline

import (
	"icconv/diagram"
	"icconv/geom"
)

// freeSideLabels has the labels that stand beside an Ipe figure's vertices placed anew. Their side was chosen to suit the
// old drawing, so until restore is called they are second labels, for which routing finds room.
func (j *job) freeSideLabels() (restore func()) {
	d := j.d
	var freed []*diagram.Node
	for v := 0; v < len(d.Nodes) && d.Format == "ipe" && !j.engine.keepsPlaces; v++ {
		n := &d.Nodes[v]
		if !j.Incremental {
			n.MoveTo(geom.Point{}) // or rounding would let the old place show in the measured size, and so in the layout
		}
		if n.Label != nil && n.Label.At != nil && n.Aside == nil {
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
