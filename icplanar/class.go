package icplanar

import (
	"fmt"

	"icconv/internal/planar/search"
)

// A Class is a kind of drawing in which each edge is crossed at most once, and never by an edge with which it shares
// an end. The zero value is [ClassIC].
type Class uint8

// The classes, each of which holds the one before.
const (
	ClassIC        = Class(search.IC)        // two crossings share no vertex
	ClassNIC       = Class(search.NIC)       // they share at most one
	ClassOnePlanar = Class(search.OnePlanar) // they share any number
)

var classes = [...]struct {
	name, adjective, article string
	yes, no                  Verdict
}{
	ClassIC:        {"ic", "IC-planar", "an", ICPlanar, NotICPlanar},
	ClassNIC:       {"nic", "NIC-planar", "a", NICPlanar, NotNICPlanar},
	ClassOnePlanar: {"1-planar", "1-planar", "a", OnePlanar, NotOnePlanar},
}

// ParseClass returns the class called "ic", "nic" or "1-planar".
func ParseClass(name string) (Class, error) {
	for class, known := range classes {
		if known.name == name {
			return Class(class), nil
		}
	}
	return 0, fmt.Errorf("unknown class %q; the classes are ic, nic and 1-planar", name)
}

// String returns the name that [ParseClass] reads.
func (c Class) String() string {
	if c.validate() != nil {
		return fmt.Sprintf("Class(%d)", uint8(c))
	}
	return classes[c].name
}

func (c Class) validate() error {
	if int(c) >= len(classes) {
		return fmt.Errorf("there is no class %d", uint8(c))
	}
	return nil
}

// maxCrossings bounds the crossings of a drawing with n ≥ 3 vertices.
//
// Draw each kite's sides beside its crossing, and cut the rest of the plane into triangles. By Euler's formula c kites
// leave 2n − 4 − 2c triangles, so c ≤ n − 2. NIC-planar kites share no side, so each of their 4c sides borders one of
// those triangles, which gives 10c ≤ 6(n − 2).
func (c Class) maxCrossings(n int) int {
	switch c {
	case ClassNIC:
		return 3 * (n - 2) / 5
	case ClassOnePlanar:
		return n - 2
	}
	return n / 4
}

// maxEdges bounds the edges on n ≥ 3 vertices: dropping one edge of each crossing leaves a planar graph.
func (c Class) maxEdges(n int) int { return 3*n - 6 + c.maxCrossings(n) }
