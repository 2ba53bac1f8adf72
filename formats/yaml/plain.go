package yaml

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// longestKey is a length below which YAML lets a key stand without a "?".
const longestKey = 1000

// scanPlain reads the layout that Encode writes: top-level keys, each with a value on its own
// line or with indented one-line entries. It needs a fifth of yaml.v3's time and memory, which
// is what lets a million vertices read back. It declines everything else, errors included.
func scanPlain(text string, firstLine int) (root value, ok bool) {
	s := plainScanner{number: int32(firstLine) - 1}
	root.kind = mapping
	var block *value // the top-level value that takes indented entries
	for line := range strings.Lines(text) {
		s.line, s.at, s.wide = strings.TrimSuffix(line, "\n"), 0, 0
		s.number++
		switch {
		case s.line == "", s.line == "---" && int(s.number) == firstLine:
		case s.skip("  "):
			if block == nil || !s.entry(block) {
				return root, false
			}
		default:
			key, ok := s.key()
			if !ok || block != nil && block.items == nil {
				return root, false
			}
			root.items = append(root.items, key, value{})
			block = &root.items[len(root.items)-1]
			if s.at < len(s.line) {
				if *block, ok = s.rest(); !ok {
					return root, false
				}
				block = nil
			}
		}
	}
	if root.items == nil || block != nil && block.items == nil {
		return root, false
	}
	root.line, root.col = root.items[0].line, 1
	return root, true
}

type plainScanner struct {
	line   string
	number int32
	at     int
	wide   int     // bytes before at that continue a character
	stack  []value // items of the lists being read
}

func (s *plainScanner) here(k kind) value {
	return value{kind: k, line: s.number, col: int32(s.at - s.wide + 1)}
}

func (s *plainScanner) skip(prefix string) bool {
	found := strings.HasPrefix(s.line[s.at:], prefix)
	if found {
		s.at += len(prefix)
	}
	return found
}

// entry adds "- value" or "key: value" to block.
func (s *plainScanner) entry(block *value) bool {
	start := s.here(mapping)
	if strings.HasPrefix(s.line[s.at:], "- ") {
		start.kind = sequence
	}
	if block.items == nil {
		*block = start
	}
	if block.kind != start.kind {
		return false
	}
	if len(block.items)+2 > cap(block.items) {
		block.items = slices.Grow(block.items, len(block.items)+2) // append's slower growth would copy far more
	}
	if block.kind == sequence {
		s.at++
	} else if key, ok := s.key(); ok {
		block.items = append(block.items, key)
	} else {
		return false
	}
	item, ok := s.rest()
	block.items = append(block.items, item)
	return ok
}

func (s *plainScanner) key() (value, bool) {
	key, ok := s.scalar()
	return key, ok && s.at < longestKey && s.skip(":")
}

// rest reads a space and the value that ends the line.
func (s *plainScanner) rest() (value, bool) {
	if !s.skip(" ") {
		return value{}, false
	}
	v, ok := s.flow(0)
	return v, ok && s.at == len(s.line)
}

func (s *plainScanner) flow(depth int) (value, bool) {
	list := s.here(sequence)
	if depth > 2 || !s.skip("[") {
		return s.scalar()
	}
	base := len(s.stack)
	for !s.skip("]") {
		if len(s.stack) > base && !s.skip(", ") && !s.skip(",") {
			return list, false
		}
		item, ok := s.flow(depth + 1)
		if !ok {
			return list, false
		}
		s.stack = append(s.stack, item)
	}
	list.items = append(list.items, s.stack[base:]...)
	s.stack = s.stack[:base]
	return list, true
}

func (s *plainScanner) scalar() (value, bool) {
	v, start := s.here(scalar), s.at
	if s.skip(`"`) {
		return s.quoted(v)
	}
	for s.at < len(s.line) && isWordByte(s.line[s.at]) {
		s.at++
	}
	v.text = s.line[start:s.at]
	v.null = isNull(v.text)
	return v, strings.Trim(v.text, "-.") != ""
}

func isWordByte(c byte) bool {
	return '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_' || c == '-' || c == '.'
}

// quoted reads into v the rest of a double-quoted string whose escapes mean the same in Go and YAML.
func (s *plainScanner) quoted(v value) (value, bool) {
	start := s.at - 1
	for s.at < len(s.line) {
		r, size := utf8.DecodeRuneInString(s.line[s.at:])
		s.at, s.wide = s.at+size, s.wide+size-1
		switch {
		case r == '"':
			text, err := strconv.Unquote(s.line[start:s.at])
			v.text, v.doubleQuoted = text, true
			return v, err == nil
		case r == '\\':
			if s.at == len(s.line) || !strings.Contains(`"\nuU`, s.line[s.at:s.at+1]) {
				return v, false
			}
			s.at++
		case !unicode.IsPrint(r) || r == utf8.RuneError:
			return v, false
		}
	}
	return v, false
}
