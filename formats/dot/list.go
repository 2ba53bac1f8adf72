package dot

import (
	"slices"
	"strings"

	"icconv/internal/render/scene"
)

// A list is attributes as they are written.
type list []string

func (l *list) add(name, value string) {
	if value != "" {
		*l = append(*l, name+"="+quote(value))
	}
}

func (l list) sets(name string) bool {
	return slices.ContainsFunc(l, func(a string) bool { return len(a) > len(name) && a[len(name)] == '=' && a[:len(name)] == name })
}

func (l list) String() string {
	if len(l) == 0 {
		return ""
	}
	return " [" + strings.Join(l, ", ") + "]"
}

// quote returns a DOT ID for text.
func quote(text string) string {
	l := lexer{text: text}
	l.next()
	if l.token.kind == word && l.token.text == text && !l.token.isKeyword() {
		return text
	}
	var out strings.Builder
	out.WriteByte('"')
	backslashes := 0
	for i := 0; i <= len(text); i++ {
		// A quoted string cannot hold an odd run of backslashes before a quote, a line end or its own end.
		if backslashes%2 == 1 && (i == len(text) || text[i] == '"' || text[i] == '\n') {
			if !strings.ContainsAny(text, "<>") {
				return "<" + text + ">"
			}
			out.WriteByte('\\')
		}
		if i == len(text) {
			break
		}
		switch c := text[i]; c {
		case '"':
			out.WriteString(`\"`)
		case 0:
			out.WriteRune('\uFFFD')
		default:
			out.WriteByte(c)
		}
		backslashes++
		if text[i] != '\\' {
			backslashes = 0
		} else {
			continue
		}
		if i%4000 == 3999 && i+1 < len(text) && text[i+1]&0xc0 != 0x80 { // Graphviz refuses longer runs
			out.WriteString("\\\n")
		}
	}
	return out.String() + `"`
}

func number(x float64) string { return scene.Number(x, 4) }
