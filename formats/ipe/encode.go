package ipe

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/xmldoc"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
	"icconv/internal/words"
)

// Options adjust [Encode].
type Options struct {
	// RawLaTeX passes labels on as they are. Otherwise only well-formed $…$ is LaTeX, and the rest is text.
	RawLaTeX bool
	// Style is a stylesheet file (.isy) to add. Its names outrank ours.
	Style []byte
	// Fonts are the font files with which the nodes were sized. They draw the characters that LaTeX lacks.
	Fonts [][]byte
	// Warn, if set, is told what the figure cannot show.
	Warn func(string)
}

// Encode writes a diagram whose nodes have their sizes and positions as a one-page figure, with layers for groups,
// edges, crossing edges, vertices and labels. Dots become marks.
//
// A diagram that [Decode] read is written as its whole document, in which only the geometry of the graph's objects changes.
func Encode(w io.Writer, d *diagram.Diagram, opts Options) error {
	if d.Page.Landscape { // turning a figure is for the document that includes it
		d = new(*d)
		d.Page.Landscape = false
	}
	s, err := scene.Open(d, opts.Fonts)
	if err != nil {
		return err
	}
	style, err := spellStyle(opts.Style)
	if err != nil {
		return err
	}
	warn := opts.Warn
	if warn == nil {
		warn = func(string) {}
	}
	p := newPainter(d, s, opts.RawLaTeX)
	if read, isOurs := d.Source.(*reading); isOurs {
		p.authorsLaTeX = read.latex
		err = encodeInPlace(w, read, p, style, warn)
	} else {
		err = p.writeFigure(w, style)
	}
	if p.outlined > 0 {
		warn(fmt.Sprintf("lines of text that plain LaTeX cannot set are drawn as outlines (%d)", p.outlined))
	}
	if p.simplified > 0 {
		warn(fmt.Sprintf("tapered edges and those of several colours are drawn as plain lines (%d)", p.simplified))
	}
	s.WarnOfGlyphs(opts.Warn)
	s.WarnOfImages(opts.Warn)
	return err
}

// spellStyle returns a stylesheet file as it stands in a document.
func spellStyle(file []byte) (string, error) {
	if file == nil {
		return "", nil
	}
	style, err := xmldoc.Parse(file)
	if err != nil {
		return "", fmt.Errorf("in the stylesheet: %v", err)
	}
	if style.Root.Tag != "ipestyle" {
		return "", errors.New("the stylesheet is not an Ipe stylesheet: it must start with <ipestyle>")
	}
	var text bytes.Buffer
	style.Root.WriteTo(&text, xmldoc.WriteSettings())
	return text.String() + "\n", nil
}

func (p *painter) writeFigure(w io.Writer, style string) error {
	d, s := p.d, p.scene
	if d.Background.Set && d.Background != diagram.RGB(255, 255, 255) {
		p.object(&p.shapes, "groups", spellTag("part", "background"), []scene.Mark{{Path: shape.Rectangle(s.Box), Fill: d.Background}})
	}
	for e := range s.Elements() {
		p.element(e)
	}

	out := bufio.NewWriterSize(w, 64<<10)
	out.WriteString(`<?xml version="1.0"?>` + "\n" + `<ipe version="70218" creator="icconv">` + "\n")
	if d.Name != "" {
		out.WriteString(`<info title="` + words.EscapeXMLLines(d.Name) + `"/>` + "\n")
	}
	p.bitmaps.WriteTo(out)
	size := scene.Number(s.Box.Size().W+1, 0) + " " + scene.Number(s.Box.Size().H+1, 0)
	out.WriteString(p.sheet.spell(`<layout paper="`+size+`" origin="0 0" frame="`+size+`" crop="yes"/>`+"\n") + style + "<page>\n")
	layers := slices.DeleteFunc([]string{"groups", "overlays", "edges", "crossings", "vertices", "labels", hiddenLayer}, func(layer string) bool {
		return (layer == "groups" || layer == "overlays" || layer == hiddenLayer) && !slices.Contains(p.layers, layer)
	})
	for _, layer := range layers {
		out.WriteString(`<layer name="` + layer + `"/>` + "\n")
	}
	out.WriteString(`<view layers="` + strings.TrimSuffix(strings.Join(layers, " "), " "+hiddenLayer) + `" active="edges"/>` + "\n")
	p.shapes.WriteTo(out)
	p.texts.WriteTo(out)
	out.WriteString("</page>\n</ipe>\n")
	return out.Flush()
}
