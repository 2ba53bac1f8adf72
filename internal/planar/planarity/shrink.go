package planarity

import "slices"

// A Minor is a subgraph in which some paths have become single edges. Its vertices are numbered afresh.
type Minor struct {
	N     int
	Edges []Edge
	// Darts gives, for both ends of each edge, the dart of the whole graph by which the path leaves there.
	Darts [][2]int32
}

// A Shrinker finds minimal subgraphs with a property. It keeps its memory between calls.
type Shrinker struct {
	graph, trial Minor
	paths        []path  // by edge of graph
	next         []int32 // by edge of the whole graph: the next on its path
	adjacency    Tester
	degree, name []int32
	queue, spare []int32
	result       []int32
	keys         []int64
}

// A path lists the edges of the whole graph that one edge of the minor stands for.
type path struct {
	head, tail int32
	weight     int32
	needed     bool // the property is lost without it
	deleted    bool
}

// Shrink returns the indices of a minimal set of edges that is still bad, valid until the next call.
// The whole graph must be bad. Badness must pass to larger subgraphs, and must not depend on
// vertices of degree below three. Loops may occur in a minor.
//
// Each round sets a breadth-first forest aside and tries to delete the other edges in a few large batches.
// An obstruction needs few of those, so the graph tends to shrink by a constant factor each time.
func (s *Shrinker) Shrink(n int, edges []Edge, bad func(*Minor) bool) []int32 {
	s.begin(n, edges)
	for round, batches := 0, 4; ; round++ {
		s.reduce()
		before := len(s.paths)
		spare := s.outsideForest(round)
		if len(spare) <= batches {
			if s.deleteSingly(spare, bad) {
				break
			}
			continue
		}
		deleted := 0
		for b := batches; b > 0; b-- {
			batch := spare[(b-1)*len(spare)/batches : b*len(spare)/batches]
			if s.tryDeleting(batch, bad) {
				deleted += len(batch)
			}
		}
		if 16*deleted < before {
			batches *= 2
		}
	}
	s.result = s.result[:0]
	for _, p := range s.paths {
		for e := p.head; e >= 0 && !p.deleted; e = s.next[e] {
			s.result = append(s.result, e)
		}
	}
	return s.result
}

func (s *Shrinker) begin(n int, edges []Edge) {
	s.graph.N = n
	s.graph.Edges = append(s.graph.Edges[:0], edges...)
	s.graph.Darts = resized(s.graph.Darts, len(edges))
	s.paths = resized(s.paths, len(edges))
	s.next = resized(s.next, len(edges))
	for i := range int32(len(edges)) {
		s.graph.Darts[i] = [2]int32{2 * i, 2*i + 1}
		s.paths[i] = path{head: i, tail: i}
		s.next[i] = -1
	}
}

// deleteSingly tries edges one at a time, the spare ones first, until enough have gone to make
// reducing worthwhile. It reports whether all that remain are needed.
func (s *Shrinker) deleteSingly(spare []int32, bad func(*Minor) bool) bool {
	slices.Reverse(spare)
	for e := len(s.paths) - 1; e >= 0; e-- {
		spare = append(spare, int32(e))
	}
	s.spare = spare
	deleted := 0
	for i, e := range spare {
		if p := &s.paths[e]; p.needed || p.deleted {
			continue
		}
		if !s.tryDeleting(spare[i:i+1], bad) {
			s.paths[e].needed = true
		} else if deleted++; 8*deleted > len(s.paths) {
			return false
		}
	}
	return true
}

func (s *Shrinker) tryDeleting(batch []int32, bad func(*Minor) bool) bool {
	for _, e := range batch {
		s.paths[e].deleted = true
	}
	s.trial = Minor{s.graph.N, s.trial.Edges[:0], s.trial.Darts[:0]}
	for e, p := range s.paths {
		if !p.deleted {
			s.trial.Edges = append(s.trial.Edges, s.graph.Edges[e])
			s.trial.Darts = append(s.trial.Darts, s.graph.Darts[e])
		}
	}
	if bad(&s.trial) {
		return true
	}
	for _, e := range batch {
		s.paths[e].deleted = false
	}
	return false
}

// outsideForest lists the edges outside a breadth-first forest, nearest to the root first.
// The root moves from round to round, in case one forest is a poor choice.
func (s *Shrinker) outsideForest(round int) []int32 {
	n := s.graph.N
	s.adjacency.load(n, s.graph.Edges)
	const queued, finished = 1, 2
	state := zeroed(s.name, n)
	spare := s.spare[:0]
	for i := range n {
		root := int32((i + round*(n/3+1)) % n)
		if state[root] != 0 {
			continue
		}
		state[root] = queued
		s.queue = append(s.queue[:0], root)
		for head := 0; head < len(s.queue); head++ {
			for _, arc := range s.adjacency.Around(s.queue[head]) {
				if state[arc.To] == 0 {
					state[arc.To] = queued
					s.queue = append(s.queue, arc.To)
				} else if state[arc.To] == queued && !s.paths[arc.Dart>>1].needed {
					spare = append(spare, arc.Dart>>1)
				}
			}
			state[s.queue[head]] = finished
		}
	}
	s.name, s.spare = state, spare
	return spare
}

// reduce removes deleted edges and hanging trees, and joins the two edges at each vertex of degree two.
func (s *Shrinker) reduce() {
	g := &s.graph
	// The exclusive or of a vertex's darts names the last one, and the second if the first is known.
	degree, darts := zeroed(s.degree, g.N), zeroed(s.name, g.N)
	for e, ends := range g.Edges {
		for side, v := range ends {
			if !s.paths[e].deleted {
				degree[v]++
				darts[v] ^= int32(2*e + side)
			}
		}
	}
	for v := range degree {
		for degree[v] == 1 {
			dart := darts[v]
			s.paths[dart>>1].deleted = true
			degree[v] = 0
			v = int(g.Edges[dart>>1][dart&1^1])
			degree[v]--
			darts[v] ^= dart ^ 1
		}
	}
	for e := range int32(len(g.Edges)) {
		for side := range int32(2) {
			for !s.paths[e].deleted && degree[g.Edges[e][side]] == 2 && g.Edges[e][0] != g.Edges[e][1] {
				s.absorb(2*e+side, darts)
			}
		}
	}
	s.degree, s.name = degree, darts
	s.compact()
}

// absorb extends an edge through the vertex of degree two that the dart leaves.
func (s *Shrinker) absorb(dart int32, darts []int32) {
	g := &s.graph
	e, side := dart>>1, dart&1
	far := darts[g.Edges[e][side]] ^ dart ^ 1
	end := g.Edges[far>>1][far&1]
	g.Edges[e][side], g.Darts[e][side] = end, g.Darts[far>>1][far&1]
	darts[end] ^= far ^ dart
	p, q := &s.paths[e], &s.paths[far>>1]
	s.next[p.tail] = q.head
	p.weight += q.weight
	p.tail, p.needed, q.deleted = q.tail, p.needed || q.needed, true
}

func (s *Shrinker) compact() {
	g := &s.graph
	name := zeroed(s.name, g.N)
	n, m := int32(0), 0
	for e, p := range s.paths {
		if p.deleted {
			continue
		}
		for side, v := range g.Edges[e] {
			if name[v] == 0 {
				n++
				name[v] = n
			}
			g.Edges[m][side] = name[v] - 1
		}
		g.Darts[m], s.paths[m] = g.Darts[e], p
		m++
	}
	g.N, g.Edges, g.Darts, s.paths = int(n), g.Edges[:m], g.Darts[:m], s.paths[:m]
}
