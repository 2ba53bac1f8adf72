package readable

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
)

// tiledFrom is the size from which a tree is tiled. Forces take long to spread so many boxes, and then leave most of
// the page empty.
const tiledFrom = 400

// A tile is a way to draw a subtree in a block of cells, with its root in the top left one. The children's tiles stand
// side by side, each higher than the last, and the largest level with the root. So no box lies in the rectangle that an
// edge spans. This extends the h-v drawings of Eades, Lin and Lin ("Minimum Size h-v Drawings", 1992) to any degree.
type tile struct {
	w, h       int32
	limit      int32 // the height within which each child was made as narrow as could be
	transposed bool  // the children stand above each other instead
}

type tiling struct {
	children [][]int  // smallest first
	tiles    [][]tile // by vertex, ever higher and narrower
}

// tiled draws a large tree on a page in proportion to its size, and returns positions in points, or nil for any other graph
// and for one that is nearly a star.
func (p *part) tiled() []geom.Point {
	if len(p.edges) != p.n-1 || len(p.embedding.Crossings) > 0 || !p.free.rotation || p.n < tiledFrom {
		return nil
	}
	t := tiling{children: make([][]int, p.n), tiles: make([][]tile, p.n)}
	order, parent := []int{p.root()}, make([]int, p.n)
	parent[order[0]] = -1
	for i := 0; i < len(order); i++ {
		for _, v := range p.embedding.Rotation[order[i]] {
			if v != parent[order[i]] {
				parent[v], order, t.children[order[i]] = order[i], append(order, v), append(t.children[order[i]], v)
			}
		}
	}
	size := make([]int, p.n)
	for _, v := range slices.Backward(order) {
		slices.SortFunc(t.children[v], func(a, b int) int { return cmp.Or(size[a]-size[b], a-b) })
		size[v] = 1
		for _, child := range t.children[v] {
			size[v] += size[child]
		}
		t.findTiles(v)
	}
	cell := p.problem.Room(order[0])
	whole := slices.MinFunc(t.tiles[order[0]], func(a, b tile) int { return cmp.Compare(a.cost(cell), b.cost(cell)) })
	// A tile fans the edges over a quarter turn. Where one fan decides the page, a full circle is much smaller.
	const dominant = 0.4
	widest := float64(len(slices.MaxFunc(t.children, func(a, b []int) int { return len(a) - len(b) })))
	if widest*widest > dominant*float64(whole.w)*float64(whole.h) {
		return nil
	}
	return p.onCells(t.place(order, whole))
}

// root returns the only source or the only sink of a tree, or else its first vertex.
func (p *part) root() int {
	for _, ends := range [2][]bool{p.source, p.sink} {
		if first := slices.Index(ends, true); first >= 0 && !slices.Contains(ends[first+1:], true) {
			return first
		}
	}
	return 0
}

// cost prefers a small tile, and less strongly one that fits a landscape page.
func (t tile) cost(cell geom.Size) float64 {
	w, h := float64(t.w)*(cell.W+arrange.EdgeShown), float64(t.h)*(cell.H+arrange.EdgeShown)
	return math.Log(w*h) + 0.8*math.Log(max(w, 1.5*h))
}

// row sets v's children side by side within a height, and tells visit where each goes. It returns the size of the
// whole, with a width of 0 if they do not fit.
func (t *tiling) row(v int, limit int32, visit func(child int, x, y int32, own tile)) (w, h int32) {
	// Cells to the right for each cell down, at most, between two edges. Flatter fans would look like one line.
	const flattest = 24
	children := t.children[v]
	h = 1
	if len(children) == 1 {
		w = 1
	}
	// The rise from one child to the next must be known before their widths are, so it is judged by the limit.
	rise := 1 + limit/(flattest*int32(max(len(children)-1, 1)))
	for i, child := range children {
		y, tiles := rise*int32(len(children)-1-i), t.tiles[child]
		fitting, _ := slices.BinarySearchFunc(tiles, limit-y+1, func(t tile, h int32) int { return int(t.h - h) })
		if fitting == 0 {
			return 0, 0
		}
		own := tiles[fitting-1]
		if visit != nil {
			visit(child, w, y, own)
		}
		w, h = w+own.w, max(h, y+own.h)
	}
	return max(w, 1), h
}

// findTiles lists the useful tiles of v, from those of its children.
func (t *tiling) findTiles(v int) {
	const step = 1.07 // between the heights that are tried, and those that are kept
	tallest := int32(1)
	for _, child := range t.children[v] {
		tallest = max(tallest, t.tiles[child][len(t.tiles[child])-1].h)
	}
	var found []tile
	for limit, last := int32(1), tallest+tallest/8+int32(len(t.children[v])); ; limit = min(last, max(limit+1, int32(step*float64(limit)))) {
		if w, h := t.row(v, limit, nil); w > 0 {
			found = append(found, tile{w, h, limit, false}, tile{h, w, limit, true})
		}
		if limit == last {
			break
		}
	}
	slices.SortStableFunc(found, func(a, b tile) int { return cmp.Or(int(a.h-b.h), int(a.w-b.w)) })
	for _, next := range found {
		if kept := t.tiles[v]; len(kept) == 0 || next.w < kept[len(kept)-1].w {
			t.tiles[v] = append(kept, next)
		}
	}
}

// place returns each vertex's column and row.
func (t *tiling) place(order []int, whole tile) [][2]int32 {
	cells, chosen := make([][2]int32, len(order)), make([]tile, len(order))
	chosen[order[0]] = whole
	for _, v := range order {
		transposed := chosen[v].transposed
		t.row(v, chosen[v].limit, func(child int, x, y int32, own tile) {
			if transposed {
				x, y, own.transposed = y, x, !own.transposed
			}
			cells[child], chosen[child] = [2]int32{cells[v][0] + x, cells[v][1] + y}, own
		})
	}
	return cells
}

// onCells makes each column and row as large as its largest box, with room for the labels of the edges that end there.
func (p *part) onCells(cells [][2]int32) []geom.Point {
	var extents [2][]float64
	need := func(v int, size geom.Size) {
		for axis, extent := range [2]float64{size.W, size.H} {
			for int(cells[v][axis]) >= len(extents[axis]) {
				extents[axis] = append(extents[axis], 0)
			}
			extents[axis][cells[v][axis]] = max(extents[axis][cells[v][axis]], extent)
		}
	}
	for v := range cells {
		need(v, p.problem.Room(v))
	}
	for e, ends := range p.problem.Graph.Edges {
		needs := p.problem.Needs(e)
		for _, v := range ends {
			room := p.problem.Room(v)
			need(v, geom.Size{W: max(room.W+needs.Label.W, 2*needs.Bundle()), H: max(room.H+needs.Label.H, 2*needs.Bundle())})
		}
	}
	for _, along := range extents {
		start := 0.0
		for i, extent := range along {
			along[i], start = start+extent/2, start+extent+arrange.EdgeShown
		}
	}
	// Edges run right and down, unless the flow is the other way.
	sense := geom.Point{X: 1, Y: -1}
	if root := p.root(); p.directed && (p.flow.X < 0 || p.flow.Y > 0) == p.source[root] {
		sense = geom.Point{X: 1 - 2*math.Abs(p.flow.X), Y: 2*math.Abs(p.flow.Y) - 1}
	}
	at := make([]geom.Point, p.n)
	for v, cell := range cells {
		at[v] = geom.Point{X: sense.X * extents[0][cell[0]], Y: sense.Y * extents[1][cell[1]]}
	}
	return at
}
