package yaml_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

func TestSpellings(t *testing.T) {
	for text, want := range map[string]string{
		"a: [b]\nb: [a]": "a b: a-b",
		"010: [1e3]\n1e3: [010, no]\nno: [1e3]\nnull: []":                    "010 1e3 no null: 010-1e3 1e3-no",
		"rotation:\n  <<: {a: [b]}\n  b: [a]":                                "a b: a-b",
		"rotation:\n  <<: [{a: [b], b: []}, {a: []}]\n  b: [a]":              "a b: a-b",
		"x: &base {a: [b], b: [a]}\nrotation: {<<: *base, c: []}":            "a b c: a-b",
		"---\n<<: [b]\nb: [<<]":                                              "<< b: <<-b",
		`{"a\/b": [c], c: ["a/b"]}`:                                          "a/b c: a/b-c",
		`rotation: {'a\/b': ["a\\/b\/"], a\/b/: [a\/b]}`:                     `a\/b a\/b/: a\/b-a\/b/`,
		`{"rotation": {"\ud83d\ude00": ["b"], "b": ["😀"]}}`:                  "😀 b: 😀-b",
		"rotation: {a: [b], b: [a], c: []}\nmatching: [[a, c]]":              "a b c: a-b a-c",
		"rotation:\n  a:\n    - b\n  b:\n    - a\nlabels:\n  a: '$\\alpha$'": `$\alpha$ b: a-b`,
	} {
		if got := trial.Outline(trial.Read(t, text)); got != want {
			t.Errorf("%s\nreads as %s, want %s", text, got, want)
		}
	}
}

func TestLaTeXInDoubleQuotes(t *testing.T) {
	for label, escape := range map[string]string{
		`"$\alpha$"`: `\a`, `"\beta"`: `\b`, `"$\nu$"`: `\n`, `"$x + \theta$"`: `\t`, `"$\Lambda$"`: `\L`,
		`'$\alpha$'`: "", `"$\\alpha$"`: "", `"two\nlines"`: "", `"$a$\nand $b$"`: "", `"$5\nor $6"`: "",
	} {
		for _, layout := range []string{"rotation: {a: []}\nlabels: {a: %s}", "rotation: {a: []}\nlabels: {%s: []}", "rotation:\n  %s: []"} {
			text := strings.Replace(fmt.Sprintf(layout, label), "{a: []}\nlabels: {"+label, "\n  {"+label, 1)
			got := fmt.Sprint(trial.Read(t, text).Warnings)
			if escape == "" && got != "[]" || escape != "" && !strings.Contains(got, `f:2: warning: within double quotes "`+escape+`" is a control character; single quotes`) {
				t.Errorf("%s\ngives %s", text, got)
			}
		}
	}
}

func TestFaults(t *testing.T) {
	trial.Faults(t, map[string]string{
		"rotation: {a: []}\nlabels: {a: \"$\\gamma$\"}": `^f:2: invalid YAML: .*single quotes keep LaTeX whole`,
		"a: [b]\nb: []":                          `^f:1:5: one-sided rotation`,
		"a: [a]":                                 `^f:1:5: "a" lists itself`,
		"a: []\na: []":                           `^f:2:1: duplicate key "a", first on line 1`,
		"a: [b\nb: [a]":                          `^f:\d: invalid YAML: a list is cut off`,
		"a: &x [*x]":                             `^f:1:8: the alias \*x is inside its own anchor`,
		"rotation: {a: []}\npositions: {a: [1]}": regexp.QuoteMeta(`f:2:16: the position of "a" must be two numbers`),
	})
}

// content is the simple graph with its labels.
func content(d *diagram.Diagram) (text string) {
	for _, n := range d.Nodes {
		text += fmt.Sprintf("%q %q\n", n.ID, n.Text())
	}
	return text + trial.SimpleEdges(d)
}

func TestRoundTrip(t *testing.T) {
	trial.Seeded(t, "yaml", 30, content)
	for seed := range 10 {
		for _, layout := range []string{pipeline.Straight, pipeline.RAC} {
			trial.RoundTrip(t, trial.Write(t, trial.Diagram(seed), "yaml"), layout, content)
		}
	}
}

func FuzzDecode(f *testing.F) {
	trial.Fuzz(f, "yaml", "rotation:\n  <<: &m {a: [b]}\n  \"b\\/\": []\n  b: [a]\nlabels: {a: \"$\\alpha$\"}\npositions: {a: [0, 1.5]}",
		"---\nname: g\nrotation:\n  a: [b]\n  b: [a]\ncrossings: []\nouter: [a, b]\n")
}

func BenchmarkLattice(b *testing.B) { trial.Benchmark(b, "yaml") }
