package families

import (
	"errors"
	"fmt"
	"slices"

	"icconv/internal/planar/planarity"
)

// ErrNotPlanar means that the graph of a formula's variables and clauses is not planar.
var ErrNotPlanar = errors.New("the formula is not planar")

// A ClauseError says why a clause has no place in a 3-SAT formula.
type ClauseError struct {
	Clause int // an index
	Fault  string
}

func (e *ClauseError) Error() string { return fmt.Sprintf("clause %d %s", e.Clause+1, e.Fault) }

// A planeFormula is the graph of a formula, drawn in the plane. Its vertices are the variables that occur, and then
// the clauses. Occurrence i is an edge, with the dart 2i from its variable and 2i+1 from its clause.
type planeFormula struct {
	variables []int // their numbers in the input, in order
	clauses   int
	edges     []planarity.Edge
	negated   []bool  // by occurrence
	around    [][]int // by vertex: its darts, counter-clockwise
	next      []int   // by dart: the one after it in around
}

func (f *planeFormula) tail(dart int) int { return int(f.edges[dart/2][dart%2]) }

// drawFormula drops repeated literals. A variable and its negation in one clause make parallel edges.
func drawFormula(clauses [][]int) (*planeFormula, error) {
	if len(clauses) == 0 {
		return nil, errors.New("the formula has no clause")
	}
	f := &planeFormula{clauses: len(clauses)}
	distinct := make([][]int, len(clauses))
	for c, clause := range clauses {
		distinct[c] = slices.Compact(slices.Sorted(slices.Values(clause)))
		switch size := len(distinct[c]); {
		case size == 0:
			return nil, &ClauseError{c, "is empty"}
		case size > 3:
			return nil, &ClauseError{c, fmt.Sprintf("has %d literals, and 3-SAT allows 3", size)}
		case slices.Contains(clause, 0):
			return nil, &ClauseError{c, "has the literal 0, but variables count from 1"}
		}
		for _, literal := range distinct[c] {
			f.variables = append(f.variables, max(literal, -literal))
		}
	}
	slices.Sort(f.variables)
	f.variables = slices.Compact(f.variables)
	for c, clause := range distinct {
		for _, literal := range clause {
			v, _ := slices.BinarySearch(f.variables, max(literal, -literal))
			f.edges, f.negated = append(f.edges, planarity.Edge{int32(v), int32(len(f.variables) + c)}), append(f.negated, literal < 0)
		}
	}
	n := len(f.variables) + len(clauses)
	var t planarity.Tester
	if !t.Embed(n, f.edges) {
		return nil, f.notPlanar(n)
	}
	f.around, f.next = make([][]int, n), make([]int, 2*len(f.edges))
	for v := range n {
		arcs := t.Around(int32(v))
		for i, arc := range arcs {
			f.around[v], f.next[arc.Dart] = append(f.around[v], int(arc.Dart)), int(arcs[(i+1)%len(arcs)].Dart)
		}
	}
	return f, nil
}

// notPlanar names clauses that are not planar by themselves.
func (f *planeFormula) notPlanar(n int) error {
	edges := make([][2]int, len(f.edges))
	for i, e := range f.edges {
		edges[i] = [2]int{int(e[0]), int(e[1])}
	}
	var blamed []int
	for _, i := range planarity.Kuratowski(n, edges) {
		blamed = append(blamed, edges[i][1]-len(f.variables)+1)
	}
	blamed = slices.Compact(blamed)
	const mostNamed = 20
	list := fmt.Sprint(blamed[0])
	for _, c := range blamed[1:min(len(blamed), mostNamed)] {
		list += fmt.Sprint(", ", c)
	}
	if len(blamed) > mostNamed {
		list += fmt.Sprintf(" and %d more", len(blamed)-mostNamed)
	}
	return fmt.Errorf("%w: the clauses %s cannot be joined to their variables without a crossing", ErrNotPlanar, list)
}
