package dot

import (
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/geom"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

// A list is attributes as they are written.
type list []string

func (l *list) add(name, value string) {
	if value != "" {
		*l = append(*l, name+"="+quote(value))
	}
}

func (l list) String() string {
	if len(l) == 0 {
		return ""
	}
	return " [" + strings.Join(l, ", ") + "]"
}

// quote returns a DOT ID for text.
func quote(text string) string {
	l := lexer{text: text}
	if l.next(); l.token.kind == word && l.token.text == text && !l.token.isKeyword() {
		return text
	}
	var out strings.Builder
	out.WriteByte('"')
	backslashes := 0
	for i := 0; i <= len(text); i++ {
		// A quoted string cannot hold an odd run of backslashes before a quote, a line end or its own end.
		if backslashes%2 == 1 && (i == len(text) || text[i] == '"' || text[i] == '\n') {
			if !strings.ContainsAny(text, "<>") {
				return "<" + text + ">"
			}
			out.WriteByte('\\')
		}
		if i == len(text) {
			break
		}
		switch c := text[i]; c {
		case '"':
			out.WriteString(`\"`)
		case 0:
			out.WriteRune('\uFFFD')
		default:
			out.WriteByte(c)
		}
		if backslashes++; text[i] != '\\' {
			backslashes = 0
		} else {
			continue
		}
		if i%4000 == 3999 && i+1 < len(text) && text[i+1]&0xc0 != 0x80 { // Graphviz refuses longer runs
			out.WriteString("\\\n")
		}
	}
	return out.String() + `"`
}

func number(x float64) string { return scene.Number(x, 4) }

func spell(p geom.Point) string { return number(p.X) + "," + number(p.Y) }

// geometry spells where a diagram's parts are.
type geometry struct {
	d       *diagram.Diagram
	placed  bool
	sizes   bool
	splines map[int]string // by edge; Graphviz draws the others straight, and clips them itself
	groups  []geom.Rect
}

func newGeometry(d *diagram.Diagram, opts Options) (*geometry, error) {
	g := &geometry{d: d, placed: opts.ForMeasuring || d.Placed(), sizes: !opts.ForMeasuring, splines: map[int]string{}}
	if !g.placed || opts.ForMeasuring {
		return g, nil
	}
	s, err := scene.Open(d, opts.Fonts)
	if err != nil {
		return nil, err
	}
	g.groups = s.GroupBoxes()
	for i := range d.Edges {
		e := &d.Edges[i]
		if e.Route != nil || e.Label != nil || e.Source < 0 || e.Target < 0 ||
			e.Extra != nil && (e.Extra.SourceClip < 0 || e.Extra.TargetClip < 0 || e.Extra.SourceLabel != nil || e.Extra.TargetLabel != nil) {
			painted := s.Edge(i)
			source, target := d.Arrows(e)
			g.splines[i] = spellSpline(painted.Course, source != diagram.ArrowNone, target != diagram.ArrowNone, 10*painted.ArrowScale)
		}
	}
	return g, nil
}

// spellSpline writes a course as 3n+1 points that stop short of its arrows' tips.
func spellSpline(course shape.Path, atStart, atEnd bool, arrowLength float64) string {
	if len(course.Points) < 2 {
		return ""
	}
	points := []geom.Point{course.Points[0]}
	for i, p := range course.Points[1:] {
		if !course.Curved {
			points = append(points, course.Points[i], p)
		}
		points = append(points, p)
	}
	var fields []string
	retreat := func(prefix string, tip, step int) {
		fields = append(fields, prefix+spell(points[tip]))
		toward := tip + step
		for toward != tip+3*step && points[toward].Sub(points[tip]).Len() < 0.01 {
			toward += step
		}
		back := points[toward].Sub(points[tip]).Unit().Scale(min(arrowLength, 0.8*points[tip+3*step].Sub(points[tip]).Len()))
		for i := tip; i != toward; i += step {
			points[i] = points[i].Add(back)
		}
	}
	if atStart {
		retreat("s,", 0, 1)
	}
	if atEnd {
		retreat("e,", len(points)-1, -1)
	}
	for _, p := range points {
		fields = append(fields, spell(p))
	}
	return strings.Join(fields, " ")
}

func (l *list) addPlace(name string, label *diagram.Label) {
	if label != nil && label.At != nil {
		l.add(name, spell(*label.At))
	}
}

func (g *geometry) graph() (l list) {
	if g.placed {
		// With these, plain dot keeps the positions.
		l = list{"layout=nop2", "notranslate=true", "overlap=true", "splines=false"}
		if !g.sizes {
			l[3] = "splines=none"
		}
		if coords.OnGrid(g.d) {
			l.add(layoutAttr, g.d.Layout)
		}
	}
	return l
}

func (g *geometry) node(v int) (l list) {
	n := &g.d.Nodes[v]
	if !g.placed {
		return nil
	}
	if !g.sizes {
		return list{`pos="0,0"`}
	}
	l.add("pos", string(coords.AppendPagePoint(nil, g.d, v)))
	l.add("width", scene.Number(n.Size.W/inch, 5))
	l.add("height", scene.Number(n.Size.H/inch, 5))
	l.addPlace("xlp", n.Aside)
	if coords.OnGrid(g.d) {
		l.add(gridAttr, string(g.d.Grid.AppendY(append(g.d.Grid.AppendX(nil, v), ','), v)))
	}
	return l
}

func (g *geometry) edge(i int) (l list) {
	if l.add("pos", g.splines[i]); l == nil {
		return nil
	}
	e := &g.d.Edges[i]
	if l.addPlace("lp", e.Label); e.Extra != nil {
		l.addPlace("tail_lp", e.Extra.SourceLabel)
		l.addPlace("head_lp", e.Extra.TargetLabel)
	}
	return l
}

func (g *geometry) group(i int) (l list) {
	if g.groups != nil {
		l.add("bb", spell(g.groups[i].Min)+","+spell(g.groups[i].Max))
	}
	return l
}
