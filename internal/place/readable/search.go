package readable

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"icconv/geom"
	"icconv/internal/numeric/descent"
	"icconv/internal/numeric/parallel"
)

// A candidate is a valid drawing, bent at its crossings, with its energy.
type candidate struct {
	g      *planeMap
	at     []geom.Point
	energy float64
	scale  float64     // the length of a typical edge, which crowded drawings need above 1
	mirror *reflection // which the drawing is to keep; mostly nil
}

func (c *candidate) clone() *candidate {
	if c == nil {
		return nil
	}
	return &candidate{c.g.clone(), slices.Clone(c.at), c.energy, c.scale, c.mirror}
}

// sizePrice is the energy that each vertex pays as the drawing grows by the factor e.
const sizePrice = 0.4

// portPrice is the energy of one edge out of the order of its ports.
const portPrice = 3

func (c *candidate) score() float64 { return c.energy + sizePrice*float64(c.g.n)*math.Log(c.scale) }

// compare prefers fewer crossings, and then less energy.
func compare(a, b *candidate) int {
	return cmp.Or(a.g.crossings()-b.g.crossings(), cmp.Compare(a.score(), b.score()))
}

// A worker is one of two. Each has its own random numbers and takes fixed shares of the work,
// so the result does not depend on how many cores there are.
type worker struct {
	ctx       context.Context
	part      *part
	rng       *rand.Rand
	mover     mover
	estimator estimator
	field     field
	minimizer descent.Minimizer

	traced          [2]faces
	mesh            mesh
	visits, polygon []int
	joined          []bool
	earCosts        []float64
}

func newWorker(ctx context.Context, p *part, seed, number uint64) *worker {
	rng := rand.New(rand.NewPCG(seed, number))
	return &worker{ctx: ctx, part: p, rng: rng, mover: mover{rng: rng, free: p.free}, estimator: estimator{part: p},
		field: field{part: p, crowded: p.n >= crowdedFrom, scale: 1, firmness: 0.3, squareness: 1.5}}
}

// settle lowers a candidate's energy.
func (w *worker) settle(c *candidate, steps int, tolerance float64) {
	f := &w.field
	f.mirror, f.scale = c.mirror, c.scale
	f.mostWork = f.work + int64(steps)*(500_000+150*int64(len(c.at)))
	f.prepare(c.g, c.at)
	if w.part.directed && !f.boxes {
		f.flow = w.part.drift(c.at).Unit()
	}
	c.energy = w.minimizer.Run(w.ctx, f, c.at, steps, tolerance) + portPrice*w.part.againstPorts(c.g)
}

// drift adds up the directions of the directed edges.
func (p *part) drift(at []geom.Point) (sum geom.Point) {
	for _, e := range p.edges {
		sum = sum.Add(at[e.ends[1]].Sub(at[e.ends[0]]).Unit().Scale(e.sense))
	}
	return sum
}

func (p *part) normalise(at []geom.Point) { zoom(at, p.fit(at)) }

// fit returns the factor by which to scale a drawing for the least stress.
func (p *part) fit(at []geom.Point) float64 {
	var sum, squares float64
	for _, q := range p.pairs {
		ratio := at[q.u].Sub(at[q.v]).Len() * q.inverse
		sum, squares = sum+q.weight*ratio, squares+q.weight*ratio*ratio
	}
	return sum / squares
}

func zoom(at []geom.Point, factor float64) {
	for v := range at {
		at[v] = at[v].Scale(factor)
	}
}

// canBeStraight reports whether no edge of g is sure to need a bend.
func (w *worker) canBeStraight(g *planeMap) bool {
	if g.crossings() == 0 {
		return true
	}
	w.traced[0].trace(g)
	return w.estimator.crowding(g, &w.traced[0]) < bentCost/2
}

// begin draws g, or returns nil.
func (w *worker) begin(g *planeMap, steps int) *candidate {
	if !w.canBeStraight(g) {
		return nil
	}
	c := &candidate{g: g, at: w.drawAfresh(g), scale: 1}
	if c.at == nil {
		return nil
	}
	// A large mesh of triangles shrinks too badly in a drawing by averages to recover.
	w.part.normalise(c.at)
	if g.n > 150 && g.m >= g.n && (w.part.free.rotation || g.crossings() == 0) && w.tightest(c) < 1e-4 {
		return nil
	}
	w.settle(c, steps, 2e-3)
	return c
}

// explore tries random changes of embedding, and keeps those that improve the drawing.
func (w *worker) explore(c *candidate, trials int) *candidate {
	var current faces
	current.trace(c.g)
	trial := new(planeMap)
	for attempts := 12 * trials; trials > 0 && attempts > 0 && w.ctx.Err() == nil; attempts-- {
		trial.copyFrom(c.g)
		mv := w.mover.change(trial, &current, c.g.crossings())
		if mv.kind == movedNothing || sameEmbedding(trial, c.g, &current) || !w.canBeStraight(trial) {
			continue
		}
		next := &candidate{g: trial, scale: 1}
		if mv.kind == movedOuter {
			w.traced[0].trace(trial)
			if w.estimator.crowding(trial, &w.traced[0]) > w.estimator.crowding(c.g, &current)+0.3 {
				continue
			}
			next.at = w.drawAfresh(trial)
			if next.at != nil {
				w.part.normalise(next.at)
			}
		} else {
			next.at = w.drawLike(trial, carry(trial, c.at, mv))
		}
		trials--
		if next.at == nil {
			continue
		}
		// Most changes are for the worse, which soon shows.
		for _, leeway := range [...]float64{2, 0.6, 0.15, 0} {
			w.settle(next, 12, 1e-3)
			if next.energy > c.energy+leeway && trial.crossings() >= c.g.crossings() {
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

const symmetryDiscount = 0.8

// A plan shares out the steps of a search.
type plan struct {
	starts, annealing, settling int
	trials                      int   // in each round, for each worker
	finalists                   int   // the drawings that are finished before one is chosen
	choosing                    int64 // for other crossings, at each start
}

func planFor(p *part, effort float64) plan {
	size := float64(p.n + len(p.edges))
	capped := func(x float64) int { return int(min(x*effort, 1e9)) }
	pl := plan{
		starts:    max(2, capped(min(size/5, 18, 2e6/(size*size)))),
		annealing: capped(min(3*size, 1.5e6/size)),
		choosing:  int64(capped(7e4)),
		settling:  max(30, min(int(40+size/4), 120, capped(1.1e5/size))),
		trials:    capped(min(size*size/700, 10, 2e6/(size*size))),
	}
	// Which drawing takes boxes and arrows best shows only once they are fitted in.
	pl.finalists = 1
	if p.style == diagram {
		pl.finalists = max(1, min(capped(400/size), 4))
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
func search(workers [2]*worker, first *planeMap, pl plan, progress func(float64)) []*candidate {
	p := workers[0].part
	found := make([]*candidate, pl.starts)
	parallel.Do(2, func(number int) {
		w, base := workers[number], first
		var others *chooser
		if p.free.crossings && first.crossings() > 0 && pl.choosing > 0 {
			others = newChooser(w)
		}
		for i := number; i < pl.starts && (i < 2 || w.ctx.Err() == nil); i += 2 {
			if others != nil && i >= 2 {
				base = cmp.Or(others.next(first.crossings(), pl.choosing), base)
			}
			g, skeleton := base.clone(), findBlocks(base)
			if outers := skeleton.largestFaces(1 + pl.starts/3); p.free.outer && base == first {
				g.outer = outers[i%len(outers)]
			} else if p.free.outer {
				g.outer = outers[0]
			}
			if p.free.rotation {
				skeleton.hang(g)
			}
			// The first start is left as it is, which keeps whatever symmetry it has.
			if i > 0 || !w.canBeStraight(g) {
				g, _ = w.anneal(g, pl.annealing, 0.15)
			}
			if p.free.rotation {
				p.sortFans(g, &w.traced[0])
			}
			found[i] = w.begin(g, pl.settling)
			if found[i] == nil && p.free.rotation {
				found[i] = w.begin(first.clone(), pl.settling)
			}
		}
	})
	found = slices.DeleteFunc(found, func(c *candidate) bool { return c == nil || math.IsInf(c.energy, 0) })
	var mirrored *candidate
	for _, c := range found[:min(len(found), 8)] {
		if m := workers[0].symmetric(c, pl.settling); m != nil && (mirrored == nil || compare(m, mirrored) < 0) {
			mirrored = m
		}
	}
	var beaten []*candidate
	// Each round halves the field, and gives what is left twice the trials.
	for round, contenders := range [...]int{8, 4, 2, 2} {
		slices.SortStableFunc(found, compare)
		progress(0.3 + 0.15*float64(round))
		if pl.trials == 0 || len(found) == 0 {
			break
		}
		kept := min(len(found), contenders)
		found, beaten = found[:kept], append(beaten, found[kept:]...)
		if round == 3 || len(found) == 1 {
			found = []*candidate{found[0], found[0].clone()}
		}
		parallel.Do(2, func(number int) {
			for i := number; i < len(found); i += 2 {
				workers[number].settle(found[i], pl.settling, 1e-3)
				found[i] = workers[number].explore(found[i], 2*pl.trials/max(len(found), 2))
			}
		})
	}
	if mirrored != nil {
		mirrored.energy *= symmetryDiscount
		found = append(found, mirrored)
	}
	found = append(found, beaten...)
	slices.SortStableFunc(found, compare)
	// Equal energy means the same drawing, or its mirror image.
	return slices.CompactFunc(found, func(a, b *candidate) bool { return math.Abs(a.score()-b.score()) < 0.003*a.score() })
}
