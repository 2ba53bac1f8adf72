package svg

import (
	"fmt"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/geom"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

// A paint is all that decides a mark's attributes.
type paint struct {
	fill diagram.Color
	pen  diagram.Pen
}

// mark writes fill and stroke before the geometry, as Graphviz does: PlantUML finds a shape by its colour and reads on.
func (p *painter) mark(m *scene.Mark) {
	key := paint{m.Fill, m.Pen}
	attributes, known := p.paints[key]
	if !known {
		attributes = colour("fill", m.Fill) + " " + strokeAttributes(m.Pen)
		p.paints[key] = attributes
	}
	if m.Gradient != nil {
		attributes = `fill="url(#` + p.gradient(m.Gradient) + `)" ` + strokeAttributes(m.Pen)
	}
	p.data = p.data[:0]
	switch {
	case m.Role == scene.Plate: // a rect, which rules for a node's polygon leave alone
		p.rect(m.Path.Bounds(), attributes)
	case m.Ellipse != nil:
		centre, size := p.point(m.Ellipse.Centre()), m.Ellipse.Size()
		p.write(`<ellipse `, attributes, ` cx="`, p.number(centre.X), `" cy="`, p.number(centre.Y),
			`" rx="`, p.number(size.W/2), `" ry="`, p.number(size.H/2), "\"/>\n")
	case m.Path.Closed && !m.Path.Curved:
		p.appendPoints(m.Path.Points...)
		p.write(`<polygon `, attributes, ` points="`, string(p.data), "\"/>\n")
	default:
		if m.Path.Closed && m.Pen.Width > 1 && m.Pen.Dash == diagram.Solid { // the ends meet as a round join would
			attributes += ` stroke-linecap="round"`
		}
		p.trace(m.Path)
		p.write(`<path `, attributes, ` d="`, string(p.data), "\"/>\n")
	}
}

// trace spells a path as Graphviz does, for the programs that read it back: one M, one C, and then only points.
// PlantUML cannot read a Z, so a closed path returns to its start.
func (p *painter) trace(path shape.Path) {
	if first, last := path.Points[0], path.Points[len(path.Points)-1]; path.Closed && first != last {
		path.Points = append(slices.Clip(path.Points), last, first, first)
	}
	p.data = append(p.data, 'M')
	p.appendPoints(path.Points[0])
	step := 1
	if path.Curved {
		step = 3
	}
	separator := byte('C')
	for c := path.Points; len(c) > step; c = c[step:] {
		p.data, separator = append(p.data, separator), ' '
		if from, to := c[0], c[step]; !path.Curved || from == c[1] && c[2] == to {
			// Readers take an end's direction from the nearest control point.
			p.appendPoints(from.Lerp(to, 1.0/3), from.Lerp(to, 2.0/3), to)
		} else {
			p.appendPoints(c[1:4]...)
		}
	}
}

// gradient defines a gradient, and returns its id.
func (p *painter) gradient(g *scene.Gradient) string {
	from, to := p.point(g.From), p.point(g.To)
	tag := "linearGradient"
	text := fmt.Sprintf(`x1="%s" y1="%s" x2="%s" y2="%s">`, p.number(from.X), p.number(from.Y), p.number(to.X), p.number(to.Y))
	if g.Radius > 0 {
		tag = "radialGradient"
		text = fmt.Sprintf(`fx="%s" fy="%s" cx="%s" cy="%s" r="%s">`, p.number(from.X), p.number(from.Y), p.number(to.X), p.number(to.Y), p.number(g.Radius))
	}
	for i, c := range g.Colors {
		text += fmt.Sprintf(`<stop offset="%s" stop-color="%s" stop-opacity="%s"/>`,
			scene.Number(g.Offsets[i], 4), colors.Hex(diagram.RGB(c.R, c.G, c.B)), scene.Number(float64(c.A)/255, 3))
	}
	id := contentID("gradient", []byte(text))
	if !p.gradients[id] {
		p.gradients[id] = true
		p.write("<defs><", tag, ` id="`, id, `" gradientUnits="userSpaceOnUse" `, text, "</", tag, "></defs>\n")
	}
	return id
}

func (p *painter) rect(box geom.Rect, attributes string) {
	x, y := p.place(geom.Point{X: box.Min.X, Y: box.Max.Y})
	p.canvas.Rect(x, y, max(0, box.Size().W), max(0, box.Size().H), attributes)
}

func strokeAttributes(pen diagram.Pen) string {
	text := colour("stroke", pen.Color)
	if pen.Color.A == 0 {
		return text
	}
	if pen.Width != 1 {
		text += ` stroke-width="` + scene.Number(pen.Width, 3) + `"`
	}
	var dashes []string
	for _, length := range scene.Dashes(pen) {
		dashes = append(dashes, scene.Number(length, 2))
	}
	if dashes != nil {
		text += ` stroke-dasharray="` + strings.Join(dashes, ",") + `"`
	}
	return text
}

// colour spells a fill or a stroke. Black and white go by name, as stylesheets for dark themes select them so.
func colour(name string, c diagram.Color) string {
	solid := diagram.RGB(c.R, c.G, c.B)
	value := colors.Hex(solid)
	switch {
	case c.A == 0:
		return name + `="none"`
	case solid == diagram.RGB(0, 0, 0):
		value = "black"
	case solid == diagram.RGB(255, 255, 255):
		value = "white"
	}
	if c.A < 255 {
		value += `" ` + name + `-opacity="` + scene.Number(float64(c.A)/255, 3)
	}
	return name + `="` + value + `"`
}

func (p *painter) appendPoints(points ...geom.Point) {
	for i, q := range points {
		if i > 0 {
			p.data = append(p.data, ' ')
		}
		x, y := p.place(q)
		p.data = append(scene.AppendNumber(p.data, x, p.scene.Decimals), ',')
		p.data = scene.AppendNumber(p.data, y, p.scene.Decimals)
	}
}
