package anchored

import (
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
	"icconv/internal/place/pack"
)

// addDetached packs the components without an anchor beside or below the rest, whichever leaves the page more square.
func (d *drawing) addDetached() {
	if len(d.detached) == 0 {
		return
	}
	drawn := d.bounds
	for _, i := range d.parts[d.page].children {
		if d.present[i] {
			drawn = drawn.Union(d.box(i))
		}
	}
	for _, label := range d.given.Labels {
		drawn = drawn.Union(label)
	}
	for _, course := range d.given.Courses {
		drawn = drawn.Union(geom.Bounds(course.Line...))
	}
	roots, boxes, sizes := make([][]int, len(d.detached)), make([]geom.Rect, len(d.detached)), make([]geom.Size, len(d.detached))
	for k, leaves := range d.detached {
		roots[k], boxes[k] = d.putAsInTemplate(leaves)
		sizes[k] = boxes[k].Size()
	}
	centres := pack.Boxes(sizes, arrange.ComponentGap)
	packed := geom.RectAround(centres[0], sizes[0])
	for k := range centres {
		packed = packed.Union(geom.RectAround(centres[k], sizes[k]))
	}
	by := geom.Point{X: drawn.Max.X + arrange.ComponentGap - packed.Min.X, Y: drawn.Max.Y - packed.Max.Y}
	below := geom.Point{X: drawn.Min.X - packed.Min.X, Y: drawn.Min.Y - arrange.ComponentGap - packed.Max.Y}
	if wide, tall := drawn.Union(shifted(packed, by)).Size(), drawn.Union(shifted(packed, below)).Size(); max(tall.W, tall.H) < max(wide.W, wide.H) {
		by = below
	}
	for k := range roots {
		for _, root := range roots[k] {
			d.shift(root, rounded(centres[k].Sub(boxes[k].Centre()).Add(by)))
		}
	}
}

// putAsInTemplate draws a component, and returns its outermost parts and its box.
func (d *drawing) putAsInTemplate(leaves []int) (roots []int, box geom.Rect) {
	for _, v := range leaves {
		var at geom.Point
		if d.template != nil {
			at = d.template[v]
		}
		d.file(v, at)
		for d.parts[v].parent != d.page {
			v = d.parts[v].parent
		}
		roots = append(roots, v)
	}
	slices.Sort(roots)
	roots = slices.Compact(roots)
	for k, root := range roots {
		d.fitFrames(root)
		if k == 0 {
			box = d.box(root)
		}
		box = box.Union(d.box(root))
	}
	return roots, box
}
