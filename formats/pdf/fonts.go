package pdf

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"icconv/internal/render/measure"
	"icconv/internal/render/scene"
)

// A fontSet is the fonts of one document. fpdf can address a glyph only by its character, in a TrueType file, while
// shaping picks among several glyphs for one character, from any kind of file. So the glyphs in use are copied into
// new fonts, and a character's second form, as in Arabic, goes to a second font.
type fontSet struct {
	names map[letter]string // of the font that has it
}

// A letter is one character of the PDF's text, with its look.
type letter struct {
	face  *measure.Face
	form  measure.Form
	code  rune
	blank bool // it takes no room, as another letter shows the whole ligature
}

// mostLetters bounds a font, as the time that fpdf takes grows faster than its size.
const mostLetters = 500

// lettersOf returns the characters that g stands for, from the left. The first one shows g. One that fpdf cannot
// encode becomes U+FFFD.
func lettersOf(g measure.Glyph, rightToLeft bool) (letters []letter) {
	for _, code := range g.Text {
		if code >= 0xffff {
			code = unicode.ReplacementChar
		}
		letters = append(letters, letter{face: g.Face, code: code, blank: true})
	}
	if rightToLeft {
		slices.Reverse(letters)
	}
	if len(letters) > 0 {
		letters[0].form, letters[0].blank = g.Form(), false
	}
	return letters
}

type subset struct {
	name   string
	glyphs map[rune]drawing
}

// embedFonts goes through all text in advance, since fpdf reads a font before its first use.
func (p *painter) embedFonts() {
	p.fonts.names = map[letter]string{}
	var all []*subset
	byFace := map[*measure.Face][]*subset{}
	for run := range p.allRuns {
		for _, g := range run.Glyphs {
			for _, l := range lettersOf(g, run.RightToLeft) {
				if _, known := p.fonts.names[l]; known {
					continue
				}
				look, ok := lookOf(l, g)
				if !ok {
					continue
				}
				at := slices.IndexFunc(byFace[l.face], func(s *subset) bool {
					_, taken := s.glyphs[l.code]
					return !taken && len(s.glyphs) < mostLetters
				})
				if at < 0 {
					fresh := &subset{fmt.Sprintf("%s-%d", plainName(l.face.Name), len(all)), map[rune]drawing{}}
					at, byFace[l.face], all = len(byFace[l.face]), append(byFace[l.face], fresh), append(all, fresh)
				}
				home := byFace[l.face][at]
				home.glyphs[l.code], p.fonts.names[l] = look, home.name
			}
		}
	}
	for _, s := range all {
		p.doc.AddUTF8FontFromBytes(s.name, "", trueType(s.glyphs))
	}
}

func (p *painter) allRuns(yield func(*scene.Run) bool) {
	for e := range p.scene.Elements() {
		for i := 0; i < len(e.Texts) && !e.Hidden; i++ {
			for _, run := range p.scene.ColourRuns(&e.Texts[i]) {
				if !yield(&run) {
					return
				}
			}
		}
	}
}

// lookOf reports false for a character that no font has.
func lookOf(l letter, g measure.Glyph) (look drawing, ok bool) {
	if l.blank {
		return drawing{}, g.Face != nil
	}
	look.advance = g.Unkerned()
	if g.Bitmap() != nil { // it is painted as an image, and its letter is there to be found
		return look, true
	}
	look.contours, ok = g.Contours()
	return look, ok
}

// plainName keeps what a PDF name holds without escapes.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-') {
			return r
		}
		return -1
	}, name)
}
