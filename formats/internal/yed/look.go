// Package yed holds what yEd's two formats, GraphML and GML, have in common: the names of shapes, arrows and pens,
// labels with markup, and how an edge's course is told by ports and bends.
package yed

import (
	"cmp"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/formats/internal/markup"
	"icconv/formats/internal/naming"
	"icconv/internal/limits"
	"icconv/internal/words"
)

// The font of a label that names none.
const (
	DefaultFamily   = "Dialog"
	DefaultFontSize = 12
)

// Shapes names yEd's shapes. Later rows give the nearest name for what yEd lacks.
var Shapes = naming.Table[diagram.Shape]{
	{"rectangle", diagram.ShapeRectangle}, {"roundrectangle", diagram.ShapeRectangle}, {"ellipse", diagram.ShapeEllipse},
	{"parallelogram", diagram.ShapeParallelogram}, {"parallelogram2", diagram.ShapeParallelogram},
	{"hexagon", diagram.ShapeHexagon}, {"triangle", diagram.ShapeTriangle}, {"triangle2", diagram.ShapeInvTriangle},
	{"rectangle3d", diagram.ShapeBox3D}, {"octagon", diagram.ShapeOctagon}, {"diamond", diagram.ShapeDiamond},
	{"trapezoid", diagram.ShapeTrapezium}, {"trapezoid2", diagram.ShapeInvTrapezium}, {"star5", diagram.ShapeStar},
	{"star6", diagram.ShapeStar}, {"star8", diagram.ShapeStar}, {"fatarrow", diagram.ShapeRightArrow}, {"fatarrow2", diagram.ShapeLeftArrow},

	{"ellipse", diagram.ShapeDefault}, {"ellipse", diagram.ShapePoint}, {"diamond", diagram.ShapeCutDiamond},
	{"hexagon", diagram.ShapePentagon}, {"octagon", diagram.ShapeSeptagon},
}

// genericShapes go by the last word of a configuration such as com.yworks.flowchart.decision.
var genericShapes = naming.Table[diagram.Shape]{
	{"decision", diagram.ShapeDiamond}, {"Gateway", diagram.ShapeDiamond}, {"relationship", diagram.ShapeDiamond},
	{"dataBase", diagram.ShapeCylinder}, {"directData", diagram.ShapeCylinder}, {"document", diagram.ShapeNote},
	{"data", diagram.ShapeParallelogram}, {"start1", diagram.ShapeEllipse}, {"start2", diagram.ShapeEllipse},
	{"Event", diagram.ShapeEllipse}, {"attribute", diagram.ShapeEllipse}, {"onPageReference", diagram.ShapeEllipse},
	{"cloud", diagram.ShapeEllipse}, {"preparation", diagram.ShapeHexagon}, {"manualOperation", diagram.ShapeInvTrapezium},
	{"offPageReference", diagram.ShapeInvHouse},
}

// Arrows names the marks at an edge's ends.
var Arrows = naming.Table[diagram.Arrow]{
	{"none", diagram.ArrowNone}, {"standard", diagram.ArrowNormal}, {"delta", diagram.ArrowNormal}, {"short", diagram.ArrowNormal},
	{"white_delta", diagram.ArrowHollow}, {"plain", diagram.ArrowVee}, {"diamond", diagram.ArrowDiamond},
	{"white_diamond", diagram.ArrowHollowDiamond}, {"circle", diagram.ArrowDot}, {"transparent_circle", diagram.ArrowHollowDot},
	{"crows_foot_optional", diagram.ArrowHollowDot}, {"t_shape", diagram.ArrowTee}, {"dash", diagram.ArrowTee},
	{"skewed_dash", diagram.ArrowTee}, {"crows_foot_one", diagram.ArrowTee}, {"crows_foot_many", diagram.ArrowCrow},
	{"crows_foot_many_mandatory", diagram.ArrowCrowTee}, {"crows_foot_many_optional", diagram.ArrowCrowDot},
	{"crows_foot_one_mandatory", diagram.ArrowTeeTee}, {"crows_foot_one_optional", diagram.ArrowTeeDot},

	{"convex", diagram.ArrowInv}, {"concave", diagram.ArrowHollowInv}, {"diamond", diagram.ArrowBox}, {"white_diamond", diagram.ArrowHollowBox},
}

// Dashes names the line patterns.
var Dashes = naming.Table[diagram.Dash]{
	{"line", diagram.Solid}, {"dashed", diagram.Dashed}, {"dotted", diagram.Dotted}, {"dashed_dotted", diagram.DashDotted},
}

// Alignments names the ways to align a label's lines.
var Alignments = naming.Table[diagram.Align]{{"center", diagram.AlignCentre}, {"left", diagram.AlignLeft}, {"right", diagram.AlignRight}}

// Outline returns the style of a node with the given shape or, for a generic node, the given configuration.
func Outline(shape, configuration string) diagram.NodeStyle {
	style := diagram.NodeStyle{Shape: diagram.ShapeRectangle}
	if known, found := Shapes.Lookup(shape); found {
		style.Shape = known
	}
	for word := range strings.SplitSeq(configuration, ".") {
		if known, found := genericShapes.Lookup(word); found {
			style.Shape = known
		}
	}
	style.Rounded = shape == "roundrectangle" || strings.HasPrefix(configuration, "ShinyPlate") || strings.HasPrefix(configuration, "Bevel") ||
		strings.HasSuffix(configuration, ".terminator") || strings.Contains(configuration, ".Activity")
	return style
}

// ShapeName returns the name of the shape that is most like style's, and whether that is a faithful one.
func ShapeName(style diagram.NodeStyle) (name string, faithful bool) {
	name = cmp.Or(Shapes.NameOf(style.Shape), "rectangle")
	shown, _ := Shapes.Lookup(name)
	if name == "rectangle" && style.Rounded {
		name = "roundrectangle"
	}
	return name, (shown == style.Shape || style.Shape <= diagram.ShapePoint) && style.ExtraOutlines == 0
}

// Configuration returns that of the generic node for a shape that only yEd's flowchart palette has, or "".
func Configuration(style diagram.NodeStyle) string {
	if style.Shape != diagram.ShapeCylinder && style.Shape != diagram.ShapeNote && style.Shape != diagram.ShapeInvHouse {
		return ""
	}
	return "com.yworks.flowchart." + genericShapes.NameOf(style.Shape)
}

// Color reads a colour. Black, the default of pens and text, may be taken as not stated.
func Color(value string, blackIsDefault bool) diagram.Color {
	const longest = 100
	if value == "" || blackIsDefault && value == "#000000" {
		return diagram.Color{}
	}
	c, _ := colors.Parse(value[:min(len(value), longest)])
	return c
}

// Hex spells a colour, with black for the default.
func Hex(c diagram.Color) string {
	if !c.Set {
		return "#000000"
	}
	return strings.ToUpper(colors.Hex(c))
}

// Length returns a pen's width or a font's size, or 0 for one that is out of range, which is noted in d.
func Length(d *diagram.Diagram, length float64) float64 {
	if length < 0 || length > limits.Length {
		d.NoteUnshown("sizes that are negative, too large or not numbers")
		return 0
	}
	return length
}

// Font returns the font that a label's attributes describe.
func Font(family string, size float64, style, color string) diagram.Font {
	if family == DefaultFamily {
		family = ""
	}
	return diagram.Font{Family: family, Size: cmp.Or(size, DefaultFontSize), Color: Color(color, true),
		Bold: strings.Contains(style, "bold"), Italic: strings.Contains(style, "italic")}
}

// FontStyle names a font's weight and slant.
func FontStyle(f diagram.Font) string {
	switch {
	case f.Bold && f.Italic:
		return "bolditalic"
	case f.Bold:
		return "bold"
	case f.Italic:
		return "italic"
	}
	return "plain"
}

const markupStart = "<html>"

func isMarkup(text string) bool {
	return len(text) >= len(markupStart) && strings.EqualFold(text[:len(markupStart)], markupStart)
}

// Label reads a label's text, which is markup if it starts with <html>. What is left out is noted in d.
func Label(d *diagram.Diagram, text, alignment string, font diagram.Font) *diagram.Label {
	l := diagram.Label{Text: text}
	l.Align, _ = Alignments.Lookup(alignment)
	if isMarkup(text) && len(text) > len(markupStart) {
		var html markup.Reader
		if marked, err := html.Label(text); err == nil {
			l = marked
		}
		for range html.Images {
			d.NoteUnshown("images in labels")
		}
	}
	l.Font = l.Font.Over(font)
	return &l
}

// Literal returns what a label must hold for yEd to show text as it is, and not as markup.
func Literal(text string) string {
	if !isMarkup(text) {
		return text
	}
	return markupStart + strings.ReplaceAll(words.EscapeXML(text), "&#xA;", "<br>")
}
