// Package yaml reads and writes rotation systems: each vertex's neighbours in counter-clockwise
// order, with optional crossings, matching edges, outer face, labels and positions.
// docs/yaml-json.md describes the format.
package yaml

import (
	"bytes"
	"io"
	"iter"

	"icconv/diagram"
	"icconv/internal/input/textenc"
)

// Sniff reports whether head starts like a YAML mapping. JSON does too, so test for that first.
func Sniff(head []byte) bool {
	for line := range bytes.Lines(head) {
		if startsDocument(line) || bytes.HasPrefix(line, []byte("%YAML")) {
			return true
		}
		if line = bytes.TrimLeft(line, " \t\r\n{"); len(line) > 0 && line[0] != '#' {
			return startsWithKey(line)
		}
	}
	return false
}

func startsWithKey(line []byte) bool {
	if quote := line[0]; quote == '"' || quote == '\'' {
		return bytes.Contains(line[1:], []byte{quote, ':'})
	}
	key, rest, found := bytes.Cut(line, []byte(":"))
	return found && len(key) > 0 && key[0] != '/' && !bytes.ContainsAny(key, `{[<"`) && (len(rest) == 0 || rest[0] <= ' ')
}

// Decode yields one diagram for each document of r. A faulty document yields an error, and reading goes on.
// Whether the crossings and the outer face fit the rotation is left to the caller.
func Decode(r io.Reader) iter.Seq2[*diagram.Diagram, error] {
	return func(yield func(*diagram.Diagram, error) bool) {
		raw, warnings, err := textenc.Read(r)
		if err != nil {
			yield(nil, err)
			return
		}
		empty := true
		for line, text := range documents(raw) {
			var d *diagram.Diagram
			root, err := parse(text, line)
			if err == nil {
				if root.null {
					continue
				}
				d, err = interpret(&root)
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

func startsDocument(line []byte) bool { return isMarker(line, "---") }

func isMarker(line []byte, marker string) bool {
	rest, found := bytes.CutPrefix(line, []byte(marker))
	return found && (len(rest) == 0 || rest[0] <= ' ')
}

// documents yields each document with its first line's number. YAML allows its markers nowhere
// else at the start of a line, and cutting here lets the documents after a syntax error be read.
func documents(text []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		start, startLine, offset, number := 0, 1, 0, 1
		for line := range bytes.Lines(text) {
			// yaml.v3 refuses any version but 1.1, and the version changes nothing here.
			skipped := isMarker(line, "...") || isMarker(line, "%YAML")
			if skipped || startsDocument(line) {
				if offset > start && !yield(startLine, text[start:offset]) {
					return
				}
				start, startLine = offset, number
				if skipped {
					start, startLine = offset+len(line), number+1
				}
			}
			offset, number = offset+len(line), number+1
		}
		yield(startLine, text[start:])
	}
}
