package svg

import (
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/geom"
	"icconv/internal/render/scene"
)

// A paint is all that decides a mark's attributes.
type paint struct {
	fill diagram.Color
	pen  diagram.Pen
}

func (p *painter) mark(m *scene.Mark) {
	key := paint{m.Fill, m.Pen}
	attributes, known := p.paints[key]
	if !known {
		attributes = key.attributes()
		p.paints[key] = attributes
	}
	switch {
	case m.Role == scene.Plate: // a rect, which rules for a node's polygon leave alone
		p.rect(m.Path.Bounds(), attributes)
	case m.Ellipse != nil:
		x, y := p.place(m.Ellipse.Centre())
		p.canvas.Ellipse(x, y, m.Ellipse.Size().W/2, m.Ellipse.Size().H/2, attributes)
	case m.Path.Closed && !m.Path.Curved:
		xs, ys := make([]float64, len(m.Path.Points)), make([]float64, len(m.Path.Points))
		for i, q := range m.Path.Points {
			xs[i], ys[i] = p.place(q)
		}
		p.canvas.Polygon(xs, ys, attributes)
	default:
		p.data = p.data[:0]
		m.Path.Trace(p)
		p.canvas.Path(string(p.data), attributes)
	}
}

func (p *painter) rect(box geom.Rect, attributes string) {
	x, y := p.place(geom.Point{X: box.Min.X, Y: box.Max.Y})
	p.canvas.Rect(x, y, max(0, box.Size().W), max(0, box.Size().H), attributes)
}

func (k paint) attributes() string {
	text := colour("fill", k.fill) + " " + colour("stroke", k.pen.Color)
	if k.pen.Color.A == 0 {
		return text
	}
	if k.pen.Width != 1 {
		text += ` stroke-width="` + scene.Number(k.pen.Width, 3) + `"`
	}
	var dashes []string
	for _, length := range scene.Dashes(k.pen) {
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

func (p *painter) command(name byte, points ...geom.Point) {
	p.data = append(p.data, name)
	for i, q := range points {
		if i > 0 {
			p.data = append(p.data, ' ')
		}
		x, y := p.place(q)
		p.data = append(scene.AppendNumber(p.data, x, p.scene.Decimals), ',')
		p.data = scene.AppendNumber(p.data, y, p.scene.Decimals)
	}
}

func (p *painter) MoveTo(q geom.Point)        { p.command('M', q) }
func (p *painter) LineTo(q geom.Point)        { p.command('L', q) }
func (p *painter) CurveTo(a, b, q geom.Point) { p.command('C', a, b, q) }
func (p *painter) Close()                     { p.command('Z') }
