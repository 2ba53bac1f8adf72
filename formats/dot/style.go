package dot

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/formats/internal/naming"
)

var shapes = naming.Table[diagram.Shape]{
	{"ellipse", diagram.ShapeEllipse}, {"oval", diagram.ShapeEllipse}, {"egg", diagram.ShapeEllipse},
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
	{"Mdiamond", diagram.ShapeCutDiamond}, {"Msquare", diagram.ShapeCutSquare},
}

var arrows = naming.Table[diagram.Arrow]{
	{"none", diagram.ArrowNone}, {"normal", diagram.ArrowNormal}, {"empty", diagram.ArrowHollow},
	{"onormal", diagram.ArrowHollow}, {"vee", diagram.ArrowVee}, {"open", diagram.ArrowVee}, {"halfopen", diagram.ArrowVee},
	{"inv", diagram.ArrowInv}, {"oinv", diagram.ArrowHollowInv}, {"invempty", diagram.ArrowHollowInv},
	{"diamond", diagram.ArrowDiamond}, {"odiamond", diagram.ArrowHollowDiamond}, {"ediamond", diagram.ArrowHollowDiamond},
	{"dot", diagram.ArrowDot}, {"odot", diagram.ArrowHollowDot}, {"box", diagram.ArrowBox}, {"obox", diagram.ArrowHollowBox},
	{"tee", diagram.ArrowTee}, {"crow", diagram.ArrowCrow}, {"crowtee", diagram.ArrowCrowTee},
	{"crowodot", diagram.ArrowCrowDot}, {"teetee", diagram.ArrowTeeTee}, {"teeodot", diagram.ArrowTeeDot},
}

// colour returns the first colour of a list, or the zero colour.
func (in *interpreter) colour(a attrs, name string) diagram.Color {
	at := a.find(name)
	if at.value == "" {
		return diagram.Color{}
	}
	first := at.value
	if cut := strings.IndexAny(first, ":;"); cut >= 0 {
		first = cmp.Or(first[:cut], "black")
		in.d.NoteUnshown("colour lists and gradients")
	}
	c, ok := colors.ParseIn(a.get("colorscheme"), first[:min(len(first), 100)])
	if !ok {
		in.ignore(at, "it is not a known colour")
	}
	return c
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
	pen                        diagram.Pen
	filled, rounded, invisible bool
}

func (in *interpreter) look(a attrs, colourName string) look {
	l := look{pen: diagram.Pen{Color: in.colour(a, colourName)}}
	style := a.get("style")
	for word := range strings.FieldsFuncSeq(style[:min(len(style), 200)], func(r rune) bool { return r == ',' || r == ' ' }) {
		switch word = strings.ToLower(word); word {
		case "filled", "radial", "striped", "wedged":
			l.filled = true
		case "rounded":
			l.rounded = true
		case "invis", "invisible":
			l.invisible = true
		case "dashed":
			l.pen.Dash = diagram.Dashed
		case "dotted":
			l.pen.Dash = diagram.Dotted
		case "bold":
			l.pen.Width = 2
		case "solid":
		default:
			if width, found := strings.CutPrefix(word, "setlinewidth("); found {
				l.pen.Width, _ = in.number(attr{name: "style", value: strings.TrimSuffix(width, ")")}, 1)
			} else {
				in.d.NoteUnshown("other styles")
			}
		}
	}
	if width, given := in.number(a.find("penwidth"), 1); given {
		if l.pen.Width = width; width == 0 {
			l.pen.Color = diagram.Transparent()
		}
	}
	return l
}

var lightGrey = diagram.RGB(211, 211, 211)

func (in *interpreter) nodeStyle(a attrs, shape string) *diagram.NodeStyle {
	l := in.look(a, "color")
	style := diagram.NodeStyle{Pen: l.pen, Rounded: l.rounded || shape == "mrecord", Invisible: l.invisible, Class: a.get("class"),
		Regular: truth(a.get("regular")) || strings.HasSuffix(shape, "circle") || strings.HasSuffix(shape, "square")}
	if l.filled {
		style.Fill = cmp.Or(in.colour(a, "fillcolor"), l.pen.Color)
		if shape != "point" {
			style.Fill = cmp.Or(style.Fill, lightGrey)
		}
	}
	var found bool
	if shape == "polygon" {
		style.Shape = in.polygon(a)
	} else if style.Shape, found = shapes.Lookup(shape); !found && shape != "" {
		style.Shape = diagram.ShapeRectangle
		in.d.NoteUnshown("other shapes")
	}
	if strings.HasPrefix(shape, "double") {
		style.ExtraOutlines = 1
	} else if strings.HasPrefix(shape, "triple") {
		style.ExtraOutlines = 2
	}
	in.peripheries(a, &style)
	if margin, given := in.pair(a.find("margin"), inch); given {
		style.MarginX, style.MarginY = max(margin.W, 0.01), max(margin.H, 0.01)
	}
	return in.nodeStyles.Of(style)
}

func (in *interpreter) peripheries(a attrs, style *diagram.NodeStyle) {
	if count, given := in.number(a.find("peripheries"), 1); given {
		if style.ExtraOutlines = max(0, int(count)-1); count == 0 {
			style.Pen.Color = diagram.Transparent()
		}
	}
}

func (in *interpreter) polygon(a attrs) diagram.Shape {
	signed := func(name string) float64 {
		value, _ := strconv.ParseFloat(a.get(name), 64)
		return value
	}
	sides := cmp.Or(signed("sides"), 4)
	switch skew, distortion := signed("skew"), signed("distortion"); {
	case sides == 4 && skew != 0:
		return diagram.ShapeParallelogram
	case sides == 4 && distortion < 0:
		return diagram.ShapeTrapezium
	case sides == 4 && distortion > 0:
		return diagram.ShapeInvTrapezium
	case skew != 0 || distortion != 0 || signed("orientation") != 0 || sides > 8:
		in.d.NoteUnshown("irregular polygons")
	}
	if !(sides >= 3 && sides <= 8) {
		return diagram.ShapeEllipse
	}
	return [...]diagram.Shape{diagram.ShapeTriangle, diagram.ShapeRectangle, diagram.ShapePentagon, diagram.ShapeHexagon,
		diagram.ShapeSeptagon, diagram.ShapeOctagon}[int(sides)-3]
}

func (in *interpreter) clusterStyle(a attrs) *diagram.NodeStyle {
	l := in.look(a, "color")
	style := diagram.NodeStyle{Pen: l.pen, Rounded: l.rounded, Invisible: l.invisible, Class: a.get("class"), Fill: in.colour(a, "bgcolor")}
	if l.filled {
		style.Fill = cmp.Or(in.colour(a, "fillcolor"), l.pen.Color, style.Fill, lightGrey)
	}
	style.Pen.Color = cmp.Or(in.colour(a, "pencolor"), l.pen.Color)
	in.peripheries(a, &style)
	return in.nodeStyles.Of(style)
}

func (in *interpreter) edgeStyle(a attrs) *diagram.EdgeStyle {
	l := in.look(a, "color")
	style := diagram.EdgeStyle{Pen: l.pen, Invisible: l.invisible, Class: a.get("class")}
	atTail, atHead := false, in.d.Directed
	switch direction := strings.ToLower(a.get("dir")); direction {
	case "forward", "back", "both", "none":
		atTail, atHead = direction == "back" || direction == "both", direction == "forward" || direction == "both"
	}
	if scale, given := in.number(a.find("arrowsize"), 1); given {
		style.ArrowScale, atTail, atHead = scale, atTail && scale > 0, atHead && scale > 0
	}
	if atTail {
		style.SourceArrow = in.arrow(a.get("arrowtail"))
	}
	if atHead {
		style.TargetArrow = in.arrow(a.get("arrowhead"))
	}
	if in.d.Directed && style.TargetArrow == diagram.ArrowNormal {
		style.TargetArrow = diagram.ArrowDefault
	} else if in.d.Directed && !atHead {
		style.TargetArrow = diagram.ArrowNone
	}
	return in.edgeStyles.Of(style)
}

func (in *interpreter) arrow(name string) diagram.Arrow {
	if arrow, found := arrows.Lookup(cmp.Or(name, "normal")); found {
		return arrow
	}
	// A half or compound arrow is shown as its first whole part.
	in.d.NoteUnshown("other arrowheads")
	name = strings.TrimLeft(strings.NewReplacer("ol", "o", "or", "o", "normal", "normal").Replace(name[:min(len(name), 40)]), "lr")
	for _, entry := range arrows[1:] {
		if strings.HasPrefix(name, entry.Name) {
			return entry.Value
		}
	}
	return diagram.ArrowNormal
}
