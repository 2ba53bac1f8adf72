package icplanar

import (
	"fmt"
	"strconv"
)

// A Part names a piece of the input.
type Part uint8

// The parts, with what [InputError.Index] counts in each.
const (
	PartEdges     Part = iota // an edge
	PartRotation              // a vertex
	PartCrossings             // a crossing
	PartMatching              // a matching edge
	PartOuter                 // nothing
)

// An InputError says why a graph, rotation, list of crossings, matching or outer face is not valid.
type InputError struct {
	Part  Part
	Index int // of the faulty item in that part, or −1 if no single one is to blame

	format   string
	vertices []int
}

func invalid(part Part, index int, format string, vertices ...int) *InputError {
	return &InputError{part, index, format, vertices}
}

func (e *InputError) Error() string { return e.Describe(strconv.Itoa) }

// Describe returns the message with each vertex called by the given name.
func (e *InputError) Describe(name func(vertex int) string) string {
	names := make([]any, len(e.vertices))
	for i, v := range e.vertices {
		names[i] = name(v)
	}
	return fmt.Sprintf(e.format, names...)
}
