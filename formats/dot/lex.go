package dot

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"icconv/diagram"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	word                // unquoted, so perhaps a keyword
	quoted
	angled // <…>
	edgeOp
	symbol
)

type token struct {
	kind       tokenKind
	text       string
	start, end int
	line       int
}

func (t token) isID() bool               { return t.kind == word || t.kind == quoted || t.kind == angled }
func (t token) is(text string) bool      { return t.kind == symbol && t.text == text }
func (t token) keyword(text string) bool { return t.kind == word && strings.EqualFold(t.text, text) }

func (t token) isKeyword() bool {
	return t.kind == word && len(t.text) >= 4 && len(t.text) <= 8 && (t.keyword("node") || t.keyword("edge") ||
		t.keyword("graph") || t.keyword("digraph") || t.keyword("subgraph") || t.keyword("strict"))
}

// A lexer stops at its first error, and from then on yields the end of the file.
type lexer struct {
	text      string
	pos, line int
	token     token // the current one
	previous  int   // where the one before it ended
	err       *diagram.Error
	// suspect is the first unquoted name that holds a lookalike.
	suspect token
}

func (l *lexer) column(offset int) int {
	return 1 + utf8.RuneCountInString(l.text[strings.LastIndexByte(l.text[:offset], '\n')+1:offset])
}

func (l *lexer) stop(err *diagram.Error) {
	if l.err == nil {
		l.err = err
	}
	l.pos, l.token = len(l.text), token{start: len(l.text), end: len(l.text)}
}

func (l *lexer) failAt(t token, format string, args ...any) {
	if l.err == nil {
		l.stop(diagram.Malformed(t.line, l.column(t.start), format, args...))
	}
}

func (l *lexer) advanceTo(pos int) {
	l.line += strings.Count(l.text[l.pos:pos], "\n")
	l.pos = pos
}

func (l *lexer) skipSpace() {
	for l.pos < len(l.text) {
		rest := l.text[l.pos:]
		switch c := rest[0]; {
		case c == '\n':
			l.line++
			l.pos++
		case c == ' ' || c == '\t' || c == '\f' || c == '\v':
			l.pos++
		case c == 0xef && strings.HasPrefix(rest, "\uFEFF"): // left by joining files
			l.pos += 3
		case c == '#' || c == '/' && strings.HasPrefix(rest, "//"):
			comment, _, _ := strings.Cut(rest, "\n")
			l.pos += len(comment)
		case c == '/' && strings.HasPrefix(rest, "/*"):
			end := strings.Index(rest[2:], "*/")
			if end < 0 {
				l.failAt(token{start: l.pos, line: l.line}, "this comment is never closed")
				return
			}
			l.advanceTo(l.pos + end + 4)
		default:
			return
		}
	}
}

func isLetter(c byte) bool { return c == '_' || c >= 0x80 || c|0x20 >= 'a' && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return c >= '0' && c <= '9' }

func (l *lexer) next() {
	l.previous = l.token.end
	l.skipSpace()
	t := token{start: l.pos, line: l.line}
	rest := l.text[l.pos:]
	length := 1
	switch {
	case rest == "":
		length = 0
		if l.err == nil { // a cut-off file is blamed on its last token, not on blank lines after it
			t.start, t.line = l.previous, max(1, l.token.line+strings.Count(l.text[l.token.start:l.previous], "\n"))
		}
	case isLetter(rest[0]):
		for t.kind = word; length < len(rest) && (isLetter(rest[length]) || isDigit(rest[length])); {
			length++
		}
	case strings.HasPrefix(rest, "->") || strings.HasPrefix(rest, "--"):
		t.kind, length = edgeOp, 2
	case rest[0] == '"' || rest[0] == '<':
		l.joined(t)
		return
	case strings.IndexByte("{}[];,=:", rest[0]) >= 0:
		t.kind = symbol
	default:
		if t.kind, length = word, numeralLength(rest); length == 0 {
			l.failAt(t, "unexpected %q; a name that holds it needs quotes", rest[0])
			return
		}
	}
	l.pos += length
	t.text, t.end = rest[:length], l.pos
	l.token = t
	if t.kind == word && l.suspect.text == "" && strings.ContainsFunc(t.text, isLookalike) {
		l.suspect = t
	}
}

// isLookalike reports whether a character that DOT takes for a letter reads as a space, a quote or nothing. Text pasted
// from a web page or a word processor has them.
func isLookalike(r rune) bool {
	return r >= utf8.RuneSelf && (unicode.IsSpace(r) || strings.ContainsRune("\u200b“”„", r))
}

// warnOfLookalike warns of the suspect name, if there is one, and forgets it.
func (l *lexer) warnOfLookalike(d *diagram.Diagram) {
	if at := strings.IndexFunc(l.suspect.text, isLookalike); at >= 0 {
		r, _ := utf8.DecodeRuneInString(l.suspect.text[at:])
		d.Warnf(l.suspect.line, "%.40q holds %U, which is read as a letter of it, as in Graphviz; use a plain space or quote", l.suspect.text, r)
	}
	l.suspect = token{}
}

// numeralLength measures -?(.d+|d+(.d*)?). As in Graphviz, whatever follows starts a new token.
func numeralLength(text string) int {
	length, digits, point := 0, 0, false
	for ; length < len(text); length++ {
		if c := text[length]; isDigit(c) {
			digits++
		} else if c == '.' && !point {
			point = true
		} else if c != '-' || length > 0 {
			break
		}
	}
	if digits == 0 {
		return 0
	}
	return length
}

var unescaper = strings.NewReplacer(`\\`, `\\`, `\"`, `"`, "\\\n", "")

// joined reads one string, or several joined by plus signs. As in Graphviz, those are never markup.
func (l *lexer) joined(t token) {
	var parts []string
	for {
		if l.text[l.pos] == '<' {
			t.kind, t.text = angled, l.angled(t)
		} else {
			t.kind, t.text = quoted, l.quoted(t)
		}
		t.end = l.pos
		l.skipSpace()
		if !strings.HasPrefix(l.text[l.pos:], "+") {
			break
		}
		l.pos++
		l.skipSpace()
		if rest := l.text[l.pos:]; !strings.HasPrefix(rest, `"`) && !strings.HasPrefix(rest, "<") {
			l.failAt(token{start: l.pos, line: l.line}, "expected a quoted string after +")
			return
		}
		parts = append(parts, t.text)
	}
	if parts != nil {
		t.kind, t.text = quoted, strings.Join(parts, "")+t.text
	}
	if l.err == nil {
		l.token = t
	}
}

func (l *lexer) quoted(t token) string {
	end := l.pos + 1
	for ; end < len(l.text) && l.text[end] != '"'; end++ {
		if l.text[end] == '\\' {
			end++
		}
	}
	if end >= len(l.text) {
		l.failAt(t, "this string is never closed")
		return ""
	}
	text := l.text[l.pos+1 : end]
	l.advanceTo(end + 1)
	if strings.Contains(text, `\`) {
		return unescaper.Replace(text)
	}
	return text
}

func (l *lexer) angled(t token) string {
	depth := 0
	for end := l.pos; end < len(l.text); end++ {
		switch l.text[end] {
		case '<':
			depth++
		case '>':
			depth--
		}
		if depth == 0 {
			text := l.text[l.pos+1 : end]
			l.advanceTo(end + 1)
			return text
		}
	}
	l.failAt(t, "this HTML-like string is never closed")
	return ""
}
