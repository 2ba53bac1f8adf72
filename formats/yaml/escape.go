package yaml

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strings"
	"unicode"
)

// jsonEscapes are those that JSON and YAML 1.2 have and yaml.v3 refuses: a slash, and a pair of surrogates.
// A doubled backslash is matched only to be passed over.
var jsonEscapes = regexp.MustCompile(`\\\\|\\/|\\u[dD][89abAB][[:xdigit:]]{2}\\u[dD][c-fC-F][[:xdigit:]]{2}`)

// hiddenBackslash stands for the backslash of such an escape while yaml.v3 reads, since only then is it known whether
// it is within double quotes. It is a noncharacter, which no text should hold.
const hiddenBackslash = "\ufdd0"

var hiddenEscapes = regexp.MustCompile(hiddenBackslash + `(/|u.{4}` + hiddenBackslash + `u.{4})`)

// hideEscapes reports whether it changed anything.
func hideEscapes(text []byte) ([]byte, bool) {
	if !bytes.Contains(text, []byte(`\`)) || bytes.Contains(text, []byte(hiddenBackslash)) {
		return text, false
	}
	hidden := jsonEscapes.ReplaceAllFunc(text, func(escape []byte) []byte {
		if escape[1] == '\\' {
			return escape
		}
		return bytes.ReplaceAll(escape, []byte(`\`), []byte(hiddenBackslash))
	})
	return hidden, len(hidden) > len(text)
}

func restoreEscapes(scalar string, doubleQuoted bool) string {
	return hiddenEscapes.ReplaceAllStringFunc(scalar, func(hidden string) string {
		escape := strings.ReplaceAll(hidden, hiddenBackslash, `\`)
		if doubleQuoted {
			_ = json.Unmarshal([]byte(`"`+escape+`"`), &escape) // on an error, the escape stays as it is
		}
		return escape
	})
}

const singleQuotesHint = "single quotes keep LaTeX whole"

// escapeLetters gives the letter of each escape that makes a control character or a separator.
var escapeLetters = map[rune]string{'\a': "a", '\b': "b", '\t': "t", '\n': "n", '\v': "v", '\f': "f", '\r': "r", 0x1b: "e", 0x85: "N", 0x2028: "L", 0x2029: "P"}

// swallowedCommand returns the escape that has taken the first letter of a LaTeX command, as in "\alpha", or "".
// Tabs and line breaks are ordinary outside a formula.
func swallowedCommand(text string) string {
	var escape string
	inFormula := false
	for at, r := range text {
		if escape != "" && unicode.IsLetter(r) {
			return escape
		}
		escape = ""
		if r == '$' {
			// As in Pandoc, a formula's dollars hug it, and no digit follows the second: those are prices.
			end := at + 1 + strings.IndexByte(text[at+1:], '$')
			inFormula = !inFormula && end > at+1 && text[end-1] != ' ' && strings.IndexAny(text[end+1:], "0123456789") != 0
		} else if r < ' ' || r >= 0x85 {
			if letter := escapeLetters[r]; letter != "" && (inFormula || !strings.Contains("tnr", letter)) {
				escape = `\` + letter
			}
		}
	}
	return ""
}

// checkText warns, once for each graph, of LaTeX that double quotes have damaged.
func (in *interpreter) checkText(v *value) {
	if !v.doubleQuoted || in.warnedOfEscape {
		return
	}
	if escape := swallowedCommand(v.text); escape != "" {
		in.warnedOfEscape = true
		in.d.Warnf(int(v.line), `within double quotes "%s" is a control character; %s, as in '$\alpha$'`, escape, singleQuotesHint)
	}
}
