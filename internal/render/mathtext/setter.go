package mathtext

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"icconv/diagram"
)

const (
	// deepest bounds the nesting of groups and commands; what lies deeper is set without its structure.
	deepest = 32
	// gap stands around relations and operators. A blank is a quarter of an em, about what TeX leaves.
	gap = " "
)

var token = regexp.MustCompile(`(?s)\\[a-zA-Z]+|\\.|.`)

// A style is the state that a group inherits.
type style struct {
	font    diagram.Font
	upright bool // letters are not italic
	prose   bool // blanks count, as in \text
	depth   int
}

// A setter collects the spans of a line.
type setter struct {
	spans  []diagram.Span
	text   []byte // of the last span
	tokens []string
	// afterOperand tells a binary minus from a sign.
	afterOperand bool
}

func (s *setter) write(text string, font diagram.Font) {
	if text == "" {
		return
	}
	if len(s.spans) == 0 || s.spans[len(s.spans)-1].Font != font {
		s.spans, s.text = append(s.finish(), diagram.Span{Font: font}), s.text[:0]
	}
	s.text = append(s.text, text...)
}

func (s *setter) finish() []diagram.Span {
	if len(s.spans) > 0 {
		s.spans[len(s.spans)-1].Text = norm.NFC.String(string(s.text))
	}
	return s.spans
}

func (s *setter) set(formula string) {
	s.tokens, s.afterOperand = token.FindAllString(formula, -1), false
	for len(s.tokens) > 0 { // a stray closing brace ends a list early
		s.list(style{font: diagram.Font{Family: serif}}, "}")
	}
}

func (s *setter) take() (next string) {
	if len(s.tokens) > 0 {
		next, s.tokens = s.tokens[0], s.tokens[1:]
	}
	return next
}

func (s *setter) peek() string {
	for len(s.tokens) > 0 && s.tokens[0] == " " {
		s.take()
	}
	if len(s.tokens) == 0 {
		return ""
	}
	return s.tokens[0]
}

// list sets everything up to the closing token.
func (s *setter) list(st style, closing string) {
	for len(s.tokens) > 0 {
		next := s.take()
		if next == closing {
			return
		}
		if change, isSwitch := switches[next]; isSwitch {
			st = change.over(st)
		} else {
			s.atom(next, st)
		}
	}
}

func (s *setter) argument(st style) {
	if next := s.peek(); next != "" && next != "}" {
		s.atom(s.take(), st)
	}
}

// operand sets an argument that TeX would hold together by a rule, in brackets if it is a sum or the like.
func (s *setter) operand(st style) {
	compound := false
	if s.peek() == "{" {
		for _, next := range s.tokens[:min(len(s.tokens), deepest)] {
			if next == "}" {
				break
			}
			compound = compound || strings.Contains("+-/", next) || symbols()[next].class == operator
		}
	}
	s.afterOperand = false
	if compound {
		s.write("(", st.font)
		defer s.write(")", st.font)
	}
	s.argument(st)
}

func (s *setter) atom(next string, st style) {
	st.depth++
	change, isAlphabet := alphabets[next]
	switch {
	case st.depth > deepest || next == "}" || ignored[next]:
	case next == "{":
		s.list(st, "}")
	case next == " ":
		if st.prose {
			s.write(next, st.font)
		}
	case (next == "_" || next == "^") && !st.prose:
		s.script(next == "^", st)
	case isAlphabet:
		s.argument(change.over(st))
	case accents[next] != 0:
		before := len(s.spans) + len(s.text)
		s.argument(st)
		if len(s.spans)+len(s.text) != before {
			s.text = utf8.AppendRune(s.text, accents[next])
		}
	case next == `\underline`:
		st.font.Underline = true
		s.argument(st)
	case next == `\frac` || next == `\tfrac` || next == `\dfrac`:
		s.operand(st)
		s.write("/", st.font)
		s.operand(st)
	case next == `\sqrt`:
		if s.peek() == "[" {
			index := st
			index.font.Super = true
			s.take()
			s.list(index, "]")
		}
		s.write("√", st.font)
		s.operand(st)
	case next == `\color` || next == `\textcolor` || next == `\phantom` || next == `\hspace`:
		if s.peek() == "{" {
			for len(s.tokens) > 0 && s.take() != "}" {
			}
		}
	default:
		s.symbol(next, st)
	}
}

func (s *setter) script(raised bool, st style) {
	if next := s.peek(); raised && (next == `\prime` || next == `\circ`) { // these characters stand high already
		s.write(map[string]string{`\prime`: "′", `\circ`: "°"}[s.take()], st.font)
		return
	}
	if !st.font.Sub && !st.font.Super {
		st.font.Super, st.font.Sub = raised, !raised
	}
	s.argument(st)
	s.afterOperand = true
}

func (s *setter) symbol(next string, st style) {
	sym, known := symbols()[next]
	switch {
	case st.prose && next[0] != '\\':
		sym = symbol{text: next}
	case known:
	case next[0] == '\\': // the author's own macro: its name is the best guess at what it shows
		sym = symbol{text: next[1:], class: word}
	default:
		sym = symbol{text: next}
	}
	first, _ := utf8.DecodeRuneInString(sym.text)
	font, spaced := st.font, !st.font.Sub && !st.font.Super
	if sym.class == ordinary && !st.upright && (unicode.Is(unicode.Latin, first) || unicode.IsLower(first)) {
		font.Italic = true
	}
	switch {
	case spaced && (sym.class == relation || sym.class == operator && s.afterOperand):
		if s.afterOperand {
			sym.text = gap + sym.text
		}
		if s.peek() != "" {
			sym.text += gap
		}
	case spaced && sym.class == comma && s.peek() != "":
		sym.text += gap
	case spaced && sym.class == word && known:
		if s.afterOperand {
			sym.text = gap + sym.text
		}
		if !strings.Contains("(_^}", s.peek()) {
			sym.text += gap
		}
	}
	s.write(sym.text, font)
	s.afterOperand = sym.class == ordinary && !strings.ContainsAny(sym.text, "([{⟨") || sym.class == word
}
