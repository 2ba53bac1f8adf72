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
		if !rightToLeft && run.Level <= 2 && run.IsLeftToRight() {
			separateNumbers(text[:run.End], levels, run)
		}
	}
	return levels
}

// separateNumbers restores what go-text's runs lose: in a line from the left they merge ordinary text, at level 0, with
// the numbers that belong to the right-to-left text before or after it, at level 2.
func separateNumbers(text []rune, levels []bidi.Level, run bidi.Run) {
	clear(levels[run.Start:run.End])
	if run.Level == 2 {
		for at := run.Start; at < run.End && inNumber(text, at); at++ {
			levels[at] = 2
		}
	}
	// Of the numbers before such text, only Arabic ones belong to it.
	for at := run.End - 1; at >= run.Start && inNumber(text, at); at-- {
		if class := classOf(text[at]); class == unicodebidi.EN || class == unicodebidi.ET {
			break
		}
		levels[at] = 2
	}
}

// inNumber reports whether a character is part of a number (rules W1 to W5).
func inNumber(text []rune, at int) bool {
	isDigit := func(at int) bool {
		return at >= 0 && at < len(text) && (classOf(text[at]) == unicodebidi.EN || classOf(text[at]) == unicodebidi.AN)
	}
	switch classOf(text[at]) {
	case unicodebidi.CS, unicodebidi.ES:
		return isDigit(at-1) && isDigit(at+1)
	case unicodebidi.ET:
		return true
	case unicodebidi.NSM, unicodebidi.BN:
		return isDigit(at - 1)
	}
	return isDigit(at)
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
