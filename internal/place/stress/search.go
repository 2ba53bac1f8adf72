package stress

// A search runs Dijkstra's algorithm from many sources without clearing its tables.
type search struct {
	arcs  [][]Arc
	dist  []float64
	seen  []int32 // the run that last set dist
	run   int32
	queue []Arc // a binary heap of tentative distances
}

func newSearch(arcs [][]Arc) *search {
	return &search{arcs: arcs, dist: make([]float64, len(arcs)), seen: make([]int32, len(arcs))}
}

// nearest visits about count vertices nearest to source, and all its neighbours.
func (s *search) nearest(source, count int, visit func(v int, dist float64)) {
	s.run++
	s.queue = s.queue[:0]
	s.reach(source, 0)
	for left := count; left >= 0 && len(s.queue) > 0; {
		at := s.pop()
		if at.Len > s.dist[at.To] {
			continue
		}
		if at.To != source {
			visit(at.To, at.Len)
		}
		left--
		s.dist[at.To] = -1
		arcs := s.arcs[at.To]
		// Scanning all of a hub for each of its neighbours would take quadratic time.
		if at.To != source && len(arcs) > count {
			first := source % (len(arcs) - count + 1)
			arcs = arcs[first : first+count]
		}
		for _, arc := range arcs {
			s.reach(arc.To, at.Len+arc.Len)
		}
	}
	for _, arc := range s.arcs[source] {
		if dist := s.dist[arc.To]; dist > 0 {
			visit(arc.To, dist)
		}
	}
}

func (s *search) reach(v int, dist float64) {
	if s.seen[v] == s.run && s.dist[v] <= dist {
		return
	}
	s.seen[v], s.dist[v] = s.run, dist
	s.queue = append(s.queue, Arc{v, dist})
	q := s.queue
	for i := len(q) - 1; i > 0 && q[i].Len < q[(i-1)/2].Len; i = (i - 1) / 2 {
		q[i], q[(i-1)/2] = q[(i-1)/2], q[i]
	}
}

func (s *search) pop() Arc {
	top, last := s.queue[0], len(s.queue)-1
	s.queue[0] = s.queue[last]
	s.queue = s.queue[:last]
	q := s.queue
	for i := 0; ; {
		child := 2*i + 1
		if child+1 < last && q[child+1].Len < q[child].Len {
			child++
		}
		if child >= last || q[i].Len <= q[child].Len {
			return top
		}
		q[i], q[child] = q[child], q[i]
		i = child
	}
}
