package search

import (
	"icconv/internal/planar/planarity"
	"icconv/internal/planar/reroute"
)

const (
	// fewestRerouted is the number of vertices below which the exhaustive search is quick by itself.
	fewestRerouted = 16
	// turnSteps is the length of one turn of local search, about a millisecond.
	turnSteps = 20_000
	// evenTurns is how many turns it gets on equal terms. Most of its answers come that soon, so afterwards the
	// exhaustive search goes on for lateShare times as long between two turns.
	evenTurns, lateShare = 200, 4
)

// A localSearch takes turns with the exhaustive one, and can end it with a yes.
type localSearch struct {
	rerouter *reroute.Rerouter // made at the first turn
	turns    int
	wait     int64 // steps until the next turn
	lastSeen int64 // the budget's steps when wait was last lowered
}

// AddLocalSearch lets the first run without a limit try local search too, where that can help. The graph must be
// 2-connected, with a free embedding and no vertex banned. It must come after SetClass.
func (s *Search) AddLocalSearch() {
	if n := len(s.usedAt); s.class != IC && n >= fewestRerouted && n <= reroute.MostVertices {
		s.local = &localSearch{wait: turnSteps}
	}
}

// foundLocally gives the local search its turn if that is due, and reports whether it has set the answer.
func (s *Search) foundLocally() bool {
	l := s.local
	if l == nil || s.limit < NoLimit {
		return false
	}
	l.wait -= max(0, l.lastSeen-s.budget.Steps)
	l.lastSeen = s.budget.Steps
	if l.wait > 0 {
		return false
	}
	if l.rerouter == nil {
		edges := make([]planarity.Edge, len(s.deadAt))
		for e := range edges {
			edges[e] = planarity.Edge(s.tail[2*e:])
		}
		l.rerouter = reroute.New(len(s.usedAt), edges, s.class == NIC, s.random.Uint64())
	}
	pairs, found, taken := l.rerouter.Run(turnSteps)
	s.budget.Steps -= taken
	l.turns++
	l.wait, l.lastSeen = taken, s.budget.Steps
	if l.turns > evenTurns {
		l.wait *= lateShare
	}
	if found {
		choices := make([]choice, len(pairs))
		for i, pair := range pairs {
			choices[i] = choice{2 * pair[0], 2 * pair[1]}
		}
		s.answer = s.crossings(choices)
	}
	return found
}
