package dot

import (
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/formats/internal/markup"
	"icconv/internal/input/safeurl"
)

var (
	textEscaper  = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", "", "&", "&amp;")
	fieldEscaper = strings.NewReplacer("{", `\{`, "}", `\}`, "|", `\|`, "<", `\<`, ">", `\>`, " ", `\ `)
)

func escapeText(text string) string { return textEscaper.Replace(text) }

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

// spellLines writes the lines of a label whose spans have no fonts of their own.
func spellLines(label *diagram.Label) string {
	var out strings.Builder
	lines := label.AllLines()
	for i, line := range lines {
		for _, span := range line.Spans {
			out.WriteString(escapeText(span.Text))
		}
		if i+1 < len(lines) || line.Align != diagram.AlignCentre {
			out.WriteString([...]string{diagram.AlignCentre: `\n`, diagram.AlignLeft: `\l`, diagram.AlignRight: `\r`}[line.Align])
		}
	}
	return out.String()
}

func (l *list) addLabel(name string, label *diagram.Label) {
	if label == nil {
		return
	}
	f := label.Font
	styled := f.Bold || f.Italic || f.Underline || f.Strike || slices.ContainsFunc(label.Lines, func(line diagram.Line) bool {
		return slices.ContainsFunc(line.Spans, func(span diagram.Span) bool { return span.Font != diagram.Font{} })
	})
	if label.Table != nil || styled && strings.TrimSpace(label.Text) != "" {
		*l = append(*l, name+"=<"+markup.Write(label)+">")
	} else {
		*l = append(*l, name+"="+quote(spellLines(label)))
	}
}

// spellRecord writes a record's fields. Braces turn the direction in which they run.
func spellRecord(t *diagram.Table, across bool) string {
	var rows []string
	for _, row := range t.Rows {
		var fields []string
		for i := range row {
			field := fieldEscaper.Replace(spellLines(&row[i].Label))
			if inner := row[i].Label.Table; inner != nil {
				field = "{" + spellRecord(inner, len(t.Rows) > 1 && len(row) == 1) + "}"
			} else if row[i].Port != "" {
				field = "<" + fieldEscaper.Replace(escapeText(row[i].Port)) + "> " + field
			}
			fields = append(fields, field)
		}
		text := strings.Join(fields, "|")
		if len(t.Rows) > 1 && len(row) > 1 {
			text = "{" + text + "}"
		}
		rows = append(rows, text)
	}
	if across == (len(t.Rows) > 1) {
		return "{" + strings.Join(rows, "|") + "}"
	}
	return strings.Join(rows, "|")
}

func (e *encoder) addLink(l *list, link *diagram.Link) {
	if link == nil {
		return
	}
	if safeurl.Allowed(link.URL) {
		l.add("URL", strings.ReplaceAll(link.URL, `\`, "%5C"))
	} else {
		e.scripts++
	}
	l.add("tooltip", escapeText(link.Tooltip))
	l.add("target", link.Target)
}

func (l *list) addPen(pen diagram.Pen, class string, filled, rounded, invisible bool) {
	l.addColour("color", pen.Color)
	l.addPositive("penwidth", pen.Width)
	var words []string
	for i, on := range [...]bool{filled, rounded, invisible, pen.Dash == diagram.Dotted, pen.Dash == diagram.Dashed || pen.Dash == diagram.DashDotted} {
		if on {
			words = append(words, [...]string{"filled", "rounded", "invis", "dotted", "dashed"}[i])
		}
	}
	l.add("style", strings.Join(words, ","))
	l.add("class", class)
}

func (l *list) addBox(style *diagram.NodeStyle) {
	if style != nil {
		l.addPen(style.Pen, style.Class, style.Fill.Set, style.Rounded, style.Invisible)
		l.addColour("fillcolor", style.Fill)
		l.addIf(style.ExtraOutlines > 0, "peripheries", strconv.Itoa(style.ExtraOutlines+1))
	}
}

func (e *encoder) graphLook() (l list) {
	d := e.d
	if l.addLabel("label", d.Label); d.Label != nil {
		l.addFont("font", d.Label.Font)
		l.addIf(d.LabelOnTop, "labelloc", "t")
	}
	l.addIf(d.Flow != diagram.Down, "rankdir", [...]string{diagram.Down: "TB", diagram.Right: "LR", diagram.Up: "BT", diagram.Left: "RL"}[d.Flow])
	l.addColour("bgcolor", d.Background)
	l.addPositive("dpi", d.DPI)
	l.addIf(d.MaxSize.W > 0, "size", number(d.MaxSize.W/inch)+","+number(d.MaxSize.H/inch))
	l.addIf(len(d.Groups) > 0, "compound", "true")
	e.addLink(&l, d.Link)
	return l
}

func (e *encoder) nodeLook(n *diagram.Node) (l list) {
	label, shape := n.Label, ""
	if n.Style != nil {
		shape = shapes.NameOf(n.Style.Shape)
		l.addIf(n.Style.Regular, "regular", "true")
	}
	switch {
	case e.d.Dots:
		if shape = "point"; label != nil && label.At != nil {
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
	}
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
	e.addLink(&l, n.Link)
	return l
}

func (e *encoder) groupLook(g *diagram.Group) (l list) {
	if l.addLabel("label", g.Label); g.Label != nil {
		l.addFont("font", g.Label.Font)
		l.add("labeljust", [...]string{diagram.AlignLeft: "l", diagram.AlignRight: "r"}[g.TitleAlign])
		l.addIf(g.TitleBelow, "labelloc", "b")
	}
	l.addBox(g.Style)
	e.addLink(&l, g.Link)
	return l
}

func (e *encoder) edgeLook(edge *diagram.Edge, extra *diagram.EdgeExtra) (l list) {
	if l.addLabel("label", edge.Label); edge.Label != nil {
		l.addFont("font", edge.Label.Font)
	}
	l.addLabel("taillabel", extra.SourceLabel)
	l.addLabel("headlabel", extra.TargetLabel)
	l.add("id", extra.ID)
	e.addLink(&l, extra.Link)
	if style := edge.Style; style != nil {
		l.addPen(style.Pen, style.Class, false, false, style.Invisible)
		l.addPositive("arrowsize", style.ArrowScale)
	}
	source, target := e.d.Arrows(edge)
	atTail, atHead := source != diagram.ArrowNone, target != diagram.ArrowNone
	l.addIf(atTail && atHead, "dir", "both")
	l.addIf(atTail && !atHead, "dir", "back")
	l.addIf(!atTail && atHead && !e.d.Directed, "dir", "forward")
	l.addIf(!atTail && !atHead && e.d.Directed, "dir", "none")
	l.addIf(atTail && source != diagram.ArrowNormal, "arrowtail", arrows.NameOf(source))
	l.addIf(atHead && target != diagram.ArrowNormal, "arrowhead", arrows.NameOf(target))
	return l
}
