package gml

// This file checks GML's syntax: a list of keys, each followed by a number, a string or a list in brackets.

import (
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/internal/input"
	"icconv/internal/limits"
)

// mostEntries bounds the entries of one list, each of which takes some 150 bytes while that list is open.
const mostEntries = limits.Vertices + limits.Edges

// A file is text of good syntax. Its lists are taken apart only when needed, so that memory stays near its size.
type file struct {
	text     string
	brackets []bracketPair // in the order in which they open
	// backslashes says that a backslash escapes a quote, as OGDF and JGraphT have it and the standard does not.
	backslashes bool

	counted, lines, lineStart int // text[:counted] has that many line ends, the last just before lineStart
}

type bracketPair struct{ open, close int32 }

func openFile(text string) (*file, error) {
	f := &file{text: text}
	err := f.check()
	if err != nil && strings.Contains(text, `\"`) {
		if escaped := (&file{text: text, backslashes: true}); escaped.check() == nil {
			return escaped, nil
		}
	}
	return f, err
}

func (f *file) position(offset int) (line, col int) {
	if offset < f.counted {
		f.counted, f.lines, f.lineStart = 0, 0, 0
	}
	passed := f.text[f.counted:offset]
	if last := strings.LastIndexByte(passed, '\n'); last >= 0 {
		f.lines, f.lineStart = f.lines+strings.Count(passed, "\n"), f.counted+last+1
	}
	f.counted = offset
	return f.lines + 1, offset - f.lineStart + 1
}

func (f *file) malformed(offset int, format string, args ...any) error {
	line, col := f.position(offset)
	return diagram.Malformed(line, col, format, args...)
}

func (f *file) exceeded(offset int, what string, limit int) error {
	line, col := f.position(offset)
	return input.Exceeded(line, col, what, limit)
}

// skipSpace passes over white space and comments.
func (f *file) skipSpace(at int) int {
	for at < len(f.text) {
		switch c := f.text[at]; {
		case c == '#':
			length := strings.IndexByte(f.text[at:], '\n')
			if length < 0 {
				return len(f.text)
			}
			at += length
		case c == ' ' || '\t' <= c && c <= '\r':
			at++
		case strings.HasPrefix(f.text[at:], noBreakSpace):
			at += len(noBreakSpace)
		default:
			return at
		}
	}
	return at
}

// noBreakSpace comes with text that was copied from a web page.
const noBreakSpace = "\u00a0"

// tokenEnd returns the end of the bracket, string or word at the given place, or -1 for a string that has none.
func (f *file) tokenEnd(at int) int {
	switch f.text[at] {
	case '[', ']':
		return at + 1
	case '"':
		for at++; at < len(f.text); at++ {
			if f.text[at] == '"' {
				return at + 1
			} else if f.backslashes && f.text[at] == '\\' {
				at++
			}
		}
		return -1
	}
	for at++; at < len(f.text); at++ {
		if c := f.text[at]; c <= ' ' || c == '[' || c == ']' || c == '"' || c == '#' || c == noBreakSpace[0] && strings.HasPrefix(f.text[at:], noBreakSpace) {
			break
		}
	}
	return at
}

// isKey allows more than the standard's letters and digits, as Gephi writes its columns' names as they are.
func isKey(word string) bool {
	first := word[0]
	return (first == '_' || first >= 0x80 || 'a' <= first|0x20 && first|0x20 <= 'z') && !strings.Contains(word, `\`)
}

func (f *file) check() error {
	type openList struct{ bracket, entries int }
	open := []openList{{}}
	key, keyAt := "", 0
	for at := f.skipSpace(0); at < len(f.text); {
		end := f.tokenEnd(at)
		if end < 0 {
			return f.malformed(at, "this string is cut off, or lacks its closing quote")
		}
		switch token, top := f.text[at:end], &open[len(open)-1]; {
		case token == "]" && key != "":
			return f.malformed(keyAt, "the key %.40q has no value", key)
		case token == "]" && len(open) == 1:
			return f.malformed(at, "this ']' closes no list")
		case token == "]":
			f.brackets[top.bracket].close, open = int32(at), open[:len(open)-1]
		case key == "" && !isKey(token):
			return f.malformed(at, "expected a key, not %.40q; text needs double quotes, and a quote within it is spelled &quot;", token)
		case key == "" && top.entries == mostEntries:
			return f.exceeded(at, "entries in one list", mostEntries)
		case key == "":
			key, keyAt = token, at
			top.entries++
		case token == "[" && len(open) > limits.Depth:
			return f.exceeded(at, "levels of nesting", limits.Depth)
		case token == "[":
			key, open = "", append(open, openList{bracket: len(f.brackets)})
			f.brackets = append(f.brackets, bracketPair{open: int32(at)})
		case token[0] == 0:
			return f.malformed(at, "the file is not text: it holds a zero byte")
		default:
			key = ""
		}
		at = f.skipSpace(end)
	}
	if len(open) > 1 {
		return f.malformed(int(f.brackets[open[len(open)-1].bracket].open), "the file is cut off: this '[' is never closed")
	} else if key != "" {
		return f.malformed(keyAt, "the key %.40q has no value", key)
	}
	return nil
}

// valueEnd is tokenEnd, but takes a list whole.
func (f *file) valueEnd(at int) int {
	if f.text[at] != '[' {
		return f.tokenEnd(at)
	}
	i, _ := slices.BinarySearchFunc(f.brackets, at, func(b bracketPair, at int) int { return int(b.open) - at })
	return int(f.brackets[i].close) + 1
}

// Sniff reports whether head, in UTF-8, starts like a GML file.
func Sniff(head []byte) bool {
	f, key := file{text: string(head)}, ""
	for at, depth := f.skipSpace(0), 0; at < len(f.text); {
		end := f.tokenEnd(at)
		if end < 0 {
			return false
		}
		switch token := f.text[at:end]; {
		case token == "[" && depth == 0 && strings.EqualFold(key, "graph"):
			return true
		case token == "]" && depth > 0:
			depth--
		case key == "" && (!isKey(token) || strings.ContainsAny(token, ":{")), token == "{":
			return false
		case key == "":
			key = token
		case token == "[":
			key, depth = "", depth+1
		case strings.Contains(token, "{") && token[0] != '"':
			return false
		default:
			key = ""
		}
		at = f.skipSpace(end)
	}
	return false
}
