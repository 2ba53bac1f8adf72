// Package pdf paints a diagram as a one-page vector PDF, cropped to the picture, with its text as text.
package pdf

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

// Options adjust [Encode].
type Options struct {
	// Fonts are the files with which the nodes were sized. TrueType fonts are embedded; glyphs from other kinds are
	// drawn as outlines.
	Fonts [][]byte
	// Warn, if set, is told what the picture cannot show.
	Warn func(string)
}

// largestPage is the longest side, in points, that PDF viewers and LaTeX accept.
const largestPage = 14400

// Encode paints a diagram whose nodes have their sizes and positions.
func Encode(w io.Writer, d *diagram.Diagram, opts Options) (err error) {
	s, err := scene.Open(d, opts.Fonts)
	if err != nil {
		return err
	}
	defer func() {
		// fpdf trusts the tables of a font file.
		if cause := recover(); cause != nil && len(opts.Fonts) > 0 {
			err = fmt.Errorf("cannot embed a font in the PDF: %v", cause)
		} else if cause != nil {
			panic(cause)
		}
	}()
	box := s.Box.Size()
	scale := min(s.Scale, largestPage/max(box.W, box.H))
	if scale < s.Scale && opts.Warn != nil {
		opts.Warn(fmt.Sprintf("the page is scaled down to PDF's limit of %d points a side", largestPage))
	}
	page := fpdf.SizeType{Wd: max(box.W*scale, 3), Ht: max(box.H*scale, 3)}
	p := painter{scene: s, scale: scale, height: page.Ht, doc: fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: page}),
		path: scene.Postfix{Origin: s.Box.Min, Decimals: s.Decimals}, alpha: 255}
	p.doc.SetCatalogSort(true)
	p.doc.SetCreationDate(time.Unix(0, 0).UTC())
	p.doc.SetModificationDate(time.Unix(0, 0).UTC())
	p.doc.SetCreator("icconv", false)
	p.doc.SetAutoPageBreak(false, 0)
	p.doc.AddPage()
	p.doc.RawWriteStr(fmt.Sprintf("0 J 1 j %[1]s 0 0 %[1]s 0 0 cm", strconv.FormatFloat(scale, 'f', -1, 32)))
	if d.Background.Set {
		p.fill(s.Background, shape.Rectangle(s.Box))
	}
	for e := range s.Elements() {
		if !e.Hidden {
			p.element(e)
		}
	}
	s.WarnOfScripts(opts.Warn)
	s.WarnOfGlyphs(opts.Warn)
	return p.doc.Output(w)
}

type painter struct {
	scene         *scene.Scene
	doc           *fpdf.Fpdf
	scale, height float64
	path          scene.Postfix
	alpha         uint8
	faces         []*measure.Face
}

func (p *painter) setColour(c diagram.Color, operator string) {
	if c.A != p.alpha {
		p.alpha = c.A
		p.doc.SetAlpha(float64(c.A)/255, "Normal")
	}
	channel := func(value uint8) string { return scene.Number(float64(value)/255, 3) + " " }
	p.doc.RawWriteStr(channel(c.R) + channel(c.G) + channel(c.B) + operator)
}

func (p *painter) paint(operator string, paths ...shape.Path) {
	p.path.Bytes = p.path.Bytes[:0]
	for _, path := range paths {
		path.Trace(&p.path)
	}
	p.doc.RawWriteStr(string(p.path.Bytes) + operator)
}

func (p *painter) fill(c diagram.Color, paths ...shape.Path) {
	if c.A > 0 && len(paths) > 0 {
		p.setColour(c, "rg")
		p.paint("f", paths...)
	}
}

func (p *painter) element(e *scene.Element) {
	for _, m := range e.Marks {
		if p.fill(m.Fill, m.Path); m.Pen.Color.A > 0 {
			var dashes []string
			for _, length := range scene.Dashes(m.Pen) {
				dashes = append(dashes, scene.Number(length, 2))
			}
			p.setColour(m.Pen.Color, "RG "+scene.Number(m.Pen.Width, 3)+" w ["+strings.Join(dashes, " ")+"] 0 d")
			p.paint("S", m.Path)
		}
	}
	for i := range e.Texts {
		for _, run := range p.scene.Runs(&e.Texts[i]) {
			p.run(&e.Texts[i], &run)
		}
	}
	if e.Kind == scene.Node {
		p.link(e.Figure.Box, e.Link)
	} else {
		for i := range e.Texts {
			p.link(e.Texts[i].Box(), e.Link)
		}
	}
	for _, area := range e.Areas {
		p.link(area.Box, area.Link)
	}
}

func (p *painter) link(box geom.Rect, link *diagram.Link) {
	if link != nil && link.URL != "" {
		corner := p.scene.PlaceOnPage(geom.Point{X: box.Min.X, Y: box.Max.Y}, p.scale)
		p.doc.LinkString(corner.X, corner.Y, box.Size().W*p.scale, box.Size().H*p.scale, link.URL)
	}
}

// embeddable reports whether fpdf can set a run: it knows only single TrueType files and 16-bit characters.
func embeddable(run *scene.Run) bool {
	face := run.Glyphs[0].Face
	return face != nil && bytes.HasPrefix(face.Data, []byte{0, 1, 0, 0}) &&
		!slices.ContainsFunc(run.Glyphs, func(g measure.Glyph) bool { return g.Rune >= 0xffff })
}

func (p *painter) run(t *scene.Text, run *scene.Run) {
	if p.fill(run.Color, run.Rules(t)...); !embeddable(run) {
		p.fill(run.Color, p.scene.Outlines(t, run)...)
		return
	}
	face := run.Glyphs[0].Face
	name := func() string { return "Font" + strconv.Itoa(slices.Index(p.faces, face)) }
	if !slices.Contains(p.faces, face) {
		p.faces = append(p.faces, face)
		// fpdf pads tables in place as it subsets them.
		p.doc.AddUTF8FontFromBytes(name(), "", bytes.Clone(face.Data))
	}
	p.doc.SetFont(name(), "", run.Size)
	p.setColour(run.Color, "rg")
	var text strings.Builder
	for _, g := range run.Glyphs {
		text.WriteRune(g.Rune)
	}
	at := t.Place(run.X, run.Rise).Sub(p.scene.Box.Min)
	if !t.Turned {
		p.doc.Text(at.X, p.height-at.Y, text.String())
		return
	}
	p.doc.RawWriteStr("q 0 1 -1 0 " + scene.Number(at.X, 2) + " " + scene.Number(at.Y, 2) + " cm")
	p.doc.Text(0, p.height, text.String())
	p.doc.RawWriteStr("Q")
}
