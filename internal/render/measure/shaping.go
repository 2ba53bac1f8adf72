package measure

import (
	"slices"
	"unicode"

	"github.com/go-text/typesetting/bidi"
	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/language"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"

	"icconv/geom"
	"icconv/internal/render/sysfont"
)

// A Run is a stretch of a line in one style and one font, with its glyphs from left to right.
type Run struct {
	*Span
	Glyphs      []Glyph // at least one
	RightToLeft bool
}

// An item is a stretch of a line that is shaped at once.
type item struct {
	start, end int
	span       *Span
	face       *Face
	level      bidi.Level
	script     language.Script
}

func (it item) rightToLeft() bool { return it.level%2 == 1 }

// Shape sets a line in glyphs: kerned, joined, and in their order from the left. Characters that the built-in and the
// user's fonts lack come from installed ones. Emoji may be bitmaps if the caller can paint those.
func (f *Fonts) Shape(spans []Span, bitmaps bool) (runs []Run) {
	var text []rune
	ends := make([]int, len(spans))
	for i := range spans {
		text = append(text, []rune(norm.NFC.String(spans[i].Text))...)
		ends[i] = len(text)
	}
	items := f.itemize(text, spans, ends, bitmaps)
	reorder(items)
	for _, it := range items {
		if glyphs := it.shape(text); len(glyphs) > 0 {
			runs = append(runs, Run{it.span, glyphs, it.rightToLeft()})
		}
	}
	return runs
}

// itemize cuts a line where its span, direction, font or script changes. ends says where each span ends in text.
func (f *Fonts) itemize(text []rune, spans []Span, ends []int, bitmaps bool) (items []item) {
	levels := embeddingLevels(text, RightToLeft(spans))
	japanese := slices.ContainsFunc(text, func(r rune) bool { return unicode.In(r, unicode.Hiragana, unicode.Katakana) })
	at := 0
	for i := range spans {
		span := &spans[i]
		c := f.chooser(&span.Style)
		wish := sysfont.Wish{Family: span.Family.Name, Serif: span.Family.Class == Serif, Bold: span.Bold, Italic: span.Italic}
		for ; at < ends[i]; at++ {
			r := text[at]
			next := item{start: at, end: at + 1, span: span, level: levels[at], script: language.LookupScript(r)}
			var last *item
			if n := len(items); n > 0 && items[n-1].span == span && items[n-1].level == next.level {
				last = &items[n-1]
			}
			if last != nil && clingsTo(r, last.face) {
				last.end++
				continue
			}
			wish.Emoji = bitmaps && showsAsEmoji(text[at:])
			wish.Japanese = japanese && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana)
			next.face = c.face(r, wish)
			if last == nil || last.face != next.face || last.script.Strong() && next.script.Strong() && last.script != next.script {
				items = append(items, next)
				continue
			}
			last.end++
			if next.script.Strong() {
				last.script = next.script
			}
		}
	}
	return items
}

// face returns the font in which to paint r, or nil.
func (c chooser) face(r rune, wish sysfont.Wish) *Face {
	if face, _ := c.choose(r); face != nil {
		return face
	}
	if invisible(r) || unicode.IsSpace(r) { // the shaper makes these up
		return c.builtin
	}
	return c.fonts.fallback.find(r, wish)
}

// clingsTo reports whether r should be shaped with the character before it, which is set in face.
func clingsTo(r rune, face *Face) bool {
	if invisible(r) {
		return true
	}
	if face == nil || !unicode.IsMark(r) {
		return false
	}
	_, has := face.glyph(r)
	return has
}

// showsAsEmoji approximates Unicode's emoji presentation for the first character of text.
func showsAsEmoji(text []rune) bool {
	const asText, asEmoji, firstPictograph, lastPictograph = 0xfe0e, 0xfe0f, 0x1f000, 0x1faff
	if len(text) > 1 && (text[1] == asText || text[1] == asEmoji) {
		return text[1] == asEmoji
	}
	return text[0] >= firstPictograph && text[0] <= lastPictograph || unicode.Is(unicode.So, text[0]) && isWide(text[0])
}

func (it item) shape(text []rune) []Glyph {
	input := shaping.Input{Text: text, RunStart: it.start, RunEnd: it.end, Size: fixed.I(unitsPerEm), Script: it.script}
	if it.rightToLeft() {
		input.Direction = di.DirectionRTL
	}
	var shaped shaping.Output
	if it.face == nil || !it.face.use(func(layout *font.Face) { input.Face = layout; shaped = it.face.shaper.ShapeNoExtents(input) }) {
		return it.boxes(text)
	}
	imitated := 0
	if it.face.Installed {
		imitated = variantOf(it.span.Bold, it.span.Italic) &^ it.face.variant
	}
	ems := func(length fixed.Int26_6) float64 { return float64(length) / float64(input.Size) }
	glyphs := make([]Glyph, 0, len(shaped.Glyphs))
	spelled := -1 // the last cluster whose text a glyph carries
	for _, g := range shaped.Glyphs {
		cluster := text[g.TextIndex() : g.TextIndex()+g.RunesCount()]
		if g.GlyphID == font.EmptyGlyph || g.Advance == 0 && invisible(cluster[0]) && g.GlyphsCount() == 1 {
			continue
		}
		glyph := Glyph{Face: it.face, Rune: cluster[0], Advance: ems(g.Advance), Offset: geom.Point{X: ems(g.XOffset), Y: ems(g.YOffset)},
			index: g.GlyphID, imitated: imitated}
		if g.TextIndex() != spelled && (g.Advance != 0 || g.GlyphsCount() == 1) {
			glyph.Text, spelled = string(cluster), g.TextIndex()
		}
		glyphs = append(glyphs, glyph)
	}
	return glyphs
}

// boxes stands in for characters that no font has.
func (it item) boxes(text []rune) (glyphs []Glyph) {
	for _, r := range text[it.start:it.end] {
		if !invisible(r) {
			glyphs = append(glyphs, Glyph{Rune: r, Text: string(r), Advance: guessAdvance(r)})
		}
	}
	if it.rightToLeft() {
		slices.Reverse(glyphs)
	}
	return glyphs
}
