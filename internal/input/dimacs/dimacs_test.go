package dimacs

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"icconv/diagram"
)

func TestReadsTheUsualVariants(t *testing.T) {
	want := [][]int{{1, -2, 3}, {-1, 2}}
	for _, text := range []string{
		"p cnf 3 2\n1 -2 3 0\n-1 2 0\n",
		"\ufeffc Gr\u00f6\u00dfe\r\n\r\n p  cnf\t3 2 \r\n1 -2\r\nc between\r\n3 0 -1 2 0",
		"p cnf 3 2\r1 -2 +3 0\r-1 2 0\r",
		"p cnf 9 2\n1 -2 3 0\n-1 2",
		"p cnf 3 2\n1 -2 3 0\n-1 2 0\n%\n0\n",
	} {
		if f, err := Read(strings.NewReader(text)); err != nil || !reflect.DeepEqual(f.Clauses, want) {
			t.Errorf("%q: got %v, %v", text, f, err)
		}
	}
}

func TestNamesTheLineAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"c nothing\n":                           "no formula",
		"1 2 0\n":                               "1: a DIMACS formula begins with",
		"p edge 2 1\n":                          "1: a DIMACS formula begins with",
		"p cnf -1 1\n":                          `1: "-1" is not a count`,
		"p cnf 2 1\n1 x 0\n":                    `2: "x" is not a literal`,
		"p cnf 2 1\n1 -3 0\n":                   "2: the literal -3 is beyond the header's 2 variables",
		"p cnf 2 1\n1 -9223372036854775808 0\n": "2: the literal -9223372036854775808 is beyond",
		"c\np cnf 2 2\n1 2 0\n":                 "2: the header promises 2 clauses, and the file has 1",
		"p cnf 2 1\n1 0 2 0\n":                  "1: the header promises 1 clause, and the file has 2",
		"p cnf 2 1\n1 2 0\np cnf 2 1\n1 2 0\n":  "3: a second header",
	} {
		if _, err := Read(strings.NewReader(text)); !errors.Is(err, diagram.ErrMalformed) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("c x\np cnf 3 2\n1 -2 3 0\n-1 2 0\n%\n")
	f.Fuzz(func(t *testing.T, text string) {
		formula, err := Read(strings.NewReader(text))
		if err == nil && (len(formula.Lines) != len(formula.Clauses) || slices.Contains(slices.Concat(formula.Clauses...), 0)) {
			t.Errorf("got %v", formula)
		}
	})
}
