package pdf_test

import (
	"testing"

	"icconv/internal/testenv"
	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

func TestAViewerShowsWhatThePNGDoes(t *testing.T) {
	viewer := testenv.Program(t, "pdftocairo")
	for _, settings := range []string{"", "rotate=90"} {
		trial.LooksLikeThePNG(t, trial.Pictured(t, settings), "pdf", 0.15, viewer, "-png", "-singlefile", "-r", "96", "-", "-")
	}
}

func TestImagesOfOneWidthKeepTheirOrder(t *testing.T) {
	d := trial.Lay(t, trial.Pictured(t, ""), pipeline.Options{})
	first := trial.Write(t, d, "pdf")
	for range 8 {
		if trial.Write(t, d, "pdf") != first {
			t.Fatal("the bytes differ between runs")
		}
	}
}
