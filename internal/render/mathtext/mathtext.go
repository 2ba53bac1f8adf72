// Package mathtext sets simple TeX formulas as styled text: italic letters, Greek, common symbols, accents,
// subscripts and superscripts. It keeps to one line, so a fraction gets a slash, and a script of a script is no smaller.
package mathtext

import (
	"iter"
	"regexp"
	"strings"

	"icconv/diagram"
)

// A dollar that is followed by a blank or, closing, by a digit is money.
var formula = regexp.MustCompile(`\$[^$\s](?:[^$]*[^$\s])?\$\d?`)

// Split yields the parts of a line, and whether each is a formula. Formulas keep their dollars.
func Split(line string) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		done := 0
		for _, match := range formula.FindAllStringIndex(line, -1) {
			if line[match[1]-1] != '$' {
				continue
			}
			if done < match[0] && !yield(line[done:match[0]], false) || !yield(line[match[0]:match[1]], true) {
				return
			}
			done = match[1]
		}
		if done < len(line) {
			yield(line[done:], false)
		}
	}
}

// Has reports whether some line of text holds a formula.
func Has(text string) bool {
	if !strings.Contains(text, "$") {
		return false
	}
	for line := range strings.SplitSeq(text, "\n") {
		for _, isFormula := range Split(line) {
			if isFormula {
				return true
			}
		}
	}
	return false
}

// Spans sets one line of text.
func Spans(line string) []diagram.Span {
	var s setter
	for part, isFormula := range Split(line) {
		if isFormula {
			s.set(part[1 : len(part)-1])
		} else {
			s.write(part, diagram.Font{})
		}
	}
	return s.finish()
}

// Plain returns the characters that Spans shows for a line.
func Plain(line string) string {
	var text strings.Builder
	for _, span := range Spans(line) {
		text.WriteString(span.Text)
	}
	return text.String()
}
