package gml

import (
	"html"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"icconv/internal/render/scene"
)

var entity = regexp.MustCompile(`&(#[0-9]+|#[xX][[:xdigit:]]+|[A-Za-z][A-Za-z0-9]*);`)

var backslashEscapes = strings.NewReplacer(`\\`, `\`, `\"`, `"`, "\\\n", "")

// unquote returns the text of a string, in which HTML's entities stand for characters.
func unquote(quoted string, backslashes bool) string {
	text := quoted[1 : len(quoted)-1]
	if backslashes {
		text = backslashEscapes.Replace(text)
	}
	if !strings.Contains(text, "&") {
		return text
	}
	return entity.ReplaceAllStringFunc(text, func(reference string) string {
		digits, numeric := strings.CutPrefix(strings.ToLower(reference[1:len(reference)-1]), "#")
		if !numeric {
			// HTML would also read the start of an unknown name, as in "&notice;".
			if known := html.UnescapeString(reference); utf8.RuneCountInString(known) == 1 {
				return known
			}
			return reference
		}
		base := 10
		if digits[0] == 'x' {
			base, digits = 16, digits[1:]
		}
		if code, err := strconv.ParseInt(digits, base, 32); err == nil && utf8.ValidRune(rune(code)) {
			return string(rune(code))
		}
		return reference
	})
}

// quote spells text in ASCII and on one line, which is all that networkx reads. So that a reader cannot take a backslash
// for an escape, none comes last.
func quote(text string) string {
	out := append(make([]byte, 0, len(text)+2), '"')
	for at, r := range text {
		switch {
		case r == '"':
			out = append(out, "&quot;"...)
		case r == '&':
			out = append(out, "&amp;"...)
		case r < ' ' || r > '~' || r == '\\' && (at == len(text)-1 || text[at+1] == '\\'):
			out = appendEntity(out, r)
		default:
			out = append(out, byte(r))
		}
	}
	return string(append(out, '"'))
}

func appendEntity(out []byte, r rune) []byte {
	return append(strconv.AppendInt(append(out, "&#"...), int64(r), 10), ';')
}

// asciiStrings spells the letters beyond ASCII in a file's strings as entities. GML is Latin-1, so yEd would misread them
// as UTF-8.
func asciiStrings(f *file) string {
	out := make([]byte, 0, len(f.text))
	for at := 0; at < len(f.text); {
		start := f.skipSpace(at)
		out = append(out, f.text[at:start]...)
		if start == len(f.text) {
			break
		}
		at = f.tokenEnd(start)
		for _, r := range f.text[start:at] {
			if r > '~' && f.text[start] == '"' {
				out = appendEntity(out, r)
			} else {
				out = utf8.AppendRune(out, r)
			}
		}
	}
	return string(out)
}

// decimal spells a number with a decimal point, by which GML tells it from an integer.
func decimal(x float64) string { return withPoint(scene.Number(x, 4)) }

func withPoint(number string) string {
	if strings.Contains(number, ".") {
		return number
	}
	return number + ".0"
}
