package readable

import "slices"

// blockFaces holds the faces that each biconnected block of a planeMap would have on its own.
type blockFaces struct {
	faces
	of []int // the block, by face
}

// findBlocks cuts every face walk into simple cycles. Those are the faces of the blocks, and
// cycles that share an edge belong to one block.
func findBlocks(g *planeMap) *blockFaces {
	var whole faces
	whole.trace(g)
	b := &blockFaces{faces: faces{of: make([]int, len(g.tail)), start: []int{0}}}
	place := filled(nil, g.vertices(), -1)
	var path []int
	for face := range whole.count() {
		for _, d := range whole.walk(face) {
			place[g.tail[d]] = len(path)
			path = append(path, d)
			if from := place[g.head(d)]; from >= 0 {
				for _, e := range path[from:] {
					b.faces.of[e], place[g.tail[e]] = b.count(), -1
				}
				b.darts, path = append(b.darts, path[from:]...), path[:from]
				b.start = append(b.start, len(b.darts))
			}
		}
	}
	b.of = filled(nil, b.count(), -1)
	for first := range b.of {
		if b.of[first] >= 0 {
			continue
		}
		b.of[first] = first
		for stack := []int{first}; len(stack) > 0; {
			face := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, d := range b.walk(face) {
				if beyond := b.faces.of[d^1]; b.of[beyond] < 0 {
					b.of[beyond] = first
					stack = append(stack, beyond)
				}
			}
		}
	}
	return b
}

func (b *blockFaces) ofDart(d int) int { return b.of[b.faces.of[d]] }

// largestFaces returns a dart of each of the largest faces of the largest block, at most limit.
func (b *blockFaces) largestFaces(limit int) []int {
	darts := make([]int, b.count())
	for face, block := range b.of {
		darts[block] += b.size(face)
	}
	largest := slices.Index(darts, slices.Max(darts))
	var found []int
	for face, block := range b.of {
		if block == largest {
			found = append(found, face)
		}
	}
	b.sortBySize(found)
	found = found[:min(limit, len(found))]
	for i, face := range found {
		found[i] = b.walk(face)[0]
	}
	return found
}

func (b *blockFaces) sortBySize(faces []int) {
	slices.SortStableFunc(faces, func(e, f int) int { return b.size(f) - b.size(e) })
}

// hang takes the block of g.outer as the root, and hangs every other block, with its longest
// side out, in the corner of its cut vertex that is nearest the outside.
func (b *blockFaces) hang(g *planeMap) {
	for j := range g.crossings() {
		for d, i := g.arm(j), 0; i < 3; d, i = g.next[d], i+1 {
			if b.ofDart(d) != b.ofDart(g.next[d]) {
				return // reordering the arms would undo the crossing
			}
		}
	}
	reached, settled := make([]bool, b.count()), make([]bool, g.vertices())
	layer := []int{b.faces.of[g.outer]}
	reached[layer[0]] = true
	var fan []int
	for len(layer) > 0 {
		b.sortBySize(layer)
		for i := 0; i < len(layer); i++ {
			for _, d := range b.walk(layer[i]) {
				if v := g.tail[d]; !settled[v] {
					settled[v] = true
					fan = g.around(fan[:0], g.next[d], g.next[d])
					for _, face := range b.hangAt(g, fan) {
						reached[face] = true
						layer = append(layer, face)
					}
				}
			}
		}
		var deeper []int
		for _, face := range layer {
			for _, d := range b.walk(face) {
				if beyond := b.faces.of[d^1]; !reached[beyond] {
					reached[beyond] = true
					deeper = append(deeper, beyond)
				}
			}
		}
		layer = deeper
	}
}

// hangAt gathers the blocks around a vertex in the corner of its last dart, and returns the
// face that each of them turns outwards.
func (b *blockFaces) hangAt(g *planeMap, fan []int) (outward []int) {
	parent := b.ofDart(fan[len(fan)-1])
	if !slices.ContainsFunc(fan, func(d int) bool { return b.ofDart(d) != parent }) {
		return nil
	}
	slices.SortStableFunc(fan, func(d, e int) int { return b.ofDart(d) - b.ofDart(e) })
	for rest := fan; len(rest) > 0; {
		size, widest := 0, 0
		for ; size < len(rest) && b.ofDart(rest[size]) == b.ofDart(rest[0]); size++ {
			if b.size(b.faces.of[rest[size]]) > b.size(b.faces.of[rest[widest]]) {
				widest = size
			}
		}
		if b.ofDart(rest[0]) != parent {
			outward = append(outward, b.faces.of[rest[widest]])
			copy(rest, slices.Concat(rest[widest+1:size], rest[:widest+1]))
		}
		rest = rest[size:]
	}
	g.ring(fan)
	return outward
}
