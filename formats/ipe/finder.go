package ipe

import (
	"cmp"
	"iter"
	"slices"

	"icconv/geom"
)

// mostComparisons bounds the search for neighbours, which only a pile of objects can make slow.
const mostComparisons = 500_000_000

// touching is the distance within which boxes count as meeting, so that those of no width are found too.
const touching = 1e-3

// A finder looks objects up by place, in a tree of boxes.
type finder struct {
	objects []*object
	order   []int
	bounds  []geom.Rect // by place in order: around the subtree whose middle that is
	work    *int
}

func newFinder(objects []*object, work *int) *finder {
	f := &finder{objects, make([]int, len(objects)), make([]geom.Rect, len(objects)), work}
	for i := range f.order {
		f.order[i] = i
	}
	f.build(0, len(objects))
	return f
}

func (f *finder) build(from, to int) {
	if from == to {
		return
	}
	box := f.objects[f.order[from]].box
	for _, i := range f.order[from:to] {
		box = box.Union(f.objects[i].box)
	}
	along := geom.Point{X: 1}
	if box.Size().H > box.Size().W {
		along = geom.Point{Y: 1}
	}
	slices.SortFunc(f.order[from:to], func(i, j int) int {
		return cmp.Or(cmp.Compare(f.objects[i].box.Min.Dot(along), f.objects[j].box.Min.Dot(along)), i-j)
	})
	middle := (from + to) / 2
	f.bounds[middle] = box
	f.build(from, middle)
	f.build(middle+1, to)
}

func (f *finder) exhausted() bool { return *f.work > mostComparisons }

// near yields the objects whose boxes meet box.
func (f *finder) near(box geom.Rect) iter.Seq[int] {
	return f.meeting(box.Grow(touching).Overlaps)
}

// along yields the objects whose boxes come within margin of the segment ab.
func (f *finder) along(a, b geom.Point, margin float64) iter.Seq[int] {
	return f.meeting(func(box geom.Rect) bool {
		_, _, hit := box.Grow(margin+touching).Clip(a, b)
		return hit
	})
}

func (f *finder) meeting(meets func(geom.Rect) bool) iter.Seq[int] {
	return func(yield func(int) bool) { f.search(meets, 0, len(f.order), yield) }
}

func (f *finder) search(meets func(geom.Rect) bool, from, to int, yield func(int) bool) bool {
	middle := (from + to) / 2
	*f.work += 4
	if from == to || f.exhausted() || !meets(f.bounds[middle]) {
		return true
	}
	if i := f.order[middle]; meets(f.objects[i].box) && !yield(i) {
		return false
	}
	return f.search(meets, from, middle, yield) && f.search(meets, middle+1, to, yield)
}

// segmentsOf returns a finder of the segments of some lines. Each is an object whose order is its line's index.
func segmentsOf(lines [][]geom.Point, work *int) *finder {
	var segments []*object
	for i, line := range lines {
		for j := 1; j < len(line); j++ {
			segments = append(segments, &object{kind: openObject, order: i, line: line[j-1 : j+1], box: geom.Bounds(line[j-1], line[j])})
		}
	}
	return newFinder(segments, work)
}
