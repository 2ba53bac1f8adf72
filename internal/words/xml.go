package words

import (
	"strings"
	"unicode/utf8"
)

// EscapeXML makes text safe as an element's content or an attribute's value, on one line.
// What XML cannot hold becomes U+FFFD.
func EscapeXML(text string) string { return escapeXML(text, true) }

// EscapeXMLLines is [EscapeXML] with tabs, line ends and apostrophes left as they are, so that it uses no numbered
// references, which Ipe cannot read.
func EscapeXMLLines(text string) string { return escapeXML(text, false) }

var (
	namedReferences    = map[rune]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '"': "&quot;"}
	numberedReferences = map[rune]string{'\'': "&#39;", '\t': "&#x9;", '\n': "&#xA;", '\r': "&#xD;"}
)

func escapeXML(text string, numbered bool) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || strings.ContainsRune(`<>&"'`, r) }) {
		return text
	}
	var escaped strings.Builder
	for _, r := range text {
		switch {
		case namedReferences[r] != "":
			escaped.WriteString(namedReferences[r])
		case numbered && numberedReferences[r] != "":
			escaped.WriteString(numberedReferences[r])
		case r < ' ' && numberedReferences[r] == "", r == 0xfffe, r == 0xffff:
			escaped.WriteRune(utf8.RuneError)
		default:
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}
