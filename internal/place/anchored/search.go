package anchored

import (
	"cmp"
	"context"
	"math"
	"slices"

	"icconv/internal/numeric/parallel"
)

// An attempt is a finished drawing and its marks.
type attempt struct {
	*drawing
	// promising says that it has all that the readable layout promises for an IC-planar graph.
	promising bool
	cost      float64
}

func compareAttempts(a, b attempt) int {
	broken := func(x attempt) int {
		if x.promising {
			return 0
		}
		return 1
	}
	return cmp.Or(len(a.stuck)-len(b.stuck), broken(a)-broken(b), cmp.Compare(a.cost, b.cost))
}

// A start fills a drawing with the free leaves.
type start func(context.Context, *drawing)

// search returns the best drawing of the anchors and of all that hangs on them.
func (m *model) search(ctx context.Context) *drawing {
	free := slices.Concat(m.patches...)
	var attempts []attempt
	if m.template != nil && !m.hasKept && len(free) > 0 {
		attempts = m.similar(ctx, free)
		if best := slices.MinFunc(attempts, compareAttempts); best.promising && !slices.ContainsFunc(free, best.isCramped) {
			return best.drawing
		}
	}
	starts := m.starts(ctx, len(free))
	budget := m.budget(len(free)) / len(starts)
	attempts = append(attempts, m.try(ctx, free, starts, 0, budget)...)
	// In a small graph, further tries are cheap and often find the promise.
	const mostParts, furtherTries = 30, 12
	if !slices.MinFunc(attempts, compareAttempts).promising && m.mayPromise() && len(free) > 1 && m.page <= mostParts {
		attempts = append(attempts, m.try(ctx, free, slices.Repeat([]start{insertPatches}, furtherTries), len(starts), budget/2)...)
	}
	return slices.MinFunc(attempts, compareAttempts).drawing
}

// try searches from each start, with the random numbers of the attempts from first on.
func (m *model) try(ctx context.Context, free []int, starts []start, first, budget int) []attempt {
	attempts := make([]attempt, len(starts))
	parallel.Do(len(starts), func(k int) {
		d := m.newDrawing(first + k)
		starts[k](ctx, d)
		d.improve(ctx, free, budget)
		attempts[k] = d.judge(ctx, free)
		if !attempts[k].promising && m.mayPromise() && len(free) > 0 {
			attempts[k] = d.squared(ctx, free, attempts[k], budget/4)
		}
	})
	return attempts
}

// budget returns the steps for all attempts. A step takes some tens of nanoseconds.
func (m *model) budget(free int) int {
	const least, perLeaf, most = 4e6, 8e5, 1e8
	return int(m.Effort * min(least+perLeaf*float64(free), most))
}

// similar returns the template and its mirror image, fitted to the pins and not searched any further.
func (m *model) similar(ctx context.Context, free []int) (attempts []attempt) {
	const leastScale = 0.7 // below it the boxes are sure to collide
	asOne := len(m.anchors) == 2 && m.connected()
	for _, mirrored := range [...]bool{false, true} {
		d := m.newDrawing(0)
		for _, patch := range m.patches {
			// A patch that hangs on one pin of several is still part of the same drawing.
			anchors := m.anchorsOf(patch)
			if asOne {
				anchors = m.anchors
			}
			d.putAll(patch, deformation{mirrored: mirrored, turn: 1, leastScale: leastScale, mostScale: mostStretch}.apply(m, patch, anchors))
		}
		d.separate()
		attempts = append(attempts, d.judge(ctx, free))
	}
	return attempts
}

// connected reports whether the first two anchors are in one component.
func (m *model) connected() bool {
	seen := make([]bool, m.page)
	for queue := []int{m.anchors[0]}; len(queue) > 0; queue = queue[1:] {
		for _, i := range m.beside(queue[0]) {
			if !seen[i] {
				seen[i], queue = true, append(queue, i)
			}
		}
	}
	return seen[m.anchors[1]]
}

// mostInserted is the size beyond which a patch loses its shape if its leaves come one at a time.
const mostInserted = 150

func (m *model) starts(ctx context.Context, free int) (starts []start) {
	// A deformed patch is a little larger than the template, whose boxes no longer fit once it is turned.
	const leastScale = 1.1
	deformed := func(f deformation, eitherHand bool) start {
		f.leastScale, f.mostScale = leastScale, mostStretch
		return func(_ context.Context, d *drawing) {
			for _, patch := range m.patches {
				d.putDeformed(patch, f, eitherHand)
			}
		}
	}
	inserted, stiff := insertPatches, deformed(deformation{stiff: true}, true)
	switch {
	case free == 0:
		return []start{inserted}
	case m.template == nil:
		return []start{inserted, inserted}
	case ctx.Err() != nil || slices.ContainsFunc(m.patches, func(patch []int) bool { return len(patch) > mostInserted }):
		return []start{deformed(deformation{}, true), stiff}
	}
	return []start{deformed(deformation{}, len(m.patches) > 1), deformed(deformation{mirrored: true}, len(m.patches) > 1), stiff, inserted, inserted}
}

func insertPatches(ctx context.Context, d *drawing) {
	for _, patch := range d.patches {
		patch = slices.Clone(patch)
		d.rng.Shuffle(len(patch), func(i, j int) { patch[i], patch[j] = patch[j], patch[i] })
		d.insert(ctx, patch)
	}
}

// improve searches within a budget, and leaves no overlap that can be helped.
func (d *drawing) improve(ctx context.Context, free []int, budget int) {
	const rebuildsPerLeaf = 6
	spent := d.work()
	share := func(part float64) int { return spent + int(part*float64(budget)) }
	d.settle(ctx, free, coarse, share(0.6))
	for k := 0; k < rebuildsPerLeaf*len(free) && d.work() < share(0.7) && ctx.Err() == nil; k++ {
		d.rebuild(ctx, d.troubled(free), math.MaxInt)
	}
	d.separate()
	d.settle(ctx, free, coarse, d.work()+budget/8)
	d.settle(ctx, free, fine, d.work()+budget/5)
	d.separate()
}

// troubled returns the most costly of a few random leaves.
func (d *drawing) troubled(leaves []int) (worst int) {
	const sample = 3
	most := math.Inf(-1)
	for range sample {
		one := []int{leaves[d.rng.IntN(len(leaves))]}
		were, cost := d.liftAll(one)
		d.putAll(one, were)
		if cost > most {
			worst, most = one[0], cost
		}
	}
	return worst
}

func (d *drawing) judge(ctx context.Context, free []int) attempt {
	const displacementPrice = 2 // for a kept vertex that went an edge's length
	were, cost := d.liftAll(free)
	d.putAll(free, were)
	for _, v := range d.anchors {
		cost += displacementPrice * d.at[v].Sub(d.parts[v].At).Len() / d.shown
	}
	return attempt{d, len(free) > 0 && d.keepsPromise(ctx), cost}
}
