package pdf

import (
	"bytes"
	"image"
	imagepng "image/png"
	"math"
	"strings"
	"testing"
	"unicode"

	"github.com/go-text/typesetting/font"

	"icconv/diagram"
	"icconv/formats/png"
	"icconv/geom"
	"icconv/internal/render/shape"
	"icconv/internal/testenv"
)

func labelled(text string) *diagram.Diagram {
	return &diagram.Diagram{DPI: 72, Nodes: []diagram.Node{{ID: "n", Placed: true, Size: geom.Size{W: 900, H: 100},
		Style: &diagram.NodeStyle{Shape: diagram.ShapeNone}, Label: &diagram.Label{Text: text, Font: diagram.Font{Size: 60}}}}}
}

// painted skips the test if the machine lacks a font for the text.
func painted(t *testing.T, text string) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Encode(&file, labelled(text), Options{Warn: func(message string) { t.Skip(message) }}); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

var scripts = map[string]string{
	"kerned": "AVATAR To Wave", "accents": "Żółć Ελλάδα q\u0301", "Hebrew": "שלום עולם", "Arabic": "بداية الطلب لا",
	"CJK": "仓库ざいこ배송", "beyond 16 bits": "x𝔸y", "emoji": "x😀y😀",
}

func TestTextCanBeExtracted(t *testing.T) {
	for name, text := range scripts {
		t.Run(name, func(t *testing.T) {
			got := string(testenv.Run(t, painted(t, text), "pdftotext", "-", "-"))
			if got = strings.TrimFunc(got, func(r rune) bool { return !unicode.IsGraphic(r) }); got != text {
				t.Errorf("got %q, want %q", got, text)
			}
		})
	}
}

func TestGlyphsStandWhereThePNGHasThem(t *testing.T) {
	decode := func(t *testing.T, file []byte) image.Image {
		picture, err := imagepng.Decode(bytes.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		return picture
	}
	for name, text := range scripts {
		t.Run(name, func(t *testing.T) {
			got := decode(t, testenv.Run(t, painted(t, text), "pdftocairo", "-png", "-singlefile", "-r", "72", "-", "-"))
			var file bytes.Buffer
			if err := png.Encode(&file, labelled(text), png.Options{}); err != nil {
				t.Fatal(err)
			}
			want, ink, differing := decode(t, file.Bytes()), 0, 0
			for y := range want.Bounds().Dy() {
				for x := range want.Bounds().Dx() {
					a, _, _, _ := got.At(x, y).RGBA()
					b, _, _, _ := want.At(x, y).RGBA()
					if b < 0x8000 {
						ink++
					}
					if max(a, b)-min(a, b) > 0xc000 { // more than a viewer's snapping to pixels explains
						differing++
					}
				}
			}
			if ink < 500 || differing > ink/50 {
				t.Errorf("%d pixels differ, of %d with ink", differing, ink)
			}
		})
	}
}

func TestCubicOutlinesSurviveAsTrueType(t *testing.T) {
	const radius = 0.4
	centre := geom.Point{X: 0.5, Y: 0.5}
	ring := shape.Path{Curved: true, Closed: true, Points: []geom.Point{centre.Add(geom.Point{X: radius})}}
	for quarter, out := 0, (geom.Point{X: radius}); quarter < 4; quarter, out = quarter+1, out.Left() {
		const kappa = 0.5523
		ring.Points = append(ring.Points, centre.Add(out).Add(out.Left().Scale(kappa)), centre.Add(out.Left()).Add(out.Scale(kappa)), centre.Add(out.Left()))
	}
	face, err := font.ParseTTF(bytes.NewReader(trueType(map[rune]drawing{' ': {advance: 0.25}, '库': {[]shape.Path{ring}, 1}})))
	if err != nil {
		t.Fatal(err)
	}
	index, _ := face.NominalGlyph('库')
	outline, _ := face.GlyphDataOutline(index)
	segments := outline.Segments
	if len(segments) < 8 || face.HorizontalAdvance(index) != fontUnits {
		t.Fatalf("glyph %d is %v wide: %v", index, face.HorizontalAdvance(index), segments)
	}
	inEms := func(p font.SegmentPoint) geom.Point {
		return geom.Point{X: float64(p.X) / fontUnits, Y: float64(p.Y) / fontUnits}
	}
	at := inEms(segments[0].Args[0])
	for _, s := range segments[1:] {
		control, end := inEms(s.Args[0]), inEms(s.Args[1])
		if off := at.Lerp(control, 0.3).Lerp(control.Lerp(end, 0.3), 0.3).Sub(centre).Len() - radius; math.Abs(off) > 2.0/fontUnits {
			t.Errorf("the curve to %v is %v ems off the circle", end, off)
		}
		at = end
	}
}
