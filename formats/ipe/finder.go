package ipe

import (
	"cmp"
	"iter"
	"slices"

	"icconv/geom"
)

// mostComparisons bounds the search for neighbours, which only a pile of objects can make slow.
const mostComparisons = 500_000_000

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
	box = box.Grow(1e-3)
	return func(yield func(int) bool) { f.search(box, 0, len(f.order), yield) }
}

func (f *finder) search(box geom.Rect, from, to int, yield func(int) bool) bool {
	middle := (from + to) / 2
	if *f.work += 4; from == to || f.exhausted() || !f.bounds[middle].Overlaps(box) {
		return true
	}
	if i := f.order[middle]; f.objects[i].box.Overlaps(box) && !yield(i) {
		return false
	}
	return f.search(box, from, middle, yield) && f.search(box, middle+1, to, yield)
}
