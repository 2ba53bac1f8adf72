package dot

import (
	"cmp"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/geom"
	"icconv/internal/input/safeurl"
)

func (l *list) addColour(name string, c diagram.Color) {
	if c.Set {
		l.add(name, colors.Hex(c))
	}
}

func (l *list) addPositive(name string, value float64) {
	if value > 0 {
		l.add(name, number(value))
	}
}

func (l *list) addIf(condition bool, name, value string) {
	if condition {
		l.add(name, value)
	}
}

func (l *list) addFont(prefix string, font diagram.Font) {
	l.add(prefix+"name", font.Family)
	l.addPositive(prefix+"size", font.Size)
	l.addColour(prefix+"color", font.Color)
}

// addLink takes the prefix, such as "head", of the part that has the link.
func (e *encoder) addLink(l *list, prefix string, link *diagram.Link) {
	if link == nil {
		return
	}
	if safeurl.Allowed(link.URL) {
		l.add(prefix+"URL", strings.ReplaceAll(link.URL, `\`, "%5C"))
	} else {
		e.scripts++
	}
	l.add(prefix+"tooltip", escapeText(link.Tooltip))
	l.add(prefix+"target", link.Target)
}

func (l *list) addNonZero(name string, value float64) { l.addIf(value != 0, name, number(value)) }

func (l *list) addPair(name string, size geom.Size) {
	l.add(name, number(size.W/inch)+","+number(size.H/inch))
}

// addPaint writes a list of colours if there is one, and else the plain colour.
func (l *list) addPaint(name string, plain diagram.Color, blend *diagram.Blend) {
	if blend == nil {
		l.addColour(name, plain)
		return
	}
	l.add(name, colors.SpellList(blend.Bands))
	l.addNonZero("gradientangle", blend.Angle)
}

// addStyle writes the words that hold, and the pen's width and dashes.
func (l *list) addStyle(pen diagram.Pen, words map[string]bool) {
	words["dotted"], words["dashed"] = pen.Dash == diagram.Dotted, pen.Dash == diagram.Dashed || pen.Dash == diagram.DashDotted
	var held []string
	for _, word := range [...]string{"filled", "radial", "striped", "wedged", "rounded", "diagonals", "tapered", "invis", "dotted", "dashed"} {
		if words[word] {
			held = append(held, word)
		}
	}
	l.addPositive("penwidth", pen.Width)
	l.add("style", strings.Join(held, ","))
}

func (l *list) addBox(style *diagram.NodeStyle) {
	if style == nil {
		return
	}
	blend := valueOf(style.Blend).Kind
	l.addColour("color", style.Pen.Color)
	l.addStyle(style.Pen, map[string]bool{"filled": style.Fill.Set && blend == diagram.Linear, "radial": blend == diagram.Radial,
		"striped": blend == diagram.Striped, "wedged": blend == diagram.Wedged,
		"rounded": style.Rounded, "diagonals": style.Diagonals, "invis": style.Invisible})
	l.add("class", style.Class)
	l.addPaint("fillcolor", style.Fill, style.Blend)
	l.addIf(style.ExtraOutlines > 0, "peripheries", strconv.Itoa(style.ExtraOutlines+1))
}

func (l *list) addPolygon(polygon diagram.Polygon) {
	l.addNonZero("sides", float64(polygon.Sides))
	l.addNonZero("skew", polygon.Skew)
	l.addNonZero("distortion", polygon.Distortion)
	l.addNonZero("orientation", polygon.Orientation)
}

func (e *encoder) addImage(l *list, image *diagram.Image) {
	if image == nil {
		return
	}
	if image.Name == "" {
		e.unnamedImages++
		return
	}
	l.add("image", image.Name)
	l.add("imagescale", [...]string{diagram.ImageFit: "true", diagram.ImageFillWidth: "width", diagram.ImageFillHeight: "height", diagram.ImageFill: "both"}[image.Scale])
	for name, position := range imagePositions { // at most one matches
		l.addIf(position == image.Position && position != diagram.CompassAny, "imagepos", name)
	}
}

var sideNames = [...]string{diagram.AlignLeft: "l", diagram.AlignRight: "r"}

func (l *list) addPage(page *diagram.Page) {
	if page.HasPad {
		l.addPair("pad", page.Pad)
	}
	if page.Margin != (geom.Size{}) {
		l.addPair("margin", page.Margin)
	}
	l.addIf(page.Landscape, "rotate", "90")
	l.addIf(page.EdgesOnTop, "outputorder", "nodesfirst")
	l.add("labeljust", sideNames[page.CaptionAlign])
	l.add("id", escapeText(page.Anchor))
	l.add("class", page.Class)
	l.add("imagepath", page.ImagePath)
	l.addIf(safeurl.Allowed(page.Stylesheet), "stylesheet", page.Stylesheet)
}

func (e *encoder) graphLook() (l list) {
	d := e.d
	l.addLabel("label", d.Label)
	if d.Label != nil {
		l.addFont("font", d.Label.Font)
		l.addIf(d.LabelOnTop, "labelloc", "t")
	}
	l.addIf(d.Flow != diagram.Down, "rankdir", [...]string{diagram.Down: "TB", diagram.Right: "LR", diagram.Up: "BT", diagram.Left: "RL"}[d.Flow])
	l.addPaint("bgcolor", d.Background, d.Page.Blend)
	l.addIf(valueOf(d.Page.Blend).Kind == diagram.Radial, "style", "radial")
	l.addPage(&d.Page)
	l.addPositive("dpi", d.DPI)
	size := number(d.MaxSize.W/inch) + "," + number(d.MaxSize.H/inch)
	if d.Page.Enlarge {
		size += "!"
	}
	l.addIf(d.MaxSize.W > 0, "size", size)
	l.addIf(len(d.Groups) > 0, "compound", "true")
	e.addLink(&l, "", d.Link)
	return l
}

func (e *encoder) nodeLook(n *diagram.Node) (l list) {
	label, shape := n.Label, ""
	if n.Style != nil {
		shape = shapes.NameOf(n.Style.Shape)
		l.addIf(n.Style.Regular, "regular", "true")
		l.addPolygon(n.Style.Polygon)
		if n.Style.MarginX > 0 && n.Style.MarginY > 0 {
			l.addPair("margin", geom.Size{W: n.Style.MarginX, H: n.Style.MarginY})
		}
	}
	switch {
	case e.d.Dots:
		shape = "point"
		if label != nil && label.At != nil {
			l.add("xlabel", escapeText(n.Text()))
			e.addPlace(&l, "xlp", label)
		}
		l.addIf(n.Text() != n.ID, "label", escapeText(n.Text()))
	case label == nil:
		l.addIf(escapeText(n.ID) != n.ID, "label", escapeText(n.ID))
	case label.Table != nil && label.Table.Record:
		shape = "record"
		l.add("label", spellRecord(label.Table, e.d.Flow == diagram.Down || e.d.Flow == diagram.Up))
	case n.Aside == nil && (label.Side != diagram.Inside || label.At != nil && !n.Box().Contains(*label.At)):
		l = append(l, `label=""`)
		l.addLabel("xlabel", label)
		e.addPlace(&l, "xlp", label)
	default:
		l.addLabel("label", label)
	}
	if label != nil {
		l.addFont("font", label.Font)
		l.add("labelloc", [...]string{diagram.AlignTop: "t", diagram.AlignBottom: "b"}[label.VAlign])
	}
	l.add("id", escapeText(n.Anchor))
	e.addImage(&l, n.Image)
	if !e.d.Dots {
		l.addLabel("xlabel", n.Aside)
	}
	l.add("shape", shape)
	l.addBox(n.Style)
	l.addIf(n.FixedSize, "fixedsize", "shape")
	if n.FixedSize && e.scene == nil {
		l.addPositive("width", n.Size.W/inch)
		l.addPositive("height", n.Size.H/inch)
	}
	e.addLink(&l, "", n.Link)
	return l
}

func (e *encoder) groupLook(g *diagram.Group) (l list) {
	l.addLabel("label", g.Label)
	if g.Label != nil {
		l.addFont("font", g.Label.Font)
		l.add("labeljust", sideNames[g.TitleAlign])
		l.addIf(g.TitleBelow, "labelloc", "b")
	}
	l.addBox(g.Style)
	l.add("id", escapeText(g.Anchor))
	l.addIf(g.HasMargin, "margin", number(g.Margin))
	e.addLink(&l, "", g.Link)
	return l
}

func (e *encoder) edgeLook(edge *diagram.Edge, extra *diagram.EdgeExtra) (l list) {
	l.addLabel("label", edge.Label)
	if edge.Label != nil {
		l.addFont("font", edge.Label.Font)
	}
	l.addLabel("taillabel", extra.SourceLabel)
	l.addLabel("headlabel", extra.TargetLabel)
	l.addLabel("xlabel", extra.Aside)
	l.add("id", cmp.Or(extra.ID, escapeText(extra.Anchor)))
	e.addLink(&l, "label", extra.LabelLink)
	e.addLink(&l, "tail", extra.SourceLink)
	e.addLink(&l, "head", extra.TargetLink)
	e.addLink(&l, "", extra.Link)
	style := valueOf(edge.Style)
	l.addLine(&style)
	source, target := e.d.Arrows(edge)
	atTail, atHead := source != diagram.ArrowNone, target != diagram.ArrowNone
	l.addIf(atTail && atHead, "dir", "both")
	l.addIf(atTail && !atHead, "dir", "back")
	l.addIf(!atTail && atHead && !e.d.Directed, "dir", "forward")
	l.addIf(!atTail && !atHead && e.d.Directed, "dir", "none")
	tail, head := cmp.Or(style.SourceArrowName, arrows.NameOf(source)), cmp.Or(style.TargetArrowName, arrows.NameOf(target))
	l.addIf(atTail && tail != "normal", "arrowtail", tail)
	l.addIf(atHead && head != "normal", "arrowhead", head)
	return l
}

func (l *list) addLine(style *diagram.EdgeStyle) {
	l.addPaint("color", style.Pen.Color, style.Blend)
	l.addStyle(style.Pen, map[string]bool{"tapered": style.Tapered, "invis": style.Invisible})
	l.add("class", style.Class)
	l.addPositive("arrowsize", style.ArrowScale)
	l.addColour("fillcolor", style.ArrowFill)
	l.addIf(style.Leader, "decorate", "true")
	l.addIf(style.SourceUnclipped, "tailclip", "false")
	l.addIf(style.TargetUnclipped, "headclip", "false")
	if style.EndLabelDistance > 0 {
		const distanceUnit = 10 // points
		l.add("labeldistance", number(style.EndLabelDistance/distanceUnit))
		l.add("labelangle", number(style.EndLabelAngle))
	}
}
