// Package measure sets text with real font metrics, lays out tables and sizes nodes to their labels.
//
// The built-in fonts have the widths of Arial, Times and Courier, so that a viewer that sets an
// SVG's text with its own fonts fills the same boxes. Measures never depend on installed fonts, which only
// supply the glyphs that would otherwise be painted as boxes.
package measure

import (
	"fmt"
	"sync"
)

// Fonts is the built-in fonts and the user's own. It is safe for concurrent use.
// A built-in font is parsed when it is first needed.
type Fonts struct {
	builtin  [classes][4]func() *Face // by class, then by variant
	extra    []*Face
	families sync.Map // by name, *Family
	standard *Family  // for text that names none
	fallback fallback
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
