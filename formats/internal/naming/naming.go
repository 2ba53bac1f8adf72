// Package naming maps between a format's words and our values.
package naming

import "strings"

// A Table pairs names with values. The first name of a value is the one that is written,
// and the first value of a name the one that is read.
type Table[T comparable] []struct {
	Name  string
	Value T
}

// Lookup finds a name, in any case.
func (t Table[T]) Lookup(name string) (value T, found bool) {
	for _, entry := range t {
		if strings.EqualFold(entry.Name, name) {
			return entry.Value, true
		}
	}
	return value, false
}

// NameOf returns the name of a value, or "".
func (t Table[T]) NameOf(value T) string {
	for _, entry := range t {
		if entry.Value == value {
			return entry.Name
		}
	}
	return ""
}

// Shared holds one copy of each style.
type Shared[T comparable] map[T]*T

// Of returns the shared copy of style, or nil for the zero style.
func (s Shared[T]) Of(style T) *T {
	var plain T
	if style != plain && s[style] == nil {
		s[style] = new(style)
	}
	return s[style]
}
