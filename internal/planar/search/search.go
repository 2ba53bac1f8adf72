// Package search finds pairs of edges whose crossing makes a graph planar, within a [Class], or proves that there are none.
//
// It branches on obstructions: small subgraphs in which some pair of edges must cross. Every failure names the
// choices that caused it, so the search jumps over choices that had no part in it.
package search

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// An Outcome is how a search ended.
type Outcome int

// The outcomes.
const (
	Stopped Outcome = iota // out of budget
	Found
	Impossible
)

// A Budget counts down steps, each about as long as one edge takes in a planarity test.
type Budget struct {
	Context  context.Context
	Steps    int64
	Progress func(stepsLeft int64)
	lastLook int64
}

// Spent reports whether work must stop.
func (b *Budget) Spent() bool {
	if b.lastLook-b.Steps > 1<<14 || b.lastLook <= b.Steps {
		if b.lastLook = b.Steps; b.Context.Err() != nil {
			return true
		}
		if b.Progress != nil {
			b.Progress(b.Steps)
		}
	}
	return b.Steps <= 0
}

// A Search works on one graph. What it learns in one run serves the next.
type Search struct {
	state
	pool
	// Vary loosens the order of choices, so that repeated runs find different answers.
	Vary bool

	finder finder
	budget *Budget
	random *rand.Rand
	forced int   // the first so many crossings are never undone
	limit  int   // on the number of crossings
	nodes  int64 // left before a restart
	answer [][2][2]int
	local  *localSearch // mostly nil
	// teamSteps, if not 0, are for each worker of a team that takes over at the first node with several branches.
	teamSteps int64
}

// A finder looks for an obstruction within the current ball, and returns nil if there is none.
type finder interface {
	find(s *Search) *obstruction
	// fresh returns a finder of the same kind, with memory of its own.
	fresh() finder
}

// Free prepares a search in which the embedding may be chosen.
func Free(n int, edges [][2]int, budget *Budget, seed uint64) *Search {
	return &Search{state: newState(n, edges, false), finder: new(kuratowskiFinder), budget: budget,
		random: rand.New(rand.NewPCG(seed, 1))}
}

// Fixed prepares a search that keeps each vertex's counter-clockwise order of neighbours.
func Fixed(rotation [][]int, budget *Budget, seed uint64) *Search {
	return &Search{state: newRotationState(rotation), finder: new(cycleFinder), budget: budget,
		random: rand.New(rand.NewPCG(seed, 2))}
}

// Ban keeps v out of every crossing. It must come before the first run.
func (s *Search) Ban(v int) { s.use(int32(v), 0) }

// Force fixes a crossing that every drawing has, given as Run would give it. It must come before the first run.
// One that clashes with an earlier one is left out, and the search will find the contradiction.
func (s *Search) Force(crossing [2][2]int) {
	var darts [2]dart
	for i, ends := range crossing {
		darts[i] = 2 * s.edgeBetween(int32(ends[0]), int32(ends[1]))
		if int(s.tail[darts[i]]) != ends[0] {
			darts[i]++
		}
	}
	a, b := darts[0], darts[1]
	if s.deadAt[a>>1] == never && s.deadAt[b>>1] == never && (s.class == IC || s.claimedAt(a, b) == never) {
		s.choose(s.normal(a, b))
		s.forced++
	}
}

// NoLimit lets a run use any number of crossings.
const NoLimit = math.MaxInt32

const (
	// shortAttempts are made on one core, and settle most graphs. The wider classes have dearer nodes, so in a
	// small graph their attempts also end after shortSteps, some tens of milliseconds.
	shortAttempts, shortSteps = 9, 1_000_000
	// teamGrowth is how many times the steps of all earlier attempts each worker gets in the next.
	teamGrowth = 4
)

// Run looks for at most limit crossings. The limit must not rise from one run to the next. Under a fixed rotation,
// the ends of a crossing {{a, c}, {b, d}} are counter-clockwise as a, b, c, d.
func (s *Search) Run(limit int) ([][2][2]int, Outcome) {
	s.limit = limit
	if limit < s.forced {
		return nil, Impossible
	}
	// An unlucky early choice can hide an easy answer, so the first attempts are short.
	for attempt, before := 0, s.budget.Steps; ; attempt++ {
		s.nodes, s.teamSteps = int64(60+len(s.usedAt)/2)<<min(attempt/2, 40), 0
		if attempt >= shortAttempts || s.class != IC && len(s.usedAt) <= smallGraph && before-s.budget.Steps > shortSteps {
			s.nodes, s.teamSteps = math.MaxInt64, min(teamGrowth*(before-s.budget.Steps), s.budget.Steps/workers)+1
		}
		s.focus = int32(s.random.IntN(len(s.usedAt)))
		switch outcome, _ := s.solve(); {
		case outcome == Found:
			return s.answer, Found
		case outcome == Impossible || s.budget.Spent():
			return nil, outcome
		}
	}
}

// solve extends the chosen crossings. If that is impossible, it returns the levels of the choices that are to blame.
func (s *Search) solve() (Outcome, []int32) {
	if s.nodes--; s.nodes < 0 || s.budget.Spent() {
		return Stopped, nil
	}
	if s.foundLocally() {
		return Found, nil
	}
	depth := len(s.chosen)
	best, count := s.tightest()
	if count > 0 && s.limit < NoLimit && depth+s.LowerBound() > s.limit {
		return Impossible, s.allLevels()
	}
	for try := 0; try < s.tries(count); try++ {
		o := s.obstruct()
		if o == nil {
			s.answer = s.crossings(s.chosen)
			return Found, nil
		}
		s.remember(o)
		if c := s.count(o, count); c < count {
			best, count = o, c
		}
	}
	if count > 0 && depth >= s.limit {
		return Impossible, s.allLevels()
	}
	branches := s.candidates(best)
	if s.teamSteps > 0 && len(branches) > 1 {
		return s.solveTogether(branches, s.teamSteps)
	}
	for _, c := range branches {
		if s.isForbidden(c) {
			continue
		}
		outcome, blame, blamed := s.try(c)
		if !blamed {
			return outcome, blame
		}
		// Every drawing with this crossing has now been ruled out, for as long as the other blamed choices stand.
		s.forbid(c, blame[:len(blame)-1])
	}
	return Impossible, s.blame(best)
}

// try solves with one more crossing. Blamed says that this is impossible, and that the crossing has a part in it.
func (s *Search) try(c choice) (outcome Outcome, blame []int32, blamed bool) {
	s.choose(c)
	defer s.undo()
	outcome, blame = s.solve()
	return outcome, blame, outcome == Impossible && len(blame) > 0 && int(blame[len(blame)-1]) == len(s.chosen)
}

// tries is how many new obstructions to look at before settling for so many branches. The wider classes have deeper
// searches, in which a tighter obstruction saves more.
func (s *Search) tries(branches int) int {
	switch {
	case s.class == IC && branches > 4:
		return min(6, 1+branches/8)
	case s.class != IC && branches > 2:
		return min(10, 1+branches/4)
	}
	return 0
}

// smallGraph is a number of vertices so low that locality gains nothing.
const smallGraph = 64

// obstruct returns an obstruction near the last crossing, or nil if the graph with its crossings is planar.
func (s *Search) obstruct() *obstruction {
	if len(s.usedAt) <= smallGraph {
		s.growBall(s.focus, smallGraph)
		return s.finder.find(s)
	}
	var best *obstruction
	for centre, again := s.focus, 0; again < 3; again++ {
		var o *obstruction
		size := 16
		for ; ; size *= 2 {
			complete := s.growBall(centre, size)
			if o = s.finder.find(s); o != nil || complete {
				break
			}
		}
		if best == nil || o != nil && len(o.darts) < len(best.darts) {
			best = o
		}
		if o == nil || size <= smallGraph || len(o.darts) == 0 {
			break
		}
		// An obstruction at the rim of a large ball is often a far longer one than need be.
		centre = s.farthest(o)
	}
	return best
}

// kiteBonus puts first the crossings whose four sides are edges. A dense graph of a wider class has mostly those.
const kiteBonus = 1 << 20

// candidates returns the choices that would clear o, those that clear the most other obstructions first.
func (s *Search) candidates(o *obstruction) []choice {
	type ranked struct {
		choice
		score int
	}
	var list []ranked
	s.eachChoice(o, func(c choice) bool {
		// A crossing at vertices of low degree leaves more edges free to be crossed.
		score := s.random.IntN(6) - 2*s.degreeSum(c)
		if s.Vary {
			score = s.random.IntN(40)
		} else if s.class != IC && !s.oriented && s.isKite(c) {
			score += kiteBonus
		}
		list = append(list, ranked{c, score})
		return true
	})
	if len(list) > 1 {
		for _, other := range s.standing {
			s.markPaths(other)
			for i := range list {
				if s.clearsMarked(other, list[i].choice) {
					list[i].score += 16
				}
			}
			s.budget.Steps -= int64(1 + len(list)/16)
		}
	}
	slices.SortStableFunc(list, func(a, b ranked) int { return cmp.Compare(b.score, a.score) })
	choices := make([]choice, len(list))
	for i, r := range list {
		choices[i] = r.choice
	}
	return choices
}
