// Package pack arranges boxes side by side on a landscape page.
package pack

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
)

// aspect is the width of the page over its height.
const aspect = 1.5

// Boxes returns a centre for each box such that any two are at least gap apart. The boxes fill
// the page from its top left corner, which is the origin, tallest first and otherwise in order.
func Boxes(sizes []geom.Size, gap float64) []geom.Point {
	order := make([]int, len(sizes))
	var area, widest float64
	for i, s := range sizes {
		order[i] = i
		area += (s.W + gap) * (s.H + gap)
		widest = max(widest, s.W+gap)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[b].H, sizes[a].H) })

	var best []geom.Point
	var bestCost float64
	width := max(widest, 0.9*math.Sqrt(area))
	for range 12 {
		centres, used := fill(sizes, order, gap, width)
		// The page that would hold the boxes counts most, the area they span a little.
		page := max(used.W, used.H*aspect)
		if cost := page*page/aspect + used.W*used.H/2; best == nil || cost < bestCost {
			best, bestCost = centres, cost
		}
		width *= 1.08
	}
	return best
}

// A ledge is a stretch of the lower outline of the boxes placed so far. It ends where the next begins.
type ledge struct{ left, depth float64 }

// fill puts each box as high, and then as far left, as it fits in a strip of the given width.
func fill(sizes []geom.Size, order []int, gap, width float64) (centres []geom.Point, used geom.Size) {
	centres = make([]geom.Point, len(sizes))
	outline := []ledge{{}}
	for _, i := range order {
		w, h := sizes[i].W+gap, sizes[i].H+gap
		first, last, depth := highestFit(outline, w, width)
		left := outline[first].left
		centres[i] = geom.Point{X: left + sizes[i].W/2, Y: -depth - sizes[i].H/2}
		used = geom.Size{W: max(used.W, left+w), H: max(used.H, depth+h)}

		var fresh []ledge
		if first == 0 || outline[first-1].depth != depth+h {
			fresh = append(fresh, ledge{left, depth + h})
		}
		if last+1 == len(outline) || left+w < outline[last+1].left {
			fresh = append(fresh, ledge{left + w, outline[last].depth})
		}
		outline = slices.Replace(outline, first, last+1, fresh...)
	}
	return centres, used
}

// highestFit returns the run of ledges under which a box of width w hangs highest.
func highestFit(outline []ledge, w, width float64) (first, last int, depth float64) {
	depth = math.Inf(1)
	for i, start := range outline {
		if i > 0 && start.left+w > width {
			break
		}
		j, d := i, start.depth
		for d < depth && j+1 < len(outline) && outline[j+1].left < start.left+w {
			j++
			d = max(d, outline[j].depth)
		}
		if d < depth {
			first, last, depth = i, j, d
		}
	}
	return first, last, depth
}
