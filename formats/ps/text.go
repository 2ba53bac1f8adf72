package ps

import (
	"fmt"
	"strings"

	"icconv/internal/render/measure"
	"icconv/internal/render/scene"
)

// standardFonts are in every interpreter, and have the widths of the built-in ones: plain, bold, italic and both.
var standardFonts = [...][4]string{
	measure.Sans:  {"Helvetica", "Helvetica-Bold", "Helvetica-Oblique", "Helvetica-BoldOblique"},
	measure.Serif: {"Times-Roman", "Times-Bold", "Times-Italic", "Times-BoldItalic"},
	measure.Mono:  {"Courier", "Courier-Bold", "Courier-Oblique", "Courier-BoldOblique"},
}

func fontOf(style *measure.Style) string {
	variant := 0
	if style.Bold {
		variant++
	}
	if style.Italic {
		variant += 2
	}
	return standardFonts[style.Family.Class][variant]
}

// text sets Latin-1 as text, which can be searched and which psfrag can replace. The rest is drawn as outlines.
func (p *painter) text(t *scene.Text) {
	runs := p.scene.Runs(t)
	for i := range runs {
		run := &runs[i]
		p.fill(run.Color, run.Rules(t)...)
		codes, ok := latin1(run.Characters())
		if ok && p.standardFonts && !run.RightToLeft {
			p.show(t, run, codes)
		} else {
			p.fill(run.Color, p.scene.Outlines(t, run)...)
		}
	}
}

func (p *painter) show(t *scene.Text, run *scene.Run, codes []byte) {
	if run.Color.A == 0 || len(codes) == 0 {
		return
	}
	font := fontOf(&run.Style)
	if !p.defined[font] {
		p.defined[font] = true
		fmt.Fprintf(p, "/%[1]s-Latin1 /%[1]s Latin1\n", font)
	}
	shown := literal(codes) + " " + numbers(2, run.Width) + " Fit"
	if t.Turned {
		shown = "gsave 90 rotate " + shown + " grestore"
	}
	fmt.Fprintf(p, "/%s-Latin1 %s selectfont %s setrgbcolor %s m\n%s newpath\n",
		font, numbers(2, run.Size), p.colour(run.Color), p.point(t.Place(run.X, run.Rise)), shown)
}

// latin1 returns a text's codes, if it has only printable ones and fits a PostScript string.
func latin1(text string) (codes []byte, ok bool) {
	const softHyphen, longestString = 0xad, 65535
	for _, r := range text {
		if r < ' ' || r > '~' && r < 0xa0 || r > 0xff || r == softHyphen {
			return nil, false
		}
		codes = append(codes, byte(r))
	}
	return codes, len(codes) <= longestString
}

// literal spells a string in ASCII, on lines that are short and never look like a structuring comment.
func literal(codes []byte) string {
	const codesInLine = 50
	var text strings.Builder
	for i, c := range codes {
		if i > 0 && i%codesInLine == 0 {
			text.WriteString("\\\n")
		}
		if c < ' ' || c > '~' || strings.IndexByte(`()\%`, c) >= 0 {
			fmt.Fprintf(&text, `\%03o`, c)
		} else {
			text.WriteByte(c)
		}
	}
	return "(" + text.String() + ")"
}
