package reroute

import "math"

// routes are the cheapest ways for one edge to reach each face from one of its ends.
type routes struct {
	cost  []int32 // by face
	entry []dart  // by face: the dart crossed to enter it, or for a face at the start, the complement of its corner
	heap  []int64 // cost above face
}

// explore runs Dijkstra's algorithm on the faces. Prices are for the drawing as it is, so they miss what the new
// crossings take from each other, except the edge itself.
func (r *Rerouter) explore(edge, from int32) {
	w := &r.routes
	w.cost, w.entry, w.heap = w.cost[:0], w.entry[:0], w.heap[:0]
	for range r.faceStart {
		w.cost, w.entry = append(w.cost, math.MaxInt32), append(w.entry, none)
	}
	for d := r.first[from]; ; {
		w.offer(r.faceOf[d], 0, ^d)
		if d = r.next[d]; d == r.first[from] {
			break
		}
	}
	again := r.claimOf(r.edges[edge][0], r.edges[edge][1]).price
	for len(w.heap) > 0 {
		face, cost := w.pop()
		if cost > w.cost[face] {
			continue
		}
		if cost > 0 {
			cost += again
		}
		for d := r.faceStart[face]; ; {
			if across := r.faceOf[d^1]; cost+crossingPrice < w.cost[across] {
				w.offer(across, cost+r.price(edge, r.edgeOf[d/2]), d)
			}
			if d = r.alongFace(d); d == r.faceStart[face] {
				break
			}
		}
	}
	r.steps += int64(len(r.edgeOf))
}

func (w *routes) offer(face, cost int32, entry dart) {
	if cost >= w.cost[face] {
		return
	}
	w.cost[face], w.entry[face] = cost, entry
	w.heap = append(w.heap, int64(cost)<<32|int64(face))
	for i := len(w.heap) - 1; i > 0 && w.heap[i] < w.heap[(i-1)/2]; i = (i - 1) / 2 {
		w.heap[i], w.heap[(i-1)/2] = w.heap[(i-1)/2], w.heap[i]
	}
}

func (w *routes) pop() (face, cost int32) {
	top, last := w.heap[0], len(w.heap)-1
	w.heap[0] = w.heap[last]
	w.heap = w.heap[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && w.heap[child+1] < w.heap[child] {
			child++
		}
		if w.heap[i] <= w.heap[child] {
			break
		}
		w.heap[i], w.heap[child] = w.heap[child], w.heap[i]
	}
	return int32(top), int32(top >> 32)
}
