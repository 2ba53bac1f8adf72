package reroute

import "slices"

// A dart is a directed segment: segment i has the darts 2i and 2i+1. It also stands for the corner between itself
// and the next dart, which lies in the face on its left.
type dart = int32

const (
	none       = -1
	atCrossing = -1 // the tail of a dart that leaves no vertex
)

// A drawing is a connected plane graph whose crossings cut the edges into segments. Edges may be absent from it, and
// those present may cross any number of times.
type drawing struct {
	tail       []int32 // by dart
	next, prev []dart  // by dart: counter-clockwise around its tail
	edgeOf     []int32 // by segment; none if it is spare
	spare      []int32 // segments
	first      []dart  // by vertex; none while it has no edge

	faceOf    []int32 // by dart, as of the last call of traceFaces
	faceStart []dart  // by face
}

func newDrawing(n int) drawing { return drawing{first: slices.Repeat([]dart{none}, n)} }

func (g *drawing) alongFace(d dart) dart { return g.prev[d^1] }
func (g *drawing) link(d, e dart)        { g.next[d], g.prev[e] = e, d }

func (g *drawing) traceFaces() {
	g.faceOf, g.faceStart = g.faceOf[:0], g.faceStart[:0]
	for range g.tail {
		g.faceOf = append(g.faceOf, none)
	}
	for start := range dart(len(g.tail)) {
		if g.faceOf[start] != none || g.edgeOf[start/2] == none {
			continue
		}
		for d := start; g.faceOf[d] == none; d = g.alongFace(d) {
			g.faceOf[d] = int32(len(g.faceStart))
		}
		g.faceStart = append(g.faceStart, start)
	}
}

// newSegment returns the first dart of a segment that is not yet attached.
func (g *drawing) newSegment(edge int32) dart {
	if last := len(g.spare) - 1; last >= 0 {
		segment := g.spare[last]
		g.spare, g.edgeOf[segment] = g.spare[:last], edge
		return 2 * segment
	}
	g.tail, g.next, g.prev = append(g.tail, 0, 0), append(g.next, 0, 0), append(g.prev, 0, 0)
	g.edgeOf = append(g.edgeOf, edge)
	return dart(len(g.tail) - 2)
}

func (g *drawing) freeSegment(d dart) { g.edgeOf[d/2], g.spare = none, append(g.spare, d/2) }

// attach lets d leave v through a corner, which is none if v has no edge yet.
func (g *drawing) attach(d dart, v int32, corner dart) {
	g.tail[d], g.first[v] = v, d
	if corner == none {
		g.link(d, d)
		return
	}
	g.link(d, g.next[corner])
	g.link(corner, d)
}

func (g *drawing) detach(d dart) {
	g.first[g.tail[d]] = g.next[d]
	if g.next[d] == d {
		g.first[g.tail[d]] = none
	}
	g.link(g.prev[d], g.next[d])
}

// substitute puts the dart fresh where old is.
func (g *drawing) substitute(old, fresh dart) {
	g.tail[fresh] = g.tail[old]
	if v := g.tail[old]; v != atCrossing {
		g.first[v] = fresh
	}
	if g.next[old] == old {
		g.link(fresh, fresh)
		return
	}
	g.link(g.prev[old], fresh)
	g.link(fresh, g.next[old])
}

// insert draws an edge from a corner of u to a corner of v, crossing the given darts from left to right.
func (g *drawing) insert(edge, u, v int32, from, to dart, crossed []dart) {
	current := g.newSegment(edge)
	last := current
	if len(crossed) > 0 {
		last = g.newSegment(edge)
	}
	g.attach(current, u, from)
	g.attach(last^1, v, to)
	for i, d := range crossed {
		onward, rest := last, g.newSegment(g.edgeOf[d/2])
		if i < len(crossed)-1 {
			onward = g.newSegment(edge)
		}
		g.substitute(d^1, rest^1)
		arms := [4]dart{rest, current ^ 1, d ^ 1, onward}
		for j, arm := range arms {
			g.tail[arm] = atCrossing
			g.link(arm, arms[(j+1)%4])
		}
		current = onward
	}
}

// remove erases the edge that leaves a vertex by d, and appends the edges that it crossed.
func (g *drawing) remove(d dart, crossed []int32) []int32 {
	g.detach(d)
	for g.freeSegment(d); g.tail[d^1] == atCrossing; g.freeSegment(d) {
		kept, gone := g.next[d^1], g.prev[d^1]
		d, crossed = g.next[kept], append(crossed, g.edgeOf[kept/2])
		g.substitute(gone^1, kept)
		g.freeSegment(gone)
	}
	g.detach(d ^ 1)
	return crossed
}

// crossings appends the pair of edges at each crossing.
func (g *drawing) crossings(pairs [][2]int32) [][2]int32 {
	for d := range dart(len(g.tail)) {
		if g.tail[d] == atCrossing && g.edgeOf[d/2] != none && d < min(g.next[d], g.prev[d], g.next[g.next[d]]) {
			pairs = append(pairs, [2]int32{g.edgeOf[d/2], g.edgeOf[g.next[d]/2]})
		}
	}
	return pairs
}
