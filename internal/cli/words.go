package cli

import (
	"fmt"
	"strings"

	"icconv/diagram"
)

func listed(names []string) string { return strings.Join(names, ", ") }

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// title names a graph at the start of a line of text.
func title(d *diagram.Diagram) string {
	if d.Name == "" {
		return d.File
	}
	return d.File + ": " + d.Name
}
