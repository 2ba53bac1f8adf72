package ps_test

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/internal/testenv"
	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

var ghostscript = []string{"-q", "-dSAFER", "-dEPSCrop", "-r384", "-dDownScaleFactor=4", "-sDEVICE=png16m", "-o", "-", "-"}

func TestGhostscriptShowsThePicture(t *testing.T) {
	for _, format := range []string{"ps", "eps"} {
		trial.LooksLikeThePNG(t, trial.Read(t, trial.Colourful), format, 0.12, "gs", ghostscript...)
	}
}

func TestPostScriptKeepsTextAndLinks(t *testing.T) {
	pdf := testenv.Run(t, []byte(trial.Convert(t, trial.Colourful, pipeline.Readable, "ps")), "ps2pdf", "-", "-")
	got := string(testenv.Run(t, pdf, "pdftotext", "-", "-")) + string(testenv.Run(t, pdf, "pdfinfo", "-url", "-"))
	for _, want := range []string{`(50%) café\`, "it's so", "a b.html", "edge.html"} {
		if !strings.Contains(got, want) {
			t.Errorf("found no %q in %q", want, got)
		}
	}
}

func TestGhostscriptShowsImagesOnALandscapePage(t *testing.T) {
	icon := image.NewNRGBA(image.Rect(0, 0, 120, 60))
	draw.Draw(icon, image.Rect(0, 0, 80, 40), image.NewUniform(color.NRGBA{255, 0, 254, 255}), image.Point{}, draw.Src)
	var file bytes.Buffer
	if err := png.Encode(&file, icon); err != nil {
		t.Fatal(err)
	}
	d := trial.Read(t, `graph { rotate=90; size="3,3!"; node [shape=box, style=filled, fillcolor=green]; a -- b }`)
	for v := range d.Nodes {
		d.Nodes[v].Image = &diagram.Image{Data: file.Bytes()}
	}
	trial.LooksLikeThePNG(t, d, "ps", 0.12, "gs", ghostscript...)
}

func TestGraphsFollowEachOtherAsPages(t *testing.T) {
	both := trial.Convert(t, "graph { one }", pipeline.Readable, "ps") + trial.Convert(t, "graph { two }", pipeline.Readable, "ps")
	text := testenv.Run(t, testenv.Run(t, []byte(both), "ps2pdf", "-", "-"), "pdftotext", "-", "-")
	if got := strings.ReplaceAll(string(text), "\n", ""); got != "one\ftwo\f" {
		t.Errorf("the pages hold %q", got)
	}
}
