package cli

import "strings"

// remedies name the flag that helps with what the library reports, which itself knows of no flags.
var remedies = []struct{ phrase, advice string }{
	{"the readable layout draws any graph", "use -K readable"},
	{"a strict layout", "leave out --strict"},
	{"not known to be IC-planar", "--effort searches longer"},
	{"needs a grid layout", "add -K straight, rac or rac-axis"},
	{"unknown output format", "--render graphviz has Graphviz's own"},
	{"cannot tell the format", "name one with --from"},
	{"plain LaTeX cannot set", "--raw-latex passes them on"},
	{"no font has a glyph", "add a font with --font FILE"},
	{"found no Graphviz", "install it, or leave out --render graphviz"},
}

// advised returns a message of the library's with the flags that help.
func advised(message string) string {
	for _, r := range remedies {
		if strings.Contains(message, r.phrase) {
			message += "; " + r.advice
		}
	}
	return message
}
