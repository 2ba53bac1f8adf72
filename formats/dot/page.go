package dot

import (
	"cmp"
	"strings"

	"icconv/diagram"
)

var flows = map[string]diagram.Flow{"TB": diagram.Down, "LR": diagram.Right, "BT": diagram.Up, "RL": diagram.Left}

// graph reads the attributes of the whole graph, over what the diagram says already.
func (in *interpreter) graph(a attrs) {
	d := in.d
	if flow, given := flows[strings.ToUpper(a.get("rankdir"))]; given {
		d.Flow = flow
	}
	in.graphWishes(a)
	names := names{graph: d.Name}
	if label := in.label(a, "label", in.font(a, "font", diagram.Font{}), names, a.get("lp")); label != nil {
		d.Label, d.LabelOnTop, names.label = label, verticalSide(a) == diagram.AlignTop, label.Text
		d.Page.CaptionAlign = justification(a)
	}
	if background := in.paint(a, "bgcolor", in.look(a).blend); background.colour.Set {
		d.Background, d.Page.Blend = background.colour, background.blend
	}
	d.Link = in.link(a, "", d.Link, names)
	in.page(a, names)
	if truth(a.get("compound")) {
		in.clusters = map[string]int{}
	}
}

func (in *interpreter) page(a attrs, n names) {
	d, page := in.d, &in.d.Page
	if dpi, given := in.number(cmp.Or(a.find("dpi"), a.find("resolution")), 1); given {
		d.DPI = dpi
	}
	if size, given := in.pair(a.find("size"), inch); given {
		d.MaxSize, page.Enlarge = size, strings.Contains(a.get("size"), "!")
	}
	if pad, given := in.pair(a.find("pad"), inch); given {
		page.Pad, page.HasPad = pad, true
	}
	if margin, given := in.pair(a.find("margin"), inch); given {
		page.Margin = margin
	}
	switch {
	case a.get("rotate") != "":
		page.Landscape = in.signed(a.find("rotate")) == 90
	case a.get("orientation") != "":
		page.Landscape = initial(a.get("orientation")) == 'l'
	case a.get("landscape") != "":
		page.Landscape = truth(a.get("landscape"))
	}
	page.EdgesOnTop = page.EdgesOnTop || a.get("outputorder") == "nodesfirst"
	page.Anchor, page.Class = cmp.Or(in.expand(a.get("id"), n), page.Anchor), cmp.Or(a.get("class"), page.Class)
	page.Stylesheet, page.ImagePath = cmp.Or(decodeEntities(a.get("stylesheet")), page.Stylesheet), cmp.Or(a.get("imagepath"), page.ImagePath)
}

// initial returns a value's first letter in lower case, which is all that Graphviz reads of some.
func initial(value string) byte {
	if value == "" {
		return 0
	}
	return value[0] | 0x20
}

func justification(a attrs) diagram.Align {
	switch initial(a.get("labeljust")) {
	case 'l':
		return diagram.AlignLeft
	case 'r':
		return diagram.AlignRight
	}
	return diagram.AlignCentre
}

func verticalSide(a attrs) diagram.VAlign {
	switch initial(a.get("labelloc")) {
	case 't':
		return diagram.AlignTop
	case 'b':
		return diagram.AlignBottom
	}
	return diagram.AlignMiddle
}
