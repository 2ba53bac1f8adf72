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
	"icconv/internal/input/safeurl"
	"icconv/internal/render/measure"
	"icconv/internal/render/picture"
	"icconv/internal/render/scene"
	"icconv/internal/words"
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
	p := &painter{scene: s, out: out, canvas: svgo.New(out), paints: map[paint]string{}, fonts: map[measure.Style]string{},
		gradients: map[string]bool{}, images: map[*picture.Picture]shownImage{}}
	p.prolog(d.Page.Stylesheet, opts.Warn)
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
	s.WarnOfImages(opts.Warn)
	return out.Flush()
}

type painter struct {
	scene  *scene.Scene
	out    *bufio.Writer
	canvas *svgo.SVG
	paints map[paint]string // attributes already spelled
	fonts  map[measure.Style]string
	data   []byte // of the path being traced

	gradients     map[string]bool // by id, those already defined
	images        map[*picture.Picture]shownImage
	repeatedBytes int
}

func (p *painter) write(parts ...string) {
	for _, part := range parts {
		p.out.WriteString(part)
	}
}

func (p *painter) number(x float64) string { return scene.Number(x, p.scene.Decimals) }

func (p *painter) point(q geom.Point) geom.Point {
	x, y := p.place(q)
	return geom.Point{X: x, Y: y}
}

// place maps a point of the scene into the graph's group, whose origin is the lower left corner.
func (p *painter) place(q geom.Point) (x, y float64) {
	return q.X - p.scene.Box.Min.X, p.scene.Box.Min.Y - q.Y
}

// prolog writes up to the svg tag. svgo's own has no room for a stylesheet.
func (p *painter) prolog(stylesheet string, warn func(string)) {
	p.write(`<?xml version="1.0" encoding="UTF-8"?>`, "\n")
	if stylesheet != "" && safeurl.Allowed(stylesheet) {
		p.write("<?xml-stylesheet ", attribute("href", stylesheet), ` type="text/css"?>`, "\n")
	} else if stylesheet != "" && warn != nil {
		warn("the stylesheet is left out, since its URL could run a script")
	}
	width, height := scene.Number(p.scene.Size().W, 0), scene.Number(p.scene.Size().H, 0)
	// doxygen replaces all up to the graph's group, line by line.
	p.write(`<svg width="`, width, `pt" height="`, height, "pt\"\n", ` viewBox="0 0 `, width, " ", height,
		`" xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink">`, "\n")
}

func (p *painter) begin(name string) {
	s, size := p.scene, p.scene.Size()
	id, class := s.Name()
	p.canvas.Decimals = s.Decimals
	// The scale is on the group, as doxygen replaces the svg element by its own.
	scale := strconv.FormatFloat(s.Scale, 'g', 8, 64)
	p.canvas.Group(attribute("id", id) + " " + attribute("class", class) + ` transform="scale(` + scale + " " + scale + `) rotate(0) translate(0 ` +
		scene.Number(s.Box.Size().H, 0) + `)" stroke-linejoin="round"`)
	if name != "" {
		p.canvas.Title(name)
	}
	page := s.Box
	page.Max.X, page.Min.Y = page.Min.X+size.W/s.Scale, page.Max.Y-size.H/s.Scale
	p.linked(id, s.Link, name, true, func() {
		if backdrop := s.Backdrop(page); backdrop.Fill.A > 0 || s.Link != nil {
			p.mark(&backdrop)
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
	p.canvas.Group(attribute("id", id) + " " + attribute("class", class))
	if e.Kind != scene.Caption {
		p.canvas.Title(e.Title)
	}
	p.linked(id, e.Link, e.Tooltip(), e.Kind != scene.Edge, func() {
		for i := range e.Marks {
			p.mark(&e.Marks[i])
		}
		for i := range e.Images {
			p.image(&e.Images[i])
		}
		p.texts(e, [2]int{0, len(e.Texts)}, e.Areas)
	})
	// Links cannot nest, so each area follows with its own texts.
	for i, area := range e.Areas {
		p.linked(cmp.Or(area.Anchor, id+"_"+strconv.Itoa(i)), area.Link, "", true, func() {
			p.rect(area.Box, `fill="none"`)
			p.texts(e, area.Texts, e.Areas[i+1:])
		})
	}
	p.canvas.Gend()
}

// texts paints a range of an element's texts, but for those that the later areas hold.
func (p *painter) texts(e *scene.Element, within [2]int, later []scene.Area) {
	for i := within[0]; i < within[1]; {
		for len(later) > 0 && later[0].Texts[1] <= i {
			later = later[1:]
		}
		if len(later) > 0 && later[0].Texts[0] <= i {
			i = later[0].Texts[1]
			continue
		}
		p.text(&e.Texts[i])
		i++
	}
}

// linked wraps what content paints in a link, if there is one. With allOver, the inside
// of an unfilled shape is part of the link.
func (p *painter) linked(id string, link *diagram.Link, tooltip string, allOver bool, content func()) {
	if link == nil {
		content()
		return
	}
	// svgo's own Link has no target and cannot leave out the address.
	p.write("<g ", attribute("id", "a_"+id), "><a")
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
func attribute(name, value string) string { return name + `="` + words.EscapeXML(value) + `"` }
