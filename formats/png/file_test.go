package png

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	imagepng "image/png"
	"io"
	"math/rand/v2"
	"testing"
)

// noise returns a picture that fills several chunks, with some rows repeated.
func noise(opaque bool) *image.RGBA {
	random, picture := rand.New(rand.NewPCG(1, 2)), image.NewRGBA(image.Rect(0, 0, 401, 500))
	for y := range 500 {
		for x := range 401 {
			bits := random.Uint32()
			pixel := color.NRGBA{byte(bits), byte(bits >> 8), byte(bits >> 16), byte(bits >> 24)}
			if opaque {
				pixel.A = 0xff
			}
			picture.Set(x, y, pixel)
			if y%5 > 2 {
				picture.Set(x, y, picture.At(x, y-1))
			}
		}
	}
	return picture
}

func TestTheStandardDecoderReadsEveryPixelBack(t *testing.T) {
	for _, opaque := range []bool{true, false} {
		want := noise(opaque)
		var file bytes.Buffer
		if err := writeImage(&file, want); err != nil {
			t.Fatal(err)
		}
		got, err := imagepng.Decode(&file)
		if err != nil || got.Bounds() != want.Rect {
			t.Fatal(err)
		}
		for i := range 401 * 500 {
			a, b := color.RGBAModel.Convert(got.At(i%401, i/401)).(color.RGBA), want.RGBAAt(i%401, i/401)
			near := func(p, q byte) bool { return p == q || !opaque && max(p, q)-min(p, q) == 1 }
			if !near(a.R, b.R) || !near(a.G, b.G) || !near(a.B, b.B) || a.A != b.A {
				t.Fatalf("pixel %d is %v, want %v", i, a, b)
			}
		}
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	for _, picture := range []*image.RGBA{noise(true), image.NewRGBA(image.Rect(0, 0, 1, 1))} {
		r, w := io.Pipe()
		r.Close()
		if err := writeImage(w, picture); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%v: got %v", picture.Rect, err)
		}
	}
}
