package pipeline_test

import (
	"bytes"
	"encoding/base64"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/pipeline"
)

var (
	update = flag.Bool("update", false, "rewrite the golden files")
	sheet  = flag.String("sheet", "", "write the golden pictures side by side into this SVG `file`")
)

// goldenTolerance, in points, lets a last written digit round the other way, as it may on another processor.
const goldenTolerance = 0.11

// A goldenCase is the input testdata/golden/LAYOUT_TOPIC.EXT. What it must give is in testdata/golden/want.
type goldenCase struct{ name, layout, input string }

func goldenCases() (cases []goldenCase) {
	for _, input := range must(filepath.Glob("testdata/golden/*_*.*")) {
		name := strings.TrimSuffix(filepath.Base(input), filepath.Ext(input))
		layout, _, _ := strings.Cut(name, "_")
		cases = append(cases, goldenCase{name, layout, input})
	}
	return cases
}

func (c goldenCase) want(format string) string {
	return filepath.Join("testdata", "golden", "want", c.name+"."+format)
}

func (c goldenCase) draw(t testing.TB) *diagram.Diagram {
	t.Helper()
	d := open(t, c.input)
	_, topic, _ := strings.Cut(c.name, "_edges-") // a topic such as edges-ortho-ports names an edge shape
	shape, _, _ := strings.Cut(topic, "-")
	opts := pipeline.Options{Layout: c.layout, Edges: diagram.EdgeShape(shape)}
	if c.layout == "incremental" {
		opts = pipeline.Options{Incremental: true}
	}
	lay(t, d, opts)
	return d
}

// jsonElement finds where a node, edge or group starts. Each gets a line, so that a diff shows which changed.
var jsonElement = regexp.MustCompile(`([\[,]) ?(\{"(id|source)":)`)

func TestGoldens(t *testing.T) {
	for _, c := range goldenCases() {
		t.Run(c.name, func(t *testing.T) {
			d := c.draw(t)
			for format, got := range map[string][]byte{
				"svg":  write(t, d, "svg"),
				"json": jsonElement.ReplaceAll(write(t, d, "json"), []byte("$1\n$2")),
			} {
				want, _ := os.ReadFile(c.want(format)) // a missing file differs
				switch difference := firstDifference(string(got), string(want)); {
				case difference == "":
				case *update:
					must(0, os.WriteFile(c.want(format), got, 0o666))
				default:
					t.Errorf("%s: %s\nIf that is meant: make goldens contact-sheet", c.want(format), difference)
				}
			}
		})
	}
	if *sheet != "" {
		must(0, os.WriteFile(*sheet, contactSheet(goldenCases()), 0o666))
	}
}

func TestGoldensCoverEveryLayout(t *testing.T) {
	cases := goldenCases()
	for _, layout := range pipeline.Layouts() {
		if !slices.ContainsFunc(cases, func(c goldenCase) bool { return c.layout == layout }) {
			t.Errorf("there is no testdata/golden/%s_*", layout)
		}
	}
	for _, path := range must(filepath.Glob("testdata/golden/want/*")) {
		if !slices.ContainsFunc(cases, func(c goldenCase) bool { return path == c.want("svg") || path == c.want("json") }) {
			t.Errorf("%s has no input", path)
		}
	}
}

// numeral matches a number, or what merely holds digits and must agree exactly: a colour, a scale or an opacity.
var numeral = regexp.MustCompile(`#[0-9a-fA-F]+|(scale\(|opacity="|offset=")[^")]*|-?\d+(\.\d+)?`)

// firstDifference describes the first line that differs in more than the rounding of its numbers, or is empty.
func firstDifference(got, want string) string {
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		g, w := gotLines[i], wantLines[i]
		if !slices.Equal(numeral.Split(g, -1), numeral.Split(w, -1)) ||
			!slices.EqualFunc(numeral.FindAllString(g, -1), numeral.FindAllString(w, -1), nearlyEqual) {
			return fmt.Sprintf("line %d\n got %.400s\nwant %.400s", i+1, g, w)
		}
	}
	if len(gotLines) != len(wantLines) {
		return fmt.Sprintf("got %d lines, want %d", len(gotLines), len(wantLines))
	}
	return ""
}

func nearlyEqual(a, b string) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	return a == b || errX == nil && errY == nil && math.Abs(x-y) <= goldenTolerance
}

func TestGoldenToleranceForgivesOnlyRounding(t *testing.T) {
	const want = `<path d="M0,-3.5" fill="#10e010" fill-opacity="0.25"/>`
	for got, same := range map[string]bool{
		`<path d="M-0.01,-3.49" fill="#10e010" fill-opacity="0.25"/>`: true,
		`<path d="M0,-3.7" fill="#10e010" fill-opacity="0.25"/>`:      false,
		`<path d="M0,3.5" fill="#10e010" fill-opacity="0.25"/>`:       false,
		`<path d="L0,-3.5" fill="#10e010" fill-opacity="0.25"/>`:      false,
		`<path d="M0,-3.5" fill="#10e011" fill-opacity="0.25"/>`:      false,
		`<path d="M0,-3.5" fill="#10e010" fill-opacity="0.3"/>`:       false,
		want + "\n<g/>": false,
	} {
		if (firstDifference(got, want) == "") != same {
			t.Errorf("%s: the same should be %v", got, same)
		}
	}
}

// contactSheet returns one SVG that shows the stored pictures, each under its name.
func contactSheet(cases []goldenCase) []byte {
	const columns, width, height, heading, gutter = 5, 380, 250, 22, 10
	var out bytes.Buffer
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13">`+"\n",
		columns*(width+gutter)+gutter, (len(cases)+columns-1)/columns*(height+heading)+gutter)
	out.WriteString(`<rect width="100%" height="100%" fill="gainsboro"/>` + "\n")
	for i, c := range cases {
		x, y := gutter+i%columns*(width+gutter), heading+i/columns*(height+heading)
		fmt.Fprintf(&out, `<text x="%d" y="%d">%s</text>`+"\n", x, y-4, c.name)
		fmt.Fprintf(&out, `<image x="%d" y="%d" width="%d" height="%d" href="data:image/svg+xml;base64,%s"/>`+"\n",
			x, y, width, height, base64.StdEncoding.EncodeToString(must(os.ReadFile(c.want("svg")))))
	}
	out.WriteString("</svg>\n")
	return out.Bytes()
}
