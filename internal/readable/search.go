package readable

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"icconv/geom"
	"icconv/internal/descent"
	"icconv/internal/parallel"
)

// A candidate is a valid drawing, bent at its crossings, with its energy.
type candidate struct {
	g      *planeMap
	at     []geom.Point
	energy float64
}

// compare prefers fewer crossings, and then less energy.
func compare(a, b *candidate) int {
	return cmp.Or(a.g.crossings()-b.g.crossings(), cmp.Compare(a.energy, b.energy))
}

// A lane is one of two workers. Each has its own random numbers and takes fixed shares of the work,
// so the result does not depend on how many cores there are.
type lane struct {
	ctx       context.Context
	part      *part
	rng       *rand.Rand
	mover     mover
	gauge     gauge
	field     field
	minimizer descent.Minimizer

	traced          [2]faces
	mesh            mesh
	visits, polygon []int
	joined          []bool
	earCosts        []float64
}

func newLane(ctx context.Context, p *part, seed, number uint64) *lane {
	rng := rand.New(rand.NewPCG(seed, number))
	return &lane{ctx: ctx, part: p, rng: rng, mover: mover{rng: rng, free: p.free}, gauge: gauge{part: p},
		field: field{part: p, scale: 1, firmness: T("firm0", 0.5), squareness: T("sq0", 1.5)}}
}

// settle lowers a candidate's energy.
func (l *lane) settle(c *candidate, steps int, tolerance float64) {
	f := &l.field
	if f.prepare(c.g, c.at); l.part.directed && !f.boxes {
		f.flow = l.part.drift(c.at).Unit()
	}
	c.energy = l.minimizer.Run(l.ctx, f, c.at, steps, tolerance)
}

// drift adds up the directions of the directed edges.
func (p *part) drift(at []geom.Point) (sum geom.Point) {
	for _, e := range p.edges {
		sum = sum.Add(at[e.ends[1]].Sub(at[e.ends[0]]).Unit().Scale(e.sense))
	}
	return sum
}

// normalise scales a drawing to the size at which its stress is least.
func (p *part) normalise(at []geom.Point) {
	var sum, squares float64
	for _, q := range p.pairs {
		ratio := at[q.u].Sub(at[q.v]).Len() * q.inverse
		sum, squares = sum+q.weight*ratio, squares+q.weight*ratio*ratio
	}
	if squares > 0 {
		zoom(at, sum/squares)
	}
}

func zoom(at []geom.Point, factor float64) {
	for v := range at {
		at[v] = at[v].Scale(factor)
	}
}

// canBeStraight reports whether no edge of g is sure to need a bend.
func (l *lane) canBeStraight(g *planeMap) bool {
	if g.crossings() == 0 {
		return true
	}
	l.traced[0].trace(g)
	return l.gauge.crowding(g, &l.traced[0]) < bentCost/2
}

// begin draws g, or returns nil.
func (l *lane) begin(g *planeMap, steps int) *candidate {
	if !l.canBeStraight(g) {
		return nil
	}
	c := &candidate{g: g, at: l.drawAfresh(g)}
	if c.at == nil {
		return nil
	}
	l.part.normalise(c.at)
	l.settle(c, steps, 2e-3)
	return c
}

// explore tries random changes of embedding, and keeps those that improve the drawing.
func (l *lane) explore(c *candidate, trials int) *candidate {
	var current faces
	current.trace(c.g)
	trial := new(planeMap)
	for attempts := 12 * trials; trials > 0 && attempts > 0 && l.ctx.Err() == nil; attempts-- {
		trial.copyFrom(c.g)
		mv := l.mover.change(trial, &current, c.g.crossings())
		if mv.kind == movedNothing || sameEmbedding(trial, c.g, &current) || !l.canBeStraight(trial) {
			continue
		}
		next := &candidate{g: trial}
		if mv.kind == movedOuter {
			if l.traced[0].trace(trial); l.gauge.crowding(trial, &l.traced[0]) > l.gauge.crowding(c.g, &current)+T("outer", 0.3) {
				continue
			}
			if next.at = l.drawAfresh(trial); next.at != nil {
				l.part.normalise(next.at)
			}
		} else {
			next.at = l.drawLike(trial, carry(trial, c.at, mv))
		}
		if trials--; next.at == nil {
			continue
		}
		// Most changes are for the worse, which soon shows.
		for _, leeway := range [...]float64{T("l1", 2), T("l2", 0.6), T("l3", 0.15), 0} {
			if l.settle(next, int(T("ls", 12)), 1e-3); next.energy > c.energy+leeway && trial.crossings() >= c.g.crossings() {
				break
			}
		}
		if compare(next, c) < 0 && !math.IsInf(next.energy, 0) {
			c, trial = next, new(planeMap)
			current.trace(c.g)
		}
	}
	return c
}

func sameEmbedding(g, h *planeMap, faces *faces) bool {
	return slices.Equal(g.next, h.next) && slices.Equal(g.whole, h.whole) && faces.of[g.outer] == faces.of[h.outer]
}

// A plan shares out the steps of a search.
type plan struct {
	starts, annealing, settling int
	trials                      int // in each round, for each lane
}

func planFor(p *part, effort float64) plan {
	size := float64(p.n + len(p.edges))
	capped := func(x float64) int { return int(min(x*effort, 1e9)) }
	pl := plan{
		starts:    max(2, capped(min(size/T("sdiv", 4), T("smax", 24), 3e6/(size*size)))),
		annealing: capped(min(T("ann", 4)*size, 3e6/size)),
		settling:  int(min(40+size/4, 200)),
		trials:    capped(min(size*size/T("tdiv", 150), T("tmax", 60), 6e6/(size*size))),
	}
	if p.n > 400 { // drawLike takes quadratic memory
		pl.trials = 0
	}
	if p.free == (freedom{}) {
		pl.starts, pl.annealing, pl.trials = 1, 0, 0
	}
	return pl
}

// search returns the best drawings that it finds from the given embedding, best first. There may be none.
func search(lanes [2]*lane, first *planeMap, pl plan, progress func(float64)) []*candidate {
	p := lanes[0].part
	skeleton := findBlocks(first)
	outers := skeleton.largestFaces(pl.starts)
	found := make([]*candidate, pl.starts)
	parallel.Do(2, func(number int) {
		l := lanes[number]
		for i := number; i < pl.starts && (i < 2 || l.ctx.Err() == nil); i += 2 {
			g := first.clone()
			if p.free.outer {
				g.outer = outers[i%min(len(outers), 1+pl.starts/3)]
			}
			if p.free.rotation {
				skeleton.hang(g)
			}
			// The first start is left as it is, which keeps whatever symmetry it has.
			if i > 0 || !l.canBeStraight(g) {
				g, _ = l.anneal(g, pl.annealing, T("heat", 0.15))
			}
			if found[i] = l.begin(g, pl.settling); found[i] == nil && p.free.rotation {
				found[i] = l.begin(first.clone(), pl.settling)
			}
		}
	})
	found = slices.DeleteFunc(found, func(c *candidate) bool { return c == nil || math.IsInf(c.energy, 0) })
	// Each round halves the field, and gives what is left twice the trials.
	for round, contenders := range [...]int{8, 4, 2, 2} {
		slices.SortStableFunc(found, compare)
		if progress(0.3 + 0.15*float64(round)); pl.trials == 0 || len(found) == 0 {
			break
		}
		if found = found[:min(len(found), contenders)]; round == 3 || len(found) == 1 {
			found = []*candidate{found[0], {found[0].g.clone(), slices.Clone(found[0].at), found[0].energy}}
		}
		parallel.Do(2, func(number int) {
			for i := number; i < len(found); i += 2 {
				lanes[number].settle(found[i], pl.settling, 1e-3)
				found[i] = lanes[number].explore(found[i], 2*pl.trials/max(len(found), 2))
			}
		})
	}
	slices.SortStableFunc(found, compare)
	return found
}
