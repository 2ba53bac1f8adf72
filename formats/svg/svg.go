// Package svg paints a diagram as SVG.
//
// The document follows Graphviz's conventions, so stylesheets and scripts written for its
// output keep working: the size is in whole points, and a group of class graph holds groups of
// class cluster, edge and node, each with a title and perhaps a link.
package svg

import (
	"bufio"
	"cmp"
	"io"
	"strconv"

	svgo "github.com/ajstarks/svgo/float"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

// Options adjust [Encode].
type Options struct {
	// Fonts are the TrueType or OpenType files with which the nodes were sized. The SVG names
	// them but does not embed them.
	Fonts [][]byte
	// Warn, if set, is told what the picture cannot show.
	Warn func(string)
}

// Encode paints a diagram whose nodes have their sizes and positions.
func Encode(w io.Writer, d *diagram.Diagram, opts Options) error {
	s, err := scene.Open(d, opts.Fonts)
	if err != nil {
		return err
	}
	s.WarnOfScripts(opts.Warn)
	out := bufio.NewWriterSize(w, 64<<10)
	p := &painter{scene: s, out: out, canvas: svgo.New(out), paints: map[paint]string{}, fonts: map[measure.Style]string{}}
	p.begin(d.Name)
	for e := range s.Elements() {
		if !e.Hidden {
			p.element(e)
		}
		if _, err := out.Write(nil); err != nil { // the buffer remembers a failure
			return err
		}
	}
	p.canvas.Gend()
	p.canvas.End()
	return out.Flush()
}

type painter struct {
	scene  *scene.Scene
	out    *bufio.Writer
	canvas *svgo.SVG
	paints map[paint]string // attributes already spelled
	fonts  map[measure.Style]string
	data   []byte // of the path being traced
}

// place maps a point of the scene into the graph's group, whose origin is the lower left corner.
func (p *painter) place(q geom.Point) (x, y float64) {
	return q.X - p.scene.Box.Min.X, p.scene.Box.Min.Y - q.Y
}

func (p *painter) begin(name string) {
	s, size := p.scene, p.scene.Size()
	p.canvas.Decimals = 0
	p.canvas.StartviewUnit(size.W, size.H, "pt", 0, 0, size.W, size.H)
	p.canvas.Decimals = s.Decimals
	// The scale is on the group, as doxygen replaces the svg element by its own.
	scale := strconv.FormatFloat(s.Scale, 'g', 8, 64)
	p.canvas.Group(`id="graph0" class="graph" transform="scale(` + scale + " " + scale + `) rotate(0) translate(0 ` +
		scene.Number(s.Box.Size().H, 0) + `)" stroke-linejoin="round"`)
	if name != "" {
		p.canvas.Title(name)
	}
	page := s.Box
	page.Max.X, page.Min.Y = page.Min.X+size.W/s.Scale, page.Max.Y-size.H/s.Scale
	p.linked("graph0", s.Link, name, true, func() {
		if s.Background.A > 0 || s.Link != nil {
			p.mark(&scene.Mark{Path: shape.Rectangle(page), Fill: s.Background})
		}
	})
}

func (p *painter) element(e *scene.Element) {
	id, class := e.Name()
	if e.Kind == scene.Overlay {
		class += " " + e.Title
	}
	if e.Class != "" {
		class += " " + e.Class
	}
	p.canvas.Group(`id="` + id + `" ` + attribute("class", class))
	if e.Kind != scene.Caption {
		p.canvas.Title(e.Title)
	}
	p.linked(id, e.Link, e.Tooltip(), e.Kind != scene.Edge, func() {
		for i := range e.Marks {
			p.mark(&e.Marks[i])
		}
		for i := range e.Texts {
			p.text(&e.Texts[i])
		}
	})
	for i, area := range e.Areas {
		p.linked(id+"_"+strconv.Itoa(i), area.Link, "", true, func() { p.rect(area.Box, `fill="none"`) })
	}
	p.canvas.Gend()
}

// linked wraps what content paints in a link, if there is one. With allOver, the inside
// of an unfilled shape is part of the link.
func (p *painter) linked(id string, link *diagram.Link, tooltip string, allOver bool, content func()) {
	if link == nil {
		content()
		return
	}
	// svgo's own Link has no target and cannot leave out the address.
	p.out.WriteString(`<g id="a_` + id + `"><a`)
	for _, a := range [3][2]string{{"xlink:href", link.URL}, {"xlink:title", cmp.Or(link.Tooltip, tooltip)}, {"target", link.Target}} {
		if a[1] != "" {
			p.out.WriteString(" " + attribute(a[0], a[1]))
		}
	}
	if allOver {
		p.out.WriteString(` pointer-events="all"`)
	}
	p.out.WriteString(">\n")
	content()
	p.canvas.LinkEnd()
	p.canvas.Gend()
}

// attribute spells an attribute: svgo does not escape them.
func attribute(name, value string) string { return name + `="` + scene.EscapeXML(value) + `"` }
