package layout

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/grid/exact"
)

// A slot is where a piece goes: its points, less low, are doubled zoom times and moved to at, in units of the shelves.
type slot struct {
	*piece
	shown *geom.Grid
	low   exact.Point
	size  exact.Point
	zoom  uint
	at    [2]int64
}

// assemble sets the pieces on shelves. With even, it enlarges those on coarse grids to match the finest.
func assemble(n int, pieces []*piece, even, construction bool) *Drawing {
	slots := make([]slot, len(pieces))
	total := 0
	for i, p := range pieces {
		s := slot{piece: p, shown: p.grid}
		if p.skeleton != nil && !construction {
			s.shown = firstPoints(p.grid, p.skeleton.Inputs)
		}
		s.low[0], s.low[1] = s.shown.Min()
		s.size[0], s.size[1] = s.shown.Extent()
		slots[i], total = s, total+s.shown.Len()
	}
	var gapBits uint
	if even && len(slots) > 1 {
		gapBits = evenOut(slots)
	}
	unitBits, wide := shelve(slots, gapBits)

	var small [][2]int64
	var large []exact.Point
	if wide {
		large = make([]exact.Point, total)
	} else {
		small = make([][2]int64, total)
	}
	d := &Drawing{}
	if construction {
		d.Construction = &Construction{}
	}
	helpers := n
	for _, s := range slots {
		name := s.names(helpers)
		points, _ := s.shown.Int64s()
		for v := range s.shown.Len() {
			if !wide {
				for axis, x := range points[v] {
					small[name(v)][axis] = (x-s.low[axis].Int64())<<s.zoom + s.at[axis]<<unitBits
				}
				continue
			}
			x, y := s.shown.At(v)
			for axis, c := range (exact.Point{x, y}) {
				c, offset := new(big.Int).Sub(c, s.low[axis]), big.NewInt(s.at[axis])
				large[name(v)][axis] = c.Add(c.Lsh(c, s.zoom), offset.Lsh(offset, unitBits))
			}
		}
		if construction && s.skeleton != nil {
			d.Construction.record(s, name, total)
			helpers += s.shown.Len() - s.skeleton.Inputs
		}
	}
	part := func(from, to int) *geom.Grid {
		if wide {
			return geom.NewBigGrid(large[from:to])
		}
		return geom.NewGrid(small[from:to])
	}
	d.Points = part(0, n)
	if construction {
		d.Construction.Helpers = part(n, total)
	}
	return d
}

// names returns the numbering of a piece's vertices in the whole graph, with its helpers from firstHelper on.
func (p *piece) names(firstHelper int) func(int) int {
	return func(v int) int {
		switch {
		case p.vertices == nil:
			return v
		case v < len(p.vertices):
			return p.vertices[v]
		}
		return firstHelper + v - len(p.vertices)
	}
}

// evenOut zooms each piece so that its vertices are about as far apart as the widest spacing, whose bits it returns.
func evenOut(slots []slot) uint {
	spacing := func(s slot) int {
		side, _ := new(big.Float).SetInt(slices.MaxFunc(s.size[:], (*big.Int).Cmp)).Float64()
		if math.IsInf(side, 0) {
			return max(s.size[0].BitLen(), s.size[1].BitLen())
		}
		return int(math.Round(math.Log2(max(1, side/math.Sqrt(float64(s.shown.Len()))))))
	}
	widest := 0
	for _, s := range slots {
		widest = max(widest, spacing(s))
	}
	for i, s := range slots {
		slots[i].zoom = uint(widest - spacing(s))
		for _, side := range s.size {
			side.Lsh(side, slots[i].zoom)
		}
	}
	return uint(widest)
}

// shelve places the slots in rows, tallest first and from the top. Its unit is 2^unitBits, and wide says whether
// coordinates may pass 64 bits.
func shelve(slots []slot, gapBits uint) (unitBits uint, wide bool) {
	bits := 0
	for _, s := range slots {
		_, fits := s.shown.Int64s()
		bits, wide = max(bits, s.size[0].BitLen(), s.size[1].BitLen()), wide || !fits
	}
	unitBits = uint(max(0, bits-24))
	gap := int64(1) << (max(gapBits, unitBits) - unitBits)
	sizes, order := make([][2]int64, len(slots)), make([]int, len(slots))
	var area float64
	var width int64
	var scratch big.Int
	for i, s := range slots {
		for axis, side := range s.size {
			sizes[i][axis] = scratch.Rsh(side, unitBits).Int64() + gap
		}
		order[i], area, width = i, area+float64(sizes[i][0])*float64(sizes[i][1]), max(width, sizes[i][0])
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(sizes[j][1], sizes[i][1]) })
	width = max(width, int64(math.Sqrt(2*area)))
	var x, floor int64
	for rank, i := range order {
		if rank == 0 || x+sizes[i][0] > width {
			x, floor = 0, floor-sizes[i][1]
		}
		slots[i].at, x = [2]int64{x, floor}, x+sizes[i][0]
	}
	for i := range slots {
		slots[i].at[1] -= floor
	}
	return unitBits, wide || bits > 40
}

func (c *Construction) record(s slot, name func(int) int, total int) {
	for _, k := range s.skeleton.Kites {
		c.Kites = append(c.Kites, [4]int{name(k[0]), name(k[1]), name(k[2]), name(k[3])})
	}
	if s.shown.Len() == s.skeleton.Vertices() {
		for _, e := range s.skeleton.Added() {
			c.Added = append(c.Added, icplanar.Edge{name(e[0]), name(e[1])})
		}
	}
	for _, v := range s.order {
		c.Order = append(c.Order, name(int(v)))
	}
	for v, radius := range s.radii {
		if c.Radii == nil {
			c.Radii = make([]*big.Float, total)
		}
		c.Radii[name(v)] = new(big.Float).SetMantExp(radius, int(s.zoom))
	}
}
