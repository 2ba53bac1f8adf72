package sysfont

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/go-text/typesetting/font"
)

// A Wish describes the text for which a font is sought.
type Wish struct {
	Family              string // as the text names it
	Serif, Bold, Italic bool
	Japanese            bool // Han characters should have their Japanese forms
	Emoji               bool // colour bitmaps are best; otherwise they are of no use
}

// The usual fallback fonts of Linux, Windows and macOS. Those for CJK come last, as their symbols are wide.
var (
	sansFamilies = []string{"Noto Sans Arabic", "DejaVu Sans", "Segoe UI", "Segoe UI Symbol", "Geeza Pro",
		"Noto Sans CJK SC", "Source Han Sans SC", "Microsoft YaHei", "Malgun Gothic", "PingFang SC", "Apple SD Gothic Neo"}
	serifFamilies         = []string{"Noto Naskh Arabic", "DejaVu Serif", "Noto Serif CJK SC", "Source Han Serif SC", "SimSun", "Songti SC"}
	japaneseSansFamilies  = []string{"Noto Sans CJK JP", "Source Han Sans JP", "Yu Gothic", "Hiragino Sans", "IPAexGothic"}
	japaneseSerifFamilies = []string{"Noto Serif CJK JP", "Source Han Serif JP", "Yu Mincho", "Hiragino Mincho ProN", "IPAexMincho"}
)

func (w Wish) families() []string {
	families := []string{w.Family}
	if w.Japanese && w.Serif {
		families = append(families, japaneseSerifFamilies...)
	}
	if w.Japanese {
		families = append(families, japaneseSansFamilies...)
	}
	if w.Serif {
		families = append(families, serifFamilies...)
	}
	return append(families, sansFamilies...)
}

// rank sorts by family and then by style. Fonts that tie keep the order of their paths.
func (w Wish) rank(fonts []*Font) (ranked []*Font) {
	families, places := w.families(), map[*Font]int{}
	for _, f := range fonts {
		place := slices.IndexFunc(families, func(family string) bool { return family != "" && strings.EqualFold(family, f.Family) })
		switch {
		case f.Bitmap && !w.Emoji:
			continue
		case f.Bitmap:
			place = -1
		case place < 0:
			place = len(families) + w.oddness(strings.ToLower(f.Family))
		}
		ranked, places[f] = append(ranked, f), place
	}
	slices.SortStableFunc(ranked, func(a, b *Font) int {
		return cmp.Or(cmp.Compare(places[a], places[b]), cmp.Compare(w.distance(a.Aspect), w.distance(b.Aspect)))
	})
	return ranked
}

// oddness guesses from its name how far an unlisted family is from the text's own look.
func (w Wish) oddness(family string) int {
	switch {
	case strings.Contains(family, "unifont"): // it has every character, coarsely
		return 3
	case strings.Contains(family, "math") || strings.Contains(family, "mono"):
		return 2
	case w.Serif && strings.Contains(family, "serif"), !w.Serif && strings.Contains(family, "sans"):
		return 0
	}
	return 1
}

// distance compares styles, in units of weight. As in CSS, width outranks slant, and slant outranks weight.
func (w Wish) distance(aspect font.Aspect) float64 {
	const wrongSlant, wrongWidth = 1000, 2000
	weight := font.WeightNormal
	if w.Bold {
		weight = font.WeightBold
	}
	distance := math.Abs(float64(aspect.Weight - weight))
	if w.Italic != (aspect.Style == font.StyleItalic) {
		distance += wrongSlant
	}
	if aspect.Stretch != font.StretchNormal {
		distance += wrongWidth
	}
	return distance
}
