package icplanar

// A cornerIndex finds the crossings at a vertex. Corner 4i+j is the j-th of the [corners] of crossing i.
type cornerIndex struct {
	crossings []Crossing
	start     []int32 // by vertex: where its corners begin
	corners   []int32
}

func indexCorners(n int, crossings []Crossing) cornerIndex {
	x := cornerIndex{crossings, make([]int32, n+2), make([]int32, 4*len(crossings))}
	for corner := range int32(len(x.corners)) {
		x.start[x.vertex(corner, 0)+2]++
	}
	for v := range n {
		x.start[v+2] += x.start[v+1]
	}
	for corner := range int32(len(x.corners)) {
		next := &x.start[x.vertex(corner, 0)+1]
		x.corners[*next] = corner
		*next++
	}
	return x
}

// vertex returns the vertex that comes so many turns after a corner, around its crossing.
func (x cornerIndex) vertex(corner, turns int32) int {
	j := (corner + turns) % 4
	return x.crossings[corner/4][j%2][j/2]
}

func (x cornerIndex) at(v int) []int32 { return x.corners[x.start[v]:x.start[v+1]] }
func (x cornerIndex) count(v int) int  { return len(x.at(v)) }

// crossingOf returns the index of the crossing on an edge, or −1.
func (x cornerIndex) crossingOf(u, v int) int {
	if x.count(u) > x.count(v) {
		u, v = v, u
	}
	for _, corner := range x.at(u) {
		if x.vertex(corner, 2) == v {
			return int(corner / 4)
		}
	}
	return -1
}

// markSides marks each corner whose side, to the next corner, joins u and v.
func (x cornerIndex) markSides(u, v int, marks []bool) {
	if x.count(u) > x.count(v) {
		u, v = v, u
	}
	for _, corner := range x.at(u) {
		if x.vertex(corner, 1) == v {
			marks[corner] = true
		} else if x.vertex(corner, 3) == v {
			marks[corner&^3|(corner+3)%4] = true
		}
	}
}
