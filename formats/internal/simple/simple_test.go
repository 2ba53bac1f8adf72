package simple

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"icconv/diagram"
)

var nodes = []diagram.Node{{ID: "a"}, {ID: "b"}, {ID: "c"}, {ID: "d"}}

func TestWhatASimpleGraphLosesIsListed(t *testing.T) {
	d := &diagram.Diagram{Directed: true, Nodes: nodes, Groups: []diagram.Group{{ID: "g"}}, Edges: []diagram.Edge{
		{Source: 0, Target: 2}, {Source: 1, Target: 0}, {Source: 0, Target: 1}, {Source: 0, Target: 1},
		{Source: 3, Target: 3}, {Source: 3, Target: diagram.GroupEnd(0), Label: &diagram.Label{Text: "x"}},
	}}
	around := Neighbours(d)
	if !reflect.DeepEqual(around, [][]int{{2, 1}, {0}, {0}, {}}) {
		t.Errorf("the neighbours are %v", around)
	}
	if got := Losses(d, around); !slices.Equal(got, []string{"edge directions", "1 loop", "2 parallel edges", "1 group", "1 group edge", "1 edge label"}) {
		t.Errorf("got %q", got)
	}
	plain := &diagram.Diagram{Nodes: nodes, Edges: d.Edges[:2]}
	Report(func(message string) { t.Error(message) }, "graph6", Losses(plain, Neighbours(plain)))
}

func TestFaultsPointAtTheirItem(t *testing.T) {
	square := [][]int{{1, 3}, {2, 0}, {3, 1}, {0, 2}}
	diagonals, crossing := [][2]int{{0, 2}, {1, 3}}, diagram.Crossing{{0, 2}, {1, 3}}
	for _, sound := range []*Fault{RotationFault(nodes, square), MatchingFault(nodes, square, diagonals),
		CrossingFault(nodes, square, diagonals, []diagram.Crossing{crossing})} {
		if sound != nil {
			t.Errorf("a sound graph has the fault %v", sound)
		}
	}
	for want, got := range map[Fault]*Fault{
		{1, 1, `"b" lists itself`}:         RotationFault(nodes, [][]int{{1}, {0, 1}}),
		{0, 1, `"a" lists "b" twice`}:      RotationFault(nodes, [][]int{{1, 1}, {0}}),
		{2, 0, `"a" does not list "c"`}:    RotationFault(nodes, [][]int{{1}, {0}, {0}}),
		{1, 1, `share the vertex "c"`}:     MatchingFault(nodes, square, [][2]int{{0, 2}, {1, 2}}),
		{0, 0, `already in the rotation`}:  MatchingFault(nodes, square, [][2]int{{0, 1}}),
		{0, 2, `"b" -- "d", which is not`}: CrossingFault(nodes, square, diagonals[:1], []diagram.Crossing{crossing}),
		{1, 0, `crossings 1 and 2 share`}:  CrossingFault(nodes, square, diagonals, []diagram.Crossing{crossing, crossing}),
	} {
		if got == nil || got.List != want.List || got.Index != want.Index || !strings.Contains(got.Message, want.Message) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
