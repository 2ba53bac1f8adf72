package families

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"icconv/icplanar"
)

// drawable asks the solver, which knows nothing of gadgets.
func drawable(t *testing.T, rotation [][]int) bool {
	t.Helper()
	result, err := icplanar.CheckRotation(t.Context(), rotation, icplanar.Options{})
	if err != nil || result.Verdict == icplanar.Unknown {
		t.Fatalf("undecided: %v, %v", result.Reason, err)
	}
	return result.Verdict.Yes()
}

// tieDown ends the ropes of a lone gadget on its own mesh, and finishes the graph. Each rope passes so many arches,
// and takes the given number of crossings in all.
func tieDown(t *testing.T, a *assembly, b *base, ends []*primary, arches int, crossings func(rope int) int) [][]int {
	for i := len(ends) - 1; i >= 0; i-- {
		var feet []int
		for range arches {
			feet = append(feet, a.freeVertex(b))
		}
		ends[i].rope = a.join(ends[i].vertex, a.freeVertex(b), 2*crossings(i)-1, "rope")
		for j := range feet {
			a.join(feet[arches-1-j], a.freeVertex(b), 1, "")
		}
	}
	if err := a.mesh(b); err != nil {
		t.Fatal(err)
	}
	a.orderPrimaries()
	return a.rotation
}

func TestNoPathCrossesAMesh(t *testing.T) {
	// Long paths leave from under one edge. Only one can cross it, and no other can go through the mesh instead.
	for _, c := range []struct {
		paths int
		want  bool
	}{{1, true}, {2, false}} {
		a, b := new(assembly), new(base)
		foot := a.freeVertex(b)
		var inside []int
		for range c.paths {
			inside = append(inside, a.freeVertex(b))
		}
		a.join(foot, a.freeVertex(b), 1, "")
		for _, v := range slices.Backward(inside) {
			a.join(v, a.freeVertex(b), 15, "long")
		}
		if got := drawable(t, tieDown(t, a, b, nil, 0, nil)); got != c.want {
			t.Errorf("%d long paths under one edge: drawable is %v", c.paths, got)
		}
	}
}

// clauseAlone has the literals in the mask false: their ropes have no crossing to spare for the membrane.
func clauseAlone(t *testing.T, l lengths, literals int, isFalse uint) bool {
	a, b := &assembly{lengths: l}, new(base)
	c := a.clause(b, "c", literals)
	return drawable(t, tieDown(t, a, b, c.primaries, 1, func(i int) int { return 2 - int(isFalse>>i&1) }))
}

func TestClauseNeedsOneTrueLiteral(t *testing.T) {
	for literals := 1; literals <= 3; literals++ {
		for isFalse := range uint(1) << literals {
			if got := clauseAlone(t, workingLengths, literals, isFalse); got != (bits.OnesCount(isFalse) < literals) {
				t.Errorf("%d literals, of which %03b are false: drawable is %v", literals, isFalse, got)
			}
		}
	}
}

func TestClauseMembraneHasNineEdgesNotSeven(t *testing.T) {
	for edges, want := range map[int]int{5: 0, 7: 1, 8: 1, 9: 2, 10: 2, 11: 3} {
		l := workingLengths
		l.clauseMembrane = func(int) int { return edges }
		for isFalse := range uint(8) {
			if got := clauseAlone(t, l, 3, isFalse); got != (bits.OnesCount(isFalse) <= want) {
				t.Errorf("%d edges, %03b false: drawable is %v", edges, isFalse, got)
			}
		}
	}
}

// variableAlone has k occurrences. Those in the mask needed must be true: their ropes can cross only the outer membrane.
func variableAlone(t *testing.T, l lengths, k int, negated, needed uint) bool {
	a, b := &assembly{lengths: l}, new(base)
	signs := make([]bool, k)
	for i := range signs {
		signs[i] = negated>>i&1 != 0
	}
	g := a.variable(b, "x", signs)
	return drawable(t, tieDown(t, a, b, g.ends, 0, func(i int) int { return 2 - int(needed>>i&1) }))
}

// firstFault returns the smallest lone variable gadget that does not behave as one variable, or "".
func firstFault(t *testing.T, l lengths, mostOccurrences int) string {
	for k := 1; k <= mostOccurrences; k++ {
		for negated := range uint(1) << k {
			for needed := range uint(1) << k {
				consistent := needed&negated == 0 || needed&^negated == 0
				if got := variableAlone(t, l, k, negated, needed); got != consistent {
					return fmt.Sprintf("k = %d, negated %b, needed %b: drawable is %v", k, negated, needed, got)
				}
			}
		}
	}
	return ""
}

func TestVariableGadgetHasOneValue(t *testing.T) {
	if fault := firstFault(t, workingLengths, 2); fault != "" {
		t.Error(fault)
	}
}

func TestVariableGadgetFailsWithOtherLengths(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*lengths)
		want   string
	}{
		"links as printed":      {func(l *lengths) { l.link = func(int) int { return 2 } }, "k = 2, negated 1, needed 1: drawable is false"},
		"all links longer":      {func(l *lengths) { l.link = func(int) int { return 3 } }, "drawable is true"},
		"local membrane of 6":   {func(l *lengths) { l.localMembrane = 6 }, "drawable is false"},
		"local membrane of 9":   {func(l *lengths) { l.localMembrane = 9 }, "drawable is true"},
		"outer membrane 2k":     {func(l *lengths) { l.outerMembrane = func(k int) int { return 2 * k } }, "drawable is false"},
		"outer membrane 2k + 3": {func(l *lengths) { l.outerMembrane = func(k int) int { return 2*k + 3 } }, "drawable is true"},
	} {
		l := workingLengths
		c.change(&l)
		if got := firstFault(t, l, 2); !strings.HasSuffix(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
