package measure

import (
	"slices"

	"github.com/go-text/typesetting/bidi"
	unicodebidi "golang.org/x/text/unicode/bidi"
)

// firstRightToLeft is the first character of the Hebrew block. None before it turns text around.
const firstRightToLeft = 0x590

func classOf(r rune) unicodebidi.Class {
	properties, _ := unicodebidi.LookupRune(r)
	return properties.Class()
}

// RightToLeft reports whether a line reads from the right, as its first letter does (UAX #9, rule P2).
func RightToLeft(spans []Span) bool {
	for i := range spans {
		for _, r := range spans[i].Text {
			switch classOf(r) {
			case unicodebidi.L:
				return false
			case unicodebidi.R, unicodebidi.AL:
				return true
			}
		}
	}
	return false
}

// embeddingLevels returns each character's level by the Unicode bidirectional algorithm (UAX #9). Odd ones run from the right.
func embeddingLevels(text []rune, rightToLeft bool) []bidi.Level {
	levels := make([]bidi.Level, len(text))
	if !slices.ContainsFunc(text, func(r rune) bool { return r >= firstRightToLeft }) {
		return levels
	}
	direction := bidi.LeftToRight
	if rightToLeft {
		direction = bidi.RightToLeft
	}
	runs := new(bidi.Paragraph).Segment(text, direction)
	for i := range runs.NumRuns() {
		run := runs.Run(i)
		for at := run.Start; at < run.End; at++ {
			levels[at] = run.Level
		}
	}
	if rightToLeft {
		return levels
	}
	// go-text's runs merge neighbouring levels of one direction. In a line from the left those are ordinary text, at
	// 0, and the numbers that belong with right-to-left text, at 2.
	for at, class := range weakResolved(text) {
		if levels[at] == 0 || levels[at] == 2 {
			levels[at] = 0
			if class == unicodebidi.EN || class == unicodebidi.AN {
				levels[at] = 2
			}
		}
	}
	return levels
}

// weakResolved returns the classes of a line from the left, with its numbers resolved by rules W1 to W7.
func weakResolved(text []rune) []unicodebidi.Class {
	const european, arabic = unicodebidi.EN, unicodebidi.AN
	classes, strongBefore := make([]unicodebidi.Class, len(text)), make([]unicodebidi.Class, len(text))
	last, strong := unicodebidi.L, unicodebidi.L
	for at, r := range text {
		switch class := classOf(r); {
		case class == unicodebidi.NSM || class == unicodebidi.BN:
		case class == european && strong == unicodebidi.AL:
			last = arabic
		case class == unicodebidi.L || class == unicodebidi.R || class == unicodebidi.AL:
			last, strong = class, class
		default:
			last = class
		}
		classes[at], strongBefore[at] = last, strong
	}
	for at := 1; at+1 < len(text); at++ {
		class, around := classes[at], classes[at-1]
		if around == classes[at+1] && (class == unicodebidi.ES && around == european || class == unicodebidi.CS && (around == european || around == arabic)) {
			classes[at] = around
		}
	}
	for range 2 { // a terminator, such as %, may stand on either side
		for at := 1; at < len(text); at++ {
			if classes[at] == unicodebidi.ET && classes[at-1] == european {
				classes[at] = european
			}
		}
		slices.Reverse(classes)
	}
	for at := range classes {
		if classes[at] == european && strongBefore[at] == unicodebidi.L {
			classes[at] = unicodebidi.L
		}
	}
	return classes
}

// reorder puts a line's items in their order from the left (rule L2).
func reorder(items []item) {
	var highest bidi.Level
	for _, it := range items {
		highest = max(highest, it.level)
	}
	for level := highest; level > 0; level-- {
		for start := 0; start < len(items); start++ {
			end := start
			for end < len(items) && items[end].level >= level {
				end++
			}
			slices.Reverse(items[start:end])
			start = end
		}
	}
}
