package sparse

import (
	"math"
	"slices"
)

// An eliminator orders a graph by approximate minimum degree (Amestoy, Davis and Duff).
// An eliminated vertex stands for the clique of its neighbours, so fill is never stored.
type eliminator struct {
	direct  [][]int32 // neighbours by an original edge; for an eliminated vertex, its clique
	cliques [][]int32 // the eliminated vertices whose cliques hold the vertex
	done    []bool
	inPivot []int32 // the last round in which the vertex was in the pivot's clique
	counted []int32 // the last round in which outside was set
	outside []int32 // how much of a clique is outside the pivot's

	degree, head, next, prev []int32 // vertices in lists by degree
	lowest                   int32
}

// minimumDegree returns an elimination order that causes little fill. It uses up neighbours.
func minimumDegree(neighbours [][]int32) []int32 {
	n := len(neighbours)
	e := eliminator{direct: neighbours, cliques: make([][]int32, n), done: make([]bool, n),
		inPivot: make([]int32, n), counted: make([]int32, n), outside: make([]int32, n), degree: make([]int32, n),
		head: slices.Repeat([]int32{-1}, n+1), next: make([]int32, n), prev: make([]int32, n)}
	// Hubs would be rescanned for each of their neighbours; they go last.
	var hubs []int32
	for v := range int32(n) {
		if degree := len(neighbours[v]); degree > 16+int(2*math.Sqrt(float64(n))) {
			hubs, e.done[v] = append(hubs, v), true
		} else {
			e.file(v, int32(degree))
		}
	}
	order := make([]int32, 0, n)
	for len(order)+len(hubs) < n {
		for e.head[e.lowest] < 0 {
			e.lowest++
		}
		order = append(order, e.head[e.lowest])
		e.eliminate(e.head[e.lowest], int32(len(order)))
	}
	return append(order, hubs...)
}

func (e *eliminator) file(v, degree int32) {
	e.degree[v], e.next[v], e.prev[v] = degree, e.head[degree], -1
	if e.next[v] >= 0 {
		e.prev[e.next[v]] = v
	}
	e.head[degree], e.lowest = v, min(e.lowest, degree)
}

func (e *eliminator) unfile(v int32) {
	if e.prev[v] >= 0 {
		e.next[e.prev[v]] = e.next[v]
	} else {
		e.head[e.degree[v]] = e.next[v]
	}
	if e.next[v] >= 0 {
		e.prev[e.next[v]] = e.prev[v]
	}
}

func (e *eliminator) eliminate(pivot, round int32) {
	e.unfile(pivot)
	e.done[pivot] = true
	var clique []int32
	for _, source := range append(e.cliques[pivot], pivot) {
		for _, v := range e.direct[source] {
			if !e.done[v] && e.inPivot[v] != round {
				clique, e.inPivot[v] = append(clique, v), round
			}
		}
		e.direct[source] = nil
	}
	e.direct[pivot], e.cliques[pivot] = clique, nil
	for _, v := range clique {
		for _, c := range e.cliques[v] {
			if e.counted[c] != round {
				e.counted[c], e.outside[c] = round, int32(len(e.direct[c]))
			}
			e.outside[c]--
		}
	}
	for _, v := range clique {
		e.direct[v] = slices.DeleteFunc(e.direct[v], func(w int32) bool { return e.done[w] || e.inPivot[w] == round })
		e.cliques[v] = slices.DeleteFunc(e.cliques[v], func(c int32) bool { return e.outside[c] <= 0 })
		degree := len(e.direct[v]) + len(clique) - 1
		for _, c := range e.cliques[v] {
			degree += int(e.outside[c])
		}
		e.cliques[v] = append(e.cliques[v], pivot)
		e.unfile(v)
		e.file(v, int32(min(degree, len(e.done))))
	}
}
