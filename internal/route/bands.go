package route

import (
	"iter"
	"math"
	"slices"

	"icconv/geom"
)

// bands cut the plane into count horizontal strips, of which the outer two have no end.
type bands struct {
	bottom, height float64
	count          int
}

// bandsOf returns bands so high that a segment of the lines is seldom in more than two.
func bandsOf(lines [][]geom.Point) bands {
	const leastHeight, mostBands = 8, 4096
	bottom, top, climbed, segments := math.Inf(1), math.Inf(-1), 0.0, 0
	for _, line := range lines {
		for k := 1; k < len(line); k++ {
			climbed, segments = climbed+math.Abs(line[k].Y-line[k-1].Y), segments+1
			if line[k].Y < bottom {
				bottom = line[k].Y
			}
			if line[k].Y > top {
				top = line[k].Y
			}
		}
	}
	height := max(climbed/float64(segments), (top-bottom)/mostBands, leastHeight)
	if !(height < top-bottom) {
		return bands{0, 1, 1}
	}
	return bands{bottom, height, int((top-bottom)/height) + 1}
}

func (b bands) at(y float64) int {
	switch band := (y - b.bottom) / b.height; {
	case band >= float64(b.count):
		return b.count - 1
	case band > 0:
		return int(band)
	}
	return 0
}

// all yields each band's number and its pieces of the lines from left to right, in a slice that the next band reuses.
func (b bands) all(lines [][]geom.Point) iter.Seq2[int, []piece] {
	const slack = 0.01 // covers the rounding to float32 of any coordinate on a page
	return func(yield func(int, []piece) bool) {
		members := make([][][2]int32, b.count)
		for i, line := range lines {
			for k := 0; k+1 < len(line); k++ {
				low, high := line[k].Y, line[k+1].Y
				if low > high {
					low, high = high, low
				}
				for band, last := b.at(low-slack), b.at(high+slack); band <= last; band++ {
					members[band] = append(members[band], [2]int32{int32(i), int32(k)})
				}
			}
		}
		var pieces, sorted []piece
		var keys []uint64
		for band, list := range members {
			pieces = pieces[:0]
			for _, m := range list {
				from, to := b.part(band, lines[m[0]][m[1]], lines[m[0]][m[1]+1])
				if from.X > to.X {
					from.X, to.X = to.X, from.X
				}
				pieces = append(pieces, piece{float32(from.X - slack), float32(to.X + slack), float32(from.Y - slack), float32(to.Y + slack), m[0], m[1]})
			}
			// Sorting integers is several times faster than sorting with a function.
			keys, sorted = keys[:0], sorted[:0]
			for n, p := range pieces {
				keys = append(keys, uint64(orderedBits(p.left))<<32|uint64(n))
			}
			slices.Sort(keys)
			for _, key := range keys {
				sorted = append(sorted, pieces[uint32(key)])
			}
			if !yield(band, sorted) {
				return
			}
		}
	}
}

// orderedBits returns an integer that rises with f.
func orderedBits(f float32) uint32 {
	const sign = 1 << 31
	bits := math.Float32bits(f)
	if bits&sign != 0 {
		return ^bits
	}
	return bits | sign
}

// part returns the lower and the upper end of what a band holds of the segment pq.
func (b bands) part(band int, p, q geom.Point) (low, high geom.Point) {
	if p.Y > q.Y {
		p, q = q, p
	}
	low, high = p, q
	floor := b.bottom + b.height*float64(band)
	if ceiling := floor + b.height; band+1 < b.count && p.Y < ceiling && ceiling < q.Y {
		high = p.Lerp(q, (ceiling-p.Y)/(q.Y-p.Y))
	}
	if band > 0 && p.Y < floor && floor < q.Y {
		low = p.Lerp(q, (floor-p.Y)/(q.Y-p.Y))
	}
	return low, high
}
