package pdf

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf16"

	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/scene"
)

// A piece is characters of one font that follow each other at their own widths.
type piece struct {
	font       string
	codes      []rune
	start, end geom.Point // counted from the text's At
}

// placeTolerance, in ems, is how far a character may stand from its place. Nobody sees that, and fpdf rounds widths.
const placeTolerance = 0.004

func (p *painter) run(t *scene.Text, run *scene.Run) {
	if p.fonts.names == nil {
		p.embedFonts()
	}
	for _, emoji := range p.scene.Emoji(t, run) {
		p.picture(&emoji)
	}
	p.fill(run.Color, run.Rules(t)...)
	p.setColour(run.Color, "rg")
	var pending piece
	flush := func() {
		p.show(t, run.Size, pending)
		pending = piece{}
	}
	for g, origin := range run.Placed {
		letters := lettersOf(g, run.RightToLeft)
		if len(letters) == 0 || p.fonts.names[letters[0]] == "" {
			p.fill(run.Color, p.scene.Outlines(t, run.Single(g, origin))...)
			continue
		}
		spelledOut := strings.ContainsFunc(g.Text, func(r rune) bool { return r >= 0xffff })
		if spelledOut {
			flush()
			p.beginActualText(g)
		}
		// fpdf gives widths in thousandths of an em.
		end := origin.Add(geom.Point{X: math.Round(1000*g.Unkerned()) / 1000 * run.Size})
		for _, l := range letters {
			if font := p.fonts.names[l]; font != pending.font || origin.Sub(pending.end).Len() > placeTolerance*run.Size {
				flush()
				pending = piece{font: font, start: origin, end: origin}
			}
			pending.codes, pending.end = append(pending.codes, l.code), pending.end.Add(end.Sub(origin))
			origin = end
		}
		if spelledOut {
			flush()
			p.doc.RawWriteStr("EMC")
		}
	}
	flush()
}

// beginActualText tells a viewer which characters the following ones stand for.
func (p *painter) beginActualText(g measure.Glyph) {
	var units strings.Builder
	for _, unit := range utf16.Encode([]rune(g.Text)) {
		fmt.Fprintf(&units, "%04X", unit)
	}
	p.doc.RawWriteStr("/Span <</ActualText <FEFF" + units.String() + ">>> BDC")
}

func (p *painter) show(t *scene.Text, size float64, text piece) {
	if text.font == "" {
		return
	}
	p.doc.SetFont(text.font, "", size)
	at := t.Place(text.start.X, text.start.Y).Sub(p.scene.Box.Min)
	if !t.Turned {
		p.doc.Text(at.X, p.height-at.Y, string(text.codes))
		return
	}
	p.doc.RawWriteStr("q 0 1 -1 0 " + scene.Number(at.X, 2) + " " + scene.Number(at.Y, 2) + " cm")
	p.doc.Text(0, p.height, string(text.codes))
	p.doc.RawWriteStr("Q")
}
