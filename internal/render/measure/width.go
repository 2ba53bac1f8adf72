package measure

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// A chooser finds the fonts of one span among those that are the same on every machine.
type chooser struct {
	fonts        *Fonts
	own, builtin *Face // own is nil unless the user gave a file for this family
}

func (f *Fonts) chooser(style *Style) chooser {
	variant := variantOf(style.Bold, style.Italic)
	c := chooser{fonts: f, builtin: f.builtin[style.Family.Class][variant]()}
	for _, face := range style.Family.own {
		if face.variant == variant || variant == 0 && c.own == nil {
			c.own = face
		}
	}
	return c
}

// choose returns the first font that has r, or nil, and r's width in ems.
func (c chooser) choose(r rune) (*Face, float64) {
	if c.own != nil {
		if advance, has := c.own.advance(r); has {
			return c.own, advance
		}
	}
	if advance, has := c.builtin.advance(r); has {
		return c.builtin, advance
	}
	for _, face := range c.fonts.extra {
		if advance, has := face.advance(r); has {
			return face, advance
		}
	}
	return nil, guessAdvance(r)
}

// guessAdvance is a generous width for a character that a viewer will find in some other font.
func guessAdvance(r rune) float64 {
	wide := isWide(r)
	switch {
	case unicode.In(r, unicode.Mn, unicode.Me):
		return 0
	case unicode.Is(unicode.So, r) && (wide || r > 0xffff): // emoji
		return 1.3
	case wide || unicode.IsSymbol(r):
		return 1
	case strings.ContainsRune("اأإآ", r): // Arabic's commonest letter is a bare stroke
		return 0.35
	}
	return 0.75
}

func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}

// invisible reports whether r only steers shaping or direction.
func invisible(r rune) bool {
	return r >= utf8.RuneSelf && unicode.In(r, unicode.Cf, unicode.Variation_Selector)
}

// width returns the room that a span needs in any viewer. Not all of them kern, so neither does it.
func (f *Fonts) width(span *Span) float64 {
	c, ems := f.chooser(&span.Style), 0.0
	for _, r := range span.Text {
		if invisible(r) {
			continue
		}
		_, advance := c.choose(r)
		if c.own != nil { // a viewer may lack the user's font
			builtin, _ := c.builtin.advance(r)
			advance = max(advance, builtin)
		}
		ems += advance
	}
	return ems * span.Size * span.Family.allowance
}
