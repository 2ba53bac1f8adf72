package measure

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"

	"icconv/diagram"
	"icconv/internal/render/sysfont"
)

func shaped(f *Fonts, text string, font diagram.Font) (glyphs []Glyph) {
	for _, run := range f.Shape([]Span{{text, f.style(font, 1)}}, false) {
		glyphs = append(glyphs, run.Glyphs...)
	}
	return glyphs
}

func textOf(glyphs []Glyph) (text string) {
	for _, g := range glyphs {
		text += g.Text
	}
	return text
}

// shapedByInstalled skips the test unless the machine has fonts for all of text.
func shapedByInstalled(t *testing.T, text string, font diagram.Font) []Glyph {
	t.Helper()
	for _, r := range text {
		if len(slices.Collect(sysfont.Installed().With(r, sysfont.Wish{}))) == 0 {
			t.Skipf("no installed font has %U", r)
		}
	}
	return shaped(Default(), text, font)
}

func TestPairsAreKerned(t *testing.T) {
	glyphs := shaped(Default(), "AVH", diagram.Font{})
	// Arial's A is 1366 units of 2048 wide, and 152 less before a V.
	if got := glyphs[0].Advance * 2048; math.Abs(got-1214) > 0.5 || glyphs[0].Unkerned()*2048 != 1366 {
		t.Errorf("A advances by %v units before V, and by %v alone", got, glyphs[0].Unkerned()*2048)
	}
}

func TestLinesComeInVisualOrder(t *testing.T) {
	t.Setenv(sysfont.PathVariable, "")
	// Capitals stand for Hebrew letters and # for an Arabic digit, so that the cases can be read.
	expand := func(text string) string {
		return strings.Map(func(r rune) rune {
			if r >= 'A' && r <= 'Z' {
				return 'א' + r - 'A'
			}
			return r
		}, strings.ReplaceAll(text, "#", "٣"))
	}
	for logical, visual := range map[string]string{
		"plain (text) 1":     "plain (text) 1",
		"AB CD":              "DC BA",
		"AB 12 (CD)!":        "!)DC( 12 BA",
		"AB cd ef GH":        "HG cd ef BA",
		"see AB CD, ok":      "see DC BA, ok",
		"see AB 1.5% ok":     "see 1.5% BA ok",
		"see AB 12 34 CD ok": "see DC 34 12 BA ok",
		"see 12 AB":          "see 12 BA",
		"see AB #$ ok":       "see # BA$ ok",
		"see # AB":           "see BA #",
		"a \u202eb c\u202c":  "a c b",
	} {
		if got := textOf(shaped(Default(), expand(logical), diagram.Font{})); got != expand(visual) {
			t.Errorf("%s reads %q from the left, want %q", logical, got, expand(visual))
		}
	}
}

func TestOrderReachesAcrossSpans(t *testing.T) {
	f := Default()
	runs := f.Shape([]Span{{"אב ", f.style(diagram.Font{}, 1)}, {"גד", f.style(diagram.Font{Bold: true}, 1)}}, false)
	if len(runs) != 2 || !runs[0].Bold || textOf(runs[0].Glyphs) != "דג" {
		t.Errorf("the line starts with %q", textOf(runs[0].Glyphs))
	}
}

func TestBracketsAreMirroredFromTheRight(t *testing.T) {
	glyphs, opening := shaped(Default(), "(א)", diagram.Font{}), shaped(Default(), "(", diagram.Font{})[0]
	if glyphs[0].Text != ")" || glyphs[0].Form() != opening.Form() {
		t.Errorf("the leftmost glyph, for %q, does not open to the right", glyphs[0].Text)
	}
}

func TestArabicIsJoined(t *testing.T) {
	forms := map[Form]bool{}
	for _, g := range shapedByInstalled(t, "ععع ع", diagram.Font{}) {
		if g.Rune == 'ع' {
			forms[g.Form()] = true
		}
	}
	if len(forms) != 4 {
		t.Errorf("a letter has %d forms, want initial, medial, final and isolated", len(forms))
	}
}

func TestCJKComesFromAnInstalledFont(t *testing.T) {
	for _, g := range shapedByInstalled(t, "库ざ배", diagram.Font{Italic: true}) {
		if contours, ok := g.Contours(); !ok || len(contours) == 0 || !g.Face.Installed {
			t.Errorf("%q has no outline", g.Text)
		}
	}
}

// install makes the given fonts the only installed ones.
func install(t *testing.T, files map[string][]byte) {
	folder := t.TempDir()
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv(sysfont.PathVariable, folder)
}

// gopher is a private character of the Go fonts, which the built-in ones lack.
const gopher = "\uf800"

func TestInstalledFontsOnlyFillGaps(t *testing.T) {
	const text = "Tόж ש" + gopher
	font, label := diagram.Font{Family: "Go"}, &diagram.Label{Text: text}
	install(t, nil)
	without, room := shaped(Default(), text, font), Default().Label(label)
	install(t, map[string][]byte{"go.ttf": goregular.TTF, "cut off.ttf": gobold.TTF[:2000]})
	with := shaped(Default(), text, font)
	if got := Default().Label(label); got != room {
		t.Errorf("the label takes %v, and took %v without the font", got, room)
	}
	for i, g := range with {
		contours, found := g.Contours()
		before, foundBefore := without[i].Contours()
		if same := reflect.DeepEqual(contours, before); !found || same != foundBefore || foundBefore == (g.Text == gopher) {
			t.Errorf("%q: found %t, before %t, the same %t", g.Text, found, foundBefore, same)
		}
	}
}

func TestStylesThatAnInstalledFontLacksAreImitated(t *testing.T) {
	install(t, map[string][]byte{"go.ttf": goregular.TTF})
	contours := func(font diagram.Font) (count int, rightmost float64) {
		font.Family = "Go"
		paths, _ := shaped(Default(), gopher, font)[0].Contours()
		for _, path := range paths {
			rightmost = max(rightmost, path.Bounds().Max.X)
		}
		return len(paths), rightmost
	}
	count, right := contours(diagram.Font{})
	boldCount, _ := contours(diagram.Font{Bold: true})
	_, italicRight := contours(diagram.Font{Italic: true})
	if boldCount != 2*count || italicRight <= right {
		t.Errorf("bold has %d contours for %d; italic reaches %v for %v", boldCount, count, italicRight, right)
	}
}

func TestEveryCharacterIsAccountedFor(t *testing.T) {
	t.Setenv(sysfont.PathVariable, "")
	for text, want := range map[string]string{"": "", "\u200d": "", "e\u0301": "é", "a\u3000库": "a\u3000库", "\u0301": "\u0301"} {
		glyphs := shaped(Default(), text, diagram.Font{})
		if textOf(glyphs) != want || slices.ContainsFunc(glyphs, func(g Glyph) bool { return (g.Face == nil) != (g.Rune == '库') }) {
			t.Errorf("%q is set as %q", text, textOf(glyphs))
		}
	}
}
