package order

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"icconv/internal/numeric/parallel"
)

const (
	// runs is the number of annealings, which is fixed so that the cores do not decide the result.
	runs = 2
	// The temperature falls from hot to cold in usualSweeps over all blocks.
	hot, cold   = 0.9 * Crossing, 0.1 * Crossing
	usualSweeps = 60
	// Every reopenAfter sweeps the empty rows are closed, and spareRows opened elsewhere.
	reopenAfter, spareRows = 4, 2
	// mostAddedRows is a share of the fewest rows. More than that gain few crossings.
	mostAddedRows = 0.5
	// A search takes usualSteps, which is some hundredths of a second, and stepsPerEdge for each edge. Beyond
	// fullyPaidEdges they get a third of that, so that time grows no faster than the graph.
	usualSteps, stepsPerEdge, fullyPaidEdges = 13_000_000, 18_000, 4000
	// A graph with more than mostSmallEdges gets few sweeps, so that its start matters and none can be spared.
	mostSmallEdges = 400
	// steadyBonus is what an order is worth that does not depend on the leaves.
	steadyBonus = Crossing * 6 / 10
)

// A searcher holds what the stages of one search share.
type searcher struct {
	ctx context.Context
	Options
	budget int // steps, for one stage
}

func search(ctx context.Context, g *Graph, opts Options) *state {
	paid := min(len(g.Edges), fullyPaidEdges) + max(0, len(g.Edges)-fullyPaidEdges)/3
	h := &searcher{ctx, opts, int(float64(usualSteps+stepsPerEdge*paid) * opts.Effort)}
	p := newProblem(g)
	s := newState(p)
	s.arrange(s.walk(false))
	if s.score().crossings == 0 {
		return s
	}
	var pruned *pruning
	if len(g.Edges) <= mostSmallEdges && g.Fences == nil && !p.hasLanes() { // hanging leaves back takes a sweep
		pruned = prune(p)
	}
	if pruned == nil {
		return h.solve(p, 1)
	}
	core := h.solve(newProblem(&pruned.core), 1)
	least := core.score().crossings
	steady := h.anneal(pruned.regrow(p, core), least, 1.0/3)
	h.tidy(steady)
	excess := steady.score().crossings - least
	if excess <= 0 && steady.rows <= max(s.rows, core.rows)+1 {
		return steady
	}
	if free := h.solve(p, 1.0/2); free.score().total()+steadyBonus < steady.score().total() {
		return free
	}
	return steady
}

// solve searches from scratch, with a share of the usual effort.
func (h *searcher) solve(p *problem, share float64) *state {
	s := newState(p)
	if h.start(s).crossings > 0 {
		h.descend(s, s.steps+h.budget)
		h.trySprings(s)
		if left := 1 - float64(s.steps)/float64(h.budget); left > 0 {
			s = h.anneal(s, 0, share*left)
		}
	}
	if s.steps < h.budget {
		h.tidy(s)
	}
	return s
}

// start takes the best of a few quick orders.
func (h *searcher) start(s *state) score {
	const walks, barycentreSweeps, medianSweeps = 2, 8, 14
	tries := walks + barycentreSweeps
	if len(s.Edges) > mostSmallEdges {
		tries += medianSweeps
	}
	var best arrangement
	least := score{crossings: math.MaxInt}
	for try := 0; try < tries && least.crossings > 0 && (try == 0 || h.ctx.Err() == nil); try++ {
		switch {
		case try < walks:
			s.arrange(s.walk(try == 1))
		case try < walks+barycentreSweeps:
			s.arrange(s.barycentres(try%2 == 1))
		default:
			s.arrange(s.medians(try%2 == 1))
		}
		if c := s.score(); c.crossings < least.crossings {
			least = c
			best.copyFrom(&s.arrangement)
		}
	}
	s.restore(&best)
	return least
}

// trySprings descends from the order of [state.springs] too, and keeps the better.
func (h *searcher) trySprings(s *state) {
	if len(s.Flats) == 0 || len(s.Vertices) > mostSprungVertices {
		return
	}
	sprung := newState(s.problem)
	keys := sprung.springs(h.ctx)
	if keys == nil {
		return
	}
	sprung.arrange(keys)
	h.descend(sprung, h.budget/4)
	if sprung.score().crossings < s.score().crossings {
		s.restore(&sprung.arrangement)
	}
}

// descend makes the best move for each block in turn, until none gains or the steps reach limit.
func (h *searcher) descend(s *state, limit int) {
	defer s.closeRows()
	const movesPerReport = 256
	goesOn := func(move int) bool {
		if h.Progress != nil && move%movesPerReport == movesPerReport-1 {
			h.Progress(min(1, float64(s.steps)/float64(limit)))
		}
		return s.steps < limit && h.ctx.Err() == nil
	}
	for change := -1; change < 0; {
		change = 0
		for i := 0; i < len(s.Edges) && goesOn(i); i++ {
			change += s.moveLine(i, 0, nil)
		}
		for v := 0; v < len(s.Vertices) && goesOn(v); v++ {
			change += s.moveVertex(v, 0, nil)
		}
	}
}

// anneal returns the best of some runs from s. They stop once the crossings cost no more than enough.
func (h *searcher) anneal(s *state, enough int, share float64) *state {
	h.addRows(s, enough)
	if s.score().crossings <= enough {
		return s
	}
	states, quiet := make([]*state, runs), *h
	quiet.Progress = nil // only small graphs get here
	parallel.Do(runs, func(run int) {
		states[run] = newState(s.problem)
		states[run].restore(&s.arrangement)
		copy(states[run].held, s.held)
		quiet.cool(states[run], enough, share, rand.New(rand.NewPCG(h.Seed, uint64(run))))
	})
	return slices.MinFunc(states, func(a, b *state) int { return a.score().total() - b.score().total() })
}

// addRows tries one more row in each place, where a crossing or two are all that is left to gain.
func (h *searcher) addRows(s *state, enough int) {
	var best arrangement
	best.copyFrom(&s.arrangement)
	least, limit := s.score(), s.steps+h.budget/8
	for row := best.rows - 1; row > 0 && s.rows < s.mostRows() && s.steps < limit && h.ctx.Err() == nil; row-- {
		if least.crossings <= enough || least.crossings > enough+2*Crossing {
			return
		}
		s.openRow(min(row, s.rows))
		h.descend(s, limit)
		if c := s.score(); c.total() < least.total() {
			least = c
			best.copyFrom(&s.arrangement)
		}
		s.restore(&best)
	}
}

func (p *problem) mostRows() int {
	return p.fewestRows + max(1, int(float64(p.fewestRows)*mostAddedRows/max(1, p.RowLength)))
}

func (h *searcher) cool(s *state, enough int, share float64, r *rand.Rand) {
	var best arrangement
	best.copyFrom(&s.arrangement)
	least, mostRows := s.score(), max(s.rows, s.mostRows())
	sweeps, budget := usualSweeps*h.Effort*share, float64(h.budget)*share
	for sweep, done := 0, 0.0; done < 1 && least.crossings > enough && h.ctx.Err() == nil; sweep++ {
		for k := 0; sweep%reopenAfter == 0 && k < spareRows && s.rows < mostRows; k++ {
			s.openRow(r.IntN(s.rows + 1))
		}
		s.sweep(hot+(cold-hot)*done, r)
		done = max(float64(sweep+1)/sweeps, float64(s.steps)/budget)
		if (sweep+1)%reopenAfter != 0 && done < 1 {
			continue
		}
		s.closeRows()
		// A good arrangement is judged with its edges pulled short.
		if done >= 1 || s.score().crossings < least.crossings && s.score().crossings <= enough+2*Crossing {
			h.descend(s, s.steps+h.budget/8)
		}
		if c := s.score(); c.total() < least.total() {
			least = c
			best.copyFrom(&s.arrangement)
		}
	}
	s.restore(&best)
}

// sweep tries one move of each block, and takes those that raise the price by little more than the temperature.
func (s *state) sweep(temperature float64, r *rand.Rand) {
	tolerance := func() int { return int(temperature * r.ExpFloat64()) }
	for v := range s.Vertices {
		s.moveVertex(v, tolerance(), r)
	}
	for i := range s.Edges {
		s.moveLine(i, tolerance(), r)
	}
	for g := range s.Groups {
		s.moveGroup(g, tolerance(), r)
	}
}

// tidy settles ties: for written order, and for the upper of two rows.
func (h *searcher) tidy(s *state) {
	if !s.hasLanes() && !slices.Contains(s.held, true) {
		price, disorder := s.score().total(), s.disorder()
		s.mirror(s.sequence)
		s.index()
		if s.disorder() >= disorder || s.score().total() > price {
			s.mirror(s.sequence)
			s.index()
		}
	}
	s.tidying = true
	limit := s.steps + h.budget/4
	for range 2 {
		h.descend(s, limit)
	}
	s.tidying = false
}

// disorder counts the pairs of vertices in one row that stand against their written order.
func (s *state) disorder() (pairs int) {
	byRow := make([][]int, s.rows)
	for _, v := range s.sequence {
		if v >= len(s.Vertices) {
			continue
		}
		for _, u := range byRow[s.row[v]] {
			if s.written[u] > s.written[v] {
				pairs++
			}
		}
		byRow[s.row[v]] = append(byRow[s.row[v]], v)
	}
	return pairs
}
