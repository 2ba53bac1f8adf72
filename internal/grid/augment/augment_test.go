package augment_test

import (
	"errors"
	"slices"
	"testing"

	"icconv/icplanar"
	"icconv/internal/grid/augment"
	"icconv/internal/planar/plane"
	"icconv/internal/testenv/gridtest"
)

func TestCompletionLeavesTrianglesAndEmptyKites(t *testing.T) {
	for name, complete := range map[string]func(*augment.Skeleton){
		"chords":   (*augment.Skeleton).Triangulate,
		"rings":    (*augment.Skeleton).Fill,
		"enclosed": func(s *augment.Skeleton) { s.Triangulate(); s.Enclose() },
	} {
		for seed := range uint64(300) {
			e, s := gridtest.Skeleton(t, seed)
			complete(s)
			faces, halves, kites := 0, 0, 0
			for h, length := range s.Faces() {
				want := 3
				if s.InKite(h) {
					want, kites = 4, kites+1
				}
				if length != want {
					t.Fatalf("%s, seed %d: a face has %d sides, want %d", name, seed, length, want)
				}
				faces, halves = faces+1, halves+length
			}
			_, _, notSimple := plane.FromRotation(s.Rotation())
			if s.Vertices()-halves/2+faces != 2 || kites != len(e.Crossings) || s.InKite(s.Outer) || notSimple != nil {
				t.Fatalf("%s, seed %d: %d kites in %v, %v", name, seed, kites, s.Rotation(), notSimple)
			}
			for _, edge := range e.Graph().Edges {
				if crosses := s.Opposite(edge[0]) == edge[1]; crosses == slices.Contains(s.Rotation()[edge[0]], edge[1]) {
					t.Fatalf("%s, seed %d: the edge %v is lost or doubled", name, seed, edge)
				}
			}
		}
	}
}

func TestFaultyEmbeddingsAreTold(t *testing.T) {
	k4 := [][]int{{1, 3, 2}, {2, 3, 0}, {0, 3, 1}, {0, 1, 2}}
	for want, e := range map[error]*icplanar.Embedding{
		plane.ErrRotation:    {Rotation: [][]int{{1}, {}}},
		augment.ErrNotPlane:  {Rotation: [][]int{k4[0], k4[1], k4[2], {0, 2, 1}}},
		augment.ErrCrossings: {Rotation: k4, Crossings: []icplanar.Crossing{{{0, 1}, {1, 2}}}},
		augment.ErrOuter:     {Rotation: k4, Outer: []int{0, 1, 2, 3}},
	} {
		if _, err := augment.New(e); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}
