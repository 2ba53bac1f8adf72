package measure

import (
	"slices"
	"strings"
	"unicode"
)

// A Class is one of the three built-in families.
type Class uint8

// The classes.
const (
	Sans Class = iota
	Serif
	Mono
	classes
)

// A Family is what a font name in a file comes to.
type Family struct {
	Class Class
	// Name is a font that a viewer should prefer to the class's own. It holds only letters,
	// digits, blanks and hyphens, and is empty if the class's own font is meant.
	Name string

	bold, italic bool    // as in Times-Bold
	allowance    float64 // how much wider than the class's font Name may be
	own          []*Face // the user's files of this family
}

func (f *Fonts) family(name string) *Family {
	if name == "" {
		return f.standard
	}
	if known, ok := f.families.Load(name); ok {
		return known.(*Family)
	}
	family := classify(name)
	for _, face := range f.extra {
		if plainName(face.family) == plainName(name) {
			family.own, family.allowance = append(family.own, face), 1
		}
	}
	f.families.Store(name, family)
	return family
}

// plainName returns the first of a list of font names, without punctuation.
func plainName(name string) string {
	name, _, _ = strings.Cut(name, ",")
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == ' ' || r == '-' {
			return r
		}
		return -1
	}, name))
}

func mentions(text string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(text, word) })
}

func styleWords(lower string) (bold, italic bool) {
	return mentions(lower, "bold"), mentions(lower, "italic", "oblique")
}

func classify(name string) *Family {
	family := &Family{Name: plainName(name), allowance: 1}
	lower, first := strings.ToLower(name), strings.ToLower(family.Name)
	family.bold, family.italic = styleWords(first)
	switch {
	case mentions(lower, "mono", "courier", "consol", "menlo", "monaco", "typewriter", " code", "fixed", "dialoginput"):
		family.Class = Mono
	case mentions(lower, "sans", "gothic"):
	case mentions(lower, "serif", "times", "roman", "georgia", "palatino", "garamond", "cambria", "book", "century", "baskerville", "computer modern"):
		family.Class = Serif
	}
	for _, word := range []string{"bold", "italic", "oblique", "regular", "roman", "-", " "} {
		first = strings.ReplaceAll(first, word, "")
	}
	switch first {
	case "", "sans", "sansserif", "serif", "mono", "monospace", "monospaced", "dialog", "dialoginput",
		"helvetica", "times", "courier":
		family.Name = ""
	case "arial", "timesnew", "couriernew", "liberationsans", "liberationserif", "liberationmono":
		if family.bold || family.italic {
			family.Name = ""
		}
	default:
		family.allowance = allowance(family.Class, first)
	}
	return family
}

// allowance bounds the width of a font that we have not seen, relative to its class's.
// Verdana and DejaVu are the widest in common use.
func allowance(class Class, name string) float64 {
	switch {
	case class == Mono:
		return 1.01
	case mentions(name, "black", "heavy", "wide", "extended"):
		return 1.35
	case class == Serif && mentions(name, "dejavu", "bitstream", "bookman", "lucida", "noto"):
		return 1.35
	case mentions(name, "narrow", "condensed", "calibri", "helvetica", "roboto"):
		return 1.05
	}
	return 1.2
}
