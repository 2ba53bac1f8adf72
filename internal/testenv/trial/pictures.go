package trial

import (
	"bytes"
	"image"
	_ "image/png" // for image.Decode
	"math"
	"testing"

	"icconv/diagram"
	"icconv/internal/testenv"
	"icconv/pipeline"
)

// Colourful is a DOT graph with links, gradients, dashes and awkward text.
const Colourful = `digraph G {
	URL="page.html"; bgcolor=ivory; node [style=filled];
	a [shape=box, fillcolor=gold, label="(50%) café\\", URL="a b.html"];
	b [fillcolor="red:blue", label="Жук", URL="b.html"];
	c [shape=box, style="radial,rounded", fillcolor="white:green", label=<<i>it's</i> <u>so</u>>, fontname=Times];
	a -> b [style=dashed, penwidth=3, label=go, URL="edge.html"]; a -> c;
}`

// LooksLikeThePNG checks that a program, which makes a PNG of a picture in the given format, shows what our PNG does.
// The mean colours of small patches may differ by the tolerance, from 0 to 1.
func LooksLikeThePNG(t *testing.T, d *diagram.Diagram, format string, tolerance float64, program string, args ...string) {
	t.Helper()
	Lay(t, d, pipeline.Options{})
	shown := testenv.Run(t, []byte(Write(t, d, format)), program, args...)
	if worst := worstPatch(t, []byte(Write(t, d, "png")), shown); worst > tolerance {
		t.Errorf("a patch of the %s differs by %.2f", format, worst)
	}
}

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
