package readable

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/tidy"
)

// A reflection maps each vertex to its mirror image in a line through the origin.
type reflection struct {
	image  []int
	axis   geom.Point  // a unit vector along that line
	second *reflection // the next to impose: in the line square to the first, and then in a diagonal
}

func (r *reflection) apply(p geom.Point) geom.Point { return r.axis.Scale(2 * p.Dot(r.axis)).Sub(p) }

// impose replaces points or vectors by the mean of themselves and their mirror images. A nil reflection does nothing.
func (r *reflection) impose(points []geom.Point) {
	if r == nil {
		return
	}
	for v, w := range r.image {
		if v <= w {
			points[v] = points[v].Lerp(r.apply(points[w]), 0.5)
			points[w] = r.apply(points[v])
		}
	}
	r.second.impose(points)
}

func (r *reflection) turned(by geom.Point) *reflection {
	if r == nil {
		return nil
	}
	return &reflection{r.image, turned(r.axis, by), r.second.turned(by)}
}

// renamed returns the reflection of a drawing whose vertices have been renamed, and whose axes have been flipped.
func (r *reflection) renamed(name []int, flip geom.Point) *reflection {
	if r == nil {
		return nil
	}
	image := make([]int, len(r.image))
	for v, w := range r.image {
		image[name[v]] = name[w]
	}
	return &reflection{image, tidy.Flip(r.axis, flip), r.second.renamed(name, flip)}
}

// mirrorImages returns the maps of g onto its mirror image that keep the outer face.
func mirrorImages(g *planeMap, outer []int) (images [][]int) {
	for _, d := range outer {
		darts, image := slices.Repeat([]int{-1}, len(g.tail)), make([]int, g.vertices())
		darts[outer[0]] = d ^ 1
		fits := true
		for stack := []int{outer[0]}; len(stack) > 0 && fits; {
			from := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			to := darts[from]
			image[g.tail[from]], fits = g.tail[to], (g.tail[from] < g.n) == (g.tail[to] < g.n)
			for _, pair := range [2][2]int{{from ^ 1, to ^ 1}, {g.next[from], g.prev[to]}} {
				if darts[pair[0]] < 0 {
					darts[pair[0]], stack = pair[1], append(stack, pair[0])
				}
				fits = fits && darts[pair[0]] == pair[1]
			}
		}
		if fits {
			images = append(images, image)
		}
	}
	return images
}

// reflectionIn returns the reflection that takes each point of at to its image, or nil if there is none.
func reflectionIn(at []geom.Point, image []int) *reflection {
	r := &reflection{image: image}
	for v, p := range at {
		if across := p.Sub(at[image[v]]); across.Len() > r.axis.Len() {
			r.axis = across.Left()
		}
	}
	r.axis = r.axis.Unit()
	for v, p := range at {
		if r.apply(p).Sub(at[image[v]]).Len() > 1e-9 {
			return nil
		}
	}
	return r
}

// onAxis counts the vertices that a reflection leaves in place.
func (r *reflection) onAxis() (count int) {
	for v, w := range r.image {
		if v == w {
			count++
		}
	}
	return count
}

// symmetric redraws c with a mirror symmetry if its embedding has one. The least energy often lies in a twisted
// drawing, which people like less.
func (w *worker) symmetric(c *candidate, steps int) *candidate {
	f := &w.traced[0]
	f.trace(c.g)
	if f.count() == 1 || w.part.directed || w.part.n > 200 {
		return nil
	}
	images := mirrorImages(c.g, f.walk(f.of[c.g.outer]))
	if images == nil {
		return nil
	}
	mirrored := &candidate{g: c.g, at: w.drawAfresh(c.g), scale: 1}
	var all []*reflection
	for _, image := range images {
		if r := reflectionIn(mirrored.at, image); r != nil && mirrored.at != nil {
			all = append(all, r)
		}
	}
	if all == nil {
		return nil
	}
	// Of equal axes, the one that passes the first vertex most closely lets that stand at the top.
	mirrored.mirror = slices.MinFunc(all, func(a, b *reflection) int {
		return cmp.Or(a.onAxis()-b.onAxis(), a.image[0]-b.image[0])
	})
	last := mirrored.mirror
	for _, cosine := range [2]float64{0, math.Sqrt2 / 2} {
		at := slices.IndexFunc(all, func(r *reflection) bool { return math.Abs(math.Abs(r.axis.Dot(mirrored.mirror.axis))-cosine) < 1e-9 })
		if at < 0 || cosine > 0 && w.part.stretch != 1 {
			break
		}
		last.second, last = all[at], all[at]
	}
	w.part.normalise(mirrored.at)
	w.settle(mirrored, 3*steps, 1e-4)
	return mirrored
}
