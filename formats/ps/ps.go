// Package ps paints a diagram as one page of PostScript, cropped to the picture.
package ps

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

// Options adjust [Encode].
type Options struct {
	// Fonts are the files with which the nodes were sized. With any, all text is drawn as outlines.
	Fonts [][]byte
	// Encapsulated writes EPS, which is for including in a document and sets no page size.
	Encapsulated bool
	// Warn, if set, is told what the picture cannot show.
	Warn func(string)
}

// prolog spells paths as PDF does. Latin1 copies a font with ISO 8859-1's characters, ASCII's quotes and hyphen
// included. Fit shows a string and spaces its letters to a given width. Image paints the data that follows it.
const prolog = `%%BeginProlog
/icconv 16 dict def icconv begin
/m /moveto load def /l /lineto load def /c /curveto load def /h /closepath load def
/Latin1 { findfont dup length dict copy dup /FID undef
  dup /Encoding ISOLatin1Encoding 256 array copy
  dup 39 /quotesingle put dup 45 /hyphen put dup 96 /grave put put definefont pop } bind def
/Fit { 1 index stringwidth pop sub 1 index length div 0 3 -1 roll ashow } bind def
/Image { currentfile /ASCII85Decode filter exch dup /DataSource 3 index /FlateDecode filter put image flushfile } bind def
/pdfmark where { pop } { /pdfmark /cleartomark load def } ifelse
end
%%EndProlog
`

// Encode paints a diagram whose nodes have their sizes and positions. PostScript has no transparency, so a translucent
// colour is mixed with the background.
func Encode(w io.Writer, d *diagram.Diagram, opts Options) error {
	s, err := scene.Open(d, opts.Fonts)
	if err != nil {
		return err
	}
	p := painter{Writer: bufio.NewWriterSize(w, 64<<10), scene: s, standardFonts: len(opts.Fonts) == 0,
		path: scene.Postfix{Origin: s.Box.Min, Decimals: s.Decimals}, defined: map[string]bool{}}
	p.begin(opts.Encapsulated)
	if d.Background.Set {
		p.mark(new(s.Backdrop(s.Box)))
	}
	for e := range s.Elements() {
		if !e.Hidden {
			p.element(e)
		}
	}
	p.WriteString("end restore showpage\n%%Trailer\n%%EOF\n")
	s.WarnOfScripts(opts.Warn)
	s.WarnOfImages(opts.Warn)
	s.WarnOfGlyphs(opts.Warn)
	return p.Flush()
}

type painter struct {
	*bufio.Writer
	scene         *scene.Scene
	path          scene.Postfix
	standardFonts bool
	defined       map[string]bool // the fonts that have their Latin-1 copy
}

func (p *painter) begin(encapsulated bool) {
	size, kind := p.scene.Size(), ""
	if encapsulated {
		kind = " EPSF-3.0"
	}
	box := fmt.Sprintf("0 0 %.0f %.0f", size.W, size.H)
	p.WriteString("%!PS-Adobe-3.0" + kind + "\n%%Creator: icconv\n%%LanguageLevel: 3\n%%Pages: 1\n%%BoundingBox: " + box + "\n%%EndComments\n" + prolog)
	if !encapsulated {
		p.WriteString("%%BeginSetup\n<< /PageSize [" + numbers(0, size.W, size.H) + "] >> setpagedevice\n%%EndSetup\n")
	}
	// doxygen takes the size from the page's box.
	p.WriteString("%%Page: 1 1\n%%PageBoundingBox: " + box + "\nsave icconv begin 1 setlinejoin\n")
	p.WriteString(numbers(8, p.scene.Scale, p.scene.Scale) + " scale\n")
}

func numbers(decimals int, values ...float64) string {
	spelled := make([]string, len(values))
	for i, value := range values {
		spelled[i] = scene.Number(value, decimals)
	}
	return strings.Join(spelled, " ")
}

func (p *painter) point(q geom.Point) string {
	q = q.Sub(p.path.Origin)
	return numbers(p.scene.Decimals, q.X, q.Y)
}

// mixed returns the opaque colour that c gives over another.
func mixed(c, under diagram.Color) diagram.Color {
	mix := func(top, bottom uint8) uint8 {
		return uint8((int(top)*int(c.A) + int(bottom)*int(255-c.A) + 127) / 255)
	}
	return diagram.RGB(mix(c.R, under.R), mix(c.G, under.G), mix(c.B, under.B))
}

func (p *painter) paper() diagram.Color { return mixed(p.scene.Background, diagram.RGB(255, 255, 255)) }

func (p *painter) colour(c diagram.Color) string {
	c = mixed(c, p.paper())
	return numbers(3, float64(c.R)/255, float64(c.G)/255, float64(c.B)/255)
}

func (p *painter) trace(paths ...shape.Path) {
	p.path.Bytes = p.path.Bytes[:0]
	for _, path := range paths {
		path.Trace(&p.path)
	}
	p.Write(p.path.Bytes)
}

func (p *painter) fill(c diagram.Color, paths ...shape.Path) {
	if c.A > 0 && len(paths) > 0 {
		p.trace(paths...)
		p.WriteString(p.colour(c) + " setrgbcolor fill\n")
	}
}

func (p *painter) element(e *scene.Element) {
	for i := range e.Marks {
		p.mark(&e.Marks[i])
	}
	for i := range e.Images {
		p.image(&e.Images[i])
	}
	for i := range e.Texts {
		p.text(&e.Texts[i])
	}
	for box, link := range e.Links() {
		p.link(box, link)
	}
}

func (p *painter) mark(m *scene.Mark) {
	if m.Gradient != nil {
		p.shade(m.Gradient, m.Path)
	} else {
		p.fill(m.Fill, m.Path)
	}
	if m.Pen.Color.A > 0 {
		p.trace(m.Path)
		fmt.Fprintf(p, "%s setrgbcolor %s setlinewidth [%s] 0 setdash stroke\n",
			p.colour(m.Pen.Color), numbers(3, m.Pen.Width), numbers(2, scene.Dashes(m.Pen)...))
	}
}

func (p *painter) shade(g *scene.Gradient, path shape.Path) {
	const sharpest = 1e-3 // a shading cannot pass from one colour to the other in no distance
	from, to := g.Offsets[0], max(g.Offsets[1], g.Offsets[0]+sharpest)
	kind, coords := 2, p.point(g.From.Lerp(g.To, from))+" "+p.point(g.From.Lerp(g.To, to))
	if g.Radius > 0 {
		circle := func(offset float64) string {
			return p.point(g.From.Lerp(g.To, offset)) + " " + numbers(4, offset*g.Radius)
		}
		kind, coords = 3, circle(from)+" "+circle(to)
	}
	p.WriteString("gsave\n")
	p.trace(path)
	fmt.Fprintf(p, "clip << /ShadingType %d /ColorSpace /DeviceRGB /Coords [%s] /Extend [true true]\n", kind, coords)
	fmt.Fprintf(p, "/Function << /FunctionType 2 /Domain [0 1] /N 1 /C0 [%s] /C1 [%s] >> >> shfill grestore\n", p.colour(g.Colors[0]), p.colour(g.Colors[1]))
}

// link marks a box that becomes a link when the file is turned into PDF.
func (p *painter) link(box geom.Rect, link *diagram.Link) {
	if link != nil && link.URL != "" {
		fmt.Fprintf(p, "[ /Rect [%s %s] /Border [0 0 0] /Subtype /Link\n/Action << /Subtype /URI /URI %s >> /ANN pdfmark\n",
			p.point(box.Min), p.point(box.Max), literal([]byte(link.URL)))
	}
}
