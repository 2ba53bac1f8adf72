package dot

import (
	"cmp"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/markup"
	"icconv/geom"
	"icconv/internal/render/measure"
)

// Graphviz's sizes for nodes.
const (
	usualWidth  = 0.75 * inch
	usualHeight = 0.5 * inch
	usualPoint  = 0.05 * inch
	leastSide   = 0.01 * inch
)

func (in *interpreter) node(source node) diagram.Node {
	a := source.attrs
	n := diagram.Node{ID: source.name, Size: geom.Size{W: usualWidth, H: usualHeight}}
	if len(a) == 0 && !strings.ContainsAny(n.ID, `\&`) {
		return n
	}
	if pos := a.find("pos"); pos.value != "" {
		n.Exact = in.position(pos)
		n.Pinned = n.Exact != nil && (strings.HasSuffix(pos.value, "!") || truth(a.get("pin")))
	}
	shape := strings.ToLower(a.get("shape"))
	n.Style = in.nodeStyle(a, shape)
	in.size(&n, a, shape)

	names, font := names{graph: in.d.Name, node: n.ID}, in.font(a, "font", diagram.Font{})
	text, side := a.find("label"), verticalSide(a)
	if text.name == "" || text.value == `\N` && !text.html {
		text = attr{name: "label", value: n.ID} // Graphviz shows even an HTML-like name as it is spelled
	}
	if isRecordShape(shape) && !(text.html && holdsTable(text.value)) {
		n.Label = in.record(a, text, font, names)
	} else if text.value != n.ID || text.html || font != (diagram.Font{}) || side != diagram.AlignMiddle || strings.ContainsAny(n.ID, `\&`) {
		n.Label = cmp.Or(in.labelFrom(a, text, font, names), &diagram.Label{})
		n.Label.VAlign = side
	}
	names.label = n.Text()
	n.Aside = in.label(a, "xlabel", font, names, a.get("xlp"))
	n.Link, n.Anchor = in.link(a, "", nil, names), in.expand(a.get("id"), names)
	n.Image, n.Wishes = in.image(a), in.nodeWishes(a)
	return n
}

func isRecordShape(shape string) bool { return shape == "record" || shape == "mrecord" }

func (in *interpreter) size(n *diagram.Node, a attrs, shape string) {
	width, givenWidth := in.number(a.find("width"), inch)
	height, givenHeight := in.number(a.find("height"), inch)
	square := func(side float64) geom.Size { return geom.Size{W: max(side, leastSide), H: max(side, leastSide)} }
	switch given := givenWidth || givenHeight; {
	case shape == "plain":
		n.Size = square(0)
	case shape == "point" && givenWidth && givenHeight:
		n.Size = square(min(width, height))
	case shape == "point" && !given:
		n.Size = square(usualPoint)
	case given && (shape == "point" || valueOf(n.Style).Regular):
		n.Size = square(max(width, height))
	case valueOf(n.Style).Regular:
		n.Size = square(usualHeight)
	default:
		if givenWidth {
			n.Size.W = max(width, leastSide)
		}
		if givenHeight {
			n.Size.H = max(height, leastSide)
		}
	}
	if a.get(fixedAttr) != "" && a.get("fixedsize") == "" {
		restoreOverhang(n)
	}
	// An author's size is that of the innermost outline. One that a layout wrote holds them all.
	if n.Exact == nil || strings.HasSuffix(a.get("pos"), "!") {
		rings := ringRoom(measure.Outlines(valueOf(n.Style)))
		n.Size = geom.Size{W: n.Size.W + rings, H: n.Size.H + rings}
	}
	n.FixedSize = shape != "plain" && (truth(a.get("fixedsize")) || a.get("fixedsize") == "shape")
}

var imagePositions = map[string]diagram.Compass{"tl": diagram.NorthWest, "tc": diagram.North, "tr": diagram.NorthEast,
	"ml": diagram.West, "mc": diagram.CompassAny, "mr": diagram.East, "bl": diagram.SouthWest, "bc": diagram.South, "br": diagram.SouthEast}

func (in *interpreter) image(a attrs) *diagram.Image {
	name := cmp.Or(a.get("image"), a.get("shapefile"))
	if name == "" {
		return nil
	}
	at := a.find("imagepos")
	position, known := imagePositions[strings.ToLower(at.value)]
	if !known && at.value != "" {
		in.ignore(at, "it is not t, m or b followed by l, c or r")
	}
	return &diagram.Image{Name: name, Scale: markup.ImageScale(a.get("imagescale")), Position: position}
}
