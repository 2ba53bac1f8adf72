package json

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"strings"

	"icconv/diagram"
	"icconv/internal/input"
	"icconv/internal/input/textenc"
	"icconv/internal/limits"
)

// deepest bounds the nesting of brackets, five of which make one level of a table.
const deepest = 5*limits.Depth + 20

// Sniff reports whether head starts like a graph in JSON, as opposed to a YAML rotation system in JSON's syntax.
func Sniff(head []byte) bool {
	const space = " \t\r\n"
	rest, isObject := bytes.CutPrefix(bytes.TrimLeft(head, space+"["), []byte("{"))
	if !isObject || !bytes.HasPrefix(bytes.TrimLeft(rest, space), []byte(`"`)) {
		return false
	}
	decoder := json.NewDecoder(bytes.NewReader(standard(head[len(head)-len(rest)-1:])))
	_, _ = decoder.Token() // the brace found above
	onlyLists := true
	for decoder.More() {
		key, _ := decoder.Token()
		var member json.RawMessage
		err := decoder.Decode(&member)
		switch {
		case key == "nodes" || key == "edges" || key == "links":
			return true
		case key == "children" && (err != nil || bytes.Contains(member, []byte("{"))):
			return true
		case key == "rotation":
			return false
		case err != nil:
			return key == nil || !onlyLists
		}
		onlyLists = onlyLists && member[0] == '['
	}
	return !onlyLists
}

// standard returns text with zeros, padded to the same length, for the NaN and Infinity that Python writes.
func standard(text []byte) []byte {
	words := [][]byte{[]byte("NaN"), []byte("Infinity")}
	if !bytes.Contains(text, words[0]) && !bytes.Contains(text, words[1]) {
		return text
	}
	text, quoted := bytes.Clone(text), false
	for at := 0; at < len(text); at++ {
		switch c := text[at]; {
		case c == '"' || c == '\n':
			quoted = c == '"' && !quoted
		case c == '\\':
			at++
		case !quoted && (c == 'N' || c == 'I') && at > 0 && strings.IndexByte(":,[- \t\n", text[at-1]) >= 0:
			for _, word := range words {
				if bytes.HasPrefix(text[at:], word) {
					copy(text[at:at+len(word)], "0       ")
				}
			}
		}
	}
	return text
}

// Decode yields each graph of r, which holds JSON objects one after another or in an array.
// A faulty graph yields an error, and reading goes on where the next can be found.
//
// A file with integer positions and no sizes fills Grid. Crossings that share a vertex merely
// describe a drawing, and are not kept.
func Decode(r io.Reader) iter.Seq2[*diagram.Diagram, error] {
	return func(yield func(*diagram.Diagram, error) bool) {
		text, warnings, err := textenc.Read(r)
		if err != nil {
			yield(nil, err)
			return
		}
		places, empty := &locator{text: text}, true
		for object, err := range graphValues(places) {
			var d *diagram.Diagram
			if err == nil {
				d, err = readGraph(object, places)
			}
			if err == nil {
				d.Warnings, warnings = append(warnings, d.Warnings...), nil
			}
			empty = false
			if !yield(d, err) {
				return
			}
		}
		if empty {
			yield(nil, diagram.Malformed(1, 0, "the file holds no graph"))
		}
	}
}

func graphValues(places *locator) iter.Seq2[value, error] {
	return func(yield func(value, error) bool) {
		for text, at := standard(places.text), 0; ; {
			at = len(text) - len(bytes.TrimLeft(text[at:], " \t\n\ufeff"))
			if at == len(text) {
				return
			}
			v, next, err := validValue(places, text[at:], at)
			at = next
			if !v.is('[') {
				if !yield(v, err) {
					return
				}
				continue
			}
			for item := range v.items() {
				if !yield(item, nil) {
					return
				}
			}
		}
	}
}

// validValue returns the value at the given offset, where text starts, and the offset at which to go on.
func validValue(places *locator, text []byte, at int) (v value, next int, err error) {
	length, err := validLength(text)
	if err != nil {
		// The next graph can be found only if the faulty one is a single line.
		line, rest, _ := bytes.Cut(text, []byte("\n"))
		if bytes.HasPrefix(bytes.TrimLeft(rest, "\n"), []byte(`{"`)) && bytes.Contains(line, []byte(`"`)) && !bytes.HasSuffix(line, []byte("[")) {
			text = line
			if length > len(line) {
				length, err = validLength(line)
			}
		}
		return value{}, at + len(text), syntaxError(places, at+length, err)
	}
	v = value{string(places.text[at : at+length]), at}
	if _, depth := measure(v.raw); depth > deepest {
		line, col := places.locate(at)
		return value{}, at + length, input.Exceeded(line, col, "levels of nesting", deepest)
	}
	return v, at + length, nil
}

// validLength returns the length of the value that starts text, or the offset of its first fault.
func validLength(text []byte) (int, error) {
	// Unmarshal checks the syntax first and stops at the first fault, which may be the start of the next value.
	err := json.Unmarshal(text, new(unread))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok && !strings.HasPrefix(syntax.Error(), "unexpected end") {
		if text = text[:syntax.Offset-1]; !strings.HasSuffix(syntax.Error(), "after top-level value") {
			return len(text), err
		}
		err = nil
	}
	return len(bytes.TrimRight(text, " \t\n")), err
}

type unread struct{}

func (*unread) UnmarshalJSON([]byte) error { return nil }

func syntaxError(places *locator, offset int, err error) error {
	line, col := places.locate(offset)
	switch message := err.Error(); {
	case strings.HasSuffix(message, "exceeded max depth"):
		return input.Exceeded(line, col, "levels of nesting", deepest)
	case strings.HasPrefix(message, "unexpected end"):
		return diagram.Malformed(line, col, "invalid JSON: the graph is cut off")
	}
	return diagram.Malformed(line, col, "invalid JSON: %v", err)
}
