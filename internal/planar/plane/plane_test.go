package plane

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// k4 has vertex 3 inside the counter-clockwise triangle 0, 1, 2.
func k4(t *testing.T) *Map {
	m, roots, err := FromRotation([][]int{{1, 3, 2}, {2, 3, 0}, {0, 3, 1}, {0, 1, 2}})
	if err != nil || len(roots) != 1 {
		t.Fatal(roots, err)
	}
	return m
}

func corners(m *Map, start Half) (vertices []int) {
	for h := range m.Face(start) {
		vertices = append(vertices, m.From(h))
	}
	return vertices
}

// eulerCharacteristic is 2 for a connected plane graph.
func eulerCharacteristic(m *Map) int {
	faces, halves := 0, 0
	for _, length := range m.Faces() {
		faces, halves = faces+1, halves+length
	}
	return m.Vertices() - halves/2 + faces
}

func TestAFaceIsOnTheLeft(t *testing.T) {
	m := k4(t)
	if inner, outer := corners(m, m.Find(0, 1)), corners(m, m.Find(1, 0)); !slices.Equal(inner, []int{0, 1, 3}) || !slices.Equal(outer, []int{1, 0, 2}) {
		t.Errorf("got %v and %v", inner, outer)
	}
	before, mirrored := m.Rotation(), m.Clone()
	mirrored.Mirror(3)
	if eulerCharacteristic(mirrored) != 0 || !reflect.DeepEqual(m.Rotation(), before) {
		t.Errorf("mirroring one vertex of a copy gives %v, and leaves %v", mirrored.Rotation(), m.Rotation())
	}
}

func TestBadRotationsAreRefused(t *testing.T) {
	for _, rotation := range [][][]int{{{0}}, {{1}, {}}, {{1, 1}, {0, 0}}, {{2}, {0}}, {{-1}}, {{1}, {2}, {0}}} {
		if _, _, err := FromRotation(rotation); !errors.Is(err, ErrRotation) {
			t.Errorf("%v gives %v", rotation, err)
		}
	}
}

func TestEditsKeepAMapPlane(t *testing.T) {
	m, random := k4(t), rand.New(rand.NewPCG(1, 0))
	for step := range 600 {
		h := Half(random.IntN(int(m.Halves())))
		if !m.Attached(h) {
			continue
		}
		face, across := slices.Collect(m.Face(h)), slices.Collect(m.Face(h.Twin()))
		apart := func(g, h Half) bool { return m.From(g) != m.From(h) && m.Find(m.From(g), m.From(h)) == None }
		switch other := face[random.IntN(len(face))]; {
		case len(face) == 3 && len(across) == 3 && apart(face[2], across[2]):
			u, v := m.From(face[2]), m.From(across[2])
			if m.Flip(h); m.Find(u, v).Edge() != h.Edge() {
				t.Fatalf("step %d: the flipped edge does not join %d and %d", step, u, v)
			}
		case apart(h, other):
			if chord := m.Chord(h, other); m.FaceNext(chord) != other || m.FacePrev(other) != chord {
				t.Fatalf("step %d: the chord is not in its corner", step)
			}
		case step%4 == 0 && !slices.Contains(face, h.Twin()):
			m.Detach(h)
		case step%4 == 1:
			m.Spur(h)
		}
		if eulerCharacteristic(m) != 2 {
			t.Fatalf("step %d leaves %v", step, m.Rotation())
		}
	}
	if again, _, err := FromRotation(m.Rotation()); err != nil || eulerCharacteristic(again) != 2 {
		t.Errorf("its rotation reads back with %v", err)
	}
}

func TestParts(t *testing.T) {
	p := NewParts(5)
	joined := []bool{p.Join(4, 3), p.Join(1, 4), p.Join(3, 1)}
	if roots := []int{p.Root(0), p.Root(2), p.Root(3), p.Root(4)}; !slices.Equal(joined, []bool{true, true, false}) || !slices.Equal(roots, []int{0, 2, 1, 1}) {
		t.Error(joined, roots)
	}
}
