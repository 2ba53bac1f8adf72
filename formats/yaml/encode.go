package yaml

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/formats/internal/simple"
)

// Options control [Encode].
type Options struct {
	Warn func(string) // is told what was left out; may be nil
}

// Encode writes d as one document. It starts with "---", so that documents can follow each other.
//
// If d has no Rotation, neighbours are listed as they lie around each node, or in the order of
// the edges if the nodes are not placed. Crossings are written only with a Rotation, and only if
// no two share a vertex.
func Encode(w io.Writer, d *diagram.Diagram, opts Options) error {
	for i := range d.Nodes {
		if n := &d.Nodes[i]; n.Placed && !coords.OnGrid(d) && !coords.Finite(n.Pos.X+n.Pos.Y) {
			return fmt.Errorf("the position of %q is not finite", n.ID)
		}
	}
	around := simple.Neighbours(d)
	lost := simple.Losses(d, around)
	rotation, crossings := d.Rotation, d.Crossings
	if rotation == nil || len(rotation.Order) != len(d.Nodes) {
		rotation, crossings = &diagram.Rotation{Order: sortByDirection(d, around)}, nil
	} else if simple.CrossingFault(d.Nodes, rotation.Order, rotation.Matching, crossings) != nil {
		crossings = nil
	}
	if len(crossings) < len(d.Crossings) {
		lost = append(lost, "crossings that belong to no IC-planar embedding")
	}
	simple.Report(opts.Warn, "YAML", lost)

	e := encoder{Writer: bufio.NewWriter(w), d: d, names: make([]string, len(d.Nodes))}
	for v := range d.Nodes {
		e.names[v] = spell(d.Nodes[v].ID)
	}
	e.WriteString("---\n")
	if d.Name != "" {
		e.WriteString("name: " + spell(d.Name) + "\n")
	}
	e.embedding(rotation, crossings)
	e.labels()
	e.positions()
	return e.Flush()
}

func sortByDirection(d *diagram.Diagram, around [][]int) [][]int {
	if slices.ContainsFunc(d.Nodes, func(n diagram.Node) bool { return !n.Placed }) {
		return around
	}
	angle := make([]float64, len(around))
	for u, list := range around {
		for _, v := range list {
			step := d.Nodes[v].Pos.Sub(d.Nodes[u].Pos)
			angle[v] = math.Atan2(step.Y, step.X)
		}
		slices.SortStableFunc(list, func(v, w int) int { return cmp.Compare(angle[v], angle[w]) })
	}
	return around
}

// An encoder leaves write errors to Flush.
type encoder struct {
	*bufio.Writer
	d     *diagram.Diagram
	names []string // as written
}

func (e *encoder) embedding(r *diagram.Rotation, crossings []diagram.Crossing) {
	e.section("rotation", len(r.Order), "{}")
	for v, around := range r.Order {
		e.key(v)
		e.list("", around, "\n")
	}
	if crossings != nil {
		e.section("crossings", len(crossings), "[]")
	}
	for _, c := range crossings {
		e.list("  - [", c[0][:], ", ")
		e.list("", c[1][:], "]\n")
	}
	if r.Matching != nil {
		e.section("matching", len(r.Matching), "[]")
	}
	for _, edge := range r.Matching {
		e.list("  - ", edge[:], "\n")
	}
	if len(r.Outer) > 0 {
		e.list("outer: ", r.Outer, "\n")
	}
}

func (e *encoder) section(key string, entries int, empty string) {
	if entries == 0 {
		e.WriteString(key + ": " + empty + "\n")
	} else {
		e.WriteString(key + ":\n")
	}
}

func (e *encoder) key(v int) {
	if name := e.names[v]; len(name)+len("  ") >= longestKey {
		e.WriteString("  ? " + name + "\n  : ")
	} else {
		e.WriteString("  ")
		e.WriteString(name)
		e.WriteString(": ")
	}
}

func (e *encoder) list(before string, vertices []int, after string) {
	e.WriteString(before)
	e.WriteByte('[')
	for i, v := range vertices {
		if i > 0 {
			e.WriteString(", ")
		}
		e.WriteString(e.names[v])
	}
	e.WriteByte(']')
	e.WriteString(after)
}

func (e *encoder) labels() {
	heading := "labels:\n"
	for v := range e.d.Nodes {
		if n := &e.d.Nodes[v]; n.Text() != n.ID {
			e.WriteString(heading)
			heading = ""
			e.key(v)
			e.WriteString(quote(n.Text()) + "\n")
		}
	}
}

func (e *encoder) positions() {
	heading, onGrid := "positions:\n", coords.OnGrid(e.d)
	// Points carry a decimal point, which tells them from a grid's integers when read back.
	finish := func(number []byte, after string) {
		if !onGrid && bytes.IndexByte(number, '.') < 0 {
			number = append(number, ".0"...)
		}
		e.Write(append(number, after...))
	}
	for v := range e.d.Nodes {
		if onGrid || e.d.Nodes[v].Placed {
			e.WriteString(heading)
			heading = ""
			e.key(v)
			e.WriteByte('[')
			finish(coords.AppendX(e.AvailableBuffer(), e.d, v), ", ")
			finish(coords.AppendY(e.AvailableBuffer(), e.d, v), "]\n")
		}
	}
}

// spell leaves a name bare only if every YAML reader would give back the same spelling.
func spell(name string) string {
	if name == "" {
		return quote(name)
	}
	digits := true
	for i := range len(name) {
		if !isWordByte(name[i]) {
			return quote(name)
		}
		digits = digits && '0' <= name[i] && name[i] <= '9'
	}
	if digits && (name[0] != '0' || len(name) == 1) && len(name) < 16 {
		return name
	}
	switch strings.ToLower(name) {
	case "null", "true", "false", "yes", "no", "on", "off", "y", "n":
		return quote(name)
	}
	if !unicode.IsLetter(rune(name[0])) {
		return quote(name)
	}
	return name
}

func quote(text string) string {
	out := append(make([]byte, 0, len(text)+2), '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case unicode.IsPrint(r) && r != unicode.ReplacementChar:
			out = append(out, string(r)...)
		case r <= 0xffff:
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = fmt.Appendf(out, `\U%08x`, r)
		}
	}
	return string(append(out, '"'))
}
