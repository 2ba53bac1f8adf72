package cmapx_test

import (
	"bytes"
	"fmt"
	"image"
	"regexp"
	"strings"
	"testing"

	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

func TestImageMapsLieOverTheirNodes(t *testing.T) {
	picture, _, err := image.Decode(bytes.NewReader([]byte(trial.Convert(t, trial.Colourful, pipeline.Readable, "png"))))
	if err != nil {
		t.Fatal(err)
	}
	for format, pattern := range map[string]string{
		"cmapx":    `<area shape="rect" id="node1" href="a b.html".* coords="(.*)"/>`,
		"cmapx_np": `<area shape="rect" id="node1" href="a b.html".* coords="(.*)"/>`,
		"imap":     `\nrect a%20b.html (.*)\n`,
		"imap_np":  `\nrect a%20b.html (.*)\n`,
	} {
		text := trial.Convert(t, trial.Colourful, pipeline.Readable, format)
		match := regexp.MustCompile(pattern).FindStringSubmatch(text)
		if match == nil || strings.Contains(text, "poly") == strings.HasSuffix(format, "_np") ||
			!strings.Contains(text, "edge.html") || !strings.Contains(text, "page.html") {
			t.Fatalf("%s:\n%s", format, text)
		}
		var box image.Rectangle
		fmt.Sscanf(strings.ReplaceAll(match[1], ",", " "), "%d %d %d %d", &box.Min.X, &box.Min.Y, &box.Max.X, &box.Max.Y)
		isGold := func(p image.Point) bool {
			_, _, blue, _ := picture.At(p.X, p.Y).RGBA()
			return blue == 0
		}
		if !isGold(box.Inset(3).Min) || !isGold(box.Inset(3).Max) || isGold(box.Inset(-3).Min) {
			t.Errorf("%s: %v is not the golden box", format, box)
		}
	}
}
