package ipe_test

import (
	"regexp"
	"strings"
	"testing"

	"icconv/internal/render/mathtext"
	"icconv/pipeline"
)

func TestNewFiguresUseSymbolicTextSizes(t *testing.T) {
	ours, _ := round(t, "graph { a; b [fontsize=10]; c [fontsize=8]; d [fontsize=40] }", pipeline.Readable)
	var sizes []string
	for _, match := range regexp.MustCompile(`<text .* size="([^"]*)"`).FindAllStringSubmatch(ours, -1) {
		sizes = append(sizes, match[1])
		if !strings.Contains(ours, `<textsize name="`+match[1]+`"`) {
			t.Errorf("the size %s is not defined", match[1])
		}
	}
	if got := strings.Join(sizes, " "); got != "Large normal footnote size40" {
		t.Errorf("the sizes are %s", got)
	}
	for v, n := range read(t, converted(t, ours, "-pdf")).Nodes {
		if want := []float64{14.4, 10, 8, 40}[v]; n.Label.Font.Size != want {
			t.Errorf("%s reads back at %g points, want %g", n.ID, n.Label.Font.Size, want)
		}
	}
}

func TestPicturesShowAFiguresMathematics(t *testing.T) {
	svg, _ := write(t, laidOut(t, figure(circle(100, 100, `$\alpha_1$`), circle(200, 100, `\$5`)), pipeline.Keep), "svg", pipeline.WriteOptions{})
	var shown []string
	for _, element := range regexp.MustCompile(`(?s)<text.*?</text>`).FindAllString(svg, -1) {
		shown = append(shown, regexp.MustCompile(`<[^>]*>`).ReplaceAllString(element, ""))
	}
	if got := strings.Join(shown, ""); got != "α1$5" {
		t.Errorf("the picture shows %q", got)
	}
}

func TestFormulasReachLaTeXAsWritten(t *testing.T) {
	d := read(t, `graph { "$v_1$" -- "to $\\alpha^2$" }`)
	mathtext.Mark(d)
	if err := pipeline.Layout(t.Context(), d, pipeline.Options{}); err != nil {
		t.Fatal(err)
	}
	for _, asMarks := range []bool{false, true} {
		ours, _ := write(t, d, "ipe", pipeline.WriteOptions{IpeMarks: asMarks})
		if !strings.Contains(ours, `>$v_1$</text>`) || !strings.Contains(ours, `>to $\alpha^2$</text>`) {
			t.Errorf("the formulas are changed in\n%s", ours)
		}
	}
}
