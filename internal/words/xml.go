package words

import (
	"encoding/xml"
	"strings"
)

// EscapeXML makes text safe as an element's content or an attribute's value, on one line.
// What XML cannot hold becomes U+FFFD.
func EscapeXML(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || strings.ContainsRune(`<>&"'`, r) }) {
		return text
	}
	var escaped strings.Builder
	xml.EscapeText(&escaped, []byte(text)) // a Builder never fails
	return escaped.String()
}
