package mathtext

import (
	"strings"

	"icconv/diagram"
)

// Set returns l with the formulas of its Text as Lines, if its font asks for that, and else l itself.
func Set(l *diagram.Label) *diagram.Label {
	if !l.Font.Math || l.Lines != nil || l.Table != nil || !Has(l.Text) {
		return l
	}
	set := *l
	for line := range strings.SplitSeq(l.Text, "\n") {
		set.Lines = append(set.Lines, diagram.Line{Spans: Spans(line), Align: l.Align})
	}
	return &set
}

// Mark has the formulas in the names and labels of d's nodes shown as such. It is for formats without fonts.
func Mark(d *diagram.Diagram) {
	for v := range d.Nodes {
		if n := &d.Nodes[v]; Has(n.Text()) {
			if n.Label == nil {
				n.Label = &diagram.Label{Text: n.ID}
			}
			n.Label.Font.Math = true
		}
	}
}
