// Package pdf paints a diagram as a one-page vector PDF, cropped to the picture, with its text as text.
package pdf

import (
	"bytes"
	"fmt"
	"image"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/picture"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

// Options adjust [Encode].
type Options struct {
	// Fonts are the files with which the nodes were sized. The glyphs in use are embedded.
	Fonts [][]byte
	// Warn, if set, is told what the picture cannot show.
	Warn func(string)
}

// The shortest and the longest side, in points, that PDF viewers and LaTeX accept.
const (
	smallestPage = 3
	largestPage  = 14400
)

// pageSide rounds a side up to whole points, which is all that doxygen can read.
func pageSide(length float64) float64 {
	return min(max(math.Ceil(length), smallestPage), largestPage)
}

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
	page := fpdf.SizeType{Wd: pageSide(box.W * scale), Ht: pageSide(box.H * scale)}
	p := painter{scene: s, scale: scale, height: page.Ht, doc: fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: page}),
		path: scene.Postfix{Origin: s.Box.Min, Decimals: s.Decimals}, alpha: 255,
		images: imageSet{map[image.Image]int{}, map[int]bool{}, map[*picture.Picture]bool{}}}
	p.doc.SetCatalogSort(true)
	p.doc.SetCreationDate(time.Unix(0, 0).UTC())
	p.doc.SetModificationDate(time.Unix(0, 0).UTC())
	p.doc.SetCreator("icconv", false)
	p.doc.SetAutoPageBreak(false, 0)
	p.doc.AddPage()
	p.doc.RawWriteStr(fmt.Sprintf("0 J 1 j %[1]s 0 0 %[1]s 0 0 cm", strconv.FormatFloat(scale, 'f', -1, 32)))
	if d.Background.Set {
		p.mark(new(s.Backdrop(s.Box)))
	}
	for e := range s.Elements() {
		if !e.Hidden {
			p.element(e)
		}
	}
	s.WarnOfScripts(opts.Warn)
	s.WarnOfGlyphs(opts.Warn)
	s.WarnOfImages(opts.Warn)
	var file bytes.Buffer
	if err := p.doc.Output(&file); err != nil {
		return err
	}
	_, err = w.Write(withWholeMediaBox(file.Bytes(), page))
	return err
}

// withWholeMediaBox blanks the decimals that fpdf always writes. The length stays, and so do the file's offsets.
func withWholeMediaBox(file []byte, page fpdf.SizeType) []byte {
	written := fmt.Appendf(nil, "\n/MediaBox [0 0 %.2f %.2f]", page.Wd, page.Ht)
	whole := fmt.Appendf(nil, "%-*s", len(written), fmt.Sprintf("\n/MediaBox [0 0 %.0f %.0f]", page.Wd, page.Ht))
	return bytes.Replace(file, written, whole, 1)
}

type painter struct {
	scene         *scene.Scene
	doc           *fpdf.Fpdf
	scale, height float64
	images        imageSet
	path          scene.Postfix
	alpha         uint8
	fonts         fontSet
}

func (p *painter) setAlpha(alpha uint8) {
	if alpha != p.alpha {
		p.alpha = alpha
		p.doc.SetAlpha(float64(alpha)/255, "Normal")
	}
}

func (p *painter) setColour(c diagram.Color, operator string) {
	p.setAlpha(c.A)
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

func (p *painter) mark(m *scene.Mark) {
	if m.Gradient != nil {
		p.gradient(m.Gradient, m.Path)
	} else {
		p.fill(m.Fill, m.Path)
	}
	if m.Pen.Color.A == 0 {
		return
	}
	var dashes []string
	for _, length := range scene.Dashes(m.Pen) {
		dashes = append(dashes, scene.Number(length, 2))
	}
	p.setColour(m.Pen.Color, "RG "+scene.Number(m.Pen.Width, 3)+" w ["+strings.Join(dashes, " ")+"] 0 d")
	p.paint("S", m.Path)
}

func (p *painter) element(e *scene.Element) {
	for i := range e.Marks {
		p.mark(&e.Marks[i])
	}
	for i := range e.Images {
		p.picture(&e.Images[i])
	}
	for i := range e.Texts {
		for _, run := range p.scene.ColourRuns(&e.Texts[i]) {
			p.run(&e.Texts[i], &run)
		}
	}
	for box, link := range e.Links() {
		p.link(box, link)
	}
}

func (p *painter) link(box geom.Rect, link *diagram.Link) {
	if link != nil && link.URL != "" {
		corner := p.scene.PlaceOnPage(geom.Point{X: box.Min.X, Y: box.Max.Y}, p.scale)
		p.doc.LinkString(corner.X, corner.Y, box.Size().W*p.scale, box.Size().H*p.scale, link.URL)
	}
}
