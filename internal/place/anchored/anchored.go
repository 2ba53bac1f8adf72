// Package anchored completes a drawing of which some positions are given.
//
// The free vertices get a start, from a deformed drawing of the whole graph or one at a time, and a local search
// improves it. Placed boxes give way only where they overlap, or where a group has to grow.
package anchored

import (
	"context"
	"math"

	"icconv/geom"
	"icconv/internal/place/arrange"
)

// A Hold says how firmly a vertex has its place.
type Hold uint8

// The holds.
const (
	Free   Hold = iota
	Kept        // it moves only to make room
	Pinned      // it never moves
)

// An Anchor is what is given for one vertex.
type Anchor struct {
	Hold Hold
	At   geom.Point
	// Body is the vertex without its outside labels, and Round says that it is an ellipse. Two placed vertices are in
	// each other's way only if their bodies meet.
	Body  geom.Size
	Round bool
	// Backdrop says that others lie on it by design, as on a frame or on the empty part of a note.
	Backdrop bool
}

// A Course is an edge's given way, which it keeps while its ends stay.
type Course struct {
	From, To int
	Line     []geom.Point
}

// Given is the part of a drawing that exists.
type Given struct {
	Anchors []Anchor    // by vertex
	Frames  []geom.Rect // by group, zero where there is none; or nil
	Courses []Course
	Labels  []geom.Rect // that new vertices and edges should avoid
}

// A Result places everything. Anchors that stay have exactly their given positions.
type Result struct {
	arrange.Result
	// Overlaps are the boxes that pins keep from being parted.
	Overlaps [][2]arrange.End
}

// Draw places the vertices and groups of p around the given ones, of which there must be one at least. It calls
// drawFreely at most once, if it needs a drawing of p that ignores them. If ctx ends, the search stops early.
func Draw(ctx context.Context, p *arrange.Problem, given Given, drawFreely func() (*arrange.Result, error)) (*Result, error) {
	m := newModel(p, given)
	if m.needsTemplate() {
		free, err := drawFreely()
		if err != nil {
			return nil, err
		}
		m.setTemplate(free)
		if len(m.anchors) == 1 && m.parts[m.anchors[0]].Hold == Pinned {
			return m.translated(free), nil
		}
	}
	best := m.search(ctx)
	best.addDetached()
	return best.result(), nil
}

// translated moves a whole drawing to its only pin, which costs it nothing.
func (m *model) translated(free *arrange.Result) *Result {
	pin := m.anchors[0]
	by := m.parts[pin].At.Sub(free.Positions[pin])
	for v := range free.Positions {
		free.Positions[v] = rounded(free.Positions[v].Add(by))
	}
	for g := range free.Groups {
		free.Groups[g] = shifted(free.Groups[g], by)
	}
	free.Positions[pin] = m.parts[pin].At
	return &Result{Result: *free}
}

func (d *drawing) result() *Result {
	r := &Result{}
	n := d.Graph.N
	r.Positions = d.at[:n:n]
	for g := range d.Groups {
		r.Groups = append(r.Groups, d.box(n+g))
	}
	for _, pair := range d.stuck {
		r.Overlaps = append(r.Overlaps, [2]arrange.End{d.end(pair[0]), d.end(pair[1])})
	}
	return r
}

func rounded(p geom.Point) geom.Point {
	return geom.Point{X: math.Round(100*p.X) / 100, Y: math.Round(100*p.Y) / 100}
}

func shifted(box geom.Rect, by geom.Point) geom.Rect {
	return geom.Rect{Min: box.Min.Add(by), Max: box.Max.Add(by)}
}

// gap returns the room between two boxes along the axis that has more. It is negative if they overlap.
func gap(a, b geom.Rect) float64 {
	return max(a.Min.X-b.Max.X, b.Min.X-a.Max.X, a.Min.Y-b.Max.Y, b.Min.Y-a.Max.Y)
}

func encloses(outer, inner geom.Rect) bool {
	return outer.Contains(inner.Min) && outer.Contains(inner.Max)
}

// reach returns the distance from a box's centre to its outline along a unit vector.
func reach(size geom.Size, direction geom.Point) float64 {
	const tiny = 1e-9
	return min(size.W/(math.Abs(direction.X)+tiny), size.H/(math.Abs(direction.Y)+tiny)) / 2
}

// compass returns the k-th of n evenly spread unit vectors. Those along the axes are exact.
func compass(k, n int) geom.Point {
	const digits = 1e12
	sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(n))
	return geom.Point{X: math.Round(cos*digits) / digits, Y: math.Round(sin*digits) / digits}
}

func square(x float64) float64 { return x * x }
