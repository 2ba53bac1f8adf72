package families

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"icconv/icplanar"
	"icconv/internal/limits"
)

func graphOf(t *testing.T, clauses [][]int, l lengths) *SATGraph {
	t.Helper()
	f, err := drawFormula(clauses)
	if err != nil {
		t.Fatal(err)
	}
	g, err := assemble(f, l)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestSolverDecidesWholeFormulas(t *testing.T) {
	for _, c := range []struct {
		clauses     [][]int
		satisfiable bool
	}{
		{[][]int{{1}}, true},
		{[][]int{{-1}}, true},
		{[][]int{{1}, {-1}}, false},
		{[][]int{{1, -1}}, true},
		{[][]int{{1, 2}, {-1}}, true},
	} {
		if got := drawable(t, graphOf(t, c.clauses, workingLengths).Rotation); got != c.satisfiable {
			t.Errorf("%v: drawable is %v", c.clauses, got)
		}
	}
}

func TestRopeIsTight(t *testing.T) {
	shorter, longer := workingLengths, workingLengths
	shorter.rope = func(barrier int) int { return 2*barrier + 2 }
	longer.rope = func(barrier int) int { return 2*barrier + 5 }
	if drawable(t, graphOf(t, [][]int{{1}}, shorter).Rotation) {
		t.Error("a shorter rope carries a true value")
	}
	if !drawable(t, graphOf(t, [][]int{{1}, {-1}}, longer).Rotation) {
		t.Error("a longer rope cannot lie")
	}
}

func TestEverySatisfyingAssignmentGivesAnEmbedding(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	satisfiable := map[bool]int{}
	for range 120 {
		clauses := make([][]int, 1+random.IntN(7))
		for c := range clauses {
			for range 1 + random.IntN(3) {
				clauses[c] = append(clauses[c], (1+random.IntN(4))*(1-2*random.IntN(2)))
			}
		}
		g, err := SAT(clauses)
		if errors.Is(err, ErrNotPlanar) {
			continue
		}
		if names := slices.Compact(slices.Sorted(slices.Values(g.Names))); len(names) != len(g.Rotation) {
			t.Fatalf("%v: %d names for %d vertices", clauses, len(names), len(g.Rotation))
		}
		variables, solutions := g.formula.variables, 0
		for bits := range 1 << len(variables) {
			values := make([]bool, len(variables))
			for v := range values {
				values[v] = bits>>v&1 != 0
			}
			isTrue := func(literal int) bool {
				return values[slices.Index(variables, max(literal, -literal))] == (literal > 0)
			}
			if slices.ContainsFunc(clauses, func(clause []int) bool { return !slices.ContainsFunc(clause, isTrue) }) {
				continue
			}
			solutions++
			if _, err := icplanar.EmbedRotation(g.Rotation, g.crossings(values)); err != nil {
				t.Fatalf("%v with %v: %v", clauses, values, err)
			}
		}
		satisfiable[solutions > 0]++
		if e, err := g.Solve(t.Context(), 0); solutions > 0 && (err != nil || e.Validate() != nil) || solutions == 0 && !errors.Is(err, ErrUnsatisfiable) {
			t.Fatalf("%v has %d solutions: %v", clauses, solutions, err)
		}
	}
	if min(satisfiable[true], satisfiable[false]) < 10 {
		t.Errorf("the cases are one-sided: %v", satisfiable)
	}
}

func TestSATNamesItsFaults(t *testing.T) {
	for want, clauses := range map[string][][]int{
		"has no clause":                          nil,
		"clause 2 is empty":                      {{1}, {}},
		"clause 1 has 4 literals":                {{1, 2, 3, 4, 4}},
		"clause 1 has the literal 0":             {{1, 0}},
		"not planar: the clauses 1, 3, 4 cannot": {{1, 2, 3}, {1, 4}, {-1, 2, 3}, {1, -2, 3}},
	} {
		if _, err := SAT(clauses); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := SAT(slices.Repeat([][]int{{1}}, 1000)); !errors.Is(err, limits.ErrExceeded) {
		t.Errorf("a variable in 1,000 clauses: %v", err)
	}
}
