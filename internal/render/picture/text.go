package picture

import (
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/limits"
	"icconv/internal/render/shape"
)

// A Typesetter returns the outlines of a line of text that starts at the origin, with y up, and its width.
type Typesetter func(text string, font diagram.Font) (contours []shape.Path, width float64)

// A textRun is outlined text in one style.
type textRun struct {
	contours []shape.Path
	state
}

// A textCursor sets the runs of one text element. Each absolute position starts a chunk, which is anchored as a whole.
type textCursor struct {
	*painter
	at    geom.Point
	start float64
	chunk []textRun
}

func (p *painter) text(e *element, s state) {
	if p.set == nil {
		p.lack("text")
		return
	}
	c := textCursor{painter: p}
	c.span(e, s)
	c.flush()
}

func (c *textCursor) span(e *element, s state) {
	if e.name == "textPath" {
		c.lack("text along paths")
		return
	}
	// Of a list of positions, one for each letter, the first places the whole.
	first := func(name string, whole float64) float64 {
		value, _, _ := strings.Cut(strings.ReplaceAll(strings.TrimSpace(e.get(name)), ",", " "), " ")
		if strings.HasSuffix(value, "em") {
			return length(value, whole) / usualFontSize * s.fontSize()
		}
		return length(value, whole)
	}
	if e.get("x") != "" {
		c.flush()
		c.at.X = first("x", s.port.W)
		c.start = c.at.X
	}
	if e.get("y") != "" {
		c.at.Y = first("y", s.port.H)
	}
	c.at = c.at.Add(geom.Point{X: first("dx", s.port.W), Y: first("dy", s.port.H)})
	for i, child := range e.children {
		switch {
		case !c.spendOn(child) || s.depth > limits.Depth:
			return
		case child.name == "":
			c.add(child.text, i+1 == len(e.children) && e.name == "text", s)
		default:
			inner := s
			inner.properties, inner.depth = c.sheet.cascade(child, s.properties), s.depth+1
			c.span(child, inner)
		}
	}
}

func (c *textCursor) add(text string, last bool, s state) {
	const workPerLetter = 100 * workPerPoint
	text = strings.Join(strings.Fields("."+text+"."), " ")
	text = text[1 : len(text)-1]
	if c.chunk == nil {
		text = strings.TrimLeft(text, " ")
	}
	if last {
		text = strings.TrimRight(text, " ")
	}
	if text == "" || s.properties["display"] == "none" || !c.spend(float64(workPerLetter*len(text))) {
		return
	}
	weight, slant := s.properties["font-weight"], s.properties["font-style"]
	contours, width := c.set(text, diagram.Font{Family: s.properties["font-family"], Size: s.fontSize(),
		Bold: strings.HasPrefix(weight, "bold") || length(weight, 0) >= 600, Italic: slant == "italic" || slant == "oblique"})
	for _, contour := range contours {
		for i, q := range contour.Points {
			contour.Points[i] = geom.Point{X: c.at.X + q.X, Y: c.at.Y - q.Y}
		}
	}
	c.chunk, c.at.X = append(c.chunk, textRun{contours, s}), c.at.X+width
}

func (c *textCursor) flush() {
	for _, run := range c.chunk {
		var shift geom.Point
		switch c.chunk[0].properties["text-anchor"] {
		case "middle":
			shift.X = (c.start - c.at.X) / 2
		case "end":
			shift.X = c.start - c.at.X
		}
		run.toPixels = run.toPixels.times(translation(shift))
		c.shape(run.contours, run.state)
	}
	c.chunk = nil
}
