package cli

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"icconv/diagram"
	"icconv/internal/words"
)

// title names a graph at the start of a line of text.
func title(d *diagram.Diagram) string {
	if d.Name == "" {
		return fmt.Sprintf("%s:%d", d.File, max(d.Line, 1))
	}
	return d.File + ": " + strings.ReplaceAll(d.Name, "\n", " ")
}

// statistics is the line that -v prints for a drawing.
func statistics(d *diagram.Diagram) string {
	crossings := words.Counted(d.SeenCrossings, "crossing")
	if d.MoreCrossings {
		crossings = "over " + crossings
	}
	return fmt.Sprintf("%s: %s, %s, %s, %s", title(d), d.Layout, words.Counted(len(d.Nodes), "node"), words.Counted(len(d.Edges), "edge"), crossings)
}

// spellName quotes a vertex's name unless it is a plain word.
func spellName(name string) string {
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		return strconv.Quote(name)
	}
	return name
}
