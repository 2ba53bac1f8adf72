package json

import (
	"bytes"
	"encoding/json"
	"iter"
	"strings"
)

// A value is a piece of text that encoding/json has found valid, but for Python's NaN and Infinity.
// Walking it by hand keeps every
// element's place for messages, lets numbers keep their digits, and costs no allocation.
type value struct {
	raw    string
	offset int // in the file
}

func (v value) is(first byte) bool { return len(v.raw) > 0 && v.raw[0] == first }

// present is false for null and for the zero value.
func (v value) present() bool { return len(v.raw) > 0 && v.raw[0] != 'n' }

// isNumber is false for NaN and the infinities.
func (v value) isNumber() bool {
	digits := strings.TrimPrefix(v.raw, "-")
	return digits != "" && '0' <= digits[0] && digits[0] <= '9'
}

// compact returns the value as spelled, less its white space.
func (v value) compact() string {
	if !v.is('[') && !v.is('{') {
		return v.raw
	}
	out := make([]byte, 0, len(v.raw))
	for at := 0; at < len(v.raw); at++ {
		if v.raw[at] == '"' {
			length, _ := measure(v.raw[at:])
			out = append(out, v.raw[at:at+length]...)
			at += length - 1
		} else if v.raw[at] > ' ' {
			out = append(out, v.raw[at])
		}
	}
	return string(out)
}

// text returns a string's content, or any other value in compact form.
func (v value) text() string {
	switch {
	case v.is('[') || v.is('{'):
		return v.compact()
	case !v.is('"'):
		return v.raw
	case strings.IndexByte(v.raw, '\\') < 0:
		return v.raw[1 : len(v.raw)-1]
	}
	var text string
	_ = json.Unmarshal([]byte(v.raw), &text) // v is a valid string
	return text
}

// items yields the elements of an array, or an object's keys and values in turn.
func (v value) items() iter.Seq[value] {
	return func(yield func(value) bool) {
		for at := 1; ; {
			for at < len(v.raw) && isSeparator(v.raw[at]) {
				at++
			}
			if at >= len(v.raw)-1 {
				return
			}
			length, _ := measure(v.raw[at:])
			if !yield(value{v.raw[at : at+length], v.offset + at}) {
				return
			}
			at += length
		}
	}
}

// members yields an object's keys and values.
func (v value) members() iter.Seq2[string, value] {
	return func(yield func(string, value) bool) {
		var key value
		for item := range v.items() {
			if key.raw == "" {
				key = item
				continue
			}
			if !yield(key.text(), item) {
				return
			}
			key = value{}
		}
	}
}

func (v value) count() int {
	n := 0
	for range v.items() {
		n++
	}
	return n
}

// pair returns the elements of an array that has exactly two.
func (v value) pair() (both [2]value, ok bool) {
	if !v.is('[') || v.count() != len(both) {
		return both, false
	}
	i := 0
	for both[i] = range v.items() {
		i = 1
	}
	return both, true
}

func isSeparator(c byte) bool { return c <= ' ' || c == ',' || c == ':' }

// measure returns the length and depth of the valid value at the start of text.
func measure(text string) (length, deepest int) {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; c {
		case '"':
			for i++; text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
			if depth == 0 {
				return i + 1, 0
			}
		case '[', '{':
			depth++
			deepest = max(deepest, depth)
		case ']', '}':
			if depth--; depth <= 0 {
				return i + 1 + depth, deepest // a scalar ends before its container's bracket
			}
		default:
			if depth == 0 && isSeparator(c) {
				return i, 0
			}
		}
	}
	return len(text), deepest
}

// A locator turns offsets into lines and columns, quickly if they mostly grow.
type locator struct {
	text                    []byte
	offset, line, lineStart int // line counts from 0
}

func (l *locator) locate(offset int) (line, col int) {
	if offset < l.offset {
		l.line -= bytes.Count(l.text[offset:l.offset], []byte("\n"))
		if offset < l.lineStart {
			l.lineStart = bytes.LastIndexByte(l.text[:offset], '\n') + 1
		}
	} else if passed := l.text[l.offset:offset]; bytes.IndexByte(passed, '\n') >= 0 {
		l.line += bytes.Count(passed, []byte("\n"))
		l.lineStart = l.offset + bytes.LastIndexByte(passed, '\n') + 1
	}
	l.offset = offset
	return l.line + 1, offset - l.lineStart + 1
}
