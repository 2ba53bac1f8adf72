package pipeline_test

import (
	"bytes"
	"image/png"
	"slices"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/internal/render/sysfont"
	"icconv/pipeline"
)

func boxed(t *testing.T, label string) *diagram.Diagram {
	return laid(t, parse(t, `graph { pad=0.5; n [shape=plain, fontsize=40, label="`+label+`"] }`), "")
}

// ink returns the width in points of what a PNG shows, and whether any of it is in colour. It skips without the fonts.
func ink(t *testing.T, d *diagram.Diagram) (width float64, coloured bool) {
	var file bytes.Buffer
	must(0, pipeline.Write(t.Context(), &file, d, "png", pipeline.WriteOptions{Warn: func(w diagram.Warning) { t.Skip(w) }}))
	picture := must(png.Decode(&file))
	size := picture.Bounds().Size()
	left, right := size.X, 0
	for i := range size.X * size.Y {
		if r, _, b, _ := picture.At(i%size.X, i/size.X).RGBA(); b < 0x8000 {
			left, right, coloured = min(left, i%size.X), max(right, i%size.X), coloured || r > 0xc000
		}
	}
	return float64(right-left) * 72 / 96, coloured
}

func TestEveryScriptFillsItsBoxAndStaysInIt(t *testing.T) {
	for _, label := range []string{"Wave To AVATAR", "שלב 12 (סוף)", "مراجعة الطلب", "سس صص ضض شش", "检查库存数量", "ざいこ 배송 😀", "⟹⟹⟹"} {
		t.Run(label, func(t *testing.T) {
			d := boxed(t, label)
			if width, _ := ink(t, d); width > d.Nodes[0].Size.W || width < 0.65*d.Nodes[0].Size.W {
				t.Errorf("the text is %v wide in a box of %v", width, d.Nodes[0].Size.W)
			}
		})
	}
}

func TestEmojiAreInColour(t *testing.T) {
	if !slices.ContainsFunc(slices.Collect(sysfont.Installed().With('😀', sysfont.Wish{Emoji: true})), func(f *sysfont.Font) bool { return f.Bitmap }) {
		t.Skip("no font with colour bitmaps is installed")
	}
	if _, coloured := ink(t, boxed(t, "😀")); !coloured {
		t.Error("the face is not yellow")
	}
}

func TestInstalledFontsChangeNothingThatTheBuiltInOnesCover(t *testing.T) {
	files := func() (all [][]byte) {
		for _, format := range []string{"svg", "json", "png", "pdf", "ipe"} {
			all = append(all, write(t, boxed(t, "Tä Жук ש → α"), format))
		}
		return append(all, write(t, boxed(t, "库 ع 😀"), "svg"))
	}
	with := files()
	t.Setenv(sysfont.PathVariable, "")
	if !slices.EqualFunc(with, files(), bytes.Equal) {
		t.Error("the bytes depend on the machine's fonts")
	}
}

func TestSVGLinesFromTheRightKeepTheirSide(t *testing.T) {
	svg := string(write(t, boxed(t, `שלום!\lhello\l`), "svg"))
	if strings.Count(svg, `text-anchor="end" direction="rtl"`) != 1 || strings.Count(svg, `text-anchor="start"`) != 1 {
		t.Error(svg)
	}
}
