package search

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"icconv/internal/numeric/parallel"
)

// workers is fixed, because the answer depends on it and must not depend on the machine.
const workers = 2

// A team shares out the branches of one node. Each worker's clock is the steps that it has taken, and workers
// report and take branches in the order of their clocks. So the outcome is the same however they are scheduled.
type team struct {
	mutex  sync.Mutex
	ticked *sync.Cond
	clocks [workers]int64

	branches []choice // branch i is the drawings with this crossing and none of the earlier ones
	refuted  []bool
	taken    int
	outcome  Outcome
	answer   [][2][2]int
	endedAt  int64 // on the clock of the worker that settled the outcome
	halt     context.CancelFunc
}

// solveTogether is the loop over branches in solve, for a team. Each worker may take the given steps.
func (s *Search) solveTogether(branches []choice, steps int64) (Outcome, []int32) {
	ctx, halt := context.WithCancel(s.budget.Context)
	defer halt()
	t := &team{branches: branches, refuted: make([]bool, len(branches)), endedAt: math.MaxInt64, halt: halt}
	t.ticked = sync.NewCond(&t.mutex)
	var copies [workers]*Search
	for w := range copies {
		copies[w] = s.clone(&Budget{Context: ctx, Steps: steps, Progress: func(left int64) {
			t.tick(w, steps-left)
			if w == 0 && s.budget.Progress != nil {
				s.budget.Progress(s.budget.Steps - workers*(steps-left))
			}
		}})
	}
	copies[0].local = s.local
	parallel.Do(workers, func(w int) { t.work(w, copies[w], steps) })

	// How far a worker ran past the end depends on the machine, so nothing of that is kept.
	for _, c := range copies {
		s.budget.Steps -= min(steps-c.budget.Steps, t.endedAt)
	}
	for _, c := range branches[:t.refutedPrefix()] {
		s.forbid(c, s.allLevels())
	}
	if t.outcome == Stopped {
		s.known = copies[0].known
		return Stopped, nil
	}
	s.answer, s.local = t.answer, nil
	if t.outcome == Found {
		return Found, nil
	}
	return Impossible, s.allLevels()
}

func (t *team) work(w int, s *Search, steps int64) {
	defer t.tick(w, math.MaxInt64)
	var branch int
	take := func() { branch, t.taken = t.taken, t.taken+1 }
	for t.inTurn(w, steps-s.budget.Steps, take) && branch < len(t.branches) {
		for _, earlier := range t.branches[:branch] {
			if !s.isForbidden(earlier) {
				s.forbid(earlier, nil)
			}
		}
		outcome, blamed := Impossible, true
		if c := t.branches[branch]; !s.isForbidden(c) {
			outcome, _, blamed = s.try(c)
		}
		if outcome == Stopped {
			return
		}
		clock := steps - s.budget.Steps
		t.inTurn(w, clock, func() {
			switch {
			case outcome == Found:
				t.outcome, t.answer = Found, s.answer
			case blamed:
				t.refuted[branch] = true
			default: // the failure stands without this crossing, and so in all later branches
				for later := branch; later < len(t.refuted); later++ {
					t.refuted[later] = true
				}
				t.taken = len(t.branches)
			}
			if t.refutedPrefix() == len(t.branches) {
				t.outcome = Impossible
			}
			if t.outcome != Stopped {
				t.endedAt = clock
				t.halt()
			}
		})
	}
}

func (t *team) refutedPrefix() int {
	if open := slices.Index(t.refuted, false); open >= 0 {
		return open
	}
	return len(t.refuted)
}

func (t *team) tick(w int, clock int64) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.clocks[w] = clock
	t.ticked.Broadcast()
}

// inTurn waits until no other worker can act before this clock, and acts unless the outcome is settled by then.
func (t *team) inTurn(w int, clock int64, act func()) bool {
	t.tick(w, clock)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for slices.Index(t.clocks[:], slices.Min(t.clocks[:])) != w {
		t.ticked.Wait()
	}
	if t.outcome != Stopped {
		return false
	}
	act()
	return true
}

// clone returns a search that goes on from the same crossings by itself, with no restarts.
func (s *Search) clone(budget *Budget) *Search {
	c := &Search{state: s.state, pool: pool{known: slices.Clone(s.known)}, Vary: s.Vary, finder: s.finder.fresh(), budget: budget,
		random: rand.New(rand.NewPCG(s.random.Uint64(), 3)), forced: s.forced, limit: s.limit, nodes: math.MaxInt64}
	for _, list := range []*[]int32{&c.usedAt, &c.deadAt, &c.crossAt, &c.crossingsAt, &c.claims.table, &c.spare, &c.table, &c.ball, &c.inBall} {
		*list = slices.Clone(*list)
	}
	c.chosen, c.reasons, c.expiring, c.scratch = slices.Clone(s.chosen), slices.Clone(s.reasons), make([][]choice, len(s.expiring)), nil
	c.sparse, c.claims.sparse = maps.Clone(s.sparse), maps.Clone(s.claims.sparse)
	if s.local != nil {
		c.local = new(localSearch)
	}
	return c
}
