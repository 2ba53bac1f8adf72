package pipeline

// This file finds the legends and frames of yEd drawings: plain nodes on which their author has laid others.

import (
	"cmp"
	"slices"

	"icconv/diagram"
	"icconv/geom"
)

const (
	// overhang is how far something placed by hand may stick out of a frame, or into its neighbour, in points.
	overhang = 4
	// leastFrameRatio is a frame's area over that of anything on it. Nodes of like size merely overlap.
	leastFrameRatio = 1.5
	// frameSearchSteps bounds the pairs of boxes compared. A file that needs more is a heap, and no drawing.
	frameSearchSteps = 20_000_000
)

// A frame is a node and what lies directly on it: nodes and groups that are its siblings.
type frame struct {
	node    int
	content []diagram.End
}

type frameFinder struct {
	d      *diagram.Diagram
	linked map[diagram.End]bool    // has an edge
	joined map[[2]diagram.End]bool // has an edge, in either order
	steps  int
}

// findFrames returns the frames of d, each before any frame that it lies on.
func findFrames(d *diagram.Diagram) (frames []frame) {
	f := frameFinder{d: d, linked: map[diagram.End]bool{}, joined: map[[2]diagram.End]bool{}}
	for _, e := range d.Edges {
		f.linked[e.Source], f.linked[e.Target] = true, true
		f.joined[[2]diagram.End{e.Source, e.Target}], f.joined[[2]diagram.End{e.Target, e.Source}] = true, true
	}
	ofNode, ofGroup := d.Parents()
	siblings := make([][]diagram.End, len(d.Groups)+1)
	for v, parent := range ofNode {
		if n := &d.Nodes[v]; n.Placed && n.FixedSize {
			siblings[parent+1] = append(siblings[parent+1], diagram.End(v))
		}
	}
	for g, parent := range ofGroup {
		if d.Groups[g].Placed && d.PlacedWithin(g) {
			siblings[parent+1] = append(siblings[parent+1], diagram.GroupEnd(g))
		}
	}
	for _, ends := range siblings {
		frames = append(frames, f.among(ends)...)
	}
	if f.steps > frameSearchSteps {
		return nil
	}
	return frames
}

func (f *frameFinder) area(end diagram.End) float64 {
	size := f.d.EndBox(end).Size()
	return size.W * size.H
}

// among tries each node as a frame, the smallest first, so that what lies on two belongs to the inner one.
func (f *frameFinder) among(siblings []diagram.End) (frames []frame) {
	x := func(end diagram.End) float64 { return f.d.EndBox(end).Centre().X }
	fromLeft := slices.SortedStableFunc(slices.Values(siblings), func(a, b diagram.End) int { return cmp.Compare(x(a), x(b)) })
	slices.SortStableFunc(siblings, func(a, b diagram.End) int { return cmp.Compare(f.area(a), f.area(b)) })
	taken := map[diagram.End]bool{}
	for _, base := range siblings {
		v, isNode := base.Node()
		if !isNode || f.steps > frameSearchSteps {
			continue
		}
		box := f.d.EndBox(base)
		first, _ := slices.BinarySearchFunc(fromLeft, box.Min.X, func(end diagram.End, left float64) int { return cmp.Compare(x(end), left) })
		var above []diagram.End
		for _, end := range fromLeft[first:] {
			if x(end) > box.Max.X {
				break
			}
			f.steps++
			if !taken[end] && f.area(end) <= f.area(base) && end != base && box.Contains(f.d.EndBox(end).Centre()) {
				above = append(above, end)
			}
		}
		if content := f.contentOf(v, above); len(content) > 0 {
			frames = append(frames, frame{v, content})
			for _, end := range content {
				taken[end] = true
			}
		}
	}
	return frames
}

// contentOf returns those of the boxes over node v that were put there on purpose. Scripts leave all their nodes in one
// heap or scatter them at random, and such files are the ones that most need a layout.
func (f *frameFinder) contentOf(v int, above []diagram.End) []diagram.End {
	base := diagram.End(v)
	box, style := f.d.EndBox(base), f.d.Nodes[v].Style
	opaque := style != nil && style.Fill.A == 255
	content := slices.DeleteFunc(slices.Clone(above), func(end diagram.End) bool {
		own := f.d.EndBox(end)
		heaped := own.Min.X == box.Min.X && own.Max.Y == box.Max.Y || f.linked[end] && own.Centre().Sub(box.Centre()).Len() < 0.01 && len(above) == 1
		hidden := opaque && end >= 0 && end < base // yEd paints in the file's order
		within := box.Grow(overhang).Contains(own.Min) && box.Grow(overhang).Contains(own.Max)
		// What has no edges is a caption or a badge, and may stick out.
		return heaped || hidden || !within && f.linked[end] || leastFrameRatio*f.area(end) > f.area(base)
	})
	neighbours, collisions := 0, 0
	for i, end := range content {
		if f.joined[[2]diagram.End{base, end}] {
			neighbours++
		}
		f.steps += i
		if f.steps > frameSearchSteps || slices.ContainsFunc(content[:i], func(other diagram.End) bool { return f.collide(end, other) }) {
			collisions++
		}
	}
	// A hub with its neighbours on it is crowded, as is a node under boxes that mostly collide or stick out.
	if 2*neighbours > len(content) || 4*collisions > len(content) || 2*len(content) <= len(above) {
		return nil
	}
	slices.Sort(content)
	return content
}

func (f *frameFinder) collide(a, b diagram.End) bool {
	first, second := f.d.EndBox(a), f.d.EndBox(b)
	shared := geom.Size{W: min(first.Max.X, second.Max.X) - max(first.Min.X, second.Min.X), H: min(first.Max.Y, second.Max.Y) - max(first.Min.Y, second.Min.Y)}
	return min(shared.W, shared.H) > overhang && (f.linked[a] && f.linked[b] || first.Centre() == second.Centre())
}
