package ipe

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/geom"
	"icconv/internal/render/mathtext"
	"icconv/internal/render/measure"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
	"icconv/internal/words"
)

// hiddenLayer holds what is invisible or folded away. No view shows it.
const hiddenLayer = "hidden"

// A painter turns a scene's elements into new objects.
type painter struct {
	d               *diagram.Diagram
	scene           *scene.Scene
	sheet           sheet
	path            scene.Postfix
	raw             bool
	shapes, texts   bytes.Buffer
	layers          []string
	crossing        map[[2]int]bool
	ofNode, ofGroup []int
	bitmaps         bytes.Buffer
	bitmapIDs       map[bitmapKey]int
	// outlined and simplified count the texts and the edges that Ipe cannot show as they are.
	outlined, simplified int
	// In an author's document, objects go on one layer, and the lines that it showed keep their LaTeX.
	onlyLayer    string
	authorsLaTeX map[string]string
}

func newPainter(d *diagram.Diagram, s *scene.Scene, raw bool) *painter {
	p := &painter{d: d, scene: s, raw: raw, sheet: sheet{defined: map[string]bool{}}, crossing: map[[2]int]bool{}, bitmapIDs: map[bitmapKey]int{},
		// A whole shift keeps grid points on Ipe's snapping grid.
		path: scene.Postfix{Origin: geom.Point{X: math.Floor(s.Box.Min.X), Y: math.Floor(s.Box.Min.Y)}, Decimals: s.Decimals}}
	p.ofNode, p.ofGroup = d.Parents()
	for _, c := range d.Crossings {
		for _, e := range c {
			p.crossing[e], p.crossing[[2]int{e[1], e[0]}] = true, true
		}
	}
	return p
}

func (p *painter) use(layer string) string {
	if layer != hiddenLayer {
		layer = cmp.Or(p.onlyLayer, layer)
	}
	if !slices.Contains(p.layers, layer) {
		p.layers = append(p.layers, layer)
	}
	return ` layer="` + words.EscapeXMLLines(layer) + `"`
}

func (p *painter) point(q geom.Point) string {
	q = q.Sub(p.path.Origin)
	return scene.Number(q.X, p.path.Decimals) + " " + scene.Number(q.Y, p.path.Decimals)
}

func (p *painter) groupID(g int) string {
	if g < 0 {
		return ""
	}
	return p.d.Groups[g].ID
}

func (p *painter) element(e *scene.Element) {
	d := p.d
	layer := [...]string{scene.Group: "groups", scene.Edge: "edges", scene.Node: "vertices", scene.Overlay: "overlays", scene.Caption: "labels"}[e.Kind]
	textLayer, owner := "labels", []string{"part", "note"}
	if e.Kind == scene.Edge && p.crossing[[2]int{int(d.Edges[e.Index].Source), int(d.Edges[e.Index].Target)}] {
		layer = "crossings"
	}
	if e.Hidden {
		layer, textLayer = hiddenLayer, hiddenLayer
	}
	switch e.Kind {
	case scene.Node:
		owner = []string{"label", e.Title}
		p.node(e, layer)
	case scene.Group:
		owner = []string{"label", e.Title}
		p.object(&p.shapes, layer, spellTag("group", e.Title, "in", p.groupID(p.ofGroup[e.Index])), withOutline(e), e.Images...)
	case scene.Edge:
		owner = []string{"edgelabel", strconv.Itoa(e.Index)}
		p.edge(e, layer)
	case scene.Caption:
		owner = []string{"part", "caption"}
		fallthrough
	default:
		p.object(&p.shapes, layer, spellTag("part", "note"), e.Marks, e.Images...)
	}
	formulas := p.formulaLines(e)
	for i := range e.Texts {
		formulas = unset(&e.Texts[i], formulas)
		p.text(&e.Texts[i], textLayer, append(owner, "role", p.roleOf(e, i)))
	}
}

// roleOf returns which of an edge's further labels a text belongs to, if any.
func (p *painter) roleOf(e *scene.Element, text int) string {
	if e.Kind != scene.Edge {
		return ""
	}
	edge := &p.d.Edges[e.Index]
	var roles []string
	if edge.Label != nil {
		roles = append(roles, "")
	}
	for k, l := range furtherLabels(edge) {
		if *l != nil {
			roles = append(roles, labelRoles[k])
		}
	}
	for k, place := range e.Labels {
		if place.Texts[0] <= text && text < place.Texts[1] && len(roles) == len(e.Labels) {
			return roles[k]
		}
	}
	return ""
}

// A formulaLine is a line of a label whose mathematics the scene has set in its own fonts.
type formulaLine struct {
	source string
	font   diagram.Font
}

func (p *painter) formulaLines(e *scene.Element) (lines []formulaLine) {
	var l *diagram.Label
	switch e.Kind {
	case scene.Node:
		l = p.d.Nodes[e.Index].Label
	case scene.Edge:
		l = p.d.Edges[e.Index].Label
	case scene.Group:
		l = p.d.Groups[e.Index].Label
	case scene.Caption:
		l = p.d.Label
	}
	if l == nil || mathtext.Set(l) == l {
		return nil
	}
	for source := range strings.SplitSeq(l.Text, "\n") {
		if mathtext.Has(source) {
			lines = append(lines, formulaLine{source, l.Font})
		}
	}
	return lines
}

// unset gives a text its source back if it shows the first of the lines, which LaTeX sets better. It returns those left.
func unset(t *scene.Text, lines []formulaLine) []formulaLine {
	var shown strings.Builder
	style := t.Spans[0].Style
	for _, span := range t.Spans {
		shown.WriteString(span.Text)
		style.Size = max(style.Size, span.Size)
	}
	if len(lines) == 0 || mathtext.Plain(lines[0].source) != shown.String() {
		return lines
	}
	font := lines[0].font
	style.Rise, style.Bold, style.Italic, style.Underline = 0, font.Bold, font.Italic, font.Underline
	t.Spans = []measure.Span{{Text: lines[0].source, Style: style}}
	return lines[1:]
}

// withOutline returns a node's or group's marks less the plates, whose white would hide what the user puts there.
// One that paints no outline gets one that cannot be seen, to select it by.
func withOutline(e *scene.Element) []scene.Mark {
	marks := slices.DeleteFunc(slices.Clone(e.Marks), func(m scene.Mark) bool { return m.Role == scene.Plate })
	if len(marks) == 0 || marks[0].Path.Bounds().Centre().Sub(e.Figure.Box.Centre()).Len() > 0.001 {
		marks = slices.Insert(marks, 0, scene.Mark{Path: shape.Rectangle(e.Figure.Box), Fill: diagram.Color{R: 255, G: 255, B: 255, A: 1, Set: true}})
	}
	return marks
}

func (p *painter) node(e *scene.Element, layer string) {
	fields := []string{"vertex", e.Title, "in", p.groupID(p.ofNode[e.Index])}
	if coords.OnGrid(p.d) {
		fields = append(fields, "x", string(p.d.Grid.AppendX(nil, e.Index)), "y", string(p.d.Grid.AppendY(nil, e.Index)), "layout", p.d.Layout)
	}
	if n := &p.d.Nodes[e.Index]; len(e.Texts) == 0 || n.Aside != nil || n.Label != nil && n.Label.Table != nil {
		// The label cannot be read back from the lines shown.
		fields = append(fields, "text", "."+n.Text())
	}
	marks := withOutline(e)
	if e.Figure.Kind != diagram.ShapePoint || len(marks)+len(e.Images) > 1 {
		p.object(&p.shapes, layer, spellTag(fields...), marks, e.Images...)
		return
	}
	diameter := e.Figure.Box.Size().W
	size := p.sheet.define("symbolsize", "dot"+scene.Number(diameter, 1), scene.Number(diameter/markDiameter, 3))
	paint := `name="mark/disk(sx)" stroke="` + p.sheet.colour(marks[0].Fill) + `"`
	if m := marks[0]; m.Pen.Color.A > 0 && m.Pen.Color != m.Fill {
		paint = `name="mark/fdisk(sfx)" stroke="` + p.sheet.colour(m.Pen.Color) + `" fill="` + p.sheet.colour(m.Fill) + `"`
	}
	p.shapes.WriteString("<use" + p.use(layer) + spellTag(fields...) + " " + paint + ` pos="` + p.point(e.Figure.Box.Centre()) + `" size="` + size + `"/>` + "\n")
}

func (p *painter) edge(e *scene.Element, layer string) {
	edge := &p.d.Edges[e.Index]
	tag := spellTag("edge", strconv.Itoa(e.Index), "from", p.d.EndID(edge.Source), "to", p.d.EndID(edge.Target), "directed", strconv.FormatBool(p.d.Directed))
	line := scene.Mark{Path: e.Course, Pen: diagram.Pen{Color: diagram.Color{R: 255, G: 255, B: 255, A: 1, Set: true}, Width: 1}}
	var bodies, heads, leaders, rules []scene.Mark
	for k, m := range e.Marks {
		switch inLabel := len(e.Labels) > 0 && k >= e.Labels[0].Marks[0]; {
		case m.Role == scene.Plate:
		case m.Role == scene.Leader:
			leaders = append(leaders, m)
		case inLabel:
			rules = append(rules, m)
		case m.Role == scene.Arrowhead:
			heads = append(heads, m)
		default:
			bodies = append(bodies, m)
		}
	}
	p.object(&p.shapes, layer, spellTag("part", "note"), leaders)
	p.object(&p.shapes, layer, spellTag("part", "rules", "edgelabel", strconv.Itoa(e.Index)), rules, e.Images...)
	if len(bodies) > 0 {
		line.Pen = bodies[0].Pen
	}
	// An edge is one path, so that it can be edited and read back.
	if len(bodies) > 1 || len(bodies) == 1 && bodies[0].Fill.A > 0 {
		p.simplified++
		line.Pen.Color, line.Pen.Width = cmp.Or(line.Pen.Color, bodies[0].Fill), cmp.Or(line.Pen.Width, 1)
		bodies = nil
	}
	if len(bodies) == 0 {
		bodies = append(bodies, line)
	}
	composed := edge.Style != nil && edge.Style.SourceArrowName+edge.Style.TargetArrowName != ""
	source, target := p.d.Arrows(edge)
	arrows := ""
	for i, arrow := range [2]diagram.Arrow{target, source} {
		if arrow == diagram.ArrowNone {
			continue
		}
		if namedArrows.NameOf(arrow) == "" || composed { // Ipe has no such head, so the parts are grouped
			p.object(&p.shapes, layer, tag, append(bodies, heads...))
			return
		}
		length := scene.Number(9*e.ArrowScale, 1)
		arrows += " " + [2]string{"arrow", "rarrow"}[i] + `="` + namedArrows.NameOf(arrow) + "/" + p.sheet.define("arrowsize", "head"+length, length) + `"`
	}
	if p.d.Dots && edge.Route == nil && edge.Source != edge.Target && edge.Source >= 0 && edge.Target >= 0 && arrows == "" {
		line.Path = shape.Line(p.d.Nodes[edge.Source].Pos, p.d.Nodes[edge.Target].Pos) // these snap to the marks
	}
	p.mark(&p.shapes, p.use(layer)+tag+arrows, &line)
}

// object writes marks and images as one thing to select.
func (p *painter) object(out *bytes.Buffer, layer, tag string, marks []scene.Mark, images ...scene.Image) {
	switch {
	case len(marks)+len(images) == 0:
	case len(marks) == 1 && len(images) == 0:
		p.mark(out, p.use(layer)+tag, &marks[0])
	default:
		out.WriteString("<group" + p.use(layer) + tag + ">\n")
		for i := range marks {
			p.mark(out, "", &marks[i])
		}
		for i := range images {
			p.image(out, &images[i])
		}
		out.WriteString("</group>\n")
	}
}

func (p *painter) mark(out *bytes.Buffer, attributes string, m *scene.Mark) {
	if m.Pen.Color.A > 0 {
		attributes += ` stroke="` + p.sheet.colour(m.Pen.Color) + `" pen="` + p.sheet.pen(m.Pen.Width) + `" join="1"`
		if m.Pen.Dash != diagram.Solid {
			attributes += ` dash="` + p.sheet.dash(m.Pen.Dash) + `"`
		}
	}
	if m.Fill.A > 0 {
		attributes += ` fill="` + p.sheet.colour(m.Fill) + `"`
	}
	if alpha := cmp.Or(m.Fill.A, m.Pen.Color.A); alpha < 255 {
		attributes += ` opacity="` + p.sheet.opacity(alpha) + `"`
		if m.Pen.Color.A == 255 {
			attributes += ` stroke-opacity="opaque"`
		}
	}
	p.path.Bytes = p.path.Bytes[:0]
	if m.Ellipse != nil {
		size := m.Ellipse.Size()
		p.path.Bytes = fmt.Appendf(p.path.Bytes, "%s 0 0 %s %s e\n", scene.Number(max(size.W/2, 0.001), 3), scene.Number(max(size.H/2, 0.001), 3), p.point(m.Ellipse.Centre()))
	} else {
		m.Path.Trace(&p.path)
	}
	out.WriteString("<path" + attributes + ">\n" + string(p.path.Bytes) + "</path>\n")
}

func (p *painter) text(t *scene.Text, layer string, owner []string) {
	first := &t.Spans[0]
	var latex, plain strings.Builder
	// TeX stops at a line longer than about 16,000 points.
	settable := t.Box().Size().W < 8000 && first.Size < 2000
	for i := range t.Spans {
		span := &t.Spans[i]
		part, ok := span.Text, true
		if written := p.authorsLaTeX[span.Text]; written != "" {
			part = written
		} else if !p.raw {
			part, ok = toLaTeX(span.Text)
		}
		plain.WriteString(span.Text)
		latex.WriteString(p.styled(part, &span.Style, first.Color))
		settable = settable && ok
	}
	if !settable {
		p.outlined++
		p.path.Bytes = p.path.Bytes[:0]
		for _, run := range p.scene.Runs(t) {
			for _, contour := range p.scene.Outlines(t, &run) {
				contour.Trace(&p.path)
			}
		}
		if len(p.path.Bytes) > 0 {
			p.texts.WriteString("<path" + p.use(layer) + spellTag(append(owner, "text", plain.String())...) + ` fill="` +
				p.sheet.colour(first.Color) + `" fillrule="wind">` + "\n" + string(p.path.Bytes) + "</path>\n")
		}
		return
	}
	place := ` transformations="translations" pos="` + p.point(t.At) + `"`
	if t.Turned {
		place = ` transformations="affine" matrix="0 1 -1 0 ` + p.point(t.At) + `" pos="0 0"`
	}
	p.texts.WriteString("<text" + p.use(layer) + spellTag(owner...) + place + ` stroke="` + p.sheet.colour(first.Color) + `" type="label" size="` +
		p.sheet.textSize(first.Size) + `" halign="` + [...]string{"center", "left", "right"}[t.Align] + `" valign="baseline">` + words.EscapeXMLLines(latex.String()) + "</text>\n")
}

func (p *painter) styled(latex string, style *measure.Style, lineColour diagram.Color) string {
	wrap := func(wanted bool, command string) {
		if wanted && latex != "" {
			latex = `\` + command + "{" + latex + "}"
		}
	}
	wrap(style.Named && style.Family.Class == measure.Sans, "textsf")
	wrap(style.Family.Class == measure.Mono, "texttt")
	wrap(style.Bold, "textbf")
	wrap(style.Italic, "textit")
	wrap(style.Underline, "underline")
	wrap(style.Rise > 0, "textsuperscript")
	wrap(style.Rise < 0, "textsubscript")
	if style.Color != lineColour {
		wrap(true, "textcolor{"+p.sheet.colour(style.Color)+"}")
	}
	return latex
}
