package dot

import (
	"cmp"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/naming"
	"icconv/geom"
	"icconv/internal/render/shape"
)

var shapes = naming.Table[diagram.Shape]{
	{"ellipse", diagram.ShapeEllipse}, {"oval", diagram.ShapeEllipse}, {"egg", diagram.ShapeEgg},
	{"circle", diagram.ShapeEllipse}, {"doublecircle", diagram.ShapeEllipse}, {"Mcircle", diagram.ShapeEllipse},
	{"box", diagram.ShapeRectangle}, {"rect", diagram.ShapeRectangle}, {"rectangle", diagram.ShapeRectangle},
	{"square", diagram.ShapeRectangle}, {"record", diagram.ShapeRectangle}, {"Mrecord", diagram.ShapeRectangle},
	{"none", diagram.ShapeNone}, {"plaintext", diagram.ShapeNone}, {"plain", diagram.ShapeNone},
	{"point", diagram.ShapePoint}, {"diamond", diagram.ShapeDiamond}, {"triangle", diagram.ShapeTriangle},
	{"invtriangle", diagram.ShapeInvTriangle}, {"trapezium", diagram.ShapeTrapezium},
	{"invtrapezium", diagram.ShapeInvTrapezium}, {"parallelogram", diagram.ShapeParallelogram},
	{"house", diagram.ShapeHouse}, {"invhouse", diagram.ShapeInvHouse}, {"pentagon", diagram.ShapePentagon},
	{"hexagon", diagram.ShapeHexagon}, {"septagon", diagram.ShapeSeptagon}, {"octagon", diagram.ShapeOctagon},
	{"doubleoctagon", diagram.ShapeOctagon}, {"tripleoctagon", diagram.ShapeOctagon}, {"star", diagram.ShapeStar},
	{"cylinder", diagram.ShapeCylinder}, {"note", diagram.ShapeNote}, {"tab", diagram.ShapeTab},
	{"folder", diagram.ShapeFolder}, {"box3d", diagram.ShapeBox3D}, {"component", diagram.ShapeComponent},
	{"underline", diagram.ShapeUnderline}, {"rarrow", diagram.ShapeRightArrow}, {"larrow", diagram.ShapeLeftArrow},
	{"Mdiamond", diagram.ShapeCutDiamond}, {"Msquare", diagram.ShapeCutSquare}, {"polygon", diagram.ShapePolygon},
	{"promoter", diagram.ShapePromoter}, {"cds", diagram.ShapeCDS}, {"terminator", diagram.ShapeTerminator}, {"utr", diagram.ShapeUTR},
	{"primersite", diagram.ShapePrimerSite}, {"restrictionsite", diagram.ShapeRestrictionSite},
	{"fivepoverhang", diagram.ShapeFivePrimeOverhang}, {"threepoverhang", diagram.ShapeThreePrimeOverhang},
	{"noverhang", diagram.ShapeNoOverhang}, {"assembly", diagram.ShapeAssembly}, {"signature", diagram.ShapeSignature},
	{"insulator", diagram.ShapeInsulator}, {"ribosite", diagram.ShapeRibosite}, {"rnastab", diagram.ShapeRNAStability},
	{"proteasesite", diagram.ShapeProteaseSite}, {"proteinstab", diagram.ShapeProteinStability},
	{"rpromoter", diagram.ShapeRightPromoter}, {"lpromoter", diagram.ShapeLeftPromoter}, {"custom", diagram.ShapeRectangle},
}

var arrows = naming.Table[diagram.Arrow]{
	{"none", diagram.ArrowNone}, {"normal", diagram.ArrowNormal}, {"empty", diagram.ArrowHollow},
	{"onormal", diagram.ArrowHollow}, {"vee", diagram.ArrowVee}, {"open", diagram.ArrowVee},
	{"inv", diagram.ArrowInv}, {"oinv", diagram.ArrowHollowInv}, {"invempty", diagram.ArrowHollowInv},
	{"diamond", diagram.ArrowDiamond}, {"odiamond", diagram.ArrowHollowDiamond}, {"ediamond", diagram.ArrowHollowDiamond},
	{"dot", diagram.ArrowDot}, {"odot", diagram.ArrowHollowDot}, {"box", diagram.ArrowBox}, {"obox", diagram.ArrowHollowBox},
	{"tee", diagram.ArrowTee}, {"crow", diagram.ArrowCrow}, {"crowtee", diagram.ArrowCrowTee},
	{"crowodot", diagram.ArrowCrowDot}, {"teetee", diagram.ArrowTeeTee}, {"teeodot", diagram.ArrowTeeDot},
}

// font reads the attributes that start with prefix, over a base.
func (in *interpreter) font(a attrs, prefix string, base diagram.Font) diagram.Font {
	if !slices.ContainsFunc(a, func(at attr) bool { return strings.HasPrefix(at.name, prefix) }) {
		return base
	}
	if name := a.get(prefix + "name"); name != "" {
		base.Family, base.Bold, base.Italic = splitFontName(name[:min(len(name), 200)])
	}
	if size, given := in.number(a.find(prefix+"size"), 1); given {
		base.Size = max(size, 1)
	}
	base.Color = cmp.Or(in.colour(a, prefix+"color"), base.Color)
	return base
}

// splitFontName takes the weight and slant off a name such as Helvetica-BoldOblique.
func splitFontName(name string) (family string, bold, italic bool) {
	cut := func(suffix string) bool {
		rest := len(name) - len(suffix)
		if rest <= 0 || !strings.EqualFold(name[rest:], suffix) {
			return false
		}
		name = strings.TrimRight(name[:rest], "- :,")
		return true
	}
	italic = cut("italic") || cut("oblique")
	bold = cut("bold")
	return name, bold, italic
}

// A look is what the style attribute says.
type look struct {
	pen                                            diagram.Pen // without its colour
	filled, rounded, invisible, diagonals, tapered bool
	noLine                                         bool
	blend                                          diagram.BlendKind // of a list of colours in the fill
}

func (in *interpreter) look(a attrs) (l look) {
	style := a.find("style")
	for word := range strings.FieldsFuncSeq(style.value[:min(len(style.value), 200)], func(r rune) bool { return r == ',' || r <= ' ' }) {
		switch word = strings.ToLower(word); word {
		case "filled":
			l.filled = true
		case "radial":
			l.filled, l.blend = true, diagram.Radial
		case "striped":
			l.filled, l.blend = true, diagram.Striped
		case "wedged":
			l.filled, l.blend = true, diagram.Wedged
		case "rounded":
			l.rounded = true
		case "diagonals":
			l.diagonals = true
		case "tapered":
			l.tapered = true
		case "invis", "invisible":
			l.invisible = true
		case "dashed":
			l.pen.Dash = diagram.Dashed
		case "dotted":
			l.pen.Dash = diagram.Dotted
		case "solid":
			l.pen.Dash = diagram.Solid
		case "bold":
			l.pen.Width = 2
		default:
			if width, found := strings.CutPrefix(word, "setlinewidth("); found {
				l.pen.Width, _ = in.number(attr{name: "style", value: strings.TrimSuffix(width, ")"), line: style.line}, 1)
			} else {
				in.d.NoteUnshown("other styles")
			}
		}
	}
	if width, given := in.number(a.find("penwidth"), 1); given {
		l.pen.Width, l.noLine = width, width == 0
	}
	return l
}

func (l *look) penIn(colour diagram.Color) diagram.Pen {
	pen := l.pen
	pen.Color = colour
	if l.noLine {
		pen.Color = diagram.Transparent()
	}
	return pen
}

var lightGrey = diagram.RGB(211, 211, 211)

func (in *interpreter) nodeStyle(a attrs, shape string) *diagram.NodeStyle {
	l := in.look(a)
	style := diagram.NodeStyle{Shape: in.shape(a), Pen: l.penIn(in.colour(a, "color")), Invisible: l.invisible, Class: a.get("class"),
		Rounded: l.rounded || shape == "mrecord", Diagonals: l.diagonals || shape == "mcircle",
		Regular: truth(a.get("regular")) || strings.HasSuffix(shape, "circle") || strings.HasSuffix(shape, "square")}
	if l.filled || shape == "point" {
		fill := in.fill(a, l.blend, "fillcolor", "color")
		style.Fill, style.Blend = fill.colour, fill.blend
		if shape != "point" {
			style.Fill = cmp.Or(style.Fill, lightGrey)
		}
	}
	if margin, given := in.pair(a.find("margin"), inch); given || shape == "plain" {
		margin = statedMargin(margin)
		style.MarginX, style.MarginY = margin.W, margin.H
	}
	if isRecordShape(shape) { // Graphviz neither turns a record nor counts its outlines
		style.Regular = false
		return in.nodeStyles.Of(style)
	}
	style.Polygon.Orientation = in.signed(a.find("orientation"))
	if shape == "polygon" {
		if sides, given := in.number(a.find("sides"), 1); given {
			style.Polygon.Sides = max(int(sides), 1)
		}
		style.Polygon.Skew, style.Polygon.Distortion = in.signed(a.find("skew")), in.signed(a.find("distortion"))
	}
	if strings.HasPrefix(shape, "double") {
		style.ExtraOutlines = 1
	} else if strings.HasPrefix(shape, "triple") {
		style.ExtraOutlines = 2
	}
	in.peripheries(a, &style)
	return in.nodeStyles.Of(style)
}

// statedMargin keeps a margin of 0 from meaning the default.
func statedMargin(margin geom.Size) geom.Size {
	const least = 0.01
	return geom.Size{W: max(margin.W, least), H: max(margin.H, least)}
}

func (in *interpreter) shape(a attrs) diagram.Shape {
	name := a.find("shape")
	shape, found := shapes.Lookup(name.value)
	switch {
	case found:
		return shape
	case name.value != "":
		in.ignore(name, "it is not a known shape, so a box stands for it")
		return diagram.ShapeRectangle
	case a.get("shapefile") != "":
		return diagram.ShapeRectangle
	}
	return diagram.ShapeDefault
}

func (in *interpreter) peripheries(a attrs, style *diagram.NodeStyle) {
	count, given := in.number(a.find("peripheries"), 1)
	if !given {
		return
	}
	style.ExtraOutlines = max(0, int(count)-1)
	if count < 1 {
		style.Pen.Color = diagram.Transparent()
	} else if style.Shape == diagram.ShapeNone {
		style.Shape = diagram.ShapeRectangle
	}
}

func (in *interpreter) clusterStyle(a attrs) *diagram.NodeStyle {
	l := in.look(a)
	fill := in.fill(a, l.blend, "bgcolor")
	if l.filled {
		fill = cmp.Or(in.fill(a, l.blend, "fillcolor", "color"), fill, paint{colour: lightGrey})
	}
	style := diagram.NodeStyle{Pen: l.penIn(cmp.Or(in.colour(a, "pencolor"), in.colour(a, "color"))), Fill: fill.colour, Blend: fill.blend,
		Rounded: l.rounded, Invisible: l.invisible, Class: a.get("class")}
	in.peripheries(a, &style)
	return in.nodeStyles.Of(style)
}

func (in *interpreter) edgeStyle(a attrs) *diagram.EdgeStyle {
	l, kind := in.look(a), diagram.Parallel
	if strings.Contains(a.get("color"), ";") {
		kind = diagram.Striped
	}
	line := in.paint(a, "color", kind)
	unclipped := func(name string) bool { return a.get(name) != "" && !truth(a.get(name)) }
	style := diagram.EdgeStyle{Pen: l.penIn(line.colour), Blend: line.blend, ArrowFill: in.colour(a, "fillcolor"), Invisible: l.invisible,
		Class: a.get("class"), Leader: truth(a.get("decorate")), SourceUnclipped: unclipped("tailclip"), TargetUnclipped: unclipped("headclip")}
	if l.noLine { // the arrowheads still show
		style.Blend, style.ArrowFill = nil, cmp.Or(style.ArrowFill, line.colour, diagram.RGB(0, 0, 0))
	}
	atTail, atHead := false, in.d.Directed
	switch direction := strings.ToLower(a.get("dir")); direction {
	case "forward", "back", "both", "none":
		atTail, atHead = direction == "back" || direction == "both", direction == "forward" || direction == "both"
	}
	if l.tapered {
		style.Tapered, style.Taper = true, [2]bool{atTail, atHead}
	}
	if scale, given := in.number(a.find("arrowsize"), 1); given {
		style.ArrowScale, atTail, atHead = scale, atTail && scale > 0, atHead && scale > 0
	}
	if atTail {
		style.SourceArrow, style.SourceArrowName = in.arrow(a.find("arrowtail"))
	}
	if atHead {
		style.TargetArrow, style.TargetArrowName = in.arrow(a.find("arrowhead"))
	}
	if in.d.Directed && style.TargetArrow == diagram.ArrowNormal {
		style.TargetArrow = diagram.ArrowDefault
	} else if in.d.Directed && !atHead {
		style.TargetArrow = diagram.ArrowNone
	}
	in.endLabelPlace(a, &style)
	return in.edgeStyles.Of(style)
}

func (in *interpreter) endLabelPlace(a attrs, style *diagram.EdgeStyle) {
	const usualDistance, usualAngle, leastDistance = 10, -25, 0.01
	distance, hasDistance := in.number(a.find("labeldistance"), usualDistance)
	hasAngle := a.get("labelangle") != ""
	if !hasDistance && !hasAngle {
		return
	}
	style.EndLabelDistance, style.EndLabelAngle = usualDistance, usualAngle
	if hasDistance {
		style.EndLabelDistance = max(distance, leastDistance)
	}
	if hasAngle {
		style.EndLabelAngle = in.signed(a.find("labelangle"))
	}
}

// arrow returns the arrow of that name, or else the name and the arrow that is most like its first shape.
func (in *interpreter) arrow(a attr) (arrow diagram.Arrow, name string) {
	if arrow, found := arrows.Lookup(cmp.Or(a.value, "normal")); found {
		return arrow, ""
	}
	name = strings.ToLower(a.value)
	if _, known := shape.NamedArrow(name); !known {
		in.ignore(a, "it is not a known arrow")
		return diagram.ArrowNormal, ""
	}
	arrow, earliest := diagram.ArrowNormal, len(name)
	for _, entry := range arrows {
		if at := strings.Index(name, entry.Name); at >= 0 && at < earliest && entry.Value != diagram.ArrowNone {
			arrow, earliest = entry.Value, at
		}
	}
	return arrow, name
}
