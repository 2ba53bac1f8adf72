package yaml

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

var plainDocuments = []string{
	"---\nname: k3\nrotation:\n  a: [b, c]\n  b: [c,a]\n  c: [a, b]\ncrossings: []\n",
	"rotation:\n  \"é \\\"x\\\"\\n\\u00e9\": [null, 010, -1.5e3]\n\ncrossings:\n  - [[a, d], [\"ü\", c]]\nouter: [a, b]\n",
	"a: [b]\nb: [a]",
	"labels:\n  -a: \"\\U0001F600\\\\\"\n  .5: NULL\nmatching:\n  - x\n  - []\n",
}

// spell shows all that interpret can see of a value.
func (v value) spell() string {
	var items []string
	for _, item := range v.items {
		items = append(items, item.spell())
	}
	return fmt.Sprintf("%d:%d kind %d null %t %q %v", v.line, v.col, v.kind, v.null, v.text, items)
}

// agree demands that yaml.v3 reads what the fast path accepts to the same values, at the same lines and columns.
func agree(t *testing.T, text string) (accepted bool) {
	const firstLine = 7
	fast, accepted := scanPlain(text, firstLine)
	if !accepted {
		return false
	}
	slow, err := parseAny([]byte(text), firstLine)
	if err != nil {
		t.Fatalf("the fast path accepts %q, but yaml.v3 says: %v", text, err)
	}
	if fast.spell() != slow.spell() {
		t.Fatalf("%q\nfast    %s\nyaml.v3 %s", text, fast.spell(), slow.spell())
	}
	return true
}

func FuzzFastPathAgreesWithYAMLv3(f *testing.F) {
	for _, text := range plainDocuments {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { agree(t, text) })
}

func TestFastPathAgreesWithYAMLv3OnEditedDocuments(t *testing.T) {
	pieces := []string{"", "-", "- ", ".", "---", "...", " ", "  ", "\n", "\r", "\t", ":", ": ", ",", "[", "]", "[]", "{", `"`, "'", `\`, `\u`, "#", " #",
		"~", "null", "&a", "*a", "!", "?", "|", "<<", "é", "\u0085", "\u00a0", "\u2028", "\ufeff", "x", "0"}
	random, accepted := rand.New(rand.NewPCG(1, 1)), 0
	for _, document := range plainDocuments {
		if !agree(t, document) {
			t.Errorf("the fast path declines %q", document)
		}
		for range 10_000 {
			text := document
			for range 1 + random.IntN(3) {
				at := random.IntN(len(text))
				text = text[:at] + pieces[random.IntN(len(pieces))] + text[min(at+random.IntN(3), len(text)):]
			}
			if agree(t, text) {
				accepted++
			}
		}
	}
	if accepted < 1000 {
		t.Errorf("only %d edited documents were compared", accepted)
	}
}

func TestFastPathAgreesOnLongKeys(t *testing.T) {
	for length := longestKey - 10; length < 1030; length++ {
		agree(t, "rotation:\n  "+strings.Repeat("k", length)+": []\n")
	}
}
