package xmldoc

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"icconv/diagram"
	"icconv/internal/limits"
)

const maxEntities = 100_000

// An entity is a name that the DOCTYPE declares.
type entity struct {
	value    string
	external bool // it stands for another file
}

// doctype skips a DOCTYPE, noting the entities that it declares.
func (s *scanner) doctype() error {
	s.kind = doctypeToken
	inSubset := false
	for s.pos += len("<!DOCTYPE"); s.pos < len(s.text); {
		rest := s.text[s.pos:]
		switch c := rest[0]; {
		case c == '"' || c == '\'':
			if err := s.enclosed(doctypeToken, rest[:1], rest[:1], "the DOCTYPE"); err != nil {
				return err
			}
		case strings.HasPrefix(rest, "<!--"):
			if err := s.enclosed(doctypeToken, "<!--", "-->", "the DOCTYPE"); err != nil {
				return err
			}
		case strings.HasPrefix(rest, "<!ENTITY"):
			if err := s.declareEntity(); err != nil {
				return err
			}
		case c == '>' && !inSubset:
			s.pos++
			return nil
		default:
			inSubset = c == '[' || inSubset && c != ']'
			s.pos++
		}
	}
	return s.cutOff("the DOCTYPE")
}

func (s *scanner) declareEntity() error {
	s.pos += len("<!ENTITY")
	s.skipSpace()
	name := s.text[s.pos:s.nameEnd(s.pos)] // empty for a parameter entity, which only a DTD uses
	s.pos += len(name)
	s.skipSpace()
	declared := entity{external: true}
	if rest := s.text[s.pos:]; rest != "" && (rest[0] == '"' || rest[0] == '\'') {
		if err := s.enclosed(doctypeToken, rest[:1], rest[:1], "the DOCTYPE"); err != nil {
			return err
		}
		declared = entity{value: s.data}
	}
	if _, known := s.entities[name]; known || name == "" {
		return nil
	}
	if len(s.entities) == maxEntities {
		return s.exceeded(s.pos, "entities", maxEntities)
	}
	if s.entities == nil {
		s.entities = map[string]entity{}
	}
	s.entities[name] = declared
	return nil
}

// unescape replaces the references in text, which stands at the given offset, or comes through
// depth entities from a reference there.
func (s *scanner) unescape(text string, offset, depth int) (string, error) {
	var out strings.Builder
	for at := offset; ; {
		before, after, found := strings.Cut(text, "&")
		if out.WriteString(before); !found {
			return out.String(), nil
		}
		if at += len(before); depth == 0 {
			offset = at
		}
		name, rest, found := strings.Cut(after, ";")
		if !found && depth == 0 && at+1+len(after) == len(s.text) {
			return "", s.cutOff("a reference")
		}
		if !found || name == "" || strings.ContainsAny(name, " \t\n&") {
			return "", s.malformed(offset, "& starts no reference; in text, write it as &amp;")
		}
		value, err := s.reference(name, offset, depth)
		if err != nil {
			return "", err
		}
		out.WriteString(value)
		text, at = rest, at+len(name)+2
	}
}

func (s *scanner) reference(name string, offset, depth int) (string, error) {
	switch name {
	case "lt":
		return "<", nil
	case "gt":
		return ">", nil
	case "amp":
		return "&", nil
	case "quot":
		return `"`, nil
	case "apos":
		return "'", nil
	}
	if digits, numeric := strings.CutPrefix(name, "#"); numeric {
		base := 10
		if hex, ok := strings.CutPrefix(digits, "x"); ok {
			digits, base = hex, 16
		}
		code, err := strconv.ParseUint(digits, base, 21)
		if err != nil || !Allowed(rune(code)) {
			return "", s.malformed(offset, "&%.40s; is no character that XML allows", name)
		}
		return string(rune(code)), nil
	}
	return s.expand(name, offset, depth)
}

func (s *scanner) expand(name string, offset, depth int) (string, error) {
	declared, known := s.entities[name]
	// The added byte makes empty entities count.
	s.expanded += len(declared.value) + 1
	switch {
	case !known:
		return "", s.malformed(offset, "the entity &%.40s; is not declared in the file", name)
	case declared.external:
		line, col := s.position(offset)
		return "", diagram.Unsupported(line, col, "the entity &%.40s; stands for another file, which is never opened", name)
	case depth == limits.Depth:
		return "", s.exceeded(offset, "levels of entities", limits.Depth)
	case s.expanded > MaxEntityBytes:
		return "", s.exceeded(offset, "bytes from entities", MaxEntityBytes)
	case strings.Contains(declared.value, "<"):
		line, col := s.position(offset)
		return "", diagram.Unsupported(line, col, "the entity &%.40s; holds markup, and only text entities are read", name)
	}
	return s.unescape(declared.value, offset, depth+1)
}

// Allowed reports whether an XML document can hold the character r, in any spelling.
func Allowed(r rune) bool {
	if r < ' ' {
		return r == '\t' || r == '\n' || r == '\r'
	}
	return utf8.ValidRune(r) && r != 0xfffe && r != 0xffff
}
