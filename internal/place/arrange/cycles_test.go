package arrange

import (
	"slices"
	"testing"
)

func TestACycleClosesWhereItWasEntered(t *testing.T) {
	// The source 4 enters the cycle 0, 1, 2 at 1, and 3 hangs from it.
	got := Roles(5, [][2]int{{0, 1}, {1, 2}, {2, 0}, {2, 3}, {4, 1}, {4, 3}})
	if want := []Role{Closing, OnCycle, OnCycle, OffCycle, OffCycle, OffCycle}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
