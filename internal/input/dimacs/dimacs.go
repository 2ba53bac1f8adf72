// Package dimacs reads Boolean formulas in the DIMACS CNF format.
package dimacs

import (
	"io"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/internal/input"
	"icconv/internal/input/textenc"
	"icconv/internal/limits"
	"icconv/internal/words"
)

// A Formula is a conjunction of clauses.
type Formula struct {
	// Clauses list literals: v for the variable v, which counts from 1, and −v for its negation.
	Clauses [][]int
	// Lines has the line on which each clause begins.
	Lines []int
}

const headerForm = `"p cnf VARIABLES CLAUSES"`

type reader struct {
	Formula
	headerLine, variables, clauses int
	literals                       int
	open                           bool // the last clause has not met its 0
}

// Read reads one formula. Faults in it are reported as a [*diagram.Error] without a file name. As is common, the last
// clause may lack its 0, and a line of "%" ends the formula.
func Read(from io.Reader) (*Formula, error) {
	text, _, err := textenc.Read(from) // its warnings are about letters, which only comments have
	if err != nil {
		return nil, err
	}
	r, number := new(reader), 0
	for line := range strings.Lines(string(text)) {
		number++
		line = strings.TrimSpace(line)
		if line == "%" {
			break
		}
		if err := r.line(number, line); err != nil {
			return nil, err
		}
	}
	if r.headerLine == 0 {
		return nil, diagram.Malformed(0, 0, "no formula: a DIMACS file has a line %s", headerForm)
	}
	if len(r.Clauses) != r.clauses {
		return nil, diagram.Malformed(r.headerLine, 0, "the header promises %s, and the file has %d", words.Counted(r.clauses, "clause"), len(r.Clauses))
	}
	return &r.Formula, nil
}

func (r *reader) line(number int, line string) error {
	switch {
	case line == "" || line[0] == 'c':
		return nil
	case r.headerLine == 0:
		return r.header(number, strings.Fields(line))
	case line[0] == 'p':
		return diagram.Malformed(number, 0, "a second header; the first is on line %d", r.headerLine)
	}
	for word := range strings.FieldsSeq(line) {
		literal, err := strconv.Atoi(word)
		if err != nil {
			return diagram.Malformed(number, 0, "%.40q is not a literal, which is a whole number", word)
		}
		if literal > r.variables || literal < -r.variables {
			return diagram.Malformed(number, 0, "the literal %d is beyond the header's %s", literal, words.Counted(r.variables, "variable"))
		}
		r.literals++
		if r.literals > limits.Edges {
			return input.Exceeded(number, 0, "literals", limits.Edges)
		}
		if !r.open {
			r.Clauses, r.Lines = append(r.Clauses, nil), append(r.Lines, number)
		}
		r.open = literal != 0
		if last := len(r.Clauses) - 1; r.open {
			r.Clauses[last] = append(r.Clauses[last], literal)
		}
	}
	return nil
}

func (r *reader) header(number int, fields []string) error {
	if len(fields) != 4 || fields[0] != "p" || fields[1] != "cnf" {
		return diagram.Malformed(number, 0, "a DIMACS formula begins with %s", headerForm)
	}
	for i, count := range []*int{&r.variables, &r.clauses} {
		n, err := strconv.Atoi(fields[2+i])
		if err != nil || n < 0 {
			return diagram.Malformed(number, 0, "%.40q is not a count, in %s", fields[2+i], headerForm)
		}
		*count = n
	}
	r.headerLine = number
	return nil
}
