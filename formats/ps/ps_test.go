package ps_test

import (
	"strings"
	"testing"

	"icconv/internal/testenv"
	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

func TestGhostscriptShowsThePicture(t *testing.T) {
	for _, format := range []string{"ps", "eps"} {
		trial.LooksLikeThePNG(t, trial.Colourful, format, 0.12,
			"gs", "-q", "-dSAFER", "-dEPSCrop", "-r384", "-dDownScaleFactor=4", "-sDEVICE=png16m", "-o", "-", "-")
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
