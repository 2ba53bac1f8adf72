package xmldoc

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"icconv/diagram"
	"icconv/internal/input"
)

// maxAttrs is far above any real element, and bounds the search for a repeated name.
const maxAttrs = 1000

type tokenKind uint8

const (
	startToken tokenKind = iota
	emptyToken           // <a/>
	endToken
	textToken
	cdataToken
	commentToken
	instructionToken
	doctypeToken
)

type attr struct{ name, value string }

// A scanner cuts text into tokens, whose strings point into the text unless they held references.
type scanner struct {
	*File
	pos      int
	expanded int // bytes that entities have yielded

	// The latest token.
	kind       tokenKind
	start      int
	name, data string
	attrs      []attr
}

// next reads one token. There must be text left.
func (s *scanner) next() (err error) {
	s.start = s.pos
	rest := s.text[s.pos:]
	switch {
	case rest[0] != '<':
		if end := strings.IndexByte(rest, '<'); end >= 0 {
			rest = rest[:end]
		}
		s.kind, s.data, s.pos = textToken, rest, s.pos+len(rest)
		if strings.IndexByte(rest, '&') >= 0 {
			s.data, err = s.unescape(rest, s.start, 0)
		}
		return err
	case len(rest) == 1:
		return s.cutOff("a tag")
	case rest[1] == '/':
		return s.endTag()
	case rest[1] == '?':
		return s.instruction()
	case rest[1] != '!':
		return s.startTag()
	case strings.HasPrefix(rest, "<!--"):
		return s.enclosed(commentToken, "<!--", "-->", "a comment")
	case strings.HasPrefix(rest, "<![CDATA["):
		return s.enclosed(cdataToken, "<![CDATA[", "]]>", "a CDATA section")
	case strings.EqualFold(rest[:min(len(rest), 9)], "<!DOCTYPE"):
		return s.doctype()
	case strings.IndexByte(rest, '>') < 0:
		return s.cutOff("a tag")
	}
	return s.malformed(s.start, "<! starts no comment, CDATA section or DOCTYPE")
}

func (s *scanner) enclosed(kind tokenKind, opening, closing, what string) error {
	data, _, found := strings.Cut(s.text[s.pos+len(opening):], closing)
	if !found {
		return s.cutOff(what)
	}
	s.kind, s.data = kind, data
	s.pos += len(opening) + len(data) + len(closing)
	return nil
}

func (s *scanner) instruction() error {
	if err := s.enclosed(instructionToken, "<?", "?>", "a processing instruction"); err != nil {
		return err
	}
	s.name = s.text[s.start+2 : s.nameEnd(s.start+2)]
	if s.name == "" {
		return s.malformed(s.start, "a name must follow <?")
	}
	s.data = strings.TrimLeft(s.data[len(s.name):], " \t\n")
	return nil
}

func (s *scanner) endTag() error {
	s.pos = s.nameEnd(s.start + 2)
	s.kind, s.name = endToken, s.text[s.start+2:s.pos]
	return s.expect('>', "> to end the closing tag")
}

func (s *scanner) startTag() error {
	s.pos = s.nameEnd(s.start + 1)
	s.name, s.attrs = s.text[s.start+1:s.pos], s.attrs[:0]
	if s.name == "" {
		return s.malformed(s.start, "< starts no tag; in text, write it as &lt;")
	}
	for {
		if s.skipSpace(); s.pos == len(s.text) {
			return s.cutOff("a tag")
		}
		switch s.text[s.pos] {
		case '>':
			s.kind = startToken
			s.pos++
			return nil
		case '/':
			s.kind = emptyToken
			s.pos++
			return s.expect('>', "> after /")
		}
		if len(s.attrs) == maxAttrs {
			return s.exceeded(s.start, "attributes on one element", maxAttrs)
		}
		if err := s.attribute(); err != nil {
			return err
		}
	}
}

func (s *scanner) attribute() (err error) {
	at := s.pos
	s.pos = s.nameEnd(at)
	name := s.text[at:s.pos]
	if name == "" {
		return s.malformed(at, "expected an attribute or the end of the tag <%.40s>", s.name)
	}
	if err := s.expect('=', "= after the attribute's name"); err != nil {
		return err
	}
	if s.skipSpace(); s.pos == len(s.text) {
		return s.cutOff("a tag")
	}
	quote := s.text[s.pos]
	if quote != '"' && quote != '\'' {
		return s.malformed(s.pos, "the value of %.40s must stand in straight quotes", name)
	}
	from, plain := s.pos+1, true
	end := from
	for ; end < len(s.text) && s.text[end] != quote; end++ {
		if c := s.text[end]; c == '<' {
			return s.malformed(at, "the value of %.40s lacks its closing quote, or holds a < that must be written &lt;", name)
		} else if c == '&' || c < ' ' {
			plain = false
		}
	}
	if end == len(s.text) {
		return s.cutOff("a tag")
	}
	value := s.text[from:end]
	if !plain {
		value = strings.ReplaceAll(strings.ReplaceAll(value, "\n", " "), "\t", " ")
		value, err = s.unescape(value, from, 0)
	}
	s.attrs, s.pos = append(s.attrs, attr{name, value}), end+1
	return err
}

func (s *scanner) expect(c byte, what string) error {
	if s.skipSpace(); s.pos == len(s.text) {
		return s.cutOff("a tag")
	}
	if s.text[s.pos] != c {
		return s.malformed(s.pos, "expected %s", what)
	}
	s.pos++
	return nil
}

func (s *scanner) skipSpace() {
	for s.pos < len(s.text) && s.text[s.pos] <= ' ' {
		s.pos++
	}
}

// nameEnd returns the end of the name that starts at from, which is from if none does.
func (f *File) nameEnd(from int) int {
	text, i := f.text, from
	for i < len(text) {
		c := text[i]
		if c|0x20-'a' < 26 || c == ':' || c == '_' || i > from && (c-'0' < 10 || c == '.' || c == '-') {
			i++
			continue
		}
		if c < utf8.RuneSelf {
			break
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		if r < 'À' || !unicode.IsLetter(r) && (i == from || !unicode.In(r, unicode.Mark, unicode.Digit)) {
			break
		}
		i += size
	}
	return i
}

func isSpace(text string) bool {
	for i := range len(text) {
		if text[i] > ' ' {
			return false
		}
	}
	return true
}

func (s *scanner) cutOff(what string) error {
	return s.malformed(s.start, "the file is cut off: it ends inside %s", what)
}

func (f *File) malformed(offset int, format string, args ...any) error {
	line, col := f.position(offset)
	return diagram.Malformed(line, col, format, args...)
}

func (f *File) exceeded(offset int, what string, limit int) error {
	line, col := f.position(offset)
	return input.Exceeded(line, col, what, limit)
}
