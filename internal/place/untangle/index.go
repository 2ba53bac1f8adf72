package untangle

import "math/bits"

// A set holds small integers as bits.
type set []uint64

func newSet(size int) set      { return make(set, (size+63)/64) }
func (s set) has(i int32) bool { return s[i>>6]>>(i&63)&1 != 0 }
func (s set) flip(i int32)     { s[i>>6] ^= 1 << (i & 63) }

// An index finds the boxes that may meet a given box. It cuts the page into slabs along each
// axis and keeps, for every slab, the set of boxes that begin no later and the set that end no
// earlier. A query joins four sets, so long edges cost no more than short ones.
type index struct {
	slabs, words int
	x, y         float64 // the page's lower left corner
	perX, perY   float64 // slabs a point
	sides        [4][]uint64
	spans        [][4]int32
	inMotion     set
}

func newIndex(count int) *index {
	ix := &index{slabs: 32, words: (count + 63) / 64, spans: make([][4]int32, count)}
	for ix.slabs < 256 && ix.slabs*ix.slabs < 16*count {
		ix.slabs *= 2
	}
	for side := range ix.sides {
		ix.sides[side] = make([]uint64, ix.slabs*ix.words)
	}
	ix.inMotion = newSet(count)
	return ix
}

// fill indexes every box afresh. Boxes may later leave the page, at some cost in speed.
func (ix *index) fill(page rect, box func(i int) *rect) {
	ix.x, ix.y = page.x-page.w, page.y-page.h
	ix.perX, ix.perY = float64(ix.slabs)/(2*page.w+1), float64(ix.slabs)/(2*page.h+1)
	for _, side := range ix.sides {
		clear(side)
	}
	for i := range ix.spans {
		ix.spans[i] = ix.span(box(i), 0)
		for side, slab := range ix.spans[i] {
			set(ix.sides[side][int(slab)*ix.words:]).flip(int32(i))
		}
	}
	for _, side := range ix.sides {
		for i := ix.words; i < len(side); i++ {
			side[i] |= side[i-ix.words]
		}
	}
}

// span gives the slabs of r's left, right, lower and upper side. Those of the right and upper
// side are counted from the far end, so that all four sides are handled alike.
func (ix *index) span(r *rect, margin float64) [4]int32 {
	last := int64(ix.slabs - 1)
	slab := func(at float64) int64 { return min(max(int64(at), 0), last) }
	x, y, w, h := r.x-ix.x, r.y-ix.y, r.w+margin, r.h+margin
	return [4]int32{
		int32(slab((x - w) * ix.perX)), int32(last - slab((x+w)*ix.perX)),
		int32(slab((y - h) * ix.perY)), int32(last - slab((y+h)*ix.perY)),
	}
}

func (ix *index) update(i int32, r *rect) {
	span := ix.span(r, 0)
	for side, now := range span {
		was := ix.spans[i][side]
		for slab := min(was, now); slab < max(was, now); slab++ {
			set(ix.sides[side][int(slab)*ix.words:]).flip(i)
		}
	}
	ix.spans[i] = span
}

// near lists in found all boxes that come within margin of r, and perhaps some more.
// Boxes in motion, whose entries are out of date, are always listed, unless they are in skip, which may be nil.
func (ix *index) near(r *rect, margin float64, skip set, found []int32) []int32 {
	span := ix.span(r, margin)
	row := func(side int) []uint64 {
		return ix.sides[side][(ix.slabs-1-int(span[side^1]))*ix.words:][:len(ix.inMotion)]
	}
	left, right, lower, upper := row(0), row(1), row(2), row(3)
	found = found[:0]
	for i, moving := range ix.inMotion {
		word := left[i]&right[i]&lower[i]&upper[i] | moving
		if skip != nil {
			word &^= skip[i]
		}
		for ; word != 0; word &= word - 1 {
			found = append(found, int32(i<<6+bits.TrailingZeros64(word)))
		}
	}
	return found
}
