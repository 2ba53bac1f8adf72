package measure

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"icconv/geom"
	"icconv/internal/render/shape"
)

// A Glyph is one character as a font has it.
type Glyph struct {
	Face    *Face // nil if no font has the character
	Rune    rune
	Advance float64 // in ems

	index sfnt.GlyphIndex
}

// A chooser finds the glyphs of one span.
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

func (c chooser) glyph(r rune) Glyph {
	if c.own != nil {
		if g := c.own.glyph(r); g.Face != nil {
			return g
		}
	}
	if g := c.builtin.glyph(r); g.Face != nil {
		return g
	}
	for _, face := range c.fonts.extra {
		if g := face.glyph(r); g.Face != nil {
			return g
		}
	}
	return Glyph{Rune: r, Advance: guessAdvance(r)}
}

// guessAdvance is a generous width for a character that a viewer will find in some other font.
func guessAdvance(r rune) float64 {
	kind := width.LookupRune(r).Kind()
	wide := kind == width.EastAsianWide || kind == width.EastAsianFullwidth
	switch {
	case unicode.In(r, unicode.Mn, unicode.Me):
		return 0
	case unicode.Is(unicode.So, r) && (wide || r > 0xffff): // emoji
		return 1.3
	case wide || unicode.IsSymbol(r):
		return 1
	}
	return 0.75
}

// invisible reports whether r only steers shaping or direction.
func invisible(r rune) bool {
	return r >= utf8.RuneSelf && unicode.In(r, unicode.Cf, unicode.Variation_Selector)
}

// width returns the room that a span needs in any viewer.
func (f *Fonts) width(span *Span) float64 {
	c, ems := f.chooser(&span.Style), 0.0
	for _, r := range span.Text {
		if invisible(r) {
			continue
		}
		advance := c.glyph(r).Advance
		if c.own != nil { // a viewer may lack the user's font
			advance = max(advance, c.builtin.glyph(r).Advance)
		}
		ems += advance
	}
	return ems * span.Size * span.Family.allowance
}

// AppendGlyphs appends a span's glyphs from left to right. Accents are composed where Unicode
// can and right-to-left runs are reversed, but there is no kerning and letters are not joined.
func (f *Fonts) AppendGlyphs(glyphs []Glyph, span *Span) []Glyph {
	c, start := f.chooser(&span.Style), len(glyphs)
	for _, r := range norm.NFC.String(span.Text) {
		if !invisible(r) {
			glyphs = append(glyphs, c.glyph(r))
		}
	}
	reorder(glyphs[start:])
	return glyphs
}

// reorder reverses each stretch from one right-to-left letter to the last before a
// left-to-right letter. Numbers within it keep their order.
func reorder(glyphs []Glyph) {
	rightToLeft := func(r rune) bool {
		return r >= 0x590 && !unicode.IsDigit(r) && unicode.In(r, unicode.Hebrew, unicode.Arabic)
	}
	reverseRuns(glyphs, rightToLeft, unicode.IsLetter, func(run []Glyph) {
		reverseRuns(run, unicode.IsDigit, func(r rune) bool { return r != '.' && r != ',' }, nil)
	})
}

// reverseRuns reverses each longest run that starts and ends with a member and has no other
// character that breaks it, and then hands it to then.
func reverseRuns(glyphs []Glyph, member, breaks func(rune) bool, then func([]Glyph)) {
	for i := 0; i < len(glyphs); i++ {
		if !member(glyphs[i].Rune) {
			continue
		}
		last := i
		for j := i + 1; j < len(glyphs); j++ {
			if member(glyphs[j].Rune) {
				last = j
			} else if breaks(glyphs[j].Rune) {
				break
			}
		}
		slices.Reverse(glyphs[i : last+1])
		if then != nil {
			then(glyphs[i : last+1])
		}
		i = last
	}
}

// Contours returns the glyph's outline in ems, y up, to be filled by the non-zero rule.
// A character that no font has is an empty frame. It reports false for those, and for
// glyphs that are bitmaps.
func (g Glyph) Contours() (contours []shape.Path, ok bool) {
	if g.Face == nil {
		return g.frame(), false
	}
	segments, err := g.Face.font.LoadGlyph(nil, g.index, fixed.Int26_6(unitsPerEm), nil)
	if err != nil {
		return g.frame(), false
	}
	var at geom.Point
	for _, s := range segments {
		var p [3]geom.Point
		for i, arg := range s.Args {
			p[i] = geom.Point{X: float64(arg.X) / unitsPerEm, Y: -float64(arg.Y) / unitsPerEm}
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			at = p[0]
			contours = append(contours, shape.Path{Points: []geom.Point{at}, Curved: true, Closed: true})
			continue
		case sfnt.SegmentOpLineTo:
			p = [3]geom.Point{at, p[0], p[0]}
		case sfnt.SegmentOpQuadTo:
			p = [3]geom.Point{at.Lerp(p[0], 2.0/3), p[1].Lerp(p[0], 2.0/3), p[1]}
		}
		if len(contours) > 0 {
			last := &contours[len(contours)-1]
			last.Points, at = append(last.Points, p[:]...), p[2]
		}
	}
	return contours, true
}

func (g Glyph) frame() []shape.Path {
	if g.Advance == 0 || unicode.IsSpace(g.Rune) {
		return nil
	}
	box := geom.Rect{Min: geom.Point{X: 0.12}, Max: geom.Point{X: g.Advance - 0.12, Y: 0.72}}
	hole := shape.Rectangle(box.Grow(-0.05))
	slices.Reverse(hole.Points)
	return []shape.Path{shape.Rectangle(box), hole}
}
