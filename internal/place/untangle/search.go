package untangle

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"icconv/geom"
	"icconv/internal/numeric/parallel"
	"icconv/internal/place/stress"
)

// Options steer a search. The zero value does none of it beyond a first valid drawing.
type Options struct {
	Seed  uint64
	Steps int // the budget; see [Steps]
	// Progress, if set, is told the fraction done.
	Progress func(done float64)
}

// Steps returns the usual budget for a graph of the given size. Following a direction as well takes a longer search.
func Steps(boxes, links int, directed bool) int {
	size := float64(boxes + 2*links)
	steps := min(800*size*size+1.5e6, 160_000*size)
	if directed {
		steps *= 3
	}
	steps = min(steps, 2.4e8)
	if boxes <= stress.AllPairsUpTo {
		return int(steps)
	}
	// The larger a graph, the fewer of its crossings annealing removes in a given time, and the more the start decides.
	return int(min(steps, 2e11/size+1000*size))
}

// starts is how many drawings are annealed side by side. Two long searches beat four short ones.
const starts = 2

// A search of at most cheapSteps that ends in a trap is repeated, up to mostAttempts in all.
const (
	cheapSteps   = 2e7
	mostAttempts = 3
)

// Layout returns the place of every box.
func Layout(ctx context.Context, g *Graph, opts Options) []geom.Rect {
	m := newModel(ctx, g)
	best, trapped := m.search(ctx, opts, 0)
	opts.Progress = nil
	for attempt := 1; trapped && attempt < mostAttempts && opts.Steps <= cheapSteps && ctx.Err() == nil; attempt++ {
		var other *state
		other, trapped = m.search(ctx, opts, attempt)
		if ctx.Err() == nil && other.energy() < best.energy() {
			best = other
		}
	}
	best.separate(ctx, false)
	if ctx.Err() == nil {
		best.arrangeFinally()
	}
	boxes := make([]geom.Rect, len(g.Boxes))
	for b := range boxes {
		boxes[b] = best.boxes[b].corners()
	}
	return boxes
}

// search anneals several drawings and returns the best. It is trapped if the last stage, which
// clears links from boxes, had to pay for that with many more crossings.
func (m *model) search(ctx context.Context, opts Options, attempt int) (best *state, trapped bool) {
	states := make([]*state, starts)
	parallel.Do(len(states), func(i int) {
		states[i] = newState(m, rand.New(rand.NewPCG(opts.Seed, uint64(attempt*starts+i))))
		states[i].start(ctx, i)
	})
	if ctx.Err() != nil && len(m.groups) > 0 { // only the first start has its groups apart
		return states[0], false
	} else if ctx.Err() != nil {
		return states[len(states)-1], false
	}
	if m.stress.IsSparse() {
		m.keepBetterStart(states)
	}
	done, faults := 0.0, 0
	for _, st := range m.stagesWithin(opts.Steps) {
		steps := int(st.share * float64(opts.Steps) / float64(len(states)))
		scores := make([]float64, len(states))
		parallel.Do(len(states), func(i int) {
			states[i].anneal(ctx, st, steps)
			if ctx.Err() == nil {
				scores[i] = states[i].energy()
			}
		})
		states = ranked(states, scores)
		trapped, faults = 10*states[0].faults > 11*faults, states[0].faults
		done += st.share
		if opts.Progress != nil {
			opts.Progress(done)
		}
	}
	return states[0], trapped
}

// keepBetterStart makes all states copies of the one that has the fewest crossings and the least stress.
func (m *model) keepBetterStart(states []*state) {
	scores := make([]float64, len(states))
	stride := states[0].sampling(0)
	parallel.Do(len(states), func(i int) {
		s := states[i]
		s.price, s.stride = m.stages()[0].to, stride
		scores[i] = s.energy()
	})
	best := ranked(states, scores)[0].save()
	for _, s := range states {
		s.restore(best)
	}
}

func ranked(states []*state, scores []float64) []*state {
	order := make([]int, len(states))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(scores[a], scores[b]) })
	sorted := make([]*state, len(states))
	for i, from := range order {
		sorted[i] = states[from]
	}
	return sorted
}

// startingScale leaves the first stage room to move boxes past each other.
const startingScale = 1.7

// start lays the graph out by stress. In a large graph, every other start is then contracted.
func (s *state) start(ctx context.Context, number int) {
	at := s.stress.Layout(ctx, s.rng)
	contracted := s.stress.IsSparse() && number%2 == 1 && ctx.Err() == nil
	if contracted {
		s.stress.Contract(ctx, at, math.Sqrt(s.leafArea/float64(len(s.leaves))/s.stretch))
	}
	for _, v := range s.leaves {
		s.put(v, geom.Point{X: at[v].X * s.stretch, Y: at[v].Y})
	}
	if ctx.Err() != nil && s.stress.IsSparse() && len(s.groups) == 0 { // there is only time to part the boxes
		return
	}
	s.orient()
	if contracted {
		s.scale = s.fittingScale()
	} else {
		s.zoom(startingScale)
	}
	if len(s.groups) > 0 && number%2 == 0 {
		s.separate(ctx, true)
	}
}

// A stage is a stretch of annealing in which heat and prices slide from one value to another.
type stage struct {
	share     float64 // of the budget
	hot, cold heat
	from, to  prices
	turn      bool // orient the drawing afterwards
	rescale   bool
	separate  bool // remove overlaps first
}

func (m *model) stages() []stage {
	loose := prices{stress: 0.3, crossing: 1, slant: 0.1, hanging: 0.3, pierce: 0.05, trespass: 0.2, overlap: 0.1, crowding: 0.02, flow: 0.45, perimeter: 0.1 / m.unit, page: 0.2}
	firm := loose
	firm.stress, firm.hanging, firm.pierce, firm.overlap, firm.crowding, firm.trespass = 0.2, 0.7, 0.3, 0.6, 0.05, 0.4
	firm.perimeter = 0.2 / m.unit
	firmer := firm
	firmer.fan, firmer.hanging = 0.1, 1
	tight := firm
	tight.stress, tight.flow = 0.6, 0.8
	tight.hanging, tight.pierce, tight.overlap, tight.crowding, tight.slant, tight.fan, tight.trespass = 1, 2, 6, 0.15, 0.4, 0.3, 0.7
	tight.perimeter, tight.rim = 0.4/m.unit, 0.25
	final := tight
	final.pierce, final.overlap, final.diagonal = 4, 1e4, 0.02
	return []stage{
		{share: 0.65, hot: heat{0.8, 1}, cold: heat{0.12, 1}, from: loose, to: firm, turn: true},
		{share: 0.24, hot: heat{0.2, 1}, cold: heat{0.03, 0.5}, from: firmer, to: tight, rescale: true},
		{share: 0.11, hot: heat{0.03, 0.3}, cold: heat{0.0005, 0.1}, from: final, to: final, rescale: true, separate: true},
	}
}

// stagesWithin leaves out the hot stage if the steps are too few to cool down from it.
func (m *model) stagesWithin(steps int) []stage {
	const stepsToCool = 15_000 // for each box and link
	stages := m.stages()
	if m.stress.IsSparse() && steps < stepsToCool*(len(m.Boxes)+len(m.links)) {
		stages = stages[1:]
		stages[0].share = 1 - stages[1].share
	}
	return stages
}

func between(a, b, t float64) float64 {
	if a == b || a == 0 || b == 0 {
		return a + (b-a)*t
	}
	return a * math.Pow(b/a, t)
}

func (p prices) towards(q prices, t float64) prices {
	return prices{
		between(p.stress, q.stress, t), between(p.crossing, q.crossing, t), between(p.slant, q.slant, t), between(p.hanging, q.hanging, t),
		between(p.pierce, q.pierce, t), between(p.trespass, q.trespass, t), between(p.overlap, q.overlap, t),
		between(p.crowding, q.crowding, t), between(p.fan, q.fan, t), between(p.flow, q.flow, t),
		between(p.perimeter, q.perimeter, t), between(p.diagonal, q.diagonal, t), between(p.rim, q.rim, t), between(p.page, q.page, t),
	}
}

func (s *state) anneal(ctx context.Context, st stage, steps int) {
	const mostRounds, stepsPerRefresh = 24, 100 // the second for each box and link
	rounds := min(mostRounds, 2+steps/(stepsPerRefresh*(len(s.boxes)+len(s.lines))))
	if ctx.Err() != nil {
		return
	}
	if st.separate {
		s.separate(ctx, false)
	}
	rescaleEvery := 1
	if s.stress.IsSparse() { // pricing the whole drawing would take half of the steps
		rescaleEvery = 5
	}
	begin, checked, next := s.steps, s.steps, 0
	s.budget, s.stride = begin+steps, s.sampling(steps/rounds/4)
	for round := range rounds {
		if ctx.Err() != nil {
			return
		}
		t := float64(round) / float64(rounds-1)
		s.price = st.from.towards(st.to, t)
		h := heat{between(st.hot.temperature, st.cold.temperature, t), between(st.hot.jumps, st.cold.jumps, t)}
		if st.rescale && round < rounds-4 && round%rescaleEvery == 0 {
			s.rescale(math.Pow(1.04, float64(rescaleEvery)))
		} else {
			s.refresh()
		}
		for end := begin + steps/rounds*(round+1); s.steps < end; next++ {
			if s.steps > checked+1e4 {
				checked = s.steps
				if ctx.Err() != nil {
					return
				}
			}
			s.visit(s.leaves[next%len(s.leaves)], h)
		}
	}
	if st.turn {
		s.price.pierce, s.price.overlap = s.price.pierce/2, s.price.overlap/2
		if len(s.groups) == 0 {
			s.orient()
		}
		s.arrange()
	}
}
