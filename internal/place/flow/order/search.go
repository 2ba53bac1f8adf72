package order

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"

	"icconv/internal/numeric/parallel"
)

func Tune(name string, usual int) int {
	if v, err := strconv.Atoi(os.Getenv("T_" + name)); err == nil {
		return v
	}
	return usual
}

var (
	runs       = Tune("RUNS", 2)
	hot        = Tune("HOT", 6000)
	cold       = Tune("COLD", 1000)
	sweepsEach = Tune("SWEEPS", 60)
	reopen     = Tune("REOPEN", 4)
	tallest    = Tune("TALL", 130)
	mostSteps  = Tune("STEPS", 20) * 1000000
	spare      = Tune("SPARE", 2)
)

func search(ctx context.Context, g *Graph, opts Options) *state {
	p := newProblem(g)
	s := newState(p)
	if s.start(ctx).crossings == 0 {
		return s
	}
	budget := int(float64(mostSteps) * opts.Effort)
	s.descend(ctx, s.steps+budget)
	if s.score().crossings > 0 {
		states := make([]*state, runs)
		parallel.Do(runs, func(run int) {
			states[run] = newState(p)
			states[run].restore(&s.arrangement)
			states[run].anneal(ctx, budget, rand.New(rand.NewPCG(opts.Seed, uint64(run))))
		})
		for _, other := range states {
			if other.score().total() < s.score().total() {
				s = other
			}
		}
	}
	s.tidy(ctx, s.steps+budget)
	return s
}

// start takes the best of a few quick orders.
func (s *state) start(ctx context.Context) score {
	const sweeps = 8
	keys := s.walk(false)
	s.written = make([]int, len(s.Vertices))
	for v := range s.written {
		s.written[v] = int(keys[v])
	}
	var best arrangement
	least := score{crossings: math.MaxInt}
	for try := 0; try < 2+sweeps && least.crossings > 0 && (try == 0 || ctx.Err() == nil); try++ {
		switch {
		case try == 1:
			keys = s.walk(true)
		case try > 1:
			keys = s.barycentres(try%2 == 1)
		}
		s.arrange(keys)
		if c := s.score(); c.crossings < least.crossings {
			least = c
			best.copyFrom(&s.arrangement)
		}
	}
	s.restore(&best)
	return least
}

// descend makes the best move for each block in turn, until none gains or the steps reach limit.
func (s *state) descend(ctx context.Context, limit int) {
	for change := -1; change < 0; {
		change = 0
		for i := 0; i < len(s.Edges) && ctx.Err() == nil; i++ {
			change += s.moveLine(i, 0, nil)
		}
		for v := range s.Vertices {
			if s.steps > limit || ctx.Err() != nil {
				s.closeRows()
				return
			}
			change += s.moveVertex(v, 0, nil)
		}
	}
	s.closeRows()
}

func (s *state) anneal(ctx context.Context, budget int, r *rand.Rand) {
	var best arrangement
	best.copyFrom(&s.arrangement)
	least := s.score()
	mostRows := max(s.rows+1, s.rows*tallest/100)
	for sweep := 0; least.crossings > 0 && ctx.Err() == nil; sweep++ {
		done := max(float64(sweep)/float64(sweepsEach), float64(s.steps)/float64(budget))
		if sweep%reopen == 0 || done >= 1 {
			if done >= 1 {
				s.descend(ctx, s.steps+budget/8)
			}
			s.closeRows()
			if c := s.score(); c.total() < least.total() {
				least = c
				best.copyFrom(&s.arrangement)
			}
			if done >= 1 {
				break
			}
			for k := 0; k < spare && s.rows < mostRows; k++ {
				s.openRow(r.IntN(s.rows + 1))
			}
		}
		temperature := float64(hot) + float64(cold-hot)*done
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
	s.restore(&best)
}

// tidy settles ties: for written order, and for the upper of two rows.
func (s *state) tidy(ctx context.Context, limit int) {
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
	for range 2 {
		s.descend(ctx, limit)
	}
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
