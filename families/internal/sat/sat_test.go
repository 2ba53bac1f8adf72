package sat

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

func satisfies(clauses [][]Literal, value func(variable int) bool) bool {
	return !slices.ContainsFunc(clauses, func(clause []Literal) bool {
		return !slices.ContainsFunc(clause, func(l Literal) bool { return value(l/2) == (l%2 == 0) })
	})
}

func randomFormula(random *rand.Rand, variables, count int) (clauses [][]Literal) {
	for range count {
		clause := random.Perm(variables)[:min(3, 1+random.IntN(40))]
		for i, v := range clause {
			clause[i] = 2*v + random.IntN(2)
		}
		clauses = append(clauses, clause)
	}
	return clauses
}

func TestAgreesWithTruthTables(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	answers := map[bool]int{}
	for range 1000 {
		n := 3 + random.IntN(9)
		clauses, want := randomFormula(random, n, 4*n), false
		for bits := 0; bits < 1<<n && !want; bits++ {
			want = satisfies(clauses, func(v int) bool { return bits>>v&1 != 0 })
		}
		answers[want]++
		values, err := Solve(t.Context(), n, clauses, 1<<n)
		if want && (err != nil || !satisfies(clauses, func(v int) bool { return values[v] })) || !want && !errors.Is(err, ErrUnsatisfiable) {
			t.Fatalf("%v: got %v, %v", clauses, values, err)
		}
	}
	if min(answers[true], answers[false]) < 200 {
		t.Errorf("the cases are one-sided: %v", answers)
	}
}

func TestGivesUpWithoutGuessing(t *testing.T) {
	clauses := [][]Literal{{0, 2}, {0, 3}, {1, 2}, {1, 3}}
	if _, err := Solve(t.Context(), 2, clauses, 0); !errors.Is(err, ErrUndecided) {
		t.Errorf("without steps: %v", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(cancelled, 2, clauses, 10); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
