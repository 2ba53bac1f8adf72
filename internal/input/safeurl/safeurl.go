// Package safeurl tells links that lead somewhere from links that run a script.
package safeurl

import (
	"strings"
	"unicode"
)

// Allowed reports whether url may be written as a link. Relative URLs are allowed, and so is
// every scheme but those that carry a script or a document of their own.
func Allowed(url string) bool {
	scheme, _, found := strings.Cut(url, ":")
	if !found {
		return true
	}
	// Browsers skip blanks and control characters in a scheme.
	scheme = strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || !unicode.IsGraphic(r) || r == unicode.ReplacementChar {
			return -1
		}
		return unicode.ToLower(r)
	}, scheme)
	switch scheme {
	case "javascript", "vbscript", "livescript", "jscript", "ecmascript", "mocha",
		"data", "blob", "filesystem", "view-source", "jar":
		return false
	}
	return true
}
