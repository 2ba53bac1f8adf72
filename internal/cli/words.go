package cli

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"icconv/diagram"
)

// title names a graph at the start of a line of text.
func title(d *diagram.Diagram) string {
	if d.Name == "" {
		return fmt.Sprintf("%s:%d", d.File, max(d.Line, 1))
	}
	return d.File + ": " + strings.ReplaceAll(d.Name, "\n", " ")
}

// spellName quotes a vertex's name unless it is a plain word.
func spellName(name string) string {
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		return strconv.Quote(name)
	}
	return name
}
