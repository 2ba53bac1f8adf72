package markup

import (
	"cmp"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/geom"
)

// ImageScale reads the value of an image's SCALE, or of DOT's imagescale.
func ImageScale(value string) diagram.ImageScale {
	switch strings.ToLower(value) {
	case "true", "yes", "1":
		return diagram.ImageFit
	case "width":
		return diagram.ImageFillWidth
	case "height":
		return diagram.ImageFillHeight
	case "both":
		return diagram.ImageFill
	}
	return diagram.ImageNatural
}

func (e *element) minSize() geom.Size {
	return geom.Size{W: e.number("width", 0), H: e.number("height", 0)}
}

func (e *element) hasStyle(word string) bool {
	return strings.Contains(strings.ToLower(e.get("style")), word)
}

func (e *element) valign() diagram.VAlign {
	switch strings.ToLower(e.get("valign")) {
	case "top":
		return diagram.AlignTop
	case "bottom":
		return diagram.AlignBottom
	}
	return diagram.AlignMiddle
}

// bands reads a list of colours.
func (r *Reader) bands(e *element, name string) []diagram.Band {
	bands, ok := colors.ParseList(r.Scheme, e.get(name))
	if !ok {
		r.UnknownColor = cmp.Or(r.UnknownColor, e.get(name))
	}
	return bands
}

func (r *Reader) colour(e *element, name string) diagram.Color {
	if bands := r.bands(e, name); len(bands) > 0 {
		return bands[0].Color
	}
	return diagram.Color{}
}

// sideLetters are in the order of the bits of [diagram.Sides].
const sideLetters = "ltrb"

func (r *Reader) frame(e *element) diagram.Frame {
	frame := diagram.Frame{Invisible: e.hasStyle("invis"), FixedSize: strings.EqualFold(e.get("fixedsize"), "true"), Anchor: r.expand(e.get("id"))}
	if e.hasStyle("dashed") {
		frame.Dash = diagram.Dashed
	} else if e.hasStyle("dotted") {
		frame.Dash = diagram.Dotted
	}
	if sides := strings.ToLower(e.get("sides")); strings.ContainsAny(sides, sideLetters) {
		for bit, letter := range sideLetters {
			if !strings.ContainsRune(sides, letter) {
				frame.Open |= 1 << bit
			}
		}
	}
	if bands := r.bands(e, "bgcolor"); len(bands) > 1 {
		angle, _ := strconv.ParseInt(e.get("gradientangle"), 10, 16) // 0 if it is no number
		frame.Blend = &diagram.Blend{Bands: bands, Angle: float64(angle)}
		if e.hasStyle("radial") {
			frame.Blend.Kind = diagram.Radial
		}
	}
	return frame
}

// link returns the element's own link, with what it lacks taken from outer, or nil.
func (r *Reader) link(e *element, outer diagram.Link) *diagram.Link {
	link := diagram.Link{URL: r.expand(e.get("href")), Tooltip: r.expand(cmp.Or(e.get("tooltip"), e.get("title"))), Target: r.expand(e.get("target"))}
	if link.URL == "" && link.Tooltip == "" {
		return nil
	}
	return &diagram.Link{URL: cmp.Or(link.URL, outer.URL), Tooltip: link.Tooltip, Target: cmp.Or(link.Target, outer.Target)}
}

func (r *Reader) table(e *element, font diagram.Font) *diagram.Table {
	table := &diagram.Table{Border: e.number("border", 1), Spacing: e.number("cellspacing", 2), Stroke: r.colour(e, "color"),
		Fill: r.colour(e, "bgcolor"), Rounded: e.hasStyle("rounded"), MinSize: e.minSize(), Frame: r.frame(e), Port: e.get("port"),
		Link: r.link(e, r.Link), Align: e.align("align", diagram.AlignCentre), VAlign: e.valign()}
	if table.Link != nil {
		outer := r.Link
		r.Link = *table.Link
		defer func() { r.Link = outer }()
	}
	ruled := map[int]bool{} // the rows that have a rule under them
	for rows := e.children; len(rows) > 0; rows = rows[1:] {
		switch rows[0].name {
		case "tr":
			table.Rows = append(table.Rows, r.row(rows[0], e, font))
		case "hr":
			ruled[len(table.Rows)-1] = true
		default: // such as tbody
			rows = append(rows, rows[0].children...)
		}
	}
	for y, row := range table.Rows {
		for i := range row {
			row[i].RuleBelow = e.get("rows") == "*" || ruled[y+max(row[i].RowSpan, 1)-1]
			row[i].RuleRight = row[i].RuleRight || e.get("columns") == "*"
		}
	}
	return table
}

func (r *Reader) row(e, table *element, font diagram.Font) (row []diagram.Cell) {
	for _, c := range e.children {
		switch {
		case c.name == "td" || c.name == "th":
			row = append(row, r.cell(c, table, font))
		case c.name == "vr" && len(row) > 0:
			row[len(row)-1].RuleRight = true
		}
	}
	return row
}

func (r *Reader) cell(e, table *element, font diagram.Font) diagram.Cell {
	cell := diagram.Cell{Port: e.get("port"), ColSpan: int(e.number("colspan", 0)), RowSpan: int(e.number("rowspan", 0)),
		Align: e.align("align", diagram.AlignCentre), VAlign: e.valign(), SpreadLines: strings.EqualFold(e.get("align"), "text"),
		Border:  e.number("border", table.number("cellborder", table.number("border", 1))),
		Padding: e.number("cellpadding", table.number("cellpadding", 2)),
		Stroke:  cmp.Or(r.colour(e, "color"), r.colour(table, "color")), Fill: r.colour(e, "bgcolor"), MinSize: e.minSize(),
		Frame: r.frame(e), Rounded: e.hasStyle("rounded"), Link: r.link(e, r.Link)}
	cell.Label, cell.Image = r.content(e, r.styled(e, font), e.align("balign", diagram.AlignCentre))
	if cell.Image != nil && (cell.Label.Text != "" || cell.Label.Table != nil) {
		cell.Label, cell.Image = withImage(cell.Label, cell.Image), nil
	}
	return cell
}

// withImage returns a label that shows an image above another label. Graphviz refuses the two together.
func withImage(l diagram.Label, image *diagram.Image) diagram.Label {
	return diagram.Label{Text: l.Text, Table: &diagram.Table{Rows: [][]diagram.Cell{{{Image: image}}, {{Label: l}}}}}
}
