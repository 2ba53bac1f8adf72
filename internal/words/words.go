// Package words spells counts and lists in messages.
package words

import (
	"fmt"
	"strings"
)

// Counted gives a number with its noun, which must form its plural with an s.
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Listed joins names with commas.
func Listed(names []string) string { return strings.Join(names, ", ") }
