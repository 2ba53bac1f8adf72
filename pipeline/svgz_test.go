package pipeline_test

import (
	"testing"

	"icconv/internal/testenv/trial"
)

func TestLibrsvgShowsCompressedSVG(t *testing.T) {
	trial.LooksLikeThePNG(t, trial.Read(t, trial.Colourful), "svgz", 0.12, "rsvg-convert")
}
