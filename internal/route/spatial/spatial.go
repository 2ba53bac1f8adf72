// Package spatial finds the boxes and segments that lie near a place, by filing them in a uniform grid.
package spatial

import (
	"math"
	"slices"

	"icconv/geom"
)

const (
	mostCellsAcross = 512
	// leastCell, in points, is about a line of text. Smaller cells only file each thing more often.
	leastCell = 16
)

// An ID names one thing in an [Index].
type ID int32

type entry[T any] struct {
	value     T
	a, b      geom.Point // a box's corners or a segment's ends
	isSegment bool
	isFree    bool
}

// An Index holds values, each with a box or a segment. A query shows every value that meets the place asked for, once,
// and perhaps some more. Its visitor must neither change the index nor query it.
type Index[T any] struct {
	// Steps counts the work of the queries so far, for callers that have a budget.
	Steps int

	origin     geom.Point
	cell       float64
	cols, rows int
	cells      [][]ID
	entries    []entry[T]
	seen       []int // the last query that showed each entry
	free       []ID
	filings    int // the sum of the cells' lengths
	query      int
}

// New returns an index that suits about count things within bounds. Things outside are found too, only more slowly.
func New[T any](bounds geom.Rect, count int) *Index[T] {
	size := bounds.Size()
	across := min(2*math.Sqrt(float64(count))+4, mostCellsAcross)
	x := &Index[T]{origin: bounds.Min, cell: max(size.W/across, size.H/across, leastCell)}
	x.cols, x.rows = clamped(size.W/x.cell, mostCellsAcross)+1, clamped(size.H/x.cell, mostCellsAcross)+1
	x.cells = make([][]ID, x.cols*x.rows)
	return x
}

// clamped returns the whole part of f within 0 and most, and 0 if f is not a number.
func clamped(f float64, most int) int {
	switch {
	case f >= float64(most):
		return most
	case f > 0:
		return int(f)
	}
	return 0
}

// AddBox files value under a box.
func (x *Index[T]) AddBox(box geom.Rect, value T) ID {
	return x.add(entry[T]{value: value, a: box.Min, b: box.Max})
}

// AddSegment files value under the segment ab.
func (x *Index[T]) AddSegment(a, b geom.Point, value T) ID {
	return x.add(entry[T]{value: value, a: a, b: b, isSegment: true})
}

func (x *Index[T]) add(e entry[T]) ID {
	id := ID(len(x.entries))
	if last := len(x.free) - 1; last >= 0 {
		id, x.free = x.free[last], x.free[:last]
		x.entries[id] = e
	} else {
		x.entries, x.seen = append(x.entries, e), append(x.seen, 0)
	}
	x.cellsOf(&e, func(cell int) {
		if list := x.cells[cell]; len(list) == 0 || list[len(list)-1] != id {
			x.cells[cell] = append(list, id)
			x.filings++
		}
	})
	return id
}

// Remove takes a value out. Its ID may be given to another.
func (x *Index[T]) Remove(id ID) {
	x.cellsOf(&x.entries[id], func(cell int) {
		if at := slices.Index(x.cells[cell], id); at >= 0 {
			x.cells[cell] = slices.Delete(x.cells[cell], at, at+1)
			x.filings--
		}
	})
	x.entries[id].isFree, x.free = true, append(x.free, id)
}

// NearBox visits the values that may meet a box.
func (x *Index[T]) NearBox(box geom.Rect, visit func(*T)) {
	x.query++
	// Where long things fill many cells, a large box is served faster by looking at each thing once.
	if size := box.Size(); size.W*size.H/(x.cell*x.cell)*float64(x.filings) > float64(len(x.entries)*len(x.cells)) {
		x.Steps += len(x.entries)
		for id := range x.entries {
			if e := &x.entries[id]; !e.isFree {
				visit(&e.value)
			}
		}
		return
	}
	x.cellsOfBox(box.Min, box.Max, func(cell int) { x.show(cell, visit) })
}

// NearSegment visits the values that may meet the segment ab.
func (x *Index[T]) NearSegment(a, b geom.Point, visit func(*T)) {
	x.query++
	x.cellsOfSegment(a, b, func(cell int) { x.show(cell, visit) })
}

func (x *Index[T]) show(cell int, visit func(*T)) {
	x.Steps += len(x.cells[cell]) + 1
	for _, id := range x.cells[cell] {
		if x.seen[id] != x.query {
			x.seen[id] = x.query
			visit(&x.entries[id].value)
		}
	}
}

func (x *Index[T]) cellsOf(e *entry[T], visit func(cell int)) {
	if e.isSegment {
		x.cellsOfSegment(e.a, e.b, visit)
	} else {
		x.cellsOfBox(e.a, e.b, visit)
	}
}

// cellsOfBox takes any two opposite corners.
func (x *Index[T]) cellsOfBox(a, b geom.Point, visit func(cell int)) {
	a, b = a.Sub(x.origin), b.Sub(x.origin)
	left, right := clamped(a.X/x.cell, x.cols-1), clamped(b.X/x.cell, x.cols-1)
	bottom, top := clamped(a.Y/x.cell, x.rows-1), clamped(b.Y/x.cell, x.rows-1)
	for row := min(bottom, top); row <= max(bottom, top); row++ {
		for col := min(left, right); col <= max(left, right); col++ {
			visit(row*x.cols + col)
		}
	}
}

// cellsOfSegment covers a segment by the boxes of pieces no longer than a cell.
func (x *Index[T]) cellsOfSegment(a, b geom.Point, visit func(cell int)) {
	from := a
	if a.X != b.X && a.Y != b.Y {
		pieces := clamped(b.Sub(a).Len()/x.cell, x.cols+x.rows) + 1
		for i := 1; i < pieces; i++ {
			to := a.Lerp(b, float64(i)/float64(pieces))
			x.cellsOfBox(from, to, visit)
			from = to
		}
	}
	x.cellsOfBox(from, b, visit)
}
