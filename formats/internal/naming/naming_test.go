package naming

import "testing"

func TestTheFirstRowWinsBothWays(t *testing.T) {
	table := Table[int]{{"box", 1}, {"rect", 1}, {"box", 2}}
	value, found := table.Lookup("BOX")
	if _, unknown := table.Lookup("oval"); value != 1 || !found || unknown {
		t.Errorf("BOX is %d, %t; oval is found: %t", value, found, unknown)
	}
	if names := [3]string{table.NameOf(1), table.NameOf(2), table.NameOf(3)}; names != [3]string{"box", "box", ""} {
		t.Errorf("got %q", names)
	}
}

func TestEqualStylesShareOneCopy(t *testing.T) {
	styles := Shared[string]{}
	first := styles.Of("red")
	if *first != "red" || styles.Of("red") != first || styles.Of("blue") == first || styles.Of("") != nil {
		t.Errorf("got %v", styles)
	}
}
