package trial

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"testing"
	"testing/fstest"

	"icconv/diagram"
	"icconv/pipeline"
)

// Icons returns one image in each format, as icon.png and so on: 48 × 32 pixels of blue, with the top left quarter red.
func Icons(tb testing.TB) fstest.MapFS {
	tb.Helper()
	icon := image.NewPaletted(image.Rect(0, 0, 48, 32), color.Palette{color.RGBA{B: 255, A: 255}, color.RGBA{R: 255, A: 255}})
	for i := range 24 * 16 {
		icon.SetColorIndex(i%24, i/24, 1)
	}
	var asPNG, asJPEG, asGIF bytes.Buffer
	if err := errors.Join(png.Encode(&asPNG, icon), jpeg.Encode(&asJPEG, icon, nil), gif.Encode(&asGIF, icon, nil)); err != nil {
		tb.Fatal(err)
	}
	return fstest.MapFS{"icon.png": {Data: asPNG.Bytes()}, "icon.jpg": {Data: asJPEG.Bytes()}, "icon.gif": {Data: asGIF.Bytes()},
		"icon.svg": {Data: []byte(`<svg width="48" height="32"><rect width="48" height="32" fill="blue"/><rect width="24" height="16" fill="red"/></svg>`)}}
}

// Pictured returns a graph with every kind of image and of gradient, followed by the given DOT statements.
func Pictured(tb testing.TB, statements string) *diagram.Diagram {
	tb.Helper()
	d := Read(tb, `digraph { bgcolor="white:khaki"; {
		node [shape=box, label="", style=filled, fillcolor=white]
		jpg [image="icon.jpg"]; png [image="icon.png", imagescale=true, width=1.5, height=1]; gif [image="icon.gif", imagepos=br, height=1]
		svg [label=<<table><tr><td><img src="icon.svg"/></td></tr></table>>]
		linear [fillcolor="red:blue", gradientangle=60]; step [fillcolor="red;0.3:blue"]; fading [fillcolor="green:transparent"]
		radial [style=radial, fillcolor="white:blue", gradientangle=120]; ring [style=radial, fillcolor="red;0.5:blue"]
	} `+statements+"}")
	pipeline.LoadImages(d, Icons(tb))
	if len(d.Warnings) > 0 {
		tb.Fatal(d.Warnings)
	}
	return d
}
