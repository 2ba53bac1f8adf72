package pipeline_test

import (
	"bytes"
	"fmt"
	"image"
	"image/gif"
	_ "image/jpeg"
	_ "image/png"
	"math"
	"regexp"
	"strings"
	"testing"

	"icconv/internal/testenv"
	"icconv/pipeline"
)

const colourful = `digraph G {
	URL="page.html"; bgcolor=ivory; node [style=filled];
	a [shape=box, fillcolor=gold, label="(50%) café\\", URL="a b.html"];
	b [fillcolor="red:blue", label="Жук", URL="b.html"];
	c [shape=box, style="radial,rounded", fillcolor="white:green", label=<<i>it's</i> <u>so</u>>, fontname=Times];
	a -> b [style=dashed, penwidth=3, label=go, URL="edge.html"]; a -> c;
}`

func paintedAs(t *testing.T, text, format string) []byte {
	t.Helper()
	var out bytes.Buffer
	for d, err := range pipeline.Read(strings.NewReader(text), pipeline.ReadOptions{}) {
		if err == nil {
			err = pipeline.Layout(t.Context(), d, pipeline.Options{})
		}
		if err == nil {
			err = pipeline.Write(t.Context(), &out, d, format, pipeline.WriteOptions{})
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return out.Bytes()
}

// worstPatch compares two images in patches, and returns the largest difference of their mean colours, from 0 to 1.
func worstPatch(t *testing.T, a, b []byte) (worst float64) {
	t.Helper()
	const side = 16
	var images [2]image.Image
	for i, file := range [2][]byte{a, b} {
		var err error
		if images[i], _, err = image.Decode(bytes.NewReader(file)); err != nil {
			t.Fatal(err)
		}
	}
	size := images[0].Bounds().Size()
	if excess := size.Sub(images[1].Bounds().Size()); max(excess.X, -excess.X, excess.Y, -excess.Y) > 1 {
		t.Fatalf("the sizes differ by %v", excess)
	}
	for y := 0; y+side < size.Y; y += side {
		for x := 0; x+side < size.X; x += side {
			var sums [3]float64
			for i := range side * side {
				for k, sign := range [2]float64{1, -1} {
					r, g, b, _ := images[k].At(x+i%side, y+i/side).RGBA()
					sums[0], sums[1], sums[2] = sums[0]+sign*float64(r), sums[1]+sign*float64(g), sums[2]+sign*float64(b)
				}
			}
			for _, sum := range sums {
				worst = max(worst, math.Abs(sum)/(side*side*0xffff))
			}
		}
	}
	return worst
}

func TestOtherPicturesLookLikeThePNG(t *testing.T) {
	ghostscript := []string{"gs", "-q", "-dSAFER", "-dEPSCrop", "-r384", "-dDownScaleFactor=4", "-sDEVICE=png16m", "-o", "-", "-"}
	for format, c := range map[string]struct {
		reader    []string
		tolerance float64
	}{
		"jpg": {[]string{"convert", "-", "png:-"}, 0.08}, "gif": {[]string{"convert", "-", "png:-"}, 0.02},
		"svgz": {[]string{"rsvg-convert"}, 0.12}, "ps": {ghostscript, 0.12}, "eps": {ghostscript, 0.12},
	} {
		t.Run(format, func(t *testing.T) {
			read := testenv.Run(t, paintedAs(t, colourful, format), c.reader[0], c.reader[1:]...)
			if worst := worstPatch(t, paintedAs(t, colourful, "png"), read); worst > c.tolerance {
				t.Errorf("a patch differs by %.2f", worst)
			}
		})
	}
}

func TestPostScriptKeepsTextAndLinks(t *testing.T) {
	pdf := testenv.Run(t, paintedAs(t, colourful, "ps"), "ps2pdf", "-", "-")
	got := string(testenv.Run(t, pdf, "pdftotext", "-", "-")) + string(testenv.Run(t, pdf, "pdfinfo", "-url", "-"))
	for _, want := range []string{`(50%) café\`, "it's so", "a b.html", "edge.html"} {
		if !strings.Contains(got, want) {
			t.Errorf("found no %q in %q", want, got)
		}
	}
}

func TestGIFKeepsFlatColoursAndTransparency(t *testing.T) {
	picture, err := gif.Decode(bytes.NewReader(paintedAs(t, `graph { bgcolor=transparent; a [label="", style=filled, fillcolor="#123456"] }`, "gif")))
	if err != nil {
		t.Fatal(err)
	}
	middle := picture.Bounds().Size().Div(2)
	if got := fmt.Sprintf("%02x %02x", picture.At(0, 0), picture.At(middle.X, middle.Y)); got != "{00 00 00 00} {12 34 56 ff}" {
		t.Errorf("the corner and the middle are %s", got)
	}
}

func TestImageMapsLieOverTheirNodes(t *testing.T) {
	picture, _, err := image.Decode(bytes.NewReader(paintedAs(t, colourful, "png")))
	if err != nil {
		t.Fatal(err)
	}
	for format, pattern := range map[string]string{
		"cmapx":    `<area shape="rect" id="node1" href="a b.html".* coords="(.*)"/>`,
		"cmapx_np": `<area shape="rect" id="node1" href="a b.html".* coords="(.*)"/>`,
		"imap":     `\nrect a%20b.html (.*)\n`,
		"imap_np":  `\nrect a%20b.html (.*)\n`,
	} {
		text := string(paintedAs(t, colourful, format))
		match := regexp.MustCompile(pattern).FindStringSubmatch(text)
		if match == nil || strings.Contains(text, "poly") == strings.HasSuffix(format, "_np") ||
			!strings.Contains(text, "edge.html") || !strings.Contains(text, "page.html") {
			t.Fatalf("%s:\n%s", format, text)
		}
		var box image.Rectangle
		fmt.Sscanf(strings.ReplaceAll(match[1], ",", " "), "%d %d %d %d", &box.Min.X, &box.Min.Y, &box.Max.X, &box.Max.Y)
		isGold := func(p image.Point) bool {
			_, _, blue, _ := picture.At(p.X, p.Y).RGBA()
			return blue == 0
		}
		if !isGold(box.Inset(3).Min) || !isGold(box.Inset(3).Max) || isGold(box.Inset(-3).Min) {
			t.Errorf("%s: %v is not the golden box", format, box)
		}
	}
}
