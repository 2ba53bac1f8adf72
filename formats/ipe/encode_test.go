package ipe_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"regexp"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/geom"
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

func TestImagesAreEmbeddedAndMoveWithTheirNodes(t *testing.T) {
	var file bytes.Buffer
	pixels := image.NewNRGBA(image.Rect(0, 0, 8, 8))
	pixels.Set(1, 1, color.NRGBA{R: 255, A: 128})
	if err := png.Encode(&file, pixels); err != nil {
		t.Fatal(err)
	}
	d := read(t, `graph { node [shape=box]; a -- b -- c -- a }`)
	d.Nodes[0].Image = &diagram.Image{Data: file.Bytes()}
	if err := pipeline.Layout(t.Context(), d, pipeline.Options{Layout: pipeline.Straight}); err != nil {
		t.Fatal(err)
	}
	ours, _ := write(t, d, "ipe", pipeline.WriteOptions{})
	edited, _ := round(t, ours, pipeline.Readable)
	var low, high, by geom.Point
	_, object, _ := strings.Cut(edited, "<image ")
	if _, err := fmt.Sscanf(object, `rect="%g %g %g %g" bitmap="1" matrix="1 0 0 1 %g %g"`, &low.X, &low.Y, &high.X, &high.Y, &by.X, &by.Y); err != nil {
		t.Fatalf("%v in\n%s", err, edited)
	}
	if at, node := low.Lerp(high, 0.5).Add(by), read(t, edited).Nodes[0].Pos; at.Sub(node).Len() > 0.1 {
		t.Errorf("the image is at %v, and its node at %v", at, node)
	}
	if !strings.Contains(converted(t, edited, "-pdf"), "/SMask") {
		t.Error("Ipe's PDF file has no image with opacities")
	}
}

func TestAnEdgeIsOneVisibleLine(t *testing.T) {
	ours, warnings := round(t, `graph { a -- b [color="red:blue"]; b -- c [style=tapered, color=red] }`, pipeline.Readable)
	if lines := regexp.MustCompile(`<path [^>]*;edge=\d[^>]* stroke="red"`).FindAllString(ours, -1); len(lines) != 2 || !strings.Contains(warnings, "plain lines (2)") {
		t.Errorf("warned %q, and wrote\n%s", warnings, ours)
	}
}
