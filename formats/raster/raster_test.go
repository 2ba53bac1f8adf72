package raster_test

import (
	"bytes"
	"fmt"
	"image/gif"
	"testing"

	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

func TestImageMagickShowsThePicture(t *testing.T) {
	trial.LooksLikeThePNG(t, trial.Read(t, trial.Colourful), "gif", 0.02, "convert", "-", "png:-")
	// JPEG halves the resolution of hues, which dulls thin lines on strong colours.
	trial.LooksLikeThePNG(t, trial.Read(t, trial.Colourful), "jpg", 0.08, "convert", "-", "png:-")
}

func TestGIFKeepsFlatColoursAndTransparency(t *testing.T) {
	picture, err := gif.Decode(bytes.NewReader([]byte(trial.Convert(t, `graph { bgcolor=transparent; a [label="", style=filled, fillcolor="#123456"] }`, pipeline.Readable, "gif"))))
	if err != nil {
		t.Fatal(err)
	}
	middle := picture.Bounds().Size().Div(2)
	if got := fmt.Sprintf("%02x %02x", picture.At(0, 0), picture.At(middle.X, middle.Y)); got != "{00 00 00 00} {12 34 56 ff}" {
		t.Errorf("the corner and the middle are %s", got)
	}
}
