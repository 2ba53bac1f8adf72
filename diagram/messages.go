package diagram

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"icconv/internal/limits"
)

// The kinds of [Error], for [errors.Is].
var (
	ErrMalformed   = errors.New("malformed input")
	ErrUnsupported = errors.New("unsupported input")
	ErrLimit       = limits.ErrExceeded
)

// An Error is a fault in the input. It prints as file:line:col: message, less the parts not known.
type Error struct {
	File      string
	Line, Col int // from 1
	Message   string
	Kind      error
}

// Malformed returns an error for input that breaks its format's rules.
func Malformed(line, col int, format string, args ...any) *Error {
	return &Error{Line: line, Col: col, Message: fmt.Sprintf(format, args...), Kind: ErrMalformed}
}

// Unsupported returns an error for valid input that cannot be read.
func Unsupported(line, col int, format string, args ...any) *Error {
	return &Error{Line: line, Col: col, Message: fmt.Sprintf(format, args...), Kind: ErrUnsupported}
}

func (e *Error) Error() string { return locate(e.File, e.Line, e.Col) + e.Message }

// Unwrap returns the error's kind.
func (e *Error) Unwrap() error { return e.Kind }

// A Warning is a remark that does not stop the work.
type Warning struct {
	File      string
	Line, Col int
	Message   string
}

func (w Warning) String() string { return locate(w.File, w.Line, w.Col) + "warning: " + w.Message }

func locate(file string, line, col int) string {
	place := file
	for _, n := range [2]int{line, col} {
		if n <= 0 {
			break
		}
		if place != "" {
			place += ":"
		}
		place += strconv.Itoa(n)
	}
	if place == "" {
		return ""
	}
	return place + ": "
}

// Warnf records a remark on the given line of the input, or on none if line is 0.
func (d *Diagram) Warnf(line int, format string, args ...any) {
	d.Warnings = append(d.Warnings, Warning{Line: line, Message: fmt.Sprintf(format, args...)})
}

// Unshown counts one kind of thing that a picture leaves out.
type Unshown struct {
	What  string // a plural, such as "hyperedges"
	Count int
	// Placement marks a wish about positions. It is lost by a new layout, whatever the output
	// format, while other things are lost by conversion.
	Placement bool
}

// NoteUnshown counts one more of what. All counts end up in a single warning.
func (d *Diagram) NoteUnshown(what string) { d.note(what, false) }

// NoteUnhonoured counts one more wish about positions that the layout does not honour, such as a rank.
func (d *Diagram) NoteUnhonoured(what string) { d.note(what, true) }

func (d *Diagram) note(what string, placement bool) {
	for i := range d.Unshown {
		if d.Unshown[i].What == what {
			d.Unshown[i].Count++
			return
		}
	}
	d.Unshown = append(d.Unshown, Unshown{what, 1, placement})
}

// UnshownSummary lists the counts, or only those that are about placement.
func (d *Diagram) UnshownSummary(placementOnly bool) string {
	var parts []string
	for _, u := range d.Unshown {
		if u.Placement || !placementOnly {
			parts = append(parts, fmt.Sprintf("%s (%d)", u.What, u.Count))
		}
	}
	return strings.Join(parts, ", ")
}
