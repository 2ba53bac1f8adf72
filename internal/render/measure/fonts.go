// Package measure sets text with real font metrics, lays out tables and sizes nodes to their labels.
//
// The built-in fonts have the widths of Arial, Times and Courier, so that a viewer that sets an
// SVG's text with its own fonts fills the same boxes. Installed fonts are never consulted:
// the result must not depend on the machine.
package measure

import (
	"fmt"
	"strings"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Fonts is the built-in fonts and the user's own. It is safe for concurrent use.
// A built-in font is parsed when it is first needed.
type Fonts struct {
	builtin  [classes][4]func() *Face // by class, then by variant
	extra    []*Face
	families sync.Map // by name, *Family
	standard *Family  // for text that names none
}

// Default returns the built-in fonts.
func Default() *Fonts {
	f := &Fonts{standard: &Family{allowance: 1}}
	for class, variants := range builtinFiles() {
		for variant, data := range variants {
			f.builtin[class][variant] = sync.OnceValue(func() *Face {
				face, err := parseFace(data)
				if err != nil {
					panic("measure: broken built-in font: " + err.Error())
				}
				return face
			})
		}
	}
	return f
}

// New returns the built-in fonts together with the given TrueType or OpenType files; of a
// collection it takes the first font. The first file's family sets text that names none. Each
// file also sets text that names its family, and supplies glyphs that other fonts lack.
func New(extraFonts ...[]byte) (*Fonts, error) {
	f := Default()
	for i, data := range extraFonts {
		face, err := parseFace(data)
		if err != nil {
			return nil, fmt.Errorf("font %d is not a usable TrueType or OpenType file: %w", i+1, err)
		}
		f.extra = append(f.extra, face)
	}
	if len(f.extra) > 0 {
		f.standard = f.family(f.extra[0].family)
	}
	return f, nil
}

// A Face is one font file.
type Face struct {
	Data []byte
	Name string // the PostScript name

	font    *sfnt.Font
	family  string
	variant int
	ascii   [128]Glyph
}

// variantOf numbers regular, bold, italic and bold italic.
func variantOf(bold, italic bool) int {
	variant := 0
	if bold {
		variant |= 1
	}
	if italic {
		variant |= 2
	}
	return variant
}

func parseFace(data []byte) (*Face, error) {
	collection, err := sfnt.ParseCollection(data)
	if err != nil {
		return nil, err
	}
	parsed, err := collection.Font(0)
	if err != nil {
		return nil, err
	}
	var buffer sfnt.Buffer
	name := func(id sfnt.NameID) string {
		text, _ := parsed.Name(&buffer, id) // a font without names still has glyphs
		return text
	}
	face := &Face{Data: data, Name: name(sfnt.NameIDPostScript), font: parsed, family: name(sfnt.NameIDFamily)}
	face.variant = variantOf(styleWords(strings.ToLower(name(sfnt.NameIDSubfamily))))
	for r := ' '; r <= '~'; r++ {
		face.ascii[r] = face.lookUp(r, &buffer)
	}
	return face, nil
}

// unitsPerEm is the size at which fonts are asked for their measures.
const unitsPerEm = 2048

// glyph returns the face's glyph for r. Its Face is nil if there is none.
func (f *Face) glyph(r rune) Glyph {
	if r < rune(len(f.ascii)) {
		return f.ascii[r]
	}
	return f.lookUp(r, nil)
}

func (f *Face) lookUp(r rune, buffer *sfnt.Buffer) Glyph {
	index, err := f.font.GlyphIndex(buffer, r)
	if err != nil || index == 0 {
		return Glyph{}
	}
	advance, err := f.font.GlyphAdvance(buffer, index, fixed.Int26_6(unitsPerEm), font.HintingNone)
	if err != nil {
		return Glyph{}
	}
	return Glyph{Face: f, Rune: r, Advance: float64(advance) / unitsPerEm, index: index}
}
