package icplanar

import (
	"context"
	"slices"

	"icconv/internal/planar/plane"
)

// A route is an edge of the triangulation that a matching edge, its pair, could cross.
type route struct {
	pair   int32
	ends   [2]int32
	half   plane.Half
	closed bool
}

// A router chooses a route for each pair by probing: it takes a route, closes those that share a vertex with it, and
// takes every route that is its pair's last.
//
//   - If some pair loses all its routes, the probed route is in no solution, and is closed for good.
//   - If every pair that lost a route got one, the other pairs are unaffected, so the choices can be kept.
//   - Otherwise the probe waits until the pair that is still undecided is down to two routes.
//
// Some probe always concludes. The routes of a pair cut the sphere into sectors, and any other pair lies within one.
// So among the pairs with three routes or more there is an innermost, and beside one of its middle routes all pairs
// have at most two. There, probing is the 2-SAT method of Even, Itai and Shamir.
type router struct {
	routes   []route
	ofPair   [][]int32
	atVertex [][]int32
	open     []int32   // by pair: how many routes are not closed
	choice   []int32   // by pair: its route, or −1
	waiting  [][]int32 // by pair: the routes to probe when it is down to two

	queue            []int32
	closed, assigned []int32 // the trail of the current probe
}

func newRouter(vertices, pairs int, routes []route) *router {
	r := &router{routes: routes, ofPair: make([][]int32, pairs), atVertex: make([][]int32, vertices),
		open: make([]int32, pairs), choice: slices.Repeat([]int32{-1}, pairs), waiting: make([][]int32, pairs)}
	for i, rt := range routes {
		r.ofPair[rt.pair], r.queue = append(r.ofPair[rt.pair], int32(i)), append(r.queue, int32(i))
		r.open[rt.pair]++
		for _, v := range rt.ends {
			r.atVertex[v] = append(r.atVertex[v], int32(i))
		}
	}
	return r
}

func (r *router) solve(ctx context.Context) (bool, error) {
	// Long probes are put off, as a short one on the pair's other route may make them needless.
	for limit := 64; len(r.queue) > 0; limit *= 4 {
		var later []int32
		for i := 0; i < len(r.queue); i++ {
			if i%256 == 0 && ctx.Err() != nil {
				return false, ctx.Err()
			}
			index := r.queue[i]
			pair := r.routes[index].pair
			if r.routes[index].closed || r.choice[pair] >= 0 {
				continue
			}
			conflict, finished := r.probe(index, limit)
			undecided := slices.IndexFunc(r.closed, func(c int32) bool { return r.choice[r.routes[c].pair] < 0 })
			switch {
			case conflict:
				r.undo()
				r.routes[index].closed = true
				if r.open[pair]--; r.open[pair] == 0 {
					return false, nil
				} else if r.open[pair] <= 2 {
					r.wake(pair)
				}
			case !finished:
				r.undo()
				later = append(later, index)
			case undecided >= 0:
				blocker := r.routes[r.closed[undecided]].pair
				r.waiting[blocker] = append(r.waiting[blocker], index)
				r.undo()
			default:
				for _, taken := range r.assigned {
					r.wake(r.routes[taken].pair)
				}
			}
		}
		r.queue = later
	}
	if slices.Contains(r.choice, -1) {
		return false, errUnverified
	}
	return true, nil
}

func (r *router) wake(pair int32) {
	r.queue, r.waiting[pair] = append(r.queue, r.waiting[pair]...), nil
}

func (r *router) probe(first int32, limit int) (conflict, finished bool) {
	r.closed, r.assigned = r.closed[:0], append(r.assigned[:0], first)
	r.choice[r.routes[first].pair] = first
	for i := 0; i < len(r.assigned); i++ {
		taken := r.routes[r.assigned[i]]
		for _, v := range taken.ends {
			for _, index := range r.atVertex[v] {
				rival := &r.routes[index]
				if limit--; limit < 0 {
					return false, false
				}
				if rival.pair != taken.pair && r.choice[rival.pair] == index {
					return true, true
				}
				if rival.closed || r.choice[rival.pair] >= 0 {
					continue
				}
				rival.closed, r.closed = true, append(r.closed, index)
				switch r.open[rival.pair]--; r.open[rival.pair] {
				case 0:
					return true, true
				case 1:
					options := r.ofPair[rival.pair]
					last := options[slices.IndexFunc(options, func(o int32) bool { return !r.routes[o].closed })]
					r.choice[rival.pair], r.assigned, limit = last, append(r.assigned, last), limit-len(options)
				}
			}
		}
	}
	return false, true
}

func (r *router) undo() {
	for _, index := range r.closed {
		r.routes[index].closed = false
		r.open[r.routes[index].pair]++
	}
	for _, index := range r.assigned {
		r.choice[r.routes[index].pair] = -1
	}
}
